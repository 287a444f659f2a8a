//! Matches the checked form of a language against the shape of a template, to find what each hole must hold.
//!
//! It is an abstract interpretation over sets of NFA states, run in one of two directions. See [`Goal`].

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, HashMap};

use treeregex_runtime::support::{COMMENT, is_space};
use treeregex_syntax::CharSet;
use treeregex_syntax::form::{Layout, Repetition, Seq, TreePattern};

use super::shape::{Hole, Label, Multiplicity, Nfa, Shape, State, TreeIndex};
use super::ways::{Demand, Wanted, Ways};
use crate::valid::linked::declared;
use crate::valid::matcher::Matcher;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// Every way that might match. What cannot be decided is taken to match.
    Possible,
    /// One way that is sure to match, with one typed tree in each hole. What cannot be decided is taken to fail.
    Proof,
}

/// The states that a part of a pattern can lead to, each with the demands of the ways there.
type Reached = BTreeMap<State, Ways>;

pub struct Fitter<'c> {
    goal: Goal,
    shape: &'c Shape,
    call: &'c [Matcher],
    languages: &'c [&'c Matcher],
    memo: HashMap<(&'c str, TreeIndex), Option<Ways>>,
}

impl<'c> Fitter<'c> {
    pub fn new(goal: Goal, shape: &'c Shape, call: &'c [Matcher], languages: &'c [&'c Matcher]) -> Self {
        Fitter { goal, shape, call, languages, memo: HashMap::new() }
    }

    /// Whether the whole template is one tree of the language.
    pub fn whole(&mut self, language: &Matcher) -> Option<Ways> {
        let root = Seq::Tree(TreePattern::Reference(language.title.clone(), 0..0));
        self.items(&root, self.shape.trees.last().expect("a shape has the items of its template"))
    }

    /// Whether a tree that is written in the template matches.
    pub fn written(&mut self, pattern: &TreePattern, tree: TreeIndex) -> Option<Ways> {
        let nfa = &self.shape.trees[tree];
        let has_kind =
            |kinds: &[String]| kinds.is_empty() || nfa.kind.as_ref().is_some_and(|kind| kinds.contains(kind));
        // Layout mode has rules of its own for these.
        if self.goal == Goal::Proof && (nfa.is_verbatim || is_comment(nfa)) {
            return None;
        }
        let is_atom = self.shape.is_sexp && nfa.is_literal();
        if let Some(inner) = pattern.allowing_comments() {
            return if is_comment(nfa) { None } else { self.written(inner, tree) };
        }
        match pattern {
            TreePattern::Any { kinds, .. } | TreePattern::Items(kinds, ..) if !has_kind(kinds) => None,
            TreePattern::Any { .. } if nfa.holes.is_empty() => Some(Ways::free()),
            TreePattern::Items(_, items, _) => self.items(items, nfa),
            TreePattern::Reference(name, _) => self.language(name, tree),
            // So a keyword is known not to be a name.
            TreePattern::All(parts) if is_atom => {
                parts.iter().all(|part| self.written(part, tree).is_some()).then(Ways::free)
            }
            TreePattern::Not(inner) if is_atom => {
                let opposite = if self.goal == Goal::Proof { Goal::Possible } else { Goal::Proof };
                Fitter::new(opposite, self.shape, self.call, self.languages)
                    .written(inner, tree)
                    .is_none()
                    .then(Ways::free)
            }
            _ => self.combined(pattern, unconstrained(nfa), &mut |this, part| this.written(part, tree)),
        }
    }

    fn inserted(&mut self, pattern: &TreePattern, hole: Hole, multiplicity: Multiplicity) -> Option<Ways> {
        if let Some(inner) = pattern.allowing_comments().filter(|_| self.shape.is_sexp) {
            return self.inserted(inner, hole, multiplicity);
        }
        let ways = |wanted| Ways::one([(hole, Demand::Trees(multiplicity, wanted))]);
        if let TreePattern::Reference(name, _) = pattern
            && let Some(matcher) = declared(self.call, name)
            && let Some(language) = self.languages.iter().position(|known| std::ptr::eq(*known, matcher))
        {
            return Some(ways(Wanted::Language(language)));
        }
        self.combined(pattern, ways(Wanted::AnyTree), &mut |this, part| this.inserted(part, hole, multiplicity))
    }

    /// A pattern that is made of other tests of the same tree. Any other is undecided, and gives `unknown`.
    fn combined(
        &mut self,
        pattern: &TreePattern,
        unknown: Ways,
        test: &mut dyn FnMut(&mut Self, &TreePattern) -> Option<Ways>,
    ) -> Option<Ways> {
        let goal = self.goal;
        match pattern {
            TreePattern::Capture(site, inner) if site.comparison.is_none() || goal == Goal::Possible => {
                test(self, inner)
            }
            TreePattern::Either(parts) => goal.any(parts.iter().filter_map(|part| test(self, part))),
            // Each part alone allows all that the whole does, so the most telling one is taken.
            TreePattern::All(parts) if goal == Goal::Possible => {
                let parts: Vec<_> = parts.iter().map(|part| test(self, part)).collect::<Option<_>>()?;
                Some(parts.into_iter().find(|ways| *ways != unknown).unwrap_or(unknown))
            }
            _ => (goal == Goal::Possible).then_some(unknown),
        }
    }

    fn language(&mut self, name: &str, tree: TreeIndex) -> Option<Ways> {
        let goal = self.goal;
        let Some(matcher) = declared(self.call, name) else {
            return (goal == Goal::Possible).then(|| unconstrained(&self.shape.trees[tree]));
        };
        let key = (matcher.title.as_str(), tree);
        if let Some(known) = self.memo.get(&key) {
            return known.clone();
        }
        let ways = goal.any(matcher.variants.iter().filter_map(|variant| self.written(&variant.pattern.tree, tree)));
        self.memo.insert(key, ways.clone());
        ways
    }

    fn items(&mut self, seq: &Seq, nfa: &Nfa) -> Option<Ways> {
        let start = self.past_absent(nfa, Reached::from([(Nfa::START, Ways::free())]));
        self.seq(seq, nfa, start).remove(&nfa.end)
    }

    fn seq(&mut self, seq: &Seq, nfa: &Nfa, from: Reached) -> Reached {
        if from.is_empty() {
            return from;
        }
        match seq {
            Seq::Literal(text, _) => text.chars().fold(from, |from, wanted| self.char(nfa, &from, |c| c == wanted)),
            Seq::Class(set, _) => self.char(nfa, &from, |c| contains(set, c)),
            Seq::Tree(pattern) => self.tree(nfa, &from, pattern),
            Seq::AnyItem(span) => {
                let any = TreePattern::Any { kinds: Vec::new(), comment: true, span: span.clone() };
                let mut reached = self.tree(nfa, &from, &any);
                self.goal.merge(&mut reached, self.char(nfa, &from, |_| true));
                reached
            }
            Seq::Layout(layout) => self.layout(layout, nfa, from),
            Seq::Concat(parts) => parts.iter().fold(from, |from, part| self.seq(part, nfa, from)),
            Seq::Either(parts) => {
                let mut reached = Reached::new();
                for part in parts {
                    self.goal.merge(&mut reached, self.seq(part, nfa, from.clone()));
                }
                reached
            }
            Seq::Repeat(Repetition { min, max, .. }, inner) => {
                let least = (0..*min).fold(from, |from, _| self.seq(inner, nfa, from));
                self.repeat(least, max.map(|max| max - min), |this, from| {
                    let mut reached = this.step(nfa, &from, |this, label| match label {
                        Label::Rounds(round) if max.is_none() => {
                            let any_number = Repetition { min: 0, max: None, greedy: true };
                            this.items(&Seq::Repeat(any_number, inner.clone()), &this.shape.trees[round])
                        }
                        _ => None,
                    });
                    this.goal.merge(&mut reached, this.seq(inner, nfa, from));
                    reached
                })
            }
            Seq::Capture(site, _, inner) if site.comparison.is_none() || self.goal == Goal::Possible => {
                self.seq(inner, nfa, from)
            }
            Seq::Break(_) => from,
            Seq::Assert(..) | Seq::Ahead { .. } if self.goal == Goal::Possible => from,
            Seq::Assert(..) | Seq::Ahead { .. } | Seq::Capture(..) => Reached::new(),
        }
    }

    /// The fixed point of `round`, or what at most `limit` rounds reach.
    fn repeat(
        &mut self,
        mut reached: Reached,
        limit: Option<u32>,
        mut round: impl FnMut(&mut Self, Reached) -> Reached,
    ) -> Reached {
        for _ in 0..limit.unwrap_or(u32::MAX) {
            let before = reached.clone();
            self.goal.merge(&mut reached, round(self, before.clone()));
            if reached == before {
                break;
            }
        }
        reached
    }

    fn layout(&mut self, layout: &Layout, nfa: &Nfa, from: Reached) -> Reached {
        // Written white space can match nothing only outside a word.
        let needs_space = self.goal == Goal::Proof && layout.written.is_some();
        let from = if needs_space { self.char(nfa, &from, is_space) } else { from };
        let takes_comments = self.goal == Goal::Possible && layout.comments;
        self.repeat(from, None, |this, from| {
            this.step(nfa, &from, |this, label| match label {
                Label::Child(tree) if takes_comments => {
                    Some(&this.shape.trees[tree]).filter(|child| is_comment(child)).map(unconstrained)
                }
                Label::Member(hole, one @ Multiplicity::One) if takes_comments && !this.shape.is_sexp => {
                    Some(Ways::one([(hole, Demand::Trees(one, Wanted::Comment))]))
                }
                Label::Gap => Some(Ways::free()),
                _ => as_char(label, is_space),
            })
        })
    }

    fn char(&mut self, nfa: &Nfa, from: &Reached, accepts: impl Fn(char) -> bool) -> Reached {
        self.step(nfa, from, |_, label| as_char(label, &accepts))
    }

    fn tree(&mut self, nfa: &Nfa, from: &Reached, pattern: &TreePattern) -> Reached {
        self.step(nfa, from, |this, label| match label {
            Label::Child(tree) => this.written(pattern, tree),
            Label::Member(hole, multiplicity) => this.inserted(pattern, hole, multiplicity),
            _ => None,
        })
    }

    /// Takes one item, along each edge for which `take` has demands.
    fn step(&mut self, nfa: &Nfa, from: &Reached, mut take: impl FnMut(&mut Self, Label) -> Option<Ways>) -> Reached {
        let mut reached = Reached::new();
        for (&state, before) in from {
            for &(label, next) in &nfa.edges[state] {
                if self.goal.follows(label)
                    && let Some(ways) = take(self, label)
                {
                    self.goal.merge(&mut reached, [(next, before.and(&ways))]);
                }
            }
        }
        self.past_absent(nfa, reached)
    }

    /// The epsilon closure.
    fn past_absent(&self, nfa: &Nfa, mut reached: Reached) -> Reached {
        let mut unvisited = Nfa::START;
        while let Some((&state, _)) = reached.range(unvisited..).next() {
            for &(label, next) in nfa.edges[state].iter().filter(|(label, _)| self.goal.follows(*label)) {
                let demand = match label {
                    Label::Absent(hole) => Some((hole, Demand::Absent)),
                    Label::Skip => None,
                    _ => continue,
                };
                let ways = reached[&state].and(&Ways::one(demand));
                self.goal.merge(&mut reached, [(next, ways)]);
            }
            unvisited = state + 1;
        }
        reached
    }
}

