//! Tests of `rlex`, most of which compile and run its output.

mod compiled;
mod diagnostics;
mod model;
mod random;
mod reports;
