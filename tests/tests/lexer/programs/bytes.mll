%bytes
{ use rmenhir_runtime::Lexbuf; }

rule token -> (&'static str, &'input [u8]) = parse
  | "é" as text            { ("utf-8", text) }
  | ['\200'-'\255'] as b   { assert!(b >= 200); ("high", lexbuf.lexeme()) }
  | re"(?u)\p{Greek}+"     { ("greek", lexbuf.lexeme()) }
  | re"\w+"                { ("word", lexbuf.lexeme()) }
  | eof                    { ("eof", lexbuf.lexeme()) }
{
pub fn check() {
    let mut lexbuf = Lexbuf::from_bytes(b"\xC3\xA9\xFF\xCE\xB1ab\x80");
    for expected in [("utf-8", "é".as_bytes()), ("high", b"\xFF"), ("greek", "α".as_bytes()), ("word", b"ab")] {
        assert_eq!(token(&mut lexbuf), Ok(expected));
    }
    assert_eq!(token(&mut lexbuf).unwrap_err().message(), "unexpected byte 0x80");
    assert_eq!(token(&mut Lexbuf::from_bytes(b"")).unwrap().0, "eof");
}
}
