//! Evaluates each line with wrapping arithmetic, and sums the values.

mod hand;

crate::parsing::full_race!("calc");
