//! The depth-first traversal that every rewrite shares, with an explicit stack and path copying.
//!
//! A tree is *entered*, which tries the `pre` rules, and after its children it is *left*, which tries the `post` rules.
//! Whatever replaces a tree is pushed on a stack of changes, and its parent is rebuilt from those when it is left. So
//! the walk allocates only along paths that change.
//!
//! Invariants:
//! - The frames are the path from the root to the parent of the current tree.
//! - The changes to the children of a frame lie after those of the frames around it, in the order of the children.

use std::rc::Rc;

use typed_arena::Arena;

use super::action::Attempted;
use super::derivation::{Derivation, unshared};
use super::error::{PassError, PassErrorKind};
use super::site::{Current, PinningCache};
use super::table::{Condition, Focus, Phase, RuleTable, Selection, Where};
use crate::engine::{Cache, Candidates, Firing};
use crate::tree::{Change, Children, Fragment, MAX_SIZE, Node, Tree};
use crate::zipper::Zipper;

/// The new children of a tree above this size are packed. Those of a smaller one are left to be packed with it.
const LARGE: usize = 1 << 10;

/// What a walk counts.
pub(crate) struct Tally<'c> {
    /// How often the action of each rule ran.
    pub fired: &'c mut [u64],
    /// How many more trees may be replaced.
    pub budget: u64,
    /// The sum of the sizes of the trees that were replaced.
    pub replaced: u64,
}

/// Tries the rule at an index of the table. The error of an action is kept by the caller, so that the walk is compiled only once.
type Attempt<'w> = dyn for<'n> FnMut(usize, Node<'n>, &mut Cache<'n>, Focus<'_, 'n>) -> Attempted<()> + 'w;

/// A tree whose children are being visited.
struct Frame<'a> {
    /// The children after the one being visited.
    children: Children<'a>,
    /// Where the changes to its children start on the stack of changes.
    changes: usize,
    /// The index of the `pre` rule that made it, if one did.
    made_by: Option<u32>,
    /// Whether no `post` rule is tried on it: it was skipped, or only holds the items of a fragment.
    is_done: bool,
    /// Whether it only holds the items of a fragment.
    is_holder: bool,
}

struct Rewriter<'w, 'c, 'a> {
    table: &'w RuleTable<'w>,
    tally: &'w mut Tally<'c>,
    attempt: &'w mut Attempt<'w>,
    cache: PinningCache<'a>,
    frames: Vec<Frame<'a>>,
    /// The changes to the children of each frame in turn. When the walk ends, it holds the new root, if there is one.
    changes: Vec<Change>,
    /// The zippers of a prefix of the frames, made when a rule's query needs them.
    zippers: Vec<Rc<Zipper<'a>>>,
    /// That of the input, if the table has a grammar.
    derivation: Option<Derivation>,
    /// With a derivation, the tree that stood in the place of each frame that a `pre` rule made.
    originals: Vec<Node<'a>>,
}

/// What the rules of one phase did at a site.
#[derive(Default)]
struct Effect {
    replaced_by: Option<u32>,
    skip: bool,
}

/// Returns `None` if nothing was replaced.
pub(crate) fn rewrite<E>(
    root: Node<'_>,
    is_holder: bool,
    table: &RuleTable<'_>,
    tally: &mut Tally<'_>,
    mut attempt: impl for<'n> FnMut(usize, Node<'n>, &mut Cache<'n>, Focus<'_, 'n>) -> Attempted<E>,
) -> Result<Option<Fragment>, PassError<E>> {
    let mut failure = None;
    let result = walk(root, is_holder, table, tally, &mut |rule, node, cache, focus| {
        attempt(rule, node, cache, focus).map_err(|fault| fault.map(|cause| failure = Some(cause)))
    });
    result.map_err(|error| error.map(|()| failure.expect("an action failed")))
}

fn walk(
    root: Node<'_>,
    is_holder: bool,
    table: &RuleTable<'_>,
    tally: &mut Tally<'_>,
    attempt: &mut Attempt<'_>,
) -> Result<Option<Fragment>, PassError<()>> {
    let copy = table.grammar.and_then(|_| unshared(root));
    let root = copy.as_ref().map_or(root, Tree::node);
    let derivation = table.grammar.map(|grammar| Derivation::of(grammar, root)).transpose();
    let derivation =
        derivation.map_err(|cause| PassError::new(PassErrorKind::Match(cause.clone()), None, cause.node()))?;
    let pins = Arena::with_capacity(0);
    let cache = PinningCache::new(root, &pins);
    let mut walk = Rewriter {
        table,
        tally,
        attempt,
        cache,
        frames: Vec::new(),
        changes: Vec::new(),
        zippers: Vec::new(),
        derivation,
        originals: Vec::new(),
    };
    if is_holder {
        walk.frames.push(Frame { children: root.children(), changes: 0, made_by: None, is_done: true, is_holder });
    } else {
        walk.enter(root)?;
    }
    while let Some(frame) = walk.frames.last_mut() {
        match frame.children.next() {
            Some(child) => walk.enter(child)?,
            None => walk.leave()?,
        }
    }
    debug_assert!(walk.changes.len() <= 1, "each parent takes the changes to its children");
    Ok(walk.changes.pop().map(|change| change.items))
}

