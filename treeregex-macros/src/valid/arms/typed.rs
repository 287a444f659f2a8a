//! Follows the trees of a language through the arms.
//!
//! Each arm divides what is left into the trees that reach its body and those that go on. The first set gives the
//! languages of its captures and the cases of its `descend`. What is left after the last arm is a missing case.

use treeregex_automata::Undecided;
use treeregex_automata::support::{Division, Inquiry, TreeSet};
use treeregex_runtime::Tree;
use treeregex_runtime::support::Slot;
use treeregex_syntax::form::TreePattern;

use super::descent::{self, Case, Functions, Plan};
use super::form;
use super::plain::{ArmPattern, Mirror, Plain};
use super::questions::{PatternId, Questions, Routines};
use crate::valid::linked::is_called;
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
    shapes: &'a [Shape],
    candidates: &'a [PatternId],
    output: PatternId,
    /// The total arms so far that no change of a child can make match or fail.
    blind_arms: Vec<PatternId>,
    /// The pattern of the representative of the plain variants, if the others are left out.
    representative: Option<PatternId>,
    /// The plain variants that no arm so far is sure to take.
    open_variants: Vec<usize>,
}

/// One shape of the trees of the language.
enum Shape {
    /// With the candidates that it refers to.
    Solved {
        pattern: PatternId,
        referred: Vec<usize>,
    },
    Plain {
        variant: usize,
    },
}

/// A case of a `descend`, before it is known whether any tree gets there.
struct Candidate {
    case: Case,
    is_hidden: bool,
    /// Whether the output has a variant of just the pattern of its result.
    is_in_output: bool,
    /// That pattern, if the solver may be asked about it.
    result: Option<PatternId>,
}

type Analysed = (Vec<Findings>, Option<Missing>);

