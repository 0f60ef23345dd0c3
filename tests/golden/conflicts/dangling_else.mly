%token IF "if" THEN "then" ELSE "else" NAME "x" PRINT "print" EOF ""
%start <()> main
%%
main: stmt EOF {}

stmt:
  | "if" expr "then" stmt {}
  | "if" expr "then" stmt "else" stmt {}
  | "print" expr {}

expr: NAME {}
