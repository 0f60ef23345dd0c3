//! Writes the automaton as the runtime's `DenseTables`, whose module says what the codes mean.
//!
//! Two things are worked out here that a textbook parser does as it goes. A state that can only
//! reduce is never entered: what leads to it has the reduction in its place. And a chain of
//! reductions that only rename a symbol is cut to its last link. Where such a chain ends depends on
//! the state under the symbol, so a goto leads to a copy of its target's row that is made for it.

use super::Plan;
use super::doubts::Doubts;
use super::pack::{Row, pack};
use super::statics::{LINTS, RUNTIME};
use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::{Idx, IndexMap, IndexSet, IndexVec};
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::token_set::TokenSet;
use rmenhir_grammars::grammar::{Nonterminal, ProductionId, Symbol};
use rmenhir_grammars::lr::StateId;
use std::fmt::Write;

/// The most entries that the rows may have together. Larger automata are read in compressed form.
const MAX_ENTRIES: usize = 1 << 20;
/// The mark of an action that shifts, which is above every code.
const SHIFT: usize = 0x8000;

/// With `%repair`, the mark of a reduction that must be checked.
const DOUBT: usize = 0x4000;

/// The reductions that stand for whole chains of renamings, each with its tokens.
type Climbs = Vec<(ProductionId, TokenSet)>;

/// A row: a state that reads, and how the row differs from it.
#[derive(PartialEq, Eq, Hash)]
struct Variant {
    state: StateId,
    climbs: Climbs,
    doubtful: Option<TokenSet>,
}

/// What has been worked out for the states on top of one other.
#[derive(Default)]
struct Known {
    climbs: IndexMap<StateId, Climbs>,
    sure: IndexMap<StateId, TokenSet>,
}

pub(super) struct Dense<'a> {
    parser: &'a Parser,
    renames: IndexVec<ProductionId, bool>,
    /// The tokens on which each state has several actions to follow.
    forks: IndexVec<StateId, TokenSet>,
    /// The rules after which a reduction may be made without a look at the tables.
    leads_to_default: IndexVec<Nonterminal, bool>,
    has_doubts: bool,
    rows: IndexSet<Variant>,
    /// The row of each state that holds whatever is under it.
    plain_rows: IndexMap<StateId, usize>,
    max_rows: usize,
    /// The code after each edge.
    edges: IndexVec<StateId, Vec<usize>>,
    /// The columns of the gotos, which overlap.
    gotos: Vec<usize>,
    /// Where the column of each rule starts, and the code that fills it if there is only one.
    columns: IndexVec<Nonterminal, (u32, Option<u32>)>,
}

impl<'a> Dense<'a> {
    /// `None` if the automaton is too large.
    pub fn new(plan: &Plan<'a>) -> Option<Self> {
        let Parser { grammar, automaton, .. } = plan.parser;
        let mut dense = Dense {
            parser: plan.parser,
            renames: IndexVec::new(),
            forks: plan.fork_tokens.clone(),
            leads_to_default: IndexVec::filled(false, grammar.nonterminals.len()),
            has_doubts: plan.repairs,
            rows: IndexSet::default(),
            plain_rows: IndexMap::default(),
            max_rows: 0,
            edges: IndexVec::new(),
            gotos: Vec::new(),
            columns: IndexVec::new(),
        };
        let reading =
            automaton.states.ids().filter(|&it| automaton.states[it].default_reduction.is_none());
        dense.max_rows = SHIFT.checked_sub(dense.first_row())?.min(MAX_ENTRIES / dense.width());
        if reading.clone().count() > dense.max_rows || dense.stop() >= DOUBT {
            return None;
        }
        dense.renames = grammar.productions.ids().map(|id| plan.only_renames(id)).collect();
        let doubts = plan.repairs.then(|| Doubts::new(plan.parser, &plan.fork_tokens));
        for (under, state) in automaton.states.enumerate().filter(|_| plan.repairs) {
            for &(symbol, target) in &state.transitions {
                let Symbol::Nonterminal(rule) = symbol else { continue };
                let (settled, _) = dense.settle(under, target);
                dense.leads_to_default[rule] |=
                    automaton.states[settled].default_reduction.is_some();
            }
        }
        for state in reading {
            let sure = doubts.as_ref().map(|doubts| &doubts.sure[state]);
            let (row, _) = dense.rows.insert_full(dense.variant(state, Climbs::new(), sure));
            dense.plain_rows.insert(state, row);
        }
        for (under, state) in automaton.states.enumerate() {
            let known = &mut Known::default();
            let edge = |&(_, target): &_| dense.edge(under, target, doubts.as_ref(), known);
            let codes = state.transitions.iter().map(edge).collect();
            dense.edges.push(codes);
        }
        dense.pack_gotos();
        Some(dense)
    }

