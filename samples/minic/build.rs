fn main() {
    let parts = ["tokens", "declarations", "statements", "expressions"];
    rmenhir::Build::new()
        .lexer("src/lexer.mll")
        .grammar_files("parser", parts.map(|part| format!("src/grammar/{part}.mly")))
        .run();
}
