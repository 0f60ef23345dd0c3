//! Random lexer rules, and a naive matcher that says what they mean.

use fastrand::Rng;
use std::collections::BTreeSet;

pub const NAMES: [&str; 2] = ["x", "y"];

#[derive(Clone, Debug)]
pub enum Pattern {
    Set {
        negated: bool,
        members: Vec<char>,
    },
    Eof,
    Sequence(Vec<Pattern>),
    Choice(Box<Pattern>, Box<Pattern>),
    Repeat(Box<Pattern>, char),
    Bind(Box<Pattern>, usize),
    /// `p / q`
    Context(Box<Pattern>, Box<Pattern>),
}
use Pattern::*;

pub struct Clause {
    pub pattern: Pattern,
    /// Whether the action only calls its rule again.
    pub skips: bool,
}

pub struct Rule {
    pub shortest: bool,
    pub clauses: Vec<Clause>,
}

/// The end of a partial match, where `eof` counts for one, and what each name is bound to.
type Progress = (usize, [Option<(usize, usize)>; LEXEME + 1]);
/// What comes before a `/` is bound like one more name.
const LEXEME: usize = NAMES.len();

fn set(negated: bool, members: &[char]) -> Pattern {
    Set { negated, members: members.to_vec() }
}

impl Pattern {
    pub fn random(rng: &mut Rng, alphabet: &[char], depth: u32) -> Pattern {
        let kind = rng.u8(if depth == 0 { 0..3 } else { 1..13 });
        let mut part = || Box::new(Pattern::random(rng, alphabet, depth.saturating_sub(1)));
        match kind {
            0..2 => set(false, &[alphabet[rng.usize(..alphabet.len())]]),
            2 => {
                let count = rng.usize(..3);
                set(count == 0 || rng.bool(), &rng.choose_multiple(alphabet.iter().copied(), count))
            }
            3..7 => Sequence(vec![*part(), *part()]),
            7..9 => Choice(part(), part()),
            9..11 => Repeat(part(), ['*', '+', '?'][rng.usize(..3)]),
            _ => Bind(part(), rng.usize(..NAMES.len())),
        }
    }

    fn keyword(rng: &mut Rng) -> Pattern {
        let caseless = rng.bool();
        let letter = |_| match (rng.u8(..5), caseless) {
            (0 | 1, true) => set(false, &['a', 'A']),
            (0, false) => set(false, &['A']),
            (1 | 2, _) => set(false, &['a']),
            _ => set(false, &['b']),
        };
        Sequence((0..2 + usize::from(caseless)).map(letter).collect())
    }

    /// In syntax that ocamllex reads too, when all characters are below 256.
    pub fn text(&self) -> String {
        match self {
            Set { negated: true, members } if members.is_empty() => "_".to_owned(),
            Set { negated, members } => {
                let quoted = members.iter().map(|&member| match u8::try_from(member) {
                    Ok(byte) => format!("'\\{byte:03}'"),
                    Err(_) => format!("'{member}'"),
                });
                format!("[{}{}]", if *negated { "^" } else { "" }, quoted.collect::<String>())
            }
            Eof => "eof".to_owned(),
            Sequence(parts) => {
                format!("({})", parts.iter().map(Pattern::text).collect::<Vec<_>>().join(" "))
            }
            Choice(a, b) => format!("({} | {})", a.text(), b.text()),
            Repeat(body, operator) => format!("{}{operator}", body.text()),
            Context(head, tail) => format!("{} / {}", head.text(), tail.text()),
            Bind(body, name) => format!("({} as {})", body.text(), NAMES[*name]),
        }
    }

    fn length(&self) -> Option<usize> {
        match self {
            Set { .. } => Some(1),
            Eof => Some(0),
            Sequence(parts) => parts.iter().map(Pattern::length).sum(),
            Choice(a, b) => a.length().filter(|_| a.length() == b.length()),
            Repeat(..) | Context(..) => None,
            Bind(body, _) => body.length(),
        }
    }

    /// If `name` is bound: whether to one character, and whether optionally.
    pub fn binding(&self, name: usize) -> Option<(bool, bool)> {
        match self {
            Set { .. } | Eof => None,
            Bind(body, bound) if *bound == name => Some((body.length() == Some(1), false)),
            Bind(body, _) | Repeat(body, '+') => body.binding(name),
            Repeat(body, _) => body.binding(name).map(|(single, _)| (single, true)),
            Sequence(parts) => parts
                .iter()
                .filter_map(|part| part.binding(name))
                .reduce(|a, b| (a.0 && b.0, a.1 && b.1)),
            Context(a, b) => Sequence(vec![*a.clone(), *b.clone()]).binding(name),
            Choice(a, b) => match (a.binding(name), b.binding(name)) {
                (Some(a), Some(b)) => Some((a.0 && b.0, a.1 || b.1)),
                (a, b) => a.or(b).map(|(single, _)| (single, true)),
            },
        }
    }

