//! Labels and `goto`.

use super::Checker;
use super::scope::Entity;
use crate::ast::{self, Declaration, Name};
use crate::tree::{LabelId, Landing, Passing, Role, RoutineId, Stmt};
use crate::types::INTEGER;
use rmenhir_runtime::{Error, Span};
use std::collections::HashSet;
use std::{mem, slice};

const MAX_ISO_LABEL: u64 = 9999;
/// The words of C's `jmp_buf`.
const STATE_WORDS: usize = 25;

pub(super) struct Label {
    owner: RoutineId,
    /// Once it marks a statement, the text from which a `goto` of its own block may reach it.
    reach: Option<Span>,
    gotos: Vec<Span>,
    /// The first `goto` to it from an inner routine.
    far_goto: Option<Span>,
}

impl Checker {
    pub(super) fn new_label(&mut self) -> LabelId {
        self.labels.push(Label {
            owner: self.context.routine,
            reach: None,
            gotos: Vec::new(),
            far_goto: None,
        });
        LabelId(self.labels.len() - 1)
    }

    pub(super) fn declare_label(&mut self, name: &Name) {
        if !name.text.parse().is_ok_and(|number: u64| number <= MAX_ISO_LABEL) {
            self.extension(name.span, "labels but the numbers up to 9999");
        }
        let id = self.new_label();
        self.declare(name, Entity::Label(id));
    }

    fn find_label(&mut self, name: &Name) -> Option<LabelId> {
        match self.find(name).cloned() {
            Some(Entity::Label(id)) => return Some(id),
            Some(other) => self.misuse(name, &other, "a label"),
            None => {
                let error = Error::new(name.span, format!("label `{}` is not declared", name.text));
                self.report(error.with_note(format!("declare it with `label {};`", name.text)))
            }
        };
        None
    }

    /// `list` is the sequence of statements that has the label.
    pub(super) fn place_label(&mut self, name: &Name, list: Span) -> Option<LabelId> {
        let id = self.find_label(name)?;
        if self.labels[id.0].owner != self.context.routine {
            self.error(name.span, "this label is declared for an outer block");
            return None;
        } else if self.labels[id.0].reach.is_some() {
            self.error(name.span, format!("label `{}` marks two statements", name.text));
        }
        self.labels[id.0].reach = Some(if self.is_iso() { list } else { self.context.fence });
        Some(id)
    }

    /// Checks the body of a `for` or a `with`, which needs its start to have run.
    pub(super) fn fenced(
        &mut self,
        body: &ast::Stmt,
        check: impl FnOnce(&mut Self, &[ast::Stmt]) -> Vec<Stmt>,
    ) -> Vec<Stmt> {
        let outer = mem::replace(&mut self.context.fence, body.span);
        let checked = check(self, slice::from_ref(body));
        self.context.fence = outer;
        checked
    }

    pub(super) fn goto(&mut self, name: &Name) -> Option<Stmt> {
        let id = self.find_label(name)?;
        let label = &mut self.labels[id.0];
        let owner = label.owner;
        if owner == self.context.routine {
            label.gotos.push(name.span);
            return Some(Stmt::Goto(id));
        }
        if label.far_goto.replace(name.span).is_none() {
            let mut landing = self.program.routines[owner.0].landing.take().unwrap_or_else(|| {
                let ty = self.program.types.add_array(STATE_WORDS, INTEGER);
                let state = self.inside(owner, |this| {
                    this.unnamed(ty, Passing::Value, Role::Temporary, name.span)
                });
                Landing { state, labels: Vec::new() }
            });
            landing.labels.push(id);
            self.program.routines[owner.0].landing = Some(landing);
        }
        Some(Stmt::Leave(owner, id))
    }

    /// Checks the statements of a block, whose routines have been checked.
    pub(super) fn block_statements(&mut self, block: &ast::Block, out: &mut Vec<Stmt>) {
        out.extend(self.statements(&block.body));
        out.extend(self.context.exit.map(Stmt::Label));
        let outermost: HashSet<_> =
            block.body.iter().filter_map(|s| Some(s.label.as_ref()?.key())).collect();
        for declaration in &block.declarations {
            let Declaration::Labels(names) = declaration else { continue };
            for name in names {
                let Some(&Entity::Label(id)) = self.find(name) else { continue };
                self.check_gotos(name, id, outermost.contains(&name.key()));
            }
        }
    }

    fn check_gotos(&mut self, name: &Name, id: LabelId, is_outermost: bool) {
        let Label { reach, far_goto, ref gotos, .. } = self.labels[id.0];
        let reaches = |goto: &Span| reach.is_some_and(|reach| reach.range().contains(&goto.start));
        let stray = gotos.iter().copied().find(|goto| !reaches(goto));
        let (span, note) = match (stray, far_goto) {
            (Some(span), _) if self.is_iso() => {
                (span, "`goto` can leave a structured statement, but not enter one")
            }
            (Some(span), _) => (span, "`goto` cannot enter a `for` or a `with`"),
            (_, Some(span)) if !is_outermost => {
                (span, "`goto` out of a routine cannot enter a structured statement")
            }
            _ if reach.is_none() => {
                return self.extension(name.span, "labels that mark no statement");
            }
            _ => return,
        };
        let message = format!("no statement within reach has the label `{}`", name.text);
        self.report(Error::new(span, message).with_note(note));
    }
}
