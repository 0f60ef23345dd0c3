use rmenhir_macros::{grammar, lexer};

grammar!();
grammar!("parser.mly", tabel);
grammar!("parser.mly", unused_token(3));
grammar!("parser.mly" table);
lexer!("one.mll", "two.mll");
lexer! {
    #![canonical]
    rule token -> () = parse eof {}
}

fn main() {}
