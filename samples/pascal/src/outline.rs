//! The syntax tree as text: a line for each declaration and statement, indented under its parent,
//! with types and expressions in prefix form.

use crate::ast::*;

pub fn program(program: &Program) -> String {
    let mut outline = Outline { text: String::new(), depth: 0 };
    let title = match &program.heading {
        ProgramHeading::Named(name) => format!("program {}", name.text),
        _ => "program".to_owned(),
    };
    outline.node(title, |outline| outline.block(&program.block));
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
                Declaration::Constants(all) => {
                    all.iter().map(|(name, e)| format!("const {} {}", name.text, expr(e))).collect()
                }
                Declaration::Types(all) => {
                    all.iter().map(|(name, t)| format!("type {} {}", name.text, ty(t))).collect()
                }
                Declaration::Variables(all) => {
                    all.iter().map(|group| format!("var {}", typed_names(group))).collect()
                }
                Declaration::Routine(routine) => {
                    self.node(heading(&routine.heading), |this| match &routine.body {
                        Body::Block(block) => this.block(block),
                        Body::Directive(name) => this.leaf(name.key()),
                    });
                    continue;
                }
                Declaration::Hole => continue,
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
            StmtKind::Call(name, arguments) => self.leaf(format!("call {}", call(name, arguments))),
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
                    this.parent("else".to_owned(), default);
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
            StmtKind::With(records, body) => {
                self.parent(format!("with {}", spaced(records, expr)), [&**body]);
            }
        }
    }
}

fn spaced<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(" ")
}

fn names(names: &[Name]) -> String {
    spaced(names, |name| name.text.clone())
}

fn typed_names(group: &TypedNames) -> String {
    format!("({}: {})", names(&group.names), ty(&group.ty))
}

fn heading(this: &Heading) -> String {
    let keyword = if this.kind == RoutineKind::Function { "function" } else { "procedure" };
    let mut parts = vec![keyword.to_owned(), this.name.text.clone()];
    parts.extend(this.parameters.iter().flatten().map(|parameter| match parameter {
        Parameter::Value(group) => typed_names(group),
        Parameter::Var(group) => format!("(var {})", typed_names(group)),
        Parameter::Routine(inner) => format!("({})", heading(inner)),
    }));
    parts.extend(this.result.iter().map(ty));
    parts.join(" ")
}

fn ty(this: &Type) -> String {
    match &this.kind {
        TypeKind::Named(name) => name.text.clone(),
        TypeKind::Enumeration(values) => format!("(enumeration {})", names(values)),
        TypeKind::Subrange(bounds) => format!("(.. {} {})", expr(&bounds.0), expr(&bounds.1)),
        TypeKind::Pointer(target) => format!("(^ {})", target.text),
        TypeKind::Array(indices, of) => format!("(array {} {})", spaced(indices, ty), ty(of)),
        TypeKind::Dynamic(element) => format!("(array {})", ty(element)),
        TypeKind::Record(all) => format!("(record {})", fields(all)),
        TypeKind::Set(base) => format!("(set {})", ty(base)),
        TypeKind::File => "file".to_owned(),
    }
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

fn call(name: &Name, arguments: &[Argument]) -> String {
    let argument = |Argument { value, format }: &Argument| match format.is_empty() {
        true => format!(" {}", expr(value)),
        false => format!(" (: {} {})", expr(value), spaced(format, expr)),
    };
    format!("({}{})", name.text, arguments.iter().map(argument).collect::<String>())
}

fn expr(this: &Expr) -> String {
    match &this.kind {
        ExprKind::Integer(value) => value.to_string(),
        ExprKind::Real(value) => format!("{value:?}"),
        ExprKind::String(bytes) => format!("'{}'", bytes.escape_ascii()),
        ExprKind::Nil => "nil".to_owned(),
        ExprKind::Name(name) => name.text.clone(),
        ExprKind::Call(name, arguments) => call(name, arguments),
        ExprKind::Index(array, index) => format!("([] {} {})", expr(array), expr(index)),
        ExprKind::Field(record, field) => format!("(. {} {})", expr(record), field.text),
        ExprKind::Deref(pointer) => format!("(^ {})", expr(pointer)),
        ExprKind::Unary(op, operand) => format!("({} {})", op.symbol(), expr(operand)),
        ExprKind::Binary(op, a, b) => format!("({} {} {})", op.symbol(), expr(a), expr(b)),
        ExprKind::Set(members) => format!("[{}]", spaced(members, range)),
        ExprKind::NewArray(_, of, length) => format!("(new (array {}) {})", ty(of), expr(length)),
    }
}
