//! Decodes the inside of character and string literals, with OCaml's escapes.

use super::Character;
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::host::Language;
use rmenhir_common::reader::Scan;
use rmenhir_runtime::Lexbuf;

/// The character of the literal that has just been matched.
pub(super) fn character(scan: Scan<'_>, lexbuf: &Lexbuf<'_>) -> Result<Character, Diagnostic> {
    match string(scan, lexbuf, "")?[..] {
        [character] => Ok(character),
        _ => Err(scan
            .error(lexbuf, "single quotes hold exactly one character")
            .help(r#"a string takes double quotes, and a quote is `'\''`"#)),
    }
}

/// The characters of the literal that has just been matched, with `prefix` before its quotes.
pub(super) fn string(
    scan: Scan<'_>,
    lexbuf: &Lexbuf<'_>,
    prefix: &str,
) -> Result<Vec<Character>, Diagnostic> {
    let loc = scan.loc(lexbuf.span()).inside(prefix.len() + 1, 1);
    let text = &scan.text[loc.start()..loc.end()];
    let mut characters = Vec::new();
    let mut rest = text;
    while let Some(first) = rest.chars().next() {
        if let Some(next_line) = rest.strip_prefix("\\\n") {
            rest = next_line.trim_start_matches([' ', '\t']);
            continue;
        }
        let (character, length) = match (first, scan.language) {
            ('\\', Language::Rust) => escape(rest).map_err(|(length, help)| {
                let at = text.len() - rest.len();
                let length = rest.chars().take(length).map(char::len_utf8).sum::<usize>();
                Diagnostic::error("invalid escape").at(loc.part(at..at + length), "").help(help)
            })?,
            // ocamllex keeps the backslash of an escape that it does not know.
            ('\\', Language::Ocaml) => escape(rest).unwrap_or((Character::Code(b'\\'), 1)),
            _ => (Character::Plain(first), first.len_utf8()),
        };
        characters.push(character);
        rest = &rest[length..];
    }
    Ok(characters)
}

/// The escape that starts `text` and its length, or how many characters are at fault and why.
fn escape(text: &str) -> Result<(Character, usize), (usize, &'static str)> {
    let number = |digits: &str, radix| {
        let plain = digits.chars().all(|digit| digit.is_digit(radix));
        u32::from_str_radix(digits, radix).ok().filter(|_| plain)
    };
    let code = |from, to, radix, help| {
        let value = text.get(from..to).and_then(|digits| number(digits, radix));
        let byte = value.and_then(|value| u8::try_from(value).ok());
        byte.map(|byte| (Character::Code(byte), to)).ok_or((to, help))
    };
    let simple = |byte| Ok((Character::Code(byte), 2));
    match text.as_bytes()[1..] {
        [byte @ (b'\\' | b'\'' | b'"' | b' '), ..] => simple(byte),
        [b'n', ..] => simple(b'\n'),
        [b't', ..] => simple(b'\t'),
        [b'r', ..] => simple(b'\r'),
        [b'b', ..] => simple(8),
        [b'0'] | [b'0', ..b'0' | b':'.., ..] => simple(0),
        [b'0'..=b'9', ..] => code(1, 4, 10, r"a decimal escape has three digits, up to `\255`"),
        [b'o', ..] => code(2, 5, 8, r"an octal escape has three digits, up to `\o377`"),
        [b'x', ..] => code(2, 4, 16, r"a hexadecimal escape has two digits, as in `\x7F`"),
        [b'u', ..] => {
            let help = r"a Unicode escape names a scalar value, as in `\u{20AC}`";
            let digits = text[2..].strip_prefix('{').and_then(|rest| rest.split_once('}'));
            let (digits, _) = digits.ok_or((2, help))?;
            let length = digits.len() + r"\u{}".len();
            let value = number(&digits.replace('_', ""), 16).filter(|_| !digits.starts_with('_'));
            let scalar = value.and_then(char::from_u32).ok_or((length, help))?;
            Ok((Character::Unicode(scalar), length))
        }
        _ => Err((2, r#"the escapes are \\ \' \" \n \t \r \b \0 \065 \o101 \x41 and \u{41}"#)),
    }
}
