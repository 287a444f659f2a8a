//! Which rules of a pass never fire, and which of their templates lead nowhere.
//!
//! The rules that may fire are a least fixed point: none at first, and then each whose pattern meets the grammar of the
//! input and of the results so far. Guards, phases and the order of rules are ignored, since all they do is keep a rule
//! from firing, and since `until_stable` can hand any result to any rule.

use proc_macro2::Span;
use treeregex_automata::TreeLanguage;
use treeregex_automata::support::{Action, Variable, are_empty};
use treeregex_syntax::CaptureType;
use treeregex_syntax::form::{Part, Seq, TreePattern};

use super::grammar::{Depth, Grammar, Nonterminal};
use super::results::{Environment, RuleResult};
use super::shape;
use crate::names::plain;
use crate::valid::action;
use crate::valid::linked::{Linked, declared};
use crate::valid::matcher::{Matcher, Variant};
use crate::valid::pass::Pass;
use crate::valid::proof::{self, Target};
use crate::valid::rule::{PassRule, RulePattern};

/// The work for one batch of questions. What it does not decide is not reported.
fn work(depth: Depth) -> u64 {
    match depth {
        Depth::Shallow => 100_000,
        Depth::Full => 25_000,
    }
}

pub struct FlowRule<'c> {
    pub environment: Environment<'c>,
    /// `None` for a matcher that cannot be looked up.
    target: Option<Target<'c>>,
    results: Vec<RuleResult>,
    pub may_fire: bool,
}

/// A part of a template that no output holds.
pub struct DeadEnd<'f, 'c> {
    pub rule: &'f FlowRule<'c>,
    pub template: &'f str,
    pub span: Span,
    /// The shape of the tree at fault.
    tree: TreePattern,
    /// Its items, or those that the template splices into a parent.
    pub items: &'f Seq,
    /// Whether Rust code or a query may look at it, although no pattern does.
    pub may_be_read: bool,
}

pub struct Flow<'c> {
    call: &'c [Matcher],
    /// `None` for any tree, and for a language that cannot be looked up.
    pub input: Option<&'c Matcher>,
    pub output: Option<&'c Matcher>,
    pub rules: Vec<FlowRule<'c>>,
    linked: Linked<'c>,
}

impl<'c> FlowRule<'c> {
    fn new(rule: &'c PassRule, pass: &'c Pass, call: &'c [Matcher]) -> Self {
        let target = proof::target(&rule.pattern, call).ok();
        let variant = target.and_then(|target| Some(&target.matcher.variants[target.variant?]));
        let environment = Environment { rule, variant, state: &pass.declared.state };
        FlowRule { results: environment.results(), environment, target, may_fire: target.is_none() }
    }

    /// The patterns of which one must match.
    pub fn variants(&self) -> &'c [Variant] {
        match self.target {
            Some(Target { matcher, variant: Some(index) }) => &matcher.variants[index..=index],
            Some(Target { matcher, variant: None }) => &matcher.variants,
            None => &[],
        }
    }

    /// Whether it may look at trees in a way that its pattern does not spell out.
    fn may_read_trees(&self, call: &[Matcher]) -> bool {
        let rule = self.environment.rule;
        let code: Vec<_> = rule.guard.iter().chain(&rule.rust_action).flat_map(action::words).collect();
        let is_text = |variable: &Variable| {
            self.environment.field(variable).is_some_and(|field| field.capture.holds == CaptureType::Text)
        };
        let is_state = |name| self.environment.state.iter().any(|field| field.name.as_ref() == Some(name));
        let is_read = |name| code.contains(&plain(name)) && !is_state(name) && !is_text(&rule.scope.resolve(name));
        let has_unfollowed_bindings =
            matches!(rule.pattern, RulePattern::Declared(_)) && rule.lowered.has_opaque_condition;
        let mut fields = self.variants().iter().flat_map(|variant| &variant.fields);
        let referred = reachable(self.variants(), call).into_iter().flat_map(|matcher| &matcher.variants);
        self.target.is_none()
            || rule.query.is_some()
            || has_unfollowed_bindings
            || rule.scope.names().any(is_read)
            || fields.any(|field| field.target.is_some() && field.capture.holds != CaptureType::Text)
            || self.variants().iter().chain(referred).any(|variant| has_unspelled_test(variant, call))
    }
}

