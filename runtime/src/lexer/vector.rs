//! Tests sixteen bytes against ranges at once: with SSE2, with NEON, or in ordinary integers.
//!
//! Each `find` gives the index of the first byte that is in one of the ranges if `inside` is true,
//! or in none if it is false. The instruction sets are the baseline of their targets, so nothing
//! is detected at run time.

pub(super) const LANES: usize = 16;

/// The bytes `b` with `b | fold` in `first..=last`.
#[derive(Clone, Copy)]
pub(super) struct Range {
    pub fold: u8,
    pub first: u8,
    pub last: u8,
}

/// The bytes from `at` on, if there are enough. It takes one comparison where slicing takes two.
#[allow(unsafe_code)]
#[inline(always)]
pub(super) fn chunk_at(input: &[u8], at: usize) -> Option<&[u8; LANES]> {
    let fits = at < input.len().saturating_sub(LANES - 1);
    // SAFETY: `at + LANES <= input.len()`, and an array of bytes needs no alignment.
    if fits { Some(unsafe { &*input.as_ptr().add(at).cast() }) } else { None }
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[allow(unsafe_code)]
#[inline(always)]
pub(super) fn find(chunk: &[u8; LANES], ranges: &[Range], inside: bool) -> Option<usize> {
    use core::arch::x86_64::*;
    // SAFETY: the target has SSE2, and the unaligned load reads the sixteen bytes of `chunk`.
    let mask = unsafe {
        let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
        let mut found = _mm_setzero_si128();
        for &Range { fold, first, last } in ranges {
            let folded = _mm_or_si128(bytes, _mm_set1_epi8(fold as i8));
            let above = _mm_sub_epi8(folded, _mm_set1_epi8(first as i8));
            let clamped = _mm_min_epu8(above, _mm_set1_epi8((last - first) as i8));
            found = _mm_or_si128(found, _mm_cmpeq_epi8(above, clamped));
        }
        _mm_movemask_epi8(found) as u32
    };
    let mask = if inside { mask } else { mask ^ 0xFFFF };
    if mask == 0 { None } else { Some(mask.trailing_zeros() as usize) }
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
#[allow(unsafe_code)]
#[inline(always)]
pub(super) fn find(chunk: &[u8; LANES], ranges: &[Range], inside: bool) -> Option<usize> {
    use core::arch::aarch64::*;
    // SAFETY: the target has NEON, and the load reads the sixteen bytes of `chunk`.
    let mask = unsafe {
        let bytes = vld1q_u8(chunk.as_ptr());
        let mut found = vdupq_n_u8(0);
        for &Range { fold, first, last } in ranges {
            let above = vsubq_u8(vorrq_u8(bytes, vdupq_n_u8(fold)), vdupq_n_u8(first));
            found = vorrq_u8(found, vcleq_u8(above, vdupq_n_u8(last - first)));
        }
        // Narrowing leaves four bits for each byte.
        vget_lane_u64::<0>(vreinterpret_u64_u8(vshrn_n_u16::<4>(vreinterpretq_u16_u8(found))))
    };
    let mask = if inside { mask } else { !mask };
    if mask == 0 { None } else { Some(mask.trailing_zeros() as usize / 4) }
}

#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
pub(super) use find_portably as find;

#[allow(dead_code, reason = "targets with vectors only test it")]
#[inline(always)]
pub(super) fn find_portably(chunk: &[u8; LANES], ranges: &[Range], inside: bool) -> Option<usize> {
    const ONES: u64 = u64::MAX / 0xFF;
    const TOPS: u64 = ONES << 7;
    // The top bit of each byte tells whether it is at least `bound`; no borrow crosses a byte.
    let at_least = |bytes: u64, bound: u8| {
        let low_bits_reach = (bytes | TOPS) - ONES * u64::from(bound & 0x7F);
        if bound < 0x80 { low_bits_reach | bytes } else { low_bits_reach & bytes }
    };
    for (half, word) in chunk.as_chunks::<8>().0.iter().enumerate() {
        let mut found = 0;
        for &Range { fold, first, last } in ranges {
            let bytes = u64::from_le_bytes(*word) | (ONES * u64::from(fold));
            found |= at_least(bytes, first) & at_least(!bytes, !last);
        }
        let mask = TOPS & if inside { found } else { !found };
        if mask != 0 {
            return Some(8 * half + mask.trailing_zeros() as usize / 8);
        }
    }
    None
}
