//! Compresses the automaton into the runtime's `Tables`, whose fields say what each number means.

use super::Plan;
use super::layout::{symbol_number, symbols};
use super::pack::{Row, pack};
use super::statics::{Datum, RUNTIME, owned_static};
use super::words::{self, Hints};
use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::{Idx, IndexMap};
use rmenhir_grammars::grammar::{Symbol, Terminal};
use rmenhir_grammars::lr::{Action, State, StateId};
#[cfg(feature = "cli")]
use rmenhir_runtime::__private::parsing;

/// What a state does on a terminal, in two bits. 0 is an error.
#[derive(Clone, Copy)]
enum Class {
    UsualShift = 1,
    UsualReduction = 2,
    Exception = 3,
}

/// The bit of a symbol's kept parts that stands for the value of `error`.
const KEEP_ERROR: u32 = 8;

/// The bit of a production's length that says that its reduction changes only the state.
const RENAMES: u32 = 1 << 31;

#[cfg(feature = "cli")]
type Trace = Option<(fn(std::fmt::Arguments), &'static [&'static str])>;

owned_static!(Tables for Tables with trace: Trace {
    tokens: u32,
    entries: u32,
    states: Vec<[u32; 5]>,
    classes: Vec<u32>,
    exceptions: Vec<[u32; 2]>,
    symbols: Vec<[u32; 2]>,
    productions: Vec<[u32; 2]>,
    names: Vec<String>,
    phrases: Vec<String>,
    groups: Vec<(String, Vec<u32>)>,
    hints: Vec<Vec<u32>>,
    brackets: Vec<[u32; 2]>,
    final_tokens: Vec<u32>,
    messages: Vec<(u32, String)>,
});

pub(super) fn number(id: impl Idx) -> u32 {
    id.index() as u32
}

pub(super) fn encode(action: Action) -> u32 {
    match action {
        Action::Shift(target) => 2 * number(target),
        Action::Reduce(production) => 2 * number(production) + 1,
    }
}

