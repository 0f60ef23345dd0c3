//! The `rlex` command.

fn main() -> std::process::ExitCode {
    rmenhir::cli::rlex::main()
}
