//! Keeps generated code from compiling against a runtime that it was not written for.

const fn number(digits: &str) -> u32 {
    match u32::from_str_radix(digits, 10) {
        Ok(number) => number,
        Err(_) => panic!("Cargo gives versions as numbers"),
    }
}

/// Fails, at compile time when called in a constant, unless this runtime is compatible in Cargo's
/// sense with version `major.minor` of the generator.
pub const fn require_version(major: u32, minor: u32) {
    let own_minor = number(env!("CARGO_PKG_VERSION_MINOR"));
    let minor_fits = if major == 0 { minor == own_minor } else { minor <= own_minor };
    assert!(
        major == number(env!("CARGO_PKG_VERSION_MAJOR")) && minor_fits,
        "this code was generated for another version of rmenhir-runtime: use the same version of rmenhir and rmenhir-runtime, and generate it again"
    );
}
