//! Parses to a [`SyntaxTree`], whatever the input.

mod builder;

use super::ahead::outlook::Outlook;
use super::ahead::play::Scout;
use super::lookup::Lookup;
use super::machine::Machine;
use super::recover::Lexical;
use super::repair::Mender;
use super::semantics::Registers;
use super::stack::Stack;
use crate::syntax::{ASIDE, DROPPED, kind};
use crate::{Source, SyntaxTree};
use alloc::vec::Vec;
use builder::{Aside, Asides, Builder};

/// What a grammar's productions leave in its trees.
#[derive(Debug)]
pub struct Shapes {
    /// The automaton.
    pub outlook: &'static Outlook,
    /// The name of each kind.
    pub names: &'static [&'static str],
    /// For each production, the kind of its node or else 0, and where its symbols start in `slots`.
    pub productions: &'static [[u32; 2]],
    /// For each symbol of each production, what to add to the slots of the children that it stands for.
    pub slots: &'static [u32],
    /// The entries whose start symbols make no node, so that the entry's production must.
    pub flat_starts: &'static [u32],
}

impl Shapes {
    /// Parses the start symbol of `entry`. The lexer gives the numbers of tokens.
    pub fn parse<S: Source, X: Into<E>, E>(
        &'static self,
        lookup: impl Lookup,
        entry: u32,
        mut lexer: impl FnMut(&mut S) -> Result<u32, X>,
        source: &mut S,
        is_trivia: impl Fn(u32) -> bool,
        lexical: Lexical<E>,
    ) -> SyntaxTree<E> {
        let (start, asides, mut errors) = (source.token_span().end, Asides::default(), Vec::new());
        let lexer = |source: &mut S| loop {
            let read = lexer(source);
            let (kind, slot) = match read {
                Ok(token) if !is_trivia(token) => return read,
                Ok(token) => (kind::FIRST_TOKEN + token as u16, ASIDE),
                Err(_) => (kind::INVALID, DROPPED),
            };
            asides.borrow_mut().push_back(Aside { kind, slot, span: source.token_span() });
            read?;
        };
        let builder = Builder::new(self, &asides, start);
        let machine = Machine::new(lookup, builder, Stack::default(), Registers::new(start), entry);
        let mut machine = machine.fed(lexer, source);
        let (mut scout, mut mender) = (Scout::new(self.outlook), Mender::new(&mut errors, lexical));
        if let Err(failure) = machine.pull_repairing(&mut scout, &mut mender, &Builder::supply) {
            mender.report(failure);
            let cells = &machine.stack.cells[..machine.stack.depth];
            for [production, len] in closing(self.outlook, machine.state, cells) {
                machine.semantics.join(production, len as usize);
            }
        }
        mender.report_held();
        let count = scout.tokens.len();
        machine.delete(&mut scout.tokens, &scout.ahead, 0..count);
        let end = machine.feed.token_span().end;
        SyntaxTree { store: machine.semantics.into_store(entry, end), errors }
    }
}

/// The items `[production, dot]` whose reductions, each cut short at its dot, leave only the start
/// symbol on the stack. Any item of a state's kernel fits the stack under it.
#[cold]
fn closing(outlook: &Outlook, mut state: u32, mut cells: &[super::stack::Cell]) -> Vec<[u32; 2]> {
    let (tables, mut items) = (outlook.tables, Vec::new());
    let goto = |under, production| tables.goto(under, tables.production(production).0);
    while let Some(under) = cells.last() {
        // Items of one symbol can lead round in a circle, so look for the nearest way out.
        let (mut ways, mut at) = (alloc::vec![(state, Vec::new())], 0);
        let [production, dot] = loop {
            let kernel = outlook.kernels[ways[at].0 as usize];
            let exits = kernel.iter().filter(|&&[id, dot]| dot > 1 || id < tables.entries);
            if let Some(&exit) = exits.max_by_key(|[_, dot]| dot) {
                items.append(&mut ways[at].1);
                break exit;
            }
            for &item in kernel {
                let target = goto(under.state, item[0]);
                if ways.iter().all(|(seen, _)| *seen != target) {
                    ways.push((target, [&ways[at].1[..], &[item]].concat()));
                }
            }
            at += 1;
        };
        if production < tables.entries {
            break;
        }
        items.push([production, dot]);
        cells = &cells[..cells.len() + 1 - dot as usize];
        state = goto(cells[cells.len() - 1].state, production);
    }
    items
}
