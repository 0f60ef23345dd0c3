//! Follows every choice of a fork at once, on a graph of stacks that share their equal tops and
//! their tails (Tomita, 1985).
//!
//! No action runs here. Each link holds the derivation of its symbol, and when one stack is left,
//! the choices along it are handed to the machine, which parses the same tokens with them. Empty
//! rules are treated as by Nozohoor-Farshi (1991): a new link under a node that has already acted
//! makes the reductions through that link again.
//!
//! Two derivations of one link are two readings of the same input, and `%dprec` picks between them.

use super::outlook::Outlook;
use crate::parse::stack::{Place, Stack};
use crate::parse::tables::Action;
use alloc::collections::BTreeMap;
use alloc::vec::Vec;

/// The steps that one undecided stretch of input may take, and how many more each token allows.
const MAX_STEPS: usize = 5_000_000;
const STEPS_PER_TOKEN: usize = 500;
/// A node's links past this many are found by a map.
const FEW_LINKS: usize = 8;
const NONE: u32 = u32::MAX;

/// A node, or the cell of the machine's stack at some depth.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Base {
    Cell(u32),
    Node(u32),
}

#[derive(Clone, Copy)]
struct Node {
    state: u32,
    /// The number of tokens before it.
    level: u32,
    /// Its latest link.
    link: u32,
    /// Whether only one stack ends here.
    is_alone: bool,
}

/// An edge down from a node, with the best derivation of its symbol.
#[derive(Clone, Copy)]
struct Link {
    to: Base,
    /// The link of the same node before this one.
    next: u32,
    /// `NONE` for a token, and for a symbol of the machine's stack.
    production: u32,
    /// Where the links of the production's symbols start in `children`, the last first.
    children: u32,
    /// The last action of the derivation, if that was one of a fork.
    choice: Option<Action>,
    doubt: Doubt,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Doubt {
    None,
    /// Another derivation has the same `%dprec`.
    Tie,
    /// There are several, and one has no `%dprec`.
    Unranked,
}

/// The sizes of a graph, to which it can be cut back.
#[derive(Clone, Copy, Default)]
struct Extent {
    /// The tops are the nodes from here on.
    tops: usize,
    nodes: usize,
    links: usize,
    children: usize,
}

/// A phrase with two readings.
pub(crate) struct Ambiguity {
    pub rule: u32,
    /// Its first token, or else the depth of the cell that it starts at.
    pub start: Result<usize, usize>,
    /// The token after it.
    pub end: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verdict {
    Shifted,
    Accepted,
    Refused,
    TooAmbiguous,
}

#[derive(Clone, Default)]
pub(crate) struct Graph {
    nodes: Vec<Node>,
    links: Vec<Link>,
    children: Vec<u32>,
    /// What the last token that was shifted left.
    extent: Extent,
    steps: usize,
    /// The rest is about the current token: the links between the nodes made for it, and the links
    /// that are past [`FEW_LINKS`].
    empty_links: Vec<(u32, u32)>,
    far_links: BTreeMap<(u32, Base), u32>,
    /// Each is a node to act in, and `NONE` or a link that its reductions must go through.
    pending: Vec<(u32, u32, u32)>,
    shifts: Vec<(u32, u32, bool)>,
    path: Vec<u32>,
    accepted: Option<u32>,
}

/// The graph, with what it stands on, while it takes one symbol.
struct Round<'a, 'r> {
    graph: &'a mut Graph,
    outlook: &'a Outlook,
    stack: &'a Stack<'r>,
    /// The nodes from here up to `acted` are made by reductions, and have acted.
    first: u32,
    acted: u32,
    level: u32,
}

/// A reduction under way.
#[derive(Clone, Copy)]
struct Reduction {
    production: u32,
    is_fork: bool,
}

impl Graph {
    /// Starts again, with the one stack that ends at `place`.
    pub fn start(&mut self, place: Place) {
        self.cut(Extent::default());
        let link = match place.depth.checked_sub(1) {
            Some(depth) => self.link(Base::Cell(depth as u32), NONE, NONE, None),
            None => NONE,
        };
        self.nodes.push(Node { state: place.state, level: 0, link, is_alone: true });
        (self.extent, self.steps) = (self.measure(0), 0);
    }

    /// The number of symbols that it has shifted.
    pub fn level(&self) -> usize {
        self.nodes[self.extent.tops].level as usize
    }

