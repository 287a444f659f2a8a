//! The unparser: lays a rewritten tree out as text, with a work list in place of recursion.
//!
//! A subtree that is the old source's, and keeps its indentation, is copied as it is.
//! Only the paths to changes are walked.

mod items;
mod lines;
mod replacement;
mod state;

use std::ops::Range;

use treeregex_runtime::Node;
use treeregex_runtime::support::{KindRole, UNPARSED};

use self::state::{CommentSide, Renderer, Task};
use super::original::Original;
use super::output::{Deferred, LINE_ENDS, Reindent, TextBuffer};
use super::plan::Planner;
use super::removal::KeptItem;
use super::rendered::{Moved, Rendered};
use super::unit::Choices;

/// What a rendering depends on, beside the choices.
pub struct Job<'s> {
    pub old: &'s Original<'s>,
    pub tree: Node<'s>,
    pub planner: Planner<'s>,
    /// Whether code templates have made every change, so that all else must keep its shape.
    pub keeps_shape: bool,
    /// The parts of the source that are left out.
    pub cuts: Vec<Range<usize>>,
}

impl<'s> Job<'s> {
    pub fn render(&mut self, choices: &Choices) -> Rendered {
        let mut renderer = Renderer {
            old: self.old,
            planner: &mut self.planner,
            keeps_shape: self.keeps_shape,
            cuts: &self.cuts,
            choices,
            out: TextBuffer::new(self.old.text),
            tasks: vec![Task::Tree(self.tree, Reindent::default())],
            rendered: Rendered::default(),
            open: Vec::new(),
            last_capture: None,
            skips_semicolon: false,
        };
        while let Some(task) = renderer.tasks.pop() {
            let before = renderer.tasks.len();
            renderer.run(task);
            renderer.tasks[before..].reverse();
        }
        let forced_breaks = std::mem::take(&mut renderer.out.forced_breaks);
        let mut rendered = Rendered { text: renderer.out.finish(), forced_breaks, ..renderer.rendered };
        for id in rendered.units.ids() {
            let unit = &rendered.units[id];
            let range = rendered.clamp(&unit.range);
            let has_old_text = || rendered.text[range.clone()] == self.old.text[unit.origin.clone()];
            let is_unchanged = unit.outer.map_or_else(has_old_text, |outer| rendered.units[outer].is_unchanged);
            rendered.units[id].is_unchanged = is_unchanged;
            rendered.units[id].range = range;
        }
        rendered
    }
}

