%token NAME "f" LPAR "(" RPAR ")" EOF ""
%start <()> block
%%
block: statement* EOF {}
statement: call {}
call: callee "(" callee ")" {}
callee:
  | NAME {}
  | call {}
  | "(" callee ")" {}
