//! `collect` and `extend` as plain loops.

use super::Order;

/// What items can be gathered into.
pub trait Collection<T>: Sized {
    fn empty() -> Self;

    /// Takes an item, and says whether it wants more.
    fn add(&mut self, item: T) -> bool;

    /// As [`Extend::extend`].
    fn add_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            if !self.add(item) {
                break;
            }
        }
    }
}

pub trait Gather: Iterator + Sized {
    /// As [`Iterator::collect`].
    #[allow(clippy::while_let_on_iterator, reason = "`for` is one more function to compile")]
    fn gather<C: Collection<Self::Item>>(mut self) -> C {
        let mut collection = C::empty();
        while let Some(item) = self.next() {
            if !collection.add(item) {
                break;
            }
        }
        collection
    }

    /// The items as text, with `separator` between them.
    fn joined(self, separator: &str) -> String
    where
        Self::Item: std::fmt::Display,
    {
        let (mut text, mut before) = (String::new(), "");
        for item in self {
            text += before;
            text.add(item);
            before = separator;
        }
        text
    }

    /// The items in ascending order, each once.
    fn distinct(self) -> Vec<Self::Item>
    where
        Self::Item: Ord,
    {
        let mut items: Vec<_> = self.gather();
        items.order();
        let mut kept = 0;
        for place in 0..items.len() {
            let items = items.as_mut_slice();
            if kept == 0 || items[kept - 1].cmp(&items[place]).is_ne() {
                items.swap(kept, place);
                kept += 1;
            }
        }
        items.truncate(kept);
        items
    }
}

impl<I: Iterator> Gather for I {}

impl<T> Collection<T> for Vec<T> {
    fn empty() -> Self {
        Vec::new()
    }

    fn add(&mut self, item: T) -> bool {
        self.push(item);
        true
    }
}

impl<T: std::fmt::Display> Collection<T> for String {
    fn empty() -> Self {
        String::new()
    }

    fn add(&mut self, item: T) -> bool {
        std::fmt::Write::write_fmt(self, format_args!("{item}")).is_ok()
    }
}

impl<T, C: Collection<T>> Collection<Option<T>> for Option<C> {
    fn empty() -> Self {
        Some(C::empty())
    }

    fn add(&mut self, item: Option<T>) -> bool {
        match (&mut *self, item) {
            (Some(collection), Some(item)) => return collection.add(item),
            _ => *self = None,
        }
        false
    }
}

impl<T, E, C: Collection<T>> Collection<Result<T, E>> for Result<C, E> {
    fn empty() -> Self {
        Ok(C::empty())
    }

    fn add(&mut self, item: Result<T, E>) -> bool {
        match (&mut *self, item) {
            (Ok(collection), Ok(item)) => return collection.add(item),
            (Ok(_), Err(error)) => *self = Err(error),
            (Err(_), _) => {}
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distinct_items_come_in_order() {
        assert_eq!([3, 1, 3, 3, 2, 1].into_iter().distinct().iter().joined(" < "), "1 < 2 < 3");
    }

    #[test]
    fn stops_at_the_first_failure() {
        let mut results = [Ok(1), Err('a'), Err('b')].into_iter();
        assert_eq!(results.by_ref().gather::<Result<Vec<_>, _>>(), Err('a'));
        assert_eq!(results.len(), 1);
        assert_eq!([Some('x'), None].into_iter().gather::<Option<String>>(), None);
        assert_eq!([Some(1), Some(2)].into_iter().gather::<Option<String>>().unwrap(), "12");
    }
}