    fn measure(&self, tops: usize) -> Extent {
        let (nodes, links) = (self.nodes.len(), self.links.len());
        Extent { tops, nodes, links, children: self.children.len() }
    }

    fn cut(&mut self, extent: Extent) {
        self.nodes.truncate(extent.nodes);
        self.links.truncate(extent.links);
        self.children.truncate(extent.children);
        (self.extent, self.accepted) = (extent, None);
    }

    fn link(&mut self, to: Base, next: u32, production: u32, choice: Option<Action>) -> u32 {
        let children = self.children.len() as u32;
        self.links.push(Link { to, next, production, children, choice, doubt: Doubt::None });
        self.links.len() as u32 - 1
    }

    /// Gives `symbol` to every stack. If all refuse it, the graph stays as it was.
    pub fn feed(&mut self, outlook: &Outlook, stack: &Stack, symbol: u32) -> Verdict {
        let level = self.level() as u32;
        let verdict = self.reduce_all(outlook, stack, symbol);
        if verdict != Verdict::Shifted {
            return verdict;
        }
        let tops = self.nodes.len();
        for index in 0..self.shifts.len() {
            let (from, state, is_fork) = self.shifts[index];
            let top = tops + self.nodes[tops..].iter().take_while(|it| it.state != state).count();
            if top == self.nodes.len() {
                self.nodes.push(Node { state, level: level + 1, link: NONE, is_alone: false });
            }
            let choice = is_fork.then_some(Action::Shift(state));
            self.nodes[top].link = self.link(Base::Node(from), self.nodes[top].link, NONE, choice);
        }
        // A node's first link leads to an older node.
        for index in self.extent.nodes..self.nodes.len() {
            let link = self.links[self.nodes[index].link as usize];
            self.nodes[index].is_alone = link.next == NONE
                && match link.to {
                    Base::Cell(_) => true,
                    Base::Node(under) => self.nodes[under as usize].is_alone,
                };
        }
        self.extent = self.measure(tops);
        self.steps = self.steps.saturating_sub(STEPS_PER_TOKEN);
        verdict
    }

    /// A state in which `symbol` would be shifted or not be needed. The graph stays as it is.
    pub fn taken_in(&mut self, outlook: &Outlook, stack: &Stack, symbol: u32) -> Option<u32> {
        let steps = self.steps;
        let node = match self.reduce_all(outlook, stack, symbol) {
            Verdict::Shifted => Some(self.shifts[0].0),
            Verdict::Accepted => self.accepted,
            Verdict::Refused | Verdict::TooAmbiguous => None,
        };
        let state = node.map(|node| self.nodes[node as usize].state);
        self.cut(self.extent);
        self.steps = steps;
        state
    }

    fn reduce_all(&mut self, outlook: &Outlook, stack: &Stack, symbol: u32) -> Verdict {
        let (first, level) = (self.nodes.len() as u32, self.level() as u32);
        self.empty_links.clear();
        self.far_links.clear();
        self.pending.clear();
        self.shifts.clear();
        let acted = self.extent.tops as u32;
        let mut round = Round { graph: self, outlook, stack, first, acted, level };
        while round.graph.steps <= MAX_STEPS {
            let (node, owner, through) = match round.graph.pending.pop() {
                Some(again) => again,
                None if round.acted as usize == round.graph.nodes.len() => break,
                None => {
                    round.acted += 1;
                    (round.acted - 1, NONE, NONE)
                }
            };
            round.act(node, symbol, owner, through);
        }
        let verdict = match self.accepted {
            _ if self.steps > MAX_STEPS => Verdict::TooAmbiguous,
            Some(_) if self.shifts.is_empty() => return Verdict::Accepted,
            _ if self.shifts.is_empty() => Verdict::Refused,
            _ => {
                self.accepted = None;
                return Verdict::Shifted;
            }
        };
        self.cut(self.extent);
        verdict
    }

    /// Whether one stack is left.
    pub fn is_decided(&self) -> bool {
        self.accepted.is_some() || matches!(self.nodes[self.extent.tops..], [top] if top.is_alone)
    }

