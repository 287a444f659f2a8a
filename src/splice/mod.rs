//! Putting Rust values into a template, for the code that the macros generate.
//!
//! `tree!` knows only the names of its references. Their types decide, in `items`, what they add and whether every
//! context is followed by something that fills it. `dispatch` chooses between adding items and adding text.
//! `sort` says where in a language they may stand, and `misfit` words the error where they may not.
//! `shape` advances the lists of a repeated shape.

mod dispatch;
mod items;
pub mod misfit;
pub mod shape;
pub mod sort;

pub use dispatch::{Argument, AsItems, AsText, Deeper};
pub use items::{AddText, OneTree, OtherItems, Precedes, Text, Unfilled, in_order};
