//! Writes the parser of `--tree`, which has no actions: the runtime builds the tree from a table of
//! each production's [`shape`], and typed [`views`] read it.

mod flat;
mod names;
mod shape;
mod types;
mod views;

use super::Plan;
use super::interface::RUNTIME;
use super::item::{self, BODY_LINTS, ITEM_LINTS};
use super::statics::{self, owned_static};
use super::tables::number;
use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::{Idx, IteratorExt};
use rmenhir_common::diagnostic::{Diagnostic, Diagnostics};
use rmenhir_common::host::rust::identifier;
use rmenhir_grammars::grammar::Grammar;
use rmenhir_grammars::grammar::analysis::Analysis;
use rmenhir_grammars::{Backend, Options};
#[cfg(feature = "cli")]
use rmenhir_runtime::__private::parsing;
pub(super) use shape::Shape;

/// The runtime's own kinds, with their names and what they stand for.
const FIXED_KINDS: [(&str, &str); 3] = [
    ("Skipped", "Input that the lexer passed over."),
    ("Invalid", "Input that the lexer refused."),
    ("Missing", "A whole rule that a repair inserted."),
];

/// The name of every kind, in the order of their numbers.
fn kind_names<'a>(grammar: &'a Grammar, shape: &'a Shape) -> impl Iterator<Item = &'a str> {
    let tokens = grammar.terminals().iter().take(grammar.error().index());
    let fixed = FIXED_KINDS.iter().map(|&(name, _)| name);
    fixed.chain(tokens.map(|it| &*it.name)).chain(shape.nodes.iter().map(|it| &*it.name))
}

pub(super) fn validate(grammar: &Grammar, options: &Options, diagnostics: &mut Diagnostics) {
    for (other, is_given) in
        [("cst", options.cst), ("code", options.backend == Some(Backend::Code))]
    {
        let [tree, other] = ["tree", other].map(|name| diagnostics.door.switch(name));
        if is_given {
            diagnostics.push(Diagnostic::error(format!("{tree} cannot be used with {other}")));
        }
    }
    let joined = &grammar.expanded.joined;
    for rule in joined.rules.iter() {
        let attributes = rule.branches.iter().flat_map(|&id| joined.branches[id].attributes.iter());
        for attribute in attributes.filter(|it| it.name == "node") {
            let fault = if rule.inline {
                Diagnostic::error("an inlined or anonymous rule makes no node to name")
                    .help("make it a rule of its own, without `%inline`")
            } else if !names::is_word(&attribute.payload) {
                Diagnostic::error("`[@node]` needs one name").help("for example: `[@node Call]`")
            } else if rule.attributes.iter().any(|it| it.name == "flatten") {
                Diagnostic::error("a rule with `[@flatten]` makes no node to name")
            } else {
                continue;
            };
            diagnostics.push(fault.at(attribute.loc, ""));
        }
    }
    let shape = Shape::new(grammar, &Analysis::new(grammar));
    let too_many = |what| Diagnostic::error(format!("{what} than the limit of {}", shape::LIMIT));
    if kind_names(grammar, &shape).count() > shape::LIMIT {
        diagnostics.push(too_many("the tree has more kinds of tokens and nodes"));
    }
    if let Some(node) = shape.nodes.iter().find(|node| node.slots.all.len() > shape::LIMIT) {
        let loc = grammar.production_loc(node.productions[0]);
        diagnostics.push(too_many("more symbols are flattened into this node").at(loc, ""));
    }
    for rule in grammar.proper_nonterminals().filter(|&rule| !shape.flat[rule]) {
        if let Some(attribute) =
            grammar.instance(rule).attributes.iter().find(|it| it.name == "flatten")
        {
            diagnostics.push(
                Diagnostic::warning("this rule is not flattened")
                    .at(attribute.loc, "")
                    .note("it names a production, or holds itself through other flattened rules"),
            );
        }
    }
}

impl Plan<'_> {
    pub(super) fn tree_parser(&self, code: &mut Code, shape: &Shape) {
        let (grammar, error) = (&self.parser.grammar, &self.signature.error);
        let tree = |code: &mut Code| code.put(&format!("{RUNTIME}::SyntaxTree<{error}>"));
        for entry in grammar.entries() {
            let name = self.start_name(entry);
            let ours = format!(
                "Parses `{name}` to a lossless tree, repairing the input where it is wrong."
            );
            self.open_start_function(code, entry, &ours, &identifier(name).unwrap_or_default());
            self.pull_head(code, "", "", &tree);
            emit!(code, "__parser_run({entry}, lexer, source)\n}}\n\n");
        }

        emit!(code, "{ITEM_LINTS}\n{BODY_LINTS}");
        code.put("fn __parser_run");
        self.pull_head(code, "__entry: ::core::primitive::u32,\nmut ", "__", &tree);
        emit!(code, "use {} as __rt;", statics::RUNTIME);
        let (lexical, trivia) = (self.lexical(code), &grammar.declarations().trivia);
        emit!(
            code,
            "__PARSER_SHAPES.parse(
                {},
                __entry,
                move |__source| __lexer(__source).map(|__token| __parser_kind(&__token)),
                __source,
                |__kind| [{}].contains(&__kind),
                {lexical},
            )\n}}\n\n",
            self.lookup(),
            trivia.iter().joined(", "),
        );
        shapes(grammar, shape).write(code, "__PARSER_SHAPES", "&__PARSER_OUTLOOK");

        emit!(code, "/// The kinds of nodes, and a typed view of each.\n{ITEM_LINTS}");
        code.lines("#[allow(missing_copy_implementations, unreachable_code, unreachable_patterns, unused_imports, unused_variables)]");
        item::visibility(code, self.sources, &grammar.declarations().attributes);
        code.lines("mod nodes {");
        views::write(code, self.sources, grammar, shape);
        code.lines("}\n\n");
    }
}

owned_static!(Shapes for Shapes with outlook: &'static parsing::Outlook {
    names: Vec<String>,
    productions: Vec<[u32; 2]>,
    slots: Vec<u32>,
    flat_starts: Vec<u32>,
});

pub(super) fn shapes(grammar: &Grammar, shape: &Shape) -> Shapes {
    let (mut productions, mut slots) = (Vec::new(), Vec::new());
    for (kind, own) in shape.productions.iter() {
        productions.push([kind.map_or(0, |it| it.raw(grammar)) as u32, slots.len() as u32]);
        slots.extend(own.iter().map(|&slot| slot as u32));
    }
    let names = kind_names(grammar, shape).map(String::from).collect();
    let flat_starts = grammar.entries().filter(|&entry| shape.flat[grammar.start(entry)]);
    Shapes { names, productions, slots, flat_starts: flat_starts.map(number).collect() }
}
