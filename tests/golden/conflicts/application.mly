%token NAME "x" FUN "fun" ARROW "->" LPAR "(" RPAR ")" EOF ""
%start <()> main
%%
main: expr EOF {}

expr:
  | NAME {}
  | expr expr {}
  | "fun" NAME "->" expr {}
  | "(" expr ")" {}
