//! What a run-time pattern captured.

use std::borrow::Cow;
use std::fmt;

use treeregex_runtime::support::{Draft, Found, Slot};
use treeregex_syntax::{CaptureType, Count};

use crate::{Context, Node, Pattern, Place, Slice};

/// The value of one capture.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Capture<'t> {
    /// A tree.
    Tree(Node<'t>),
    /// A tree with a hole.
    Context(Context<'t>),
    /// Characters only.
    Text(Slice<'t>),
    /// Characters and trees.
    Slice(Slice<'t>),
    /// Every time that a repeated part matched. Lists do not nest.
    List(Vec<Capture<'t>>),
}

impl<'t> Capture<'t> {
    /// All its characters in order, without markers.
    pub fn text(&self) -> Cow<'t, str> {
        match self {
            Capture::Tree(node) => node.text(),
            Capture::Context(context) => context.node().text(),
            Capture::Text(slice) | Capture::Slice(slice) => slice.text(),
            Capture::List(members) => Cow::Owned(members.iter().map(Capture::text).collect()),
        }
    }

    /// Where it was read from. A list has no place of its own.
    pub fn place(&self) -> Option<Place<'t>> {
        match self {
            Capture::Tree(node) => node.place(),
            Capture::Context(context) => context.node().place(),
            Capture::Text(slice) | Capture::Slice(slice) => slice.place(),
            Capture::List(_) => None,
        }
    }

    /// The tree, if that is what it is.
    pub fn as_tree(&self) -> Option<Node<'t>> {
        if let Capture::Tree(node) = self { Some(*node) } else { None }
    }

    pub(super) fn add_to(&self, draft: &mut Draft<'t>, separator: &str) {
        match self {
            Capture::Tree(node) => draft.tree(node.to_tree()),
            Capture::Context(context) => draft.context(*context),
            Capture::Text(slice) | Capture::Slice(slice) => draft.items(slice.items()),
            Capture::List(members) => members.iter().enumerate().for_each(|(index, member)| {
                draft.text(if index > 0 { separator } else { "" });
                member.add_to(draft, "");
            }),
        }
    }
}

/// The captures of one match of a [`Pattern`].
#[derive(Clone)]
pub struct Captures<'t> {
    pattern: Pattern,
    /// By number, so the matched tree comes first.
    values: Vec<Option<Capture<'t>>>,
}

impl<'t> Captures<'t> {
    pub(super) fn new(pattern: &Pattern, node: Node<'t>, found: Found<'_, 't>) -> Self {
        let values = (0..).map(Slot).zip(pattern.captures()).map(|(slot, capture)| {
            let mut values: Vec<_> = match capture.holds {
                CaptureType::Tree => found.values(slot).map(Capture::Tree).collect(),
                CaptureType::Context => found.values(slot).map(Capture::Context).collect(),
                CaptureType::Text => found.values(slot).map(Capture::Text).collect(),
                CaptureType::Slice => found.values(slot).map(Capture::Slice).collect(),
            };
            if capture.count == Count::List { Some(Capture::List(values)) } else { values.pop() }
        });
        Captures { pattern: pattern.clone(), values: [Some(Capture::Tree(node))].into_iter().chain(values).collect() }
    }

    /// A capture by number, unless it is absent. 0 is the matched tree.
    pub fn get(&self, number: usize) -> Option<&Capture<'t>> {
        self.values.get(number)?.as_ref()
    }

    /// A capture by name, unless it is absent.
    pub fn name(&self, name: &str) -> Option<&Capture<'t>> {
        self.get(self.pattern.capture_names().position(|own| own == Some(name))? + 1)
    }

    /// Every capture from number 1, in the order of [`Pattern::capture_names`].
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Option<&Capture<'t>>> {
        self.values[1..].iter().map(Option::as_ref)
    }
}

impl fmt::Debug for Captures<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = (1..).zip(self.pattern.capture_names());
        let keys = names.map(|(number, name)| name.map_or_else(|| usize::to_string(&number), String::from));
        f.debug_map().entries(keys.zip(self.iter())).finish()
    }
}
