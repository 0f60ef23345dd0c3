//! The statements that move values and positions, and call actions. Both back ends use them.

use super::Plan;
use super::layout::{Class, Effect, Kept};
use super::positions::{self, Offset, Slot, Slots};
use super::switch::Body;
use rmenhir_common::collections::{Collection, Gather};
use rmenhir_grammars::expand::{InstanceId, Part};
use rmenhir_grammars::grammar::{Ingredient, ProductionId, Recipe, Symbol};
use rmenhir_grammars::lr::StateId;

/// The expressions for what is kept of one symbol, while it is off the stacks.
#[derive(Clone, Default)]
pub(super) struct Operand {
    pub value: Option<String>,
    /// By [`Slot`].
    pub positions: [String; 3],
}

/// Statements being written, with their variables numbered.
pub(super) struct Block<'a> {
    plan: &'a Plan<'a>,
    pub body: Body,
    variables: usize,
    /// What follows the call of an action that can fail.
    on_failure: &'static str,
}

impl<'a> Block<'a> {
    pub fn new(plan: &'a Plan<'a>, on_failure: &'static str) -> Self {
        Block { plan, body: Body::default(), variables: 0, on_failure }
    }

    pub fn line(&mut self, line: impl AsRef<str>) {
        self.body.put(line.as_ref());
        self.body.put("\n");
    }

    /// Writes a line that names `state`.
    pub fn state_line(&mut self, before: &str, state: StateId, after: &str) {
        self.body.put(before);
        self.body.put_state(state);
        self.line(after);
    }

    /// An empty block for a branch of this one, whose variables it can see.
    pub fn branch(&self) -> Self {
        Block { body: Body::default(), ..*self }
    }

    pub fn fresh(&mut self) -> String {
        self.variables += 1;
        format!("__v{}", self.variables)
    }

    pub fn bind(&mut self, expression: impl AsRef<str>) -> String {
        let name = self.fresh();
        self.line(format!("let {name} = {};", expression.as_ref()));
        name
    }

    pub fn kept(&self, symbol: Symbol) -> Kept {
        self.plan.layout.kept(&self.plan.parser.grammar, symbol)
    }

    pub fn pop(&mut self, kept: Kept) -> Operand {
        let mut operand = Operand {
            value: kept
                .value
                .map(|class| self.bind(format!("{}.pop()", self.plan.layout.stack(class)))),
            ..Operand::default()
        };
        for slot in kept.positions.iter().rev() {
            operand.positions[slot as usize] = self.bind("__r.positions.pop()");
        }
        operand
    }

    pub fn push(&mut self, kept: Kept, operand: &Operand) {
        if let (Some(class), Some(value)) = (kept.value, &operand.value) {
            self.line(format!("{}.push({value});", self.plan.layout.stack(class)));
        }
        for slot in kept.positions.iter() {
            self.line(format!("__r.positions.push({});", operand.positions[slot as usize]))
        }
    }

    /// Runs the actions of a production on its symbols, and gives the result with these positions.
    pub fn reduce(&mut self, id: ProductionId, operands: &[Operand], slots: Slots) -> Operand {
        let production = &self.plan.parser.grammar.productions[id];
        if self.plan.options.cst {
            self.line(format!("__trees.node({id});"));
            return Operand::default();
        }
        let value = production
            .recipe
            .as_ref()
            .and_then(|recipe| self.value(&production.rhs, recipe, 0, operands));
        let mut result = Operand { value, ..Operand::default() };
        for slot in slots.iter() {
            result.positions[slot as usize] = match positions::result(self.plan.parser, id, slot) {
                Offset::LastEnd => self.bind("__r.last_end"),
                kept => offset(&kept, operands),
            };
        }
        result
    }