    /// Every way to go on from `from`.
    fn matches(&self, input: &[char], from: Progress) -> BTreeSet<Progress> {
        let (at, bindings) = from;
        let step = |fits: bool| fits.then_some((at + 1, bindings)).into_iter().collect();
        let after = |all: &BTreeSet<Progress>, part: &Pattern| -> BTreeSet<Progress> {
            all.iter().flat_map(|&from| part.matches(input, from)).collect()
        };
        match self {
            Set { negated, members } => {
                step(input.get(at).is_some_and(|c| members.contains(c) != *negated))
            }
            Eof => step(at == input.len()),
            Sequence(parts) => parts.iter().fold([from].into(), |all, part| after(&all, part)),
            Choice(a, b) => &a.matches(input, from) | &b.matches(input, from),
            Context(head, tail) => after(&Bind(head.clone(), LEXEME).matches(input, from), tail),
            Repeat(body, operator) => {
                let mut all = body.matches(input, from);
                let mut new = all.clone();
                while *operator != '?' && !new.is_empty() {
                    new = &after(&new, body) - &all;
                    all.extend(&new);
                }
                all.extend((*operator != '+').then_some(from));
                all
            }
            Bind(body, name) => {
                let bind = |(end, mut bindings): Progress| {
                    bindings[*name] = Some((at, end.min(input.len())));
                    (end, bindings)
                };
                body.matches(input, from).into_iter().map(bind).collect()
            }
        }
    }
}

impl Rule {
    pub fn random(rng: &mut Rng, alphabet: &[char]) -> Rule {
        let mut patterns: Vec<_> =
            (0..rng.usize(1..5)).map(|_| Pattern::random(rng, alphabet, 4)).collect();
        if rng.u8(..3) == 0 {
            patterns.truncate(1);
            patterns.extend((0..7).map(|_| Pattern::keyword(rng)));
            let letters = if rng.bool() { set(true, &[' ']) } else { set(false, &['a', 'b', 'A']) };
            patterns.insert(rng.usize(4..=8), Repeat(Box::new(letters), '+'));
        }
        if rng.bool() {
            let blank =
                [set(false, &[' ']), Repeat(Box::new(set(false, &[' '])), '+'), set(true, &[])];
            patterns.extend(rng.choice(blank));
        }
        let shortest = rng.u8(..6) == 0;
        let clause = |pattern: Pattern| match rng.u8(..12) {
            0 => Clause { pattern: Sequence(vec![pattern, Eof]), skips: false },
            1 => {
                let end = Choice(Box::new(Eof), Box::new(set(false, &[' '])));
                Clause { pattern: Sequence(vec![pattern, Bind(Box::new(end), 0)]), skips: false }
            }
            roll => {
                let reads = pattern.matches(&[], Progress::default()).is_empty();
                Clause {
                    skips: reads && (roll < 4 || pattern.text().len() < 10 && roll < 9),
                    pattern,
                }
            }
        };
        Rule { shortest, clauses: patterns.into_iter().map(clause).collect() }
    }

    /// Gives about half of the clauses a trailing context, which may hold `eof` if `with_eof`.
    pub fn add_contexts(&mut self, rng: &mut Rng, alphabet: &[char], with_eof: bool) {
        for clause in &mut self.clauses {
            if rng.bool() || clause.pattern.text().contains("eof") {
                continue;
            }
            let mut tail = Pattern::random(rng, alphabet, 2);
            if with_eof && rng.u8(..4) == 0 {
                tail = Choice(Box::new(tail), Box::new(Eof));
            }
            clause.pattern = Context(Box::new(clause.pattern.clone()), Box::new(tail));
        }
    }

    /// For each call of the rule until one reads nothing, the lines that may describe its result:
    /// several where bindings are ambiguous. `encode` gives the bytes of some characters.
    pub fn expected(
        &self,
        input: &[char],
        encode: fn(&[char]) -> Vec<u8>,
    ) -> Vec<BTreeSet<String>> {
        let (mut results, mut at) = (Vec::new(), 0);
        loop {
            let each = self
                .clauses
                .iter()
                .map(|clause| clause.pattern.matches(input, (at, Default::default())));
            let matches: Vec<_> = each.collect();
            let ends = matches.iter().flatten().map(|(end, _)| *end);
            let best = if self.shortest { ends.min() } else { ends.max() };
            let winner =
                matches.iter().position(|all| all.iter().any(|(end, _)| Some(*end) == best));
            let split = |(_, bindings): &Progress| bindings[LEXEME].map(|(_, end)| end);
            let ways = winner.iter().flat_map(|&clause| &matches[clause]);
            let mut ways: Vec<_> = ways.filter(|(end, _)| Some(*end) == best).collect();
            let latest = ways.iter().filter_map(|way| split(way)).max();
            ways.retain(|way| split(way) == latest);
            let end = latest.or(best).unwrap_or(at + 1).min(input.len());
            let span = format!("{} {}", encode(&input[..at]).len(), encode(&input[..end]).len());
            let line = |clause: usize, (_, bindings): &Progress| {
                let bound = (0..NAMES.len())
                    .filter(|&name| self.clauses[clause].pattern.binding(name).is_some());
                let values = bound.map(|name| match bindings[name] {
                    Some((start, end)) => encode(&input[start..end])
                        .iter()
                        .fold(" =".to_owned(), |text, byte| format!("{text}{byte:02x}")),
                    None => " none".to_owned(),
                });
                format!("{span} clause{clause}{}", values.collect::<String>())
            };
            match winner {
                None => results.push([format!("{span} error")].into()),
                Some(clause) if self.clauses[clause].skips => {}
                Some(clause) => results.push(ways.iter().map(|way| line(clause, way)).collect()),
            }
            if end == at {
                return results;
            }
            at = end;
        }
    }
}
