//! Trees and everything that reads, builds, walks and prints them.

mod block;
mod builder;
mod compare;
mod context;
mod cursor;
mod draft;
mod fragment;
mod kind;
mod node;
mod outline;
mod owned;
mod pack;
mod place;
mod read;
mod slice;
mod spare;
mod text;
mod walk;
mod write;

pub use block::MAX_SIZE;
pub use builder::{BuildError, Builder, Mark};
pub use compare::Compared;
pub(crate) use compare::{same_items, same_tokens};
pub use context::Context;
pub use cursor::{Cursor, Position, is_space};
pub(crate) use draft::Change;
pub use draft::Draft;
pub use fragment::Fragment;
pub use kind::{COMMENT, Kind};
pub use node::Node;
pub(crate) use node::{MOST_PASSED, NO_EDGE, NodeId};
pub use owned::Tree;
pub use place::Place;
pub use read::{Marker, ReadError, ReadErrorKind};
pub use slice::{Children, Item, Items, Slice};
pub use walk::{Descendants, Event, Walk};