impl Plan<'_> {
    pub(super) fn write_tables(&self, code: &mut Code, messages: &[(StateId, String)]) {
        let trace = match self.options.trace {
            true => format!(
                "{RUNTIME}::Some((|__line| ::std::eprintln!(\"{{__line}}\"), {}))",
                self.production_texts().expression()
            ),
            false => format!("{RUNTIME}::None"),
        };
        self.tables(messages).write(code, "__PARSER_TABLES", &trace);
        if self.looks_ahead() {
            self.outlook().write(code, "__PARSER_OUTLOOK", "&__PARSER_TABLES");
        }
    }

    pub(super) fn production_texts(&self) -> Vec<String> {
        let grammar = &self.parser.grammar;
        grammar.productions.ids().map(|id| grammar.show(id, None)).collect()
    }

    pub(super) fn tables(&self, messages: &[(StateId, String)]) -> Tables {
        let (grammar, automaton) = (&self.parser.grammar, &self.parser.automaton);
        let usual = self.usual_targets();
        let hints = Hints::new(self.parser);
        let (mut classes, mut class_rows) = (vec![0], IndexMap::default());
        let (mut states, mut rows) = (Vec::new(), Vec::new());
        for (id, state) in automaton.states.enumerate() {
            let (own_classes, production, row) = self.state_row(state, &usual);
            let place = own_classes.map_or(0, |own| {
                *class_rows.entry(own).or_insert_with_key(|own: &Vec<u32>| {
                    classes.extend_from_slice(own);
                    (classes.len() - own.len()) as u32
                })
            });
            let incoming =
                automaton.incoming(grammar, id).unwrap_or(Symbol::Terminal(grammar.end()));
            states.push([
                place,
                production,
                0,
                symbol_number(grammar, incoming) as u32,
                hints.of_state[id],
            ]);
            rows.push(row);
        }
        let (exceptions, places) = pack(&rows);
        for (state, place) in states.iter_mut().zip(places) {
            state[2] = place;
        }

        let kept =
            |symbol| if symbol == Symbol::Terminal(grammar.error()) { KEEP_ERROR } else { 0 };
        let named =
            symbols(grammar).filter(|symbol| self.options.cst || symbol.terminal().is_some());
        let production = |id| {
            let production = &grammar.productions[id];
            let rule = symbol_number(grammar, Symbol::Nonterminal(production.lhs));
            let renames = if self.only_renames(id) { RENAMES } else { 0 };
            [rule as u32, production.rhs.len() as u32 | renames]
        };
        let final_tokens = self.parser.analysis.final_tokens(grammar);
        let group =
            |(phrase, members): (_, Vec<_>)| (phrase, members.into_iter().map(number).collect());
        Tables {
            tokens: number(grammar.error()),
            entries: grammar.entries().count() as u32,
            states,
            classes,
            exceptions,
            symbols: symbols(grammar).zip(usual).map(|(it, target)| [target, kept(it)]).collect(),
            productions: grammar.productions.ids().map(production).collect(),
            names: named.map(|symbol| grammar.name(symbol).into()).collect(),
            phrases: grammar.terminals().ids().map(|it| words::phrase(grammar, it)).collect(),
            groups: hints.groups.into_iter().map(group).collect(),
            hints: hints.lists,
            brackets: self.brackets.iter().map(|it| [number(it.open), number(it.close)]).collect(),
            final_tokens: final_tokens
                .iter()
                .filter(|&it| it < grammar.error())
                .map(number)
                .collect(),
            messages: messages
                .iter()
                .map(|(state, text)| (number(*state), text.trim_end().into()))
                .collect(),
        }
    }

    /// For each symbol, the state that most of its edges lead to.
    fn usual_targets(&self) -> Vec<u32> {
        let (grammar, automaton) = (&self.parser.grammar, &self.parser.automaton);
        let mut best: Vec<(usize, u32)> = symbols(grammar).map(|_| (0, 0)).collect();
        for (state, predecessors) in automaton.predecessors().enumerate() {
            if let Some(symbol) = automaton.incoming(grammar, state) {
                let best = &mut best[symbol_number(grammar, symbol)];
                *best = (*best).max((predecessors.len(), number(state)));
            }
        }
        best.into_iter().map(|(_, state)| state).collect()
    }

    /// The classes of a state's actions unless it has a default reduction, its usual production,
    /// and its exceptions.
    fn state_row(&self, state: &State, usual: &[u32]) -> (Option<Vec<u32>>, u32, Row) {
        let (grammar, sets) = (&self.parser.grammar, &self.parser.automaton.sets);
        let (mut classes, mut row) = (vec![0; grammar.terminals().len().div_ceil(16)], Row::new());
        let mut set = |terminal: Terminal, class: Class| {
            classes[terminal.index() / 16] |= (class as u32) << (terminal.index() % 16 * 2)
        };
        for &(symbol, target) in &state.transitions {
            let (column, target) = (symbol_number(grammar, symbol), number(target));
            if let Symbol::Terminal(terminal) = symbol {
                set(
                    terminal,
                    if usual[column] == target { Class::UsualShift } else { Class::Exception },
                );
            }
            if usual[column] != target {
                row.push([
                    column as u32,
                    if symbol.terminal().is_some() { 2 * target } else { target },
                ]);
            }
        }
        if let Some(production) = state.default_reduction {
            return (None, number(production), row);
        }
        let commonest = state
            .resolved
            .iter()
            .max_by_key(|reduction| sets[reduction.tokens].len())
            .map(|reduction| reduction.production);
        for reduction in &state.resolved {
            let is_usual = Some(reduction.production) == commonest;
            for terminal in sets[reduction.tokens].iter() {
                set(terminal, if is_usual { Class::UsualReduction } else { Class::Exception });
                if !is_usual {
                    row.push([number(terminal), encode(Action::Reduce(reduction.production))]);
                }
            }
        }
        row.sort();
        (Some(classes), commonest.map_or(0, number), row)
    }
}
