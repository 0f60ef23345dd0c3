//! The parameters and the result in a heading, as a type.

use super::Checker;
use super::scope::{Entity, Scope};
use crate::Dialect;
use crate::ast::{self, ExprKind, Mode, Name, RoutineKind, TypeKind};
use crate::limits::{MAX_PARAMETERS, NESTING_COST};
use crate::types::{ERROR, Kind, NOTHING, Packing, Parameter, Signature, TypeId, UNTYPED};
use rmenhir_runtime::{Error, Span};
use std::rc::Rc;

/// The name of each parameter, with those of the bounds that it brings.
pub(super) fn parameter_names(signature: &ast::Signature) -> Vec<(&Name, Vec<&Name>)> {
    let mut all = Vec::new();
    for parameter in signature.parameters.iter().flatten() {
        let group = match parameter {
            ast::Parameter::Data(group) => group,
            ast::Parameter::Routine(inner) => {
                all.push((&inner.name, Vec::new()));
                continue;
            }
        };
        let (mut bounds, mut ty) = (Vec::new(), group.ty.as_ref());
        while let Some(ast::Type { kind: TypeKind::Conformant(indices, element), .. }) = ty {
            bounds.extend(indices.iter().filter_map(|(range, _)| bound_names(range)).flatten());
            ty = Some(element);
        }
        all.extend(group.names.iter().map(|name| (name, std::mem::take(&mut bounds))));
    }
    all
}

fn bound_names(range: &ast::Type) -> Option<[&Name; 2]> {
    let TypeKind::Subrange(bounds) = &range.kind else { return None };
    match (&bounds.0.kind, &bounds.1.kind) {
        (ExprKind::Name(low), ExprKind::Name(high)) if !bounds.1.is_parenthesised => {
            Some([low, high])
        }
        _ => None,
    }
}

impl Checker {
    pub(super) fn signature(&self, ty: TypeId) -> Rc<Signature> {
        self.types().signature(ty).expect("only routines are asked for their signature").clone()
    }

    pub(super) fn routine_type(&mut self, signature: &ast::Signature, span: Span) -> TypeId {
        if signature.parameters.as_ref().is_some_and(Vec::is_empty) {
            self.extension(span, "empty parameter lists");
        }
        let parameters = self.scoped(Scope::default(), |this| {
            let groups = signature.parameters.iter().flatten();
            let parameters: Vec<_> =
                groups.flat_map(|group| this.parameter_section(group)).collect();
            // The list is a region of its own, where a parameter hides a type of its name.
            for (name, bounds) in
                parameter_names(signature).into_iter().filter(|_| this.is_iso()).collect::<Vec<_>>()
            {
                bounds.into_iter().chain([name]).for_each(|name| this.declare(name, Entity::Unit));
            }
            parameters
        });
        if parameters.len() > MAX_PARAMETERS {
            self.error(span, format!("a routine can have at most {MAX_PARAMETERS} parameters"));
        }
        let result = match (signature.kind, &signature.result) {
            (RoutineKind::Procedure, None) => NOTHING,
            (RoutineKind::Function, Some(ty)) => self.result_type(ty),
            (RoutineKind::Function, None) => {
                self.error(span, "this function needs a result type").ty
            }
            (RoutineKind::Procedure, Some(ty)) => {
                self.error(ty.span, "a procedure has no result; declare a `function` instead").ty
            }
        };
        self.program.types.add(Kind::Routine(Rc::new(Signature { parameters, result })), 16)
    }

    fn result_type(&mut self, denoter: &ast::Type) -> TypeId {
        let ty = self.heading_type(denoter);
        if self.types().has_file(ty) {
            return self.error(denoter.span, "a file cannot be a result").ty;
        } else if self.types().is_block(ty) {
            self.extension(denoter.span, "structured results");
        }
        ty
    }

    fn parameter_section(&mut self, section: &ast::Parameter) -> Vec<Parameter> {
        let group = match section {
            ast::Parameter::Data(group) => group,
            ast::Parameter::Routine(inner) => {
                let span = inner.name.span;
                let ty = self
                    .nested(span, NESTING_COST, |this| this.routine_type(&inner.signature, span));
                return vec![Parameter {
                    mode: Mode::Value,
                    ty: ty.unwrap_or(ERROR),
                    starts_section: true,
                    default: None,
                }];
            }
        };
        let (mode, span) = (group.mode, group.names[0].span);
        if mode == Mode::Const || group.ty.is_none() || group.default.is_some() {
            self.extension(span, "`const`, untyped or optional parameters");
        }
        let ty = group.ty.as_ref().map_or(UNTYPED, |ty| self.parameter_type(ty));
        if mode != Mode::Var && self.types().has_file(ty) {
            self.error(span, "a file can only be a `var` parameter");
        }
        let default = group.default.as_ref().map(|value| self.constant(value));
        let parameter = |position| {
            // Each open array has a length of its own, and so a type.
            let ty = match *self.types().kind(ty) {
                Kind::Open(element) if position > 0 => {
                    self.program.types.add(Kind::Open(element), 0)
                }
                _ => ty,
            };
            Parameter { mode, ty, starts_section: position == 0, default: default.clone() }
        };
        (0..group.names.len()).map(parameter).collect()
    }

    fn parameter_type(&mut self, ty: &ast::Type) -> TypeId {
        let (indices, element) = match &ty.kind {
            TypeKind::Dynamic(element) if self.dialect == Dialect::Default => {
                let element = self.type_denoter(element);
                return self.program.types.add(Kind::Open(element), 0);
            }
            TypeKind::Conformant(indices, element) => (indices, element),
            _ => return self.heading_type(ty),
        };
        if ty.packed && (indices.len() > 1 || !matches!(element.kind, TypeKind::Named(_))) {
            self.error(ty.span, "only the last dimension of a conformant array can be packed");
        }
        let cost = NESTING_COST.saturating_mul(indices.len() as u32).min(u32::MAX / 2);
        let Some(mut element) = self.nested(ty.span, cost, |this| this.parameter_type(element))
        else {
            return ERROR;
        };
        for (range, index) in indices.iter().rev() {
            if bound_names(range).is_none() {
                return self
                    .error(range.span, "expected two names for the bounds, as in `low..high`")
                    .ty;
            }
            let index =
                ast::Type { kind: TypeKind::Named(index.clone()), packed: false, span: index.span };
            let index = self.ordinal_type(&index);
            element = self.program.types.add(Kind::Conformant { index, element }, 0);
            self.program
                .types
                .set_packing(element, if ty.packed { Packing::Packed } else { Packing::Unpacked });
        }
        element
    }

    fn heading_type(&mut self, ty: &ast::Type) -> TypeId {
        if matches!(ty.kind, TypeKind::Named(_) | TypeKind::Dynamic(_) | TypeKind::File(None)) {
            return self.type_denoter(ty);
        }
        let error = Error::new(ty.span, "a heading takes only the name of a type");
        self.report(error.with_note("give this type a name in a `type` section")).ty
    }
}
