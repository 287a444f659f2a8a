//! The languages that come with the crate. All that is known about each is its dialect, in `treeregex-syntax`.

mod grammars;
mod lookup;
mod sniff;
#[cfg(test)]
mod tests;
