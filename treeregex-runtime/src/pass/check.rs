//! Why a tree is not in a language.

use std::collections::HashMap;
use std::{error, fmt, ptr};

use crate::engine::{Cache, Callee, Machine, Program, Variant};
use crate::error::{Prefix, excerpt};
use crate::tree::{NodeAddress, is_space};
use crate::{Item, MatchError, Node, Place, Tree};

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
pub struct CheckError(Box<Details>);

#[derive(Clone, PartialEq, Eq)]
struct Details {
    language: &'static str,
    tree: Tree,
    /// Empty if the work limit ended the check.
    expected: Vec<&'static str>,
    /// Names and patterns.
    closest: Vec<(String, &'static str)>,
}

type Languages = Vec<&'static Program>;

fn add(languages: &mut Languages, language: &'static Program) {
    if !languages.iter().any(|known| ptr::eq(*known, language)) {
        languages.push(language);
    }
}

/// Runs one variant on `node`, with `answer` for every `(?&Name)` that is about a tree inside it.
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
    let (callee, mut allowance) = (Callee::Part(variant.routine), Cache::limited(node).allowance);
    Machine::default().run(program, callee, node, &mut allowance, Some(&mut oracle)).unwrap_or(false)
}

fn variants(languages: &Languages) -> impl Iterator<Item = (&'static Program, &'static Variant)> {
    languages.iter().flat_map(|&program| program.variants.iter().map(move |variant| (program, variant)))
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
    // Each tree that was asked about, in order: the languages that refused it, and whether any took it.
    let mut asked = Vec::<(Node<'t>, Languages, bool)>::new();
    let mut numbers = HashMap::<NodeAddress, usize>::new();
    for variant in variants(expected) {
        if accepts(variant, node, aliases, |_, _| true) {
            accepts(variant, node, aliases, |language, inner| {
                let number = *numbers.entry(inner.id()).or_insert(asked.len());
                if number == asked.len() {
                    asked.push((inner, Vec::new(), false));
                }
                let holds = cache.test(language, 0, inner).unwrap_or(false);
                if holds {
                    asked[number].2 = true
                } else {
                    add(&mut asked[number].1, language)
                }
                holds
            });
        }
    }
    let refused = asked.into_iter().filter(|(_, refused_by, _)| !refused_by.is_empty());
    refused.max_by_key(|&(_, _, taken)| !taken).map(|(inner, refused_by, _)| (inner, refused_by))
}

/// Up to three variants whose sketches are most like that of `node`.
fn closest(languages: &Languages, node: Node<'_>) -> Vec<(String, &'static str)> {
    let pieces = node.items().map(|item| if let Item::Text(text) = item { text } else { "@" });
    let sketch: String = pieces.flat_map(str::chars).filter(|&c| !is_space(c)).take(Variant::SKETCH).collect();
    let likeness = |program: &Program, variant: &Variant| {
        let gate = &program.routines[variant.routine as usize].gate;
        let same_kind = node.kind().is_some_and(|kind| gate.kinds.iter().any(|own| own == kind));
        let same_children = (gate.min_children..=gate.max_children).contains(&node.child_count());
        strsim::normalized_levenshtein(&sketch, &variant.sketch) + f64::from(same_kind) + f64::from(same_children) / 8.0
    };
    let mut scored: Vec<_> =
        variants(languages).map(|(program, variant)| (likeness(program, variant), program, variant)).collect();
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let best = scored.first().map_or(0.0, |first| first.0);
    let near = scored.into_iter().take(3).filter(|(likeness, ..)| *likeness >= best * 0.8);
    near.map(|(_, program, variant)| {
        let separator = if variant.name.is_empty() { "" } else { "::" };
        (format!("{}{separator}{}", program.name, variant.name), &*variant.source)
    })
    .collect()
}

impl CheckError {
    #[cold]
    pub(super) fn diagnose(language: &'static Program, root: Node<'_>) -> Self {
        let (mut node, mut expected, mut cache) = (root, vec![language], Cache::limited(root));
        loop {
            let mut aliases = expected.clone();
            match culprit(&expected, node, &mut aliases, &mut cache) {
                Some(inner) => (node, expected) = inner,
                None => {
                    let (expected, closest) =
                        (expected.iter().map(|own| &*own.name).collect(), closest(&aliases, node));
                    return CheckError(Box::new(Details {
                        language: &language.name,
                        tree: node.to_tree(),
                        expected,
                        closest,
                    }));
                }
            }
        }
    }

    pub(super) fn undecided(language: &'static Program, error: &MatchError) -> Self {
        let (tree, expected, closest) = (error.node().to_tree(), Vec::new(), Vec::new());
        CheckError(Box::new(Details { language: &language.name, tree, expected, closest }))
    }

    /// The language that the whole tree was checked against.
    pub fn language(&self) -> &str {
        self.0.language
    }

    /// The deepest subtree that is at fault.
    pub fn node(&self) -> Node<'_> {
        self.0.tree.node()
    }

    /// Where that subtree is in its source.
    pub fn place(&self) -> Option<Place<'_>> {
        self.node().place()
    }

    /// The languages that would have done for that subtree. There are none if
    /// a repeated name took the check past the work limit.
    pub fn expected(&self) -> impl Iterator<Item = &str> {
        self.0.expected.iter().copied()
    }

    /// The variants that came closest, as `Language::Variant`, best first.
    pub fn closest(&self) -> impl Iterator<Item = &str> {
        self.0.closest.iter().map(|(name, _)| name.as_str())
    }

    pub(crate) fn without_place(&self) -> String {
        let Details { language, tree, expected, closest } = &*self.0;
        if expected.is_empty() {
            return format!("not known to be in `{language}`: {}", crate::MatchErrorKind::WorkLimit);
        }
        let closest: Vec<_> = closest.iter().map(|(name, pattern)| format!("`{name}` = `{pattern}`")).collect();
        let (expected, found, closest) = (expected.join("` or `"), excerpt(tree), closest.join(", "));
        format!("not in `{language}`: expected `{expected}`, found `{found}`; closest: {closest}")
    }
}

impl fmt::Display for CheckError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}the tree is {}", Prefix(self.place()), self.without_place())
    }
}

impl fmt::Debug for CheckError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "CheckError({self})")
    }
}

impl error::Error for CheckError {}
