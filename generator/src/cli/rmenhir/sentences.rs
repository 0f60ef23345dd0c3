//! `--interpret` and `--random-sentence`.

use super::flags::Flags;
use crate::cli::common::{Session, log};
use rmenhir_common::diagnostic::{Diagnostic, Reported};
use rmenhir_common::host::Language;
use rmenhir_common::source::{Loc, Sources};
use rmenhir_common::suggest::did_you_mean;
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::{Grammar, Symbol};
use rmenhir_grammars::interpret::{self, Outcome, Strategy};
use rmenhir_grammars::sentence::{self, Sentence, random};
use std::hash::BuildHasher;
use std::io::{BufRead, Read};

/// The longest line of standard input, in bytes.
const MAX_LINE: u64 = 64 << 20;

/// Prints the answer to each line of standard input before it reads the next. A faulty line is
/// reported, and the others are still answered.
pub(super) fn answer_each(
    session: &mut Session,
    grammar: &Grammar,
    mut answer: impl FnMut(&Sentence, &Sources, Loc) -> Result<String, Diagnostic>,
) -> Result<(), Reported> {
    let (mut bytes, file) = (Vec::new(), session.sources.add("<stdin>", ""));
    for number in 1.. {
        session.show_diagnostics();
        bytes.clear();
        let fault = match std::io::stdin().lock().take(MAX_LINE + 1).read_until(b'\n', &mut bytes) {
            Ok(0) => break,
            Ok(length) if length as u64 <= MAX_LINE => None,
            Ok(_) => {
                Some(format!("line {number} is longer than the limit of {} MiB", MAX_LINE >> 20))
            }
            Err(error) => Some(error.to_string()),
        };
        if let Some(fault) = fault {
            return Err(session
                .diagnostics
                .fail(Diagnostic::error(format!("cannot read standard input: {fault}"))));
        }
        let loc = session.sources.set_line(
            file,
            number,
            String::from_utf8_lossy(&bytes).trim_start_matches('\u{FEFF}').trim_end(),
        );
        match Sentence::read(grammar, &session.sources, loc)
            .and_then(|sentence| answer(&sentence, &session.sources, loc))
        {
            Ok(text) => session.print(&text)?,
            Err(error) => session.diagnostics.push(error),
        }
    }
    Ok(())
}

pub(super) fn interpret(
    session: &mut Session,
    parser: &Parser,
    flags: &Flags,
) -> Result<(), Reported> {
    let options = flags.options();
    // A grammar with OCaml actions was written for Menhir, so it gets Menhir's answers.
    let is_for_menhir = parser.grammar.declarations().language == Language::Ocaml && !options.cst;
    let strategy =
        flags.strategy.unwrap_or(if is_for_menhir { Strategy::Legacy } else { Strategy::Yacc });
    let trace = options.trace.then_some(&log as &dyn Fn(&str));
    answer_each(session, &parser.grammar, |sentence, _, _| {
        Ok(match interpret::interpret(parser, sentence, strategy, trace) {
            Outcome::Accept(tree) if flags.interpret_show_cst => {
                format!("ACCEPT\n{}\n", rmenhir_grammars::tree::brackets(&parser.grammar, &tree))
            }
            Outcome::Accept(_) => "ACCEPT\n".into(),
            Outcome::Reject => "REJECT\n".into(),
            Outcome::Overshoot => "OVERSHOOT\n".into(),
        })
    })
}

pub(super) fn random(grammar: &Grammar, name: &str, flags: &Flags) -> Result<String, Diagnostic> {
    let names = || grammar.proper_nonterminals().map(|id| grammar.nonterminals[id].name.as_str());
    let (start, _) =
        grammar.proper_nonterminals().zip(names()).find(|&(_, known)| known == name).ok_or_else(
            || {
                Diagnostic::error(format!("`{name}` is not a nonterminal of the grammar"))
                    .help_if(did_you_mean(name, names()))
            },
        )?;
    let seed = if flags.random_self_init {
        std::hash::RandomState::new().hash_one(0)
    } else {
        flags.random_seed
    };
    let tokens =
        random::sentence(grammar, start, flags.random_sentence_length, seed).ok_or_else(|| {
            let message = format!(
                "`{name}` has no sentence without `error` within the limit of {} tokens",
                random::MAX_LENGTH
            );
            Diagnostic::error(message).at(grammar.instance(start).loc, "")
        })?;
    Ok(if flags.random_sentence_concrete.is_some() {
        sentence::concrete(grammar, &tokens) + "\n"
    } else {
        format!("{name}: {}\n", grammar.names(tokens.into_iter().map(Symbol::Terminal)))
    })
}
