//! Builds the parts of the syntax tree that take more than a line of the grammar.

use super::{Regexp, RegexpKind};
use rmenhir_common::diagnostic::Diagnostic;
use rmenhir_common::reader::Reader;
use rmenhir_common::source::Loc;
use rmenhir_runtime::Span;

/// A pattern, and the most operators that any part of it is under.
pub(super) struct Operand {
    pub regexp: Regexp,
    levels: usize,
}

impl Operand {
    pub fn leaf(kind: RegexpKind, loc: Loc) -> Self {
        Operand { regexp: Regexp { kind, loc }, levels: 0 }
    }

    /// The pattern under the operator at this index, with which it makes up `tokens`.
    pub fn wrap(
        self,
        reader: &Reader<'_>,
        tokens: Span,
        operator: usize,
        kind: impl FnOnce(Box<Regexp>) -> RegexpKind,
    ) -> Result<Self, Diagnostic> {
        let levels = self.levels + 1;
        reader.check_depth(levels, reader.token(operator))?;
        let regexp = Regexp { kind: kind(Box::new(self.regexp)), loc: reader.loc(tokens) };
        Ok(Operand { regexp, levels })
    }

    /// The pattern of an operator's second operand, whose levels now count in the first's.
    pub fn absorb(&mut self, second: Operand) -> Box<Regexp> {
        self.levels = self.levels.max(second.levels);
        Box::new(second.regexp)
    }
}

/// A sequence or a choice, unless it has only one part.
pub(super) fn list(mut parts: Vec<Operand>, kind: fn(Vec<Regexp>) -> RegexpKind) -> Operand {
    let [first, .., last] = &parts[..] else { return parts.remove(0) };
    let loc = first.regexp.loc.to(last.regexp.loc);
    let levels = parts.iter().map(|part| part.levels).max().unwrap_or(0);
    let kind = kind(parts.into_iter().map(|part| part.regexp).collect());
    Operand { regexp: Regexp { kind, loc }, levels }
}

/// A count to which one can be added. One that large is far past the limit on a pattern's size,
/// which reports it.
pub(super) fn count(digits: &str) -> u32 {
    digits.parse().unwrap_or(u32::MAX).min(u32::MAX - 1)
}

/// The least and the greatest count of the range at `tokens`, which does not include `end`.
pub(super) fn bounds(
    reader: &mut Reader<'_>,
    tokens: Span,
    min: u32,
    end: Option<u32>,
) -> (u32, Option<u32>) {
    if end.is_some_and(|end| end <= min) {
        reader.report(tokens, Diagnostic::error("this range is empty").at(reader.loc(tokens), ""));
    }
    (min, end.map(|end| end.saturating_sub(1)))
}
