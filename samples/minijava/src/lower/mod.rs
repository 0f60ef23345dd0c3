//! Checks the names and types of each body, and translates it into the back end's trees, in one walk.

mod calls;
mod expressions;
mod layout;
mod operators;
mod places;
mod statements;

use crate::classes::{CONSTRUCTOR, ClassId, Classes, Method, Type};
use crate::declare::modifiers;
use crate::flow::{self, Facts};
use crate::syntax::nodes::{self, Member};
use crate::syntax::{Checked, Kind, child, error, whole};
use backend::ir::{self, Class, Expr, Global, Stmt, Symbol, Width};
use collector::{Output, WORD};
use common::{Scopes, Source};
use places::Place;
use rmenhir_runtime::{Error, Span, SyntaxNode, View};
use std::collections::HashMap;
use std::mem;
use std::rc::Rc;

/// For one method: the variables in scope, and the operands that wait for another. Register
/// allocation is quadratic in the values that are live at once.
const MAX_LIVE: usize = 1_000;

/// That of a Java program with an uncaught exception.
const FAILURE_STATUS: i64 = 1;

/// A value keeps: it is a constant, or a variable that nothing assigns again.
#[derive(Clone)]
struct Value {
    code: Expr,
    ty: Type,
}

#[derive(Clone)]
struct Local {
    var: ir::Var,
    ty: Type,
    is_final: bool,
    /// Where it is declared.
    offset: usize,
}

/// What the functions of a program share.
pub struct Unit<'p, 't> {
    classes: &'p Classes<'t>,
    output: Output<'p>,
    tables: HashMap<Type, Symbol>,
    strings: HashMap<String, Symbol>,
    /// For each constructor that starts with `this(…)`, the one that it calls.
    delegates: HashMap<Symbol, Symbol>,
}

/// The translation of one function.
struct Lowerer<'u, 'p, 't> {
    unit: &'u mut Unit<'p, 't>,
    classes: &'p Classes<'t>,
    class: ClassId,
    /// `None` in an initialiser.
    method: Option<&'p Method<'t>>,
    /// `None` in static code.
    this: Option<ir::Var>,
    function: ir::Function,
    code: Vec<Stmt>,
    scopes: Scopes<'t, Local>,
    /// Where `continue` and `break` go.
    innermost_loop: Option<[ir::Label; 2]>,
    live: usize,
    facts: Facts,
}

impl<'p, 't> Unit<'p, 't> {
    /// Translates all classes, or gives the first error of each body that has one.
    pub fn new(classes: &'p Classes<'t>, source: &'p Source) -> Result<Self, Vec<Error>> {
        let (tables, strings, delegates) = Default::default();
        let mut unit = Unit { classes, output: Output::new(source), tables, strings, delegates };
        let mut errors = Vec::new();
        for class in (0..classes.all.len()).map(ClassId) {
            for (name, is_static) in [("static", true), ("this", false)] {
                let lowerer =
                    Lowerer::new(&mut unit, class, classes.symbol(class, name), is_static);
                errors.extend(lowerer.initialisers().err());
            }
        }
        for method in
            classes.methods.iter().filter(|m| !m.modifiers.is_abstract && !m.modifiers.is_native)
        {
            let lowerer = Lowerer::new(
                &mut unit,
                method.owner,
                method.symbol.clone(),
                method.modifiers.is_static,
            );
            errors.extend(lowerer.method(method).err());
        }
        errors.sort_by_key(|error| error.span().start);
        if errors.is_empty() { Ok(unit) } else { Err(errors) }
    }

    /// The assembly of the program that runs the `main` of the class `Main`, or else the first.
    pub fn assembly(mut self) -> Checked<String> {
        let classes = self.classes;
        let is_main = |method: &&Rc<Method>| {
            (method.name, method.result, &method.parameters[..])
                == ("main", Type::VOID, &[Type::ARGUMENTS])
                && method.modifiers.is_static
        };
        let rank = |method: &&Rc<Method>| (classes[method.owner].name != "Main", method.owner.0);
        let main = classes.methods.iter().filter(is_main).min_by_key(rank).ok_or_else(|| {
            Error::new(Default::default(), "no class has `public static void main(String[] args)`")
        })?;
        let header = vec![ir::Word::Address(self.table(Type::ARGUMENTS)), ir::Word::Int(0)];
        let arguments = Expr::Symbol(self.output.string(header, &[]));
        let start = ir::Call::direct("java_start", vec![Expr::Symbol(self.table(Type::STRING))]);
        let calls = [
            start,
            calls::direct(classes.symbol(main.owner, "static"), vec![]),
            calls::direct(main.symbol.clone(), vec![arguments]),
        ];
        Ok(self.output.finish(calls.map(Stmt::Call).into(), FAILURE_STATUS))
    }
}

impl<'u, 'p, 't> Lowerer<'u, 'p, 't> {
    fn new(unit: &'u mut Unit<'p, 't>, class: ClassId, name: Symbol, is_static: bool) -> Self {
        let mut function = ir::Function::new(name);
        // With a frame there are no tail calls, so endless recursion overflows, as it does in Java.
        function.frame_size = WORD as u32;
        let this = (!is_static).then(|| function.parameter(Class::Int));
        let (method, code, scopes, innermost_loop, live, facts) = Default::default();
        Lowerer {
            classes: unit.classes,
            unit,
            class,
            method,
            this,
            function,
            code,
            scopes,
            innermost_loop,
            live,
            facts,
        }
    }

