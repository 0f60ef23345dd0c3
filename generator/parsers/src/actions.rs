//! Writes each action once, as a closure that takes its values and positions as arguments.

use super::Plan;
use super::layout::{Class, Type};
use super::order::Order;
use super::signature::{Parameter, Passing, words};
use rmenhir_common::code::{Code, Edit, TYPE_HINT, emit};
use rmenhir_common::collections::IteratorExt;
use rmenhir_common::host::rust::identifier;
use rmenhir_common::host::scan::is_word_byte;
use rmenhir_common::source::Loc;
use rmenhir_grammars::expand::{ClauseId, Part};
use rmenhir_grammars::join::action::{
    Action, Body, Keyword, Pattern, Position, Subject, positional,
};

/// The macros that are known not to return from the function that uses them.
const PLAIN_MACROS: [&str; 13] = [
    "vec",
    "format",
    "matches",
    "todo",
    "panic",
    "unreachable",
    "unimplemented",
    "assert",
    "assert_eq",
    "print",
    "println",
    "eprintln",
    "dbg",
];

/// Parts of the names of the types that can change behind a shared reference.
const CELLS: [&str; 4] = ["Cell", "Mutex", "RwLock", "Atomic"];

/// How a closure is called, besides with its values and positions.
pub(super) struct Call {
    pub takes_env: bool,
    pub can_fail: bool,
}

