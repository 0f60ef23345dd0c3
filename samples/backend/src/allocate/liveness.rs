//! Liveness: which registers hold, at the end of each block, a value that may yet be read.
//!
//! The textbook iterates over sets until nothing changes. This takes one register at a time, and
//! walks backwards from each of its uses until it meets a definition (Appel, "Modern Compiler
//! Implementation", section 10.1). The answer is the same, and the time is proportional to its size.

use crate::cfg::{Function, Registers, Role};
use crate::register::Reg;

pub(super) fn live_out(function: &mut Function) -> Vec<Vec<Reg>> {
    let block_count = function.blocks.len();
    let mut predecessors = vec![Vec::new(); block_count];
    // What each block does first with each register, and each block that defines it.
    let mut events: Vec<(Reg, Role, usize)> = Vec::new();
    let mut defined_in = vec![None; Reg::table_size(function.pseudo_count)];
    for (index, block) in function.blocks.iter_mut().enumerate() {
        for successor in block.exit.successors() {
            predecessors[successor.index()].push(index);
        }
        block.registers(&mut |&mut reg, role| {
            if !reg.is_machine() && defined_in[reg.index()] != Some(index) {
                events.push((reg, role, index));
                if role == Role::Definition {
                    defined_in[reg.index()] = Some(index);
                }
            }
        });
    }
    events.sort_by_key(|&(reg, ..)| reg);

    let mut live_out: Vec<Vec<Reg>> = vec![Vec::new(); block_count];
    // Each holds the latest register of which it is true, which saves clearing it.
    let (mut defines, mut live_in) = (vec![None; block_count], vec![None; block_count]);
    let mut pending = Vec::new();
    for events in events.chunk_by(|a, b| a.0 == b.0) {
        let reg = events[0].0;
        for &(_, role, block) in events {
            match role {
                Role::Use => pending.push(block),
                Role::Definition => defines[block] = Some(reg),
            }
        }
        while let Some(block) = pending.pop() {
            if live_in[block].replace(reg) == Some(reg) {
                continue;
            }
            for &predecessor in &predecessors[block] {
                if live_out[predecessor].last() != Some(&reg) {
                    live_out[predecessor].push(reg);
                    if defines[predecessor] != Some(reg) {
                        pending.push(predecessor);
                    }
                }
            }
        }
    }
    live_out
}
