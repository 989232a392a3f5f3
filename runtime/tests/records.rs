//! Records are freed, however they are linked, and never while they are in use.

use std::rc::Rc;

use algolx_runtime::{CloneCell, Ref, links};

struct Node {
    next: CloneCell<Ref<Node>>,
    /// Its count tells how many nodes are alive.
    _witness: Rc<()>,
}

links!(Node, next);

fn node(next: Ref<Node>, witness: &Rc<()>) -> Ref<Node> {
    Ref::traced(Node { next: CloneCell::new(next), _witness: Rc::clone(witness) })
}

fn ring(length: usize, witness: &Rc<()>) -> Ref<Node> {
    let last = node(Ref::NULL, witness);
    last.next.set((1..length).fold(last.clone(), |next, _| node(next, witness)));
    last
}

#[test]
fn dead_cycles_are_freed_and_a_live_one_is_kept() {
    let (dead, live) = (Rc::new(()), Rc::new(()));
    let kept = ring(100, &live);
    for _ in 0..100_000 {
        ring(2, &dead);
    }
    assert!(Rc::strong_count(&dead) < 10_000, "{} are left", Rc::strong_count(&dead));
    let once_round = (0..100).fold(kept.clone(), |node, _| node.next.get());
    assert!(once_round == kept);
    assert_eq!(Rc::strong_count(&live), 101);
}

#[test]
fn a_long_list_is_dropped_on_a_small_stack() {
    let dropped = std::thread::Builder::new().stack_size(256 << 10).spawn(|| {
        let witness = Rc::new(());
        drop((0..300_000).fold(Ref::NULL, |next, _| node(next, &witness)));
        Rc::strong_count(&witness)
    });
    assert_eq!(dropped.unwrap().join().unwrap(), 1);
}
