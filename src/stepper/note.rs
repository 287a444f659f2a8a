//! What happened in a step.

/// What happened in a [`Step`](super::Step).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StepKind {
    /// A part of the pattern matched, or was captured.
    Forward,
    /// A part of the pattern did not match.
    Failure,
    /// There is more than one way to go on.
    Branch,
    /// The match has returned to a branch, for its next way.
    Backtrack,
    /// The match has come to a `(?#break)`.
    Break,
}

macro_rules! notes {
    ($($name:ident: $kind:ident, $text:literal;)*) => {
        /// What a step says about itself.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub(super) enum Note { $($name),* }

        impl Note {
            /// What each says, in the order of the variants.
            pub const TEXTS: &[&str] = &[$($text),*];

            pub fn kind(self) -> StepKind {
                match self { $(Note::$name => StepKind::$kind),* }
            }

            pub fn text(self) -> &'static str {
                Note::TEXTS[self as usize]
            }
        }
    };
}

notes! {
    Starts: Forward, "starts at this tree";
    Matches: Forward, "matches";
    Layout: Forward, "passes layout";
    Enters: Forward, "goes into this tree";
    Leaves: Forward, "comes to the end of the tree";
    Captures: Forward, "captures";
    BackreferenceAgrees: Forward, "finds the same as before";
    SearchesHole: Forward, "passes this in search of the hole";
    NothingForbidden: Forward, "finds nothing forbidden";
    MemoizedMatch: Forward, "is already known to match";
    Done: Forward, "the whole tree matches";
    Choice: Branch, "tries the first of two ways";
    MayRepeat: Branch, "may take one more";
    Negation: Branch, "looks for what must not match";
    Backtracks: Backtrack, "goes back for the next way";
    Break: Break, "stops here";
    Mismatch: Failure, "does not match";
    NoMore: Failure, "finds no more of this";
    NotEnd: Failure, "expects the end of the tree";
    NoTree: Failure, "expects a tree";
    WrongKind: Failure, "expects a tree of another kind";
    BackreferenceDiffers: Failure, "differs from the earlier use of its name";
    Forbidden: Failure, "matches, but must not";
    MemoizedFailure: Failure, "is already known not to match";
    AlreadyVisited: Failure, "has been tried from here before";
    NotWhole: Failure, "a code pattern matches neither a wrapper nor a bare argument list";
}
