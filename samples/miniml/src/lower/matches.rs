//! Decision trees as jumps. Each node and each arm has a label, so nothing is written twice.

use super::layout::{self, field};
use super::{Lowerer, Target};
use crate::ast::Literal;
use crate::decision::{Case, Node, NodeId, SUBJECT, Tree};
use crate::term::{Head, Match, Operator, Term};
use backend::ir::{Class, Expr, Label, Stmt, Var};

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn matching(
        &mut self,
        Match { subject, arms, tree, place }: &Match<'a>,
        target: Target,
    ) {
        let parts: Vec<_> = (0..tree.part_count).map(|_| self.function.var(Class::Int)).collect();
        let nodes: Vec<_> = tree.nodes.iter().map(|_| self.function.label()).collect();
        let entries: Vec<_> = arms.iter().map(|_| self.function.label()).collect();
        let end = self.function.label();
        // For each arm, where its guard may go when it fails; `resume` tells which of these.
        let (resume, mut resumptions) =
            (self.function.var(Class::Int), vec![Vec::new(); arms.len()]);

        let start = self.subject(subject, tree, &parts);
        self.hold(tree.width);
        self.code.push(Stmt::Goto(nodes[start.0]));
        for (node, &label) in tree.nodes.iter().zip(&nodes).rev() {
            self.code.push(Stmt::Label(label));
            match node {
                Node::Fail => {
                    let failure = self.output.failure(*place, "no case matches", Vec::new());
                    self.code.push(Stmt::Check(0.into(), failure));
                }
                Node::Run { arm, bindings, otherwise } => {
                    bindings.iter().for_each(|&(var, part)| self.assign(var, parts[part.0].into()));
                    if let Some(NodeId(next)) = *otherwise {
                        self.code.push(Stmt::Assign(resume, (next as i64).into()));
                        resumptions[*arm].push((next as i64..=next as i64, nodes[next]));
                    }
                    self.code.push(Stmt::Goto(entries[*arm]));
                }
                Node::Switch { part, cases, default } => {
                    let value = Expr::Var(parts[part.0]);
                    let labels: Vec<_> = cases.iter().map(|_| self.function.label()).collect();
                    self.switch(&value, cases, &labels, default.map(|node| nodes[node.0]));
                    for (case, label) in cases.iter().zip(labels) {
                        self.code.push(Stmt::Label(label));
                        for (at, part) in case.fields.iter().enumerate() {
                            self.code.push(Stmt::Assign(parts[part.0], field(value.clone(), at)));
                        }
                        self.code.push(Stmt::Goto(nodes[case.next.0]));
                    }
                }
            }
        }
        for ((arm, entry), mut resumptions) in arms.iter().zip(entries).zip(resumptions) {
            self.code.push(Stmt::Label(entry));
            resumptions.sort_by_key(|(range, _)| *range.start());
            resumptions.dedup();
            if let (Some(guard), Some((_, last))) = (&arm.guard, resumptions.pop()) {
                let holds = self.condition(guard);
                self.code.push(Stmt::If(
                    holds,
                    vec![],
                    vec![Stmt::Switch(resume.into(), resumptions, last)],
                ));
            }
            self.deliver(&arm.body, target);
            self.code.push(Stmt::Goto(end));
        }
        self.code.push(Stmt::Label(end));
    }

    /// Evaluates the subject, and gives the first node. A tuple that is only taken apart is not built.
    fn subject(&mut self, subject: &Term<'a>, tree: &Tree<'a>, parts: &[Var]) -> NodeId {
        let is_named = |node: &Node| match node {
            Node::Run { bindings, .. } => bindings.iter().any(|binding| binding.1 == SUBJECT),
            _ => false,
        };
        if let Term::Operation(Operator::Construct(constructor), fields, _) = subject
            && let Some(Node::Switch { cases, .. }) = tree.nodes.last()
            && let (1, [case]) = (constructor.family.len(), &cases[..])
            && !tree.nodes.iter().any(is_named)
        {
            let values = self.operands(fields).into_iter().zip(&case.fields);
            self.code.extend(values.map(|(value, part)| Stmt::Assign(parts[part.0], value)));
            return case.next;
        }
        let value = self.value(subject);
        self.code.push(Stmt::Assign(parts[SUBJECT.0], value));
        NodeId(tree.nodes.len() - 1)
    }

    /// Jumps to the label of the case that `value` fits.
    fn switch(
        &mut self,
        value: &Expr,
        cases: &[Case<'a>],
        labels: &[Label],
        default: Option<Label>,
    ) {
        let (mut words, mut tags) = (Vec::new(), Vec::new());
        // How many words and how many tags the type has.
        let mut counts = [usize::MAX, 0];
        for (case, &label) in cases.iter().zip(labels) {
            match &case.head {
                Head::Literal(Literal::Int(n)) => words.push((2 * n, label)),
                Head::Literal(Literal::Char(code)) => words.push((2 * i64::from(*code), label)),
                Head::Literal(text) => {
                    let text = self.literal(text);
                    let order = self.library("compare", vec![value.clone(), text], None);
                    self.code.push(Stmt::If(order, vec![], vec![Stmt::Goto(label)]));
                }
                Head::Constructor(constant) if constant.arity == 0 => {
                    words.push((2 * constant.tag, label))
                }
                Head::Constructor(constructor) => tags.push((constructor.tag, label)),
            }
        }
        if let Some(Case { head: Head::Constructor(constructor), .. }) = cases.first() {
            let blocks = constructor.family.iter().filter(|variant| variant.arity > 0).count();
            counts = [constructor.family.len() - blocks, blocks];
        }
        // Where the cases are all there is, the last one needs no test.
        let among = |key: Expr, mut cases: Vec<(i64, Label)>, count: usize| {
            let otherwise =
                default.filter(|_| cases.len() < count).or_else(|| Some(cases.pop()?.1))?;
            let cases: Vec<_> = cases.into_iter().map(|(key, label)| (key..=key, label)).collect();
            Some(Stmt::Switch(key, cases, otherwise))
        };
        let on_word = among(value.clone(), words, counts[0]);
        let on_tag = among(layout::tag(value.clone()), tags, counts[1]);
        // If the only word is 0, as with a list, the value itself tells a block.
        let is_block = if counts[0] == 1 { value.clone() } else { layout::is_block(value.clone()) };
        self.code.extend(match (on_word, on_tag) {
            (Some(on_word), Some(on_tag)) => Some(Stmt::If(is_block, vec![on_tag], vec![on_word])),
            (on_word, on_tag) => on_word.or(on_tag),
        });
    }
}
