//! Turns the states of an automaton into tests on bytes.

use crate::Mode;
use crate::automaton::{Accept, Class, Dfa, Edge, StateId};
use crate::pattern::{ClauseId, SymbolSet};
use rmenhir_common::collections::IndexVec;

/// What the code of one state does, in order.
pub(super) struct Step<'a> {
    /// The bytes on which it loops, to be skipped at once.
    pub run: SymbolSet,
    pub accept: Option<&'a Accept>,
    /// Whether the match may have to come back to this state's.
    pub saves: bool,
    /// Whether a match may have been saved when this state is reached.
    pub may_fall_back: bool,
    pub bytes: Vec<(SymbolSet, &'a Edge)>,
    pub wide: Wide<'a>,
    pub eof: Option<&'a Edge>,
}

/// The edges of characters outside ASCII.
pub(super) enum Wide<'a> {
    None,
    /// All take the same edge, and the input is known to be UTF-8.
    All(&'a Edge),
    Classes(Vec<(Vec<Class>, &'a Edge)>),
}

impl<'a> Step<'a> {
    /// One edge for each place in the code that takes one.
    pub fn edges(&self) -> Vec<&'a Edge> {
        let mut edges: Vec<_> = self.bytes.iter().map(|(_, edge)| *edge).chain(self.eof).collect();
        match &self.wide {
            Wide::None => {}
            Wide::All(edge) => edges.push(edge),
            Wide::Classes(groups) => edges.extend(groups.iter().map(|(_, edge)| *edge)),
        }
        edges
    }

    pub fn tests_nothing(&self) -> bool {
        self.bytes.is_empty() && self.eof.is_none() && matches!(self.wide, Wide::None)
    }

    /// Whether its code is a mere exit, which is cheaper to repeat than to jump to.
    pub fn is_exit(&self) -> bool {
        self.run.is_empty() && self.tests_nothing()
    }
}

/// Takes out of the start state the bytes that can only begin a match which `is_skipped`, and
/// returns them, to be passed over as one run before each match. Blanks then cost no dispatch, and
/// a comment that is dropped a character at a time goes at the speed of a vector.
pub(super) fn take_skipped(
    steps: &mut IndexVec<StateId, Step>,
    dfa: &Dfa,
    is_skipped: impl Fn(ClauseId) -> bool,
) -> SymbolSet {
    let start = &steps[dfa.start()];
    let skips = |edge: &Edge| {
        let step = &steps[edge.target];
        step.tests_nothing() && step.accept.is_some_and(|accept| is_skipped(accept.clause))
    };
    let (taken, kept): (Vec<_>, Vec<_>) =
        start.bytes.iter().cloned().partition(|(_, edge)| skips(edge));
    let wide = match start.wide {
        Wide::All(edge) if skips(edge) => Some(edge),
        _ => None,
    };
    let ranges = taken.iter().flat_map(|(set, _)| set.ranges()).copied();
    let skipped = SymbolSet::new(ranges.chain(wide.map(|_| (0x80, 0xFF))));
    let mut targets = taken.iter().map(|(_, edge)| *edge).chain(wide).map(|edge| edge.target);
    let mut edges = dfa.states.iter().flat_map(|state| &state.edges);
    if targets.any(|target| !steps[target].run.minus(&skipped).is_empty())
        || edges.any(|(_, edge)| edge.target == dfa.start())
    {
        return SymbolSet::default();
    }
    steps[dfa.start()].bytes = kept;
    if wide.is_some() {
        steps[dfa.start()].wide = Wide::None;
    }
    skipped
}

pub(super) fn plan(dfa: &Dfa, mode: Mode) -> IndexVec<StateId, Step<'_>> {
    let narrow = SymbolSet::new([(0, mode.unit.narrow() - 1)]);
    let symbols = &dfa.alphabet.classes;
    let narrow_parts: IndexVec<Class, _> =
        symbols.iter().map(|set| narrow.intersection(set)).collect();
    let is_wide =
        |class: &Class| symbols[*class].ranges().last().is_some_and(|r| !narrow.contains(r.1));
    let wide_classes = symbols.ids().filter(is_wide).count();

    let mut steps = IndexVec::new();
    for (id, state) in dfa.states.enumerate() {
        let (mut run, mut bytes, mut wide) = (SymbolSet::default(), Vec::new(), Vec::new());
        let loops = |edge: &Edge| edge.target == id && edge.moves.is_empty();
        for (edge, mut classes) in state.grouped_edges() {
            let set =
                SymbolSet::new(classes.iter().flat_map(|&c| narrow_parts[c].ranges()).copied());
            if loops(edge) {
                run = set;
            } else if !set.is_empty() {
                bytes.push((set, edge));
            }
            classes.retain(is_wide);
            if !classes.is_empty() {
                wide.push((classes, edge));
            }
        }
        bytes.sort();
        let wide = match wide[..] {
            [] => Wide::None,
            [(ref classes, edge)] if classes.len() == wide_classes && !mode.stream => {
                if loops(edge) {
                    run = SymbolSet::new(run.ranges().iter().copied().chain([(0x80, 0xFF)]));
                    Wide::None
                } else {
                    Wide::All(edge)
                }
            }
            _ => Wide::Classes(wide),
        };
        let accept = state.accept.as_ref();
        let may_fail = |(_, edge): &(Class, Edge)| dfa.states[edge.target].accept.is_none();
        let saves = accept.is_some() && state.edges.iter().any(may_fail);
        let eof = state.edge(Class::EOF);
        steps.push(Step { run, accept, saves, may_fall_back: false, bytes, wide, eof });
    }

    let mut after_save: Vec<_> = steps.ids().filter(|&id| steps[id].saves).collect();
    while let Some(id) = after_save.pop() {
        for (_, edge) in &dfa.states[id].edges {
            if !std::mem::replace(&mut steps[edge.target].may_fall_back, true) {
                after_save.push(edge.target);
            }
        }
    }
    steps
}
