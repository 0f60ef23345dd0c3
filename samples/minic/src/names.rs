//! What the parser learns about names, for the lexer and for the translation.

use crate::ast::{Expr, ExprKind};
use crate::types::{Structs, Type};
use common::Scopes;
use std::collections::HashSet;

#[derive(Default)]
pub struct Names<'a> {
    /// The type for which a name stands; `None` for a variable or a function.
    pub scopes: Scopes<'a, Option<Type>>,
    pub structs: Structs<'a>,
    /// The names that follow a `&` anywhere. Variables of these names cannot live in registers.
    pub addressed: HashSet<&'a str>,
}

impl<'a> Names<'a> {
    pub fn typedef(&self, name: &str) -> Option<Type> {
        *self.scopes.get(name)?
    }

    pub fn note_address(&mut self, operand: &Expr<'a>) {
        if let ExprKind::Variable(name) = *operand.kind {
            self.addressed.insert(name);
        }
    }
}
