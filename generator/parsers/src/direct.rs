//! The code back end: the automaton as loops around `match`es, since Rust has no `goto`.
//!
//! The parser is *idle* when it holds no token, and *holding* when it has read one that it has not
//! shifted yet. Each of the two has a `match` on the state, whose arms [`super::arm`] writes. The
//! lexer is called in one place only, because that is when LLVM inlines it.
//!
//! A small parser first matches a fresh token and then the state. The match on the token then folds
//! into the lexer's own branches, and what follows knows the token.

use super::Plan;
use super::arm::{Head, Writer};
use super::switch::{Arm, Body, Switch};
use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::IndexMap;
use rmenhir_grammars::grammar::Terminal;
use rmenhir_grammars::lr::{Action, StateId};

/// The fuel of all arms together, and the most for one.
const TOTAL_FUEL: usize = 1_500;
const MAX_FUEL: usize = 48;
/// The most actions on tokens that a parser may have for each to get an arm of its own.
const MAX_FRESH_ARMS: usize = 200;

/// What is done with a token for which there is no code.
const REFUSE: &str = "break 'parse __rt::Ok(__token)";

impl Plan<'_> {
    pub(super) fn direct(&self, code: &mut Code) {
        let (grammar, automaton) = (&self.parser.grammar, &self.parser.automaton);
        let arms = self.arms();
        let comment = &|state| {
            let item = automaton.kernel(state)[0];
            format!("// {}\n", grammar.show(item.production, Some(item.dot as usize)))
        };
        let write_match = |code: &mut Code, head: &dyn Fn(StateId) -> Head, otherwise| {
            let arm = |state| Some(Arm { states: vec![state], body: arms.get(&head(state))? });
            let arms: Vec<_> = automaton.states.ids().filter_map(arm).collect();
            let mut body = Body::default();
            Switch { subject: "__state", depth: 0, otherwise: Some(otherwise), comment }
                .write(&mut body, &arms);
            code.lines(&body.finish());
        };

        if self.options.cst {
            self.new_trees(code);
        }
        if self.hands_over() {
            code.lines("let mut __handover = __rt::Handover::default();\nloop {");
        }
        code.lines("let __pending = 'parse: {\nlet __env = &mut __env;\n'idle: loop {\n'wake: {");
        write_match(code, &Head::Idle, "{}");
        code.lines(
            "}
            'read: loop {
                __stack.mark(__state);
                let __token = match __lexer(__source) {
                    __rt::Ok(__token) => __token,
                    __rt::Err(__error) => break 'parse __rt::Err(::core::convert::Into::into(__error)),
                };",
        );
        if arms.keys().any(|head| matches!(head, Head::Fresh(..))) {
            code.lines("'fresh: {\nmatch __token {");
            for token in grammar.tokens() {
                code.lines(&self.token_arm(&[token], None));
                write_match(code, &|state| Head::Fresh(state, token), REFUSE);
                emit!(code, "}}");
            }
            emit!(code, "_ => {REFUSE},\n}}\n}}");
        }
        code.lines("'held: loop {");
        write_match(
            code,
            &Head::Holding,
            if self.hands_over() { REFUSE } else { "__rt::broken()" },
        );
        code.lines("}\n}\n}\n};");
        if self.hands_over() {
            code.lines("// The tables take the tokens of a recovery or of an open fork.");
            self.hand_over(code);
            return code.lines("}");
        }
        code.lines(
            "let __found = __parser_kind(&__pending.map_err(__rt::ParseError::User)?);
            let __error = __stack.syntax_error(&__PARSER_TABLES, __found, __source.token_span(), __source.token_line_column());
            __rt::Err(__rt::ParseError::Syntax(__error))",
        );
    }

    /// What `state` does on `token`, unless that is an error or a fork.
    pub(super) fn sole_action(&self, state: StateId, token: Terminal) -> Option<Action> {
        self.parser
            .automaton
            .action(state, token)
            .filter(|_| !self.fork_tokens[state].contains(token))
    }

    /// The body of each arm that the parser can reach.
    fn arms(&self) -> IndexMap<Head, Body> {
        let (grammar, automaton) = (&self.parser.grammar, &self.parser.automaton);
        let reads = |state: StateId| automaton.states[state].default_reduction.is_none();
        let acted_on = |state: StateId| {
            grammar.tokens().filter(move |&token| self.sole_action(state, token).is_some())
        };
        let mut actions = 0;
        for state in automaton.states.ids() {
            if actions <= MAX_FRESH_ARMS && reads(state) {
                actions += acted_on(state).count();
            }
        }
        let has_fresh_arms = actions <= MAX_FRESH_ARMS;
        let fuel = (TOTAL_FUEL / automaton.states.len()).clamp(1, MAX_FUEL);
        // `#` stands for the variants of an external `Token` that the grammar does not declare.
        let any: Vec<Terminal> = grammar
            .tokens()
            .chain(self.options.external_tokens.is_some().then(|| grammar.end()))
            .collect();

        let predecessors = automaton.predecessors();
        let mut pending: Vec<Head> =
            grammar.entries().map(|entry| Head::Idle(automaton.start(entry))).collect();
        let mut arms = IndexMap::default();
        while let Some(head) = pending.pop() {
            let tokens = match head {
                Head::Idle(state)
                    if reads(state) && has_fresh_arms && acted_on(state).next().is_some() =>
                {
                    pending.extend(acted_on(state).map(|token| Head::Fresh(state, token)));
                    continue;
                }
                Head::Idle(state) if reads(state) => {
                    pending.push(Head::Holding(state));
                    continue;
                }
                _ if arms.contains_key(&head) => continue,
                Head::Idle(_) => None,
                Head::Fresh(_, token) => Some(vec![token]),
                Head::Holding(_) => Some(any.clone()),
            };
            let (body, exits) = Writer::write(self, &predecessors, head, tokens, fuel);
            arms.insert(head, body);
            pending.extend(exits);
        }
        arms
    }
}
