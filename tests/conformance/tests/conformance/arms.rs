//! Random matches with a language, against the naive matcher.

use std::cell::Cell;

use fastrand::Rng;
use renamed::{Fragment, Matcher, Node, Tree, TypedNode, match_tree, tree, treeregex};

use crate::naive;
use crate::random::Pattern;
use crate::random_arms::{Arm, RandomMatch, nest, tree_captures};

/// The number of an arm, and the trees in each of its captures.
type Taken = Option<(usize, Vec<Vec<String>>)>;

/// `descend` on a tree, with a function for `Nest`.
type Descend = fn(&Tree, &dyn Fn(Node<'_>) -> Tree) -> Tree;

/// A match that `build.rs` has written. It has no `_` if the macro accepts that.
struct Emitted {
    seed: u64,
    is_exhaustive: bool,
    /// The arms that the macro warns of.
    dead: &'static [usize],
    typed: fn(&Tree) -> Taken,
    untyped: fn(&Tree) -> Taken,
    /// `None` if the macro refuses it.
    descend: Option<Descend>,
}

thread_local! {
    static TYPED_CAPTURES: Cell<usize> = const { Cell::new(0) };
}

trait Seen {
    /// Its trees. A typed one must be in its language.
    fn seen(&self) -> Vec<String>;
}

impl Seen for Node<'_> {
    fn seen(&self) -> Vec<String> {
        vec![self.to_string()]
    }
}

impl<L: Matcher> Seen for TypedNode<'_, L> {
    fn seen(&self) -> Vec<String> {
        assert!(L::is_match(self), "{self} is not in {}", std::any::type_name::<L>());
        TYPED_CAPTURES.set(TYPED_CAPTURES.get() + 1);
        self.node().seen()
    }
}

impl<T: Seen> Seen for Option<T> {
    fn seen(&self) -> Vec<String> {
        self.iter().flat_map(T::seen).collect()
    }
}

impl<T: Seen> Seen for Vec<T> {
    fn seen(&self) -> Vec<String> {
        self.iter().flat_map(T::seen).collect()
    }
}

include!(concat!(env!("OUT_DIR"), "/arms.rs"));

fn variant_of(random: &RandomMatch, tree: &Tree) -> Option<usize> {
    random.variants.iter().position(|variant| naive::matches(variant, tree.node()).is_some())
}

fn first_arm(random: &RandomMatch, tree: &Tree) -> Taken {
    let captures = |pattern: &Pattern| {
        let log = naive::matches(pattern, tree.node())?;
        let values = |name: String| log.iter().filter(|entry| entry.0 == name).map(|entry| entry.1.clone()).collect();
        Some(tree_captures(pattern).into_iter().map(values).collect())
    };
    let holds = |arm: &Arm| match arm {
        Arm::Inline(pattern) => captures(pattern),
        &Arm::Variant(index) => captures(&random.variants[index]).filter(|_| variant_of(random, tree) == Some(index)),
        Arm::Nest => captures(&nest()),
    };
    random.arms.iter().enumerate().find_map(|(index, arm)| Some((index, holds(arm)?)))
}

/// Small trees of the language, by the naive matcher.
fn members(random: &RandomMatch, seed: u64) -> Vec<Tree> {
    let mut rng = Rng::with_seed(seed);
    let inline = random.arms.iter().filter_map(|arm| if let Arm::Inline(pattern) = arm { Some(pattern) } else { None });
    let samples = random.variants.iter().chain(inline).cycle().take(150).map(|pattern| {
        let mut serialized = String::new();
        pattern.root.sample(&mut rng, pattern.layout, &mut serialized);
        serialized.parse::<Fragment>().unwrap().into_tree()
    });
    samples.filter(|tree| tree.to_string().len() < 120 && variant_of(random, tree).is_some()).collect()
}

#[test]
fn the_first_arm_wins_an_accepted_match_is_exhaustive_and_captures_are_in_their_languages() {
    let mut tried = 0;
    for &Emitted { seed, is_exhaustive, dead, typed, untyped, .. } in MATCHES {
        let random = RandomMatch::new(seed);
        for tree in members(&random, seed) {
            let expected = first_arm(&random, &tree);
            assert_eq!(typed(&tree), expected, "seed {seed} on {tree}");
            assert_eq!(untyped(&tree), expected, "seed {seed} on {tree}");
            assert!(expected.as_ref().map_or(!is_exhaustive, |(arm, _)| !dead.contains(arm)), "seed {seed} on {tree}");
            tried += 1;
        }
    }
    let exhaustive = MATCHES.iter().filter(|emitted| emitted.is_exhaustive).count();
    let dead: usize = MATCHES.iter().map(|emitted| emitted.dead.len()).sum();
    let typed = TYPED_CAPTURES.get();
    println!(
        "{} matches, {exhaustive} exhaustive, {dead} dead arms, {tried} trees, {typed} typed captures",
        MATCHES.len()
    );
    assert!(exhaustive > 10 && exhaustive < MATCHES.len() && dead > 3 && typed > 1000);
}

#[test]
fn what_descend_builds_is_in_its_language() {
    let mut changed = 0;
    for &Emitted { seed, descend, .. } in MATCHES {
        let Some(descend) = descend else { continue };
        let random = RandomMatch::new(seed);
        for tree in members(&random, seed) {
            assert_eq!(descend(&tree, &|child| child.to_tree()), tree, "seed {seed}");
            for replacement in [tree!("(%%)"), tree!("(%aa(%a%)%)"), tree!(r"(%\k{comment}a%)")] {
                let result = descend(&tree, &|_| replacement.clone());
                assert!(variant_of(&random, &result).is_some(), "seed {seed} makes {result} of {tree}");
                changed += usize::from(result != tree);
            }
        }
    }
    assert!(changed > 1000, "{changed}");
}