    fn finish(mut self) {
        self.function.body = self.code;
        self.unit.output.program.functions.push(self.function);
    }

    /// The function that gives a class's static fields their first values, or an object's fields.
    fn initialisers(mut self) -> Checked<()> {
        let (class, is_static) = (&self.classes[self.class], self.this.is_none());
        if is_static {
            let flag = self.classes.symbol(self.class, "static.done");
            self.unit.output.program.globals.push(Global::Zeroed(flag.clone(), WORD as u64));
            self.code.push(Stmt::Store(Width::Word, Expr::Symbol(flag), 1.into()));
            self.code.extend(class.parent.and_then(|parent| calls::setup(self.classes, parent)));
        }
        for member in class.node.members() {
            match member {
                Member::Fields(fields) => {
                    for declarator in whole(fields.variables()).declarators() {
                        self.initialise_field(declarator)?;
                    }
                }
                Member::Initialiser(block)
                    if modifiers(block.modifiers(), &[Kind::STATIC])?.is_static == is_static =>
                {
                    self.statement(child(block.body()))?;
                    flow::check(child(block.body()), &self.facts)?;
                }
                _ => {}
            }
        }
        self.finish();
        Ok(())
    }

    fn initialise_field(&mut self, declarator: nodes::Declarator<'t>) -> Checked<()> {
        let name = child(whole(declarator.variable()).name());
        let field = self.classes[self.class].fields[self.text(name)];
        if field.modifiers.is_static != self.this.is_none() {
            return Ok(());
        }
        if field.modifiers.is_static {
            let storage = Global::Zeroed(self.static_field(field, name), WORD as u64);
            self.unit.output.program.globals.push(storage);
        }
        if let Some(value) = declarator.value() {
            let (value, place) = (self.initial(value.syntax(), field.ty)?, self.place(name)?);
            self.write(Place { is_final: false, ..place }, value, name)?;
        }
        self.live = 0;
        Ok(())
    }

    fn method(mut self, method: &'p Method<'t>) -> Checked<()> {
        self.method = Some(method);
        let Some(routine) = method.node else {
            self.start_constructor(None, child(self.classes[self.class].node.name()))?;
            self.finish();
            return Ok(());
        };
        for (parameter, &ty) in routine.parameters().zip(&method.parameters) {
            let var = self.function.parameter(Class::Int);
            self.declare(whole(parameter.variable()), var, ty, parameter.is_final().is_some())?;
        }
        let body = child(routine.body());
        let mut items = whole(nodes::Block::cast(body)).items().map(View::syntax).peekable();
        if method.name == CONSTRUCTOR {
            let chain = |item: &SyntaxNode<'t>| {
                nodes::Chain::cast(child(nodes::Evaluate::cast(*item)?.value()))
            };
            let first = items.next_if(|item| chain(item).is_some());
            self.start_constructor(first.as_ref().and_then(chain), child(routine.name()))?;
        }
        items.try_for_each(|item| self.statement(item))?;
        if flow::check(body, &self.facts)? && method.result != Type::VOID {
            return error(whole(body.last_child()), "the method can end here without a `return`");
        }
        self.finish();
        Ok(())
    }

    fn text(&self, node: SyntaxNode) -> &'t str {
        node.text(self.classes[self.class].text)
    }

    fn declare(
        &mut self,
        variable: nodes::Variable,
        var: ir::Var,
        ty: Type,
        is_final: bool,
    ) -> Checked<()> {
        let (node, name) = (child(variable.name()), self.text(child(variable.name())));
        if self.scopes.get(name).is_some() {
            return error(node, format!("the variable `{name}` is already defined"));
        }
        self.scopes.declare(name, Local { var, ty, is_final, offset: node.span().start });
        self.hold(node)
    }

    fn hold(&mut self, node: SyntaxNode) -> Checked<()> {
        self.live += 1;
        if self.live <= MAX_LIVE {
            return Ok(());
        }
        let error =
            Error::new(node.span(), format!("this needs more than {MAX_LIVE} variables at once"));
        Err(error.with_note("an operand that waits for another is one"))
    }

    /// Evaluates `code` now.
    fn save(&mut self, code: Expr, ty: Type) -> Value {
        let var = self.function.var(Class::Int);
        self.code.push(Stmt::Assign(var, code));
        Value { code: var.into(), ty }
    }

    /// The statements that `job` emits, kept apart.
    fn apart<T>(&mut self, job: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<(Vec<Stmt>, T)> {
        let outer = mem::take(&mut self.code);
        let result = job(self)?;
        Ok((mem::replace(&mut self.code, outer), result))
    }

    /// A statement that ends the program unless `condition` holds.
    fn check(
        &mut self,
        condition: Expr,
        node: SyntaxNode,
        message: &str,
        details: Vec<Expr>,
    ) -> Stmt {
        Stmt::Check(condition, self.unit.output.failure(self.span(node), message, details))
    }

    /// The place of `node`, unless it is in the library.
    fn span(&self, node: SyntaxNode) -> Option<Span> {
        (!self.classes.is_library(self.class)).then(|| node.span())
    }

    fn must_fit(&self, node: SyntaxNode, found: Type, expected: Type) -> Checked<()> {
        if self.classes.is_subtype(found, expected) {
            return Ok(());
        }
        let [found, expected] = [found, expected].map(|ty| self.classes.show(ty));
        error(node, format!("this has type `{found}`, but `{expected}` is expected"))
    }
}
