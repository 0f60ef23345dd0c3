(* The tokens of a .mly file. Host code is one token, whose end `host::scan` finds. *)

{
use super::faults;
use super::parser::Token::{self, *};
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::host::{Language, scan::Scanner};
use rmenhir_common::reader::Scan;
use rmenhir_common::source::Loc;

/// What the tokens so far make of the next.
#[derive(Clone, Copy)]
pub struct Context {
    /// `%%` now starts the trailer.
    pub in_rules: bool,
    /// `(` now starts a list of traits.
    pub after_derive: bool,
}

pub const DIRECTIVES: &[(&str, Token)] = &[
    ("%token", TOKEN),
    ("%type", TYPE),
    ("%start", START),
    ("%left", LEFT),
    ("%right", RIGHT),
    ("%nonassoc", NONASSOC),
    ("%parameter", PARAMETER),
    ("%attribute", ATTRIBUTES),
    ("%on_error_reduce", ON_ERROR_REDUCE),
    ("%derive", DERIVE),
    ("%error", ERROR),
    ("%expect", EXPECT),
    ("%push", PUSH),
    ("%generics", GENERICS),
    ("%trivia", TRIVIA),
    ("%brackets", BRACKETS),
    ("%repair", REPAIR),
    ("%glr", GLR),
    ("%public", PUBLIC),
    ("%inline", INLINE),
    ("%prec", PREC),
    ("%dprec", DPREC),
];

fn word(text: &str) -> Token {
    match text {
        "let" => LET,
        "_" => UNDERSCORE,
        _ if text.starts_with(char::is_uppercase) => UID,
        _ => LID,
    }
}
}

%error <Diagnostic>

let blank = re"\s"
let letter = re"[\p{Alphabetic}\p{N}_]"
let small = ['a'-'z']
let digit = ['0'-'9']
let quoted = '"' ([^ '"' '\\' '\n'] | '\\' _)* '"'

rule token(scan: Scan<'_>, context: Context) -> Token = parse
  | blank+ | "//" [^ '\n']* | "/*" ([^ '*'] | '*'+ [^ '*' '/'])* '*'+ '/'
    { token(lexbuf, scan, context) }
  | "/*" { return Err(scan.error(lexbuf, "unclosed comment")) }
  | "(*"
    { match scan.language {
        Language::Rust => comment(lexbuf, scan.loc(lexbuf.span()), 1)?,
        Language::Ocaml => scan.comment(lexbuf, Language::Ocaml)?,
      }
      token(lexbuf, scan, context) }

  | '%' small letter* as text
    { match DIRECTIVES.iter().find(|(name, _)| *name == text) {
        Some(&(_, directive)) => directive,
        None => return Err(faults::unknown_directive(scan, lexbuf)),
      } }
  | "%%"
    { if context.in_rules {
        lexbuf.extend_to(scan.text.len());
        TRAILER(scan.loc(lexbuf.span()).inside(2, 0))
      } else {
        SEPARATOR
      } }

  | "%{" { HEADER(scan.host_code(lexbuf, Scanner::past_header)?.inside(2, 2)) }
  | '{'  { BRACES(scan.host_code(lexbuf, Scanner::past_group)?) }
  | '<'  { ANGLES(scan.host_code(lexbuf, Scanner::past_type)?.inside(1, 1)) }
  | "[@" { ATTRIBUTE(scan.host_code(lexbuf, Scanner::past_group)?) }
  | "%[@"
    { lexbuf.extend_to(scan.host(lexbuf.span().start + 1).past_group()?);
      GRAMMAR_ATTRIBUTE(scan.loc(lexbuf.span()).inside(1, 0)) }
  | '('
    { if context.after_derive {
        TRAITS(scan.host_code(lexbuf, Scanner::past_group)?.inside(1, 1))
      } else {
        LPAR
      } }

  | ":="  { COLON_EQUAL }
  | "=="  { EQUAL_EQUAL }
  | ':'   { COLON }
  | '='   { EQUAL }
  | '|'   { BAR }
  | ','   { COMMA }
  | ';'   { SEMI }
  | ')'   { RPAR }
  | '*'   { STAR }
  | '+'   { PLUS }
  | '?'   { QUESTION }
  | '~'   { TILDE }

  | digit letter*      { NUMBER }
  | letter+ as text    { word(text) }
  | "r#" small letter* { LID }
  | quoted             { ALIAS }
  | '"'
    { let help = r#"inside an alias, write `\"` and `\\`"#;
      return Err(scan.error(lexbuf, "unclosed alias").help(help)) }
  | _ as character { return Err(faults::stray(scan, lexbuf, character)) }
  | eof { EOF }

(* Comments nest. Unlike OCaml's, they may hold a lone quote. *)
and comment(opening: Loc, depth: usize) -> () = parse
  | "(*" { comment(lexbuf, opening, depth + 1) }
  | "*)" { if depth > 1 { comment(lexbuf, opening, depth - 1) } }
  | quoted | '\\' ['"' '\\'] | _ { comment(lexbuf, opening, depth) }
  | eof { return Err(Diagnostic::error("unclosed comment").at(opening, "")) }
