//! Inline specs, where they differ from specs in files.
#![deny(warnings)]
#![forbid(unsafe_code)]

use rmenhir_macros::{grammar, lexer};
use rmenhir_runtime::{Lexbuf, Span};

#[test]
fn patterns_that_rust_refuses_have_other_spellings() {
    lexer! {
        /// A doc comment is a comment.
        let digit = ['0'-'9'] (* So is this. *)
        rule text -> u8 = parse
          | "select"i               { 1 }
          | r"\p{Greek}+"           { 2 }
          | r#""[^"]*\""#           { 3 }
          | digit^2 '-' digit^(1..=2) '-' digit^(2..) { 4 }
          | (_ # digit) as other    { u8::from(r"\" == other.to_string()) * 5 }
    }
    let sources = ["SeLeCt", "αβ", "\"a b\"", "12-3-4567", "\\"];
    assert_eq!(sources.map(|source| text(&mut Lexbuf::new(source)).unwrap()), [1, 2, 3, 4, 5]);

    lexer! {
        %bytes
        rule bytes -> u8 = parse b"\xFE\xFF" ([b'\x80'-b'\xFF'] as high) { high }
    }
    assert_eq!(bytes(&mut Lexbuf::from_bytes(b"\xFE\xFF\x90")).unwrap(), 0x90);
}

#[test]
fn a_rule_keeps_its_docs_attributes_visibility_and_generics() {
    lexer! {
        /// Reads a "number".
        /// It is \ of any type.
        #[inline(never)]
        pub(crate) rule number<T: std::str::FromStr> -> Option<T> = parse
          | ['0'-'9']+ as text / ".." { text.parse().ok() }
          /// A comment.
          | ' '                       { number(lexbuf) }
    }
    assert_eq!(number(&mut Lexbuf::new(" 12..")), Ok(Some(12_u8)));
}

#[test]
fn every_part_of_a_grammar_survives_the_tokeniser() {
    grammar! {
        //! Options may follow comments.
        #![table, canonical]
        #![unused_token("SPARE")]
        %{ use std::fmt::Write; %}
        %parameter <log: &mut String>
        /// A pair.
        %token <(u8, &'input str)> PAIR [@name "a pair"]
        %token SPARE EOF
        %derive(Debug)
        %start <Vec<(u8, Span)>> pairs
        %%
        let pairs := ~ = r#type*; EOF; <>
        r#type: PAIR { write!(log, "{}", $1.1).unwrap(); (twice($1.0) % 5, $loc($1)) }
        %%
        /// The trailer keeps its docs.
        fn twice(n: u8) -> u8 { 2 * n }
    }
    lexer! {
        rule token -> Token<'input> = parse
          | ['a'-'z']+ as word ' '? { Token::PAIR((word.len() as u8, word)) }
          | eof { Token::EOF }
    }
    let mut log = String::new();
    let values = pairs(token, &mut Lexbuf::new("abc d"), &mut log).unwrap();
    assert_eq!((values, &*log), (vec![(1, Span::new(0, 4)), (2, Span::new(4, 5))], "abcd"));
}

const BASE: i64 = 100;

macro_rules! forwarded {
    ($name:ident $($spec:tt)*) => { $name! { $($spec)* } };
}

macro_rules! sums {
    ($ty:ty, $sign:literal, $scale:expr, |$text:ident| $read:expr, |$a:ident, $b:ident| $add:block) => {
        grammar! {
            %token <$ty> INT
            %token SIGN EOF
            %left SIGN
            %start <$ty> sum
            %%
            sum: e = expr EOF { e * $scale + $crate::BASE + $endpos(e) as $ty }
            expr: n = INT { n } | $a = expr SIGN $b = expr $add
        }
        lexer! {
            rule token = parse
              | ['0'-'9']+ as $text { Token::INT($read) }
              | $sign { Token::SIGN }
              | eof { Token::EOF }
        }
    };
}

#[test]
fn a_spec_can_be_pieced_together_by_macro_rules() {
    sums!(i64, '&', 1 + 1, |t| t.parse().map_err(|e| lexbuf.error(e))?, |x, y| { x + y });
    assert_eq!(sum(token, &mut Lexbuf::new("3&4")).unwrap(), 7 * 2 + 100 + 3);
}

#[test]
fn a_whole_spec_can_pass_through_macro_rules() {
    forwarded! { grammar
        %{ type Text = String; %}
        %parameter <mark: char>
        %token <Text> WORD [@name "a word"]
        %start <Text> line
        %%
        line: WORD last = WORD { format!("{}{mark}{last}{}", $1, $startpos(last)) }
    }
    forwarded! { lexer
        rule token = parse ' ' { token(lexbuf) } | ['a'-'z']+ as w { Token::WORD(format!("{w}{}", lexbuf.span().end)) }
    }
    assert_eq!(line(token, &mut Lexbuf::new("a bc"), '-').unwrap(), "a1-bc42");
}
