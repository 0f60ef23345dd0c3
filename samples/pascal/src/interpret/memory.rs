//! The interpreter's memory: a stack of frames and a heap, in one space of addresses.

use crate::fault::Fault;
use crate::value::Value;
use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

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
    /// The constants whose address has been taken.
    constants: HashMap<Rc<[u8]>, i64>,
}

impl Memory {
    pub fn new(globals_size: u64) -> Self {
        let stack = vec![0; globals_size as usize];
        Memory {
            stack_limit: stack.len() + MAX_STACK,
            stack,
            heap: Vec::new(),
            free: HashMap::new(),
            constants: HashMap::new(),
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
        let size = size_class(size);
        if let Some(address) = self.free.get_mut(&size).and_then(Vec::pop) {
            self.bytes_mut(address, size)?.fill(0);
            return Ok(address);
        }
        let start = self.heap.len();
        if size > MAX_HEAP - start as u64 || self.heap.try_reserve(size as usize).is_err() {
            return Err(Fault::OutOfMemory);
        }
        self.heap.resize(start + size as usize, 0);
        Ok(HEAP + start as i64)
    }

    pub fn release(&mut self, address: i64, size: u64) {
        self.free.entry(size_class(size)).or_default().push(address);
    }

    pub fn constant(&mut self, bytes: &[u8]) -> Result<i64, Fault> {
        if let Some(&address) = self.constants.get(bytes) {
            return Ok(address);
        }
        let address = self.allocate(bytes.len() as u64)?;
        self.bytes_mut(address, bytes.len() as u64)?.copy_from_slice(bytes);
        self.constants.insert(bytes.into(), address);
        Ok(address)
    }

    pub fn bytes(&self, address: i64, size: u64) -> Result<&[u8], Fault> {
        let area = if address < HEAP { &self.stack } else { &self.heap };
        area.get(range(address, size)).ok_or(Fault::InvalidPointer)
    }

    pub fn bytes_mut(&mut self, address: i64, size: u64) -> Result<&mut [u8], Fault> {
        let area = if address < HEAP { &mut self.stack } else { &mut self.heap };
        area.get_mut(range(address, size)).ok_or(Fault::InvalidPointer)
    }

    pub fn word(&self, address: i64) -> Result<i64, Fault> {
        self.bytes(address, 8).map(word)
    }

    pub fn store(&mut self, address: i64, size: u64, value: &Value) -> Result<(), Fault> {
        let place = self.bytes_mut(address, size)?;
        let bytes = match value {
            Value::Int(value) => &value.to_le_bytes(),
            Value::Real(value) => &value.to_le_bytes(),
            _ => value.bytes(),
        };
        place.copy_from_slice(bytes.get(..size as usize).ok_or(Fault::InvalidPointer)?);
        Ok(())
    }
}

/// The number in these eight bytes or fewer.
pub fn word(bytes: &[u8]) -> i64 {
    let mut word = [0; 8];
    word[..bytes.len()].copy_from_slice(bytes);
    i64::from_le_bytes(word)
}

/// Sizes are rounded up by an eighth at most, so that the blocks of a growing string are reused.
fn size_class(size: u64) -> u64 {
    let step = 1 << size.max(64).ilog2() >> 3;
    size.clamp(1, MAX_HEAP + 1).next_multiple_of(step)
}

/// An empty range is good wherever it is.
fn range(address: i64, size: u64) -> Range<usize> {
    if size == 0 {
        return 0..0;
    }
    let start = address.wrapping_sub(if address < HEAP { GLOBALS } else { HEAP }) as usize;
    start..start.saturating_add(size as usize)
}
