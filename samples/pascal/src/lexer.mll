(* The tokens of Pascal. The input is bytes, so comments and strings may be in any encoding.
   scanner.rs finds the keywords that depend on their place. *)

{
use crate::Dialect;
use crate::directives::Directives;
use crate::parser::Token::{self, *};
use rmenhir_runtime::{Error, Span};
}

%bytes

let digit = ['0'-'9']
let hex = ['0'-'9' 'a'-'f' 'A'-'F']
let letter = ['a'-'z' 'A'-'Z' '_']
let exponent = ['e' 'E'] ['+' '-']? digit+
let byte_order_mark = "\xEF\xBB\xBF"
let no_break_space = "\xC2\xA0"
let blank = [' ' '\t' '\r' '\n' '\x0C' '\x1A'] | byte_order_mark | no_break_space

(* A string is quoted text, in which `''` is one quote, mixed with character codes such as `#10`. *)
let quoted = '\'' [^ '\'' '\r' '\n']* '\''
let string = (quoted | '#' digit+ | "#$" hex+)+

rule token(dialect: Dialect, directives: &mut Directives) -> Token = parse
  | blank+ { token(lexbuf, dialect, directives) }
  | "//" [^ '\r' '\n']* {
      extension(dialect, "`//` comments", lexbuf.span())?;
      token(lexbuf, dialect, directives)
    }
  | ('{' | "(*") as opener {
      let start = lexbuf.span();
      let nesting = usize::from(directives.at(start.start).nests_comments());
      match opener {
          _ if dialect == Dialect::Iso => standard_comment(lexbuf, start)?,
          _ if lexbuf.source().get(start.end) == Some(&b'$') => directive(lexbuf, start, directives)?,
          b"{" => braces(lexbuf, start, nesting, 1)?,
          _ => stars(lexbuf, start, nesting, 1)?,
      }
      token(lexbuf, dialect, directives)
    }

  | i"and"       { AND }       | i"array"     { ARRAY }     | i"begin"     { BEGIN }
  | i"case"      { CASE }      | i"const"     { CONST }     | i"div"       { DIV }
  | i"do"        { DO }        | i"downto"    { DOWNTO }    | i"else"      { ELSE }
  | i"end"       { END }       | i"file"      { FILE }      | i"for"       { FOR }
  | i"function"  { FUNCTION }  | i"goto"      { GOTO }      | i"if"        { IF }
  | i"in"        { IN }        | i"label"     { LABEL }     | i"mod"       { MOD }
  | i"nil"       { NIL }       | i"not"       { NOT }       | i"of"        { OF }
  | i"or"        { OR }        | i"packed"    { PACKED }    | i"procedure" { PROCEDURE }
  | i"program"   { PROGRAM }   | i"record"    { RECORD }    | i"repeat"    { REPEAT }
  | i"set"       { SET }       | i"then"      { THEN }      | i"to"        { TO }
  | i"type"      { TYPE }      | i"until"     { UNTIL }     | i"var"       { VAR }
  | i"while"     { WHILE }     | i"with"      { WITH }

  | letter (letter | digit)* as name {
      if dialect == Dialect::Iso && name.contains(&b'_') {
          extension(dialect, "`_` in names", lexbuf.span())?;
      }
      NAME(ascii(name).to_owned())
    }
  | digit+ ('.' digit+)? exponent? as text {
      let span = lexbuf.span();
      if dialect == Dialect::Iso && lexbuf.source().get(span.end).is_some_and(u8::is_ascii_alphabetic) {
          return Err(lexbuf.error("a blank must come between a number and a word"));
      }
      match &lexbuf.source()[span.end..] {
          _ if !text.iter().all(u8::is_ascii_digit) => REAL(real(text, span)?),
          [b'.', next, ..] if dialect != Dialect::Iso && !b".)".contains(next) => bare_point(lexbuf, span)?,
          // Free Pascal takes what no 64 bits can hold for a real.
          _ if dialect == Dialect::Default && ascii(text).parse::<u64>().is_err() => REAL(real(text, span)?),
          _ => INTEGER(integer(text, span)?),
      }
    }
  | '$' hex+ | '&' ['0'-'7']+ | '%' ['0' '1']+ {
      extension(dialect, "numbers in other bases", lexbuf.span())?;
      INTEGER(integer(lexbuf.lexeme(), lexbuf.span())?)
    }
  | string as text { STRING(unquote(text, dialect, lexbuf.span())?) }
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
  | '.'  { DOT }     | ".." { DOT_DOT }   | '^' { CARET }     | '@'  { AT }
  | '('  { LPAREN }  | ')'  { RPAREN }
  | '[' | "(." { LBRACKET } | ']' | ".)" { RBRACKET }
  | "+=" { PLUS_ASSIGN } | "-=" { MINUS_ASSIGN } | "*=" { STAR_ASSIGN } | "/=" { SLASH_ASSIGN }
  | "**" { POWER }       | "><" { DIFFERENCE }   | "<<" { SHL }         | ">>" { SHR }
  | eof  { EOF }

  | ['\x80'-'\xFF']+ { return Err(lexbuf.error("only comments and strings can go beyond ASCII")) }
  | _ as byte { return Err(lexbuf.error(format!("`{}` has no meaning here", byte.escape_ascii()))) }

