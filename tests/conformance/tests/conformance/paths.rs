//! The two ways to run a pattern, with their results in one form.

use renamed::{Capture, Context, Fragment, Node, PassError, Pattern, Slice, replace_all, tree, treeregex};
use serde_json::{Value, json};

/// Each matching tree, with the captures by slot.
pub type Found = Vec<(String, Vec<(usize, Value)>)>;

type Replace = fn(&Fragment) -> Result<Fragment, PassError>;

/// A pattern that went through the macro. It finds only the captures that are fields.
pub struct Compiled {
    pub seed: u64,
    pub source: &'static str,
    pub is_match: fn(Node<'_>) -> bool,
    pub find: fn(Node<'_>) -> Found,
    pub replace: Option<Replace>,
}

include!(concat!(env!("OUT_DIR"), "/compiled.rs"));

pub fn find(pattern: &Pattern, node: Node<'_>) -> Found {
    let found = pattern.find_iter(node);
    found
        .map(|(node, all)| (node.to_string(), all.iter().map(|one| one.cloned().show()).enumerate().collect()))
        .collect()
}

trait Show {
    fn show(&self) -> Value;
}

impl Show for Node<'_> {
    fn show(&self) -> Value {
        self.to_string().into()
    }
}

impl Show for Slice<'_> {
    fn show(&self) -> Value {
        self.to_string().into()
    }
}

impl Show for &str {
    fn show(&self) -> Value {
        (*self).into()
    }
}

impl Show for Context<'_> {
    fn show(&self) -> Value {
        json!({"context": self.node().show(), "hole": self.hole().show(), "filled": self.fill(tree!("(%_%)")).to_string()})
    }
}

impl<T: Show> Show for Option<T> {
    fn show(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::show)
    }
}

impl<T: Show> Show for Vec<T> {
    fn show(&self) -> Value {
        self.iter().map(T::show).collect()
    }
}

impl Show for Capture<'_> {
    fn show(&self) -> Value {
        match self {
            Capture::Tree(node) => node.show(),
            Capture::Context(context) => context.show(),
            Capture::Text(text) => text.text().into(),
            Capture::Slice(slice) => slice.show(),
            Capture::List(members) => members.show(),
            other => panic!("unknown capture {other:?}"),
        }
    }
}
