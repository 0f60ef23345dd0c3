//! The errors that `parser.messages` has no place for.

use super::{Name, count_hint};
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::host::Language;
use rmenhir_common::reader::{Reader, Scan};
use rmenhir_common::suggest::did_you_mean;
use rmenhir_runtime::{Lexbuf, Span, SyntaxError};

pub(super) fn unknown_directive(scan: Scan<'_>, lexbuf: &Lexbuf<'_>) -> Diagnostic {
    let all = "the directives are `%bytes`, `%stream` and `%error <E>`";
    let near = did_you_mean(lexbuf.lexeme(), super::DIRECTIVES);
    scan.error(lexbuf, format!("unknown directive `{}`", lexbuf.lexeme()))
        .help(near.unwrap_or(all.to_owned()))
}

pub(super) fn unclosed(scan: Scan<'_>, lexbuf: &Lexbuf<'_>, what: &str) -> Diagnostic {
    Diagnostic::error(format!("unclosed {what}")).at(scan.loc(lexbuf.span()), "opened here")
}

pub(super) fn check_bare_parameter(reader: &mut Reader<'_>, rule: &Name, parameter: Span) {
    if reader.language == Language::Rust {
        let text = reader.text(parameter);
        reader.report(
            parameter,
            Diagnostic::error(format!("expected `(`, `->` or `=`, found `{text}`"))
                .at(reader.loc(parameter), "")
                .help(format!("parameters have types: `{}({text}: Type)`", rule.text)),
        );
    }
}

pub(super) fn point(reader: &Reader<'_>, error: &SyntaxError, message: Diagnostic) -> Diagnostic {
    let loc = reader.loc(error.span());
    // A count is taken for an action, and the action after it for the trailer.
    let recent = (0..=error.span().start).rev().take(3).map(|index| reader.token(index));
    let message = message.help_if(recent.filter_map(|it| count_hint(reader.sources, it)).next());
    match error.found() {
        "EOF" if error.span().start == 0 => message.at(reader.before(error.span()), ""),
        "EOF" => message.at(reader.before(error.span()), "after this"),
        "BRACES" | "ANGLES" | "PARAMETERS" => message.at(loc.part(0..1), ""),
        "RESULT" => message.at(loc.part(0..2), ""),
        "BYTES" | "STREAM" | "ERROR" => {
            message.at(loc, "").help("directives come before the first `let` or `rule`")
        }
        "SLASH" => message
            .at(loc, "")
            .help("a clause can have one `/`, outside parentheses; a `let` can have none"),
        "NAME" if reader.text(error.span()) == "pub" => message
            .at(loc, "")
            .help("a rule is `pub` unless it says otherwise, as with `pub(crate)`"),
        "NAME" => {
            let keywords = ["and", "let", "parse", "rule", "shortest"];
            let wanted = |keyword: &&str| message.message.contains(&format!("`{keyword}`"));
            let near = did_you_mean(reader.text(error.span()), keywords.into_iter().filter(wanted));
            message.at(loc, "").help_if(near)
        }
        _ => message.at(loc, ""),
    }
}
