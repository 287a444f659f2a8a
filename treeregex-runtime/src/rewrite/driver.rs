//! The walk that every rewrite shares. It allocates only along paths that change.

use std::rc::Rc;

use typed_arena::Arena;

use super::site::{Current, Site};
use super::table::Condition;
use super::{Attempted, Entry, PassError, PassErrorKind, Phase, Table};
use crate::engine::{Cache, Firing};
use crate::query::{Solver, Spot};
use crate::tree::{Cursor, Draft};
use crate::{Children, Fragment, MAX_SIZE, Node, Tree};

/// What can be rewritten: `&Tree` and [`Node`] give a [`Tree`], and `&Fragment` gives a [`Fragment`].
///
/// If a tree ends as anything but one tree, the result is a tree around those items. The trait is not meant to be implemented by hand.
pub trait Subject {
    /// The result.
    type Output;

    /// The tree to walk, and whether it is only there to hold the items of a fragment.
    #[doc(hidden)]
    fn __root(&self) -> (Node<'_>, bool);

    #[doc(hidden)]
    fn __output(items: Fragment) -> Self::Output;
}

macro_rules! tree_subject {
    ($($type:ty),*) => {$(
        impl Subject for $type {
            type Output = Tree;

            fn __root(&self) -> (Node<'_>, bool) {
                ((*self).into(), false)
            }

            fn __output(items: Fragment) -> Tree {
                items.into_tree()
            }
        }
    )*};
}

tree_subject!(Node<'_>, &Node<'_>, &Tree);

impl Subject for &Fragment {
    type Output = Fragment;

    fn __root(&self) -> (Node<'_>, bool) {
        (self.node(), self.as_tree().is_none())
    }

    fn __output(items: Fragment) -> Fragment {
        items
    }
}

/// Runs a pass of one `post` rule, which needs no budget.
pub fn replace_with<S: Subject, E>(
    subject: S,
    entry: Entry<'_>,
    mut attempt: impl for<'n> FnMut(Node<'n>, &mut Cache<'n>) -> Attempted<E>,
) -> Result<S::Output, PassError<E>> {
    let (root, is_holder) = subject.__root();
    let unchanged = || if is_holder { Fragment::held_by(root.to_tree()) } else { root.into() };
    let (table, mut tally) = (Table::new("", [entry]), Tally { fired: &mut [0], budget: u64::MAX });
    let changed = rewrite(root, is_holder, &table, &mut tally, |_, node, cache| attempt(node, cache))?;
    Ok(S::__output(changed.unwrap_or_else(unchanged)))
}

/// What a walk counts.
pub(crate) struct Tally<'c> {
    /// How often the action of each rule ran.
    pub fired: &'c mut [u64],
    /// How many more trees may be replaced.
    pub budget: u64,
}

/// A tree whose children are being visited.
struct Frame<'a> {
    node: Node<'a>,
    /// Those after the child being visited.
    children: Children<'a>,
    /// Where the changes to its children start.
    changes: usize,
    /// The `pre` rule that made it, if one did.
    made_by: Option<usize>,
    /// Whether no `post` rule is tried on it: it was skipped, or only holds the items of a fragment.
    is_done: bool,
    is_holder: bool,
}

/// The rules of a walk.
struct Rewriter<'w, 'c, 'a, F> {
    table: &'w Table<'w>,
    tally: &'w mut Tally<'c>,
    attempt: F,
    site: Site<'a>,
    frames: Vec<Frame<'a>>,
    /// Those of the first so many frames, once a rule's query has needed them.
    spots: Vec<Rc<Spot<'a>>>,
}

/// What the rules of one phase did at a site.
#[derive(Default)]
struct Effect {
    replaced_by: Option<usize>,
    skip: bool,
}

/// Returns `None` if nothing was replaced.
pub(crate) fn rewrite<E>(
    root: Node<'_>,
    is_holder: bool,
    table: &Table<'_>,
    tally: &mut Tally<'_>,
    attempt: impl for<'n> FnMut(usize, Node<'n>, &mut Cache<'n>) -> Attempted<E>,
) -> Result<Option<Fragment>, PassError<E>> {
    let pins = Arena::with_capacity(0);
    let mut walk =
        Rewriter { table, tally, attempt, site: Site::new(root, &pins), frames: Vec::new(), spots: Vec::new() };
    // Each new fragment, with the position after the child that it replaces.
    let mut changes = Vec::<(usize, Fragment)>::new();
    let (mut node, mut is_holder) = (root, is_holder);
    loop {
        let mut effect = Effect::default();
        if !is_holder && table.index(Phase::Pre).admits(node.child_count()) {
            walk.site.current = Current::Original(node);
            effect = walk.apply(Phase::Pre)?;
            match &walk.site.current {
                Current::Original(_) => {}
                Current::Pinned(new) => node = *new,
                Current::Fresh(new) => (node, is_holder) = (walk.site.pin(new), new.as_tree().is_none()),
            }
        }
        let Effect { replaced_by: made_by, skip } = effect;
        let (mut children, is_done) = (node.children(), skip || is_holder);
        if skip {
            children = children.from(usize::MAX);
        }
        let mut frame = Frame { node, children, changes: changes.len(), made_by, is_done, is_holder };
        loop {
            if let Some(child) = frame.children.next() {
                walk.frames.push(frame);
                (node, is_holder) = (child, false);
                break;
            }
            walk.spots.truncate(walk.frames.len());
            let is_same = changes.len() == frame.changes && frame.made_by.is_none();
            let mut change = None;
            if !is_same || (!frame.is_done && table.index(Phase::Post).admits(frame.node.child_count())) {
                walk.site.current = if is_same { Current::Original(frame.node) } else { finish(&frame, &mut changes)? };
                if !frame.is_done {
                    walk.apply(Phase::Post)?;
                }
                change = std::mem::replace(&mut walk.site.current, Current::Original(root)).into_change();
            }
            let Some(parent) = walk.frames.pop() else { return Ok(change) };
            frame = parent;
            if let Some(fragment) = change {
                changes.push((frame.children.mark(), fragment));
            }
        }
    }
}