impl<'s> Renderer<'s, '_> {
    /// Does `task`, or adds the tasks that it consists of, in order.
    fn run(&mut self, task: Task<'s>) {
        match task {
            Task::Tree(node, reindent) if self.old.holds(node) && reindent.is_identity() => self.untouched(node),
            Task::Tree(node, reindent) if node.kind() == Some(UNPARSED) => self.replacement(node, reindent, None),
            Task::Tree(node, reindent) => self.items(node, &reindent),
            Task::Replacement(node, reindent, slot) => self.replacement(node, reindent, Some(slot)),
            Task::Text(mut text, reindent) => {
                if !text.is_empty() && std::mem::take(&mut self.skips_semicolon) {
                    text = text.trim_start().strip_prefix(';').unwrap_or(text);
                }
                self.out.add(text, &reindent);
            }
            Task::Verbatim(text) => self.out.verbatim(text),
            Task::Template(text) => self.template(text),
            Task::Gap { old, written } => self.gap(old, written),
            Task::Between(old) => self.between(old),
            Task::Capture(capture) => self.capture(*capture),
            Task::Comment { range, side, reindent } => self.comment(range, side, &reindent),
            Task::Removed { node, filler } => self.removed(node, filler),
            Task::Close => self.close(),
            Task::Defer(deferred) => self.out.defer(deferred),
            Task::StartBystander(index) => self.rendered.bystanders[index].new.start = self.out.mark(),
            Task::EndBystander(index) => self.rendered.bystanders[index].new.end = self.out.mark(),
        }
    }

    fn untouched(&mut self, node: Node<'s>) {
        let range = self.old.range(node).expect("a tree of the source has a place in it");
        let first = self.cuts.partition_point(|cut| cut.start < range.start);
        let mut at = range.start;
        for cut in self.cuts[first..].iter().take_while(|cut| cut.end < range.end) {
            self.out.untouched(&self.old.text[std::mem::replace(&mut at, cut.end)..cut.start]);
        }
        self.out.untouched(&self.old.text[at..range.end]);
        self.end_comment(range);
    }

    /// Writes a tree that has changed inside, or moves.
    fn items(&mut self, parent: Node<'s>, reindent: &Reindent<'s>) {
        let old = self.old;
        let items = old.kept_items(parent);
        let is_list = old.source.language.roles.has_role(parent, KindRole::Statements);
        let beside_changes =
            if self.keeps_shape && !old.holds(parent) { self.beside_changes(&items) } else { Vec::new() };
        let mut cut_end = None;
        for (at, &item) in items.iter().enumerate() {
            if let (KeptItem::Tree(child) | KeptItem::Removed { node: child, .. }, false) = (item, self.cuts.is_empty())
            {
                let range = old.range(child).expect("only a tree that keeps its shape is abridged");
                let cut = self.cuts.get(self.cuts.partition_point(|cut| cut.end <= range.start));
                cut_end = cut.filter(|cut| cut.start <= range.start && range.end <= cut.end);
            }
            match item {
                _ if cut_end.is_some() => {}
                KeptItem::Text(text) if parent.is_verbatim() => self.tasks.push(Task::Verbatim(text)),
                KeptItem::Text(text) => self.tasks.push(Task::Text(text, reindent.clone())),
                KeptItem::Removed { node, filler } => self.tasks.push(Task::Removed { node, filler }),
                KeptItem::Tree(child) => {
                    let is_bystander = beside_changes.get(at) == Some(&true) && self.has_shape(child, is_list);
                    let index = old.range(child).filter(|_| is_bystander).map(|old| {
                        self.rendered.bystanders.push(Moved { old, new: 0..0 });
                        self.rendered.bystanders.len() - 1
                    });
                    self.tasks.extend(index.map(Task::StartBystander));
                    self.tasks.push(Task::Tree(child, reindent.clone()));
                    self.tasks.extend(index.map(Task::EndBystander));
                }
            }
        }
        if parent.is_comment() && old.holds(parent) {
            self.end_comment(old.range(parent).expect("a tree of the source has a place in it"));
        }
    }

    /// For each item, whether it is a tree that has changed inside or is next to one that has changed.
    fn beside_changes(&self, items: &[KeptItem<'s>]) -> Vec<bool> {
        let mut is_beside = vec![false; items.len()];
        let mut previous = None::<usize>;
        let mut was_changed = false;
        for (at, item) in items.iter().enumerate() {
            let is_changed = match *item {
                KeptItem::Tree(node) if !node.is_comment() => !self.old.holds(node),
                KeptItem::Removed { .. } => true,
                _ => continue,
            };
            is_beside[at] = is_changed || was_changed;
            if let Some(previous) = previous.replace(at).filter(|_| is_changed) {
                is_beside[previous] = true;
            }
            was_changed = is_changed;
        }
        is_beside
    }

    /// Whether `node` carries meaning as a tree. A declarator, say, may be regrouped by a new type before it.
    fn has_shape(&self, node: Node<'_>, is_in_list: bool) -> bool {
        let dialect = self.old.file.dialect;
        let kind = node.kind().unwrap_or_default();
        let is_operation = || dialect.precedence.has_kind(kind);
        match dialect.rewriting.structure.has_parentheses() {
            _ if kind == UNPARSED || node.is_verbatim() => false,
            true => {
                is_in_list
                    || dialect.rewriting.statements.contains(kind)
                    || (is_operation() && !kind.ends_with("declarator"))
            }
            false => {
                dialect.rewriting.text_holders.0.is_empty()
                    || self.old.text[self.old.range(node).unwrap_or_default()].starts_with('<')
            }
        }
    }

    fn removed(&mut self, node: Node<'s>, filler: Option<&'static str>) {
        let old = self.old;
        let range = old.range(node).unwrap_or_default();
        if filler.is_none() {
            self.rendered.removals.push(Moved { old: range.clone(), new: self.out.mark()..self.out.mark() });
        }
        let is_in_text = || old.place(&range).is_some_and(|place| old.file.is_in_text(place));
        for comment in old.comments_in(&range).filter(|comment| !old.is_doc_comment(&old.text[comment.clone()])) {
            let side = if is_in_text() { CommentSide::InText } else { CommentSide::Alone };
            self.tasks.push(Task::Comment { range: comment, side, reindent: Reindent::default() });
        }
        self.tasks.push(filler.map_or(Task::Defer(Deferred::Collapse), Task::Verbatim));
        if old.text[old.file.outline.trim(range.clone()).end..range.end].ends_with(LINE_ENDS) {
            self.tasks.push(Task::Text("\n", Reindent::default()));
        }
    }
}
