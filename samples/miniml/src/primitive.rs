//! What the `external` declarations of the prelude stand for, and how the interpreter performs them.

use crate::ast::{Literal, wrap};
use crate::term::Constructor;
use crate::value::{List, Value};
use backend::ir::{BinaryOp, Comparison};
use std::io::{self, Write};

#[derive(Clone, Copy)]
pub struct Primitive<'a> {
    pub name: &'a str,
    pub arity: usize,
}

pub enum Meaning {
    Arithmetic(BinaryOp),
    Comparison(Comparison),
    /// The interpreter and the compiler know it by name.
    Other,
}

impl Primitive<'_> {
    pub fn meaning(self) -> Meaning {
        use {BinaryOp::*, Comparison as Is, Meaning::Arithmetic};
        match self.name {
            "+" => Arithmetic(Add),
            "-" => Arithmetic(Sub),
            "*" => Arithmetic(Mul),
            "/" => Arithmetic(Div),
            "mod" => Arithmetic(Rem),
            "land" => Arithmetic(And),
            "lor" => Arithmetic(Or),
            "lxor" => Arithmetic(Xor),
            "lsl" => Arithmetic(ShiftLeft),
            "asr" => Arithmetic(ShiftRight),
            "lsr" => Arithmetic(ShiftRightUnsigned),
            "=" => Meaning::Comparison(Is::Equal),
            "<>" => Meaning::Comparison(Is::NotEqual),
            "<" => Meaning::Comparison(Is::Less),
            "<=" => Meaning::Comparison(Is::LessEqual),
            ">" => Meaning::Comparison(Is::Greater),
            ">=" => Meaning::Comparison(Is::GreaterEqual),
            _ => Meaning::Other,
        }
    }
}

/// Why a run ends early.
pub enum Stop<Fault> {
    Fault(Fault),
    Output(io::Error),
}

pub struct World<'a> {
    unit: Value<'a>,
    booleans: [Value<'a>; 2],
}

impl<'a> World<'a> {
    pub fn new() -> Self {
        let constant = |constructor| Value::Data(constructor, List::default());
        let booleans = [false, true].map(Constructor::boolean).map(constant);
        World { unit: constant(Constructor::only("()", 0)), booleans }
    }

    pub fn perform(
        &self,
        primitive: Primitive,
        operands: &[Value<'a>],
    ) -> Result<Value<'a>, Stop<String>> {
        use {Literal::*, Value::Literal as Is};
        let fail = |why: &str| Err(Stop::Fault(why.to_owned()));
        let truth = |holds| Ok(self.booleans[usize::from(holds)].clone());
        let int = |value| Ok(Is(Int(wrap(value))));
        let print = |bytes: &[u8]| {
            io::stdout().write_all(bytes).map(|()| self.unit.clone()).map_err(Stop::Output)
        };
        match (primitive.meaning(), primitive.name, operands) {
            (_, "/" | "mod", [_, Is(Int(0))]) => fail("division by zero"),
            (_, "lsr", [Is(Int(a)), Is(Int(b))]) => int((a & i64::MAX).wrapping_shr(*b as u32)),
            (Meaning::Arithmetic(op), _, [Is(Int(a)), Is(Int(b))]) => {
                int(op.fold(*a, *b).expect("63 bits cannot overflow a division"))
            }
            (meaning @ Meaning::Comparison(_), _, [a, b]) | (meaning, "compare", [a, b]) => {
                match (a.compare(b), meaning) {
                    (None, _) => fail("functions cannot be compared"),
                    (Some(order), Meaning::Comparison(test)) => truth(test.holds(order as i64, 0)),
                    (Some(order), _) => int(order as i64),
                }
            }
            (_, "==", [a, b]) => truth(a.is(b)),
            (_, "ref", [value]) => Ok(Value::Ref(List::default().with(0, value.clone()))),
            (_, "!", [Value::Ref(cell)]) => Ok(cell.get(0).borrow().clone()),
            (_, ":=", [Value::Ref(cell), value]) => {
                cell.get(0).replace(value.clone());
                Ok(self.unit.clone())
            }
            (_, "^", [Is(Text(a)), Is(Text(b))]) => Ok(Is(Text([&**a, b].concat().into()))),
            (_, "String.length", [Is(Text(text))]) => int(text.len() as i64),
            (_, "string_of_int", [Is(Int(n))]) => Ok(Is(Text(n.to_string().as_bytes().into()))),
            (_, "Char.code", [Is(Char(code))]) => int(i64::from(*code)),
            (_, "print_int", [Is(Int(n))]) => print(n.to_string().as_bytes()),
            (_, "print_char", [Is(Char(code))]) => print(&[*code]),
            (_, "print_string", [Is(Text(text))]) => print(text),
            (_, "print_newline", _) => print(b"\n"),
            (_, "failwith", [Is(Text(text))]) => {
                fail(&format!("failure: {}", String::from_utf8_lossy(text)))
            }
            (_, "Syntax.negate", [Is(Int(n))]) => int(-n),
            (_, "Syntax.is_zero", [Is(Int(n))]) => truth(*n == 0),
            (_, "Syntax.refute", _) => fail("the assertion is false"),
            _ => unreachable!("the program is well typed"),
        }
    }
}
