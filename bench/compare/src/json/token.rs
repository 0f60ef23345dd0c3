//! The tokens that all the lexers give, and logos's spec of them.

#[allow(clippy::upper_case_acronyms)]
#[derive(Clone, Copy, Debug, PartialEq, logos::Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'input> {
    /// With its quotes and escapes.
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    STRING(&'input str),
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?")]
    NUMBER(&'input str),
    #[token("true")]
    TRUE,
    #[token("false")]
    FALSE,
    #[token("null")]
    NULL,
    #[token("{")]
    LBRACE,
    #[token("}")]
    RBRACE,
    #[token("[")]
    LBRACKET,
    #[token("]")]
    RBRACKET,
    #[token(":")]
    COLON,
    #[token(",")]
    COMMA,
    EOF,
}

impl Token<'_> {
    /// A number that depends on the kind of the token and on its payload. Every kind has an arm.
    #[inline(always)]
    pub fn digest(self) -> u64 {
        match self {
            Token::STRING(text) => text.len() as u64 + 100,
            Token::NUMBER(text) => text.len() as u64 + 200,
            Token::TRUE => 1,
            Token::FALSE => 2,
            Token::NULL => 3,
            Token::LBRACE => 4,
            Token::RBRACE => 5,
            Token::LBRACKET => 6,
            Token::RBRACKET => 7,
            Token::COLON => 8,
            Token::COMMA => 9,
            Token::EOF => 10,
        }
    }
}
