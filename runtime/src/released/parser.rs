//! What parsers from 0.1.0 and 0.1.1 name, on top of today's machine.
//!
//! They keep positions on a stack of their own, which the bits of [`Tables::symbols`] describe, and
//! gather lists backwards in spare buffers.

pub use crate::__private::parsing::*;
use crate::PushParser;
use crate::parse::machine;
use crate::parse::recover::{Backlog, Lexical};
use crate::parse::semantics::{self, Reducer};
use crate::parse::stack::Top;
use crate::parse::values::Values;
use core::marker::PhantomData;
use core::option::Option;

/// The end of the symbol before it, its start and its end, pushed in this order.
const KEPT_POSITIONS: [u32; 3] = [1, 2, 4];

type Outcome<T, M> = Result<T, ParseError<<M as Semantics>::Error>>;

/// A parser between two tokens. With `TRACE`, it logs its steps.
pub struct Machine<M: Semantics, const TRACE: bool>(
    machine::Machine<'static, WithPositions<M>, Compact<TRACE>, Unfed>,
);

#[allow(missing_docs, reason = "each is the method of today's machine")]
impl<M: Semantics, const TRACE: bool> Machine<M, TRACE> {
    #[inline]
    pub fn new(
        tables: &'static Tables,
        semantics: M,
        stack: Stack<'static>,
        registers: Registers,
        state: u32,
    ) -> Self {
        let semantics = WithPositions { tables, semantics };
        Machine(machine::Machine::new(Compact::new(tables), semantics, stack, registers, state))
    }

    pub fn parse<S: Source>(
        self,
        lexer: impl FnMut(&mut S) -> Result<M::Token, M::Error>,
        source: &mut S,
        lexical: Lexical<M::Error>,
    ) -> Outcome<M::Value, M> {
        self.0.parse(lexer, source, lexical)
    }

    /// `pending` is what the lexer gave after the stack's last mark, if a direct-coded parser hands
    /// over at an error.
    pub fn run<S: Source>(
        self,
        lexer: impl FnMut(&mut S) -> Result<M::Token, M::Error>,
        source: &mut S,
        lexical: Lexical<M::Error>,
        pending: Option<Result<M::Token, M::Error>>,
    ) -> Outcome<M::Value, M> {
        let mut machine = self.0;
        if let Some(read) = pending
            && let Some(entry) = machine.take(read, source, lexical, &mut Backlog::none())?
        {
            return Ok(machine.finish(entry));
        }
        machine.parse(lexer, source, lexical)
    }

    pub fn take_over(
        &mut self,
        handover: &mut Handover<M::Token, M::Error>,
        read: Result<M::Token, M::Error>,
        source: &impl Source,
        lexical: Lexical<M::Error>,
    ) -> Outcome<Option<M::Value>, M> {
        self.0.take_over(handover, read, source, lexical)
    }

    #[inline(always)]
    pub fn hand_back(self) -> (M, Stack<'static>, Registers, u32) {
        let (WithPositions { semantics, .. }, stack, registers, state) = self.0.hand_back();
        (semantics, stack, registers, state)
    }

    pub fn push<'a, T: 'a>(self, unwrap: fn(M::Value) -> T) -> PushParser<'a, M::Token, T, M::Error>
    where
        M: 'a,
    {
        self.0.push(unwrap, None, Straight)
    }

    pub fn push_clone<'a, T: 'a>(
        self,
        unwrap: fn(M::Value) -> T,
    ) -> PushParser<'a, M::Token, T, M::Error, true>
    where
        M: Clone + 'a,
    {
        self.0.push_clone(unwrap, None, Straight)
    }
}

/// Pushes and pops the positions that the actions of `semantics` expect.
#[derive(Clone)]
struct WithPositions<M> {
    tables: &'static Tables,
    semantics: M,
}

