{
use crate::ast::wrap;
use crate::parser::Token::{self, *};
use rmenhir_runtime::{Error, Span};

/// As in OCaml, a literal may be as large as `-min_int`.
fn integer(digits: &str, radix: u32, span: Span) -> Result<Token<'static>, Error> {
    match i64::from_str_radix(&digits.replace('_', ""), radix) {
        Ok(value) if radix != 10 || value <= 1 << 62 => Ok(INT(wrap(value))),
        _ => Err(Error::new(span, "this is not an integer of 63 bits")),
    }
}
}

let tail = ['a'-'z' 'A'-'Z' '0'-'9' '_' '\'']*

rule token -> Token<'input> = parse
  | [' ' '\t' '\n' '\x0C']+ { token(lexbuf) }
  | "(*" { let opening = lexbuf.span(); comment(lexbuf, opening, 1) }
  | i"0x" (tail as digits) { integer(digits, 16, lexbuf.span())? }
  | i"0o" (tail as digits) { integer(digits, 8, lexbuf.span())? }
  | i"0b" (tail as digits) { integer(digits, 2, lexbuf.span())? }
  | ['0'-'9'] tail as digits { integer(digits, 10, lexbuf.span())? }
  | "let" { LET }   | "rec" { REC }     | "and" { AND }     | "in" { IN }
  | "if" { IF }     | "then" { THEN }   | "else" { ELSE }   | "fun" { FUN }
  | "true" { TRUE } | "false" { FALSE } | "begin" { BEGIN } | "end" { END }
  | "mod" { MOD }   | '_' { UNDERSCORE }
  | "match" | "function" | "try" | "with" | "type" as word
    { return Err(lexbuf.error(format!("Mini-ML does not have OCaml's `{word}`"))) }
  | ['a'-'z' '_'] tail as name { NAME(name) }
  | '+' { PLUS } | '-' { MINUS } | '*' { TIMES } | '/' { DIVIDE }
  | '=' { EQ }   | "<>" { NE }   | '<' { LT }    | "<=" { LE } | '>' { GT } | ">=" { GE }
  | "&&" { AMPERSANDS } | "||" { BARS } | "->" { ARROW }
  | '(' { LPAR } | ')' { RPAR } | ',' { COMMA } | ";;" { SEMISEMI }
  | eof { EOF }

(* Comments nest, which no regular expression can follow, so an argument counts them. Each of these
   calls is a jump: a comment takes no stack, however long or deep. *)
and comment(opening: Span, depth: usize) = parse
  | "(*" { comment(lexbuf, opening, depth + 1) }
  | "*)" { if depth == 1 { token(lexbuf) } else { comment(lexbuf, opening, depth - 1) } }
  | eof  { return Err(Error::new(opening, "this comment is never closed")) }
  | _    { comment(lexbuf, opening, depth) }
