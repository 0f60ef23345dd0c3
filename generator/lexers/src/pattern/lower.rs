//! From the syntax tree to core patterns.

use super::bindings;
use super::{Kind, Pattern, Rule, RuleId, Store, SymbolSet, Unit, regex};
use crate::limits::{MAX_NESTING, MAX_PATTERN_SIZE};
use crate::syntax::{self, Character, ClassItem, Regexp, RegexpKind, Spec};
use rmenhir_common::collections::{IndexMap, IndexVec};
use rmenhir_common::diagnostic::{Advice, Diagnostic, Diagnostics, Reported, Severity};
use rmenhir_common::host::Language;
use rmenhir_common::source::{Loc, Sources};
use rmenhir_common::suggest::did_you_mean;

pub fn lower(
    sources: &Sources,
    spec: &Spec,
    unit: Unit,
    language: Language,
    diagnostics: &mut Diagnostics,
) -> Result<IndexVec<RuleId, Rule>, Reported> {
    let mut lowering = Lowering {
        sources,
        spec,
        unit,
        language,
        diagnostics,
        scope: IndexMap::default(),
        used: vec![false; spec.definitions.len()],
        store: Store::default(),
        failed: None,
    };
    for (number, definition) in spec.definitions.iter().enumerate() {
        let pattern = lowering.pattern(&definition.regexp);
        lowering.scope.insert(&definition.name.text, (number, pattern));
    }
    let (mut rules, mut size) = (IndexVec::new(), 0_usize);
    for rule in &spec.rules {
        let mut clauses = IndexVec::new();
        for clause in &rule.clauses {
            let (pattern, loc) = lowering.clause(clause);
            if let Some(reported) = lowering.failed.filter(|_| lowering.store.is_full()) {
                return Err(reported);
            }
            size = size.saturating_add(pattern.size);
            if size > MAX_PATTERN_SIZE {
                let note = format!(
                    "with names and repetitions written out, a spec may have {MAX_PATTERN_SIZE} characters and operators"
                );
                let error = Diagnostic::error("the patterns are too large");
                return Err(diagnostics.fail(error.at(loc, "this one passes the limit").note(note)));
            }
            clauses.push(bindings::clause(pattern, loc, unit));
        }
        rules.push(Rule { shortest: rule.shortest, clauses });
    }
    if let Some(reported) = lowering.failed {
        return Err(reported);
    }
    for (definition, used) in spec.definitions.iter().zip(lowering.used) {
        let name = &definition.name;
        if !used && !name.text.starts_with('_') {
            let warning = Diagnostic::warning(format!("`{}` is never used", name.text));
            diagnostics
                .push(warning.at(name.loc, "").help("remove it, or start its name with `_`"));
        }
    }
    Ok(rules)
}

struct Lowering<'a> {
    sources: &'a Sources,
    spec: &'a Spec,
    unit: Unit,
    language: Language,
    diagnostics: &'a mut Diagnostics,
    /// The latest definition of each name, and its number.
    scope: IndexMap<&'a str, (usize, Pattern)>,
    used: Vec<bool>,
    store: Store,
    failed: Option<Reported>,
}

