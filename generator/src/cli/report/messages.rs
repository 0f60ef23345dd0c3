//! Writes `.messages` files, and the Rust function that one stands for.

use crate::cli::report::dump::items;
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::source::Sources;
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::Grammar;
use rmenhir_grammars::messages::failure::{Failure, failure};
use rmenhir_grammars::messages::file::{Messages, PLACEHOLDER, lines};
use rmenhir_grammars::sentence::{Sentence, concrete};
use std::collections::BTreeMap;

/// The comment that shows a sentence in aliases, if every token of the grammar has one.
fn concrete_comment(grammar: &Grammar, sentence: &Sentence) -> Option<String> {
    let has_aliases = grammar.tokens().all(|token| grammar.terminals()[token].alias.is_some());
    has_aliases.then(|| format!("Concrete syntax: {}", concrete(grammar, &sentence.tokens)))
}

fn generated_comment(lines: impl IntoIterator<Item = String>) -> String {
    lines.into_iter().map(|line| format!("## {line}").trim_end().to_owned() + "\n").collect()
}

/// A sentence, and the generated comment that describes its state.
fn described(parser: &Parser, sentence: &Sentence, failure: &Failure) -> String {
    let Parser { grammar, automaton, .. } = parser;
    let suffix = grammar.names(automaton.stack_suffix(grammar, failure.state).iter().copied());
    let mut paragraphs = Vec::from_iter(concrete_comment(grammar, sentence).map(|line| vec![line]));
    paragraphs.extend([
        vec![format!("Ends in an error in state: {}.", failure.state)],
        items(parser, failure.state).collect(),
        vec!["The known suffix of the stack is as follows:".into(), suffix],
    ]);
    if !failure.spurious.is_empty() {
        let warning = [
            "WARNING: the parser reduces with the wrong token in sight before it gets here,",
            "so tokens other than those above might have come in its place.",
        ];
        let reductions = failure.spurious.iter().map(|&(state, production)| {
            let production = grammar.show(production, None);
            format!("In state {state}, spurious reduction of production {production}")
        });
        paragraphs.push(warning.map(String::from).into_iter().chain(reductions).collect());
    }
    let lines = paragraphs.into_iter().flat_map(|lines| lines.into_iter().chain([String::new()]));
    format!("{}\n##\n{}", sentence.show(grammar), generated_comment(lines))
}

/// An entry whose message is still to be written.
pub(crate) fn entry(parser: &Parser, sentence: &Sentence, failure: &Failure) -> String {
    format!("{}\n{PLACEHOLDER}\n\n", described(parser, sentence, failure))
}

/// A file with an entry for each of these sentences, which fail at their last token.
pub(crate) fn list(parser: &Parser, sentences: &[Sentence]) -> Result<String, Diagnostic> {
    /// Each entry shows the items of a state with their lookaheads, so the text can grow as a cube.
    const MAX_SIZE: usize = 256 << 20;
    let mut text = String::new();
    for sentence in sentences {
        let failure = failure(parser, sentence).expect("the sentence was made to fail");
        text += &entry(parser, sentence, &failure);
        if text.len() > MAX_SIZE {
            let production = parser.automaton.kernel(failure.state)[0].production;
            let message = format!("the list is larger than the limit of {} MiB", MAX_SIZE >> 20);
            return Err(Diagnostic::error(message)
                .at(parser.grammar.production_loc(production), "the limit was passed here"));
        }
    }
    Ok(text)
}

/// The file with its generated comments made anew.
pub(crate) fn update(parser: &Parser, sources: &Sources, messages: &Messages) -> String {
    let mut examples = messages.examples().map(|(example, _)| example).peekable();
    let mut texts = messages.entries.iter().map(|entry| entry.message).peekable();
    let as_written = sources.file(messages.file).text.lines();
    let mut out = String::new();
    for ((line, trimmed), whole) in lines(sources, messages.file).zip(as_written) {
        texts.next_if(|message| message.end() < line.start());
        let in_message = texts.peek().is_some_and(|message| message.start() <= line.start());
        if let Some(example) = examples.next_if(|example| example.line == line)
            && let Some(failure) = &example.failure
        {
            out += &described(parser, &example.sentence, failure);
        } else if in_message || !trimmed.starts_with("##") {
            out.extend([whole, "\n"]);
        }
    }
    out
}

/// The sentences alone, or each with its concrete syntax.
pub(crate) fn echo(grammar: &Grammar, messages: &Messages, with_concrete: bool) -> String {
    let mut out = String::new();
    for (example, _) in messages.examples() {
        out.extend([&example.sentence.show(grammar), "\n"]);
        if with_concrete {
            out += &generated_comment(concrete_comment(grammar, &example.sentence));
        }
    }
    out
}

/// A Rust function from a state's number to its text.
pub(crate) fn compile(parser: &Parser, sources: &Sources, messages: &Messages) -> String {
    let mut states: BTreeMap<&str, Vec<_>> = BTreeMap::new();
    for (state, (_, entry)) in messages.covering(&parser.automaton) {
        if let Some(text) = &entry.text {
            states.entry(text).or_default().push(state);
        }
    }
    let mut arms = Vec::from_iter(states);
    arms.sort_by_key(|(_, states)| states[0]);
    let arms = arms.into_iter().map(|(text, states)| {
        let states: Vec<_> = states.iter().map(ToString::to_string).collect();
        format!("        {} => ::core::option::Option::Some({text:?}),\n", states.join(" | "))
    });
    format!(
        "// @{} by rmenhir from {}. Edit that file, not this one.\n\n\
         /// The message for a syntax error in the state of this number, if one was written.\n\
         #[allow(clippy::manual_range_patterns, clippy::match_single_binding)]\n\
         pub fn message(state: usize) -> ::core::option::Option<&'static str> {{\n    \
         match state {{\n{}        _ => ::core::option::Option::None,\n    }}\n}}\n",
        "generated",
        sources.file(messages.file).name.escape_debug(),
        arms.collect::<String>(),
    )
}
