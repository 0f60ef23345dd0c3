// Runs each rule of a random spec on each line of the input, in memory and as a stream.

use rmenhir_runtime::{Error, Lexbuf, Span};
use std::io::{ErrorKind, Read};

mod memory;
mod stream;

trait Show {
    fn show(self) -> String;
}

impl Show for &[u8] {
    fn show(self) -> String {
        self.iter().fold(" =".to_owned(), |text, byte| format!("{text}{byte:02x}"))
    }
}

impl Show for &str {
    fn show(self) -> String {
        self.as_bytes().show()
    }
}

impl Show for u8 {
    fn show(self) -> String {
        [self][..].show()
    }
}

impl Show for char {
    fn show(self) -> String {
        self.to_string().as_str().show()
    }
}

impl<T: Show> Show for Option<T> {
    fn show(self) -> String {
        self.map_or(" none".to_owned(), T::show)
    }
}

/// Gives `size` bytes at a time, and is interrupted before each.
struct Chunks<'a> {
    rest: &'a [u8],
    size: usize,
    interrupted: bool,
}

impl Read for Chunks<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.interrupted = !self.interrupted;
        if self.interrupted { Err(ErrorKind::Interrupted.into()) } else { self.rest.read(&mut buffer[..self.size]) }
    }
}

fn results(next: &mut dyn FnMut() -> (Result<String, Error>, Span)) -> String {
    let mut line = String::new();
    loop {
        let (result, span) = next();
        line += &format!("{} {} {};", span.start, span.end, result.as_deref().unwrap_or("error"));
        if span.is_empty() {
            return line;
        }
    }
}

macro_rules! drive {
    ($input:ident => $open:expr; $($rule:ident)*) => {
        fn main() {
            let mut all = Vec::new();
            std::io::stdin().read_to_end(&mut all).unwrap();
            $(for $input in all[..all.len() - 1].split(|&byte| byte == b'\n') {
                let mut lexbuf = $open;
                let line = results(&mut || (memory::$rule(&mut lexbuf), lexbuf.span()));
                for size in 1..=$input.len().max(1) {
                    let mut lexbuf = Lexbuf::from_reader(Chunks { rest: $input, size, interrupted: false });
                    assert_eq!(results(&mut || (stream::$rule(&mut lexbuf), lexbuf.span())), line);
                }
                println!("{line}");
            })*
        }
    };
}
