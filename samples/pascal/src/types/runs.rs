//! Where a value holds counted references: its long strings, dynamic arrays and files.

use super::{Kind, TypeId, Types};

/// A type has fewer runs than this, which is also their bound in `library/core/counted.pas`.
pub const MAX_RUNS: usize = 10_000;

/// `count` references, `stride` bytes apart.
#[derive(Clone, Copy)]
pub struct Run {
    pub offset: u64,
    pub count: u64,
    pub stride: u64,
}

impl Types {
    pub fn runs(&self, ty: TypeId) -> &[Run] {
        &self.entry(ty).runs
    }

    pub fn is_counted(&self, ty: TypeId) -> bool {
        !self.runs(ty).is_empty()
    }

    pub(super) fn runs_of(&self, kind: &Kind) -> Vec<Run> {
        let shifted = |run: Run, by: u64| Run { offset: run.offset + by, ..run };
        match kind {
            Kind::LongString | Kind::File(_) | Kind::Dynamic { is_counted: true, .. } => {
                vec![Run { offset: 0, count: 1, stride: 0 }]
            }
            Kind::Record(record) => {
                let runs = record.fields.values().flat_map(|field| {
                    self.runs(field.ty).iter().map(|&run| shifted(run, field.offset))
                });
                let mut runs: Vec<_> = runs.take(MAX_RUNS).collect();
                runs.sort_by_key(|run| run.offset);
                runs
            }
            &Kind::Array { index, element } if self.is_counted(element) => {
                let count = self.bounds(index).map_or(0, |(low, high)| (high - low + 1) as u64);
                let stride = self.size(element);
                // A run in each element makes a grid, which is cut along its longer side.
                let runs = self.runs(element).iter().flat_map(|&inner| {
                    let outer = Run { count, stride, ..inner };
                    let (short, long) =
                        if inner.count < count { (inner, outer) } else { (outer, inner) };
                    (0..short.count).map(move |row| shifted(long, row * short.stride))
                });
                runs.take(MAX_RUNS).collect()
            }
            _ => Vec::new(),
        }
    }
}
