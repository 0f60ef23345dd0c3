//! Reads the declarations of classes, and lays out their objects and method tables by prefix: a class
//! begins with all that its parent has, so the parent's code works on it unchanged.

use crate::classes::*;
use crate::syntax::nodes::{self, Member, Modifier};
use crate::syntax::{Checked, Kind, child, error, whole};
use backend::ir::Symbol;
use rmenhir_runtime::{SyntaxNode, View};
use std::rc::Rc;

/// Each class copies its parent's table.
const MAX_ANCESTORS: usize = 1_000;

/// Reads modifiers, which may be those of access and the `others`.
pub fn modifiers<'t>(
    written: impl Iterator<Item = Modifier<'t>>,
    others: &[Kind],
) -> Checked<Modifiers> {
    let (mut all, mut seen) = (Modifiers::default(), Vec::new());
    for node in written.map(View::syntax) {
        let kind = Kind::of(node);
        let access = match kind {
            Kind::PRIVATE => Some(Access::Private),
            Kind::PROTECTED => Some(Access::Protected),
            Kind::PUBLIC => Some(Access::Public),
            _ => None,
        };
        if seen.contains(&kind)
            || access.map_or(!others.contains(&kind), |_| all.access != Access::Package)
        {
            return error(node, "this modifier is not allowed here");
        }
        seen.push(kind);
        all.access = access.unwrap_or(all.access);
    }
    all.is_static = seen.contains(&Kind::STATIC);
    all.is_final = seen.contains(&Kind::FINAL);
    all.is_abstract = seen.contains(&Kind::ABSTRACT);
    all.is_native = seen.contains(&Kind::NATIVE);
    all.must_override = seen.contains(&Kind::OVERRIDE);
    Ok(all)
}

impl<'t> Classes<'t> {
    /// Adds the classes of a file: first the library, then the program.
    pub fn declare(&mut self, file: SyntaxNode<'t>, text: &'t str) -> Checked<()> {
        let first = self.all.len();
        for node in whole(nodes::File::cast(file)).classes() {
            let (place, id) = (child(node.name()), ClassId(self.all.len()));
            let (name, modifiers) =
                (place.text(text), modifiers(node.modifiers(), &[Kind::FINAL, Kind::ABSTRACT])?);
            let is_reserved = first > 0 && matches!(name, "Object" | "String");
            if self.names[first.min(1)].insert(name, id).is_some() || is_reserved {
                return error(place, format!("the class `{name}` is already defined"));
            }
            if matches!(modifiers.access, Access::Private | Access::Protected) {
                return error(place, "a class cannot be private or protected");
            }
            let (parent, fields, methods, size, table, needs_setup) = Default::default();
            self.all.push(Class {
                name,
                node,
                text,
                modifiers,
                parent,
                fields,
                methods,
                size,
                table,
                needs_setup,
            });
        }
        let mut order: Vec<_> = (first..self.all.len()).map(ClassId).collect();
        for &id in order.iter().filter(|&&id| id != OBJECT) {
            let written = self[id].node.parent();
            let parent = written.map_or(Ok(OBJECT), |name| self.named(name, id))?;
            if self[parent].modifiers.is_final {
                return error(
                    whole(written),
                    format!("the class `{}` is final", self[parent].name),
                );
            }
            if self.ancestry(parent).take(MAX_ANCESTORS).any(|ancestor| ancestor == id) {
                return error(
                    whole(written),
                    format!("the class `{}` would extend itself", self[id].name),
                );
            }
            self.all[id.0].parent = Some(parent);
        }
        if let Some(&id) =
            order.iter().find(|&&id| self.ancestry(id).nth(MAX_ANCESTORS + 1).is_some())
        {
            return error(
                child(self[id].node.name()),
                format!("a class may have {MAX_ANCESTORS} ancestors"),
            );
        }
        order.sort_by_cached_key(|&id| self.ancestry(id).count());
        order.into_iter().try_for_each(|id| self.lay_out(id))
    }

    /// The parent is laid out already.
    fn lay_out(&mut self, id: ClassId) -> Checked<()> {
        if let Some(parent) = self[id].parent {
            let inherited =
                (self[parent].size, self[parent].table.clone(), self[parent].needs_setup);
            let class = &mut self.all[id.0];
            (class.size, class.table, class.needs_setup) = inherited;
        }
        for member in self[id].node.members() {
            match member {
                Member::Fields(fields) => self.add_fields(id, fields)?,
                Member::Routine(routine) => self.add_routine(id, routine)?,
                Member::Initialiser(block) => {
                    self.all[id.0].needs_setup |=
                        modifiers(block.modifiers(), &[Kind::STATIC])?.is_static;
                }
            }
        }
        if !self[id].methods.contains_key(CONSTRUCTOR) {
            let (modifiers, parameters, slot, node) = Default::default();
            let (name, symbol) = (CONSTRUCTOR, self.symbol(id, CONSTRUCTOR));
            self.add(Method {
                name,
                owner: id,
                modifiers,
                parameters,
                result: Type::VOID,
                symbol,
                slot,
                node,
            });
        }
        match self[id].table.iter().find(|method| method.modifiers.is_abstract) {
            Some(method) if !self[id].modifiers.is_abstract => {
                let message = format!(
                    "this class is not abstract, but has no body for `{}`",
                    self.heading(method)
                );
                error(child(self[id].node.name()), message)
            }
            _ => Ok(()),
        }
    }

