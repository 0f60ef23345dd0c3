//! Makes rustc print our errors and warnings.

use super::layout::Layout;
use super::respan::tokenize;
use super::{Expansion, Place};
use rmenhir_common::diagnostic::{Diagnostic, Footer, Severity};
use rmenhir_common::source::Sources;

/// A message about an inline spec. rustc underlines one place, so a message with more quotes them.
pub(super) fn inline(diagnostic: &Diagnostic, sources: &Sources, layout: &Layout) -> Expansion {
    let places =
        diagnostic.loc().into_iter().chain(diagnostic.labels.iter().map(|label| label.loc));
    let ends = places.filter_map(|loc| layout.ends(loc)).next();
    let ends = ends.map_or([Place::CallSite; 2], |ends| ends.map(Place::At));
    let label = match &diagnostic.labels[..] {
        [label] if label.loc.file == layout.file => &label.text,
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
        // Deprecation is the only warning that a macro can raise in stable Rust.
        Severity::Warning => {
            let opening = format!(
                "const _: () = {{ #[deprecated = {text:?}] macro_rules! spec_warning {{ () => {{}} }} "
            );
            let place = |offset| if offset < opening.len() { Place::CallSite } else { ends[0] };
            tokenize(&format!("{opening}spec_warning! {{}} }};"), &place)
        }
    }
}

/// rustc underlines a macro call from its first token to its last, which take these two places.
pub(super) fn error(text: &str, ends: [Place; 2]) -> Expansion {
    const NAME: &str = "::core::compile_error!";
    tokenize(&format!("{NAME}{{{text:?}}}"), &|offset| ends[usize::from(offset >= NAME.len())])
}
