%token IF "if" LPAR "(" RPAR ")" ELSE "else" NAME "x" SEMI ";" EOF ""
%start <()> main
%%
main: stmt EOF {}

stmt: conditional(stmt) {} | NAME ";" {}

conditional(body):
  | "if" "(" NAME ")" body {}
  | "if" "(" NAME ")" body "else" body {}
