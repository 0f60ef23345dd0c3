//! `rmenhir` itself: Cargo builds only a package's own binaries for its tests.

fn main() -> std::process::ExitCode {
    rmenhir::cli::rmenhir::main()
}
