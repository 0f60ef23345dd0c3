fn main() {
    rmenhir::Build::new().tree().lexer("src/lexer.mll").grammar("src/parser.mly").run();
    common::compile_c("library");
}
