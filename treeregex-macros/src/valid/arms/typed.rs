//! Follows the trees of a language through the arms.
//!
//! Each arm divides what is left into the trees that reach its body and those that go on. The first set gives the
//! languages of its captures and the cases of its `descend`. What is left after the last arm is a missing case.

use treeregex_automata::Undecided;
use treeregex_automata::support::{Inquiry, TreeSet};
use treeregex_runtime::Tree;
use treeregex_runtime::support::Slot;
use treeregex_syntax::form::TreePattern;

use super::descent::{self, Case, Functions, Plan};
use super::form;
use super::questions::{PatternId, Questions, Routines};
use crate::valid::matcher::Matcher;

/// An arm, as the analysis sees it.
pub(super) struct Flow<'c> {
    /// A regular pattern that matches at least what the arm does. `None` if there is none.
    pub pattern: Option<TreePattern>,
    /// Whether it takes every tree that `pattern` matches.
    pub is_total: bool,
    /// The tree captures that want a language.
    pub slots: Vec<usize>,
    pub descents: Vec<Functions<'c>>,
}

/// What the analysis has found out about an arm.
pub(super) struct Findings {
    pub reach: Reach,
    /// For each of its slots, the position of its language among the candidates.
    pub languages: Vec<Option<usize>>,
    pub plans: Vec<Result<Plan, Misfit>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Reached,
    /// The arms before it take every tree that it matches.
    Shadowed,
    /// It matches no tree of the language.
    Outside,
}

/// A case that `descend` cannot rebuild.
pub(super) struct Misfit {
    pub input: Option<Tree>,
    pub cause: Cause,
}

pub(super) enum Cause {
    InContext,
    /// `result` is the pattern of what it can become, and `example` such a tree that the output does not have.
    NotInOutput {
        result: TreePattern,
        example: Option<Tree>,
    },
}

/// Trees that no arm is sure to take.
pub(super) struct Missing {
    pub example: Option<Tree>,
    /// An arm that matches the example, and may still pass it over.
    pub partial_arm: Option<usize>,
}

struct Analysis<'a, 'p> {
    inquiry: &'a mut Inquiry<'p>,
    routines: &'a Routines,
    /// Each with the candidates that it refers to.
    shapes: &'a [(PatternId, Vec<usize>)],
    candidates: &'a [PatternId],
    output: PatternId,
    /// The total arms so far that no change of a child can make match or fail.
    blind_arms: Vec<PatternId>,
}

/// A case of a `descend`, before it is known whether any tree gets there.
struct Candidate {
    case: Case,
    is_hidden: bool,
    /// `None` if the output has a variant of just that pattern.
    result: Option<PatternId>,
}

/// `candidates` are the languages that a capture can have, and the first is that of the subject.
pub(super) fn analyse(
    arms: &[Flow<'_>],
    candidates: &[&Matcher],
    output: &Matcher,
    call: &[Matcher],
) -> Result<(Vec<Findings>, Option<Missing>), Undecided> {
    let mut questions = Questions::default();
    let languages: Vec<_> = candidates.iter().map(|candidate| questions.add(form::reference(candidate))).collect();
    let patterns: Vec<_> = arms.iter().map(|arm| arm.pattern.clone().map(|tree| questions.add(tree))).collect();
    let trees = descent::shapes(candidates[0], call);
    let referred = |tree| {
        let position = |name| candidates.iter().position(|candidate| crate::valid::linked::is_called(candidate, name));
        form::references(tree).filter_map(position).collect()
    };
    let shapes: Vec<_> = trees.iter().map(|tree| (questions.add(tree.clone()), referred(tree))).collect();
    let descends = arms.iter().any(|arm| !arm.descents.is_empty());
    let output_shapes = if descends { descent::shapes(output, call) } else { Vec::new() };
    let output = questions.add(form::reference(if descends { output } else { candidates[0] }));
    let mut cases_of = |functions: &Functions<'_>| -> Vec<_> {
        let candidate = |tree| {
            let case = functions.case(tree);
            let result = (!output_shapes.contains(&case.result)).then(|| questions.add(case.result.clone()));
            Candidate { case, is_hidden: functions.are_hidden_in(tree), result }
        };
        trees.iter().map(candidate).collect()
    };
    let cases: Vec<Vec<_>> = arms.iter().map(|arm| arm.descents.iter().map(&mut cases_of).collect()).collect();

    questions.ask(call, |inquiry, routines| {
        let language = inquiry.matching(routines[languages[0]])?;
        let mut analysis =
            Analysis { inquiry, routines, shapes: &shapes, candidates: &languages, output, blind_arms: Vec::new() };
        let mut rest = language;
        let mut findings = Vec::new();
        for ((arm, &pattern), cases) in arms.iter().zip(&patterns).zip(cases) {
            let mut reached = rest;
            if let Some(pattern) = pattern {
                let division = analysis.inquiry.divide(rest, routines[pattern])?;
                reached = division.inside;
                rest = if arm.is_total { division.outside } else { rest };
            }
            findings.push(Findings {
                reach: analysis.reach(reached, pattern, language)?,
                languages: arm
                    .slots
                    .iter()
                    .map(|&slot| analysis.narrowest(reached, pattern, slot))
                    .collect::<Result<_, _>>()?,
                plans: cases.into_iter().map(|cases| analysis.plan(reached, cases)).collect::<Result<_, _>>()?,
            });
            let is_blind = arm.is_total && arm.pattern.as_ref().is_some_and(form::ignores_children);
            analysis.blind_arms.extend(pattern.filter(|_| is_blind));
        }
        Ok((findings, (!rest.is_empty()).then(|| analysis.missing(rest, &patterns))))
    })
}

