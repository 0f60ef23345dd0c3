//! The table back end: the closures with which the runtime's machine handles values.

use super::Plan;
use super::layout::{Kept, Type, symbol_number, symbols};
use super::positions::Slots;
use super::reduce::Block;
use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::{IndexMap, IndexSet};
use rmenhir_grammars::grammar::{ProductionId, Symbol};

/// How many distinct reductions are compiled into the machine's loop. The others each get a
/// function, and those are the longest productions, which share the cost of a call among most tokens.
/// More would gain little speed, and LLVM's time grows faster than the loop.
const MAX_INLINE_REDUCTIONS: usize = 50;

impl Plan<'_> {
    pub(super) fn driven(&self, code: &mut Code) {
        self.machine(code);
        let lexical = self.lexical(code);
        if !self.looks_ahead() {
            return emit!(code, "__machine.parse(__lexer, __source, {lexical})");
        }
        let errors = if self.repairs { "__errors" } else { "__rt::None" };
        if !self.forks {
            emit!(
                code,
                "if __errors.is_none() {{\nreturn __machine.parse(__lexer, __source, {lexical});\n}}"
            );
        }
        emit!(
            code,
            "__machine.parse_ahead(\n__lexer, __source, {lexical}, &__PARSER_OUTLOOK, {errors},"
        );
        self.supply(code);
        code.lines(")");
    }

    /// Lends a direct-coded parser's variables to the machine for one token, `__pending`.
    pub(super) fn hand_over(&self, code: &mut Code) {
        if self.forks {
            emit!(
                code,
                "let __failure = match __pending {{
                    __rt::Ok(__token) => {{
                        let __next = (__parser_kind(&__token), __token);
                        if __handover.waits_with(__next, __source, ({}, &__stack, __state), &__PARSER_OUTLOOK) {{
                            __state = __rt::LENT;
                            continue;
                        }}
                        __rt::None
                    }}
                    __rt::Err(__error) => __rt::Some(__error),
                }};",
                self.lookup()
            );
        }
        self.resumed_machine(code);
        let lexical = self.lexical(code);
        let values = if self.options.cst {
            "__trees = __values".into()
        } else {
            format!("{} = __values.into_data()", self.data())
        };
        let call = match self.forks {
            true => format!(
                "take_over_forking(&mut __handover, __failure, {lexical}, &__PARSER_OUTLOOK)"
            ),
            false => format!("take_over(&mut __handover, __pending, __source, {lexical})"),
        };
        emit!(
            code,
            "let mut __machine = __machine;
            if let __rt::Some(__value) = __machine.{call}? {{
                return __rt::Ok(__value);
            }}
            let __values;
            (__values, __stack, __r, __state) = __machine.hand_back();
            {values};"
        );
    }

    /// The expression that tells which errors of the lexer to recover from.
    pub(super) fn lexical(&self, code: &mut Code) -> String {
        if !self.recovers && !self.repairs {
            return "__rt::None".into();
        }
        code.lines("use __rt::Classify as _;");
        format!("(&__rt::Classifier::<{}>::NEW).lexical()", self.signature.error)
    }

    /// The tuple of the variables that actions work on.
    fn data(&self) -> String {
        let stacks = self.stacks.iter().map(|&class| self.layout.stack(class) + ", ");
        let stacks: String = stacks.collect();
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
        let lookup = self.lookup();
        emit!(
            code,
            "let __machine = __rt::Machine::new({lookup}, {semantics}, __stack, __r, __state);"
        );
    }

    /// The expression for the tables that the machine reads.
    pub(super) fn lookup(&self) -> String {
        match self.dense {
            Some(_) => "__rt::Dense::<__ParserDense>::NEW".into(),
            None if self.forks => {
                format!("__rt::Compact::<{}>::forking(&__PARSER_OUTLOOK)", self.options.trace)
            }
            None => format!("__rt::Compact::<{}>::new(&__PARSER_TABLES)", self.options.trace),
        }
    }

    fn semantics(&self, code: &mut Code) {
        let (grammar, layout) = (&self.parser.grammar, &self.layout);
        let data = self.data();
        let stack = |symbol| {
            layout
                .kept(grammar, symbol)
                .value
                .filter(|&class| layout.types[class] != Type::Error)
                .map(|class| Block::driven(self).stack(class))
        };

        emit!(
            code,
            "let __semantics = __rt::Actions::new(\n{data},\n__parser_kind,\nmove |__data, __token: {}| match __token {{",
            self.signature.token
        );
        for token in grammar.tokens() {
            if let Some(stack) = stack(Symbol::Terminal(token)) {
                emit!(code, "{} {stack}.push(__v) }}", self.token_arm(&[token], Some("__v")));
            }
        }
        emit!(
            code,
            "_ => {{}}\n}},
            #[inline(always)] move |__data, __stack, __r, __production| -> __rt::Result<_, {}> {{
            __rt::Ok(match __production {{",
            self.signature.error
        );
        self.reductions(code);
        emit!(code, "_ => __rt::None,\n}})\n}},\nmove |__data, __symbol| match __symbol {{");
        let discards = symbols(grammar)
            .filter(|&it| (self.recovers || self.repairs) && stack(it).is_some())
            .map(|symbol| {
                let mut block = Block::driven(self);
                block.pop(block.kept(symbol), 0);
                (symbol_number(grammar, symbol).to_string(), block.body.finish())
            });
        for (pattern, body) in group(discards.collect()) {
            emit!(code, "{pattern} => {{\n{body}}}");
        }
        emit!(code, "_ => {{}}\n}},\nmove |__data, __entry| match __entry {{");
        for entry in grammar.entries() {
            let value = stack(Symbol::Nonterminal(grammar.start(entry)))
                .map_or("()".into(), |stack| format!("{stack}.pop()"));
            emit!(code, "{entry} => {},", self.accepted(entry, &value));
        }
        code.lines("_ => __rt::broken(),\n},\n);");
    }

    fn reductions(&self, code: &mut Code) {
        let grammar = &self.parser.grammar;
        let productions = grammar.productions.ids().filter(|&id| !grammar.is_entry(id));
        let bodies: Vec<_> = productions.map(|id| (id, self.reduction(id))).collect();
        let mut shortest_first: Vec<_> = bodies.iter().collect();
        shortest_first.sort_by_key(|(id, _)| grammar.productions[*id].rhs.len());
        let ranks: IndexSet<&str> = shortest_first.iter().map(|(_, (_, body))| &**body).collect();
        let arm = |(id, (reads, body)): &(ProductionId, (String, String))| {
            let is_inline = ranks.get_index_of(&**body) < Some(MAX_INLINE_REDUCTIONS)
                || body.contains("__r.")
                || body.contains("__stack.");
            // The closure captures only the stacks that it uses: the borrow checker's time grows
            // steeply with the lifetimes in the type of each closure.
            let mut arm = match (is_inline, body.contains("?;")) {
                (true, _) => format!("{reads}{body}"),
                (false, false) => {
                    format!("{reads}__rt::outlined(|| {{\n{body}}});\n")
                }
                (false, true) => format!(
                    "{reads}__rt::outlined(|| -> __rt::Result<(), {}> {{\n{body}__rt::Ok(())\n}})?;\n",
                    self.signature.error
                ),
            };
            let production = &grammar.productions[*id];
            match &self.dense {
                Some(dense) => {
                    let (len, next) = (production.rhs.len(), dense.goto_expression(production.lhs));
                    arm += &format!("__stack.reduce({len}, __r.last_end);\n__rt::Some({next})\n");
                }
                None if arm.is_empty() => {}
                None => arm += "__rt::None\n",
            }
            (id.to_string(), arm)
        };
        for (pattern, body) in group(bodies.iter().map(arm).collect()) {
            emit!(code, "{pattern} => {{\n{body}}}");
        }
    }

    /// Whether reducing the production changes nothing but the state.
    pub(super) fn only_renames(&self, id: ProductionId) -> bool {
        let grammar = &self.parser.grammar;
        grammar.productions[id].rhs.len() == 1
            && !grammar.is_entry(id)
            && match &self.shape {
                Some(shape) => shape.only_renames(id),
                None => !self.options.cst && self.reduction(id).1.is_empty(),
            }
    }

    /// The statements of one reduction: those that read positions, and the others.
    fn reduction(&self, id: ProductionId) -> (String, String) {
        let grammar = &self.parser.grammar;
        let production = &grammar.productions[id];
        let mut block = Block::driven(self);
        let mut kept: Vec<Kept> = production.rhs.iter().map(|&symbol| block.kept(symbol)).collect();
        let mut result = block.kept(Symbol::Nonterminal(production.lhs));
        // A value that would only be popped and pushed again stays where it is.
        if let Some(index) = self.layout.passed_on(grammar, id).filter(|&index| {
            result.value == kept[index].value
                && kept[..index].iter().all(|under| !under.uses(result.value))
        }) {
            (kept[index].value, result.value) = (None, None);
        }
        let mut operands = vec![None; kept.len()];
        // The machine gives an empty symbol its positions.
        let slots = if kept.is_empty() { Slots::default() } else { result.positions };
        let operand = block.reduce(id, &kept, &mut operands, 0, slots);
        block.push_value(result, &operand);
        (block.reads.unwrap_or_default(), block.body.finish())
    }
}

/// Joins the patterns of arms that have one body, and leaves out those that have none.
fn group(arms: Vec<(String, String)>) -> Vec<(String, String)> {
    let (mut grouped, mut places): (Vec<(String, String)>, IndexMap<String, usize>) =
        Default::default();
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