    fn width(&self) -> usize {
        self.parser.grammar.terminals().len() + 1
    }

    fn stop(&self) -> usize {
        self.parser.grammar.productions.len()
    }

    fn first_row(&self) -> usize {
        self.stop() + 1 + self.parser.automaton.states.len()
    }

    /// The state that the rule of `production` leads to from `under`.
    fn goto(&self, under: StateId, production: ProductionId) -> StateId {
        let rule = Symbol::Nonterminal(self.parser.grammar.productions[production].lhs);
        self.parser.automaton.states[under].target(rule).expect("a reduction has its goto")
    }

    /// Where the renamings that need no token lead from `state`, and the last of them.
    fn settle(&self, under: StateId, mut state: StateId) -> (StateId, Option<ProductionId>) {
        let (states, mut last) = (&self.parser.automaton.states, None);
        while let Some(production) = states[state].default_reduction.filter(|&id| self.renames[id])
        {
            (state, last) = (self.goto(under, production), Some(production));
        }
        (state, last)
    }

    /// The code on arriving in `state`, whatever is under it.
    fn enter(&self, state: StateId) -> usize {
        let grammar = &self.parser.grammar;
        match self.parser.automaton.states[state].default_reduction {
            Some(id) if grammar.is_entry(id) || grammar.productions[id].rhs.is_empty() => {
                self.stop() + 1 + state.index()
            }
            Some(id) => id.index(),
            None => self.first_row() + self.plain_rows[&state],
        }
    }

    /// The code on arriving in `target` from `under`.
    fn edge(
        &mut self,
        under: StateId,
        target: StateId,
        doubts: Option<&Doubts>,
        known: &mut Known,
    ) -> usize {
        let (target, _) = self.settle(under, target);
        let state = &self.parser.automaton.states[target];
        if state.default_reduction.is_some()
            || state.resolved.is_empty()
            || self.rows.len() == self.max_rows
        {
            return self.enter(target);
        }
        let mut climbs = self.climbs(under, target, &mut known.climbs);
        climbs.retain(|(last, _)| state.resolved.iter().all(|own| own.production != *last));
        let sure = doubts.map(|doubts| doubts.sure_above(under, target, &mut known.sure));
        self.first_row() + self.rows.insert_full(self.variant(target, climbs, sure.as_ref())).0
    }

