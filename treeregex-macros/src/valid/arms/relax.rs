//! Takes the references out of a pattern that hold anyway, for the trees that it will be tried on.
//!
//! Each reference is replaced by a *probe*, a capture of any tree. If every probe captures only trees of its reference,
//! the first match of the relaxed pattern is a match of the original, and so its first. A reference whose probe fails
//! is replaced by its own patterns, whose references may then hold, or is kept. Then the pattern is probed again.

use std::cell::RefCell;
use std::collections::HashMap;

use treeregex_automata::Undecided;
use treeregex_runtime::support::Slot;
use treeregex_syntax::form::TreePattern;

use super::form;
use super::questions::Questions;
use crate::valid::import::closure;
use crate::valid::linked::declared;
use crate::valid::matcher::Matcher;

/// After so many rounds, a reference that does not hold is kept.
const INLINING_ROUNDS: usize = 3;

/// A language with more variants is called and not copied.
const MAX_INLINED_VARIANTS: usize = 6;

/// A regular pattern, which is changed into one that does the same on every tree of `domain`.
pub(super) struct Relaxation<'p> {
    pub tree: &'p mut TreePattern,
    /// How many captures it has.
    pub slots: usize,
    pub domain: TreePattern,
}

/// A relaxation under way.
struct Open<'j, 'p> {
    job: &'j mut Relaxation<'p>,
    /// For each positive reference, whether it stays.
    is_kept: Vec<bool>,
}

thread_local! {
    /// What earlier calls in this build have relaxed. The matches on a language share most of their cases.
    static RELAXED: RefCell<HashMap<String, TreePattern>> = RefCell::default();
}

/// An editor keeps the macro loaded for days, so the memo starts anew at this size.
const MAX_MEMOIZED: usize = 10_000;

pub(super) fn all(mut jobs: Vec<Relaxation<'_>>, call: &[Matcher]) -> Result<(), Undecided> {
    let mut keys = Vec::new();
    jobs.retain_mut(|job| {
        let key = job.key(call);
        let known = RELAXED.with_borrow(|relaxed| relaxed.get(&key).cloned());
        keys.extend(known.is_none().then_some(key));
        known.map(|known| *job.tree = known).is_none()
    });
    relax(&mut jobs, call)?;
    RELAXED.with_borrow_mut(|relaxed| {
        if relaxed.len() > MAX_MEMOIZED {
            relaxed.clear();
        }
        relaxed.extend(keys.into_iter().zip(jobs.into_iter().map(|job| job.tree.clone())));
    });
    Ok(())
}

impl Relaxation<'_> {
    /// All that the result depends on: the two patterns, and what each name that they lead to means.
    fn key(&self, call: &[Matcher]) -> String {
        let names: Vec<_> = form::references(self.tree).chain(form::references(&self.domain)).collect();
        let roots: Vec<_> = names.iter().filter_map(|name| declared(call, name)).collect();
        let inner = closure(&roots, call).into_iter().flat_map(Matcher::references).map(|(name, _)| name);
        let meanings: Vec<_> =
            names.iter().copied().chain(inner).map(|name| declared(call, name).map(|to| &to.title)).collect();
        format!("{:?} {:?} {meanings:?}", self.tree, self.domain)
    }
}

fn relax(jobs: &mut [Relaxation<'_>], call: &[Matcher]) -> Result<(), Undecided> {
    let mut open = Vec::new();
    for job in jobs {
        form::inline_at_root(job.tree, call);
        let is_kept = vec![false; form::positive_references(job.tree).len()];
        open.push(Open { job, is_kept });
    }
    for round in 0.. {
        open.retain(|open| open.is_kept.contains(&false));
        if open.is_empty() {
            break;
        }
        let failures = probe(&open, call)?;
        for (open, failed) in open.iter_mut().zip(failures) {
            match failed.is_empty() {
                true => open.finish(),
                false => open.tighten(&failed, round < INLINING_ROUNDS, call),
            }
        }
    }
    Ok(())
}

/// For each pattern, the positions of the references whose probes fail.
fn probe(open: &[Open<'_, '_>], call: &[Matcher]) -> Result<Vec<Vec<usize>>, Undecided> {
    let mut questions = Questions::default();
    let mut asked = Vec::new();
    for Open { job, is_kept } in open {
        let mut relaxed = job.tree.clone();
        let mut probes = Vec::new();
        for (position, reference) in form::positive_references(&mut relaxed).into_iter().enumerate() {
            if !is_kept[position] {
                let probe = TreePattern::Capture(form::site(job.slots + position), Box::new(form::any_tree()));
                probes.push((
                    position,
                    Slot::new(job.slots + position),
                    questions.add(std::mem::replace(reference, probe)),
                ));
            }
        }
        asked.push((questions.add(job.domain.clone()), questions.add(relaxed), probes));
    }
    questions.ask(call, |inquiry, routines| {
        let mut failures = Vec::new();
        for (domain, relaxed, probes) in asked {
            let domain = inquiry.matching(routines[domain])?;
            let matched = inquiry.divide(domain, routines[relaxed])?.inside;
            let mut failed = Vec::new();
            for (position, slot, language) in probes {
                if inquiry.capture_languages(matched, routines[relaxed], slot, &[routines[language]])? != [true] {
                    failed.push(position);
                }
            }
            failures.push(failed);
        }
        Ok(failures)
    })
}

impl Open<'_, '_> {
    fn finish(&mut self) {
        for (reference, is_kept) in form::positive_references(self.job.tree).into_iter().zip(&self.is_kept) {
            if !is_kept {
                *reference = form::any_tree();
            }
        }
        self.is_kept.clear();
    }

    /// Inlines or keeps some of the references at `failed`.
    fn tighten(&mut self, failed: &[usize], may_inline: bool, call: &[Matcher]) {
        let references = form::positive_references(self.job.tree);
        let matchers: Vec<_> = references.iter().map(|reference| referred(reference, call)).collect();
        // A keyword that is not tested makes other probes fail too. Testing it is cheap, and may be enough.
        let shallow: Vec<_> =
            failed.iter().copied().filter(|&position| !is_recursive(matchers[position], call)).collect();
        let chosen = if shallow.is_empty() { failed } else { &shallow };
        let mut is_kept = Vec::new();
        for (position, reference) in references.into_iter().enumerate() {
            let is_chosen = chosen.contains(&position);
            if is_chosen && may_inline && matchers[position].variants.len() <= MAX_INLINED_VARIANTS {
                form::inline_at_root(reference, call);
                is_kept.extend(form::positive_references(reference).iter().map(|_| false));
            } else {
                is_kept.push(is_chosen || self.is_kept[position]);
            }
        }
        self.is_kept = is_kept;
    }
}

fn referred<'c>(reference: &TreePattern, call: &'c [Matcher]) -> &'c Matcher {
    let name = form::references(reference).next().expect("it is a reference");
    declared(call, name).expect("every reference has been resolved")
}

/// Whether a test of it can go down to any depth.
pub(super) fn is_recursive(matcher: &Matcher, call: &[Matcher]) -> bool {
    closure(&[matcher], call).into_iter().any(|inner| {
        let names = inner.variants.iter().flat_map(|variant| form::references(&variant.pattern.tree));
        let referred: Vec<_> = names.filter_map(|name| declared(call, name)).collect();
        closure(&referred, call).into_iter().any(|reached| std::ptr::eq(reached, inner))
    })
}
