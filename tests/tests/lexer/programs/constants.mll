{
/// Neither `Copy` nor `Clone`, and with something to drop.
#[derive(Debug, PartialEq)]
pub enum Token { Plus, Minus, Star, Slash, Open, Close, Less, AtMost, Dot, Word(String), End }
use Token::*;

const TIMES: Token = Star;
const NOTHING: Token = Word(String::new());
static FOUR: u8 = 4;
const ONE: u8 = 1;
const TWO: u8 = 2;
}

rule token = parse
  | ' '+ { token(lexbuf) }
  | '+' { Plus }
  | '-' | '~' { Token::Minus }
  | '*' { TIMES }
  | ['a'-'z']+ { Word(format!("{}", lexbuf.span())) }
  | '/' | "//" | '+' { self::Token::Slash }
  | ['(' '['] { Open }
  | '<' { Less }
  | "<=" { AtMost }
  | [')' ']'] { Close }
  | '.' { Dot }
  | '?' { NOTHING }
  | '!' { Plus } | '$' { Minus } | '%' { Star } | '&' { Open } | ',' { Close }
  | eof { End }

and number(N: u8) -> u8 = parse
  | 'n' { N }
  | '1' { ONE } | '2' { TWO } | '4' { FOUR } | 'm' { u8::MAX }

{
pub fn check() {
    let mut lexbuf = crate::buffer!("+ -~*ab/ //([<<=<)].? #,");
    let mut seen = Vec::new();
    loop {
        match token(&mut lexbuf) {
            Ok(End) => break,
            Ok(token) => seen.push(format!("{token:?}@{}", lexbuf.token_span())),
            Err(error) => seen.push(format!("error@{}", error.span())),
        }
    }
    assert_eq!(
        seen.join(" "),
        "Plus@0..1 Minus@2..3 Minus@3..4 Star@4..5 Word(\"5..7\")@5..7 Slash@7..8 Slash@9..11 \
         Open@11..12 Open@12..13 Less@13..14 AtMost@14..16 Less@16..17 Close@17..18 Close@18..19 \
         Dot@19..20 Word(\"\")@20..21 error@22..23 Close@23..24"
    );
    let mut lexbuf = crate::buffer!("4n1m2");
    assert_eq!([(); 5].map(|()| number(&mut lexbuf, 9).unwrap()), [4, 9, 1, 255, 2]);
}
}