/// Whether a pattern tests a tree by anything but its items.
fn has_unspelled_test(variant: &Variant, call: &[Matcher]) -> bool {
    let whole = Part::Tree(&variant.pattern.tree);
    whole.has_backreference()
        || whole.descendants().any(|part| match part {
            Part::Tree(TreePattern::Any { kinds, .. }) => !kinds.is_empty(),
            Part::Tree(TreePattern::Reference(name, _)) => declared(call, name).is_none(),
            Part::Tree(tree) => {
                matches!(
                    tree,
                    TreePattern::Context(..) | TreePattern::All(_) | TreePattern::Not(_) | TreePattern::Code(_)
                )
            }
            Part::Seq(seq) => matches!(seq, Seq::Ahead { .. }),
            Part::Code(_) => true,
        })
}

/// The matchers that `variants` refer to, directly or not.
pub fn reachable<'c>(variants: &'c [Variant], call: &'c [Matcher]) -> Vec<&'c Matcher> {
    let mut found = Vec::<&Matcher>::new();
    let mut pending: Vec<_> = variants.iter().collect();
    while let Some(variant) = pending.pop() {
        for matcher in variant.pattern.references.iter().filter_map(|reference| declared(call, &reference.name)) {
            if !found.iter().any(|&known| std::ptr::eq(known, matcher)) {
                found.push(matcher);
                pending.extend(&matcher.variants);
            }
        }
    }
    found
}

impl<'c> Flow<'c> {
    /// `None` if neither language of the pass is known.
    pub fn new(pass: &'c Pass, call: &'c [Matcher]) -> Option<Self> {
        let language = |ty: &Option<_>| proof::language(ty.as_ref()?, &pass.declared, call);
        let input = language(&pass.declared.input);
        let output = language(&pass.declared.output);
        input.or(output)?;
        let rules: Vec<_> = pass.rules.iter().map(|rule| FlowRule::new(rule, pass, call)).collect();
        let linked = Linked::new(rules.iter().filter_map(|rule| Some(rule.target?.matcher)), call);
        let mut flow = Flow { call, input, output, rules, linked };
        while flow.wake_rules() {}
        Some(flow)
    }

