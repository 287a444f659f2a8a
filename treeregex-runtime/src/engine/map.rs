//! Where the instructions of a program come from, for the stepper.

use std::borrow::Cow;

use super::Program;
use crate::indices::InstIndex;
use crate::{Fragment, Node};

/// The patterns behind a program. A macro leaves it out unless the feature `stepper` is on.
#[derive(Clone, Debug)]
pub struct SourceMap {
    /// Each pattern.
    pub sources: Cow<'static, [PatternSource]>,
    /// Sorted by instruction. A mark holds up to the next one, and a literal has one for each character.
    pub mappings: Cow<'static, [Mapping]>,
}

/// One pattern.
#[derive(Clone, Debug)]
pub struct PatternSource {
    /// The matcher and variant that it belongs to.
    pub title: Cow<'static, str>,
    /// Its text.
    pub text: Cow<'static, str>,
    /// Whether that is a code pattern.
    pub is_code: bool,
    /// The name or number of each capture.
    pub captures: Cow<'static, [Cow<'static, str>]>,
    /// The break points that stand outside every tree, as ranges of bytes.
    pub breaks: Cow<'static, [(u32, u32)]>,
}

/// The bytes of a pattern that an instruction comes from.
#[derive(Clone, Copy, Debug, Default)]
pub struct Mapping {
    /// The instruction.
    pub pc: InstIndex,
    /// The pattern, as an index into [`SourceMap::sources`].
    pub source: u32,
    /// The first byte.
    pub start: u32,
    /// The byte after the last.
    pub end: u32,
}

impl Mapping {
    /// Shorter than the struct expression, for generated code.
    pub const fn new(pc: u32, source: u32, start: u32, end: u32) -> Self {
        Mapping { pc: InstIndex(pc), source, start, end }
    }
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
