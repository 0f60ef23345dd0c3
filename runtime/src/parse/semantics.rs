//! What a [`Machine`](super::machine::Machine) does with values.

use super::values::Registers;
use crate::Span;
use core::marker::PhantomData;

/// The values of a parser, and the actions on them. Symbols have the numbers of the tables.
pub trait Semantics {
    /// What the lexer gives.
    type Token;
    /// What the parser gives.
    type Value;
    /// What an action fails with.
    type Error;

    /// The number of the token.
    fn kind(&self, token: &Self::Token) -> u32;
    /// Keeps the token's value.
    fn shift(&mut self, token: Self::Token, span: Span);
    /// Takes note of `error`, whose value is in the registers.
    fn shift_error(&mut self, _span: Span) {}
    /// Replaces the values and positions of the production's symbols with its own.
    fn reduce(&mut self, production: u32, registers: &mut Registers) -> Result<(), Self::Error>;
    /// Drops the value of `symbol`, which is on top.
    fn discard(&mut self, symbol: u32);
    /// Takes the value of the start symbol of this entry.
    fn finish(&mut self, entry: u32) -> Self::Value;
}

/// Semantics made of closures, because only closures can have types that nobody writes down.
pub struct Actions<Data, Token, Kind, Shift, Reduce, Discard, Finish> {
    data: Data,
    closures: (Kind, Shift, Reduce, Discard, Finish),
    token: PhantomData<fn(Token)>,
}

impl<D, K, T, E, Kind, Shift, Reduce, Discard, Finish>
    Actions<D, K, Kind, Shift, Reduce, Discard, Finish>
where
    Kind: Fn(&K) -> u32,
    Shift: Fn(&mut D, K),
    Reduce: Fn(&mut D, &mut Registers, u32) -> Result<(), E>,
    Discard: Fn(&mut D, u32),
    Finish: Fn(&mut D, u32) -> T,
{
    /// `data` holds the stacks of values and the parser's parameters.
    #[inline(always)]
    pub fn new(
        data: D,
        kind: Kind,
        shift: Shift,
        reduce: Reduce,
        discard: Discard,
        finish: Finish,
    ) -> Self {
        Actions { data, closures: (kind, shift, reduce, discard, finish), token: PhantomData }
    }

    /// The stacks and parameters that it was made with.
    #[inline(always)]
    pub fn into_data(self) -> D {
        self.data
    }
}

impl<D: Clone, K, Kind: Copy, Shift: Copy, Reduce: Copy, Discard: Copy, Finish: Copy> Clone
    for Actions<D, K, Kind, Shift, Reduce, Discard, Finish>
{
    fn clone(&self) -> Self {
        Actions { data: self.data.clone(), closures: self.closures, token: PhantomData }
    }
}

impl<D, K, T, E, Kind, Shift, Reduce, Discard, Finish> Semantics
    for Actions<D, K, Kind, Shift, Reduce, Discard, Finish>
where
    Kind: Fn(&K) -> u32,
    Shift: Fn(&mut D, K),
    Reduce: Fn(&mut D, &mut Registers, u32) -> Result<(), E>,
    Discard: Fn(&mut D, u32),
    Finish: Fn(&mut D, u32) -> T,
{
    type Token = K;
    type Value = T;
    type Error = E;

    #[inline(always)]
    fn kind(&self, token: &K) -> u32 {
        (self.closures.0)(token)
    }

    #[inline(always)]
    fn shift(&mut self, token: K, _: Span) {
        (self.closures.1)(&mut self.data, token);
    }

    #[inline(always)]
    fn reduce(&mut self, production: u32, registers: &mut Registers) -> Result<(), E> {
        (self.closures.2)(&mut self.data, registers, production)
    }

    fn discard(&mut self, symbol: u32) {
        (self.closures.3)(&mut self.data, symbol);
    }

    fn finish(&mut self, entry: u32) -> T {
        (self.closures.4)(&mut self.data, entry)
    }
}
