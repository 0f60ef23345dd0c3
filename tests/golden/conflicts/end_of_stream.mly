%token <i64> INT "1"
%token PLUS "+"
%start <i64> sum
%%
sum:
  | n = INT { n }
  | a = sum "+" n = INT { a + n }
