//! Runs each contestant's generator. A peer that is not installed is left out of the race.

mod parsers;

use harness::peer::is_installed;
use std::path::Path;
use std::process::Command;

const WORKLOADS: [&str; 3] = ["calc", "json", "pascal"];

fn main() {
    for name in WORKLOADS {
        rmenhir::Build::new().lexer(format!("src/{name}/{name}_lexer.mll")).run();
    }
    re2c();
    parsers::generate();
}

fn re2c() {
    println!("cargo::rustc-check-cfg=cfg(re2c)");
    if !is_installed("re2c") {
        return;
    }
    for name in WORKLOADS {
        let spec = format!("src/{name}/lexer.re");
        let output =
            Path::new(&std::env::var_os("OUT_DIR").unwrap()).join(format!("{name}_re2c.rs"));
        let status =
            Command::new("re2c").args(["--lang", "rust", &spec, "-o"]).arg(output).status();
        assert!(status.unwrap().success(), "re2c failed on {spec}");
        println!("cargo::rerun-if-changed={spec}");
    }
    println!("cargo::rustc-cfg=re2c");
}
