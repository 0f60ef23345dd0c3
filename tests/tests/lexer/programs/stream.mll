%stream
{
use rmenhir_runtime::{Lexbuf, Source};
use std::io::{self, Read};

/// Gives one piece for each call, and may not be called once they are gone.
struct Script(Vec<io::Result<&'static [u8]>>);

impl Read for Script {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        assert!(!self.0.is_empty(), "a read that was not needed");
        self.0.remove(0)?.read(buffer)
    }
}
}

rule token -> String = parse
  | [' ' '\n']+            { token(lexbuf) }
  | re"\p{L}+" as word     { word.to_owned() }
  | ';'                    { ";".into() }
  | '"'                    { string(lexbuf, String::new()) }
  | eof                    { "eof".into() }

and string(text: String) = parse
  | '"'          { text }
  | [^ '"'] as c { text.push(c); string(lexbuf, text) }
{
pub fn check() {
    assert_eq!(token(&mut Lexbuf::from_reader(io::empty())).unwrap(), "eof");

    // A token that cannot go on is given at once, and the end is asked for once.
    let mut lexbuf = Lexbuf::from_reader(Script(vec![Ok(b"a\xC3"), Ok(b"\xA9;")]));
    assert_eq!([(); 2].map(|()| token(&mut lexbuf).unwrap()), ["aé", ";"]);
    let mut lexbuf = Lexbuf::from_reader(Script(vec![Ok(b"a"), Ok(b"")]));
    assert_eq!([(); 3].map(|()| token(&mut lexbuf).unwrap()), ["a", "eof", "eof"]);

    // A failed read is fatal, and loses nothing if the caller tries again.
    let script = vec![Ok(&b";\n ab"[..]), Err(io::Error::other("no disk")), Ok(b"c;")];
    let mut lexbuf = Lexbuf::from_reader(Script(script));
    token(&mut lexbuf).unwrap();
    let error = token(&mut lexbuf).unwrap_err();
    assert!(error.is_fatal());
    assert_eq!(error.to_string(), "cannot read the input: no disk at line 2, column 2");
    assert_eq!(token(&mut lexbuf).unwrap(), "abc");

    let mut lexbuf = Lexbuf::from_reader(&b"a\xE2\x82b\xFF\xED\xA0\x80;\xC3"[..]);
    let results = [(); 10].map(|()| token(&mut lexbuf).unwrap_or_else(|error| error.span().to_string()));
    assert_eq!(results, ["a", "1..3", "b", "4..5", "5..6", "6..7", "7..8", ";", "9..10", "eof"]);

    // Places stay right after their text has left the buffer.
    let input = "é a\n".repeat(50_000) + " \"" + &"é\n".repeat(50_000) + "\" é?";
    let mut lexbuf = Lexbuf::from_reader(input.as_bytes());
    while token(&mut lexbuf).unwrap().len() < 10 {}
    assert_eq!(lexbuf.token_line_column().unwrap().to_string(), "50001:2");
    assert_eq!(lexbuf.token_span().start, 250_001);
    token(&mut lexbuf).unwrap();
    assert_eq!(token(&mut lexbuf).unwrap_err().line_column().unwrap().to_string(), "100001:4");

    // A lexeme may outgrow the buffer, up to the limit. What is skipped is not held.
    let word = |length| io::repeat(b' ').take(300_000).chain(io::repeat(b'a').take(length));
    assert_eq!(token(&mut Lexbuf::from_reader(word(200_000)).with_max_lexeme(200_000)).unwrap().len(), 200_000);
    let error = token(&mut Lexbuf::from_reader(word(u64::MAX)).with_max_lexeme(1000)).unwrap_err();
    assert!(error.is_fatal() && error.message().contains("limit of 1000 bytes"));
}
}
