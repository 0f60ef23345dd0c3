%token NAME "x" COLON ":" EOF ""
%start <()> main
%%
main: rule* EOF {}

rule: NAME ":" NAME* {}
