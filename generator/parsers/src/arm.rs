//! One arm of a direct-coded parser: the automaton, partially evaluated.
//!
//! An arm runs ahead as far as it can without another token: it follows shifts, reductions and
//! gotos, knowing more at each step of the token and of the states under it. What it would push
//! meanwhile stays in variables, so a symbol that is shifted and reduced within an arm never reaches
//! the stacks, and a chain of unit reductions costs nothing.
//!
//! An arm gets *fuel*, which its branches share, to keep the code's size in proportion.

use super::Plan;
use super::layout::symbol_number;
use super::positions::{Slot, Slots};
use super::reduce::{Block, Operand};
use super::switch::{Arm, Body, Switch, pattern};
use rmenhir_common::collections::{Collection, Gather, IndexVec, Map, Order};
use rmenhir_grammars::grammar::{ProductionId, Symbol, Terminal};
use rmenhir_grammars::lr::{Action, StateId};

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

/// Where an arm starts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Head {
    /// With no token.
    Idle(StateId),
    /// With this token, just read.
    Fresh(StateId, Terminal),
    /// With any token.
    Holding(StateId),
}

pub(super) struct Writer<'a> {
    plan: &'a Plan<'a>,
    predecessors: &'a IndexVec<StateId, Vec<StateId>>,
    head: Head,
    block: Block<'a>,
    exits: Vec<Head>,
}

impl<'a> Writer<'a> {
    /// The body of an arm, and the arms that it continues in. `token` is what the lookahead may be.
    pub fn write(
        plan: &'a Plan<'a>,
        predecessors: &'a IndexVec<StateId, Vec<StateId>>,
        head: Head,
        token: Option<Vec<Terminal>>,
        fuel: usize,
    ) -> (Body, Vec<Head>) {
        let (Head::Idle(state) | Head::Fresh(state, _) | Head::Holding(state)) = head;
        let block = Block::new(plan, ".map_err(__rt::ParseError::User)?");
        let mut writer = Writer { plan, predecessors, head, block, exits: Vec::new() };
        writer.act(state, Path { cells: Vec::new(), token, fuel, steps: 0 });
        (writer.block.body, writer.exits)
    }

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
        self.jump(None, &[state], &path);
    }

    /// Continues in one of `states`: the only one, or the one that `expression` gives.
    fn jump(&mut self, expression: Option<&str>, states: &[StateId], path: &Path) {
        self.flush(path);
        let is_default =
            |&state: &StateId| self.plan.parser.automaton.states[state].default_reduction.is_some();
        let goto = match (&path.token, self.head) {
            (Some(_), Head::Fresh(..)) => "break 'fresh",
            (Some(_), _) => "continue 'held",
            (None, _) if states.iter().any(is_default) => "continue 'idle",
            (None, Head::Idle(_)) => "break 'wake",
            (None, _) => "continue 'read",
        };
        self.exits.add_all(states.iter().copied().map(if path.token.is_some() {
            Head::Holding
        } else {
            Head::Idle
        }));
        match expression {
            Some(expression) => self.block.line(format!("__state = {expression};")),
            None => self.block.state_line("__state = ", states[0], ";"),
        }
        self.block.line(format!("{goto};"));
    }

    fn flush(&mut self, path: &Path) {
        for cell in &path.cells {
            if let Origin::Pending(state) = cell.origin {
                let (before, after) = match (&path.token, &cell.span) {
                    (Some(_), _) => ("__stack.push_in_doubt(", ", __r.last_end);".into()),
                    (None, Some(span)) => ("__stack.push_at(", format!(", {span});")),
                    (None, None) => ("__stack.push(", ");".into()),
                };
                self.block.state_line(before, state, &after);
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
        arms.order_by(|(action, _)| action.is_none());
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
        let has_value = |token| self.block.kept(Symbol::Terminal(token)).value.is_some();
        match arms[..] {
            [(Some(Action::Reduce(production)), _)] => return self.reduce(state, production, path),
            [(Some(Action::Shift(target)), ref tokens)] if !has_value(tokens[0]) => {
                return self.shift(state, tokens[0], None, target, Path { token: None, ..path });
            }
            [(None, _)] => return self.fail(state, &path),
            _ => {}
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
                if action.is_some() { patterns.joined(" | ") } else { "_".into() }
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
        if self.plan.recovers && path.steps > 0 {
            self.flush(path);
            self.block.state_line("__state = ", state, ";");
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
            stacked.iter().rev().map(|&symbol| self.block.pop(self.block.kept(symbol))).gather();
        operands.reverse();
        operands.add_all(cells.iter().map(|cell| cell.operand.clone()));
        if grammar.is_entry(id) {
            let value = if self.plan.options.cst {
                "__trees.take()"
            } else {
                operands[0].value.as_deref().unwrap_or("()")
            };
            return self.block.line(format!("return __rt::Ok({});", self.plan.accepted(id, value)));
        }
        let slots = self.block.kept(Symbol::Nonterminal(production.lhs)).positions;
        let operand = self.block.reduce(id, &operands, slots);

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
                states =
                    states.iter().flat_map(|&state| &self.predecessors[state]).copied().distinct();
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
        let mut by_target: Map<StateId, Vec<StateId>> = Map::new();
        for &origin in origins {
            by_target
                .get_or_default(
                    parser.automaton.states[origin]
                        .target(cell.symbol)
                        .expect("a reduction has its goto"),
                )
                .push(origin);
        }
        // The target with the most origins goes last, where it needs no pattern.
        let mut branches: Vec<(StateId, Vec<StateId>)> = by_target.into_iter().gather();
        branches.order_by(|(target, origins)| (origins.len(), *target));
        let (last, targets) =
            (branches.len() - 1, branches.iter().map(|&(target, _)| target).gather::<Vec<_>>());
        let head = |index: usize| {
            if index == last { "_".into() } else { pattern(&branches[index].1) }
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
            self.jump(Some(&lookup), &targets, &path);
        } else if path.fuel <= last {
            let arms: String =
                (0..=last).map(|index| format!("{} => {}, ", head(index), targets[index])).gather();
            self.jump(Some(&format!("match __stack.top() {{ {arms}}}")), &targets, &path);
        } else {
            path.fuel /= branches.len();
            self.branch_on_top(branches, &path);
        }
    }

    /// Enters each target, if the top of the stack is one of its origins.
    fn branch_on_top(&mut self, branches: Vec<(StateId, Vec<StateId>)>, path: &Path) {
        let mut bodies = Vec::new();
        for (target, origins) in &branches {
            let (mut path, branch) = (path.clone(), self.block.branch());
            path.cells[0].origin = Origin::Pushed(origins.clone());
            let trunk = std::mem::replace(&mut self.block, branch);
            self.enter(*target, path);
            bodies.push(std::mem::replace(&mut self.block, trunk).body);
        }
        let arms =
            branches.into_iter().zip(&bodies).map(|((_, states), body)| Arm { states, body });
        let (subject, depth) = ("__stack.top()", path.steps + 1);
        Switch { subject, depth, otherwise: None, comment: &|_| String::new() }
            .write(&mut self.block.body, &arms.gather::<Vec<_>>());
    }
}
