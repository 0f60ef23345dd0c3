//! Generates the lexer and the parser, and compiles the runtime that native programs link with.

fn main() {
    rmenhir::Build::new()
        .lexer("src/lexer.mll")
        .grammar("src/parser.mly")
        .messages("src/parser.messages")
        .unused_token("EOF")
        .allow("trailing-input")
        .run();
    common::compile_c("runtime");
}
