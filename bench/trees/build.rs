fn main() {
    rmenhir::Build::new().tree().lexer("src/json_lexer.mll").grammar("src/json_parser.mly").run();
}
