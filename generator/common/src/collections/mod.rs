//! Collections that are cheap to compile.
//!
//! Every user's `build.rs` compiles the generator, and most of that time would go to copies of the
//! standard library's generic code: rustc makes some fifty functions for each kind of tree or hash
//! table, forty for each call of a sort, and fifteen for each `collect`. Here the algorithms work
//! on positions and are compiled once, and only a thin shell is generic.

mod gather;
mod index;
mod map;
mod order;
mod set;
mod slots;

pub use gather::{Collection, Gather};
pub use index::{Idx, IndexVec, index_type};
pub use map::Map;
pub use order::Order;
pub use set::{Interner, Set};
