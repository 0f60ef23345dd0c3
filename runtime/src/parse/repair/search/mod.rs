//! Finds the edit to make at an error, by a [`race`] between *heads*, which are symbols to insert.
//!
//! The heads are all insertions of up to two symbols, and the beginnings of the cheapest way to close
//! the open rules. If none of them lasts, longer ones try to [`escape`].

mod completion;
mod escape;
mod race;

use super::paths::{Path, Paths, Under};
use super::text;
use crate::Span;
use crate::parse::ahead::outlook::{NEVER, Outlook};
use crate::parse::ahead::{Ahead, Glimpse};
use crate::parse::error::Confidence;
use crate::parse::stack::{Place, Stack};
use alloc::vec::Vec;
use race::Terms;

/// After so many repairs the input is hardly a program: there are no more escapes, and then the
/// search is kept narrow.
const MAX_ESCAPING: usize = 50;
const MAX_THOROUGH: usize = 500;
const FIELD: &[(usize, usize)] = &[(0, 200), (8, 24), (24, 10), (100, 5)];
const FEW_DELETIONS: usize = 3;
const MAX_HEADS: usize = 3_000;
/// How far the closing of open rules is followed, in symbols popped and in symbols inserted.
const CLOSING_REACH: usize = 40;
const MAX_CLOSING: usize = 12;
/// The tokens that are read ahead at first.
const FIRST_WINDOW: usize = 32;
/// The whole cost of replacing a word by the keyword that it nearly spells.
const RESPELLING: u32 = 3;

/// What is known of the input around the queue.
#[derive(Clone, Copy)]
pub(super) struct Window<'a> {
    /// Whether the queue has all that is left.
    pub is_whole: bool,
    /// Whether the input is to be taken as ended, since the lexer is stuck.
    pub is_over: bool,
    /// Whether the last repair got no further in the input than the one before.
    pub is_retry: bool,
    pub text: Option<&'a [u8]>,
    /// The end of the last token that the machine shifted.
    pub last_end: usize,
}

pub(super) struct Repair {
    /// Whether the first insertion takes the place of the word on top of the stack.
    pub respells: bool,
    pub inserted: Vec<u32>,
    pub deleted: usize,
    /// How many tokens are known to parse after it.
    pub parsed: usize,
    pub confidence: Confidence,
}

impl Repair {
    /// Whether the parser gets through the first window with few deletions.
    fn lasts(&self) -> bool {
        self.parsed.saturating_add(self.deleted.min(FEW_DELETIONS)) >= FIRST_WINDOW
    }
}

/// Some insertions: those of another head, and one more.
#[derive(Clone, Copy)]
struct Head {
    before: Option<usize>,
    symbol: u32,
    path: Path,
    cost: u32,
    /// A hash of its symbols, since several heads can have the same.
    key: u64,
    respells: bool,
    /// Whether it may be followed by more than a few deletions.
    is_wide: bool,
}

pub(super) struct Search<'a, 'r> {
    outlook: &'static Outlook,
    paths: Paths<'a, 'r>,
    /// From the refused token on.
    tokens: &'a [Glimpse],
    window: Window<'a>,
    heads: Vec<Head>,
    /// Whether the one stack is the machine's own.
    is_at_top: bool,
}

impl<'a, 'r> Search<'a, 'r> {
    pub fn new(
        ahead: &'a mut Ahead,
        stack: &'a mut Stack<'r>,
        place: Place,
        window: Window<'a>,
    ) -> Self {
        let (outlook, at, stacks) = (ahead.outlook, ahead.seen(), ahead.stacks(place));
        let mut paths = Paths::new(outlook, stack);
        let root = |(depth, states): (usize, Vec<u32>)| {
            let path = paths.path(depth, &states);
            Head {
                before: None,
                symbol: NEVER,
                path,
                cost: 0,
                key: 0,
                respells: false,
                is_wide: true,
            }
        };
        let heads = stacks.into_iter().map(root).collect();
        let tokens = &ahead.queue.make_contiguous()[at..];
        Search { outlook, paths, tokens, window, heads, is_at_top: at == 0 && !ahead.is_forked }
    }

    fn is_final(&self, symbol: u32) -> bool {
        self.outlook.tables.final_tokens.contains(&symbol)
    }

    /// The repair, if there is any, after so many `repairs`; or the number of tokens that it takes
    /// to tell.
    pub fn run(mut self, repairs: usize) -> Result<Option<Repair>, usize> {
        let (roots, is_end) = (self.heads.len(), self.is_final(self.tokens[0].symbol));
        if !is_end
            && !self.window.is_over
            && !self.window.is_whole
            && self.tokens.len() < FIRST_WINDOW
        {
            return Err(FIRST_WINDOW);
        }
        if is_end || self.window.is_over {
            return Ok(self.completion());
        }
        let is_thorough = repairs < MAX_THOROUGH;
        self.extend_heads(0..roots, is_thorough);
        if is_thorough {
            self.extend_heads(roots..self.heads.len(), false);
            (0..roots).for_each(|root| self.add_closing(root));
            self.add_respellings();
        }
        let entrants: Vec<usize> = (0..self.heads.len()).collect();
        let deletions = if is_thorough { FEW_DELETIONS } else { 0 };
        let repair = self.race(&entrants, Terms { deletions, field: FIELD })?;
        if repair.lasts() || repairs >= MAX_ESCAPING {
            return Ok(Some(repair));
        }
        Ok(Some(self.escape()?.unwrap_or(repair)))
    }

