//! Core patterns: what is left of a clause once names, literals and `#` are gone.
//!
//! Patterns share their parts, so a chain of `let`s that doubles at each step stays small until
//! its recorded size is checked against the limit.

mod bindings;
mod lower;
mod regex;
mod set;

use crate::limits::{MAX_STORED_SIZE, RANGES_PER_NODE};
pub use bindings::{Binding, Place};
pub use lower::lower;
use rmenhir_common::collections::{IndexVec, index_type};
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::source::Loc;
pub use set::{SymbolSet, Unit};
use std::rc::Rc;

index_type!(
    /// A rule, in the order of the spec.
    RuleId
);
index_type!(
    /// A clause of one rule. Of two that match the same text, the smaller wins.
    ClauseId
);

pub(crate) struct Rule {
    pub shortest: bool,
    pub clauses: IndexVec<ClauseId, Clause>,
}

pub struct Clause {
    /// With its trailing context.
    pub pattern: Pattern,
    /// Where the lexeme ends in the match, if there is a trailing context.
    pub split: Option<Place>,
    pub bindings: Vec<Binding>,
    /// How many ends of bindings the automaton has to track.
    pub tags: usize,
    pub loc: Loc,
}

#[derive(Clone)]
pub(crate) struct Pattern(Rc<Node>);

pub(crate) struct Node {
    pub kind: Kind,
    /// The number of nodes, with shared and repeated parts written out.
    pub size: usize,
    pub height: usize,
    /// Whether it holds a binding or a split.
    pub binds: bool,
    /// An `eof` in the pattern.
    pub eof: Option<Loc>,
}

pub(crate) enum Kind {
    Set(SymbolSet),
    Eof(Loc),
    /// The `/` between a pattern and its trailing context, which are the parts around it.
    Split,
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    Repeat {
        body: Pattern,
        min: u32,
        max: Option<u32>,
    },
    Bind(Pattern, super::syntax::Name),
}

/// Counts the nodes as they are made, since a short pattern can stand for thousands.
#[derive(Default)]
struct Store(usize);

impl Store {
    fn take(&mut self, nodes: usize, loc: Loc) -> Result<(), Diagnostic> {
        self.0 += nodes;
        if self.is_full() {
            let note =
                format!("a spec may hold {MAX_STORED_SIZE} characters and operators in memory");
            return Err(Diagnostic::error("the patterns are too large")
                .at(loc, "this one passes the limit")
                .note(note)
                .help(
                    "a Unicode class counts as many: name it once with `let`, and use the name",
                ));
        }
        Ok(())
    }

    fn is_full(&self) -> bool {
        self.0 > MAX_STORED_SIZE
    }
}

impl std::ops::Deref for Pattern {
    type Target = Node;
    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Kind {
    pub fn parts(&self) -> &[Pattern] {
        match self {
            Kind::Set(_) | Kind::Eof(_) | Kind::Split => &[],
            Kind::Sequence(parts) | Kind::Choice(parts) => parts,
            Kind::Repeat { body, .. } | Kind::Bind(body, _) => std::slice::from_ref(body),
        }
    }
}

impl Pattern {
    /// What this node alone counts for in a [`Store`].
    fn weight(&self) -> usize {
        1 + self.as_set().map_or(0, |set| set.ranges().len() / RANGES_PER_NODE)
    }

    fn new(kind: Kind) -> Pattern {
        let mut node = Node {
            size: 0,
            height: 1,
            binds: matches!(kind, Kind::Bind(..) | Kind::Split),
            eof: if let Kind::Eof(loc) = kind { Some(loc) } else { None },
            kind,
        };
        for part in node.kind.parts() {
            node.size = node.size.saturating_add(part.size);
            node.height = node.height.max(part.height + 1);
            node.binds |= part.binds;
            node.eof = node.eof.or(part.eof);
        }
        if let Kind::Repeat { min, max, .. } = node.kind {
            node.size = node.size.saturating_mul(max.unwrap_or(min).max(1) as usize);
        }
        node.size = node.size.saturating_add(1);
        Pattern(Rc::new(node))
    }

    fn set(set: SymbolSet) -> Pattern {
        Pattern::new(Kind::Set(set))
    }

    fn sequence(mut parts: Vec<Pattern>) -> Pattern {
        if parts.len() == 1 { parts.remove(0) } else { Pattern::new(Kind::Sequence(parts)) }
    }

    /// A choice between sets is a set, and so an operand of `#`.
    fn choice(parts: Vec<Pattern>) -> Pattern {
        match parts.iter().map(Pattern::as_set).collect::<Option<Vec<_>>>() {
            Some(sets) => {
                Pattern::set(SymbolSet::new(sets.iter().flat_map(|set| set.ranges()).copied()))
            }
            None => Pattern::new(Kind::Choice(parts)),
        }
    }

    pub fn is_empty_string(&self) -> bool {
        matches!(&self.kind, Kind::Sequence(parts) if parts.is_empty())
    }

    /// Whether it can match with an empty lexeme.
    pub fn is_nullable(&self) -> bool {
        match &self.kind {
            Kind::Set(_) => false,
            Kind::Eof(_) | Kind::Split => true,
            Kind::Sequence(parts) => {
                let mut lexeme = parts.iter().take_while(|part| !matches!(part.kind, Kind::Split));
                lexeme.all(Pattern::is_nullable)
            }
            Kind::Choice(parts) => parts.iter().any(Pattern::is_nullable),
            Kind::Repeat { min: 0, .. } => true,
            Kind::Repeat { body, .. } | Kind::Bind(body, _) => body.is_nullable(),
        }
    }

    pub fn as_set(&self) -> Option<&SymbolSet> {
        if let Kind::Set(set) = &self.kind { Some(set) } else { None }
    }

    /// The length that all matches have, if they have one, when each set counts for `measure`.
    fn length(&self, measure: &dyn Fn(&SymbolSet) -> Option<usize>) -> Option<usize> {
        match &self.kind {
            Kind::Set(set) => measure(set),
            Kind::Eof(_) | Kind::Split => Some(0),
            Kind::Sequence(parts) => parts.iter().map(|part| part.length(measure)).sum(),
            Kind::Choice(parts) => {
                let first = parts[0].length(measure)?;
                parts[1..].iter().all(|part| part.length(measure) == Some(first)).then_some(first)
            }
            Kind::Repeat { body, min, max } if Some(*min) == *max => {
                Some(body.length(measure)? * *min as usize)
            }
            Kind::Repeat { .. } => None,
            Kind::Bind(body, _) => body.length(measure),
        }
    }
}
