//! Finds the edit to make at an error, by a race.
//!
//! A candidate inserts some symbols, its *head*, and deletes the next few tokens. All candidates then
//! parse the tokens ahead in step, and the last to fail wins; among equals, the cheapest. Those that
//! reach the same stack are one from then on, so the race is soon between very few.
//!
//! The heads are all insertions of up to two symbols, and the beginnings of the cheapest way to close
//! the open rules. Up to three tokens are deleted; more only until some candidate gets going.

mod completion;

use super::paths::{Path, Paths, Under};
use super::{ECHO, text};
use crate::Span;
use crate::parse::ahead::outlook::{NEVER, Outlook};
use crate::parse::ahead::{Ahead, Glimpse};
use crate::parse::stack::{Place, Stack};
use alloc::vec::Vec;

const FEW_DELETIONS: usize = 3;
const MAX_DELETIONS: usize = 60;
const MAX_HEADS: usize = 3_000;
/// How far the closing of open rules is followed, in symbols popped and in symbols inserted.
const CLOSING_REACH: usize = 40;
const MAX_CLOSING: usize = 12;
/// The tokens that are read ahead at first, and at most.
const FIRST_WINDOW: usize = 8;
const MAX_WINDOW: usize = 2_048;
/// From each of these tokens on, only so many candidates stay in the race.
const FIELD: [(usize, usize); 4] = [(0, 200), (8, 24), (24, 10), (100, 5)];
/// A token costs about 10 to insert or delete. This comes off doing both at one place.
const REPLACEMENT_DISCOUNT: u32 = 6;
/// What it is worth to report one error in place of two.
const SECOND_ERROR: u32 = 15;
/// The whole cost of replacing a word by the keyword that it nearly spells.
const RESPELLING: u32 = 3;
/// The same for replacing a bracket by another that faces the same way.
const OTHER_BRACKET: u32 = 9;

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
    /// Whether no other edit is as good.
    pub is_sure: bool,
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

#[derive(Clone, Copy)]
struct Candidate {
    path: Path,
    head: usize,
    key: u64,
    deleted: usize,
    cost: u32,
    has_equal: bool,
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

