// --slr
%token NAME "x" STAR "*" EQUAL "=" EOF ""
%start <()> main
%%
main: place "=" value EOF {} | value EOF {}
place: "*" value {} | NAME {}
value: place {}
