//! References to records.

use std::ops::Deref;
use std::rc::Rc;

use crate::{CloneCell, Fault, Links, spares};

/// Null, or a reference to a record. Using a field through null is a run error.
///
/// As under a garbage collector, a dead record is dropped later: when its storage is wanted for
/// another, or when the thread ends.
pub struct Ref<T: 'static>(Option<Rc<T>>);

impl<T> Ref<T> {
    pub const NULL: Self = Self(None);

    #[inline]
    pub fn new(record: T) -> Self {
        Self(Some(spares::allocate(record)))
    }

    /// A reference to a record that may come to be on a cycle, and is freed even then.
    #[inline]
    pub fn traced(record: T) -> Self
    where
        T: Links,
    {
        let record = spares::allocate(record);
        crate::cycles::register(Rc::<T>::downgrade(&record));
        Self(Some(record))
    }

    #[inline]
    pub fn is_null(&self) -> bool {
        self.0.is_none()
    }

    /// Whether this designates a record of class `C`.
    #[inline]
    pub fn is<C>(&self) -> bool
    where
        T: Class<C>,
    {
        self.0.as_deref().and_then(T::class).is_some()
    }

    /// The record, which must be of class `C`.
    #[inline]
    #[track_caller]
    pub fn of<C>(&self) -> &C
    where
        T: Class<C>,
    {
        match T::class(self) {
            Some(record) => record,
            None => Fault::WrongClass.raise(),
        }
    }
}

impl<T> Deref for Ref<T> {
    type Target = T;

    #[inline]
    #[track_caller]
    fn deref(&self) -> &T {
        match &self.0 {
            Some(record) => record,
            None => Fault::NullReference.raise(),
        }
    }
}

impl<T> Default for Ref<T> {
    #[inline]
    fn default() -> Self {
        Self::NULL
    }
}

impl<T> Clone for Ref<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

/// References are equal when they designate the same record, or are both null.
impl<T> PartialEq for Ref<T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.as_ref().map(Rc::as_ptr) == other.0.as_ref().map(Rc::as_ptr)
    }
}

impl<T> Eq for Ref<T> {}

impl<T> Links for Ref<T> {
    fn visit(&self, visitor: &mut dyn FnMut(usize)) {
        if let Some(record) = &self.0 {
            visitor(Rc::as_ptr(record).addr());
        }
    }

    fn cut(&self) {}
}

impl<T> Links for CloneCell<Ref<T>> {
    fn visit(&self, visitor: &mut dyn FnMut(usize)) {
        self.get().visit(visitor);
    }

    fn cut(&self) {
        self.set(Ref::NULL);
    }
}

impl<T> Drop for Ref<T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(record) = self.0.take_if(|record| Rc::strong_count(record) == 1) {
            spares::release(record);
        }
    }
}

/// An enum of record classes, one of which is `C`. Implemented by [`classes!`](crate::classes).
pub trait Class<C> {
    fn class(&self) -> Option<&C>;
}

/// `classes!(Shape, Circle, Square)` lets a `Ref<Shape>` be tested for, and opened as, each class.
/// The enum has a variant named after each.
#[macro_export]
macro_rules! classes {
    ($family:ident, $($class:ident),+ $(,)?) => {$(
        impl $crate::Class<$class> for $family {
            #[inline]
            fn class(&self) -> Option<&$class> {
                match self {
                    Self::$class(record) => Some(record),
                    _ => None,
                }
            }
        }
    )+};
}
