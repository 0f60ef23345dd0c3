//! The code back end: the automaton, partially evaluated.
//!
//! Rust has no `goto`, so the parser is a loop around a `match` on its state. Each arm runs ahead as
//! far as it can without another token: it follows shifts, reductions and gotos, knowing more at
//! each step of the token and of the states under it. What it would push meanwhile stays in
//! variables, so a symbol that is shifted and reduced within an arm never reaches the stacks, and a
//! chain of unit reductions costs nothing. Menhir's code back end commutes pushes in a like way.
//!
//! An arm gets *fuel*, which its branches share, to keep the code's size in proportion. In a small
//! parser each arm calls the lexer itself, so that the processor predicts the next token from the
//! state; a larger one has a single call, for the lexer to be inlined into.

use super::Plan;
use super::layout::symbol_number;
use super::positions::{Slot, Slots};
use super::reduce::{Block, Operand};
use crate::code::{Code, emit};
use crate::index::IndexVec;
use crate::mly::grammar::{ProductionId, Symbol, Terminal};
use crate::mly::lr::{Action, StateId};
use std::collections::{BTreeMap, BTreeSet};

/// The fuel of all arms together, and the most for one.
const TOTAL_FUEL: usize = 1_500;
const MAX_FUEL: usize = 48;
/// With at most this many states that read, each has its own call of the lexer.
const MAX_READING_ARMS: usize = 32;
/// How many steps an arm may follow, whatever its fuel.
const MAX_STEPS: usize = 12;
/// A goto with more origins than this is looked up in the tables.
const MAX_MATCHED_ORIGINS: usize = 24;

/// A symbol that is not on the stacks yet.
#[derive(Clone)]
struct Cell {
    origin: Origin,
    symbol: Symbol,
    operand: Operand,
    /// The span of its first token, where an error may need it.
    span: Option<String>,
}

/// The state that a symbol leads away from.
#[derive(Clone)]
enum Origin {
    /// This one, which is still to be pushed.
    Pending(StateId),
    /// One of these, on top of the stack of states. Only the lowest cell can have such an origin.
    Pushed(Vec<StateId>),
}

/// What is known at a point of an arm.
#[derive(Clone)]
struct Path {
    cells: Vec<Cell>,
    /// What the lookahead token may be, if there is one.
    token: Option<Vec<Terminal>>,
    fuel: usize,
    steps: usize,
}

/// An arm: a state, and whether a token is held there.
type Head = (StateId, bool);

struct Writer<'a> {
    plan: &'a Plan<'a>,
    predecessors: &'a IndexVec<StateId, Vec<StateId>>,
    block: Block<'a>,
    reads_in_arms: bool,
    starts_holding: bool,
    /// The arms that this one continues in.
    exits: Vec<Head>,
}

