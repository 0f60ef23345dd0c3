%stream
{
use rmenhir_runtime::Lexbuf;
use std::io::Read;
}

rule token -> String = parse
  | (['0'-'9']+ as count) ':'
    { let count: usize = count.parse().unwrap();
      lexbuf.extend_to(lexbuf.span().end + count)?;
      lexbuf.lexeme().to_owned() }
  | ['0'-'9']+ ".." { lexbuf.extend_to(lexbuf.span().end - 2)?; lexbuf.lexeme().to_owned() }
  | 'é'             { lexbuf.extend_to(lexbuf.span().end - 1)?; String::new() }
  | '?'             { String::from_utf8_lossy(lexbuf.peek(3)?).into_owned() }
  | _ as c          { c.to_string() }
  | eof             { String::new() }

{
/// Each byte takes a read of its own.
struct Slow<'a>(&'a [u8]);

impl Read for Slow<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.read(&mut buffer[..1])
    }
}

fn all(input: &str) -> Vec<String> {
    let mut lexbuf = Lexbuf::from_reader(Slow(input.as_bytes())).with_max_lexeme(200_000);
    let mut results = Vec::new();
    loop {
        results.push(match token(&mut lexbuf) {
            Ok(text) if text.is_empty() => return results,
            Ok(text) => text,
            Err(error) => format!("{} at {}", error.message(), lexbuf.span()),
        });
    }
}

pub fn check() {
    assert_eq!(all("3:éa12..?ab"), ["3:éa", "12", ".", ".", "ab", "a", "b"]);
    assert_eq!(all("3:a"), ["the input ends inside this token at 0..2", "a"]);
    assert_eq!(all("1:ü"), ["this token is not valid UTF-8 at 0..2", "ü"]);
    assert_eq!(all("é"), ["this token is not valid UTF-8 at 0..2"]);
    let long = format!("150000:{}", "a".repeat(150_000));
    assert_eq!(all(&format!("x{long}y")), ["x", &long, "y"]);
    assert!(all(&format!("9{long}{long}"))[0].contains("limit of 200000 bytes at 0..8"));
}
}