/// `candidates` are the languages that a capture can have, and the first is that of the subject.
pub(super) fn analyse(
    arms: &[Flow<'_>],
    candidates: &[&Matcher],
    output: &Matcher,
    call: &[Matcher],
) -> Result<Analysed, Undecided> {
    match with_plain_variants(arms, candidates, output, call)? {
        Some(findings) => Ok((findings, None)),
        None => follow(arms, &Plain::default(), candidates, output, call),
    }
}

/// The quick way. `None` if there is no plain variant, or if the match may have a fault.
pub(super) fn with_plain_variants(
    arms: &[Flow<'_>],
    candidates: &[&Matcher],
    output: &Matcher,
    call: &[Matcher],
) -> Result<Option<Vec<Findings>>, Undecided> {
    let patterns =
        arms.iter().map(|arm| ArmPattern { tree: arm.pattern.as_ref(), may_mirror: arm.descents.is_empty() });
    let plain = Plain::find(&patterns.collect::<Vec<_>>(), candidates, call);
    if plain.variants.is_empty() {
        return Ok(None);
    }
    let (findings, missing) = follow(arms, &plain, candidates, output, call)?;
    let is_faultless = |arm: &Findings| arm.reach == Reach::Reached && arm.plans.iter().all(Result::is_ok);
    Ok((missing.is_none() && findings.iter().all(is_faultless)).then_some(findings))
}

pub(super) fn follow(
    arms: &[Flow<'_>],
    plain: &Plain,
    candidates: &[&Matcher],
    output: &Matcher,
    call: &[Matcher],
) -> Result<Analysed, Undecided> {
    let variants = &candidates[0].variants;
    let plain_shapes: Vec<_> =
        plain.variants.iter().map(|&index| form::without_captures(&variants[index].pattern.tree)).collect();
    let mut questions = Questions::default();
    questions.omitted.extend(plain.variants.iter().skip(1).map(|&index| &variants[index]));
    let representative = plain_shapes.first().map(|tree| questions.add(tree.clone()));
    let languages: Vec<_> = candidates.iter().map(|candidate| questions.add(form::reference(candidate))).collect();
    let mirrors: Vec<_> = (0..arms.len()).map(|arm| plain.mirrors.get(arm).and_then(Option::as_ref)).collect();
    let solved = arms.iter().zip(&mirrors).map(|(arm, mirror)| arm.pattern.as_ref().filter(|_| mirror.is_none()));
    let patterns: Vec<_> = solved.map(|tree| tree.map(|tree| questions.add(tree.clone()))).collect();
    let trees = descent::shapes(candidates[0], call);
    let shape = |tree| match plain_shapes.iter().position(|plain| plain == tree) {
        Some(position) => Shape::Plain { variant: plain.variants[position] },
        None => {
            let position = |name| candidates.iter().position(|candidate| is_called(candidate, name));
            let referred = form::references(tree).filter_map(position).collect();
            Shape::Solved { pattern: questions.add(tree.clone()), referred }
        }
    };
    let shapes: Vec<_> = trees.iter().map(shape).collect();
    let descends = arms.iter().any(|arm| !arm.descents.is_empty());
    let output_shapes = if descends { descent::shapes(output, call) } else { Vec::new() };
    // The output was not considered when the plain variants were chosen.
    let may_ask_output = descends && representative.is_none();
    let output = questions.add(form::reference(if may_ask_output { output } else { candidates[0] }));
    let mut cases_of = |functions: &Functions<'_>| -> Vec<_> {
        let candidate = |tree| {
            let case = functions.case(tree);
            let is_in_output = output_shapes.contains(&case.result);
            let result = (may_ask_output && !is_in_output).then(|| questions.add(case.result.clone()));
            Candidate { case, is_hidden: functions.are_hidden_in(tree), is_in_output, result }
        };
        trees.iter().map(candidate).collect()
    };
    let cases: Vec<Vec<_>> = arms.iter().map(|arm| arm.descents.iter().map(&mut cases_of).collect()).collect();

    questions.ask(call, |inquiry, routines| {
        let language = inquiry.matching(routines[languages[0]])?;
        let mut analysis = Analysis {
            inquiry,
            routines,
            shapes: &shapes,
            candidates: &languages,
            output,
            blind_arms: Vec::new(),
            representative,
            open_variants: plain.variants.clone(),
        };
        if representative.is_some() && analysis.plain_trees(language)?.is_empty() {
            // A variant that has no tree can stand for no other.
            return Ok((Vec::new(), Some(Missing { example: None, partial_arm: None })));
        }
        let mut rest = language;
        let mut findings = Vec::new();
        for (((arm, &pattern), cases), mirror) in arms.iter().zip(&patterns).zip(cases).zip(mirrors) {
            if let Some(mirror) = mirror {
                findings.push(analysis.mirror(arm, mirror, &mut rest)?);
                continue;
            }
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
    /// The trees of `set` that stand for those of the plain variants.
    fn plain_trees(&mut self, set: TreeSet) -> Result<TreeSet, Undecided> {
        Ok(self.divide_by_representative(set)?.inside)
    }

    fn divide_by_representative(&mut self, set: TreeSet) -> Result<Division, Undecided> {
        self.inquiry.divide(set, self.routines[self.representative.expect("there is a plain variant")])
    }

    /// Once the last plain variant is taken, so is the representative.
    fn mirror(&mut self, arm: &Flow<'_>, mirror: &Mirror, rest: &mut TreeSet) -> Result<Findings, Undecided> {
        let is_reached = self.open_variants.contains(&mirror.variant) && !self.plain_trees(*rest)?.is_empty();
        self.open_variants.retain(|&variant| !arm.is_total || variant != mirror.variant);
        if self.open_variants.is_empty() {
            *rest = self.divide_by_representative(*rest)?.outside;
        }
        let language = |slot| mirror.languages.iter().find(|(known, _)| known == slot).map(|&(_, language)| language);
        Ok(Findings {
            reach: if is_reached { Reach::Reached } else { Reach::Shadowed },
            languages: arm.slots.iter().map(language).collect(),
            plans: Vec::new(),
        })
    }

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
            let referred = self.shapes.iter().find_map(|shape| match shape {
                Shape::Solved { pattern, referred } => matches(*pattern).then_some(referred),
                Shape::Plain { .. } => None,
            });
            holding.sort_by_key(|candidate| !referred.is_some_and(|referred| referred.contains(candidate)));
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
        for (candidate, shape) in candidates.into_iter().zip(self.shapes) {
            // A plain variant gets no pattern here, since it overlaps no other.
            let (pattern, chosen) = match *shape {
                Shape::Plain { variant } if self.open_variants.contains(&variant) => (None, self.plain_trees(reached)?),
                Shape::Plain { .. } => continue,
                Shape::Solved { pattern, .. } => {
                    let division = self.inquiry.divide(rest, self.routines[pattern])?;
                    rest = division.outside;
                    (Some(pattern), division.inside)
                }
            };
            if chosen.is_empty() {
                continue;
            }
            if let Some(cause) = self.misfit(&candidate)? {
                return Ok(Err(Misfit { input: self.inquiry.example(chosen), cause }));
            }
            live.push((candidate.case, pattern, chosen));
        }
        let uniform_count =
            |function: &Option<usize>| live.iter().filter(|(case, ..)| case.is_uniform(*function)).count();
        let otherwise = [Some(0), None].into_iter().max_by_key(uniform_count).expect("there are two");
        // A case needs no test if it does what `otherwise` does, and no later test would take its trees.
        let mut tested = Vec::<(Case, Option<PatternId>)>::new();
        for (case, shape, chosen) in live.into_iter().rev() {
            let mut needs_test = !case.is_uniform(otherwise);
            for later in tested.iter().filter_map(|&(_, later)| shape.and(later)) {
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
        if candidate.is_in_output {
            return Ok(None);
        }
        let cause = |example| Cause::NotInOutput { result: candidate.case.result.clone(), example };
        let Some(result) = candidate.result else { return Ok(Some(cause(None))) };
        let mut results = self.inquiry.matching(self.routines[result])?;
        for &excluded in self.blind_arms.iter().chain([&self.output]) {
            results = self.inquiry.divide(results, self.routines[excluded])?.outside;
        }
        Ok((!results.is_empty()).then(|| cause(self.inquiry.example(results))))
    }
}
