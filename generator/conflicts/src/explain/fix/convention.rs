//! How operators rank in most languages, guessed from their aliases and names.

use rmenhir_grammars::grammar::{Grammar, Terminal};
use rmenhir_grammars::syntax::Associativity::{self, Left, Nonassoc, Right};

/// From the loosest to the tightest.
const TIERS: &[(Associativity, &str)] = &[
    (Right, "; SEMI SEMICOLON"),
    (Left, ", COMMA"),
    (Right, ":= <- += -= ASSIGN COLONEQUAL"),
    (Right, "-> => ? ARROW IMPLIES QUESTION"),
    (Left, "|| or OR OROR BARBAR"),
    (Left, "&& and AND ANDAND AMPERAMPER"),
    (Nonassoc, "= == != <> < <= > >= EQ EQEQ EQUAL EQUALS NE NEQ LT LE LEQ GT GE GEQ LESS GREATER"),
    (Left, "| BAR PIPE"),
    (Left, "& AMP AMPERSAND"),
    (Left, "<< >> SHL SHR LSHIFT RSHIFT"),
    (Right, ":: CONS COLONCOLON"),
    (Left, "+ - PLUS MINUS ADD SUB"),
    (Left, "* / % div mod TIMES STAR MUL MULT DIV DIVIDE SLASH MOD PERCENT"),
    (Right, "^ ** POW POWER CARET"),
    (Left, ". ( [ DOT LPAR LPAREN LBRACK LBRACKET"),
];

const CLOSERS: &str = ") ] } RPAR RPAREN RBRACK RBRACKET RBRACE RP";

fn is_among(grammar: &Grammar, token: Terminal, words: &str) -> bool {
    let info = &grammar.terminals()[token];
    let text = info.alias_text().unwrap_or_else(|| info.name.to_uppercase());
    words.split(' ').any(|word| word == text)
}

/// Higher binds tighter.
pub(super) fn tier(grammar: &Grammar, token: Terminal) -> Option<(usize, Associativity)> {
    let rank = TIERS.iter().position(|(_, words)| is_among(grammar, token, words))?;
    Some((rank, TIERS[rank].0))
}

/// Nobody looks for a closing bracket in a table of precedence.
pub(super) fn is_closing_bracket(grammar: &Grammar, token: Terminal) -> bool {
    is_among(grammar, token, CLOSERS)
}
