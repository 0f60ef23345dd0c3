//! Makes the runtime's `Outlook`, for a parser with `%glr` or `%repair`.

use super::Plan;
use super::layout::{symbol_number, symbols};
use super::statics::owned_static;
use super::tables::{encode, number};
use super::words;
use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::IndexVec;
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::analysis::cheapest;
use rmenhir_grammars::grammar::token_set::TokenSet;
use rmenhir_grammars::grammar::{Ingredient, Nonterminal, Recipe, Symbol, Terminal, graph};
#[cfg(feature = "cli")]
use rmenhir_runtime::__private::parsing;

const NEVER: u32 = u32::MAX;
/// What an edit of an ordinary token costs, and the unit of `[@cost n]`.
const UNIT: u32 = 10;
/// No completion is made of a rule that costs more than this.
const MAX_COST: usize = 100_000;

owned_static!(Outlook for Outlook with tables: &'static parsing::Tables {
    forks: Vec<Vec<[u32; 2]>>,
    ranks: Vec<u32>,
    endings: Vec<u32>,
    rules: Vec<String>,
    tokens: Vec<(Option<String>, u32)>,
    costs: Vec<[u32; 3]>,
    stand_ins: Vec<(([u32; 2], Vec<u32>), String)>,
    wrappers: Vec<u32>,
    kernels: Vec<Vec<[u32; 2]>>,
    bodies: Vec<Vec<u32>>,
});

