//! Writes the automaton of a rule as a function that finds one match.
//!
//! These functions live in a module of their own, where no name of the user's is in scope. They
//! return the number of the clause, and once they are inlined the compiler threads each exit
//! straight to its action.

use super::bytes::{elements, literal, pattern};
use super::flow::{self, Shape};
use super::keywords::{self, Keywords};
use super::plan::{self, Step, Wide};
use crate::code::{Code, emit};
use crate::index::{Idx, IndexVec};
use crate::mll::Mode;
use crate::mll::actions::Function;
use crate::mll::automaton::{Accept, Dfa, Edge, StateId, Value};
use crate::mll::pattern::{Rule, SymbolSet, Unit};
use std::collections::BTreeSet;

pub(super) fn write(code: &mut Code, rule: &Rule, function: &Function, dfa: &Dfa, mode: Mode) {
    let keywords = keywords::extract(rule, mode.unit);
    let keywords = keywords.as_ref();
    let dfa = keywords.map_or(dfa, |keywords| &keywords.dfa);
    let steps = plan::plan(dfa, mode);
    let successors = |step: &Step| {
        let targets = step.edges().into_iter().map(|edge| edge.target);
        targets.filter(|&target| !steps[target].is_exit()).collect()
    };
    let shapes = flow::layout(&steps.iter().map(successors).collect());
    let runs = steps.iter().map(|step| &step.run).filter(|run| !run.is_empty());
    let runs = Vec::from_iter(BTreeSet::from_iter(runs));
    let tags = rule.clauses.iter().map(|clause| clause.tags).max().unwrap_or(0);
    Scanner { code, function, dfa, keywords, mode, steps: &steps, shapes: &shapes, runs, tags }
        .function();
}

struct Scanner<'a> {
    code: &'a mut Code,
    function: &'a Function,
    dfa: &'a Dfa,
    keywords: Option<&'a Keywords>,
    mode: Mode,
    steps: &'a IndexVec<StateId, Step<'a>>,
    shapes: &'a IndexVec<StateId, Shape>,
    /// In order.
    runs: Vec<&'a SymbolSet>,
    tags: usize,
}

fn value(value: &Value) -> String {
    match value {
        Value::Here => "at".to_owned(),
        Value::In(register) => format!("r{register}"),
    }
}

