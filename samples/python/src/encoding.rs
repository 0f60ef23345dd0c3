//! Decodes a file by the encoding that it declares in its first two lines, or else as UTF-8.

use crate::lexer;
use crate::parser::Token;
use encoding_rs::Encoding;
use rmenhir_runtime::{Error, Lexbuf, Span};
use std::borrow::Cow;
use yore::{CodePage, code_pages};

/// The text of a source file, without its byte-order mark.
///
/// # Errors
/// If the encoding is unknown, or the bytes are not in it. The span counts in `bytes`.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    let text = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    let mark = bytes.len() - text.len();
    let fault = |at: usize, length, message: &str| {
        Error::new(Span::new(mark + at, mark + at + length), message)
    };
    let (at, name) = declaration(text).unwrap_or((0, "utf-8"));
    let refuse = |message| fault(at, name.len(), message);
    let name = name.to_ascii_lowercase().replace('_', "-");
    // Emacs adds the kind of line end, as in `utf-8-unix`.
    let is = |base| name.strip_prefix(base).is_some_and(|it| it.is_empty() || it.starts_with('-'));
    let codec = if is("utf-8") {
        Codec::Utf8
    } else if mark > 0 {
        return Err(refuse("a file with a byte-order mark must be in `utf-8`"));
    } else if is("latin-1") || is("iso-8859-1") || is("iso-latin-1") {
        Codec::Latin1
    } else {
        Codec::named(&name.replace(['-', '.'], "")).ok_or_else(|| refuse("unknown encoding"))?
    };
    let decoded = match codec {
        Codec::Utf8 => {
            let invalid = |at| fault(at, 1, "this is not UTF-8, and no other encoding is declared");
            Some(utf8(text).map_err(invalid)?)
        }
        Codec::Ascii => str::from_utf8(text).ok().filter(|text| text.is_ascii()).map(Cow::from),
        Codec::Latin1 => Some(text.iter().copied().map(char::from).collect()),
        Codec::Dos(page) => page.decode(text).ok(),
        Codec::Web(encoding) => encoding.decode_without_bom_handling_and_without_replacement(text),
    };
    decoded.ok_or_else(|| refuse("the file is not in this encoding"))
}

/// Python never decodes a comment, so there each invalid byte becomes `?`. The error is the offset
/// of one that stands elsewhere.
fn utf8(bytes: &[u8]) -> Result<Cow<'_, str>, usize> {
    if let Ok(text) = str::from_utf8(bytes) {
        return Ok(text.into());
    }
    let (mut text, mut invalid) = (String::new(), Vec::new());
    for chunk in bytes.utf8_chunks() {
        text += chunk.valid();
        invalid.extend(text.len()..text.len() + chunk.invalid().len());
        text.extend(chunk.invalid().iter().map(|_| '?'));
    }
    let (mut lexbuf, mut is_comment) = (Lexbuf::new(&text), false);
    for at in invalid {
        while lexbuf.span().end <= at {
            is_comment = lexer::token(&mut lexbuf) == Ok(Token::COMMENT);
        }
        if !is_comment {
            return Err(at);
        }
    }
    Ok(text.into())
}

enum Codec {
    Utf8,
    Ascii,
    Latin1,
    Dos(&'static dyn CodePage),
    Web(&'static Encoding),
}

impl Codec {
    /// `name` is in lower case, without punctuation.
    fn named(name: &str) -> Option<Codec> {
        let label = match name {
            "utf8" | "u8" | "utf" | "cp65001" => return Some(Codec::Utf8),
            "ascii" | "usascii" | "us" | "646" => return Some(Codec::Ascii),
            "latin1" | "latin" | "l1" | "iso88591" | "iso8859" | "8859" | "cp819" => {
                return Some(Codec::Latin1);
            }
            "cp437" | "ibm437" | "437" => return Some(Codec::Dos(&code_pages::CP437)),
            "cp850" | "ibm850" | "850" => return Some(Codec::Dos(&code_pages::CP850)),
            "cp852" | "ibm852" | "852" => return Some(Codec::Dos(&code_pages::CP852)),
            "cp855" | "ibm855" | "855" => return Some(Codec::Dos(&code_pages::CP855)),
            "latin7" | "l7" => "iso885913",
            "latin8" | "l8" => "iso885914",
            "latin9" | "l9" => "iso885915",
            "iso885916" | "latin10" | "l10" => "iso-8859-16",
            "koi8r" => "koi8-r",
            "koi8u" => "koi8-u",
            "macroman" => "macintosh",
            "maccyrillic" => "x-mac-cyrillic",
            "cp874" | "tis620" => "windows-874",
            "shiftjis" | "cp932" | "mskanji" => "sjis",
            "eucjp" | "ujis" => "euc-jp",
            "iso2022jp" => "iso-2022-jp",
            "euckr" | "cp949" | "uhc" => "euc-kr",
            "cp936" | "euccn" => "gbk",
            "cp950" | "big5hkscs" => "big5",
            _ => &name.replace("windows", "cp"),
        };
        let encoding = Encoding::for_label_no_replacement(label.as_bytes())?;
        (!encoding.name().starts_with("UTF-16")).then_some(Codec::Web(encoding))
    }
}

/// The name after `coding:` or `coding=` in a comment of the first two lines, and its offset.
fn declaration(text: &[u8]) -> Option<(usize, &str)> {
    let skip =
        |at: usize, keep: fn(&u8) -> bool| at + text[at..].iter().take_while(|it| keep(it)).count();
    let mut start = 0;
    for _ in 0..2 {
        let end = skip(start, |byte| !b"\r\n".contains(byte));
        if text[start..end].trim_ascii_start().first().is_some_and(|&first| first != b'#') {
            break;
        }
        for at in start..end {
            if text[at..].starts_with(b"coding:") || text[at..].starts_with(b"coding=") {
                let first = skip(at + "coding:".len(), |byte| b" \t".contains(byte));
                let last =
                    skip(first, |byte| byte.is_ascii_alphanumeric() || b"-_.".contains(byte));
                if first < last {
                    return Some((first, str::from_utf8(&text[first..last]).ok()?));
                }
            }
        }
        start = text.len().min(end + if text[end..].starts_with(b"\r\n") { 2 } else { 1 });
    }
    None
}
