//! ocamllex and Menhir for Rust.
