//! When two types go together. ISO Pascal goes by name, and the other dialects more by structure.

use super::Checker;
use crate::ast::Mode;
use crate::types::{
    CHAR, ERROR, INTEGER, Kind, NIL, POINTER, Packing, Parameter, Signature, TEXT, TypeId,
};

impl Checker {
    /// Whether values of the two types can be compared, and one stored as the other.
    pub(super) fn compatible(&self, a: TypeId, b: TypeId) -> bool {
        let types = self.types();
        let (a, b) = (types.host(a), types.host(b));
        if a == b || a == ERROR || b == ERROR {
            return true;
        }
        let either = |ty| a == ty || b == ty;
        match (types.kind(a), types.kind(b)) {
            (Kind::Real(_), Kind::Real(_)) => true,
            (Kind::Pointer(_), Kind::Pointer(_)) if either(NIL) || either(POINTER) => true,
            (Kind::Dynamic { .. }, _) | (_, Kind::Dynamic { .. }) if either(NIL) => true,
            (&Kind::Set(first), &Kind::Set(second)) => {
                let packings = [types.packing(a), types.packing(b)];
                let are_alike = packings[0] == packings[1] || packings.contains(&Packing::Either);
                self.compatible(first, second) && (are_alike || !self.is_iso())
            }
            (Kind::Routine(a), Kind::Routine(b)) => self.congruent(a, b),
            (&Kind::Array { index: i, element: e }, &Kind::Array { index: j, element: f })
                if !self.is_iso() && !self.is_character_array(a) =>
            {
                self.compatible(i, j) && types.bounds(i) == types.bounds(j) && self.same_type(e, f)
            }
            (Kind::Array { .. }, Kind::Array { .. }) => {
                self.is_character_array(a)
                    && self.is_character_array(b)
                    && types.size(a) == types.size(b)
            }
            _ if self.is_iso() => false,
            (&Kind::Pointer(a), &Kind::Pointer(b)) => a == b || a == ERROR || b == ERROR,
            (Kind::File(_), Kind::File(_)) if either(TEXT) => false,
            (&Kind::Dynamic { element: a, .. }, &Kind::Dynamic { element: b, .. })
            | (&Kind::File(a), &Kind::File(b)) => self.same_type(a, b),
            (Kind::ShortString, Kind::ShortString) => types.size(a) == types.size(b),
            _ => false,
        }
    }

    /// Whether a variable of one type can stand for one of the other.
    pub(super) fn same_type(&self, a: TypeId, b: TypeId) -> bool {
        let types = self.types();
        match (types.kind(a), types.kind(b)) {
            _ if a == b || a == ERROR || b == ERROR => true,
            (Kind::Routine(a), Kind::Routine(b)) => self.congruent(a, b),
            (&Kind::Open(a), &Kind::Open(b)) => self.same_type(a, b),
            (
                &Kind::Conformant { index: i, element: e },
                &Kind::Conformant { index: j, element: f },
            ) => i == j && self.same_type(e, f) && types.packing(a) == types.packing(b),
            _ => !self.is_iso() && self.compatible(a, b) && types.shape(a) == types.shape(b),
        }
    }

    /// In ISO Pascal, whether it is a string type.
    pub(super) fn is_character_array(&self, ty: TypeId) -> bool {
        let types = self.types();
        match *types.kind(ty) {
            Kind::Array { index, element } if self.is_iso() => {
                let is_from_one = matches!(types.bounds(index), Some((1, 2..)));
                element == CHAR
                    && types.is_packed(ty)
                    && types.host(index) == INTEGER
                    && is_from_one
            }
            Kind::Array { element, .. } => types.host(element) == CHAR,
            _ => false,
        }
    }

    fn congruent(&self, a: &Signature, b: &Signature) -> bool {
        // Integers of any size travel alike, and `longint` is `integer` to some of Free Pascal's modes.
        let agree = |a, b| {
            self.same_type(a, b)
                || (!self.is_iso() && [a, b].map(|ty| self.types().host(ty)) == [INTEGER; 2])
        };
        let matches = |(a, b): (&Parameter, &Parameter)| match (a.mode, b.mode) {
            _ if self.is_iso() && a.starts_section != b.starts_section => false,
            (Mode::Var, Mode::Var) => self.same_type(a.ty, b.ty),
            (Mode::Var, _) | (_, Mode::Var) => false,
            _ => agree(a.ty, b.ty),
        };
        a.parameters.len() == b.parameters.len()
            && a.parameters.iter().zip(&b.parameters).all(matches)
            && agree(a.result, b.result)
    }

    /// Whether no call could tell two routines of one name apart.
    pub(super) fn same_parameters(&self, a: &Signature, b: &Signature) -> bool {
        let mut pairs = a.parameters.iter().zip(&b.parameters);
        a.parameters.len() == b.parameters.len() && pairs.all(|(a, b)| a.ty == b.ty)
    }
}
