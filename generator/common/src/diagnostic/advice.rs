//! The names of the remarks that can be made about a valid spec.

use crate::collections::IteratorExt;
use crate::suggest::did_you_mean;

/// A kind of advice. It never fails a run, however strict, and `allow` silences it by name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Advice {
    ErrorAfterList,
    Fork,
    LazyRepeat,
    SplitState,
    StackGrowth,
    TrailingInput,
}

impl Advice {
    pub const NAMES: &[(Advice, &str)] = &[
        (Advice::ErrorAfterList, "error-after-list"),
        (Advice::Fork, "fork"),
        (Advice::LazyRepeat, "lazy-repeat"),
        (Advice::SplitState, "split-state"),
        (Advice::StackGrowth, "stack-growth"),
        (Advice::TrailingInput, "trailing-input"),
    ];

    pub fn name(self) -> &'static str {
        let row = Self::NAMES.iter().find(|(advice, _)| *advice == self);
        row.expect("every kind has a name").1
    }
}

impl std::str::FromStr for Advice {
    type Err = String;

    fn from_str(name: &str) -> Result<Advice, String> {
        let row = Self::NAMES.iter().find(|(_, known)| *known == name);
        row.map(|&(advice, _)| advice).ok_or_else(|| {
            let names = Self::NAMES.iter().map(|&(_, name)| name);
            let help = did_you_mean(name, names.clone())
                .unwrap_or_else(|| format!("the names are `{}`", names.joined("`, `")));
            format!("no advice is named `{name}`; {help}")
        })
    }
}
