//! The type of the tokens, and how generated code tells them apart.

use super::Plan;
use super::generics::Generics;
use super::item::{self, ITEM_LINTS};
use rmenhir_common::code::{Code, Edit, emit};
use rmenhir_common::collections::IteratorExt;
use rmenhir_common::host::Language;
use rmenhir_common::host::rust::identifier;
use rmenhir_common::host::scan::pieces;
use rmenhir_common::source::{Loc, Sources};
use rmenhir_grammars::Options;
use rmenhir_grammars::declarations::{Declarations, TerminalInfo};
use rmenhir_grammars::grammar::Terminal;

/// `[@pattern Token::Int { value: $, .. }]` finds a token of an external type, and its payload.
pub(super) const PATTERN: &str = "pattern";

pub(super) struct TokenType {
    /// `Token`, or the path of an external one.
    pub path: String,
    pub generics: Generics,
    /// False with `--cst`, and with `--tree` if they are in OCaml.
    pub has_payloads: bool,
    /// Whether some token has a pattern of the user's, so that a value may match those of two.
    has_patterns: bool,
}

pub(super) fn written_pattern(token: &TerminalInfo) -> Option<Loc> {
    item::payloads(&token.attributes, PATTERN).last()
}

impl TokenType {
    pub fn new(sources: &Sources, declarations: &Declarations, options: &Options) -> Self {
        let tokens = declarations.terminals.iter();
        let has_payloads = !options.ignores_code(declarations.language);
        let payloads = tokens.clone().filter_map(|token| token.ty).filter(|_| has_payloads);
        let external = options.external_tokens.as_ref();
        TokenType {
            path: external.map_or("Token".into(), |module| format!("{module}::Token")),
            generics: Generics::of_type(sources, &declarations.generics, &payloads.distinct()),
            has_payloads,
            has_patterns: external.is_some() && tokens.filter_map(written_pattern).next().is_some(),
        }
    }

    pub fn define(&self, code: &mut Code, sources: &Sources, declarations: &Declarations) {
        code.lines("/// The tokens of the grammar.");
        match declarations.derive {
            Some(traits) if self.has_payloads => {
                code.put("#[derive(");
                code.user(sources, traits, &[]);
                code.lines(")]");
            }
            _ if self.has_payloads => code.lines("#[derive(Debug, Clone, PartialEq)]"),
            _ => code.lines("#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]"),
        }
        emit!(
            code,
            "{ITEM_LINTS}\n#[allow(missing_copy_implementations, variant_size_differences)]"
        );
        // Like `%derive`, the user's attributes are for the type with its payloads.
        let if_whole = |attributes| if self.has_payloads { attributes } else { &[][..] };
        item::attribute_lines(code, sources, if_whole(&declarations.attributes));
        item::visibility(code, sources, &declarations.attributes);
        code.put("enum Token");
        self.generics.declare_list(code, sources);
        code.lines(" {");
        for info in declarations.terminals.iter() {
            let Some(name) = info.loc else { continue };
            match info.docs {
                Some(docs) => code.lines(sources.text(docs)),
                None => emit!(code, "/// The token `{}`.", info.name),
            }
            item::attribute_lines(code, sources, if_whole(&info.attributes));
            code.user(sources, name, &[]);
            if let Some(ty) = info.ty.filter(|_| self.has_payloads) {
                code.put("(");
                code.user(sources, ty, &[]);
                code.put(")");
            }
            code.lines(",");
        }
        code.lines("}\n\n");
    }

    /// Writes the pattern of a token, with `hole(n)` for part `n` of its payload. Gives how many
    /// parts there are.
    fn pattern(
        &self,
        code: &mut Code,
        sources: &Sources,
        token: &TerminalInfo,
        hole: impl Fn(usize) -> String,
    ) -> usize {
        let Some(loc) = written_pattern(token).filter(|_| self.has_patterns) else {
            code.put(&format!("{}::{}", self.path, identifier(&token.name).unwrap_or_default()));
            let has_payload = self.has_payloads && token.ty.is_some();
            if has_payload {
                code.put(&format!("({})", hole(0)));
            }
            return has_payload.into();
        };
        let (text, mut edits, mut holes) = (sources.text(loc), Vec::new(), 0);
        for (range, word) in pieces(text, loc, Language::Rust) {
            let text = match word {
                "$" => hole(holes),
                "Token" if !text[..range.start].trim_end().ends_with("::") => self.path.clone(),
                _ => continue,
            };
            holes += usize::from(word == "$");
            edits.push(Edit { loc: loc.part(range), text });
        }
        code.user(sources, loc, &edits);
        holes
    }
}

impl std::fmt::Display for TokenType {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}{}", self.path, self.generics.arguments())
    }
}

impl Plan<'_> {
    /// Opens the arm for `tokens` of a `match __token`, in which `payload` names the payload.
    pub(super) fn token_arm(&self, tokens: &[Terminal], payload: Option<&str>) -> String {
        let (ty, terminals) = (&self.signature.token, self.parser.grammar.terminals());
        let part = |n: usize| match payload {
            None => "_".into(),
            Some(name) => format!("{name}{}", "_".repeat(n)),
        };
        let (mut code, mut parts) = (Code::default(), 0);
        for (index, &token) in tokens.iter().enumerate() {
            code.put(if index > 0 { " | " } else { "" });
            parts = ty.pattern(&mut code, self.sources, &terminals[token], part);
        }
        let mut arm = code.text().to_owned();
        if ty.has_patterns {
            let numbers = tokens.iter().map(Terminal::to_string).joined(" | ");
            arm += &format!(" if ::core::matches!(__parser_kind(&__token), {numbers})");
        }
        arm += " => {";
        if let Some(name) = payload.filter(|_| parts != 1) {
            arm += &format!(" let {name} = ({});", (0..parts).map(part).joined(", "));
        }
        arm
    }

    /// Writes the function that numbers a token by the first pattern that it matches, and the test
    /// for trivia.
    pub(super) fn kind_function(&self, code: &mut Code) {
        let (grammar, token) = (&self.parser.grammar, &self.signature.token);
        let open = |code: &mut Code, name: &str, result: &str| {
            emit!(code, "{ITEM_LINTS}\n#[allow(unreachable_patterns)]\n#[inline]");
            code.put(&format!("fn {name}"));
            token.generics.declare_list(code, self.sources);
            emit!(code, "(__token: &{token}) -> ::core::primitive::{result} {{");
        };
        open(code, "__parser_kind", "u32");
        code.lines("match *__token {");
        for (terminal, info) in grammar.terminals().enumerate().filter(|(_, it)| it.loc.is_some()) {
            token.pattern(code, self.sources, info, |_| "_".into());
            emit!(code, " => {terminal},");
        }
        emit!(code, "_ => {},\n}}\n}}\n\n", grammar.end());
        if self.has_trivia() && !self.options.tree {
            open(code, "__parser_is_trivia", "bool");
            let numbers =
                grammar.declarations().trivia.iter().map(Terminal::to_string).joined(" | ");
            emit!(code, "::core::matches!(__parser_kind(__token), {numbers})\n}}\n\n");
        }
    }

    pub(super) fn has_trivia(&self) -> bool {
        !self.parser.grammar.declarations().trivia.is_empty()
    }
}