impl Analysis<'_, '_> {
    fn reach(&mut self, reached: TreeSet, pattern: Option<PatternId>, language: TreeSet) -> Result<Reach, Undecided> {
        Ok(match pattern {
            _ if !reached.is_empty() => Reach::Reached,
            Some(pattern) if self.inquiry.divide(language, self.routines[pattern])?.inside.is_empty() => Reach::Outside,
            _ => Reach::Shadowed,
        })
    }

    fn missing(&self, rest: TreeSet, patterns: &[Option<PatternId>]) -> Missing {
        let example = self.inquiry.example(rest);
        let matches = |pattern: &Option<PatternId>| {
            pattern
                .zip(example.as_ref())
                .is_some_and(|(pattern, tree)| self.inquiry.matches(self.routines[pattern], tree.node()))
        };
        let partial_arm = patterns.iter().position(matches).or_else(|| patterns.iter().position(Option::is_none));
        Missing { example, partial_arm }
    }

    /// Among languages that are equal or do not hold each other, one that the variant itself refers to is chosen.
    fn narrowest(
        &mut self,
        reached: TreeSet,
        pattern: Option<PatternId>,
        slot: usize,
    ) -> Result<Option<usize>, Undecided> {
        // The body of a dead arm is most likely written for the language of the subject.
        let Some(pattern) = pattern.filter(|_| !reached.is_empty()) else { return Ok(reached.is_empty().then_some(0)) };
        let languages: Vec<_> = self.candidates.iter().map(|&candidate| self.routines[candidate]).collect();
        let holds = self.inquiry.capture_languages(reached, self.routines[pattern], Slot::new(slot), &languages)?;
        let mut holding: Vec<_> = (0..languages.len()).filter(|&candidate| holds[candidate]).collect();
        if holding.len() > 1 {
            let example = self.inquiry.example(reached);
            let matches =
                |shape| example.as_ref().is_some_and(|tree| self.inquiry.matches(self.routines[shape], tree.node()));
            let referred =
                self.shapes.iter().find(|(shape, _)| matches(*shape)).map_or(&[][..], |(_, referred)| referred);
            holding.sort_by_key(|candidate| !referred.contains(candidate));
        }
        let mut narrowest = None;
        for candidate in holding {
            let mut includes = |wide: usize, narrow: usize| {
                let trees = self.inquiry.matching(languages[narrow])?;
                self.inquiry.divide(trees, languages[wide]).map(|division| division.outside.is_empty())
            };
            narrowest = match narrowest {
                Some(best) if !includes(best, candidate)? || includes(candidate, best)? => Some(best),
                _ => Some(candidate),
            };
        }
        Ok(narrowest)
    }

    fn plan(&mut self, reached: TreeSet, candidates: Vec<Candidate>) -> Result<Result<Plan, Misfit>, Undecided> {
        let mut rest = reached;
        let mut live = Vec::new();
        for (candidate, &(shape, _)) in candidates.into_iter().zip(self.shapes) {
            let division = self.inquiry.divide(rest, self.routines[shape])?;
            rest = division.outside;
            if division.inside.is_empty() {
                continue;
            }
            if let Some(cause) = self.misfit(&candidate)? {
                return Ok(Err(Misfit { input: self.inquiry.example(division.inside), cause }));
            }
            live.push((candidate.case, shape, division.inside));
        }
        let uniform_count =
            |function: &Option<usize>| live.iter().filter(|(case, ..)| case.is_uniform(*function)).count();
        let otherwise = [Some(0), None].into_iter().max_by_key(uniform_count).expect("there are two");
        // A case needs no test if it does what `otherwise` does, and no later test would take its trees.
        let mut tested = Vec::<(Case, PatternId)>::new();
        for (case, shape, chosen) in live.into_iter().rev() {
            let mut needs_test = !case.is_uniform(otherwise);
            for &(_, later) in &tested {
                needs_test = needs_test || !self.inquiry.divide(chosen, self.routines[later])?.inside.is_empty();
            }
            tested.extend(needs_test.then_some((case, shape)));
        }
        Ok(Ok(Plan { tested: tested.into_iter().rev().map(|(case, _)| case).collect(), otherwise }))
    }

    fn misfit(&mut self, candidate: &Candidate) -> Result<Option<Cause>, Undecided> {
        if candidate.is_hidden {
            return Ok(Some(Cause::InContext));
        }
        let Some(result) = candidate.result else { return Ok(None) };
        let mut results = self.inquiry.matching(self.routines[result])?;
        for &excluded in self.blind_arms.iter().chain([&self.output]) {
            results = self.inquiry.divide(results, self.routines[excluded])?.outside;
        }
        let cause =
            || Cause::NotInOutput { result: candidate.case.result.clone(), example: self.inquiry.example(results) };
        Ok((!results.is_empty()).then(cause))
    }
}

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
    let before = |index: usize| TreePattern::Either(outlines[..index].to_vec());
    let asked: Vec<_> = (0..outlines.len())
        .map(|index| [outlines[index].clone(), before(index)].map(|tree| questions.add(tree)))
        .collect();
    questions.ask(call, |inquiry, routines| {
        let mut overlaps = Vec::new();
        for (index, &[outline, before]) in asked.iter().enumerate() {
            let matched = inquiry.matching(routines[outline])?;
            let shared = inquiry.divide(matched, routines[before])?.inside;
            let mut earlier = Vec::new();
            for (other, &[outline, _]) in asked[..index].iter().enumerate() {
                if !inquiry.divide(shared, routines[outline])?.inside.is_empty() {
                    earlier.push(other);
                }
            }
            overlaps.push(earlier);
        }
        Ok(overlaps)
    })
}
