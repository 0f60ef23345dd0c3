//! Locals, fields and elements: what can be read and assigned.

use super::{Lowerer, Value, calls, layout};
use crate::classes::{CONSTRUCTOR, ClassId, Field, Type, can_use};
use crate::syntax::nodes::Expr as Syntax;
use crate::syntax::{Checked, Kind, child, error, without_parentheses};
use backend::ir::{Comparison, Expr, Stmt, Symbol, Var, Width};
use rmenhir_runtime::{SyntaxNode, View};

#[derive(Clone)]
pub struct Place {
    pub storage: Storage,
    pub ty: Type,
    pub is_final: bool,
    /// What must run before it is touched. In an assignment, Java evaluates the right side first.
    pub checks: Vec<Stmt>,
}

#[derive(Clone)]
pub enum Storage {
    Local(Var),
    Memory(Width, Expr),
    /// At this address in this array of references, whose real type may be narrower than it seems.
    Covariant(Expr, Expr),
}

/// What stands before a dot.
pub enum Receiver {
    Class(ClassId),
    Object(Value),
    /// `super`: this object, as its parent would treat it.
    Parent(Value),
}

impl<'t> Lowerer<'_, '_, 't> {
    pub(super) fn place(&mut self, node: SyntaxNode<'t>) -> Checked<Place> {
        let node = without_parentheses(node);
        match Syntax::cast(node) {
            Some(Syntax::Select(select)) => {
                let (receiver, name) =
                    (self.receiver(child(select.object()))?, child(select.name()));
                self.field(receiver, name)
            }
            Some(Syntax::Index(index)) => {
                let array = self.value(child(index.array()))?;
                let position = self.value_as(child(index.index()), Type::INT)?;
                self.element(array, position.code, child(index.array()))
            }
            _ if Kind::of(node) != Kind::NAME => error(node, "this is not a variable"),
            _ => match self.scopes.get(self.text(node)) {
                Some(local) => {
                    self.facts.locals.insert(node.span(), local.offset);
                    let storage = Storage::Local(local.var);
                    Ok(Place {
                        storage,
                        ty: local.ty,
                        is_final: local.is_final,
                        checks: Vec::new(),
                    })
                }
                None if self.is_variable(node) => self.field(self.implicit_receiver(), node),
                None => error(node, format!("there is no variable `{}`", self.text(node))),
            },
        }
    }

    fn is_variable(&self, name: SyntaxNode) -> bool {
        let name = self.text(name);
        self.scopes.get(name).is_some() || self.classes.field(self.class, name).is_some()
    }

    pub(super) fn this(&self, node: SyntaxNode) -> Checked<Value> {
        match self.implicit_receiver() {
            Receiver::Object(this) => Ok(this),
            _ => error(node, "there is no object here"),
        }
    }

    pub(super) fn implicit_receiver(&self) -> Receiver {
        let object =
            |this: Var| Receiver::Object(Value { code: this.into(), ty: Type::of(self.class) });
        self.this.map_or(Receiver::Class(self.class), object)
    }

    pub(super) fn receiver(&mut self, node: SyntaxNode<'t>) -> Checked<Receiver> {
        match (Kind::of(node), self.classes[self.class].parent) {
            (Kind::SUPER, Some(parent)) => {
                Ok(Receiver::Parent(Value { ty: Type::of(parent), ..self.this(node)? }))
            }
            (Kind::NAME, _) if !self.is_variable(node) => {
                match self.classes.named(node, self.class) {
                    Ok(class) => Ok(Receiver::Class(class)),
                    Err(_) => {
                        error(node, format!("there is no variable or class `{}`", self.text(node)))
                    }
                }
            }
            _ => Ok(Receiver::Object(self.value(node)?)),
        }
    }

    /// The class in which to look for the member `name`, and the object, if there is one.
    pub(super) fn open(
        &self,
        receiver: Receiver,
        name: SyntaxNode,
    ) -> Checked<(ClassId, Option<Expr>)> {
        match receiver {
            Receiver::Class(class) => Ok((class, None)),
            Receiver::Object(Value { code, ty }) | Receiver::Parent(Value { code, ty }) => {
                match ty.class() {
                    Some(class) => Ok((class, Some(code))),
                    None => error(name, format!("`{}` has no members", self.classes.show(ty))),
                }
            }
        }
    }

    /// The object that a member which is not static needs, and the check that it is not null.
    pub(super) fn demand(
        &mut self,
        object: Option<Expr>,
        name: SyntaxNode,
    ) -> Checked<(Expr, Vec<Stmt>)> {
        let Some(object) = object else {
            return error(
                name,
                format!("`{}` is not static, and there is no object here", self.text(name)),
            );
        };
        if matches!(object, Expr::Var(var) if Some(var) == self.this) {
            return Ok((object, Vec::new()));
        }
        let message = format!("null has no `{}`", self.text(name));
        Ok((object.clone(), vec![self.check(object, name, &message, Vec::new())]))
    }

