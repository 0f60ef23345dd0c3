//! Times rlex and rmenhir against their peers: `cargo run --release -p compare`.

mod calc;
mod json;
mod lexing;
mod parsing;
mod pascal;

fn main() -> std::process::ExitCode {
    harness::main(&[calc::workload(), json::workload(), pascal::workload()])
}
