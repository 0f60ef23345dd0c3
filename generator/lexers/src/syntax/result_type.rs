//! Finds the end of the type after `->`, which has no delimiter of its own.

use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::reader::Scan;
use rmenhir_common::source::Loc;
use rmenhir_runtime::Lexbuf;

/// Extends the match of `->` over the type, which runs to the first `=` outside brackets.
pub(super) fn scan(scan: Scan<'_>, lexbuf: &mut Lexbuf<'_>) -> Result<Option<Loc>, Diagnostic> {
    let mut scanner = scan.host(lexbuf.span().end);
    let (mut depth, mut whole) = (0, None::<Loc>);
    while let Some(piece) = scanner.next_piece()? {
        match &scan.text[piece.clone()] {
            "=" | "parse" | "shortest" | "|" if depth <= 0 => break,
            "(" | "[" | "<" | "{" => depth += 1,
            ">" if scan.text[..piece.start].ends_with('-') => {}
            ")" | "]" | ">" | "}" => depth -= 1,
            _ => {}
        }
        lexbuf.extend_to(piece.end);
        let piece = Loc::new(scan.file, piece);
        whole = Some(whole.unwrap_or(piece).to(piece));
    }
    Ok(whole)
}
