//! Runs the automaton on a sentence, plainly. It is the reference for the generated parsers.

use super::Parser;
use super::grammar::token_set::TokenSet;
use super::grammar::{Grammar, ProductionId, Symbol, Terminal};
use super::lr::{Action, StateId};
use super::sentence::Sentence;
use super::tree::Node;

/// How many times `EOF` is supplied after the end of a sentence.
const MAX_IMPLICIT_EOFS: usize = 1_000;

/// What happens to the token at which an error is found, once `error` is shifted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Tokens are dropped until one fits, as in generated parsers.
    Yacc,
    /// `error` takes the place of that one token, as in Menhir.
    Legacy,
}

pub enum Outcome {
    /// A prefix of the sentence was parsed to this tree.
    Accept(Vec<Node>),
    Reject,
    /// The parser wanted a token after the last.
    Overshoot,
}

struct Run<'a> {
    parser: &'a Parser,
    trace: Option<&'a dyn Fn(&str)>,
    states: Vec<StateId>,
    /// For each state but the first, where the tree of the symbol that led to it starts.
    starts: Vec<usize>,
    tree: Vec<Node>,
    final_tokens: Option<TokenSet>,
    /// Dropped tokens that an outer `error` rule gives another chance, last first.
    again: Vec<Terminal>,
}

/// The tokens that the parser sees, with their places in the sentence. As in Menhir, a grammar that
/// has a token `EOF` gets it after the end.
pub fn input(grammar: &Grammar, sentence: &Sentence) -> impl Iterator<Item = (usize, Terminal)> {
    let eofs = grammar.declarations().terminal("EOF").into_iter().cycle().take(MAX_IMPLICIT_EOFS);
    let tokens = sentence.tokens.iter().copied().chain(eofs).enumerate();
    tokens.filter(|(_, token)| !grammar.declarations().trivia.contains(token))
}

pub fn interpret(
    parser: &Parser,
    sentence: &Sentence,
    strategy: Strategy,
    trace: Option<&dyn Fn(&str)>,
) -> Outcome {
    let grammar = &parser.grammar;
    let mut input = input(grammar, sentence).map(|(_, token)| token);
    let states = vec![parser.automaton.start(sentence.entry)];
    let mut run = Run {
        parser,
        trace,
        states,
        starts: Vec::new(),
        tree: Vec::new(),
        final_tokens: None,
        again: Vec::new(),
    };
    let mut lookahead = None;
    loop {
        let state = run.state();
        run.log(|| format!("State {state}:"));
        let action = match parser.automaton.states[state].default_reduction {
            Some(production) => Some(Action::Reduce(production)),
            None => {
                let Some(token) = lookahead.or_else(|| run.read(&mut input)) else {
                    return Outcome::Overshoot;
                };
                lookahead = Some(token);
                parser.automaton.action(state, token)
            }
        };
        match (action, lookahead) {
            (Some(Action::Reduce(production)), _) if grammar.is_entry(production) => {
                run.log(|| "Accepting".into());
                return Outcome::Accept(run.tree);
            }
            (Some(Action::Reduce(production)), _) => run.reduce(production),
            (Some(Action::Shift(target)), Some(token)) => {
                run.shift(token, target);
                lookahead = None;
            }
            _ => {
                run.log(|| "Initiating error handling".into());
                if !run.shift_error(strategy) {
                    return Outcome::Reject;
                }
                lookahead = lookahead.filter(|_| strategy == Strategy::Yacc);
                if let Some(token) = lookahead {
                    match run.drop_tokens(token, &mut input) {
                        Ok(fitting) => lookahead = Some(fitting),
                        Err(outcome) => return outcome,
                    }
                }
            }
        }
    }
}

