//! The `rmenhir` command.

fn main() -> std::process::ExitCode {
    rmenhir::cli::rmenhir::main()
}