    /// The repair, if there is any; or the number of tokens that it takes to tell.
    pub fn run(mut self, is_thorough: bool) -> Result<Option<Repair>, usize> {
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
        self.extend_heads(0..roots, is_thorough);
        if is_thorough {
            self.extend_heads(roots..self.heads.len(), false);
            (0..roots).for_each(|root| self.add_closing(root));
            self.add_respellings();
        }
        self.race(if is_thorough { FEW_DELETIONS } else { 0 }).map(Some)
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
    fn extend_heads(&mut self, heads: core::ops::Range<usize>, is_wide: bool) {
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

    /// Whether both tokens are marks that open brackets, or both are marks that close them.
    fn face_alike(&self, one: u32, other: u32) -> bool {
        let (brackets, tokens) = (self.outlook.tables.brackets, self.outlook.tokens);
        let is_on = |side: usize, token: u32| {
            brackets.iter().any(|pair| pair[side] == token)
                && tokens[token as usize].0.is_some_and(|text| text.len() == 1)
        };
        (0..2).any(|side| is_on(side, one) && is_on(side, other))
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

    /// What `head` costs when the first `deleted` tokens go, which alone cost `deletions`.
    fn cost(&self, head: &Head, deleted: usize, deletions: u32) -> u32 {
        let is_single = head.before.is_some_and(|before| self.heads[before].symbol == NEVER);
        match deleted {
            1 if is_single && self.is_misspelt(self.tokens[0].span, head.symbol) => RESPELLING,
            1 if is_single && self.face_alike(self.tokens[0].symbol, head.symbol) => OTHER_BRACKET,
            _ if deletions == 0 || head.cost == 0 => head.cost.saturating_add(deletions),
            _ => head.cost.saturating_add(deletions).saturating_sub(REPLACEMENT_DISCOUNT).max(1),
        }
    }

    /// Every head is tried with up to `few` deletions.
    fn race(&mut self, few: usize) -> Result<Repair, usize> {
        let (mut field, mut next, mut ways) = (Vec::<Candidate>::new(), Vec::new(), Vec::new());
        let (mut deletions, mut is_open, mut best) = (0_u32, true, None);
        let mut position = 0;
        while let Some(&Glimpse { symbol, .. }) = self.tokens.get(position) {
            is_open &= position <= MAX_DELETIONS
                && (position <= few || field.iter().all(|it| position - it.deleted < ECHO));
            for (index, head) in self.heads.iter().enumerate().filter(|_| is_open) {
                if (head.is_wide || position <= few) && (position > 0 || head.symbol != NEVER) {
                    let (path, cost) = (head.path, self.cost(head, position, deletions));
                    field.push(Candidate {
                        path,
                        head: index,
                        key: head.key,
                        deleted: position,
                        cost,
                        has_equal: false,
                    });
                }
            }
            for candidate in field.drain(..) {
                // A sentence that ends early would leave the rest of the input unread.
                match candidate.path.is_accepted() {
                    true if self.is_final(symbol) => ways.push(candidate.path),
                    true => {}
                    false => self.paths.shift(candidate.path, symbol, &mut ways),
                }
                next.extend(ways.drain(..).map(|path| Candidate { path, ..candidate }));
            }
            core::mem::swap(&mut field, &mut next);
            position += 1;
            let size =
                FIELD.iter().rfind(|&&(from, _)| from == 0 || (!is_open && from <= position));
            thin(&mut field, size.map_or(0, |&(_, size)| size));
            if let Some(&leader) = field.first() {
                if let Some((dead, reached)) = best
                    && leader.swallows(&dead, reached)
                {
                    break;
                }
                let has_equal = field.get(1).is_some_and(|second| second.is_as_good_as(&leader));
                best = Some((
                    Candidate { has_equal: leader.has_equal || has_equal, ..leader },
                    position,
                ));
            }
            let is_settled = !is_open && field.len() <= 1;
            if is_settled || position == MAX_WINDOW || self.is_final(symbol) {
                break;
            } else if position == self.tokens.len() && !self.window.is_whole {
                return Err((4 * position).min(MAX_WINDOW));
            }
            let weight = self.outlook.tokens.get(symbol as usize).map_or(0, |token| token.1);
            deletions = deletions.saturating_add(weight);
        }
        Ok(match best {
            Some((winner, _)) if winner.path.is_accepted() => self.repair(winner, usize::MAX),
            Some((winner, reached)) => self.repair(winner, reached - winner.deleted),
            None => {
                let deleted =
                    position - usize::from(self.is_final(self.tokens[position - 1].symbol));
                Repair { respells: false, inserted: Vec::new(), deleted, parsed: 0, is_sure: false }
            }
        })
    }

    fn repair(&self, winner: Candidate, parsed: usize) -> Repair {
        let (inserted, respells) = (self.inserted(winner.head), self.heads[winner.head].respells);
        let is_sure = !winner.has_equal && parsed >= ECHO;
        Repair { respells, inserted, deleted: winner.deleted, parsed, is_sure }
    }
}

impl Candidate {
    /// Whether it outlives `other`, which failed at `reached`, only by deleting a second mistake, at
    /// more than the cost of reporting that.
    fn swallows(&self, other: &Candidate, reached: usize) -> bool {
        reached - other.deleted >= ECHO - 1
            && reached < self.deleted + ECHO
            && self.cost > other.cost.saturating_add(SECOND_ERROR)
    }

    /// Whether it is another edit than `best`, at no more cost.
    fn is_as_good_as(&self, best: &Candidate) -> bool {
        self.cost == best.cost && (self.key, self.deleted) != (best.key, best.deleted)
    }
}

/// Keeps the cheapest candidate for each stack, and the cheapest `most` of those, in that order.
fn thin(field: &mut Vec<Candidate>, most: usize) {
    if field.len() > 1 {
        field.sort_unstable_by_key(|it| (it.path.identity(), it.cost, it.deleted, it.head));
        field.dedup_by(|other, kept| {
            let is_same = other.path.identity() == kept.path.identity();
            kept.has_equal |= is_same && other.is_as_good_as(kept);
            is_same
        });
        field.sort_unstable_by_key(|it| (it.cost, it.deleted, it.head, it.path.identity()));
        field.truncate(most);
    }
}
