//! The parts of an S-expression, without its layout.

use std::borrow::Cow;

use treeregex_runtime::support::is_space;
use treeregex_runtime::{Item, Node};

/// What the strings of a field are written as. It reaches through standard types, and not into derived ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strings {
    /// `"x"`
    Quoted,
    /// `x`
    Symbols,
}

fn own_text(node: Node<'_>) -> impl Iterator<Item = &str> {
    node.items().filter_map(|item| if let Item::Text(text) = item { Some(text) } else { None })
}

/// The text of an atom. `None` for a tree with members.
pub fn atom_text(node: Node<'_>) -> Option<Cow<'_, str>> {
    if node.is_verbatim() {
        return Some(node.text());
    }
    let mut runs = own_text(node).map(|run| run.trim_matches(is_space)).filter(|run| !run.is_empty());
    let only = runs.next().filter(|_| runs.next().is_none() && node.children().all(Node::is_comment));
    only.map(Cow::Borrowed)
}

/// The members of a list in `( )` or `[ ]`. `None` for any other tree.
pub fn members(node: Node<'_>) -> Option<impl Iterator<Item = Node<'_>>> {
    let is_member = |child: &Node<'_>| !child.is_comment();
    // 0 before the list, 1 inside it, and 2 after it.
    let mut brackets = 0;
    for item in node.items() {
        match item {
            Item::Tree(child) if is_member(&child) && brackets != 1 => return None,
            Item::Tree(_) => {}
            Item::Text(text) => {
                for c in text.chars().filter(|&c| !is_space(c)) {
                    matches!((brackets, c), (0, '(' | '[') | (1, ')' | ']')).then_some(())?;
                    brackets += 1;
                }
            }
        }
    }
    (brackets == 2).then(|| node.children().filter(is_member))
}

/// The forms in the tree of a file. `None` for any other tree.
pub fn forms(node: Node<'_>) -> Option<impl Iterator<Item = Node<'_>>> {
    let is_file = node.kind().is_none() && own_text(node).flat_map(str::chars).all(is_space);
    is_file.then(|| node.children().filter(|child| !child.is_comment()))
}

/// The members of a list that has exactly `N`.
pub fn exactly<const N: usize>(node: Node<'_>) -> Option<[Node<'_>; N]> {
    let mut members = members(node)?;
    let mut found = [node; N];
    for slot in &mut found {
        *slot = members.next()?;
    }
    members.next().is_none().then_some(found)
}

/// The text of the atom that a list starts with.
pub fn head(node: Node<'_>) -> Option<Cow<'_, str>> {
    atom_text(members(node)?.next()?)
}
