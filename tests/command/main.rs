//! The `algolx` command, used as people use it.
#![cfg(test)]

mod b5500;
mod compare;
mod crates;
mod externals;
mod files;
mod folders;
mod from_rust;
mod guide;
mod large;
mod listing;
mod running;
mod support;
mod usage;
