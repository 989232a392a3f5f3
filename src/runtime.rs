//! The sources of the runtime crate, which `build.rs` embeds.

use std::collections::BTreeSet;

include!(concat!(env!("OUT_DIR"), "/runtime.rs"));

/// Each source's path in the crate, and its text.
pub(crate) fn files() -> impl Iterator<Item = (&'static str, &'static str)> {
    FILES.iter().copied()
}

/// Each feature, with those that it turns on.
pub(crate) fn features() -> impl Iterator<Item = (&'static str, &'static [&'static str])> {
    FEATURES.iter().copied()
}

/// `wanted`, and all that they turn on.
pub(crate) fn enabled_features(wanted: &[&'static str]) -> BTreeSet<&'static str> {
    let mut enabled = BTreeSet::new();
    let mut pending = wanted.to_vec();
    while let Some(feature) = pending.pop() {
        if enabled.insert(feature) {
            pending.extend(features().filter(|(name, _)| *name == feature).flat_map(|f| f.1));
        }
    }
    enabled
}
