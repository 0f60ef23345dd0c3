//! Decides what the parser keeps of each symbol, and on which stack.
//!
//! Symbols known to have one type form a *class* and share a stack, so an action that only passes
//! a value on does nothing at all. A value is kept only if some action takes it and it is not `()`,
//! and a position only if some action reads it.

use super::positions::{self, Slots};
use super::signature::words;
use rmenhir_common::collections::{Idx, IndexMap, IndexVec, IteratorExt, index_type};
use rmenhir_common::source::{Loc, Sources};
use rmenhir_grammars::Parser;
use rmenhir_grammars::expand::{ClauseId, Expanded, InstanceId, Part};
use rmenhir_grammars::grammar::{Grammar, Symbol};
use rmenhir_grammars::join::action::{Body, Keyword, Pattern, positional};

index_type!(
    /// Symbols of one type.
    Class
);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Type {
    Unit,
    Declared(Loc),
    /// The value of `error`.
    Error,
    /// Left to rustc; this instance has it.
    Inferred(InstanceId),
    /// The length of a list whose items wait on their own stack.
    Count,
}

/// What is left of an action.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Effect {
    /// It does nothing and gives `()`.
    Nothing,
    /// It gives the value of this part.
    Passes(usize),
    Runs,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Kept {
    /// The stack that holds its value.
    pub value: Option<Class>,
    /// For a list whose value is a [`Type::Count`], the stack that holds its items.
    pub items: Option<Class>,
    pub positions: Slots,
}

impl Kept {
    /// Whether the symbol has something on this stack.
    pub fn uses(self, stack: Option<Class>) -> bool {
        stack.is_some() && (self.value == stack || self.items == stack)
    }
}

#[derive(Default)]
pub(super) struct Layout {
    pub types: IndexVec<Class, Type>,
    /// By [`part_number`].
    classes: Vec<Class>,
    pub effects: IndexVec<ClauseId, Effect>,
    /// By [`symbol_number`].
    pub(super) kept: Vec<Kept>,
    /// Whether some position comes from the end of the last token.
    pub tracks_end: bool,
}

/// The number of a symbol in the tables.
pub(super) fn symbol_number(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Terminal(terminal) => terminal.index(),
        Symbol::Nonterminal(nonterminal) => grammar.terminals().len() + nonterminal.index(),
    }
}

pub(super) fn symbols(grammar: &Grammar) -> impl Iterator<Item = Symbol> + use<> {
    grammar
        .terminals()
        .ids()
        .map(Symbol::Terminal)
        .chain(grammar.nonterminals.ids().map(Symbol::Nonterminal))
}

fn part_number(grammar: &Grammar, part: Part) -> usize {
    match part {
        Part::Terminal(terminal) => terminal.index(),
        Part::Instance(instance) => grammar.terminals().len() + instance.index(),
    }
}

impl Layout {
    /// With `trees`, the runtime keeps everything but the values of `error`.
    pub fn new(sources: &Sources, parser: &Parser, trees: bool) -> Layout {
        let grammar = &parser.grammar;
        // Recovery may come back to any `error` on the stack.
        let error = symbol_number(grammar, Symbol::Terminal(grammar.error()));
        if trees {
            let mut layout = Layout::default();
            layout.kept.extend(symbols(grammar).map(|_| Kept::default()));
            layout.kept[error].value = Some(layout.types.push(Type::Error));
            return layout;
        }
        let Layout { types, classes, effects, .. } = Layout::of_types(sources, grammar);
        let expanded = &grammar.expanded;
        let class = |part| classes[part_number(grammar, part)];
        let mut is_taken = vec![false; classes.len()];
        for clause in expanded.clauses.iter() {
            for (&part, pattern) in
                clause.parts.iter().zip(&expanded.joined.branches[clause.branch].action.patterns)
            {
                is_taken[part_number(grammar, part)] |= pattern.is_some();
            }
        }
        is_taken[error] = true;
        for &start in expanded.starts.iter() {
            is_taken[part_number(grammar, Part::Instance(start))] = true;
        }

        let (slots, tracks_end) = positions::needed(parser);
        let kept = symbols(grammar).zip(slots).map(|(symbol, positions)| {
            let part = match symbol {
                Symbol::Terminal(terminal) => Part::Terminal(terminal),
                Symbol::Nonterminal(nonterminal) => {
                    Part::Instance(grammar.nonterminals[nonterminal].instance)
                }
            };
            Kept {
                value: Some(class(part)).filter(|&class| {
                    is_taken[part_number(grammar, part)] && types[class] != Type::Unit
                }),
                items: None,
                positions,
            }
        });
        let mut layout = Layout { kept: kept.collect(), types, classes, effects, tracks_end };
        layout.count_lists(grammar);
        layout
    }

    /// Only the classes and the effects, which need no automaton.
    pub fn of_types(sources: &Sources, grammar: &Grammar) -> Layout {
        let expanded = &grammar.expanded;
        let mut effects: IndexVec<ClauseId, Effect> =
            expanded.clauses.ids().map(|clause| effect(sources, expanded, clause)).collect();
        let (types, classes) = classes(sources, grammar, &effects);
        let class = |part| classes[part_number(grammar, part)];
        for (id, clause) in expanded.clauses.enumerate() {
            let own = class(Part::Instance(clause.instance));
            // Where the types are not known to agree, the action stays for rustc to check.
            effects[id] = match effects[id] {
                Effect::Nothing if types[own] == Type::Unit => Effect::Nothing,
                Effect::Passes(index) if class(clause.parts[index]) == own => Effect::Passes(index),
                _ => Effect::Runs,
            };
        }
        Layout { types, classes, effects, ..Layout::default() }
    }

