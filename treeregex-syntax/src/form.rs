//! The checked form of a pattern: the high-level intermediate representation that all back ends read.
//!
//! Flags are gone, each capture has its slot, and every place where layout may stand is explicit. A [`TreePattern`]
//! tests one tree and a [`Seq`] its items, and each holds the other. The limit on nesting bounds recursion over them.

use treeregex_runtime::support::{Boundary, CaptureShape, CaptureSite, Gap, Slot};

use crate::chars::CharSet;
use crate::dialect::Dialect;
use crate::error::Span;

/// A test of one tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TreePattern {
    /// Any tree of these kinds.
    Any {
        /// An empty list allows every kind, and trees without one.
        kinds: Vec<String>,
        /// Whether a comment is allowed.
        comment: bool,
        /// Where it is written.
        span: Span,
    },
    /// A tree of these kinds whose items match.
    Items(Vec<String>, Box<Seq>, Span),
    /// A tree that is or holds a match, captured in this slot.
    Context(Option<Slot>, Box<TreePattern>),
    /// A tree that the named pattern matches.
    Reference(String, Span),
    /// The first of these that matches.
    Either(Vec<TreePattern>),
    /// All of these, in order.
    All(Vec<TreePattern>),
    /// A tree that does not match.
    Not(Box<TreePattern>),
    /// A match, which is captured.
    Capture(CaptureSite, Box<TreePattern>),
    /// A tree with these tokens, however it is nested.
    Code(Code),
}

impl TreePattern {
    /// Calls `change` on every test of a tree, and `change_seq` on every sequence, inner ones first.
    pub fn change_all(&mut self, change: fn(&mut TreePattern), change_seq: fn(&mut Seq)) {
        fn in_seq(seq: &mut Seq, change: fn(&mut TreePattern), change_seq: fn(&mut Seq)) {
            match seq {
                Seq::Tree(tree) | Seq::Ahead { tree, .. } => tree.change_all(change, change_seq),
                Seq::Concat(parts) | Seq::Either(parts) => {
                    parts.iter_mut().for_each(|part| in_seq(part, change, change_seq))
                }
                Seq::Repeat(_, inner) | Seq::Capture(_, _, inner) => in_seq(inner, change, change_seq),
                _ => {}
            }
            change_seq(seq);
        }

        match self {
            TreePattern::Items(_, items, _) => in_seq(items, change, change_seq),
            TreePattern::Either(trees) | TreePattern::All(trees) => {
                trees.iter_mut().for_each(|tree| tree.change_all(change, change_seq));
            }
            TreePattern::Context(_, inner) | TreePattern::Not(inner) | TreePattern::Capture(_, inner) => {
                inner.change_all(change, change_seq);
            }
            TreePattern::Any { .. } | TreePattern::Reference(..) | TreePattern::Code(_) => {}
        }
        change(self);
    }

    /// Whether it is the test that every tree passes, with no capture.
    pub fn is_any(&self) -> bool {
        matches!(self, TreePattern::Any { kinds, comment: true, .. } if kinds.is_empty())
    }

    /// Makes it refuse comments, unless it lists its kinds.
    pub fn refuse_comments(&mut self) {
        match self {
            _ if self.allowing_comments().is_some() => {}
            TreePattern::Any { kinds, .. } | TreePattern::Items(kinds, ..) if !kinds.is_empty() => {}
            TreePattern::Any { comment, .. } => *comment = false,
            TreePattern::Capture(_, inner) => inner.refuse_comments(),
            TreePattern::All(trees) if !trees.is_empty() => trees.last_mut().expect("it has one").refuse_comments(),
            TreePattern::Items(.., span) | TreePattern::Reference(_, span) => *self = Self::form(span.clone(), self),
            _ => *self = Self::form(0..0, self),
        }
    }

    fn form(span: Span, inner: &mut TreePattern) -> TreePattern {
        let inner = std::mem::replace(inner, TreePattern::All(Vec::new()));
        TreePattern::All(vec![TreePattern::Any { kinds: Vec::new(), comment: false, span }, inner])
    }

    /// The test that [`refuse_comments`](Self::refuse_comments) has made this one of, if it has.
    pub fn allowing_comments(&self) -> Option<&TreePattern> {
        let TreePattern::All(trees) = self else { return None };
        match &trees[..] {
            [TreePattern::Any { kinds, comment: false, .. }, inner] if kinds.is_empty() => Some(inner),
            _ => None,
        }
    }
}

/// A code pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    /// Its tokens and variables. With none, any tree at which a code pattern can match does.
    pub parts: Vec<CodePart>,
    /// False inside `%(` … `%)`.
    pub is_whole: bool,
    /// Whether it matches a tree that holds only one other.
    pub takes_wrapper: bool,
    /// Whether case matters only in verbatim text.
    pub ignores_case: bool,
    /// Whether its language is a built-in one, whose comments the prefilter knows.
    pub is_for_language: bool,
    /// What is known about its language.
    pub dialect: &'static Dialect,
}