    pub(super) fn static_field(&self, field: Field, name: SyntaxNode) -> Symbol {
        self.classes.symbol(field.owner, &format!("{}.value", self.text(name)))
    }

    fn field(&mut self, receiver: Receiver, node: SyntaxNode) -> Checked<Place> {
        let name = self.text(node);
        let is_array = matches!(&receiver, Receiver::Object(value) if value.ty.dimensions > 0);
        let (class, object) = self.open(receiver, node)?;
        if is_array && name == "length" {
            let (array, checks) = self.demand(object, node)?;
            let storage = Storage::Memory(Width::Word, layout::field_address(array, 0));
            return Ok(Place { storage, ty: Type::INT, is_final: true, checks });
        }
        let Some(field) = self.classes.field(class, name) else {
            let owner = if is_array {
                "an array".into()
            } else {
                format!("`{}`", self.classes[class].name)
            };
            return error(node, format!("{owner} has no field `{name}`"));
        };
        let Field { owner, ty, modifiers, has_initialiser, position } = field;
        if !can_use(modifiers, owner, class, self.class) {
            return error(node, format!("`{name}` is private"));
        }
        let (address, checks) = if modifiers.is_static {
            (Expr::Symbol(self.static_field(field, node)), self.setup(owner))
        } else {
            let (object, checks) = self.demand(object, node)?;
            (layout::field_address(object, position), checks)
        };
        let is_being_built = owner == self.class
            && self.method.is_none_or(|method| method.name == CONSTRUCTOR)
            && modifiers.is_static == self.this.is_none();
        let is_final = modifiers.is_final && (has_initialiser || !is_being_built);
        Ok(Place { storage: Storage::Memory(Width::Word, address), ty, is_final, checks })
    }

    /// What makes sure that a class is set up. That of the code at hand is, and so are its ancestors.
    pub(super) fn setup(&self, class: ClassId) -> Vec<Stmt> {
        let is_done = self.classes.ancestry(self.class).any(|ancestor| ancestor == class);
        Vec::from_iter(calls::setup(self.classes, class).filter(|_| !is_done))
    }

    pub(super) fn element_type(&self, array: Type, node: SyntaxNode) -> Checked<Type> {
        let not_one =
            || error(node, format!("`{}` is not a type of arrays", self.classes.show(array)));
        array.element().map_or_else(not_one, Ok)
    }

    pub(super) fn element(
        &mut self,
        array: Value,
        index: Expr,
        node: SyntaxNode,
    ) -> Checked<Place> {
        let (ty, array) = (self.element_type(array.ty, node)?, array.code);
        let length = layout::length(array.clone());
        let is_inside = index.clone().compare(Comparison::Below, length.clone());
        let checks = vec![
            self.check(array.clone(), node, "null has no elements", Vec::new()),
            self.check(
                is_inside,
                node,
                "index %ld is out of bounds for length %ld",
                vec![index.clone(), length],
            ),
        ];
        let storage = match layout::element_address(array.clone(), index, ty) {
            (_, address) if ty.is_reference() => Storage::Covariant(address, array),
            (width, address) => Storage::Memory(width, address),
        };
        Ok(Place { storage, ty, is_final: false, checks })
    }

    pub(super) fn read(&mut self, place: &mut Place) -> Value {
        self.code.append(&mut place.checks);
        let code = match place.storage.clone() {
            Storage::Local(var) => var.into(),
            Storage::Memory(width, address) => address.load(width),
            Storage::Covariant(address, _) => address.load(Width::Word),
        };
        self.save(code, place.ty)
    }

    pub(super) fn write(
        &mut self,
        mut place: Place,
        value: Value,
        node: SyntaxNode,
    ) -> Checked<Value> {
        if place.is_final {
            return error(node, "this is final");
        }
        self.code.append(&mut place.checks);
        let code = value.code.clone();
        let store = match place.storage {
            Storage::Local(var) => Stmt::Assign(var, code),
            Storage::Memory(width, address) => Stmt::Store(width, address, code),
            Storage::Covariant(address, array) => {
                let is_instance =
                    layout::is_instance(code.clone(), layout::element_table(array.clone()));
                let names = vec![layout::type_name(code.clone()), layout::type_name(array)];
                let check = self.check(
                    code.clone().is_zero().or(is_instance),
                    node,
                    "`%s` cannot be stored in `%s`",
                    names,
                );
                self.code.push(check);
                Stmt::Store(Width::Word, address, code)
            }
        };
        self.code.push(store);
        // An assignment is never a constant.
        Ok(self.save(value.code, place.ty))
    }
}
