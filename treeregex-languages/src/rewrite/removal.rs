//! Deletion: what goes with a tree that was replaced by nothing, and what must stay.

use treeregex_runtime::support::{KindRole, UNPARSED, is_space};
use treeregex_runtime::{Event, Item, Node};
use treeregex_syntax::dialect::Structure;

use super::original::Original;
use super::output::{BLANKS, LINE_ENDS};

/// How far into a tree its first text is looked for, so that nested ones do not take quadratic time.
const MAX_EVENTS_BEFORE_TEXT: usize = 64;

/// An item of a tree, once removals are taken into account.
#[derive(Clone, Copy)]
pub enum KeptItem<'t> {
    Text(&'t str),
    Tree(Node<'t>),
    /// Only the comments of this tree are left, and `filler` if it is a body that cannot be empty.
    Removed {
        node: Node<'t>,
        filler: Option<&'static str>,
    },
}

/// The first text of `node`, unless that is far down.
pub fn first_text(node: Node<'_>) -> &str {
    let mut events = node.walk().take(MAX_EVENTS_BEFORE_TEXT);
    events.find_map(|event| if let Event::Text(text) = event { Some(text) } else { None }).unwrap_or("")
}

fn code_children(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.children().filter(|child| !child.is_comment())
}

impl<'s> Original<'s> {
    /// Whether nothing is left of `node` but separators, layout and what carried a deleted item.
    fn is_deleted(&self, node: Node<'_>) -> bool {
        if self.holds(node) {
            return false;
        }
        let mut pending = vec![node];
        let mut has_template = false;
        while let Some(node) = pending.pop() {
            let kind = node.kind().unwrap_or_default();
            if self.holds(node) {
                return false;
            }
            if self.rewriting.carriers.contains(kind) {
                pending.extend(code_children(node).last());
                continue;
            }
            let is_token = |c| !is_space(c) && (kind == UNPARSED || !matches!(c, ',' | ';'));
            if node.items().any(|item| matches!(item, Item::Text(text) if text.contains(is_token))) {
                return false;
            }
            has_template |= kind == UNPARSED;
            pending.extend(code_children(node));
        }
        has_template
    }

    fn old_text(&self, node: Node<'_>) -> &'s str {
        self.range(node).map_or("", |range| &self.text[range])
    }

    /// The items of `parent`, where each that is deleted has taken its attributes and one separator with it.
    pub fn kept_items<'t>(&self, parent: Node<'t>) -> Vec<KeptItem<'t>> {
        let roles = &self.source.language.roles;
        let role = roles.role(parent);
        let takes_semicolon = role == Some(KindRole::Statements)
            || self.rewriting.semicolon_lists.contains(parent.kind().unwrap_or_default());
        let mut members = code_children(parent).count();
        let mut to_come = members;
        let mut items = parent.items().peekable();
        let mut kept = Vec::new();
        // The positions of the items that may have a token.
        let mut tokens = Vec::new();
        let mut last_kept = None;
        let mut just_removed = None;
        while let Some(item) = items.next() {
            let node = match item {
                Item::Text(text) => {
                    tokens.push(kept.len());
                    kept.push(KeptItem::Text(text));
                    continue;
                }
                Item::Tree(node) if node.is_comment() => {
                    kept.push(KeptItem::Tree(node));
                    continue;
                }
                Item::Tree(node) => node,
            };
            to_come -= 1;
            if !self.is_deleted(node) {
                if role == Some(KindRole::Statements)
                    && just_removed.take().is_some_and(|gone| self.needs_guard(last_kept, gone, node))
                {
                    kept.push(KeptItem::Text(";"));
                }
                last_kept = Some(node);
                tokens.push(kept.len());
                kept.push(KeptItem::Tree(node));
                continue;
            }
            members -= 1;
            just_removed = Some(node);
            self.remove_attributes(&mut kept);
            while tokens.pop_if(|&mut at| !has_token(&kept[at])).is_some() {}
            let next = if let Some(&Item::Text(text)) = items.peek() { text.trim_start() } else { "" };
            let previous = tokens.last().map(|&at| kept[at]);
            if self.rewriting.empty_body.is_some() && self.is_body(parent, node, previous, next, to_come == 0) {
                tokens.push(kept.len());
                kept.push(KeptItem::Removed { node, filler: self.rewriting.empty_body });
            } else if next.starts_with(',') || (next.starts_with(';') && takes_semicolon) {
                items.next();
                let rest = next[1..].trim_start_matches(BLANKS);
                tokens.push(kept.len() + 1);
                kept.extend([KeptItem::Removed { node, filler: None }, KeptItem::Text(rest)]);
            } else {
                if let Some(&at) = tokens.last() {
                    cut_comma(&mut kept, at);
                }
                kept.push(KeptItem::Removed { node, filler: None });
            }
        }
        if role == Some(KindRole::Tuple) && members == 1 && !roles.comma_counts(parent) {
            keep_tuple(&mut kept);
        }
        kept
    }

    /// Whether `child`, between `previous` and the text `next`, is a body that cannot be left empty.
    fn is_body(
        &self,
        parent: Node<'_>,
        child: Node<'_>,
        previous: Option<KeptItem<'_>>,
        next: &str,
        is_last: bool,
    ) -> bool {
        let role = self.source.language.roles.role(parent);
        let kind = parent.kind().unwrap_or_default();
        let follows = |ends: &[char]| matches!(previous, Some(KeptItem::Text(text)) if text.trim_end().ends_with(ends));
        if let Structure::Indented { blocks, .. } = self.rewriting.structure {
            return child.kind().is_some_and(|kind| blocks.contains(kind));
        }
        if self.rewriting.labels.contains(kind) {
            let after = self.range(parent).map_or("", |range| &self.text[self.file.outline.skip_layout(range.end)..]);
            return is_last && follows(&[':']) && after.starts_with('}');
        }
        let is_in_header = next.starts_with([')', ';']) || follows(&['(', ';']);
        let is_statement = self.old_text(child).ends_with([';', '}'])
            || child.kind().is_some_and(|kind| self.rewriting.statements.contains(kind))
            || self
                .range(child)
                .and_then(|range| self.place(&range))
                .is_some_and(|place| self.file.is_statement(place));
        let has_bodies = self.rewriting.body_holders.contains(kind) || role == Some(KindRole::Else);
        (is_last && self.rewriting.lambdas.contains(kind))
            || (has_bodies && role != Some(KindRole::Statements) && !is_in_header && is_statement)
    }

    /// Whether `next` needs the `;` of the statement that is `gone`, so as not to go on with the one before that.
    fn needs_guard(&self, previous: Option<Node<'_>>, gone: Node<'_>, next: Node<'_>) -> bool {
        let starts_line = self
            .old_text(gone)
            .strip_suffix(';')
            .is_some_and(|text| text.trim_end_matches(BLANKS).ends_with(LINE_ENDS));
        first_text(next).starts_with(self.rewriting.continuing)
            && (starts_line || previous.is_some_and(|previous| !self.old_text(previous).ends_with(';')))
    }

    /// Removes the attributes that `kept` ends with.
    fn remove_attributes(&self, kept: &mut [KeptItem<'_>]) {
        for item in kept.iter_mut().rev() {
            match *item {
                KeptItem::Text(text) if text.trim_start().is_empty() => {}
                KeptItem::Tree(node) if node.is_comment() && !self.is_doc_comment(&node.text()) => {}
                KeptItem::Tree(node)
                    if node.is_comment()
                        || node.kind().is_some_and(|kind| self.rewriting.attributes.contains(kind)) =>
                {
                    *item = KeptItem::Removed { node, filler: None };
                }
                _ => break,
            }
        }
    }
}

fn has_token(item: &KeptItem<'_>) -> bool {
    match item {
        KeptItem::Text(text) => !text.trim_start().is_empty(),
        KeptItem::Tree(node) => !node.is_comment(),
        KeptItem::Removed { filler, .. } => filler.is_some(),
    }
}

/// Removes the comma that the item `at` ends with, if it does.
fn cut_comma(kept: &mut Vec<KeptItem<'_>>, at: usize) {
    let KeptItem::Text(text) = kept[at] else { return };
    let Some(before) = text.trim_end().strip_suffix(',') else { return };
    let after = Some(&text[before.len() + 1..]).filter(|after| at + 1 < kept.len() || after.contains(LINE_ENDS));
    kept.splice(at..=at, [before, after.unwrap_or_default()].map(KeptItem::Text));
}

/// Gives the last member that is left of a tuple its comma.
fn keep_tuple(kept: &mut Vec<KeptItem<'_>>) {
    let has_comma = kept.iter().any(|item| matches!(item, KeptItem::Text(text) if text.contains(',')));
    if !has_comma
        && let Some(at) = kept.iter().position(|item| matches!(item, KeptItem::Tree(node) if !node.is_comment()))
    {
        kept.insert(at + 1, KeptItem::Text(","));
    }
}
