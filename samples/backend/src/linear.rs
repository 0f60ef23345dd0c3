//! Linearisation: from a graph to a list, with a jump only where the next block is not the one
//! that follows, and a label only where something jumps.

use crate::cfg::{BlockId, Callee, Exit, Function, Instr, Test};
use crate::register::Reg;

pub(crate) enum Line<'a> {
    Label {
        block: BlockId,
        starts_loop: bool,
    },
    Instr(&'a Instr),
    Jump(BlockId),
    /// Jumps if the outcome of the test is the given one.
    JumpIf(&'a Test, bool, BlockId),
    JumpThrough(Reg, &'a [BlockId]),
    TailCall(&'a Callee),
    Return,
}

pub(crate) fn linearise(function: &Function) -> Vec<Line<'_>> {
    let mut lines = Vec::new();
    let mut is_target = vec![false; function.blocks.len()];
    let mut is_loop = vec![false; function.blocks.len()];
    for (index, block) in function.blocks.iter().enumerate() {
        let next = BlockId(index as u32 + 1);
        let mut target = |block: BlockId| {
            is_target[block.index()] = true;
            is_loop[block.index()] |= block.index() <= index;
            block
        };
        lines.push(Line::Label { block: BlockId(index as u32), starts_loop: false });
        lines.extend(block.instructions.iter().map(Line::Instr));
        match &block.exit {
            &Exit::Goto(to) => lines.extend((to != next).then(|| Line::Jump(target(to)))),
            &Exit::Branch(ref test, yes, no) if yes == next => {
                lines.push(Line::JumpIf(test, false, target(no)));
            }
            &Exit::Branch(ref test, yes, no) => {
                lines.push(Line::JumpIf(test, true, target(yes)));
                lines.extend((no != next).then(|| Line::Jump(target(no))));
            }
            Exit::Table(position, table) => {
                table.iter().for_each(|&block| _ = target(block));
                lines.push(Line::JumpThrough(*position, table));
            }
            Exit::Return(_) => lines.push(Line::Return),
            Exit::TailCall(call) => lines.push(Line::TailCall(&call.callee)),
            Exit::Unreachable => {}
        }
    }
    lines.retain_mut(|line| match line {
        Line::Label { block, starts_loop } => {
            *starts_loop = is_loop[block.index()];
            is_target[block.index()]
        }
        _ => true,
    });
    lines
}
