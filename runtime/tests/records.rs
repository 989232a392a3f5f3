//! Records are freed, however they are linked, and never while they are in use.

use std::sync::Arc;

use algolx_runtime::{CloneCell, Ref, links};

struct Node {
    next: CloneCell<Ref<Node>>,
    /// Its count tells how many nodes are alive.
    _witness: Arc<()>,
}

links!(Node, next);

fn node(next: Ref<Node>, witness: &Arc<()>) -> Ref<Node> {
    Ref::traced(Node { next: CloneCell::new(next), _witness: Arc::clone(witness) })
}

fn ring(length: usize, witness: &Arc<()>) -> Ref<Node> {
    let last = node(Ref::NULL, witness);
    last.next.set((1..length).fold(last.clone(), |next, _| node(next, witness)));
    last
}

#[test]
fn dead_cycles_are_freed_and_a_live_one_is_kept() {
    let (dead, live) = (Arc::new(()), Arc::new(()));
    let kept = ring(100, &live);
    for _ in 0..100_000 {
        ring(2, &dead);
    }
    assert!(Arc::strong_count(&dead) < 10_000, "{} are left", Arc::strong_count(&dead));
    let once_round = (0..100).fold(kept.clone(), |node, _| node.next.get());
    assert!(once_round == kept);
    assert_eq!(Arc::strong_count(&live), 101);
}

#[test]
fn a_long_list_is_dropped_on_a_small_stack() {
    let witness = Arc::new(());
    let list = |witness: Arc<()>| {
        move || drop((0..300_000).fold(Ref::NULL, |next, _| node(next, &witness)))
    };
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(list(witness.clone()));
    thread.unwrap().join().unwrap();
    assert_eq!(Arc::strong_count(&witness), 1);
}

#[test]
fn dead_records_make_way_for_new_ones_of_any_class() {
    struct Link(Ref<Link>, Arc<()>);
    let witness = Arc::new(());
    let chain = || (0..1000).fold(Ref::NULL, |next, _| Ref::new(Link(next, witness.clone())));
    drop(chain());
    let second = chain();
    assert_eq!(Arc::strong_count(&second.0.1), 1001);
    drop(second);
    let numbers: Vec<_> = (0..1000).map(Ref::new).collect();
    assert_eq!((Arc::strong_count(&witness), *numbers[999]), (1, 999));
}

#[test]
fn a_list_that_outlasts_the_rest_of_its_thread_is_dropped() {
    thread_local!(static KEPT: CloneCell<Ref<Node>> = CloneCell::default());
    let witness = Arc::new(());
    let copy = witness.clone();
    let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(move || {
        KEPT.with(|kept| kept.set((0..100_000).fold(Ref::NULL, |next, _| node(next, &copy))));
        node(Ref::NULL, &copy);
    });
    thread.unwrap().join().unwrap();
    assert_eq!(Arc::strong_count(&witness), 1);
}
