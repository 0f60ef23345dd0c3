//! Makes changes to a decoded text in the bytes of its file, and leaves all other bytes alone.

use super::Change;
use rmenhir_common::source::Encoding;

/// `text` is what `bytes` decode to, and `latin1` whether some of them were read as Latin-1.
pub(super) fn splice(bytes: &[u8], text: &str, latin1: bool, changes: &[Change]) -> Vec<u8> {
    let encode = |text: &str, latin1: bool| -> Vec<u8> {
        match Encoding::of(bytes) {
            Encoding::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Bytes => {
                let narrow = text.chars().map(|c| u8::try_from(c).ok().filter(|_| latin1));
                narrow.collect::<Option<_>>().unwrap_or_else(|| text.into())
            }
        }
    };
    let [mark, crlf, cr, lf] = ["\u{FEFF}", "\r\n", "\r", "\n"].map(|text| encode(text, false));
    // The length in the file of the character `c`, with which `rest` starts.
    let width = |rest: &[u8], c: char| {
        let plain = encode(c.encode_utf8(&mut [0; 4]), false);
        match c {
            '\n' if rest.starts_with(&crlf) => crlf.len(),
            _ if rest.starts_with(&plain) => plain.len(),
            _ => lf.len(),
        }
    };
    let skip = |at: usize, text: &str| text.chars().fold(at, |at, c| at + width(&bytes[at..], c));

    let mut at = 0;
    while bytes[at..].starts_with(&mark) {
        at += mark.len();
    }
    let (mut new, mut read) = (bytes[..at].to_vec(), 0);
    for (range, replacement) in changes {
        let start = skip(at, &text[read..range.start]);
        new.extend(&bytes[at..start]);
        // New lines end as the line that they are put in does.
        let line = text[range.start..].split('\n').next().unwrap_or_default();
        let end = match &bytes[skip(start, line)..] {
            rest if rest.starts_with(&crlf) => "\r\n",
            rest if rest.starts_with(&cr) => "\r",
            _ => "\n",
        };
        new.extend(encode(&replacement.replace('\n', end), latin1));
        (at, read) = (skip(start, &text[range.clone()]), range.end);
    }
    new.extend(&bytes[at..]);
    new
}
