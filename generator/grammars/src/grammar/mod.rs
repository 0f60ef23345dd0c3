//! A plain context-free grammar, with a way back to the text that it came from.

pub mod analysis;
pub mod checks;
pub mod graph;
pub mod token_set;
pub(crate) mod trailing;

use super::expand::{ClauseId, Expanded, Instance, InstanceId};
use super::join::BranchId;
pub use crate::declarations::Terminal;
use crate::declarations::{Declarations, PrecName, TerminalInfo};
use crate::syntax::Attribute;
use rmenhir_common::collections::{Idx, IndexVec, IteratorExt, index_type};
use rmenhir_common::source::Loc;
use std::rc::Rc;

index_type!(Nonterminal);
index_type!(ProductionId);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Terminal(Terminal),
    Nonterminal(Nonterminal),
}

/// The first nonterminals and productions are the *entries* `s' -> s`, one for each start symbol.
/// Every nonterminal is reachable from them.
pub struct Grammar {
    pub expanded: Expanded,
    pub nonterminals: IndexVec<Nonterminal, NonterminalInfo>,
    pub productions: IndexVec<ProductionId, Production>,
}

pub struct NonterminalInfo {
    pub name: String,
    /// For an entry, that of its start symbol.
    pub instance: InstanceId,
    pub productions: Vec<ProductionId>,
}

pub struct Production {
    pub lhs: Nonterminal,
    pub rhs: Vec<Symbol>,
    /// Its `%prec`.
    pub prec: Option<(PrecName, Loc)>,
    /// `None` for an entry.
    pub recipe: Option<Rc<Recipe>>,
}

/// A clause, and what became of each of its parts. Its leaves are the production's symbols.
pub struct Recipe {
    pub clause: ClauseId,
    pub ingredients: Vec<Ingredient>,
    /// The number of leaves.
    pub len: usize,
}

pub enum Ingredient {
    Symbol,
    Inlined(Rc<Recipe>),
}

impl Recipe {
    /// Each ingredient with the index of its first leaf, given that of the recipe's own.
    pub fn placed(&self, first: usize) -> impl Iterator<Item = (usize, &Ingredient)> {
        self.ingredients.iter().scan(first, |next, ingredient| {
            let at = *next;
            *next += ingredient.width();
            Some((at, ingredient))
        })
    }
}

impl Ingredient {
    pub fn width(&self) -> usize {
        match self {
            Ingredient::Symbol => 1,
            Ingredient::Inlined(recipe) => recipe.len,
        }
    }
}

impl Grammar {
    pub fn declarations(&self) -> &Declarations {
        &self.expanded.joined.declarations
    }

    pub fn terminals(&self) -> &IndexVec<Terminal, TerminalInfo> {
        &self.declarations().terminals
    }

    /// The terminals that a lexer can return and the automaton can see: all but the trivia.
    pub fn tokens(&self) -> impl Iterator<Item = Terminal> + Clone {
        let trivia = &self.declarations().trivia;
        (0..self.error().index()).map(Terminal::new).filter(|token| !trivia.contains(token))
    }

    pub fn error(&self) -> Terminal {
        Terminal::new(self.terminals().len() - 2)
    }

    /// `#`.
    pub fn end(&self) -> Terminal {
        Terminal::new(self.terminals().len() - 1)
    }

    pub fn uses_error(&self) -> bool {
        self.productions
            .iter()
            .any(|production| production.rhs.contains(&Symbol::Terminal(self.error())))
    }

    /// The productions `s' -> s`, in the order of the start symbols.
    pub fn entries(&self) -> impl Iterator<Item = ProductionId> + Clone + use<> {
        (0..self.expanded.starts.len()).map(ProductionId::new)
    }

    pub fn is_entry(&self, production: ProductionId) -> bool {
        production.index() < self.expanded.starts.len()
    }

