//! Writing a replacement and its captures, each with the parentheses that the plan or the check asks for.

use std::ops::Range;
use std::rc::Rc;

use treeregex_runtime::support::{KindRole, UNPARSED, is_space, is_word};
use treeregex_runtime::{Item, Node};
use treeregex_syntax::dialect::{Site, Structure};

use super::items::Items;
use super::state::{Capture, CaptureTask, CommentSide, OpenUnit, Renderer, Task};
use crate::rewrite::comments::Attached;
use crate::rewrite::layout::{KeptGap, Part};
use crate::rewrite::output::{BLANKS, Deferred, LINE_ENDS, Reindent};
use crate::rewrite::plan::{Slot, Surroundings, is_comma};
use crate::rewrite::removal::{KeptItem, first_text};
use crate::rewrite::unit::{Enclosure, Form, Parentheses, Unit, UnitId};

/// For a body whose own step cannot be told.
const DEFAULT_INDENTATION: &str = "    ";

/// Whether `item` is anything but a tree of the source, with or without changes inside.
fn is_new(item: KeptItem<'_>) -> bool {
    !matches!(item, KeptItem::Tree(node) if node.kind().is_some_and(|kind| kind != UNPARSED))
}

impl<'s> Renderer<'s, '_> {
    /// Writes the tree of a code template. It has a `slot` if it is the capture of another.
    pub fn replacement(&mut self, node: Node<'s>, around: Reindent<'s>, slot: Option<Slot<'s>>) {
        let old = self.old;
        let whole = old.range(node).unwrap_or_default();
        let items = self.items_of(node, &whole);
        // The layout at the ends of a match stays where it is, unless a capture has it.
        let inside = items.ranges.iter().flatten().filter(|child| whole.contains(&child.start));
        let origin = inside.fold(old.file.outline.trim(whole.clone()), |all, child| {
            all.start.min(child.start)..all.end.max(child.end.min(whole.end))
        });
        let matched = old.place(&whole);
        let slot = slot.or_else(|| matched.map(|place| self.planner.slot_of(place))).unwrap_or(Slot::UNKNOWN);
        let is_in_text = slot.surroundings == Surroundings::Text;
        self.out.add(&old.text[whole.start..origin.start], &around);
        self.out.defer(if is_in_text { Deferred::Nothing } else { Deferred::WordBreak });

        let skeleton = self.skeleton(&items);
        let is_one_capture = matches!(items.kept[..], [KeptItem::Tree(_)]);
        let template = if is_one_capture { None } else { self.planner.parse(&skeleton, matched) };
        let root = template.as_ref().and_then(|template| template.root());
        let form = match root.filter(|&root| !is_comma(root)).map(|root| self.form_of(root)) {
            Some(Form::Statements) => Form::Statements,
            // What takes the place of a name that is no operand, as a member's is, can only be text.
            Some(Form::Operation) if matched.is_some_and(|name| !name.kind().ends_with("_identifier")) => {
                Form::Operation
            }
            _ => Form::Unknown,
        };
        let first = if let Some(KeptItem::Text(text)) = items.kept.first() { *text } else { "" };
        let statement = template.as_ref().and_then(|template| template.first());
        // Parentheses around a lone capture are the replacement's, so that no space is put before them.
        let lone = items.ranges.first().cloned().flatten().filter(|_| is_one_capture && !is_new(items.kept[0]));
        let lone = lone.and_then(|range| old.place(&range)).map(Site::innermost);
        let root = root.or(lone.filter(|&site| self.form_of(site).takes_parentheses()));
        let planned = self.plan(form, &slot, root, first).or_else(|| self.plan_braces(&slot, statement));
        let unit = Unit { is_replacement: true, ..Unit::new(origin.clone(), matched.map(|site| site.id), form) };
        let indentations = vec![("", self.out.indentation())];
        let id = self.open(unit, first_text(node).chars().next().unwrap_or(' '), planned);
        self.open.push(OpenUnit::Replacement { id, indentations });
        self.last_capture = None;

        let slot = if self.rendered.units[id].has_parentheses() { slot.parenthesized() } else { slot };
        let slot_of = |hole: &Range<usize>| match &template {
            _ if is_one_capture => slot.clone(),
            Some(template) if !hole.is_empty() => template.slot(hole, &slot),
            _ => Slot::UNKNOWN,
        };
        self.contents(id, &items, skeleton.holes.iter().map(slot_of).collect(), is_in_text);
        self.tasks.push(Task::Close);
        self.tasks.extend((!is_in_text).then_some(Task::Defer(Deferred::WordBreak)));
        self.tasks.push(Task::Text(&old.text[origin.end..whole.end], around));
        self.end_comment(origin.end..whole.end);
    }

    /// The gaps that stay, other than those between the members of a list.
    fn gaps(&self, id: UnitId, items: &Items<'s>) -> Vec<KeptGap> {
        if self.choices.of(id).joins_lines {
            return Vec::new();
        }
        let unit = &self.rendered.units[id];
        if let ([Some(capture)], true) = (&items.ranges[..], unit.has_parentheses())
            && let Some(gaps) = self.old.gaps_in_parentheses(&unit.origin, capture)
        {
            return gaps.into();
        }
        let part = |(item, range): (&KeptItem<'s>, &Option<Range<usize>>)| match *item {
            KeptItem::Text(text) => Part::Text(text),
            _ => Part::Capture(range.clone()),
        };
        let parts: Vec<_> = items.kept.iter().zip(&items.ranges).map(part).collect();
        let mut gaps = self.old.kept_gaps(&unit.origin, &parts);
        gaps.retain(|gap| !items.is_further[gap.part]);
        gaps
    }

    fn contents(&mut self, id: UnitId, items: &Items<'s>, slots: Vec<Slot<'s>>, is_in_text: bool) {
        let Items { kept, ranges, is_further } = items;
        let gaps = self.gaps(id, items);
        let mut settled: Vec<_> = gaps.iter().map(|gap| gap.old.clone()).collect();
        settled.sort_by_key(|gap| gap.start);
        let is_settled = |comment: &Range<usize>| {
            settled
                .get(settled.partition_point(|gap| gap.end <= comment.start))
                .is_some_and(|gap| gap.start <= comment.start)
        };
        let mut plan = self.old.place_comments(&self.rendered.units[id].origin, ranges, is_settled);
        for (at, slot) in slots.iter().enumerate() {
            if slot.surroundings == Surroundings::Quotes || self.choices.of(id).fronts_comments {
                plan.detach(at);
            }
        }
        plan.front.sort_by_key(|comment| comment.start);
        let side = if is_in_text { CommentSide::InText } else { CommentSide::Alone };
        let loose = |range| Task::Comment { range, side, reindent: Reindent::default() };
        self.tasks.extend(plan.front.into_iter().map(loose));

        let mut gaps = gaps.into_iter().peekable();
        for (at, ((&item, comments), slot)) in kept.iter().zip(plan.attached).zip(slots).enumerate() {
            let text = if let KeptItem::Text(text) = item { text } else { "" };
            let mut copied = 0;
            while let Some(KeptGap { written, old, .. }) = gaps.next_if(|gap| gap.part == at) {
                self.tasks.push(Task::Template(&text[std::mem::replace(&mut copied, written.end)..written.start]));
                self.tasks.push(Task::Gap { old, written: &text[written] });
            }
            match item {
                KeptItem::Text(_) if is_further[at] => {
                    let start = ranges[at - 1].as_ref().expect("a list's members are from the source").end;
                    self.tasks.push(Task::Between(start..start + text.len()));
                }
                KeptItem::Text(_) => self.tasks.push(Task::Template(&text[copied..])),
                KeptItem::Tree(node) => {
                    let further =
                        is_further[at + 1..].iter().take_while(|&&further| further && !is_further[at]).count();
                    self.tasks.push(Task::Capture(Box::new(CaptureTask {
                        node,
                        range: ranges[at].clone(),
                        slot,
                        comments,
                        is_further: is_further[at],
                        list_end: ranges[at + further].as_ref().map_or(0, |last| last.end),
                        is_glued: at > 0 && matches!(kept[at - 1], KeptItem::Text(text) if text.ends_with(is_word)),
                    })));
                }
                KeptItem::Removed { node, .. } => {
                    self.tasks.extend(comments.leading.into_iter().chain(comments.trailing).map(loose));
                    self.tasks.push(Task::Removed { node, filler: None });
                }
            }
        }
        self.tasks.extend(gaps.map(|gap| Task::Gap { old: gap.old, written: "" }));
    }

    /// The parentheses that `operand`, which starts with the text `first`, needs in `slot`.
    fn plan(&self, form: Form, slot: &Slot<'s>, operand: Option<Site<'_>>, first: &str) -> Option<Enclosure> {
        let are_needed =
            || operand.is_some_and(|operand| self.planner.needs_parentheses(slot, operand)) || self.fuses(first, slot);
        (form.takes_parentheses() && are_needed()).then_some(Enclosure::Parentheses)
    }

    fn plan_braces(&self, slot: &Slot<'s>, statement: Option<Site<'_>>) -> Option<Enclosure> {
        statement.is_some_and(|statement| self.planner.needs_braces(slot, statement)).then_some(Enclosure::Braces)
    }

    /// Whether `text` would make a comment or another operator with what has been written.
    fn fuses(&self, text: &str, slot: &Slot<'s>) -> bool {
        let dialect = self.old.file.dialect;
        text.starts_with(|c: char| c.is_ascii_punctuation())
            && slot.surroundings == Surroundings::Code
            && !dialect.precedence.operators.is_empty()
            && matches!(self.out.deferred, Deferred::Nothing | Deferred::WordBreak)
            && dialect.lexicon.fuses(&self.out.text, text, dialect.precedence.divisible)
    }

    /// A body of several lines cannot start on the line of its header.
    fn break_before_block(&mut self, start: usize, list_end: usize, origin: &Range<usize>) {
        let old = self.old;
        if self.out.line_ends_with(':')
            && old.text[..start].trim_end_matches(BLANKS).ends_with(LINE_ENDS)
            && old.text.get(start..list_end).is_some_and(|text| text.contains(LINE_ENDS))
        {
            let step = old
                .indentation_at(start)
                .strip_prefix(old.indentation_at(origin.start))
                .filter(|step| !step.is_empty());
            self.break_line(self.out.indentation() + step.unwrap_or(DEFAULT_INDENTATION));
        }
    }

    fn break_line(&mut self, indentation: String) {
        self.out.deferred = Deferred::Collapse;
        self.out.line_break(&Reindent { old: "", new: indentation.into() });
    }

    pub fn capture(&mut self, task: CaptureTask<'s>) {
        let CaptureTask { node, range, slot, comments: Attached { leading, trailing }, is_further, list_end, is_glued } =
            task;
        let old = self.old;
        let is_nested = node.kind() == Some(UNPARSED);
        let place = range.as_ref().and_then(|range| old.place(range));
        let site = place.filter(|_| !is_nested).map(Site::innermost);
        let range = range.unwrap_or_default();
        let start = leading.first().map_or(range.start, |first| first.start);
        let origin = self.rendered.units[self.replacement_id().expect("a capture is in a replacement")].origin.clone();
        let form = match (node.kind(), site) {
            _ if is_nested => Form::Several,
            (Some(kind), Some(site)) if kind == site.kind() => self.form_of(site),
            (Some(kind), _) if old.rewriting.statements.contains(kind) => Form::Statements,
            (Some(_), Some(site)) if old.file.role(place.unwrap_or(site)) != Some(KindRole::Statements) => {
                self.form_of(site)
            }
            (Some(_), Some(_)) => Form::Statements,
            _ if node.items().any(|item| matches!(item, Item::Text(text) if text.contains([',', ';']))) => {
                Form::Several
            }
            _ => Form::Unknown,
        };
        let is_block = form == Form::Statements || old.text[..start].trim_end().ends_with(':');
        if matches!(old.rewriting.structure, Structure::Indented { .. }) && !is_further && is_block {
            self.break_before_block(start, list_end, &origin);
        }
        let is_directive =
            place.is_some_and(|place| old.rewriting.directives.contains(place.kind()) && place.text().starts_with('#'));
        if is_directive && !self.out.is_at_line_start() && !self.out.text.is_empty() {
            self.break_line(old.indentation_at(start).into());
        }
        let reindent = match old.rewriting.structure {
            Structure::Markup => Reindent::default(),
            _ => Reindent { old: old.indentation_at(start), new: Rc::from(self.out.indentation()) },
        };
        let follows = self.last_capture.take().and_then(|last| last.id.or(last.follows)).filter(|_| is_further);
        let id = (!(node.is_comment() || is_glued)).then(|| {
            let first = if leading.is_empty() { first_text(node) } else { "" };
            let planned = self
                .plan(form, &slot, site, first)
                .or_else(|| self.plan_braces(&slot, site.filter(|_| list_end == range.end && !is_further)));
            self.open(Unit { follows, ..Unit::new(origin, site.map(|site| site.id), form) }, '(', planned)
        });
        let capture = Capture { id, follows, reindent: reindent.clone(), old_end: range.end, new_end: 0, is_directive };
        self.open.push(OpenUnit::Capture(capture));
        let is_in_text = slot.surroundings == Surroundings::Text;
        let comment = |range, side| Task::Comment {
            range,
            side: if is_in_text { CommentSide::InText } else { side },
            reindent: reindent.clone(),
        };
        self.tasks.extend(leading.into_iter().map(|range| comment(range, CommentSide::Before)));
        self.tasks.push(if is_nested {
            Task::Replacement(node, reindent.clone(), slot)
        } else {
            Task::Tree(node, reindent.clone())
        });
        self.tasks.extend(trailing.into_iter().map(|range| comment(range, CommentSide::After)));
        self.tasks.push(Task::Close);
    }

    /// Starts a unit whose first character is `first`.
    fn open(&mut self, unit: Unit, first: char, planned: Option<Enclosure>) -> UnitId {
        let id = self.rendered.units.next_id();
        let choice = self.choices.of(id);
        let enclosure = match choice.parentheses {
            _ if choice.has_braces => Some(Enclosure::Braces),
            Parentheses::Added => Some(Enclosure::Parentheses),
            Parentheses::Planned => planned,
            Parentheses::Useless => None,
        };
        if enclosure.is_some() || !is_space(first) && (unit.is_replacement || self.out.deferred != Deferred::WordBreak)
        {
            self.out.flush(if enclosure.is_some() { '(' } else { first });
        }
        let start = self.out.text.len();
        self.out.verbatim(match enclosure {
            Some(Enclosure::Parentheses) => "(",
            Some(Enclosure::Braces) => "{ ",
            None => "",
        });
        let outer = self.open.iter().rev().find_map(|open| match open {
            OpenUnit::Replacement { id, .. } => Some(*id),
            OpenUnit::Capture(capture) => capture.id,
        });
        self.rendered.units.0.push(Unit { range: start..start, enclosure, outer, ..unit });
        id
    }

    pub fn close(&mut self) {
        match self.open.pop().expect("units nest") {
            OpenUnit::Capture(capture) => {
                if let Some(id) = capture.id {
                    self.close_unit(id);
                }
                if capture.is_directive && !self.out.is_at_line_start() {
                    self.out.defer(Deferred::Break { indentation: self.out.indentation() });
                }
                self.last_capture = Some(Capture { new_end: self.out.text.len(), ..capture });
            }
            OpenUnit::Replacement { id, .. } => {
                let unit = &self.rendered.units[id];
                let (before, after) = self.old.text.split_at(unit.origin.end);
                let after = after.trim_start_matches(BLANKS);
                if !after.starts_with(LINE_ENDS) && matches!(self.out.deferred, Deferred::Break { .. }) {
                    self.out.flush(' ');
                }
                // The `;` after a match belongs inside its braces, and a statement needs only one.
                let is_terminated = self.out.text.ends_with(';');
                let has_braces = unit.enclosure == Some(Enclosure::Braces);
                let ends_statement =
                    has_braces || (is_terminated && self.old.file.dialect.unterminated_statement.is_some());
                self.skips_semicolon = ends_statement && after.starts_with(';') && !before.ends_with(';');
                self.out.verbatim(if self.skips_semicolon && !is_terminated { ";" } else { "" });
                self.close_unit(id);
                self.last_capture = None;
            }
        }
    }

    fn close_unit(&mut self, id: UnitId) {
        self.out.verbatim(match self.rendered.units[id].enclosure {
            Some(Enclosure::Parentheses) => ")",
            Some(Enclosure::Braces) => " }",
            None => "",
        });
        self.rendered.units[id].range.end = self.out.text.len();
    }
}
