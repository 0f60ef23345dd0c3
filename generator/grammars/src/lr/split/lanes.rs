//! Finds the doubts of each state, and traces them back to the states that decide them.

use super::doubt::{Choice, Doubt, Support, choose, classes};
use crate::grammar::token_set::TokenSet;
use crate::grammar::{Grammar, ProductionId, Terminal};
use crate::lr::actions::Actions;
use crate::lr::graph::{self, Graph, VertexId};
use crate::lr::limits::{Limit, TooLarge};
use crate::lr::lr0::{Edge, FormulaId, Lr0};
use crate::lr::precedence;
use crate::lr::sets::{SetId, Sets};
use rmenhir_common::collections::{IndexMap, IndexVec};
use std::collections::VecDeque;

#[derive(Default)]
pub(super) struct Lane {
    /// The doubts of the vertex itself, each with the tokens that it is about.
    pub own: Vec<(Doubt, TokenSet)>,
    /// Those, and the doubts of later vertices that depend on how this one is reached.
    pub doubts: IndexMap<Doubt, TokenSet>,
    /// The tokens that have several actions in the vertex, if any has.
    pub contested: Option<TokenSet>,
}

/// The tokens that a production claims on every way to a vertex, and on some way.
struct Claim {
    production: ProductionId,
    always: TokenSet,
    possibly: TokenSet,
    /// The kernel items whose lookaheads it inherits.
    items: Vec<u32>,
}

pub(super) type Lanes = IndexVec<VertexId, Lane>;

struct Tracer<'a> {
    grammar: &'a Grammar,
    lr0: &'a Lr0,
    sets: &'a Sets,
    graph: &'a Graph,
    /// The lookaheads that each vertex has however it is reached.
    certain: IndexVec<VertexId, Vec<SetId>>,
}

/// `None` if no state has a doubt. The shifts that always lose are cut from `graph`.
pub(super) fn trace(
    grammar: &Grammar,
    lr0: &Lr0,
    sets: &mut Sets,
    graph: &mut Graph,
) -> Result<Option<Lanes>, TooLarge> {
    let mut rivalries = Vec::new();
    for (id, vertex) in graph.enumerate() {
        let core = &lr0.cores[vertex.core];
        if !core.reductions.is_empty() && core.reductions.len() + core.edges.len() > 1 {
            let actions = Actions::of(grammar, lr0, sets, vertex);
            if !actions.contested().is_empty() {
                rivalries.push((id, actions));
            }
        }
    }
    if rivalries.is_empty() {
        return Ok(None);
    }

    let certain = certain(lr0, sets, graph, rivalries.iter().map(|&(id, _)| id).collect());
    let tracer = Tracer { grammar, lr0, sets, graph, certain };
    let mut lanes: IndexVec<_, Lane> = graph.ids().map(|_| Lane::default()).collect();
    for (id, actions) in &rivalries {
        lanes[*id] = tracer.own_doubts(*id, actions);
    }
    if lanes.iter().all(|lane| lane.own.is_empty()) {
        return Ok(None);
    }

    let certain = tracer.certain;
    for (id, actions) in &rivalries {
        let vertex = &mut graph[*id];
        for (edge, target) in lr0.cores[vertex.core].edges.iter().zip(&mut vertex.targets) {
            if let Some(token) = edge.symbol.terminal()
                && choose(grammar, token, true, actions.reducing_on(token).into_iter())
                    != Some(Choice::Shift)
                && lanes[*id].own.iter().all(|(_, tokens)| !tokens.contains(token))
            {
                *target = None;
            }
        }
    }
    Tracer { grammar, lr0, sets, graph, certain }.trace_back(lanes).map(Some)
}

/// For each vertex, the edges into it: their vertices, and their indices there.
fn incoming(graph: &Graph) -> IndexVec<VertexId, Vec<(VertexId, u32)>> {
    let mut incoming = IndexVec::filled(Vec::new(), graph.len());
    for (id, vertex) in graph.enumerate() {
        for (index, target) in vertex.targets.iter().enumerate() {
            if let Some(target) = *target {
                incoming[target].push((id, index as u32));
            }
        }
    }
    incoming
}

/// The lookaheads that are there on every path, for the `pending` vertices and those that they
/// inherit from. They settle nearly every conflict between operators at once, for all its tokens.
fn certain(
    lr0: &Lr0,
    sets: &mut Sets,
    graph: &Graph,
    mut pending: Vec<VertexId>,
) -> IndexVec<VertexId, Vec<SetId>> {
    let (incoming, mut wanted) = (incoming(graph), IndexVec::filled(false, graph.len()));
    pending.iter().for_each(|&id| wanted[id] = true);
    while let Some(id) = pending.pop() {
        for &(from, index) in &incoming[id] {
            let edge = &lr0.cores[graph[from].core].edges[index as usize];
            let inherits = |&formula: &FormulaId| !lr0.formulas[formula].kernel_items.is_empty();
            if !wanted[from] && lr0.formula_lists[edge.lookaheads].iter().any(inherits) {
                wanted[from] = true;
                pending.push(from);
            }
        }
    }
    let possible = graph.iter().map(|vertex| vertex.lookaheads.clone()).collect();
    graph::flow(graph, lr0, sets, possible, |id| wanted[id], Sets::intersection)
}

