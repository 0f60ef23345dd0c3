use super::Token::{self, *};

/// `text` ends with a NUL, so no read needs a check of its bounds.
#[inline(always)]
pub fn token<'a>(text: &'a str, at: &mut usize) -> Option<Token<'a>> {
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
        ["] ([^"\\\x00-\x1F] | [\\] ["\\/bfnrt] | "\\u" [0-9a-fA-F]{4})* ["] { give!(STRING(lexeme!())) }
        "-"? ("0" | [1-9][0-9]*) ("." [0-9]+)? ([eE] [+-]? [0-9]+)? { give!(NUMBER(lexeme!())) }
        "true" { give!(TRUE) }
        "false" { give!(FALSE) }
        "null" { give!(NULL) }
        "{" { give!(LBRACE) }
        "}" { give!(RBRACE) }
        "[" { give!(LBRACKET) }
        "]" { give!(RBRACKET) }
        ":" { give!(COLON) }
        "," { give!(COMMA) }
        [\x00] { return Some(EOF); }
        * { return None; }
        */
    }
}