    /// The nodes of one stack from the top down, each with its link.
    fn first_stack(&self) -> impl Iterator<Item = (Node, u32)> {
        let top = self.nodes[self.accepted.map_or(self.extent.tops, |node| node as usize)];
        let with_oldest_link = |node: Node| {
            let links = core::iter::successors(Some(node.link), |&link| {
                self.links.get(link as usize).map(|link| link.next).filter(|&next| next != NONE)
            });
            (node, links.last().unwrap_or(NONE))
        };
        core::iter::successors(Some(with_oldest_link(top)), move |&(_, link)| {
            match self.links.get(link as usize)?.to {
                Base::Node(under) => Some(with_oldest_link(self.nodes[under as usize])),
                Base::Cell(_) => None,
            }
        })
    }

    /// One of the stacks: how many of the machine's cells it has, and above them each state with
    /// the number of tokens before it.
    pub fn a_stack(&self) -> (usize, Vec<(u32, usize)>) {
        let (mut depth, mut states) = (0, Vec::new());
        for (node, link) in self.first_stack() {
            states.push((node.state, node.level as usize));
            if let Some(Link { to: Base::Cell(cell), .. }) = self.links.get(link as usize) {
                depth = *cell as usize + 1;
            }
        }
        states.reverse();
        (depth, states)
    }

    /// Up to `most` of the stacks, each as a number of the machine's cells and the states above them.
    pub fn stacks(&self, most: usize) -> Vec<(usize, Vec<u32>)> {
        let (mut stacks, mut states) = (Vec::new(), Vec::new());
        let tops = self.extent.tops..self.nodes.len();
        let mut pending: Vec<_> = tops.rev().map(|top| (Base::Node(top as u32), 0)).collect();
        while stacks.len() < most
            && let Some((base, above)) = pending.pop()
        {
            states.truncate(above);
            let depth = match base {
                Base::Cell(cell) => cell as usize + 1,
                Base::Node(node) => {
                    let Node { state, mut link, .. } = self.nodes[node as usize];
                    states.push(state);
                    if link != NONE {
                        // Empty rules can make a circle, which an older link always leaves.
                        while let Some(&Link { to, next, .. }) = self.links.get(link as usize) {
                            pending.extend((to < base).then_some((to, above + 1)));
                            link = next;
                        }
                        continue;
                    }
                    0
                }
            };
            stacks.push((depth, states.iter().rev().copied().collect()));
        }
        stacks
    }

    /// Adds the choices of one stack to `choices`, last first. Gives its first phrase that has two
    /// readings, if it has one.
    pub fn choices(&self, outlook: &Outlook, choices: &mut Vec<Action>) -> Option<Ambiguity> {
        let mut pending: Vec<_> =
            self.first_stack().map(|(node, link)| (link, node.level)).collect();
        pending.reverse();
        let mut ambiguity = None;
        while let Some((link, end)) = pending.pop() {
            let Some(link) = self.links.get(link as usize) else { continue };
            choices.extend(link.choice);
            if link.production == NONE {
                continue;
            }
            let (rule, len) = outlook.tables.production(link.production);
            if link.doubt != Doubt::None {
                ambiguity = Some(Ambiguity { rule, start: self.start_of(link), end: end as usize });
            }
            let (first, mut end) = (pending.len(), end);
            for &child in &self.children[link.children as usize..][..len as usize] {
                pending.push((child, end));
                let child = self.links.get(child as usize);
                end = child.and_then(|child| self.start_of(child).ok()).unwrap_or(0) as u32;
            }
            pending[first..].reverse();
        }
        ambiguity
    }

    fn start_of(&self, link: &Link) -> Result<usize, usize> {
        match link.to {
            Base::Node(node) => Ok(self.nodes[node as usize].level as usize),
            Base::Cell(cell) => Err(cell as usize),
        }
    }
}

impl Round<'_, '_> {
    /// Does what the state of `node` does on `symbol`; or, given a link of `owner` to go `through`,
    /// only makes its reductions along that.
    fn act(&mut self, node: u32, symbol: u32, owner: u32, through: u32) {
        let outlook = self.outlook;
        outlook.actions(self.graph.nodes[node as usize].state, symbol, |action, is_fork| {
            let production = match action {
                Action::Reduce(production) => production,
                Action::Shift(target) if through == NONE => {
                    return self.graph.shifts.push((node, target, is_fork));
                }
                _ => return,
            };
            let (reduction, (_, len)) =
                (Reduction { production, is_fork }, outlook.tables.production(production));
            if production < outlook.tables.entries {
                self.graph.accepted = Some(node);
            } else if through == NONE {
                self.descend(reduction, Base::Node(node), len);
            } else {
                self.descend_through(reduction, node, len, owner, through);
            }
        });
    }

