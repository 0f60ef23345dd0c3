//! The machine that runs P-code.

use crate::pcode::{Instruction, MAX_CELLS, Operator, Program};
use rmenhir_runtime::Error;
use std::io::{self, BufRead, Read, Write};

/// The most calls that may be in progress.
const MAX_CALLS: usize = 1_000_000;

/// Why the machine stopped.
enum Stop {
    Halted,
    Fault(String),
    Output(io::Error),
}

impl From<&str> for Stop {
    fn from(message: &str) -> Self {
        Stop::Fault(message.to_owned())
    }
}

#[derive(Default)]
struct Machine {
    /// The address of the next instruction.
    next: usize,
    stack: Vec<i64>,
    /// Where the current frame starts.
    frame: usize,
    /// The callers' `next` and `frame`.
    callers: Vec<(usize, usize)>,
}

/// Runs `program` to its end or its first fault. The outer error is a failure to write.
pub fn run(
    program: &Program,
    input: &mut impl BufRead,
    output: &mut impl Write,
) -> io::Result<Result<(), Error>> {
    let mut machine = Machine::default();
    loop {
        let (instruction, span) = program[machine.next];
        machine.next += 1;
        match machine.execute(instruction, input, output) {
            Ok(()) => {}
            Err(Stop::Halted) => return Ok(Ok(())),
            Err(Stop::Fault(message)) => return Ok(Err(Error::new(span, message))),
            Err(Stop::Output(error)) => return Err(error),
        }
    }
}

impl Machine {
    fn execute(
        &mut self,
        instruction: Instruction,
        input: &mut impl BufRead,
        output: &mut impl Write,
    ) -> Result<(), Stop> {
        match instruction {
            Instruction::Push(value) => self.push(value)?,
            Instruction::Drop => _ = self.pop()?,
            Instruction::Reserve(cells) => self.stack.resize(self.above(cells)?, 0),
            Instruction::Global(offset) => self.push(offset as i64)?,
            Instruction::Local(offset) => self.push((self.frame + offset) as i64)?,
            Instruction::Index(length) => {
                let (index, array) = (self.pop()?, self.pop()?);
                if !(0..length as i64).contains(&index) {
                    let message = format!("the index {index} is not from 0 to {}", length - 1);
                    return Err(Stop::Fault(message));
                }
                self.push(array + index)?;
            }
            Instruction::Load(cells) => {
                let address = self.pop()? as usize;
                self.above(cells)?;
                self.stack.extend_from_within(address..address + cells);
            }
            Instruction::Store(cells) => {
                let start = self.below(cells + 1)?;
                let address = self.stack[start] as usize;
                self.stack.copy_within(start + 1.., address);
                self.stack.truncate(start);
            }
            Instruction::Negate => self.operate(0, Operator::Subtract)?,
            Instruction::Not => self.operate(0, Operator::Equal)?,
            Instruction::Operate(operator) => {
                let left = self.stack.swap_remove(self.below(2)?);
                self.operate(left, operator)?;
            }
            Instruction::Jump(target) => self.next = target,
            Instruction::JumpIfZero(target) => {
                if self.pop()? == 0 {
                    self.next = target;
                }
            }
            Instruction::Call { .. } if self.callers.len() == MAX_CALLS => {
                return Err(Stop::Fault(format!("stack overflow: more than {MAX_CALLS} calls")));
            }
            Instruction::Call { entry, cells } => {
                self.callers.push((self.next, self.frame));
                (self.next, self.frame) = (entry, self.below(cells)?);
            }
            Instruction::Return => {
                let result = self.pop()?;
                self.stack.truncate(self.frame);
                (self.next, self.frame) = self.callers.pop().ok_or("stack underflow")?;
                self.push(result)?;
            }
            Instruction::NoResult => return Err("the function ends without `retourne`".into()),
            Instruction::Read => {
                output.flush().map_err(Stop::Output)?;
                self.push(read_integer(input)?)?;
            }
            Instruction::Write => writeln!(output, "{}", self.pop()?).map_err(Stop::Output)?,
            Instruction::Halt => return Err(Stop::Halted),
        }
        Ok(())
    }

    /// Replaces the top of the stack, which is the right operand, with the result.
    fn operate(&mut self, a: i64, operator: Operator) -> Result<(), Stop> {
        const OVERFLOW: &str = "the result does not fit in 64 bits";
        let b = self.pop()?;
        self.push(match operator {
            Operator::Add => a.checked_add(b).ok_or(OVERFLOW)?,
            Operator::Subtract => a.checked_sub(b).ok_or(OVERFLOW)?,
            Operator::Multiply => a.checked_mul(b).ok_or(OVERFLOW)?,
            Operator::And => (a != 0 && b != 0).into(),
            Operator::Or => (a != 0 || b != 0).into(),
            Operator::Equal => (a == b).into(),
            Operator::NotEqual => (a != b).into(),
            Operator::Less => (a < b).into(),
            Operator::LessEqual => (a <= b).into(),
            Operator::Greater => (a > b).into(),
            Operator::GreaterEqual => (a >= b).into(),
        })
    }

    fn push(&mut self, value: i64) -> Result<(), Stop> {
        self.above(1)?;
        self.stack.push(value);
        Ok(())
    }

    fn pop(&mut self) -> Result<i64, Stop> {
        Ok(self.stack.pop().ok_or("stack underflow")?)
    }

    /// The height of the stack with so many more cells.
    fn above(&self, cells: usize) -> Result<usize, Stop> {
        match self.stack.len() + cells {
            height @ ..=MAX_CELLS => Ok(height),
            _ => Err(Stop::Fault(format!("stack overflow: more than {MAX_CELLS} cells"))),
        }
    }

    /// The height of the stack with so many fewer cells.
    fn below(&self, cells: usize) -> Result<usize, Stop> {
        Ok(self.stack.len().checked_sub(cells).ok_or("stack underflow")?)
    }
}

/// Reads the next word, and no more than the blank that ends it.
fn read_integer(input: &mut impl BufRead) -> Result<i64, Stop> {
    const MAX_LENGTH: usize = 64;
    let is_blank = |byte: &io::Result<u8>| byte.as_ref().is_ok_and(u8::is_ascii_whitespace);
    let bytes = input.bytes().skip_while(is_blank).take_while(|byte| !is_blank(byte));
    let word = (bytes.take(MAX_LENGTH).collect::<io::Result<Vec<u8>>>())
        .map_err(|error| Stop::Fault(format!("cannot read: {error}")))?;
    let text = String::from_utf8_lossy(&word);
    match text.trim_start_matches('\u{FEFF}').parse() {
        Ok(value) if word.len() < MAX_LENGTH => Ok(value),
        _ if word.is_empty() => Err("there is no more input".into()),
        _ => Err(Stop::Fault(format!("the input {text:?} is not an integer of 64 bits"))),
    }
}
