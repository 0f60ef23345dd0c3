//! Java's rules of flow: every statement can be reached, a method with a result does not fall off its
//! end, and a local is surely assigned before it is read.
//!
//! The state is the set of locals that may be unassigned. Where control cannot arrive it is empty, so
//! paths join by union.

use crate::syntax::nodes::{self, Expr, Item};
use crate::syntax::{Checked, Kind, child, error, whole, without_parentheses};
use rmenhir_runtime::{Span, SyntaxNode, View};
use std::collections::{BTreeSet, HashMap};
use std::mem::{replace, take};

/// Locals, by the offsets of their declarations.
type Unassigned = BTreeSet<usize>;

/// What checking the types of a body has found.
#[derive(Default)]
pub struct Facts {
    /// For each name of a local, where that is declared.
    pub locals: HashMap<Span, usize>,
    /// The conditions that are constant.
    pub constants: HashMap<Span, bool>,
}

/// The states at the `break`s and the `continue`s of a loop, if it has any.
#[derive(Default)]
struct Jumps {
    breaks: Option<Unassigned>,
    continues: Option<Unassigned>,
}

struct Flow<'f> {
    facts: &'f Facts,
    unassigned: Unassigned,
    jumps: Jumps,
}

/// Checks a block, and tells whether its end can be reached.
pub fn check(block: SyntaxNode, facts: &Facts) -> Checked<bool> {
    Flow { facts, unassigned: Unassigned::new(), jumps: Jumps::default() }.statement(block)
}

