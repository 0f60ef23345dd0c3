//! Writes the automaton of a rule as a function that finds one match.
//!
//! These functions live in a module of their own, where no name of the user's is in scope. They
//! return the number of the clause, and once they are inlined the compiler threads each exit
//! straight to its action.

use super::bytes::{elements, literal, pattern};
use super::flow::{self, Shape};
use super::keywords::{self, Keywords};
use super::plan::{self, Step, Wide};
use super::table;
use crate::Mode;
use crate::actions::Function;
use crate::automaton::{Accept, Dfa, Edge, StateId, Value};
use crate::pattern::{ClauseId, Rule, SymbolSet, Unit};
use rmenhir_common::code::{Code, emit};
use rmenhir_common::collections::{Idx, IndexVec, IteratorExt};

pub(super) fn name(function: &Function) -> String {
    format!("scan_{}", function.signature.name.trim_start_matches("r#"))
}

pub(super) fn write(code: &mut Code, rule: &Rule, function: &Function, dfa: &Dfa, mode: Mode) {
    let keywords = keywords::extract(rule, mode.unit);
    let keywords = keywords.as_ref();
    let dfa = keywords.map_or(dfa, |keywords| &keywords.dfa);
    // A host has to be looked up before its match is dropped.
    let is_host = |clause| keywords.is_some_and(|keywords| keywords.hosts.contains(&clause));
    let skips = &|clause| {
        function.actions[clause].repeats && !is_host(clause) && rule.clauses[clause].split.is_none()
    };
    let mut steps = plan::plan(dfa, mode);
    let skipped = &plan::take_skipped(&mut steps, dfa, skips);
    let successors = |step: &Step| {
        let targets = step.edges().into_iter().map(|edge| edge.target);
        targets.filter(|&target| !steps[target].is_exit()).collect()
    };
    let tags = rule.clauses.iter().map(|clause| clause.tags).max().unwrap_or(0);
    let layout = || flow::layout(&steps.iter().map(successors).collect());
    let shapes = table::layout_unless_suited(dfa, layout);
    let (as_table, shapes) = (shapes.is_none(), shapes.unwrap_or_default());
    let runs = steps.iter().map(|step| &step.run).chain([skipped]).filter(|run| !run.is_empty());
    let runs = runs.distinct();
    Scanner {
        code,
        name: &name(function),
        as_table,
        skips,
        skipped,
        dfa,
        keywords,
        mode,
        steps: &steps,
        shapes: &shapes,
        runs,
        tags,
    }
    .function();
}

struct Scanner<'a> {
    code: &'a mut Code,
    name: &'a str,
    as_table: bool,
    /// Whether a match of the clause is dropped, and the next one read.
    skips: &'a dyn Fn(ClauseId) -> bool,
    /// The bytes that are passed over before a match.
    skipped: &'a SymbolSet,
    dfa: &'a Dfa,
    keywords: Option<&'a Keywords>,
    mode: Mode,
    steps: &'a IndexVec<StateId, Step<'a>>,
    shapes: &'a IndexVec<StateId, Shape>,
    /// In order.
    runs: Vec<&'a SymbolSet>,
    tags: usize,
}

