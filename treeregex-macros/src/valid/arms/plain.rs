//! Plain variants, which need no solver. This is the "default constructor" of Maranget's usefulness algorithm.
//!
//! A variant is *plain* if no pattern of the match, or of its languages, can match one of its trees, except arms that
//! *mirror* it: they have its text, and take each child as it is. The captures of such an arm have the languages that
//! the variant names. All other patterns treat every plain variant alike, at any depth. So the solver gets a language
//! with only one of them, the *representative*, and its work grows with what is special in a match.
//!
//! Every tree of the language behaves like one of the smaller language, so what holds for all of those holds for all
//! trees. The converse is not relied on: a fault is reported only after the whole language has been analysed.

use treeregex_syntax::form::{Part, Seq, TreePattern};

use super::disjoint::Signature;
use super::form;
use crate::valid::import::closure;
use crate::valid::linked::is_called;
use crate::valid::matcher::Matcher;

/// The plain variants of a match.
#[derive(Default)]
pub(super) struct Plain {
    /// Their positions in the language. The first is the representative.
    pub variants: Vec<usize>,
    /// For each arm, in order. It is empty if there are no plain variants.
    pub mirrors: Vec<Option<Mirror>>,
}

/// An arm that mirrors a variant.
pub(super) struct Mirror {
    pub variant: usize,
    /// Each tree capture's slot, with the position of its language among the candidates.
    pub languages: Vec<(usize, usize)>,
}

/// An arm, as far as it matters here.
pub(super) struct ArmPattern<'p> {
    pub tree: Option<&'p TreePattern>,
    /// False if the solver has to tell which trees reach its body.
    pub may_mirror: bool,
}

/// A tree whose items a pattern spells out, and where that is.
struct Spelled<'p> {
    signature: Signature<'p>,
    owner: Owner,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    Variant(usize),
    Arm(usize),
    /// A pattern of a child, or of another language.
    Other,
}

impl Plain {
    /// `candidates` are the languages that a capture can have, and the first is that of the subject.
    pub fn find(arms: &[ArmPattern<'_>], candidates: &[&Matcher], call: &[Matcher]) -> Self {
        let language = candidates[0];
        let Some(spelled) = spelled_trees(arms, candidates, call) else { return Plain::default() };
        let mut plain = Plain { variants: Vec::new(), mirrors: arms.iter().map(|_| None).collect() };
        for (index, variant) in language.variants.iter().enumerate() {
            let shape = form::without_captures(&variant.pattern.tree);
            let Some(signature) = Signature::of(&shape).filter(|_| is_simple(&shape)) else { continue };
            let others = spelled.iter().filter(|other| other.owner != Owner::Variant(index));
            let mirror = |other: &Spelled<'_>| {
                let Owner::Arm(arm) = other.owner else { return None };
                let tree = arms[arm].tree.filter(|_| arms[arm].may_mirror)?;
                let mut languages = Vec::new();
                mirror_tree(tree, &shape, candidates, &mut languages)?;
                Some((arm, Mirror { variant: index, languages }))
            };
            let overlapping = others.filter(|other| !other.signature.is_disjoint(&signature));
            if let Some(mirrors) = overlapping.map(mirror).collect::<Option<Vec<_>>>() {
                plain.variants.push(index);
                mirrors.into_iter().for_each(|(arm, mirror)| plain.mirrors[arm] = Some(mirror));
            }
        }
        plain
    }
}

/// Whether it takes trees of every kind alike, and the number of a tree's children tells where each stands in it.
fn is_simple(shape: &TreePattern) -> bool {
    matches!(shape, TreePattern::Items(kinds, items, _) if kinds.is_empty() && matches!(loops_over_children(items), Some(0 | 1)))
}