impl Flow<'_> {
    fn statement(&mut self, node: SyntaxNode) -> Checked<bool> {
        let jump = |to: &mut Option<Unassigned>, from| to.get_or_insert_default().append(from);
        match whole(Item::cast(node)) {
            Item::Block(block) => {
                return block.items().map(View::syntax).try_fold(true, |is_reached, item| {
                    if is_reached { self.statement(item) } else { unreachable_statement(item) }
                });
            }
            Item::Declaration(declaration) => self.locals(whole(declaration.locals()))?,
            Item::Empty(_) | Item::Evaluate(_) => self.expr(node)?,
            Item::If(choice) => {
                let otherwise = self.condition(child(choice.test()))?;
                let yes = self.statement(child(choice.yes()))?;
                let mut after_yes = replace(&mut self.unassigned, otherwise);
                let no = choice.no().map_or(Ok(true), |no| self.statement(no.syntax()))?;
                self.unassigned.append(&mut after_yes);
                return Ok(yes || no);
            }
            Item::Loop(turn) => {
                turn.locals().map_or(Ok(()), |locals| self.locals(locals))?;
                turn.starts().try_for_each(|start| self.expr(start.syntax()))?;
                let test = turn.test().map(View::syntax);
                let constant = test.map_or(Some(true), |test| self.constant(test));
                let exit = test.map(|test| self.condition(test)).transpose()?.unwrap_or_default();
                if constant == Some(false) {
                    return unreachable_statement(child(turn.body()));
                }
                let (_, breaks) = self.body(child(turn.body()))?;
                turn.steps().try_for_each(|step| self.expr(step.syntax()))?;
                return Ok(self.leave(exit, breaks) || constant.is_none());
            }
            Item::DoLoop(turn) => {
                let (reaches_test, breaks) = self.body(child(turn.body()))?;
                let exit = self.condition(child(turn.test()))?;
                let is_endless = self.constant(child(turn.test())) == Some(true);
                return Ok(self.leave(exit, breaks) || (reaches_test && !is_endless));
            }
            Item::EachLoop(turn) => {
                self.expr(child(turn.array()))?;
                let exit = self.unassigned.clone();
                let (_, breaks) = self.body(child(turn.body()))?;
                self.leave(exit, breaks);
            }
            leaving @ (Item::Break(_) | Item::Continue(_) | Item::Return(_)) => {
                self.expr(node)?;
                match leaving {
                    Item::Break(_) => jump(&mut self.jumps.breaks, &mut self.unassigned),
                    Item::Continue(_) => jump(&mut self.jumps.continues, &mut self.unassigned),
                    _ => self.unassigned.clear(),
                }
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn locals(&mut self, locals: nodes::Locals) -> Checked<()> {
        for declarator in whole(locals.variables()).declarators() {
            let local = declarator.syntax().span().start;
            self.unassigned.insert(local);
            if let Some(value) = declarator.value() {
                self.expr(value.syntax())?;
                self.unassigned.remove(&local);
            }
        }
        Ok(())
    }

    /// Checks the body of a loop. Tells whether a next turn can be reached, and gives the `break`s.
    fn body(&mut self, body: SyntaxNode) -> Checked<(bool, Option<Unassigned>)> {
        let outer = take(&mut self.jumps);
        let completes = self.statement(body)?;
        let Jumps { breaks, continues } = replace(&mut self.jumps, outer);
        self.unassigned.extend(continues.iter().flatten());
        Ok((completes || continues.is_some(), breaks))
    }

    /// Goes on after a loop, and tells whether it has a `break`.
    fn leave(&mut self, exit: Unassigned, breaks: Option<Unassigned>) -> bool {
        self.unassigned = exit;
        self.unassigned.extend(breaks.iter().flatten());
        breaks.is_some()
    }

    fn constant(&self, node: SyntaxNode) -> Option<bool> {
        self.facts.constants.get(&node.span()).copied()
    }

    fn expr(&mut self, node: SyntaxNode) -> Checked<()> {
        let mut otherwise = self.condition(node)?;
        self.unassigned.append(&mut otherwise);
        Ok(())
    }

    /// Goes on as if `node` were true, and gives the state in which it is false.
    fn condition(&mut self, node: SyntaxNode) -> Checked<Unassigned> {
        let is = |operator: Option<SyntaxNode>, kind| operator.map(Kind::of) == Some(kind);
        let swap = |this: &mut Self, other| replace(&mut this.unassigned, other);
        if let Some(holds) = self.constant(node) {
            return Ok(if holds { Unassigned::new() } else { take(&mut self.unassigned) });
        }
        match Expr::cast(node) {
            Some(Expr::Parenthesised(outer)) => return self.condition(child(outer.inner())),
            Some(Expr::Prefix(not)) if is(not.operator(), Kind::NOT) => {
                return self.condition(child(not.operand())).map(|otherwise| swap(self, otherwise));
            }
            Some(Expr::Binary(and)) if is(and.operator(), Kind::AND_THEN) => {
                return Ok(
                    &self.condition(child(and.left()))? | &self.condition(child(and.right()))?
                );
            }
            Some(Expr::Binary(or)) if is(or.operator(), Kind::OR_ELSE) => {
                let otherwise = self.condition(child(or.left()))?;
                let early = swap(self, otherwise);
                let otherwise = self.condition(child(or.right()))?;
                self.unassigned.extend(early);
                return Ok(otherwise);
            }
            Some(Expr::Conditional(choice)) => {
                let otherwise = self.condition(child(choice.test()))?;
                let yes_is_false = self.condition(child(choice.yes()))?;
                let yes_is_true = swap(self, otherwise);
                let no_is_false = self.condition(child(choice.no()))?;
                self.unassigned.extend(yes_is_true);
                return Ok(&yes_is_false | &no_is_false);
            }
            Some(Expr::Assignment(assignment)) if is(assignment.operator(), Kind::ASSIGN) => {
                let target = without_parentheses(child(assignment.target()));
                let local = self.facts.locals.get(&target.span());
                if local.is_none() {
                    self.expr(target)?;
                }
                self.expr(child(assignment.value()))?;
                local.map(|local| self.unassigned.remove(local));
            }
            _ if self
                .facts
                .locals
                .get(&node.span())
                .is_some_and(|local| self.unassigned.contains(local)) =>
            {
                return error(node, "this variable may not have been assigned");
            }
            _ => {
                let matters = |part: &SyntaxNode| !part.is_leaf() || Expr::cast(*part).is_some();
                node.children().filter(matters).try_for_each(|part| self.expr(part))?;
            }
        }
        Ok(self.unassigned.clone())
    }
}

fn unreachable_statement(node: SyntaxNode) -> Checked<bool> {
    error(node, "this statement cannot be reached")
}
