{ use crate::calc::Token::{self, *}; }

rule token = parse
  | [' ' '\t' '\r' '\n']+ { token(lexbuf) }
  | ['0'-'9']+ as digits { INT(digits.parse().map_err(|error| lexbuf.error(error))?) }
  | '+' { PLUS }
  | '-' { MINUS }
  | '*' { TIMES }
  | '(' { LPAR }
  | ')' { RPAR }
  | ';' { SEMI }
  | eof { EOF }
