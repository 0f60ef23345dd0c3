//! What Mini-ML and Mini-Java share at run time: the garbage collector of `collector.c`, the
//! start-up code of `start.c`, and the code that a compiler generates to use them.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

use backend::ir::{self, Call, Class, Comparison, Expr, Global, Stmt, Symbol, Width, Word};
use common::{Failure, Source};
use rmenhir_runtime::{LineIndex, Span};
use std::collections::HashMap;
use std::ffi::OsStr;

/// The bytes of a word.
pub const WORD: i64 = 8;

/// The largest cell that comes from a run, as in `collector.c`.
const SMALL_WORDS: i64 = 256;

/// A program that is being generated.
pub struct Output<'a> {
    /// Its functions and data so far.
    pub program: ir::Program,
    source: &'a Source,
    lines: LineIndex,
    texts: HashMap<String, Symbol>,
}

impl<'a> Output<'a> {
    /// An empty program, whose failures will point into `source`.
    pub fn new(source: &'a Source) -> Self {
        let lines = LineIndex::new(&source.text);
        Output { program: ir::Program::default(), source, lines, texts: HashMap::new() }
    }

    /// A C string.
    pub fn text(&mut self, text: &str) -> Symbol {
        let globals = &mut self.program.globals;
        let symbol = self.texts.entry(text.to_owned()).or_insert_with(|| {
            let symbol = Symbol::new(&format!("text.{}", globals.len()));
            globals.push(Global::Constant(symbol.clone(), format!("{text}\0").into()));
            symbol
        });
        symbol.clone()
    }

    /// A static object: the words of `header`, then `bytes` and a zero.
    pub fn string(&mut self, mut header: Vec<Word>, bytes: &[u8]) -> Symbol {
        let padded = [bytes, &[0; 8]].concat();
        header.extend(padded.as_chunks().0.iter().map(|&word| Word::Int(i64::from_le_bytes(word))));
        let symbol = Symbol::new(&format!("string.{}", self.program.globals.len()));
        self.program.globals.push(Global::Table(symbol.clone(), header));
        symbol
    }

    /// The line of `place`, as `runtime_fail` takes it.
    pub fn line(&self, place: Option<Span>) -> Expr {
        Expr::Int(place.map_or(0, |span| self.lines.line_column(span.start).line as i64))
    }

    /// A call that ends the program. The message is a format of C for at most two `details`.
    pub fn failure(&mut self, place: Option<Span>, message: &str, details: Vec<Expr>) -> Call {
        let arguments = vec![self.line(place), Expr::Symbol(self.text(message))];
        Call::direct("runtime_fail", [arguments, details].concat())
    }

    /// The assembly of a program that runs `body`, and has this exit status if it fails.
    pub fn finish(mut self, body: Vec<Stmt>, failure_status: i64) -> String {
        let mut start = ir::Function::new(Symbol::new("program"));
        start.body = body;
        let name = Expr::Symbol(self.text(&self.source.path.display().to_string()));
        let arguments = vec![Expr::Symbol(start.name.clone()), name, failure_status.into()];
        let mut main = ir::Function::new(Symbol::new("main"));
        main.body.push(Stmt::Call(Call::direct("runtime_start", arguments)));
        main.exported = true;
        self.program.functions.extend([start, main]);
        backend::compile(self.program, backend::Stage::Assembly)
    }
}

/// A new cell that holds `fields`. They are evaluated once it exists, so they must not allocate.
pub fn allocate(function: &mut ir::Function, fields: Vec<Expr>) -> Expr {
    let (cell, size) = (function.var(Class::Int), fields.len() as i64);
    let ask = |name| {
        Stmt::Assign(cell, Expr::Call(Class::Int, Call::direct(name, vec![size.into(), 0.into()])))
    };
    let mut code = if size > SMALL_WORDS {
        vec![ask("gc_allocate")]
    } else {
        let run = |field| Expr::Symbol(Symbol::new("gc_runs")).plus((2 * size + field) * WORD);
        let next = function.var(Class::Int);
        let is_spent = Expr::Var(next).compare(Comparison::Greater, run(1).load(Width::Word));
        vec![
            Stmt::Assign(cell, run(0).load(Width::Word)),
            Stmt::Assign(next, Expr::Var(cell).plus(size * WORD)),
            Stmt::Store(Width::Word, run(0), next.into()),
            Stmt::If(is_spent, vec![ask("gc_refill")], vec![]),
        ]
    };
    let store = |(at, field)| Stmt::Store(Width::Word, Expr::Var(cell).plus(at * WORD), field);
    code.extend((0..).zip(fields).map(store));
    Expr::Var(cell).after(code)
}

/// Makes the executable `output`, with the collector and the language's own `library`.
///
/// # Errors
/// As for [`Source::make`] and [`backend::link`].
pub fn link(
    source: &Source,
    assembly: &str,
    library: &[u8],
    output: &OsStr,
) -> Result<(), Failure> {
    let objects: [&[u8]; 3] = [
        include_bytes!(concat!(env!("OUT_DIR"), "/collector.o")),
        include_bytes!(concat!(env!("OUT_DIR"), "/start.o")),
        library,
    ];
    source.make(output, |output| backend::link(assembly, &objects, output))
}
