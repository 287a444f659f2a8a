//! Why a tree is not in a language.
//!
//! The diagnosis descends from the root. At each tree it looks for a variant that would match if every `(?&Name)` held.
//! If there is one, the fault is in a subtree that such a reference refuses, and it goes on there. If there is none,
//! this tree is at fault, and the variants are ranked by edit distance to suggest what was meant.

use std::collections::HashMap;
use std::{error, fmt, ptr};

use crate::engine::{Backtracker, Cache, Callee, Program, Variant};
use crate::error::{MatchError, MatchErrorKind, Prefix, excerpt};
use crate::indices::RoutineIndex;
use crate::rounds::UnequalLists;
use crate::tree::{Draft, Item, Node, NodeAddress, Place, Tree, is_space};

/// The most variants that an error suggests.
const MAX_SUGGESTIONS: usize = 3;
/// A suggestion scores at least this share of the best one's score.
const MIN_RELATIVE_SCORE: f64 = 0.8;
/// What the right number of children adds to a score. The right kind adds 1, and so does the same text.
const CHILD_COUNT_SCORE: f64 = 0.125;

/// A tree that is not in a language, and the deepest subtree that is at fault.
///
/// ```
/// use treeregex::{Tree, treeregex};
///
/// treeregex! {
///     enum Expr {
///         Name = r"(%[a-z]+%)",
///         If = r"(%if (?&Expr) then (?&Expr) else (?&Expr)%)",
///         Not = r"(%not (?&Expr)%)",
///     }
/// }
///
/// let tree: Tree = "(%not (%if (%a%) then (%b%)%)%)".parse()?;
/// let error = Expr::check(tree).unwrap_err();
/// assert_eq!(error.node().text(), "if a then b");
/// assert_eq!(error.place().unwrap().column(), 7);
/// assert!(error.closest().eq(["Expr::If"]));
/// # Ok::<(), treeregex::ReadError>(())
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct CheckError(Box<Diagnosis>);

#[derive(Clone, PartialEq, Eq)]
struct Diagnosis {
    language: &'static str,
    tree: Tree,
    cause: Cause,
    /// Empty unless the tree does not match.
    expected: Vec<&'static str>,
    closest: Vec<Suggestion>,
}

#[derive(Clone, PartialEq, Eq)]
enum Cause {
    /// With the start of the tree, for the message.
    NoMatch {
        found: String,
    },
    WorkLimit,
    /// A template could not be filled, so there is no tree to check.
    UnequalLists(UnequalLists),
}

/// A variant that nearly matches.
#[derive(Clone, PartialEq, Eq)]
struct Suggestion {
    name: String,
    pattern: &'static str,
    /// The words of its `#[expected]`.
    description: Option<&'static str>,
}

impl fmt::Display for Suggestion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.description {
            Some(description) => write!(f, "`{}` ({description})", self.name),
            None => write!(f, "`{}` = `{}`", self.name, self.pattern),
        }
    }
}

/// A subtree that a `(?&Name)` asked about.
struct Asked<'t> {
    node: Node<'t>,
    refused_by: Languages,
    is_accepted: bool,
}

/// A set, in the order of insertion.
type Languages = Vec<&'static Program>;

fn add(languages: &mut Languages, language: &'static Program) {
    if !languages.iter().any(|known| ptr::eq(*known, language)) {
        languages.push(language);
    }
}

/// Runs one variant on `node`, with `answer` for every `(?&Name)` that is about a tree inside it.
///
/// A language that is asked about `node` itself is added to `aliases`, so that its variants can be suggested too.
fn accepts<'t>(
    (program, variant): (&'static Program, &Variant),
    node: Node<'t>,
    aliases: &mut Languages,
    mut answer: impl FnMut(&'static Program, Node<'t>) -> bool,
) -> bool {
    let mut oracle = |language: Option<&'static Program>, asked: Node<'t>| {
        if asked.id() == node.id() {
            add(aliases, language.unwrap_or(program));
            return None;
        }
        Some(answer(language.unwrap_or(program), asked))
    };
    runs((program, variant), node, &mut oracle)
}

