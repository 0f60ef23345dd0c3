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
        "{" [^}\x00]* "}" { continue 'next; }
        "(*" ([^*\x00] | "*"+ [^*)\x00])* "*"+ ")" { continue 'next; }
        'and' { give!(AND) }
        'array' { give!(ARRAY) }
        'begin' { give!(BEGIN) }
        'case' { give!(CASE) }
        'const' { give!(CONST) }
        'div' { give!(DIV) }
        'do' { give!(DO) }
        'downto' { give!(DOWNTO) }
        'else' { give!(ELSE) }
        'end' { give!(END) }
        'file' { give!(FILE) }
        'for' { give!(FOR) }
        'function' { give!(FUNCTION) }
        'goto' { give!(GOTO) }
        'if' { give!(IF) }
        'in' { give!(IN) }
        'label' { give!(LABEL) }
        'mod' { give!(MOD) }
        'nil' { give!(NIL) }
        'not' { give!(NOT) }
        'of' { give!(OF) }
        'or' { give!(OR) }
        'packed' { give!(PACKED) }
        'procedure' { give!(PROCEDURE) }
        'program' { give!(PROGRAM) }
        'record' { give!(RECORD) }
        'repeat' { give!(REPEAT) }
        'set' { give!(SET) }
        'then' { give!(THEN) }
        'to' { give!(TO) }
        'type' { give!(TYPE) }
        'until' { give!(UNTIL) }
        'var' { give!(VAR) }
        'while' { give!(WHILE) }
        'with' { give!(WITH) }
        [a-zA-Z_][a-zA-Z0-9_]* { give!(NAME(lexeme!())) }
        [0-9]+ { give!(INT(lexeme!().parse().ok()?)) }
        [0-9]+ ("." [0-9]+ ([eE] [+-]? [0-9]+)? | [eE] [+-]? [0-9]+) { give!(REAL(lexeme!())) }
        ['] ([^'\n\x00] | "''")* ['] { give!(STRING(lexeme!())) }
        ":=" { give!(ASSIGN) }
        "<=" { give!(LE) }
        ">=" { give!(GE) }
        "<>" { give!(NE) }
        ".." { give!(DOTDOT) }
        "+" { give!(PLUS) }
        "-" { give!(MINUS) }
        "*" { give!(TIMES) }
        "/" { give!(SLASH) }
        "=" { give!(EQ) }
        "<" { give!(LT) }
        ">" { give!(GT) }
        "(" { give!(LPAR) }
        ")" { give!(RPAR) }
        "[" { give!(LBRACKET) }
        "]" { give!(RBRACKET) }
        "." { give!(DOT) }
        "," { give!(COMMA) }
        ":" { give!(COLON) }
        ";" { give!(SEMI) }
        "^" { give!(CARET) }
        [\x00] { return Some(EOF); }
        * { return None; }
        */
    }
}
