//! The names of a grammar and of its `.messages` files, for the editor.

use crate::declarations::{Declarations, Level, PrecName};
use crate::join::scope::Scope;
use crate::join::{Provenance, RuleId};
use crate::syntax::{Action, Actual, Declaration, Group, Name, Pattern, Rule};
use crate::{Options, messages, read, sentence};
use rmenhir_common::collections::{Idx, IndexMap, IndexVec, IteratorExt};
use rmenhir_common::diagnostic::Diagnostics;
use rmenhir_common::host::Language;
use rmenhir_common::host::scan::pieces;
use rmenhir_common::host::variants::Variants;
use rmenhir_common::names::{Entity, EntityId, Kind, Names};
use rmenhir_common::source::{FileId, Loc, Sources};

/// The most names that are listed from a precedence line.
const MAX_LISTED: usize = 12;

struct Collector<'a> {
    sources: &'a Sources,
    declarations: &'a Declarations,
    scope: &'a Scope,
    names: &'a mut Names,
    /// `error` and `#` have none.
    tokens: IndexVec<PrecName, Option<EntityId>>,
    rules: IndexVec<RuleId, EntityId>,
    parameters: IndexMap<&'a str, EntityId>,
}

pub fn collect(
    sources: &mut Sources,
    files: &[FileId],
    texts: &[FileId],
    options: &Options,
    names: &mut Names,
) {
    let language = options.actions.unwrap_or_else(|| read::language(sources, files));
    let standard = crate::add_standard(sources, options);
    let (sources, mut specs, mut dropped) = (&*sources, Vec::new(), Vec::new());
    for (&file, language) in
        files.iter().map(|it| (it, language)).chain(standard.iter().map(|it| (it, Language::Rust)))
    {
        let reading = read::half_typed(sources, file, language, options);
        specs.extend(reading.spec);
        dropped.extend(reading.dropped);
        names.places.extend(reading.places);
    }
    let unheard = &mut Diagnostics::default();
    let declarations = &Declarations::gather(&specs, language, unheard);
    let (scope, rules, owners) = Scope::new(sources, &specs, standard, declarations, unheard);
    let tokens = token_entities(sources, declarations, names);
    let definitions = || specs.iter().flat_map(|spec| &spec.rules).zip(&owners);
    let mut firsts = IndexMap::default();
    definitions().for_each(|(rule, &id)| _ = firsts.entry(id).or_insert(rule));
    let rules = rules.enumerate().map(|(id, rule)| {
        let is_private =
            rule.provenance == Provenance::Named && scope.is_private(&firsts[&id].name.text, id);
        names.entities.push(
            rule_entity(sources, firsts[&id], rule.provenance, is_private)
                .documented(sources, rule.docs),
        )
    });
    let (rules, parameters) = (rules.collect(), IndexMap::default());
    let mut collector =
        Collector { sources, declarations, scope: &scope, names, tokens, rules, parameters };

    specs.iter().flat_map(|spec| &spec.declarations).for_each(|it| collector.declaration(it));
    for (rule, &id) in definitions().filter(|(rule, _)| Some(rule.name.loc.file) != standard) {
        collector.rule(rule, id);
    }
    collector.parameters.clear();
    dropped.into_iter().for_each(|loc| collector.word(sources.text(loc), loc, loc.file));
    collector.host_code(files);
    for &file in texts {
        collector.sentences(file, files[0]);
    }
}

