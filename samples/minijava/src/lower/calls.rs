//! Calls, and the making of objects and arrays.

use super::places::Receiver;
use super::{Lowerer, Value, layout};
use crate::classes::{CONSTRUCTOR, ClassId, Classes, Method, STRING, Type};
use crate::syntax::{Checked, Kind, child, error, nodes};
use backend::ir::{Call, Class, Expr, Stmt, Symbol, Width};
use collector::WORD;
use rmenhir_runtime::{SyntaxNode, View};
use std::rc::Rc;

pub fn direct(function: Symbol, arguments: Vec<Expr>) -> Call {
    Call { callee: Box::new(Expr::Symbol(function)), arguments }
}

/// Runs a class's static initialisers, unless they have begun.
pub fn setup(classes: &Classes, class: ClassId) -> Option<Stmt> {
    let is_done = Expr::Symbol(classes.symbol(class, "static.done")).load(Width::Word);
    let run = Stmt::Call(direct(classes.symbol(class, "static"), Vec::new()));
    classes[class].needs_setup.then(|| Stmt::If(is_done, Vec::new(), vec![run]))
}

impl<'t> Lowerer<'_, '_, 't> {
    /// Evaluates arguments, and chooses the method of a class that they are for.
    fn arguments(
        &mut self,
        member: (ClassId, &str),
        written: impl Iterator<Item = nodes::Expr<'t>>,
        node: SyntaxNode,
    ) -> Checked<(Rc<Method<'t>>, Vec<Expr>)> {
        let values =
            written.map(|argument| self.value(argument.syntax())).collect::<Checked<Vec<_>>>()?;
        let (codes, types): (_, Vec<_>) =
            values.into_iter().map(|value| (value.code, value.ty)).unzip();
        Ok((self.classes.choose(member, &types, self.class, node)?, codes))
    }

    pub(super) fn call(&mut self, call: nodes::Call<'t>) -> Checked<Value> {
        let name = child(call.name());
        let receiver =
            call.object().map_or(Ok(self.implicit_receiver()), |node| self.receiver(node))?;
        let is_super = matches!(receiver, Receiver::Parent(_));
        let (class, object) = self.open(receiver, name)?;
        let (method, mut arguments) =
            self.arguments((class, self.text(name)), call.arguments(), name)?;
        let mut callee = Expr::Symbol(method.symbol.clone());
        if method.modifiers.is_static {
            self.code.extend(self.setup(method.owner));
        } else if is_super && method.modifiers.is_abstract {
            return error(name, format!("`{}` is abstract", self.classes.heading(&method)));
        } else {
            let (object, checks) = self.demand(object, name)?;
            self.code.extend(checks);
            if let (Some(slot), false) = (method.slot, is_super) {
                callee = layout::method(object.clone(), slot);
            }
            arguments.insert(0, object);
        }
        Ok(self.save(
            Expr::Call(Class::Int, Call { callee: Box::new(callee), arguments }),
            method.result,
        ))
    }

    /// `a + b` on strings is `String.valueOf(a).concat(String.valueOf(b))`.
    pub(super) fn concatenate(&mut self, operands: [Value; 2], node: SyntaxNode) -> Checked<Value> {
        let call = |name, ty, arguments| -> Checked<_> {
            let method = self.classes.choose((STRING, name), &[ty], self.class, node)?;
            Ok(Expr::Call(Class::Int, direct(method.symbol.clone(), arguments)))
        };
        let [a, b] = operands.map(|value| call("valueOf", value.ty, vec![value.code]));
        let joined = call("concat", Type::STRING, vec![a?, b?])?;
        Ok(self.save(joined, Type::STRING))
    }

    pub(super) fn new_object(&mut self, new: nodes::NewObject<'t>) -> Checked<Value> {
        let name = child(new.name());
        let class = self.classes.named(name, self.class)?;
        if self.classes[class].modifiers.is_abstract {
            return error(name, format!("the class `{}` is abstract", self.text(name)));
        }
        self.code.extend(self.setup(class));
        let (constructor, mut arguments) =
            self.arguments((class, CONSTRUCTOR), new.arguments(), name)?;
        let mut words = vec![Expr::Symbol(self.unit.table(Type::of(class)))];
        words.resize(1 + self.classes[class].size, Expr::Int(0));
        let object = collector::allocate(&mut self.function, words);
        let object = self.save(object, Type::of(class));
        arguments.insert(0, object.code.clone());
        self.code.push(Stmt::Call(direct(constructor.symbol.clone(), arguments)));
        Ok(object)
    }

