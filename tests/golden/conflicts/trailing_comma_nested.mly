%token ITEM "x" COMMA "," OPEN "[" CLOSE "]" EOF ""
%start <()> array
%%
bracketed(INSIDE): "[" INSIDE "]" {}
array: bracketed(terminated(separated_nonempty_list(",", ITEM), ","?)) EOF {}