    fn live_rules(&self) -> impl Iterator<Item = &FlowRule<'c>> {
        self.rules.iter().filter(|rule| rule.may_fire)
    }

    /// The grammar of every tree that the rules which may fire can come to see.
    fn grammar(&self, depth: Depth) -> Grammar<'c> {
        let results: Vec<_> = self.live_rules().flat_map(|rule| &rule.results).map(|result| &result.shape).collect();
        self.grammar_of(depth, self.input, &results)
    }

    fn grammar_of(&self, depth: Depth, language: Option<&Matcher>, results: &[&Seq]) -> Grammar<'c> {
        let mut grammar = Grammar::new(depth, results, self.call);
        grammar
            .add(&language.map_or_else(shape::any_tree, |matcher| TreePattern::Reference(matcher.title.clone(), 0..0)));
        grammar
    }

    fn matched_by(&self, rule: &FlowRule<'c>) -> TreeLanguage {
        rule.target.map_or_else(TreeLanguage::all, |target| self.linked.language(target.matcher, target.variant))
    }

    /// One round of the fixed point. It returns whether another is needed.
    fn wake_rules(&mut self) -> bool {
        let dormant: Vec<_> = (0..self.rules.len()).filter(|&index| !self.rules[index].may_fire).collect();
        let woken = undecided(dormant.clone(), |depth, indices| self.are_unmatched(depth, indices));
        for &index in &woken {
            self.rules[index].may_fire = true;
        }
        !woken.is_empty() && woken.len() < dormant.len()
    }

    /// For each of these rules, whether it is certain that the grammar has nothing for its pattern.
    fn are_unmatched(&self, depth: Depth, indices: &[usize]) -> Vec<bool> {
        let grammar = self.grammar(depth);
        if grammar.is_open() {
            return vec![false; indices.len()];
        }
        let seen = grammar.languages()(Nonterminal::SUBTREE);
        let mut needs: Vec<_> = indices.iter().map(|&index| (index, self.matched_by(&self.rules[index]))).collect();
        if depth == Depth::Shallow {
            needs.extend(self.nested_needs(indices));
        }
        let met: Vec<_> = needs.iter().map(|(_, needed)| needed.intersection(&seen)).collect();
        let verdicts = needs.iter().zip(are_empty(&met, work(depth)));
        let unmatched: Vec<_> = verdicts.filter_map(|(&(index, _), is_unmet)| is_unmet.then_some(index)).collect();
        indices.iter().map(|index| unmatched.contains(index)).collect()
    }

    /// The trees that these rules require below the one that they match, which a shallow grammar has only on their own.
    fn nested_needs(&self, indices: &[usize]) -> Vec<(usize, TreeLanguage)> {
        let mut grammar = Grammar::new(Depth::Shallow, &[], self.call);
        let mut needs = Vec::new();
        for &index in indices {
            let [variant] = self.rules[index].variants() else { continue };
            let required = shape::required_trees(Part::Tree(&variant.pattern.tree));
            let nested = required.into_iter().filter(|&tree| *tree != variant.pattern.tree);
            needs.extend(nested.map(|tree| (index, grammar.add(tree))));
        }
        let language = grammar.languages();
        needs.into_iter().map(|(index, needed)| (index, language(needed))).collect()
    }

    /// For each template, the innermost part that no output holds and that no pattern takes further.
    pub fn dead_ends(&self) -> Vec<DeadEnd<'_, 'c>> {
        if self.grammar_of(Depth::Shallow, self.output, &[]).is_open() {
            return Vec::new();
        }
        let may_be_read = self.live_rules().any(|rule| rule.may_read_trees(self.call));
        let mut suspects = Vec::new();
        for rule in self.live_rules() {
            for result in &rule.results {
                let Some((template, span)) = &result.template else { continue };
                let suspect = |(tree, items)| DeadEnd { rule, template, span: *span, tree, items, may_be_read };
                suspects.extend(parts(&result.shape).into_iter().map(suspect));
            }
        }
        self.retain_unwanted(&mut suspects, |depth| {
            self.grammar_of(depth, self.output, &[]).languages()(Nonterminal::SUBTREE)
        });
        self.retain_unwanted(&mut suspects, |depth| self.taken_further(depth));
        suspects.dedup_by(|later, first| std::ptr::eq(later.template, first.template));
        suspects
    }

    /// Keeps the suspects that are certain never to be in `wanted`, however their children are rewritten.
    fn retain_unwanted(&self, suspects: &mut Vec<DeadEnd<'_, 'c>>, wanted: impl Fn(Depth) -> TreeLanguage) {
        let cleared = undecided((0..suspects.len()).collect(), |depth, indices| {
            let mut grammar = self.grammar(depth);
            let parts: Vec<_> = indices.iter().map(|&index| grammar.add(&suspects[index].tree)).collect();
            let made = grammar.languages();
            let wanted = wanted(depth);
            are_empty(&parts.into_iter().map(|part| made(part).intersection(&wanted)).collect::<Vec<_>>(), work(depth))
        });
        for index in cleared.into_iter().rev() {
            suspects.remove(index);
        }
    }

    /// The trees that a rule with an action matches, as a whole or in some part of its pattern.
    fn taken_further(&self, depth: Depth) -> TreeLanguage {
        let mut parts = Grammar::new(depth, &[], self.call);
        let mut wholes = TreeLanguage::empty();
        for rule in self.live_rules().filter(|rule| !matches!(rule.environment.rule.lowered.action, Action::Keep)) {
            wholes = wholes.union(&self.matched_by(rule));
            for variant in rule.variants() {
                parts.add(&variant.pattern.tree);
            }
        }
        parts.languages()(Nonterminal::SPELLED).union(&wholes)
    }
}

/// Those of the `claims` that `prove` proves at neither depth, in order. The cheap depth is tried first.
fn undecided(mut claims: Vec<usize>, prove: impl Fn(Depth, &[usize]) -> Vec<bool>) -> Vec<usize> {
    for depth in [Depth::Shallow, Depth::Full] {
        if !claims.is_empty() {
            let verdicts = claims.iter().zip(prove(depth, &claims));
            claims = verdicts.filter_map(|(&claim, is_proven)| (!is_proven).then_some(claim)).collect();
        }
    }
    claims
}

/// The trees that a result spells out, innermost first, each with its items. If it splices text, any parent comes last.
fn parts(result: &Seq) -> Vec<(TreePattern, &Seq)> {
    let mut parts: Vec<_> =
        shape::spelled_trees(Part::Seq(result)).map(|(tree, items)| (tree.clone(), items)).collect();
    parts.reverse();
    if shape::has_text(result) {
        let siblings = Seq::Concat(vec![shape::any_items(), result.clone(), shape::any_items()]);
        parts.push((shape::tree_around(siblings), result));
    }
    parts
}
