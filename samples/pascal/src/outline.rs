//! The syntax tree as text: a line for each declaration and statement, indented under its parent,
//! with types and expressions in prefix form.

use crate::ast::*;

pub fn program(program: &Program) -> String {
    let mut outline = Outline { text: String::new(), depth: 0 };
    let title = match &program.heading {
        ProgramHeading::Named(name, _) => format!("program {}", name.text),
        _ => "program".to_owned(),
    };
    outline.node(title, |outline| {
        program.units.iter().for_each(|unit| outline.leaf(format!("uses {}", unit.text)));
        outline.block(&program.block);
    });
    outline.text
}

struct Outline {
    text: String,
    depth: usize,
}

impl Outline {
    fn leaf(&mut self, line: String) {
        self.text += &format!("{}{line}\n", "  ".repeat(self.depth));
    }

    fn node(&mut self, line: String, children: impl FnOnce(&mut Self)) {
        self.leaf(line);
        self.depth += 1;
        children(self);
        self.depth -= 1;
    }

    fn parent<'a>(&mut self, line: String, body: impl IntoIterator<Item = &'a Stmt>) {
        self.node(line, |this| body.into_iter().for_each(|statement| this.statement(statement)));
    }

    fn block(&mut self, block: &Block) {
        for declaration in &block.declarations {
            let lines = match declaration {
                Declaration::Labels(labels) => vec![format!("label {}", names(labels))],
                Declaration::Constants(all) => all.iter().map(constant).collect(),
                Declaration::Types(all) => {
                    all.iter().map(|(name, t)| format!("type {} {}", name.text, ty(t))).collect()
                }
                Declaration::Variables(all) => {
                    let line = |(group, value): &(TypedNames, _)| {
                        format!("var {}{}", typed_names(group), optional(value, expr))
                    };
                    all.iter().map(line).collect()
                }
                Declaration::Routine(routine) => {
                    self.node(heading(&routine.heading), |this| match &routine.body {
                        Body::Block(block) => this.block(block),
                        Body::Directive(name) => this.leaf(name.key()),
                    });
                    continue;
                }
            };
            lines.into_iter().for_each(|line| self.leaf(line));
        }
        self.parent("begin".to_owned(), &block.body);
    }

    fn statement(&mut self, statement: &Stmt) {
        if let Some(label) = &statement.label {
            self.leaf(format!("{}:", label.text));
        }
        match &statement.kind {
            StmtKind::Empty => {}
            StmtKind::Assign(to, value) => {
                self.leaf(format!("assign {} {}", expr(to), expr(value)))
            }
            StmtKind::Update(op, to, value) => {
                self.leaf(format!("{}= {} {}", op.symbol(), expr(to), expr(value)))
            }
            StmtKind::Call(call) => self.leaf(format!("call {}", expr(call))),
            StmtKind::Goto(label) => self.leaf(format!("goto {}", label.text)),
            StmtKind::Compound(body) => self.parent("begin".to_owned(), body),
            StmtKind::If(test, yes, no) => {
                self.parent(format!("if {}", expr(test)), [&**yes]);
                no.iter().for_each(|no| self.parent("else".to_owned(), [&**no]));
            }
            StmtKind::Case(selector, arms, default) => {
                self.node(format!("case {}", expr(selector)), |this| {
                    for (labels, body) in arms {
                        this.parent(format!("when {}", spaced(labels, range)), [body]);
                    }
                    default.iter().for_each(|body| this.parent("else".to_owned(), body));
                });
            }
            StmtKind::While(test, body) => self.parent(format!("while {}", expr(test)), [&**body]),
            StmtKind::Repeat(body, test) => {
                self.parent(format!("repeat until {}", expr(test)), body)
            }
            StmtKind::For(parts) => {
                let For { variable, first, direction, last, body } = &**parts;
                let to = if *direction == Direction::Up { "to" } else { "downto" };
                let line = format!("for {} {} {to} {}", variable.text, expr(first), expr(last));
                self.parent(line, [body]);
            }
            StmtKind::ForIn(variable, values, body) => {
                self.parent(format!("for {} in {}", variable.text, expr(values)), [&**body]);
            }
            StmtKind::With(records, body) => {
                self.parent(format!("with {}", spaced(records, expr)), [&**body]);
            }
        }
    }
}

fn spaced<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(" ")
}

fn optional<T>(item: &Option<T>, show: impl Fn(&T) -> String) -> String {
    item.iter().map(|item| format!(" {}", show(item))).collect()
}

fn constant(this: &Constant) -> String {
    format!("const {}{} {}", this.name.text, optional(&this.ty, ty), expr(&this.value))
}

fn names(names: &[Name]) -> String {
    spaced(names, |name| name.text.clone())
}

fn typed_names(group: &TypedNames) -> String {
    format!("({}: {})", names(&group.names), ty(&group.ty))
}

