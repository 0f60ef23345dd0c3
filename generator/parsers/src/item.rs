//! What comes before a generated item: its lints, its attributes and its visibility.

use rmenhir_common::code::Code;
use rmenhir_common::source::{Loc, Sources};
use rmenhir_grammars::syntax::Attribute;

/// `[@attr derive(Eq)]` becomes `#[derive(Eq)]`.
pub(super) const ATTR: &str = "attr";
/// `[@visibility pub(crate)]`.
pub(super) const VISIBILITY: &str = "visibility";

/// None of these is one that crates commonly `forbid`, since that would make an error of the `allow`.
pub(super) const ITEM_LINTS: &str = "#[allow(dead_code, non_camel_case_types, non_snake_case, private_bounds, private_interfaces, \
    redundant_lifetimes, single_use_lifetimes, unused_lifetimes, unused_parens, unused_qualifications, \
    clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]";
pub(super) const BODY_LINTS: &str = "#[allow(irrefutable_let_patterns, let_underscore_drop, unreachable_code, \
    unreachable_patterns, unused_assignments, unused_braces, unused_imports, unused_labels, unused_mut, unused_results, unused_variables)]";

/// The payloads of the attributes with this name.
pub(super) fn payloads<'a>(
    attributes: impl IntoIterator<Item = &'a Attribute>,
    name: &str,
) -> impl Iterator<Item = Loc> {
    attributes.into_iter().filter(move |it| it.name == name).map(|it| it.payload_loc)
}

pub(super) fn attribute_lines(code: &mut Code, sources: &Sources, attributes: &[Attribute]) {
    for payload in payloads(attributes, ATTR) {
        code.put("#[");
        code.user(sources, payload, &[]);
        code.lines("]");
    }
}

/// Starts the line of an item with the last visibility among `attributes`.
pub(super) fn visibility<'a>(
    code: &mut Code,
    sources: &Sources,
    attributes: impl IntoIterator<Item = &'a Attribute>,
) {
    match payloads(attributes, VISIBILITY).last() {
        Some(loc) => {
            code.user(sources, loc, &[]);
            code.put(" ");
        }
        None => {
            code.lines("#[allow(unnameable_types, unreachable_pub)]");
            code.put("pub ");
        }
    }
}
