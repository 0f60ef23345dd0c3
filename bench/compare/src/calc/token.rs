//! The tokens that all the lexers give, and logos's spec of them.

#[allow(clippy::upper_case_acronyms)]
#[derive(Clone, Copy, Debug, PartialEq, logos::Logos)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    INT(i64),
    #[token("+")]
    PLUS,
    #[token("-")]
    MINUS,
    #[token("*")]
    TIMES,
    #[token("(")]
    LPAR,
    #[token(")")]
    RPAR,
    #[token(";")]
    SEMI,
    EOF,
}

impl Token {
    /// A number that depends on the kind of the token and on its payload. Every kind has an arm.
    #[inline(always)]
    pub fn digest(self) -> u64 {
        match self {
            Token::INT(value) => value as u64,
            Token::PLUS => 1,
            Token::MINUS => 2,
            Token::TIMES => 3,
            Token::LPAR => 4,
            Token::RPAR => 5,
            Token::SEMI => 6,
            Token::EOF => 7,
        }
    }
}
