//! Writes a production with one action that does the work of all those inlined into it.
//!
//! Each inlined action becomes a `let` in a scope of its own, made before the action around it
//! binds any name, so no variable is captured.

use super::Printer;
use rmenhir_common::host::{Language, rust};
use rmenhir_grammars::expand::Part;
use rmenhir_grammars::grammar::{Ingredient, ProductionId, Recipe, Symbol};
use rmenhir_grammars::join::action::{Body, Pattern, positional};
use rmenhir_grammars::join::{Branch, Provenance};

/// The actions of the standard library that differ in OCaml.
const STANDARD_IN_OCAML: [(&str, &str); 8] = [
    ("::core::option::Option::None", "None"),
    ("::core::option::Option::Some(x)", "Some x"),
    ("__rt::Vec::new()", "[]"),
    ("__rt::pushed(xs, x)", "x :: xs"),
    ("__rt::pushed(__rt::Vec::new(), x)", "[ x ]"),
    ("__rt::reversed(xs)", "List.rev xs"),
    ("__rt::flattened(xss)", "List.flatten xss"),
    ("__rt::appended(xs, ys)", "xs @ ys"),
];

pub(super) struct Composer<'a> {
    pub printer: &'a Printer<'a>,
    pub is_rust: bool,
    pub rhs: &'a [Symbol],
    /// Whether the production is its branch as written, so that it keeps its names and keywords.
    pub is_plain: bool,
    /// For each symbol, its name if the action needs one, and its attributes.
    names: Vec<Option<String>>,
    attributes: Vec<String>,
    values: usize,
    /// How many more bytes the user's actions may take.
    room: usize,
}

impl Printer<'_> {
    /// `None` if it would be longer than `room`.
    pub(super) fn production(&self, id: ProductionId, room: usize) -> Option<String> {
        let production = &self.grammar.productions[id];
        let recipe = production.recipe.as_ref()?;
        let mut composer = Composer {
            printer: self,
            is_rust: self.grammar.declarations().language == Language::Rust,
            rhs: &production.rhs,
            is_plain: false,
            names: vec![None; production.rhs.len()],
            attributes: vec![String::new(); production.rhs.len()],
            values: 0,
            room,
        };
        let patterns = &composer.branch(recipe).action.patterns;
        composer.is_plain = recipe.ingredients.iter().enumerate().all(|(index, ingredient)| {
            matches!(ingredient, Ingredient::Symbol)
                && match patterns[index] {
                    Some(Pattern::Variable(..)) => !composer.is_backwards(recipe, index),
                    ref other => other.is_none(),
                }
        });
        let action = composer.action(recipe, 0, "      ")?;
        let mut out = String::from("  |");
        for (at, &symbol) in production.rhs.iter().enumerate() {
            out.extend(composer.names[at].iter().flat_map(|name| [" ", name, " ="]));
            out.extend([" ", self.name(symbol), &composer.attributes[at]]);
        }
        if let Some((name, _)) = production.prec {
            out.extend([" %prec ", &self.grammar.declarations().precedence[name].name]);
        }
        let attributes = self.attributes(composer.branch(recipe).attributes.iter());
        if let Some((weight, _)) = composer.branch(recipe).dprec {
            out += &format!(" %dprec {weight}");
        }
        out.extend(["\n    {", &action, "}", &attributes, "\n"]);
        (out.len() <= room).then_some(out)
    }
}