impl Tracer<'_> {
    fn own_doubts(&self, id: VertexId, actions: &Actions) -> Lane {
        let grammar = self.grammar;
        let mut reductions = self.lr0.cores[self.graph[id].core].reductions.clone();
        reductions.sort_by_key(|&(production, _)| grammar.branch(production));
        let claims: Vec<_> = reductions
            .iter()
            .map(|&(production, formula)| self.claim(production, id, [formula]))
            .collect();
        let contested = actions.contested();

        // Tokens share a doubt if precedence treats them alike.
        let mut alike: IndexMap<_, (Terminal, TokenSet)> = IndexMap::default();
        for token in contested.iter() {
            if claims.iter().any(|it| it.possibly.contains(token) && !it.always.contains(token)) {
                let verdict = |claim: &Claim| precedence::compare(grammar, token, claim.production);
                let verdicts: Option<Vec<_>> =
                    actions.shifts.contains(token).then(|| claims.iter().map(verdict).collect());
                let class = alike
                    .entry(verdicts)
                    .or_insert_with(|| (token, self.sets[Sets::empty()].clone()));
                class.1.insert(token);
            }
        }
        let own = alike.into_iter().flat_map(|(verdicts, (token, tokens))| {
            self.doubts(token, verdicts.is_some(), tokens, &claims)
        });
        Lane { own: own.collect(), doubts: IndexMap::default(), contested: Some(contested) }
    }

    /// The claim of `production` to the tokens that `formulas` give in the vertex `id`.
    fn claim(
        &self,
        production: ProductionId,
        id: VertexId,
        formulas: impl IntoIterator<Item = FormulaId>,
    ) -> Claim {
        let (mut always, mut items) = (self.sets[Sets::empty()].clone(), Vec::new());
        for formula in formulas {
            always.add(&self.sets[self.lr0.formulas[formula].tokens]);
            items.extend(&self.lr0.formulas[formula].kernel_items);
        }
        items.sort();
        items.dedup();
        let mut possibly = always.clone();
        for &item in &items {
            always.add(&self.sets[self.certain[id][item as usize]]);
            possibly.add(&self.sets[self.graph[id].lookaheads[item as usize]]);
        }
        Claim { production, always, possibly, items }
    }

    /// The open doubts that `claims` raise about `tokens`, which `token` stands for.
    fn doubts(
        &self,
        token: Terminal,
        shifts: bool,
        tokens: TokenSet,
        claims: &[Claim],
    ) -> Vec<(Doubt, TokenSet)> {
        let tests: Vec<_> = claims.iter().flat_map(|it| [&it.always, &it.possibly]).collect();
        let doubts = classes(tokens, &tests).into_iter().map(|(member, class)| {
            let rivals = claims.iter().filter(|it| it.possibly.contains(member)).map(|it| {
                let is_certain = it.always.contains(member);
                (
                    it.production,
                    if is_certain { Support::Always } else { Support::Items(it.items.clone()) },
                )
            });
            (Doubt::new(token, shifts, rivals), class)
        });
        doubts.filter(|(doubt, _)| doubt.is_open(self.grammar)).collect()
    }

    /// What `doubt`, which is at the end of `edge`, leaves open in the vertex that the edge leaves.
    fn before(
        &self,
        doubt: &Doubt,
        tokens: &TokenSet,
        from: VertexId,
        edge: &Edge,
    ) -> Vec<(Doubt, TokenSet)> {
        let formulas = &self.lr0.formula_lists[edge.lookaheads];
        let claims = doubt.claims.iter().map(|&(production, ref support)| match support {
            Support::Always => Claim {
                production,
                always: tokens.clone(),
                possibly: tokens.clone(),
                items: Vec::new(),
            },
            Support::Items(items) => {
                self.claim(production, from, items.iter().map(|&item| formulas[item as usize]))
            }
        });
        self.doubts(doubt.token, doubt.shifts, tokens.clone(), &claims.collect::<Vec<_>>())
    }

    fn trace_back(&self, mut lanes: Lanes) -> Result<Lanes, TooLarge> {
        let incoming = incoming(self.graph);
        // For each doubt that is queued, the tokens that have not been traced yet.
        let (mut queue, mut fresh) = (VecDeque::new(), IndexMap::<_, TokenSet>::default());
        let own = lanes
            .enumerate()
            .flat_map(|(id, lane)| lane.own.iter().map(move |it| (id, it.clone())));
        let (mut found, mut steps): (Vec<_>, _) = (own.collect(), 0);
        let none = || self.sets[Sets::empty()].clone();
        loop {
            for (id, (doubt, mut tokens)) in found.drain(..) {
                let entry = lanes[id].doubts.entry(doubt);
                let key = (id, entry.index());
                let known = entry.or_insert_with(none);
                tokens.subtract(known);
                if known.add(&tokens) {
                    let queued = fresh.entry(key).or_insert_with(|| {
                        queue.push_back(key);
                        none()
                    });
                    queued.add(&tokens);
                }
            }
            let Some((id, at)) = queue.pop_front() else { return Ok(lanes) };
            let tokens = fresh.swap_remove(&(id, at)).expect("it was queued");
            let (doubt, _) = lanes[id].doubts.get_index(at).expect("doubts stay");
            for &(from, index) in &incoming[id] {
                let edge = &self.lr0.cores[self.graph[from].core].edges[index as usize];
                found.extend(
                    self.before(doubt, &tokens, from, edge).into_iter().map(|it| (from, it)),
                );
            }
            steps += incoming[id].len() * doubt.claims.len();
            Limit::Tracing.check(steps, self.lr0, self.graph[id].core)?;
        }
    }
}
