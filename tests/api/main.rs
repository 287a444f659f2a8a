//! The public API, used as a dependent crate uses it.

mod across_calls;
mod allocations;
mod arms;
mod automata;
mod blame;
mod code;
mod extremes;
mod first_match;
mod hygiene;
mod languages;
mod limits;
mod matchers;
mod passes;
mod positions;
mod queries;
mod shared_variables;
mod soundness;
mod templates;
mod trees;
mod typed_templates;
mod warnings;

fn read(serialized: &str) -> treeregex::Tree {
    serialized.parse().unwrap()
}
