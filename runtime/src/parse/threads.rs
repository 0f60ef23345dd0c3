//! Makes a [`PushParser`] `Send` when its values are.
//!
//! Its type does not name the values, most of whose types are inferred. But it names `Token`, and a
//! grammar that defines that type can attach an answer to it. The generated code finds the answer
//! in a constant, by calling a method that has a fallback in [`Unchecked`]. Wherever a push parser
//! is made, rustc then [checks](Threads::check) its machine against the answer.

#![allow(unsafe_code)]

use super::push::PushParser;
use core::marker::PhantomData;

/// Yes or no, as a type.
pub struct Answer<const YES: bool>;

/// The tokens of a grammar with `%push`.
pub trait Pushed {
    /// Whether every push parser of these tokens is `Send`.
    type IsSend;
}

// SAFETY: a push parser holds a machine, a flag and pointers to functions. For these tokens,
// generated code makes one only of a machine that has passed `Threads::check`, and so is `Send`.
unsafe impl<K: Pushed<IsSend = Answer<true>>, T, E, const CLONE: bool> Send
    for PushParser<'_, K, T, E, CLONE>
{
}

/// `Send`, if `A` says yes.
pub trait SendIf<A> {}
impl<M> SendIf<Answer<false>> for M {}
impl<M: Send> SendIf<Answer<true>> for M {}

/// Asks about `T`, which must be known where a method is called.
pub struct Threads<T>(PhantomData<T>);

impl<T> Threads<T> {
    /// For a type that can be named.
    pub const NEW: Self = Threads(PhantomData);

    /// For the type of `value`.
    pub fn of(_value: &T) -> Self {
        Self::NEW
    }
}

impl<M: Send> Threads<M> {
    /// Yes.
    pub fn is_send(self) -> Answer<true> {
        Answer
    }
}

impl<K: Pushed> Threads<K> {
    /// Compiles only if `machine` keeps the promise of its tokens.
    pub fn check(self, _machine: &impl SendIf<K::IsSend>) {}
}

/// The methods of [`Threads`] where its bounds do not hold.
pub trait Unchecked: Sized {
    /// No.
    fn is_send(&self) -> Answer<false> {
        Answer
    }

    /// These tokens promise nothing.
    fn check<M>(&self, _machine: &M) {}
}

impl<T> Unchecked for Threads<T> {}

/// What `question` would answer. It is not called.
pub const fn answer<const YES: bool>(_question: fn() -> Answer<YES>) -> bool {
    YES
}

/// An argument, in code that is never run.
pub fn any<T>() -> T {
    super::values::broken()
}

/// The type of a machine whose semantics cannot be named. Written here, it may hold any lifetime
/// of the function that returns it, whatever the edition of that function.
#[doc(hidden)]
#[macro_export]
macro_rules! __machine {
    ($life:lifetime, $token:ty, $value:ty, $error:ty $(, $bound:path)?) => {
        $crate::__private::parsing::Machine<
            'static,
            impl $life $(+ $bound)?
                + $crate::__private::parsing::Semantics<Token = $token, Value = $value, Error = $error>,
            impl $crate::__private::parsing::Lookup,
            $crate::__private::parsing::Unfed,
        >
    };
}
