//! Sets of symbols. A symbol is a Unicode scalar value, or a byte under `%bytes`.

/// What the input is made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Char,
    Byte,
}

impl Unit {
    /// How many symbols are one byte long. They come first.
    pub fn narrow(self) -> u32 {
        if self == Unit::Char { 0x80 } else { 0x100 }
    }

    pub fn all(self) -> SymbolSet {
        match self {
            Unit::Char => SymbolSet(vec![(0, 0xD7FF), (0xE000, char::MAX as u32)]),
            Unit::Byte => SymbolSet(vec![(0, 0xFF)]),
        }
    }

    pub fn encode(self, symbol: u32) -> Vec<u8> {
        match self {
            Unit::Char => String::from_iter(char::from_u32(symbol)).into_bytes(),
            Unit::Byte => vec![symbol as u8],
        }
    }

    /// The bytes that `symbol` takes in the input.
    pub fn width(self, symbol: u32) -> usize {
        match self {
            Unit::Char => char::from_u32(symbol).map_or(3, char::len_utf8),
            Unit::Byte => 1,
        }
    }
}

/// Inclusive ranges in increasing order, which neither overlap nor touch.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolSet(Vec<(u32, u32)>);

impl SymbolSet {
    pub fn one(symbol: u32) -> Self {
        SymbolSet(vec![(symbol, symbol)])
    }

    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        Self::merged(ranges.into_iter().collect())
    }

    fn merged(mut ranges: Vec<(u32, u32)>) -> Self {
        ranges.sort();
        ranges.dedup_by(|next, kept| {
            let joins = next.0 <= kept.1 + 1;
            if joins {
                kept.1 = kept.1.max(next.1);
            }
            joins
        });
        SymbolSet(ranges)
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn contains(&self, symbol: u32) -> bool {
        let index = self.0.partition_point(|&(_, last)| last < symbol);
        self.0.get(index).is_some_and(|&(first, _)| first <= symbol)
    }

    pub fn minus(&self, other: &SymbolSet) -> SymbolSet {
        let mut left = Vec::new();
        for &(mut first, last) in &self.0 {
            let holes = &other.0[other.0.partition_point(|&(_, end)| end < first)..];
            for &(start, end) in holes.iter().take_while(|&&(start, _)| start <= last) {
                if first < start {
                    left.push((first, start - 1));
                }
                first = end + 1;
            }
            if first <= last {
                left.push((first, last));
            }
        }
        SymbolSet(left)
    }

    pub fn intersection(&self, other: &SymbolSet) -> SymbolSet {
        self.minus(&self.minus(other))
    }
}
