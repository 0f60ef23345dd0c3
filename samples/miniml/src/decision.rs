//! Matches as decision trees, by the matrix method (Maranget, "Compiling Pattern Matching to Good
//! Decision Trees", 2008).
//!
//! A matrix has a row for each arm that may still match, and a column for each part of the subject.
//! Testing one column splits it into a smaller matrix for each outcome. Here a row lists only its
//! columns that test something, and equal matrices share a node, so the tree is really a graph.
//!
//! The warnings fall out: an arm is unused if no leaf runs it, and the path to a leaf that fails
//! spells a value that has no case.

use crate::ast::Literal;
use crate::term::{Arm, Constructor, Head, Pattern, Var};
use std::collections::{BTreeMap, HashMap};
use std::hash::{Hash, Hasher};

/// A tree can be exponentially larger than its match, so the cells of all matrices are counted.
pub const MAX_STEPS: usize = 1_000_000;

/// The subject, or a field of a part.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Part(pub usize);

pub const SUBJECT: Part = Part(0);

/// A position in [`Tree::nodes`].
#[derive(Clone, Copy)]
pub struct NodeId(pub usize);

pub struct Tree<'a> {
    /// Each follows those that it leads to, so the root is last.
    pub nodes: Vec<Node<'a>>,
    pub part_count: usize,
    /// The most parts that are needed at once.
    pub width: usize,
    pub is_used: Vec<bool>,
    /// A value that no arm matches.
    pub missing: Option<String>,
}

pub enum Node<'a> {
    Fail,
    /// Binds the arm's variables and runs it, or goes on if it has a guard that fails.
    Run {
        arm: usize,
        bindings: Vec<(Var<'a>, Part)>,
        otherwise: Option<NodeId>,
    },
    /// There is no default if the cases cover the type.
    Switch {
        part: Part,
        cases: Vec<Case<'a>>,
        default: Option<NodeId>,
    },
}

pub struct Case<'a> {
    pub head: Head<'a>,
    pub fields: Vec<Part>,
    pub next: NodeId,
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Row<'p, 'a> {
    arm: usize,
    /// The leftmost is last.
    tests: Vec<(Part, Cell<'p, 'a>)>,
    bindings: Vec<(Var<'a>, Part)>,
}

/// A pattern that equals only itself.
#[derive(Clone, Copy)]
struct Cell<'p, 'a>(&'p Pattern<'a>);

impl PartialEq for Cell<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Cell<'_, '_> {}

impl Hash for Cell<'_, '_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}

/// A row without one column, and the head and fields that it had there, if any.
type Split<'p, 'a> = (Row<'p, 'a>, Option<(&'p Head<'a>, &'p [Pattern<'a>])>);

impl<'p, 'a> Row<'p, 'a> {
    fn add(&mut self, part: Part, pattern: &'p Pattern<'a>) {
        match pattern {
            Pattern::Any => {}
            Pattern::Bind(var, inner) => {
                self.bindings.push((*var, part));
                self.add(part, inner);
            }
            _ => self.tests.push((part, Cell(pattern))),
        }
    }

    fn size(&self) -> usize {
        1 + self.tests.len() + self.bindings.len()
    }
}

struct Builder<'p, 'a> {
    arms: &'p [Arm<'a>],
    tree: Tree<'a>,
    known: HashMap<Vec<Row<'p, 'a>>, NodeId>,
    fields: HashMap<(Part, usize), Part>,
    /// What the tests on the way to the matrix at hand have found.
    path: HashMap<Part, Head<'a>>,
    budget: usize,
}

impl<'a> Tree<'a> {
    /// `None` if it takes too many steps.
    pub fn build(arms: &[Arm<'a>]) -> Option<Self> {
        let is_used = vec![false; arms.len()];
        let tree = Tree { nodes: Vec::new(), part_count: 1, width: 0, is_used, missing: None };
        let (known, fields, path) = Default::default();
        let mut builder = Builder { arms, tree, known, fields, path, budget: MAX_STEPS };
        let row = |arm: usize| {
            let mut row = Row { arm, tests: Vec::new(), bindings: Vec::new() };
            row.add(SUBJECT, &arms[arm].pattern);
            row
        };
        builder.node((0..arms.len()).map(row).collect())?;
        Some(builder.tree)
    }
}

impl<'p, 'a> Builder<'p, 'a> {
    fn copy(&mut self, row: &Row<'p, 'a>) -> Option<Row<'p, 'a>> {
        self.budget = self.budget.checked_sub(row.size())?;
        self.tree.width = self.tree.width.max(row.size());
        Some(row.clone())
    }

