//! A tree that an analysis has found, as an error shows it.

use treeregex_runtime::Tree;
use treeregex_runtime::support::{Compared, Comparison};

/// An S-expression is shown as one, unless that would hide what is special about it.
pub(super) fn text(tree: &Tree, is_sexp: bool) -> String {
    let printed = is_sexp.then(|| treeregex_sexp::print(tree, usize::MAX));
    let is_same = |read: Tree| {
        read.descendants().map(|node| node.kind()).eq(tree.descendants().map(|node| node.kind()))
            && Comparison::Nesting.holds(Compared::Tree(read.node()), Compared::Tree(tree.node()), &mut 0)
    };
    printed.filter(|text| treeregex_sexp::read(text).is_ok_and(is_same)).unwrap_or_else(|| tree.to_string())
}
