//! Recognises keywords with one multiplication and one comparison, and no branch.

/// The longest keyword that a table holds.
pub const MAX_KEYWORD: usize = 16;

/// The bit by which the two cases of an ASCII letter differ, in every byte.
const CASE_BITS: u128 = u128::from_le_bytes([0x20; MAX_KEYWORD]);

/// For each length, ones in that many bytes. Longer lexemes are told apart by their length.
const MASKS: [u128; MAX_KEYWORD + 1] = {
    let (mut masks, mut length) = ([0; MAX_KEYWORD + 1], 1);
    while length <= MAX_KEYWORD {
        masks[length] = masks[length - 1] << 8 | 0xFF;
        length += 1;
    }
    masks
};

#[derive(Clone, Copy)]
struct Keyword {
    text: u128,
    /// The bits that must be those of `text`: not the case of a caseless letter, nor what follows.
    significant: u128,
    length: usize,
    clause: u32,
}

/// A perfect hash table of `WORDS` keywords.
pub struct Keywords<const WORDS: usize, const SLOTS: usize> {
    multiplier: u64,
    /// An empty slot points to word 0, which a lexeme that lands there cannot equal.
    slots: [u16; SLOTS],
    words: [Keyword; WORDS],
}

/// The first bytes of `text`, padded with zeros.
const fn pack(text: &[u8]) -> u128 {
    let (mut bytes, mut index) = ([0; MAX_KEYWORD], 0);
    while index < text.len() && index < MAX_KEYWORD {
        bytes[index] = text[index];
        index += 1;
    }
    u128::from_le_bytes(bytes)
}

#[inline(always)]
const fn hash(bytes: u128, length: usize) -> u64 {
    let folded =
        (bytes | CASE_BITS) & MASKS[if length < MAX_KEYWORD { length } else { MAX_KEYWORD }];
    (folded as u64).wrapping_add(((folded >> 64) as u64).rotate_left(3))
}

/// A hash that is the same for all the cases of `text`.
pub const fn keyword_hash(text: &[u8]) -> u64 {
    hash(pack(text), text.len())
}

/// Where `hash` goes in a table whose size is a power of two.
#[inline(always)]
pub const fn keyword_slot(hash: u64, multiplier: u64, slots: usize) -> usize {
    (hash.wrapping_mul(multiplier) >> (64 - slots.ilog2())) as usize
}

impl<const WORDS: usize, const SLOTS: usize> Keywords<WORDS, SLOTS> {
    /// Each row has a word, the same with the other case of its caseless letters, and its clause.
    pub const fn new(multiplier: u64, rows: [(&[u8], &[u8], u32); WORDS]) -> Self {
        let blank = Keyword { text: 0, significant: 0, length: 0, clause: 0 };
        let (mut slots, mut words, mut index) = ([0; SLOTS], [blank; WORDS], 0);
        while index < WORDS {
            let (word, other_case, clause) = rows[index];
            let (text, length) = (pack(word), word.len());
            let significant = MASKS[length] & !(text ^ pack(other_case));
            words[index] = Keyword { text, significant, length, clause };
            slots[keyword_slot(hash(text, length), multiplier, SLOTS)] = index as u16;
            index += 1;
        }
        Keywords { multiplier, slots, words }
    }

    /// The clause that wins on the first `length` bytes of `rest`, which `host` matches.
    #[inline(always)]
    pub fn clause(&self, rest: &[u8], length: usize, host: u32) -> u32 {
        let bytes = match rest.first_chunk() {
            Some(chunk) => u128::from_le_bytes(*chunk),
            None => pack_near_the_end(rest),
        };
        let slot = keyword_slot(hash(bytes, length), self.multiplier, SLOTS);
        let word = &self.words[usize::from(self.slots[slot]).min(WORDS - 1)];
        let difference = (bytes ^ word.text) & word.significant | (word.length ^ length) as u128;
        core::hint::select_unpredictable(difference == 0, word.clause.min(host), host)
    }
}

#[cold]
#[inline(never)]
fn pack_near_the_end(rest: &[u8]) -> u128 {
    pack(rest)
}
