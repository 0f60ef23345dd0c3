{
use crate::parser::Token::{self, *};
use std::borrow::Cow;

fn unit(digits: &str) -> u16 {
    u16::from_str_radix(digits, 16).expect("the pattern has four hexadecimal digits")
}
}

let digit = ['0'-'9']
let number = '-'? ('0' | ['1'-'9'] digit*) ('.' digit+)? (['e' 'E'] ['+' '-']? digit+)?
let hex = ['0'-'9' 'a'-'f' 'A'-'F']
let high_surrogate = ['d' 'D'] ['8' '9' 'a' 'b' 'A' 'B'] hex hex
let plain = [^ '"' '\\' '\x00'-'\x1F']

rule token -> Token<'input> = parse
  | [' ' '\t' '\r' '\n']+ { token(lexbuf) }
  | '{' { LBRACE }
  | '}' { RBRACE }
  | '[' { LBRACKET }
  | ']' { RBRACKET }
  | ':' { COLON }
  | ',' { COMMA }
  | "true"  { TRUE }
  | "false" { FALSE }
  | "null"  { NULL }
  | number as text
    { if text.parse().is_ok_and(f64::is_infinite) {
        return Err(lexbuf.error("this number is too large for a 64-bit float"));
      }
      NUMBER(text) }
  | '"' (plain* as text) '"' { STRING(Cow::Borrowed(text)) }
  | '"' (plain* as text)     { string(lexbuf, text.to_owned()) }
  | '\u{FEFF}' { return Err(lexbuf.error("JSON does not allow a byte-order mark")) }
  | eof { EOF }

(* The rest of a string that has an escape in it. *)
and string(mut text: String) = parse
  | '"' { STRING(Cow::Owned(text)) }
  | plain+ as more { text += more; string(lexbuf, text) }
  | '\\' (['"' '\\' '/'] as c) { text.push(c); string(lexbuf, text) }
  | "\\b" { text.push('\x08'); string(lexbuf, text) }
  | "\\f" { text.push('\x0C'); string(lexbuf, text) }
  | "\\n" { text.push('\n'); string(lexbuf, text) }
  | "\\r" { text.push('\r'); string(lexbuf, text) }
  | "\\t" { text.push('\t'); string(lexbuf, text) }
  | "\\u" (hex^4 as first)
  | "\\u" (high_surrogate as first) "\\u" (hex^4 as second)
    { match char::decode_utf16([first].into_iter().chain(second).map(unit)).next() {
        Some(Ok(character)) => text.push(character),
        _ => return Err(lexbuf.error("half of a surrogate pair is missing")),
      }
      string(lexbuf, text) }
  | '\\' _? { return Err(lexbuf.error("invalid escape")) }
  | '\n' | eof { return Err(rmenhir_runtime::Error::new(lexbuf.token_span(), "unterminated string")) }
  | _ { return Err(lexbuf.error("a control character in a string must be escaped")) }
