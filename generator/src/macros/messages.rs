//! Makes rustc print our errors and warnings, and prints our advice.

use super::layout::Layout;
use super::respan::placed;
use super::{Expansion, Place};
use quote::quote;
use rmenhir_common::diagnostic::{Diagnostic, Footer, Severity};
use rmenhir_common::source::Sources;
use std::io::Write;

/// A message about an inline spec. rustc underlines one place, so a message with more quotes them.
pub(super) fn inline(diagnostic: &Diagnostic, sources: &Sources, layout: &Layout) -> Expansion {
    let places =
        diagnostic.loc().into_iter().chain(diagnostic.labels.iter().map(|label| label.loc));
    let ends = places.filter_map(|loc| layout.ends(loc)).next();
    let ends = ends.map_or([Place::CallSite; 2], |ends| ends.map(Place::At));
    let is_advice = matches!(diagnostic.severity, Severity::Advice(_));
    let label = match &diagnostic.labels[..] {
        [label] if label.loc.file == layout.file && !is_advice => &label.text,
        _ => return in_full(diagnostic, sources, ends),
    };
    let mut text = diagnostic.message.clone();
    if !label.is_empty() {
        text += &format!(": {label}");
    }
    for footer in &diagnostic.footers {
        let (level, paragraph) = match footer {
            Footer::Note(paragraph) => ("note", paragraph),
            Footer::Help(paragraph) => ("help", paragraph),
        };
        text += &format!("\n{level}: {}", paragraph.replace('\n', "\n      "));
    }
    report(diagnostic.severity, &text, ends)
}

/// A message as the commands print it.
pub(super) fn in_full(diagnostic: &Diagnostic, sources: &Sources, ends: [Place; 2]) -> Expansion {
    let rendered = diagnostic.render(sources, false);
    let (_level, text) = rendered.split_once(": ").unwrap_or_default();
    report(diagnostic.severity, text, ends)
}

fn report(severity: Severity, text: &str, ends: [Place; 2]) -> Expansion {
    match severity {
        Severity::Error => error(text, ends),
        Severity::Warning => warning(text, ends[0]),
        // Any lint can be denied, and advice must break no build. So it goes past rustc, and as
        // Cargo does with lints, it is left out in other people's crates.
        Severity::Advice(_) => {
            if !std::env::args_os().any(|word| word == "--cap-lints") {
                let _ = writeln!(std::io::stderr(), "advice: {text}\n");
            }
            Expansion::new()
        }
    }
}

/// Deprecation is the only warning that a macro can raise in stable Rust.
fn warning(text: &str, place: Place) -> Expansion {
    let item = quote! {
        const _: () = {
            #[deprecated = #text]
            macro_rules! spec_warning { () => {} }
            spec_warning! {}
        };
    };
    let mut output = placed(item, Place::CallSite);
    // rustc underlines the use of the macro, which is the last mention of its name.
    for (token, token_place) in output.iter_mut().rev() {
        *token_place = place;
        if token.text == "spec_warning" {
            break;
        }
    }
    output
}

/// rustc underlines a macro call from its first token to its last, which take these two places.
pub(super) fn error(text: &str, [first, last]: [Place; 2]) -> Expansion {
    [placed(quote!(::core::compile_error!), first), placed(quote!({ #text }), last)].concat()
}
