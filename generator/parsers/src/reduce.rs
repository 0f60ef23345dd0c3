//! The statements that move values and positions, and call actions. Both back ends use them.

use super::Plan;
use super::layout::{Class, Effect, Kept};
use super::lists;
use super::positions::{self, Offset, Slot, Slots};
use super::switch::Body;
use rmenhir_grammars::expand::Part;
use rmenhir_grammars::grammar::{Ingredient, ProductionId, Recipe, Symbol};
use rmenhir_grammars::lr::StateId;

/// The expressions for what is kept of one symbol, while it is off the stacks.
#[derive(Clone, Default)]
pub(super) struct Operand {
    pub value: Option<String>,
    /// By [`Slot`].
    pub positions: [String; 2],
}

/// Statements being written, with their variables numbered.
pub(super) struct Block<'a> {
    plan: &'a Plan<'a>,
    pub body: Body,
    variables: usize,
    /// In a closure of the machine, the statements that read positions, which come first. The
    /// others then need only `__data`, the tuple of the stacks and `__env`.
    pub reads: Option<String>,
}

impl<'a> Block<'a> {
    /// A block of a direct-coded parser.
    pub fn direct(plan: &'a Plan<'a>) -> Self {
        Block { plan, body: Body::default(), variables: 0, reads: None }
    }

    /// A block in a closure of the machine.
    pub fn driven(plan: &'a Plan<'a>) -> Self {
        Block { reads: Some(String::new()), ..Block::direct(plan) }
    }

    pub fn stack(&self, class: Class) -> String {
        match self.plan.stacks.binary_search(&class) {
            Ok(field) if self.reads.is_some() => format!("__data.{field}"),
            _ => self.plan.layout.stack(class),
        }
    }

    fn env(&self) -> String {
        match self.reads {
            Some(_) => format!("&mut __data.{}", self.plan.stacks.len()),
            None => "&mut *__env".into(),
        }
    }