impl Plan<'_> {
    pub(super) fn direct(&self, code: &mut Code) {
        let (grammar, automaton) = (&self.parser.grammar, &self.parser.automaton);
        let predecessors = automaton.predecessors();
        let fuel = (TOTAL_FUEL / automaton.states.len()).clamp(1, MAX_FUEL);
        // `#` stands for the variants of an external `Token` that the grammar does not declare.
        let tokens: Vec<Terminal> = grammar
            .tokens()
            .chain(self.options.external_tokens.is_some().then(|| grammar.end()))
            .collect();
        let readers = automaton.states.iter().filter(|state| state.default_reduction.is_none());
        let reads_in_arms = readers.count() <= MAX_READING_ARMS;
        let head = |state: StateId, held: bool| {
            (state, held || (!reads_in_arms && automaton.states[state].default_reduction.is_none()))
        };
        let mut pending: Vec<Head> =
            grammar.entries().map(|entry| head(automaton.start(entry), false)).collect();
        let mut arms: BTreeMap<Head, String> = BTreeMap::new();
        while let Some(arm @ (state, held)) = pending.pop() {
            arms.entry(arm).or_insert_with(|| {
                let mut block = Block::new(self, ".map_err(__rt::ParseError::User)?");
                let reads = !held && automaton.states[state].default_reduction.is_none();
                if reads {
                    block.line(read(&state.to_string()));
                }
                let mut writer = Writer {
                    plan: self,
                    predecessors: &predecessors,
                    block,
                    reads_in_arms,
                    starts_holding: held,
                    exits: Vec::new(),
                };
                writer.act(
                    state,
                    Path {
                        cells: Vec::new(),
                        token: (held || reads).then(|| tokens.clone()),
                        fuel,
                        steps: 0,
                    },
                );
                pending.extend(writer.exits.into_iter().map(|(state, held)| head(state, held)));
                writer.block.text
            });
        }
        let write_arms = |code: &mut Code, holding: bool| {
            for ((state, _), body) in arms.iter().filter(|((_, held), _)| *held == holding) {
                let item = automaton.kernel(*state)[0];
                emit!(
                    code,
                    "// {}\n{state} => {{\n{body}}}",
                    grammar.show(item.production, Some(item.dot as usize))
                );
            }
        };

        code.lines("let (mut __stack, mut __r) = (__rt::Stack::default(), __rt::Registers::new(__source.token_span().end));");
        if self.options.cst {
            self.new_trees(code);
        }
        code.lines("let __pending = 'parse: {\nlet __env = &mut __env;\n'idle: loop {");
        if reads_in_arms {
            code.lines("let __token = 'wake: {\nmatch __state {");
            write_arms(code, false);
            code.lines("_ => __rt::broken(),\n}\n};\n{");
        } else {
            code.lines("'wake: {\nmatch __state {");
            write_arms(code, false);
            emit!(code, "_ => {{}}\n}}\n}}\n'read: loop {{\n{}", read("__state"));
        }
        code.lines("'held: loop {\nmatch __state {");
        write_arms(code, true);
        code.lines("_ => __rt::broken(),\n}\n}\n}\n}\n};");
        if self.recovers {
            code.lines("// From the first error on, the tables take over.");
            self.resumed_machine(code);
            return self.run_machine(code, "__rt::Some(__pending)");
        }
        code.lines(
            "let __found = __parser_kind(&__pending.map_err(__rt::ParseError::User)?);
            let __error = __stack.syntax_error(&__PARSER_TABLES, __found, __source.token_span(), __source.token_line_column());
            __rt::Err(__rt::ParseError::Syntax(__error))",
        );
    }
}

/// Reads `__token` in the state that `state` gives.
fn read(state: &str) -> String {
    format!(
        "__stack.mark({state});
        let __token = match __lexer(__source) {{
            __rt::Ok(__token) => __token,
            __rt::Err(__error) => break 'parse __rt::Err(::core::convert::Into::into(__error)),
        }};"
    )
}

