(* Which clause wins, and what it binds. *)
{
use rmenhir_runtime::{Error, Lexbuf};
}

let digit = ['0'-'9']
let consonant = ['a'-'z'] # ('a' | 'e' | 'i' | 'o' | 'u')

rule angles -> String = parse
  | "<" { "lt".into() } | "<<" { "shift".into() } | "<<==>" { "arrow".into() }
  | _ as c { c.into() }

and hashes = parse '#' _ '#' { "first".into() } | '#' ['a'-'z']+ { "second".into() }

and nested = parse '"' (['a'-'z']* ('\\' _)?)* '"' { "string".into() }

and first = shortest
  | (digit+ as whole) '.' (digit* as part) ';' { format!("{whole}/{part}") }
  | '<' (_* as inside) '>' { inside.into() }

and ending = parse "end" { "word".into() } | "end" eof { "last".into() } | ' ' | eof { "gap".into() }

and bound = parse
  | ('+' | '-' as sign)? (digit+ as whole) ('.' (digit+ as part))? { format!("{sign:?} {whole} {part:?}") }
  | ((consonant as last) | 'a')+ as word { format!("{word} {last:?}") }
  | '=' (_* as left) '=' (_* as right) { format!("{left}|{right}") }
  | re"@(?<user>\w+)\.(?<host>\w+)" { format!("{user} at {host}") }

and more = parse
  | digit^4 { "four".into() }
  | 'x'^(2..) 'y'^(1..=2) 'z'^(..2) { "xyz".into() }
  | i"École" { "school".into() }
  | (re"\p{Greek}" # ['α'-'γ'])+ { "greek".into() }
  | "\065\o102\x43\u{44}\t\ \"" { "escapes".into() }
  | '\u{1F600}' | re"\"" { "odd".into() }

and words = parse
  | "self" { "value".into() } | "Self" { "type".into() }
  | i"begin" | i"start" { "begin".into() }
  | i"sixteen_letters_" { "16".into() } | "seventeen_letters" { "17".into() }
  | "if" { "if".into() } | "rem" { words(lexbuf) }
  | ['a'-'z' 'A'-'Z' '_' '\127']+ { "name".into() }
  | ' ' { words(lexbuf) }

and outer = parse '"' { inner(lexbuf) } | ['a'-'z']+ { "word".into() }
and inner = parse '"' { "string".into() } | ['a'-'z'] { inner(lexbuf) }

and nothing = parse "" { "empty".into() }
{
/// Every result up to the end of the input, with the span of its token.
fn all<'a>(rule: fn(&mut Lexbuf<'a>) -> Result<String, Error>, input: &'a str) -> String {
    let (mut lexbuf, mut results) = (Lexbuf::new(input), Vec::new());
    while results.is_empty() || lexbuf.span().end < input.len() {
        let result = rule(&mut lexbuf).unwrap_or_else(|error| error.to_string());
        results.push(format!("{result} {}", lexbuf.token_span()));
    }
    results.join(", ")
}

pub fn check() {
    assert_eq!(all(angles, "<<= "), "shift 0..2, = 2..3,   3..4");
    assert_eq!(all(angles, "😀"), "😀 0..4");
    assert_eq!(all(hashes, "#a#"), "first 0..3");
    assert_eq!(all(nested, "\""), "unexpected character `\"` at offset 0 0..1");
    assert_eq!(all(nested, "é"), "unexpected character `é` at offset 0 0..2");
    assert_eq!(all(first, "12.5;<a><>"), "12/5 0..5, a 5..8,  8..10");
    assert_eq!(all(ending, "end end"), "word 0..3, gap 3..4, last 4..7");
    assert_eq!(all(ending, ""), "gap 0..0");
    assert_eq!(all(bound, "-1.50+2"), "Some('-') 1 Some(\"50\") 0..5, Some('+') 2 None 5..7");
    assert_eq!(all(bound, "abca7aa"), "abca Some('c') 0..4, None 7 None 4..5, aa None 5..7");
    assert_eq!(all(bound, "=é=b=c"), "é=b|c 0..7");
    assert_eq!(all(bound, "@né.x"), "né at x 0..6");
    assert_eq!(all(more, "1234xxxyyzéCOLEδω"), "four 0..4, xyz 4..10, school 10..16, greek 16..20");
    assert_eq!(all(more, "ABCD\t \"😀\""), "escapes 0..7, odd 7..11, odd 11..12");
    assert_eq!(all(words, "self Self SELF rem iff"), "value 0..4, type 5..9, name 10..14, name 19..22");
    assert_eq!(all(words, "BeGiN START If if"), "begin 0..5, begin 6..11, name 12..14, if 15..17");
    assert_eq!(all(words, "SIXTEEN_letters_ sixteen_letters_x"), "16 0..16, name 17..34");
    assert_eq!(all(words, "sixteen\x7Fletters_ seventeen_letters"), "name 0..16, 17 17..34");
    assert_eq!(all(outer, "\"ab\"c"), "string 0..4, word 4..5");
    assert_eq!(all(outer, "\"aÉbc"), "unexpected character `É` at offset 2 0..4, word 4..6");
    assert_eq!(all(nothing, ""), "empty 0..0");

    let mut lexbuf = Lexbuf::new("\"ab");
    let error = nested(&mut lexbuf).unwrap_err();
    assert_eq!(error.labels().next().unwrap().1, "the token is cut short by this end of input");
    assert!(!error.is_fatal() && nested(&mut Lexbuf::new("")).unwrap_err().is_fatal());

    let mut lexbuf = Lexbuf::new("é\n<<<");
    let places = [(); 4].map(|()| angles(&mut lexbuf).map(|_| lexbuf.line_column().to_string()).unwrap());
    assert_eq!(places, ["1:1", "1:2", "2:1", "2:3"]);
}
}