    /// The argument for a position, given its expression.
    fn position(&mut self, expression: String) -> String {
        if self.reads.is_none() {
            return expression;
        }
        let name = self.fresh();
        self.reads.get_or_insert_default().push_str(&format!("let {name} = {expression};\n"));
        name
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
        Block { body: Body::default(), reads: None, ..*self }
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

    /// Takes the value of a symbol off its stack. Its cell is the `n`th from the top.
    pub fn pop(&mut self, kept: Kept, n: usize) -> Operand {
        let value = kept.value.map(|class| self.bind(format!("{}.pop()", self.stack(class))));
        Operand { value: self.with_items(kept, value), positions: Operand::in_cell(n) }
    }

    /// `value`, or if it is a count, the list that it counts.
    fn with_items(&mut self, kept: Kept, value: Option<String>) -> Option<String> {
        let (Some(items), Some(count)) = (kept.items, &value) else { return value };
        Some(self.bind(format!("{}.pop_list({count})", self.stack(items))))
    }

    pub fn push_value(&mut self, kept: Kept, operand: &Operand) {
        if let (Some(class), Some(value)) = (kept.value, &operand.value) {
            self.line(format!("{}.push({value});", self.stack(class)));
        }
    }

    /// Runs the actions of a production on its symbols. Those without an operand are on the stacks,
    /// under `above` other cells.
    ///
    /// `slots` are the positions to work out. The result has them only if it does not take over
    /// the cell of its first symbol.
    pub fn reduce(
        &mut self,
        id: ProductionId,
        kept: &[Kept],
        operands: &mut [Option<Operand>],
        above: usize,
        slots: Slots,
    ) -> Operand {
        let plan = self.plan;
        let production = &plan.parser.grammar.productions[id];
        let result = self.kept(Symbol::Nonterminal(production.lhs));
        let stacked = operands.iter().filter(|operand| operand.is_none()).count();
        let mut taken = vec![Operand::default(); kept.len()];
        for at in (0..kept.len()).rev() {
            // A list that goes on keeps its items where they are.
            let kept = match result.items {
                Some(items) if kept[at].value == Some(items) => Kept::default(),
                Some(_) => Kept { items: None, ..kept[at] },
                None => kept[at],
            };
            taken[at] = match operands[at].take() {
                Some(held) => Operand { value: self.with_items(kept, held.value), ..held },
                None => self.pop(kept, stacked - at + above),
            };
        }
        let value = if plan.options.cst {
            self.line(format!("__trees.node({id});"));
            None
        } else if result.items.is_some() {
            let tail = taken.last().and_then(|last| last.value.as_ref());
            let own = usize::from(!taken.is_empty());
            Some(tail.map_or(own.to_string(), |count| format!("{count} + 1")))
        } else {
            production
                .recipe
                .as_ref()
                .and_then(|recipe| self.value(&production.rhs, recipe, 0, &taken))
        };

        let mut operand = Operand { value, ..Operand::default() };
        let cell = stacked + above;
        for slot in slots.iter() {
            let source = match taken[..] {
                [_, ..] if !result.positions.has(slot) => Offset::Kept(0, slot),
                _ => positions::result(plan.parser, id, slot),
            };
            match source {
                Offset::Kept(0, same) if cell > 0 && same == slot => {}
                other if cell > 0 => {
                    self.line(format!("{} = {};", slot.in_cell(cell), offset(&other, &taken)));
                }
                Offset::LastEnd => {
                    operand.positions[slot as usize] = self.bind("__r.last_end");
                }
                other => operand.positions[slot as usize] = offset(&other, &taken),
            }
        }
        operand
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
        let grammar = &plan.parser.grammar;
        let clause = &grammar.expanded.clauses[id];
        let mut values = Vec::new();
        for ((at, ingredient), &part) in recipe.placed(first).zip(&clause.parts) {
            let value = match ingredient {
                Ingredient::Symbol => operands[at].value.clone(),
                Ingredient::Inlined(inner) => self.value(rhs, inner, at, operands),
            };
            let is_counted =
                matches!(ingredient, Ingredient::Symbol) && self.kept(rhs[at]).items.is_some();
            values.push(match value {
                Some(list) if lists::finishes(grammar, recipe, part) && !is_counted => {
                    Some(format!("__rt::reversed({list})"))
                }
                value => value,
            });
        }
        let value = match plan.layout.effects[id] {
            Effect::Nothing => None,
            Effect::Passes(index) => values[index].take(),
            Effect::Runs => {
                let call = plan.call(action);
                let mut arguments: Vec<String> =
                    call.takes_env.then(|| self.env()).into_iter().collect();
                let taken = values
                    .into_iter()
                    .zip(&action.patterns)
                    .filter(|(_, pattern)| pattern.is_some());
                arguments.extend(taken.map(|(value, _)| value.unwrap_or_else(|| "()".into())));
                arguments.extend(action.positions().into_iter().map(|position| {
                    self.position(
                        match &positions::offsets(plan.parser, rhs, recipe, first, position)[..] {
                            [start, end] => format!(
                                "__rt::Span::new({}, {})",
                                offset(start, operands),
                                offset(end, operands)
                            ),
                            one => offset(&one[0], operands),
                        },
                    )
                }));
                Some(self.bind(format!(
                    "__a{id}({}){}",
                    arguments.join(", "),
                    match self.reads {
                        _ if !call.can_fail => "",
                        Some(_) => "?",
                        None => ".map_err(__rt::ParseError::User)?",
                    }
                )))
            }
        };
        let is_turned = lists::finishes(grammar, recipe, Part::Instance(clause.instance));
        value.map(|value| if is_turned { format!("__rt::reversed({value})") } else { value })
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
                spans.iter().map(test).collect::<String>(),
                self::offset(last, operands)
            )
        }
    }
}

impl Operand {
    /// The positions of the symbol whose cell is the `n`th from the top.
    pub fn in_cell(n: usize) -> [String; 2] {
        [Slot::Before, Slot::Start].map(|slot| slot.in_cell(n))
    }
}
