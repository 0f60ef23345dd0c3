//! The items that users call, and the heads of the functions behind them.

use super::Plan;
use super::signature::{Passing, TokenType, name_elided_lifetimes};
use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::{Gather, Idx};
use rmenhir_common::host::rust::identifier;
use rmenhir_common::source::Sources;
use rmenhir_grammars::grammar::ProductionId;
use rmenhir_grammars::join::declarations::Declarations;

const RUNTIME: &str = "::rmenhir_runtime";
const RESULT: &str = "::core::result::Result";

const ITEM_LINTS: &str = "#[allow(dead_code, non_camel_case_types, non_snake_case, private_interfaces, unreachable_pub, \
    unused_lifetimes, unused_parens, unused_qualifications, clippy::all, clippy::pedantic, clippy::nursery)]";
const BODY_LINTS: &str = "#[allow(irrefutable_let_patterns, unreachable_code, unreachable_patterns, unused_assignments, \
    unused_braces, unused_imports, unused_labels, unused_mut, unused_variables, clippy::restriction)]";

pub(super) fn token_enum(
    code: &mut Code,
    sources: &Sources,
    declarations: &Declarations,
    token: &TokenType,
) {
    code.lines("/// The tokens of the grammar.");
    match declarations.derive {
        Some(traits) if token.has_payloads => {
            code.put("#[derive(");
            code.user(sources, traits, &[]);
            code.lines(")]");
        }
        _ if token.has_payloads => code.lines("#[derive(Debug, Clone, PartialEq)]"),
        _ => code.lines("#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]"),
    }
    emit!(code, "{ITEM_LINTS}\n#[allow(missing_docs)]\npub enum {token} {{");
    for (info, loc) in declarations.terminals.iter().filter_map(|info| Some((info, info.loc?))) {
        code.user(sources, loc, &[]);
        if let Some(ty) = info.ty.filter(|_| token.has_payloads) {
            code.put("(");
            code.user(sources, ty, &[]);
            code.put(")");
        }
        code.lines(",");
    }
    code.lines("}\n\n");
}

