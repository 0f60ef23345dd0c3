//! Tests of `rlex`, most of which compile and run its output.

mod compiled;
mod diagnostics;
mod flex;
#[cfg(target_os = "linux")]
mod limits;
mod model;
mod offside;
mod random;
mod reports;
mod tail_calls;