impl<M> WithPositions<M> {
    #[inline(always)]
    fn keep(&self, symbol: u32, span: Span, registers: &mut Registers) {
        let (kept, offsets) =
            (self.tables.kept(symbol), [registers.last_end, span.start, span.end]);
        for (bit, offset) in KEPT_POSITIONS.into_iter().zip(offsets) {
            if kept & bit != 0 {
                registers.positions.push(offset);
            }
        }
    }
}

impl<M: Semantics> Semantics for WithPositions<M> {
    type Token = M::Token;
    type Value = M::Value;
    type Error = M::Error;

    #[inline(always)]
    fn kind(&self, token: &M::Token) -> u32 {
        self.semantics.kind(token)
    }

    #[inline(always)]
    fn shift(&mut self, token: M::Token, span: Span, registers: &mut Registers) {
        self.keep(self.kind(&token), span, registers);
        self.semantics.shift(token, span, registers);
    }

    fn shift_error(&mut self, span: Span, registers: &mut Registers) {
        self.keep(self.tables.error(), span, registers);
        self.semantics.shift_error(span, registers);
    }

    #[inline(always)]
    fn reduce(
        &mut self,
        production: u32,
        stack: &mut Top,
        registers: &mut Registers,
    ) -> Result<Option<u32>, M::Error> {
        self.semantics.reduce(production, stack, registers)
    }

    fn discard(&mut self, symbol: u32, registers: &mut Registers) {
        self.semantics.discard(symbol, registers);
        let [before, start, end] = KEPT_POSITIONS.map(|bit| self.tables.kept(symbol) & bit != 0);
        registers.positions.pop_list(usize::from(start) + usize::from(end));
        if before {
            registers.last_end = registers.positions.pop();
        }
    }

    fn finish(&mut self, entry: u32) -> M::Value {
        self.semantics.finish(entry)
    }
}

/// Makes today's actions of closures whose reductions do not look at the stack of states.
pub struct Actions<K>(PhantomData<K>);

impl<K> Actions<K> {
    #[allow(missing_docs, clippy::new_ret_no_self, clippy::type_complexity)]
    #[inline(always)]
    pub fn new<D, T, E, Kind, Shift, Reduce, Discard, Finish>(
        data: D,
        kind: Kind,
        shift: Shift,
        reduce: Reduce,
        discard: Discard,
        finish: Finish,
    ) -> semantics::Actions<D, K, Kind, Shift, WithoutStack<Reduce>, Discard, Finish>
    where
        Kind: Fn(&K) -> u32,
        Shift: Fn(&mut D, K),
        Reduce: Fn(&mut D, &mut Registers, u32) -> Result<(), E>,
        Discard: Fn(&mut D, u32),
        Finish: Fn(&mut D, u32) -> T,
    {
        let closures = (kind, shift, WithoutStack(reduce), discard, finish);
        semantics::Actions { data, closures, token: PhantomData }
    }
}

/// See [`Actions`].
#[derive(Clone, Copy)]
pub struct WithoutStack<F>(F);

impl<D, E, F: Fn(&mut D, &mut Registers, u32) -> Result<(), E>> Reducer<D> for WithoutStack<F> {
    type Error = E;

    #[inline(always)]
    fn reduce(
        &self,
        data: &mut D,
        _: &mut Top,
        r: &mut Registers,
        id: u32,
    ) -> Result<Option<u32>, E> {
        self.0(data, r, id).map(|()| None)
    }
}

impl<T> Type<T> {
    /// An empty stack of this type.
    #[inline(always)]
    pub fn stack(self) -> Values<'static, T> {
        Values::default()
    }
}

impl<T> Values<'_, Vec<T>> {
    /// An empty buffer.
    #[inline]
    pub fn spare(&mut self) -> Vec<T> {
        Vec::new()
    }

    /// The items of `buffer`, last first.
    pub fn turned(&mut self, buffer: Vec<T>) -> Vec<T> {
        reversed(buffer)
    }
}
