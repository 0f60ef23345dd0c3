//! Runs rules and their actions on an input, with what is known of each value.

use super::expr::{Expr, Item, TokenId, Value};
use super::library;
use super::program::Program;
use crate::Lexer;
use crate::pattern::RuleId;
use crate::report::quote;
use rmenhir_common::collections::IndexMap;
use rmenhir_common::source::Loc;
use rmenhir_runtime::{Error, Span};

/// The most expressions that are being evaluated within one another. Tail calls do not count.
const MAX_DEPTH: usize = 20_000;
/// The most calls of rules and helpers between two symbols of the input.
const MAX_IDLE_CALLS: usize = 100_000;

/// Why an expression gave no value.
pub(super) enum Exit {
    Return(Value),
    /// A call of a rule in tail position.
    Jump(RuleId, Vec<Value>),
    /// The input is wrong.
    Unmatched(Error),
    /// An action says so, in these words if it has any.
    Refused(Option<String>),
    /// The action cannot be followed, for this reason.
    Lost(&'static str),
}

pub(super) type Outcome = Result<Value, Exit>;
type Variables<'a> = Vec<(&'a str, Value)>;

pub(super) struct Run<'a> {
    lexer: &'a Lexer,
    pub program: &'a Program,
    input: &'a [u8],
    entry: RuleId,
    /// The latest match, and where the token starts.
    pub lexeme: Span,
    pub token_start: usize,
    /// The pattern of the clause whose action is running.
    pub clause: Loc,
    /// The clauses in which a choice was a guess, and their first matches.
    pub guessed: IndexMap<Loc, Span>,
    /// The tokens that such a choice may have given instead.
    pub rivals: Vec<TokenId>,
    /// The local variables; those from `frame` on are in scope.
    pub locals: Variables<'a>,
    frame: usize,
    globals: IndexMap<&'a str, Value>,
    /// Whether what `return` gives here is the value of a whole action.
    returns_last: bool,
    depth: usize,
    idle_calls: usize,
}

