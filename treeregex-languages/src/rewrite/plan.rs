//! Parentheses from the precedence table.
//!
//! Each template is parsed once by itself, with a name standing in for each capture. That tells which operator it is,
//! and in which place it puts each capture. The source's tree tells the same about a capture and about a match.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use treeregex_syntax::dialect::{Frame, Outline, Site, SpanId, Verdict};

use super::file::File;
use super::original::Original;

/// The stand-in for an operand.
pub const NAME: &str = "x";

/// A template with stand-ins for its captures.
#[derive(Default)]
pub struct Skeleton {
    pub text: String,
    /// Where each stand-in is.
    pub holes: Vec<Range<usize>>,
}

/// A skeleton in a frame that it fits.
pub struct ParsedTemplate<'s> {
    file: File<'s>,
    /// Where the skeleton is in the frame.
    range: Range<usize>,
}

#[derive(Clone)]
enum Place<'s> {
    Unknown,
    InSource(SpanId),
    InTemplate(Rc<ParsedTemplate<'s>>, SpanId),
}

/// What kind of text is around a capture or replacement.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Surroundings {
    Code,
    /// That of markup.
    Text,
    /// A string or comment.
    Quotes,
}

/// Where a capture or replacement goes.
#[derive(Clone)]
pub struct Slot<'s> {
    place: Place<'s>,
    pub surroundings: Surroundings,
    /// Whether a line may end there, if that takes brackets.
    is_bracketed: bool,
}

impl Slot<'_> {
    pub const UNKNOWN: Self = Slot { place: Place::Unknown, surroundings: Surroundings::Code, is_bracketed: true };
}

pub struct Planner<'s> {
    old: &'s Original<'s>,
    /// By the number of the first frame that was tried, and the skeleton.
    templates: HashMap<(usize, String), Option<Rc<ParsedTemplate<'s>>>>,
}

impl<'s> Planner<'s> {
    pub fn new(old: &'s Original<'s>) -> Self {
        Planner { old, templates: HashMap::new() }
    }

    /// The slot of a match that is where it was.
    pub fn slot_of(&self, place: Site<'_>) -> Slot<'s> {
        Slot {
            place: Place::InSource(place.id),
            surroundings: if self.old.file.is_in_text(place) { Surroundings::Text } else { Surroundings::Code },
            is_bracketed: self.old.file.brackets.enclose(place.range().start),
        }
    }

    /// The parse of the template for the match `matched`, if there is one that means what it will in the file.
    pub fn parse(&mut self, skeleton: &Skeleton, matched: Option<Site<'_>>) -> Option<Rc<ParsedTemplate<'s>>> {
        let old = self.old;
        let matched = matched.map(Site::innermost);
        let is_suited = |frame: &Frame| frame.kinds.contains(matched.map_or("", Site::kind));
        let frames = old.file.dialect.precedence.frames;
        let first = frames.iter().position(is_suited)?;
        let parse = || frames.iter().filter(|frame| is_suited(frame)).find_map(|frame| parse_in(frame, skeleton, old));
        let template = self.templates.entry((first, skeleton.text.clone())).or_insert_with(parse).clone()?;
        // `a = b` is no operator where it replaces a default value, or a column that is set.
        let only_looks_like_one = matched.zip(template.root()).is_some_and(|(matched, root)| {
            matched.operator().is_none()
                && root.operator().is_some()
                && matched.operator_text().bytes().next() == root.operator_text().bytes().next()
        });
        (!only_looks_like_one).then_some(template)
    }

    /// Whether `operand` needs parentheses in `slot`.
    pub fn needs_parentheses(&self, slot: &Slot<'s>, operand: Site<'_>) -> bool {
        let place = match &slot.place {
            Place::Unknown => return false,
            Place::InSource(id) => self.old.file.outline.site(*id),
            Place::InTemplate(template, id) => template.file.outline.site(*id),
        };
        let is_broken =
            !slot.is_bracketed && !operand.outline.is_template && self.old.file.brackets.is_broken(&operand.range());
        slot.surroundings == Surroundings::Code
            && (is_broken || self.old.file.dialect.precedence.verdict(place, operand) == Verdict::NeedsParentheses)
    }
}

fn parse_in<'s>(frame: &Frame, skeleton: &Skeleton, old: &Original<'s>) -> Option<Rc<ParsedTemplate<'s>>> {
    let language = &old.source.language;
    let text = [frame.before, &skeleton.text, frame.after].concat();
    let (Outline { spans, comments, .. }, errors) = language.outline(&text, None).ok()?;
    let mut outline = Outline::new(text.clone().into(), &language.symbols);
    (outline.spans, outline.comments, outline.is_template) = (spans, comments, true);
    let range = frame.before.len()..frame.before.len() + skeleton.text.len();
    errors.is_empty().then(|| Rc::new(ParsedTemplate { file: File::new(outline, language), range }))
}

impl<'s> ParsedTemplate<'s> {
    /// The one tree that it is, if it is one.
    pub fn root(&self) -> Option<Site<'_>> {
        Some(self.file.outline.exactly(&self.file.outline.trim(self.range.clone()))?.innermost())
    }

    /// The slot of a stand-in, if the template goes into `outer`.
    pub fn slot(self: &Rc<Self>, hole: &Range<usize>, outer: &Slot<'s>) -> Slot<'s> {
        let hole = self.range.start + hole.start..self.range.start + hole.end;
        let around = self.file.outline.around(hole.start);
        let surroundings = match self.file.quotes_around(hole.start) {
            _ if around.span().is_verbatim && self.file.is_in_text(around) => Surroundings::Text,
            Some(_) => Surroundings::Quotes,
            // In text the template is no code, unless it is an element.
            None if outer.surroundings == Surroundings::Text
                && !self.file.outline.text[self.range.clone()].starts_with('<') =>
            {
                Surroundings::Text
            }
            None if outer.surroundings == Surroundings::Quotes => Surroundings::Quotes,
            None => Surroundings::Code,
        };
        Slot {
            place: self.file.place(&hole).map_or(Place::Unknown, |site| Place::InTemplate(self.clone(), site.id)),
            surroundings,
            is_bracketed: outer.is_bracketed || self.file.brackets.enclose(hole.start),
        }
    }
}

impl Slot<'_> {
    /// The same, once what goes there has parentheses.
    pub fn parenthesized(self) -> Self {
        Slot { place: Place::Unknown, is_bracketed: true, ..self }
    }
}
