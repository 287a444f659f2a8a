//! The traits as the root of the crate has them: as bounds, with no methods of their own.
//!
//! `use treeregex::*` must not give standard types a `to_tree` or `from_tree`, since programs have their own. A bound
//! gives a type parameter the methods of its supertraits, and an import does not.

use super::{read, write};

/// A bound for any type that implements [`convert::ToTree`](trait@crate::convert::ToTree).
///
/// ```
/// use treeregex::ToTree;
///
/// fn show(value: impl ToTree) -> String {
///     value.to_tree().text().into()
/// }
///
/// assert_eq!(show((1, Some("a"))), r#"(1 (Some "a"))"#);
/// ```
pub trait ToTree: write::ToTree {}

impl<T: write::ToTree + ?Sized> ToTree for T {}

/// A bound for any type that implements [`convert::FromTree`](trait@crate::convert::FromTree).
///
/// ```
/// use treeregex::{FromTree, sexp};
///
/// fn parse<T: FromTree>(source: &str) -> Option<T> {
///     T::from_tree(&sexp::read(source).ok()?).ok()
/// }
///
/// assert_eq!(parse("(1 2)"), Some([1, 2]));
/// ```
pub trait FromTree: read::FromTree {}

impl<T: read::FromTree> FromTree for T {}
