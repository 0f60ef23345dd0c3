%token INT "1" PLUS "+" TIMES "*" EOF ""
%left "+"
%left "*"
%start <()> main
%%
main: expr EOF {}

expr:
  | INT {}
  | expr operator expr {}

operator:
  | "+" {}
  | "*" {}
