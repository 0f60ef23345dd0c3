(* The tokens of Python 3.11. `Offside` adds INDENT and DEDENT, and joins lines inside brackets. *)
{
use crate::parser::Token::{self, *};
use rmenhir_runtime::Role;

pub fn role(token: &Token) -> Role {
    match token {
        NEWLINE => Role::Newline,
        COMMENT => Role::Trivia,
        LPAR => Role::Open(0), LBRACKET => Role::Open(1), LBRACE => Role::Open(2),
        RPAR => Role::Close(0), RBRACKET => Role::Close(1), RBRACE => Role::Close(2),
        ASSERT | BREAK | CLASS | CONTINUE | DEF | DEL | ELIF | EXCEPT | FINALLY | GLOBAL | IMPORT
        | NONLOCAL | PASS | RAISE | RETURN | TRY | WHILE | WITH => Role::Statement,
        COLON => Role::Header,
        EOF => Role::End,
        _ => Role::Other,
    }
}
}

let newline = '\r'? '\n' | '\r'

(* As in Unicode 14, when the four characters named here did not yet continue a name. *)
let name = re"[_\p{XID_Start}&&\p{Age=14.0}][\p{XID_Continue}&&\p{Age=14.0}--\u200C\u200D\u30FB\uFF65]*"

let digits = ['0'-'9'] ('_'? ['0'-'9'])*
let integer =
    ['1'-'9'] ('_'? ['0'-'9'])* | '0' ('_'? '0')*
  | i"0x" ('_'? ['0'-'9' 'a'-'f' 'A'-'F'])+ | i"0o" ('_'? ['0'-'7'])+ | i"0b" ('_'? ['0' '1'])+
let exponent = i"e" ['+' '-']? digits
let float = (digits? '.' digits | digits '.') exponent? | digits exponent
let imaginary = (float | digits) i"j"

let prefix = (i"r" | i"u" | i"b" | i"f" | i"br" | i"rb" | i"fr" | i"rf")?
let escape = '\\' (_ | "\r\n")
let short_single = '\'' ([^ '\'' '\\' '\r' '\n'] | escape)*
let short_double = '"' ([^ '"' '\\' '\r' '\n'] | escape)*
let long_single = "'''" ('\''? '\''? ([^ '\'' '\\'] | escape))*
let long_double = "\"\"\"" ('"'? '"'? ([^ '"' '\\'] | escape))*

rule token = parse
  | [' ' '\t' '\x0C']+ { token(lexbuf) }
  | newline            { NEWLINE }
  | '#' [^ '\r' '\n']* { COMMENT }
  | eof                { EOF }
  (* In the first column a backslash leaves the indentation to the next line, as a blank line does. *)
  | ('\\' newline)+
    { let before = &lexbuf.source()[..lexbuf.span().start];
      if before.is_empty() || before.ends_with(['\r', '\n']) { NEWLINE } else { token(lexbuf) } }
  | ('\\' newline)+ eof { return Err(lexbuf.error("there is no line to continue on")) }

  | "False" { FALSE } | "None" { NONE } | "True" { TRUE } | "and" { AND } | "as" { AS }
  | "assert" { ASSERT } | "async" { ASYNC } | "await" { AWAIT } | "break" { BREAK }
  | "case" { CASE } | "class" { CLASS } | "continue" { CONTINUE } | "def" { DEF } | "del" { DEL }
  | "elif" { ELIF } | "else" { ELSE } | "except" { EXCEPT } | "finally" { FINALLY } | "for" { FOR }
  | "from" { FROM } | "global" { GLOBAL } | "if" { IF } | "import" { IMPORT } | "in" { IN }
  | "is" { IS } | "lambda" { LAMBDA } | "match" { MATCH } | "nonlocal" { NONLOCAL } | "not" { NOT }
  | "or" { OR } | "pass" { PASS } | "raise" { RAISE } | "return" { RETURN } | "try" { TRY }
  | "while" { WHILE } | "with" { WITH } | "yield" { YIELD }
  | name { NAME }

  | integer { INTEGER } | float { FLOAT } | imaginary { IMAGINARY }
  | digits { return Err(lexbuf.error("a decimal integer cannot start with 0")) }
  (* Other keywords may touch a number, as in `1if x else 2`. *)
  | "0o" | (integer | float | imaginary) ("as" | "from")
    { return Err(lexbuf.error("invalid number")) }

  | prefix (short_single '\'' | short_double '"' | long_single "'''" | long_double "\"\"\"") { STRING }
  | prefix (short_single | short_double | long_single | long_double)
    { return Err(lexbuf.error("this string is never closed")) }

  | '(' { LPAR } | ')' { RPAR } | '[' { LBRACKET } | ']' { RBRACKET } | '{' { LBRACE } | '}' { RBRACE }
  | ',' { COMMA } | ':' { COLON } | ';' { SEMICOLON } | '.' { DOT } | "..." { ELLIPSIS }
  | '=' { EQUAL } | ":=" { WALRUS } | "->" { ARROW }
  | '+' { PLUS } | '-' { MINUS } | '*' { STAR } | '/' { SLASH } | "//" { SLASHES } | '%' { PERCENT }
  | '@' { AT } | "**" { STARS } | "<<" { LSHIFT } | ">>" { RSHIFT }
  | '&' { AMPERSAND } | '|' { BAR } | '^' { CARET } | '~' { TILDE }
  | '<' { LT } | '>' { GT } | "<=" { LE } | ">=" { GE } | "==" { EQ } | "!=" { NE }
  | (['+' '-' '*' '/' '%' '@' '&' '|' '^'] | "//" | "**" | "<<" | ">>") '=' { AUGMENTED }
