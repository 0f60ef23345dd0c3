%token NAME "x" LPAR "(" RPAR ")" COMMA "," ARROW "->" EOF ""
%start <()> program
%%
program: term EOF {}
term:
  | NAME {}
  | "(" separated_list(",", term) ")" {}
  | "(" separated_list(",", NAME) ")" "->" term {}
