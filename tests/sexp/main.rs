//! The `sexp` dialect, used as a dependent crate uses it.

mod guile;
mod languages;
mod patterns;
mod printer;
mod random;
mod reader;
mod templates;

use treeregex::{Event, Node, Tree};

fn read(source: &str) -> Tree {
    treeregex::sexp::read(source).unwrap()
}

/// The serialized form without kinds and white space. Comments are left out unless asked for.
fn structure(root: Node<'_>, with_comments: bool) -> String {
    let mut text = String::new();
    let mut walk = root.walk();
    while let Some(event) = walk.next() {
        match event {
            Event::Enter(node) if node.is_comment() && !with_comments => walk.skip_subtree(),
            Event::Leave(node) if node.is_comment() && !with_comments => {}
            Event::Enter(_) => text.push('<'),
            Event::Leave(_) => text.push('>'),
            Event::Text(own) if walk.path().next_back().unwrap().kind().is_some() => text += own,
            Event::Text(own) => text.extend(own.split_whitespace()),
        }
    }
    text
}