fn heading(this: &Heading) -> String {
    signature(Some(&this.name), &this.signature)
}

fn signature(name: Option<&Name>, this: &Signature) -> String {
    let keyword = if this.kind == RoutineKind::Function { "function" } else { "procedure" };
    let mut parts = vec![keyword.to_owned()];
    parts.extend(name.map(|name| name.text.clone()));
    parts.extend(this.parameters.iter().flatten().map(|parameter| match parameter {
        Parameter::Data(group) => {
            let (of, default) = (optional(&group.ty, ty), optional(&group.default, expr));
            let text = format!("({}:{of}{default})", names(&group.names));
            match group.mode {
                Mode::Value => text,
                Mode::Var => format!("(var {text})"),
                Mode::Const => format!("(const {text})"),
            }
        }
        Parameter::Routine(inner) => format!("({})", heading(inner)),
    }));
    parts.extend(this.result.iter().map(ty));
    parts.join(" ")
}

fn ty(this: &Type) -> String {
    let text = match &this.kind {
        TypeKind::Named(name) => name.text.clone(),
        TypeKind::Sized(name, length) => format!("([] {} {})", name.text, expr(length)),
        TypeKind::Enumeration(members) => {
            let member = |(name, number): &(Name, _)| name.text.clone() + &optional(number, expr);
            format!("(enumeration {})", spaced(members, member))
        }
        TypeKind::Conformant(indices, of) => {
            let index = |(bounds, of): &(Type, Name)| format!("({}: {})", ty(bounds), of.text);
            format!("(array {} {})", spaced(indices, index), ty(of))
        }
        TypeKind::Subrange(bounds) => format!("(.. {} {})", expr(&bounds.0), expr(&bounds.1)),
        TypeKind::Pointer(target) => format!("(^ {})", target.text),
        TypeKind::Array(indices, of) => format!("(array {} {})", spaced(indices, ty), ty(of)),
        TypeKind::Dynamic(element) => format!("(array {})", ty(element)),
        TypeKind::Record(all) => format!("(record {})", fields(all)),
        TypeKind::Set(base) => format!("(set {})", ty(base)),
        TypeKind::File(component) => format!("(file{})", optional(component, |of| ty(of))),
        TypeKind::Routine(inner) => format!("({})", signature(None, inner)),
    };
    if this.packed { format!("(packed {text})") } else { text }
}

fn fields(this: &Fields) -> String {
    let mut parts: Vec<String> = this.fixed.iter().map(typed_names).collect();
    if let Some(VariantPart { tag, ty: tag_type, variants }) = &this.variants {
        let variant = |(labels, inner): &(Vec<Range>, Fields)| {
            format!("(when {} {})", spaced(labels, range), fields(inner))
        };
        let tag = names(tag.as_slice());
        parts.push(format!("(case ({tag}: {}) {})", ty(tag_type), spaced(variants, variant)));
    }
    parts.join(" ")
}

fn range(this: &Range) -> String {
    match &this.high {
        Some(high) => format!("(.. {} {})", expr(&this.low), expr(high)),
        None => expr(&this.low),
    }
}

fn call(callee: &Expr, arguments: &[Argument]) -> String {
    let argument = |Argument { value, format }: &Argument| match format.is_empty() {
        true => format!(" {}", expr(value)),
        false => format!(" (: {} {})", expr(value), spaced(format, expr)),
    };
    format!("({}{})", expr(callee), arguments.iter().map(argument).collect::<String>())
}

fn expr(this: &Expr) -> String {
    match &this.kind {
        ExprKind::Integer(value) => value.to_string(),
        ExprKind::Real(value) => format!("{value:?}"),
        ExprKind::String(bytes) => format!("'{}'", bytes.escape_ascii()),
        ExprKind::Nil => "nil".to_owned(),
        ExprKind::Name(name) => name.text.clone(),
        ExprKind::Call(callee, arguments) => call(callee, arguments),
        ExprKind::Address(place) => format!("(@ {})", expr(place)),
        ExprKind::Elements(elements) => format!("(elements {})", spaced(elements, expr)),
        ExprKind::Fields(all) => {
            format!("(fields {})", spaced(all, |(name, e)| format!("({}: {})", name.text, expr(e))))
        }
        ExprKind::Index(array, index) => format!("([] {} {})", expr(array), expr(index)),
        ExprKind::Field(record, field) => format!("(. {} {})", expr(record), field.text),
        ExprKind::Deref(pointer) => format!("(^ {})", expr(pointer)),
        ExprKind::Unary(op, operand) => format!("({} {})", op.symbol(), expr(operand)),
        ExprKind::Binary(op, a, b) => format!("({} {} {})", op.symbol(), expr(a), expr(b)),
        ExprKind::Set(members) => format!("[{}]", spaced(members, range)),
        ExprKind::NewArray(_, of, length) => format!("(new (array {}) {})", ty(of), expr(length)),
    }
}
