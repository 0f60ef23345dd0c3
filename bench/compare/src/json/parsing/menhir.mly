%token STRING SCALAR LBRACE RBRACE LBRACKET RBRACKET COLON COMMA EOF
%start <int> main
%type <int> value items members
%%
main: n = value EOF { n }
value:
  | STRING | SCALAR | LBRACKET RBRACKET | LBRACE RBRACE { 1 }
  | LBRACKET n = items RBRACKET | LBRACE n = members RBRACE { n + 1 }
items: n = value { n } | sum = items COMMA n = value { sum + n }
members: STRING COLON n = value { n } | sum = members COMMA STRING COLON n = value { sum + n }
