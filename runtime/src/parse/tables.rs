//! The compressed automaton.
//!
//! Symbols are numbered tokens first, then `error`, then a terminal on which no state acts, then
//! the nonterminals. Most shifts and gotos on a symbol go to one *usual* target, and most
//! reductions in a state are of one *usual* production. So an action is two bits, which pick an
//! error, one of those two, or an exception; exceptions share one array by row displacement.

/// `[column, value]`.
type Exception = [u32; 2];

/// A grammar's automaton, and the words for its error messages.
#[derive(Debug)]
pub struct Tables {
    /// The number of tokens, which is also the number of `error`.
    pub tokens: u32,
    /// The number of start symbols. Production `i` accepts the one that starts in state `i`.
    pub entries: u32,
    /// `[row in classes, usual production, row in exceptions, incoming symbol, index in hints]`.
    /// Row 0 of `classes` means that the state reduces without reading a token.
    pub states: &'static [[u32; 5]],
    /// Sixteen actions to a word.
    pub classes: &'static [u32],
    /// On a terminal, twice a state or twice a production plus one. On a nonterminal, a state.
    pub exceptions: &'static [Exception],
    /// `[usual target, what is kept of it]`; the second is `KEEP_ERROR`, or positions that
    /// the output of earlier releases keeps.
    pub symbols: &'static [[u32; 2]],
    /// `[symbol, length]`. The length has the bit `RENAMES` if the reduction has nothing to do.
    pub productions: &'static [[u32; 2]],
    /// Of the terminals, and of the nonterminals too if the parser builds trees.
    pub names: &'static [&'static str],
    /// How messages speak of each terminal.
    pub phrases: &'static [&'static str],
    /// Phrases such as "an expression", each with the tokens that it stands for.
    pub groups: &'static [(&'static str, &'static [u32])],
    /// Lists of indices in `groups`.
    pub hints: &'static [&'static [u32]],
    /// `[opening token, closing token]`.
    pub brackets: &'static [[u32; 2]],
    /// The tokens after which nothing comes, which recovery never drops.
    pub final_tokens: &'static [u32],
    /// The author's messages, in the order of their states.
    pub messages: &'static [(u32, &'static str)],
    /// Where to log each step, and the text of each production.
    pub trace: Option<(Logger, &'static [&'static str])>,
}

type Logger = fn(core::fmt::Arguments<'_>);

/// Whether the value of `error` goes on the stack of errors.
const KEEP_ERROR: u32 = 8;

/// Marks a production of one symbol whose value and positions stay where they are.
const RENAMES: u32 = 1 << 31;

#[derive(Clone, Copy)]
pub(crate) enum Action {
    Shift(u32),
    Reduce(u32),
    Error,
}

impl Action {
    /// From twice a state, or twice a production plus one.
    #[inline(always)]
    pub(super) fn decode(number: u32) -> Action {
        if number & 1 == 0 { Action::Shift(number / 2) } else { Action::Reduce(number / 2) }
    }
}

impl Tables {
    /// No edge leads to state 0.
    pub(super) fn has_error_rules(&self) -> bool {
        self.symbols[self.error() as usize][0] != 0
    }

    pub(crate) fn error(&self) -> u32 {
        self.tokens
    }

    /// The terminal on which no state acts.
    pub(super) fn nothing(&self) -> u32 {
        self.tokens + 1
    }

    #[inline(always)]
    pub(super) fn default_reduction(&self, state: u32) -> Option<u32> {
        let [classes, production, ..] = self.states[state as usize];
        (classes == 0).then_some(production)
    }

    #[inline(always)]
    pub(super) fn action(&self, state: u32, terminal: u32) -> Action {
        let [classes, production, exceptions, ..] = self.states[state as usize];
        if classes == 0 {
            return Action::Reduce(production);
        }
        match self.classes[(classes + terminal / 16) as usize] >> (terminal % 16 * 2) & 3 {
            0 => Action::Error,
            1 => Action::Shift(self.symbols[terminal as usize][0]),
            2 => Action::Reduce(production),
            _ => Action::decode(self.exceptions[(exceptions + terminal) as usize][1]),
        }
    }

    /// The state that `nonterminal` leads to from `state`, which has such an edge.
    #[inline(always)]
    pub fn goto(&self, state: u32, nonterminal: u32) -> u32 {
        match self.exceptions.get((self.states[state as usize][2] + nonterminal) as usize) {
            Some(&[column, target]) if column == nonterminal => target,
            _ => self.symbols[nonterminal as usize][0],
        }
    }

    /// The production's symbol and length.
    #[inline(always)]
    pub(super) fn production(&self, production: u32) -> (u32, u32) {
        let [symbol, len] = self.productions[production as usize];
        (symbol, len & !RENAMES)
    }

    #[inline(always)]
    pub(super) fn only_renames(&self, production: u32) -> bool {
        self.productions[production as usize][1] & RENAMES != 0
    }

    pub(super) fn incoming(&self, state: u32) -> u32 {
        self.states[state as usize][3]
    }

    #[inline(always)]
    pub(super) fn keeps_errors(&self) -> bool {
        self.kept(self.error()) & KEEP_ERROR != 0
    }

    pub(crate) fn kept(&self, symbol: u32) -> u32 {
        self.symbols[symbol as usize][1]
    }

    pub(super) fn groups_in(&self, state: u32) -> &'static [u32] {
        self.hints[self.states[state as usize][4] as usize]
    }
}
