(* The tokens of Pascal. The input is bytes, so comments and strings may be in any encoding. *)

{
use crate::parser::Token::{self, *};
use rmenhir_runtime::{Error, Span};
}

%bytes

let digit = ['0'-'9']
let letter = ['a'-'z' 'A'-'Z' '_']
let exponent = ['e' 'E'] ['+' '-']? digit+
let byte_order_mark = "\xEF\xBB\xBF"
let no_break_space = "\xC2\xA0"
let blank = [' ' '\t' '\r' '\n' '\x0C' '\x1A'] | byte_order_mark | no_break_space

(* A string is quoted text, in which `''` is one quote, mixed with character codes such as `#10`. *)
let quoted = '\'' [^ '\'' '\r' '\n']* '\''
let string = (quoted | '#' digit+)+

rule token -> Token = parse
  | blank+
  | "//" [^ '\r' '\n']*  { token(lexbuf) }
  | '{'                  { let start = lexbuf.span(); braces(lexbuf, start, 1)?; token(lexbuf) }
  | "(*"                 { let start = lexbuf.span(); stars(lexbuf, start, 1)?; token(lexbuf) }

  | i"and"       { AND }       | i"array"     { ARRAY }     | i"begin"     { BEGIN }
  | i"case"      { CASE }      | i"const"     { CONST }     | i"div"       { DIV }
  | i"do"        { DO }        | i"downto"    { DOWNTO }    | i"else"      { ELSE }
  | i"end"       { END }       | i"file"      { FILE }      | i"for"       { FOR }
  | i"function"  { FUNCTION }  | i"goto"      { GOTO }      | i"if"        { IF }
  | i"in"        { IN }        | i"label"     { LABEL }     | i"mod"       { MOD }
  | i"nil"       { NIL }       | i"not"       { NOT }       | i"of"        { OF }
  | i"or"        { OR }        | i"otherwise" { OTHERWISE } | i"packed"    { PACKED }
  | i"procedure" { PROCEDURE } | i"program"   { PROGRAM }   | i"record"    { RECORD }
  | i"repeat"    { REPEAT }    | i"set"       { SET }       | i"then"      { THEN }
  | i"to"        { TO }        | i"type"      { TYPE }      | i"until"     { UNTIL }
  | i"var"       { VAR }       | i"while"     { WHILE }     | i"with"      { WITH }

  | letter (letter | digit)* as name { NAME(ascii(name).to_owned()) }
  | digit+ as digits                 { INTEGER(integer(digits, 10, lexbuf.span())?) }
  | '$' ['0'-'9' 'a'-'f' 'A'-'F']+ as text
                                     { INTEGER(integer(&text[1..], 16, lexbuf.span())?) }
  | digit+ ('.' digit+ exponent? | exponent) as text { REAL(real(text, lexbuf.span())?) }
  | string as text                   { STRING(unquote(text, lexbuf.span())?) }
  | string? '\'' [^ '\'' '\r' '\n']* {
      return Err(lexbuf.error("this string is not closed before the end of the line")
          .with_note("end it with `'`; a quote inside a string is written `''`"))
    }
  | '"' [^ '"' '\r' '\n']* '"'? {
      return Err(lexbuf.error("a string goes between single quotes, as in 'text'"))
    }

  | '+'  { PLUS }    | '-'  { MINUS }     | '*' { STAR }    | '/'  { SLASH }
  | '='  { EQUAL }   | "<>" { NOT_EQUAL } | '<' { LESS }    | "<=" { LESS_EQUAL }
  | '>'  { GREATER } | ">=" { GREATER_EQUAL }
  | ":=" { ASSIGN }  | ':'  { COLON }     | ';' { SEMICOLON } | ','  { COMMA }
  | '.'  { DOT }     | ".." { DOT_DOT }   | '^' | '@' { CARET }
  | '('  { LPAREN }  | ')'  { RPAREN }
  | '[' | "(." { LBRACKET } | ']' | ".)" { RBRACKET }
  | eof  { EOF }

  | ['\x80'-'\xFF']+ { return Err(lexbuf.error("only comments and strings can go beyond ASCII")) }
  | _ as byte { return Err(lexbuf.error(format!("`{}` has no meaning here", byte.escape_ascii()))) }

(* As in Free Pascal, a comment may hold others of its own kind. *)
and braces(start: Span, depth: usize) -> () = parse
  | '{'          { braces(lexbuf, start, depth + 1) }
  | '}'          { if depth > 1 { braces(lexbuf, start, depth - 1) } }
  | [^ '{' '}']+ { braces(lexbuf, start, depth) }
  | eof          { return Err(unclosed_comment(start, "{", "}")) }

and stars(start: Span, depth: usize) -> () = parse
  | "(*"              { stars(lexbuf, start, depth + 1) }
  | "*)" | "(*)"      { if depth > 1 { stars(lexbuf, start, depth - 1) } }
  | [^ '(' '*']+ | _  { stars(lexbuf, start, depth) }
  | eof               { return Err(unclosed_comment(start, "(*", "*)")) }

{
fn ascii(text: &[u8]) -> &str {
    std::str::from_utf8(text).expect("the pattern matches only ASCII")
}

fn integer(digits: &[u8], radix: u32, span: Span) -> Result<i64, Error> {
    i64::from_str_radix(ascii(digits), radix)
        .map_err(|_| Error::new(span, format!("this integer is above `maxint`, {}", i64::MAX)))
}

fn real(text: &[u8], span: Span) -> Result<f64, Error> {
    let value = ascii(text).parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| Error::new(span, "this number is too large for a `real`"))
}

fn unquote(text: &[u8], span: Span) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    // Between the quotes, the pieces are outside and inside the string in turn.
    let pieces: Vec<&[u8]> = text.split(|&byte| byte == b'\'').collect();
    for (index, &piece) in pieces.iter().enumerate() {
        if index % 2 == 1 {
            bytes.extend(piece);
        } else if piece.is_empty() && index > 0 && index + 1 < pieces.len() {
            bytes.push(b'\'');
        } else {
            for code in ascii(piece).split('#').skip(1) {
                let error = |_| Error::new(span, "a character code goes up to 255");
                bytes.push(code.parse().map_err(error)?);
            }
        }
    }
    Ok(bytes)
}

fn unclosed_comment(start: Span, opener: &str, closer: &str) -> Error {
    Error::new(start, "this comment is never closed")
        .with_note(format!("end it with `{closer}`; each `{opener}` inside it needs one too"))
        .fatal()
}
}
