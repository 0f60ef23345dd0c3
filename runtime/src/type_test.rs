//! Recognises [`Error`] behind a type parameter that has no bound.
//!
//! `ParseError<E>` is a `core::error::Error` even where `E` is not, or is not `'static`. So neither
//! `E`'s own `source` nor `Any` is at hand to pass on the cause of a failed read.

#![allow(unsafe_code)]

use crate::Error;
use core::any::TypeId;
use core::marker::PhantomData;

trait Identified {
    fn type_id(&self) -> TypeId
    where
        Self: 'static;
}

impl<T> Identified for PhantomData<T> {
    fn type_id(&self) -> TypeId
    where
        Self: 'static,
    {
        TypeId::of::<T>()
    }
}

/// `value`, if `T` is [`Error`].
pub(crate) fn as_error<T>(value: &T) -> Option<&Error> {
    let marker: &dyn Identified = &PhantomData::<T>;
    // SAFETY: only a lifetime changes, of a marker that holds no data and is asked for nothing but
    // the identity of `T` with its lifetimes erased.
    let marker: &(dyn Identified + 'static) = unsafe { core::mem::transmute(marker) };
    // SAFETY: `Error` has no lifetimes to erase, so a type with its identity is `Error`.
    (Identified::type_id(marker) == TypeId::of::<Error>())
        .then(|| unsafe { &*core::ptr::from_ref(value).cast::<Error>() })
}
