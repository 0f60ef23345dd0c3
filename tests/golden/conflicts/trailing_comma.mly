%token ITEM "x" COMMA "," OPEN "[" CLOSE "]" EOF ""
%start <Vec<()>> array
%%
array: "[" items = separated_list(",", ITEM) /* may end with */ ","? "]" EOF { items }
