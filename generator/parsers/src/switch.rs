//! A `match` on a state, in which arms that differ only in the states that they name are one.
//!
//! After `a + 1` and after `(a + 1`, say, a parser does the same and goes to different states.
//! Looking the state up then replaces a branch that is hard to predict, and a copy of the code.

use rmenhir_common::collections::{Idx, IndexMap, IteratorExt};
use rmenhir_grammars::lr::StateId;

/// Arms that would need more look-ups than this stay apart.
const MAX_LOOK_UPS: usize = 2;

/// Statements from which the numbers of states are held back.
#[derive(Default)]
pub(super) struct Body {
    text: String,
    /// The offsets in `text` at which `states` belong, in order.
    gaps: Vec<usize>,
    states: Vec<StateId>,
}

impl Body {
    pub fn put(&mut self, text: &str) {
        self.text += text;
    }

    pub fn put_state(&mut self, state: StateId) {
        self.gaps.push(self.text.len());
        self.states.push(state);
    }

    /// Appends `other`, with a variable in each gap for which `variable` gives one.
    fn append(&mut self, other: &Body, variable: &dyn Fn(usize) -> Option<String>) {
        let mut from = 0;
        for (gap, &offset) in other.gaps.iter().enumerate() {
            self.put(&other.text[from..offset]);
            match variable(gap) {
                Some(name) => self.put(&name),
                None => self.put_state(other.states[gap]),
            }
            from = offset;
        }
        self.put(&other.text[from..]);
    }

    pub fn finish(&self) -> String {
        let mut filled = Body::default();
        filled.append(self, &|gap| Some(self.states[gap].to_string()));
        filled.text
    }
}

/// What is done in any of `states`.
pub(super) struct Arm<'a> {
    pub states: Vec<StateId>,
    pub body: &'a Body,
}

pub(super) struct Switch<'a> {
    /// The expression for the state.
    pub subject: &'a str,
    /// Tells this switch's variables from those of the switches inside it.
    pub depth: usize,
    /// What is done in other states. Without it, the last arm takes them.
    pub otherwise: Option<&'a str>,
    /// The comment above the arm for a state.
    pub comment: &'a dyn Fn(StateId) -> String,
}

impl Switch<'_> {
    pub fn write(&self, out: &mut Body, arms: &[Arm]) {
        let groups = groups(arms);
        if let ([group], None) = (&groups[..], self.otherwise) {
            return self.write_group(out, group);
        }
        out.put(&format!("match {} {{\n", self.subject));
        for (index, group) in groups.iter().enumerate() {
            for arm in group {
                out.put(&(self.comment)(arm.states[0]));
            }
            let is_rest = self.otherwise.is_none() && index + 1 == groups.len();
            let states = group.iter().map(|arm| pattern(&arm.states));
            out.put(&if is_rest { "_".into() } else { states.joined(" | ") });
            out.put(" => {\n");
            self.write_group(out, group);
            out.put("}\n");
        }
        if let Some(otherwise) = self.otherwise {
            out.put(&format!("_ => {otherwise},\n"));
        }
        out.put("}\n");
    }

    fn write_group(&self, out: &mut Body, group: &[&Arm]) {
        let (body, subject) = (group[0].body, self.subject);
        let variable = |gap| differs(group, gap).then(|| format!("__q{}_{gap}", self.depth));
        for gap in 0..body.gaps.len() {
            let Some(name) = variable(gap) else { continue };
            let value =
                if is_subject(group, gap) { subject.into() } else { look_up(subject, group, gap) };
            out.put(&format!("let {name} = {value};\n"));
        }
        out.append(body, &variable);
    }
}

/// The expression for the state in this gap. Where it can, it reads a table, since LLVM would
/// fold a `match` back into the branches around it.
fn look_up(subject: &str, group: &[&Arm], gap: usize) -> String {
    let usual = group[group.len() - 1].body.states[gap];
    let (mut pairs, mut greatest) = (Vec::new(), usual);
    for arm in group {
        let value = arm.body.states[gap];
        for &state in &arm.states {
            pairs.extend((value != usual).then_some((state, value)));
            greatest = greatest.max(state).max(value);
        }
    }
    if greatest.index() > usize::from(u8::MAX) {
        let arms = pairs.iter().map(|(state, value)| format!("{state} => {value}, "));
        return format!("match {subject} {{ {}_ => {usual} }}", arms.joined(""));
    }
    let pairs = pairs.iter().map(|(state, value)| format!("({state}, {value})")).joined(", ");
    let size = (greatest.index() + 1).next_power_of_two();
    format!("(const {{ &__rt::ByteMap::<{size}>::new(&[{pairs}], {usual}) }}).at({subject})")
}

pub(super) fn pattern(states: &[StateId]) -> String {
    states.iter().joined(" | ")
}

fn differs(group: &[&Arm], gap: usize) -> bool {
    group.iter().any(|arm| arm.body.states[gap] != group[0].body.states[gap])
}

/// Whether every arm names its own state in this gap.
fn is_subject(group: &[&Arm], gap: usize) -> bool {
    group.iter().all(|arm| arm.states == [arm.body.states[gap]])
}

/// The arms that are written as one. The last arm is in the last group.
fn groups<'a>(arms: &'a [Arm<'a>]) -> Vec<Vec<&'a Arm<'a>>> {
    let mut alike: IndexMap<(&str, &[usize]), Vec<&Arm>> = IndexMap::default();
    for arm in arms.iter().rev() {
        alike.entry((&arm.body.text, &arm.body.gaps)).or_default().push(arm);
    }
    let mut groups = Vec::new();
    for ((_, gaps), mut group) in alike {
        let is_looked_up = |&gap: &usize| differs(&group, gap) && !is_subject(&group, gap);
        if (0..gaps.len()).filter(is_looked_up).nth(MAX_LOOK_UPS).is_none() {
            group.reverse();
            groups.push(group);
        } else {
            for arm in group {
                groups.push(vec![arm]);
            }
        }
    }
    groups.reverse();
    groups
}
