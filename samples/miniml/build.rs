fn main() {
    rmenhir::Build::new().lexer("src/lexer.mll").grammar("src/parser.mly").run();
    common::compile_c("library");
}
