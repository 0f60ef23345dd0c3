//! The message of a syntax error.

use super::error::{Confidence, Fault, Parts, SyntaxError};
use super::repair::Edit;
use super::tables::Tables;
use crate::Error;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

/// Past this many tokens, a list is more noise than help.
const MAX_LISTED: usize = 10;
/// Beside a repair, which says what to do, a list is kept shorter.
const MAX_LISTED_WITH_REPAIR: usize = 5;
/// The help names the edits at so many places.
const MAX_STEPS: usize = 2;

impl SyntaxError {
    pub(super) fn explain(&self) -> Error {
        let Parts { tables, span, groups, open_bracket, message, edits, misspelt, .. } = &*self.0;
        let plain = self.title();
        let mut error = match message.map(|text| text.split_once('\n').unwrap_or((text, ""))) {
            _ if misspelt.is_some() => Error::new(*span, plain),
            Some((title, "")) => Error::new(*span, title).with_label(*span, plain),
            Some((title, rest)) => {
                Error::new(*span, title).with_label(*span, plain).with_note(rest)
            }
            None => Error::new(*span, plain),
        };
        if let (Some(word), Some(Edit::Insert { phrase, .. })) = (misspelt, edits.first()) {
            error = error.with_label(*word, format!("this may be a misspelt {phrase}"));
        }
        if let Some((token, span)) = open_bracket {
            let phrase = tables.phrases[*token as usize];
            error = error.with_label(*span, format!("this {phrase} is still open"));
        }
        if self.0.confidence == Confidence::Escape {
            return error.with_help("no small edit here is enough, so look for an earlier mistake");
        } else if !edits.is_empty() {
            return error.with_help(advice(edits));
        }
        for &group in if message.is_none() { &groups[..] } else { &[] } {
            let (phrase, tokens) = tables.groups[group as usize];
            let phrases = phrases_of(tables, Vec::new(), tokens);
            if (2..=MAX_LISTED).contains(&phrases.len()) && !phrases.contains(&phrase) {
                let next = either(&phrases, MAX_LISTED);
                error = error.with_note(format!("for {phrase}, the next token is {next}"));
            }
        }
        error
    }

    fn title(&self) -> String {
        let Parts { edits, confidence, misspelt, fault, .. } = &*self.0;
        let (found, is_sure) = (self.found_phrase(), *confidence == Confidence::Sure);
        match fault {
            Fault::Unexpected => {}
            Fault::Ambiguous(rule) => {
                return format!("this is ambiguous: it is a `{rule}` in more than one way");
            }
            Fault::TooAmbiguous => return "the input has too many readings to follow".into(),
        }
        let mut phrases = self.expected_phrases();
        match edits.first() {
            Some(Edit::Insert { .. }) if misspelt.is_some() => phrases.clear(),
            Some(Edit::Delete { .. }) if is_sure && phrases.len() > 2 => phrases.clear(),
            // A name or a literal that only starts a longer edit is mere filling.
            Some(&Edit::Insert { phrase, text, .. })
                if is_sure
                    && phrases.len() > 1
                    && (text.is_some() || matches!(edits[..], [_] | [_, Edit::Delete { .. }])) =>
            {
                phrases = alloc::vec![phrase]
            }
            Some(Edit::Insert { phrase, .. }) if phrases.len() > MAX_LISTED_WITH_REPAIR => {
                phrases.sort_by_key(|other| other != phrase);
            }
            _ => {}
        }
        let most = if edits.is_empty() { MAX_LISTED } else { MAX_LISTED_WITH_REPAIR };
        match phrases[..] {
            [] => format!("unexpected {}", without_article(found)),
            _ => format!("expected {}, found {found}", either(&phrases, most)),
        }
    }
}

fn without_article(phrase: &str) -> &str {
    phrase.strip_prefix("a ").or(phrase.strip_prefix("an ")).unwrap_or(phrase)
}

/// What a person should do to make these edits.
fn advice(edits: &[Edit]) -> String {
    let are_together = |edit: &Edit, next: &Edit| match (edit, next) {
        (Edit::Insert { offset, .. }, Edit::Insert { offset: next, .. }) => offset == next,
        (Edit::Insert { offset, .. }, Edit::Delete { span, .. }) => *offset == span.start,
        (Edit::Delete { .. }, next) => matches!(next, Edit::Delete { .. }),
    };
    let steps: Vec<_> = edits.chunk_by(are_together).take(MAX_STEPS + 1).collect();
    let named: Vec<_> = steps.iter().take(MAX_STEPS).map(|edits| step(edits)).collect();
    named.join(", and further on ") + if steps.len() > MAX_STEPS { ", and more" } else { "" }
}

/// The same for the edits at one place.
fn step(edits: &[Edit]) -> String {
    /// More symbols than this are counted, and not named.
    const MAX_NAMED: usize = 4;
    let (mut inserted, mut deleted) = (Vec::new(), Vec::new());
    for edit in edits {
        match *edit {
            Edit::Insert { phrase, .. } => inserted.push(phrase),
            Edit::Delete { phrase, .. } => deleted.push(phrase),
        }
    }
    let named = |phrases: &[&str]| match phrases {
        _ if phrases.len() > MAX_NAMED => format!("{} tokens", phrases.len()),
        [most @ .., last] if !most.is_empty() => format!("{} and {last}", most.join(", ")),
        _ => phrases.concat(),
    };
    let doomed = match deleted[..] {
        [only] if !only.starts_with('`') => "it".into(),
        _ => named(&deleted),
    };
    match (&inserted[..], &deleted[..]) {
        (_, []) => format!("insert {}", named(&inserted)),
        ([], _) => format!("remove {doomed}"),
        _ => format!("replace {doomed} with {}", named(&inserted)),
    }
}

/// The first of each set of equal phrases, in their order.
fn distinct(phrases: &[&'static str]) -> Vec<&'static str> {
    let mut seen = alloc::collections::BTreeSet::new();
    phrases.iter().copied().filter(|phrase| seen.insert(*phrase)).collect()
}

/// `first`, followed by the phrases of `tokens`, without repeats.
pub(super) fn phrases_of(
    tables: &Tables,
    mut first: Vec<&'static str>,
    tokens: &[u32],
) -> Vec<&'static str> {
    for &token in tokens {
        first.push(tables.phrases[token as usize]);
    }
    distinct(&first)
}

/// `a, b or c`.
fn either(phrases: &[&str], most: usize) -> String {
    let listed = if phrases.len() > most { most - 2 } else { phrases.len() };
    let mut text = String::new();
    for (index, phrase) in phrases[..listed].iter().enumerate() {
        if index > 0 {
            text += if index + 1 == phrases.len() { " or " } else { ", " };
        }
        text += phrase;
    }
    if listed < phrases.len() {
        text += &format!(" or one of {} others", phrases.len() - listed);
    }
    text
}
