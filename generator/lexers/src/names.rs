//! The names of a lexer, for the editor.

use crate::Options;
pub use crate::syntax::DIRECTIVES;
use crate::syntax::{self, Regexp, RegexpKind, Spec};
use rmenhir_common::collections::IndexMap;
use rmenhir_common::host::Language;
use rmenhir_common::host::scan::pieces;
use rmenhir_common::host::variants::Variants;
use rmenhir_common::names::{Entity, EntityId, Kind, Names};
use rmenhir_common::reader::OnFault;
use rmenhir_common::source::{FileId, Loc, Sources};

type Scope<'a> = IndexMap<&'a str, EntityId>;

/// `names` already has the tokens that the files of `grammar` declare.
pub fn collect(
    sources: &Sources,
    file: FileId,
    grammar: &[FileId],
    options: &Options,
    names: &mut Names,
) {
    let language = options.actions.unwrap_or_else(|| syntax::language(sources, file));
    let reading = syntax::reading(sources, file, language, OnFault::Resume);
    let (spec, scope) =
        (reading.spec.unwrap_or_default(), Some(Loc::new(file, 0..sources.file(file).text.len())));
    let (mut patterns, mut rules) = (Scope::default(), Scope::default());
    for definition in &spec.definitions {
        let (name, whole) = (&definition.name, definition.name.loc.to(definition.regexp.loc));
        uses(sources, &definition.regexp, &patterns, names);
        let entity = Entity::new(Kind::Pattern, &name.text, format!("let {}", sources.text(whole)));
        let entity = names.entities.push(Entity { scope, ..entity });
        patterns.insert(&name.text, entity);
        names.mention(name.loc, entity, Some(whole));
    }
    for rule in &spec.rules {
        let parameters =
            rule.parameters.map(|it| format!("({})", sources.text(it))).unwrap_or_default();
        let result = rule.result.map(|it| format!(" -> {}", sources.text(it))).unwrap_or_default();
        let entity = Entity::new(
            Kind::LexerRule,
            &rule.name.text,
            format!("rule {}{parameters}{result}", rule.name.text),
        );
        let entity = names
            .entities
            .push(Entity { scope, ..entity }.documented(sources, rule.docs.iter().copied()));
        rules.insert(&rule.name.text, entity);
        let whole =
            rule.clauses.iter().fold(rule.name.loc, |whole, clause| whole.to(clause.action));
        names.mention(rule.name.loc, entity, Some(whole));
        for clause in &rule.clauses {
            [&clause.regexp]
                .into_iter()
                .chain(&clause.context)
                .for_each(|it| uses(sources, it, &patterns, names));
        }
    }
    for loc in reading.dropped {
        patterns.get(sources.text(loc)).into_iter().for_each(|&it| names.mention(loc, it, None));
    }

    // Code that a repair dropped names tokens too, so it is found among the places.
    let is_code = |loc: &Loc| sources.text(*loc).starts_with('{');
    let code: Vec<_> = reading.places.iter().copied().filter(is_code).collect();
    tokens(sources, &spec, &code, language, grammar, names);
    code.into_iter().for_each(|loc| calls(sources, loc, language, &rules, names));
    names.places.extend(reading.places);
}

fn uses(sources: &Sources, regexp: &Regexp, patterns: &Scope, names: &mut Names) {
    match &regexp.kind {
        RegexpKind::Name(name) => {
            // The place of a pattern includes its parentheses.
            if let Some((&entity, at)) =
                patterns.get(name.as_str()).zip(sources.text(regexp.loc).find(name))
            {
                names.mention(regexp.loc.part(at..at + name.len()), entity, None);
            }
        }
        RegexpKind::Sequence(parts) | RegexpKind::Choice(parts) => {
            parts.iter().for_each(|part| uses(sources, part, patterns, names))
        }
        RegexpKind::Repeat { body, .. } | RegexpKind::Bind(body, _) => {
            uses(sources, body, patterns, names)
        }
        RegexpKind::Difference(left, right) => {
            [left, right].iter().for_each(|it| uses(sources, it, patterns, names))
        }
        _ => {}
    }
}

fn tokens(
    sources: &Sources,
    spec: &Spec,
    code: &[Loc],
    language: Language,
    grammar: &[FileId],
    names: &mut Names,
) {
    let tokens = names.entities.enumerate().filter(|(_, entity)| entity.kind == Kind::Token);
    let tokens: IndexMap<_, _> = tokens.map(|(id, entity)| (entity.name.clone(), id)).collect();
    let variants = Variants::new(sources, language, spec.items(), grammar);
    for (loc, _) in code.iter().flat_map(|&loc| variants.within(loc)) {
        tokens.get(sources.text(loc)).into_iter().for_each(|&it| names.mention(loc, it, None));
    }
}

/// The name of a rule is a call of it if `lexbuf` is among the words after it.
fn calls(sources: &Sources, code: Loc, language: Language, rules: &Scope, names: &mut Names) {
    /// How far `lexbuf` may be from the name, past OCaml's other arguments.
    const REACH: usize = 40;
    let (places, words): (Vec<_>, Vec<_>) = pieces(sources.text(code), code, language).unzip();
    for (index, range) in places.into_iter().enumerate() {
        let Some(&rule) = rules.get(words[index]) else { continue };
        let is_call = match (language, &words[..index], &words[index + 1..]) {
            (_, [.., "." | ":" | "fn" | "let" | "fun" | "~"], _) => false,
            (Language::Rust, _, after) => {
                matches!(after, ["(", "lexbuf", ..] | [":", ":", "<", ..])
            }
            (Language::Ocaml, _, after) => {
                let arguments = after
                    .iter()
                    .take(REACH)
                    .take_while(|it| !matches!(**it, ";" | "in" | "|" | "else" | "then"));
                arguments.into_iter().any(|&word| word == "lexbuf")
            }
        };
        if is_call {
            names.mention(code.part(range), rule, None);
        }
    }
}
