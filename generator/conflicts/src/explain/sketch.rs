//! The part of two readings that is worth drawing.

use crate::message::spelling;
use crate::tree::{Reading, Tree};
use rmenhir_grammars::grammar::{Grammar, Nonterminal, Symbol};

/// The most nodes that a sketch has; the symbols past that are not opened.
const MAX_NODES: usize = 200;

#[derive(PartialEq, Eq)]
pub enum Sketch {
    Token(String),
    Rule(String),
    /// What an empty rule matches.
    Nothing,
    /// Where the parser must choose.
    Point,
    Group {
        label: String,
        is_focus: bool,
        children: Vec<Sketch>,
    },
}

/// A subtree of a reading, with what its place in the reading decides.
struct Measured<'a> {
    tree: &'a Tree,
    /// The numbers of its leaves.
    span: std::ops::Range<usize>,
    /// If the focus is in it: whether the focus has no leaf.
    focus: Option<bool>,
    children: Vec<Measured<'a>>,
}

fn measure<'a>(tree: &'a Tree, next: &mut usize) -> Measured<'a> {
    let start = *next;
    if let Tree::Leaf(_) = tree {
        *next += 1;
    }
    let children: Vec<_> = tree.children().iter().map(|child| measure(child, next)).collect();
    let focus = match tree {
        Tree::Node { is_focus: true, .. } => Some(start == *next),
        _ => children.iter().find_map(|child| child.focus),
    };
    Measured { tree, span: start..*next, focus, children }
}

/// Each reading as a row of sketches, without the ancestors that the two have in common.
pub fn sketches(grammar: &Grammar, readings: &[Reading; 2]) -> [Vec<Sketch>; 2] {
    let roots = readings.each_ref().map(|reading| measure(&reading.tree, &mut 0));
    let mut shown = roots.each_ref().map(|root| &root.children[0]);
    while let [Tree::Node { production: a, .. }, Tree::Node { production: b, .. }] =
        shown.map(|part| part.tree)
        && a == b
    {
        let holds_choice = |side: usize, part: &Measured| {
            let read = readings[side].read;
            part.focus.is_some() && (part.span.contains(&read) || read == roots[side].span.end)
        };
        let pairs = shown[0].children.iter().zip(&shown[1].children);
        let (inner, outer): (Vec<_>, Vec<_>) =
            pairs.partition(|(first, second)| holds_choice(0, first) && holds_choice(1, second));
        match inner[..] {
            [(first, second)] if outer.iter().all(|(a, b)| a.tree == b.tree) => {
                shown = [first, second]
            }
            _ => break,
        }
    }
    [0, 1].map(|side| {
        let mut pen = Pen { grammar, point: Some(readings[side].read), nodes: 0 };
        let mut row = pen.row(std::slice::from_ref(shown[side]));
        row.extend(pen.point.map(|_| Sketch::Point));
        row
    })
}

struct Pen<'a> {
    grammar: &'a Grammar,
    /// The leaf that the point goes before, until it is drawn.
    point: Option<usize>,
    nodes: usize,
}

impl Pen<'_> {
    fn row(&mut self, parts: &[Measured]) -> Vec<Sketch> {
        let mut row = Vec::new();
        for part in parts {
            // An empty focus is reduced before the token is read, so the point comes after it.
            if self.point == Some(part.span.start)
                && !part.span.is_empty()
                && part.focus != Some(true)
            {
                self.point = None;
                row.push(Sketch::Point);
            }
            self.nodes += 1;
            let is_near =
                part.focus.is_some() || self.point.is_some_and(|at| part.span.contains(&at));
            if self.nodes <= MAX_NODES || is_near && self.nodes <= 2 * MAX_NODES {
                row.push(self.sketch(part));
            } else if row.last() != Some(&Sketch::Rule("…".into())) {
                row.push(Sketch::Rule("…".into()));
            }
        }
        row
    }

    fn sketch(&mut self, part: &Measured) -> Sketch {
        let grammar = self.grammar;
        let name = |id: Nonterminal| grammar.nonterminals[id].name.clone();
        let (lhs, is_focus) = match *part.tree {
            Tree::Leaf(Symbol::Nonterminal(id)) => return Sketch::Rule(name(id)),
            Tree::Leaf(token) => return Sketch::Token(spelling(grammar, token).into()),
            Tree::Empty(id) => (id, false),
            Tree::Node { production, is_focus, .. } => {
                (grammar.productions[production].lhs, is_focus)
            }
        };
        let mut label = name(lhs);
        if part.span.is_empty() && (is_focus || part.focus.is_none()) {
            return Sketch::Group { label, is_focus, children: vec![Sketch::Nothing] };
        }
        // Of a long chain of rules that each stand for just the next, the ends are enough.
        let mut chain = vec![part];
        while let [only] = &chain[chain.len() - 1].children[..]
            && let Tree::Node { is_focus: ends_chain, .. } = only.tree
            && !is_focus
        {
            chain.push(only);
            if *ends_chain {
                break;
            }
        }
        let children = match chain[..] {
            [_, _, _, .., last] => {
                label += " …";
                self.row(std::slice::from_ref(last))
            }
            _ => self.row(&part.children),
        };
        Sketch::Group { label, is_focus, children }
    }
}
