//! Register allocation: replaces every pseudo-register by a machine register or a stack slot.

mod colouring;
mod interference;
mod liveness;
mod spill;

use crate::cfg::{Function, Instr, Registers};
use crate::register::Reg;

pub(crate) fn assign_registers(function: &mut Function) {
    // The registers made from here on carry spilled values for one instruction, and are never
    // spilled themselves. Each round spills at least one of the others, so the loop ends.
    let spillable = Reg::table_size(function.pseudo_count);
    let colours = loop {
        let live_out = liveness::live_out(function);
        let graph = interference::build(function, &live_out);
        match colouring::colour(graph, spillable) {
            Ok(colours) => break colours,
            Err(spilled) => spill::rewrite(function, &spilled),
        }
    };
    for block in &mut function.blocks {
        block.registers(&mut |reg, _| *reg = colours[reg.index()]);
        block.instructions.retain(|instr| !matches!(instr, Instr::Move(to, from) if to == from));
    }
}