    /// The number keeps a class apart from one of the library that it hides.
    pub fn symbol(&self, class: ClassId, member: &str) -> Symbol {
        Symbol::new(&format!("{}.{}.{member}", self[class].name, class.0))
    }

    fn add_fields(&mut self, owner: ClassId, fields: nodes::Fields<'t>) -> Checked<()> {
        let modifiers = modifiers(fields.modifiers(), &[Kind::STATIC, Kind::FINAL])?;
        let variables = whole(fields.variables());
        for declarator in variables.declarators() {
            let ty = self.resolve(whole(variables.type_()), declarator.variable(), owner)?;
            let (class, place) =
                (&mut self.all[owner.0], child(whole(declarator.variable()).name()));
            let (name, has_initialiser) = (place.text(class.text), declarator.value().is_some());
            let field = Field { owner, ty, modifiers, has_initialiser, position: class.size };
            if class.fields.insert(name, field).is_some() {
                return error(place, format!("the field `{name}` is already defined"));
            }
            class.size += usize::from(!modifiers.is_static);
            class.needs_setup |= modifiers.is_static && has_initialiser;
        }
        Ok(())
    }

    fn add_routine(&mut self, owner: ClassId, routine: nodes::Routine<'t>) -> Checked<()> {
        use Kind::{ABSTRACT, FINAL, NATIVE, OVERRIDE, STATIC};
        let (place, class) = (child(routine.name()), &self[owner]);
        let (name, result, allowed): (_, _, &[_]) = match (place.text(class.text), routine.result())
        {
            (name, None) if name == class.name => (CONSTRUCTOR, Type::VOID, &[]),
            (_, None) => return error(place, "a method needs the type of its result"),
            (name, Some(ty)) => {
                let is_void =
                    Kind::of(child(ty.base())) == Kind::VOID && ty.dimensions().count() == 0;
                let result = if is_void { Type::VOID } else { self.resolve(ty, None, owner)? };
                let allowed = &[NATIVE, STATIC, FINAL, ABSTRACT, OVERRIDE];
                (name, result, &allowed[usize::from(!self.is_library(owner))..])
            }
        };
        let modifiers = modifiers(routine.modifiers(), allowed)?;
        let parameters = (routine.parameters())
            .map(|parameter| self.resolve(whole(parameter.type_()), parameter.variable(), owner))
            .collect::<Checked<Vec<_>>>()?;
        let symbol = match modifiers.is_native {
            true => Symbol::new(&format!("java_{}_{name}", class.name)),
            false => self.symbol(owner, &format!("{name}.{}", self.methods.len())),
        };
        let is_dispatched =
            name != CONSTRUCTOR && !modifiers.is_static && modifiers.access != Access::Private;
        let twin = (self.overloads(owner, name).into_iter())
            .find(|other| other.parameters == parameters)
            .filter(|other| can_use(other.modifiers, other.owner, owner, owner));
        let slot =
            is_dispatched.then(|| twin.and_then(|twin| twin.slot).unwrap_or(class.table.len()));
        let method = Method {
            name,
            owner,
            modifiers,
            parameters,
            result,
            symbol,
            slot,
            node: Some(routine),
        };
        match self.fault(
            &method,
            twin.map(|twin| &**twin),
            Kind::of(child(routine.body())) != Kind::SEMI,
        ) {
            Some(fault) => error(place, format!("`{}` {fault}", self.heading(&method))),
            None => {
                self.add(method);
                Ok(())
            }
        }
    }

    /// What is wrong with a method, given the one before it that has its name and parameters.
    fn fault(
        &self,
        method: &Method,
        twin: Option<&Method>,
        has_body: bool,
    ) -> Option<&'static str> {
        let own = method.modifiers;
        Some(match twin {
            _ if has_body && own.is_abstract => "is abstract, and so cannot have a body",
            _ if !has_body && !own.is_abstract && !own.is_native => "needs a body",
            _ if own.is_abstract && (method.slot.is_none() || own.is_final) => {
                "is abstract, but cannot be overridden"
            }
            _ if own.must_override && (twin.is_none() || own.is_static) => "overrides nothing",
            None => return None,
            Some(twin) if twin.owner == method.owner => "is already defined",
            Some(twin) if twin.modifiers.is_final => "overrides a final method",
            Some(twin) if twin.modifiers.is_static != own.is_static => {
                "must be static in both classes or in neither"
            }
            Some(twin) if twin.modifiers.access > own.access => {
                "is less accessible than the method that it overrides"
            }
            Some(twin) if !self.is_subtype(method.result, twin.result) => {
                "has a result that does not fit the method that it overrides"
            }
            Some(_) => return None,
        })
    }

    fn add(&mut self, method: Method<'t>) {
        let (class, method) = (&mut self.all[method.owner.0], Rc::new(method));
        match method.slot {
            Some(slot) if slot < class.table.len() => class.table[slot] = method.clone(),
            Some(_) => class.table.push(method.clone()),
            None => {}
        }
        class.methods.entry(method.name).or_default().push(method.clone());
        self.methods.push(method);
    }
}