/// All that the arms and their languages spell out. `None` if one of them looks into a tree in another way.
fn spelled_trees<'p>(
    arms: &[ArmPattern<'p>],
    candidates: &[&'p Matcher],
    call: &'p [Matcher],
) -> Option<Vec<Spelled<'p>>> {
    let mut roots = Vec::new();
    for (index, arm) in arms.iter().enumerate() {
        roots.push((arm.tree?, Owner::Arm(index)));
    }
    let names: Vec<_> = roots.iter().flat_map(|(tree, _)| form::references(tree)).collect();
    let referred = call.iter().filter(|matcher| names.iter().any(|name| is_called(matcher, name)));
    for matcher in closure(&referred.chain(candidates.iter().copied()).collect::<Vec<_>>(), call) {
        for (index, variant) in matcher.variants.iter().enumerate() {
            let owner = if std::ptr::eq(matcher, candidates[0]) { Owner::Variant(index) } else { Owner::Other };
            roots.push((&variant.pattern.tree, owner));
        }
    }
    let mut spelled = Vec::new();
    for (root, owner) in roots {
        for part in Part::Tree(root).descendants() {
            match part {
                Part::Tree(TreePattern::Context(..) | TreePattern::Code(_)) => return None,
                Part::Tree(tree) => {
                    let owner = if std::ptr::eq(tree, root) { owner } else { Owner::Other };
                    spelled.extend(Signature::of(tree).map(|signature| Spelled { signature, owner }));
                }
                Part::Seq(_) | Part::Code(_) => {}
            }
        }
    }
    Some(spelled)
}

/// `Some` if `arm` mirrors `shape`, which is simple. Adds the languages of its captures.
fn mirror_tree(
    arm: &TreePattern,
    shape: &TreePattern,
    candidates: &[&Matcher],
    languages: &mut Vec<(usize, usize)>,
) -> Option<()> {
    match (arm, shape) {
        (TreePattern::Items(kinds, arm, _), TreePattern::Items(_, shape, _)) if kinds.is_empty() => {
            mirror_seq(arm, shape, candidates, languages)
        }
        _ => None,
    }
}

/// How many repetitions take children. `None` if there is layout, an assertion, or another choice among children.
fn loops_over_children(seq: &Seq) -> Option<usize> {
    let has_child = |seq| Part::Seq(seq).descendants().any(|part| matches!(part, Part::Tree(_)));
    match seq {
        Seq::Literal(..) | Seq::Class(..) | Seq::Tree(_) => Some(0),
        Seq::Concat(parts) => parts.iter().map(loops_over_children).sum(),
        Seq::Repeat(_, inner) => Some(loops_over_children(inner)? + usize::from(has_child(inner))),
        Seq::Either(parts) if !has_child(seq) => parts.iter().map(loops_over_children).sum(),
        _ => None,
    }
}

fn mirror_seq(arm: &Seq, shape: &Seq, candidates: &[&Matcher], languages: &mut Vec<(usize, usize)>) -> Option<()> {
    let mut mirror = |arm, shape| mirror_seq(arm, shape, candidates, languages);
    match (arm, shape) {
        (Seq::Capture(_, _, inner), _) => mirror(inner, shape),
        (Seq::Literal(a, _), Seq::Literal(b, _)) => (a == b).then_some(()),
        (Seq::Class(a, _), Seq::Class(b, _)) => (a == b).then_some(()),
        (Seq::Repeat(a, inner), Seq::Repeat(b, of_shape)) if a == b => mirror(inner, of_shape),
        (Seq::Concat(a), Seq::Concat(b)) | (Seq::Either(a), Seq::Either(b)) if a.len() == b.len() => {
            a.iter().zip(b).try_for_each(|(a, b)| mirror(a, b))
        }
        (Seq::Tree(TreePattern::Capture(site, child)), Seq::Tree(TreePattern::Reference(name, _))) => {
            let language = candidates.iter().position(|candidate| is_called(candidate, name))?;
            let is_new = languages.iter().all(|&(slot, _)| slot != site.slot.index());
            languages.push((site.slot.index(), language));
            (is_new && child.is_any()).then_some(())
        }
        (Seq::Tree(child), Seq::Tree(_)) => child.is_any().then_some(()),
        _ => None,
    }
}
