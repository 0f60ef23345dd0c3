//! Times parsers of real size: `cargo run --release -p languages`.

mod arrows;
mod java;
mod pascal;

fn main() -> std::process::ExitCode {
    let mut workloads = vec![pascal::workload(), java::workload(), java::one_liners()];
    workloads.extend(arrows::workloads());
    harness::main(&workloads)
}