impl Plan<'_> {
    fn has_several_starts(&self) -> bool {
        !self.options.cst && self.parser.grammar.entries().count() > 1
    }

    /// What the run function returns when `entry` is accepted with `value`.
    pub(super) fn accepted(&self, entry: ProductionId, value: &str) -> String {
        if self.has_several_starts() {
            format!("__ParserValue::V{entry}({value})")
        } else {
            value.into()
        }
    }

    fn start_type(&self, code: &mut Code, entry: ProductionId) {
        let grammar = &self.parser.grammar;
        match grammar.instance(grammar.start(entry)).ty.filter(|_| !self.options.cst) {
            Some(ty) => code.user(self.sources, ty, &[]),
            None => code.put(&format!("{RUNTIME}::Tree")),
        }
    }

    /// The type that the run function returns.
    fn value_type(&self, code: &mut Code) {
        if !self.has_several_starts() {
            return self.start_type(code, ProductionId::new(0));
        }
        code.put("__ParserValue<");
        for entry in self.parser.grammar.entries() {
            self.start_type(code, entry);
            code.put(", ");
        }
        code.put(">");
    }

    fn start_name(&self, entry: ProductionId) -> &str {
        &self.parser.grammar.nonterminals[self.parser.grammar.start(entry)].name
    }

    /// The parameters' names, each followed by a comma.
    fn arguments(&self) -> String {
        self.signature
            .parameters
            .iter()
            .map(|parameter| format!("{}, ", self.sources.text(parameter.name)))
            .gather()
    }

    /// The head of a function that takes a lexer, from the end of its name to its opening brace.
    fn pull_head(&self, code: &mut Code, first: &str, prefix: &str, value: &dyn Fn(&mut Code)) {
        let (token, error) = (&self.signature.token, &self.signature.error);
        emit!(
            code,
            "<{}, __S: {RUNTIME}::Source, __X: ::core::convert::Into<{error}>>(
                {first}{prefix}lexer: impl ::core::ops::FnMut(&mut __S) -> {RESULT}<{token}, __X>,
                {prefix}source: &mut __S,",
            self.signature.lifetimes.join(", ")
        );
        for parameter in &self.signature.parameters {
            code.user(self.sources, parameter.name, &[]);
            code.put(": ");
            code.user(self.sources, parameter.ty, &[]);
            code.lines(",");
        }
        code.put(&format!(") -> {RESULT}<"));
        value(code);
        emit!(code, ", {RUNTIME}::ParseError<{error}>> {{");
    }

    pub(super) fn start_functions(&self, code: &mut Code) {
        let is_taken = self
            .signature
            .parameters
            .iter()
            .any(|parameter| matches!(self.sources.text(parameter.name), "lexer" | "source"));
        let prefix = if is_taken { "__" } else { "" };
        let entries = self.parser.grammar.entries();
        for entry in entries.clone() {
            let name = self.start_name(entry);
            emit!(
                code,
                "/// Parses `{name}` from the tokens that `lexer` reads from `source`.\n{ITEM_LINTS}"
            );
            code.put(&format!("pub fn {}", identifier(name).unwrap_or_default()));
            self.pull_head(code, "", prefix, &|code| self.start_type(code, entry));
            let unwrap = if self.has_several_starts() {
                format!(".map(__ParserValue::v{entry})")
            } else {
                String::new()
            };
            emit!(
                code,
                "__parser_run({entry}, {prefix}lexer, {prefix}source, {}){unwrap}\n}}\n\n",
                self.arguments()
            );
        }
        if self.has_several_starts() {
            let types: String = entries.clone().map(|entry| format!("__T{entry}, ")).gather();
            emit!(code, "{ITEM_LINTS}\nenum __ParserValue<{types}> {{");
            for entry in entries.clone() {
                emit!(code, "V{entry}(__T{entry}),");
            }
            emit!(code, "}}\n\n{ITEM_LINTS}\nimpl<{types}> __ParserValue<{types}> {{");
            for entry in entries {
                let otherwise = format!("{RUNTIME}::__private::parser::broken()");
                emit!(
                    code,
                    "fn v{entry}(self) -> __T{entry} {{\nif let Self::V{entry}(__value) = self {{ __value }} else {{ {otherwise} }}\n}}"
                );
            }
            code.lines("}\n\n");
        }
    }

    pub(super) fn open_run_function(&self, code: &mut Code) {
        emit!(code, "{ITEM_LINTS}\n{BODY_LINTS}");
        code.put("fn __parser_run");
        self.pull_head(code, "mut __state: ::core::primitive::u32,\nmut ", "__", &|code| {
            self.value_type(code)
        });
        self.open_body(code);
    }

    /// Gathers the parameters in `__env`, where actions find them.
    fn open_body(&self, code: &mut Code) {
        let slot = |parameter: &super::signature::Parameter| match (
            parameter.passing,
            self.sources.text(parameter.name),
        ) {
            (Passing::Lent, name) => format!("__rt::Some({name}), "),
            (_, name) => format!("{name}, "),
        };
        emit!(code, "use {RUNTIME}::__private::parser as __rt;");
        emit!(
            code,
            "let mut __env = ({});",
            self.signature.parameters.iter().map(slot).gather::<String>()
        );
    }

    pub(super) fn push_functions(&self, code: &mut Code, clone: bool) {
        let (token, error) = (&self.signature.token, &self.signature.error);
        let mut lifetimes = self.signature.lifetimes.clone();
        let edits: Vec<_> = self
            .signature
            .parameters
            .iter()
            .map(|parameter| name_elided_lifetimes(self.sources, parameter.ty, &mut lifetimes))
            .gather();
        let head = |code: &mut Code, generic: &str, first: &str, value: &dyn Fn(&mut Code)| {
            let outlive: String =
                lifetimes.iter().map(|name| format!("{name}: '__parser, ")).gather();
            emit!(code, "<{outlive}'__parser{generic}>(\n{first}");
            for (parameter, edits) in self.signature.parameters.iter().zip(&edits) {
                code.put(&format!("{}: ", self.sources.text(parameter.name)));
                code.user(self.sources, parameter.ty, edits);
                code.lines(",");
            }
            code.put(&format!(") -> {RUNTIME}::PushParser<'__parser, {token}, "));
            value(code);
            emit!(code, ", {error}, {clone}> {{");
        };
        for entry in self.parser.grammar.entries() {
            let name = self.start_name(entry);
            emit!(
                code,
                "/// Starts a parser of `{name}` that is given its tokens one at a time.\n{ITEM_LINTS}"
            );
            code.put(&format!("pub fn {name}_push"));
            head(code, "", "", &|code| self.start_type(code, entry));
            let unwrap = if self.has_several_starts() {
                format!("__ParserValue::v{entry}")
            } else {
                "|__value| __value".into()
            };
            emit!(code, "__parser_push({entry}, {unwrap}, {})\n}}\n\n", self.arguments());
        }

        emit!(code, "{ITEM_LINTS}\n{BODY_LINTS}");
        code.put("fn __parser_push");
        let mut value = Code::default();
        self.value_type(&mut value);
        let first =
            format!("__state: ::core::primitive::u32,\n__unwrap: fn({}) -> __T,", value.text());
        head(code, ", __T: '__parser", &first, &|code| code.put("__T"));
        self.open_body(code);
        self.actions(code);
        code.lines("let (__stack, __r) = (__rt::Stack::default(), __rt::Registers::new(0));");
        self.machine(code);
        emit!(code, "__machine.{}(__unwrap)\n}}\n\n", if clone { "push_clone" } else { "push" });
    }

    pub(super) fn kind_function(&self, code: &mut Code) {
        let (grammar, token) = (&self.parser.grammar, &self.signature.token);
        emit!(
            code,
            "{ITEM_LINTS}\n#[allow(unreachable_patterns)]\n#[inline]
            fn __parser_kind{}(__token: &{token}) -> ::core::primitive::u32 {{
                match *__token {{",
            token.generics
        );
        for terminal in grammar.tokens() {
            emit!(code, "{} => {terminal},", token.pattern(grammar, terminal, "_"))
        }
        emit!(code, "_ => {},\n}}\n}}\n\n", grammar.end());
    }
}
