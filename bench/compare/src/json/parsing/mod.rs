//! Counts the values of a document.

mod hand;

crate::parsing::full_race!("json");
