//! Finds in a line of a spec what a part of a generated line was copied from.
//!
//! As in Ratcliff and Obershelp's matching, the longest common run of words is paired, then the
//! same is done on each side of it.

use std::ops::Range;

/// Longer lines are not compared, because the cost is more than quadratic.
const MAX_WORDS: usize = 500;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Match {
    /// The user's text, or what replaces a `$` keyword in it.
    Copied(Range<usize>),
    /// Generated text around the user's, which is at this range.
    Around(Range<usize>),
}

/// Where the part of `generated` at `range` is in `spec`.
pub(super) fn align(generated: &str, range: Range<usize>, spec: &str) -> Match {
    let (ours, theirs) = (words(generated), words(spec));
    let line = spec.len() - spec.trim_start().len()..spec.len();
    if ours.len().max(theirs.len()) > MAX_WORDS {
        return Match::Around(line);
    }
    let mut runs = Vec::new();
    pair(&ours, &theirs, &mut runs);
    let extent = |words: &[Word]| words[0].at..words[words.len() - 1].end();
    let pairs = runs.iter().flat_map(|(ours, theirs)| ours.iter().zip(*theirs));
    let inside: Vec<Word> = pairs
        .filter(|(ours, _)| range.start < ours.end() && ours.at < range.end.max(range.start + 1))
        .map(|(_, theirs)| *theirs)
        .collect();
    let is_paired = |offset: usize| runs.iter().any(|(ours, _)| extent(ours).contains(&offset));
    if range.is_empty() && is_paired(range.start.saturating_sub(1)) {
        // A place to insert at is found from the word before it.
        if let Match::Copied(before) =
            align(generated, range.start.saturating_sub(1)..range.start.max(1), spec)
        {
            return Match::Copied(before.end..before.end);
        }
    }
    match &inside[..] {
        [first, ..] if range.is_empty() => Match::Copied(first.at..first.at),
        [_, ..] if is_paired(range.start) => Match::Copied(extent(&inside)),
        [_, ..] => Match::Around(extent(&inside)),
        [] => {
            // A type can change places with its name: `%token <T> A` becomes `A(T)`.
            let part = generated.get(range).filter(|part| part.starts_with(char::is_alphabetic));
            let moved = part.and_then(|part| {
                Some((
                    part,
                    theirs.iter().find(|word| {
                        spec[word.at..].starts_with(part) && part.starts_with(word.text)
                    })?,
                ))
            });
            if let Some((part, word)) = moved {
                return Match::Copied(word.at..word.at + part.len());
            }
            let longest = runs.iter().max_by_key(|(ours, _)| weight(ours));
            Match::Around(longest.map_or(line, |(_, theirs)| extent(theirs)))
        }
    }
}

#[derive(Clone, Copy)]
struct Word<'a> {
    at: usize,
    text: &'a str,
}

impl Word<'_> {
    fn end(&self) -> usize {
        self.at + self.text.len()
    }

    /// `$1` is generated as `_1`, and `$loc(x)` as `__loc_2`.
    fn became(&self, generated: &Word) -> bool {
        self.text == generated.text
            || (self.text.starts_with('$') && generated.text.starts_with('_'))
    }
}

/// Names, `$` keywords with their argument, and single signs.
fn words(line: &str) -> Vec<Word<'_>> {
    let in_name = |c: char| c.is_alphanumeric() || c == '_';
    let (mut words, mut rest) = (Vec::new(), line.trim_start());
    while let Some(first) = rest.chars().next() {
        let mut tail = &rest[first.len_utf8()..];
        if in_name(first) || first == '$' {
            tail = tail.trim_start_matches(in_name);
        }
        if first == '$' && tail.starts_with('(') && rest[1..].starts_with(char::is_alphabetic) {
            tail = tail.split_once(')').map_or(tail, |(_, after)| after);
        }
        words.push(Word { at: line.len() - rest.len(), text: &rest[..rest.len() - tail.len()] });
        rest = tail.trim_start();
    }
    words
}

/// Names and braces tell more than other signs, of which the generated frame is full.
fn weight(run: &[Word]) -> usize {
    let tells =
        |word: &Word| word.text.starts_with(|c: char| c.is_alphanumeric() || "{}$_".contains(c));
    run.iter().map(|word| if tells(word) { 3 } else { 1 }).sum()
}

fn pair<'a>(
    ours: &'a [Word],
    theirs: &'a [Word],
    runs: &mut Vec<(&'a [Word<'a>], &'a [Word<'a>])>,
) {
    let starts = (0..ours.len()).flat_map(|i| (0..theirs.len()).map(move |j| (i, j)));
    let maximal = starts.filter(|&(i, j)| i == 0 || j == 0 || !theirs[j - 1].became(&ours[i - 1]));
    let best = maximal
        .map(|(i, j)| {
            (i, j, ours[i..].iter().zip(&theirs[j..]).take_while(|(o, t)| t.became(o)).count())
        })
        .filter(|&(_, _, length)| length > 0)
        .min_by_key(|&(i, _, length)| std::cmp::Reverse(weight(&ours[i..i + length])));
    let Some((i, j, length)) = best else { return };
    let (run, source) = (&ours[i..i + length], &theirs[j..j + length]);
    // Nothing outside the braces of an action was copied with it.
    if run[0].text != "{" || !ours[..i].iter().all(|word| word.text != "{") {
        pair(&ours[..i], &theirs[..j], runs);
    }
    runs.push((run, source));
    if run[length - 1].text != "}" || ours[i + length..].iter().any(|word| word.text == "}") {
        pair(&ours[i + length..], &theirs[j + length..], runs);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn parts_of_actions_are_found_again() {
        let (generated, spec) =
            ("__t2.of({ f(x, __loc_1) + _2 })", "| x = list(é) B { f(x, $loc(x)) + $2 }");
        let find = |part: &str| {
            let start = generated.find(part).unwrap();
            match align(generated, start..start + part.len(), spec) {
                Match::Copied(range) => (true, spec[range].to_owned()),
                Match::Around(range) => (false, spec[range].to_owned()),
            }
        };
        assert_eq!(find("__loc_1"), (true, "$loc(x)".into()));
        assert_eq!(find("f(x, __loc_1) + _2"), (true, "f(x, $loc(x)) + $2".into()));
        assert_eq!(find("of"), (false, "{ f(x, $loc(x)) + $2 }".into()));
        assert_eq!(align(generated, 12..13, spec), Match::Copied(21..22));
    }
}
