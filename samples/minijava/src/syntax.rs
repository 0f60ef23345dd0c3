//! Parsing, and small helps for reading the generated views.

pub use crate::parser::nodes::{self, Kind};
use crate::{lexer, parser};
use common::MAX_DEPTH;
use rmenhir_runtime::{Error, Lexbuf, SyntaxNode, SyntaxTree, View};

pub type Checked<T> = Result<T, Error>;

/// The tree of `text`, or all its syntax errors.
pub fn parse(text: &str) -> Result<SyntaxTree, Vec<Error>> {
    let tree = parser::file(lexer::token, &mut Lexbuf::new(text));
    let mut errors: Vec<Error> = tree.errors().iter().cloned().map(Error::from).collect();
    // The passes recurse.
    let too_deep = tree.root().walk().find(|(_, depth)| *depth > MAX_DEPTH);
    errors.extend(too_deep.map(|(node, _)| common::too_deep(node.span())));
    if errors.is_empty() { Ok(tree) } else { Err(errors) }
}

/// A child that the grammar demands. Only a tree with errors can lack one.
pub fn whole<V>(view: Option<V>) -> V {
    view.expect("the tree has no errors")
}

/// The same, without its type.
pub fn child<'t>(view: Option<impl View<'t>>) -> SyntaxNode<'t> {
    whole(view).syntax()
}

pub fn error<T>(node: SyntaxNode, message: impl std::fmt::Display) -> Checked<T> {
    Err(Error::new(node.span(), message))
}

pub fn without_parentheses(mut node: SyntaxNode) -> SyntaxNode {
    while let Some(outer) = nodes::Parenthesised::cast(node) {
        node = child(outer.inner());
    }
    node
}

/// The value of a literal. 2147483648 may only be negated.
pub fn number(text: &str, is_negated: bool) -> Option<i32> {
    let digits = text.to_ascii_lowercase().replace('_', "");
    let value = match digits.split_at_checked(2) {
        _ if text.ends_with('_') => return None,
        Some(("0x", rest)) => u32::from_str_radix(rest, 16),
        Some(("0b", rest)) => u32::from_str_radix(rest, 2),
        _ if digits.starts_with('0') => u32::from_str_radix(&digits, 8),
        _ => Ok(digits.parse().ok().filter(|&value| value < (1 << 31) + u32::from(is_negated))?),
    };
    Some(value.ok()? as i32)
}

/// The value of a literal, whose escapes the lexer has checked.
pub fn string(literal: &str) -> String {
    let (mut rest, mut units) = (&literal[1..literal.len() - 1], Vec::new());
    while let Some((before, escape)) = rest.split_once('\\') {
        let octal =
            |most| escape.bytes().take(most).take_while(|b| (b'0'..b'8').contains(b)).count();
        let (length, unit) = match escape.as_bytes()[0] {
            b'u' => (5, u16::from_str_radix(&escape[1..5], 16).ok()),
            first @ b'0'..=b'7' => {
                let length = octal(if first < b'4' { 3 } else { 2 });
                (length, u16::from_str_radix(&escape[..length], 8).ok())
            }
            letter => (1, "btnfrs".find(char::from(letter)).map(|at| [8, 9, 10, 12, 13, 32][at])),
        };
        units.extend(before.encode_utf16().chain([unit.unwrap_or(escape.as_bytes()[0].into())]));
        rest = &escape[length..];
    }
    String::from_utf16_lossy(&units) + rest
}
