(* The user's names hide nothing that the generated code needs. *)
%bytes
{
#[allow(dead_code, non_camel_case_types)]
mod hiding {
    pub struct Result; pub struct Option; pub struct Vec; pub struct Box; pub struct From;
    pub struct Lexbuf; pub struct Span; pub struct Match; pub struct u8; pub struct u32; pub struct usize;
    pub mod core {} pub mod rmenhir_runtime {}
}
#[allow(unused_imports)]
use hiding::*;

#[derive(Debug, PartialEq)]
pub enum Token { Ok, Err, Some(bool), None, Error }
use Token::*;
}

rule type = parse
  | 'a' ('b' as fn)? 'c'+ { Some(r#fn.is_some()) }
  | 'm' { r#match(lexbuf, 1) }
  | eof { None }
and match(start: i8) = parse 'l' { r#loop(lexbuf) } | 'o' { Ok } | 'e' { if start > 0 { Err } else { Error } }
and loop = parse 't' { r#type(lexbuf) }
{
pub fn check() {
    let mut lexbuf = ::rmenhir_runtime::Lexbuf::from_bytes(b"abccmltmome");
    assert_eq!([(); 4].map(|()| r#type(&mut lexbuf).unwrap()), [Some(true), Ok, Err, None]);
}
}
