//! What `%repair` adds to a parser: a second function for each start symbol, and the values of the
//! symbols that can be inserted.

use super::Plan;
use super::interface::RUNTIME;
use super::layout::{Type, symbol_number, symbols};
use super::reduce::Block;
use rmenhir_common::code::{Code, Edit, emit};
use rmenhir_common::host::Language;
use rmenhir_common::host::scan::pieces;

impl Plan<'_> {
    pub(super) fn repairing_functions(&self, code: &mut Code) {
        let (prefix, error) = (self.prefix(), &self.signature.error);
        for entry in self.parser.grammar.entries() {
            let name = self.start_name(entry);
            let ours = format!("Parses `{name}`, repairing its input where that is wrong.");
            self.open_start_function(code, entry, &ours, &format!("{name}_repaired"));
            self.pull_head(code, "", prefix, &|code| {
                code.put(&format!("{RUNTIME}::Repaired<"));
                self.start_type(code, entry);
                code.put(&format!(", {error}>"));
            });
            let call = self.run_call(entry, "::core::option::Option::Some(__errors)");
            emit!(code, "{RUNTIME}::__private::parsing::repaired(|__errors| {call})\n}}\n\n");
        }
    }

    /// Writes the closure that pushes the value of an inserted symbol, as the last argument of a call.
    pub(super) fn supply(&self, code: &mut Code) {
        if !self.repairs {
            return code.lines("|_, _, _| {},");
        } else if self.options.cst {
            return code.lines("__rt::Trees::leaf,");
        }
        let grammar = &self.parser.grammar;
        code.lines("move |__semantics, __symbol, __loc| {\nlet __data = __semantics.data();\nmatch __symbol {");
        for symbol in symbols(grammar) {
            let Some(missing) = grammar.attribute(symbol, "missing") else { continue };
            let kept = self.layout.kept(grammar, symbol).value;
            let Some(class) = kept.filter(|&class| self.layout.types[class] != Type::Count) else {
                continue;
            };
            let (loc, text) = (missing.payload_loc, self.sources.text(missing.payload_loc));
            let dollars = pieces(text, loc, Language::Rust)
                .filter(|(at, _)| text[at.start..].starts_with("$loc"));
            let edits: Vec<_> = dollars
                .map(|(at, _)| Edit { loc: loc.part(at.start..at.start + 4), text: "__loc".into() })
                .collect();
            emit!(code, "{} => {{\nlet __value = {{", symbol_number(grammar, symbol));
            emit!(code, "let __env = &mut __data.{};", self.stacks.len());
            self.with_parameters(code, text, "", &|code| {
                code.action(self.sources, &format!("__t{class}.of("), loc, &edits, ")");
            });
            emit!(code, "}};\n{}.push(__value);\n}}", Block::driven(self).stack(class));
        }
        code.lines("_ => {}\n}\n},");
    }
}