    /// Reduces along every path of `len` more links from `base`.
    fn descend(&mut self, reduction: Reduction, base: Base, len: u32) {
        self.graph.steps += 1;
        match base {
            _ if len == 0 => self.reduce(reduction, base),
            Base::Cell(depth) => {
                let above = self.graph.path.len();
                self.graph.path.resize(above + len as usize, NONE);
                self.reduce(reduction, Base::Cell(depth - len));
                self.graph.path.truncate(above);
            }
            Base::Node(node) => {
                let mut link = self.graph.nodes[node as usize].link;
                while link != NONE && self.graph.steps <= MAX_STEPS {
                    self.follow(reduction, link, len);
                    link = self.graph.links[link as usize].next;
                }
            }
        }
    }

    fn follow(&mut self, reduction: Reduction, link: u32, len: u32) {
        self.graph.path.push(link);
        self.descend(reduction, self.graph.links[link as usize].to, len - 1);
        self.graph.path.pop();
    }

    /// The same, along the paths that have the link `through`. Only empty symbols can be above it.
    fn descend_through(
        &mut self,
        reduction: Reduction,
        node: u32,
        len: u32,
        owner: u32,
        through: u32,
    ) {
        if len == 0 {
            return;
        }
        if node == owner {
            self.follow(reduction, through, len);
        }
        for index in 0..self.graph.empty_links.len() {
            self.graph.steps += 1;
            let (from, link) = self.graph.empty_links[index];
            if let Base::Node(to) = self.graph.links[link as usize].to
                && from == node
                && link != through
                && self.graph.steps <= MAX_STEPS
            {
                self.graph.path.push(link);
                self.descend_through(reduction, to, len - 1, owner, through);
                self.graph.path.pop();
            }
        }
    }

    /// Puts the rule of the reduction on `base`, made of the links on the path.
    fn reduce(&mut self, Reduction { production, is_fork }: Reduction, base: Base) {
        let (graph, tables) = (&mut *self.graph, self.outlook.tables);
        let under = match base {
            Base::Cell(depth) => self.stack.cells[depth as usize].state,
            Base::Node(node) => graph.nodes[node as usize].state,
        };
        let state = tables.goto(under, tables.production(production).0);
        let choice = is_fork.then_some(Action::Reduce(production));
        let made = &graph.nodes[self.first as usize..];
        let node = self.first + made.iter().take_while(|node| node.state != state).count() as u32;
        if node as usize == graph.nodes.len() {
            graph.nodes.push(Node { state, level: self.level, link: NONE, is_alone: false });
        }

        let latest = graph.nodes[node as usize].link;
        let (mut link, mut passed) = (latest, 0);
        while link != NONE && graph.links[link as usize].to != base && passed < FEW_LINKS {
            let Link { to, next, .. } = graph.links[link as usize];
            passed += 1;
            if passed == FEW_LINKS {
                graph.far_links.insert((node, to), link);
            }
            link = next;
        }
        if passed == FEW_LINKS {
            link = graph.far_links.get(&(node, base)).copied().unwrap_or(NONE);
        }
        if link != NONE {
            return self.compare(link, production, choice);
        }

        let link = graph.link(base, latest, production, choice);
        graph.children.extend_from_slice(&graph.path);
        graph.nodes[node as usize].link = link;
        if base >= Base::Node(self.first) {
            graph.empty_links.push((node, link));
        }
        if node < self.acted {
            graph.pending.push((node, node, link));
            let above = graph.empty_links.iter().map(|&(from, _)| from);
            graph.pending.extend(above.filter(|&from| from != node).map(|from| (from, node, link)));
        }
    }

    /// Weighs another derivation of the symbol of `link` against the best so far.
    fn compare(&mut self, link: u32, production: u32, choice: Option<Action>) {
        let Graph { links, children, path, .. } = &mut *self.graph;
        let link = &mut links[link as usize];
        if link.production == production && children[link.children as usize..].starts_with(path) {
            return;
        }
        let [old, new] = [link.production, production].map(|it| self.outlook.ranks[it as usize]);
        if old == 0 || new == 0 {
            link.doubt = Doubt::Unranked;
        } else if link.doubt == Doubt::Unranked || new < old {
        } else if new == old {
            link.doubt = Doubt::Tie;
        } else {
            let children_at = children.len() as u32;
            *link = Link { production, children: children_at, choice, doubt: Doubt::None, ..*link };
            children.extend_from_slice(path);
        }
    }
}
