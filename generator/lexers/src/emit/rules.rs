//! Writes the public function of each rule, with its actions.
//!
//! A rule is a loop around one match, so that a jump to itself is a `continue`. Rules that jump to
//! each other share a function, whose outer loop picks the rule from an enum of their arguments.

use super::heading::{ALLOW, RESULT};
use crate::Lexer;
use crate::actions::{Action, Function, Signature};
use crate::pattern::{Binding, Clause, Place, RuleId};
use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::{Idx, IndexVec};
use rmenhir_common::host::rust::identifier;
use rmenhir_common::source::{Loc, Sources};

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

pub(super) fn names(signature: &Signature, prefix: &str) -> String {
    let names =
        signature.parameters.iter().map(|parameter| format!("{prefix}{}, ", parameter.name));
    names.collect::<String>().trim_end().to_owned()
}

impl<'a> Writer<'a> {
    pub fn group(&mut self, members: &[RuleId]) {
        let shared = format!("{}_{}", self.module, members[0]);
        for &rule in members {
            let (signature, key) = (&self.functions[rule].signature, self.key(rule));
            self.heading(rule, members);
            emit!(self.code, "let __outer = lexbuf.__outer_rule({key});");
            let arguments = names(signature, "");
            if members.len() > 1 {
                emit!(
                    self.code,
                    "{shared}{}(lexbuf, __outer, {shared}_next::Rule{rule}({arguments}))",
                    signature.generics.turbofish()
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

    /// Parameters whose types read the same share a type variable of the enum, and so the
    /// lifetimes that those types leave out: what one rule is given, it can pass to another.
    fn shared_function(&mut self, members: &[RuleId], shared: &str) {
        let mut types: Vec<(String, Loc)> = Vec::new();
        let mut variants = String::new();
        for &rule in members {
            let mut fields = String::new();
            for parameter in &self.functions[rule].signature.parameters {
                let text: String = self.sources.text(parameter.ty).split_whitespace().collect();
                let number =
                    types.iter().position(|(known, _)| *known == text).unwrap_or_else(|| {
                        types.push((text, parameter.ty));
                        types.len() - 1
                    });
                fields += &format!("T{number}, ");
            }
            variants += &format!("Rule{rule}({}),\n", fields.trim_end_matches(", "));
        }
        let variables: Vec<_> = (0..types.len()).map(|number| format!("T{number}")).collect();
        emit!(
            self.code,
            "#[allow(dead_code, non_camel_case_types, variant_size_differences, clippy::missing_docs_in_private_items)]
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
            self.lint_levels(rule);
            emit!(self.code, "{shared}_next::Rule{rule}({arguments}) => {{");
            self.rule(rule, shared);
            emit!(self.code, "}}");
        }
        emit!(self.code, "}}\n}}\n}}\n\n");
    }

    fn key(&self, rule: RuleId) -> usize {
        self.first_key + rule.index()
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
        for ((id, action), clause) in actions.enumerate().zip(self.lexer.rules[rule].clauses.iter())
        {
            let lexeme = clause.split.map_or("__match.span".to_owned(), |split| {
                format!("::rmenhir_runtime::Span::new(__match.span.start, {})", offset(split))
            });
            emit!(
                self.code,
                "{} => {{\nlexbuf.__accept({lexeme}, {starts_token});",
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
        let edits = super::jumps::edits(self.sources, self.functions, rule, action, shared);
        self.code.action(self.sources, "", action.loc, &edits, "");
    }
}

fn offset(place: Place) -> String {
    match place {
        Place::AfterStart(0) => "__match.span.start".to_owned(),
        Place::AfterStart(distance) => format!("__match.span.start + {distance}"),
        Place::BeforeEnd(0) => "__match.span.end".to_owned(),
        Place::BeforeEnd(distance) => format!("__match.span.end - {distance}"),
        Place::Tag(tag) => format!("__match.tags[{tag}]"),
    }
}

fn binding_value(binding: &Binding) -> String {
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
