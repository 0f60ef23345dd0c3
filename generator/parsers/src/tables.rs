//! Compresses the automaton into the runtime's `Tables`, whose fields say what each number means.

use super::Plan;
use super::layout::{Type, symbol_number, symbols};
use super::pack::{Row, pack};
use super::words::{self, Hints};
use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::{Gather, Idx, Map, Order};
use rmenhir_grammars::grammar::{Symbol, Terminal};
use rmenhir_grammars::lr::{State, StateId};
use std::fmt::Debug;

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
const RENAMES: usize = 1 << 31;

fn number(id: impl Idx) -> u32 {
    id.index() as u32
}

impl Plan<'_> {
    pub(super) fn tables(&self, code: &mut Code, messages: &[(StateId, String)]) {
        let (grammar, automaton) = (&self.parser.grammar, &self.parser.automaton);
        let usual = self.usual_targets();
        let hints = Hints::new(self.parser);
        let (mut classes, mut class_rows) = (vec![0], Map::new());
        let (mut states, mut rows) = (Vec::new(), Vec::new());
        for (id, state) in automaton.states.enumerate() {
            let (own_classes, production, row) = self.state_row(state, &usual);
            let place = own_classes.map_or(0, |own| {
                *class_rows.get_or_else(own, |own: &Vec<u32>| {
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

        let kept = |symbol| {
            let kept = self.layout.kept(grammar, symbol);
            kept.positions.0
                | if kept.value.is_some_and(|class| self.layout.types[class] == Type::Error)
                    && symbol.terminal().is_some()
                {
                    KEEP_ERROR
                } else {
                    0
                }
        };
        let named =
            symbols(grammar).filter(|symbol| self.options.cst || symbol.terminal().is_some());
        let slice = |numbers: &[u32]| format!("&{numbers:?}");
        let tokens =
            |tokens: &[Terminal]| slice(&tokens.iter().copied().map(number).gather::<Vec<_>>());
        emit!(
            code,
            "#[rustfmt::skip]\n#[allow(dead_code, clippy::all, clippy::pedantic, clippy::restriction)]
            static __PARSER_TABLES: {0} = {0} {{\ntokens: {1},\nentries: {2},",
            "::rmenhir_runtime::__private::parser::Tables",
            grammar.error(),
            grammar.entries().count()
        );
        field(code, "states", states.iter().map(compact));
        field(code, "classes", classes.iter().map(u32::to_string));
        field(code, "exceptions", exceptions.iter().map(compact));
        field(
            code,
            "symbols",
            symbols(grammar).zip(&usual).map(|(symbol, &target)| compact([target, kept(symbol)])),
        );
        let production = |id| {
            let production = &grammar.productions[id];
            compact([
                symbol_number(grammar, Symbol::Nonterminal(production.lhs)),
                production.rhs.len() | if self.only_renames(id) { RENAMES } else { 0 },
            ])
        };
        field(code, "productions", grammar.productions.ids().map(production));
        field(code, "names", named.map(|symbol| format!("{:?}", grammar.name(symbol))));
        field(
            code,
            "phrases",
            grammar
                .terminals()
                .ids()
                .map(|terminal| format!("{:?}", words::phrase(grammar, terminal))),
        );
        field(
            code,
            "groups",
            hints
                .groups
                .iter()
                .map(|(phrase, members)| format!("({phrase:?}, {})", tokens(members))),
        );
        field(code, "hints", hints.lists.iter().map(|list| slice(list)));
        field(
            code,
            "brackets",
            self.brackets
                .iter()
                .map(|bracket| compact([number(bracket.open), number(bracket.close)])),
        );
        field(
            code,
            "final_tokens",
            self.parser
                .analysis
                .final_tokens(grammar)
                .iter()
                .filter(|&token| token < grammar.error())
                .map(|token| token.to_string()),
        );
        field(
            code,
            "messages",
            messages.iter().map(|(state, text)| format!("({state}, {:?})", text.trim_end())),
        );
        if self.options.trace {
            code.lines(
                "trace: ::core::option::Option::Some((|__line| ::std::eprintln!(\"{__line}\"), &[",
            );
            items(
                code,
                grammar
                    .productions
                    .ids()
                    .map(|id| format!("{:?}", grammar.show(id, None)))
                    .gather(),
            );
            code.lines("])),");
        } else {
            code.lines("trace: ::core::option::Option::None,");
        }
        code.lines("};\n\n");
    }

    /// For each symbol, the state that most of its edges lead to.
    fn usual_targets(&self) -> Vec<u32> {
        let (grammar, automaton) = (&self.parser.grammar, &self.parser.automaton);
        let mut best: Vec<(usize, u32)> = symbols(grammar).map(|_| (0, 0)).gather();
        for (state, predecessors) in automaton.predecessors().enumerate() {
            if let Some(symbol) = automaton.incoming(grammar, state) {
                let best = &mut best[symbol_number(grammar, symbol)];
                *best = (*best).max((predecessors.len(), number(state)));
            }
        }
        best.into_iter().map(|(_, state)| state).gather()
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
                    row.push([number(terminal), 2 * number(reduction.production) + 1]);
                }
            }
        }
        row.order();
        (Some(classes), commonest.map_or(0, number), row)
    }
}

fn compact(numbers: impl Debug) -> String {
    format!("{numbers:?}").replace(' ', "")
}

fn field(code: &mut Code, name: &str, values: impl Iterator<Item = String>) {
    array_field(code, name, values.gather());
}

fn array_field(code: &mut Code, name: &str, values: Vec<String>) {
    if values.is_empty() {
        return emit!(code, "{name}: &[],");
    }
    emit!(code, "{name}: &[");
    items(code, values);
    code.lines("],");
}

/// Writes array elements, as many to a line as fit.
fn items(code: &mut Code, values: Vec<String>) {
    code.elements(values, ",", 110);
}