    /// Adds the heads that have `symbol` after those of `before`, and says whether there is one.
    fn add_head(
        &mut self,
        before: usize,
        symbol: u32,
        is_wide: bool,
        ways: &mut Vec<Path>,
    ) -> bool {
        let head = self.heads[before];
        let cost = head.cost.saturating_add(self.outlook.costs[symbol as usize][0]);
        let key = head.key.wrapping_mul(1_000_003).wrapping_add(u64::from(symbol) + 1);
        ways.clear();
        if !head.path.is_accepted() {
            self.paths.shift(head.path, symbol, ways);
        }
        let extended =
            |&path| Head { before: Some(before), symbol, path, cost, key, is_wide, ..head };
        self.heads.extend(ways.iter().map(extended));
        !ways.is_empty()
    }

    /// Follows each of these heads by each symbol that can be inserted there.
    fn extend_heads(&mut self, heads: impl IntoIterator<Item = usize>, is_wide: bool) {
        let can_insert = |&symbol: &u32| {
            self.outlook.costs[symbol as usize][0] != NEVER && !self.is_final(symbol)
        };
        let rules = self.outlook.stand_ins.iter().map(|&(([rule, _], _), _)| rule);
        let mut symbols: Vec<u32> =
            rules.chain(0..self.outlook.tables.tokens).filter(can_insert).collect();
        // Among equals the first wins, and the shorter word is the commoner.
        let spelling = |symbol: u32| self.outlook.tokens.get(symbol as usize)?.0;
        symbols.sort_by_key(|&symbol| spelling(symbol).map_or(0, str::len));
        let ways = &mut Vec::new();
        let most = self.heads.len() + MAX_HEADS;
        for head in heads {
            for &symbol in if self.heads.len() < most { &symbols[..] } else { &[] } {
                self.add_head(head, symbol, is_wide, ways);
            }
        }
    }

    fn add_closing(&mut self, mut head: usize) {
        let closing = self.paths.closing(self.heads[head].path, CLOSING_REACH).unwrap_or_default();
        let ways = &mut Vec::new();
        for symbol in closing.into_iter().take(MAX_CLOSING) {
            if self.is_final(symbol) || !self.add_head(head, symbol, true, ways) {
                break;
            }
            head = self.heads.len() - 1;
        }
    }

    fn text(&self, span: Span) -> &'a [u8] {
        self.window.text.and_then(|text| text.get(span.range())).unwrap_or_default()
    }

    fn is_misspelt(&self, span: Span, keyword: u32) -> bool {
        let spelling = self.outlook.tokens.get(keyword as usize).and_then(|token| token.0);
        spelling.is_some_and(|spelling| text::is_misspelling(self.text(span), spelling))
    }

    /// A misspelt keyword at the start of a statement passes for a name, and the next token is
    /// refused. So the word on top of the stack may be taken back, if nothing has come of it yet.
    fn add_respellings(&mut self) {
        let (outlook, path, stack) = (self.outlook, self.heads[0].path, &*self.paths.stack);
        let Some(depth) = stack.depth.checked_sub(1).filter(|_| self.is_at_top) else { return };
        let (cell, symbol) = (stack.cells[depth], outlook.tables.incoming(path.state));
        let span = Span::new(cell.start, self.window.last_end);
        let is_word = match outlook.tokens.get(symbol as usize) {
            Some((spelling, _)) => spelling.is_none(),
            None => outlook.wrappers.contains(&symbol) && span.len() == usize::from(cell.len),
        };
        let ways = &mut Vec::new();
        for keyword in (0..outlook.tables.tokens).filter(|_| is_word) {
            if self.is_misspelt(span, keyword) {
                self.paths.shift(
                    Path { state: cell.state, under: Under::cells(depth) },
                    keyword,
                    ways,
                );
                self.heads.extend(ways.drain(..).map(|path| Head {
                    before: None,
                    symbol: keyword,
                    path,
                    cost: RESPELLING,
                    key: !u64::from(keyword),
                    respells: true,
                    is_wide: false,
                }));
            }
        }
    }

    fn inserted(&self, head: usize) -> Vec<u32> {
        let heads =
            core::iter::successors(Some(self.heads[head]), |head| Some(self.heads[head.before?]));
        let mut symbols: Vec<u32> =
            heads.map(|head| head.symbol).filter(|&it| it != NEVER).collect();
        symbols.reverse();
        symbols
    }
}
