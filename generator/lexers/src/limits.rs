//! What a spec may not exceed. `docs/lexers.md` states the same figures.

/// The height of a pattern, once its names are replaced by their definitions.
pub(super) const MAX_NESTING: usize = 1_000;

/// The operators and characters of all clauses, once names and repetitions are written out.
pub(super) const MAX_PATTERN_SIZE: usize = 1_000_000;

/// The operators and characters that are held in memory, in `let`s too, used or not. A set counts
/// once more for each [`RANGES_PER_NODE`] ranges, so `\w` counts about fifty times.
pub(super) const MAX_STORED_SIZE: usize = 2_000_000;
pub(super) const RANGES_PER_NODE: usize = 16;

/// The bytes of one `re"…"`, and its classes such as `\w` and `\p{L}`. `regex-syntax` builds all
/// of it before any can be counted.
pub(super) const MAX_REGEX_SIZE: usize = 1_000_000;
pub(super) const MAX_REGEX_CLASSES: usize = 10_000;

/// The tokens of a spec, where an action is one.
pub(super) const MAX_SPEC_TOKENS: usize = 3_000_000;

/// The states of one rule's automaton, before it is minimised.
pub(super) const MAX_STATES: usize = 50_000;

/// The elementary steps that building all the automata of a spec may take.
pub(super) const MAX_STEPS: usize = 100_000_000;
