//! Declarations of types, and annotations.

use super::{Checked, Typer, distinct, too_large, wrong_count};
use crate::ast::{TypeBody, TypeDeclaration, TypeExpr, TypeKind};
use crate::term::Constructor;
use crate::types::{Declaration, Fault, Former, GENERIC, Names, Shape, Type};
use rmenhir_runtime::Error;

impl<'a> Typer<'a> {
    /// The type that `written` names. A new variable, if `is_open` allows it, stands for one type
    /// throughout the item, so it has the level of a definition at the top.
    pub(super) fn annotation(&mut self, written: &TypeExpr<'a>, is_open: bool) -> Checked<Type> {
        let error = |message: String| Err(Error::new(written.span, message));
        let (former, parts): (_, Vec<_>) = match &*written.kind {
            TypeKind::Any if is_open => return Ok(self.types.fresh()),
            TypeKind::Any => return error("a declaration cannot leave a type open".into()),
            TypeKind::Variable(name) if is_open || self.type_variables.contains_key(name) => {
                let fresh = || self.types.make(Shape::Variable { level: 1 });
                return Ok(*self.type_variables.entry(name).or_insert_with(fresh));
            }
            TypeKind::Variable(name) => return error(format!("unbound type variable `{name}`")),
            TypeKind::Arrow(input, output) => (Former::Arrow, vec![input, output]),
            TypeKind::Tuple(parts) => (Former::Tuple, parts.iter().collect()),
            TypeKind::Named(arguments, name) => {
                let Some(&index) = self.type_names.get(name) else {
                    return error(format!("unbound type `{name}`"));
                };
                let wanted = self.types.declarations[index].parameters.len();
                if wanted != arguments.len() {
                    return Err(wrong_count(written.span, name, wanted, arguments.len()));
                }
                (Former::Declared(index), arguments.iter().collect())
            }
        };
        let parts = self.annotations(parts, is_open)?;
        Ok(self.types.build(former, parts))
    }

    fn annotations<'t>(
        &mut self,
        written: impl IntoIterator<Item = &'t TypeExpr<'a>>,
        is_open: bool,
    ) -> Checked<Vec<Type>>
    where
        'a: 't,
    {
        written.into_iter().map(|ty| self.annotation(ty, is_open)).collect()
    }

    /// Declares types that may mention one another, and gives the toplevel's answer.
    pub(super) fn declare_types(&mut self, group: &[TypeDeclaration<'a>]) -> Checked<String> {
        distinct(group.iter().map(|declaration| declaration.name))?;
        let first = self.types.declarations.len();
        for TypeDeclaration { parameters, name, body } in group {
            distinct(parameters.iter().copied())?;
            self.type_names.insert(name.text, self.types.declarations.len());
            let generic = |_| self.types.make(Shape::Variable { level: GENERIC });
            let parameters: Vec<_> = parameters.iter().map(generic).collect();
            let is_input = vec![matches!(body, TypeBody::Abstract); parameters.len()];
            let name = name.text.to_owned();
            self.types.declarations.push(Declaration {
                name,
                parameters,
                is_input,
                expansion: None,
            });
        }
        let (mut lines, mut contents) = (Vec::new(), Vec::new());
        for (index, declaration) in (first..).zip(group) {
            let (line, inside) = self.define_type(index, declaration)?;
            lines.push(line);
            contents.push(self.types.build(Former::Tuple, inside));
        }
        self.find_inputs(first, &contents).map_err(too_large(group[0].name.span))?;
        for (index, TypeDeclaration { name, .. }) in (first..).zip(group) {
            let expansion = self.types.declarations[index].expansion;
            if expansion.is_some_and(|ty| !self.is_finite(ty, 0)) {
                let message = format!("the abbreviation `{}` is cyclic, or too large", name.text);
                return Err(Error::new(name.span, message));
            }
        }
        Ok(format!("type {}", lines.join("\nand ")))
    }

    /// Gives the declaration's text, and the types that its body mentions.
    fn define_type(
        &mut self,
        index: usize,
        written: &TypeDeclaration<'a>,
    ) -> Checked<(String, Vec<Type>)> {
        let parameters = self.types.declarations[index].parameters.clone();
        let named = || written.parameters.iter().map(|name| name.text).zip(parameters.clone());
        self.type_variables = named().collect();
        let mut names: Names = named().map(|(name, ty)| (ty, name.to_owned())).collect();
        let mut show = |this: &mut Self, ty, needed| {
            this.types.show(ty, needed, &mut names).map_err(too_large(written.name.span))
        };
        let itself = self.types.build(Former::Declared(index), parameters);
        let (mut line, mut inside) = (show(self, itself, 0)?, Vec::new());
        match &written.body {
            TypeBody::Abstract => {}
            TypeBody::Abbreviation(ty) => {
                inside.push(self.annotation(ty, false)?);
                self.types.declarations[index].expansion = Some(inside[0]);
                line += &format!(" = {}", show(self, inside[0], 0)?);
            }
            TypeBody::Variants(variants) => {
                distinct(variants.iter().map(|variant| variant.0))?;
                let arities = variants.iter().map(|(name, fields)| (name.text, fields.len()));
                for (constructor, (name, fields)) in
                    Constructor::family(arities).into_iter().zip(variants)
                {
                    if !self.in_prelude && !name.text.starts_with(char::is_uppercase) {
                        return Err(Error::new(name.span, "a constructor starts with a capital"));
                    }
                    line.extend([if constructor.index == 0 { " = " } else { " | " }, name.text]);
                    let fields = self.annotations(fields, false)?;
                    for (at, &field) in fields.iter().enumerate() {
                        line.extend([if at == 0 { " of " } else { " * " }, &show(self, field, 2)?]);
                    }
                    inside.extend(&fields);
                    self.constructors
                        .insert(name.text, (constructor, [vec![itself], fields].concat()));
                }
            }
        }
        Ok((line, inside))
    }

    /// A parameter is an input if it is used as one. That may go through the group's other types, so
    /// this repeats until nothing changes.
    fn find_inputs(&mut self, first: usize, contents: &[Type]) -> Result<(), Fault> {
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for (index, &content) in (first..).zip(contents) {
                let mut inputs = Vec::new();
                self.types.relevel(content, false, 0, &mut |variable, level, is_input| {
                    inputs.extend(is_input.then_some(variable));
                    Ok(level)
                })?;
                let Declaration { parameters, is_input, .. } = &mut self.types.declarations[index];
                for (parameter, is_input) in parameters.iter().zip(is_input) {
                    if !*is_input && inputs.contains(parameter) {
                        (*is_input, has_changed) = (true, true);
                    }
                }
            }
        }
        Ok(())
    }

    fn is_finite(&mut self, ty: Type, depth: usize) -> bool {
        match self.types.expand(ty, depth) {
            Ok((_, Shape::Built(_, parts))) => {
                parts.iter().all(|&part| self.is_finite(part, depth + 1))
            }
            outcome => outcome.is_ok(),
        }
    }
}
