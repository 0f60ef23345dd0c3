/* Each action ends at its own brace, whatever it holds. */
%error <Fault<Vec<u8>>>
{
use rmenhir_runtime::{Error, Lexbuf};

#[derive(Debug, PartialEq)]
pub enum Fault<T> { Lexer(Error), Own(T) }

impl<T> From<Error> for Fault<T> {
    fn from(error: Error) -> Self { Fault::Lexer(error) }
}
}

// The first rule gives the others their type.
rule awkward(p: &u8) -> String = parse
  | 'a' { r#"a " }"#.into() }
  | 'b' { ['}', '"', '\'', b'{' as char].iter().collect() }
  | 'c' { let mut n = 0; 'a: loop { n += 1; if n > 2 { break 'a } } n.to_string() }
  | 'd' as type { (*p).to_string() + &String::from(r#type) }
  | 'e' { // it's }
          /* /* */ } */ "$1".into() }
  | 'f' { Err(Fault::Own(vec![1]))? }
  | 'g' { Err(lexbuf.error("converted"))? }

and typed(f: Box<dyn Fn(i32) -> i32>, g: impl for<'x> Fn(&'x str) -> &'x str) -> Vec<Vec<(i32, &'input str)>> = parse
  | _+ as text { vec![vec![(f(1), g(text))]] }
{
pub fn check() {
    let mut lexbuf = Lexbuf::new("abcdefgh");
    for expected in ["a \" }", "}\"'{", "3", "7d", "$1"] {
        assert_eq!(awkward(&mut lexbuf, &7).unwrap(), expected);
    }
    assert_eq!(awkward(&mut lexbuf, &7), Err(Fault::Own(vec![1])));
    assert!(matches!(awkward(&mut lexbuf, &7), Err(Fault::Lexer(error)) if error.message() == "converted"));
    assert!(matches!(awkward(&mut lexbuf, &7), Err(Fault::Lexer(error)) if error.span().start == 7));
    assert_eq!(typed(&mut Lexbuf::new(" a "), Box::new(|n| n + 1), str::trim).unwrap(), [[(2, "a")]]);
}
}
