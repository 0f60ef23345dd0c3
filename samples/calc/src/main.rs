//! A calculator: `calc '1 + 2 * 3'`, or `calc` alone to answer each line of standard input.

mod lexer {
    rmenhir_runtime::include_generated!("lexer");
}
mod parser {
    rmenhir_runtime::include_generated!("parser");
}

use parser::Token;
use rmenhir_runtime::{Error, Lexbuf, Step, Stream};
use std::io::{IsTerminal, Write};
use std::process::ExitCode;

const USAGE: &str = "usage: calc [EXPRESSION]
Numbers are 64-bit floats, and the operators are + - * / % ^.
Without an expression, calc answers each line of standard input.";

fn main() -> ExitCode {
    let words: Vec<_> =
        std::env::args_os().skip(1).map(|word| word.to_string_lossy().replace('\n', " ")).collect();
    let succeeded = match words.join(" ").as_str() {
        _ if words.is_empty() => repl(),
        "-h" | "--help" => writeln!(std::io::stdout(), "{USAGE}").is_ok(),
        source => match parser::whole(lexer::token, &mut Lexbuf::from_reader(source.as_bytes())) {
            Ok(value) => writeln!(std::io::stdout(), "{value}").is_ok(),
            Err(error) => {
                eprintln!("{}", error.render("<argument>", source));
                false
            }
        },
    };
    if succeeded { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// Answers each expression, and says whether all were right.
fn repl() -> bool {
    let mut lexbuf = Lexbuf::from_reader(std::io::stdin());
    let mut succeeded = true;
    loop {
        match next_answer(&mut lexbuf) {
            Ok(Some(value)) if writeln!(std::io::stdout(), "{value}").is_ok() => {}
            Ok(_) => return succeeded,
            Err(error) => {
                eprintln!("{}", error.render("<stdin>", ""));
                succeeded = false;
                if error.is_fatal() {
                    return false;
                }
                if lexbuf.lexeme() != "\n" {
                    while lexer::rest_of_line(&mut lexbuf).is_err_and(|error| !error.is_fatal()) {}
                }
            }
        }
    }
}

/// Reads one expression, over as many lines as it needs; `None` at the end of the input.
fn next_answer<'a>(lexbuf: &mut Lexbuf<'a, Stream<'a>>) -> Result<Option<f64>, Error> {
    let mut parser = parser::line_push();
    // A stream forgets its text, so the place of each token is noted for errors.
    let mut places = Vec::new();
    prompt("> ");
    loop {
        let token = match lexer::token(lexbuf)? {
            Token::EOF if places.is_empty() => return Ok(None),
            Token::EOF if parser.accepts(&Token::EOL) => Token::EOL,
            Token::EOL if !parser.accepts(&Token::EOL) => {
                prompt(if places.is_empty() { "> " } else { ". " });
                continue;
            }
            token => token,
        };
        places.push((lexbuf.span().start, lexbuf.line_column()));
        match parser.offer(token, lexbuf.span()) {
            Step::NeedsMore => {}
            Step::Done(value) => return Ok(Some(value)),
            Step::Error(error) => {
                let place = places.iter().find(|&&(start, _)| start >= error.span().start);
                return Err(Error::from(error)
                    .with_line_column(place.map_or(lexbuf.line_column(), |&(_, place)| place)));
            }
        }
    }
}

fn prompt(text: &str) {
    if std::io::stdin().is_terminal() {
        eprint!("{text}");
    }
}
