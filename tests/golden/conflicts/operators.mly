%token <i64> INT "1"
%token PLUS "+" MINUS "-" TIMES "*" POWER "^" LPAR "(" RPAR ")" EOF ""
%start <i64> main
%%
main: e = expr EOF { e }

expr:
  | n = INT               { n }
  | a = expr "+" b = expr { a + b }
  | a = expr "-" b = expr { a - b }
  | a = expr "*" b = expr { a * b }
  | a = expr "^" b = expr { a.pow(b as u32) }
  | "-" a = expr          { -a }
  | "(" e = expr ")"      { e }
