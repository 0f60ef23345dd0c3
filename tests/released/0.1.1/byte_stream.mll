%bytes
%stream
{ use crate::code::Token::{self, *}; }

rule token = parse
  | ' '+ { token(lexbuf) }
  | '#' { comment(lexbuf)?; token(lexbuf) }
  | ['0'-'9']+ as digits { INT(String::from_utf8_lossy(digits).parse().map_err(|error| lexbuf.error(error))?) }
  | "and" | "plus" | "add" | "with" { PLUS }
  | ['a'-'z' '\x80'-'\xFF']+ { INT(0) }
  | ';' { SEMI }
  | eof { EOF }

and comment -> () = parse '#' { () } | _ { comment(lexbuf) }
