//! Groups the rules that reach each other by tail calls.
//!
//! Each group becomes one function, in which those calls are jumps. A tail call that leaves its
//! group never comes back, so it can stay a call: the stack is bounded by the number of groups.
//! The groups are the strongly connected components, found by Kosaraju's two searches.

use crate::pattern::RuleId;
use rmenhir_common::collections::IndexVec;

type Graph = IndexVec<RuleId, Vec<RuleId>>;

/// For each rule, the least rule of its group.
pub(crate) fn leaders(callees: &Graph) -> IndexVec<RuleId, RuleId> {
    let mut callers = Graph::filled(Vec::new(), callees.len());
    for (caller, callees) in callees.enumerate() {
        for &callee in callees.iter() {
            callers[callee].push(caller);
        }
    }
    let mut seen = IndexVec::filled(false, callees.len());
    let order: Vec<_> =
        callees.ids().flat_map(|root| postorder(callees, root, &mut seen)).collect();
    seen = IndexVec::filled(false, callees.len());
    let mut leaders: IndexVec<RuleId, RuleId> = callees.ids().collect();
    for &root in order.iter().rev() {
        let group = postorder(&callers, root, &mut seen);
        let leader = group.iter().copied().min().unwrap_or(root);
        for &member in group.iter() {
            leaders[member] = leader;
        }
    }
    leaders
}

/// The rules not yet `seen` that `root` reaches.
fn postorder(graph: &Graph, root: RuleId, seen: &mut IndexVec<RuleId, bool>) -> Vec<RuleId> {
    let (mut order, mut stack) = (Vec::new(), vec![(root, false)]);
    while let Some((rule, finished)) = stack.pop() {
        if finished {
            order.push(rule);
        } else if !std::mem::replace(&mut seen[rule], true) {
            stack.push((rule, true));
            stack.extend(graph[rule].iter().map(|&next| (next, false)));
        }
    }
    order
}
