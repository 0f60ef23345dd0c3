//! The errors that `parser.messages` has no place for.

use crate::syntax::Action;
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::reader::{Reader, Scan};
use rmenhir_common::source::Loc;
use rmenhir_common::suggest::did_you_mean;
use rmenhir_runtime::{Lexbuf, SyntaxError};

pub(super) fn unknown_directive(scan: Scan<'_>, lexbuf: &Lexbuf<'_>) -> Diagnostic {
    let word = lexbuf.lexeme();
    let hint = match word {
        "%empty" => Some("an empty production is just its action: `| { … }`".into()),
        "%union" => Some("give each token its own type: `%token <i64> INT`".into()),
        _ => did_you_mean(word, super::directives()),
    };
    scan.error(lexbuf, format!("unknown directive `{word}`")).help_if(hint)
}

pub(super) fn stray(scan: Scan<'_>, lexbuf: &Lexbuf<'_>, character: char) -> Diagnostic {
    let hint = match character {
        '\'' | '“' | '”' => Some(
            "a token is written by its name, or by an alias in plain double quotes: `%token PLUS \"+\"`",
        ),
        '}' => Some("this brace closes nothing"),
        _ => None,
    };
    let message =
        format!("unexpected character {}", rmenhir_common::reader::quoted(lexbuf.lexeme()));
    scan.error(lexbuf, message).help_if(hint.map(Into::into))
}

pub(super) fn missing_semicolon(loc: Loc, action: Action) -> Diagnostic {
    let found = if let Action::Code(_) = action { "an action" } else { "`<…>`" };
    Diagnostic::error(format!("expected `;`, found {found}"))
        .at(loc, "")
        .help("in a `let` rule, `;` follows each symbol before the action")
}

pub(super) fn missing_let(reader: &Reader<'_>, equals: usize) -> Diagnostic {
    reader.expected("`:`", equals).help("a rule with `:=` or `==` starts with `let`")
}

pub(super) fn point(reader: &Reader<'_>, error: &SyntaxError, message: Diagnostic) -> Diagnostic {
    let (loc, before) = (reader.loc(error.span()), reader.before(error.span()).end());
    let loc = match error.found() {
        "EOF" => Loc::new(loc.file, before..before),
        "HEADER" | "TRAILER" => loc.part(0..2),
        _ => loc,
    };
    message.at(loc, "")
}
