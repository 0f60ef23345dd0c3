{
use rmenhir_runtime::Lexbuf;
use std::str::FromStr;
}

rule number<T: FromStr, const HEX: bool> -> Option<T> = parse
  | ' '                { number::<T, HEX>(lexbuf) }
  | '#'                { comment::<T, HEX>(lexbuf) }
  | 'x'                { if HEX { None } else { number::<T, true>(lexbuf)?.or(None) } }
  | ['0'-'9']+ as text { text.parse().ok() }

and comment<T: FromStr, const HEX: bool> -> Option<T> = parse
  | '\n' { number::<T, HEX>(lexbuf) }
  | _    { comment::<T, HEX>(lexbuf) }

pub(crate) and words<'a, 'input: 'a, F: FnMut(&'a str) -> bool>(visit: F) -> usize = parse
  | ['a'-'z']+ as word { if visit(word) { words(lexbuf, visit) } else { lexbuf.span().start } }
  | ' '                { words(lexbuf, visit) }
  | '!'                { length::<u8>(lexbuf) }

and length<T> -> usize = parse "" { size_of::<T>() }

{
pub fn check() {
    let long = "# \n ".repeat(100_000) + "x300";
    assert_eq!(number::<u16, false>(&mut Lexbuf::new(&long)), Ok(Some(300)));
    assert_eq!(number::<u8, false>(&mut Lexbuf::new("300")), Ok(None));
    assert_eq!(number::<u8, true>(&mut Lexbuf::new("x3")), Ok(None));

    let (text, mut seen) = ("a ".repeat(100_000) + "stop", Vec::new());
    let end = words(&mut Lexbuf::new(&text), |word| { seen.push(word); word != "stop" });
    assert_eq!((end, seen.len()), (Ok(200_000), 100_001));
    assert_eq!(words(&mut Lexbuf::new("!"), |_| true), Ok(1));
}
}
