//! The kinds that the JSON front end gives. `true`, `false` and `null` are their own kinds.

pub const DOCUMENT: &str = "document";
pub const OBJECT: &str = "object";
pub const PAIR: &str = "pair";
pub const ARRAY: &str = "array";
pub const STRING: &str = "string";
pub const NUMBER: &str = "number";