impl<'a> Composer<'a> {
    fn branch(&self, recipe: &Recipe) -> &'a Branch {
        let expanded = &self.printer.grammar.expanded;
        &expanded.joined.branches[expanded.clauses[recipe.clause].branch]
    }

    /// Whether part number `index` is a standard list that is handed to another rule.
    fn is_backwards(&self, recipe: &Recipe, index: usize) -> bool {
        let expanded = &self.printer.grammar.expanded;
        let clause = &expanded.clauses[recipe.clause];
        matches!(clause.parts[index], Part::Instance(id) if self.is_rust
            && id != clause.instance
            && expanded.instances[id].attributes.iter().any(|it| self.printer.is_standard_backwards(it)))
    }

    fn variable(&self, name: &str) -> String {
        rust::identifier(name).filter(|_| self.is_rust).unwrap_or_else(|| name.into())
    }

    /// The name of the production's symbol number `at`.
    pub fn symbol(&mut self, at: usize) -> String {
        let name = if self.is_plain { positional(at) } else { format!("__p{}", at + 1) };
        self.names[at].get_or_insert(name).clone()
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Variable(name, _) if self.is_rust => format!("mut {}", self.variable(name)),
            Pattern::Variable(name, _) => name.clone(),
            Pattern::Wildcard => "_".into(),
            Pattern::Tuple(parts) => tuple(parts.iter().map(|part| self.pattern(part))),
        }
    }

    /// What stands between the braces for `recipe`, whose first symbol is number `first`.
    fn action(&mut self, recipe: &Recipe, first: usize, indent: &str) -> Option<String> {
        let branch = self.branch(recipe);
        let (mut lets, mut patterns, mut values) = (Vec::new(), Vec::new(), Vec::new());
        for (index, (at, ingredient)) in recipe.placed(first).enumerate() {
            // Menhir binds `_1`, `_2`, … whether or not `$1`, `$2`, … are used.
            let implicit = Pattern::Variable(positional(index), None);
            let is_implicit = || {
                matches!(branch.action.body, Body::Code(loc)
                    if !self.is_rust && self.printer.sources.text(loc).contains(&positional(index)))
            };
            let pattern = branch.action.patterns[index].as_ref();
            let pattern = pattern.or_else(|| is_implicit().then_some(&implicit));
            let mut value = match (ingredient, pattern) {
                (Ingredient::Inlined(inner), None)
                    if inner.ingredients.is_empty() && self.branch(inner).standard =>
                {
                    continue;
                }
                (Ingredient::Inlined(inner), _) => self.inlined(inner, at, indent, &mut lets)?,
                (Ingredient::Symbol, _) => {
                    self.attributes[at] =
                        self.printer.attributes(&branch.producers[index].attributes);
                    match pattern {
                        Some(Pattern::Variable(name, _)) if self.is_plain => {
                            self.names[at] = Some(self.variable(name));
                            continue;
                        }
                        Some(_) => self.symbol(at),
                        None => continue,
                    }
                }
            };
            if self.is_backwards(recipe, index) {
                value = format!("__rt::reversed({value})");
            }
            if let Some(pattern) = pattern {
                patterns.push(self.pattern(pattern));
                values.push(value);
            }
        }
        if !patterns.is_empty() {
            lets.push(self.binding(&tuple(patterns), &tuple(values)));
        }
        let body = self.body(recipe, first)?;
        if lets.is_empty() {
            return Some(body);
        }
        let body = if self.is_rust { body } else { format!(" ({body}) ") };
        let separator = format!("\n{indent}");
        Some(format!(" {}{separator}{}", lets.join(&separator), body.trim_start_matches(' ')))
    }

    /// Adds the `let` that runs an inlined action, and gives the name of its value.
    fn inlined(
        &mut self,
        recipe: &Recipe,
        first: usize,
        indent: &str,
        lets: &mut Vec<String>,
    ) -> Option<String> {
        const MAX_INDENT: usize = 40;
        let expanded = &self.printer.grammar.expanded;
        let instance = expanded.clauses[recipe.clause].instance;
        // A lone `None` says nothing of its type, and the `Some` is now in another production.
        let ty = match expanded.instances[instance].ty {
            None if self.is_rust && recipe.len == 0 => self.known_type(Part::Instance(instance)),
            ty => ty.map(|ty| self.printer.sources.text(ty).into()),
        };
        let ty = ty.map(|ty| format!(": {ty}")).unwrap_or_default();
        let action = self.action(recipe, first, &" ".repeat(MAX_INDENT.min(indent.len() + 2)))?;
        self.values += 1;
        let name = format!("__v{}", self.values);
        let value = if self.is_rust { format!("{{{action}}}") } else { format!("({action})") };
        lets.push(self.binding(&format!("{name}{ty}"), &value));
        Some(name)
    }

    /// The Rust type of `part`, if it is declared, or is an option or a list of such a type.
    fn known_type(&self, part: Part) -> Option<String> {
        let Printer { grammar, sources, .. } = self.printer;
        let instance = match part {
            Part::Terminal(token) if token == grammar.error() => return None,
            Part::Terminal(token) => {
                return Some(
                    grammar.terminals()[token].ty.map_or("()", |ty| sources.text(ty)).into(),
                );
            }
            Part::Instance(id) => &grammar.expanded.instances[id],
        };
        let rule = &grammar.expanded.joined.rules[instance.rule];
        if instance.ty.is_some() || rule.provenance != Provenance::Standard {
            return instance.ty.map(|ty| sources.text(ty).into());
        }
        let parts = &grammar.expanded.clauses[*instance.clauses.last()?].parts;
        let of = |index: usize| self.known_type(parts[index]);
        match sources.text(rule.loc) {
            "option" | "ioption" => Some(format!("::core::option::Option<{}>", of(0)?)),
            "list"
            | "nonempty_list"
            | "separated_nonempty_list"
            | "separated_nonempty_list_trailing" => Some(format!("__rt::Vec<{}>", of(0)?)),
            "preceded" | "delimited" => of(1),
            "terminated" | "separated_list" | "separated_list_trailing" | "loption" => of(0),
            _ => None,
        }
    }

    fn binding(&self, pattern: &str, value: &str) -> String {
        if self.is_rust {
            format!("#[allow(unused)] let {pattern} = {value};")
        } else {
            format!("let {pattern} = {value} in")
        }
    }

    /// The branch's own action, without its braces.
    fn body(&mut self, recipe: &Recipe, first: usize) -> Option<String> {
        let (branch, sources) = (self.branch(recipe), self.printer.sources);
        let mut out = String::new();
        match &branch.action.body {
            Body::Code(loc) => {
                let (text, mut from) = (&sources.file(loc.file).text, loc.start() + 1);
                for &(place, keyword) in &branch.action.keywords {
                    out += &text[from..place.start()];
                    out += &self.keyword(keyword, sources.text(place), recipe, first);
                    from = place.end();
                    self.room.checked_sub(out.len())?;
                }
                out += &text[from..loc.end() - 1];
            }
            Body::Apply { function, variables } => {
                let variables = variables.iter().map(|name| self.variable(name));
                out = match function.map(|loc| sources.text(loc).trim()) {
                    None => tuple(variables),
                    Some(name) if self.is_rust && variables.len() == 0 && is_variant(name) => {
                        name.into()
                    }
                    Some(name) => {
                        let arguments = variables.collect::<Vec<_>>().join(", ");
                        let is_path = name.chars().all(|c| c.is_alphanumeric() || "_:".contains(c));
                        match (self.is_rust, is_path) {
                            (true, true) => format!("{name}({arguments})"),
                            (true, false) => format!("({name})({arguments})"),
                            (false, _) => format!("{name} ({arguments})"),
                        }
                    }
                };
                out = format!(" {out} ");
            }
        }
        if branch.standard && !self.is_rust {
            let found = STANDARD_IN_OCAML.iter().find(|(rust, _)| *rust == out.trim());
            out = found.map_or(out, |(_, ocaml)| format!(" {ocaml} "));
        }
        self.room = self.room.checked_sub(out.len())?;
        Some(out)
    }
}

/// One item stands alone.
fn tuple(items: impl IntoIterator<Item = String>) -> String {
    match &Vec::from_iter(items)[..] {
        [only] => only.clone(),
        items => format!("({})", items.join(", ")),
    }
}

/// Whether a point-free action without variables names a value, such as `Op::Add`, and no function.
fn is_variant(path: &str) -> bool {
    path.rsplit([':', '.', ' ']).next().is_some_and(|name| name.starts_with(char::is_uppercase))
}
