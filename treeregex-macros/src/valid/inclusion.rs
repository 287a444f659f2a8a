//! Which matchers of a call hold every tree of which others, as far as their text shows.
//!
//! It is the greatest simulation: all pairs are assumed, and those that their variants do not bear out are dropped.
//! That is sound because every cycle of references goes into a child. It is asked of every call, so it uses no automata.

use treeregex_syntax::Pattern;
use treeregex_syntax::form::{Part, Seq, TreePattern};

use super::linked::declared;
use super::matcher::{Matcher, Variant};

/// Two positions among the matchers of a call.
pub(super) struct Inclusion {
    pub wide: usize,
    pub narrow: usize,
}

struct Simulation<'c> {
    call: &'c [Matcher],
    /// By the wide matcher, and then the narrow one.
    is_assumed: Vec<Vec<bool>>,
}

pub(super) fn pairs(call: &[Matcher]) -> Vec<Inclusion> {
    let usable: Vec<_> = (0..call.len()).filter(|&index| declared(call, &call[index].title).is_some()).collect();
    let all = usable.iter().flat_map(|&wide| usable.iter().map(move |&narrow| Inclusion { wide, narrow }));
    let mut pairs: Vec<_> = all.filter(|pair| pair.wide != pair.narrow).collect();
    let mut simulation = Simulation { call, is_assumed: vec![vec![true; call.len()]; call.len()] };
    loop {
        let before = pairs.len();
        pairs.retain(|pair| {
            let holds = simulation.bears_out(&call[pair.wide], &call[pair.narrow]);
            simulation.is_assumed[pair.wide][pair.narrow] = holds;
            holds
        });
        if pairs.len() == before {
            return pairs;
        }
    }
}

impl Simulation<'_> {
    fn assumes(&self, wide: &str, narrow: &str) -> bool {
        let position = |name| {
            let matcher = declared(self.call, name)?;
            self.call.iter().position(|other| std::ptr::eq(other, matcher))
        };
        wide == narrow
            || position(wide).zip(position(narrow)).is_some_and(|(wide, narrow)| self.is_assumed[wide][narrow])
    }

    fn bears_out(&self, wide: &Matcher, narrow: &Matcher) -> bool {
        let is_covered = |variant: &Variant| {
            only_reference(&variant.pattern.tree).is_some_and(|name| self.assumes(&wide.title, name))
                || wide.variants.iter().any(|other| self.covers(other, variant))
        };
        let mut referred = wide.variants.iter().filter_map(|variant| only_reference(&variant.pattern.tree));
        referred.any(|name| self.assumes(name, &narrow.title)) || narrow.variants.iter().all(is_covered)
    }

    /// Whether the two are the same text, and each reference of `wide` takes what that of `narrow` does.
    fn covers(&self, wide: &Variant, narrow: &Variant) -> bool {
        let (wide, narrow) = (&wide.pattern, &narrow.pattern);
        if (&wide.source, wide.notation, wide.mode) != (&narrow.source, narrow.notation, narrow.mode) {
            return false;
        }
        let has_negation = has_negation(wide);
        let mut references = wide.references.iter().zip(&narrow.references);
        references
            .all(|(wide, narrow)| wide.name == narrow.name || !has_negation && self.assumes(&wide.name, &narrow.name))
    }
}

pub(super) fn has_negation(pattern: &Pattern) -> bool {
    Part::Tree(&pattern.tree)
        .descendants()
        .any(|part| matches!(part, Part::Tree(TreePattern::Not(_)) | Part::Seq(Seq::Ahead { negated: true, .. })))
}

/// The name, if the pattern is one `(?&Name)`.
fn only_reference(tree: &TreePattern) -> Option<&str> {
    match tree {
        TreePattern::Reference(name, _) => Some(name),
        TreePattern::Capture(_, inner) => only_reference(inner),
        _ => None,
    }
}
