%token PUB "pub" FN "fn" NAME "f" LPAR "(" RPAR ")" SEMI ";" EOF ""
%start <()> main
%%
main: item EOF {}

item:
  | "pub"? "fn" NAME "(" ")" {}
  | "fn" NAME ";" {}
