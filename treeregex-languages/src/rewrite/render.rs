//! The unparser: lays a rewritten tree out as text, with a work list in place of recursion.
//!
//! A subtree that is the old source's, and keeps its indentation, is copied as it is.
//! Only the paths to changes are walked.

use std::ops::Range;
use std::rc::Rc;

use treeregex_runtime::support::{UNPARSED, is_space, is_word};
use treeregex_runtime::{Event, Node};
use treeregex_syntax::dialect::Structure;

use super::comments::{Attached, Comments};
use super::output::{BLANKS, Deferred, LINE_ENDS, Reindent, TextBuffer, leading_blanks};
use super::removal::{KeptItem, kept_items};
use super::unit::{Choices, PerUnit, Unit, UnitId};
use crate::source::Source;

/// How many characters an error shows on each side of its cause.
const EXCERPT_RADIUS: usize = 40;
/// How far into a replacement its first character is looked for, so that nested ones do not take quadratic time.
const MAX_EVENTS_BEFORE_TEXT: usize = 64;
/// For a body whose own step cannot be told.
const DEFAULT_INDENTATION: &str = "    ";

pub struct Rendered {
    pub text: String,
    pub units: PerUnit<Unit>,
    /// Where each line end of a template is.
    pub breaks: Vec<usize>,
    /// Where a line ends only because of a comment.
    pub forced_breaks: Vec<usize>,
    /// The first character outside ASCII that a code template wrote, and about where.
    pub first_non_ascii: Option<(usize, char)>,
    removals: Vec<Removal>,
}

/// Where something was removed.
struct Removal {
    in_new: usize,
    in_old: usize,
}

impl Rendered {
    /// Where, in the `old` text, the change starts that is nearest to `range`.
    pub fn origin(&self, range: &Range<usize>, old: &str) -> usize {
        let first_difference =
            || old.char_indices().zip(self.text.chars()).find(|((_, a), b)| a != b).map(|((at, _), _)| at);
        self.nearest_change(range).map(|(_, origin)| origin).or_else(first_difference).unwrap_or(0)
    }

    /// The new text of the change that is nearest to `range`, and where that is in the old text.
    fn nearest_change(&self, range: &Range<usize>) -> Option<(Range<usize>, usize)> {
        let units = self.units.iter().map(|unit| (unit.range.clone(), unit.origin.start));
        let changes = units.chain(self.removals.iter().map(|&Removal { in_new, in_old }| (in_new..in_new, in_old)));
        changes.min_by_key(|(change, _)| {
            change.start.saturating_sub(range.end).max(range.start.saturating_sub(change.end))
        })
    }

    /// The part of a line that shows the cause of `error`, which may start many lines before that.
    pub fn line_at(&self, error: &Range<usize>) -> &str {
        let change = self.nearest_change(error).map(|(change, _)| error.start.max(change.start).min(change.end));
        let line = change.map(|offset| self.line_around(self.text.floor_char_boundary(offset)));
        line.filter(|line| !line.is_empty()).unwrap_or_else(|| self.line_around(error.start))
    }

    fn line_around(&self, offset: usize) -> &str {
        let (before, after) = self.text.split_at(offset);
        let length = |chars: &mut dyn Iterator<Item = char>| {
            chars.take_while(|c| !LINE_ENDS.contains(c)).take(EXCERPT_RADIUS).map(char::len_utf8).sum::<usize>()
        };
        self.text[offset - length(&mut before.chars().rev())..offset + length(&mut after.chars())].trim()
    }
}