impl Writer<'_> {
    /// Goes to `state`: here if that is cheap enough, or else by way of the loop.
    fn enter(&mut self, state: StateId, mut path: Path) {
        let is_default = self.plan.parser.automaton.states[state].default_reduction.is_some();
        path.steps += 1;
        if path.steps <= MAX_STEPS
            && (is_default
                || path
                    .token
                    .as_ref()
                    .is_some_and(|tokens| self.arms(state, tokens).len() <= path.fuel))
        {
            return self.act(state, path);
        }
        self.jump(&state.to_string(), &[state], &path);
    }

    /// Continues in the state that `expression` gives, which is one of `states`.
    fn jump(&mut self, expression: &str, states: &[StateId], path: &Path) {
        self.flush(path);
        let is_default =
            |&state: &StateId| self.plan.parser.automaton.states[state].default_reduction.is_some();
        let goto = match (path.token.is_some(), self.starts_holding) {
            (true, true) => "continue 'held",
            (true, false) => "break 'wake __token",
            _ if self.reads_in_arms || states.iter().any(is_default) => "continue 'idle",
            (false, true) => "continue 'read",
            (false, false) => "break 'wake",
        };
        self.exits.extend(states.iter().map(|&state| (state, path.token.is_some())));
        self.block.line(format!("__state = {expression};\n{goto};"));
    }

    fn flush(&mut self, path: &Path) {
        for cell in &path.cells {
            if let Origin::Pending(state) = cell.origin {
                self.block.line(match (&path.token, &cell.span) {
                    (Some(_), _) => format!("__stack.push_in_doubt({state}, __r.last_end);"),
                    (None, Some(span)) => format!("__stack.push_at({state}, {span});"),
                    (None, None) => format!("__stack.push({state});"),
                });
            }
            self.block.push(self.block.kept(cell.symbol), &cell.operand);
        }
    }

    /// The tokens grouped by what `state` does on them, with the errors last.
    fn arms(&self, state: StateId, tokens: &[Terminal]) -> Vec<(Option<Action>, Vec<Terminal>)> {
        let mut arms: Vec<(Option<Action>, Vec<Terminal>)> = Vec::new();
        for &token in tokens {
            let action = self.plan.parser.automaton.action(state, token);
            let shared = if matches!(action, Some(Action::Shift(_))) {
                None
            } else {
                arms.iter_mut().find(|(other, _)| *other == action)
            };
            match shared {
                Some((_, members)) => members.push(token),
                None => arms.push((action, vec![token])),
            }
        }
        arms.sort_by_key(|(action, _)| action.is_none());
        arms
    }

    /// Does what `state` does.
    fn act(&mut self, state: StateId, path: Path) {
        let plan = self.plan;
        let (grammar, token_type) = (&plan.parser.grammar, &plan.signature.token);
        if let Some(production) = plan.parser.automaton.states[state].default_reduction {
            return self.reduce(state, production, path);
        }
        let arms = self.arms(state, path.token.as_deref().unwrap_or_default());
        if let [(Some(Action::Reduce(production)), _)] = arms[..] {
            return self.reduce(state, production, path);
        }
        let fuel = path.fuel
            / arms
                .iter()
                .filter(|(action, _)| matches!(action, Some(Action::Reduce(_))))
                .count()
                .max(1);
        let is_total = arms.iter().all(|(action, _)| action.is_some());
        self.block.line("match __token {");
        for (action, tokens) in arms {
            let is_kept = matches!(action, Some(Action::Shift(_)))
                && self.block.kept(Symbol::Terminal(tokens[0])).value.is_some();
            let value = is_kept.then(|| self.block.fresh());
            let patterns = tokens
                .iter()
                .map(|&token| token_type.pattern(grammar, token, value.as_deref().unwrap_or("_")));
            self.block.line(format!(
                "{} => {{",
                if action.is_some() {
                    patterns.collect::<Vec<_>>().join(" | ")
                } else {
                    "_".into()
                }
            ));
            match action {
                Some(Action::Shift(target)) => self.shift(
                    state,
                    tokens[0],
                    value,
                    target,
                    Path { token: None, ..path.clone() },
                ),
                Some(Action::Reduce(production)) => self.reduce(
                    state,
                    production,
                    Path { token: Some(tokens), fuel, ..path.clone() },
                ),
                None => self.fail(state, &path),
            }
            self.block.line("}");
        }
        self.block.line(if is_total { "_ => __rt::broken(),\n}" } else { "}" });
    }

    /// Without recovery the stacks are not needed again: the error is explained from the mark.
    fn fail(&mut self, state: StateId, path: &Path) {
        if self.plan.recovers {
            self.flush(path);
            self.block.line(format!("__state = {state};"));
        }
        self.block.line("break 'parse __rt::Ok(__token);");
    }

    fn shift(
        &mut self,
        state: StateId,
        token: Terminal,
        value: Option<String>,
        target: StateId,
        mut path: Path,
    ) {
        let (plan, symbol) = (self.plan, Symbol::Terminal(token));
        let slots = self.block.kept(symbol).positions;
        let is_marked = plan.recovers || plan.brackets.iter().any(|bracket| bracket.open == token);
        let tracks_end = plan.recovers || plan.layout.tracks_end;
        let needs_span = is_marked || tracks_end || plan.options.cst || slots != Slots::default();
        let span =
            if needs_span { self.block.bind("__source.token_span()") } else { String::new() };
        let before = if slots.iter().any(|slot| slot == Slot::Before) {
            self.block.bind("__r.last_end")
        } else {
            String::new()
        };
        // An empty symbol that is still pending lies at the end of the token before this one.
        for cell in path
            .cells
            .iter_mut()
            .filter(|cell| plan.recovers && matches!(cell.origin, Origin::Pending(_)))
        {
            cell.span = Some(self.block.bind("__rt::Span::new(__r.last_end, __r.last_end)"));
        }
        if tracks_end {
            self.block.line(format!("__r.last_end = {span}.end;"));
        }
        if plan.options.cst {
            self.block.line(format!("__trees.leaf({token}, {span});"));
        }
        let operand = Operand::token(value, before, &span);
        path.cells.push(Cell {
            origin: Origin::Pending(state),
            symbol,
            operand,
            span: is_marked.then_some(span),
        });
        self.enter(target, path);
    }

    fn reduce(&mut self, state: StateId, id: ProductionId, mut path: Path) {
        let grammar = &self.plan.parser.grammar;
        let production = &grammar.productions[id];
        let cells = path.cells.split_off(path.cells.len().saturating_sub(production.rhs.len()));
        let stacked = &production.rhs[..production.rhs.len() - cells.len()];
        let mut operands: Vec<Operand> =
            stacked.iter().rev().map(|&symbol| self.block.pop(self.block.kept(symbol))).collect();
        operands.reverse();
        operands.extend(cells.iter().map(|cell| cell.operand.clone()));
        if grammar.is_entry(id) {
            let value = if self.plan.options.cst {
                "__trees.take()"
            } else {
                operands[0].value.as_deref().unwrap_or("()")
            };
            return self.block.line(format!("return __rt::Ok({});", self.plan.accepted(id, value)));
        }
        let operand = self.block.reduce(id, &operands);

        let here = || {
            (
                Origin::Pending(state),
                self.plan.recovers.then(|| "__rt::Span::new(__r.last_end, __r.last_end)".into()),
            )
        };
        let (mut origin, span) =
            cells.into_iter().next().map_or_else(here, |cell| (cell.origin, cell.span));
        if !stacked.is_empty() {
            let (mut states, popped) = match origin {
                Origin::Pending(state) => (vec![state], stacked.len() - 1),
                Origin::Pushed(states) => (states, stacked.len()),
            };
            if popped > 0 {
                self.block.line(format!("__stack.pop({popped});"));
            }
            for _ in stacked {
                states = states
                    .iter()
                    .flat_map(|&state| &self.predecessors[state])
                    .copied()
                    .collect::<BTreeSet<_>>()
                    .into_iter()
                    .collect();
            }
            origin = Origin::Pushed(states);
        }
        self.goto(
            Cell { origin, symbol: Symbol::Nonterminal(production.lhs), operand, span },
            path,
        );
    }

    fn goto(&mut self, cell: Cell, mut path: Path) {
        let parser = self.plan.parser;
        let origins = match &cell.origin {
            Origin::Pending(state) => std::slice::from_ref(state),
            Origin::Pushed(states) => states,
        };
        let mut by_target: BTreeMap<StateId, Vec<StateId>> = BTreeMap::new();
        for &origin in origins {
            by_target
                .entry(
                    parser.automaton.states[origin]
                        .target(cell.symbol)
                        .expect("a reduction has its goto"),
                )
                .or_default()
                .push(origin);
        }
        // The target with the most origins goes last, where it needs no pattern.
        let mut branches: Vec<(StateId, Vec<StateId>)> = by_target.into_iter().collect();
        branches.sort_by_key(|(_, origins)| origins.len());
        let (last, targets) =
            (branches.len() - 1, branches.iter().map(|&(target, _)| target).collect::<Vec<_>>());
        let pattern = |index: usize| {
            if index == last {
                "_".into()
            } else {
                branches[index].1.iter().map(StateId::to_string).collect::<Vec<_>>().join(" | ")
            }
        };
        let is_matched = origins.len() - branches[last].1.len() <= MAX_MATCHED_ORIGINS;
        let lookup = format!(
            "__PARSER_TABLES.goto(__stack.top(), {})",
            symbol_number(&parser.grammar, cell.symbol)
        );
        path.cells.push(cell);

        if last == 0 {
            self.enter(targets[0], path);
        } else if !is_matched {
            self.jump(&lookup, &targets, &path);
        } else if path.fuel <= last {
            let arms: String = (0..=last)
                .map(|index| format!("{} => {}, ", pattern(index), targets[index]))
                .collect();
            self.jump(&format!("match __stack.top() {{ {arms}}}"), &targets, &path);
        } else {
            path.fuel /= branches.len();
            self.block.line("match __stack.top() {");
            for (index, (target, origins)) in branches.iter().enumerate() {
                self.block.line(format!("{} => {{", pattern(index)));
                let mut path = path.clone();
                path.cells[0].origin = Origin::Pushed(origins.clone());
                self.enter(*target, path);
                self.block.line("}");
            }
            self.block.line("}");
        }
    }
}
