//! What the generated types of nodes have in common.

use super::SyntaxNode;

/// A node that is known to be of some rule or production.
pub trait View<'t>: Copy {
    /// `node` as this type, if it has a kind that the type stands for.
    fn cast(node: SyntaxNode<'t>) -> Option<Self>;
    /// The node without its type.
    fn syntax(self) -> SyntaxNode<'t>;
}

impl<'t> View<'t> for SyntaxNode<'t> {
    #[inline]
    fn cast(node: SyntaxNode<'t>) -> Option<Self> {
        Some(node)
    }

    #[inline]
    fn syntax(self) -> SyntaxNode<'t> {
        self
    }
}

/// The children of `node` in these slots.
#[inline]
pub fn bound<'t, V: View<'t>>(
    node: SyntaxNode<'t>,
    slots: &'static [u16],
) -> impl Iterator<Item = V> + Clone + use<'t, V> {
    node.children().filter(move |child| slots.contains(&child.entry().slot)).filter_map(V::cast)
}
