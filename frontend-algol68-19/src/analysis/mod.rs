//! Finds out how little of the language's generality a program needs.

mod dump;
mod errors;
mod forward;
mod guards;
mod handlers;
mod sharing;
mod uses;

pub use self::handlers::Recovery;
pub use self::sharing::{Class, Shape, Sharing};
use crate::tree::Tree;

/// A program that is ready to be lowered.
pub struct Analysed {
    pub tree: Tree,
    pub recovery: Recovery,
    pub sharing: Sharing,
}

pub fn analyse(mut tree: Tree) -> Analysed {
    forward::resolve(&mut tree);
    let plan = handlers::Plan::new(&mut tree);
    guards::insert(&mut tree, &plan);
    let recovery = plan.recovery();
    let handler = dump::resolve(&mut tree, recovery);
    let sharing = Sharing::new(&tree, recovery, &handler);
    Analysed { tree, recovery, sharing }
}