    /// The reductions of a row, of which a later one overrides an earlier.
    fn reductions<'s>(
        &'s self,
        state: StateId,
        climbs: &'s Climbs,
    ) -> impl Iterator<Item = (ProductionId, &'s TokenSet)> {
        let automaton = &self.parser.automaton;
        let own = automaton.states[state]
            .resolved
            .iter()
            .map(|it| (it.production, &automaton.sets[it.tokens]));
        own.chain(climbs.iter().map(|(last, tokens)| (*last, tokens)))
    }

    /// A renaming needs no check, unless an action may follow it at once.
    fn variant(&self, state: StateId, climbs: Climbs, sure: Option<&TokenSet>) -> Variant {
        let grammar = &self.parser.grammar;
        let doubtful = sure.map(|sure| {
            let mut doubtful = TokenSet::empty(grammar.terminals().len());
            for (id, tokens) in self.reductions(state, &climbs) {
                if self.renames[id] && !self.leads_to_default[grammar.productions[id].lhs] {
                    doubtful.subtract(tokens);
                } else {
                    doubtful.add(tokens);
                }
            }
            doubtful.subtract(sure);
            doubtful
        });
        Variant { state, climbs, doubtful }
    }

    /// For each token on which `state` renames, the last renaming that it causes on top of `under`.
    fn climbs(
        &self,
        under: StateId,
        state: StateId,
        known: &mut IndexMap<StateId, Climbs>,
    ) -> Climbs {
        let automaton = &self.parser.automaton;
        let resolved = &automaton.states[state].resolved;
        if !resolved.iter().any(|reduction| self.renames[reduction.production]) {
            return Climbs::new();
        }
        if let Some(climbs) = known.get(&state) {
            return climbs.clone();
        }
        let mut climbs = Climbs::new();
        for reduction in resolved.iter().filter(|reduction| self.renames[reduction.production]) {
            let mut tokens = automaton.sets[reduction.tokens].clone();
            tokens.subtract(&self.forks[state]);
            let (next, last) = self.settle(under, self.goto(under, reduction.production));
            for (further, theirs) in self.climbs(under, next, known) {
                climbs.push((further, theirs.intersection(&tokens)));
                tokens.subtract(&theirs);
            }
            climbs.push((last.unwrap_or(reduction.production), tokens));
        }
        climbs.retain(|(_, tokens)| !tokens.is_empty());
        known.insert(state, climbs.clone());
        climbs
    }

    fn row(&self, &Variant { state: id, ref climbs, ref doubtful }: &Variant) -> Vec<usize> {
        let Parser { grammar, automaton, .. } = self.parser;
        let (state, mut row) = (&automaton.states[id], vec![self.stop(); self.width()]);
        for (production, tokens) in self.reductions(id, climbs) {
            for token in tokens.iter().filter(|_| !grammar.is_entry(production)) {
                let is_doubtful = doubtful.as_ref().is_some_and(|it| it.contains(token));
                row[token.index()] = production.index() + if is_doubtful { DOUBT } else { 0 };
            }
        }
        for ((token, _), code) in state.shifts().zip(&self.edges[id]) {
            row[token.index()] = SHIFT + code;
        }
        for token in self.forks[id].iter() {
            row[token.index()] = self.stop();
        }
        row[self.width() - 1] = id.index();
        row
    }

    fn pack_gotos(&mut self) {
        let Parser { grammar, automaton, .. } = self.parser;
        let mut columns = vec![Row::new(); grammar.nonterminals.len()];
        for (under, state) in automaton.states.enumerate() {
            for (&(symbol, _), &code) in state.transitions.iter().zip(&self.edges[under]) {
                if let Symbol::Nonterminal(rule) = symbol {
                    columns[rule.index()].push([under.index() as u32, code as u32]);
                }
            }
        }
        let (cells, starts) = pack(&columns);
        self.gotos = cells.iter().map(|&[_, code]| code as usize).collect();
        let only = |column: &Row| {
            let &[_, first] = column.first()?;
            column.iter().all(|&[_, code]| code == first).then_some(first)
        };
        self.columns = starts.into_iter().zip(columns.iter().map(only)).collect();
    }

    /// The expression for the code after `rule`, in the closure that reduces.
    pub fn goto_expression(&self, rule: Nonterminal) -> String {
        match self.columns[rule] {
            (_, Some(code)) => code.to_string(),
            (start, None) => {
                format!(
                    "__rt::Lookup::goto(&__rt::Dense::<__ParserDense>::NEW, __stack.under, {start})"
                )
            }
        }
    }

    pub fn write(&self, code: &mut Code) {
        let Parser { grammar, automaton, .. } = self.parser;
        let rows = self.rows.iter().flat_map(|variant| self.row(variant));
        array(code, "ROWS", &rows.collect::<Vec<_>>(), self.width());
        let states: Vec<usize> = automaton.states.ids().map(|state| self.enter(state)).collect();
        array(code, "STATES", &states, states.len());
        array(code, "GOTOS", &self.gotos, self.gotos.len().min(64));
        emit!(
            code,
            "{LINTS}\nenum __ParserDense {{}}\n
            {LINTS}
            impl {RUNTIME}::DenseTables for __ParserDense {{
                const TABLES: &'static {RUNTIME}::Tables = &__PARSER_TABLES;
                const WIDTH: ::core::primitive::usize = {};
                const HAS_DOUBTS: ::core::primitive::bool = {};",
            self.width(),
            self.has_doubts
        );
        for name in ["ROWS", "STATES", "GOTOS"] {
            emit!(
                code,
                "const {name}: &'static [::core::primitive::u8] = __PARSER_{name}.as_flattened();"
            );
        }
        code.lines("const PRODUCTIONS: &'static [[::core::primitive::u32; 2]] = &[");
        let shapes = (grammar.productions.iter()).map(|production| {
            format!("[{},{}]", production.rhs.len(), self.columns[production.lhs].0)
        });
        code.elements(shapes.collect(), ",", 110);
        code.lines("];\n}\n\n");
    }
}

/// Writes 16-bit entries as byte strings, which rustc reads far sooner than numbers.
fn array(code: &mut Code, name: &str, entries: &[usize], per_line: usize) {
    let lines = entries.len().div_ceil(per_line);
    emit!(
        code,
        "{LINTS}\nstatic __PARSER_{name}: [[::core::primitive::u8; {}]; {lines}] = [",
        2 * per_line
    );
    let escapes: Vec<String> = (0..=u8::MAX)
        .map(|byte| match byte {
            0 => "\\0".into(),
            _ if byte.is_ascii_alphanumeric() => char::from(byte).into(),
            _ => format!("\\x{byte:02x}"),
        })
        .collect();
    for chunk in entries.chunks(per_line) {
        let mut line = String::from("*b\"");
        for &entry in chunk {
            line += &escapes[entry & 0xFF];
            line += &escapes[entry >> 8];
        }
        let _ = write!(line, "{}\",", "\\0\\0".repeat(per_line - chunk.len()));
        code.lines(&line);
    }
    code.lines("];\n\n");
}
