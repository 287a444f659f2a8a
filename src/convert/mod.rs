//! Your own types as trees, and back.
//!
//! The derives are also at the root of the crate, and a derived type has `to_tree` and `from_tree` itself. Import the traits
//! from here to implement them by hand, or to call them on a standard type.
//!
//! ```
//! use treeregex::convert::{FromTree, ToTree};
//!
//! #[derive(Debug, PartialEq, ToTree, FromTree)]
//! enum Shape { Point, Circle { radius: f64 } }
//!
//! let shapes = vec![Shape::Point, Shape::Circle { radius: 1.5 }];
//! let tree = shapes.to_tree();
//! assert_eq!(tree.text(), "((Point) (Circle 1.5))");
//! assert_eq!(Vec::<Shape>::from_tree(&tree)?, shapes);
//! # Ok::<(), treeregex::convert::FromTreeError>(())
//! ```
//!
//! The manual has the rest: [your own types](crate::manual::own_types).

mod atoms;
pub(crate) mod bound;
mod containers;
mod error;
pub(crate) mod language;
pub(crate) mod parts;
pub(crate) mod read;
pub(crate) mod write;

#[doc(inline)]
pub use treeregex_macros::{FromTree, ToTree};

pub use self::error::FromTreeError;
pub use self::read::FromTree;
pub use self::write::ToTree;
