//! `input` and `output` for the interpreter. They behave as Free Pascal's do, and as `runtime.c`.

use super::real_text;
use crate::fault::Fault;
use crate::tree::Input;
use crate::types::{Kind, TypeId, Types};
use crate::value::Value;
use std::io::{BufRead, BufReader, BufWriter, Read, Write};
use std::str::FromStr;

/// What `read` gives for a character at the end of the input.
const END_OF_FILE: u8 = 26;
const MAX_NUMBER_LENGTH: usize = 255;

pub struct Console<'a> {
    input: BufReader<&'a mut dyn Read>,
    output: BufWriter<&'a mut dyn Write>,
}

impl<'a> Console<'a> {
    pub fn new(input: &'a mut dyn Read, output: &'a mut dyn Write) -> Self {
        Console { input: BufReader::new(input), output: BufWriter::new(output) }
    }

    pub fn flush(&mut self) -> Result<(), Fault> {
        self.output.flush().or(Err(Fault::Output))
    }

    fn peek(&mut self) -> Option<u8> {
        if self.input.buffer().is_empty() {
            // A prompt must show before the program waits. A failure shows at the next write.
            _ = self.flush();
        }
        self.input.fill_buf().ok()?.first().copied()
    }

    fn next_if(&mut self, wanted: impl Fn(u8) -> bool) -> Option<u8> {
        self.peek().filter(|&byte| wanted(byte)).inspect(|_| self.input.consume(1))
    }

    pub fn read(&mut self, operation: Input) -> Result<Value, Fault> {
        let ends_line = |byte| byte == b'\n' || byte == b'\r';
        Ok(Value::Int(match operation {
            Input::Eof => self.peek().is_none().into(),
            Input::Eoln => self.peek().is_none_or(ends_line).into(),
            Input::Peek => self.peek().filter(|&byte| !ends_line(byte)).unwrap_or(b' ').into(),
            Input::Char => self.next_if(|_| true).unwrap_or(END_OF_FILE).into(),
            Input::Integer => self.number()?,
            Input::Real => return self.number().map(Value::Real),
            Input::SkipLine => {
                while self.next_if(|byte| !ends_line(byte)).is_some() {}
                self.next_if(|byte| byte == b'\r');
                self.next_if(|byte| byte == b'\n');
                0
            }
            Input::IntegerLine => {
                let value = self.number()?;
                self.read(Input::SkipLine)?;
                value
            }
        }))
    }

    /// The next word, which must be a number; zero at the end of the input.
    fn number<T: FromStr + Default>(&mut self) -> Result<T, Fault> {
        while self.next_if(|byte| byte <= b' ').is_some() {}
        let mut word = String::new();
        while let Some(byte) = self.next_if(|byte| byte > b' ') {
            if !b"0123456789+-.eE".contains(&byte) || word.len() == MAX_NUMBER_LENGTH {
                return Err(Fault::BadNumber);
            }
            word.push(byte.into());
        }
        if word.is_empty() { Ok(T::default()) } else { word.parse().or(Err(Fault::BadNumber)) }
    }

    pub fn write(
        &mut self,
        value: &Value,
        types: &Types,
        ty: TypeId,
        width: i64,
        decimals: i64,
    ) -> Result<(), Fault> {
        let kind = types.kind(types.host(ty));
        let text = match (kind, value) {
            (Kind::Real(precision), Value::Real(x)) => {
                real_text::format(*x, *precision, width, decimals).into_bytes()
            }
            (Kind::Char, _) => vec![value.int() as u8],
            (Kind::Boolean, _) => Vec::from(if value.int() == 0 { "FALSE" } else { "TRUE" }),
            (_, Value::Int(ordinal)) => types.describe_value(ty, *ordinal).into_bytes(),
            // An array indexed from zero is taken for a C string.
            _ if types.string_start(ty) == Some(0) => {
                value.bytes().iter().copied().take_while(|&byte| byte != 0).collect()
            }
            _ => value.bytes().to_vec(),
        };
        let mut padding = text.len() as i64..width;
        let written = match kind {
            Kind::Enumeration(_) => (self.output.write_all(&text))
                .and_then(|()| padding.try_for_each(|_| self.output.write_all(b" "))),
            _ => (padding.try_for_each(|_| self.output.write_all(b" ")))
                .and_then(|()| self.output.write_all(&text)),
        };
        written.or(Err(Fault::Output))
    }
}
