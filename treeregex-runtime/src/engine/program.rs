//! A compiled pattern: NFA instructions in routines, and the prefilters that rule out a tree without running them.
//!
//! A macro writes a [`Program`] into a `static`, and a run-time pattern owns one: hence the `Cow`s.
//!
//! Invariants, which the lowering in `treeregex-syntax` establishes:
//!
//! - The instructions of a routine stand together and end in `Return`. No jump leaves them.
//! - On every path, `Open` and `Close` nest like brackets within one routine.
//! - A prefilter never rules out a tree that matches. Kinds are tested nowhere else, so a routine's cannot be skipped.

use std::borrow::Cow;
use std::ops::Index;

use super::class::Class;
use super::source_map::SourceMap;
use crate::code::{CodeStep, RoleRange};
use crate::indices::{ClassIndex, ExternIndex, InstIndex, JoinIndex, RoutineIndex, Slot};
use crate::tree::{Fragment, Node};

/// One or more compiled patterns.
#[derive(Clone, Debug)]
pub struct Program {
    /// What errors call it.
    pub name: Cow<'static, str>,
    /// The patterns that the first routine tries, in order.
    pub variants: Cow<'static, [Variant]>,
    /// The instructions of all routines.
    pub insts: Cow<'static, [Inst]>,
    /// In the order of their instructions. The first is [`RoutineIndex::MAIN`].
    pub routines: Cow<'static, [Routine]>,
    /// Indexed by [`ItemTest::Class`].
    pub classes: Cow<'static, [Class]>,
    /// Indexed by [`Callee::Extern`].
    pub externs: Cow<'static, [fn() -> &'static Program]>,
    /// For its code patterns, in the order of the instructions. There is one for each change of dialect.
    pub roles: Cow<'static, [RoleRange]>,
    /// A literal prefilter: text that every matching tree holds. It may be empty.
    pub required: Cow<'static, str>,
    /// Whether any routine has a backreference, so that steps count toward the work limit.
    pub has_backreference: bool,
    /// Where its instructions come from.
    pub map: Option<SourceMap>,
    /// Who is told when the program is used.
    pub observer: Option<&'static Observer>,
}

macro_rules! indexed_by {
    ($($entry:ty: $index:ty),*) => {$(
        impl Index<$index> for [$entry] {
            type Output = $entry;

            #[inline]
            fn index(&self, index: $index) -> &$entry {
                &self[index.index()]
            }
        }
    )*};
}

indexed_by!(Inst: InstIndex, Routine: RoutineIndex, Class: ClassIndex);

/// One pattern of a program.
#[derive(Clone, Debug)]
pub struct Variant {
    /// Empty unless the program is an enum's.
    pub name: Cow<'static, str>,
    /// Its text.
    pub source: Cow<'static, str>,
    /// Words that a failed check shows in place of its text.
    pub description: Option<Cow<'static, str>>,
    /// The routine that tests it.
    pub routine: RoutineIndex,
    /// Its own text without white space, and with `@` for each child: what a tree that nearly matches resembles.
    pub sketch: Cow<'static, str>,
    /// The text of the child that names its form, such as the `if` of an S-expression.
    pub keyword: Option<Cow<'static, str>>,
    /// At each depth that is listed, a matching tree has one of these prefixes.
    pub prefixes: Cow<'static, [TextPrefix]>,
    /// How a matching tree can start and end.
    pub first_last: FirstLast,
}

/// The FIRST and LAST sets of a pattern, with one bit for each ASCII character. They say nothing about any other character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FirstLast {
    /// What the tree's own text can start with.
    pub first: u128,
    /// What its last item can be. If that can be a tree, all bits are set.
    pub last: u128,
}

impl Variant {
    /// The most characters in a sketch.
    pub const SKETCH: usize = 48;
}

/// A literal prefix of the text of a tree, leaving out white space and the text of its children.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TextPrefix {
    /// 0 for the tree itself, 1 for its first child, 2 for the first child of that, and so on.
    pub depth: usize,
    /// ASCII, and not empty.
    pub text: Cow<'static, str>,
}

/// The test of one tree: an NFA over its items.
#[derive(Clone, Debug)]
pub struct Routine {
    /// Its first instruction.
    pub start: InstIndex,
    /// How many points it has at which paths meet.
    pub joins: u32,
    /// What the tree must be like for the routine to run at all.
    pub prefilter: Prefilter,
    /// Whether it or a part that it calls uses a repeated name. If not, its first match is as good as any other.
    pub has_backreference: bool,
    /// Whether one tree may be asked many times, so that the answer is worth keeping.
    pub is_memoized: bool,
}

/// The test of a tree that takes no look at its items: its kind and its number of children.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Prefilter {
    /// The kinds allowed. An empty list allows every kind, and trees without one.
    pub kinds: Cow<'static, [Cow<'static, str>]>,
    /// Whether a comment is allowed.
    pub comment: bool,
    /// The fewest children.
    pub min_children: usize,
    /// The most children.
    pub max_children: usize,
}

impl Prefilter {
    #[inline]
    pub(crate) fn admits(&self, node: Node<'_>) -> bool {
        (self.min_children..=self.max_children).contains(&node.child_count()) && self.admits_kind(node)
    }

    /// Whether the kind of `node` is allowed.
    #[inline]
    pub fn admits_kind(&self, node: Node<'_>) -> bool {
        (self.comment || !node.is_comment()) && (self.kinds.is_empty() || self.lists(node.kind()))
    }

