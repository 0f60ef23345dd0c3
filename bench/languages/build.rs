use harness::peer;
use rmenhir::Build;

fn main() {
    Build::new().lexer("src/java/java_lexer.mll").grammar("src/java/java_parser.mly").run();

    let (statements, functions) = ("src/arrows/statements.mly", "src/arrows/functions.mly");
    let lexer = "src/arrows/arrows_lexer.mll";
    Build::new().lexer(lexer).grammar_files("arrows_glr", [statements, functions]).run();
    let lr = Build::new().external_tokens("super::glr").unused_tokens().unused_precedence_levels();
    lr.grammar_files("arrows_lr", [statements]).run();

    println!("cargo::rustc-check-cfg=cfg(bison)");
    if ["flex", "bison", "cc"].into_iter().all(peer::is_installed) {
        peer::build("bison", "src/arrows".as_ref(), peer::BISON_STEPS);
        println!("cargo::rustc-cfg=bison");
    }
}
