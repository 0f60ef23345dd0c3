//! Restates the keywords of an action in terms of the symbols that inlining leaves.

use super::action::Composer;
use rmenhir_grammars::grammar::{Ingredient, Recipe};
use rmenhir_grammars::join::action::{Keyword, Position, Subject, positional};

impl Composer<'_> {
    /// What replaces `text` in the action of `recipe`, whose first symbol is number `first`.
    pub fn keyword(
        &mut self,
        keyword: Keyword,
        text: &str,
        recipe: &Recipe,
        first: usize,
    ) -> String {
        let word = text.split('(').next().unwrap_or(text);
        let position = match keyword {
            Keyword::Value(index) => return positional(index),
            Keyword::Position(position) => position,
        };
        let (Position::Start(subject) | Position::End(subject) | Position::Span(subject)) =
            position;
        match subject {
            Subject::Producer(index) if self.is_plain => {
                return format!("{word}({})", self.symbol(index));
            }
            _ if self.is_plain => return text.into(),
            _ => {}
        }
        let unit = if word.ends_with("ofs") { "ofs" } else { "pos" };
        let part = |index| recipe.placed(first).nth(index).expect("the keyword was checked");
        let start = |this: &mut Self| match subject {
            Subject::Whole => this.start_of(recipe.ingredients.first(), first, unit),
            Subject::Trimmed => this.trimmed_start(recipe, first, unit),
            Subject::Before => this.end_before(first, unit),
            Subject::Producer(index) => this.start_of(Some(part(index).1), part(index).0, unit),
        };
        let after = match subject {
            Subject::Whole | Subject::Trimmed => first + recipe.len,
            Subject::Before => first,
            Subject::Producer(index) => part(index).0 + part(index).1.width(),
        };
        match position {
            Position::Start(_) => start(self),
            Position::End(_) => self.end_before(after, unit),
            Position::Span(_) => {
                let span = if self.is_rust { "::rmenhir_runtime::Span::new" } else { "" };
                format!("{span}({}, {})", start(self), self.end_before(after, unit))
            }
        }
    }

    /// The end of what precedes symbol number `at`, which is also the place of anything empty there.
    fn end_before(&mut self, at: usize, unit: &str) -> String {
        let previous = at.checked_sub(1).map_or("$0".into(), |at| self.symbol(at));
        format!("$end{unit}({previous})")
    }

    fn start_of(&mut self, ingredient: Option<&Ingredient>, at: usize, unit: &str) -> String {
        match ingredient {
            None => self.end_before(at, unit),
            Some(Ingredient::Symbol) => format!("$start{unit}({})", self.symbol(at)),
            Some(Ingredient::Inlined(inner)) => self.start_of(inner.ingredients.first(), at, unit),
        }
    }

    /// The start of the first part that is not empty, or else the end.
    fn trimmed_start(&mut self, recipe: &Recipe, first: usize, unit: &str) -> String {
        let (mut tests, mut last) = (String::new(), None);
        for (at, part) in recipe.placed(first).filter(|(_, part)| part.width() > 0) {
            let start = self.start_of(Some(part), at, unit);
            if !self.rhs[at..at + part.width()].iter().all(|&it| self.printer.analysis.nullable(it))
            {
                last = Some(start);
                break;
            }
            let end = self.end_before(at + part.width(), unit);
            tests += &if self.is_rust {
                format!("if {start} != {end} {{ {start} }} else ")
            } else {
                format!("if {start} != {end} then {start} else ")
            };
        }
        let last = last.unwrap_or_else(|| self.end_before(first + recipe.len, unit));
        match (tests.is_empty(), self.is_rust) {
            (true, _) => last,
            (false, true) => format!("::core::convert::identity({tests}{{ {last} }})"),
            (false, false) => format!("({tests}{last})"),
        }
    }
}
