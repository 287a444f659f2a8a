//! The names of the built-in queries.

use super::goal::Axis;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum BuiltIn {
    Move(Axis),
    With,
    Is,
    Kind,
    Children,
    Text,
    Once,
    Count,
    Collect,
}

impl BuiltIn {
    /// The built-in query of this name, and each list of arguments that it takes, as an error shows them.
    pub fn named(name: &str) -> Option<(Self, &'static [&'static str])> {
        Some(match name {
            "child" => (BuiltIn::Move(Axis::Child), &["query", "index, query"]),
            "descendant" => (BuiltIn::Move(Axis::Descendant), &["query"]),
            "parent" => (BuiltIn::Move(Axis::Parent), &["query"]),
            "ancestor" => (BuiltIn::Move(Axis::Ancestor), &["query"]),
            "next" => (BuiltIn::Move(Axis::Next), &["query"]),
            "previous" => (BuiltIn::Move(Axis::Previous), &["query"]),
            "with" => (BuiltIn::With, &["variable, query"]),
            "is" => (BuiltIn::Is, &["variable"]),
            "kind" => (BuiltIn::Kind, &["name, …"]),
            "children" => (BuiltIn::Children, &["count"]),
            "text" => (BuiltIn::Text, &["\"regex\""]),
            "once" => (BuiltIn::Once, &["query"]),
            "count" => (BuiltIn::Count, &["count, query"]),
            "collect" => (BuiltIn::Collect, &["list, variable, query"]),
            _ => return None,
        })
    }
}