/// What is still to be written.
enum RenderTask<'s> {
    Tree(Node<'s>, Reindent<'s>),
    Text(&'s str, Reindent<'s>),
    Verbatim(&'s str),
    Template(&'s str, Reindent<'s>),
    Capture(CaptureTask<'s>),
    /// What stood between two members of a captured list.
    Between(&'s str),
    Comment {
        range: Range<usize>,
        side: CommentSide,
        reindent: Reindent<'s>,
    },
    Removed {
        node: Node<'s>,
        filler: Option<&'static str>,
    },
    Close(UnitId),
    Defer(Deferred),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum CommentSide {
    Before,
    After,
    /// Away from the white space that it had.
    Alone,
}

struct CaptureTask<'s> {
    node: Node<'s>,
    comments: Attached,
    /// The replacement that it is in.
    outer: UnitId,
    /// Whether it goes on a list, and where that list ends in the source.
    is_further: bool,
    list_end: usize,
    /// Whether the template makes it part of a longer word.
    is_glued: bool,
}

struct Renderer<'s> {
    source: &'s str,
    root: Node<'s>,
    old: &'s Source,
    comments: Comments<'s>,
    line_starts: Vec<usize>,
    choices: &'s Choices,
    out: TextBuffer<'s>,
    /// The last is next.
    tasks: Vec<RenderTask<'s>>,
    units: PerUnit<Unit>,
    open: Vec<UnitId>,
    /// The capture that was closed last, and how it moved.
    last_capture: Option<UnitId>,
    last_reindent: Reindent<'s>,
    /// How each capture that is open moved.
    reindents: Vec<Reindent<'s>>,
    breaks: Vec<usize>,
    first_non_ascii: Option<(usize, char)>,
    removals: Vec<Removal>,
}

pub fn render(old: &Source, tree: Node<'_>, choices: &Choices) -> Rendered {
    let source = old.text();
    let root = old.tree.node();
    let first_line = source.len() - source.trim_start_matches('\u{feff}').len();
    let mut renderer = Renderer {
        source,
        root,
        old,
        comments: Comments::of(old),
        line_starts: [first_line].into_iter().chain(source.match_indices(LINE_ENDS).map(|(at, _)| at + 1)).collect(),
        choices,
        out: TextBuffer::new(source),
        tasks: vec![RenderTask::Tree(tree, Reindent::default())],
        units: PerUnit::default(),
        open: Vec::new(),
        last_capture: None,
        last_reindent: Reindent::default(),
        reindents: Vec::new(),
        breaks: Vec::new(),
        first_non_ascii: None,
        removals: Vec::new(),
    };
    while let Some(task) = renderer.tasks.pop() {
        let before = renderer.tasks.len();
        renderer.run(task);
        renderer.tasks[before..].reverse();
    }
    let forced_breaks = std::mem::take(&mut renderer.out.forced_breaks);
    Rendered {
        text: renderer.out.finish(),
        forced_breaks,
        units: renderer.units,
        breaks: renderer.breaks,
        first_non_ascii: renderer.first_non_ascii,
        removals: renderer.removals,
    }
}

impl<'s> Renderer<'s> {
    /// Does `task`, or adds the tasks that it consists of, in order.
    fn run(&mut self, task: RenderTask<'s>) {
        match task {
            RenderTask::Tree(node, reindent) if node.__is_from(self.root) && reindent.is_identity() => {
                self.out.untouched(&node.text());
                self.end_comment(self.old_range(node));
            }
            RenderTask::Tree(node, reindent) if node.kind() == Some(UNPARSED) => self.replacement(node, reindent),
            RenderTask::Tree(node, reindent) => {
                let tasks = kept_items(node, self.old).into_iter().map(|item| match item {
                    KeptItem::Text(text) if node.is_verbatim() => RenderTask::Verbatim(text),
                    KeptItem::Text(text) => RenderTask::Text(text, reindent.clone()),
                    KeptItem::Tree(child) => RenderTask::Tree(child, reindent.clone()),
                    KeptItem::Removed(child) => RenderTask::Removed { node: child, filler: None },
                    KeptItem::Emptied { body, filler } => RenderTask::Removed { node: body, filler: Some(filler) },
                });
                self.tasks.extend(tasks);
                if node.is_comment() && node.__is_from(self.root) {
                    self.end_comment(self.old_range(node));
                }
            }
            RenderTask::Text(text, reindent) => self.out.add(text, &reindent),
            RenderTask::Between(text) => self.out.add(text, &self.last_reindent),
            RenderTask::Verbatim(text) => self.out.verbatim(text),
            RenderTask::Template(text, reindent) => self.template(text, &reindent),
            RenderTask::Capture(capture) => self.capture(capture),
            RenderTask::Comment { range, side, reindent } => self.comment(range, side, &reindent),
            RenderTask::Removed { node, filler } => {
                let range = self.range(node).unwrap_or_default();
                // The blanks before it may yet be tidied away.
                self.removals
                    .push(Removal { in_new: self.out.text.trim_end_matches(BLANKS).len(), in_old: range.start });
                self.tasks.extend(self.comments.inside(&range).map(|range| RenderTask::Comment {
                    range,
                    side: CommentSide::Alone,
                    reindent: Reindent::default(),
                }));
                self.tasks.push(filler.map_or(RenderTask::Defer(Deferred::Collapse), RenderTask::Verbatim));
                let after = &self.source[self.comments.trim(range.clone()).end..range.end];
                if after.ends_with(LINE_ENDS) {
                    self.tasks.push(RenderTask::Text("\n", Reindent::default()));
                }
            }
            RenderTask::Close(unit) => self.close(unit),
            RenderTask::Defer(deferred) => self.out.defer(deferred),
        }
    }

    /// Where `node` is in the source, if it is from there.
    fn range(&self, node: Node<'_>) -> Option<Range<usize>> {
        node.place().filter(|place| std::ptr::eq(place.whole_text(), self.source)).map(|place| place.range())
    }

    fn old_range(&self, node: Node<'_>) -> Range<usize> {
        self.range(node).expect("a tree of the source has a place in it")
    }

    fn indentation_at(&self, offset: usize) -> &'s str {
        let line = self.line_starts.partition_point(|&start| start <= offset).max(1) - 1;
        leading_blanks(&self.source[self.line_starts[line]..])
    }

    fn replacement(&mut self, node: Node<'s>, around: Reindent<'s>) {
        let whole = self.range(node).unwrap_or_default();
        // The layout at the ends of a match stays where it is, unless a capture has it.
        let inside = node
            .children()
            .filter_map(|child| self.range(child))
            .filter(|child| whole.contains(&child.start) && *child != whole);
        let origin = inside.fold(self.comments.trim(whole.clone()), |all, child| {
            all.start.min(child.start)..all.end.max(child.end.min(whole.end))
        });
        let is_all = node.children().any(|child| child.kind().is_some() && self.range(child).as_ref() == Some(&whole));
        let origin = if is_all { whole.clone() } else { origin };
        self.out.add(&self.source[whole.start..origin.start], &around);
        self.out.defer(Deferred::WordBreak);
        let first = node
            .walk()
            .take(MAX_EVENTS_BEFORE_TEXT)
            .find_map(|event| if let Event::Text(text) = event { text.chars().next() } else { None });
        let reindent = Reindent { old: "", new: self.out.indentation().into() };
        let unit = self.open(Unit { origin: origin.clone(), ..Unit::default() }, first.unwrap_or(' '));

        let kept = kept_items(node, self.old);
        // A tree that an action made has the place of the whole match, and holds none of its comments.
        let range_of = |item: &KeptItem<'s>| match *item {
            KeptItem::Text(_) => None,
            KeptItem::Tree(child) | KeptItem::Removed(child) | KeptItem::Emptied { body: child, .. } => {
                self.range(child).filter(|range| *range != whole || child.kind().is_some())
            }
        };
        let ranges: Vec<_> = kept.iter().map(range_of).collect();
        let plan = self.comments.place(&origin, &ranges);
        self.tasks.extend(plan.front.into_iter().map(|range| RenderTask::Comment {
            range,
            side: CommentSide::Alone,
            reindent: reindent.clone(),
        }));

        // Whether each item goes on from the one before it, as it did in the source.
        let mut is_further = vec![false; kept.len() + 1];
        for at in 1..kept.len() {
            let (between, previous) =
                if let KeptItem::Text(text) = kept[at - 1] { (text, at.checked_sub(2)) } else { ("", Some(at - 1)) };
            if let (Some(Some(previous)), Some(current)) = (previous.map(|previous| &ranges[previous]), &ranges[at])
                && self.source.get(previous.end..current.start) == Some(between)
                && between.chars().all(|c| is_space(c) || matches!(c, ',' | ';'))
            {
                is_further[at] = true;
                is_further[at - 1] |= !between.is_empty();
            }
        }
        for (at, (&item, comments)) in kept.iter().zip(plan.attached).enumerate() {
            let is_glued = at > 0 && matches!(kept[at - 1], KeptItem::Text(text) if text.ends_with(is_word));
            let length =
                if is_further[at] { 0 } else { is_further[at + 1..].iter().take_while(|&&further| further).count() };
            let list_end = ranges[at + length].as_ref().map_or(0, |last| last.end);
            let task = match item {
                KeptItem::Text(text) if is_further[at] => RenderTask::Between(text),
                KeptItem::Text(text) => RenderTask::Template(text, reindent.clone()),
                KeptItem::Tree(node) => RenderTask::Capture(CaptureTask {
                    node,
                    comments,
                    outer: unit,
                    is_further: is_further[at],
                    list_end,
                    is_glued,
                }),
                KeptItem::Removed(child) | KeptItem::Emptied { body: child, .. } => {
                    self.tasks.extend([comments.leading, comments.trailing].concat().into_iter().map(|range| {
                        RenderTask::Comment { range, side: CommentSide::Alone, reindent: reindent.clone() }
                    }));
                    RenderTask::Removed { node: child, filler: None }
                }
            };
            self.tasks.push(task);
        }
        self.tasks.extend([RenderTask::Close(unit), RenderTask::Defer(Deferred::WordBreak)]);
        self.tasks.push(RenderTask::Text(&self.source[origin.end..whole.end], around));
        self.end_comment(origin.end..whole.end);
    }

    /// A line comment at the end of what was `written` must be followed by a line end.
    fn end_comment(&mut self, written: Range<usize>) {
        if !written.is_empty() && self.comments.line_comment_ends_at(written.end) {
            self.tasks.push(RenderTask::Defer(Deferred::Break { indentation: self.out.indentation() }));
        }
    }

    fn template(&mut self, text: &str, reindent: &Reindent<'s>) {
        if let Some(c) = text.chars().find(|c| !c.is_ascii()) {
            self.first_non_ascii.get_or_insert((self.out.text.len(), c));
        }
        for (number, line) in text.split('\n').enumerate() {
            if number > 0 {
                let is_quoted = self.choices.quoted_breaks.contains(&self.breaks.len());
                self.out.line_break(&if is_quoted { Reindent::default() } else { reindent.clone() });
                self.breaks.push(self.out.text.len().saturating_sub(1));
            }
            self.out.add(line.strip_suffix('\r').unwrap_or(line), reindent);
        }
    }

    fn capture(&mut self, task: CaptureTask<'s>) {
        let CaptureTask { node, comments: Attached { leading, trailing }, outer, is_further, list_end, is_glued } =
            task;
        let range = self.range(node).unwrap_or_default();
        let start = leading.first().map_or(range.start, |first| first.start);
        let origin = self.units[outer].origin.clone();
        let rewriting = &self.old.language.dialect.rewriting;
        let old = self.indentation_at(start);
        let is_block = node.kind().is_some_and(|kind| rewriting.statements.contains(kind))
            || self.source[..start].trim_end().ends_with(':');
        if matches!(rewriting.structure, Structure::Indented { .. })
            && !is_further
            && is_block
            && self.out.line_ends_with(':')
            && self.source[..start].trim_end_matches(BLANKS).ends_with(LINE_ENDS)
            && self.source.get(start..list_end).is_some_and(|text| text.contains(LINE_ENDS))
        {
            // A body of several lines cannot start on the line of its header.
            let step = old.strip_prefix(self.indentation_at(origin.start)).filter(|step| !step.is_empty());
            let new = self.out.indentation() + step.unwrap_or(DEFAULT_INDENTATION);
            self.out.deferred = Deferred::Collapse;
            self.out.line_break(&Reindent { old: "", new: new.into() });
        }
        let reindent = Reindent { old, new: Rc::from(self.out.indentation()) };
        let is_unit = !(node.is_comment() || is_glued);
        let unit = is_unit.then(|| {
            let kind = Some(node.kind().unwrap_or_default().into());
            let follows = self.last_capture.filter(|_| is_further);
            self.reindents.push(reindent.clone());
            self.open(Unit { origin, kind, follows, ..Unit::default() }, '(')
        });
        if !is_unit {
            self.last_capture = self.last_capture.filter(|_| is_further);
            self.last_reindent = reindent.clone();
        }
        self.tasks.extend(leading.into_iter().map(|range| RenderTask::Comment {
            range,
            side: CommentSide::Before,
            reindent: reindent.clone(),
        }));
        self.tasks.push(RenderTask::Tree(node, reindent.clone()));
        self.tasks.extend(trailing.into_iter().map(|range| RenderTask::Comment {
            range,
            side: CommentSide::After,
            reindent: reindent.clone(),
        }));
        self.tasks.extend(unit.map(RenderTask::Close));
    }

    fn comment(&mut self, range: Range<usize>, side: CommentSide, reindent: &Reindent<'s>) {
        let before = &self.source[self.source[..range.start].trim_end().len()..range.start];
        let after = &self.source[range.end..self.source.len() - self.source[range.end..].trim_start().len()];
        self.out.add(if side == CommentSide::After { before } else { "" }, reindent);
        let indentation = self.out.indentation();
        let inside = Reindent { old: self.indentation_at(range.start), new: indentation.as_str().into() };
        self.out.add(&self.source[range.clone()], &inside);
        match side {
            CommentSide::Before => self.out.add(after, reindent),
            _ if self.comments.ends_line(&range) => self.out.deferred = Deferred::Break { indentation },
            CommentSide::Alone => self.out.deferred = Deferred::Space,
            CommentSide::After => {}
        }
    }

    /// Starts a unit whose first character is `first`.
    fn open(&mut self, unit: Unit, first: char) -> UnitId {
        let id = self.units.next_id();
        let has_parentheses = self.choices.has_parentheses(id);
        if has_parentheses || !is_space(first) && (unit.kind.is_none() || self.out.deferred != Deferred::WordBreak) {
            self.out.flush(if has_parentheses { '(' } else { first });
        }
        let start = self.out.text.len();
        self.out.verbatim(if has_parentheses { "(" } else { "" });
        self.units.0.push(Unit { range: start..start, has_parentheses, outer: self.open.last().copied(), ..unit });
        self.open.push(id);
        id
    }

    fn close(&mut self, id: UnitId) {
        let unit = &mut self.units[id];
        let goes_on = !self.source[unit.origin.end..].trim_start_matches(BLANKS).starts_with(LINE_ENDS);
        if unit.kind.is_none() && goes_on && matches!(self.out.deferred, Deferred::Break { .. }) {
            self.out.flush(' ');
        }
        self.out.verbatim(if unit.has_parentheses { ")" } else { "" });
        unit.range.end = self.out.text.len();
        if unit.kind.is_some() {
            self.last_capture = Some(id);
            self.last_reindent = self.reindents.pop().expect("each open capture has one");
        }
        let innermost = self.open.pop();
        debug_assert!(innermost == Some(id), "units nest");
    }
}
