//! The comment that ends a generated file, and tells where each piece of the user's text lies in it.
//!
//! Generated files get checked in and formatted, so the map gives no byte offsets into them. It
//! counts comments and words, which rustfmt moves but keeps in order.

use super::Code;
use crate::host::scan::is_word_byte;
use crate::source::{Sources, printable};
use std::fmt;
use std::ops::Range;

const HEADING: &str = "// Where the text of the specs lies in this file, for `rmenhir --remap`:";
/// Starts a line that names the spec of the entries below it.
const SPEC: &str = "// in ";
const ENTRIES_PER_LINE: usize = 6;

/// The place of an atom: counting it too, the `//` so far, the words since the last of those, and
/// the signs since the last word.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address {
    comments: usize,
    words: usize,
    signs: usize,
}

/// A word or a single sign. Those inside literals and comments count too.
pub struct Atom {
    pub address: Address,
    pub range: Range<usize>,
    pub is_word: bool,
}

/// The atoms of `text`, in the order of their addresses.
pub fn atoms(text: &str) -> impl Iterator<Item = Atom> {
    let bytes = text.as_bytes();
    let (mut at, mut address) = (0, Address::default());
    std::iter::from_fn(move || {
        while bytes.get(at)?.is_ascii_whitespace() {
            at += 1;
        }
        let (start, is_word) = (at, is_word_byte(bytes[at]));
        at += 1;
        if is_word {
            while at < bytes.len() && is_word_byte(bytes[at]) {
                at += 1;
            }
            address = Address { words: address.words + 1, signs: 0, ..address };
        } else if bytes[start] == b'/' && bytes.get(at) == Some(&b'/') {
            address = Address { comments: address.comments + 1, words: 0, signs: 0 };
        } else {
            address.signs += 1;
        }
        Some(Atom { address, range: start..at, is_word })
    })
}

/// From `address` on, the output stands for the bytes of a spec at `source`.
pub struct Entry {
    pub address: Address,
    pub source: Range<usize>,
    /// How many atoms replace those bytes, as `_1` does `$1`, unless they are copied.
    pub replaced_by: Option<usize>,
}

/// Its numbers, with commas between them.
impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Address { comments, words, signs } = self.address;
        write!(f, "{comments},{words},{signs},{},{}", self.source.start, self.source.len())?;
        self.replaced_by.map_or(Ok(()), |atoms| write!(f, ",{atoms}"))
    }
}

impl Entry {
    fn read(text: &str) -> Option<Entry> {
        let numbers: Vec<usize> = text.split(',').map(str::parse).collect::<Result<_, _>>().ok()?;
        let [comments, words, signs, start, length, ref rest @ ..] = numbers[..] else {
            return None;
        };
        Some(Entry {
            address: Address { comments, words, signs },
            source: start..start.checked_add(length)?,
            replaced_by: rest.first().copied(),
        })
    }
}

/// The map at the end of a generated file, as names of specs with their entries.
pub fn read(text: &str) -> Vec<(&str, Vec<Entry>)> {
    let mut specs = Vec::new();
    for line in text.rsplit_once(HEADING).map_or("", |(_, map)| map).lines() {
        if let Some(name) = line.strip_prefix(SPEC) {
            specs.push((name, Vec::new()));
        } else if let Some((_, entries)) = specs.last_mut() {
            entries.extend(line.split(' ').filter_map(Entry::read));
        }
    }
    specs
}

impl Code {
    /// Ends the file with its map.
    pub fn with_map(mut self, sources: &Sources) -> Code {
        let copies = self.origins.iter().map(|origin| {
            (origin.offset..origin.offset + sources.text(origin.loc).len(), origin.loc, false)
        });
        let replacements = self.replacements.iter().map(|(range, loc)| (range.clone(), *loc, true));
        let mut pieces: Vec<_> = copies.chain(replacements).collect();
        pieces.sort_by_key(|(range, ..)| range.start);

        let mut entries = Vec::new();
        let mut output = atoms(&self.text).peekable();
        for (range, loc, is_replaced) in pieces {
            while output.next_if(|atom| atom.range.end <= range.start).is_some() {}
            if let Some(first) = output.peek().filter(|atom| atom.range.start < range.end) {
                let replaced_by = is_replaced.then(|| atoms(&self.text[range]).count());
                let source = loc.start()..loc.end();
                entries.push((loc.file, Entry { address: first.address, source, replaced_by }));
            }
        }
        drop(output);
        entries.sort_by_key(|&(file, _)| file);

        self.text += &format!("\n{HEADING}\n");
        for spec in entries.chunk_by(|a, b| a.0 == b.0) {
            self.text += &format!("{SPEC}{}\n", printable(&sources.file(spec[0].0).name));
            for line in spec.chunks(ENTRIES_PER_LINE) {
                let line: String = line.iter().map(|(_, entry)| format!(" {entry}")).collect();
                self.text += &format!("//{line}\n");
            }
        }
        self
    }
}
