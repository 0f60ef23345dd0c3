{ use super::Token::{self, *}; }

let digit = ['0'-'9']
let hex = ['0'-'9' 'a'-'f' 'A'-'F']
let escape = '\\' (['"' '\\' '/' 'b' 'f' 'n' 'r' 't'] | 'u' hex^4)
let integer = '-'? ('0' | ['1'-'9'] digit*)

rule token -> Token<'input> = parse
  | [' ' '\t' '\r' '\n']+ { token(lexbuf) }
  | '"' ([^ '"' '\\' '\000'-'\031'] | escape)* '"' { STRING(lexbuf.lexeme()) }
  | integer ('.' digit+)? (['e' 'E'] ['+' '-']? digit+)? { NUMBER(lexbuf.lexeme()) }
  | "true" { TRUE }
  | "false" { FALSE }
  | "null" { NULL }
  | '{' { LBRACE }
  | '}' { RBRACE }
  | '[' { LBRACKET }
  | ']' { RBRACKET }
  | ':' { COLON }
  | ',' { COMMA }
  | eof { EOF }
