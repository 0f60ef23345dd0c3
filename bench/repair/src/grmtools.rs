//! The grammar of samples/pascal, expanded and given to grmtools, which repairs by CPCT+.

use cfgrammar::NewlineCache;
use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use lrlex::{DefaultLexeme, DefaultLexerTypes, LRNonStreamingLexer};
use lrpar::{Lexeme, RTParserBuilder};
use lrtable::{Minimiser, StateTable};
use pascal::parser::Token;
use rmenhir_common::diagnostic::Diagnostics;
use rmenhir_common::source::Sources;
use rmenhir_grammars::grammar::Symbol;
use rmenhir_runtime::Span;
use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::mem::{Discriminant, discriminant};

pub struct Peer {
    grammar: YaccGrammar,
    table: StateTable<u32>,
    /// Its number for each kind of token, so that its time does not include finding them by name.
    ids: RefCell<HashMap<Discriminant<Token>, u32>>,
}

fn yacc() -> String {
    let (mut sources, diagnostics) = (Sources::default(), &mut Diagnostics::default());
    let file = sources.add("parser.mly", include_str!("../../../samples/pascal/src/parser.mly"));
    let options = &Default::default();
    let joined = rmenhir_grammars::join(&mut sources, &[file], options, diagnostics).ok().unwrap();
    let (grammar, _) =
        rmenhir_grammars::grammar(&sources, joined, options, diagnostics).ok().unwrap();
    let (names, mut levels) = (&grammar.declarations().precedence, BTreeMap::new());
    for (name, level) in names.iter().filter_map(|it| Some((&it.name, it.level?))) {
        let directive = level.associativity.directive().to_owned();
        *levels.entry(level.rank).or_insert(directive) += &format!(" '{name}'");
    }
    let start = grammar.start(grammar.entries().next().unwrap());
    let mut text =
        format!("%start r{start}\n{}\n%%\n", Vec::from_iter(levels.into_values()).join("\n"));
    for (id, production) in grammar.productions.enumerate().filter(|it| !grammar.is_entry(it.0)) {
        text += &format!("r{}:", production.lhs);
        for &symbol in &production.rhs {
            text += &match symbol {
                Symbol::Terminal(_) => format!(" '{}'", grammar.name(symbol)),
                Symbol::Nonterminal(rule) => format!(" r{rule}"),
            };
        }
        if let Some(name) = grammar.prec_name(id).filter(|&name| names[name].level.is_some()) {
            text += &format!(" %prec '{}'", names[name].name);
        }
        text += ";\n";
    }
    text
}

impl Peer {
    pub fn new() -> Peer {
        let kind = YaccKind::Original(YaccOriginalActionKind::NoAction);
        let grammar = YaccGrammar::new(kind, &yacc()).unwrap();
        let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).unwrap();
        Peer { grammar, table, ids: RefCell::default() }
    }

    /// The number of errors, and whether there is a value.
    pub fn parse(&self, text: &str, tokens: &[(Token, Span)]) -> (usize, bool) {
        let lexeme = |(token, span): &(Token, Span)| {
            let id = *self.ids.borrow_mut().entry(discriminant(token)).or_insert_with(|| {
                let name = format!("{token:?}");
                self.grammar.token_idx(name.split('(').next().unwrap()).unwrap().into()
            });
            Ok(DefaultLexeme::new(id, span.start, span.len()))
        };
        let lexemes = tokens.iter().map(lexeme).collect();
        let lexer =
            LRNonStreamingLexer::<DefaultLexerTypes>::new(text, lexemes, NewlineCache::new());
        let (value, errors) =
            RTParserBuilder::new(&self.grammar, &self.table).parse_map(&lexer, &|_| (), &|_, _| ());
        (errors.len(), value.is_some())
    }
}
