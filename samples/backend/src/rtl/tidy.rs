//! Cleans up after the translation, which makes empty and dead blocks freely.

use crate::cfg::{Block, BlockId, Exit, Function};
use std::mem;

/// Bypasses empty blocks, drops dead ones, and puts the rest in `order`, except that those which
/// stop the program go last.
pub(super) fn tidy(function: &mut Function, order: &[BlockId]) {
    let blocks = &mut function.blocks;
    let destinations = destinations(blocks);
    for block in blocks.iter_mut() {
        block.exit.retarget(|target| destinations[target.index()]);
    }

    let mut reached = vec![false; blocks.len()];
    let mut pending = vec![order[0]];
    while let Some(block) = pending.pop() {
        if !mem::replace(&mut reached[block.index()], true) {
            pending.extend(blocks[block.index()].exit.successors());
        }
    }

    let mut kept: Vec<BlockId> = order.iter().copied().filter(|id| reached[id.index()]).collect();
    kept[1..].sort_by_key(|id| matches!(blocks[id.index()].exit, Exit::Unreachable));
    let mut new_ids = vec![BlockId(0); blocks.len()];
    for (position, id) in kept.iter().enumerate() {
        new_ids[id.index()] = BlockId(position as u32);
    }
    let renumber = |id: &BlockId| {
        let old = &mut blocks[id.index()];
        let mut exit = mem::replace(&mut old.exit, Exit::Unreachable);
        exit.retarget(|target| new_ids[target.index()]);
        Block { instructions: mem::take(&mut old.instructions), exit }
    };
    function.blocks = kept.iter().map(renumber).collect();
}

/// For each block, the first one from there on that does more than jump.
fn destinations(blocks: &[Block]) -> Vec<BlockId> {
    let mut destinations: Vec<BlockId> = (0..blocks.len() as u32).map(BlockId).collect();
    let mut visited = vec![false; blocks.len()];
    for start in 0..blocks.len() {
        let mut path = Vec::new();
        let mut at = start;
        while !mem::replace(&mut visited[at], true) {
            let (Exit::Goto(next), []) = (&blocks[at].exit, &*blocks[at].instructions) else {
                break;
            };
            path.push(at);
            at = next.index();
        }
        let end = destinations[at];
        path.into_iter().for_each(|block| destinations[block] = end);
    }
    destinations
}
