//! A source map: where in their patterns the instructions of a program are written. Only the stepper reads it.

use std::borrow::Cow;

use crate::indices::InstIndex;

/// The patterns behind a program. A macro leaves it out unless the feature `stepper` is on.
#[derive(Clone, Debug)]
pub struct SourceMap {
    /// Each pattern.
    pub sources: Cow<'static, [PatternSource]>,
    /// Sorted by instruction. A mapping holds up to the next one, and a literal has one for each character.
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