impl Run<'_> {
    fn log(&self, line: impl FnOnce() -> String) {
        if let Some(trace) = self.trace {
            trace(&line());
        }
    }

    fn state(&self) -> StateId {
        self.states[self.states.len() - 1]
    }

    fn name(&self, token: Terminal) -> &str {
        &self.parser.grammar.terminals()[token].name
    }

    fn read(&mut self, input: &mut impl Iterator<Item = Terminal>) -> Option<Terminal> {
        self.again.pop().or_else(|| {
            input.next().inspect(|&token| {
                self.log(|| format!("Lookahead token is now {}", self.name(token)))
            })
        })
    }

    fn shift(&mut self, token: Terminal, target: StateId) {
        self.log(|| format!("Shifting ({}) to state {target}", self.name(token)));
        self.states.push(target);
        self.starts.push(self.tree.len());
        self.tree.push(Node::Leaf(Symbol::Terminal(token)));
    }

    fn reduce(&mut self, production: ProductionId) {
        self.log(|| format!("Reducing production {}", self.parser.grammar.show(production, None)));
        self.parser.automaton.reduce(&self.parser.grammar, &mut self.states, production);
        self.starts.push(self.tree.len());
        self.starts.truncate(self.states.len() - 1);
        self.tree.push(Node::Inner(production));
    }

    /// The reductions that `token` would cause, if it would then be shifted or not be needed.
    fn try_token(&self, token: Terminal) -> Option<Vec<ProductionId>> {
        let (automaton, mut states, mut reductions) =
            (&self.parser.automaton, self.states.clone(), Vec::new());
        loop {
            let state = states[states.len() - 1];
            match automaton.states[state]
                .default_reduction
                .map(Action::Reduce)
                .or_else(|| automaton.action(state, token))?
            {
                Action::Reduce(production) if !self.parser.grammar.is_entry(production) => {
                    automaton.reduce(&self.parser.grammar, &mut states, production);
                    reductions.push(production);
                }
                _ => return Some(reductions),
            }
        }
    }

    /// Pops to a state that shifts `error`, and shifts it, if there is one. Like yacc's default
    /// reductions, reductions on `error` come before the first pop; in Menhir, after each one too.
    fn shift_error(&mut self, strategy: Strategy) -> bool {
        let (error, mut may_reduce) = (self.parser.grammar.error(), true);
        loop {
            if may_reduce {
                for production in self.try_token(error).into_iter().flatten() {
                    self.reduce(production);
                }
            }
            if let Some(target) =
                self.parser.automaton.states[self.state()].target(Symbol::Terminal(error))
            {
                self.shift(error, target);
                return true;
            }
            let Some(start) = self.starts.pop() else { return false };
            self.tree.truncate(start);
            self.states.pop();
            may_reduce = strategy == Strategy::Legacy;
        }
    }

    /// Moves the `error` on top to the nearest state further out after which one of `tokens` fits.
    fn try_outer_rule(&mut self, tokens: &[Terminal]) -> Option<()> {
        let (states, error) = (&self.parser.automaton.states, self.parser.grammar.error());
        if states[self.state()].default_reduction.is_some() {
            return None;
        }
        let whole = self.states.clone();
        let (depth, target) = (1..whole.len() - 1).rev().find_map(|depth| {
            let target = states[whole[depth - 1]].target(Symbol::Terminal(error))?;
            self.states = [&whole[..depth], &[target]].concat();
            tokens.iter().any(|&token| self.try_token(token).is_some()).then_some((depth, target))
        })?;
        self.tree.truncate(self.starts[depth - 1]);
        self.starts.truncate(depth - 1);
        self.states.pop();
        self.shift(error, target);
        Some(())
    }

    /// The first token from `token` on that fits.
    fn drop_tokens(
        &mut self,
        mut token: Terminal,
        input: &mut impl Iterator<Item = Terminal>,
    ) -> Result<Terminal, Outcome> {
        let Parser { grammar, analysis, .. } = self.parser;
        let mut dropped = Vec::new();
        while self.try_token(token).is_none() {
            dropped.push(token);
            if self
                .final_tokens
                .get_or_insert_with(|| analysis.final_tokens(grammar))
                .contains(token)
            {
                self.try_outer_rule(&dropped).ok_or(Outcome::Reject)?;
                self.again.extend(dropped.drain(..).rev());
            } else {
                self.log(|| format!("Discarding token {}", self.name(token)));
            }
            token = self.read(input).ok_or(Outcome::Overshoot)?;
        }
        Ok(token)
    }
}
