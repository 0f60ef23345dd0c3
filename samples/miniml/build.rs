fn main() {
    rmenhir::Build::new().lexer("src/lexer.mll").grammar("src/parser.mly").run();
    println!("cargo::rerun-if-changed=../collector/src/runtime.h");
    common::compile_c("library");
}
