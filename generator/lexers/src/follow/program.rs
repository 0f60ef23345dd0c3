//! The actions and helpers of a spec, and what can be told of them without running any.

use super::expr::{Expr, Item, TokenId, Value};
use super::{ocaml, rust};
use crate::Lexer;
use crate::pattern::{ClauseId, RuleId};
use rmenhir_common::collections::{Idx, IndexMap, IndexSet, IndexVec};
use rmenhir_common::host::Language;
use rmenhir_common::host::scan::pieces;
use rmenhir_common::source::{Loc, Sources};
use std::rc::Rc;

/// How many helpers within one another are looked into, to tell whether they matter or fail.
const MAX_ROUNDS: usize = 20;

/// A piece of host code, and the words of the spec that are tokens.
pub(super) struct Code<'a> {
    pub text: &'a str,
    pub loc: Loc,
    tokens: &'a IndexMap<usize, TokenId>,
}

impl Code<'_> {
    /// The token that is named at this offset of the text.
    pub fn token(&self, offset: usize) -> Option<TokenId> {
        self.tokens.get(&(self.loc.start() + offset)).copied()
    }
}

pub(super) struct Rule {
    pub parameters: Vec<String>,
    pub actions: IndexVec<ClauseId, Expr>,
}

/// The pairs of a string and a token that one item holds, and the names that it has or uses.
struct Table {
    names: IndexSet<String>,
    pairs: Vec<(Rc<[u8]>, TokenId)>,
}

pub(super) struct Program {
    pub rules: IndexVec<RuleId, Rule>,
    rule_names: IndexSet<String>,
    pub items: IndexMap<String, Item>,
    tables: Vec<Table>,
    /// The functions that may give a token, read input or set a variable; and those that always fail.
    telling: IndexSet<String>,
    failing: IndexSet<String>,
}

/// Something that an expression may do, and that bears on the tokens.
#[derive(PartialEq)]
pub(super) enum Deed<'a> {
    Token(TokenId),
    Call(&'a str),
    Return,
}

impl Program {
    /// `tokens` has the token that is named at each offset of the spec.
    pub fn new(lexer: &Lexer, sources: &Sources, tokens: &IndexMap<usize, TokenId>) -> Program {
        let (spec, is_rust) = (&lexer.spec, lexer.has_rust_actions());
        let code = |loc| Code { text: sources.text(loc), loc, tokens };
        let rule = |(index, rule): (usize, &crate::syntax::Rule)| {
            let parameters = match &lexer.functions {
                Some(functions) => {
                    let parameters = functions[RuleId::new(index)].signature.parameters.iter();
                    parameters.map(|it| it.name.trim_start_matches("r#").to_owned()).collect()
                }
                None => {
                    let heading = rule.name.loc.to(rule.clauses[0].regexp.loc);
                    let words = pieces(sources.text(heading), heading, Language::Ocaml).skip(1);
                    words.map(|it| it.1.to_owned()).take_while(|word| word != "=").collect()
                }
            };
            let read = if is_rust { rust::action } else { ocaml::action };
            Rule {
                parameters,
                actions: rule.clauses.iter().map(|it| read(&code(it.action))).collect(),
            }
        };
        let read = if is_rust { rust::items } else { ocaml::items };
        let items = spec.items().flat_map(|loc| read(&code(loc)));
        let items: Vec<_> = items.collect();
        let mut program = Program {
            rules: spec.rules.iter().enumerate().map(rule).collect(),
            rule_names: spec.rules.iter().map(|rule| rule.name.text.clone()).collect(),
            tables: items.iter().filter_map(Table::of).collect(),
            items: items.into_iter().map(|item| (item.name.clone(), item)).collect(),
            telling: IndexSet::default(),
            failing: IndexSet::default(),
        };
        program.judge_functions();
        program
    }

    fn judge_functions(&mut self) {
        for _ in 0..MAX_ROUNDS {
            let those = |test: &dyn Fn(&Expr) -> bool| -> IndexSet<String> {
                let functions = self.items.values().filter(|it| !it.parameters.is_empty());
                functions.filter(|it| test(&it.body)).map(|it| it.name.clone()).collect()
            };
            let telling = those(&|body| {
                self.deeds(body).iter().any(|deed| *deed != Deed::Return)
                    || body.assigned().iter().any(|&name| self.items.contains_key(name))
                    || body.names().iter().any(|&name| self.has_table(name))
            });
            let failing =
                those(&|body| self.fails(body) && !self.deeds(body).contains(&Deed::Return));
            if (&telling, &failing) == (&self.telling, &self.failing) {
                break;
            }
            (self.telling, self.failing) = (telling, failing);
        }
    }

    pub fn rule(&self, name: &str) -> Option<RuleId> {
        self.rule_names.get_index_of(name).map(RuleId::new)
    }

    /// Whether a call of this rule or function has to be followed.
    pub fn matters(&self, name: &str) -> bool {
        self.rule_names.contains(name) || self.telling.contains(name)
    }

    pub fn always_fails(&self, function: &str) -> bool {
        self.failing.contains(function)
    }

    pub fn deeds<'a>(&self, expr: &'a Expr) -> Vec<Deed<'a>> {
        let mut deeds = Vec::new();
        expr.walk(&mut |expr| match expr {
            Expr::Token(token, _) => deeds.push(Deed::Token(*token)),
            Expr::Name(name) | Expr::Call(name, _) if self.matters(name) => {
                deeds.push(Deed::Call(name))
            }
            Expr::Return(value) if !self.fails(value) => deeds.push(Deed::Return),
            _ => {}
        });
        deeds
    }

    /// Whether no way through `expr` reaches its end.
    pub fn fails(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Fail(_) => true,
            Expr::Call(name, _) => self.always_fails(name),
            Expr::Block(steps) => steps.iter().any(|step| self.fails(step)),
            Expr::Return(inner) | Expr::Let(_, inner) => self.fails(inner),
            Expr::Match(_, arms) => arms.iter().all(|arm| self.fails(&arm.body)),
            _ => false,
        }
    }

    fn has_table(&self, name: &str) -> bool {
        self.items.get(name).is_some_and(|item| item.parameters.is_empty())
            && self.tables.iter().any(|table| table.names.contains(name))
    }

    /// What the tables that go by one of `names` have for `key`; `None` if there is no such table.
    pub fn look_up(&self, names: &[&str], key: &[u8]) -> Option<Value> {
        let is_named = |table: &&Table| names.iter().any(|&name| table.names.contains(name));
        let mut pairs = self.tables.iter().filter(is_named).flat_map(|it| &it.pairs).peekable();
        pairs.peek()?;
        let ignores_case = names.contains(&".eq_ignore_ascii_case");
        let pair = pairs
            .find(|(text, _)| **text == *key || ignores_case && text.eq_ignore_ascii_case(key));
        Some(pair.map_or(Value::Absent, |&(_, token)| Value::Token(token)))
    }
}

impl Table {
    fn of(item: &Item) -> Option<Table> {
        let mut pairs = Vec::new();
        item.body.walk(&mut |expr| {
            let Expr::Call(_, parts) = expr else { return };
            for pair in parts.windows(2) {
                if let [Expr::Value(Value::Text(text)), Expr::Token(token, _)] = pair {
                    pairs.push((text.clone(), *token));
                }
            }
        });
        let names = item.body.names().into_iter().chain([&*item.name]);
        let names = names.filter(|name| name.starts_with(char::is_alphabetic)).map(Into::into);
        (!pairs.is_empty()).then(|| Table { names: names.collect(), pairs })
    }
}
