//! Runs the parser generators.

use crate::WORKLOADS;
use harness::peer;
use rmenhir::Build;
use std::path::{Path, PathBuf};

/// The workloads that every peer has a parser for.
const SMALL_WORKLOADS: [&str; 2] = ["calc", "json"];

pub fn generate() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    for name in WORKLOADS {
        let folder = PathBuf::from(format!("src/{name}/parsing"));
        println!("cargo::rerun-if-changed={}", folder.display());
        let ours = |form: &str| {
            let build = Build::new().external_tokens(&format!("crate::{name}")).unused_tokens();
            build.grammar_files(&format!("{name}_{form}"), [folder.join("parser.mly")])
        };
        ours("default").run();
        ours("table").table().run();
        lalrpop(&folder, &out, name);
    }
    for name in SMALL_WORKLOADS {
        grmtools(name);
    }
    program("bison", &["flex", "bison", "cc"], peer::BISON_STEPS);
    program(
        "menhir",
        &["ocamllex", "menhir", "ocamlopt"],
        &[
            "menhir -O 2 --base parser $SPECS/menhir.mly",
            "ocamllex -q -ml -o lexer.ml $SPECS/ocamllex.mll",
            "cp $SHARED/main.ml .",
            "ocamlopt -O3 -unsafe -inline 200 -w -a -o program parser.mli parser.ml lexer.ml main.ml",
        ],
    );
}

fn lalrpop(folder: &Path, out: &Path, name: &str) {
    let grammar = std::fs::read_to_string(folder.join("parser.lalrpop")).unwrap();
    for mode in ["table_driven", "recursive_ascent"] {
        let path = out.join(format!("{name}_{mode}.lalrpop"));
        std::fs::write(&path, grammar.replace("\ngrammar", &format!("\n#[{mode}]\ngrammar")))
            .unwrap();
        lalrpop::Configuration::new().set_out_dir(out).process_file(&path).unwrap();
    }
}

fn grmtools(name: &'static str) {
    let lexer = lrlex::CTLexerBuilder::new().lrpar_config(move |parser| {
        let parser = parser
            .yacckind(cfgrammar::yacc::YaccKind::Grmtools)
            .recoverer(lrpar::RecoveryKind::None);
        parser.grammar_in_src_dir(format!("{name}/parsing/grmtools.y")).unwrap()
    });
    lexer.lexer_in_src_dir(format!("{name}/parsing/grmtools.l")).unwrap().build().unwrap();
}

/// Builds `OUT_DIR/<workload>_<peer>/program`, for a peer in another language.
fn program(peer: &str, tools: &[&str], steps: &[&str]) {
    println!("cargo::rustc-check-cfg=cfg({peer})");
    if tools.iter().all(|tool| peer::is_installed(tool)) {
        for name in SMALL_WORKLOADS {
            peer::build(&format!("{name}_{peer}"), format!("src/{name}/parsing").as_ref(), steps);
        }
        println!("cargo::rustc-cfg={peer}");
    }
}
