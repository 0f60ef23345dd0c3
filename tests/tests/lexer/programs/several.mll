{
use rmenhir_runtime::{Lexbuf, Queue, Source};
use Token::*;

#[derive(Debug, PartialEq)]
pub enum Token<'input> { Int(&'input str), Float(&'input str), Name(&'input str), Dots, Dot, Eof }
}

let digit = ['0'-'9']

rule token(queue: &mut Queue<Token<'input>>) -> Token<'input> = parse
  | digit+ as n / ".."        { Int(n) }
  | digit+ as n               { Int(n) }
  | digit+ '.' digit* as n    { Float(n) }
  | (['a'-'z']+ as name) "!!" { lexbuf.extend_to(lexbuf.span().end - 2); Name(name) }
  | ".."                      { Dots }
  | ['!' ' ']                 { token(lexbuf, queue) }
  | '.' ' '* (digit as a) '.' (digit as _b) ';'
    { let (start, end) = (lexbuf.span().start, lexbuf.span().end - 1);
      let text = |at: usize| &lexbuf.source()[at..at + a.len_utf8()];
      queue.emit([
          (Dot, start..start + 1),
          (Int(text(end - 3)), end - 3..end - 2),
          (Dot, end - 2..end - 1),
          (Int(text(end - 1)), end - 1..end),
      ]) }
  | eof                       { Eof }

{
fn all(input: &str) -> String {
    let (mut lexbuf, mut queue, mut text) = (Lexbuf::new(input), Queue::new(), String::new());
    while !text.contains("Eof") {
        let token = queue.read(&mut lexbuf, token).unwrap();
        text += &format!("{token:?}@{} ", Source::token_span(&lexbuf)).replace('"', "");
    }
    text
}

pub fn check() {
    assert_eq!(all("1."), "Float(1.)@0..2 Eof@2..2 ");
    assert_eq!(all("1..2"), "Int(1)@0..1 Dots@1..3 Int(2)@3..4 Eof@4..4 ");
    assert_eq!(all("ab!!"), "Name(ab)@0..2 Eof@4..4 ");
    assert_eq!(all(" . 0.1;7"), "Dot@1..2 Int(0)@3..4 Dot@4..5 Int(1)@5..6 Int(7)@7..8 Eof@8..8 ");
}
}
