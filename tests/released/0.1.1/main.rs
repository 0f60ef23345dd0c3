mod byte_stream;
mod bytes;
mod calc;
mod calc_lexer;
mod code;
mod cst_code;
mod cst_table;
mod lexer;
mod stream;
mod table;
use rmenhir_runtime::{Lexbuf, Step};

fn main() {
    let text = "1 plus 2 #three# and é; 4 5; ? ; 6;";
    let expected = vec![Ok(3), Err(29), Err(33), Ok(6)];
    macro_rules! check {
        ($($lexer:ident, $lexbuf:expr;)*) => {$(
            assert_eq!(code::main($lexer::token, &mut $lexbuf).unwrap(), expected);
            assert_eq!(table::main($lexer::token, &mut $lexbuf).unwrap(), expected);
        )*};
    }
    check! {
        lexer, Lexbuf::new(text);
        bytes, Lexbuf::from_bytes(text.as_bytes());
        stream, Lexbuf::from_reader(text.as_bytes());
        byte_stream, Lexbuf::from_reader(text.as_bytes());
    }

    let mut parser = table::main_push();
    for token in [code::Token::INT(7), code::Token::SEMI] {
        assert_eq!(parser.offer(token, (1..2).into()), Step::NeedsMore);
    }
    assert_eq!(parser.clone().offer(code::Token::EOF, (2..2).into()), Step::Done(vec![Ok(7)]));

    let plain = |lexbuf: &mut Lexbuf| {
        lexer::token(lexbuf).map(|token| match token {
            code::Token::INT(_) => cst_code::Token::INT,
            code::Token::PLUS => cst_code::Token::PLUS,
            code::Token::SEMI => cst_code::Token::SEMI,
            code::Token::EOF => cst_code::Token::EOF,
        })
    };
    let tree = "[main: [list(line): [line: error SEMI] [list(line):]] EOF]";
    assert_eq!(cst_code::main(plain, &mut Lexbuf::new("1 2;")).unwrap().to_string(), tree);
    assert_eq!(cst_table::main(plain, &mut Lexbuf::new("1 2;")).unwrap().to_string(), tree);

    assert_eq!(calc::main(calc_lexer::token, &mut Lexbuf::new("2 * (3 - -4); 1;")), Ok(15));
    let error = calc::main(calc_lexer::token, &mut Lexbuf::new("(1;")).unwrap_err();
    assert!(error.render("input", "(1;").contains("this `(` is still open"));
    assert_eq!(calc_lexer::token(&mut Lexbuf::new("*")), Ok(calc::Token::TIMES));
}
