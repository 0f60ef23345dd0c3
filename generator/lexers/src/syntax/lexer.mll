(* The tokens of a .mll file. Host code is one token, whose end `host::scan` finds. *)

{
use super::parser::Token::{self, *};
use super::{faults, literal, result_type};
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::host::{Language, scan::Scanner};
use rmenhir_common::reader::Scan;
use rmenhir_common::source::Loc;

/// What the tokens so far make of the next.
#[derive(Clone, Copy, PartialEq)]
pub enum Context {
    Plain,
    /// After `%error`, `<` starts a type.
    ErrorType,
    /// Between the name of a rule and its `=`, `<` and `(` start parameters and `->` a type.
    Heading,
}

/// What is no token, but is not to be lost.
#[derive(Default)]
pub struct Notes {
    /// The offset of each line directive.
    pub directives: Vec<usize>,
    /// Each line of a doc comment.
    pub docs: Vec<Loc>,
}

fn word(text: &str) -> Token {
    match text {
        "and" => AND,
        "as" => AS,
        "eof" => END,
        "let" => LET,
        "parse" => PARSE,
        "refill" => REFILL,
        "rule" => RULE,
        "shortest" => SHORTEST,
        "_" => UNDERSCORE,
        _ => NAME,
    }
}
}

%error <Diagnostic>

let blank = re"\s"
let letter = re"[\p{Alphabetic}\p{N}_]"
let digit = ['0'-'9']
let in_string = ([^ '"' '\\'] | '\\' _)*

(* Any number of characters, so that 'ab' has an error of its own. ocamllex reads ''' as a quote. *)
let in_character = '\n'? ([^ '\'' '\\' '\n'] | '\\' _)* | '\''

(* No pattern starts with a digit, so `# 12` is never the operator. *)
let line_directive = '#' [' ' '\t']* digit [^ '\n']*

let visibility = "pub(" ("crate" | "super" | "self" | "in " [^ ')' '\n']+) ')'

rule token(scan: Scan<'_>, context: Context, notes: &mut Notes) -> Token = parse
  | "///" ([^ '/' '\r' '\n'] [^ '\r' '\n']*)? '\r'?
    { notes.docs.push(scan.loc(lexbuf.span())); token(lexbuf, scan, context, notes) }
  | blank+ | "//" [^ '\n']* { token(lexbuf, scan, context, notes) }
  | line_directive { notes.directives.push(lexbuf.span().start); token(lexbuf, scan, context, notes) }
  | "(*" { scan.comment(lexbuf, Language::Ocaml)?; token(lexbuf, scan, context, notes) }
  | "/*" { scan.comment(lexbuf, Language::Rust)?; token(lexbuf, scan, context, notes) }

  | '%' ['a'-'z' 'A'-'Z'] ['a'-'z' 'A'-'Z' '0'-'9' '_']* as text
    { match text {
        "%bytes" => BYTES,
        "%stream" => STREAM,
        "%error" => ERROR,
        _ => return Err(faults::unknown_directive(scan, lexbuf)),
      } }

  | '{' { BRACES(scan.host_code(lexbuf, Scanner::past_group)?) }
  | '<'
    { match context {
        Context::ErrorType | Context::Heading => ANGLES(scan.host_code(lexbuf, Scanner::past_type)?.inside(1, 1)),
        Context::Plain => STRAY,
      } }
  | '('
    { match context {
        Context::Heading => PARAMETERS(scan.host_code(lexbuf, Scanner::past_group)?.inside(1, 1)),
        _ => LPAR,
      } }
  | "->"
    { match context {
        Context::Heading => RESULT(result_type::scan(scan, lexbuf)?),
        _ => STRAY,
      } }

  (* A class holds no bare letter, so this `#` is never the operator. *)
  | '#' ' '* '[' ' '* ['a'-'z' 'A'-'Z']
    { let bracket = lexbuf.span().start + lexbuf.lexeme().find('[').unwrap_or(0);
      lexbuf.extend_to(scan.host(bracket).past_group()?);
      ATTRIBUTE(scan.loc(lexbuf.span())) }
  | visibility { VISIBILITY(scan.loc(lexbuf.span())) }

  | '='   { EQUAL }
  | '/'   { SLASH }
  | '|'   { BAR }
  | ')'   { RPAR }
  | '['   { LBRACKET }
  | ']'   { RBRACKET }
  | '*'   { STAR }
  | '+'   { PLUS }
  | '?'   { QUESTION }
  | '^'   { CARET }
  | '#'   { HASH }
  | '-'   { DASH }
  | ".."  { DOTS }
  | "..=" { DOTS_EQUAL }

  | digit+                  { NUMBER }
  | '"' in_string '"'       { STRING(literal::string(scan, lexbuf, "")?) }
  | '\'' in_character '\''  { CHARACTER(literal::character(scan, lexbuf)?) }
  | '"'                     { return Err(faults::unclosed(scan, lexbuf, "string")) }
  | '\''                    { return Err(faults::unclosed(scan, lexbuf, "character")) }
  | eof                     { EOF }
  | ""
    { match scan.language {
        Language::Rust => rust_word(lexbuf, scan),
        Language::Ocaml => ocaml_word(lexbuf),
      } }

and rust_word(scan: Scan<'_>) = parse
  | "i\"" in_string '"'  { CASELESS(literal::string(scan, lexbuf, "i")?) }
  | "re\"" in_string '"' { REGEX(scan.loc(lexbuf.span()).inside(3, 1)) }
  | letter+ as text      { word(text) }
  | _ | eof              { STRAY }

and ocaml_word = parse
  | letter (letter | '\'')* as text { word(text) }
  | _ | eof                         { STRAY }
