//! One macro call for one statement. Each parameter is dealt with before the next is evaluated.

/// Hands parameters to a [`Transfer`](crate::nualgol::Transfer) that writes, positions or collects.
#[doc(hidden)]
#[macro_export]
macro_rules! nualgol_put {
    ($list:expr $(, $item:expr)* $(,)?) => {{
        let list: &$crate::nualgol::Transfer = &$list;
        $(if !list.has_stopped() {
            list.put(&$item);
        })*
    }};
}

/// Hands parameters to a [`Transfer`](crate::nualgol::Transfer) that reads into its variables.
#[doc(hidden)]
#[macro_export]
macro_rules! nualgol_get {
    ($list:expr $(, $item:expr)* $(,)?) => {{
        #[allow(unused_imports)]
        use $crate::nualgol::{Control as _, Target as _};
        let _list: &$crate::nualgol::Transfer = &$list;
        $(if !_list.has_stopped() {
            $item.get_from(_list);
        })*
    }};
}

#[doc(hidden)]
#[macro_export]
macro_rules! nualgol_statement {
    ($transfer:expr, $hand:ident, $end:ident $(, $item:expr)*) => {{
        let list = $transfer;
        $crate::nualgol::$hand!(list $(, $item)*);
        list.$end()
    }};
}

/// `WRITE`: `write_out!(io, &[I(4), A(1)], n)`.
#[doc(hidden)]
#[macro_export]
macro_rules! nualgol_write_out {
    ($io:expr $(, $item:expr)* $(,)?) => {
        $crate::nualgol_statement!($io.writing(), put, finish $(, $item)*)
    };
}

/// `READ`: `read_in!(io, n, a[n])`.
#[doc(hidden)]
#[macro_export]
macro_rules! nualgol_read_in {
    ($io:expr $(, $item:expr)* $(,)?) => {
        $crate::nualgol_statement!($io.reading(), get, finish $(, $item)*)
    };
}

/// `POSITION`: `position!(io, Device::file("A"), Marker::EOF)`.
#[doc(hidden)]
#[macro_export]
macro_rules! nualgol_position {
    ($io:expr $(, $item:expr)* $(,)?) => {
        $crate::nualgol_statement!($io.positioning(), put, finish $(, $item)*)
    };
}

/// The list of `MAX` or `MIN`: `maximum(&collect!(a, b))`.
#[doc(hidden)]
#[macro_export]
macro_rules! nualgol_collect {
    ($($item:expr),* $(,)?) => {{
        let list = $crate::nualgol::Transfer::collecting();
        $crate::nualgol::put!(list $(, $item)*);
        list
    }};
}

/// `WRITE` with a label. It gives an [`Outcome`](crate::nualgol::Outcome).
#[doc(hidden)]
#[macro_export]
macro_rules! nualgol_try_write {
    ($io:expr $(, $item:expr)* $(,)?) => {
        $crate::nualgol_statement!($io.writing().with_labels(), put, outcome $(, $item)*)
    };
}

/// `READ` with labels. It gives an [`Outcome`](crate::nualgol::Outcome).
#[doc(hidden)]
#[macro_export]
macro_rules! nualgol_try_read {
    ($io:expr $(, $item:expr)* $(,)?) => {
        $crate::nualgol_statement!($io.reading().with_labels(), get, outcome $(, $item)*)
    };
}

/// `POSITION` with labels. It gives an [`Outcome`](crate::nualgol::Outcome).
#[doc(hidden)]
#[macro_export]
macro_rules! nualgol_try_position {
    ($io:expr $(, $item:expr)* $(,)?) => {
        $crate::nualgol_statement!($io.positioning().with_labels(), put, outcome $(, $item)*)
    };
}
