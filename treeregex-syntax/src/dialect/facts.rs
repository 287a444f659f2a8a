//! What a dialect consists of.

use std::fmt;

use treeregex_runtime::support::{KindRole, RoleTable, UNPARSED};

use super::kind_set::KindSet;
use super::lexicon::Lexicon;
use super::misreading::{Masked, Repairer};
use super::precedence::Precedence;
use super::rewriting::Rewriting;

/// What is known about a language without its grammar.
pub struct Dialect {
    /// Its name, and then its aliases. The dialect of no known language has none.
    pub names: &'static [&'static str],
    /// The extensions of its files. One in lower case matches in any case.
    pub extensions: &'static [&'static str],
    /// Further extensions, which go to another language first.
    pub shared_extensions: &'static [&'static str],
    /// How the content of a file with a shared extension shows that it is in this language.
    pub sniffing: Option<Sniffing>,
    /// How a file names its encoding.
    pub encoding_declaration: Option<EncodingDeclaration>,
    /// How a code pattern splits into tokens.
    pub lexicon: Lexicon,
    /// How its grammar's trees become ours.
    pub parsing: Parsing,
    /// How its operators group.
    pub precedence: Precedence,
    /// The kind of statement whose `;` is outside its tree, if a pattern may still end with that.
    pub unterminated_statement: Option<&'static str>,
    /// The kinds whose structure code patterns and rewrites respect.
    pub roles: &'static [(KindRole, &'static [&'static str])],
    /// How a rewritten tree becomes text.
    pub rewriting: Rewriting,
    /// Every kind that a parse can give.
    pub parsed_kinds: &'static [&'static str],
}

/// Content sniffing, by regexes over bytes.
#[derive(Clone, Copy, Debug)]
pub struct Sniffing {
    /// The language that the extension gives.
    pub instead_of: &'static Dialect,
    /// What is blanked out first, because it may hold a marker by chance.
    pub look_alikes: &'static [&'static str],
    /// What only this language has.
    pub markers: &'static [&'static str],
}

/// Where a file names its encoding. Each regex is over bytes, and its first group is the name.
#[derive(Clone, Copy, Debug)]
pub enum EncodingDeclaration {
    /// Where this regex matches.
    Regex(&'static str),
    /// In a `meta` element, and the name means what it does to a browser.
    MetaElement {
        /// The regex for a file without such an element.
        fallback: &'static str,
    },
}

/// How the syntax trees of a tree-sitter grammar become ours.
#[derive(Clone, Copy, Debug)]
pub struct Parsing {
    /// These become leaves of kind `comment`.
    pub comments: KindSet,
    /// All that is in these becomes their own text, except interpolations.
    pub verbatim: KindSet,
    /// These stay trees inside verbatim ones.
    pub interpolations: KindSet,
    /// Whether a backslash before a line end is layout for which the grammar makes no node.
    pub has_continuations: bool,
    /// Whether the grammar takes a comment into the statement before it, where a `;` is left out.
    pub swallows_trailing_comments: bool,
    /// What a CR without an LF is.
    pub lone_cr: LoneCr,
    /// Hides from the grammar what it would stumble over.
    pub mask: fn(&mut Masked<'_>),
    /// For each kind that the grammar can get wrong, what corrects it.
    pub repairs: &'static [(&'static str, Repairer)],
}

/// When a CR without an LF after it ends a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoneCr {
    /// Always.
    EndsLine,
    /// Only in a file without any LF, which has no other line ends. Elsewhere it can be part of a comment.
    EndsLineIfNoLf,
}

impl Dialect {
    /// Its name, which is empty for the dialect of no known language.
    pub fn name(&self) -> &'static str {
        self.names.first().copied().unwrap_or_default()
    }

    /// The kinds that occur in its trees, before and after rewriting.
    pub fn kinds(&self) -> impl Iterator<Item = &'static str> + Clone {
        self.parsed_kinds.iter().copied().chain([UNPARSED])
    }

    /// Its roles, in the form in which they are looked up.
    pub fn role_table(&self) -> RoleTable {
        self.roles.iter().flat_map(|&(role, kinds)| kinds.iter().map(move |&kind| (kind, role))).collect()
    }
}

impl PartialEq for Dialect {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Dialect {}

impl fmt::Debug for Dialect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Dialect").field(&self.name()).finish()
    }
}