    pub fn class(&self, grammar: &Grammar, part: Part) -> Class {
        self.classes[part_number(grammar, part)]
    }

    pub fn kept(&self, grammar: &Grammar, symbol: Symbol) -> Kept {
        self.kept[symbol_number(grammar, symbol)]
    }

    /// The classes that have a stack in the generated code.
    pub fn stacks(&self) -> Vec<Class> {
        let classes = self.kept.iter().filter_map(|kept| kept.value);
        classes.filter(|&class| self.types[class] != Type::Error).distinct()
    }

    /// The expression for a class's stack. That of `error` is in the runtime's registers.
    pub fn stack(&self, class: Class) -> String {
        if self.types[class] == Type::Error { "__r.errors".into() } else { format!("__s{class}") }
    }
}

fn effect(sources: &Sources, expanded: &Expanded, clause: ClauseId) -> Effect {
    let action = &expanded.joined.branches[expanded.clauses[clause].branch].action;
    if action.patterns.iter().any(|pattern| matches!(pattern, Some(Pattern::Tuple(_)))) {
        return Effect::Runs;
    }
    let name = match &action.body {
        Body::Apply { function: None, variables } if variables.len() <= 1 => {
            variables.first().cloned()
        }
        Body::Apply { .. } => return Effect::Runs,
        Body::Code(loc) => {
            let text = sources.text(*loc);
            match (text[1..text.len() - 1].trim(), &action.keywords[..]) {
                ("" | "()", _) => None,
                (text, [(keyword, Keyword::Value(index))]) if text == sources.text(*keyword) => {
                    Some(positional(*index))
                }
                (text, _) => Some(text.into()),
            }
        }
    };
    let Some(name) = name else { return Effect::Nothing };
    let binds = |pattern: &Option<Pattern>| matches!(pattern, Some(Pattern::Variable(variable, _)) if *variable == name);
    action.patterns.iter().position(binds).map_or(Effect::Runs, Effect::Passes)
}

/// The type of each class, and the class of each part.
fn classes(
    sources: &Sources,
    grammar: &Grammar,
    effects: &IndexVec<ClauseId, Effect>,
) -> (IndexVec<Class, Type>, Vec<Class>) {
    fn root(leaders: &mut [usize], mut part: usize) -> usize {
        while leaders[part] != part {
            leaders[part] = leaders[leaders[part]];
            part = leaders[part];
        }
        part
    }
    let expanded = &grammar.expanded;
    let declared =
        |ty: Loc| if words(sources, ty) == ["(", ")"] { Type::Unit } else { Type::Declared(ty) };
    let of_terminals = grammar.terminals().enumerate().map(|(id, info)| {
        if id == grammar.error() { Type::Error } else { info.ty.map_or(Type::Unit, declared) }
    });
    let mut types: Vec<Type> = of_terminals
        .chain(
            expanded
                .instances
                .enumerate()
                .map(|(id, instance)| instance.ty.map_or(Type::Inferred(id), declared)),
        )
        .collect();

    // Types that are written alike are the same, unless they have holes.
    let mut first_with = IndexMap::default();
    let leader = |(part, ty): (usize, &Type)| match *ty {
        Type::Unit => *first_with.entry(Vec::new()).or_insert(part),
        Type::Declared(loc) if !words(sources, loc).contains(&"_") => {
            *first_with.entry(sources.text(loc).split_whitespace().collect()).or_insert(part)
        }
        _ => part,
    };
    let mut leaders: Vec<usize> = types.iter().enumerate().map(leader).collect();
    // A rule without `%type` has the type of a value that it passes on. One with it may coerce.
    for (id, clause) in expanded.clauses.enumerate() {
        let own = root(&mut leaders, part_number(grammar, Part::Instance(clause.instance)));
        if let (Effect::Passes(index), Type::Inferred(_)) = (effects[id], types[own]) {
            let other = root(&mut leaders, part_number(grammar, clause.parts[index]));
            if types[other] != Type::Error {
                leaders[own] = other;
            }
        }
    }
    let mut has_value = vec![false; types.len()];
    for (id, clause) in expanded.clauses.enumerate() {
        let own = root(&mut leaders, part_number(grammar, Part::Instance(clause.instance)));
        has_value[own] |= match effects[id] {
            Effect::Nothing => false,
            Effect::Passes(index) => {
                root(&mut leaders, part_number(grammar, clause.parts[index])) != own
            }
            Effect::Runs => true,
        };
    }
    for (ty, _) in types
        .iter_mut()
        .zip(has_value)
        .filter(|(ty, has_value)| matches!(ty, Type::Inferred(_)) && !has_value)
    {
        *ty = Type::Unit;
    }

    let (mut class_types, mut numbers) = (IndexVec::new(), vec![None; types.len()]);
    let class = |part| {
        let root = root(&mut leaders, part);
        *numbers[root].get_or_insert_with(|| class_types.push(types[root]))
    };
    let classes = (0..types.len()).map(class).collect();
    (class_types, classes)
}
