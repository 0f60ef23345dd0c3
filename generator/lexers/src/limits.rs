//! What a spec may not exceed. `docs/lexers.md` states the same figures.

/// The height of a pattern, once its names are replaced by their definitions.
pub(super) const MAX_NESTING: usize = 1_000;

/// The operators and characters of all clauses, once names and repetitions are written out.
pub(super) const MAX_PATTERN_SIZE: usize = 1_000_000;

/// The states of one rule's automaton, before it is minimised.
pub(super) const MAX_STATES: usize = 50_000;

/// The elementary steps that building all the automata of a spec may take.
pub(super) const MAX_STEPS: usize = 100_000_000;
