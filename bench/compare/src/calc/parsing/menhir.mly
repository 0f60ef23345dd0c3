%token <int> INT
%token PLUS MINUS TIMES LPAR RPAR SEMI EOF
%left PLUS MINUS
%left TIMES
%nonassoc negation
%start <int> main
%type <int> lines expr
%%
main: sum = lines EOF { sum }
lines: { 0 } | sum = lines e = expr SEMI { sum + e }
expr:
  | n = INT { n }
  | LPAR e = expr RPAR { e }
  | MINUS e = expr %prec negation { - e }
  | a = expr PLUS b = expr { a + b }
  | a = expr MINUS b = expr { a - b }
  | a = expr TIMES b = expr { a * b }
