//! The derivation of a tree in a language: which `(?&Name)` takes each subtree. A rule with `in Name` goes by it.
//!
//! It is found from the root down. The engine runs one language on one tree, with each reference answered from a memo
//! table, and the references on the path of its first match are derived in turn. So each pair of a language and a tree is
//! run once, and the whole is linear as matching is.
//!
//! Invariant: trees are told apart by address, so none may stand in two places. [`unshared`] sees to that.

use std::ptr;

use rustc_hash::FxHashSet;

use crate::engine::{Backtracker, Cache, Callee, Program};
use crate::error::MatchError;
use crate::indices::RoutineIndex;
use crate::tree::{Change, Children, Node, NodeAddress, Tree};

/// Each tree with each language that takes it.
pub(super) struct Derivation(FxHashSet<(NodeAddress, *const Program)>);

impl Derivation {
    /// If `root` is not in `language`, nothing inside it is taken by any.
    pub fn of<'t>(language: &'static Program, root: Node<'t>) -> Result<Self, MatchError> {
        let mut derivation = Derivation(FxHashSet::default());
        let mut answers = Cache::limited(root);
        let mut allowance = answers.allowance;
        let mut engine = Backtracker::default();
        let mut pending = vec![(language, root)];
        while let Some((program, node)) = pending.pop() {
            if !derivation.0.insert((node.id(), ptr::from_ref(program))) {
                continue;
            }
            let mut failure = None;
            let mut hook = |referred: Option<&'static Program>, asked: Node<'t>| {
                let answer = answers.test(referred.unwrap_or(program), RoutineIndex::MAIN, asked);
                Some(answer.map_err(|error| failure = Some(error)) == Ok(true))
            };
            let matched = engine.run(program, Callee::Part(RoutineIndex::MAIN), node, &mut allowance, Some(&mut hook));
            if let Some(error) = failure {
                return Err(error);
            }
            if matched.map_err(|_| MatchError::work_limit(node))? {
                engine.references(|referred, inner| pending.push((referred.unwrap_or(program), inner)));
            }
        }
        Ok(derivation)
    }

    /// Whether `node` stands where the grammar refers to `language`.
    pub fn takes(&self, language: &Program, node: Node<'_>) -> bool {
        self.0.contains(&(node.id(), ptr::from_ref(language)))
    }
}

/// An equal tree in which each subtree has an address of its own. `None` if `root` is one already.
pub(super) fn unshared(root: Node<'_>) -> Option<Tree> {
    struct Frame<'t> {
        children: Children<'t>,
        /// Where the changes to its children start.
        changes: usize,
        is_repeat: bool,
    }

    let mut seen = FxHashSet::default();
    let mut changes = Vec::new();
    let mut frames = vec![Frame { children: root.children(), changes: 0, is_repeat: false }];
    while let Some(mut frame) = frames.pop() {
        if let Some(child) = frame.children.next() {
            let is_repeat = !seen.insert(child.id());
            frames.extend([frame, Frame { children: child.children(), changes: changes.len(), is_repeat }]);
        } else if frame.is_repeat || changes.len() > frame.changes {
            let copy = frame.children.parent().with_changes(changes.drain(frame.changes..));
            let Some(parent) = frames.last() else { return Some(copy) };
            changes.push(Change { after: parent.children.next_index(), items: copy.into() });
        }
    }
    None
}
