//! Regular expressions for trees, checked by the Rust compiler.
//!
//! [`treeregex!`] turns patterns into structs and enums whose fields are the
//! captures, and lists of rules into passes. [`tree!`] builds trees.
//!
//! ```
//! use treeregex::{Tree, tree, treeregex};
//!
//! treeregex! {
//!     struct Add { lhs: i64, rhs: i64 } = r"(%(?<lhs>\d+)\+(?<rhs>\d+)%)";
//! }
//!
//! let tree: Tree = "(%(%1+2%)+(%3+4%)%)".parse()?;
//! assert_eq!(Add::find_iter(&tree).count(), 2);
//!
//! let folded = Add::replace_all(&tree, |Add { lhs, rhs }| (lhs + rhs).to_string())?;
//! assert_eq!(folded, tree!("(%10%)"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | See |
//! |---|---|
//! | read, build and walk trees | [`Tree`], [`Node`], [`Builder`] |
//! | use your own types or parser | [`manual::own_types`] |
//! | write patterns and templates | [`manual::patterns`], [`manual::templates`] |
//! | match, search and replace | [`treeregex!`], [`Matcher`], [`replace_all!`] |
//! | recurse on trees, with typed captures | [`match_tree!`], [`TypedNode`], [`manual::functions`] |
//! | read, match and build S-expressions | [`sexp`], [`manual::sexp`] |
//! | build a compiler | [`manual::tutorial`], [`Pass`], [`Typed`], [`Runner`] |
//! | relate several trees | [`manual::queries`], [`Query`] |
//! | prove passes, and fuse steps | [`manual::proofs`], [`manual::transducers`], and `automata` with the feature of that name |
//! | see why a pattern does not match | [`manual::stepper`], and `stepper` with the feature of that name |
//! | take patterns from users | `Pattern` and `Template`, with the feature `dynamic` |
//! | work on source files | `languages`, with a feature such as `javascript`, and [`manual::source_code`] |

#![cfg_attr(docsrs, feature(doc_cfg))]

#[cfg(feature = "automata")]
pub mod automata;
pub mod convert;
#[cfg(feature = "dynamic")]
mod dynamic;
mod macros;
#[cfg(feature = "pest")]
pub mod pest_tree;
mod premise;
mod query;
#[cfg(feature = "serde")]
pub mod serde_tree;
pub mod sexp;
mod splice;
#[cfg(feature = "stepper")]
pub mod stepper;
mod text_regex;

pub use convert::bound::{FromTree, ToTree};
#[cfg(feature = "dynamic")]
pub use dynamic::{
    Capture, Captures, InferError, Pattern, PatternBuilder, PatternMatches, Template, TryPatternMatches,
};
pub use query::{Query, Solutions};
#[cfg(feature = "languages")]
#[doc(inline)]
pub use treeregex_languages as languages;
#[doc(inline)]
pub use treeregex_macros::{FromTree, ToTree};
#[doc(inline)]
pub use treeregex_runtime::{
    AllMatches, BuildError, Builder, Chain, CheckError, Children, Context, Descendants, Event, Fails, Fragment, FromFn,
    Item, Items, Kind, MAX_SIZE, Mark, MatchError, MatchErrorKind, Matcher, Matches, Node, Outcome, Pass, PassError,
    PassErrorKind, Place, ReadError, ReadErrorKind, Rule, RuleCount, Rules, Runner, Slice, Tree, TryMatches, Typed,
    TypedNode, UntilStable, Walk, from_fn, try_from_fn,
};
#[cfg(feature = "dynamic")]
#[doc(inline)]
pub use treeregex_syntax::{PatternError, PatternErrorKind};

/// Traits that appear only in the bounds of signatures. Calling a function never needs them in scope.
///
/// | Bound | Is met by |
/// |---|---|
/// | [`Subject`] | what `replace_all` rewrites: `&Tree`, `&Typed`, `Node` or `&Fragment` |
/// | [`Replacement`] | what takes the place of a match: trees, text, `()`, or an `Option` of these |
/// | [`Action`], [`ActionFor`] | a replacement, or a `Result` of one |
/// | [`Stage`] | the input and output types of a pass: `Tree` and `Typed` |
/// | [`Fits`] | a tree that is known to be in the input language of a pass |
/// | [`Failure`], [`Join`] | the markers that work out the error type of a chain of passes |
pub mod bounds {
    #[doc(inline)]
    pub use treeregex_runtime::{Action, ActionFor, Failure, Fits, Includes, Join, Replacement, Stage, Subject};
}

// These paths are released, and so a promise, though the docs list the traits only in `bounds`.
#[doc(hidden)]
pub use bounds::{Action, ActionFor, Failure, Fits, Join, Replacement, Stage, Subject};

/// The manual.
#[cfg(any(doc, doctest))]
pub mod manual {
    #[doc = include_str!("../docs/trees.md")]
    pub mod trees {}
    #[doc = include_str!("../docs/patterns.md")]
    pub mod patterns {}
    #[doc = include_str!("../docs/matchers.md")]
    pub mod matchers {}
    #[doc = include_str!("../docs/templates.md")]
    pub mod templates {}
    #[doc = include_str!("../docs/passes.md")]
    pub mod passes {}
    #[doc = include_str!("../docs/functions.md")]
    pub mod functions {}
    #[doc = include_str!("../docs/sexp.md")]
    pub mod sexp {}
    #[doc = include_str!("../docs/tutorial.md")]
    pub mod tutorial {}
    #[doc = include_str!("../docs/own-types.md")]
    pub mod own_types {}
    #[doc = include_str!("../docs/source-code.md")]
    pub mod source_code {}
    #[doc = include_str!("../docs/queries.md")]
    pub mod queries {}
    #[doc = include_str!("../docs/proofs.md")]
    pub mod proofs {}
    #[doc = include_str!("../docs/prover.md")]
    pub mod prover {}
    #[doc = include_str!("../docs/transducers.md")]
    pub mod transducers {}
    #[doc = include_str!("../docs/stepper.md")]
    pub mod stepper {}
    #[doc = include_str!("../docs/limits.md")]
    pub mod limits {}
    #[doc = include_str!("../docs/warnings.md")]
    pub mod warnings {}
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[doc(hidden)]
#[path = "private.rs"]
pub mod __private;