fn token_entities(
    sources: &Sources,
    declarations: &Declarations,
    names: &mut Names,
) -> IndexVec<PrecName, Option<EntityId>> {
    let mut lines = IndexMap::<usize, Vec<&str>>::default();
    for name in declarations.precedence.iter() {
        name.level
            .into_iter()
            .for_each(|level| lines.entry(level.rank).or_default().push(&name.name));
    }
    lines.sort_keys();
    let note = |level: Level| {
        let directive = level.associativity.directive();
        let (rank, _, line) = lines.get_full(&level.rank).expect("each level has a line");
        let (listed, more) = (
            line.iter().take(MAX_LISTED).joined(" "),
            if line.len() > MAX_LISTED { " …" } else { "" },
        );
        format!(
            "Precedence {} of {}, where higher binds tighter: `{directive} {listed}{more}`",
            rank + 1,
            lines.len()
        )
    };
    let entity = |(id, name): (PrecName, &crate::declarations::PrecInfo)| {
        let mut entity = match declarations.terminals.iter().nth(id.index()) {
            Some(token) => {
                token.loc?;
                let ty = token.ty.map(|ty| format!("<{}>", sources.text(ty).trim()));
                let words = ["%token"]
                    .into_iter()
                    .chain(ty.as_deref())
                    .chain([&*name.name])
                    .chain(token.alias.as_deref());
                let entity = Entity::new(Kind::Token, &name.name, words.joined(" "));
                Entity { alias: token.alias.clone(), ..entity }.documented(sources, token.docs)
            }
            None => Entity::new(Kind::Level, &name.name, &name.name),
        };
        entity.notes.extend(name.level.map(note));
        Some(names.entities.push(entity))
    };
    declarations.precedence.enumerate().map(entity).collect()
}

fn rule_entity(sources: &Sources, rule: &Rule, provenance: Provenance, is_private: bool) -> Entity {
    let (name, file) = (&rule.name.text, rule.name.loc.file);
    let parameters = rule.parameters.iter().map(|it| &it.text).joined(", ");
    let heading = format!(
        "{}{name}{}",
        if rule.inline { "%inline " } else { "" },
        if parameters.is_empty() { parameters } else { format!("({parameters})") }
    );
    let kind = if provenance == Provenance::Standard { Kind::Standard } else { Kind::Rule };
    let scope = is_private.then(|| Loc::new(file, 0..sources.file(file).text.len()));
    Entity { scope, ..Entity::new(kind, name, heading) }
}

/// From the name of a rule to the end of its last production.
fn extent(rule: &Rule) -> Loc {
    let ends = rule.groups.last().into_iter().flat_map(|group| {
        let action = match group.action {
            Action::Code(loc) => Some(loc),
            Action::PointFree(loc) if loc.start() < loc.end() => {
                Some(loc.part(0..loc.end() - loc.start() + 1))
            }
            _ => None,
        };
        let producers = group.productions.iter().flat_map(|it| &it.producers);
        producers.map(|it| it.actual.loc()).chain(action)
    });
    ends.fold(rule.name.loc, Loc::to)
}

impl<'a> Collector<'a> {
    fn token(&self, text: &str) -> Option<EntityId> {
        self.tokens[self.declarations.prec_name(text)?]
    }

    /// A use of a name, as `file` sees it.
    fn word(&mut self, text: &str, loc: Loc, file: FileId) {
        let rule = || self.scope.find(text, file).map(|rule| self.rules[rule]);
        let entity = self.parameters.get(text).copied().or_else(|| self.token(text)).or_else(rule);
        entity.into_iter().for_each(|entity| self.names.mention(loc, entity, None));
    }

    fn name(&mut self, name: &Name) {
        self.word(&name.text, name.loc, name.loc.file);
    }

    fn declaration(&mut self, declaration: &Declaration) {
        match declaration {
            Declaration::Tokens { tokens, .. } => {
                for token in tokens {
                    let Some(entity) = self.token(&token.name.text) else { continue };
                    let whole =
                        token.alias.iter().fold(token.name.loc, |loc, alias| loc.to(alias.loc));
                    self.names.mention(token.name.loc, entity, Some(whole));
                    token.alias.iter().for_each(|alias| self.name(alias));
                }
            }
            Declaration::Precedence { symbols, .. } => {
                for name in symbols {
                    let Some(entity) = self.token(&name.text) else { continue };
                    let is_level = self.names.entities[entity].kind == Kind::Level;
                    self.names.mention(name.loc, entity, is_level.then_some(name.loc));
                }
            }
            Declaration::Start { symbols, .. } | Declaration::Trivia(symbols) => {
                symbols.iter().for_each(|name| self.name(name))
            }
            Declaration::Brackets(open, close) => {
                [open, close].into_iter().for_each(|it| self.name(it))
            }
            Declaration::Type { symbols, .. }
            | Declaration::OnErrorReduce(symbols)
            | Declaration::Attributes { symbols, .. } => {
                symbols.iter().for_each(|it| self.actual(it))
            }
            _ => {}
        }
    }

