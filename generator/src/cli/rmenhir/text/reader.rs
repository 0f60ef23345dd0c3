//! From one text to its trees.

use crate::driver::Context;
use rmenhir_common::collections::{Idx, IndexMap, IndexSet};
use rmenhir_common::diagnostic::{Diagnostic, Reported};
use rmenhir_common::source::{FileId, Sources};
use rmenhir_grammars::Parser;
use rmenhir_grammars::grammar::{ProductionId, Terminal};
use rmenhir_grammars::sentence::choose::choose;
use rmenhir_lexers::follow::{Follower, Lexeme, TokenId};
use rmenhir_parsers::TreeSimulator;
use rmenhir_runtime::{Error, Source, Span};

/// How often the token at the end of the input is given again, to a parser that reads on.
const MAX_REPEATS: usize = 100;

pub(super) struct Reader<'a> {
    parser: &'a Parser,
    entry: ProductionId,
    follower: Follower<'a>,
    simulator: TreeSimulator,
    /// The tokens that only code outside the lexer can make, by their aliases in small letters.
    unmade: IndexMap<Vec<u8>, TokenId>,
    /// The others, and those that have been warned of.
    made: IndexSet<TokenId>,
}

fn terminal(token: TokenId) -> Terminal {
    Terminal::new(token.index())
}

impl<'a> Reader<'a> {
    pub fn new(
        parser: &'a Parser,
        entry: ProductionId,
        follower: Follower<'a>,
        simulator: TreeSimulator,
    ) -> Self {
        let (grammar, named) = (&parser.grammar, follower.named());
        let tokens =
            grammar.tokens().map(|it| TokenId::new(it.index())).filter(|it| !named.contains(it));
        let alias = |token| {
            Some((
                grammar.terminals()[terminal(token)].alias_text()?.to_ascii_lowercase().into(),
                token,
            ))
        };
        let unmade = tokens.filter_map(alias).collect();
        Reader { parser, entry, follower, simulator, unmade, made: named }
    }

    /// The outline of each sentence. A start symbol that ends early, as one for a line does, is
    /// read again.
    pub fn outline(
        &mut self,
        name: &str,
        bytes: &[u8],
        context: &mut Context,
    ) -> Result<String, Reported> {
        let Context { sources, diagnostics } = context;
        let chunks = bytes.utf8_chunks();
        let text: String =
            chunks.map(|it| it.valid().to_owned() + &"?".repeat(it.invalid().len())).collect();
        let file = sources.add(name, text.replace('\r', " "));
        let mut lexemes = self.follower.read(bytes, sources, file, diagnostics)?;
        self.settle(&mut lexemes, bytes);
        for lexeme in &lexemes {
            if let Some(token) = lexeme.token.as_ref().ok().filter(|&&it| self.made.insert(it)) {
                let warning =
                    super::unmade(&self.parser.grammar.terminals()[terminal(*token)].name);
                diagnostics.push(warning.at(
                    sources.around(file, lexeme.span.range()),
                    "this spells its alias, and is taken for it",
                ));
            }
        }
        let (mut feed, mut outline) = (Feed { lexemes: &lexemes, bytes, taken: 0 }, String::new());
        loop {
            let tree = self.simulator.parse(self.entry, Feed::read, &mut feed);
            let errors =
                tree.errors().iter().map(|error| located(&error.clone().into(), sources, file));
            errors.map(|error| diagnostics.fail(error)).last().map_or(Ok(()), Err)?;
            outline += &tree.root().outline(&text).to_string();
            let is_idle = |it: &Lexeme| it.span.start == bytes.len() || self.is_trivia(it);
            if tree.root().span().is_empty() || lexemes.iter().skip(feed.taken).all(is_idle) {
                return Ok(outline);
            }
        }
    }

    fn is_trivia(&self, lexeme: &Lexeme) -> bool {
        lexeme.token.as_ref().is_ok_and(|&token| self.simulator.is_trivia(terminal(token)))
    }

    /// Lets the grammar choose among the tokens that a word may be.
    fn settle(&self, lexemes: &mut [Lexeme], bytes: &[u8]) {
        for lexeme in lexemes.iter_mut().filter(|it| !it.span.is_empty()) {
            lexeme.rivals.extend(self.unmade.get(&bytes[lexeme.span.range()].to_ascii_lowercase()));
        }
        if lexemes.iter().all(|lexeme| lexeme.rivals.is_empty()) {
            return;
        }
        let tokens = |lexeme: &Lexeme| match lexeme.token {
            Ok(first) if !self.is_trivia(lexeme) => {
                [first].iter().chain(&lexeme.rivals).map(|&it| terminal(it)).collect()
            }
            _ => Vec::new(),
        };
        let choices =
            choose(self.parser, self.entry, &lexemes.iter().map(tokens).collect::<Vec<_>>());
        for (lexeme, choice) in lexemes.iter_mut().zip(choices).filter(|&(_, choice)| choice > 0) {
            lexeme.token = Ok(lexeme.rivals[choice - 1]);
        }
    }
}

fn located(error: &Error, sources: &Sources, file: FileId) -> Diagnostic {
    let loc = |span: Span| sources.around(file, span.range());
    let message = Diagnostic::error(error.message()).at(loc(error.span()), "");
    let message =
        error.labels().fold(message, |message, (span, text)| message.also(loc(span), text));
    error.notes().fold(message, Diagnostic::note).help_if(error.help().map(Into::into))
}

struct Feed<'a> {
    /// Never empty.
    lexemes: &'a [Lexeme],
    bytes: &'a [u8],
    taken: usize,
}

impl Feed<'_> {
    fn latest(&self) -> &Lexeme {
        &self.lexemes[self.taken.min(self.lexemes.len()) - 1]
    }

    fn read(&mut self) -> Result<Terminal, Error> {
        self.taken += 1;
        if self.taken > self.lexemes.len() + MAX_REPEATS {
            return Err(Error::new(self.token_span(), "unexpected end of input").fatal());
        }
        self.latest().token.clone().map(terminal)
    }
}

impl Source for Feed<'_> {
    fn token_span(&self) -> Span {
        if self.taken == 0 { Span::default() } else { self.latest().span }
    }

    fn input_bytes(&self) -> Option<&[u8]> {
        Some(self.bytes)
    }
}
