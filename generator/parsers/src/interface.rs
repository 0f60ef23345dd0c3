//! The items that users call, and the heads of the functions behind them.

use super::Plan;
use super::item::{self, BODY_LINTS, ITEM_LINTS};
use super::signature::Passing;
use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::Idx;
use rmenhir_common::host::rust::identifier;
use rmenhir_grammars::grammar::ProductionId;

pub(super) const RUNTIME: &str = "::rmenhir_runtime";
const RESULT: &str = "::core::result::Result";

impl Plan<'_> {
    pub(super) fn has_several_starts(&self) -> bool {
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

    pub(super) fn start_type(&self, code: &mut Code, entry: ProductionId) {
        let grammar = &self.parser.grammar;
        match grammar.instance(grammar.start(entry)).ty.filter(|_| !self.options.cst) {
            Some(ty) => code.user(self.sources, ty, &[]),
            None => code.put(&format!("{RUNTIME}::Tree")),
        }
    }

    /// The type that the run function returns.
    pub(super) fn value_type(&self, code: &mut Code) {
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

    pub(super) fn start_name(&self, entry: ProductionId) -> &str {
        &self.parser.grammar.nonterminals[self.parser.grammar.start(entry)].name
    }

    /// The parameters' names, each followed by a comma.
    pub(super) fn arguments(&self) -> String {
        self.signature
            .parameters
            .iter()
            .map(|parameter| format!("{}, ", self.sources.text(parameter.name)))
            .collect()
    }

    /// The head of a function that takes a lexer, from the end of its name to its opening brace.
    pub(super) fn pull_head(
        &self,
        code: &mut Code,
        first: &str,
        prefix: &str,
        result: &dyn Fn(&mut Code),
    ) {
        let (token, error) = (&self.signature.token, &self.signature.error);
        code.put("<");
        self.signature.generics.declare(code, self.sources);
        emit!(
            code,
            "__S: {RUNTIME}::Source, __X: ::core::convert::Into<{error}>>(
                {first}{prefix}lexer: impl ::core::ops::FnMut(&mut __S) -> {RESULT}<{token}, __X>,
                {prefix}source: &mut __S,"
        );
        for parameter in &self.signature.parameters {
            code.user(self.sources, parameter.name, &[]);
            code.put(": ");
            code.user(self.sources, parameter.ty, &[]);
            code.lines(",");
        }
        code.put(") -> ");
        result(code);
        code.lines(" {");
    }

    fn result_type(&self, code: &mut Code, value: &dyn Fn(&mut Code)) {
        code.put(&format!("{RESULT}<"));
        value(code);
        code.put(&format!(", {RUNTIME}::ParseError<{}>>", self.signature.error));
    }

    /// What goes before the names `lexer` and `source`, in case parameters have them.
    pub(super) fn prefix(&self) -> &'static str {
        let mut names = self.signature.parameters.iter().map(|it| self.sources.text(it.name));
        if names.any(|name| matches!(name, "lexer" | "source")) { "__" } else { "" }
    }

    /// The call of the run function for `entry`. With `%repair`, that takes a list for the `errors`.
    pub(super) fn run_call(&self, entry: ProductionId, errors: &str) -> String {
        let unwrap = match self.has_several_starts() {
            true => format!(".map(__ParserValue::v{entry})"),
            false => String::new(),
        };
        let errors = if self.repairs { format!("{errors}, ") } else { String::new() };
        let (prefix, generics) = (self.prefix(), self.signature.generics.turbofish("_, _"));
        let arguments = self.arguments();
        format!(
            "__parser_run{generics}({entry}, {errors}{prefix}lexer, {prefix}source, {arguments}){unwrap}"
        )
    }

    /// Writes a function of a start symbol up to the end of its `name`. The user's doc comment comes
    /// before `ours`.
    pub(super) fn open_start_function(
        &self,
        code: &mut Code,
        entry: ProductionId,
        ours: &str,
        name: &str,
    ) {
        let grammar = &self.parser.grammar;
        let start = grammar.instance(grammar.start(entry));
        if let Some(docs) = grammar.expanded.joined.rules[start.rule].docs {
            emit!(code, "{}\n///", self.sources.text(docs));
        }
        emit!(code, "/// {ours}\n{ITEM_LINTS}");
        item::attribute_lines(code, self.sources, &start.attributes);
        let attributes = grammar.declarations().attributes.iter().chain(&start.attributes);
        item::visibility(code, self.sources, attributes);
        code.put(&format!("fn {name}"));
    }

    pub(super) fn start_functions(&self, code: &mut Code) {
        let entries = self.parser.grammar.entries();
        for entry in entries.clone() {
            let name = self.start_name(entry);
            let ours = format!("Parses `{name}` from the tokens that `lexer` reads from `source`.");
            self.open_start_function(code, entry, &ours, &identifier(name).unwrap_or_default());
            self.pull_head(code, "", self.prefix(), &|code| {
                self.result_type(code, &|code| self.start_type(code, entry));
            });
            emit!(code, "{}\n}}\n\n", self.run_call(entry, "::core::option::Option::None"));
        }
        if self.has_several_starts() {
            let types: String = entries.clone().map(|entry| format!("__T{entry}, ")).collect();
            emit!(code, "{ITEM_LINTS}\nenum __ParserValue<{types}> {{");
            for entry in entries.clone() {
                emit!(code, "V{entry}(__T{entry}),");
            }
            emit!(code, "}}\n\n{ITEM_LINTS}\nimpl<{types}> __ParserValue<{types}> {{");
            for entry in entries {
                let otherwise = format!("{RUNTIME}::__private::parsing::broken()");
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
        let errors = format!(
            "__errors: ::core::option::Option<&mut {RUNTIME}::__private::parsing::Vec<{RUNTIME}::ParseError<{}>>>,\n",
            self.signature.error
        );
        let errors = if self.repairs { &errors } else { "" };
        let first = format!("mut __state: ::core::primitive::u32,\n{errors}mut ");
        self.pull_head(code, &first, "__", &|code| {
            self.result_type(code, &|code| self.value_type(code))
        });
        self.open_body(code);
        if self.has_trivia() {
            code.lines("let mut __lexer = __rt::without_trivia(__lexer, __parser_is_trivia);");
        }
        emit!(
            code,
            "let mut __room = __rt::Room::<{{ {} + __rt::Stack::WORDS }}>::EMPTY;
            let mut __space = __room.space();
            let (mut __stack, mut __r) = (__rt::Stack::within(&mut __space), __rt::Registers::new(__source.token_span().end));",
            self.stacks.len() * self.words_per_stack()
        );
    }

    /// Gathers the parameters in `__env`, where actions find them.
    pub(super) fn open_body(&self, code: &mut Code) {
        let slot = |parameter: &super::signature::Parameter| match (
            parameter.passing,
            self.sources.text(parameter.name),
        ) {
            (Passing::Lent, name) => format!("__rt::Some({name}), "),
            (_, name) => format!("{name}, "),
        };
        emit!(code, "use {RUNTIME}::__private::parsing as __rt;");
        emit!(
            code,
            "let mut __env = ({});",
            self.signature.parameters.iter().map(slot).collect::<String>()
        );
    }
}
