//! The interpreter's memory: a stack of frames and a heap, in one space of addresses.

use crate::fault::Fault;
use crate::value::Value;
use std::collections::HashMap;
use std::ops::Range;

/// The address of the program's own frame, at the bottom of the stack.
pub const GLOBALS: i64 = 1 << 32;
const HEAP: i64 = 1 << 40;
/// Beyond the globals. Native programs have as much.
const MAX_STACK: usize = 256 << 20;
const MAX_HEAP: u64 = 4 << 30;

pub struct Memory {
    stack: Vec<u8>,
    stack_limit: usize,
    heap: Vec<u8>,
    /// Released blocks, by size.
    free: HashMap<u64, Vec<i64>>,
}

impl Memory {
    pub fn new(globals_size: u64) -> Self {
        let stack = vec![0; globals_size as usize];
        Memory {
            stack_limit: stack.len() + MAX_STACK,
            stack,
            heap: Vec::new(),
            free: HashMap::new(),
        }
    }

    /// A new frame, all zero.
    pub fn push(&mut self, size: u64) -> Result<i64, Fault> {
        let start = self.stack.len();
        if start + size as usize > self.stack_limit {
            return Err(Fault::StackOverflow);
        }
        self.stack.resize(start + size as usize, 0);
        Ok(GLOBALS + start as i64)
    }

    pub fn pop(&mut self, frame: i64) {
        self.stack.truncate((frame - GLOBALS) as usize);
    }

    /// A new block, all zero.
    pub fn allocate(&mut self, size: u64) -> Result<i64, Fault> {
        if let Some(address) = self.free.get_mut(&size).and_then(Vec::pop) {
            self.bytes_mut(address, size)?.fill(0);
            return Ok(address);
        }
        let (start, size) = (self.heap.len(), size.max(1));
        if size > MAX_HEAP - start as u64 || self.heap.try_reserve(size as usize).is_err() {
            return Err(Fault::OutOfMemory);
        }
        self.heap.resize(start + size as usize, 0);
        Ok(HEAP + start as i64)
    }

    pub fn release(&mut self, address: i64, size: u64) {
        self.free.entry(size).or_default().push(address);
    }

    pub fn bytes(&self, address: i64, size: u64) -> Result<&[u8], Fault> {
        let area = if address < HEAP { &self.stack } else { &self.heap };
        area.get(range(address, size)).ok_or(Fault::InvalidPointer)
    }

    fn bytes_mut(&mut self, address: i64, size: u64) -> Result<&mut [u8], Fault> {
        let area = if address < HEAP { &mut self.stack } else { &mut self.heap };
        area.get_mut(range(address, size)).ok_or(Fault::InvalidPointer)
    }

    pub fn word(&self, address: i64) -> Result<i64, Fault> {
        Ok(i64::from_le_bytes(self.bytes(address, 8)?.try_into().expect("eight bytes")))
    }

    pub fn store(&mut self, address: i64, size: u64, value: &Value) -> Result<(), Fault> {
        let place = self.bytes_mut(address, size)?;
        match value {
            Value::Int(value) => place.copy_from_slice(&value.to_le_bytes()[..size as usize]),
            Value::Real(value) => place.copy_from_slice(&value.to_le_bytes()),
            _ => place.copy_from_slice(value.bytes()),
        }
        Ok(())
    }
}

fn range(address: i64, size: u64) -> Range<usize> {
    let start = address.wrapping_sub(if address < HEAP { GLOBALS } else { HEAP }) as usize;
    start..start.saturating_add(size as usize)
}
