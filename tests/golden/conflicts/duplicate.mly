%token NAME "x" SEMI ";"
%start <()> main
%%
main:
  | NAME ioption(NAME) ";" {}
  | NAME ";" {}
