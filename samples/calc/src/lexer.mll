{ use crate::parser::Token::{self, *}; }

(* A stream is read no further than the token at hand, so a line is answered as soon as it ends. *)
%stream

let digits = ['0'-'9']+
let number = (digits ('.' digits)? | '.' digits) (['e' 'E'] ['+' '-']? digits)?

rule token -> Token = parse
  | [' ' '\t' '\r' '\u{FEFF}']+ { token(lexbuf) }
  | number as text
    { match text.parse::<f64>() {
        Ok(value) if value.is_finite() => NUMBER(value),
        _ => return Err(lexbuf.error("this number is too large")),
      } }
  | '+'  { PLUS }
  | '-'  { MINUS }
  | '*'  { TIMES }
  | '/'  { DIVIDE }
  | '%'  { REMAINDER }
  | '^'  { POWER }
  | '('  { LPAR }
  | ')'  { RPAR }
  | '\n' { EOL }
  | eof  { EOF }

and rest_of_line -> () = parse
  | '\n' | eof { }
  | [^ '\n']   { rest_of_line(lexbuf) }
