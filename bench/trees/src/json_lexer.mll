{ use super::parser::Token::{self, *}; }

let digit = ['0'-'9']

rule token(in_string: &mut bool) -> Token = parse
  | "" { if *in_string { inside(lexbuf, in_string) } else { outside(lexbuf, in_string) } }

and outside(in_string: &mut bool) = parse
  | [' ' '\t' '\r' '\n']+ { lexbuf.restart_token(); outside(lexbuf, in_string) }
  | '{' { LBRACE } | '}' { RBRACE } | '[' { LBRACKET } | ']' { RBRACKET }
  | ':' { COLON } | ',' { COMMA }
  | "true" { TRUE } | "false" { FALSE } | "null" { NULL }
  | '-'? ('0' | ['1'-'9'] digit*) ('.' digit+)? (['e' 'E'] ['+' '-']? digit+)? { NUMBER }
  | "//" [^ '\n']* | "/*" ([^ '*'] | '*'+ [^ '*' '/'])* '*'+ '/' { COMMENT }
  | '"' { *in_string = true; QUOTE }
  | eof { EOF }

and inside(in_string: &mut bool) = parse
  | [^ '"' '\\' '\n']+ { CONTENT }
  | '\\' ['"' '\\' '/' 'b' 'f' 'n' 'r' 't' 'u'] { ESCAPE }
  | '"' { *in_string = false; QUOTE }
  | '\n' | eof { *in_string = false; return Err(lexbuf.error("unterminated string")) }
