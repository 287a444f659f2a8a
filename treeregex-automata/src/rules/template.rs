//! A template whose references are looked up.

use treeregex_runtime::support::{Conversion, Declaration, Owner};
use treeregex_syntax::form::{Part, TreePattern};
use treeregex_syntax::template::{self, Piece, Reference, Target};
use treeregex_syntax::{CaptureType, Count, PatternError, PatternErrorKind};

use super::{State, Test, bound, state_named};

pub(crate) struct Template {
    pub form: template::Template,
    /// For each piece that is a reference.
    pub values: Vec<Option<Value>>,
    /// For each piece, the one after it, its inside and its filler.
    pub ends: Vec<u32>,
}

#[derive(Clone, Copy)]
pub(crate) struct Value {
    pub source: Source,
    pub holds: CaptureType,
    pub count: Count,
    /// Whether it is printed again after being read as an integer.
    pub is_number: bool,
    /// The state that its trees are handed to.
    pub call: Option<u32>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    Whole,
    Capture(u32),
    Computed(u32),
}

impl Value {
    pub fn is_one_tree(self) -> bool {
        self.count == Count::One && matches!(self.holds, CaptureType::Tree | CaptureType::Context)
    }
}

impl Template {
    /// `None` if a pass's template uses a value that only Rust knows.
    pub(super) fn new(
        form: template::Template,
        declaration: &Declaration,
        test: &Test,
        states: &[State],
    ) -> Result<Option<Self>, PatternError> {
        let is_pass = matches!(declaration.owner, Owner::Phase(_));
        if !is_pass {
            form.check(&test.pattern.captures, &|name| declaration.computed.iter().any(|(own, _)| own == name))?;
        }
        let mut values = Vec::new();
        for piece in &form.pieces {
            let Piece::Reference(reference) = piece else {
                values.push(None);
                continue;
            };
            let Some(mut value) = value(reference, declaration, test, is_pass) else { return Ok(None) };
            if let Some((message, hint)) = fault(reference, value, test).filter(|_| !is_pass) {
                return Err(form.error(PatternErrorKind::BadReference, reference, message, hint));
            }
            let state = |name: &String| state_named(states, name, &form.source, reference.span.clone());
            value.call = reference.call.as_ref().map(state).transpose()?;
            values.push(Some(value));
        }
        let (mut ends, mut closers) = (vec![0; values.len()], Vec::new());
        for (index, piece) in form.pieces.iter().enumerate().rev() {
            let next = index as u32 + 1;
            closers.extend((*piece == Piece::Close).then_some(next));
            ends[index] = match (piece, values[index]) {
                (Piece::Open { .. }, _) => closers.pop().unwrap_or(next),
                (_, Some(Value { holds: CaptureType::Context, .. })) => *ends.get(index + 1).unwrap_or(&next),
                _ => next,
            };
        }
        Ok(Some(Template { form, values, ends }))
    }

    /// The pieces from `start` to `end` that are not inside or part of another.
    pub fn outermost(&self, start: u32, end: u32) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(start), |&at| self.ends.get(at as usize).copied()).take_while(move |&at| at < end)
    }

    pub fn len(&self) -> u32 {
        self.ends.len() as u32
    }

    pub fn separator(&self, piece: u32) -> &str {
        match &self.form.pieces[piece as usize] {
            Piece::Reference(reference) => reference.separator.as_deref().unwrap_or_default(),
            _ => "",
        }
    }

    /// Whether it may put one tree of the match into its result twice.
    pub fn may_duplicate(&self, test: &Test) -> bool {
        let spans = self.values.iter().flatten().filter(|value| value.holds != CaptureType::Text);
        let spans: Vec<_> = spans
            .map(|value| match value.source {
                Source::Capture(slot) => test.pattern.captures[slot as usize].span.clone(),
                Source::Whole | Source::Computed(_) => 0..usize::MAX,
            })
            .collect();
        // A look-ahead sees trees that are matched again, and a name in two alternatives has the span of the first.
        let is_unclear = test.pattern.source.contains("(?=") || test.pattern.source.contains('|');
        (0..spans.len())
            .any(|a| spans[..a].iter().any(|b| is_unclear || (b.start < spans[a].end && spans[a].start < b.end)))
    }
}

fn value(reference: &Reference, declaration: &Declaration, test: &Test, is_pass: bool) -> Option<Value> {
    let plain = |source, holds| Value { source, holds, count: Count::One, is_number: false, call: None };
    let number = match &reference.target {
        Target::Name(name) => match declaration.computed.iter().rposition(|(own, _)| own == name) {
            Some(index) => return Some(plain(Source::Computed(index as u32), CaptureType::Text)),
            None => bound(declaration, &test.pattern, name)?,
        },
        Target::Number(number) => *number,
    };
    let Some(slot) = number.checked_sub(1) else { return Some(plain(Source::Whole, CaptureType::Tree)) };
    let (capture, slot) = (test.pattern.captures.get(slot)?, slot as u32);
    let conversion = test.conversion(slot).filter(|_| is_pass);
    let value =
        Value { count: capture.count, is_number: conversion.is_some(), ..plain(Source::Capture(slot), capture.holds) };
    (conversion != Some(Conversion::Other)).then_some(value)
}

/// What a transducer cannot do with a value.
fn fault(reference: &Reference, value: Value, test: &Test) -> Option<(String, &'static str)> {
    let target = &reference.target;
    Some(match (value.holds, value.source) {
        (CaptureType::Context, _) => {
            (format!("`{target}` is a context, which a transducer cannot fill"), "go down to the hole with a state")
        }
        _ if reference.call.is_none() => return None,
        (CaptureType::Text, _) => {
            (format!("`{target}` is text, and a state takes trees"), "compute text with `let`, or capture a tree")
        }
        (_, Source::Capture(slot)) if !may_be_root(&test.pattern.tree, slot) => return None,
        _ => (
            format!("`{target}` can be the matched tree itself, so this call might never end"),
            "call the state on something inside the tree, or write `descend`",
        ),
    })
}

fn may_be_root(tree: &TreePattern, slot: u32) -> bool {
    match tree {
        TreePattern::Capture(keep, inner) => keep.slot == slot || may_be_root(inner, slot),
        TreePattern::Either(trees) | TreePattern::All(trees) => trees.iter().any(|tree| may_be_root(tree, slot)),
        TreePattern::Code(_) => Part::Tree(tree).keeps().any(|keep| keep.slot == slot),
        _ => false,
    }
}