impl Lowering<'_> {
    /// The whole pattern of a clause, and its place.
    fn clause(&mut self, clause: &syntax::Clause) -> (Pattern, Loc) {
        let (head, loc) = (self.pattern(&clause.regexp), clause.regexp.loc);
        let Some(context) = &clause.context else { return (head, loc) };
        self.past_eof(&head, "nothing can follow `eof`", context.loc);
        let parts = vec![head, Pattern::new(Kind::Split), self.pattern(context)];
        (Pattern::sequence(parts), loc.to(context.loc))
    }

    /// A faulty part is reported and stands for `_`, so that the faults after it are found too.
    fn pattern(&mut self, regexp: &Regexp) -> Pattern {
        if !self.store.is_full() {
            match self.try_pattern(regexp) {
                Ok(pattern) => return pattern,
                Err(error) => self.failed = Some(self.diagnostics.fail(error)),
            }
        }
        Pattern::set(self.unit.all())
    }

    /// Counts nodes. Only the first pattern to pass the limit is reported.
    fn take(&mut self, nodes: usize, loc: Loc) -> Result<(), Diagnostic> {
        if self.store.is_full() { Ok(()) } else { self.store.take(nodes, loc) }
    }

    fn try_pattern(&mut self, regexp: &Regexp) -> Result<Pattern, Diagnostic> {
        let loc = regexp.loc;
        let pattern = match &regexp.kind {
            RegexpKind::Any => Pattern::set(self.unit.all()),
            RegexpKind::Eof => Pattern::new(Kind::Eof(loc)),
            RegexpKind::Character(character) => {
                Pattern::set(SymbolSet::one(self.symbol(*character, loc)?))
            }
            RegexpKind::String(characters) => self.string(characters, loc, false)?,
            RegexpKind::Caseless(characters) => self.string(characters, loc, true)?,
            RegexpKind::Regex(inside) => {
                regex::translate(self.sources.text(*inside), *inside, self.unit, &mut self.store)?
            }
            RegexpKind::Class { negated, items } => Pattern::set(self.class(*negated, items)?),
            RegexpKind::Name(name) => return self.definition(name, loc),
            RegexpKind::Sequence(parts) => {
                let patterns: Vec<_> = parts.iter().map(|part| self.pattern(part)).collect();
                if let Some(index) =
                    patterns[..parts.len() - 1].iter().position(|p| p.eof.is_some())
                {
                    let place = parts[index + 1].loc.to(parts[parts.len() - 1].loc);
                    self.past_eof(&patterns[index], "nothing can follow `eof`", place);
                }
                Pattern::sequence(patterns)
            }
            RegexpKind::Choice(parts) => {
                let patterns: Vec<_> = parts.iter().map(|part| self.pattern(part)).collect();
                // A union copies the ranges of its sets.
                self.take(patterns.iter().map(|part| part.weight() - 1).sum(), loc)?;
                if self.store.is_full() {
                    Pattern::set(self.unit.all())
                } else {
                    Pattern::choice(patterns)
                }
            }
            RegexpKind::Repeat { body, min, max } => {
                if (*min, *max) == (0, Some(1)) {
                    self.lazy_repeat(body, loc);
                }
                let body = self.pattern(body);
                if max.is_none_or(|max| max > 1) {
                    self.past_eof(&body, "`eof` cannot be repeated", loc);
                }
                Pattern::new(Kind::Repeat { body, min: *min, max: *max })
            }
            RegexpKind::Difference(left, right) => {
                Pattern::set(self.operand(left)?.minus(&self.operand(right)?))
            }
            RegexpKind::Bind(body, name) => {
                Pattern::new(Kind::Bind(self.pattern(body), name.clone()))
            }
        };
        if pattern.height > MAX_NESTING {
            let message = format!("this pattern nests deeper than the limit of {MAX_NESTING}");
            return Err(Diagnostic::error(message).at(loc, ""));
        }
        self.take(pattern.weight(), loc)?;
        Ok(pattern)
    }

    /// Advises on `body?`, at `loc`, if it is spelled as other tools spell a lazy repetition.
    fn lazy_repeat(&mut self, body: &Regexp, loc: Loc) {
        let RegexpKind::Repeat { body: repeated, min, max } = &body.kind else { return };
        let is_bare = repeated.loc.start() == body.loc.start() && body.loc.end() + 1 == loc.end();
        if is_bare && Some(*min) != *max {
            let operators = Loc::new(loc.file, repeated.loc.end()..loc.end());
            let message = format!("`{}` is not lazy", self.sources.text(operators).trim());
            self.diagnostics.push(
                Diagnostic::advice(Advice::LazyRepeat, message)
                    .at(operators, "this is a greedy repetition, made optional")
                    .help("to stop at the first end, leave it out of what is repeated, or read on in a rule that says `shortest`")
                    .help("to keep this meaning, put the repetition in parentheses"),
            );
        }
    }

    /// Reports that `pattern` is followed by more, at `place`, if it has an `eof`.
    fn past_eof(&mut self, pattern: &Pattern, message: &str, place: Loc) {
        let Some(eof) = pattern.eof else { return };
        // ocamllex lets it pass, and its specs are read as they are.
        let severity =
            if self.language == Language::Rust { Severity::Error } else { Severity::Warning };
        let diagnostic = Diagnostic::new(severity, message).at(place, "");
        self.diagnostics.push(diagnostic.also(eof, "the input ends here"));
    }

    fn definition(&mut self, name: &str, loc: Loc) -> Result<Pattern, Diagnostic> {
        if let Some((number, pattern)) = self.scope.get(name) {
            self.used[*number] = true;
            return Ok(pattern.clone());
        }
        let error = Diagnostic::error(format!("`{name}` is not defined")).at(loc, "");
        if self.diagnostics.is_full() {
            return Err(error);
        }
        Err(match self.spec.definitions.iter().find(|definition| definition.name.text == name) {
            Some(later) => error
                .also(later.name.loc, "this definition is not complete yet")
                .note("a `let` sees only those above it; a recursive pattern needs a rule"),
            None => error.help(
                did_you_mean(name, self.scope.keys().copied().chain(["eof"]))
                    .unwrap_or_else(|| format!("to match this text, write `\"{name}\"`")),
            ),
        })
    }

    fn operand(&mut self, regexp: &Regexp) -> Result<SymbolSet, Diagnostic> {
        let pattern = self.pattern(regexp);
        self.take(pattern.weight(), regexp.loc)?;
        pattern.as_set().cloned().ok_or_else(|| {
            Diagnostic::error("`#` takes sets of characters").at(regexp.loc, "this is not one")
        })
    }

    fn class(&self, negated: bool, items: &[ClassItem]) -> Result<SymbolSet, Diagnostic> {
        let mut ranges = Vec::new();
        for item in items {
            let (a, b) = (self.symbol(item.first, item.loc)?, self.symbol(item.last, item.loc)?);
            // As in ocamllex, the ends may come in either order.
            ranges.push((a.min(b), a.max(b)));
        }
        let (all, listed) = (self.unit.all(), SymbolSet::new(ranges));
        Ok(if negated { all.minus(&listed) } else { all.intersection(&listed) })
    }

    /// The one symbol that `character` stands for, or the scalar whose UTF-8 bytes it stands for.
    fn meaning(&self, character: Character, loc: Loc) -> Result<u32, char> {
        let latin1 = self.sources.file(loc.file).latin1;
        match character {
            Character::Code(byte) => Ok(byte.into()),
            Character::Plain(scalar) if latin1 && scalar <= '\u{FF}' => Ok(scalar.into()),
            Character::Plain(scalar) | Character::Unicode(scalar) => {
                if scalar.is_ascii() || self.unit == Unit::Char {
                    Ok(scalar.into())
                } else {
                    Err(scalar)
                }
            }
        }
    }

    fn symbol(&self, character: Character, loc: Loc) -> Result<u32, Diagnostic> {
        self.meaning(character, loc).map_err(|scalar| {
            let scalar = scalar.escape_debug();
            Diagnostic::error(format!("`{scalar}` is not one byte, and this lexer reads bytes"))
                .at(loc, "")
                .help(format!("the string `\"{scalar}\"` matches its UTF-8 encoding"))
        })
    }

    fn string(
        &mut self,
        characters: &[Character],
        loc: Loc,
        caseless: bool,
    ) -> Result<Pattern, Diagnostic> {
        let one = |symbol| Pattern::set(SymbolSet::one(symbol));
        let mut parts = Vec::new();
        for &character in characters {
            let known = parts.len();
            match self.meaning(character, loc) {
                Ok(symbol) if caseless && (symbol < 0x80 || self.unit == Unit::Char) => {
                    parts.extend(char::from_u32(symbol).map(|c| regex::any_case(c, self.unit)));
                }
                Ok(symbol) => parts.push(one(symbol)),
                Err(scalar) if caseless => parts.push(regex::any_case(scalar, self.unit)),
                Err(scalar) => {
                    parts.extend(scalar.to_string().bytes().map(|byte| one(byte.into())))
                }
            }
            self.store.take(parts[known..].iter().map(|part: &Pattern| part.size).sum(), loc)?;
        }
        Ok(Pattern::sequence(parts))
    }
}