impl Goal {
    fn follows(self, label: Label) -> bool {
        self == Goal::Possible
            || matches!(
                label,
                Label::Char(_) | Label::Child(_) | Label::Member(_, Multiplicity::One) | Label::Gap | Label::Rounds(_)
            )
    }

    /// Joins two ways to match. A proof keeps the first.
    fn join(self, ways: &mut Ways, other: Ways) {
        if self == Goal::Possible {
            ways.or(other);
        }
    }

    fn any(self, choices: impl Iterator<Item = Ways>) -> Option<Ways> {
        choices.reduce(|mut ways, other| {
            self.join(&mut ways, other);
            ways
        })
    }

    fn merge(self, reached: &mut Reached, more: impl IntoIterator<Item = (State, Ways)>) {
        for (state, ways) in more {
            match reached.entry(state) {
                Entry::Vacant(entry) => _ = entry.insert(ways),
                Entry::Occupied(entry) => self.join(entry.into_mut(), ways),
            }
        }
    }
}

fn as_char(label: Label, accepts: impl Fn(char) -> bool) -> Option<Ways> {
    match label {
        Label::Char(c) => accepts(c).then(Ways::free),
        Label::Text(hole) => Some(Ways::one([(hole, Demand::Text)])),
        _ => None,
    }
}

fn contains(set: &CharSet, c: char) -> bool {
    set.ranges().any(|(first, last)| (first..=last).contains(&c))
}

fn is_comment(tree: &Nfa) -> bool {
    tree.kind.as_deref() == Some(COMMENT)
}

/// Lets the holes of a tree hold anything.
fn unconstrained(tree: &Nfa) -> Ways {
    let [one, many] = [Multiplicity::One, Multiplicity::Many].map(|count| Demand::Trees(count, Wanted::AnyTree));
    let anything = [one, many, Demand::Text, Demand::Absent];
    Ways::one(tree.holes.iter().flat_map(|&hole| anything.map(|demand| (hole, demand))))
}
