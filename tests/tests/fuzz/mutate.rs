//! Makes a new spec out of old ones. Most edits swap like for like, so that many mutants get past
//! the reader and into the passes behind it.

use fastrand::Rng;

/// Names that mean something to Rust, to generated code or to the tools.
const NAMES: &str = "error eof lexbuf list option endrule type self crate super r#fn _1 _ __rt \
    input source lexer main é Self Token Error None Some Ok Result Vec EOF É";
const GRAMMAR_PIECES: &str = "%inline~%public~%prec~%left~%nonassoc~%type <u8>~%start~%token~%%~\
    %on_error_reduce~%expect 1~%push(Clone)~%derive()~%parameter <p: u8>~%error <E>~%attribute~\
    [@name \"x\"]~[@backwards]~[@]~%[@a]~let~:=~==~:~=~|~| {}~,~;~(~)~*~+~?~error~x =~_ =~\"\"~<>~<F>~{}~\
    { $1 }~{ $0 }~{ $99999999999 }~{ $startpos(x) }~{ $loc($2) }~{ $endpos($0) }~{ $ }~(*~*)~%{~%}";
const LEXER_PIECES: &str = "%bytes~%stream~%error <E>~let~rule~and~parse~shortest~refill {}~eof~_~\
    as x~|~(~)~[~]~*~+~?~#~^0~^3~^(..2)~^(2..)~^40~^4294967295~\"\"~i\"ßk\"~re\"\"~re\"\\p{Lu}\"~\
    re\"(?i)é|\\b\"~re\"(?-u:\\xFF)\"~re\"[^\\s\\S]\"~'\\u{10FFFF}'~'\\000'~'\\255'~'€'~['z'-'a']~\
    [^ '\\000'-'\\255']~(_ # _)~-> u8~(n: u8)~{}~{ token(lexbuf) }~{ return token(lexbuf)? }~(*~*)";
const CHARACTERS: &str = "\0\r\n\t\\\"'{}<>()%$#/é€😀\u{FEFF}\u{202E}\u{A0}";

/// How much of a spec an edit may touch.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    Everything,
    /// Host code stays as it is, and none is added.
    NotHostCode,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Blank,
    Small,
    Capital,
    Number,
    Literal,
    Braces,
    Other,
}

#[derive(Clone)]
struct Piece(Kind, String);

/// Cuts roughly into tokens. With `whole_braces`, code in braces is one piece.
fn cut(mut text: &str, whole_braces: bool) -> Vec<Piece> {
    let mut pieces = Vec::new();
    while let Some(first) = text.chars().next() {
        let run = |test: fn(char) -> bool| {
            text.len() - text[first.len_utf8()..].trim_start_matches(test).len()
        };
        let word = || run(|c| c.is_alphanumeric() || c == '_');
        let (kind, length) = match first {
            '(' if text.starts_with("(*") => (Kind::Blank, text.find("*)").map_or(1, |at| at + 2)),
            '/' if text.starts_with("/*") => (Kind::Blank, text.find("*/").map_or(1, |at| at + 2)),
            '%' => (Kind::Other, word()),
            '0'..='9' => (Kind::Number, word()),
            '"' | '\'' if literal(text).is_some() => (Kind::Literal, literal(text).unwrap()),
            '{' if whole_braces => (Kind::Braces, braces(text)),
            _ if first.is_whitespace() => (Kind::Blank, run(char::is_whitespace)),
            _ if first.is_uppercase() => (Kind::Capital, word()),
            _ if first.is_alphabetic() => (Kind::Small, word()),
            _ => (Kind::Other, first.len_utf8()),
        };
        pieces.push(Piece(kind, text[..length].into()));
        text = &text[length..];
    }
    pieces
}

fn literal(text: &str) -> Option<usize> {
    let (bytes, mut at) = (text.as_bytes(), 1);
    while *bytes.get(at)? != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    (bytes[0] == b'"' || at < 6).then_some(at + 1)
}

fn braces(text: &str) -> usize {
    let mut depth = 0;
    let closes = |byte| {
        depth += i32::from(byte == b'{') - i32::from(byte == b'}');
        depth == 0
    };
    text.bytes().position(closes).map_or(text.len(), |at| at + 1)
}