/// A part of a code pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum CodePart {
    /// A token.
    Token(Token),
    /// One subtree.
    Tree {
        /// What comes before it.
        gap: Gap,
        /// Whether `tree` does more than capture it.
        is_narrowed: bool,
        /// Its test.
        tree: TreePattern,
    },
    /// Neighbouring subtrees.
    List(List),
}

/// A word, an operator or one other character.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// What comes before it.
    pub gap: Gap,
    /// Its characters.
    pub text: String,
    /// Where it is written.
    pub span: Span,
}

/// `%*name`, with the separators that it can do without when it is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct List {
    /// The separator before it.
    pub before: Option<Token>,
    /// What comes before its first member.
    pub gap: Gap,
    /// Its capture.
    pub site: Option<CaptureSite>,
    /// The separator after it.
    pub after: Option<Token>,
    /// Where it is written.
    pub span: Span,
}

/// A regular expression over items.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Seq {
    /// These characters, and where each is written.
    Literal(String, Vec<Span>),
    /// One character of a set.
    Class(CharSet, Span),
    /// One character or tree.
    AnyItem(Span),
    /// Nothing, at a boundary.
    Assert(Boundary, Span),
    /// Nothing: a break point for the stepper.
    Break(Span),
    /// One tree.
    Tree(TreePattern),
    /// Any layout.
    Layout(Layout),
    /// Nothing, depending on the next tree.
    Ahead {
        /// Whether the next item must not be a matching tree.
        negated: bool,
        /// Whether layout is passed first.
        past_layout: bool,
        /// The test.
        tree: TreePattern,
    },
    /// Each of these in turn.
    Concat(Vec<Seq>),
    /// The first of these that lets the rest match.
    Either(Vec<Seq>),
    /// A repetition.
    Repeat(Repetition, Box<Seq>),
    /// A text or slice capture.
    Capture(CaptureSite, CaptureShape, Box<Seq>),
}

/// A place where layout may stand.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Layout {
    /// Whether comments count, as they do outside text captures.
    pub comments: bool,
    /// The white space that the pattern has here, if any. It does not match inside
    /// a word, and in a verbatim tree it matches only itself.
    pub written: Option<String>,
    /// Where that is.
    pub span: Span,
}

/// How often something is repeated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Repetition {
    /// The fewest times.
    pub min: u32,
    /// The most times.
    pub max: Option<u32>,
    /// Whether more is tried first.
    pub greedy: bool,
}

impl Repetition {
    /// Whether captures under it are optional, and not lists.
    pub fn is_optional(self) -> bool {
        (self.min, self.max) == (0, Some(1))
    }
}

/// Any part of the checked form.
#[derive(Clone, Copy, Debug)]
pub enum Part<'p> {
    /// A test of one tree.
    Tree(&'p TreePattern),
    /// An expression over items.
    Seq(&'p Seq),
    /// A part of a code pattern.
    Code(&'p CodePart),
}

impl<'p> Part<'p> {
    /// This part and all parts inside it.
    pub fn descendants(self) -> impl Iterator<Item = Part<'p>> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let part = pending.pop()?;
            part.add_parts(&mut pending);
            Some(part)
        })
    }

    /// Adds the parts directly inside it, last first.
    pub(crate) fn add_parts(self, pending: &mut Vec<Self>) {
        match self {
            Part::Tree(TreePattern::Either(trees) | TreePattern::All(trees)) => {
                pending.extend(trees.iter().rev().map(Part::Tree));
            }
            Part::Tree(TreePattern::Context(_, tree) | TreePattern::Not(tree) | TreePattern::Capture(_, tree)) => {
                pending.push(Part::Tree(tree));
            }
            Part::Seq(Seq::Tree(tree) | Seq::Ahead { tree, .. }) => pending.push(Part::Tree(tree)),
            Part::Seq(Seq::Concat(parts) | Seq::Either(parts)) => pending.extend(parts.iter().rev().map(Part::Seq)),
            Part::Tree(TreePattern::Items(_, seq, _)) | Part::Seq(Seq::Repeat(_, seq) | Seq::Capture(_, _, seq)) => {
                pending.push(Part::Seq(seq));
            }
            Part::Tree(TreePattern::Code(code)) => pending.extend(code.parts.iter().rev().map(Part::Code)),
            Part::Code(CodePart::Tree { tree, .. }) => pending.push(Part::Tree(tree)),
            _ => {}
        }
    }

    /// Every tree, text and slice capture in here.
    pub fn capture_sites(self) -> impl Iterator<Item = CaptureSite> {
        self.descendants().filter_map(|part| match part {
            Part::Tree(TreePattern::Capture(site, _)) | Part::Seq(Seq::Capture(site, ..)) => Some(*site),
            Part::Code(CodePart::List(list)) => list.site,
            _ => None,
        })
    }

    /// Whether a repeated name is used in here.
    pub fn has_backreference(self) -> bool {
        self.capture_sites().any(|site| site.comparison.is_some())
    }
}

/// A `(?&Name)`.
#[derive(Clone, Debug)]
pub struct PatternReference {
    /// The name, or a path with `::`.
    pub name: String,
    /// Where it stands.
    pub span: Span,
    /// Whether it tests the pattern's own tree, and not one inside it.
    pub at_root: bool,
}