impl Scanner<'_> {
    fn function(&mut self) {
        let (name, tags) = (&self.function.signature.name, self.tags);
        let lexbuf = format!("Lexbuf<'input{}>", super::input_type(self.mode));
        emit!(self.code, "\n#[inline(always)]");
        if self.mode.stream {
            emit!(
                self.code,
                "pub(super) fn {name}<'input>(lexbuf: &mut {lexbuf}) -> Result<Match<{tags}>, Error> {{"
            );
        } else {
            emit!(self.code, "pub(super) fn {name}<'input>(lexbuf: &{lexbuf}) -> Match<{tags}> {{");
        }
        self.tables();
        match (self.mode.stream, self.mode.unit) {
            (true, _) => {}
            (false, Unit::Char) => emit!(self.code, "let input = lexbuf.source().as_bytes();"),
            (false, Unit::Byte) => emit!(self.code, "let input = lexbuf.source();"),
        }
        emit!(
            self.code,
            "let (mut start, mut at) = (0, lexbuf.span().end);
            let mut tags = [usize::MAX; {tags}];
            let (clause, end) = 'scan: loop {{
                start = at;"
        );
        self.variables();
        if self.shapes[self.dfa.start()].is_entry {
            emit!(self.code, "let mut state = 0;\n'dispatch: loop {{\nmatch state {{");
            for (state, _) in self.shapes.enumerate().filter(|(_, shape)| shape.is_entry) {
                emit!(self.code, "{state} => {{");
                self.region(state);
                emit!(self.code, "}}");
            }
            emit!(self.code, "_ => break 'scan (0, start),\n}}\n}}");
        } else {
            self.region(self.dfa.start());
        }
        emit!(self.code, "}};");
        self.look_up_keyword();
        let found = "Match { clause, span: Span::new(start, end), tags }";
        let result = if self.mode.stream { format!("Ok({found})") } else { found.to_owned() };
        emit!(self.code, "{result}\n}}");
    }

    fn look_up_keyword(&mut self) {
        let Some(keywords) = self.keywords else { return };
        let hosts: Vec<_> =
            keywords.hosts.iter().map(|host| (host.index() + 1).to_string()).collect();
        let rest = if self.mode.stream { "lexbuf.__rest(start)" } else { "&input[start..]" };
        emit!(
            self.code,
            "let clause = match clause {{
                {} => KEYWORDS.clause({rest}, end - start, clause),
                _ => clause,
            }};",
            hosts.join(" | ")
        );
    }

    fn tables(&mut self) {
        if let Some(keywords @ Keywords { words, slots, multiplier, .. }) = self.keywords {
            let table = format!("Keywords<{}, {slots}>", words.len());
            emit!(self.code, "static KEYWORDS: {table} = Keywords::new(0x{multiplier:X}, [");
            elements(self.code, keywords.rows());
            emit!(self.code, "]);");
        }
        for (number, run) in self.runs.iter().enumerate() {
            let range =
                |&(first, last): &(u32, u32)| format!("({}, {})", literal(first), literal(last));
            let ranges = run.ranges().iter().map(range).collect::<Vec<_>>().join(", ");
            emit!(self.code, "const RUN_{number}: &Run = &Run::new(&[{ranges}]);");
        }
        if self.steps.iter().any(|step| matches!(step.wide, Wide::Classes(_))) {
            let runs = &self.dfa.alphabet.runs;
            let wide = &runs[runs.partition_point(|&(first, _)| first <= 0x80) - 1..];
            emit!(self.code, "static CLASSES: Classes = Classes::new(&[");
            elements(self.code, wide.iter().map(|(first, _)| format!("0x{first:X}")));
            emit!(self.code, "], &[");
            elements(self.code, wide.iter().map(|(_, class)| class.to_string()));
            emit!(self.code, "]);");
        }
    }

    fn variables(&mut self) {
        if self.steps.iter().any(|step| step.saves) {
            emit!(self.code, "let mut saved = (0, at);");
        }
        let mut values = BTreeSet::new();
        for state in self.dfa.states.iter() {
            let moves = state.edges.iter().flat_map(|(_, edge)| &edge.moves);
            values.extend(moves.flat_map(|&(register, value)| [Value::In(register), value]));
            values.extend(state.accept.iter().flat_map(|accept| &accept.tags));
        }
        for register in values.iter().filter(|&&register| register != Value::Here) {
            emit!(self.code, "let mut {} = usize::MAX;", value(register));
        }
    }

    /// Writes `state` and all that it dominates. Control never runs off the end.
    fn region(&mut self, state: StateId) {
        let shape = &self.shapes[state];
        if shape.is_loop {
            emit!(self.code, "'again{state}: loop {{");
        }
        for join in shape.joins.iter().rev() {
            emit!(self.code, "'to{join}: {{");
        }
        self.step(state);
        for &join in &shape.joins {
            emit!(self.code, "}}");
            self.region(join);
        }
        if shape.is_loop {
            emit!(self.code, "}}");
        }
    }

    fn step(&mut self, state: StateId) {
        let step = &self.steps[state];
        match (self.runs.binary_search(&&step.run), self.mode.stream) {
            (Ok(run), true) => emit!(self.code, "at = lexbuf.__skip(start, at, RUN_{run})?;"),
            (Ok(run), false) => emit!(self.code, "at = RUN_{run}.skip(input, at);"),
            (Err(_), _) => {}
        }
        if let Some(accept) = step.accept {
            self.code.lines(&self.set_tags(accept));
            if step.saves {
                emit!(self.code, "saved = ({}, at);", accept.clause.index() + 1);
            }
        }
        let stop = self.stop(step);
        if step.tests_nothing() {
            return emit!(self.code, "{stop};");
        }
        let peek = if self.mode.stream { "lexbuf.__peek(start, at)?" } else { "input.get(at)" };
        emit!(self.code, "match {peek} {{");
        for (set, edge) in &step.bytes {
            let head = format!("Some({})", pattern(set, step.bytes.len() > 3));
            self.arm(&head, state, edge, "at += 1; ");
        }
        match &step.wide {
            Wide::None => {}
            Wide::All(edge) => {
                self.arm("Some(lead @ 0x80..)", state, edge, "at += lead.leading_ones() as usize; ")
            }
            Wide::Classes(groups) => {
                let class = if self.mode.stream {
                    "lexbuf.__class(start, at, &CLASSES)?"
                } else {
                    "CLASSES.at(input, at)"
                };
                emit!(self.code, "Some(0x80..) => match {class} {{");
                for (classes, edge) in groups {
                    let classes: Vec<_> = classes.iter().map(ToString::to_string).collect();
                    self.arm(
                        &format!("({}, width)", classes.join(" | ")),
                        state,
                        edge,
                        "at += width; ",
                    );
                }
                emit!(self.code, "_ => {stop},\n}},");
            }
        }
        if let Some(edge) = step.eof {
            self.arm("None", state, edge, "");
        }
        emit!(self.code, "_ => {stop},\n}}");
    }

    fn set_tags(&self, accept: &Accept) -> String {
        let each = accept.tags.iter().enumerate();
        each.map(|(tag, source)| format!("tags[{tag}] = {}; ", value(source))).collect()
    }

    /// What a state does when it has no edge for the input.
    fn stop(&self, step: &Step) -> String {
        let is_host =
            |clause| self.keywords.is_some_and(|keywords| keywords.hosts.contains(&clause));
        match step.accept.map(|accept| accept.clause) {
            Some(clause) if self.function.actions[clause].repeats && !is_host(clause) => {
                "continue 'scan".to_owned()
            }
            Some(clause) => format!("break 'scan ({}, at)", clause.index() + 1),
            None if step.may_fall_back => {
                "break 'scan if saved.0 == 0 { (0, at) } else { saved }".to_owned()
            }
            None => "break 'scan (0, at)".to_owned(),
        }
    }

    /// Writes the arm of a `match` that takes `edge` from `source`.
    fn arm(&mut self, head: &str, source: StateId, edge: &Edge, advance: &str) {
        let registers: Vec<_> =
            edge.moves.iter().map(|(register, _)| format!("r{register}")).collect();
        let values: Vec<_> = edge.moves.iter().map(|(_, source)| value(source)).collect();
        let before = match edge.moves.len() {
            0 => advance.to_owned(),
            1 => format!("{} = {}; {advance}", registers[0], values[0]),
            _ => format!("({}) = ({}); {advance}", registers.join(", "), values.join(", ")),
        };
        let target = edge.target;
        let (step, shape) = (&self.steps[target], &self.shapes[target]);
        let jump = if step.is_exit() {
            step.accept.map(|accept| self.set_tags(accept)).unwrap_or_default() + &self.stop(step)
        } else if shape.is_entry {
            format!("state = {target}; continue 'dispatch")
        } else if shape.rank <= self.shapes[source].rank {
            format!("continue 'again{target}")
        } else if shape.is_join {
            format!("break 'to{target}")
        } else {
            emit!(self.code, "{head} => {{\n{before}");
            self.region(target);
            return emit!(self.code, "}}");
        };
        emit!(self.code, "{head} => {{ {before}{jump} }}");
    }
}
