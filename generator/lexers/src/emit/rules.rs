//! Writes the public function of each rule, with its actions.
//!
//! A rule is a loop around one match, so that a jump to itself is a `continue`. Rules that jump to
//! each other share a function, whose outer loop picks the rule from an enum of their arguments.

use crate::Lexer;
use crate::actions::{Action, Function, Signature};
use crate::pattern::{Binding, Clause, ClauseId, Place, RuleId};
use rmenhir_common::code::{Code, Edit, emit};
use rmenhir_common::collections::{Collection, Gather, Idx, IndexVec, Order, Set};
use rmenhir_common::host::Language;
use rmenhir_common::host::rust::identifier;
use rmenhir_common::host::scan::pieces;
use rmenhir_common::source::{Loc, Sources};

const RESULT: &str = "::core::result::Result";
/// What the frame around actions can set off; other lints still reach the actions.
const ALLOW: &str = "#[allow(dead_code, non_snake_case, private_interfaces, unreachable_code, unused_braces, unused_labels, unused_mut, unused_variables)]
    #[allow(clippy::diverging_sub_expression, clippy::let_unit_value, clippy::manual_range_patterns, clippy::needless_lifetimes, clippy::needless_return, clippy::never_loop, clippy::ptr_arg)]
    #[allow(clippy::redundant_locals, clippy::result_large_err, clippy::too_many_arguments, clippy::type_complexity, clippy::unused_unit, clippy::useless_conversion)]";

pub(super) struct Writer<'a> {
    pub code: &'a mut Code,
    pub sources: &'a Sources,
    pub lexer: &'a Lexer,
    pub functions: &'a IndexVec<RuleId, Function>,
    /// The module of the automata.
    pub module: &'a str,
    /// The key of the first rule, which tells it from those of other specs.
    pub first_key: usize,
}

fn names(signature: &Signature, prefix: &str) -> String {
    let names =
        signature.parameters.iter().map(|parameter| format!("{prefix}{}, ", parameter.name));
    names.gather::<String>().trim_end().to_owned()
}

impl<'a> Writer<'a> {
    pub fn group(&mut self, members: &[RuleId]) {
        let shared = format!("{}_{}", self.module, members[0]);
        for &rule in members {
            let (signature, key) = (&self.functions[rule].signature, self.key(rule));
            let name = &self.lexer.spec.rules[rule.index()].name;
            emit!(
                self.code,
                "/// Reads the next match of the rule `{}`.\n{ALLOW}\n{}",
                name.text,
                self.inlining(members)
            );
            self.open_function(&format!("pub fn {}", signature.name), &[rule]);
            for parameter in &signature.parameters {
                self.code.put(&format!(", {}: ", parameter.name));
                self.code.user(self.sources, parameter.ty, &[]);
            }
            self.close_signature(signature);
            emit!(self.code, "let __outer = lexbuf.__outer_rule({key});");
            let arguments = names(signature, "");
            if members.len() > 1 {
                emit!(
                    self.code,
                    "{shared}(lexbuf, __outer, {shared}_next::Rule{rule}({arguments}))"
                );
            } else {
                self.rule(rule, &shared);
            }
            emit!(self.code, "}}\n\n");
        }
        if members.len() > 1 {
            self.shared_function(members, &shared);
        }
    }