(* Free Pascal needs no digit after the point. *)
and bare_point(digits: Span) -> Token = parse
  | '.' exponent? { let span = digits.to(lexbuf.span()); REAL(real(&lexbuf.source()[span.range()], span)?) }

(* ISO 7185, 6.1.8: either closer ends a comment. *)
and standard_comment(start: Span) -> () = parse
  | '}' | "*)"       { }
  | [^ '}' '*']+ | _ { standard_comment(lexbuf, start) }
  | eof              { return Err(unclosed_comment(start, "end it with `}` or `*)`")) }

(* In Free Pascal, a comment may hold others of its own kind: `nesting` is then 1, and else 0. *)
and braces(start: Span, nesting: usize, depth: usize) -> () = parse
  | '{'          { braces(lexbuf, start, nesting, depth + nesting) }
  | '}'          { if depth > 1 { braces(lexbuf, start, nesting, depth - 1) } }
  | [^ '{' '}']+ { braces(lexbuf, start, nesting, depth) }
  | eof { return Err(unclosed_comment(start, "end it with `}`; each `{` inside it needs one too")) }

and stars(start: Span, nesting: usize, depth: usize) -> () = parse
  | "(*"              { stars(lexbuf, start, nesting, depth + nesting) }
  | "*)" | "(*)"      { if depth > 1 { stars(lexbuf, start, nesting, depth - 1) } }
  | [^ '(' '*']+ | _  { stars(lexbuf, start, nesting, depth) }
  | eof { return Err(unclosed_comment(start, "end it with `*)`; each `(*` inside it needs one too")) }

and directive(start: Span, directives: &mut Directives) -> () = shortest
  | '$' (_* as text) ('}' | "*)") {
      directives.apply(text, start.to(lexbuf.span()))?;
      if directives.is_skipping() { left_out(lexbuf, start, directives) }
    }
  | _* eof { return Err(unclosed_comment(start, "end it with `}`")) }

(* The text after a condition that fails. *)
and left_out(start: Span, directives: &mut Directives) -> () = parse
  | "{$" ([^ '}']* as text) '}' {
      directives.apply(text, lexbuf.span())?;
      if directives.is_skipping() { left_out(lexbuf, start, directives) }
    }
  | [^ '{']+ | '{' { left_out(lexbuf, start, directives) }
  | eof { return Err(Error::new(start, "this directive has no `{$endif}`").fatal()) }

{
fn ascii(text: &[u8]) -> &str {
    std::str::from_utf8(text).expect("the pattern matches only ASCII")
}

fn extension(dialect: Dialect, what: &str, span: Span) -> Result<(), Error> {
    if dialect == Dialect::Iso { Err(crate::not_standard(span, what)) } else { Ok(()) }
}

fn integer(text: &[u8], span: Span) -> Result<i64, Error> {
    let bits = |radix| u64::from_str_radix(ascii(&text[1..]), radix).map(u64::cast_signed);
    let value = match text[0] {
        b'$' => bits(16),
        b'&' => bits(8),
        b'%' => bits(2),
        _ => ascii(text).parse(),
    };
    value.map_err(|_| Error::new(span, format!("this integer is above `maxint`, {}", i64::MAX)))
}

fn real(text: &[u8], span: Span) -> Result<f64, Error> {
    let value = ascii(text).parse().ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| Error::new(span, "this number is too large for a `real`"))
}

fn unquote(text: &[u8], dialect: Dialect, span: Span) -> Result<Vec<u8>, Error> {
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
                extension(dialect, "character codes", span)?;
                let error = |_| Error::new(span, "a character code goes up to 255");
                bytes.push(integer(code.as_bytes(), span)?.try_into().map_err(error)?);
            }
        }
    }
    if bytes.is_empty() {
        extension(dialect, "empty strings", span)?;
    }
    Ok(bytes)
}

fn unclosed_comment(start: Span, note: &str) -> Error {
    Error::new(start, "this comment is never closed").with_note(note).fatal()
}
}
