//! The primitives that `library/core/host.pas` declares. Native programs have theirs in `runtime.c`.

use super::memory::Memory;
use crate::fault::Fault;
use crate::value::Value;
use std::collections::HashMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, UNIX_EPOCH};

/// What a program sees of the world.
pub struct Host<'a> {
    input: &'a mut dyn Read,
    output: &'a mut dyn Write,
    /// The first is the program's name.
    pub arguments: Vec<OsString>,
    /// Whether the input and the output are terminals.
    pub terminals: [bool; 2],
    /// By descriptor. The standard streams have 0 to 2.
    files: HashMap<i64, File>,
    last_descriptor: i64,
}

impl<'a> Host<'a> {
    pub fn new(input: &'a mut dyn Read, output: &'a mut dyn Write) -> Self {
        let (arguments, files) = (Vec::new(), HashMap::new());
        Host { input, output, arguments, terminals: [false; 2], files, last_descriptor: 2 }
    }

    pub(super) fn call(
        &mut self,
        name: &str,
        arguments: &[Value],
        memory: &mut Memory,
    ) -> Result<Value, Fault> {
        let int = |position: usize| arguments[position].int();
        let real = |position: usize| arguments[position].real();
        let count = |position: usize| int(position).max(0) as u64;
        // An open array is an address and a length.
        let bytes = |position: usize| memory.bytes(int(position), count(position + 1));
        let text = |position: usize| bytes(position).map(String::from_utf8_lossy);
        let done = |result: io::Result<i64>| match result {
            Ok(value) => value,
            Err(error) if error.kind() == ErrorKind::NotFound => -2,
            Err(_) => -5,
        };
        Ok(Value::Int(match name {
            "allocate" => memory.allocate(count(0))?,
            "compare" => bytes(0)?.cmp(bytes(2)?) as i64,
            "fail" => return Err(Fault::Library(int(0) as u8, text(1)?.into())),
            "round_to_digits" => {
                let text = format!("{:.*e}", count(1) as usize - 1, real(0)).replace('.', "");
                let (digits, exponent) = text.split_once('e').expect("the format has an exponent");
                memory.bytes_mut(int(2), count(1))?.copy_from_slice(digits.as_bytes());
                exponent.parse().expect("the exponent is a number")
            }
            "nearest_real" => return Ok(Value::Real(text(0)?.parse().unwrap_or(0.0))),
            "raise_to" => return Ok(Value::Real(real(0).powf(real(1)))),
            "angle_of" => return Ok(Value::Real(real(0).atan2(real(1)))),
            "decimal_log" => return Ok(Value::Real(real(0).log10())),
            "binary_log" => return Ok(Value::Real(real(0).log2())),
            "os_open" => {
                let (mut options, purpose) = (File::options(), int(2));
                options.read(purpose < 3).write(purpose > 0).append(purpose == 3);
                let file =
                    options.create(purpose == 2).truncate(purpose == 2).open(path(bytes(0)?));
                done(file.map(|file| self.keep(file)))
            }
            "os_scratch" => done(tempfile::tempfile().map(|file| self.keep(file))),
            "os_remove" => done(fs::remove_file(path(bytes(0)?)).map(|()| 0)),
            "os_rename" => done(fs::rename(path(bytes(0)?), path(bytes(2)?)).map(|()| 0)),
            "os_read" => done(self.read(int(0), memory.bytes_mut(int(1), count(2))?)),
            "os_write" => done(self.write(int(0), bytes(1)?).map(|()| int(2))),
            "os_seek" => {
                let places = [
                    SeekFrom::Start(int(1) as u64),
                    SeekFrom::Current(int(1)),
                    SeekFrom::End(int(1)),
                ];
                done(
                    self.file(int(0))
                        .and_then(|file| Ok(file.seek(places[int(2) as usize])? as i64)),
                )
            }
            "os_cut" => done(self.file(int(0)).and_then(|file| file.set_len(count(1)).map(|()| 0))),
            "os_is_terminal" => (self.terminals.get(int(0) as usize) == Some(&true)).into(),
            "os_clock" => UNIX_EPOCH.elapsed().unwrap_or_default().as_micros() as i64,
            "os_argument" => match self.arguments.get(int(0) as usize) {
                Some(argument) => {
                    _ = memory.bytes_mut(int(1), count(2))?.write(argument.as_encoded_bytes());
                    argument.len() as i64
                }
                None => -1,
            },
            _ => return self.procedure(name, arguments, memory).map(|()| Value::Int(0)),
        }))
    }

    fn procedure(
        &mut self,
        name: &str,
        arguments: &[Value],
        memory: &mut Memory,
    ) -> Result<(), Fault> {
        let int = |position: usize| arguments[position].int();
        let count = |position: usize| int(position).max(0) as u64;
        match name {
            "deallocate" => memory.release(int(0), count(1)),
            "move" => {
                let bytes = memory.bytes(int(0), count(2))?.to_vec();
                memory.bytes_mut(int(1), count(2))?.copy_from_slice(&bytes);
            }
            "fill" => memory.bytes_mut(int(0), count(1))?.fill(int(2) as u8),
            "os_close" => _ = self.files.remove(&int(0)),
            "os_sleep" => std::thread::sleep(Duration::from_millis(count(0))),
            "os_keyboard" => {
                let lines = if int(0) == 0 { ["icanon", "echo"] } else { ["-icanon", "-echo"] };
                _ = Command::new("stty")
                    .args(lines)
                    .args(["min", &int(1).to_string(), "time", "0"])
                    .status();
            }
            _ => unreachable!("the library declares no primitive `{name}`"),
        }
        Ok(())
    }

    fn keep(&mut self, file: File) -> i64 {
        self.last_descriptor += 1;
        self.files.insert(self.last_descriptor, file);
        self.last_descriptor
    }

    fn file(&mut self, descriptor: i64) -> io::Result<&mut File> {
        self.files.get_mut(&descriptor).ok_or(ErrorKind::InvalidInput.into())
    }

    fn read(&mut self, descriptor: i64, target: &mut [u8]) -> io::Result<i64> {
        let source = if descriptor == 0 { &mut *self.input } else { self.file(descriptor)? };
        Ok(source.read(target)? as i64)
    }

    fn write(&mut self, descriptor: i64, bytes: &[u8]) -> io::Result<()> {
        match descriptor {
            1 => self.output.write_all(bytes).and_then(|()| self.output.flush()),
            2 => io::stderr().write_all(bytes),
            _ => self.file(descriptor)?.write_all(bytes),
        }
    }
}

fn path(name: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(name).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(name).into_owned().into();
}
