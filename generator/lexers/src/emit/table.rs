//! Writes a large automaton as a table and a loop, which rustc compiles at once.
//!
//! Direct code is faster to run, but rustc's time on one function grows faster than its size.

use super::bytes::elements;
use super::flow::Shape;
use crate::automaton::{Dfa, Edge, State, StateId, Value};
use crate::pattern::Unit;
use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::{Idx, IndexSet, IndexVec, IteratorExt};

// An automaton past any of these becomes a table.
const MAX_DIRECT_STATES: usize = 1_000;
/// To registers and tags.
const MAX_DIRECT_ASSIGNMENTS: usize = 600;
/// States that code would reach through a variable, as a table does.
const MAX_DIRECT_ENTRIES: usize = 200;
/// Code is smaller than a table with more cells than this.
const MAX_CELLS: usize = 1 << 22;

/// The `layout` of the automaton as code, unless a table suits it better.
pub(super) fn layout_unless_suited(
    dfa: &Dfa,
    layout: impl FnOnce() -> IndexVec<StateId, Shape>,
) -> Option<IndexVec<StateId, Shape>> {
    let assignments = |state: &State| {
        let moves = state.grouped_edges().keys().map(|edge| edge.moves.len()).sum::<usize>();
        moves + state.accept.as_ref().map_or(0, |accept| accept.tags.len())
    };
    let states = dfa.states.len();
    if states * dfa.alphabet.classes.len() > MAX_CELLS {
        return Some(layout());
    }
    let is_small = states <= MAX_DIRECT_STATES
        && dfa.states.iter().map(assignments).sum::<usize>() <= MAX_DIRECT_ASSIGNMENTS;
    let shapes = is_small.then(layout)?;
    (shapes.iter().filter(|shape| shape.is_entry).count() <= MAX_DIRECT_ENTRIES).then_some(shapes)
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
    cells(code, "NEXT", dfa, &mut |edge| (edge.target.index() as u16 + 1).to_le_bytes());
    let has_tags = dfa.states.iter().flat_map(|state| &state.accept).any(|a| !a.tags.is_empty());
    if has_tags {
        registers(code, dfa);
    }
    emit!(
        code,
        "let (mut state, mut saved) = (0, (0, at));
        loop {{
            let (clause, reads) = STATES[state];
            if clause != 0 {{ saved = (clause, at) }}"
    );
    if has_tags {
        emit!(
            code,
            "registers[0] = at;
            for &(tag, from) in COPIES[ACCEPTS[state] as usize] {{ tags[tag as usize] = registers[from as usize] }}"
        );
    }
    emit!(code, "if !reads {{ break }}\nlet (class, width) = match {peek} {{\nNone => (0, 0),");
    if dfa.alphabet.unit == Unit::Char {
        emit!(code, "Some(0x80..) => match {classify} {{ (0, _) => break, found => found }},");
    }
    emit!(
        code,
        "Some(byte) => (BYTE_CLASSES[byte as usize], 1),
            }};
            let cell = state * {classes} + class as usize;"
    );
    if has_tags {
        emit!(
            code,
            "let moves = COPIES[u32::from_le_bytes([0, 1, 2, 3].map(|byte| MOVES[4 * cell + byte])) as usize];
            for (value, &(_, from)) in moved.iter_mut().zip(moves) {{ *value = registers[from as usize] }}
            for (value, &(to, _)) in moved.iter().zip(moves) {{ registers[to as usize] = *value }}"
        );
    }
    emit!(
        code,
        "match u16::from_le_bytes([NEXT[2 * cell], NEXT[2 * cell + 1]]) {{
                0 => break,
                next => (state, at) = (next as usize - 1, at + width),
            }}
        }}
        break 'scan if saved.0 == 0 {{ (0, at) }} else {{ saved }};"
    );
}

/// Writes a string with `BYTES` bytes for each state and class, which are 0 where there is no edge.
fn cells<const BYTES: usize>(
    code: &mut Code,
    name: &str,
    dfa: &Dfa,
    cell: &mut dyn FnMut(&Edge) -> [u8; BYTES],
) {
    let classes = dfa.alphabet.classes.len();
    emit!(code, "static {name}: &[u8; {}] = b\"\\", BYTES * dfa.states.len() * classes);
    for state in dfa.states.iter() {
        let mut row = vec![[0; BYTES]; classes];
        for (class, edge) in state.edges.iter() {
            row[class.index()] = cell(edge);
        }
        let escape = |byte: u8| if byte == 0 { "\\0".to_owned() } else { format!("\\x{byte:02X}") };
        emit!(code, "{}\\", row.into_iter().flatten().map(escape).collect::<String>());
    }
    emit!(code, "\";");
}

/// Writes the registers, of which the first holds the current offset, and the tables of their moves.
fn registers(code: &mut Code, dfa: &Dfa) {
    let slot = |value: Value| match value {
        Value::Here => 0,
        Value::In(register) => register.index() + 1,
    };
    let mut copies = IndexSet::from_iter([Vec::new()]);
    emit!(code, "// For each state and class, the copies between registers, in four bytes.");
    cells(code, "MOVES", dfa, &mut |edge| {
        let moves = edge.moves.iter().map(|&(to, from)| (slot(Value::In(to)), slot(from)));
        (copies.insert_full(moves.collect()).0 as u32).to_le_bytes()
    });
    emit!(code, "// For each state, the copies from registers to tags.");
    emit!(code, "static ACCEPTS: [u32; {}] = [", dfa.states.len());
    let accepts = dfa.states.iter().map(|state| {
        let tags = state.accept.iter().flat_map(|accept| &accept.tags);
        copies.insert_full(tags.copied().map(slot).enumerate().collect()).0.to_string()
    });
    elements(code, accepts);
    emit!(code, "];\nstatic COPIES: [&[(u32, u32)]; {}] = [", copies.len());
    let pair = |(to, from): &(usize, usize)| format!("({to}, {from})");
    elements(code, copies.iter().map(|list| format!("&[{}]", list.iter().map(pair).joined(", "))));
    let count = 1 + copies.iter().flatten().map(|&(to, from)| to.max(from)).max().unwrap_or(0);
    let most = copies.iter().map(Vec::len).max().unwrap_or(0);
    emit!(code, "];\nlet (mut registers, mut moved) = ([usize::MAX; {count}], [0; {most}]);");
}

const _: () = assert!(crate::limits::MAX_STATES < u16::MAX as usize);
