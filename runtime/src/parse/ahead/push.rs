//! Push parsers with `%glr`.

use super::Glimpse;
use super::outlook::Outlook;
use super::play::Scout;
use crate::parse::error::SyntaxError;
use crate::parse::feed::Lookahead;
use crate::parse::lookup::Lookup;
use crate::parse::machine::Progress;
use crate::parse::push::{Owned, Steering};
use crate::parse::semantics::Semantics;
use core::cell::RefCell;

/// Steers a push parser through forks. Trying a token changes the graph, and then undoes that.
#[derive(Clone)]
pub struct Forking<K>(RefCell<Scout<K>>);

impl<K> Forking<K> {
    /// For the grammar with this outlook.
    pub fn new(outlook: &'static Outlook) -> Self {
        Forking(RefCell::new(Scout::new(outlook)))
    }
}

impl<M: Semantics, L: Lookup> Steering<M, L> for Forking<M::Token> {
    fn takes(&self, machine: &Owned<M, L>, kind: u32) -> bool {
        let ahead = &mut self.0.borrow_mut().ahead;
        ahead.leave_trial(&machine.stack);
        if !ahead.is_forked {
            ahead.graph.start(machine.place());
        }
        ahead.graph.taken_in(ahead.outlook, &machine.stack, kind).is_some()
    }

    fn refusal(
        &mut self,
        machine: &mut Owned<M, L>,
        next: &Lookahead<M::Token>,
    ) -> Option<SyntaxError> {
        if machine.tables().has_error_rules() || self.takes(machine, next.kind) {
            return None;
        }
        machine.stack.mark(machine.state);
        let found = Glimpse { symbol: next.kind, span: next.span, place: None };
        Some(self.0.get_mut().ahead.syntax_error(&mut machine.stack, found))
    }

    fn offer(
        &mut self,
        machine: &mut Owned<M, L>,
        next: Lookahead<M::Token>,
    ) -> Progress<M::Error> {
        let scout = self.0.get_mut();
        scout.push(next);
        machine.follow(scout)
    }
}
