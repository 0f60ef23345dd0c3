//! Works out what an action binds, and what its `$` keywords refer to.

use super::Joiner;
use crate::declarations::twice;
use crate::syntax::{self, Actual, Name, RuleSyntax};
use rmenhir_common::collections::{IndexMap, IteratorExt};
use rmenhir_common::diagnostic::{Diagnostic, count};
use rmenhir_common::host::Language;
use rmenhir_common::host::scan::{is_word_byte, pieces};
use rmenhir_common::source::Loc;
use rmenhir_common::suggest::did_you_mean;

pub struct Action {
    pub body: Body,
    /// For each producer, how its value is bound; `None` if the action does not take it.
    pub patterns: Vec<Option<Pattern>>,
    /// In the order of the text.
    pub keywords: Vec<(Loc, Keyword)>,
}

pub enum Body {
    /// With its braces.
    Code(Loc),
    /// A function applied to the variables; with none named, their tuple, or the only one.
    Apply { function: Option<Loc>, variables: Vec<String> },
}

pub enum Pattern {
    /// With its place, if the user wrote the name.
    Variable(String, Option<Loc>),
    Wildcard,
    Tuple(Vec<Pattern>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    /// `$i`, counted from 0.
    Value(usize),
    Position(Position),
}

/// What a position keyword is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Subject {
    /// The production.
    Whole,
    /// The production without the empty symbols at its start.
    Trimmed,
    /// The empty place just after the symbol before the production: `$0`.
    Before,
    Producer(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Position {
    Start(Subject),
    End(Subject),
    Span(Subject),
}

/// The variable that holds the value of the unnamed producer at `index`.
pub fn positional(index: usize) -> String {
    format!("_{}", index + 1)
}

const KEYWORDS: [&str; 8] = [
    "$startpos",
    "$endpos",
    "$symbolstartpos",
    "$startofs",
    "$endofs",
    "$symbolstartofs",
    "$loc",
    "$sloc",
];

impl Action {
    pub(super) fn new(
        joiner: &mut Joiner,
        action: syntax::Action,
        producers: &[syntax::Producer],
        syntax: RuleSyntax,
    ) -> Action {
        let mut binder = Binder {
            joiner,
            producers,
            syntax,
            variables: Vec::new(),
            places: IndexMap::default(),
            subjects: IndexMap::default(),
            tildes: Vec::new(),
        };
        let mut patterns = binder.patterns();
        let mut keywords = Vec::new();
        let body = match action {
            syntax::Action::Code(loc) => {
                keywords = binder.keywords(loc, &patterns);
                Body::Code(loc)
            }
            syntax::Action::PointFree(loc) => {
                binder.tildes.clear();
                let function =
                    Some(loc).filter(|&loc| !binder.joiner.sources.text(loc).trim().is_empty());
                Body::Apply { function, variables: binder.variables }
            }
            syntax::Action::Last => {
                let last = producers.len() - 1;
                patterns[last] = Some(Pattern::Variable(positional(last), None));
                Body::Apply { function: None, variables: vec![positional(last)] }
            }
        };
        for &(_, keyword) in &keywords {
            if let Keyword::Value(index) = keyword {
                patterns[index] = Some(Pattern::Variable(positional(index), None));
            }
        }
        for loc in binder.tildes {
            let warning =
                Diagnostic::warning("this `~` binds a value that nothing can use").at(loc, "");
            binder.joiner.diagnostics.push(
                warning.help("name it, write `_`, or end with a point-free action such as `<>`"),
            );
        }
        Action { body, patterns, keywords }
    }

    /// The distinct positions that the action reads, in a fixed order.
    pub fn positions(&self) -> Vec<Position> {
        let positions = self.keywords.iter().filter_map(|(_, keyword)| match keyword {
            Keyword::Position(position) => Some(*position),
            Keyword::Value(_) => None,
        });
        positions.distinct()
    }
}

struct Binder<'a, 'j> {
    joiner: &'a mut Joiner<'j>,
    producers: &'a [syntax::Producer],
    syntax: RuleSyntax,
    /// Every variable so far, from left to right.
    variables: Vec<String>,
    places: IndexMap<String, Loc>,
    /// The producer that each name stands for in a position keyword.
    subjects: IndexMap<String, usize>,
    /// The tildes that are not puns.
    tildes: Vec<Loc>,
}

impl Binder<'_, '_> {
    fn patterns(&mut self) -> Vec<Option<Pattern>> {
        // `~ = x` is a pun for `x = x`, unless the production has it twice.
        fn pun(producer: &syntax::Producer) -> Option<&Name> {
            match (&producer.pattern, &producer.actual) {
                (Some(syntax::Pattern::Tilde(_)), Actual::Apply { head, arguments, .. })
                    if arguments.is_empty() =>
                {
                    Some(head).filter(|head| {
                        head.text.starts_with(|c: char| c.is_lowercase() || c == '_')
                    })
                }
                _ => None,
            }
        }
        let (producers, mut uses) = (self.producers, IndexMap::<&str, usize>::default());
        for producer in producers {
            if let Some(name) = pun(producer) {
                *uses.entry(&name.text).or_default() += 1;
            }
        }
        let bind = |producer: &syntax::Producer| match (pun(producer), producer.pattern.as_ref()?) {
            (Some(name), _) if uses[name.text.as_str()] == 1 => Some(self.variable(name)),
            (_, syntax::Pattern::Wildcard) => None,
            (_, pattern) => Some(self.pattern(pattern)),
        };
        let patterns = producers.iter().map(bind).collect();
        for (index, producer) in producers.iter().enumerate() {
            if let (None, Some(&loc)) = (&producer.pattern, self.places.get(&positional(index))) {
                let error = Diagnostic::error(format!("the name `{}` is taken", positional(index)))
                    .at(loc, "");
                self.joiner.diagnostics.push(error.also(
                    producer.actual.loc(),
                    format!("it stands for `${}`, this value", index + 1),
                ));
            }
        }
        patterns
    }

    fn pattern(&mut self, pattern: &syntax::Pattern) -> Pattern {
        match pattern {
            syntax::Pattern::Variable(name) => self.variable(name),
            syntax::Pattern::Wildcard => Pattern::Wildcard,
            syntax::Pattern::Tuple(parts) => {
                Pattern::Tuple(parts.iter().map(|part| self.pattern(part)).collect())
            }
            syntax::Pattern::Tilde(loc) => {
                let name = format!("__x{}", self.variables.len());
                self.tildes.push(*loc);
                self.variables.push(name.clone());
                Pattern::Variable(name, None)
            }
        }
    }

    fn variable(&mut self, name: &Name) -> Pattern {
        if let Some(first) = self.places.insert(name.text.clone(), name.loc) {
            self.joiner.diagnostics.push(twice(
                format!("`{}` is bound twice", name.text),
                name.loc,
                first,
            ));
        }
        self.variables.push(name.text.clone());
        Pattern::Variable(name.text.clone(), Some(name.loc))
    }

    fn keywords(&mut self, action: Loc, patterns: &[Option<Pattern>]) -> Vec<(Loc, Keyword)> {
        let (text, language) =
            (self.joiner.sources.text(action), self.joiner.joined.declarations.language);
        let (mut keywords, mut resume) = (Vec::new(), 0);
        if !text.contains('$') {
            return keywords;
        }
        let subjects = patterns.iter().enumerate().filter_map(|(index, pattern)| match pattern {
            Some(Pattern::Variable(name, _)) => Some((name.clone(), index)),
            pattern => pattern.is_none().then(|| (positional(index), index)),
        });
        self.subjects = subjects.collect();
        // In OCaml `$` is also an operator, and in a Rust macro it marks variables.
        let has_other_dollars = language == Language::Ocaml || text.contains("macro_rules!");
        for (range, _) in pieces(text, action, language).filter(|(_, piece)| *piece == "$") {
            if range.start < resume {
                continue;
            }
            let mut end = range.end
                + text[range.end..].bytes().take_while(|&byte| is_word_byte(byte)).count();
            let mut word = &text[range.start..end];
            let mut argument = None;
            if word[1..].starts_with(|c: char| c.is_ascii_digit()) {
                end = range.end + word[1..].bytes().take_while(u8::is_ascii_digit).count();
                word = &text[range.start..end];
            } else if !KEYWORDS.contains(&word) {
                if !has_other_dollars {
                    let error = Diagnostic::error(format!("unknown keyword `{word}`"))
                        .at(action.part(range.start..end), "");
                    self.joiner.diagnostics.push(error.help_if(did_you_mean(word, KEYWORDS)));
                }
                continue;
            } else if let Some((inside, _)) =
                text[end..].strip_prefix('(').and_then(|rest| rest.split_once(')'))
                && (language == Language::Rust || is_subject(inside.trim()))
            {
                argument = Some(inside.trim());
                end += inside.len() + 2;
            }
            resume = end;
            let loc = action.part(range.start..end);
            match self.keyword(word, argument, patterns) {
                Ok(keyword) => keywords.push((loc, keyword)),
                Err(error) => self.joiner.diagnostics.push(error.at(loc, "")),
            }
        }
        keywords
    }

    fn keyword(
        &self,
        word: &str,
        argument: Option<&str>,
        patterns: &[Option<Pattern>],
    ) -> Result<Keyword, Diagnostic> {
        let subject = || match argument {
            None => Ok(Subject::Whole),
            Some("$0") if word.starts_with("$end") => Ok(Subject::Before),
            Some(number) if number.starts_with('$') => {
                self.numbered(number, patterns).map(Subject::Producer)
            }
            Some(name) => self.named(name.trim_start_matches("r#")).map(Subject::Producer),
        };
        Ok(Keyword::Position(match word {
            "$startpos" | "$startofs" => Position::Start(subject()?),
            "$endpos" | "$endofs" => Position::End(subject()?),
            "$loc" => Position::Span(subject()?),
            _ if argument.is_some() => {
                return Err(Diagnostic::error(format!("`{word}` takes no argument")));
            }
            "$symbolstartpos" | "$symbolstartofs" => Position::Start(Subject::Trimmed),
            "$sloc" => Position::Span(Subject::Trimmed),
            _ => return self.numbered(word, patterns).map(Keyword::Value),
        }))
    }

    fn numbered(&self, word: &str, patterns: &[Option<Pattern>]) -> Result<usize, Diagnostic> {
        if self.joiner.no_dollars || self.syntax == RuleSyntax::Let {
            let place =
                if self.joiner.no_dollars { "with `--no-dollars`" } else { "in a `let` rule" };
            return Err(Diagnostic::error(format!("`{word}` is not allowed {place}"))
                .help("name the value: `x = symbol`"));
        }
        let index = word[1..].parse::<usize>().ok().and_then(|number| number.checked_sub(1));
        match index.and_then(|index| Some((index, patterns.get(index)?))) {
            Some((index, Some(Pattern::Variable(name, Some(loc)))))
                if *name != positional(index) =>
            {
                Err(Diagnostic::error(format!("`{word}` has a name"))
                    .also(*loc, "named here")
                    .help(format!("write `{name}`")))
            }
            Some((index, _)) => Ok(index),
            None => Err(Diagnostic::error(format!(
                "there is no `{word}`: this production has {}",
                count(patterns.len(), "symbol")
            ))),
        }
    }

    fn named(&self, name: &str) -> Result<usize, Diagnostic> {
        self.subjects.get(name).copied().ok_or_else(|| {
            let hint = if self.places.contains_key(name) {
                Some("only a whole symbol has a position, not a part of its value".into())
            } else {
                did_you_mean(name, self.variables.iter().map(String::as_str))
            };
            Diagnostic::error(format!("no symbol of this production is named `{name}`"))
                .help_if(hint)
        })
    }
}

/// Whether `text`, in parentheses after a keyword, belongs to it. In OCaml, anything else there is
/// the next argument of a function.
fn is_subject(text: &str) -> bool {
    text.starts_with(|c: char| c.is_lowercase() || c == '_' || c == '$')
        && text.bytes().skip(1).all(is_word_byte)
}
