//! The standard procedures, other than those on files and on the heap.

use super::Checker;
use super::build::integer;
use super::designators::Access;
use super::standard::Procedure;
use crate::ast::{self, Argument, Name};
use crate::fault::Ranged;
use crate::limits::NESTING_COST;
use crate::tree::{BinaryOp, Expr, Stmt, UnaryOp};
use crate::types::{CHAR, INTEGER, Kind, UNTYPED};

impl Checker {
    pub(super) fn standard_procedure(
        &mut self,
        procedure: Procedure,
        name: &Name,
        arguments: &[Argument],
        out: &mut Vec<Stmt>,
    ) {
        use Procedure::*;
        let takes = match procedure {
            Write | Writeln => return self.write_all(procedure, name, arguments, out),
            Str | WriteStr => return self.str(procedure, name, arguments, out),
            Read | Readln => 0..=usize::MAX,
            Reset | Rewrite if !self.is_iso() => 1..=2,
            Reset | Rewrite | Get | Put => 1..=1,
            Page | Exit => 0..=1,
            New | Dispose => 1..=usize::MAX,
            SetLength => 2..=usize::MAX,
            Pack | Unpack | Insert | Delete => 3..=3,
            Step(_) => 1..=2,
            Member(_) => 2..=2,
            Break | Continue => 0..=0,
        };
        let Some(arguments) = self.plain_arguments(name, arguments, takes) else { return };
        let (span, first) = (name.span, arguments.first().copied());
        match procedure {
            Read | Readln => self.read_all(procedure, name, &arguments, out),
            New => self.new_variable(arguments[0], &arguments[1..], out),
            Dispose => self.dispose(arguments[0], &arguments[1..], out),
            Pack => self.transfer(procedure, [arguments[0], arguments[1], arguments[2]], out),
            Unpack => self.transfer(procedure, [arguments[1], arguments[2], arguments[0]], out),
            Insert | Delete => self.splice(procedure, &arguments, out),
            Exit => self.exit(first, out),
            Break | Continue => self.leave_loop(procedure, name, out),
            Step(_) | Member(_) | SetLength => {
                let place = self.target(arguments[0]);
                let place = self.bind(place, out);
                self.update(procedure, place, &arguments[1..], out);
            }
            _ => self.file_procedure(procedure, &arguments, span, out),
        }
    }

    fn update(
        &mut self,
        procedure: Procedure,
        place: Expr,
        arguments: &[&ast::Expr],
        out: &mut Vec<Stmt>,
    ) {
        let span = place.span;
        let value = match procedure {
            Procedure::Step(op) => {
                let distance =
                    arguments.first().map_or(integer(1, span), |n| self.expression_of(n, INTEGER));
                match self.types().kind(place.ty) {
                    Kind::Pointer(_) => self.advance(place.clone(), op, distance),
                    _ => self.step(op, place.clone(), distance),
                }
            }
            Procedure::Member(op) => {
                let member = self.ordinal(arguments[0]);
                let base = self.types().host(member.ty);
                let set = self.set(vec![(member, None)], base, span);
                self.binary_operator(op, place.clone(), set)
            }
            _ => {
                let lengths = arguments.iter().map(|length| {
                    let length = self.expression_of(length, INTEGER);
                    self.share(length, out)
                });
                let lengths: Vec<_> = lengths.collect();
                return self.set_length(place, &lengths, out);
            }
        };
        self.assign(place, value, out);
    }

