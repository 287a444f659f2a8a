//! S-expressions as trees: a reader and a printer. [The manual](crate::manual::sexp) has their patterns and templates.
//!
//! ```
//! use treeregex::sexp::{print, read};
//!
//! let tree = read("(f  [x 1])")?;
//! assert_eq!(tree.to_string(), "(%((%f%)  (%[(%x%) (%1%)]%))%)");
//! assert_eq!(print(&tree, 80), "(f [x 1])");
//! # Ok::<(), treeregex::sexp::ReadError>(())
//! ```

#[doc(inline)]
pub use treeregex_sexp::kind::STRING;
#[doc(inline)]
pub use treeregex_sexp::{ReadError, ReadErrorKind, atom, print, quoted, read, read_all, string, string_value};
