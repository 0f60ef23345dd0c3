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
use rmenhir_grammars::lr::StateId;
use rmenhir_grammars::sentence::{self, Sentence, random};
use rmenhir_grammars::tree::brackets;
use rmenhir_parsers::Simulator;
use rmenhir_runtime::{Error, ParseError, Span, Tokens};
use std::fmt::Display;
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
    let (mut bytes, file) = (Vec::new(), session.context.sources.add("<stdin>", ""));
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
            return Err(
                session.fail(Diagnostic::error(format!("cannot read standard input: {fault}")))
            );
        }
        let loc = session.context.sources.set_line(
            file,
            number,
            String::from_utf8_lossy(&bytes).trim_start_matches('\u{FEFF}').trim_end(),
        );
        match Sentence::read(grammar, &session.context.sources, loc)
            .and_then(|sentence| answer(&sentence, &session.context.sources, loc))
        {
            Ok(text) => session.print(&text)?,
            Err(error) => session.context.diagnostics.push(error),
        }
    }
    Ok(())
}

pub(super) fn interpret(
    session: &mut Session,
    parser: &Parser,
    messages: &[(StateId, String)],
    flags: &Flags,
) -> Result<(), Reported> {
    let options = flags.options();
    // A grammar with OCaml actions was written for Menhir, so it gets Menhir's answers.
    let is_for_menhir =
        parser.grammar.declarations().language == Language::Ocaml && !options.ignores_actions();
    let strategy =
        flags.strategy.unwrap_or(if is_for_menhir { Strategy::Legacy } else { Strategy::Yacc });
    let trace = options.trace.then_some(&log as &dyn Fn(&str));
    let (forks, repairs) = (parser.has_forks(), parser.grammar.declarations().repair.is_some());
    let simulator = (forks || repairs)
        .then(|| Simulator::new(&session.context.sources, parser, &options, messages));
    let shown = |tree: &dyn Display| {
        if flags.interpret_show_cst { format!("{tree}\n") } else { String::new() }
    };
    answer_each(session, &parser.grammar, |sentence, _, _| {
        let simulate = |simulator: &Simulator, errors| {
            let tokens = interpret::input(&parser.grammar, sentence);
            let mut tokens = Tokens::new(tokens.map(|(at, token)| (token, Span::new(at, at + 1))));
            simulator.parse(sentence.entry, Tokens::read, &mut tokens, errors)
        };
        let mut answer = match simulator.as_ref().filter(|_| forks).map(|it| simulate(it, None)) {
            Some(Ok(tree)) => return Ok(format!("ACCEPT\n{}", shown(&tree))),
            Some(Err(ParseError::Syntax(error))) if error.is_ambiguity() => "AMBIGUOUS\n",
            Some(Err(ParseError::Syntax(_))) => "REJECT\n",
            Some(Err(ParseError::User(_))) => "OVERSHOOT\n",
            None => match interpret::interpret(parser, sentence, strategy, trace) {
                Outcome::Accept(tree) if flags.interpret_show_cst => {
                    return Ok(format!("ACCEPT\n{}\n", brackets(&parser.grammar, &tree)));
                }
                Outcome::Accept(_) => return Ok("ACCEPT\n".into()),
                Outcome::Reject => "REJECT\n",
                Outcome::Overshoot => "OVERSHOOT\n",
            },
        }
        .to_owned();
        if let Some(simulator) = simulator.as_ref().filter(|_| repairs) {
            let mut errors = Vec::new();
            let tree = simulate(simulator, Some(&mut errors)).map_err(|last| errors.push(last));
            for error in errors.into_iter().map(Error::from) {
                let help = error.help().map_or(String::new(), |help| format!("; {help}"));
                answer +=
                    &format!("at token {}: {}{help}\n", error.span().start + 1, error.message());
            }
            answer += &tree.map_or(String::new(), |tree| shown(&tree));
        }
        Ok(answer)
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