/// Runs one variant on `node`. A `(?&Name)` that `oracle` does not answer is matched.
fn runs<'t>(
    (program, variant): (&'static Program, &Variant),
    node: Node<'t>,
    oracle: &mut impl FnMut(Option<&'static Program>, Node<'t>) -> Option<bool>,
) -> bool {
    let callee = Callee::Part(variant.routine);
    let mut allowance = Cache::limited(node).allowance;
    // The check has already failed, so running out of work here only makes the diagnosis less exact.
    Backtracker::default().run(program, callee, node, &mut allowance, Some(oracle)).unwrap_or(false)
}

/// Whether `node` would be in one of `expected` if it were in `alias`. That is not so for an alias that a `(?!…)` excludes.
fn would_do(alias: &'static Program, expected: &Languages, node: Node<'_>) -> bool {
    variants(expected).any(|(program, variant)| {
        let mut oracle = |language: Option<&'static Program>, asked: Node<'_>| {
            (asked.id() != node.id() || ptr::eq(language.unwrap_or(program), alias)).then_some(true)
        };
        runs((program, variant), node, &mut oracle)
    })
}

fn variants(languages: &Languages) -> impl Iterator<Item = (&'static Program, &'static Variant)> {
    languages.iter().flat_map(|&program| program.variants.iter().map(move |variant| (program, variant)))
}

/// The variants of `aliases` that have the keyword of `node`. If none has, all of `languages`.
fn meant_variants(
    languages: &Languages,
    aliases: &Languages,
    node: Node<'_>,
) -> Vec<(&'static Program, &'static Variant)> {
    let first = node.children().find(|child| !child.is_comment()).filter(|first| first.child_count() == 0);
    let keyword = first.map(Node::text);
    let named: Vec<_> =
        variants(aliases).filter(|(_, variant)| keyword.is_some() && variant.keyword == keyword).collect();
    if named.is_empty() { variants(languages).collect() } else { named }
}

/// The tree inside `node` that keeps it out of `expected`, with what that should have been.
///
/// There is none if no variant has the shape of `node`, whatever its subtrees are.
fn culprit<'t>(
    expected: &Languages,
    node: Node<'t>,
    aliases: &mut Languages,
    cache: &mut Cache<'t>,
) -> Option<(Node<'t>, Languages)> {
    let mut asked = Vec::<Asked<'t>>::new();
    let mut numbers = HashMap::<NodeAddress, usize>::new();
    // This finds the aliases, among which a keyword may be.
    for variant in variants(expected) {
        accepts(variant, node, aliases, |_, _| true);
    }
    for variant in meant_variants(expected, aliases, node) {
        if accepts(variant, node, aliases, |_, _| true) {
            accepts(variant, node, aliases, |language, inner| {
                let number = *numbers.entry(inner.id()).or_insert(asked.len());
                if number == asked.len() {
                    asked.push(Asked { node: inner, refused_by: Vec::new(), is_accepted: false });
                }
                let holds = cache.test(language, RoutineIndex::MAIN, inner).unwrap_or(false);
                if holds {
                    asked[number].is_accepted = true
                } else {
                    add(&mut asked[number].refused_by, language)
                }
                holds
            });
        }
    }
    let refused = asked.into_iter().filter(|subtree| !subtree.refused_by.is_empty());
    // The last one, but one that no language accepts comes before one that some does.
    refused.max_by_key(|subtree| !subtree.is_accepted).map(|subtree| (subtree.node, subtree.refused_by))
}

