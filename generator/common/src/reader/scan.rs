//! Runs a generated lexer over a whole file, and feeds its tokens to a generated parser.

use crate::diagnostic::Diagnostic;
use crate::host::Language;
use crate::host::scan::Scanner;
use crate::source::{FileId, Loc, Sources};
use rmenhir_runtime::{Lexbuf, Source, Span};

/// What the actions of a lexer see.
#[derive(Clone, Copy)]
pub struct Scan<'a> {
    pub text: &'a str,
    pub file: FileId,
    pub language: Language,
}

/// The tokens of a file, through the one for its end.
pub struct Scanned<T> {
    pub file: FileId,
    pub language: Language,
    pub tokens: Vec<T>,
    pub places: Vec<Loc>,
    /// The first lexical fault, and the offset at which the tokens before it end.
    pub fault: Option<(usize, Diagnostic)>,
}

/// What a lexical fault does.
#[derive(Clone, Copy)]
pub enum OnFault {
    /// It ends the file.
    Stop,
    /// It is passed over, since the editor needs the rest of a half-typed file.
    Resume,
}

/// Finding a fault can take a look at the whole rest of the file, so only so many are passed over.
const MAX_RESUMED: usize = 50;

impl<'a> Scan<'a> {
    pub fn new(sources: &'a Sources, file: FileId, language: Language) -> Self {
        Scan { text: &sources.file(file).text, file, language }
    }

    /// Calls `lexer`, with the tokens so far, until it matches the end of the file. `end` is the
    /// token for that.
    pub fn all<T>(
        self,
        on_fault: OnFault,
        end: T,
        mut lexer: impl FnMut(&mut Lexbuf<'a>, &[T]) -> Result<T, Diagnostic>,
    ) -> Scanned<T> {
        let (mut lexbuf, mut tokens, mut places) = (Lexbuf::new(self.text), Vec::new(), Vec::new());
        let (mut fault, mut resumed) = (None, 0);
        let last = loop {
            match lexer(&mut lexbuf, &tokens) {
                Ok(_) if lexbuf.token_span().is_empty() => break lexbuf.token_span().end,
                Ok(token) => {
                    tokens.push(token);
                    places.push(self.loc(lexbuf.token_span()));
                }
                Err(error) => {
                    let Span { start, end } = lexbuf.token_span();
                    fault.get_or_insert((start, error));
                    if matches!(on_fault, OnFault::Stop) || resumed == MAX_RESUMED {
                        break start;
                    }
                    resumed += 1;
                    // The rest of the line is likely to be host code.
                    if lexbuf.lexeme().ends_with('{') {
                        lexbuf.extend_to(end + self.text[end..].lines().next().map_or(0, str::len));
                    }
                }
            }
        };
        tokens.push(end);
        places.push(Loc::new(self.file, last..last));
        Scanned { file: self.file, language: self.language, tokens, places, fault }
    }

    pub fn loc(self, span: Span) -> Loc {
        Loc::new(self.file, span.range())
    }

    /// An error at the current match.
    pub fn error(self, lexbuf: &Lexbuf<'_>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(message).at(self.loc(lexbuf.span()), "")
    }

    pub fn host(self, at: usize) -> Scanner<'a> {
        Scanner::new(self.text, self.file, self.language, at)
    }

    /// Extends the current match over the host code that it opens, and gives the place of it all.
    pub fn host_code(
        self,
        lexbuf: &mut Lexbuf<'_>,
        past: impl FnOnce(Scanner<'a>) -> Result<usize, Diagnostic>,
    ) -> Result<Loc, Diagnostic> {
        lexbuf.extend_to(past(self.host(lexbuf.span().start))?);
        Ok(self.loc(lexbuf.span()))
    }

    /// Extends the current match over the comment that it opens, which is one of `language`.
    pub fn comment(self, lexbuf: &mut Lexbuf<'_>, language: Language) -> Result<(), Diagnostic> {
        Scan { language, ..self }.host_code(lexbuf, Scanner::past_comment).map(drop)
    }
}

/// Generated lexers ask for this. Ours match every input, so it does not come to pass.
impl From<rmenhir_runtime::Error> for Diagnostic {
    fn from(error: rmenhir_runtime::Error) -> Self {
        Diagnostic::error(error.to_string())
    }
}

/// A source of tokens whose positions are their indices.
pub struct Feed<T> {
    tokens: std::vec::IntoIter<T>,
    taken: usize,
}

impl<T> Feed<T> {
    pub(super) fn new(tokens: Vec<T>) -> Self {
        Feed { tokens: tokens.into_iter(), taken: 0 }
    }

    pub fn read(&mut self) -> Result<T, Diagnostic> {
        self.taken += 1;
        Ok(self.tokens.next().expect("a parser stops at the end of the file"))
    }
}

impl<T> Source for Feed<T> {
    fn token_span(&self) -> Span {
        Span::new(self.taken.saturating_sub(1), self.taken)
    }
}
