//! The slot and type of every capture.
//!
//! It is a data-flow analysis of the syntax tree. The slots that *may* be filled before a capture tell whether it is a
//! backreference, and those that *must* be filled by a match tell which captures are not optional.

use std::collections::{BTreeSet, HashMap};
use std::fmt;

use treeregex_runtime::support::Slot;

use crate::ast::{Ast, AstKind, Label, Variable, Width};
use crate::error::{PatternError, PatternErrorKind as Kind, Span};
use crate::limits;

/// One capture of a pattern. Its index among them is its slot, and one less than its number.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Capture {
    /// Its name, if it has one.
    pub name: Option<String>,
    /// What it holds.
    pub holds: CaptureType,
    /// How many of those.
    pub count: Count,
    /// Whether two uses of its name can take part in one match.
    pub repeated: bool,
    /// Its first use.
    pub span: Span,
}

/// What a capture holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaptureType {
    /// A tree.
    Tree,
    /// A tree with a hole.
    Context,
    /// Characters.
    Text,
    /// Characters and trees.
    Slice,
}

/// How many values a capture has in a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Count {
    /// Exactly one.
    One,
    /// At most one.
    Optional,
    /// Any number.
    List,
}

impl fmt::Display for Capture {
    /// The type in words, such as "an optional tree".
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let noun = match self.holds {
            CaptureType::Tree => "tree",
            CaptureType::Context => "context",
            CaptureType::Text => "text",
            CaptureType::Slice => "slice",
        };
        match (self.count, self.holds) {
            (Count::One, CaptureType::Text) => f.write_str("text"),
            (Count::Optional, CaptureType::Text) => f.write_str("optional text"),
            (Count::One, _) => write!(f, "a {noun}"),
            (Count::Optional, _) => write!(f, "an optional {noun}"),
            (Count::List, _) => write!(f, "a list of {noun}s"),
        }
    }
}

type Slots = BTreeSet<Slot>;

pub(crate) struct Captures<'s> {
    source: &'s str,
    pub list: Vec<Capture>,
    /// The slot of each use, by where it starts.
    pub slots: HashMap<usize, Slot>,
    /// The slots that may have been used on the way to the current part.
    earlier: Slots,
}

/// What a part stands inside.
#[derive(Clone, Copy, Default)]
struct Around {
    /// A repetition that makes lists.
    list: bool,
    /// A `(?!…)`.
    negation: bool,
}

impl<'s> Captures<'s> {
    pub fn of(source: &'s str, ast: &Ast) -> Result<Self, PatternError> {
        let mut captures = Captures { source, list: Vec::new(), slots: HashMap::new(), earlier: Slots::new() };
        let certain = captures.visit(ast, Around::default())?;
        for (slot, capture) in (0..).map(Slot).zip(&mut captures.list) {
            if capture.count == Count::One && !certain.contains(&slot) {
                capture.count = Count::Optional;
            }
        }
        Ok(captures)
    }

    /// Returns the slots that every match of `ast` fills.
    fn visit(&mut self, ast: &Ast, mut around: Around) -> Result<Slots, PatternError> {
        let mut certain = Slots::new();
        match &ast.kind {
            AstKind::AnyTree(label, _) => certain.extend(self.add(ast, label, CaptureType::Tree, around)?),
            AstKind::Context(label, _) => certain.extend(self.add(ast, label, CaptureType::Context, around)?),
            AstKind::Group(label, inner) => certain.extend(self.add(ast, label, type_of(inner), around)?),
            AstKind::Variable(Variable { name: Some(name), is_list, .. }) => {
                let holds = if *is_list { CaptureType::Slice } else { CaptureType::Tree };
                certain.extend(self.add(ast, &Label::Named(name.clone()), holds, around)?);
            }
            AstKind::Ahead { negated, .. } => around.negation |= negated,
            AstKind::Repeat(repetition, _) => around.list |= !repetition.is_optional(),
            AstKind::Alternatives(alternatives) => return self.visit_alternatives(alternatives, around),
            _ => {}
        }
        for part in ast.parts() {
            certain.extend(self.visit(part, around)?);
        }
        Ok(if around.negation || matches!(ast.kind, AstKind::Repeat(..)) { Slots::new() } else { certain })
    }

    fn visit_alternatives(&mut self, alternatives: &[Ast], around: Around) -> Result<Slots, PatternError> {
        let before = self.earlier.clone();
        let mut after = before.clone();
        let mut certain = None::<Slots>;
        for alternative in alternatives {
            let filled = self.visit(alternative, around)?;
            certain = Some(certain.map_or_else(|| filled.clone(), |certain| &certain & &filled));
            if self.earlier.len() > before.len() {
                after.extend(std::mem::replace(&mut self.earlier, before.clone()));
            }
        }
        self.earlier = after;
        Ok(certain.expect("there are at least two alternatives"))
    }

    fn add(
        &mut self,
        ast: &Ast,
        label: &Label,
        holds: CaptureType,
        around: Around,
    ) -> Result<Option<Slot>, PatternError> {
        let name = match label {
            Label::Named(name) => Some(name.clone()),
            _ if around.negation => return Ok(None),
            _ => None,
        };
        let count = if around.list { Count::List } else { Count::One };
        let known = name.as_ref().and_then(|_| self.list.iter().position(|capture| capture.name == name));
        let new = Capture { name, holds, count, repeated: false, span: ast.span.clone() };
        let slot = known.unwrap_or(self.list.len());
        let repeated = !self.earlier.insert(Slot::new(slot));
        if let Some((kind, message, hint)) = fault(known.map(|slot| &self.list[slot]), &new, slot, repeated, around) {
            return Err(PatternError::new(kind, self.source, new.span, message, hint));
        }
        match self.list.get_mut(slot) {
            Some(first) => first.repeated |= repeated,
            None => self.list.push(new),
        }
        self.slots.insert(ast.span.start, Slot::new(slot));
        Ok(Some(Slot::new(slot)))
    }
}

fn fault(
    first: Option<&Capture>,
    new: &Capture,
    slot: usize,
    repeated: bool,
    around: Around,
) -> Option<(Kind, String, &'static str)> {
    // Only the message about the limit can be about a capture without a name.
    let name = new.name.as_deref().unwrap_or("");
    let (message, hint) = match first {
        _ if slot >= limits::CAPTURES => {
            let message = format!("a pattern may have at most {} captures", limits::CAPTURES);
            return Some((Kind::TooLarge, message, "use a repetition, which captures a list"));
        }
        _ if around.negation && !repeated => (
            format!("`{name}` is new inside `(?!…)`, where nothing is captured"),
            "leave the name out, or capture it before the `(?!`",
        ),
        Some(first) if repeated && (first.count == Count::List || new.count == Count::List) => (
            format!("`{name}` is used again, and one use is in a repetition, which makes a list"),
            "give each its own name and compare them in Rust; for one list write `(?:@xs,?)*`",
        ),
        Some(first) if (first.holds, first.count) != (new.holds, new.count) => (
            format!("`{name}` is {new} here, but {first} before"),
            "give each its own name, or make them the same type",
        ),
        Some(_) if repeated && new.holds == CaptureType::Context => (
            format!("the context `{name}` is used again"),
            "contexts cannot be compared; repeat a name inside them instead",
        ),
        _ => return None,
    };
    Some((Kind::RepeatedName, message, hint))
}

/// What a group around `inner` holds.
pub(crate) fn type_of(inner: &Ast) -> CaptureType {
    match inner.width() {
        Width::OneTree => CaptureType::Tree,
        Width::Nothing | Width::Text => CaptureType::Text,
        Width::Items => CaptureType::Slice,
    }
}
