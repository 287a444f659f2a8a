//! Rows: a fixed number of children with fixed text around them, which one call of the runtime matches.

use proc_macro2::TokenStream;
use quote::quote;
use syn::Ident;
use treeregex_runtime::support::CaptureSite;
use treeregex_syntax::form::{Seq, TreePattern};

/// `Child` is what is known about each child.
pub struct Row<Child> {
    pub children: Vec<Child>,
    /// The text before each child.
    before: Vec<String>,
    last: String,
}

impl<'p> Row<&'p TreePattern> {
    /// The test of each child, if `items` are only literals and trees.
    pub fn of_tests(items: &'p Seq) -> Option<Self> {
        Row::of(items, |seq| if let Seq::Tree(child) = seq { Some(child) } else { None })
    }
}

impl Row<Option<usize>> {
    /// The slot that has each child as a tree, if the row is the whole test of `tree`.
    pub fn of_captures(tree: &TreePattern) -> Option<Self> {
        Row::of(untested_kind(tree)?, |seq| match seq {
            Seq::Tree(TreePattern::Capture(CaptureSite { slot, comparison: None }, child)) => {
                child.is_any().then_some(Some(slot.index()))
            }
            _ => is_any_tree(seq).then_some(None),
        })
    }

    /// The same with the slot that has each child as a slice, which is how `descend` marks it.
    pub fn of_marks(tree: &TreePattern) -> Option<Self> {
        Row::of(untested_kind(tree)?, |seq| match seq {
            Seq::Capture(site, _, child) => is_any_tree(child).then_some(Some(site.slot.index())),
            _ => is_any_tree(seq).then_some(None),
        })
    }
}

/// The items of a tree of any kind.
fn untested_kind(tree: &TreePattern) -> Option<&Seq> {
    match tree {
        TreePattern::Items(kinds, items, _) if kinds.is_empty() => Some(items),
        _ => None,
    }
}

fn is_any_tree(seq: &Seq) -> bool {
    matches!(seq, Seq::Tree(tree) if tree.is_any())
}

impl<Child> Row<Child> {
    /// `child` reads each part that is not text.
    fn of<'p>(items: &'p Seq, child: impl Fn(&'p Seq) -> Option<Child>) -> Option<Self> {
        let mut row = Row { children: Vec::new(), before: Vec::new(), last: String::new() };
        let mut pending = vec![items];
        while let Some(part) = pending.pop() {
            match part {
                Seq::Concat(parts) => pending.extend(parts.iter().rev()),
                Seq::Literal(text, _) => row.last.push_str(text),
                _ => {
                    row.children.push(child(part)?);
                    row.before.push(std::mem::take(&mut row.last));
                }
            }
        }
        Some(row)
    }

    /// An `Option` of an array with the children of `node`, if its text is that of the row.
    pub fn take_apart(&self, node: &Ident) -> TokenStream {
        let Row { before, last, .. } = self;
        quote!(#node.__row(&[#(#before),*], #last))
    }
}
