//! The LR(0) automaton, with each lookahead written as a formula over those of its state's kernel.
//!
//! Closures are computed here, once for each *core* (an LR(0) state). An LR(1) state is then a
//! core and one set for each kernel item, and its successors come from evaluating formulas.

use super::Item;
use super::limits::{Limit, TooLarge};
use super::sets::{SetId, Sets};
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, Nonterminal, ProductionId, Symbol};
use rmenhir_common::collections::{Idx, IndexVec, Interner, index_type};

index_type!(CoreId);
index_type!(FormulaId);
index_type!(
    /// One formula for each kernel item of some core.
    FormulasId
);

/// A lookahead set: some tokens, and those of some kernel items.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Formula {
    pub tokens: SetId,
    /// In increasing order.
    pub kernel_items: Vec<u32>,
}

impl Formula {
    pub fn evaluate(&self, kernel: &[SetId], sets: &mut Sets) -> SetId {
        let items = self.kernel_items.iter();
        items.fold(self.tokens, |set, &item| sets.union(set, kernel[item as usize]))
    }
}

#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub symbol: Symbol,
    pub target: CoreId,
    pub lookaheads: FormulasId,
}

pub(super) struct Core {
    /// In the order of their symbols.
    pub edges: Vec<Edge>,
    pub reductions: Vec<(ProductionId, FormulaId)>,
}

/// Core number `i` is the start of entry number `i`.
pub(super) struct Lr0 {
    /// Each in increasing order.
    pub kernels: Interner<CoreId, Vec<Item>>,
    pub cores: IndexVec<CoreId, Core>,
    pub formulas: Interner<FormulaId, Formula>,
    pub formula_lists: Interner<FormulasId, Vec<FormulaId>>,
}

/// What follows a symbol in a production: its first tokens, and whether it can be empty.
#[derive(Clone, Copy)]
struct Rest {
    first: SetId,
    nullable: bool,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    sets: &'a mut Sets,
    lr0: Lr0,
    rests: IndexVec<ProductionId, Vec<Rest>>,
    /// For each nonterminal, those that start its productions, with all that can follow them there.
    corners: IndexVec<Nonterminal, Vec<(Nonterminal, Rest)>>,
    /// The lookahead of each nonterminal in the current closure.
    closure: IndexVec<Nonterminal, Option<Formula>>,
    members: Vec<Nonterminal>,
    /// Whether a member is waiting to pass its lookahead on. It waits once, however often it grows.
    is_pending: IndexVec<Nonterminal, bool>,
    /// The kernels of the current core's successors, by symbol: terminals, then nonterminals.
    successors: Vec<Vec<(Item, FormulaId)>>,
    items: usize,
}

impl Lr0 {
    pub fn new(grammar: &Grammar, analysis: &Analysis, sets: &mut Sets) -> Result<Lr0, TooLarge> {
        let mut rests = IndexVec::new();
        let mut corners: IndexVec<Nonterminal, Vec<(Nonterminal, Rest)>> =
            IndexVec::filled(Vec::new(), grammar.nonterminals.len());
        for production in grammar.productions.iter() {
            let mut own = vec![Rest { first: Sets::empty(), nullable: true }; production.rhs.len()];
            analysis.each_suffix(grammar, &production.rhs, |at, first, nullable| {
                own[at] = Rest { first: sets.intern(first), nullable }
            });
            if let Some(&Symbol::Nonterminal(corner)) = production.rhs.first() {
                corners[production.lhs].push((corner, own[0]));
            }
            rests.push(own);
        }
        for list in corners.iter_mut() {
            list.sort_by_key(|&(corner, _)| corner);
            list.dedup_by(|(corner, rest), (kept, merged)| {
                if corner == kept {
                    *merged = Rest {
                        first: sets.union(merged.first, rest.first),
                        nullable: merged.nullable || rest.nullable,
                    };
                }
                corner == kept
            });
        }
        let mut builder = Builder {
            grammar,
            sets,
            lr0: Lr0 {
                kernels: Interner::default(),
                cores: IndexVec::new(),
                formulas: Interner::default(),
                formula_lists: Interner::default(),
            },
            rests,
            corners,
            closure: IndexVec::filled(None, grammar.nonterminals.len()),
            members: Vec::new(),
            is_pending: IndexVec::filled(false, grammar.nonterminals.len()),
            successors: vec![Vec::new(); grammar.terminals().len() + grammar.nonterminals.len()],
            items: 0,
        };
        for production in grammar.entries() {
            builder.lr0.kernels.intern(&vec![Item { production, dot: 0 }]);
        }
        let mut edges = 0;
        while builder.lr0.cores.len() < builder.lr0.kernels.values().len() {
            let kernel = builder.lr0.kernels[CoreId::new(builder.lr0.cores.len())].clone();
            builder.close(&kernel);
            let core = builder.core(&kernel);
            edges += core.edges.len();
            let id = builder.lr0.cores.push(core);
            Limit::States.check(builder.lr0.kernels.values().len(), &builder.lr0, id)?;
            Limit::Items.check(builder.items, &builder.lr0, id)?;
            Limit::SetBytes.check(builder.sets.bytes(), &builder.lr0, id)?;
            Limit::Edges.check(edges, &builder.lr0, id)?;
        }
        Ok(builder.lr0)
    }
}

