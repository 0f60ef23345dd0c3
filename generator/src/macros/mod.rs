//! What `lexer!` and `grammar!` do. This module is public only for the crate `rmenhir-macros`.
//!
//! The generators work on text. So the tokens of an inline spec are laid out as text again, and
//! each token of the output is traced back to the input token whose span it should have. The
//! compiler's own tokens cannot leave their thread, so both directions use the flat [`Token`].

mod arguments;
mod files;
mod layout;
mod messages;
mod respan;

use crate::build::SpecKind;
use crate::stack::with_large_stack;
use arguments::{Arguments, Spec};
use layout::Layout;
use rmenhir_common::diagnostic::FrontDoor;
use std::path::PathBuf;

/// The sorts of token. A group is an `Open`, its contents and a `Close`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Word,
    Literal,
    /// A sign that stands alone or ends an operator.
    Sign,
    /// A sign that the next token follows at once.
    JointSign,
    /// Its text is empty for the invisible group around a fragment of `macro_rules!`.
    Open,
    Close,
}

#[derive(Clone)]
pub struct Token {
    pub kind: Kind,
    pub text: String,
}

/// A line and a column, both from 1.
pub type Position = (usize, usize);

/// One use of a macro.
pub struct Call {
    /// The tokens, and where the compiler says that each starts and ends.
    pub tokens: Vec<(Token, [Position; 2])>,
    /// The Rust file that holds them.
    pub file: String,
    /// What paths are relative to.
    pub manifest_folder: PathBuf,
    /// Where the compiler writes its own output, if that is known.
    pub output_folder: Option<PathBuf>,
}

/// The span that an output token takes. Numbers are indices of [`Call::tokens`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The user wrote it, as this token.
    At(usize),
    /// It is generated, and an error in it is best shown at this token.
    Near(usize),
    CallSite,
}

pub type Expansion = Vec<(Token, Place)>;

pub fn lexer(call: &Call) -> Expansion {
    with_large_stack(|| expand(SpecKind::Lexer, call))
}

pub fn grammar(call: &Call) -> Expansion {
    with_large_stack(|| expand(SpecKind::Grammar, call))
}

fn expand(kind: SpecKind, call: &Call) -> Expansion {
    let Arguments { build, spec } = match arguments::read(kind, call) {
        Ok(arguments) => arguments,
        Err((text, place)) => return messages::error(&text, [place; 2]),
    };
    let mut context = build.context(FrontDoor::Macro);
    let folder = &call.manifest_folder;
    let (mut output, paths) = match &spec {
        Spec::Inline { first } => {
            let layout = Layout::new(kind, call, *first, &mut context.sources);
            let code = build.translate(kind, &[layout.file], folder, &mut context);
            let mut output = code.map_or(Vec::new(), |code| respan::code(&code, &layout));
            for diagnostic in context.diagnostics.take() {
                output.extend(messages::inline(&diagnostic, &context.sources, &layout));
            }
            (output, &[][..])
        }
        Spec::Files { paths, first } => {
            let code = crate::build::load(paths, folder, &mut context)
                .and_then(|files| build.translate(kind, &files, folder, &mut context));
            let mut output = code.map_or(Vec::new(), |code| files::include(&code, call, &paths[0]));
            for diagnostic in context.diagnostics.take() {
                output.extend(messages::in_full(
                    &diagnostic,
                    &context.sources,
                    [Place::At(*first); 2],
                ));
            }
            (output, &paths[..])
        }
    };
    for path in paths.iter().chain(&build.messages) {
        output.extend(files::watch(&folder.join(path)));
    }
    output
}
