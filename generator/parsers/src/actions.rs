//! Writes each action once, as a closure that takes its values and positions as arguments.

use super::Plan;
use super::layout::{Class, Type};
use super::signature::{Parameter, Passing, words};
use rmenhir_common::code::{Code, Edit, TYPE_HINT, emit};
use rmenhir_common::collections::Gather;
use rmenhir_common::host::rust::identifier;
use rmenhir_common::host::scan::is_word_byte;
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
        for clause in self.action_order() {
            self.closure(code, clause);
        }
        for (name, class) in self.stacks() {
            emit!(code, "let mut {name} = __t{class}.stack();");
        }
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

    pub(super) fn action(&self, clause: ClauseId) -> &Action {
        let expanded = &self.parser.grammar.expanded;
        &expanded.joined.branches[expanded.clauses[clause].branch].action
    }

    /// The parameters that an action may name, with their places in `__env`.
    fn parameters_of(&self, action: &Action) -> Vec<(usize, &Parameter)> {
        let text = match action.body {
            Body::Code(loc) | Body::Apply { function: Some(loc), .. } => self.sources.text(loc),
            Body::Apply { function: None, .. } => "",
        };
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
            .gather()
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
        Call { takes_env: !self.parameters_of(action).is_empty(), can_fail }
    }

    fn closure(&self, code: &mut Code, id: ClauseId) {
        let grammar = &self.parser.grammar;
        let (clause, action) = (&grammar.expanded.clauses[id], self.action(id));
        let (call, parameters) = (self.call(action), self.parameters_of(action));
        let values: Vec<(usize, &Pattern, Class)> = (action.patterns.iter().enumerate())
            .filter_map(|(index, pattern)| {
                Some((index, pattern.as_ref()?, self.layout.class(grammar, clause.parts[index])))
            })
            .gather();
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
            parameters.iter().filter(|(_, parameter)| parameter.passing == Passing::Lent).gather();
        if !lent.is_empty() {
            emit!(code, "let __value = (||{returns} {{");
        }
        for &(index, pattern, class) in &values {
            code.put("let ");
            self.pattern(code, pattern);
            emit!(code, " = __t{class}.of(__{index});");
        }
        let own = self.layout.class(grammar, Part::Instance(clause.instance));
        if matches!(self.layout.types[own], Type::Inferred(_)) {
            // Of the variables with a type that it lacks, rustc points at the first.
            emit!(code, "let __result ={}", self.type_hint(own));
            self.body(code, id, &format!("__t{own}.of("), ");");
            code.lines(if call.can_fail { "__rt::Ok(__result)" } else { "__result" });
        } else {
            let method = if call.can_fail { "ok" } else { "of" };
            self.body(code, id, &format!("__t{own}.{method}("), ")");
        }
        if !lent.is_empty() {
            code.lines("})();");
            for (index, parameter) in lent.iter() {
                emit!(code, "__env.{index} = __rt::Some({});", self.sources.text(parameter.name))
            }
            code.lines("__value");
        }
        code.lines("};");
    }

    fn pattern(&self, code: &mut Code, pattern: &Pattern) {
        match pattern {
            Pattern::Wildcard => code.put("_"),
            Pattern::Variable(name, loc) => {
                let name = identifier(name).unwrap_or_default();
                code.put("mut ");
                match loc.filter(|&loc| self.sources.text(loc) == name) {
                    Some(loc) => code.user(self.sources, loc, &[]),
                    None => code.put(&name),
                }
            }
            Pattern::Tuple(parts) => {
                code.put("(");
                for part in parts {
                    self.pattern(code, part);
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
            Body::Code(loc) => {
                let edit = |&(loc, keyword)| match keyword {
                    Keyword::Value(index) => Edit { loc, text: positional(index) },
                    Keyword::Position(position) => Edit { loc, text: position_name(position) },
                };
                code.action(
                    self.sources,
                    wrapper,
                    *loc,
                    &action.keywords.iter().map(edit).gather::<Vec<_>>(),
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
