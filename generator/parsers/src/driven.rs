//! The table back end: the closures with which the runtime's machine handles values.

use super::Plan;
use super::layout::{Effect, Kept, Type, symbol_number, symbols};
use super::reduce::Block;
use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::{Gather, Map};
use rmenhir_grammars::expand::Part;
use rmenhir_grammars::grammar::{Ingredient, ProductionId, Symbol};

/// With more distinct reductions than this, each is compiled as a function of its own.
const MAX_INLINE_REDUCTIONS: usize = 64;

impl Plan<'_> {
    pub(super) fn driven(&self, code: &mut Code) {
        code.lines("let (__stack, __r) = (__rt::Stack::default(), __rt::Registers::new(__source.token_span().end));");
        self.machine(code);
        let lexical = self.lexical(code);
        emit!(
            code,
            "__machine.parse(|__source| __lexer(__source).map_err(::core::convert::Into::into), __source, {lexical})"
        );
    }

    /// Lends a direct-coded parser's variables to the machine for one token, `__pending`.
    pub(super) fn hand_over(&self, code: &mut Code) {
        self.resumed_machine(code);
        let lexical = self.lexical(code);
        let values = if self.options.cst {
            "__trees = __values".into()
        } else {
            format!("{} = __values.into_data()", self.data())
        };
        emit!(
            code,
            "let mut __machine = __machine;
            if let __rt::Some(__value) = __machine.take_over(&mut __handover, __pending, __source, {lexical})? {{
                return __rt::Ok(__value);
            }}
            let __values;
            (__values, __stack, __r, __state) = __machine.hand_back();
            {values};"
        );
    }

    /// The expression that tells which errors of the lexer to recover from.
    fn lexical(&self, code: &mut Code) -> String {
        if !self.recovers {
            return "__rt::None".into();
        }
        code.lines("use __rt::Classify as _;");
        format!("(&__rt::Classifier::<{}>::NEW).lexical()", self.signature.error)
    }

    /// The tuple of the variables that actions work on.
    fn data(&self) -> String {
        let stacks: String = self.stacks().into_iter().map(|(name, _)| name + ", ").gather();
        format!("({stacks}__env,)")
    }

    pub(super) fn new_trees(&self, code: &mut Code) {
        emit!(
            code,
            "let mut __trees = __rt::Trees::<_, {}>::new(&__PARSER_TABLES, __parser_kind, __r.last_end);",
            self.signature.error
        );
    }

    /// Makes `__machine` from nothing but `__stack`, `__r` and `__state`.
    pub(super) fn machine(&self, code: &mut Code) {
        if self.options.cst {
            self.new_trees(code);
        }
        self.resumed_machine(code);
    }

    /// Makes `__machine` of the parser's variables, whatever they hold.
    fn resumed_machine(&self, code: &mut Code) {
        if !self.options.cst {
            self.semantics(code);
        }
        let semantics = if self.options.cst { "__trees" } else { "__semantics" };
        emit!(
            code,
            "let __machine = __rt::Machine::<_, {}>::new(&__PARSER_TABLES, {semantics}, __stack, __r, __state);",
            self.options.trace
        );
    }

    fn semantics(&self, code: &mut Code) {
        let (grammar, layout) = (&self.parser.grammar, &self.layout);
        let data = self.data();
        let stack = |symbol| {
            layout
                .kept(grammar, symbol)
                .value
                .filter(|&class| layout.types[class] != Type::Error)
                .map(|class| layout.stack(class))
        };

        emit!(
            code,
            "let __semantics = __rt::Actions::new(\n{data},\n__parser_kind,\nmove |{data}, __token: {}| match __token {{",
            self.signature.token
        );
        for token in grammar.tokens() {
            if let Some(stack) = stack(Symbol::Terminal(token)) {
                emit!(
                    code,
                    "{} => {stack}.push(__v),",
                    self.signature.token.pattern(grammar, token, "__v")
                );
            }
        }
        emit!(
            code,
            "_ => {{}}\n}},\nmove |{data}, __r, __production| -> __rt::Result<(), {}> {{\nmatch __production {{",
            self.signature.error
        );
        let productions = grammar.productions.ids().filter(|&id| !grammar.is_entry(id));
        let arms = group(productions.map(|id| (id.to_string(), self.reduction(id))).gather());
        let outline = arms.len() > MAX_INLINE_REDUCTIONS;
        for (pattern, body) in arms {
            match (outline, body.contains("?;")) {
                (false, _) => emit!(code, "{pattern} => {{\n{body}}}"),
                (true, false) => emit!(code, "{pattern} => __rt::outlined(|| {{\n{body}}}),"),
                (true, true) => emit!(
                    code,
                    "{pattern} => return __rt::outlined(|| -> __rt::Result<(), {}> {{\n{body}__rt::Ok(())\n}}),",
                    self.signature.error
                ),
            }
        }
        emit!(code, "_ => {{}}\n}}\n__rt::Ok(())\n}},\nmove |{data}, __symbol| match __symbol {{");
        let discards = symbols(grammar).filter(|_| self.recovers).filter_map(|symbol| {
            Some((symbol_number(grammar, symbol).to_string(), stack(symbol)?))
        });
        for (pattern, stack) in group(discards.gather()) {
            emit!(code, "{pattern} => _ = {stack}.pop(),");
        }
        emit!(code, "_ => {{}}\n}},\nmove |{data}, __entry| match __entry {{");
        for entry in grammar.entries() {
            let value = stack(Symbol::Nonterminal(grammar.start(entry)))
                .map_or("()".into(), |stack| format!("{stack}.pop()"));
            emit!(code, "{entry} => {},", self.accepted(entry, &value));
        }
        code.lines("_ => __rt::broken(),\n},\n);");
    }

    /// Whether reducing the production changes nothing but the state.
    pub(super) fn only_renames(&self, id: ProductionId) -> bool {
        let grammar = &self.parser.grammar;
        grammar.productions[id].rhs.len() == 1
            && !grammar.is_entry(id)
            && !self.options.cst
            && self.reduction(id).is_empty()
    }

    /// Whether the production's positions are those of its only symbol, and no action reads them.
    fn passes_positions(&self, id: ProductionId) -> bool {
        let grammar = &self.parser.grammar;
        let production = &grammar.productions[id];
        let ([symbol], Some(recipe)) = (&production.rhs[..], &production.recipe) else {
            return false;
        };
        let slots = self.layout.kept(grammar, *symbol).positions;
        matches!(recipe.ingredients[..], [Ingredient::Symbol])
            && self.layout.effects[recipe.clause] != Effect::Runs
            && slots == self.layout.kept(grammar, Symbol::Nonterminal(production.lhs)).positions
    }

    /// The statements of one reduction, from the stacks back to the stacks.
    fn reduction(&self, id: ProductionId) -> String {
        let production = &self.parser.grammar.productions[id];
        let mut block = Block::new(self, "?");
        let mut kept: Vec<Kept> = production.rhs.iter().map(|&symbol| block.kept(symbol)).gather();
        let mut result = block.kept(Symbol::Nonterminal(production.lhs));
        // A value that would only be popped and pushed again stays where it is.
        if let Some(index) = self.passed_on(id).filter(|&index| {
            result.value == kept[index].value
                && kept[..index].iter().all(|under| under.value != result.value)
        }) {
            (kept[index].value, result.value) = (None, None);
        }
        if self.passes_positions(id) {
            (kept[0].positions, result.positions) = Default::default();
        }
        let mut operands: Vec<_> = kept.into_iter().rev().map(|kept| block.pop(kept)).gather();
        operands.reverse();
        let operand = block.reduce(id, &operands, result.positions);
        block.push(result, &operand);
        block.body.finish()
    }

    /// The symbol whose value is that of the production, untouched.
    fn passed_on(&self, id: ProductionId) -> Option<usize> {
        let grammar = &self.parser.grammar;
        let (mut recipe, mut first) = (grammar.productions[id].recipe.as_deref()?, 0);
        loop {
            let Effect::Passes(index) = self.layout.effects[recipe.clause] else { return None };
            let clause = &grammar.expanded.clauses[recipe.clause];
            if self.must_turn(recipe, clause.parts[index])
                || self.must_turn(recipe, Part::Instance(clause.instance))
            {
                return None;
            }
            match recipe.placed(first).nth(index)? {
                (at, Ingredient::Symbol) => return Some(at),
                (at, Ingredient::Inlined(inner)) => (recipe, first) = (inner, at),
            }
        }
    }
}

/// Joins the patterns of arms that have one body, and leaves out those that have none.
fn group(arms: Vec<(String, String)>) -> Vec<(String, String)> {
    let (mut grouped, mut places): (Vec<(String, String)>, Map<String, usize>) = Default::default();
    for (pattern, body) in arms {
        match places.get(&body) {
            _ if body.is_empty() => {}
            Some(&at) => grouped[at].0 += &format!(" | {pattern}"),
            None => {
                places.insert(body.clone(), grouped.len());
                grouped.push((pattern, body));
            }
        }
    }
    grouped
}
