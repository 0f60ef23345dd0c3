{ use super::glr::Token::{self, *}; }

rule token -> Token = parse
  | [' ' '\n']+ { token(lexbuf) }
  | "let" { LET } | "if" { IF } | "return" { RETURN }
  | ['a'-'z']+ as text { NAME(text.len() as u64) }
  | ['0'-'9']+ as text { INT(text.len() as u64) }
  | "=>" { ARROW } | '=' { EQUAL } | '+' { PLUS } | '*' { TIMES } | '.' { DOT } | ',' { COMMA }
  | '(' { LPAR } | ')' { RPAR } | '{' { LBRACE } | '}' { RBRACE } | ';' { SEMI }
  | eof { EOF }
