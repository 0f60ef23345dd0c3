//! What a [`Machine`](super::machine::Machine) does with values.

use super::error::SyntaxError;
use super::stack::Top;
use super::values::Values;
use crate::Span;
use core::marker::PhantomData;

/// What a parser keeps whose type does not depend on the grammar.
#[derive(Clone)]
pub struct Registers {
    /// The end of the last token that was shifted.
    pub last_end: usize,
    /// The values of the `error`s on the stack.
    pub errors: Values<'static, SyntaxError>,
    /// Only the output of earlier releases uses it.
    pub positions: Values<'static, usize>,
}

impl Registers {
    /// The registers of a parser that starts at `offset`.
    #[inline]
    pub fn new(offset: usize) -> Self {
        Registers { last_end: offset, errors: Values::default(), positions: Values::default() }
    }
}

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
    fn shift(&mut self, token: Self::Token, span: Span, registers: &mut Registers);
    /// Takes note of `error`, whose value goes in the registers.
    fn shift_error(&mut self, _span: Span, _registers: &mut Registers) {}
    /// Replaces the values of the production's symbols, which are on top of `stack`, with its own.
    ///
    /// It may go on to reduce `stack` too, and give the next code: with the length
    /// and the rule as constants, that step waits for fewer loads. It is also called with the codes
    /// that are not productions, and does nothing for them.
    fn reduce(
        &mut self,
        production: u32,
        stack: &mut Top,
        registers: &mut Registers,
    ) -> Result<Option<u32>, Self::Error>;
    /// Takes a token that a repair leaves out, maybe before those ahead of it are shifted.
    fn delete(&mut self, _token: Self::Token, _span: Span) {}
    /// Drops the value of `symbol`, which is on top.
    fn discard(&mut self, symbol: u32, registers: &mut Registers);
    /// Takes the value of the start symbol of this entry.
    fn finish(&mut self, entry: u32) -> Self::Value;
}

/// Semantics made of closures, because only closures can have types that nobody writes down.
pub struct Actions<Data, Token, Kind, Shift, Reduce, Discard, Finish> {
    pub(crate) data: Data,
    pub(crate) closures: (Kind, Shift, Reduce, Discard, Finish),
    pub(crate) token: PhantomData<fn(Token)>,
}

/// The closure that runs the actions.
pub trait Reducer<D> {
    /// What an action fails with.
    type Error;
    /// As [`Semantics::reduce`].
    fn reduce(
        &self,
        data: &mut D,
        stack: &mut Top,
        registers: &mut Registers,
        production: u32,
    ) -> Result<Option<u32>, Self::Error>;
}

impl<D, E, F: Fn(&mut D, &mut Top, &mut Registers, u32) -> Result<Option<u32>, E>> Reducer<D>
    for F
{
    type Error = E;

    #[inline(always)]
    fn reduce(
        &self,
        data: &mut D,
        stack: &mut Top,
        r: &mut Registers,
        id: u32,
    ) -> Result<Option<u32>, E> {
        self(data, stack, r, id)
    }
}

impl<D, K, Kind, Shift, Reduce, Discard, Finish>
    Actions<D, K, Kind, Shift, Reduce, Discard, Finish>
{
    /// `data` holds the stacks of values and the parser's parameters.
    #[inline(always)]
    pub fn new<T, E>(
        data: D,
        kind: Kind,
        shift: Shift,
        reduce: Reduce,
        discard: Discard,
        finish: Finish,
    ) -> Self
    where
        Kind: Fn(&K) -> u32,
        Shift: Fn(&mut D, K),
        Reduce: Fn(&mut D, &mut Top, &mut Registers, u32) -> Result<Option<u32>, E>,
        Discard: Fn(&mut D, u32),
        Finish: Fn(&mut D, u32) -> T,
    {
        Actions { data, closures: (kind, shift, reduce, discard, finish), token: PhantomData }
    }

    /// The stacks and parameters.
    pub fn data(&mut self) -> &mut D {
        &mut self.data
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

impl<D, K, T, Kind, Shift, Reduce, Discard, Finish> Semantics
    for Actions<D, K, Kind, Shift, Reduce, Discard, Finish>
where
    Kind: Fn(&K) -> u32,
    Shift: Fn(&mut D, K),
    Reduce: Reducer<D>,
    Discard: Fn(&mut D, u32),
    Finish: Fn(&mut D, u32) -> T,
{
    type Token = K;
    type Value = T;
    type Error = Reduce::Error;

    #[inline(always)]
    fn kind(&self, token: &K) -> u32 {
        (self.closures.0)(token)
    }

    #[inline(always)]
    fn shift(&mut self, token: K, _: Span, _: &mut Registers) {
        (self.closures.1)(&mut self.data, token);
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        production: u32,
        stack: &mut Top,
        registers: &mut Registers,
    ) -> Result<Option<u32>, Reduce::Error> {
        self.closures.2.reduce(&mut self.data, stack, registers, production)
    }

    fn discard(&mut self, symbol: u32, _: &mut Registers) {
        (self.closures.3)(&mut self.data, symbol);
    }

    fn finish(&mut self, entry: u32) -> T {
        (self.closures.4)(&mut self.data, entry)
    }
}
