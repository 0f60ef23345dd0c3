(* Tail calls in every spelling take no stack, and tokens keep their start across rules. *)
{
use rmenhir_runtime::{Error, Lexbuf, Span};

#[derive(Default)]
pub struct Seen<'a> {
    words: Vec<&'a str>,
}

fn through_a_helper(lexbuf: &mut Lexbuf<'_>) -> Result<usize, Error> {
    string(lexbuf, &mut String::new())
}
}

rule token -> usize = parse
  | ' '  { token(lexbuf) }
  | "(*" { comment(lexbuf, 1)?; token(lexbuf) }
  | '"'  { let mut text = String::new(); string(lexbuf, &mut text) }
  | '`'  { through_a_helper(lexbuf)? }
  | '#'  { line(lexbuf) }
  | 'x'  { 1 }
  | eof  { 0 }

and line = parse '\n' { token(lexbuf) } | _ { line(lexbuf) }

and string(text: &mut String) = parse
  | '"'    { text.len() }
  | _ as c { text.push(c); string(lexbuf, text) }
  | eof    { return Err(Error::new(lexbuf.token_span(), "unterminated string")) }

and comment(depth: usize) -> () = parse
  | "(*" { comment(lexbuf, depth + 1)?; }
  | "*)" { if depth > 1 { comment(lexbuf, depth - 1) } }
  | _    { comment(lexbuf, depth) }

and spellings(mut count: usize) = parse
  | 'a' { spellings(lexbuf, count + 1)? }
  | 'b' { return spellings(lexbuf, count + 1); }
  | 'c' { return Ok(spellings(lexbuf, count + 1,)?) }
  | 'd' { let count = count + 1; match count % 2 { 0 => spellings(lexbuf, count), _ => { spellings(lexbuf, count) } } }
  | 'e' { count += 1; if count > 0 { return spellings(lexbuf, count) } 0 }
  | 'f' { for step in 0..2 { if step == 1 { return spellings(lexbuf, count + step); } } 0 }
  | eof { count }

and ping(seen: &mut Seen<'input>, total: usize) = parse
  | ['a'-'z']+ as word { seen.words.clear(); seen.words.push(word); pong(lexbuf, total + 1, seen, "ping") }
  | eof { total }

and pong(total: usize, seen: &mut Seen<'input>, from: &'a str) = parse
  | ' ' { ping(lexbuf, seen, total) }
  | '.' { pong(lexbuf, total, seen, &from[..1]) }
{
const MANY: usize = 200_000;

fn first(input: &str) -> (usize, Span) {
    let mut lexbuf = Lexbuf::new(input);
    (token(&mut lexbuf).unwrap(), lexbuf.token_span())
}

pub fn check() {
    const LARGE: usize = 10_000_000;
    assert_eq!(first(&format!("\"{}\"", "s".repeat(LARGE))), (LARGE, Span::new(0, LARGE + 2)));
    assert_eq!(first(&format!("(*{}*)x", "a ( * é ".repeat(LARGE / 9 + 1))).0, 1);
    assert_eq!(first(&(" ".repeat(LARGE) + "x")), (1, Span::new(LARGE, LARGE + 1)));
    assert_eq!(first(&("(*".repeat(MANY) + &"*)".repeat(MANY))).0, 0);
    assert_eq!(first(&("#a\n(**)".repeat(MANY) + "x")), (1, Span::new(7 * MANY, 7 * MANY + 1)));
    assert_eq!(first(" `ab\""), (2, Span::new(1, 5)));
    assert_eq!(token(&mut Lexbuf::new(" \"ab")).unwrap_err().span(), Span::new(1, 4));
    assert_eq!(spellings(&mut Lexbuf::new(&"abcdef".repeat(MANY)), 0), Ok(6 * MANY));

    let (input, mut seen) = ("ab.. ".repeat(MANY), Seen::default());
    assert_eq!(ping(&mut Lexbuf::new(&input), &mut seen, 0), Ok(MANY));
    assert_eq!(seen.words, ["ab"]);

    // Called from outside, a second rule starts tokens of its own.
    let mut lexbuf = Lexbuf::new("\"\"ab\"");
    token(&mut lexbuf).unwrap();
    string(&mut lexbuf, &mut String::new()).unwrap();
    assert_eq!(lexbuf.token_span(), Span::new(4, 5));
}
}
