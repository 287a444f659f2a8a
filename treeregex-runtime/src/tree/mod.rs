//! Persistent trees with structural sharing, and everything that reads, builds, walks and prints them.
//!
//! A tree is a reference-counted *block* and an index into it. A block has one of two forms:
//! - A *flat* block is an arena: many trees in pre-order, with ranges into one text. Reading and parsing make these.
//! - A *branch* is one tree, with links to its children in other blocks. Templates and passes make these, so a
//!   rewrite copies only the path to what changed.
//!
//! Invariants:
//! - A block that is shared never changes, so trees cannot form a cycle.
//! - A flat block links to nothing. Its nodes are in pre-order, and the text range of each lies inside its parent's,
//!   after its earlier siblings'.
//! - The links of a branch are sorted by offset.
//! - Every offset is on a character boundary.
//! - A flat block is no larger than [`MAX_SIZE`], so its offsets fit in a `u32`. Sharing can make a branch any size,
//!   so its size saturates.
//! - Nothing recurses on the depth of a tree, unless that is known to be small.
//!
//! The modules are floors. Each imports only from those before it in this table, and adds its own methods to the
//! types below it: `Node::walk` is in `walk`.
//!
//! | Floor | Modules | Job |
//! |---|---|---|
//! | parts | `chars`, `small_string`, `kind`, `marker`, `place`, `place_table` | what a block is made of |
//! | storage | `block`, `free_list`, `pack`, `inherit` | blocks, and all that changes one that is not shared |
//! | views | `node`, `row`, `cursor`, `slice`, `fragment`, `context`, `walk` | reading a tree, whatever its form |
//! | output | `compare`, `write`, `outline` | equality, tokens and printing |
//! | construction | `draft`, `builder`, `read` | new branches, and new flat blocks |
//! | shorthand | `forward` | the methods of [`Node`] on [`Tree`] |

// One group for each floor. The docs list the methods of a type in this order too.
mod chars;
mod kind;
mod marker;
mod place;
mod place_table;
mod small_string;

mod block;
mod free_list;
mod inherit;
mod pack;

mod context;
mod cursor;
mod fragment;
mod node;
mod row;
mod slice;
mod walk;

mod compare;
mod outline;
mod write;

mod builder;
mod draft;
mod read;

mod forward;

pub use block::{MAX_SIZE, Node, Tree};
pub use builder::{BuildError, Builder, Mark};
pub use chars::{is_space, is_word};
pub use compare::{Compared, same_items, same_nesting, same_tokens};
pub use context::Context;
pub use cursor::{Cursor, Item, Position};
pub(crate) use draft::Change;
pub use draft::Draft;
pub use fragment::Fragment;
pub use kind::{COMMENT, Kind};
pub use marker::Marker;
pub(crate) use node::{MOST_PASSED, NO_EDGE, NodeAddress};
pub use place::{Place, line_and_column};
pub use read::{ReadError, ReadErrorKind};
pub use slice::{Children, Items, Slice};
pub use walk::{Descendants, Event, Walk};