impl<'a> Run<'a> {
    pub fn new(lexer: &'a Lexer, program: &'a Program, entry: RuleId, input: &'a [u8]) -> Self {
        let constant = |item: &'a Item| match &item.body {
            Expr::Value(value) if item.parameters.is_empty() => Some((&*item.name, value.clone())),
            _ => None,
        };
        Run {
            lexer,
            program,
            input,
            entry,
            lexeme: Span::default(),
            token_start: 0,
            clause: lexer.rules[entry].clauses.iter().next().expect("a rule has a clause").loc,
            guessed: IndexMap::default(),
            rivals: Vec::new(),
            locals: Vec::new(),
            frame: 0,
            globals: program.items.values().filter_map(constant).collect(),
            returns_last: true,
            depth: 0,
            idle_calls: 0,
        }
    }

    /// Calls a rule, and then each rule that it jumps to.
    pub fn rule(&mut self, mut rule: RuleId, mut arguments: Vec<Value>) -> Outcome {
        loop {
            let (action, bindings) = self.take_match(rule)?;
            let names = self.program.rules[rule].parameters.iter().map(String::as_str);
            let values = arguments.into_iter().chain(std::iter::repeat(Value::Unknown));
            let variables = names.zip(values).chain([("lexbuf", Value::Lexbuf)]).chain(bindings);
            match self.body(action, variables.collect(), true) {
                Err(Exit::Jump(next, values)) => (rule, arguments) = (next, values),
                outcome => return outcome,
            }
        }
    }

    /// The action of the clause that matches next, and its bindings.
    fn take_match(&mut self, rule: RuleId) -> Result<(&'a Expr, Variables<'a>), Exit> {
        let (start, lexer) = (self.lexeme.end, self.lexer);
        let rest = &self.input[start..];
        if rule == self.entry {
            self.token_start = start;
        }
        let Some(found) = lexer.automata[rule].run(rest) else {
            let width = lexer.mode.unit.first_symbol(rest).map_or(rest.len().min(1), |it| it.1);
            self.lexeme = Span::new(start, start + width);
            let what = if width == 0 {
                "end of input".into()
            } else {
                format!("character {}", quote(&rest[..width], lexer.mode.unit))
            };
            return Err(Exit::Unmatched(Error::new(self.lexeme, format!("unexpected {what}"))));
        };
        let (clause, length) =
            (&lexer.rules[rule].clauses[found.clause], found.lexeme_length(&lexer.rules[rule]));
        (self.lexeme, self.clause) = (Span::new(start, start + length), clause.loc);
        if length > 0 {
            self.idle_calls = 0;
        }
        let bindings = clause.bindings.iter().map(|binding| {
            let ends = found.offset(binding.start).zip(found.offset(binding.end));
            let value = ends.map_or(Value::Absent, |(from, to)| Value::Text(rest[from..to].into()));
            (binding.name.text.as_str(), value)
        });
        Ok((&self.program.rules[rule].actions[found.clause], bindings.collect()))
    }

    /// Evaluates an action or a function, which sees only these variables.
    fn body(&mut self, body: &'a Expr, variables: Variables<'a>, is_last: bool) -> Outcome {
        self.idle_calls += 1;
        if self.idle_calls > MAX_IDLE_CALLS {
            return Err(Exit::Lost("it goes on calling without reading"));
        }
        let outer = (self.frame, self.returns_last);
        (self.frame, self.returns_last) = (self.locals.len(), is_last);
        self.locals.extend(variables);
        let outcome = self.eval(body, is_last);
        self.locals.truncate(self.frame);
        (self.frame, self.returns_last) = outer;
        match outcome {
            Err(Exit::Return(value)) => Ok(value),
            outcome => outcome,
        }
    }

    fn variable(&mut self, name: &str) -> Option<&mut Value> {
        let local = self.locals[self.frame..].iter_mut().rfind(|(known, _)| *known == name);
        local.map(|(_, value)| value).or_else(|| self.globals.get_mut(name))
    }

    pub fn assign(&mut self, name: &str, value: Value) {
        if let Some(variable) = self.variable(name).filter(|it| **it != Value::Lexbuf) {
            *variable = value;
        }
    }

    /// `is_last` says that the value is that of the whole action.
    pub fn eval(&mut self, expr: &'a Expr, is_last: bool) -> Outcome {
        if self.depth == MAX_DEPTH {
            return Err(Exit::Lost("its calls, which are not in tail position, nest too deeply"));
        }
        self.depth += 1;
        let outcome = self.step(expr, is_last);
        self.depth -= 1;
        outcome
    }

    fn each(&mut self, exprs: &'a [Expr]) -> Result<Vec<Value>, Exit> {
        exprs.iter().map(|expr| self.eval(expr, false)).collect()
    }

    fn step(&mut self, expr: &'a Expr, is_last: bool) -> Outcome {
        let scope = self.locals.len();
        let value = match expr {
            Expr::Value(value) => value.clone(),
            Expr::Name(name) => match self.variable(name).cloned() {
                Some(value) => value,
                None if self.program.matters(name) || name.starts_with("is_") => {
                    Value::Function(name.as_str().into())
                }
                None => Value::Unknown,
            },
            Expr::Token(token, payload) => self.each(payload).map(|_| Value::Token(*token))?,
            Expr::Call(name, arguments) => self.call(name, arguments, is_last)?,
            Expr::Block(steps) => {
                let mut value = Value::Unknown;
                for (index, step) in steps.iter().enumerate() {
                    value = self.eval(step, is_last && index + 1 == steps.len())?;
                }
                value
            }
            Expr::Let(names, value) => {
                let value = self.eval(value, false)?;
                self.bind(names, &value);
                return Ok(Value::Unknown);
            }
            Expr::Assign(name, value) => {
                let value = self.eval(value, false)?;
                self.assign(name, value);
                Value::Unknown
            }
            Expr::Match(subject, arms) => {
                let subject = self.eval(subject, false)?;
                let Some(arm) = self.choose(&subject, arms)? else { return Ok(Value::Unknown) };
                self.bind(&arm.names, &arm.bound(&subject));
                self.eval(&arm.body, is_last)?
            }
            Expr::Closure(parameters, body) => self.closure(parameters, body)?,
            Expr::Return(value) => return Err(Exit::Return(self.eval(value, self.returns_last)?)),
            Expr::Tried(subject) => match self.eval(subject, false) {
                Err(Exit::Unmatched(_)) => {
                    self.lexeme.end = self.lexeme.start;
                    Value::Absent
                }
                outcome => outcome?,
            },
            Expr::Fail(parts) => return Err(refusal(parts)),
        };
        self.locals.truncate(scope);
        Ok(value)
    }

    pub fn bind(&mut self, names: &'a [String], value: &Value) {
        self.locals.extend(names.iter().map(|name| (name.as_str(), value.clone())));
    }

    /// A closure stands for the token that it gives. Nothing tells when it runs.
    fn closure(&mut self, parameters: &'a [String], body: &'a Expr) -> Outcome {
        let names = body.names();
        if names.contains(&"lexbuf") && names.iter().any(|name| self.program.rule(name).is_some()) {
            return Err(Exit::Lost("it calls a rule from a closure"));
        }
        if self.program.deeds(body).is_empty() {
            self.forget(body);
            return Ok(Value::Unknown);
        }
        let mut variables = self.locals[self.frame..].to_vec();
        variables.extend(parameters.iter().map(|name| (name.as_str(), Value::Unknown)));
        self.body(body, variables, false)
    }

    fn call(&mut self, name: &str, arguments: &'a [Expr], is_last: bool) -> Outcome {
        let mut values = self.each(arguments)?;
        let passed = self.variable(name).filter(|_| !name.is_empty()).cloned();
        let name = if let Some(Value::Function(name)) = &passed { name } else { name };
        let (program, has_lexbuf) = (self.program, values.contains(&Value::Lexbuf));
        if let Some(rule) = program.rule(name).filter(|_| has_lexbuf) {
            values.retain(|value| *value != Value::Lexbuf);
            if is_last {
                return Err(Exit::Jump(rule, values));
            }
            let caller = self.clause;
            return self.rule(rule, values).inspect(|_| self.clause = caller);
        }
        let lends_rule =
            values.iter().any(|it| matches!(it, Value::Function(it) if program.rule(it).is_some()));
        match program.items.get(name).filter(|item| !item.parameters.is_empty()) {
            Some(_) if program.always_fails(name) => Err(refusal(arguments)),
            Some(function) if program.matters(name) || lends_rule => {
                let names = function.parameters.iter().map(String::as_str);
                let values = values.into_iter().chain(std::iter::repeat(Value::Unknown));
                self.body(&function.body, names.zip(values).collect(), is_last)
            }
            _ if lends_rule && has_lexbuf => {
                Err(Exit::Lost("it hands a rule to code outside the spec"))
            }
            _ => self.call_outside(name, arguments, &values),
        }
    }

    fn call_outside(&mut self, name: &str, arguments: &'a [Expr], values: &[Value]) -> Outcome {
        match (name, values) {
            (".lexeme" | "lexeme", [Value::Lexbuf]) => {
                return Ok(Value::Text(self.input[self.lexeme.range()].into()));
            }
            (".restart_token", [Value::Lexbuf]) => self.token_start = self.lexeme.end,
            (".extend_to", [Value::Lexbuf, ..]) => {
                return Err(Exit::Lost("it moves the end of the match"));
            }
            _ => {}
        }
        let found = library::is_lookup(name).then(|| self.look_up(arguments, values)).flatten();
        Ok(match found {
            Some(found) if library::is_membership(name) => {
                Value::Int((found != Value::Absent).into())
            }
            Some(found) => found,
            None => library::call(name, values).unwrap_or_else(|| self.pass_on(name, values)),
        })
    }

    /// The key is an argument, or else a variable that a closure uses.
    fn look_up(&mut self, arguments: &'a [Expr], values: &[Value]) -> Option<Value> {
        let names: Vec<_> = arguments.iter().flat_map(Expr::names).collect();
        let used: Vec<_> = names.iter().filter_map(|name| self.variable(name).cloned()).collect();
        values.iter().chain(&used).find_map(|value| match value {
            Value::Text(key) => self.program.look_up(&names, key),
            _ => None,
        })
    }
}

/// The first string is taken for the message, unless it has holes to fill.
fn refusal(parts: &[Expr]) -> Exit {
    let mut texts = Vec::new();
    for part in parts {
        part.walk(&mut |expr| {
            if let Expr::Value(Value::Text(text)) = expr {
                texts.push(String::from_utf8_lossy(text).into_owned());
            }
        });
    }
    let is_whole =
        |text: &String| text.contains(' ') && !text.contains(['{', '%']) && !text.ends_with(' ');
    Exit::Refused(texts.into_iter().next().filter(is_whole))
}