    /// `None` stands for `()`.
    fn value(
        &mut self,
        rhs: &[Symbol],
        recipe: &Recipe,
        first: usize,
        operands: &[Operand],
    ) -> Option<String> {
        let plan = self.plan;
        let (id, action) = (recipe.clause, plan.action(recipe.clause));
        let clause = &plan.parser.grammar.expanded.clauses[id];
        let mut values = Vec::new();
        for ((at, ingredient), &part) in recipe.placed(first).zip(&clause.parts) {
            let value = match ingredient {
                Ingredient::Symbol => operands[at].value.clone(),
                Ingredient::Inlined(inner) => self.value(rhs, inner, at, operands),
            };
            values.push(match part {
                _ if plan.must_turn(recipe, part) => {
                    value.map(|list| self.bind(format!("{}.turned({list})", plan.buffers(part))))
                }
                _ => value,
            });
        }
        let own = Part::Instance(clause.instance);
        let starts_list = plan.is_backwards(clause.instance)
            && !plan.must_turn(recipe, own)
            && !clause.parts.contains(&own);
        let value = match plan.layout.effects[id] {
            Effect::Nothing => None,
            Effect::Passes(index) => values[index].take(),
            // The standard action starts from an empty `Vec`. A used one saves growing it.
            Effect::Runs if starts_list => {
                let buffer = format!("{}.spare()", plan.buffers(own));
                let last = values.pop().map(|item| item.unwrap_or_else(|| "()".into()));
                Some(self.bind(
                    last.map_or(buffer.clone(), |item| format!("__rt::pushed({buffer}, {item})")),
                ))
            }
            Effect::Runs => {
                let call = plan.call(action);
                let mut arguments: Vec<String> =
                    call.takes_env.then(|| "&mut *__env".into()).into_iter().gather();
                let taken = values
                    .into_iter()
                    .zip(&action.patterns)
                    .filter(|(_, pattern)| pattern.is_some());
                arguments.add_all(taken.map(|(value, _)| value.unwrap_or_else(|| "()".into())));
                arguments.add_all(action.positions().into_iter().map(|position| {
                    match &positions::offsets(plan.parser, rhs, recipe, first, position)[..] {
                        [start, end] => format!(
                            "__rt::Span::new({}, {})",
                            offset(start, operands),
                            offset(end, operands)
                        ),
                        one => offset(&one[0], operands),
                    }
                }));
                Some(self.bind(format!(
                    "__a{id}({}){}",
                    arguments.join(", "),
                    if call.can_fail { self.on_failure } else { "" }
                )))
            }
        };
        value.map(|value| {
            if plan.must_turn(recipe, own) { format!("__rt::reversed({value})") } else { value }
        })
    }
}

fn offset(offset: &Offset, operands: &[Operand]) -> String {
    match offset {
        Offset::Kept(index, slot) => operands[*index].positions[*slot as usize].clone(),
        Offset::LastEnd => "__r.last_end".into(),
        Offset::FirstNonEmpty(spans, last) => {
            let test = |[start, end]: &[Offset; 2]| {
                let start = self::offset(start, operands);
                format!("if {start} != {} {{ {start} }} else ", self::offset(end, operands))
            };
            format!(
                "{}{{ {} }}",
                spans.iter().map(test).gather::<String>(),
                self::offset(last, operands)
            )
        }
    }
}

impl Operand {
    /// A token at `span`, after one that ended at `before`.
    pub fn token(value: Option<String>, before: String, span: &str) -> Operand {
        let mut operand = Operand { value, ..Operand::default() };
        operand.positions[Slot::Before as usize] = before;
        operand.positions[Slot::Start as usize] = format!("{span}.start");
        operand.positions[Slot::End as usize] = format!("{span}.end");
        operand
    }
}

impl Plan<'_> {
    /// The name and class of each stack: those of values, then those of spare buffers for lists.
    pub(super) fn stacks(&self) -> Vec<(String, Class)> {
        let grammar = &self.parser.grammar;
        let lists = grammar
            .expanded
            .instances
            .ids()
            .filter(|&id| self.is_backwards(id))
            .map(Part::Instance);
        let buffers =
            lists.map(|list| (self.buffers(list), self.layout.class(grammar, list))).distinct();
        self.layout
            .stacks()
            .into_iter()
            .map(|class| (self.layout.stack(class), class))
            .chain(buffers)
            .gather()
    }

    fn buffers(&self, list: Part) -> String {
        format!("__b{}", self.layout.class(&self.parser.grammar, list))
    }

    fn is_backwards(&self, instance: InstanceId) -> bool {
        let expanded = &self.parser.grammar.expanded;
        let rule = &expanded.joined.rules[expanded.instances[instance].rule];
        rule.attributes.iter().any(|attribute| attribute.name == "backwards")
            && rule.branches.iter().any(|&branch| expanded.joined.branches[branch].standard)
    }

    /// Whether `part` is a list that the standard library builds backwards, and `recipe` is not
    /// one of the actions that build it.
    pub(super) fn must_turn(&self, recipe: &Recipe, part: Part) -> bool {
        let expanded = &self.parser.grammar.expanded;
        let clause = &expanded.clauses[recipe.clause];
        matches!(part, Part::Instance(list) if self.is_backwards(list) && !(list == clause.instance && expanded.joined.branches[clause.branch].standard))
    }
}
