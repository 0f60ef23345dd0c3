%stream
{ use crate::code::Token::{self, *}; }

rule token = parse
  | ' '+ { token(lexbuf) }
  | '#' { comment(lexbuf)?; token(lexbuf) }
  | ['0'-'9']+ as digits { INT(digits.parse().map_err(|error| lexbuf.error(error))?) }
  | "and" | "plus" | "add" | "with" { PLUS }
  | re"\p{L}+" { INT(0) }
  | ';' { SEMI }
  | eof { EOF }

and comment -> () = parse '#' { () } | _ { comment(lexbuf) }
