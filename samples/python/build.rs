fn main() {
    let lexers = rmenhir::Build::new().lexer("src/lexer.mll").lexer("src/literals.mll");
    lexers.grammar("src/parser.mly").run();

    let folder = std::path::Path::new(&std::env::var_os("OUT_DIR").unwrap()).join("lossless");
    let lossless = rmenhir::Build::new().tree().external_tokens("crate::parser").out_dir(folder);
    lossless.grammar("src/parser.mly").run();
}
