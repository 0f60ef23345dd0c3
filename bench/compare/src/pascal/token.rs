//! The tokens that all the lexers give, and logos's spec of them.

#[allow(clippy::upper_case_acronyms)]
#[derive(Clone, Copy, Debug, PartialEq, logos::Logos)]
#[logos(skip r"[ \t\r\n]+")]
#[logos(skip r"\{[^}]*\}")]
#[logos(skip r"\(\*([^*]|\*+[^*)])*\*+\)")]
pub enum Token<'input> {
    #[regex("[a-zA-Z_][a-zA-Z0-9_]*")]
    NAME(&'input str),
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    INT(i64),
    #[regex(r"[0-9]+(\.[0-9]+([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)")]
    REAL(&'input str),
    /// With its quotes.
    #[regex(r"'([^'\n]|'')*'")]
    STRING(&'input str),
    #[token("and", ignore(case))]
    AND,
    #[token("array", ignore(case))]
    ARRAY,
    #[token("begin", ignore(case))]
    BEGIN,
    #[token("case", ignore(case))]
    CASE,
    #[token("const", ignore(case))]
    CONST,
    #[token("div", ignore(case))]
    DIV,
    #[token("do", ignore(case))]
    DO,
    #[token("downto", ignore(case))]
    DOWNTO,
    #[token("else", ignore(case))]
    ELSE,
    #[token("end", ignore(case))]
    END,
    #[token("file", ignore(case))]
    FILE,
    #[token("for", ignore(case))]
    FOR,
    #[token("function", ignore(case))]
    FUNCTION,
    #[token("goto", ignore(case))]
    GOTO,
    #[token("if", ignore(case))]
    IF,
    #[token("in", ignore(case))]
    IN,
    #[token("label", ignore(case))]
    LABEL,
    #[token("mod", ignore(case))]
    MOD,
    #[token("nil", ignore(case))]
    NIL,
    #[token("not", ignore(case))]
    NOT,
    #[token("of", ignore(case))]
    OF,
    #[token("or", ignore(case))]
    OR,
    #[token("packed", ignore(case))]
    PACKED,
    #[token("procedure", ignore(case))]
    PROCEDURE,
    #[token("program", ignore(case))]
    PROGRAM,
    #[token("record", ignore(case))]
    RECORD,
    #[token("repeat", ignore(case))]
    REPEAT,
    #[token("set", ignore(case))]
    SET,
    #[token("then", ignore(case))]
    THEN,
    #[token("to", ignore(case))]
    TO,
    #[token("type", ignore(case))]
    TYPE,
    #[token("until", ignore(case))]
    UNTIL,
    #[token("var", ignore(case))]
    VAR,
    #[token("while", ignore(case))]
    WHILE,
    #[token("with", ignore(case))]
    WITH,
    #[token(":=")]
    ASSIGN,
    #[token("<=")]
    LE,
    #[token(">=")]
    GE,
    #[token("<>")]
    NE,
    #[token("..")]
    DOTDOT,
    #[token("+")]
    PLUS,
    #[token("-")]
    MINUS,
    #[token("*")]
    TIMES,
    #[token("/")]
    SLASH,
    #[token("=")]
    EQ,
    #[token("<")]
    LT,
    #[token(">")]
    GT,
    #[token("(")]
    LPAR,
    #[token(")")]
    RPAR,
    #[token("[")]
    LBRACKET,
    #[token("]")]
    RBRACKET,
    #[token(".")]
    DOT,
    #[token(",")]
    COMMA,
    #[token(":")]
    COLON,
    #[token(";")]
    SEMI,
    #[token("^")]
    CARET,
    EOF,
}

impl Token<'_> {
    /// A number that depends on the kind of the token and on its payload. Every kind has an arm.
    #[inline(always)]
    pub fn digest(self) -> u64 {
        match self {
            Token::NAME(text) => text.len() as u64 + 100,
            Token::INT(value) => value as u64,
            Token::REAL(text) => text.len() as u64 + 200,
            Token::STRING(text) => text.len() as u64 + 300,
            Token::AND => 1,
            Token::ARRAY => 2,
            Token::BEGIN => 3,
            Token::CASE => 4,
            Token::CONST => 5,
            Token::DIV => 6,
            Token::DO => 7,
            Token::DOWNTO => 8,
            Token::ELSE => 9,
            Token::END => 10,
            Token::FILE => 11,
            Token::FOR => 12,
            Token::FUNCTION => 13,
            Token::GOTO => 14,
            Token::IF => 15,
            Token::IN => 16,
            Token::LABEL => 17,
            Token::MOD => 18,
            Token::NIL => 19,
            Token::NOT => 20,
            Token::OF => 21,
            Token::OR => 22,
            Token::PACKED => 23,
            Token::PROCEDURE => 24,
            Token::PROGRAM => 25,
            Token::RECORD => 26,
            Token::REPEAT => 27,
            Token::SET => 28,
            Token::THEN => 29,
            Token::TO => 30,
            Token::TYPE => 31,
            Token::UNTIL => 32,
            Token::VAR => 33,
            Token::WHILE => 34,
            Token::WITH => 35,
            Token::ASSIGN => 36,
            Token::LE => 37,
            Token::GE => 38,
            Token::NE => 39,
            Token::DOTDOT => 40,
            Token::PLUS => 41,
            Token::MINUS => 42,
            Token::TIMES => 43,
            Token::SLASH => 44,
            Token::EQ => 45,
            Token::LT => 46,
            Token::GT => 47,
            Token::LPAR => 48,
            Token::RPAR => 49,
            Token::LBRACKET => 50,
            Token::RBRACKET => 51,
            Token::DOT => 52,
            Token::COMMA => 53,
            Token::COLON => 54,
            Token::SEMI => 55,
            Token::CARET => 56,
            Token::EOF => 57,
        }
    }
}
