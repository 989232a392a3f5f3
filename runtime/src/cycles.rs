//! Frees records that only keep one another alive.
//!
//! Counting references frees everything else. Records that could be on a cycle are also listed
//! here, and now and then the list is searched: a record that has more references than the listed
//! records account for is in use, as is all that it leads to, and the links of the rest are cut.

use std::cell::RefCell;
use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};
use std::rc::{Rc, Weak};

/// A record, or a field of one, that can be part of a cycle. Implemented by
/// [`links!`](crate::links) and [`class_links!`](crate::class_links).
pub trait Links {
    /// Gives the address of each record that this refers to.
    fn visit(&self, visitor: &mut dyn FnMut(usize));

    /// Sets to null each reference that can be changed.
    fn cut(&self);
}

/// `links!(Node, left, right)` names the fields through which a record can lead back to itself.
#[macro_export]
macro_rules! links {
    ($class:ident $(, $field:ident)* $(,)?) => {
        impl $crate::Links for $class {
            fn visit(&self, _visitor: &mut dyn FnMut(usize)) {
                $($crate::Links::visit(&self.$field, _visitor);)*
            }

            fn cut(&self) {
                $($crate::Links::cut(&self.$field);)*
            }
        }
    };
}

/// `class_links!(Shape, Circle, Square)` does the same for an enum of classes that have `links!`.
#[macro_export]
macro_rules! class_links {
    ($family:ident, $($class:ident),+ $(,)?) => {
        impl $crate::Links for $family {
            fn visit(&self, visitor: &mut dyn FnMut(usize)) {
                match self {
                    $(Self::$class(record) => <$class as $crate::Links>::visit(record, visitor),)+
                }
            }

            fn cut(&self) {
                match self {
                    $(Self::$class(record) => <$class as $crate::Links>::cut(record),)+
                }
            }
        }
    };
}

/// Few enough for a search to stay in the processor's cache.
const FEWEST_BETWEEN_SEARCHES: usize = 1 << 13;

struct Register {
    records: Vec<Weak<dyn Links>>,
    /// How long the list may grow before the next search.
    limit: usize,
}

thread_local! {
    static REGISTER: RefCell<Register> =
        const { RefCell::new(Register { records: Vec::new(), limit: FEWEST_BETWEEN_SEARCHES }) };
}

#[inline]
pub(crate) fn register(record: Weak<dyn Links>) {
    // Once the thread is ending there is no list, and no later search either.
    let _ = REGISTER.try_with(|register| {
        let mut register = register.borrow_mut();
        if register.records.len() >= register.limit {
            register.collect();
        }
        register.records.push(record);
    });
}

impl Register {
    #[cold]
    fn collect(&mut self) {
        // A dead record's references would count as ones from outside.
        crate::spares::sweep();
        let records: Vec<_> =
            self.records.drain(..).filter_map(|record| record.upgrade()).collect();
        let in_use = in_use(&records);
        for (record, is_in_use) in records.iter().zip(in_use) {
            if is_in_use {
                self.records.push(Rc::downgrade(record));
            } else {
                record.cut();
            }
        }
        drop(records);
        crate::spares::sweep();
        // Waiting for the list to treble keeps the work in proportion to the records made.
        self.limit = FEWEST_BETWEEN_SEARCHES.max(3 * self.records.len());
    }
}

impl Drop for Register {
    fn drop(&mut self) {
        self.collect();
    }
}

fn in_use(records: &[Rc<dyn Links>]) -> Vec<bool> {
    let addresses = records.iter().map(|record| Rc::as_ptr(record).addr());
    let position: HashMap<_, _, BuildHasherDefault<AddressHasher>> = addresses.zip(0..).collect();
    // `records` itself holds one reference to each.
    let mut from_outside: Vec<_> =
        records.iter().map(|record| Rc::strong_count(record) - 1).collect();
    let each_link = |index: usize, follow: &mut dyn FnMut(usize)| {
        records[index].visit(&mut |address| {
            position.get(&address).copied().into_iter().for_each(&mut *follow)
        });
    };
    for index in 0..records.len() {
        each_link(index, &mut |target| from_outside[target] -= 1);
    }
    let mut in_use: Vec<_> = from_outside.iter().map(|&count| count > 0).collect();
    let mut pending: Vec<_> = (0..records.len()).filter(|&index| in_use[index]).collect();
    while let Some(index) = pending.pop() {
        each_link(index, &mut |target| {
            if !std::mem::replace(&mut in_use[target], true) {
                pending.push(target);
            }
        });
    }
    in_use
}

/// Addresses need only be spread out, which one multiplication does.
#[derive(Default)]
struct AddressHasher(u64);

impl Hasher for AddressHasher {
    fn finish(&self) -> u64 {
        self.0.rotate_left(26)
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_usize(byte.into()));
    }

    fn write_usize(&mut self, address: usize) {
        self.0 = (self.0 ^ address as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    }
}
