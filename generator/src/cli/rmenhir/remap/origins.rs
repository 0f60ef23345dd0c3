//! Reads back, from the map in a generated file, where each word and sign of it came from.

use rmenhir_common::code::map::{self, Atom, Entry};
use rmenhir_common::source::{FileId, Loc, Sources};
use std::ops::Range;

/// The atoms of a generated file that the user wrote: in order, the range and the origin of each.
pub(super) struct Origins(Vec<(Range<usize>, Loc)>);

impl Origins {
    pub fn new(sources: &Sources, generated: FileId, specs: &[(FileId, Vec<Entry>)]) -> Origins {
        let text = &sources.file(generated).text;
        let atoms: Vec<Atom> = map::atoms(text).collect();
        let mut pairs = Vec::new();
        for (spec, entries) in specs {
            // A spec may have been edited since.
            let exists =
                |entry: &&Entry| sources.file(*spec).text.get(entry.source.clone()).is_some();
            for entry in entries.iter().filter(exists) {
                let rest = &atoms[atoms.partition_point(|atom| atom.address < entry.address)..];
                let loc = Loc::new(*spec, entry.source.clone());
                match entry.replaced_by {
                    Some(count) => {
                        pairs.extend(rest.iter().take(count).map(|atom| (atom.range.clone(), loc)))
                    }
                    None => pairs.extend(copied(text, rest, sources.text(loc), loc)),
                }
            }
        }
        pairs.sort_by_key(|(range, _)| range.start);
        Origins(pairs)
    }

    /// The place of the output at `range`, if the user wrote both its ends.
    pub fn written(&self, range: Range<usize>) -> Option<Loc> {
        if range.is_empty() {
            // A place to insert at goes with what is before it, or else with what is after it.
            let (file, at) = self.end(range.end).or_else(|| self.start(range.start))?;
            return Some(Loc::new(file, at..at));
        }
        let ((file, start), (last_file, end)) = (self.start(range.start)?, self.end(range.end)?);
        (file == last_file && start <= end).then(|| Loc::new(file, start..end))
    }

    /// The places of what the user wrote within the output at `range`.
    pub fn within(&self, range: Range<usize>) -> impl Iterator<Item = Loc> {
        let first = self.0.partition_point(|(atom, _)| atom.end <= range.start);
        let atoms = self.0[first..].iter().take_while(move |(atom, _)| atom.start < range.end);
        atoms.map(|&(_, loc)| loc)
    }

    fn start(&self, offset: usize) -> Option<(FileId, usize)> {
        self.within(offset..offset + 1).next().map(|loc| (loc.file, loc.start()))
    }

    fn end(&self, offset: usize) -> Option<(FileId, usize)> {
        self.within(offset.checked_sub(1)?..offset).next().map(|loc| (loc.file, loc.end()))
    }
}

/// Pairs each atom of `source`, the text at `loc`, with its copy at the start of `atoms`, which are
/// of `text`. rustfmt adds and drops commas, braces and semicolons, and those get no partner.
fn copied(text: &str, mut atoms: &[Atom], source: &str, loc: Loc) -> Vec<(Range<usize>, Loc)> {
    let mut pairs = Vec::new();
    for original in map::atoms(source) {
        let is_same = |atom: &Atom| text[atom.range.clone()] == source[original.range.clone()];
        let Some(at) = atoms.iter().position(|atom| atom.is_word || is_same(atom)) else { break };
        let copy = &atoms[at];
        if is_same(copy) {
            pairs.push((copy.range.clone(), loc.part(original.range)));
        }
        if copy.is_word == original.is_word {
            atoms = &atoms[at + 1..];
        }
    }
    pairs
}
