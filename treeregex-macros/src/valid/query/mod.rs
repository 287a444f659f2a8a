//! Queries: their names, and then the flow of their variables and their recursion.

mod flow;
mod resolve;

use std::collections::BTreeSet;

use proc_macro2::Span;
use syn::{Attribute, Block, Ident, Path};
use treeregex_runtime::support::Slot;
use treeregex_syntax::{CaptureType, Mode};

use super::inherit::{self, is_language};
use super::matcher::Matcher;
use crate::errors::Errors;
use crate::input::{self, Head, Parameter};

pub struct Query {
    pub head: Head,
    pub parameters: Vec<Parameter>,
    /// With the number of the variable, and whether it is optional.
    pub results: Vec<(Vec<Attribute>, Ident, usize, bool)>,
    pub variables: Vec<(Ident, Type)>,
    pub goal: Goal,
    /// Its inline patterns.
    pub matchers: Vec<Matcher>,
    pub has_layout: bool,
    pub runs_in_order: bool,
    /// Whether its variables are bound only if the queries of other calls run their arguments in order.
    pub relies_on_order: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Capture(CaptureType),
    Number,
    Trees,
}

pub const TREE: Type = Type::Capture(CaptureType::Tree);

/// One use of a variable or parameter.
#[derive(Clone)]
pub struct Use {
    pub name: Ident,
    pub meaning: Meaning,
    /// The closures between the use and the declaration.
    pub up: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Meaning {
    Variable(usize),
    /// Of the query.
    Parameter(usize),
    /// Of a closure.
    Local(usize),
}

pub enum Number {
    Is(usize),
    Variable(Use),
}

#[derive(Clone, Copy, Debug)]
pub enum Axis {
    Child,
    Descendant,
    Parent,
    Ancestor,
    Next,
    Previous,
}

pub enum Goal {
    All(Vec<Goal>),
    Any(Vec<Goal>),
    If(Box<[Goal; 3]>),
    Bind(Use),
    Is(Use),
    With(Use, Box<Goal>),
    Move(Axis, Option<Number>, Box<Goal>),
    Children(Number),
    Matcher(Path),
    Kind(Vec<String>),
    Text(String),
    /// An index into the matchers, and for each named slot its variable and whether it is always there.
    Pattern(usize, Vec<(Slot, Use, bool)>),
    Guard(Block, Vec<(Use, Type)>),
    Call(Call),
    Apply(Use, Vec<Argument>),
    Count(Number, Box<Goal>),
    Collect(Use, Use, Box<Goal>),
}

pub struct Call {
    pub path: Path,
    /// Its index, if it is declared in this call of the macro.
    pub known: Option<usize>,
    pub arguments: Vec<Argument>,
}

pub struct Argument {
    pub goal: Goal,
    /// As `fits_signature` reads it.
    pub signature: String,
    /// Whether it is for a parameter that is a tree, or may be.
    pub may_be_tree: bool,
}

impl Goal {
    fn holds() -> Goal {
        Goal::All(Vec::new())
    }

    fn fails() -> Goal {
        Goal::Any(Vec::new())
    }
}

pub fn signature(parameters: &[Parameter]) -> String {
    let each = parameters.iter().map(|parameter| match parameter.takes.as_deref() {
        None => "n".into(),
        Some([]) => "q".into(),
        Some(inner) => format!("({})", signature(inner)),
    });
    each.collect()
}

/// Each comes with the mode that it has unless it names a language.
pub(super) fn all(declared: Vec<(input::Query, Mode)>, errors: &mut Errors) -> Vec<Query> {
    let known: Vec<_> = declared.iter().map(|(query, _)| (query.head.name.clone(), query.parameters.clone())).collect();
    let mut queries = Vec::new();
    let mut broken = BTreeSet::new();
    for (mut query, default) in declared {
        let mode = inherit::mode(&query.head.attrs, errors).unwrap_or(default);
        query.head.attrs.retain(|attr| !is_language(attr));
        let (resolved, is_sound) = resolve::query(query, mode, &known, errors);
        broken.extend((!is_sound).then_some(queries.len()));
        queries.push(resolved);
    }
    flow::check(&mut queries, &broken, errors);
    queries
}

fn span_of(path: &Path) -> Span {
    path.segments.last().map_or_else(Span::call_site, |last| last.ident.span())
}