/// The variants that are most like `node`, best first.
///
/// It compares *sketches*: the start of a tree's own text without white space, with `@` for each child.
fn closest(languages: &Languages, node: Node<'_>) -> Vec<Suggestion> {
    let pieces = node.items().map(|item| if let Item::Text(text) = item { text } else { "@" });
    let sketch: String = pieces.flat_map(str::chars).filter(|&c| !is_space(c)).take(Variant::SKETCH).collect();
    let likeness = |program: &Program, variant: &Variant| {
        let prefilter = &program.routines[variant.routine].prefilter;
        let same_kind = node.kind().is_some_and(|kind| prefilter.kinds.iter().any(|wanted| wanted == kind));
        let same_children = (prefilter.min_children..=prefilter.max_children).contains(&node.child_count());
        strsim::normalized_levenshtein(&sketch, &variant.sketch)
            + f64::from(same_kind)
            + f64::from(same_children) * CHILD_COUNT_SCORE
    };
    let mut scored: Vec<_> = meant_variants(languages, languages, node)
        .into_iter()
        .map(|(program, variant)| (likeness(program, variant), program, variant))
        .collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let best = scored.first().map_or(0.0, |first| first.0);
    let near = scored.into_iter().take(MAX_SUGGESTIONS).filter(|(likeness, ..)| *likeness >= best * MIN_RELATIVE_SCORE);
    near.map(|(_, program, variant)| {
        let separator = if variant.name.is_empty() { "" } else { "::" };
        Suggestion {
            name: format!("{}{separator}{}", program.name, variant.name),
            pattern: &variant.source,
            description: variant.description.as_deref(),
        }
    })
    .collect()
}

/// Whether `language`, or one that it refers to directly, has a keyword.
fn keywords_in_reach(language: &'static Program) -> bool {
    let referred = language.externs.iter().map(|program| program());
    referred.chain([language]).any(|program| program.variants.iter().any(|variant| variant.keyword.is_some()))
}

impl CheckError {
    #[cold]
    pub(crate) fn diagnose(language: &'static Program, root: Node<'_>) -> Self {
        let mut cache = Cache::limited(root);
        let mut node = root;
        let mut expected = vec![language];
        let mut aliases = loop {
            let mut aliases = expected.clone();
            match culprit(&expected, node, &mut aliases, &mut cache) {
                Some(inner) => (node, expected) = inner,
                None => break aliases,
            }
        };
        aliases.retain(|&alias| expected.iter().any(|&it| ptr::eq(it, alias)) || would_do(alias, &expected, node));
        // The brackets of a language with keywords show its structure.
        let has_keywords = keywords_in_reach(language);
        CheckError(Box::new(Diagnosis {
            language: &language.name,
            tree: node.to_tree(),
            cause: Cause::NoMatch { found: if has_keywords { excerpt(node.text()) } else { excerpt(node) } },
            expected: expected.iter().map(|program| &*program.name).collect(),
            closest: closest(&aliases, node),
        }))
    }

    pub(crate) fn undecided(language: &'static Program, error: &MatchError) -> Self {
        CheckError::unchecked(language, error.node().to_tree(), Cause::WorkLimit)
    }

    pub(crate) fn unfilled(language: &'static Program, lists: UnequalLists) -> Self {
        CheckError::unchecked(language, Draft::new(None).into_tree(), Cause::UnequalLists(lists))
    }

    fn unchecked(language: &'static Program, tree: Tree, cause: Cause) -> Self {
        let language = &language.name;
        CheckError(Box::new(Diagnosis { language, tree, cause, expected: Vec::new(), closest: Vec::new() }))
    }

    /// The language that the whole tree was checked against.
    ///
    /// ```
    /// # use treeregex::{Tree, treeregex};
    /// treeregex! {
    ///     enum Expr { Name = r"(%[a-z]+%)", Not = r"(%not (?&Expr)%)" }
    ///     struct Print = r"(%print (?&Expr)%)";
    /// }
    ///
    /// let error = Print::check(Tree::read("(%print (%nut (%x%)%)%)")?).unwrap_err();
    /// assert_eq!(error.language(), "Print");
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn language(&self) -> &str {
        self.0.language
    }

