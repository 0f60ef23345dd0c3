//! Finds the cheapest symbols that finish the rules that a stack has begun.
//!
//! Each item of a state's kernel is a way out of it: insert the rest of the production, reduce, and
//! arrive in a state lower in the stack. Dijkstra's algorithm finds the cheapest way to the bottom.

use super::paths::{Path, Paths};
use crate::parse::ahead::outlook::NEVER;
use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::vec::Vec;
use core::cmp::Reverse;

/// A way out, with the one before it.
struct Step {
    before: Option<usize>,
    rest: &'static [u32],
    /// `None` at the bottom.
    arrives: Option<Path>,
}

impl Paths<'_, '_> {
    /// What finishes every rule, or else those of the top `reach` symbols. Precedence may refuse it.
    pub(super) fn closing(&self, start: Path, reach: usize) -> Option<Vec<u32>> {
        let outlook = self.outlook;
        let mut steps = alloc::vec![Step { before: None, rest: &[], arrives: Some(start) }];
        let (mut queue, mut done) = (BinaryHeap::from([Reverse((0, 0))]), BTreeSet::new());
        let last = loop {
            let Reverse((cost, index)) = queue.pop()?;
            let is_near = |path: &Path| start.under.depth.saturating_sub(path.under.depth) < reach;
            let Some(path) = steps[index].arrives.filter(is_near) else { break index };
            if !done.insert((path.under.depth, path.state)) {
                continue;
            }
            for &[production, dot] in outlook.kernels[path.state as usize] {
                let rest = &outlook.bodies[production as usize][dot as usize..];
                let costs = rest.iter().map(|&symbol| outlook.costs[symbol as usize][1]);
                if costs.clone().all(|cost| cost != NEVER) {
                    let is_entry = production < outlook.tables.entries;
                    let arrives = (!is_entry).then(|| self.reduced(path.under, production, dot));
                    queue.push(Reverse((cost + costs.map(u64::from).sum::<u64>(), steps.len())));
                    steps.push(Step { before: Some(index), rest, arrives });
                }
            }
        };

        let way = core::iter::successors(Some(&steps[last]), |step| Some(&steps[step.before?]));
        let mut pending: Vec<u32> = way.flat_map(|step| step.rest.iter().rev()).copied().collect();
        let mut symbols = Vec::new();
        while let Some(symbol) = pending.pop() {
            match outlook.costs[symbol as usize] {
                [_, 0, _] => {}
                [_, _, NEVER] => symbols.push(symbol),
                [_, _, production] => {
                    pending.extend(outlook.bodies[production as usize].iter().rev())
                }
            }
        }
        Some(symbols)
    }
}
