//! What a name stands for. Of a rule, it also tells what can be read off the grammar.

use super::project::Spec;
use super::snapshot::Snapshot;
use super::view::View;
use lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};
use rmenhir_common::collections::IteratorExt;
use rmenhir_common::diagnostic::Diagnostics;
use rmenhir_common::names::{Kind, Mention};
use rmenhir_conflicts::message::spelling;
use rmenhir_grammars::grammar::analysis::{Analysis, shortest};
use rmenhir_grammars::grammar::{Grammar, Nonterminal, Symbol};
use rmenhir_parsers::typing::known_type;
use std::path::Path;

/// The most tokens of a set or a sentence, lines of a definition, and uses of a rule with parameters.
const MAX_TOKENS: usize = 40;
const MAX_LINES: usize = 20;
const MAX_INSTANCES: usize = 3;

pub(super) fn hover(view: &View, offset: usize) -> Option<Hover> {
    let mention = view.mention_at(offset)?;
    let entity = view.entity(mention);
    let heading = clipped(entity.heading.lines(), MAX_LINES, "\n");
    let fence = fence(&heading, 3);
    let mut paragraphs = vec![format!("{fence}\n{heading}\n{fence}")];
    paragraphs.extend(entity.notes.iter().cloned());
    if entity.kind == Kind::Rule {
        paragraphs.extend(facts(view, mention).into_iter().flatten());
    }
    let contents = MarkupContent { kind: MarkupKind::Markdown, value: paragraphs.join("\n\n") };
    Some(Hover {
        contents: HoverContents::Markup(contents),
        range: Some(view.snapshot.range(mention.loc)),
    })
}

/// While the grammar has an error, they are those of its last text that had none.
fn facts(view: &View, mention: &Mention) -> Option<Vec<String>> {
    let definition = view.mentions_of(mention.entity).find(|it| it.definition.is_some())?.loc;
    let (path, spec) = (&view.snapshot.files[definition.file].path, view.grammar.as_ref()?);
    let mut snapshots = [&view.snapshot].into_iter().chain(view.valid.as_deref());
    snapshots.find_map(|snapshot| describe(spec, snapshot, path, view.text(definition)))
}

fn describe(spec: &Spec, snapshot: &Snapshot, path: &Path, name: &str) -> Option<Vec<String>> {
    let (mut sources, file, unheard) =
        (snapshot.sources.clone(), snapshot.file(path)?, &mut Diagnostics::default());
    let mut joined = rmenhir_grammars::join(
        &mut sources,
        &snapshot.ids(&spec.files),
        &spec.settings.grammar,
        unheard,
    )
    .ok()?;
    let (id, rule) = joined
        .rules
        .enumerate()
        .find(|(_, it)| it.loc.file == file && sources.text(it.loc) == name)?;
    // As a start symbol it is kept, even if nothing uses it yet.
    if rule.arity == 0 && joined.starts.iter().all(|&(start, _)| start != id) {
        joined.starts.push((id, rule.loc));
    }
    let grammar = &rmenhir_grammars::uninlined(&sources, joined, unheard).ok()?;
    let analysis = Analysis::new(grammar);
    let instances = grammar.proper_nonterminals().filter(|&it| grammar.instance(it).rule == id);
    let paragraph = |rule: Nonterminal| {
        let (instance, first) = (&grammar.nonterminals[rule], &analysis.first[rule]);
        let ty = match spec.settings.grammar.ignores_actions() {
            true => "a node of the tree".into(),
            false => known_type(&sources, grammar, instance.instance)
                .map_or("inferred from its actions".into(), code),
        };
        let first = clipped(
            first.iter().map(|it| spelling(grammar, Symbol::Terminal(it))),
            MAX_TOKENS,
            " ",
        );
        let first = if first.is_empty() { "no token".into() } else { code(&first) };
        let empty =
            if analysis.nullable(Symbol::Nonterminal(rule)) { ", and it can be empty" } else { "" };
        let title = if instance.name.contains('(') {
            format!("{}\n", code(&instance.name))
        } else {
            String::new()
        };
        format!(
            "{title}- Type: {ty}\n- FIRST: {first}{empty}\n- A shortest sentence: {}",
            sentence(grammar, rule)
        )
    };
    Some(instances.take(MAX_INSTANCES).map(paragraph).collect())
}

fn sentence(grammar: &Grammar, rule: Nonterminal) -> String {
    let shortest = shortest(grammar, Some(grammar.error()));
    let mut pending = vec![Symbol::Nonterminal(rule)];
    let tokens = std::iter::from_fn(|| {
        loop {
            match pending.pop()? {
                Symbol::Nonterminal(rule) => {
                    let way = shortest[rule].iter().filter(|way| way.len > 0);
                    pending.extend(
                        way.flat_map(|way| grammar.productions[way.production].rhs.iter().rev()),
                    );
                }
                token => return Some(spelling(grammar, token)),
            }
        }
    });
    match clipped(tokens, MAX_TOKENS, " ") {
        _ if shortest[rule].is_none() => "there is none".into(),
        text if text.is_empty() => "the empty one".into(),
        text => code(&text),
    }
}

fn clipped<'a>(mut items: impl Iterator<Item = &'a str>, most: usize, separator: &str) -> String {
    let shown = items.by_ref().take(most).joined(separator);
    if items.next().is_some() { format!("{shown}{separator}…") } else { shown }
}

/// More backquotes than `text` has in a row, and at least so many.
fn fence(text: &str, least: usize) -> String {
    "`".repeat(text.split(|c| c != '`').map(|run| run.len() + 1).fold(least, usize::max))
}

fn code(text: &str) -> String {
    let (fence, text) = (fence(text, 1), text.split_whitespace().joined(" "));
    let margin = if fence.len() > 1 { " " } else { "" };
    format!("{fence}{margin}{text}{margin}{fence}")
}
