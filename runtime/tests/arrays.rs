//! Every subscript outside its bounds is caught, whatever the shortcuts in finding an element.

use algolx_runtime::{Array, Fault, call};

fn fault_of(element: impl FnOnce() -> i32) -> Option<Fault> {
    call(element).err().and_then(|error| error.fault())
}

#[test]
fn exactly_the_subscripts_within_the_bounds_are_accepted() {
    let matrix = Array::<i32, 2>::new([-1..=1, 2..=5]);
    let subscripts = || (-3..=7).chain([i32::MIN, i32::MAX]);
    for (row, column) in subscripts().flat_map(|row| subscripts().map(move |column| (row, column)))
    {
        let is_outside = !(-1..=1).contains(&row) || !(2..=5).contains(&column);
        let expected = is_outside.then_some(Fault::Subscript);
        assert_eq!(fault_of(|| matrix[[row, column]]), expected, "{row}, {column}");
        assert_eq!(fault_of(|| matrix.row(row)[column]), expected, "row {row}, {column}");
        assert_eq!(fault_of(|| matrix.column(column)[row]), expected, "{row}, column {column}");
    }
}

#[test]
fn a_wide_subscript_does_not_wrap_round_into_the_array() {
    let matrix = Array::<i32, 2>::new([0..=3, 0..=3]);
    assert_eq!(fault_of(|| matrix[[1_i64 << 62, 0]]), Some(Fault::Subscript));
}

#[test]
fn an_empty_dimension_keeps_its_bounds_and_an_impossible_size_is_refused() {
    let last = 4;
    assert_eq!(Array::<i32>::new(5..=last).upper::<i32>(1), 4);
    let huge = || Array::<i32, 2>::new([1..=i32::MAX, 1..=i32::MAX])[[1, 1]];
    assert_eq!(fault_of(huge), Some(Fault::ArrayTooLarge));
}

#[test]
fn no_narrow_subscript_wraps_round_into_its_bounds() {
    let (least, most) = (i32::MIN, i32::MAX);
    let high = Array::<u8, 2>::new([most - 1..=most, most - 1..=most]);
    let low = Array::<u8, 2>::new([least..=least + 1, least..=least + 1]);
    assert_eq!(call(|| high[[most, most]] + low[[least, least]]), Ok(0));
    for outside in [[least, most], [most, least]] {
        assert!(call(|| high[outside]).is_err() && call(|| low[outside]).is_err());
    }
    assert!(call(|| Array::<u8, 2>::new([1_i64 << 32..=1 << 32, 0..=0])).is_err());
}
