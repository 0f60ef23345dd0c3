//! A symbol table whose look-ups take the same time however deeply its scopes nest.

use std::collections::HashMap;

/// What each name means in nested scopes. The outermost is always open.
pub struct Scopes<'a, T> {
    /// Each name's meanings, the innermost last, with the depth of their scopes.
    meanings: HashMap<&'a str, Vec<(usize, T)>>,
    /// The names that each inner scope declares.
    inner: Vec<Vec<&'a str>>,
}

impl<T> Default for Scopes<'_, T> {
    fn default() -> Self {
        Scopes { meanings: HashMap::new(), inner: Vec::new() }
    }
}

impl<'a, T> Scopes<'a, T> {
    /// Starts a scope.
    pub fn open(&mut self) {
        self.inner.push(Vec::new());
    }

    /// Ends the innermost scope, so that the names that it hid are seen again.
    pub fn close(&mut self) {
        for name in self.inner.pop().expect("a scope is open") {
            self.meanings.entry(name).or_default().pop();
        }
    }

    /// Gives `name` a meaning in the innermost scope, and returns any that it had in that scope.
    pub fn declare(&mut self, name: &'a str, meaning: T) -> Option<T> {
        let meanings = self.meanings.entry(name).or_default();
        let replaced = meanings.pop_if(|(depth, _)| *depth == self.inner.len());
        meanings.push((self.inner.len(), meaning));
        if let (None, Some(names)) = (&replaced, self.inner.last_mut()) {
            names.push(name);
        }
        replaced.map(|(_, meaning)| meaning)
    }

    /// The innermost meaning of `name`.
    pub fn get(&self, name: &str) -> Option<&T> {
        self.meanings.get(name)?.last().map(|(_, meaning)| meaning)
    }
}

#[test]
fn an_inner_name_hides_an_outer_one_until_its_scope_ends() {
    let mut scopes = Scopes::default();
    scopes.declare("x", 1);
    scopes.open();
    assert_eq!([2, 3].map(|meaning| scopes.declare("x", meaning)), [None, Some(2)]);
    scopes.declare("y", 4);
    assert_eq!(scopes.get("x"), Some(&3));
    scopes.close();
    assert_eq!((scopes.get("x"), scopes.get("y")), (Some(&1), None));
}
