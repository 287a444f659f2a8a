//! Which variants of an enum hide which later ones.

use treeregex_automata::Undecided;

use super::disjoint::Signature;
use super::form;
use super::questions::Questions;
use crate::valid::matcher::Matcher;

/// For each variant of a regular enum, the earlier ones that may match a tree that it does.
pub(super) fn overlaps(matcher: &Matcher, call: &[Matcher]) -> Result<Vec<Vec<usize>>, Undecided> {
    let mut questions = Questions::default();
    let mut outlines = Vec::new();
    for variant in &matcher.variants {
        let mut tree = form::without_captures(&variant.pattern.tree);
        form::inline_at_root(&mut tree, call);
        form::positive_references(&mut tree).into_iter().for_each(|reference| *reference = form::any_tree());
        outlines.push(tree);
    }
    let signatures: Vec<_> = outlines.iter().map(Signature::of).collect();
    let is_disjoint = |a: usize, b: usize| match (&signatures[a], &signatures[b]) {
        (Some(a), Some(b)) => a.is_disjoint(b),
        _ => false,
    };
    let mut pairs = Vec::new();
    for later in 0..outlines.len() {
        for earlier in (0..later).filter(|&earlier| !is_disjoint(earlier, later)) {
            pairs.push((later, earlier, [later, earlier].map(|index| questions.add(outlines[index].clone()))));
        }
    }
    questions.ask(call, |inquiry, routines| {
        let mut overlaps = vec![Vec::new(); outlines.len()];
        for (later, earlier, [of_later, of_earlier]) in pairs {
            let matched = inquiry.matching(routines[of_later])?;
            if !inquiry.divide(matched, routines[of_earlier])?.inside.is_empty() {
                overlaps[later].push(earlier);
            }
        }
        Ok(overlaps)
    })
}