impl Scanner<'_> {
    fn function(&mut self) {
        let (name, tags) = (self.name, self.tags);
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
            let (clause, end) = 'scan: loop {{"
        );
        self.skip(self.skipped, "None");
        emit!(self.code, "start = at;");
        if !self.as_table {
            self.variables();
        }
        if self.as_table {
            let peek = self.peek_by_value();
            let classify = self.classify();
            table::write(self.code, self.dfa, &peek, classify);
        } else if self.shapes[self.dfa.start()].is_entry {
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
            let ranges = run.ranges().iter().map(range).joined(", ");
            emit!(self.code, "const RUN_{number}: &Run = &Run::new(&[{ranges}]);");
        }
        if (self.as_table && self.mode.unit == Unit::Char)
            || self.steps.iter().any(|step| matches!(step.wide, Wide::Classes(_)))
        {
            let runs = &self.dfa.alphabet.runs;
            let wide = &runs[runs.partition_point(|&(first, _)| first <= 0x80) - 1..];
            emit!(self.code, "static CLASSES: Classes = Classes::new(&[");
            elements(self.code, wide.iter().map(|(first, _)| format!("0x{first:X}")));
            emit!(self.code, "], &[");
            elements(self.code, wide.iter().map(|(_, class)| class.to_string()));
            emit!(self.code, "]);");
        }
    }

    fn peek(&self) -> &'static str {
        if self.mode.stream { "lexbuf.__peek(start, at)?" } else { "input.get(at)" }
    }

    fn peek_by_value(&self) -> String {
        self.peek().to_owned() + if self.mode.stream { "" } else { ".copied()" }
    }

    fn classify(&self) -> &'static str {
        if self.mode.stream {
            "lexbuf.__class(start, at, &CLASSES)?"
        } else {
            "CLASSES.at(input, at)"
        }
    }

    fn variables(&mut self) {
        if self.steps.iter().any(|step| step.saves) {
            emit!(self.code, "let mut saved = (0, at);");
        }
        let mut values = Vec::new();
        for state in self.dfa.states.iter() {
            let moves = state.edges.iter().flat_map(|(_, edge)| &edge.moves);
            values.extend(moves.flat_map(|&(register, value)| [Value::In(register), value]));
            if let Some(accept) = &state.accept {
                values.extend_from_slice(&accept.tags);
            }
        }
        for register in &values.into_iter().filter(|&register| register != Value::Here).distinct() {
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

    /// `start` tells a stream what it must keep.
    fn skip(&mut self, run: &SymbolSet, start: &str) {
        match (self.runs.binary_search(&run), self.mode.stream) {
            (Ok(run), true) => emit!(self.code, "at = lexbuf.__skip({start}, at, RUN_{run})?;"),
            (Ok(run), false) => emit!(self.code, "at = RUN_{run}.skip(input, at);"),
            (Err(_), _) => {}
        }
    }

    fn step(&mut self, state: StateId) {
        let step = &self.steps[state];
        self.skip(&step.run, "Some(start)");
        if let Some(accept) = step.accept {
            self.code.lines(&set_tags(accept));
            if step.saves {
                emit!(self.code, "saved = ({}, at);", accept.clause.index() + 1);
            }
        }
        let stop = self.stop(step);
        if step.tests_nothing() {
            return emit!(self.code, "{stop};");
        }
        let peek = self.peek();
        if let ([(set, edge)], Wide::None, None) = (&step.bytes[..], &step.wide, step.eof)
            && self.jump(state, edge.target).is_none()
        {
            // With one way on, the code goes down the page and not across it.
            let (head, moves) = (pattern(set, false), moves(edge));
            emit!(self.code, "match {peek} {{ Some({head}) => {{ {moves}at += 1 }} _ => {stop} }}");
            return self.region(edge.target);
        }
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
                let class = self.classify();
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

    /// What a state does when it has no edge for the input.
    fn stop(&self, step: &Step) -> String {
        match step.accept.map(|accept| accept.clause) {
            Some(clause) if (self.skips)(clause) => "continue 'scan".to_owned(),
            Some(clause) => format!("break 'scan ({}, at)", clause.index() + 1),
            None if step.may_fall_back => {
                "break 'scan if saved.0 == 0 { (0, at) } else { saved }".to_owned()
            }
            None => "break 'scan (0, at)".to_owned(),
        }
    }

    /// The statement that takes control from `source` to `target`, unless its code is to follow.
    fn jump(&self, source: StateId, target: StateId) -> Option<String> {
        let (step, shape) = (&self.steps[target], &self.shapes[target]);
        if step.is_exit() {
            Some(step.accept.map(set_tags).unwrap_or_default() + &self.stop(step))
        } else if shape.is_entry {
            Some(format!("state = {target}; continue 'dispatch"))
        } else if shape.rank <= self.shapes[source].rank {
            Some(format!("continue 'again{target}"))
        } else {
            shape.is_join.then(|| format!("break 'to{target}"))
        }
    }

    /// Writes the arm of a `match` that takes `edge` from `source`.
    fn arm(&mut self, head: &str, source: StateId, edge: &Edge, advance: &str) {
        let before = moves(edge) + advance;
        if let Some(jump) = self.jump(source, edge.target) {
            return emit!(self.code, "{head} => {{ {before}{jump} }}");
        }
        emit!(self.code, "{head} => {{\n{before}");
        self.region(edge.target);
        emit!(self.code, "}}");
    }
}

fn value(value: &Value) -> String {
    match value {
        Value::Here => "at".to_owned(),
        Value::In(register) => format!("r{register}"),
    }
}

fn set_tags(accept: &Accept) -> String {
    let each = accept.tags.iter().enumerate();
    each.map(|(tag, source)| format!("tags[{tag}] = {}; ", value(source))).collect()
}

fn moves(edge: &Edge) -> String {
    let (registers, values): (Vec<_>, Vec<_>) =
        edge.moves.iter().map(|(register, source)| (format!("r{register}"), value(source))).unzip();
    match edge.moves.len() {
        0 => String::new(),
        1 => format!("{} = {}; ", registers[0], values[0]),
        _ => format!("({}) = ({}); ", registers.join(", "), values.join(", ")),
    }
}
