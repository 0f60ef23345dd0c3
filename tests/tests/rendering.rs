//! Lines, columns and the drawing of errors at run time.

use rmenhir_runtime::{Error, Lexbuf, LineColumn, LineIndex, ParseError, Renderer, Span};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Text with every kind of line end, width and malformed UTF-8.
fn random_text(random: &mut fastrand::Rng) -> Vec<u8> {
    let valid =
        ["a", "word ", "\n", "\r\n", "\t", "é", "漢", "😀", "\u{FEFF}", &"long ".repeat(30)];
    let invalid: [&[u8]; 6] =
        [b"\xA9", b"\xE9", b"\xE2\x82", b"\xED\xA0\x80", b"\xF0\x9F\x98", b"\xC0\xF4\x90"];
    let parts: Vec<&[u8]> = valid.iter().map(|part| part.as_bytes()).chain(invalid).collect();
    (0..random.usize(..20)).flat_map(|_| parts[random.usize(..parts.len())]).copied().collect()
}

#[test]
fn every_way_of_finding_a_place_agrees_with_lossy_decoding() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let text = random_text(&mut random);
        let (index, mut lexbuf) = (LineIndex::new(&text), Lexbuf::from_bytes(&text));
        for offset in 0..text.len() + 3 {
            let end = offset.min(text.len());
            let before = String::from_utf8_lossy(&text[..end]);
            let lines: Vec<_> =
                before.strip_prefix('\u{FEFF}').unwrap_or(&before).split('\n').collect();
            let column = 1 + lines[lines.len() - 1].chars().count();
            let expected = LineColumn { line: lines.len(), column };
            assert_eq!(index.line_column(offset), expected, "{text:?} at {offset}");
            assert_eq!(LineColumn::of(&text, offset), expected, "{text:?} at {offset}");
            if offset >= 3 {
                lexbuf.extend_to(end);
                lexbuf.restart_token();
                assert_eq!(lexbuf.line_column(), expected, "{text:?} at {offset}");
            }
        }
    }
}

#[test]
fn a_renderer_draws_what_an_error_does_for_any_spans() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..300 {
        let text = random_text(&mut random);
        let renderer = Renderer::new("f", &text);
        let mut span = || Span::new(random.usize(..text.len() + 3), random.usize(..text.len() + 3));
        for _ in 0..10 {
            let error = Error::new(span(), "no").with_label(span(), "here");
            assert_eq!(renderer.render(&error), error.render("f", &text));
            assert_eq!(renderer.render(&ParseError::User(error.clone())), error.render("f", &text));
        }
    }
}

/// With a scan for each error, this would read 30 GB.
#[test]
fn many_errors_on_one_line_are_all_drawn() {
    let text = "é;".repeat(7_000_000 / 3);
    let renderer = Renderer::new("f", &text);
    for at in (0..text.len()).step_by(3 * 40).rev().take(5_000) {
        let drawn = renderer.render(&Error::new(Span::new(at, at + 2), "no"));
        assert!(drawn.contains(&format!("f:1:{}\n", at / 3 * 2 + 1)) && drawn.len() < 400);
    }
}

#[test]
fn a_span_that_splits_a_character_shows_it_whole_and_once() {
    let error = Error::new(Span::new(2, 3), "no").with_label(Span::new(4, 4), "up to here");
    let expected = "error: no\n --> f:1:3\n  |\n1 | x é x\n  |   ^\n  |    - up to here";
    assert_eq!(error.render("f", "x é x"), expected);
    let inside = Error::new(Span::new(1, 2), "no").render("f", "漢x");
    assert_eq!(inside, "error: no\n --> f:1:1\n  |\n1 | 漢x\n  | ^^");
}

#[test]
fn marks_that_are_near_on_a_long_line_share_it() {
    let error = Error::new(Span::new(500, 501), "no").with_label(Span::new(490, 491), "open");
    assert_eq!(error.render("f", "x".repeat(1000)).matches("1 | ").count(), 1);
}

#[test]
fn carets_follow_the_widths_of_unicode() {
    let scripts = ["हिंदी में", "தமிழ்", "ภาษาไทย", "한글 ᄒᆞᆫ", "שָׁלוֹם", "e\u{301}", "ｆｕｌｌ"];
    let emoji = [
        "⏰⚽✋",
        "❤\u{FE0F}❤",
        "👍🏽",
        "👨‍👩‍👧",
        "🇫🇷",
        "1\u{FE0F}\u{20E3}",
        "🏳\u{FE0F}‍🌈",
        "🏃‍♀\u{FE0F}",
    ];
    for before in scripts.into_iter().chain(emoji) {
        let error = Error::new(Span::new(before.len() + 1, before.len() + 2), "no");
        let drawn = error.render("f", format!("{before} x"));
        assert!(drawn.ends_with(&format!("\n  | {} ^", " ".repeat(before.width()))), "{drawn}");
    }
}

/// `BLESS=1` writes the table anew, for a later version of Unicode.
#[test]
fn the_table_of_widths_is_that_of_unicode() {
    let kind = |character: char| match character.width().unwrap_or(1) {
        0 => 'Z',
        1 if character < '\u{20000}' && format!("{character}\u{FE0F}").width() == 2 => 'S',
        1 => 'N',
        _ if character < '\u{20000}' && format!("👩\u{200D}{character}").width() == 2 => 'E',
        _ => 'W',
    };
    let mut runs: Vec<_> = ('\0'..=char::MAX).map(|c| (u32::from(c), kind(c))).collect();
    runs.dedup_by_key(|(_, kind)| *kind);
    let (major, minor, _) = unicode_width::UNICODE_VERSION;
    let mut table = format!(
        "//! Widths in Unicode {major}.{minor}, as the crate `unicode-width` reports them.\n\
         //! Generated by `tests/tests/rendering.rs`.\n\n\
         use super::width::Kind::{{self, E, N, S, W, Z}};\n\n\
         /// The first character of each run of one kind.\n\
         #[rustfmt::skip]\npub(super) static RUNS: &[(u32, Kind)] = &[\n"
    );
    for row in runs.chunks(7) {
        let row: Vec<_> =
            row.iter().map(|(first, kind)| format!("(0x{first:X}, {kind}),")).collect();
        table += &format!("    {}\n", row.join(" "));
    }
    rmenhir_tests::assert_golden("../../runtime/src/render/width_table.rs", &(table + "];\n"));
}

#[test]
fn a_failed_read_is_the_source_of_the_error() {
    use std::error::Error as _;
    use std::io::{self, ErrorKind};
    use std::panic::{RefUnwindSafe, UnwindSafe};

    struct Broken;
    impl io::Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(ErrorKind::ConnectionReset.into())
        }
    }
    fn kind(
        error: impl std::error::Error + Clone + Eq + Send + Sync + UnwindSafe + RefUnwindSafe,
    ) -> Option<ErrorKind> {
        Some(error.clone().source()?.downcast_ref::<io::Error>()?.kind())
    }
    let mut lexbuf = Lexbuf::<rmenhir_runtime::Stream>::from_reader(Broken);
    let error = lexbuf.__peek(0, 0).unwrap_err();
    assert_eq!(kind(error.clone()), Some(ErrorKind::ConnectionReset));
    assert_eq!(kind(ParseError::User(error)), Some(ErrorKind::ConnectionReset));
    assert!(Error::new(Span::default(), "no").source().is_none());
    // An error of the user's need be neither `'static` nor an `Error`.
    assert_eq!(kind(ParseError::User(String::from("no").as_str())), None);
}