impl<'a> Rewriter<'_, '_, 'a> {
    /// Starts on a tree. One without children is also finished.
    #[inline(always)]
    fn enter(&mut self, node: Node<'a>) -> Result<(), PassError<()>> {
        let candidates = self.table.index(Phase::Pre).candidates_from(0, node);
        if !candidates.is_empty() {
            return self.enter_by_rules(node, candidates);
        }
        let children = node.children();
        let changes = self.changes.len();
        if children.is_empty() {
            return self.leave_unchanged(node);
        }
        self.frames.push(Frame { children, changes, made_by: None, is_done: false, is_holder: false });
        Ok(())
    }

    #[inline(never)]
    fn enter_by_rules(&mut self, node: Node<'a>, candidates: Candidates) -> Result<(), PassError<()>> {
        let mut current = Current::Original(node);
        let Effect { replaced_by: made_by, skip } = self.apply(Phase::Pre, node, &mut current, candidates)?;
        if made_by.is_some() && self.derivation.is_some() {
            self.originals.push(node);
        }
        let (node, is_holder) = match &current {
            Current::Original(node) | Current::Pinned(node) => (*node, false),
            Current::Fresh(new) => (self.cache.pin(new), new.as_tree().is_none()),
        };
        let children = if skip { node.children().exhausted() } else { node.children() };
        let changes = self.changes.len();
        self.frames.push(Frame { children, changes, made_by, is_done: skip || is_holder, is_holder });
        Ok(())
    }

    /// Finishes the innermost frame.
    #[inline(always)]
    fn leave(&mut self) -> Result<(), PassError<()>> {
        let frame = self.frames.pop().expect("only a tree that was entered is left");
        if self.zippers.len() > self.frames.len() {
            self.zippers.pop();
        }
        match (self.changes.len() > frame.changes || frame.made_by.is_some(), frame.is_done) {
            (true, _) => self.leave_changed(&frame),
            (false, false) => self.leave_unchanged(frame.children.parent()),
            (false, true) => Ok(()),
        }
    }

    #[inline(always)]
    fn leave_unchanged(&mut self, node: Node<'a>) -> Result<(), PassError<()>> {
        let candidates = self.table.index(Phase::Post).candidates_from(0, node);
        if candidates.is_empty() { Ok(()) } else { self.finish(node, Current::Original(node), candidates) }
    }

    /// Finishes a tree that is new or has new children.
    #[inline(never)]
    fn leave_changed(&mut self, frame: &Frame<'a>) -> Result<(), PassError<()>> {
        let node = frame.children.parent();
        let current = if self.changes.len() > frame.changes || frame.is_holder {
            let tree = match self.changes.len() > frame.changes {
                true => node.with_changes(self.changes.drain(frame.changes..)),
                false => node.to_tree(),
            };
            if tree.node().size() > MAX_SIZE {
                return Err(PassError::new(PassErrorKind::TooLarge, None, node));
            }
            Current::Fresh(if frame.is_holder { Fragment::held_by(tree) } else { tree.into() })
        } else {
            Current::Pinned(node)
        };
        let candidates = match frame.is_done {
            true => Candidates::NONE,
            false => self.table.index(Phase::Post).candidates_from(0, current.holder()),
        };
        let original = self.originals.pop_if(|_| frame.made_by.is_some()).unwrap_or(node);
        self.finish(original, current, candidates)
    }

    /// Tries the `post` rules, and hands whatever is new to the parent.
    #[inline(never)]
    fn finish(
        &mut self,
        original: Node<'a>,
        mut current: Current<'a>,
        candidates: Candidates,
    ) -> Result<(), PassError<()>> {
        self.apply(Phase::Post, original, &mut current, candidates)?;
        let Some(mut items) = current.into_change() else { return Ok(()) };
        let siblings = self.frames.last().map(|parent| &parent.children);
        if siblings.is_some_and(|siblings| siblings.parent().size() > LARGE) {
            items.pack();
        }
        // The root has no siblings, and nothing reads the position of its change.
        let after = siblings.map_or(0, Children::next_index);
        // Unlike `push`, this writes it in place. A copy from the stack stalls the processor.
        self.changes.extend(std::iter::once_with(|| Change { after, items }));
        Ok(())
    }

