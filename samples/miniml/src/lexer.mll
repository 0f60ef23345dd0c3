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

fn unescape(escape: &str, span: Span) -> Result<u8, Error> {
    let code = match escape.as_bytes()[1] {
        b'n' => Ok(b'\n'),
        b't' => Ok(b'\t'),
        b'r' => Ok(b'\r'),
        b'b' => Ok(8),
        b'x' => u8::from_str_radix(&escape[2..], 16),
        b'0'..=b'9' => escape[1..].parse(),
        itself => Ok(itself),
    };
    code.map_err(|_| Error::new(span, "the code of a character is at most 255"))
}
}

let tail = ['a'-'z' 'A'-'Z' '0'-'9' '_' '\'']*
let escape =
  '\\' (['\\' '\'' '"' 'n' 't' 'r' 'b' ' '] | ['0'-'9']^3 | 'x' ['0'-'9' 'a'-'f' 'A'-'F']^2)

rule token -> Token<'input> = parse
  | [' ' '\t' '\n' '\x0C']+ { token(lexbuf) }
  | "(*" { let opening = lexbuf.span(); comment(lexbuf, opening, 1) }
  | i"0x" (tail as digits) { integer(digits, 16, lexbuf.span())? }
  | i"0o" (tail as digits) { integer(digits, 8, lexbuf.span())? }
  | i"0b" (tail as digits) { integer(digits, 2, lexbuf.span())? }
  | ['0'-'9'] tail as digits { integer(digits, 10, lexbuf.span())? }
  | ['0'-'9']+ '.' { return Err(lexbuf.error("Mini-ML does not have OCaml's floats")) }
  | '"' { let opening = lexbuf.span(); string(lexbuf, opening, Vec::new()) }
  | '\'' ([' '-'~'] # ['\\' '\''] as letter) '\'' { CHAR(letter as u8) }
  | '\'' (escape as text) '\'' { CHAR(unescape(text, lexbuf.span())?) }
  | '\'' ['a'-'z' 'A'-'Z'] (['a'-'z' 'A'-'Z' '0'-'9' '_'])* as name { TYPE_VARIABLE(name) }
  | "let" { LET }     | "rec" { REC }     | "and" { AND }     | "in" { IN }
  | "if" { IF }       | "ifz" { IFZ }     | "then" { THEN }   | "else" { ELSE }
  | "fun" { FUN }     | "function" { FUNCTION }               | "match" { MATCH }
  | "with" { WITH }   | "when" { WHEN }   | "as" { AS }       | "type" { TYPE } | "of" { OF }
  | "while" { WHILE } | "for" { FOR }     | "to" { TO }       | "downto" { DOWNTO }
  | "do" { DO }       | "done" { DONE }   | "begin" { BEGIN } | "end" { END }
  | "true" { TRUE }   | "false" { FALSE } | "assert" { ASSERT } | "external" { EXTERNAL }
  | "try" | "exception" | "module" as word
    { return Err(lexbuf.error(format!("Mini-ML does not have OCaml's `{word}`"))) }
  | '{' { return Err(lexbuf.error("Mini-ML does not have OCaml's records")) }
  | '<' | "<=" | '>' | ">=" | "<>" | "==" | "!=" | "|>" as name { COMPARISON(name) }
  | '@' | "@@" | '^' as name { CONCATENATION(name) }
  | '/' | "mod" | "land" | "lor" | "lxor" as name { DIVISION(name) }
  | "lsl" | "lsr" | "asr" as name { SHIFT(name) }
  | '+' { PLUS } | '-' { MINUS } | '*' { TIMES } | '=' { EQ } | '!' { BANG } | ":=" { ASSIGN }
  | "&&" { AMPERSANDS } | "||" { BARS } | "->" { ARROW } | "::" { CONS } | '|' { BAR }
  | '(' { LPAR } | ')' { RPAR } | '[' { LBRACKET } | ']' { RBRACKET } | '_' { UNDERSCORE }
  | ',' { COMMA } | ':' { COLON } | ';' { SEMI } | ";;" { SEMISEMI }
  | (['A'-'Z'] tail '.')? ['a'-'z' '_'] tail as name { NAME(name) }
  | ['A'-'Z'] tail as name { CONSTRUCTOR(name) }
  | eof { EOF }

(* Comments nest, which no regular expression can follow, so an argument counts them. Each of these
   calls is a jump: a comment takes no stack, however long or deep. *)
and comment(opening: Span, depth: usize) = parse
  | "(*" { comment(lexbuf, opening, depth + 1) }
  | "*)" { if depth == 1 { token(lexbuf) } else { comment(lexbuf, opening, depth - 1) } }
  | eof  { return Err(Error::new(opening, "this comment is never closed")) }
  | _    { comment(lexbuf, opening, depth) }

and string(opening: Span, mut bytes: Vec<u8>) = parse
  | '"' { STRING(bytes.into()) }
  | [^ '"' '\\']+ as text { bytes.extend(text.bytes()); string(lexbuf, opening, bytes) }
  | escape as text { bytes.push(unescape(text, lexbuf.span())?); string(lexbuf, opening, bytes) }
  | "\\\n" [' ' '\t']* { string(lexbuf, opening, bytes) }
  | '\\' { bytes.push(b'\\'); string(lexbuf, opening, bytes) }
  | eof { return Err(Error::new(opening, "this string is never closed")) }