    fn rule(&mut self, rule: &'a Rule, id: RuleId) {
        let whole = extent(rule);
        self.names.mention(rule.name.loc, self.rules[id], Some(whole));
        self.parameters.clear();
        for Name { text, loc } in &rule.parameters {
            let mut entity =
                Entity { scope: Some(whole), ..Entity::new(Kind::Parameter, text, text) };
            entity.notes.push(format!("A parameter of `{}`.", rule.name.text));
            let entity = self.names.entities.push(entity);
            self.parameters.insert(text, entity);
            self.names.mention(*loc, entity, Some(*loc));
        }
        rule.groups.iter().for_each(|group| self.group(group));
    }

    fn group(&mut self, group: &Group) {
        for production in &group.productions {
            for producer in &production.producers {
                let known = self.names.mentions.len();
                self.actual(&producer.actual);
                if let (
                    Some(Pattern::Tilde(tilde)),
                    Action::Code(code),
                    Actual::Apply { head, arguments, .. },
                ) = (&producer.pattern, group.action, &producer.actual)
                    && arguments.is_empty()
                    && !head.text.starts_with(char::is_uppercase)
                    && pieces(self.sources.text(code), code, self.declarations.language)
                        .any(|it| it.1 == head.text)
                    && let Some(mention) = self.names.mentions.get_mut(known)
                {
                    mention.pun = Some(*tilde);
                }
            }
            production.ranks.prec.iter().for_each(|name| self.name(name));
        }
        group.ranks.prec.iter().for_each(|name| self.name(name));
    }

    fn actual(&mut self, actual: &Actual) {
        match actual {
            Actual::Apply { head, arguments, .. } => {
                self.name(head);
                arguments.iter().for_each(|argument| self.actual(argument));
            }
            Actual::Anonymous { groups, .. } => groups.iter().for_each(|group| self.group(group)),
        }
    }

    /// `Token::NAME` in the grammar's own Rust.
    fn host_code(&mut self, files: &[FileId]) {
        let Declarations { language, headers, .. } = self.declarations;
        let variants = Variants::new(self.sources, *language, headers.iter().copied(), files);
        let places = self.names.places.iter().filter(|loc| files.contains(&loc.file));
        let code = places.filter(|&&loc| self.sources.text(loc).starts_with(['{', '[', '%']));
        let words: Vec<_> = code.flat_map(|&loc| variants.within(loc)).collect();
        for (loc, _) in words.into_iter().filter(|&(_, has_path)| has_path) {
            self.token(self.sources.text(loc))
                .into_iter()
                .for_each(|it| self.names.mention(loc, it, None));
        }
    }

    /// Paragraphs of sentences and of messages take turns, and a start symbol is a sure sign of one.
    fn sentences(&mut self, file: FileId, grammar: FileId) {
        let (mut in_sentences, mut in_paragraph) = (false, false);
        for (line, text) in messages::file::lines(self.sources, file) {
            in_paragraph &= !text.is_empty();
            if text.is_empty() || text.starts_with('#') {
                continue;
            }
            self.names.places.push(line);
            let start =
                text.split_once(':').filter(|(start, _)| self.scope.find(start, grammar).is_some());
            if !std::mem::replace(&mut in_paragraph, true) {
                let is_sure = start.is_some_and(|(_, rest)| {
                    sentence::words(rest).all(|it| self.token(it).is_some())
                });
                in_sentences = !in_sentences || is_sure;
            }
            let (start, rest) = start.unwrap_or((&text[..0], text));
            for word in [start].into_iter().chain(sentence::words(rest)).filter(|_| in_sentences) {
                let at = word.as_ptr() as usize - text.as_ptr() as usize;
                self.word(word, line.part(at..at + word.len()), grammar);
            }
        }
    }
}
