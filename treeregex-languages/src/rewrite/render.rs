//! Laying out a rewritten tree as text, without recursion.

use std::collections::HashSet;
use std::ops::Range;
use std::rc::Rc;

use treeregex_runtime::support::{UNPARSED, is_space, is_word};
use treeregex_runtime::{Event, Node};

use super::comments::Comments;
use super::output::{BLANKS, LINE_ENDS, Output, Owed, Shift, leading_blanks};
use super::removal::{Piece, is_statement, pieces};
use crate::Source;
use crate::grammars::Family;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Parentheses {
    None,
    Added,
    /// They were tried, and did not help.
    Useless,
}

/// What earlier attempts have shown.
#[derive(Clone, Default)]
pub struct Choices {
    /// For each unit.
    pub parentheses: Vec<Parentheses>,
    /// The line ends of templates, by number, after which nothing is indented.
    pub quoted_breaks: HashSet<usize>,
}

impl Choices {
    pub fn has_parentheses(&self, unit: usize) -> bool {
        self.parentheses.get(unit) == Some(&Parentheses::Added)
    }
}

/// A replacement or capture, which must come back from the parser as one piece.
#[derive(Clone, Default)]
pub struct Unit {
    /// In the new text, with its comments and any parentheses.
    pub range: Range<usize>,
    pub has_parentheses: bool,
    /// The match, in the old text.
    pub origin: Range<usize>,
    pub outer: Option<usize>,
    /// The kind of a capture. A replacement has none.
    pub kind: Option<String>,
    /// The unit before it in a captured list.
    pub follows: Option<usize>,
}

impl Unit {
    pub fn has_operator(&self) -> bool {
        let words = ["binary", "operator", "ternary", "conditional", "sequence"];
        self.kind.as_ref().is_some_and(|kind| words.iter().any(|word| kind.contains(word)))
    }
}

pub struct Rendered {
    pub text: String,
    /// In pre-order.
    pub units: Vec<Unit>,
    /// Where each line end of a template is.
    pub breaks: Vec<usize>,
    /// Where a line ends only because of a comment.
    pub forced_breaks: Vec<usize>,
    /// The first character outside ASCII that a code template wrote, and about where.
    pub first_non_ascii: Option<(usize, char)>,
    /// Where something was removed, in the new text and in the old.
    removals: Vec<(usize, usize)>,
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
        let changes = units.chain(self.removals.iter().map(|&(at, origin)| (at..at, origin)));
        changes.min_by_key(|(own, _)| own.start.saturating_sub(range.end).max(range.start.saturating_sub(own.end)))
    }

    /// The part of a line that shows the cause of `error`, which may start many lines before that.
    pub fn line_at(&self, error: &Range<usize>) -> &str {
        let change = self.nearest_change(error).map(|(own, _)| error.start.max(own.start).min(own.end));
        let line = change.map(|offset| self.line_around(self.text.floor_char_boundary(offset)));
        line.filter(|line| !line.is_empty()).unwrap_or_else(|| self.line_around(error.start))
    }

    fn line_around(&self, offset: usize) -> &str {
        let (before, after) = self.text.split_at(offset);
        let length = |chars: &mut dyn Iterator<Item = char>| {
            chars.take_while(|c| !LINE_ENDS.contains(c)).take(40).map(char::len_utf8).sum::<usize>()
        };
        self.text[offset - length(&mut before.chars().rev())..offset + length(&mut after.chars())].trim()
    }
}