    /// A small lexer is copied to every call, where the caller's test of the token folds into the
    /// lexer's own branches. LLVM does that by itself only for a function that is called once.
    fn inlining(&self, members: &[RuleId]) -> &'static str {
        const MAX_COPIED_SIZE: usize = 64;
        let size = |&rule: &RuleId| {
            self.lexer.automata[rule].states.len() + self.lexer.rules[rule].clauses.len()
        };
        match members.iter().map(size).sum() {
            ..=MAX_COPIED_SIZE => "#[cfg_attr(not(debug_assertions), inline(always))]",
            _ => "#[inline]",
        }
    }

    /// Parameters whose types read the same share a type variable of the enum, and so the
    /// lifetimes that those types leave out: what one rule is given, it can pass to another.
    fn shared_function(&mut self, members: &[RuleId], shared: &str) {
        let mut types: Vec<(String, Loc)> = Vec::new();
        let mut variants = String::new();
        for &rule in members {
            let mut fields = String::new();
            for parameter in &self.functions[rule].signature.parameters {
                let text: String = self.sources.text(parameter.ty).split_whitespace().gather();
                let number =
                    types.iter().position(|(known, _)| *known == text).unwrap_or_else(|| {
                        types.push((text, parameter.ty));
                        types.len() - 1
                    });
                fields += &format!("T{number}, ");
            }
            variants += &format!("Rule{rule}({}),\n", fields.trim_end_matches(", "));
        }
        let variables: Vec<_> = (0..types.len()).map(|number| format!("T{number}")).gather();
        emit!(
            self.code,
            "#[allow(dead_code, non_camel_case_types)]
            enum {shared}_next<{}> {{
                {variants}}}

            {ALLOW}
            {}",
            variables.join(", "),
            self.inlining(members)
        );
        self.open_function(&format!("fn {shared}"), members);
        self.code.put(&format!(", __outer: ::core::primitive::u32, __first: {shared}_next<"));
        for &(_, ty) in &types {
            self.code.user(self.sources, ty, &[]);
            self.code.put(", ");
        }
        self.code.put(">");
        self.close_signature(&self.functions[members[0]].signature);
        emit!(self.code, "let mut __next = __first;\n'__group: loop {{\nmatch __next {{");
        for &rule in members {
            let arguments = names(&self.functions[rule].signature, "");
            emit!(self.code, "{shared}_next::Rule{rule}({arguments}) => {{");
            self.rule(rule, shared);
            emit!(self.code, "}}");
        }
        emit!(self.code, "}}\n}}\n}}\n\n");
    }

    fn key(&self, rule: RuleId) -> usize {
        self.first_key + rule.index()
    }

    /// Writes up to the first parameter, declaring the lifetimes that the `rules` name.
    fn open_function(&mut self, head: &str, rules: &[RuleId]) {
        let (mut named, mut known) = (Vec::new(), Set::new());
        known.add_all(["'input", "'static", "'_"]);
        for signature in rules.iter().map(|&rule| &self.functions[rule].signature) {
            for ty in
                signature.parameters.iter().map(|parameter| parameter.ty).chain(signature.result)
            {
                let mut in_binder = false;
                for (_, word) in pieces(self.sources.text(ty), ty, Language::Rust) {
                    in_binder = word == "for" || (in_binder && word != ">");
                    if word.starts_with('\'') {
                        if in_binder {
                            known.insert(word);
                        } else {
                            named.push(word);
                        }
                    }
                }
            }
        }
        let named = named.into_iter().filter(|name| !known.contains(name)).distinct();
        let lifetimes: String = named.iter().map(|name| format!(", {name}")).gather();
        let input = super::input_type(self.lexer.mode);
        self.code.put(&format!(
            "{head}<'input{lifetimes}>(lexbuf: &mut ::rmenhir_runtime::Lexbuf<'input{input}>"
        ));
    }

    fn close_signature(&mut self, signature: &Signature) {
        self.code.put(&format!(") -> {RESULT}<"));
        self.type_or(signature.result, "Token");
        self.code.put(", ");
        self.type_or(self.lexer.error_type, "::rmenhir_runtime::Error");
        emit!(self.code, "> {{");
    }

    fn type_or(&mut self, ty: Option<Loc>, default: &str) {
        match ty {
            Some(ty) => self.code.user(self.sources, ty, &[]),
            None => self.code.put(default),
        }
    }

    /// Writes the loop of a rule whose parameters are in scope.
    fn rule(&mut self, rule: RuleId, shared: &str) {
        let Function { signature, actions, .. } = &self.functions[rule];
        let starts_token = format!("__outer == {}", self.key(rule));
        if signature.parameters.is_empty() {
            emit!(self.code, "'__rule: loop {{");
        } else {
            let (values, variables) = (names(signature, ""), names(signature, "mut "));
            emit!(
                self.code,
                "let mut __arguments = ({values});\n'__rule: loop {{\nlet ({variables}) = __arguments;"
            );
        }
        let attempt = if self.lexer.mode.stream { "?" } else { "" };
        emit!(
            self.code,
            "let __match = {}::{}(lexbuf){attempt};",
            self.module,
            super::scanner::name(&self.functions[rule])
        );
        self.code.put("let __value: ");
        self.type_or(signature.result, "Token");
        emit!(self.code, " = match __match.clause {{");
        self.constants(rule, &starts_token);
        for ((id, action), clause) in actions.enumerate().zip(self.lexer.rules[rule].clauses.iter())
        {
            emit!(
                self.code,
                "{} => {{\nlexbuf.__accept(__match.span, {starts_token});",
                id.index() + 1
            );
            self.action(rule, clause, action, shared);
            emit!(self.code, "}}");
        }
        emit!(
            self.code,
            "_ => return {RESULT}::Err(::core::convert::From::from(lexbuf.__reject(__match.span, {starts_token}))),
            }};
            return {RESULT}::Ok(__value);
            }}"
        );
    }

    /// Writes the arm that takes values from a table. Debug builds leave it out, so that rustc
    /// reports a fault in an action once.
    fn constants(&mut self, rule: RuleId, starts_token: &str) {
        let function = &self.functions[rule];
        let singles = super::constants::singles(function, &self.lexer.automata[rule]);
        let clauses = singles.iter().map(|&(_, clause)| clause).distinct();
        let [first, .., last] = clauses[..] else { return };
        emit!(
            self.code,
            "#[cfg(not(debug_assertions))]
            {} if lexbuf.__prefers_tables() => {{
                lexbuf.__accept(__match.span, {starts_token});",
            clauses.iter().map(|clause| clause.index() + 1).joined(" | ")
        );
        self.code.put("::rmenhir_runtime::__private::lexer::pick::<");
        self.type_or(function.signature.result, "Token");
        emit!(self.code, ", {}>(const {{ [", last.index() - first.index() + 1);
        for clause in (first.index()..=last.index()).map(ClauseId::new) {
            if clauses.contains(&clause) {
                self.code.put("::core::option::Option::Some(");
                self.code.user(self.sources, function.actions[clause].loc, &[]);
                emit!(self.code, "),");
            } else {
                emit!(self.code, "::core::option::Option::None,");
            }
        }
        emit!(
            self.code,
            "] }}, __match.clause as ::core::primitive::usize - {})\n}}",
            first.index() + 1
        );
    }

    fn action(&mut self, rule: RuleId, clause: &Clause, action: &Action, shared: &str) {
        if action.lends {
            emit!(
                self.code,
                "let mut __loan = lexbuf.__lend(__outer);\nlet lexbuf = &mut *__loan;"
            );
        }
        for binding in &clause.bindings {
            let name = identifier(&binding.name.text).unwrap_or_default();
            emit!(self.code, "let {name} = {};", binding_value(binding));
        }
        let mut edits = Vec::new();
        for jump in &action.jumps {
            let comma = if jump.needs_comma { "," } else { "" };
            let (head, tail) = if jump.callee != rule {
                (
                    format!("{{ __next = {shared}_next::Rule{}(", jump.callee),
                    "); continue '__group }".to_owned(),
                )
            } else if jump.arguments.is_empty() {
                ("continue '__rule".to_owned(), String::new())
            } else {
                ("{ __arguments = (".to_owned(), format!("{comma}); continue '__rule }}"))
            };
            edits.add_all([
                Edit { loc: jump.head, text: head },
                Edit { loc: jump.tail, text: tail },
            ]);
        }
        let bare = action.exits.iter().filter(|call| call.bare);
        edits.add_all(
            bare.map(|call| Edit { loc: call.head.part(0..0), text: "return ".to_owned() }),
        );
        edits.order_by(|edit| edit.loc);
        self.code.action(self.sources, "", action.loc, &edits, "");
    }
}

fn binding_value(binding: &Binding) -> String {
    let offset = |place| match place {
        Place::AfterStart(0) => "__match.span.start".to_owned(),
        Place::AfterStart(distance) => format!("__match.span.start + {distance}"),
        Place::BeforeEnd(0) => "__match.span.end".to_owned(),
        Place::BeforeEnd(distance) => format!("__match.span.end - {distance}"),
        Place::Tag(tag) => format!("__match.tags[{tag}]"),
    };
    let value = if binding.single {
        format!("lexbuf.__symbol({})", offset(binding.start))
    } else {
        format!("lexbuf.__slice({}, {})", offset(binding.start), offset(binding.end))
    };
    match binding.start {
        Place::Tag(tag) if binding.optional => format!("__match.has({tag}).then(|| {value})"),
        _ => value,
    }
}
