//! Prints a tree.

use super::{SyntaxNode, SyntaxTree};
use core::fmt;

/// Lines deeper than this give their depth as a number, so that the output stays linear.
const MAX_INDENT: usize = 100;

struct Outline<'a>(SyntaxNode<'a>, Option<&'a str>);

impl fmt::Display for Outline<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (node, depth) in self.0.walk() {
            write!(f, "{:1$}", "", 2 * depth.min(MAX_INDENT))?;
            if depth > MAX_INDENT {
                write!(f, "({depth}) ")?;
            }
            write!(f, "{node:?}")?;
            let input = self.1.filter(|_| node.is_leaf() && !node.span().is_empty());
            match input.and_then(|input| input.get(node.span().range())) {
                Some(text) => writeln!(f, " {text:?}")?,
                None => writeln!(f)?,
            }
        }
        Ok(())
    }
}

impl<'t> SyntaxNode<'t> {
    /// The outline that it displays as, with the text of each leaf from `input`.
    pub fn outline(self, input: &'t str) -> impl fmt::Display {
        Outline(self, Some(input))
    }
}

/// One line of the outline.
impl fmt::Debug for SyntaxNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let missing = if self.is_missing() { " missing" } else { "" };
        let dropped = if self.is_dropped() { " dropped" } else { "" };
        write!(f, "{} {}{missing}{dropped}", self.name(), self.span())
    }
}

impl fmt::Display for SyntaxNode<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Outline(*self, None).fmt(f)
    }
}

impl<E> fmt::Display for SyntaxTree<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Outline(self.root(), None).fmt(f)
    }
}

impl<E> fmt::Debug for SyntaxTree<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
