// Prints the tokens of each input, once all the input modes agree on them and on their places.

use rmenhir_runtime::{Error, Lexbuf, LineIndex, Offside, Role, Source, Span};

mod bytes;
mod stream;
mod text;

fn offside(options: &str) -> Offside<char> {
    let role: fn(&char) -> Role = |token| match token {
        ';' => Role::Newline,
        '#' => Role::Trivia,
        '(' => Role::Open(0),
        ')' => Role::Close(0),
        '[' => Role::Open(1),
        ']' => Role::Close(1),
        ':' => Role::Header,
        'D' => Role::Statement,
        '$' => Role::End,
        _ => Role::Other,
    };
    let offside = Offside::new(role, || ';', || '{', || '}');
    match options.split_once(' ') {
        Some(("tab", width)) => offside.with_tab_width(width.parse().unwrap()),
        Some(("lookahead", tokens)) => offside.with_lookahead(tokens.parse().unwrap()),
        _ => offside,
    }
}

fn all<S: Source>(input: &str, mut source: S, mut read: impl FnMut(&mut S) -> Result<char, Error>) -> Vec<(char, Span)> {
    let (mut tokens, lines) = (Vec::<(char, Span)>::new(), LineIndex::new(input));
    while tokens.last().is_none_or(|&(token, _)| token != '$') {
        let token = read(&mut source).unwrap_or_else(|error| match error.message() {
            "this indentation matches no enclosing block" => '!',
            "this indentation depends on the width of a tab" => '~',
            _ => '?',
        });
        let span = source.token_span();
        assert!(tokens.last().is_none_or(|(_, last)| last.end <= span.start));
        assert!(source.token_line_column().is_none_or(|place| place == lines.line_column(span.start)));
        tokens.push((token, span));
    }
    assert_eq!(read(&mut source), Ok('$'));
    tokens
}

fn main() {
    for case in std::io::read_to_string(std::io::stdin()).unwrap().split('\0') {
        let (options, input) = case.split_once('|').unwrap();
        let [mut a, mut b, mut c] = [options; 3].map(offside);
        let tokens = all(input, Lexbuf::new(input), |lexbuf| a.read(lexbuf, text::token));
        assert!(tokens == all(input, Lexbuf::from_bytes(input.as_bytes()), |lexbuf| b.read(lexbuf, bytes::token)));
        assert!(tokens == all(input, Lexbuf::from_reader(input.as_bytes()), |lexbuf| c.read(lexbuf, stream::token)));
        let show = |(token, span): &(char, Span)| if options == "spans" { format!("{token}{span} ") } else { token.to_string() };
        println!("{}", tokens.iter().map(show).collect::<String>().trim_end());
    }
}
