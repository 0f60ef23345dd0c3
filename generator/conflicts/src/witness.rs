//! The cheap explanation of a cause: a shortest prefix, a token, and a derivation for each action.

use super::cause::Cause;
use super::context::{Contexts, Need, Step, after_dot};
use super::site::{Kind, Site, complete};
use super::tree::{Reading, Tree};
use rmenhir_grammars::grammar::Terminal;
use rmenhir_grammars::grammar::token_set::TokenSet;
use rmenhir_grammars::lr::{Item, StateId};

/// The most positions that a search for a prefix looks at. Real grammars need a few hundred.
const FUEL: usize = 20_000;
/// How many pairs of a site and a token are tried for a prefix that suits both readings.
const MAX_TRIES: usize = 16;

#[derive(Clone)]
pub struct Witness {
    pub site: Site,
    pub token: Terminal,
    /// They share their prefix and have the token next, unless the conflict comes from merging
    /// states or from a way into the state that precedence has closed.
    pub readings: [Reading; 2],
}

impl Witness {
    pub fn find(contexts: &Contexts, cause: &Cause) -> Witness {
        let pairs = || {
            cause.sites.iter().flat_map(|site| site.tokens.iter().map(move |token| (site, token)))
        };
        let mut fuel = if cause.is_artefact { 0 } else { FUEL };
        let shared = |(site, token)| Choice::new(contexts, site, token).together(&mut fuel);
        pairs().take(MAX_TRIES).find_map(shared).unwrap_or_else(|| {
            let (site, token) = pairs().next().expect("a cause has a site, and a site a token");
            Choice::new(contexts, site, token).apart()
        })
    }

    pub fn at(contexts: &Contexts, site: &Site, token: Terminal) -> Witness {
        let choice = Choice::new(contexts, site, token);
        choice.together(&mut { FUEL }).unwrap_or_else(|| choice.apart())
    }
}

/// The two actions of a site, each with the token that comes after the point.
struct Choice<'a> {
    contexts: &'a Contexts<'a>,
    site: &'a Site,
    token: Terminal,
    sides: [(Item, TokenSet); 2],
}

impl<'a> Choice<'a> {
    fn new(contexts: &'a Contexts<'a>, site: &'a Site, token: Terminal) -> Self {
        let grammar = &contexts.parser.grammar;
        let only = |token| TokenSet::of(grammar.terminals().len(), [token]);
        let second = if site.kind == Kind::EndOfStream { grammar.end() } else { token };
        let sides = [(site.rival, only(token)), (complete(grammar, site.reduce), only(second))];
        Choice { contexts, site, token, sides }
    }

    /// An item that goes on has the token in itself, and needs nothing of its context.
    fn need(&self, side: usize) -> Option<Need<'_>> {
        let (grammar, (item, tokens)) = (&self.contexts.parser.grammar, &self.sides[side]);
        let lhs = grammar.productions[item.production].lhs;
        item.next(grammar).is_none().then_some(Need { pops: item.dot as usize, lhs, tokens })
    }

    fn together(&self, fuel: &mut usize) -> Option<Witness> {
        let path = self.contexts.path(&[self.site.state], [self.need(0), self.need(1)], fuel)?;
        Some(self.along([&path, &path]))
    }

    fn apart(&self) -> Witness {
        let path = |side| {
            self.contexts
                .path(&[self.site.state], [self.need(side), None], &mut { FUEL })
                .unwrap_or_else(|| self.contexts.shortest_path(self.site.state))
        };
        self.along([&path(0), &path(1)])
    }

    fn along(&self, paths: [&[StateId]; 2]) -> Witness {
        let (second, steps) = self.reading(1, paths[1], &[]);
        let (first, _) = self.reading(0, paths[0], &steps);
        Witness { site: self.site.clone(), token: self.token, readings: [first, second] }
    }

    fn reading(&self, side: usize, path: &[StateId], model: &[Step]) -> (Reading, Vec<Step>) {
        let Contexts { parser, words, .. } = self.contexts;
        let (item, tokens) = (self.sides[side].0, &self.sides[side].1);
        let (read, rest) = (path.len() - 1, after_dot(&parser.grammar, item));
        let start = read - item.dot as usize;
        let mut stack: Vec<Tree> = self.contexts.symbols(path).map(Tree::Leaf).collect();
        let mut children = stack.split_off(start);
        children
            .extend(words.lead(rest, tokens).into_iter().flat_map(|lead| words.open(rest, lead)));
        let focus = Tree::Node { production: item.production, children, is_focus: true };

        let lhs = parser.grammar.productions[item.production].lhs;
        let climb = |tokens| self.contexts.climb(&path[..=start], lhs, tokens, model);
        let steps = (rest.is_empty().then(|| climb(Some(tokens))).flatten())
            .or_else(|| climb(None))
            .expect("each item of a state has a derivation along each path to it");
        (Reading { tree: self.contexts.wrap(stack, focus, &steps), read, item }, steps)
    }
}
