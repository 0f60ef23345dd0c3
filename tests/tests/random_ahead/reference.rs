//! Random grammars, and plain ways to tell what they derive.

use fastrand::Rng;
use std::collections::{BTreeSet, HashMap};
use std::fmt::Write;

pub const TOKENS: [&str; 5] = ["A", "B", "C", "D", "Z"];
/// The last token, which ends every sentence.
pub const END: usize = TOKENS.len() - 1;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Symbol {
    Token(usize),
    Rule(usize),
}

/// Productions with their rules. The first is `r0: r1 Z`.
pub struct Grammar(Vec<(usize, Vec<Symbol>)>);

impl Grammar {
    pub fn random(rng: &mut Rng) -> Grammar {
        let rules = rng.usize(2..=4);
        let mut productions = vec![(0, vec![Symbol::Rule(1), Symbol::Token(END)])];
        for rule in 1..=rules {
            for choice in 0..rng.usize(2..=3) {
                // The first production of a rule uses only later ones, so that it has a sentence.
                let usable = if choice == 0 { rule + 1..rules + 1 } else { 1..rules + 1 };
                let symbol = |rng: &mut Rng| match rng.choice(usable.clone()) {
                    Some(rule) if rng.bool() => Symbol::Rule(rule),
                    _ => Symbol::Token(rng.usize(..END)),
                };
                productions.push((rule, (0..rng.usize(..5)).map(|_| symbol(rng)).collect()));
            }
        }
        Grammar(productions)
    }

    /// Its spec, whose actions build the harness's nodes.
    pub fn spec(&self, declarations: &str) -> String {
        let mut text = format!(
            "%{{ use crate::Node; %}}\n{declarations}\n%token <Node> A [@missing Node::token(\"A\")]\n\
            %token <Node> B [@missing Node::token(\"B\")]\n%token C D Z\n%start <Node> r0\n%%\n"
        );
        for (index, (rule, symbols)) in self.0.iter().enumerate() {
            if index == 0 || self.0[index - 1].0 != *rule {
                writeln!(text, "r{rule}:").unwrap();
            }
            let mut children = String::new();
            text += "  |";
            for (at, symbol) in symbols.iter().enumerate() {
                match *symbol {
                    Symbol::Token(token) if token > 1 => {
                        write!(text, " {}", TOKENS[token]).unwrap();
                        write!(children, "Node::token({:?}), ", TOKENS[token]).unwrap();
                        continue;
                    }
                    Symbol::Token(token) => write!(text, " x{at} = {}", TOKENS[token]).unwrap(),
                    Symbol::Rule(rule) => write!(text, " x{at} = r{rule}").unwrap(),
                }
                write!(children, "x{at}, ").unwrap();
            }
            writeln!(text, " {{ Node::rule(\"r{rule}\", $loc, vec![{children}]) }}").unwrap();
        }
        text
    }

    /// A sentence, with up to three slips if it is to be `faulty`.
    pub fn sentence(&self, rng: &mut Rng, faulty: bool) -> Vec<usize> {
        let (mut tokens, mut pending, mut fuel) =
            (Vec::new(), vec![Symbol::Rule(1)], rng.usize(..7));
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Token(token) => tokens.push(token),
                Symbol::Rule(rule) => {
                    let own: Vec<_> = self.0.iter().filter(|it| it.0 == rule).collect();
                    let choice = if fuel > 0 { rng.usize(..own.len()) } else { 0 };
                    fuel = fuel.saturating_sub(1);
                    pending.extend(own[choice].1.iter().rev());
                }
            }
        }
        tokens.truncate(16);
        for _ in 0..if faulty { rng.usize(1..=3) } else { 0 } {
            let at = rng.usize(..=tokens.len());
            let end = tokens.len().min(at + rng.usize(..2));
            tokens.splice(at..end, rng.bool().then(|| rng.usize(..END)));
        }
        tokens.push(END);
        tokens
    }

    /// Earley's recogniser: the first token that no sentence has there, with those that could come.
    pub fn first_error(&self, tokens: &[usize]) -> Option<(usize, BTreeSet<usize>)> {
        let next =
            |&(production, dot, _): &(usize, usize, usize)| self.0[production].1.get(dot).copied();
        let mut sets = vec![BTreeSet::from([(0, 0, 0)])];
        for (at, &token) in tokens.iter().enumerate() {
            loop {
                let mut set = sets[at].clone();
                for item in &sets[at] {
                    if let Some(Symbol::Rule(rule)) = next(item) {
                        let own = (0..self.0.len()).filter(|&it| self.0[it].0 == rule);
                        set.extend(own.map(|production| (production, 0, at)));
                    } else if next(item).is_none() {
                        let rule = Some(Symbol::Rule(self.0[item.0].0));
                        let waiting = sets[item.2].iter().filter(|it| next(it) == rule);
                        set.extend(waiting.map(|it| (it.0, it.1 + 1, it.2)));
                    }
                }
                if std::mem::replace(&mut sets[at], set).len() == sets[at].len() {
                    break;
                }
            }
            let shifting =
                |token| sets[at].iter().filter(move |it| next(it) == Some(Symbol::Token(token)));
            let shifted: BTreeSet<_> = shifting(token).map(|it| (it.0, it.1 + 1, it.2)).collect();
            if shifted.is_empty() {
                return Some((at, (0..=END).filter(|&it| shifting(it).next().is_some()).collect()));
            }
            sets.push(shifted);
        }
        None
    }

    /// The trees of a sentence in the interpreter's brackets, but no more than two.
    pub fn trees(&self, tokens: &[usize]) -> Vec<String> {
        let mut known: HashMap<(Symbol, usize, usize), Vec<String>> = HashMap::new();
        for (at, &token) in tokens.iter().enumerate() {
            known.insert((Symbol::Token(token), at, at + 1), vec![TOKENS[token].into()]);
        }
        let spans = (0..=tokens.len())
            .flat_map(|len| (0..=tokens.len() - len).map(move |at| (at, at + len)));
        for (start, end) in spans {
            // No rule derives itself, so this many rounds settle those that derive one another.
            for rule in (0..5).flat_map(|_| 0..5) {
                let mut trees = Vec::new();
                for (_, symbols) in self.0.iter().filter(|it| it.0 == rule) {
                    let mut ways = vec![(start, format!("[r{rule}:"))];
                    for &symbol in symbols {
                        let mut longer = Vec::new();
                        for to in start..=end {
                            let extend = |(from, text): &(usize, String)| {
                                let parts = known.get(&(symbol, *from, to)).into_iter().flatten();
                                parts.map(|part| (to, format!("{text} {part}"))).collect::<Vec<_>>()
                            };
                            longer.extend(ways.iter().flat_map(extend).take(2));
                        }
                        ways = longer;
                    }
                    trees.extend(ways.into_iter().filter(|it| it.0 == end).map(|it| it.1 + "]"));
                }
                trees.truncate(2);
                known.insert((Symbol::Rule(rule), start, end), trees);
            }
        }
        known.remove(&(Symbol::Rule(0), 0, tokens.len())).unwrap_or_default()
    }
}