impl Builder<'_> {
    /// Fills `closure` and `members`.
    fn close(&mut self, kernel: &[Item]) {
        let mut pending = Vec::new();
        for (index, item) in kernel.iter().enumerate() {
            if let Some(Symbol::Nonterminal(next)) = item.next(self.grammar) {
                let own = Formula { tokens: Sets::empty(), kernel_items: vec![index as u32] };
                if self.grow(next, self.rests[item.production][item.dot as usize], &own) {
                    pending.push(next);
                }
            }
        }
        let mut next = 0;
        while let Some(&nonterminal) = pending.get(next) {
            next += 1;
            self.is_pending[nonterminal] = false;
            let inherited = self.closure[nonterminal].clone().expect("only members are pending");
            for index in 0..self.corners[nonterminal].len() {
                let (corner, rest) = self.corners[nonterminal][index];
                if self.grow(corner, rest, &inherited) {
                    pending.push(corner);
                }
            }
        }
        self.items += pending.len();
    }

    /// Lets `rest`, and then `inherited`, follow `nonterminal`. Says whether it must now be queued.
    fn grow(&mut self, nonterminal: Nonterminal, rest: Rest, inherited: &Formula) -> bool {
        let mut grew = self.closure[nonterminal].is_none();
        if grew {
            self.members.push(nonterminal);
        }
        let formula = self.closure[nonterminal]
            .get_or_insert(Formula { tokens: Sets::empty(), kernel_items: Vec::new() });
        let mut tokens = self.sets.union(formula.tokens, rest.first);
        if rest.nullable {
            tokens = self.sets.union(tokens, inherited.tokens);
            for item in &inherited.kernel_items {
                if let Err(at) = formula.kernel_items.binary_search(item) {
                    formula.kernel_items.insert(at, *item);
                    grew = true;
                }
            }
        }
        grew |= std::mem::replace(&mut formula.tokens, tokens) != tokens;
        grew && !std::mem::replace(&mut self.is_pending[nonterminal], true)
    }

    /// Sorts the items of the kernel and the closure into edges and reductions, and clears the closure.
    fn core(&mut self, kernel: &[Item]) -> Core {
        let (grammar, lr0) = (self.grammar, &mut self.lr0);
        let slot = |symbol| match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(nonterminal) => grammar.terminals().len() + nonterminal.index(),
        };
        let (mut symbols, mut reductions) = (Vec::new(), Vec::new());
        let mut add = |item: Item, formula| match item.next(grammar) {
            None => reductions.push((item.production, formula)),
            Some(symbol) => {
                let successor = &mut self.successors[slot(symbol)];
                if successor.is_empty() {
                    symbols.push(symbol);
                }
                successor.push((Item { dot: item.dot + 1, ..item }, formula));
            }
        };
        for (index, &item) in kernel.iter().enumerate() {
            add(
                item,
                lr0.formulas
                    .intern(&Formula { tokens: Sets::empty(), kernel_items: vec![index as u32] }),
            );
        }
        self.members.sort();
        for nonterminal in self.members.drain(..) {
            let formula = lr0
                .formulas
                .intern(&self.closure[nonterminal].take().expect("members have a formula"));
            for &production in grammar.nonterminals[nonterminal].productions.iter() {
                add(Item { production, dot: 0 }, formula);
            }
        }
        symbols.sort();
        reductions.sort();
        let (mut items, mut formulas) = (Vec::new(), Vec::new());
        let edges = symbols.into_iter().map(|symbol| {
            let successor = &mut self.successors[slot(symbol)];
            successor.sort();
            self.items += successor.len();
            items.clear();
            formulas.clear();
            for (item, formula) in successor.drain(..) {
                items.push(item);
                formulas.push(formula);
            }
            Edge {
                symbol,
                target: lr0.kernels.intern(&items),
                lookaheads: lr0.formula_lists.intern(&formulas),
            }
        });
        Core { edges: edges.collect(), reductions }
    }
}
