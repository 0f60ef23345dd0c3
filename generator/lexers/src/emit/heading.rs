//! Writes what comes before the body of a rule's function: attributes and signature.

use super::rules::Writer;
use crate::actions::Signature;
use crate::pattern::RuleId;
use rmenhir_common::code::emit;
use rmenhir_common::collections::{Idx, IndexMap, IndexSet};
use rmenhir_common::host::Language;
use rmenhir_common::host::scan::pieces;
use rmenhir_common::source::Loc;

pub(super) const RESULT: &str = "::core::result::Result";
/// What the frame around actions can set off; other lints still reach the actions.
pub(super) const ALLOW: &str = "#[allow(dead_code, non_snake_case, private_bounds, private_interfaces, single_use_lifetimes, unreachable_code)]
    #[allow(unused_braces, unused_labels, unused_mut, unused_qualifications, unused_variables)]
    #[allow(clippy::diverging_sub_expression, clippy::let_unit_value, clippy::manual_range_patterns, clippy::needless_lifetimes, clippy::needless_return, clippy::never_loop, clippy::ptr_arg)]
    #[allow(clippy::redundant_locals, clippy::result_large_err, clippy::too_many_arguments, clippy::type_complexity, clippy::unused_unit, clippy::useless_conversion)]
    #[allow(clippy::elidable_lifetime_names, clippy::ignored_unit_patterns, clippy::inline_always, clippy::match_same_arms, clippy::missing_errors_doc, clippy::needless_continue)]
    #[allow(clippy::needless_pass_by_value, clippy::semicolon_if_nothing_returned, clippy::too_many_lines, clippy::unreadable_literal, clippy::used_underscore_binding, clippy::used_underscore_items)]
    #[allow(clippy::cognitive_complexity, clippy::indexing_slicing, clippy::missing_const_for_fn, clippy::missing_docs_in_private_items, clippy::redundant_pub_crate)]
    #[allow(unknown_lints, clippy::possible_missing_else, clippy::suspicious_else_formatting)]";

impl Writer<'_> {
    /// Writes the function of `rule`, one of these `members` of a group, up to its opening brace.
    pub(super) fn heading(&mut self, rule: RuleId, members: &[RuleId]) {
        let (written, signature) =
            (&self.lexer.spec.rules[rule.index()], &self.functions[rule].signature);
        let has = |name| written.attributes.iter().any(|&it| self.attribute_name(it) == name);
        let (has_docs, has_inline) = (has("doc") || !written.docs.is_empty(), has("inline"));
        for &line in &written.docs {
            emit!(self.code, "{}", self.sources.text(line));
        }
        if !has_docs {
            emit!(self.code, "/// Reads the next match of the rule `{}`.", written.name.text);
        }
        emit!(self.code, "{ALLOW}");
        if written.visibility.is_none() {
            emit!(self.code, "#[allow(unreachable_pub)]");
        }
        if !has_inline {
            emit!(self.code, "{}", self.inlining(members));
        }
        written.attributes.iter().for_each(|&attribute| self.attribute(attribute));
        match written.visibility {
            Some(visibility) => self.code.user(self.sources, visibility, &[]),
            None => self.code.put("pub"),
        }
        self.open_function(&format!(" fn {}", signature.name), &[rule]);
        for parameter in &signature.parameters {
            self.code.put(&format!(", {}: ", parameter.name));
            self.code.user(self.sources, parameter.ty, &[]);
        }
        self.close_signature(signature);
    }

    /// Repeats the lint levels of `rule`, for actions that stand in the function of its group.
    pub(super) fn lint_levels(&mut self, rule: RuleId) {
        for &attribute in &self.lexer.spec.rules[rule.index()].attributes {
            if matches!(self.attribute_name(attribute), "allow" | "warn" | "deny") {
                self.attribute(attribute);
            }
        }
    }

    fn attribute(&mut self, attribute: Loc) {
        self.code.user(self.sources, attribute, &[]);
        emit!(self.code, "\n");
    }

    fn attribute_name(&self, attribute: Loc) -> &str {
        let mut words = pieces(self.sources.text(attribute), attribute, Language::Rust);
        words.nth(2).map_or("", |(_, word)| word)
    }

    /// A small lexer is copied to every call, where the caller's test of the token folds into the
    /// lexer's own branches. LLVM does that by itself only for a function that is called once.
    pub(super) fn inlining(&self, members: &[RuleId]) -> &'static str {
        const MAX_COPIED_SIZE: usize = 64;
        let size = |&rule: &RuleId| {
            self.lexer.automata[rule].states.len() + self.lexer.rules[rule].clauses.len()
        };
        match members.iter().map(size).sum() {
            ..=MAX_COPIED_SIZE => "#[cfg_attr(not(debug_assertions), inline(always))]",
            _ => "#[inline]",
        }
    }

    /// Writes up to the first parameter, with the generic parameters of the `rules`.
    pub(super) fn open_function(&mut self, head: &str, rules: &[RuleId]) {
        self.code.put(&format!("{head}<"));
        for (index, (name, declaration)) in self.lifetimes(rules).into_iter().enumerate() {
            self.code.put(if index == 0 { "" } else { ", " });
            self.type_or(declaration, &name);
        }
        for other in &self.functions[rules[0]].signature.generics.others {
            self.code.put(", ");
            self.code.user(self.sources, other.loc, &[]);
        }
        let input = super::input_type(self.lexer.mode);
        self.code.put(&format!(">(lexbuf: &mut ::rmenhir_runtime::Lexbuf<'input{input}>"));
    }

    /// The lifetimes that the `rules` name, each with its declaration if it has one.
    fn lifetimes(&self, rules: &[RuleId]) -> IndexMap<String, Option<Loc>> {
        let mut named = IndexMap::from_iter([("'input".to_owned(), None)]);
        let mut bound = IndexSet::from_iter(["'static", "'_"]);
        for signature in rules.iter().map(|&rule| &self.functions[rule].signature) {
            let Signature { generics, parameters, result, .. } = signature;
            named.extend(generics.lifetimes.iter().map(|it| (it.name.clone(), Some(it.loc))));
            let bounds = generics.others.iter().map(|other| other.loc);
            for ty in parameters.iter().map(|parameter| parameter.ty).chain(*result).chain(bounds) {
                let mut in_binder = false;
                for (_, word) in pieces(self.sources.text(ty), ty, Language::Rust) {
                    in_binder = word == "for" || (in_binder && word != ">");
                    if word.starts_with('\'') && in_binder {
                        bound.insert(word);
                    } else if word.starts_with('\'') {
                        named.entry(word.to_owned()).or_default();
                    }
                }
            }
        }
        named.retain(|name, _| !bound.contains(name.as_str()));
        named
    }

    pub(super) fn close_signature(&mut self, signature: &Signature) {
        self.code.put(&format!(") -> {RESULT}<"));
        self.type_or(signature.result, "Token");
        self.code.put(", ");
        self.type_or(self.lexer.error_type, "::rmenhir_runtime::Error");
        emit!(self.code, "> {{");
    }

    pub(super) fn type_or(&mut self, ty: Option<Loc>, default: &str) {
        match ty {
            Some(ty) => self.code.user(self.sources, ty, &[]),
            None => self.code.put(default),
        }
    }
}