    fn node(&mut self, mut rows: Vec<Row<'p, 'a>>) -> Option<NodeId> {
        let is_certain = |row: &Row| row.tests.is_empty() && self.arms[row.arm].guard.is_none();
        rows.truncate(rows.iter().position(is_certain).map_or(rows.len(), |last| last + 1));
        if let Some(&node) = self.known.get(&rows) {
            return Some(node);
        }
        let node = match rows.first().map(|first| (first, first.tests.last())) {
            None => {
                self.tree.missing = Some(self.example(SUBJECT, 0));
                Node::Fail
            }
            Some((first, None)) => {
                let Row { arm, bindings, .. } = self.copy(first)?;
                self.tree.is_used[arm] = true;
                let mut otherwise = None;
                if self.arms[arm].guard.is_some() {
                    let rest = rows.iter().filter(|row| row.arm != arm).map(|row| self.copy(row));
                    let rest = rest.collect::<Option<_>>()?;
                    otherwise = Some(self.node(rest)?);
                }
                Node::Run { arm, bindings, otherwise }
            }
            Some((_, Some(&(part, _)))) => self.switch(&rows, part)?,
        };
        self.tree.nodes.push(node);
        Some(*self.known.entry(rows).or_insert(NodeId(self.tree.nodes.len() - 1)))
    }

    /// Takes a column out of `row`. An or-pattern there makes a row of each side.
    fn split(
        &mut self,
        mut row: Row<'p, 'a>,
        part: Part,
        out: &mut Vec<Split<'p, 'a>>,
    ) -> Option<()> {
        let column = row.tests.iter().rposition(|test| test.0 == part);
        match column.map(|column| row.tests.remove(column).1.0) {
            Some(Pattern::Or(sides)) => {
                for side in &**sides {
                    let mut row = self.copy(&row)?;
                    row.add(part, side);
                    self.split(row, part, out)?;
                }
            }
            Some(Pattern::Test(head, fields)) => out.push((row, Some((head, fields)))),
            _ => out.push((row, None)),
        }
        Some(())
    }

    fn switch(&mut self, rows: &[Row<'p, 'a>], part: Part) -> Option<Node<'a>> {
        let mut splits = Vec::new();
        for row in rows {
            let row = self.copy(row)?;
            self.split(row, part, &mut splits)?;
        }
        let mut matrices = BTreeMap::new();
        for &(head, patterns) in splits.iter().flat_map(|split| &split.1) {
            let fields: Vec<_> = (0..patterns.len()).map(|at| self.field(part, at)).collect();
            matrices.entry(key(head)).or_insert((head, fields, Vec::new()));
        }
        let mut others = Vec::new();
        for (mut row, test) in splits {
            if let Some((head, patterns)) = test {
                let (_, fields, matrix) = matrices.get_mut(&key(head))?;
                fields.iter().zip(patterns).rev().for_each(|(&field, inner)| row.add(field, inner));
                matrix.push(row);
            } else {
                for (.., matrix) in matrices.values_mut() {
                    matrix.push(self.copy(&row)?);
                }
                others.push(row);
            }
        }
        // Nodes are laid out from the last to the first, so the first case is built last.
        let sample = matrices.values().next().map(|matrix| matrix.0);
        let default = match sample.map(|head| absent(head, |key| matrices.contains_key(key))) {
            Some(None) => None,
            absent => {
                self.path.extend(absent.flatten().map(|head| (part, head)));
                Some(self.node(others)?)
            }
        };
        let mut cases = Vec::new();
        for (head, fields, matrix) in matrices.into_values().rev() {
            self.path.insert(part, head.clone());
            cases.push(Case { head: head.clone(), fields, next: self.node(matrix)? });
        }
        cases.reverse();
        self.path.remove(&part);
        Some(Node::Switch { part, cases, default })
    }

    fn field(&mut self, part: Part, at: usize) -> Part {
        let field = *self.fields.entry((part, at)).or_insert(Part(self.tree.part_count));
        self.tree.part_count = self.fields.len() + 1;
        field
    }

    /// A pattern for the values of `part` that follow the path.
    fn example(&self, part: Part, needed: u8) -> String {
        let Some(head) = self.path.get(&part) else { return "_".to_owned() };
        head.show(needed, |at, needed| match self.fields.get(&(part, at)) {
            Some(&field) => self.example(field, needed),
            None => "_".to_owned(),
        })
    }
}

/// Tells apart the heads of one type.
fn key(head: &Head) -> Literal {
    match head {
        Head::Literal(literal) => literal.clone(),
        Head::Constructor(constructor) => Literal::Int(constructor.index as i64),
    }
}

/// A head of the same type as `sample` whose key is not present.
fn absent<'a>(sample: &Head<'a>, is_present: impl Fn(&Literal) -> bool) -> Option<Head<'a>> {
    let nth = |index: usize| match sample {
        Head::Constructor(Constructor { family, .. }) => (index < family.len())
            .then(|| Head::Constructor(Constructor { family: family.clone(), index })),
        Head::Literal(literal) => Some(Head::Literal(match literal {
            Literal::Int(_) => Literal::Int(index as i64),
            Literal::Char(_) => Literal::Char(u8::try_from(index).ok()?.wrapping_add(b'a')),
            Literal::Text(_) => Literal::Text(vec![b'*'; index].into()),
        })),
    };
    (0..).map_while(nth).find(|head| !is_present(&key(head)))
}
