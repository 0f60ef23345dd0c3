//! Lets the table-driven machine take single tokens for a direct-coded parser, which cannot recover.
//!
//! The parser goes on reading the tokens itself, since LLVM inlines a lexer only if it has one
//! caller. It lends its stacks to a machine for each token that it has no code for.

use super::error::ParseError;
use super::machine::{Lexical, Machine};
use super::recover::Recovery;
use super::semantics::Semantics;
use super::stack::Stack;
use super::values::Registers;
use crate::Source;

/// The parser's state while tokens are being dropped: one that has no code.
const RECOVERING: u32 = u32::MAX;

/// A recovery that is under way, with the state that it is in.
#[derive(Default)]
pub struct Handover(Option<(Recovery, u32)>);

impl<M: Semantics> Machine<M, false> {
    /// Takes what the lexer gave after the stack's last mark. Returns the value of the parse if
    /// that ends it.
    #[cold]
    #[inline(never)]
    pub fn take_over(
        &mut self,
        handover: &mut Handover,
        read: Result<M::Token, M::Error>,
        source: &impl Source,
        lexical: Lexical<M::Error>,
    ) -> Result<Option<M::Value>, ParseError<M::Error>> {
        if let Some((recovery, state)) = handover.0.take() {
            (self.recovery, self.state) = (Some(recovery), state);
            self.stack.mark(state);
        }
        let accepted = self.take(read, source, lexical)?;
        if let Some(recovery) = self.recovery.take() {
            handover.0 = Some((recovery, core::mem::replace(&mut self.state, RECOVERING)));
        }
        Ok(accepted.map(|entry| self.semantics.finish(entry)))
    }

    /// Gives back what [`new`](Self::new) took.
    #[inline(always)]
    pub fn hand_back(self) -> (M, Stack, Registers, u32) {
        (self.semantics, self.stack, self.registers, self.state)
    }
}