    /// The deepest subtree that is at fault. [`CheckError`] has an example of this and of its place.
    pub fn node(&self) -> Node<'_> {
        self.0.tree.node()
    }

    /// Where that subtree is in its source.
    pub fn place(&self) -> Option<Place<'_>> {
        self.node().place()
    }

    /// The languages that would have done for that subtree. There are none if
    /// a repeated name took the check past the work limit, or if the lists of a template
    /// differ in length. Then there is no tree, and [`node`](Self::node) is an empty one.
    ///
    /// ```
    /// # use treeregex::{Tree, treeregex};
    /// treeregex! {
    ///     enum Expr { Name = r"(%[a-z]+%)", Not = r"(%not (?&Expr)%)" }
    ///     struct Print = r"(%print (?&Expr)%)";
    /// }
    ///
    /// let error = Print::check(Tree::read("(%print (%nut (%x%)%)%)")?).unwrap_err();
    /// assert!(error.expected().eq(["Expr"]));
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn expected(&self) -> impl Iterator<Item = &str> {
        self.0.expected.iter().copied()
    }

    /// The variants that came closest, as `Language::Variant`, best first.
    ///
    /// ```
    /// # use treeregex::{Tree, treeregex};
    /// treeregex! {
    ///     enum Expr { Name = r"(%[a-z]+%)", Not = r"(%not (?&Expr)%)" }
    ///     struct Print = r"(%print (?&Expr)%)";
    /// }
    ///
    /// let error = Print::check(Tree::read("(%print (%nut (%x%)%)%)")?).unwrap_err();
    /// assert_eq!(error.closest().next(), Some("Expr::Not"));
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn closest(&self) -> impl Iterator<Item = &str> {
        self.0.closest.iter().map(|suggestion| suggestion.name.as_str())
    }

    /// The words that `#[expected]` gives to the closest variants, for a message in the terms of your own language.
    ///
    /// ```
    /// # use treeregex::{Tree, treeregex};
    /// treeregex! {
    ///     enum Expr { Name = r"(%[a-z]+%)", #[expected("not EXPRESSION")] Not = r"(%not (?&Expr)%)" }
    /// }
    ///
    /// let error = Expr::check(Tree::read("(%nut (%x%)%)")?).unwrap_err();
    /// assert!(error.descriptions().eq(["not EXPRESSION"]));
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn descriptions(&self) -> impl Iterator<Item = &str> {
        self.0.closest.iter().filter_map(|suggestion| suggestion.description)
    }

    /// What the error displays as, without its place, for a report that draws the source itself.
    ///
    /// ```
    /// # use treeregex::{Tree, treeregex};
    /// treeregex! {
    ///     #[expected("a name in lower case")]
    ///     struct Name = r"(%[a-z]+%)";
    /// }
    ///
    /// let error = Name::check(Tree::read("(%X%)")?).unwrap_err();
    /// assert_eq!(
    ///     error.message(),
    ///     "the tree is not in `Name`: expected `Name`, found `(%X%)`; closest: `Name` (a name in lower case)"
    /// );
    /// # Ok::<(), treeregex::ReadError>(())
    /// ```
    pub fn message(&self) -> String {
        format!("the tree is {}", self.complaint())
    }

    /// The message after its subject.
    pub(crate) fn complaint(&self) -> String {
        let Diagnosis { language, cause, expected, closest, .. } = &*self.0;
        let found = match cause {
            Cause::NoMatch { found } => found,
            Cause::WorkLimit => return format!("not known to be in `{language}`: {}", MatchErrorKind::WorkLimit),
            Cause::UnequalLists(lists) => return format!("not made for `{language}`: {lists}"),
        };
        let closest: Vec<_> = closest.iter().map(Suggestion::to_string).collect();
        let expected = expected.join("` or `");
        let closest = closest.join(", ");
        format!("not in `{language}`: expected `{expected}`, found `{found}`; closest: {closest}")
    }
}

impl fmt::Display for CheckError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", Prefix(self.place()), self.message())
    }
}

impl fmt::Debug for CheckError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "CheckError({self})")
    }
}

impl error::Error for CheckError {}
