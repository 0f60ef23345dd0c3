{
use crate::names::Names;
use crate::parser::Token::{self, *};
use backend::ir::BinaryOp::*;
use rmenhir_runtime::{Error, Span};
use std::cell::RefCell;

fn integer(digits: &str, radix: u32, span: Span) -> Result<Token<'static>, Error> {
    let value = u64::from_str_radix(digits.trim_end_matches(['l', 'L']), radix);
    Ok(CONSTANT(value.map_err(|_| Error::new(span, "this is not an integer of 64 bits"))? as i64))
}

/// A `char` is signed.
fn character(digits: &str, radix: u32) -> Token<'static> {
    CONSTANT((u32::from_str_radix(digits, radix).expect("these are a few digits") as i8).into())
}
}

let tail = ['a'-'z' 'A'-'Z' '0'-'9' '_']*
let hex = ['0'-'9' 'a'-'f' 'A'-'F']
let blanks = [' ' '\t']*

rule token(names: &RefCell<Names<'input>>) -> Token<'input> = parse
  | [' ' '\t'-'\r']+ | "//" [^ '\n']* { token(lexbuf, names) }
  | "/*" { comment(lexbuf)?; token(lexbuf, names) }
  | '#' blanks "include" blanks '<' [^ '>' '\n']+ '>' { token(lexbuf, names) }
  (* This changes nothing here, and makes another compiler agree. *)
  | '#' blanks "define" blanks "int" (blanks "long")+ { token(lexbuf, names) }

  | i"0x" (tail as digits)   { integer(digits, 16, lexbuf.span())? }
  | '0' tail as digits       { integer(digits, 8, lexbuf.span())? }
  | ['1'-'9'] tail as digits { integer(digits, 10, lexbuf.span())? }
  | "NULL"                   { CONSTANT(0) }
  | "'" ([' '-'~'] # ['\\' '\''] as c) "'" | "'\\" (['\\' '\'' '"' '?'] as c) "'" { CONSTANT(c as i64) }
  | "'\\" (['0'-'7']^(1..=3) as digits) "'" { character(digits, 8) }
  | "'\\x" (hex^(1..=2) as digits) "'"      { character(digits, 16) }
  | "'\\a'" { CONSTANT(7) }  | "'\\b'" { CONSTANT(8) }  | "'\\t'" { CONSTANT(9) }
  | "'\\n'" { CONSTANT(10) } | "'\\v'" { CONSTANT(11) } | "'\\f'" { CONSTANT(12) }
  | "'\\r'" { CONSTANT(13) }

  | "int" | "long" { INT } | "void" { VOID } | "struct" { STRUCT } | "typedef" { TYPEDEF }
  | "if" { IF } | "else" { ELSE } | "while" { WHILE } | "do" { DO } | "for" { FOR }
  | "break" { BREAK } | "continue" { CONTINUE } | "return" { RETURN } | "sizeof" { SIZEOF }
  | "auto" | "case" | "char" | "const" | "default" | "double" | "enum" | "extern" | "float" | "goto"
  | "register" | "short" | "signed" | "static" | "switch" | "union" | "unsigned" | "volatile"
  | '#' blanks tail
    { return Err(lexbuf.error(format!("Mini-C does not support `{}`", lexbuf.lexeme()))) }
  | '"' { return Err(lexbuf.error("Mini-C does not have strings")) }

  (* Whether `a * b;` multiplies or declares depends on what the parser has seen so far. *)
  | ['a'-'z' 'A'-'Z' '_'] tail as name
    { names.borrow().typedef(name).map_or(NAME(name), |ty| TYPE_NAME((name, ty))) }

  | "+=" { UPDATE(Add) } | "-=" { UPDATE(Sub) } | "*=" { UPDATE(Mul) } | "/=" { UPDATE(Div) }
  | "%=" { UPDATE(Rem) } | "&=" { UPDATE(And) } | "|=" { UPDATE(Or) }  | "^=" { UPDATE(Xor) }
  | "<<=" { UPDATE(ShiftLeft) } | ">>=" { UPDATE(ShiftRight) } | '=' { ASSIGN }
  | '+' { PLUS } | '-' { MINUS } | '*' { STAR } | '/' { SLASH } | '%' { PERCENT }
  | '&' { AMPERSAND } | '|' { BAR } | '^' { CARET } | '~' { TILDE } | "<<" { SHL } | ">>" { SHR }
  | "==" { EQ } | "!=" { NE } | '<' { LT } | "<=" { LE } | '>' { GT } | ">=" { GE }
  | "&&" { AMPERSANDS } | "||" { BARS } | '!' { BANG } | '?' { QUESTION } | ':' { COLON }
  | "++" { INCREMENT } | "--" { DECREMENT } | "->" { ARROW } | '.' { DOT }
  | '(' { LPAR } | ')' { RPAR } | '[' { LBRACKET } | ']' { RBRACKET } | '{' { LBRACE } | '}' { RBRACE }
  | ',' { COMMA } | ';' { SEMICOLON }
  | eof { EOF }

and comment -> () = parse
  | "*/" { }
  | _    { comment(lexbuf) }
  | eof
    { let start = lexbuf.token_span().start;
      return Err(Error::new(Span::new(start, start + 2), "this comment is never closed")) }
