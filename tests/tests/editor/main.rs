//! `rmenhir --lsp`, and what `editors/` holds.
#![cfg(unix)]

mod client;
mod diagnostics;
mod editors;
mod names;
mod projects;