impl Plan<'_> {
    /// Writes the stand-ins for the types, the actions, and the empty stacks.
    pub(super) fn actions(&self, code: &mut Code) {
        if self.options.cst {
            return;
        }
        code.lines("let __t_env = __rt::Type::like(&__env);");
        for (class, ty) in self.layout.types.enumerate() {
            match *ty {
                Type::Unit => emit!(code, "let __t{class} = __rt::Type::<()>::NEW;"),
                Type::Error => {
                    emit!(code, "let __t{class} = __rt::Type::<__rt::SyntaxError>::NEW;")
                }
                Type::Count => {
                    emit!(code, "let __t{class} = __rt::Type::<::core::primitive::usize>::NEW;")
                }
                Type::Inferred(_) => {
                    emit!(code, "let __t{class} = __rt::Type::NEW;{}", self.type_hint(class))
                }
                Type::Declared(loc) => {
                    code.put(&format!("let __t{class} = __rt::Type::<"));
                    code.user(self.sources, loc, &[]);
                    emit!(code, ">::NEW; // {}", self.sources.file_line(loc));
                }
            }
        }
        let order = Order::new(self.sources, &self.parser.grammar, &self.layout);
        for &clause in order.actions.keys() {
            self.closure(code, clause, &order);
        }
        let words = self.words_per_stack();
        for &class in &self.stacks {
            let name = self.layout.stack(class);
            emit!(code, "let mut {name} = __t{class}.values(&mut __space, {words});");
        }
    }

    /// How much of the call stack each stack of values starts with, in words of 16 bytes.
    pub(super) fn words_per_stack(&self) -> usize {
        const MAX_EACH: usize = 64;
        const MAX_TOTAL: usize = 1536;
        (MAX_TOTAL / self.stacks.len().max(1)).min(MAX_EACH)
    }

    /// A comment for the lines that rustc shows when it cannot infer this class's type.
    fn type_hint(&self, class: Class) -> String {
        let Type::Inferred(instance) = self.layout.types[class] else { return String::new() };
        let instance = &self.parser.grammar.expanded.instances[instance];
        let place = self.sources.file_line(instance.loc);
        if instance.name.contains("__anonymous_") {
            return format!(" // {TYPE_HINT} name this rule and give it a `%type` ({place})");
        }
        format!(" // {TYPE_HINT} add `%type <…> {}` ({place})", instance.name)
    }

    /// A comment for the line that rustc shows when an action disagrees with the first of its class.
    fn origin_note(&self, id: ClauseId, class: Class, order: &Order) -> String {
        let expanded = &self.parser.grammar.expanded;
        let name = &expanded.instances[expanded.clauses[id].instance].name;
        match (order.settlers[class].first(), &self.action(id).body) {
            (Some(&first), &Body::Code(loc))
                if first != id && !self.is_standard(id) && !name.contains("__anonymous_") =>
            {
                let origin = self.sources.file_line(expanded.clause_loc(first));
                let place = self.sources.file_line(Loc::new(loc.file, loc.end() - 1..loc.end()));
                format!(" // typed by {origin}, for want of `%type <…> {name}` // {place}")
            }
            _ => String::new(),
        }
    }

    fn is_standard(&self, clause: ClauseId) -> bool {
        let expanded = &self.parser.grammar.expanded;
        expanded.joined.branches[expanded.clauses[clause].branch].standard
    }

    pub(super) fn action(&self, clause: ClauseId) -> &Action {
        let expanded = &self.parser.grammar.expanded;
        &expanded.joined.branches[expanded.clauses[clause].branch].action
    }

    fn text_of(&self, action: &Action) -> &str {
        match action.body {
            Body::Code(loc) | Body::Apply { function: Some(loc), .. } => self.sources.text(loc),
            Body::Apply { function: None, .. } => "",
        }
    }

    /// The parameters that the user's `text` may name, with their places in `__env`.
    fn parameters_of(&self, text: &str) -> Vec<(usize, &Parameter)> {
        // The search is in the raw text, since a format string can name a variable.
        let mentions = |name: &str| {
            text.split(|c: char| c.is_ascii() && !is_word_byte(c as u8))
                .any(|word| word == name.trim_start_matches("r#"))
        };
        self.signature
            .parameters
            .iter()
            .enumerate()
            .filter(|(_, parameter)| mentions(self.sources.text(parameter.name)))
            .collect()
    }

    /// Whether the action names a parameter other than a shared reference to a type that shows no cell.
    pub(super) fn may_change_a_parameter(&self, action: &Action) -> bool {
        self.parameters_of(self.text_of(action)).iter().any(|(_, parameter)| {
            let ty = self.sources.text(parameter.ty);
            parameter.passing != Passing::Copied || CELLS.iter().any(|cell| ty.contains(cell))
        })
    }

    pub(super) fn call(&self, action: &Action) -> Call {
        let can_fail = match action.body {
            Body::Code(loc)
                if self.sources.text(loc).contains(['?', '!'])
                    || self.sources.text(loc).contains("return") =>
            {
                words(self.sources, loc).windows(3).any(|window| match *window {
                    [_, "?" | "return", _] => true,
                    [name, "!", "(" | "[" | "{"] => {
                        is_word_byte(name.as_bytes()[0]) && !PLAIN_MACROS.contains(&name)
                    }
                    _ => false,
                })
            }
            _ => false,
        };
        Call { takes_env: !self.parameters_of(self.text_of(action)).is_empty(), can_fail }
    }

    fn closure(&self, code: &mut Code, id: ClauseId, order: &Order) {
        let grammar = &self.parser.grammar;
        let (clause, action) = (&grammar.expanded.clauses[id], self.action(id));
        let call = self.call(action);
        let values: Vec<(usize, &Pattern, Class)> = (action.patterns.iter().enumerate())
            .filter_map(|(index, pattern)| {
                Some((index, pattern.as_ref()?, self.layout.class(grammar, clause.parts[index])))
            })
            .collect();
        let returns = if call.can_fail {
            format!(" -> __rt::Result<_, {}>", self.signature.error)
        } else {
            String::new()
        };

        // rustc points at the argument whose type it lacks, so such an argument has its own line.
        code.put(&format!(
            "let __a{id} = move |{}",
            if call.takes_env { "__env: &mut _, " } else { "" }
        ));
        for &(index, _, class) in &values {
            code.put(&format!("__{index}, "));
            if matches!(self.layout.types[class], Type::Inferred(_)) {
                code.lines(self.type_hint(class).trim_start());
            }
        }
        for position in action.positions() {
            let ty = if matches!(position, Position::Span(_)) {
                "__rt::Span"
            } else {
                "::core::primitive::usize"
            };
            code.put(&format!("{}: {ty}, ", position_name(position)));
        }
        emit!(code, "|{returns} {{");

        if call.takes_env {
            code.lines("let __env = __t_env.of_mut(__env);");
        }
        self.with_parameters(code, self.text_of(action), &returns, &|code| {
            for &(index, pattern, class) in &values {
                code.put("let ");
                self.pattern(code, pattern, self.is_standard(id));
                emit!(code, " = __t{class}.of(__{index});");
            }
            let own = self.layout.class(grammar, Part::Instance(clause.instance));
            if matches!(self.layout.types[own], Type::Inferred(_)) {
                // Of the variables with a type that it lacks, rustc points at the first.
                emit!(code, "let __result ={}", self.type_hint(own));
                self.body(
                    code,
                    id,
                    &format!("__t{own}.of("),
                    &format!(");{}", self.origin_note(id, own, order)),
                );
                code.lines(if call.can_fail { "__rt::Ok(__result)" } else { "__result" });
            } else {
                let method = if call.can_fail { "ok" } else { "of" };
                self.body(code, id, &format!("__t{own}.{method}("), ")");
            }
        });
        code.lines("};");
    }

    /// Writes the statements of `body` where the parameters that the user's `text` names are bound.
    /// `returns` is the `-> Type` of what they give, if they may return early.
    pub(super) fn with_parameters(
        &self,
        code: &mut Code,
        text: &str,
        returns: &str,
        body: &dyn Fn(&mut Code),
    ) {
        let parameters = self.parameters_of(text);
        for &(index, parameter) in &parameters {
            code.put("let mut ");
            code.user(self.sources, parameter.name, &[]);
            match parameter.passing {
                Passing::Copied => emit!(code, " = __env.{index};"),
                Passing::Reborrowed => emit!(code, " = &mut *__env.{index};"),
                Passing::Lent => {
                    emit!(code, " = __env.{index}.take().unwrap_or_else(|| __rt::broken());")
                }
            }
        }
        let lent: Vec<_> =
            parameters.iter().filter(|(_, parameter)| parameter.passing == Passing::Lent).collect();
        if !lent.is_empty() {
            emit!(code, "let __value = (||{returns} {{");
        }
        body(code);
        if !lent.is_empty() {
            code.lines("})();");
            for (index, parameter) in lent.iter() {
                emit!(code, "__env.{index} = __rt::Some({});", self.sources.text(parameter.name))
            }
            code.lines("__value");
        }
    }

    fn pattern(&self, code: &mut Code, pattern: &Pattern, is_standard: bool) {
        match pattern {
            Pattern::Wildcard => code.put("_"),
            Pattern::Variable(name, loc) => {
                let name = identifier(name).unwrap_or_default();
                code.put("mut ");
                match loc.filter(|&loc| !is_standard && self.sources.text(loc) == name) {
                    Some(loc) => code.user(self.sources, loc, &[]),
                    None => code.put(&name),
                }
            }
            Pattern::Tuple(parts) => {
                code.put("(");
                for part in parts {
                    self.pattern(code, part, is_standard);
                    code.put(", ");
                }
                code.put(")");
            }
        }
    }

    /// Writes the action's value between `wrapper` and `end`.
    fn body(&self, code: &mut Code, id: ClauseId, wrapper: &str, end: &str) {
        let action = self.action(id);
        match &action.body {
            // An error here is about the arguments or the `%type` that the user gave the rule.
            Body::Code(loc) if self.is_standard(id) => {
                let usage = self.parser.grammar.expanded.clause_loc(id);
                code.put(&format!("{wrapper}{}{end}", self.sources.text(*loc)));
                code.blame(usage);
                emit!(code, " // {}", self.sources.file_line(usage));
            }
            Body::Code(loc) => {
                let edit = |&(loc, keyword)| match keyword {
                    Keyword::Value(index) => Edit { loc, text: positional(index) },
                    Keyword::Position(position) => Edit { loc, text: position_name(position) },
                };
                code.action(
                    self.sources,
                    wrapper,
                    *loc,
                    &action.keywords.iter().map(edit).collect::<Vec<_>>(),
                    end,
                );
            }
            Body::Apply { function, variables } => {
                let list =
                    variables.iter().map(|name| identifier(name).unwrap_or_default()).joined(", ");
                let Some(function) = *function else {
                    let place = self.sources.file_line(self.parser.grammar.expanded.clause_loc(id));
                    return emit!(code, "{wrapper}({list}){end} // {place}");
                };
                // With no variables, `<Op::Add>` is the variant itself: nothing can be called there.
                let is_constant = list.is_empty()
                    && words(self.sources, function)
                        .last()
                        .is_some_and(|name| name.starts_with(char::is_uppercase));
                let after = if is_constant { format!("){end}") } else { format!(")({list}){end}") };
                code.action(self.sources, &format!("{wrapper}("), function, &[], &after);
            }
        }
    }
}

/// The variable that stands for a position keyword.
fn position_name(position: Position) -> String {
    let (name, subject) = match position {
        Position::Start(Subject::Trimmed) => return "__symbolstartpos".into(),
        Position::Span(Subject::Trimmed) => return "__sloc".into(),
        Position::Start(subject) => ("__startpos", subject),
        Position::End(subject) => ("__endpos", subject),
        Position::Span(subject) => ("__loc", subject),
    };
    match subject {
        Subject::Producer(index) => format!("{name}_{}", index + 1),
        Subject::Before => format!("{name}_0"),
        Subject::Whole | Subject::Trimmed => name.into(),
    }
}
