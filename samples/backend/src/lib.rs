//! A compiler back end for x86-64 Linux: give it a tree in the language of [`ir`], and get GNU
//! assembly.
//!
//! ```
//! use backend::ir::{Call, Expr, Function, Program, Stmt, Symbol};
//!
//! // int main() { putchar('!'); return 0; }
//! let mut main = Function::new(Symbol::new("main"));
//! main.exported = true;
//! main.body = vec![
//!     Stmt::Call(Call::direct("putchar", vec![Expr::Int(33)])),
//!     Stmt::Return(Some(Expr::Int(0))),
//! ];
//! let program = Program { functions: vec![main], globals: vec![] };
//! let assembly = backend::compile(program, backend::Stage::Assembly);
//! assert!(assembly.contains("call putchar"));
//! ```
//!
//! [`link`] then makes an executable. The passes, in order:
//!
//! | Module | Result |
//! |---|---|
//! | `select` | a tree with constants folded and costly operators replaced by cheap ones |
//! | `rtl` | RTL: a control-flow graph of instructions over any number of pseudo-registers |
//! | `ertl` | ERTL: RTL with the calling convention and the machine's fixed registers explicit |
//! | `allocate` | machine registers only, through liveness, interference, colouring and spilling |
//! | `ltl` | LTL: the same with the stack frame laid out |
//! | `linear` | a list of instructions and jumps |
//! | `assembly` | text |
//!
//! The first two recurse over the tree, so the caller bounds its depth. Time is proportional to the
//! size of a function times the number of its variables that are live at once.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod allocate;
mod assembly;
mod cfg;
mod ertl;
pub mod ir;
mod linear;
mod link;
mod ltl;
mod print;
mod register;
mod rtl;
mod select;

pub use link::link;

/// How far [`compile`] goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Control-flow graphs over pseudo-registers.
    Rtl,
    /// The same, with the System V calling convention made explicit.
    Ertl,
    /// The same, over machine registers and stack slots.
    Ltl,
    /// GNU assembly, for an executable that is not position-independent.
    Assembly,
}

/// Compiles `program` as far as `stage`, and returns the text of that stage.
pub fn compile(program: ir::Program, stage: Stage) -> String {
    let mut literals = rtl::FloatLiterals::new();
    let mut functions = Vec::new();
    for mut tree in program.functions {
        select::simplify(&mut tree);
        let mut function = rtl::translate(&tree, &mut literals);
        if stage >= Stage::Ertl {
            ertl::make_explicit(&mut function);
        }
        if stage >= Stage::Ltl {
            allocate::assign_registers(&mut function);
            ltl::lay_out_frame(&mut function);
        }
        functions.push(match stage {
            Stage::Assembly => assembly::function(&function, &linear::linearise(&function)),
            _ => function.to_string(),
        });
    }
    if stage == Stage::Assembly {
        functions.push(assembly::data(&program.globals, &literals));
    }
    functions.join("\n")
}
