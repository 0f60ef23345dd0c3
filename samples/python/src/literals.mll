(* The insides of strings. Each rule reads a buffer that ends where the text of the string does. *)
{
use crate::strings::push_code_point;

fn number(digits: &str, radix: u32) -> u32 {
    u32::from_str_radix(digits, radix).expect("the pattern has at most eight digits")
}

fn push_unit(out: &mut Vec<u8>, unit: u32, is_bytes: bool) {
    if is_bytes { out.push(unit as u8) } else { push_code_point(out, unit) }
}

fn named(name: &str) -> Option<char> {
    // No name is longer, and the table must not be asked for one that is.
    unicode_names2::character(Some(name).filter(|name| name.len() <= 88)?)
}
}

let newline = '\r'? '\n' | '\r'
let hex = ['0'-'9' 'a'-'f' 'A'-'F']

/// Adds the value of a text that is not raw.
rule unescape(out: &mut Vec<u8>, is_bytes: bool) -> () = parse
  | [^ '\\' '\r']+ | '\\' { out.extend(lexbuf.lexeme().as_bytes()); unescape(lexbuf, out, is_bytes) }
  | '\r' '\n'?            { out.push(b'\n'); unescape(lexbuf, out, is_bytes) }
  | '\\' newline          { unescape(lexbuf, out, is_bytes) }
  | '\\' (['\\' '\'' '"' 'a' 'b' 'f' 'n' 'r' 't' 'v'] as c)
    { out.push("abtnvfr".find(c).map_or(c as u8, |index| 7 + index as u8));
      unescape(lexbuf, out, is_bytes) }
  | '\\' (['0'-'7']^(1..=3) as code) { push_unit(out, number(code, 8), is_bytes); unescape(lexbuf, out, is_bytes) }
  | "\\x" (hex^2 as code)            { push_unit(out, number(code, 16), is_bytes); unescape(lexbuf, out, is_bytes) }
  | "\\x"                            { return Err(lexbuf.error("`\\x` needs two hexadecimal digits")) }
  | '\\' / ['u' 'U' 'N']
    { let code = if is_bytes { b'\\'.into() } else { code_point(lexbuf)? };
      push_code_point(out, code);
      unescape(lexbuf, out, is_bytes) }
  | eof {}

and code_point -> u32 = parse
  | 'u' (hex^4 as code) | 'U' (("000" hex | "0010") hex^4 as code) { number(code, 16) }
  | "N{" ([^ '}']+ as name) '}' { named(name).ok_or_else(|| lexbuf.error("no character has this name"))?.into() }
  | _ { return Err(lexbuf.error("invalid Unicode escape")) }

/// Finds the next brace of an f-string, or else its end.
and brace(is_raw: bool) -> usize = parse
  | [^ '{' '}' '\\']+ | '\\' '\\'? { brace(lexbuf, is_raw) }
  | "\\N" / '{' { if !is_raw { code_name(lexbuf)? } brace(lexbuf, is_raw) }
  | '{' | '}' | eof { lexbuf.span().start }

and code_name -> () = parse [^ '}']* '}'? {}

/// Finds the end of the expression in a field of an f-string.
and expression_end(depth: usize) -> usize = parse
  | ['(' '[' '{'] { expression_end(lexbuf, depth + 1) }
  | [')' ']' '}'] { if depth == 0 { lexbuf.span().start } else { expression_end(lexbuf, depth - 1) } }
  | ['!' ':' '='] { if depth == 0 { lexbuf.span().start } else { expression_end(lexbuf, depth) } }
  | ['#' '\\'] as c { return Err(lexbuf.error(format!("the expression of an f-string cannot hold `{c}`"))) }
  | re"'[^'\\]*'|'''('?'?[^'\\])*'''" | '"' [^ '"' '\\']* '"' | '"'^3 ('"'? '"'? [^ '"' '\\'])* '"'^3
  | ['!' '=' '<' '>'] '=' | [^ '\'' '"'] { expression_end(lexbuf, depth) }
  | ['\'' '"'] { return Err(lexbuf.error("this string must end within the f-string, and hold no backslash")) }
  | eof { lexbuf.span().start }

/// Whether `repr` shows the next character as it is.
and is_printable -> bool = parse
  | re"[\p{Age=14.0}--\p{C}\p{Z}]" | ' ' { true }
  | _ | eof { false }