impl Plan<'_> {
    pub(super) fn outlook(&self) -> Outlook {
        let Parser { grammar, analysis, automaton } = self.parser;
        let mut outlook = Outlook {
            endings: analysis.last_tokens(grammar).iter().map(number).collect(),
            rules: grammar.nonterminals.iter().map(|rule| rule.name.clone()).collect(),
            ..Outlook::default()
        };
        if self.forks {
            let encoded = |(token, action)| [number(token), encode(action)];
            let forks = |state| automaton.forks(grammar, state).into_iter().map(encoded).collect();
            outlook.forks = automaton.states.ids().map(forks).collect();
            let rank = |id| grammar.dprec(id).map_or(0, |rank| rank.saturating_add(1));
            outlook.ranks = grammar.productions.ids().map(rank).collect();
        }
        if self.repairs {
            self.add_repairs(&mut outlook);
        }
        outlook
    }

    fn add_repairs(&self, outlook: &mut Outlook) {
        let Parser { grammar, automaton, .. } = self.parser;
        let code = |symbol| symbol_number(grammar, symbol) as u32;
        // A closer too many is commoner than a missing opener.
        let deletion = |token| {
            self.given_cost(Symbol::Terminal(token))
                .unwrap_or(UNIT - u32::from(self.is_closer(token)))
        };
        // The table is indexed by terminal, so it has the trivia too.
        let tokens = grammar.terminals().ids().take_while(|&it| it < grammar.error());
        outlook.tokens = tokens.map(|it| (self.spelling(it), deletion(it))).collect();

        let cheapest =
            cheapest(grammar, &|symbol| self.insertion(symbol).map(|cost| cost as usize));
        let costs = |symbol: Symbol| {
            let own = self.insertion(symbol).unwrap_or(NEVER);
            match symbol.nonterminal().map(|rule| cheapest[rule]) {
                None => [own, own, NEVER],
                Some(Some((cost, way))) if cost <= MAX_COST => {
                    [own, cost as u32, way.map_or(NEVER, number)]
                }
                Some(_) => [own, NEVER, NEVER],
            }
        };
        outlook.costs = symbols(grammar).map(costs).collect();

        for rule in grammar.proper_nonterminals() {
            let symbol = Symbol::Nonterminal(rule);
            if let Some(first) = self.insertion(symbol).and_then(|_| self.first_token(rule)) {
                let states =
                    automaton.states.enumerate().filter(|(_, it)| it.target(symbol).is_some());
                let states = states.map(|(state, _)| number(state)).collect();
                let phrase = words::stand_in_phrase(grammar, rule);
                outlook.stand_ins.push((([code(symbol), number(first)], states), phrase));
            }
        }
        outlook.wrappers = self.wrappers().into_iter().map(Symbol::Nonterminal).map(code).collect();
        let kernel = |state| {
            automaton.kernel(state).iter().map(|it| [number(it.production), it.dot]).collect()
        };
        outlook.kernels = automaton.states.ids().map(kernel).collect();
        let bodies =
            grammar.productions.iter().map(|it| it.rhs.iter().copied().map(code).collect());
        outlook.bodies = bodies.collect();
    }

    /// The text of a token that has only one.
    fn spelling(&self, token: Terminal) -> Option<String> {
        let info = &self.parser.grammar.terminals()[token];
        let text = info.alias_text().filter(|text| info.ty.is_none() && !text.is_empty())?;
        Some(if text == "\\n" { "\n".into() } else { text })
    }

    fn given_cost(&self, symbol: Symbol) -> Option<u32> {
        let cost: u32 =
            self.parser.grammar.attribute(symbol, "cost")?.payload.trim().parse().ok()?;
        Some(cost.saturating_mul(UNIT).max(1))
    }

    /// What inserting the symbol costs, if it can be. People leave out separators and closers more
    /// often than anything else.
    fn insertion(&self, symbol: Symbol) -> Option<u32> {
        let grammar = &self.parser.grammar;
        let has_value = grammar.attribute(symbol, "missing").is_some();
        let usual = match symbol {
            Symbol::Nonterminal(rule) => {
                let is_entry = grammar.is_entry(grammar.nonterminals[rule].productions[0]);
                let is_list = self.layout.kept(grammar, symbol).items.is_some();
                (has_value && !is_entry && !is_list && self.first_token(rule).is_some())
                    .then_some(UNIT - 1)?
            }
            Symbol::Terminal(token) if token >= grammar.error() => return None,
            Symbol::Terminal(token) if grammar.terminals()[token].ty.is_some() => {
                (has_value || self.options.ignores_actions()).then_some(UNIT + 1)?
            }
            Symbol::Terminal(token) => match words::phrase(grammar, token).as_str() {
                "`;`" | "SEMI" | "SEMICOLON" | "end of line" => UNIT - 3,
                "`,`" | "COMMA" => UNIT - 2,
                _ if self.is_closer(token) => UNIT - 2,
                _ if self.is_opener(token) => UNIT + 2,
                _ => UNIT,
            },
        };
        self.given_cost(symbol).or(Some(usual))
    }

    /// The token whose reductions are made before the rule is inserted: a name or a literal if it
    /// can start with one, since precedence has no say on those.
    fn first_token(&self, rule: Nonterminal) -> Option<Terminal> {
        let Parser { grammar, analysis, .. } = self.parser;
        let mut first = TokenSet::empty(grammar.terminals().len());
        analysis.add_first(Symbol::Nonterminal(rule), &mut first);
        let tokens = first.iter().filter(|&token| token < grammar.error());
        tokens.min_by_key(|&token| grammar.terminals()[token].ty.is_none())
    }

    /// The rules that can give back their token when they hold only one, since no action on the way
    /// has changed a parameter.
    fn wrappers(&self) -> Vec<Nonterminal> {
        let Parser { grammar, analysis, .. } = self.parser;
        let mut parts = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
        let mut has_effect = IndexVec::filled(false, grammar.nonterminals.len());
        for production in grammar.productions.iter().filter(|_| !self.options.ignores_actions()) {
            if production.rhs.iter().filter(|&&symbol| !analysis.nullable(symbol)).count() <= 1 {
                parts[production.lhs]
                    .extend(production.rhs.iter().filter_map(|it| it.nonterminal()));
                has_effect[production.lhs] |=
                    production.recipe.as_ref().is_some_and(|it| self.may_change_parameters(it));
            }
        }
        for component in graph::components(&parts) {
            let mut reached = component.iter().flat_map(|&rule| &parts[rule]).chain(&component);
            let any = reached.any(|&rule| has_effect[rule]);
            component.iter().for_each(|&rule| has_effect[rule] = any);
        }
        grammar.proper_nonterminals().filter(|&rule| !has_effect[rule]).collect()
    }

    fn may_change_parameters(&self, recipe: &Recipe) -> bool {
        self.may_change_a_parameter(self.action(recipe.clause))
            || recipe.ingredients.iter().any(|ingredient| {
                matches!(ingredient, Ingredient::Inlined(inner) if self.may_change_parameters(inner))
            })
    }
}
