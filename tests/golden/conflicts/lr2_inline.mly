%token NAME "x" COLON ":" INT "1" GOTO "goto" EOF ""
%start <()> main
%%
main:
  | label ":" "goto" label EOF {}
  | field ":" INT EOF {}

label: NAME {}
field: NAME {}
