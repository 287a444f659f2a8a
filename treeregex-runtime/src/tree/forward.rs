//! The methods of [`Node`], on [`Tree`].

use std::borrow::Cow;
use std::fmt;

use super::block::{Node, Tree};
use super::builder::BuildError;
use super::place::Place;
use super::slice::{Children, Items, Slice};
use super::walk::{Descendants, Walk};

macro_rules! as_on_node {
    ($(fn $name:ident($($arg:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[doc = concat!("See [`Node::", stringify!($name), "`].")]
        #[inline]
        pub fn $name(&self, $($arg: $type),*) -> $result {
            self.node().$name($($arg),*)
        }
    )*};
}

impl Tree {
    as_on_node! {
        fn kind() -> Option<&str>;
        fn is_verbatim() -> bool;
        fn is_comment() -> bool;
        fn text() -> Cow<'_, str>;
        fn items() -> Items<'_>;
        fn contents() -> Slice<'_>;
        fn children() -> Children<'_>;
        fn child(index: usize) -> Option<Node<'_>>;
        fn child_count() -> usize;
        fn descendants() -> Descendants<'_>;
        fn post_order() -> impl Iterator<Item = Node<'_>>;
        fn tokens() -> impl Iterator<Item = &str>;
        fn walk() -> Walk<'_>;
        fn place() -> Option<Place<'_>>;
        fn outline() -> impl fmt::Display;
        fn compact() -> Result<Tree, BuildError>;
    }
}
