//! A choice between actions that depends on how its state was reached.

use crate::grammar::token_set::TokenSet;
use crate::grammar::{Grammar, ProductionId, Terminal};
use crate::lr::precedence::{self, Verdict};
use crate::lr::sets::{SetId, Sets};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Choice {
    Shift,
    Reduce(ProductionId),
    Refuse,
}

/// `None` where the token cannot come: whatever is done then, it is refused before it is shifted.
pub(super) type Outcome = Option<Choice>;

/// What the parser does on `token`, given the reductions on it in the order of the text.
///
/// Two sets of reductions with one outcome have it together too, so states that agree can merge.
pub(super) fn choose(
    grammar: &Grammar,
    token: Terminal,
    shifts: bool,
    mut productions: impl Iterator<Item = ProductionId> + Clone,
) -> Outcome {
    if !shifts {
        return productions.next().map(Choice::Reduce);
    }
    match precedence::verdict(grammar, token, productions.clone()) {
        Some(Verdict::Reduce) => productions.next().map(Choice::Reduce),
        Some(Verdict::Neither) => Some(Choice::Refuse),
        Some(Verdict::Shift) | None => Some(Choice::Shift),
    }
}

/// When a production claims a token.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Support {
    Always,
    /// When one of these kernel items has the token in its lookahead.
    Items(Vec<u32>),
}

impl Support {
    fn items(&self) -> &[u32] {
        match self {
            Support::Always => &[],
            Support::Items(items) => items,
        }
    }
}

/// The rival claims to some tokens in a state, in terms of the kernel of that state or an earlier one.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Doubt {
    /// It stands for all the tokens: precedence says the same of each.
    pub token: Terminal,
    pub shifts: bool,
    /// In the order of the text, without those that are never made.
    pub claims: Vec<(ProductionId, Support)>,
}

impl Doubt {
    /// Without a shift, the first certain claim beats all later ones, which are left out.
    pub fn new(
        token: Terminal,
        shifts: bool,
        rivals: impl Iterator<Item = (ProductionId, Support)>,
    ) -> Doubt {
        let mut claims = Vec::new();
        for (production, support) in rivals {
            let is_last = !shifts && support == Support::Always;
            claims.push((production, support));
            if is_last {
                break;
            }
        }
        Doubt { token, shifts, claims }
    }

    /// The outcome if the certain claims are made, and those whose index is `also` picked.
    fn outcome(&self, grammar: &Grammar, also: impl Fn(usize) -> bool) -> Outcome {
        let claims = self.claims.iter().enumerate();
        let made =
            claims.filter(|(index, (_, support))| *support == Support::Always || also(*index));
        choose(grammar, self.token, self.shifts, made.map(|(_, (production, _))| *production))
    }

    /// The outcome on `token`, given the lookaheads of the kernel.
    pub fn outcome_on(
        &self,
        grammar: &Grammar,
        sets: &Sets,
        token: Terminal,
        kernel: &[SetId],
    ) -> Outcome {
        self.outcome(grammar, |index| {
            self.claims[index]
                .1
                .items()
                .iter()
                .any(|&item| sets[kernel[item as usize]].contains(token))
        })
    }

    /// Whether two kernels need the same action on each of `tokens` that both can be followed by.
    pub fn agree(
        &self,
        grammar: &Grammar,
        sets: &Sets,
        tokens: &TokenSet,
        kernels: [&[SetId]; 2],
    ) -> bool {
        let items = self.claims.iter().flat_map(|(_, support)| support.items());
        let pairs = items.map(|&item| kernels.map(|kernel| kernel[item as usize]));
        if pairs.clone().all(|[a, b]| a == b) {
            return true;
        }
        let tests: Vec<_> = pairs.flatten().map(|set| &sets[set]).collect();
        classes(tokens.clone(), &tests).into_iter().all(|(token, _)| {
            let [a, b] = kernels.map(|kernel| self.outcome_on(grammar, sets, token, kernel));
            a == b || a.is_none() || b.is_none()
        })
    }

    /// Whether some way to the state may need another action than the merged state takes.
    pub fn is_open(&self, grammar: &Grammar) -> bool {
        let merged = self.outcome(grammar, |_| true);
        // If no uncertain claim changes it alone, neither do several. The last index picks none.
        let mut alone = (0..=self.claims.len()).map(|only| self.outcome(grammar, |at| at == only));
        alone.any(|outcome| outcome.is_some() && outcome != merged)
    }
}

/// Cuts `tokens` into classes that no set of `tests` tells apart, each with one of its members.
pub(super) fn classes(mut tokens: TokenSet, tests: &[&TokenSet]) -> Vec<(Terminal, TokenSet)> {
    let mut classes = Vec::new();
    loop {
        let Some(member) = tokens.iter().next() else { return classes };
        let mut class = tokens.clone();
        for test in tests {
            if test.contains(member) {
                class = class.intersection(test)
            } else {
                class.subtract(test)
            }
        }
        tokens.subtract(&class);
        classes.push((member, class));
    }
}