    /// Whether `kind` is one of its kinds.
    #[inline]
    pub fn lists(&self, kind: Option<&str>) -> bool {
        kind.is_some_and(|kind| self.kinds.iter().any(|allowed| allowed == kind))
    }
}

/// One step of a routine. An instruction that does not hold makes the engine backtrack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Inst {
    /// Takes these characters.
    Literal(Cow<'static, str>),
    /// Takes one item.
    One(ItemTest),
    /// A greedy `*`: takes as many items as it can, and gives them back one by one. It has a join of its own.
    Run(ItemTest, JoinIndex),
    /// Takes all text before the next tree, and gives none back.
    SkipText,
    /// A zero-width assertion about the items on both sides.
    Assert(Boundary),
    /// Holds when no item is left.
    End,
    /// A choice between two paths.
    Split {
        /// The path that is tried first.
        first: InstIndex,
        /// The path to backtrack to.
        second: InstIndex,
    },
    /// Goes to an instruction.
    Jump(InstIndex),
    /// Goes to an instruction if the tree's own text holds no layout.
    IfVerbatim(InstIndex),
    /// Where paths meet. Only the first to arrive at each position goes on, which keeps matching linear.
    Join(JoinIndex),
    /// Tests a tree with another routine.
    Call(Callee, CallTarget),
    /// A negative look-ahead: holds if the routine rejects the tree, or if there is no tree.
    Reject(Callee, CallTarget),
    /// Starts a text or slice capture.
    Open {
        /// Whether its name is repeated.
        repeated: bool,
    },
    /// Ends the innermost open capture.
    Close(CaptureSite, CaptureShape),
    /// Captures the routine's tree.
    CaptureTree(CaptureSite),
    /// Notes that the routine's tree is the hole of a context.
    HoleHere,
    /// Notes that the hole is in the child that was just passed.
    HoleInChild,
    /// Captures the routine's tree with the hole that was just found, if there is a slot.
    CaptureContext(Option<Slot>),
    /// A step of a code pattern.
    Code(CodeStep),
    /// Does nothing. The stepper stops here.
    Break,
    /// Never holds.
    Fail,
    /// The tree matches.
    Return,
}

/// A test of one item.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemTest {
    /// A character of a class.
    Class(ClassIndex),
    /// Anything.
    Any,
    /// White space that is layout.
    Space,
    /// White space or a comment that is layout.
    Layout,
}

/// A test of the items on both sides of a position. A tree is not a word character.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Boundary {
    /// `\b`
    Word,
    /// `\B`
    NotWord,
    /// `\b{start}`
    Start,
    /// `\b{end}`
    End,
    /// `\b{start-half}`
    StartHalf,
    /// `\b{end-half}`
    EndHalf,
    /// Anywhere but between two word characters.
    OutsideWord,
}

/// The routine that a call runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Callee {
    /// A part of the calling pattern.
    Part(RoutineIndex),
    /// A named pattern in this program. Its captures are its own.
    Named(RoutineIndex),
    /// Another program. Its captures are its own.
    Extern(ExternIndex),
}

/// The tree that a call tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CallTarget {
    /// The routine's own tree.
    This,
    /// The next item, which is taken.
    Next,
    /// The next item, which is left.
    Ahead,
    /// The next item that is not layout, which is left.
    PastLayout,
}

/// One place in a pattern that captures. A name that is written twice has two, with the same slot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CaptureSite {
    /// The capture that it fills.
    pub slot: Slot,
    /// Set if its name is repeated. The first site that a path comes to binds it, and the others are backreferences.
    pub comparison: Option<Comparison>,
}

/// How two uses of a name are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// Equal items.
    Exact,
    /// Equal tokens, as in layout mode.
    Tokens,
    /// Equal trees, apart from their layout and kinds.
    Nesting,
}

/// What a capture of a stretch of items gives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaptureShape {
    /// Characters only.
    Text,
    /// Characters and trees.
    Slice,
    /// Characters and trees, without white space at either end.
    TrimmedSlice,
}

/// Whether a call looks at one tree or searches it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// The whole tree must match.
    Root,
    /// Every tree in it is tried.
    Everywhere,
}

/// A rule that has run its action.
pub struct Firing<'f> {
    /// The pass, or nothing for `replace_all`.
    pub pass: &'f str,
    /// The rule.
    pub rule: &'f str,
    /// The tree that it matched.
    pub before: Node<'f>,
    /// What replaces that.
    pub after: Option<&'f Fragment>,
}

/// Records what a program is used for.
#[derive(Debug)]
pub struct Observer {
    /// Is called before a tree is matched or searched.
    pub matching: fn(&Program, Node<'_>, Reach),
    /// Is called when a rule has fired.
    pub fired: fn(&Program, Firing<'_>),
}

impl Program {
    #[inline]
    fn observer(&self) -> Option<&'static Observer> {
        if cfg!(feature = "stepper") { self.observer } else { None }
    }

    /// Tells the observer, if there is one, that `node` is about to be matched.
    #[inline]
    pub fn observe(&self, node: Node<'_>, reach: Reach) {
        if let Some(observer) = self.observer() {
            (observer.matching)(self, node, reach);
        }
    }

    #[inline]
    pub(crate) fn observe_firing<'f>(&self, firing: impl FnOnce() -> Firing<'f>) {
        if let Some(observer) = self.observer() {
            (observer.fired)(self, firing());
        }
    }
}
