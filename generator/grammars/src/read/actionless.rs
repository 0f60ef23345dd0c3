//! For `--tree`: gives an empty action to each production that has none, before the file is parsed.
//!
//! The syntax needs actions to tell where a rule ends, which here takes a look at the whole head of
//! the next rule. A `[@node]` attribute moves behind the action, where a production's belong.

use super::Token::{self, *};
use rmenhir_common::reader::Scanned;
use rmenhir_common::source::{Loc, Sources};

/// The body of a rule, or an argument in it, as far as it has been read.
#[derive(Default)]
struct Phrase {
    /// Whether it has a `|`, a binding or anything else that a plain argument cannot have.
    is_rule: bool,
    has_bar: bool,
    /// These are of its current production.
    symbols: usize,
    has_action: bool,
    has_ranks: bool,
    names: Vec<Loc>,
    /// The places in the output of the productions that share the next action, if one is written.
    sharing: Vec<usize>,
}

#[derive(Default)]
struct Output {
    tokens: Vec<(Token, Loc)>,
    /// The tokens that an action is to be put before.
    late_actions: Vec<usize>,
    is_let: bool,
}

pub(super) fn complete(sources: &Sources, Scanned { tokens, places, .. }: &mut Scanned<Token>) {
    let (mut output, mut phrases) = (Output::default(), Vec::<Phrase>::new());
    for (index, (&token, &loc)) in tokens.iter().zip(places.iter()).enumerate() {
        let ends_rule = phrases.len() == 1 && ends_rule(&tokens[index..]);
        let is_argument = phrases.len() > 1;
        match (token, phrases.last_mut()) {
            (_, Some(phrase)) if ends_rule => {
                output.end_production(phrase);
                phrases.clear();
            }
            (COLON | COLON_EQUAL | EQUAL_EQUAL, None) => {
                output.is_let = token != COLON;
                phrases.push(Phrase { is_rule: true, ..Phrase::default() });
            }
            (_, None) => {}
            (LPAR, _) => phrases.push(Phrase::default()),
            (RPAR | COMMA, Some(phrase)) if is_argument => {
                // In a `let` rule these may be the parentheses of a pattern.
                if phrase.is_rule || phrase.symbols > 1 {
                    output.end_production(phrase);
                }
                *phrase = Phrase::default();
                phrases.pop_if(|_| token == RPAR);
            }
            (BAR, Some(phrase)) => {
                let is_ended = phrase.has_action || !phrase.names.is_empty();
                let leads = !(is_ended || phrase.has_bar || phrase.has_ranks || phrase.symbols > 0);
                if is_ended || (output.is_let && !leads) {
                    output.end_production(phrase);
                } else if !leads {
                    phrase.sharing.push(output.tokens.len());
                }
                let sharing = std::mem::take(&mut phrase.sharing);
                *phrase = Phrase { is_rule: true, has_bar: true, sharing, ..Phrase::default() };
            }
            (ATTRIBUTE(_), Some(phrase)) if super::tree::attribute_name(sources, loc) == "node" => {
                phrase.names.push(loc);
                phrase.is_rule = true;
                continue;
            }
            (BRACES(_) | ANGLES(_), Some(phrase)) => {
                phrase.has_action = true;
                phrase.sharing.clear();
            }
            (PREC | DPREC, Some(phrase)) => {
                output.end_step(phrase);
                (phrase.is_rule, phrase.has_ranks) = (true, true);
            }
            (EQUAL, Some(phrase)) => phrase.is_rule = true,
            (LID | UID | ALIAS, Some(phrase)) => phrase.symbols += 1,
            _ => {}
        }
        output.tokens.push((token, loc));
    }
    output.late_actions.sort_unstable();
    let mut late = output.late_actions.into_iter().peekable();
    (*tokens, *places) = Default::default();
    for (index, (token, loc)) in output.tokens.into_iter().enumerate() {
        if late.next_if_eq(&index).is_some() {
            tokens.push(BRACES(loc.part(0..0)));
            places.push(loc.part(0..0));
        }
        tokens.push(token);
        places.push(loc);
    }
}

/// Whether these tokens start another rule, or come after the last.
pub(super) fn ends_rule(tokens: &[Token]) -> bool {
    let [LID | UID, rest @ ..] = tokens else {
        return matches!(tokens[0], HEAD | LET | PUBLIC | INLINE | TRAILER(_) | EOF);
    };
    let mut rest = rest.iter().skip_while(|token| matches!(token, ATTRIBUTE(_)));
    match rest.next() {
        Some(LPAR) => {
            let mut after = rest.skip_while(|token| matches!(token, LID | UID | COMMA));
            matches!((after.next(), after.next()), (Some(RPAR), Some(COLON)))
        }
        next => next == Some(&COLON),
    }
}

impl Output {
    /// Adds a token that is not in the text.
    fn add(&mut self, token: fn(Loc) -> Token) {
        if let Some(&(_, last)) = self.tokens.last() {
            let loc = Loc::new(last.file, last.end()..last.end());
            self.tokens.push((token(loc), loc));
        }
    }

    fn end_step(&mut self, phrase: &Phrase) {
        let is_open = phrase.symbols > 0 && !phrase.has_action && !phrase.has_ranks;
        if self.is_let && is_open && !matches!(self.tokens.last(), Some((SEMI, _))) {
            self.add(|_| SEMI);
        }
    }

    fn end_production(&mut self, phrase: &mut Phrase) {
        while self.tokens.pop_if(|(token, _)| !self.is_let && *token == SEMI).is_some() {}
        if !phrase.has_action {
            self.end_step(phrase);
            self.add(if self.is_let { ANGLES } else { BRACES });
            self.late_actions.append(&mut phrase.sharing);
        }
        self.tokens.extend(phrase.names.drain(..).map(|loc| (ATTRIBUTE(loc), loc)));
    }
}
