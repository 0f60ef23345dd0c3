//! `collect` and `extend` as plain loops.

use super::Order;

/// What items can be gathered into.
pub(crate) trait Collection<T>: Sized {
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

pub(crate) trait Gather: Iterator + Sized {
    /// As [`Iterator::collect`].
    fn gather<C: Collection<Self::Item>>(self) -> C {
        let mut collection = C::empty();
        for item in self {
            if !collection.add(item) {
                break;
            }
        }
        collection
    }

    /// The items in ascending order, each once.
    fn distinct(self) -> Vec<Self::Item>
    where
        Self::Item: Ord,
    {
        let mut items: Vec<_> = self.gather();
        items.order();
        items.dedup();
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
    fn stops_at_the_first_failure() {
        let mut results = [Ok(1), Err('a'), Err('b')].into_iter();
        assert_eq!(results.by_ref().gather::<Result<Vec<_>, _>>(), Err('a'));
        assert_eq!(results.len(), 1);
        assert_eq!([Some('x'), None].into_iter().gather::<Option<String>>(), None);
        assert_eq!([Some(1), Some(2)].into_iter().gather::<Option<String>>().unwrap(), "12");
    }
}