/// What is still to be written.
enum Task<'s> {
    Tree(Node<'s>, Shift<'s>),
    Text(&'s str, Shift<'s>),
    Verbatim(&'s str),
    Template(&'s str, Shift<'s>),
    Capture(Capture<'s>),
    /// What stood between two members of a captured list.
    Between(&'s str),
    Comment(Range<usize>, Side, Shift<'s>),
    Removed(Node<'s>, Option<&'static str>),
    Close(usize),
    Owe(Owed),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Side {
    Before,
    After,
    /// Away from the white space that it had.
    Alone,
}

struct Capture<'s> {
    node: Node<'s>,
    comments: [Vec<Range<usize>>; 2],
    /// The replacement that it is in.
    outer: usize,
    /// Whether it goes on a list, and where that list ends in the source.
    is_further: bool,
    list_end: usize,
    /// Whether the template makes it part of a longer word.
    is_glued: bool,
}

struct Renderer<'s> {
    source: &'s str,
    root: Node<'s>,
    family: Family,
    comments: Comments<'s>,
    line_starts: Vec<usize>,
    choices: &'s Choices,
    out: Output<'s>,
    /// The last is next.
    tasks: Vec<Task<'s>>,
    units: Vec<Unit>,
    open: Vec<usize>,
    /// The capture that was closed last, and how each that is open moved.
    last_capture: (Option<usize>, Shift<'s>),
    shifts: Vec<Shift<'s>>,
    breaks: Vec<usize>,
    first_non_ascii: Option<(usize, char)>,
    removals: Vec<(usize, usize)>,
}

pub fn render(old: &Source, tree: Node<'_>, choices: &Choices) -> Rendered {
    let (source, root) = (old.text(), old.tree.node());
    let first_line = source.len() - source.trim_start_matches('\u{feff}').len();
    let mut this = Renderer {
        source,
        root,
        family: old.language.family,
        comments: Comments::of(root, source),
        line_starts: [first_line].into_iter().chain(source.match_indices(LINE_ENDS).map(|(at, _)| at + 1)).collect(),
        choices,
        out: Output::new(source),
        tasks: vec![Task::Tree(tree, Shift::default())],
        units: Vec::new(),
        open: Vec::new(),
        last_capture: Default::default(),
        shifts: Vec::new(),
        breaks: Vec::new(),
        first_non_ascii: None,
        removals: Vec::new(),
    };
    while let Some(task) = this.tasks.pop() {
        let before = this.tasks.len();
        this.run(task);
        this.tasks[before..].reverse();
    }
    let forced_breaks = std::mem::take(&mut this.out.forced_breaks);
    Rendered {
        text: this.out.finish(),
        forced_breaks,
        units: this.units,
        breaks: this.breaks,
        first_non_ascii: this.first_non_ascii,
        removals: this.removals,
    }
}

impl<'s> Renderer<'s> {
    /// Does `task`, or adds the tasks that it consists of, in order.
    fn run(&mut self, task: Task<'s>) {
        match task {
            Task::Tree(node, shift) if node.__is_from(self.root) && shift.is_none() => {
                self.out.untouched(&node.text());
                self.end_comment(self.range(node).unwrap_or_default());
            }
            Task::Tree(node, shift) if node.kind() == Some(UNPARSED) => self.replacement(node, shift),
            Task::Tree(node, shift) => {
                let tasks = pieces(node, self.root, self.family).into_iter().map(|piece| match piece {
                    Piece::Text(text) if node.is_verbatim() => Task::Verbatim(text),
                    Piece::Text(text) => Task::Text(text, shift.clone()),
                    Piece::Tree(child) => Task::Tree(child, shift.clone()),
                    Piece::Removed(child) => Task::Removed(child, None),
                    Piece::Emptied(child, filler) => Task::Removed(child, Some(filler)),
                });
                self.tasks.extend(tasks);
                self.end_comment(
                    self.range(node).filter(|_| node.is_comment() && node.__is_from(self.root)).unwrap_or_default(),
                );
            }
            Task::Text(text, shift) => self.out.add(text, &shift),
            Task::Between(text) => self.out.add(text, &self.last_capture.1),
            Task::Verbatim(text) => self.out.verbatim(text),
            Task::Template(text, shift) => self.template(text, &shift),
            Task::Capture(capture) => self.capture(capture),
            Task::Comment(range, side, shift) => self.comment(range, side, &shift),
            Task::Removed(node, filler) => {
                let range = self.range(node).unwrap_or_default();
                // The blanks before it may yet be tidied away.
                self.removals.push((self.out.text.trim_end_matches(BLANKS).len(), range.start));
                self.tasks
                    .extend(self.comments.inside(&range).map(|own| Task::Comment(own, Side::Alone, Shift::default())));
                self.tasks.push(filler.map_or(Task::Owe(Owed::Tidying), Task::Verbatim));
                let after = &self.source[self.comments.trim(range.clone()).end..range.end];
                self.tasks.extend(after.ends_with(LINE_ENDS).then(|| Task::Text("\n", Shift::default())));
            }
            Task::Close(unit) => self.close(unit),
            Task::Owe(owed) => self.out.owe(owed),
        }
    }

    /// Where `node` is in the source, if it is from there.
    fn range(&self, node: Node<'_>) -> Option<Range<usize>> {
        node.place().filter(|place| std::ptr::eq(place.whole_text(), self.source)).map(|place| place.range())
    }

    fn indentation_at(&self, offset: usize) -> &'s str {
        let line = self.line_starts.partition_point(|&start| start <= offset).max(1) - 1;
        leading_blanks(&self.source[self.line_starts[line]..])
    }

    fn replacement(&mut self, node: Node<'s>, around: Shift<'s>) {
        let whole = self.range(node).unwrap_or_default();
        // The layout at the ends of a match stays where it is, unless a capture has it.
        let inside = node
            .children()
            .filter_map(|child| self.range(child))
            .filter(|own| whole.contains(&own.start) && *own != whole);
        let origin = inside.fold(self.comments.trim(whole.clone()), |all, own| {
            all.start.min(own.start)..all.end.max(own.end.min(whole.end))
        });
        let is_all = node.children().any(|child| child.kind().is_some() && self.range(child).as_ref() == Some(&whole));
        let origin = if is_all { whole.clone() } else { origin };
        self.out.add(&self.source[whole.start..origin.start], &around);
        self.out.owe(Owed::Parting);
        let first = node
            .walk()
            .take(64)
            .find_map(|event| if let Event::Text(text) = event { text.chars().next() } else { None });
        let shift = Shift { old: "", new: self.out.indentation().into() };
        let unit = self.open(Unit { origin: origin.clone(), ..Unit::default() }, first.unwrap_or(' '));

        let pieces = pieces(node, self.root, self.family);
        // A tree that an action made has the place of the whole match, and holds none of its comments.
        let range_of = |piece: &Piece<'s>| match *piece {
            Piece::Text(_) => None,
            Piece::Tree(child) | Piece::Removed(child) | Piece::Emptied(child, _) => {
                self.range(child).filter(|range| *range != whole || child.kind().is_some())
            }
        };
        let ranges: Vec<_> = pieces.iter().map(range_of).collect();
        let placed = self.comments.place(&origin, &ranges);
        self.tasks.extend(placed.front.into_iter().map(|comment| Task::Comment(comment, Side::Alone, shift.clone())));

        // Whether each piece goes on from the one before it, as it did in the source.
        let mut is_further = vec![false; pieces.len() + 1];
        for at in 1..pieces.len() {
            let (between, previous) =
                if let Piece::Text(text) = pieces[at - 1] { (text, at.checked_sub(2)) } else { ("", Some(at - 1)) };
            if let (Some(Some(previous)), Some(own)) = (previous.map(|previous| &ranges[previous]), &ranges[at])
                && self.source.get(previous.end..own.start) == Some(between)
                && between.chars().all(|c| is_space(c) || matches!(c, ',' | ';'))
            {
                is_further[at] = true;
                is_further[at - 1] |= !between.is_empty();
            }
        }
        for (at, (&piece, comments)) in pieces.iter().zip(placed.around).enumerate() {
            let is_glued = at > 0 && matches!(pieces[at - 1], Piece::Text(text) if text.ends_with(is_word));
            let length =
                if is_further[at] { 0 } else { is_further[at + 1..].iter().take_while(|&&further| further).count() };
            let list_end = ranges[at + length].as_ref().map_or(0, |last| last.end);
            let task = match piece {
                Piece::Text(text) if is_further[at] => Task::Between(text),
                Piece::Text(text) => Task::Template(text, shift.clone()),
                Piece::Tree(node) => Task::Capture(Capture {
                    node,
                    comments,
                    outer: unit,
                    is_further: is_further[at],
                    list_end,
                    is_glued,
                }),
                Piece::Removed(child) | Piece::Emptied(child, _) => {
                    self.tasks.extend(
                        comments.concat().into_iter().map(|own| Task::Comment(own, Side::Alone, shift.clone())),
                    );
                    Task::Removed(child, None)
                }
            };
            self.tasks.push(task);
        }
        self.tasks.extend([Task::Close(unit), Task::Owe(Owed::Parting)]);
        self.tasks.push(Task::Text(&self.source[origin.end..whole.end], around));
        self.end_comment(origin.end..whole.end);
    }

    /// A line comment at the end of what was `written` must be followed by a line end.
    fn end_comment(&mut self, written: Range<usize>) {
        if !written.is_empty() && self.comments.line_comment_ends_at(written.end) {
            self.tasks.push(Task::Owe(Owed::Break(self.out.indentation())));
        }
    }

    fn template(&mut self, text: &str, shift: &Shift<'s>) {
        if let Some(c) = text.chars().find(|c| !c.is_ascii()) {
            self.first_non_ascii.get_or_insert((self.out.text.len(), c));
        }
        for (number, line) in text.split('\n').enumerate() {
            if number > 0 {
                let is_quoted = self.choices.quoted_breaks.contains(&self.breaks.len());
                self.out.line_break(&if is_quoted { Shift::default() } else { shift.clone() });
                self.breaks.push(self.out.text.len().saturating_sub(1));
            }
            self.out.add(line.strip_suffix('\r').unwrap_or(line), shift);
        }
    }

    fn capture(
        &mut self,
        Capture { node, comments: [before, after], outer, is_further, list_end, is_glued }: Capture<'s>,
    ) {
        let range = self.range(node).unwrap_or_default();
        let (start, origin) =
            (before.first().map_or(range.start, |first| first.start), self.units[outer].origin.clone());
        let old = self.indentation_at(start);
        let is_block = node.kind().is_some_and(is_statement) || self.source[..start].trim_end().ends_with(':');
        if self.family == Family::Python
            && !is_further
            && is_block
            && self.out.line_ends_with(':')
            && self.source[..start].trim_end_matches(BLANKS).ends_with(LINE_ENDS)
            && self.source.get(start..list_end).is_some_and(|text| text.contains(LINE_ENDS))
        {
            // A body of several lines cannot start on the line of its header.
            let step = old.strip_prefix(self.indentation_at(origin.start)).filter(|step| !step.is_empty());
            let new = self.out.indentation() + step.unwrap_or("    ");
            self.out.owed = Owed::Tidying;
            self.out.line_break(&Shift { old: "", new: new.into() });
        }
        let shift = Shift { old, new: Rc::from(self.out.indentation()) };
        let is_unit = !(node.is_comment() || is_glued);
        let unit = is_unit.then(|| {
            let (kind, follows) =
                (Some(node.kind().unwrap_or_default().into()), self.last_capture.0.filter(|_| is_further));
            self.shifts.push(shift.clone());
            self.open(Unit { origin, kind, follows, ..Unit::default() }, '(')
        });
        if !is_unit {
            self.last_capture = (self.last_capture.0.filter(|_| is_further), shift.clone());
        }
        self.tasks.extend(before.into_iter().map(|comment| Task::Comment(comment, Side::Before, shift.clone())));
        self.tasks.push(Task::Tree(node, shift.clone()));
        self.tasks.extend(after.into_iter().map(|comment| Task::Comment(comment, Side::After, shift.clone())));
        self.tasks.extend(unit.map(Task::Close));
    }

    fn comment(&mut self, range: Range<usize>, side: Side, shift: &Shift<'s>) {
        let (before, after) = (&self.source[..range.start], &self.source[range.end..]);
        let (before, after) = (&before[before.trim_end().len()..], &after[..after.len() - after.trim_start().len()]);
        self.out.add(if side == Side::After { before } else { "" }, shift);
        let indentation = self.out.indentation();
        let own = Shift { old: self.indentation_at(range.start), new: indentation.as_str().into() };
        self.out.add(&self.source[range.clone()], &own);
        match side {
            Side::Before => self.out.add(after, shift),
            _ if self.comments.ends_line(&range) => self.out.owed = Owed::Break(indentation),
            Side::Alone => self.out.owed = Owed::Space,
            Side::After => {}
        }
    }

    /// Starts a unit whose first character is `first`.
    fn open(&mut self, unit: Unit, first: char) -> usize {
        let (index, has_parentheses) = (self.units.len(), self.choices.has_parentheses(self.units.len()));
        if has_parentheses || !is_space(first) && (unit.kind.is_none() || self.out.owed != Owed::Parting) {
            self.out.settle(if has_parentheses { '(' } else { first });
        }
        let start = self.out.text.len();
        self.out.verbatim(if has_parentheses { "(" } else { "" });
        self.units.push(Unit { range: start..start, has_parentheses, outer: self.open.last().copied(), ..unit });
        self.open.push(index);
        index
    }

    fn close(&mut self, index: usize) {
        let unit = &mut self.units[index];
        let goes_on = !self.source[unit.origin.end..].trim_start_matches(BLANKS).starts_with(LINE_ENDS);
        if unit.kind.is_none() && goes_on && matches!(self.out.owed, Owed::Break(_)) {
            self.out.settle(' ');
        }
        self.out.verbatim(if unit.has_parentheses { ")" } else { "" });
        unit.range.end = self.out.text.len();
        if unit.kind.is_some() {
            self.last_capture = (Some(index), self.shifts.pop().unwrap_or_default());
        }
        self.open.pop();
    }
}
