(* What hides a rule, what an argument may borrow and what is a guard. *)
{
use rmenhir_runtime::{Error, Lexbuf, Span};
use std::{borrow::Cow, cell::Cell};

thread_local!(static DEPTH: Cell<usize> = const { Cell::new(0) });
struct Guard;
impl Guard { fn new() -> Guard { DEPTH.set(DEPTH.get() + 1); Guard } }
impl Drop for Guard { fn drop(&mut self) { DEPTH.set(DEPTH.get() - 1) } }
struct Tracer;
impl Tracer { fn span(&self) -> Guard { Guard::new() } }

type Rule = fn(&mut Lexbuf<'_>) -> Result<usize, Error>;
fn other(_: &mut Lexbuf<'_>) -> Result<usize, Error> { Ok(77) }

#[derive(Clone, Copy)]
pub struct View<'a> { text: &'a str }
impl<'a> View<'a> { fn shorter(&self) -> View<'a> { View { text: self.text.trim() } } }
fn keyword(text: &str) -> &'static str { if text.is_empty() { "" } else { "k" } }
fn tail_of(text: &str) -> &str { text }
}

rule guards -> usize = parse
  | 'a' { let _guard = Guard::new(); guards(lexbuf) }
  | 'b' { let _guard = &Guard::new(); guards(lexbuf) }
  | 'c' { let _guard; if DEPTH.get() < 99 { _guard = Guard::new(); } guards(lexbuf) }
  | 'd' { #[cfg(all())] let _guard = Guard::new(); #[cfg(any())] let _gone = Guard::new(); guards(lexbuf) }
  | 'e' { let _span = Tracer.span(); guards(lexbuf) }
  | 'f' { for _each in [Guard::new()] { return guards(lexbuf); } 0 }
  | 'g' { let guard = Guard::new(); let guard = 1; assert_eq!(guard, 1); guards(lexbuf) }
  | 'h' { let used = Guard::new(); let _ = &used; guards(lexbuf) }
  | eof { DEPTH.get() }

and hidden = parse
  | 'a' { let hidden = other; hidden(lexbuf)? }
  | 'b' { use self::other as hidden; hidden(lexbuf)? }
  | 'c' { if true { return hidden(lexbuf); } fn hidden(lexbuf: &mut Lexbuf<'_>) -> Result<usize, Error> { other(lexbuf) } 0 }
  | 'd' { match Some(other) { Some(hidden) => hidden(lexbuf)?, None => hidden(lexbuf) } }
  | 'e' { match &mut Lexbuf::new("a") { lexbuf => hidden(lexbuf)? } }
  | 'f' { { let hidden = 0; assert_eq!(hidden, 0); } hidden(lexbuf) }
  | eof { 0 }

and given(given: Rule) = parse _ { given(lexbuf)? }

and borrows(s: &str) = parse
  | 'a' { let t = format!("{s}a"); borrows(lexbuf, t.as_str()) }
  | 'b' { let t = format!("{s}b"); borrows(lexbuf, &t[..]) }
  | 'c' { borrows(lexbuf, format!("{s}c").trim()) }
  | 'd' { let t = format!("{s}d"); s = tail_of(&t); borrows(lexbuf, s) }
  | 'e' { match Some(format!("{s}e")) { Some(ref t) => borrows(lexbuf, t), None => 0 } }
  | 'f' { let t = format!("{s}f"); let mut all = Vec::new(); all.push(&*t); borrows(lexbuf, all[0]) }
  | 'g' { let t = format!("{s}g"); borrows(lexbuf, if t.is_empty() { s } else { t.get(..).unwrap_or(s) }) }
  | 'h' as c { let t = format!("{s}{c}"); nested(lexbuf, View { text: t.as_str() }, Cow::Borrowed(t.as_str())) }
  | eof { s.len() }

and nested(view: View, cow: Cow<str>) = parse "" { assert_eq!(view.text, cow); borrows(lexbuf, view.text) }

(* Every one of these is a jump. *)
and loops(s: &str, view: View<'_>, n: usize) = parse
  | 'a' { let t = s.to_owned(); loops(lexbuf, s, view, n + t.len().min(1).max(1)) }
  | 'b' { let t = s.to_owned(); loops(lexbuf, keyword(&t), view.shorter(), n + 1) }
  | 'c' { let rest = tail_of(s); loops(lexbuf, rest.trim(), view, n + 1) }
  | 'd' { let (rest, step) = (&s[..], 1); loops(lexbuf, &rest[..], view, n + step) }
  | 'e' { let mut chars = s.chars(); chars.next(); loops(lexbuf, chars.as_str(), view, n + 1) }
  | 'f' { let _unused = std::hint::black_box(n); loops(lexbuf, view.text.trim(), view, n + 1) }
  | 'g' { match s.parse::<u8>() { Ok(_small) => 0, Err(_error) => loops(lexbuf, lexbuf.lexeme(), view, n + 1) } }
  | "hh" as loops { loops(lexbuf, &loops[1..], View { text: loops }, n + 2) }
  | 'i' { let mut t = String::new(); t += s; let shown = format!("{t}"); drop(shown); loops(lexbuf, s, view, n + 1) }
  | eof { n }

and dispatch(raw: &mut bool) = parse "" { if *raw { raw_text(lexbuf, raw) } else { code(lexbuf, raw) } }

and code(raw: &mut bool) = parse
  | ' '+ { lexbuf.restart_token(); code(lexbuf, raw) }
  | '#' [^ '\n']* '\n' { dispatch(lexbuf, raw) }
  | '~' { let _guard = Guard::new(); code(lexbuf, raw) }
  | 'x' { 1 }
  | "" { *raw = true; dispatch(lexbuf, raw) }

and raw_text(raw: &mut bool) = parse _ { *raw = false; 2 }
{
pub fn check() {
    for input in "abcdefg".chars().map(|letter| letter.to_string().repeat(3)) {
        assert_eq!(guards(&mut Lexbuf::new(&input)), Ok(3), "{input}");
    }
    assert_eq!(guards(&mut Lexbuf::new("hhh")), Ok(0));
    for input in ["a", "b", "c", "d", "e", "fa"] {
        assert_eq!(hidden(&mut Lexbuf::new(input)), Ok(77), "{input}");
    }
    assert_eq!(given(&mut Lexbuf::new("a"), other), Ok(77));
    assert_eq!(borrows(&mut Lexbuf::new("abcdefgh"), ""), Ok(8));
    let long = "abcdefghhi".repeat(20_000);
    assert_eq!(loops(&mut Lexbuf::new(&long), "s", View { text: "v" }, 0), Ok(long.len()));
    for (input, token) in [("  # comment\n  x", 1), ("# comment\n    y", 2)] {
        let mut lexbuf = Lexbuf::new(input);
        assert_eq!(dispatch(&mut lexbuf, &mut false), Ok(token));
        assert_eq!(lexbuf.token_span(), Span::new(14, 15));
    }
    // A guard makes a call of the jump, which must not change the rule that starts tokens.
    let mut lexbuf = Lexbuf::new("~x");
    assert_eq!(dispatch(&mut lexbuf, &mut false), Ok(1));
    assert_eq!(lexbuf.token_span(), Span::new(0, 2));
}
}
