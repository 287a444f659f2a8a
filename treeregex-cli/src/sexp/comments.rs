//! The comments of a match that its template does not put back.

use std::collections::HashMap;

use treeregex::{Capture, Captures, Fragment, Node, Place, Tree, tree};
use treeregex_sexp::lexer::is_line_comment;

/// Stored trees, by identity.
#[derive(Default)]
struct NodeSet<'t>(HashMap<Option<Place<'t>>, Vec<Node<'t>>>);

impl<'t> NodeSet<'t> {
    fn insert(&mut self, node: Node<'t>) {
        self.0.entry(node.place()).or_default().push(node);
    }

    fn contains(&self, node: Node<'t>) -> bool {
        self.0.get(&node.place()).is_some_and(|nodes| nodes.iter().any(|known| known.__is(node)))
    }
}

/// An empty comment, which patterns pass over, marks where a form was deleted.
pub fn is_deletion(node: Node<'_>) -> bool {
    node.is_comment() && node.text().is_empty()
}

/// `items`, after those comments of `matched` that they do not hold.
///
/// Captures that are put back are not walked, so that nested matches take linear time.
pub fn with_lost_comments(items: Fragment, matched: Node<'_>, captures: &Captures<'_>, line_end: &str) -> Fragment {
    let mut captured = NodeSet::default();
    captured.insert(matched);
    for capture in captures.iter().flatten() {
        let members = if let Capture::List(members) = capture { members } else { std::slice::from_ref(capture) };
        members.iter().filter_map(Capture::as_tree).for_each(|node| captured.insert(node));
    }
    let mut kept = NodeSet::default();
    for root in items.trees() {
        outermost(root, |node| node.is_comment() || captured.contains(node)).for_each(|node| kept.insert(node));
    }
    // A rule for comments means to change them.
    let is_lost = |node: &Node<'_>| !kept.contains(*node) && !is_deletion(*node) && !node.__is(matched);
    let lost = outermost(matched, |node| node.is_comment() || kept.contains(node)).filter(is_lost);
    let new_line = || [line_end, &" ".repeat(matched.place().map_or(0, |place| place.column() - 1))].concat();
    let with_gap = |comment: Node<'_>| {
        let gap = if is_line_comment(&comment.text()) { new_line() } else { " ".into() };
        tree!("$comment$gap")
    };
    let lost: Vec<_> = lost.map(with_gap).collect();
    let deletion: Option<Tree> = items.items().next().is_none().then(|| tree!(r"(%\k{comment}%)"));
    tree!("$lost$items$deletion")
}

/// The trees of `root` that pass `test` and are inside no other that does.
fn outermost<'t>(root: Node<'t>, test: impl Fn(Node<'t>) -> bool) -> impl Iterator<Item = Node<'t>> {
    let mut nodes = root.descendants();
    std::iter::from_fn(move || nodes.find(|&node| test(node)).inspect(|_| nodes.skip_subtree()))
}
