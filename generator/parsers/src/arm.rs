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
use rmenhir_common::collections::{IndexMap, IndexVec, IteratorExt};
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
    /// The span of a token that an error may show as an open bracket.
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
        let block = Block::direct(plan);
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
        self.exits.extend(states.iter().copied().map(if path.token.is_some() {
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

    /// The positions that the cell of `symbol` must have. Recovery may pop any cell, and an
    /// ambiguous phrase may start at any.
    fn slots(&self, symbol: Symbol) -> Slots {
        let mut slots =
            if self.plan.recovers { Slots::ALL } else { self.block.kept(symbol).positions };
        if self.plan.forks {
            slots.insert(Slot::Start);
        }
        slots
    }

    fn flush(&mut self, path: &Path) {
        for cell in &path.cells {
            if let Origin::Pending(state) = cell.origin {
                // While a token is held, only empty symbols are pending.
                let (before, after) = match (&path.token, &cell.span) {
                    (Some(_), _) => ("__stack.push_in_doubt(", ", __r.last_end);".into()),
                    (None, Some(span)) => ("__stack.push_at(", format!(", {span});")),
                    (None, None) => ("__stack.push(", ");".into()),
                };
                self.block.state_line(before, state, &after);
                for slot in self.slots(cell.symbol).iter().filter(|_| path.token.is_none()) {
                    let offset = &cell.operand.positions[slot as usize];
                    self.block.line(format!("{} = {offset};", slot.in_cell(1)));
                }
            }
            self.block.push_value(self.block.kept(cell.symbol), &cell.operand);
        }
    }

    /// The tokens grouped by what `state` does on them, with the errors last.
    fn arms(&self, state: StateId, tokens: &[Terminal]) -> Vec<(Option<Action>, Vec<Terminal>)> {
        let mut arms: Vec<(Option<Action>, Vec<Terminal>)> = Vec::new();
        for &token in tokens {
            let action = self.plan.sole_action(state, token);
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
            self.block.line(match action {
                Some(_) => plan.token_arm(&tokens, value.as_deref()),
                None => "_ => {".into(),
            });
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

    /// Unless the machine takes over, the stacks are not needed again: the error is explained from the mark.
    fn fail(&mut self, state: StateId, path: &Path) {
        if self.plan.hands_over() && path.steps > 0 {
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
        let slots = self.slots(symbol);
        let is_marked = plan.is_opener(token);
        let tracks_end = plan.hands_over() || plan.layout.tracks_end;
        let needs_span = is_marked || tracks_end || plan.options.cst || slots != Slots::default();
        let span =
            if needs_span { self.block.bind("__source.token_span()") } else { String::new() };
        let before =
            if slots.has(Slot::Before) { self.block.bind("__r.last_end") } else { String::new() };
        if tracks_end {
            self.block.line(format!("__r.last_end = {span}.end;"));
        }
        if plan.options.cst {
            self.block.line(format!("__trees.leaf({token}, {span});"));
        }
        let operand = Operand { value, positions: [before, format!("{span}.start")] };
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
        let rule = Symbol::Nonterminal(production.lhs);
        // The items of a list wait on their stack.
        if self.block.kept(rule).items.is_some() && !production.rhs.is_empty() {
            self.flush(&path);
            path.cells.clear();
        }
        let cells = path.cells.split_off(path.cells.len().saturating_sub(production.rhs.len()));
        let stacked = &production.rhs[..production.rhs.len() - cells.len()];
        let kept: Vec<_> = production.rhs.iter().map(|&symbol| self.block.kept(symbol)).collect();
        let mut operands = vec![None; stacked.len()];
        operands.extend(cells.iter().map(|cell| Some(cell.operand.clone())));
        if grammar.is_entry(id) {
            let operand = operands[0].take().unwrap_or_else(|| self.block.pop(kept[0], 1));
            let value = match self.plan.options.cst {
                true => "__trees.take()",
                false => operand.value.as_deref().unwrap_or("()"),
            };
            return self.block.line(format!("return __rt::Ok({});", self.plan.accepted(id, value)));
        }
        let mut origin =
            cells.into_iter().next().map_or(Origin::Pending(state), |cell| cell.origin);
        let above = usize::from(matches!(origin, Origin::Pushed(_)));
        let mut operand = self.block.reduce(id, &kept, &mut operands, above, self.slots(rule));
        if stacked.len() + above > 0 {
            operand.positions = Operand::in_cell(1);
        }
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
        self.goto(Cell { origin, symbol: rule, operand, span: None }, path);
    }

    fn goto(&mut self, cell: Cell, mut path: Path) {
        let parser = self.plan.parser;
        let origins = match &cell.origin {
            Origin::Pending(state) => std::slice::from_ref(state),
            Origin::Pushed(states) => states,
        };
        let mut by_target: IndexMap<StateId, Vec<StateId>> = IndexMap::default();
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
        branches.sort_by_key(|(target, origins)| (origins.len(), *target));
        let (last, targets) =
            (branches.len() - 1, branches.iter().map(|&(target, _)| target).collect::<Vec<_>>());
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
            let arms: String = (0..=last)
                .map(|index| format!("{} => {}, ", head(index), targets[index]))
                .collect();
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
            .write(&mut self.block.body, &arms.collect::<Vec<_>>());
    }
}
