//! Advice on a start symbol that can be complete before the input is.
//!
//! Which token the lexer gives at the end of the input is not known here, so it is judged by its
//! name, and else by its use: a bare token that only ever ends a start symbol.

use super::analysis::Analysis;
use super::token_set::TokenSet;
use super::{Grammar, ProductionId, Symbol, Terminal};
use crate::declarations::TerminalInfo;
use rmenhir_common::collections::IndexVec;
use rmenhir_common::diagnostic::{Advice, Diagnostic, Diagnostics};
use std::collections::VecDeque;

pub(crate) fn advise(grammar: &Grammar, analysis: &Analysis, diagnostics: &mut Diagnostics) {
    let eof = grammar.tokens().find(|&token| is_eof(&grammar.terminals()[token]));
    let endings = endings(grammar, analysis, eof.is_some());
    // For each nonterminal: another token that it can end with, and the rules that it can end.
    let mut early: IndexVec<_, Option<(Terminal, ProductionId)>> =
        IndexVec::filled(None, grammar.nonterminals.len());
    let mut ended = IndexVec::filled(Vec::new(), grammar.nonterminals.len());
    let mut pending = VecDeque::new();
    for (id, production) in grammar.productions.enumerate() {
        for &symbol in production.rhs.iter().rev() {
            match symbol {
                Symbol::Terminal(token) if endings.contains(token) => {}
                Symbol::Terminal(token) => pending.push_back((production.lhs, (token, id))),
                Symbol::Nonterminal(last) => ended[last].push(production.lhs),
            }
            if !analysis.nullable(symbol) {
                break;
            }
        }
    }
    while let Some((nonterminal, end)) = pending.pop_front() {
        if early[nonterminal].is_none() {
            early[nonterminal] = Some(end);
            pending.extend(ended[nonterminal].iter().map(|&outer| (outer, end)));
        }
    }

    for start in grammar.entries().map(|entry| grammar.start(entry)) {
        let Some((token, production)) = early[start] else { continue };
        let (name, last) = (&grammar.nonterminals[start].name, &grammar.terminals()[token].name);
        let (eof, preface) = match eof {
            Some(eof) => (grammar.terminals()[eof].name.as_str(), ""),
            None => ("EOF", "have the lexer give a token `EOF` at `eof`, and "),
        };
        let message = format!("the start rule `{name}` does not reach the end of the input");
        diagnostics.push(
            Diagnostic::advice(Advice::TrailingInput, message)
                .at(grammar.production_loc(production), format!("it can stop after `{last}`"))
                .note("whatever follows is left unread, with no error")
                .help(format!(
                    "{preface}start from a rule such as `whole: x = {name} {eof} {{ x }}`"
                )),
        );
    }
}

/// The words of the token's name, alias and `[@name]`, in capitals and with nothing between them.
fn spellings(token: &TerminalInfo) -> impl Iterator<Item = String> {
    let given = token.attributes.iter().filter(|it| it.name == "name").map(|it| &it.payload);
    let texts = [&token.name].into_iter().chain(&token.alias).chain(given);
    texts.map(|text| text.replace(|c: char| !c.is_alphabetic(), "").to_uppercase())
}

fn is_eof(token: &TerminalInfo) -> bool {
    let endings = ["EOF", "EOI", "ENDOFFILE", "ENDOFTHEFILE", "ENDOFINPUT", "ENDMARKER"];
    token.name.starts_with("EOF")
        || spellings(token).any(|text| endings.iter().any(|ending| text.ends_with(ending)))
}

/// The terminals with which a parser is meant to stop. One that reads a line at a time is so meant.
fn endings(grammar: &Grammar, analysis: &Analysis, has_eof: bool) -> TokenSet {
    let final_tokens = analysis.final_tokens(grammar);
    let is_ending = |&terminal: &Terminal| {
        let token = &grammar.terminals()[terminal];
        let alias = token.alias_text().unwrap_or_default();
        let name = token.name.replace('_', "").to_uppercase();
        let is_line_end = alias == "\\n" || ["EOL", "NEWLINE", "NL"].contains(&name.as_str());
        let is_punctuation = ["RPAR", "RBRA", "RCURL", "RSQ", "RIGHT", "CLOSE", "SEMI"]
            .iter()
            .any(|sign| name.starts_with(sign));
        let is_bare = token.ty.is_none() && matches!(alias.as_str(), "" | "$") && !is_punctuation;
        is_eof(token) || final_tokens.contains(terminal) && (is_line_end || is_bare && !has_eof)
    };
    let endings = grammar.tokens().filter(is_ending).chain([grammar.error()]);
    TokenSet::of(grammar.terminals().len(), endings)
}
