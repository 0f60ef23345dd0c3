//! Gives each `as` name its type, and decides how its two ends are found.
//!
//! An end at a fixed distance from an end of the match costs nothing. Any other gets a tag, which
//! the automaton tracks. The `/` before a trailing context is found in the same way.

use super::{Clause, Kind, Pattern, SymbolSet, Unit};
use crate::syntax::Name;
use rmenhir_common::collections::{IndexMap, IndexSet};
use rmenhir_common::source::Loc;

#[derive(Clone)]
pub struct Binding {
    pub name: Name,
    /// Whether it is always one symbol long.
    pub single: bool,
    /// Whether the clause can match without it.
    pub optional: bool,
    pub start: Place,
    pub end: Place,
}

/// Distances are in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    AfterStart(usize),
    BeforeEnd(usize),
    /// The tags of a clause are numbered from 0.
    Tag(usize),
}

/// The bytes between a part and each end of the match, where they are fixed.
#[derive(Clone, Copy, Default)]
struct Margins {
    before: Option<usize>,
    after: Option<usize>,
}

impl Margins {
    fn place(self) -> Option<Place> {
        match (self.before, self.after) {
            (Some(before), after) if after != Some(0) => Some(Place::AfterStart(before)),
            (_, after) => after.map(Place::BeforeEnd),
        }
    }
}

struct Found<'a> {
    name: &'a Name,
    single: bool,
    ends: [Option<Place>; 2],
}

struct Walk<'a> {
    unit: Unit,
    found: Vec<Found<'a>>,
    numbers: IndexMap<&'a str, usize>,
    /// The names being bound. Binding one of them again inside has no effect.
    open: Vec<&'a str>,
    split: Option<Margins>,
}

/// The clause of `pattern`, with its bindings and its split placed.
pub(super) fn clause(pattern: Pattern, loc: Loc, unit: Unit) -> Clause {
    let (found, numbers, open, split) = Default::default();
    let mut walk = Walk { unit, found, numbers, open, split };
    let certain = walk.visit(&pattern, Margins { before: Some(0), after: Some(0) });
    let mut tags = 0;
    let mut or_tag = |place: Option<Place>| {
        tags += usize::from(place.is_none());
        place.unwrap_or_else(|| Place::Tag(tags - 1))
    };
    let split = walk.split.map(|margins| or_tag(margins.place()));
    let bindings = walk.found.into_iter().map(|found| {
        let [start, end] = found.ends.map(&mut or_tag);
        let optional = !certain.contains(found.name.text.as_str());
        Binding { name: found.name.clone(), single: found.single, optional, start, end }
    });
    let bindings = bindings.collect();
    Clause { pattern, split, bindings, tags, loc }
}

fn add(a: Option<usize>, b: Option<usize>) -> Option<usize> {
    Some(a? + b?)
}

impl<'a> Walk<'a> {
    fn bytes(&self, pattern: &Pattern) -> Option<usize> {
        pattern.length(&|set: &SymbolSet| {
            let width = self.unit.width(set.ranges().first()?.0);
            (width == self.unit.width(set.ranges().last()?.1)).then_some(width)
        })
    }

    /// Records the bindings of `pattern`, and returns the names that each of its matches binds.
    fn visit(&mut self, pattern: &'a Pattern, margins: Margins) -> IndexSet<&'a str> {
        match &pattern.kind {
            Kind::Sequence(parts) if pattern.binds => {
                let lengths: Vec<_> = parts.iter().map(|part| self.bytes(part)).collect();
                let mut afters = vec![margins.after; parts.len()];
                for index in (1..parts.len()).rev() {
                    afters[index - 1] = add(afters[index], lengths[index]);
                }
                let (mut before, mut certain) = (margins.before, IndexSet::default());
                for ((part, after), length) in parts.iter().zip(afters).zip(lengths) {
                    certain.extend(self.visit(part, Margins { before, after }));
                    before = add(before, length);
                }
                certain
            }
            Kind::Choice(parts) if pattern.binds => {
                let each = parts.iter().map(|part| self.visit(part, Margins::default()));
                each.reduce(|a, b| a.into_iter().filter(|name| b.contains(name)).collect())
                    .unwrap_or_default()
            }
            Kind::Repeat { body, min, .. } if pattern.binds => {
                let certain = self.visit(body, Margins::default());
                if *min > 0 { certain } else { IndexSet::default() }
            }
            Kind::Bind(body, name) if self.open.contains(&name.text.as_str()) => {
                self.visit(body, margins)
            }
            Kind::Bind(body, name) => {
                self.record(name, body, margins);
                self.open.push(&name.text);
                let mut certain = self.visit(body, margins);
                certain.extend(self.open.pop());
                certain
            }
            Kind::Split => {
                self.split = Some(margins);
                IndexSet::default()
            }
            _ => IndexSet::default(),
        }
    }

    fn record(&mut self, name: &'a Name, body: &Pattern, margins: Margins) {
        let single = body.length(&|_| Some(1)) == Some(1);
        if let Some(&number) = self.numbers.get(name.text.as_str()) {
            self.found[number].single &= single;
            self.found[number].ends = [None, None];
            return;
        }
        let length = self.bytes(body);
        let start = Margins { after: add(margins.after, length), ..margins };
        let end = Margins { before: add(margins.before, length), ..margins };
        self.numbers.insert(&name.text, self.found.len());
        self.found.push(Found { name, single, ends: [start.place(), end.place()] });
    }
}