/// `text` after one edit, which may take from `donor`.
pub fn mutate(rng: &mut Rng, text: &str, donor: &str, is_lexer: bool, reach: Reach) -> String {
    let whole_braces = reach == Reach::NotHostCode || rng.u8(..4) > 0;
    let mut pieces = cut(text, whole_braces);
    let is_open = |at: &usize| match pieces[*at].0 {
        Kind::Blank => false,
        Kind::Braces => reach == Reach::Everything,
        Kind::Other => rng.u8(..3) == 0,
        _ => true,
    };
    let open: Vec<usize> = (0..pieces.len()).filter(is_open).collect();
    if let Some(at) = rng.choice(open) {
        edit(rng, &mut pieces, at, &cut(donor, true), is_lexer, reach);
    }
    pieces.into_iter().map(|piece| piece.1).collect()
}

fn edit(
    rng: &mut Rng,
    pieces: &mut Vec<Piece>,
    at: usize,
    donor: &[Piece],
    is_lexer: bool,
    reach: Reach,
) {
    let Piece(kind, text) = pieces[at].clone();
    let like = |rng: &mut Rng, pieces: &[Piece]| {
        let peers: Vec<_> = pieces.iter().filter(|piece| piece.0 == kind).collect();
        rng.choice(peers).map_or(text.clone(), |piece| piece.1.clone())
    };
    let pick = |rng: &mut Rng, list: Vec<&'static str>| rng.choice(list).unwrap();
    let ends_line = |piece: &Piece| piece.0 == Kind::Blank && piece.1.contains('\n');
    let line = pieces[..at].iter().rposition(ends_line).unwrap_or(0)
        ..pieces[at..].iter().position(ends_line).map_or(pieces.len(), |length| at + length);
    pieces[at].1 = match rng.u8(..if reach == Reach::Everything { 20 } else { 16 }) {
        0..=3 => like(rng, pieces),
        4 | 5 => format!("{text} {}", like(rng, pieces)),
        6 => String::new(),
        7 => return drop(pieces.drain(line)),
        8 => return drop(pieces.splice(line.start..line.start, pieces[line].to_vec())),
        9 | 10 => {
            let is_like =
                |name: &&str| name.starts_with(char::is_uppercase) == (kind == Kind::Capital);
            let name = pick(rng, NAMES.split(' ').filter(is_like).collect());
            let uses = pieces.iter_mut().filter(|piece| piece.1 == text);
            return uses.for_each(|piece| piece.1 = name.into());
        }
        11..=13 => {
            let list = if is_lexer { LEXER_PIECES } else { GRAMMAR_PIECES }.split('~');
            let is_allowed =
                |piece: &&str| reach == Reach::Everything || !piece.contains(['{', '<']);
            format!("{text} {} ", pick(rng, list.filter(is_allowed).collect()))
        }
        14 | 15 => {
            let (open, close) = match (is_lexer, rng.usize(..5)) {
                (true, n) => ("(", [")*", " as x)", " | \"\")", ")^2", " | eof)"][n]),
                (false, n) => {
                    (["ioption(", "list(", "midrule(", "preceded(error, ", "pair(error, "][n], ")")
                }
            };
            let depth = [1, 1, 1, 1, 2, 3, 12, 5_000][rng.usize(..8)];
            format!("{}{text}{}", open.repeat(depth), close.repeat(depth))
        }
        16 => {
            let from = rng.usize(..=donor.len());
            donor[from..].iter().take(rng.usize(1..40)).map(|piece| piece.1.as_str()).collect()
        }
        17 => format!("{text} ").repeat([2, 40, 500][rng.usize(..3)]),
        18 => {
            let mut characters: Vec<char> = text.chars().collect();
            let strange = rng.choice(CHARACTERS.chars().collect::<Vec<_>>()).unwrap();
            characters.insert(rng.usize(..=characters.len()), strange);
            characters.into_iter().collect()
        }
        _ if rng.u8(..4) == 0 => return pieces.truncate(at),
        _ => like(rng, donor),
    };
}