    /// Further lengths are those of the elements.
    fn set_length(&mut self, array: Expr, lengths: &[Expr], out: &mut Vec<Stmt>) {
        let ([length, rest @ ..], span) = (lengths, array.span) else { return };
        let element = match *self.types().kind(array.ty) {
            Kind::ShortString if rest.is_empty() => {
                let capacity = integer(self.types().size(array.ty) as i64 - 1, span);
                let length =
                    self.call_core("clamped", [length.clone(), integer(0, span), capacity], span);
                return out
                    .push(Stmt::Assign(array.field(0, CHAR), length.unary(UnaryOp::Retype, CHAR)));
            }
            Kind::LongString => CHAR,
            Kind::Dynamic { element, is_counted: true } => element,
            _ => return drop(self.mismatch(&array, "a string or a dynamic array")),
        };
        let layout = self.layout(element, span);
        self.run_core("resize", [array.clone(), length.clone(), layout], span, out);
        if !rest.is_empty() {
            self.for_each_position(length.clone(), out, |this, position, body| {
                let row = this.element(array.into(), position, Access::Read).expr;
                let row = this.bind(row, body);
                this.nested(span, NESTING_COST, |this| this.set_length(row, rest, body));
            });
        }
    }

    /// `pack` and `unpack`. Packing changes no layout, so they copy a row of elements.
    fn transfer(
        &mut self,
        procedure: Procedure,
        [unpacked, start, packed]: [&ast::Expr; 3],
        out: &mut Vec<Stmt>,
    ) {
        let is_pack = procedure == Procedure::Pack;
        let [unpacked, packed] =
            [(unpacked, !is_pack), (packed, is_pack)].map(|(array, is_target)| {
                if is_target {
                    return self.target(array);
                }
                let source = self.designator(array, Access::Read);
                if !source.is_variable {
                    self.extension(array.span, "packing of anything but variables");
                }
                self.read_whole(source)
            });
        let [Some((index, element)), Some((_, other))] =
            [(&unpacked, false), (&packed, true)].map(|(array, is_packed)| {
                let types = self.types();
                let is_array =
                    matches!(types.kind(array.ty), Kind::Array { .. } | Kind::Conformant { .. });
                let indexing = types.indexing(array.ty).filter(|_| {
                    is_array && (types.is_packed(array.ty) == is_packed || !self.is_iso())
                });
                if indexing.is_none() {
                    self.mismatch(
                        array,
                        if is_packed { "a packed array" } else { "an array that is not packed" },
                    );
                }
                indexing
            })
        else {
            return;
        };
        let (span, start) = (packed.span, self.expression_of(start, self.types().host(index)));
        if !self.same_type(element, other) || self.types().has_file(element) {
            return drop(
                self.mismatch(&packed, format!("an array of `{}`", self.types().describe(element))),
            );
        }
        let ((low, room), (_, count)) =
            (self.extent(unpacked.ty, span), self.extent(packed.ty, span));
        let starts = room.binary(BinaryOp::Subtract, count.clone(), INTEGER).plus(1);
        let starts = match starts.constant().map(|starts| starts.int()) {
            Some(1..) => starts,
            _ => {
                let starts = self.call_core(
                    "clamped",
                    [starts, integer(0, span), integer(i64::MAX, span)],
                    span,
                );
                self.share(starts, out)
            }
        };
        let start = self.within(Ranged::Index, start, low.clone(), starts);
        let part = self.at(unpacked, low, start, element).field(0, UNTYPED);
        let [from, to] = if is_pack { [part, packed] } else { [packed, part] };
        let (from, layout) = (self.bind(from, out), self.layout(element, span));
        self.require_elements(&from, element, count.clone(), out);
        self.run_core("assign_counted", [from, to, count, layout], span, out);
    }

    fn exit(&mut self, value: Option<&ast::Expr>, out: &mut Vec<Stmt>) {
        if let Some(value) = value {
            let Some(result) = self.program[self.context.routine].result else {
                return drop(self.error(value.span, "only a function can exit with a value"));
            };
            let result = self.variable(result, value.span);
            let value = self.argument_for(value, result.ty).expr;
            self.assign(result, value, out);
        }
        let label = self.context.exit.unwrap_or_else(|| self.new_label());
        self.context.exit = Some(label);
        out.push(Stmt::Goto(label));
    }
}
