%token <&'input str> STRING NUMBER
%token TRUE FALSE NULL LBRACE "{" RBRACE "}" LBRACKET "[" RBRACKET "]" COLON ":" COMMA "," EOF
%start <u64> main
%%
main: n = value EOF { n }

value:
  | STRING | NUMBER | TRUE | FALSE | NULL | "[" "]" | "{" "}" { 1 }
  | "[" n = total(value) "]"
  | "{" n = total(STRING ":" n = value { n }) "}" { n + 1 }

total(item):
  | n = item { n }
  | sum = total(item) "," n = item { sum + n }
