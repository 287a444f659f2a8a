//! The exit status.

/// How a run ended. The exit status is grep's.
#[derive(Clone, Copy)]
pub enum Status {
    Success = 0,
    NoMatch = 1,
    Failure = 2,
}
