//! Packs sparse rows into one array by row displacement (Tarjan and Yao, "Storing a sparse
//! table", 1979). Equal rows share a place; other rows never start at the same one, so a cell's
//! column tells whether it belongs to the row that looks at it.

use rmenhir_common::collections::IndexMap;

/// `[column, value]`, in the order of the columns.
pub(super) type Row = Vec<[u32; 2]>;

/// A row is not tried further back than this from the end, so that packing takes linear time.
const WINDOW: usize = 16_384;

#[derive(Default)]
struct Bits(Vec<u64>);

impl Bits {
    fn set(&mut self, at: usize) {
        self.0.resize(self.0.len().max(at / 64 + 1), 0);
        self.0[at / 64] |= 1 << (at % 64);
    }

    /// The 64 bits from `at` on.
    fn window(&self, at: usize) -> u64 {
        let word = |index: usize| if index < self.0.len() { self.0[index] as u128 } else { 0 };
        ((word(at / 64) | word(at / 64 + 1) << 64) >> (at % 64)) as u64
    }
}

/// The array, in which an unused cell has column 0, and where each row starts in it.
/// Column 0 is a terminal's, and those are only read where they are known to be.
pub(super) fn pack(rows: &[Row]) -> (Vec<[u32; 2]>, Vec<u32>) {
    let mut longest_first: Vec<&Row> = rows.iter().collect();
    longest_first.sort_by_key(|row| std::cmp::Reverse(row.len()));
    let (mut cells, mut filled, mut starts) = (Vec::new(), Bits::default(), Bits::default());
    let mut places: IndexMap<&Row, u32> = IndexMap::default();
    for row in longest_first {
        places.entry(row).or_insert_with(|| {
            let mut from = cells.len().saturating_sub(WINDOW);
            let start = loop {
                let free = row.iter().try_fold(!starts.window(from), |free, &[column, _]| {
                    Some(free & !filled.window(from + column as usize)).filter(|&free| free != 0)
                });
                match free.filter(|&free| free != 0) {
                    Some(free) => break from + free.trailing_zeros() as usize,
                    None => from += 64,
                }
            };
            starts.set(start);
            for &cell in row {
                let at = start + cell[0] as usize;
                cells.resize(cells.len().max(at + 1), [0, 0]);
                cells[at] = cell;
                filled.set(at);
            }
            start as u32
        });
    }
    (cells, rows.iter().map(|row| places[row]).collect())
}
