//! What a pattern or template may not exceed.

/// Brackets inside brackets. It bounds every recursion over a pattern.
pub const NESTING: usize = 64;

/// The numbers in `{n,m}`.
pub const COUNT: u32 = 1000;

/// The captures of one pattern.
pub const CAPTURES: usize = 1000;

/// The bytes of a pattern, and its parts once counts are written out.
pub const SIZE: usize = 100_000;

/// The transitions in the NFA of a query's `text("…")`.
pub const REGEX_TRANSITIONS: usize = 10_000_000;
