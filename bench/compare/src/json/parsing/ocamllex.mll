{ open Parser }
let digit = ['0'-'9']
let hex = ['0'-'9' 'a'-'f' 'A'-'F']
let escape = '\\' (['"' '\\' '/' 'b' 'f' 'n' 'r' 't'] | 'u' hex hex hex hex)
let number = '-'? ('0' | ['1'-'9'] digit*) ('.' digit+)? (['e' 'E'] ['+' '-']? digit+)?
rule token = parse
  | [' ' '\t' '\r' '\n']+ { token lexbuf }
  | '"' ([^ '"' '\\' '\000'-'\031'] | escape)* '"' { STRING }
  | number | "true" | "false" | "null" { SCALAR }
  | '{' { LBRACE } | '}' { RBRACE } | '[' { LBRACKET } | ']' { RBRACKET } | ':' { COLON } | ',' { COMMA }
  | eof { EOF }
