//! What the text around an error tells that its tokens do not.

use crate::Span;
use crate::parse::ahead::outlook::Outlook;
use alloc::vec::Vec;

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// Whether `word` is `keyword` but for its case and one slip: a letter added, left out or wrong, or
/// two exchanged. Of other tokens, one that is the other twice is a slip too, as `=` is for `==`.
pub(super) fn is_misspelling(word: &[u8], keyword: &str) -> bool {
    let keyword = keyword.as_bytes();
    let is_word = |text: &[u8]| text.len() > 1 && text.iter().all(|&byte| is_word_byte(byte));
    if let ([mark], twice @ [_, _]) | (twice @ [_, _], [mark]) = (word, keyword) {
        return !is_word_byte(*mark) && twice == [*mark; 2];
    } else if word.len().abs_diff(keyword.len()) > 1 || !is_word(word) || !is_word(keyword) {
        return false;
    }
    let same = word.iter().zip(keyword).take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
    let agree_after = |ours: usize, theirs: usize| {
        let rests = word.get(same + ours..).zip(keyword.get(same + theirs..));
        rests.is_some_and(|(ours, theirs)| ours.eq_ignore_ascii_case(theirs))
    };
    let is_exchanged = |i: usize| word[same + i].eq_ignore_ascii_case(&keyword[same + 1 - i]);
    [(0, 0), (1, 0), (0, 1), (1, 1)].iter().any(|&(ours, theirs)| agree_after(ours, theirs))
        || (agree_after(2, 2) && is_exchanged(0) && is_exchanged(1))
}

/// The opener that indentation shows to be unclosed, in the text from the `opener` that nesting
/// blames to the error. Every closer after the missing one is taken for that of a bracket too far in.
///
/// The tokens are gone by then, so this goes by words: a line that leaves a bracket open must be
/// answered by a closer before the text falls back to its indentation for good.
pub(super) fn unclosed(
    outlook: &Outlook,
    text: &[u8],
    opener: u32,
    between: Span,
) -> Option<(u32, Span)> {
    let spelling = |token: u32| outlook.tokens[token as usize].0.map(str::as_bytes);
    let brackets = outlook.tables.brackets;
    let &[_, closer] = brackets.iter().find(|[open, _]| *open == opener)?;
    let openers = brackets.iter().filter(|[_, close]| *close == closer);
    let openers: Vec<_> = openers.filter_map(|&[open, _]| Some((open, spelling(open)?))).collect();
    let closer = spelling(closer)?;
    let text = text.get(..between.end)?;
    let mut offset =
        text.get(..between.start)?.iter().rposition(|&it| it == b'\n').map_or(0, |at| at + 1);
    let mut open: Vec<(usize, (u32, Span))> = Vec::new();
    for line in text[offset..].split_inclusive(|&byte| byte == b'\n') {
        let (start, indentation) = (offset, line.len() - line.trim_ascii_start().len());
        offset += line.len();
        let is_at = |at: usize, word: &[u8]| {
            let joins = |a: Option<&u8>, b: Option<&u8>| {
                [a, b].iter().all(|it| it.is_some_and(|&it| is_word_byte(it)))
            };
            line[at..].get(..word.len()).is_some_and(|here| here.eq_ignore_ascii_case(word))
                && !joins(line[..at].last(), word.first())
                && !joins(word.last(), line.get(at + word.len()))
        };
        // What the line closes of earlier lines, and the brackets that it leaves open.
        let (mut closed, mut left, mut quote) = (0, Vec::new(), None);
        for (at, &byte) in line.iter().enumerate().skip(indentation) {
            if quote.is_some() || matches!(byte, b'"' | b'\'') {
                quote = if quote == Some(byte) { None } else { quote.or(Some(byte)) };
            } else if is_at(at, closer) {
                closed += usize::from(left.pop().is_none());
            } else if let Some(&(token, word)) = openers.iter().find(|(_, word)| is_at(at, word)) {
                left.push((token, Span::new(start + at, start + at + word.len())));
            }
        }
        let starts_closing = closed > 0 && is_at(indentation, closer);
        let is_past = |level: usize| match indentation.cmp(&level) {
            core::cmp::Ordering::Less => starts_closing || !left.is_empty(),
            core::cmp::Ordering::Equal => {
                closed == 0 && left.first().is_some_and(|it| it.1.start == start + level)
            }
            core::cmp::Ordering::Greater => false,
        };
        if let Some(&(_, culprit)) = open.last().filter(|&&(level, _)| is_past(level)) {
            return Some(culprit).filter(|(_, span)| span.start >= between.start);
        }
        open.truncate(open.len().saturating_sub(closed));
        open.extend(left.into_iter().map(|bracket| (indentation, bracket)));
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_slip_is_a_misspelling() {
        for word in ["whle", "whilee", "whiel", "hwile", "wjile", "While", "hile"] {
            assert!(is_misspelling(word.as_bytes(), "while"), "{word}");
        }
        for word in ["whl", "wheel", "w", "", "whi-e", "elihw"] {
            assert!(!is_misspelling(word.as_bytes(), "while"), "{word}");
        }
    }
}