impl<E, F: for<'n> FnMut(usize, Node<'n>, &mut Cache<'n>) -> Attempted<E>> Rewriter<'_, '_, '_, F> {
    /// Tries each rule of `phase` once, in order, leaving out those that the index rules out.
    #[inline(always)]
    fn apply(&mut self, phase: Phase) -> Result<Effect, PassError<E>> {
        let mut effect = Effect::default();
        for group in self.table.index(phase).groups() {
            let Some(node) = self.site.node() else { break };
            let mut candidates = group.candidates(node);
            while let Some(rule) = candidates.next() {
                let entry = &self.table.entries[rule];
                if entry.condition.is_some_and(|condition| !self.meets(condition)) {
                    continue;
                }
                let attempted = self.site.attempt(entry, |node, cache| (self.attempt)(rule, node, cache));
                let Some(outcome) = attempted.map_err(|fault| self.site.fault(entry, fault))? else { continue };
                self.tally.fired[rule] += 1;
                entry.program.observe_firing(|| {
                    let (before, after) = (self.site.node()?, outcome.replacement.as_ref());
                    Some(Firing { pass: self.table.name, rule: entry.name, before, after })
                });
                effect.skip = outcome.skip;
                if let Some(replacement) = outcome.replacement {
                    self.tally.budget = self.tally.budget.checked_sub(1).ok_or_else(|| self.out_of_budget(rule))?;
                    self.site.replace(entry, replacement)?;
                    effect.replaced_by = Some(rule);
                    let Some(node) = self.site.node() else { return Ok(effect) };
                    candidates = group.candidates_after(rule, node);
                }
                if effect.skip {
                    return Ok(effect);
                }
            }
        }
        Ok(effect)
    }

    /// Whether the tree matches a rule's pattern and its query holds there, among the trees as they were entered.
    fn meets(&mut self, Condition { test, plan }: Condition) -> bool {
        // An error is left for the rule itself to meet.
        let Some(node) = self.site.node().filter(|&node| test(node, &mut Cache::limited(node)).unwrap_or(true)) else {
            return false;
        };
        let after = |depth: usize| depth.checked_sub(1).map_or(0, |outer| self.frames[outer].children.mark());
        for depth in self.spots.len()..self.frames.len() {
            self.spots.push(Spot::new(self.frames[depth].node, self.spots.last().cloned(), after(depth)));
        }
        Solver::new(plan(), Spot::new(node, self.spots.last().cloned(), after(self.frames.len()))).solve().is_some()
    }

    /// A `pre` rule that feeds itself has made most of the path. Otherwise the blame is on the `last` rule.
    #[cold]
    fn out_of_budget(&self, last: usize) -> PassError<E> {
        let mut made = vec![0; self.table.entries.len()];
        self.frames.iter().filter_map(|frame| frame.made_by).for_each(|rule| made[rule] += 1);
        let most = (0..made.len()).max_by_key(|&rule| made[rule]).filter(|&rule| made[rule] > 1);
        self.site.error(&self.table.entries[most.unwrap_or(last)], PassErrorKind::Budget)
    }
}

/// What stands in the place of a tree that is new or has new children, once those are done.
#[inline]
fn finish<'a, E>(frame: &Frame<'a>, changes: &mut Vec<(usize, Fragment)>) -> Result<Current<'a>, PassError<E>> {
    let tree = match changes.len() > frame.changes {
        false if !frame.is_holder => return Ok(Current::Pinned(frame.node)),
        false => frame.node.to_tree(),
        true => rebuild(frame.node, changes.drain(frame.changes..)),
    };
    if tree.node().size() > MAX_SIZE {
        return Err(PassError::new(PassErrorKind::TooLarge, None, frame.node));
    }
    Ok(Current::Fresh(if frame.is_holder { Fragment::held_by(tree) } else { tree.into() }))
}

fn rebuild(node: Node<'_>, mut changes: std::vec::Drain<'_, (usize, Fragment)>) -> Tree {
    let (mut draft, mut cursor) = (Draft::like(node), Cursor::new(node));
    loop {
        draft.text(cursor.run());
        let Some(child) = cursor.next_child() else { return draft.into_tree() };
        let is_replaced = changes.as_slice().first().is_some_and(|(after, _)| *after == cursor.position().child);
        match is_replaced.then(|| changes.next()).flatten() {
            Some((_, new)) if new.as_tree().is_some() => draft.tree(new.into_tree()),
            Some((_, new)) => draft.fragment(&new),
            None => draft.tree(child.to_tree()),
        }
    }
}
