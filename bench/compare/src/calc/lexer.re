use super::Token::{self, *};

/// `text` ends with a NUL, so no read needs a check of its bounds.
#[inline(always)]
pub fn token<'a>(text: &'a str, at: &mut usize) -> Option<Token> {
    let (bytes, mut cursor, mut marker) = (text.as_bytes(), *at, 0);
    'next: loop {
        let start = cursor;
        macro_rules! lexeme { () => { unsafe { text.get_unchecked(start..cursor) } } }
        macro_rules! give { ($token:expr) => {{ *at = cursor; return Some($token); }} }
        /*!re2c
        re2c:define:YYCTYPE = u8;
        re2c:define:YYPEEK = "*bytes.get_unchecked(cursor)";
        re2c:define:YYSKIP = "cursor += 1;";
        re2c:define:YYBACKUP = "marker = cursor;";
        re2c:define:YYRESTORE = "cursor = marker;";
        re2c:yyfill:enable = 0;

        [ \t\r\n]+ { continue 'next; }
        [0-9]+ { give!(INT(lexeme!().parse().ok()?)) }
        "+" { give!(PLUS) }
        "-" { give!(MINUS) }
        "*" { give!(TIMES) }
        "(" { give!(LPAR) }
        ")" { give!(RPAR) }
        ";" { give!(SEMI) }
        [\x00] { return Some(EOF); }
        * { return None; }
        */
    }
}
