mod code;
mod lexer;
mod table;
use rmenhir_runtime::Lexbuf;

fn main() {
    let text = "1 plus 2 #three# and é; 4 5; ? ; 6;";
    let expected = [Ok(3), Err(29), Err(33), Ok(6)];
    assert_eq!(code::main(lexer::token, &mut Lexbuf::new(text)).unwrap(), expected);
    assert_eq!(table::main(lexer::token, &mut Lexbuf::new(text)).unwrap(), expected);
}