    /// Tries each rule of `phase` once, in order, leaving out those that the index rules out.
    ///
    /// `original` is the tree that was entered here, whose position in the grammar `current` has taken over.
    #[inline(always)]
    fn apply(
        &mut self,
        phase: Phase,
        original: Node<'a>,
        current: &mut Current<'a>,
        mut candidates: Candidates,
    ) -> Result<Effect, PassError<()>> {
        let index = self.table.index(phase);
        let mut effect = Effect::default();
        while let Some(rule) = candidates.next(index, current.holder()) {
            let info = &self.table.rules[rule];
            let attempted = match info.condition {
                None => self.attempt_alone(rule, current),
                Some(condition) => self.attempt_if(condition, rule, original, current),
            };
            let Some(outcome) = attempted.map_err(|fault| current.fault(info, fault))? else { continue };
            self.tally.fired[rule] += 1;
            info.program.observe_firing(|| {
                let (before, after) = (current.holder(), outcome.replacement.as_ref());
                Firing { pass: self.table.name, rule: info.name, before, after }
            });
            effect.skip = outcome.skip;
            if let Some(replacement) = outcome.replacement {
                self.tally.budget =
                    self.tally.budget.checked_sub(1).ok_or_else(|| self.out_of_budget(rule, current))?;
                self.tally.replaced = self.tally.replaced.saturating_add(current.holder().size() as u64);
                let is_tree = replacement.as_tree().is_some();
                current.replace(info, replacement)?;
                effect.replaced_by = Some(rule as u32);
                if !is_tree {
                    break;
                }
                candidates = index.candidates_from(rule + 1, current.holder());
            }
            if effect.skip || self.table.selection == Selection::FirstMatch {
                break;
            }
        }
        Ok(effect)
    }

    /// Tries a rule that needs nothing but the tree.
    #[inline(always)]
    fn attempt_alone(&mut self, rule: usize, current: &mut Current<'a>) -> Attempted<()> {
        self.cache.attempt(&self.table.rules[rule], current, |node, cache| (self.attempt)(rule, node, cache, None))
    }

    /// Tries a rule that has a condition.
    #[inline(never)]
    fn attempt_if(
        &mut self,
        condition: Condition,
        rule: usize,
        original: Node<'a>,
        current: &mut Current<'a>,
    ) -> Attempted<()> {
        if let Some(language) = condition.position
            && !self.derivation.as_ref().expect("a table with positions has a grammar").takes(language, original)
        {
            return Ok(None);
        }
        let Some(query) = condition.query else { return self.attempt_alone(rule, current) };
        let node = current.holder();
        // An error is left for the rule itself to meet.
        if !(condition.test)(node, &mut Cache::limited(node)).unwrap_or(true) {
            return Ok(None);
        }
        match query {
            Where::Apart(holds) if !holds(self.focus(node)) => Ok(None),
            Where::Apart(_) => self.attempt_alone(rule, current),
            Where::Shared => {
                let node = self.cache.pin_current(current);
                let focus = self.focus(node);
                (self.attempt)(rule, node, &mut self.cache.cache, Some(&focus))
            }
        }
    }

    /// The zipper of the current tree, among the trees as they were entered.
    fn focus<'n>(&mut self, node: Node<'n>) -> Rc<Zipper<'n>>
    where
        'a: 'n,
    {
        let parent = Zipper::of_path(&mut self.zippers, &self.frames, |frame| &frame.children);
        match parent.zip(self.frames.last()) {
            Some((parent, frame)) => parent.down(node, &frame.children),
            None => Zipper::root(node),
        }
    }

    /// Blames the `pre` rule that has made the most trees on the path, if it has made several, since it keeps matching
    /// inside its own result. Otherwise it blames the `last` rule that fired.
    #[cold]
    fn out_of_budget(&self, last: usize, current: &Current<'_>) -> PassError<()> {
        let mut made = vec![0; self.table.rules.len()];
        self.frames.iter().filter_map(|frame| frame.made_by).for_each(|rule| made[rule as usize] += 1);
        let most = (0..made.len()).max_by_key(|&rule| made[rule]).filter(|&rule| made[rule] > 1);
        current.error(&self.table.rules[most.unwrap_or(last)], PassErrorKind::Budget)
    }
}
