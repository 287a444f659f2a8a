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
        let kinds = [matched.map_or("", |place| place.innermost().kind()), matched.map_or("", Site::parent_kind)];
        let matched = matched.map(Site::innermost);
        let is_suited = |frame: &&Frame| kinds.iter().any(|kind| frame.kinds.contains(kind));
        let frames = old.file.dialect.precedence.frames;
        let first = frames.iter().position(|frame| is_suited(&frame))?;
        // A frame in which it is one tree comes first, and else the last that it fits, which is for statements.
        let parse = || {
            let mut last = None;
            for template in frames.iter().filter(is_suited).filter_map(|frame| parse_in(frame, skeleton, old)) {
                if last.insert(template).root().is_some() {
                    break;
                }
            }
            last
        };
        let template = self.templates.entry((first, skeleton.text.clone())).or_insert_with(parse).clone()?;
        // `a = b` is no operator where it replaces a default value, or a column that is set. Nor is `f(a)` as a declarator.
        let only_looks_like_one = matched.zip(template.root()).is_some_and(|(matched, root)| {
            (matched.operator().is_none() || matched.kind().ends_with("declarator"))
                && root.operator().is_some()
                && matched.operator_text().bytes().next() == root.operator_text().bytes().next()
        });
        (!only_looks_like_one).then_some(template)
    }

    fn place<'p>(&'p self, slot: &'p Slot<'s>) -> Option<(&'p File<'p>, Site<'p>)> {
        let (file, id) = match &slot.place {
            _ if slot.surroundings != Surroundings::Code => return None,
            Place::Unknown => return None,
            Place::InSource(id) => (&self.old.file, *id),
            Place::InTemplate(template, id) => (&template.file, *id),
        };
        Some((file, file.outline.site(id)))
    }

    /// Whether `operand` needs parentheses in `slot`.
    pub fn needs_parentheses(&self, slot: &Slot<'s>, operand: Site<'_>) -> bool {
        self.place(slot).is_some_and(|(file, place)| {
            if operand.outline.is_template {
                // Commas in a template are meant to add members, where they can.
                if is_comma(operand) && is_list_member(place) {
                    return false;
                }
            } else if !slot.is_bracketed && self.old.file.brackets.is_broken(&operand.range()) {
                return true;
            }
            file.dialect.precedence.verdict(place, operand) == Verdict::NeedsParentheses
        })
    }

    /// Whether `statement` is a declaration that would be a body in `slot`.
    pub fn needs_braces(&self, slot: &Slot<'s>, statement: Site<'_>) -> bool {
        self.old.rewriting.declarations.contains(statement.kind())
            && self.place(slot).is_some_and(|(file, place)| {
                file.is_body(place)
                    && place.kind() != statement.kind()
                    && file.dialect.precedence.verdict(place, statement) != Verdict::Never
            })
    }
}

/// Whether it is the comma operator, or a tuple without brackets.
pub fn is_comma(site: Site<'_>) -> bool {
    site.operator().is_some_and(|operator| operator.tokens == [","])
}

fn is_list_member(place: Site<'_>) -> bool {
    let (before, after) = (place.before(), place.after());
    let is_operand = (place.is_left_operand() || place.is_right_operand()) && !place.parent().is_some_and(is_comma);
    let is_enclosed = before.ends_with(['(', '[', '{']) && after.starts_with([')', ']', '}']);
    !is_operand && (before.ends_with(',') || after.starts_with(',') || is_enclosed)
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

    /// The statement that it starts with, or else the outermost tree.
    pub fn first(&self) -> Option<Site<'_>> {
        let start = self.file.outline.skip_layout(self.range.start);
        self.file.outline.first_in(&(start..self.file.outline.text.len()))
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
