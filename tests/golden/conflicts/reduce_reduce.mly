%token NAME "x" INT "1" SIZEOF "sizeof" LPAR "(" RPAR ")" STAR "*" EOF ""
%start <()> main
%%
main: "sizeof" "(" operand ")" EOF {}

operand: expr {} | ty {}

expr: NAME {} | INT {}

ty: NAME {} | ty "*" {}