    /// A constructor begins with `this(…)`, or else with `super(…)` and the initialisers.
    pub(super) fn start_constructor(
        &mut self,
        chain: Option<nodes::Chain<'t>>,
        name: SyntaxNode,
    ) -> Checked<()> {
        let node = chain.map_or(name, |chain| child(chain.target()));
        let is_sibling = Kind::of(node) == Kind::THIS;
        let class = if is_sibling { Some(self.class) } else { self.classes[self.class].parent };
        // The arguments cannot see the object, which is not yet made.
        let (Some(class), Some(this)) = (class, self.this.take()) else { return Ok(()) };
        let written = chain.into_iter().flat_map(|chain| chain.arguments());
        let (constructor, mut arguments) = self.arguments((class, CONSTRUCTOR), written, node)?;
        self.this = Some(this);
        arguments.insert(0, this.into());
        // That of `Object` does nothing.
        if self.classes[class].parent.is_some() {
            self.code.push(Stmt::Call(direct(constructor.symbol.clone(), arguments)));
        }
        if !is_sibling {
            self.code.push(Stmt::Call(direct(
                self.classes.symbol(self.class, "this"),
                vec![this.into()],
            )));
            return Ok(());
        }
        let delegates = &mut self.unit.delegates;
        let mut onwards =
            std::iter::successors(Some(&constructor.symbol), |symbol| delegates.get(symbol));
        if onwards.any(|symbol| *symbol == self.function.name) {
            return error(node, "this constructor would call itself");
        }
        delegates.insert(self.function.name.clone(), constructor.symbol.clone());
        Ok(())
    }

    pub(super) fn new_array(&mut self, new: nodes::NewArray<'t>) -> Checked<Value> {
        let dimensions = new.sizes().count() + new.dimensions().count();
        let ty = self.classes.array_of(child(new.base()), dimensions, self.class)?;
        if let Some(elements) = new.elements() {
            return self.initial(elements.syntax(), ty);
        }
        let sizes = new.sizes().map(|size| Ok(self.value_as(size.syntax(), Type::INT)?.code));
        let sizes = sizes.collect::<Checked<_>>()?;
        Ok(self.allocate_array(ty, sizes, new.syntax()))
    }

    /// The sizes travel in the frame.
    fn allocate_array(&mut self, ty: Type, sizes: Vec<Expr>, node: SyntaxNode) -> Value {
        let count = sizes.len() as i64;
        self.function.frame_size = self.function.frame_size.max((count * WORD) as u32);
        let store = |(at, size)| Stmt::Store(Width::Word, Expr::Frame.plus(at * WORD), size);
        self.code.extend((0..).zip(sizes).map(store));
        let (table, line) =
            (Expr::Symbol(self.unit.table(ty)), self.unit.output.line(self.span(node)));
        let call = Call::direct("java_new_array", vec![table, Expr::Frame, count.into(), line]);
        self.save(Expr::Call(Class::Int, call), ty)
    }

    /// The first value of a variable: an expression, or the elements of an array in braces.
    pub(super) fn initial(&mut self, node: SyntaxNode<'t>, ty: Type) -> Checked<Value> {
        let Some(elements) = nodes::Elements::cast(node) else { return self.value_as(node, ty) };
        let element = self.element_type(ty, node)?;
        let array = self.allocate_array(ty, vec![Expr::Int(elements.items().count() as i64)], node);
        self.hold(node)?;
        for (index, item) in (0..).zip(elements.items()) {
            let value = self.initial(item.syntax(), element)?;
            let (width, address) =
                layout::element_address(array.code.clone(), Expr::Int(index), element);
            self.code.push(Stmt::Store(width, address, value.code));
            self.live -= 1;
        }
        Ok(array)
    }
}