    /// The start symbol of an entry.
    pub fn start(&self, entry: ProductionId) -> Nonterminal {
        match self.productions[entry].rhs[..] {
            [Symbol::Nonterminal(start)] => start,
            _ => unreachable!("an entry is `s' -> s`"),
        }
    }

    /// The nonterminals other than those of entries.
    pub fn proper_nonterminals(&self) -> impl Iterator<Item = Nonterminal> + Clone + use<> {
        self.nonterminals.ids().skip(self.expanded.starts.len())
    }

    /// The last attribute of this name that the symbol has.
    pub fn attribute(&self, symbol: Symbol, name: &str) -> Option<&Attribute> {
        let attributes = match symbol {
            Symbol::Terminal(terminal) => &self.terminals()[terminal].attributes,
            Symbol::Nonterminal(nonterminal) => &self.instance(nonterminal).attributes,
        };
        attributes.iter().rfind(|attribute| attribute.name == name)
    }

    /// The `%dprec` of a production, or else that of the first rule inlined in it that has one.
    pub fn dprec(&self, id: ProductionId) -> Option<u32> {
        let mut pending: Vec<&Recipe> =
            self.productions[id].recipe.as_deref().into_iter().collect();
        while let Some(recipe) = pending.pop() {
            let branch =
                &self.expanded.joined.branches[self.expanded.clauses[recipe.clause].branch];
            if let Some((rank, _)) = branch.dprec {
                return Some(rank);
            }
            for ingredient in recipe.ingredients.iter().rev() {
                if let Ingredient::Inlined(inner) = ingredient {
                    pending.push(inner);
                }
            }
        }
        None
    }

    pub fn instance(&self, nonterminal: Nonterminal) -> &Instance {
        &self.expanded.instances[self.nonterminals[nonterminal].instance]
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals()[terminal].name,
            Symbol::Nonterminal(nonterminal) => &self.nonterminals[nonterminal].name,
        }
    }

    /// Names separated by blanks.
    pub fn names(&self, symbols: impl IntoIterator<Item = Symbol>) -> String {
        symbols.into_iter().map(|symbol| self.name(symbol)).joined(" ")
    }

    /// `lhs -> a b c`, with a dot before symbol number `dot` if there is one.
    pub fn show(&self, production: ProductionId, dot: Option<usize>) -> String {
        let Production { lhs, rhs, .. } = &self.productions[production];
        let mut words = vec![self.nonterminals[*lhs].name.as_str(), "->"];
        words.extend(rhs.iter().map(|&symbol| self.name(symbol)));
        if let Some(dot) = dot {
            words.insert(2 + dot, ".");
        }
        words.join(" ")
    }

    /// Where the user wrote the production, or used the standard rule that has it.
    pub fn production_loc(&self, id: ProductionId) -> Loc {
        let production = &self.productions[id];
        production.recipe.as_ref().map_or(self.instance(production.lhs).loc, |recipe| {
            self.expanded.clause_loc(recipe.clause)
        })
    }

    /// The branch that the production is a copy of, which gives its rank in the text.
    pub fn branch(&self, id: ProductionId) -> Option<BranchId> {
        self.productions[id]
            .recipe
            .as_ref()
            .map(|recipe| self.expanded.clauses[recipe.clause].branch)
    }

    /// The name whose level the production has: its `%prec`, or else its last terminal.
    pub fn prec_name(&self, id: ProductionId) -> Option<PrecName> {
        let production = &self.productions[id];
        production.prec.map(|(name, _)| name).or_else(|| {
            production.rhs.iter().rev().find_map(|symbol| symbol.terminal()).map(PrecName::from)
        })
    }
}

impl Symbol {
    pub fn terminal(self) -> Option<Terminal> {
        if let Symbol::Terminal(terminal) = self { Some(terminal) } else { None }
    }

    pub fn nonterminal(self) -> Option<Nonterminal> {
        if let Symbol::Nonterminal(nonterminal) = self { Some(nonterminal) } else { None }
    }
}
