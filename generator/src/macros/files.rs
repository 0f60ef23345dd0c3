//! The expansion of a macro whose spec is in a file.

use super::respan::{placed, tokenize};
use super::{Call, Expansion, Place};
use crate::output::write_file;
use quote::quote;
use rmenhir_common::code::Code;
use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

/// Tokens cannot have spans in a spec, so an error in them would show only the macro's call.
/// Where it can, this writes the code to a file and includes it, for rustc to quote.
pub(super) fn include(code: &Code, call: &Call, spec: &Path) -> Expansion {
    match save(code, call, spec) {
        Some(path) => placed(quote! { ::core::include!(#path); }, Place::CallSite),
        None => tokenize(code.text(), &|_| Place::CallSite),
    }
}

fn save(code: &Code, call: &Call, spec: &Path) -> Option<String> {
    let mut hasher = DefaultHasher::new();
    call.manifest_folder.hash(&mut hasher);
    for (token, _) in call.tokens.iter() {
        token.text.hash(&mut hasher);
    }
    let name = format!("{}-{:016x}.rs", spec.file_stem()?.display(), hasher.finish());
    let path = std::path::absolute(call.output_folder.as_ref()?.join(name)).ok()?;
    write_file(&path, code.text()).ok()?;
    // Cargo would take a source that is younger than the start of the build for a new change.
    let written = call.manifest_folder.join(spec).metadata().ok()?.modified().ok()?;
    File::options().write(true).open(&path).ok()?.set_modified(written).ok()?;
    path.into_os_string().into_string().ok()
}

/// Makes the crate depend on the file at `path`, if there is one.
pub(super) fn watch(path: &Path) -> Expansion {
    let path = std::path::absolute(path).ok().filter(|path| path.is_file());
    let Some(path) = path.as_deref().and_then(Path::to_str) else { return Vec::new() };
    let item = quote! { const _: &[::core::primitive::u8] = ::core::include_bytes!(#path); };
    placed(item, Place::CallSite)
}
