//! Writes a large automaton as a table and a loop, which rustc compiles at once.
//!
//! Direct code is faster to run, but rustc's time on one function grows faster than its size.

use super::bytes::elements;
use crate::automaton::Dfa;
use crate::pattern::Unit;
use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::{Gather, Idx};

/// An automaton with no more states than this is written as code.
const MAX_DIRECT_STATES: usize = 1_000;
/// Code is smaller than a table with more cells than this.
const MAX_CELLS: usize = 1 << 22;

/// Tags need code for their moves.
pub(super) fn suits(dfa: &Dfa, tags: usize) -> bool {
    let states = dfa.states.len();
    tags == 0 && states > MAX_DIRECT_STATES && states * dfa.alphabet.classes.len() <= MAX_CELLS
}

/// Writes the body of the loop `'scan`. `peek` reads a byte, and `classify` a wider character.
pub(super) fn write(code: &mut Code, dfa: &Dfa, peek: &str, classify: &str) {
    let (states, classes) = (dfa.states.len(), dfa.alphabet.classes.len());
    let narrow = dfa.alphabet.unit.narrow();
    emit!(code, "static BYTE_CLASSES: [u32; {narrow}] = [");
    elements(code, (0..narrow).map(|byte| dfa.alphabet.class_of(byte).to_string()));
    emit!(code, "];\n// For each state, its clause or 0, and whether it reads on.");
    emit!(code, "static STATES: [(u32, bool); {states}] = [");
    let facts = dfa.states.iter().map(|state| {
        let clause = state.clause().map_or(0, |clause| clause.index() + 1);
        format!("({clause}, {})", !state.edges.is_empty())
    });
    elements(code, facts);
    emit!(
        code,
        "];\n// For each state and class, one more than the next state or 0, in two bytes."
    );
    emit!(code, "static NEXT: &[u8; {}] = b\"\\", 2 * states * classes);
    for state in dfa.states.iter() {
        let mut row = vec![0; classes];
        for (class, edge) in state.edges.iter() {
            row[class.index()] = edge.target.index() as u16 + 1;
        }
        let cell = |byte: u8| if byte == 0 { "\\0".to_owned() } else { format!("\\x{byte:02X}") };
        emit!(
            code,
            "{}\\",
            row.into_iter().flat_map(u16::to_le_bytes).map(cell).gather::<String>()
        );
    }
    emit!(
        code,
        "\";
        let (mut state, mut saved) = (0, (0, at));
        loop {{
            let (clause, reads) = STATES[state];
            if clause != 0 {{ saved = (clause, at) }}
            if !reads {{ break }}
            let (class, width) = match {peek} {{
                None => (0, 0),"
    );
    if dfa.alphabet.unit == Unit::Char {
        emit!(code, "Some(0x80..) => match {classify} {{ (0, _) => break, found => found }},");
    }
    emit!(
        code,
        "Some(byte) => (BYTE_CLASSES[byte as usize], 1),
            }};
            let cell = 2 * (state * {classes} + class as usize);
            match u16::from_le_bytes([NEXT[cell], NEXT[cell + 1]]) {{
                0 => break,
                next => (state, at) = (next as usize - 1, at + width),
            }}
        }}
        break 'scan if saved.0 == 0 {{ (0, at) }} else {{ saved }};"
    );
}

const _: () = assert!(crate::limits::MAX_STATES < u16::MAX as usize);
