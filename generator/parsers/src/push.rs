//! The functions that start push parsers.

use super::Plan;
use super::generics::Sort;
use super::interface::RUNTIME;
use super::item::{BODY_LINTS, ITEM_LINTS};
use super::signature::{name_elided_lifetimes, words};
use rmenhir_common::code::{Code, emit};

impl Plan<'_> {
    pub(super) fn push_functions(&self, code: &mut Code, clone: bool) {
        let (token, error) = (&self.signature.token, &self.signature.error);
        // Tokens wait in a parser that has forks.
        let held = if self.forks { format!("__rt::None::<{token}>") } else { "()".into() };
        for entry in self.parser.grammar.entries() {
            let name = self.start_name(entry);
            let ours =
                format!("Starts a parser of `{name}` that is given its tokens one at a time.");
            self.open_start_function(code, entry, &ours, &format!("{name}_push"));
            self.push_head(code, "", &|code| {
                code.put(&format!("{RUNTIME}::PushParser<'__parser, {token}, "));
                self.start_type(code, entry);
                code.put(&format!(", {error}, {clone}>"));
            });
            let unwrap = if self.has_several_starts() {
                format!("__ParserValue::v{entry}")
            } else {
                "|__value| __value".into()
            };
            emit!(
                code,
                "#[allow(unused_imports)]
                use {RUNTIME}::__private::parsing::{{self as __rt, Unchecked as _}};
                let mut __machine = __parser_machine{}({entry}, {});
                __rt::Threads::<{token}>::NEW.check(&(&mut __machine, {held}));
                __machine.{}({unwrap}, {}, {})\n}}\n\n",
                self.signature.generics.turbofish(""),
                self.arguments(),
                if clone { "push_clone" } else { "push" },
                if self.has_trivia() { "__rt::Some(__parser_is_trivia)" } else { "__rt::None" },
                if self.forks { "__rt::Forking::new(&__PARSER_OUTLOOK)" } else { "__rt::Straight" },
            );
        }

        emit!(code, "{ITEM_LINTS}\n{BODY_LINTS}");
        code.put("fn __parser_machine");
        self.push_head(code, "__state: ::core::primitive::u32,\n", &|code| {
            code.put(&format!("{RUNTIME}::__machine!('__parser, {token}, "));
            self.value_type(code);
            code.put(&format!(", {error}{})", if clone { ", ::core::clone::Clone" } else { "" }));
        });
        self.open_body(code);
        code.lines("let (mut __space, __stack, __r) = (__rt::Space::default(), __rt::Stack::default(), __rt::Registers::new(0));");
        self.actions(code);
        self.machine(code);
        code.lines("__machine\n}\n\n");
        self.tell_if_send(code);
    }

    /// The head of a function whose result holds the parameters, from the end of its name to its
    /// opening brace.
    fn push_head(&self, code: &mut Code, first: &str, result: &dyn Fn(&mut Code)) {
        let (parameters, mut elided) = (&self.signature.parameters, Vec::new());
        let edits: Vec<_> = parameters
            .iter()
            .map(|it| name_elided_lifetimes(self.sources, it.ty, &mut elided))
            .collect();
        let mut generics = self.signature.generics.clone();
        elided.iter().for_each(|name| generics.add_lifetime(name));
        let outliving = generics.0.iter().filter(|generic| generic.sort != Sort::Const);
        let bounds: String = outliving.map(|it| format!("{}: '__parser, ", it.name)).collect();
        generics.add_lifetime("'__parser");
        generics.declare_list(code, self.sources);
        emit!(code, "(\n{first}");
        for (parameter, edits) in parameters.iter().zip(&edits) {
            code.put(&format!("{}: ", self.sources.text(parameter.name)));
            code.user(self.sources, parameter.ty, edits);
            code.lines(",");
        }
        code.put(") -> ");
        result(code);
        emit!(code, " where {bounds}{{");
    }

    /// Has rustc work out whether the machine is `Send`, and records that on `Token`, the one part
    /// of a `PushParser`'s type that is this grammar's own. No one answer holds of a generic machine.
    fn tell_if_send(&self, code: &mut Code) {
        let (token, parameters) = (&self.signature.token, &self.signature.parameters);
        if self.options.external_tokens.is_some()
            || !self.signature.generics.are_lifetimes()
            || parameters.iter().any(|it| words(self.sources, it.ty).contains(&"impl"))
        {
            return;
        }
        let rt = format!("{RUNTIME}::__private::parsing");
        emit!(
            code,
            "{ITEM_LINTS}\n{BODY_LINTS}
            const __PARSER_IS_SEND: ::core::primitive::bool = {rt}::answer(|| {{
                use {rt}::{{self as __rt, Unchecked as _}};
                __rt::Threads::of(&(__parser_machine(0, {}), {})).is_send()
            }});\n\n{ITEM_LINTS}",
            "__rt::any(), ".repeat(parameters.len()),
            if self.forks { format!("__rt::None::<{}>", token.path) } else { "()".into() },
        );
        code.put("impl");
        token.generics.declare_list(code, self.sources);
        emit!(
            code,
            " {rt}::Pushed for {token} {{\ntype IsSend = {rt}::Answer<__PARSER_IS_SEND>;\n}}\n\n"
        );
    }
}
