//! `#[prove]`: links the rules of a pass with the matchers of its call, and hands them to the prover.

use quote::ToTokens;
use syn::{Ident, Pat, Path, Type};
use treeregex_automata::support::{Action, Guard, RuleSet, Variable, prove_at_root, prove_rules_suspecting};
use treeregex_automata::{Obstacle, ProofError, TreeLanguage, Undecided};
use treeregex_runtime::support::Slot;

use super::fields::{Field, StandardType, bare, member_name};
use super::guard::CallOnReference;
use super::import::{self, Confirmation};
use super::induction::{self, Obligation};
use super::linked::{Linked, declared, holder};
use super::matcher::{Matcher, Origin};
use super::rounds::Rounds;
use super::rule::{PassRule, RulePattern, matcher_path};
use crate::errors::{Errors, error};
use crate::input;
use crate::names::{path_name, plain, split_variant};

/// A few seconds in a macro that is built without optimization.
const WORK: u64 = 1_000_000;

/// What is spent on a proof by induction, before the exact one.
const INDUCTION_WORK: u64 = 1_000_000;

const ELSEWHERE: &str = "name a matcher that has no `cfg`, or call `treeregex::automata::prove` from a test";

/// What a proof has concluded from names alone. The pass builds only if rustc confirms it.
#[derive(Default)]
pub struct Premises {
    /// Each type as it is written, with the one that it was taken for.
    pub types: Vec<(Type, StandardType)>,
    /// The names that were taken to be no constants.
    pub variables: Vec<Ident>,
    /// The calls that were taken to be of inherent methods.
    pub calls: Vec<CallOnReference>,
    /// The same as `types`, for matchers of other calls, whose scope is not this one.
    pub imported_types: Vec<(ImportedField, StandardType)>,
    pub definitions: Vec<Confirmation>,
}

pub struct ImportedField {
    pub matcher: Path,
    pub variant: usize,
    pub slot: usize,
}

/// What the pattern of a rule is: a matcher of the call, or one variant of it.
#[derive(Clone, Copy)]
pub(super) struct Target<'c> {
    pub matcher: &'c Matcher,
    /// `None` for an enum as a whole.
    pub variant: Option<usize>,
}

/// Whether `call` has every definition that a proof of the pass needs. If not, they are asked for.
pub(super) fn is_ready(pass: &input::Pass, rules: &[PassRule], call: &[Matcher], errors: &mut Errors) -> bool {
    let mut paths: Vec<_> = pass.input.iter().chain(&pass.output).filter_map(|ty| language_path(ty, pass)).collect();
    let mut inline = Vec::new();
    for rule in rules {
        match &rule.pattern {
            RulePattern::Inline(matcher) => inline.push(matcher),
            RulePattern::Named(path) => paths.push(path.clone()),
            RulePattern::Declared(pattern) => paths.push(named_variant(pattern, call).0),
        }
    }
    import::require(&paths, &inline, call, errors)
}

/// Succeeds if the pass takes every tree of its input language into its output language.
pub(super) fn prove(pass: &input::Pass, rules: &[PassRule], call: &[Matcher]) -> syn::Result<Premises> {
    let name = &pass.head.name;
    let undeclared = |tokens: &dyn ToTokens| {
        let written = tokens.to_token_stream().to_string().replace(' ', "");
        let message =
            format!("`{name}` cannot be proven, because `{written}` has no definition that the build can see");
        error(tokens, message, ELSEWHERE)
    };
    let language = |ty: &Type| language(ty, pass, call).ok_or_else(|| undeclared(ty));
    let Some(output) = pass.output.as_ref().map(language).transpose()? else {
        let hint = format!("write `pass {name}: Input => Output`");
        return Err(error(name, format!("`{name}` has no output language to prove"), hint));
    };
    let input = pass.input.as_ref().map(language).transpose()?;
    let targets = rules.iter().map(|rule| target(&rule.pattern, call).map_err(|path| undeclared(&path)));
    let targets = targets.collect::<syn::Result<Vec<_>>>()?;

    let roots: Vec<_> = targets.iter().map(|target| target.matcher).chain(input).chain([output]).collect();
    let variants = targets.iter().map(|target| target.variant.map(|index| &target.matcher.variants[index]));
    let rounds = Rounds::of(rules.iter().map(|rule| &rule.lowered).zip(variants));
    let rule_set_in = |linked: &Linked<'_>| {
        let written = |index: usize| linked.lhs(targets[index].matcher, targets[index].variant);
        RuleSet::pass(&plain(name), rounds.link(linked, written)).selecting(pass.selection)
    };
    let matchers = || roots.iter().copied().chain([&rounds.patterns]);
    let linked = Linked::new(matchers(), call);
    let rule_set = rule_set_in(&linked);
    let obligations = input.and_then(|input| induction::obligations(input, output, call));
    let by_induction = obligations.map(|obligations| {
        let count = obligations.len();
        let patterns =
            holder(obligations.into_iter().flat_map(|Obligation { before, after }| [before, after]).collect());
        let linked = Linked::new(matchers().chain([&patterns]), call);
        let sides = |index| [2 * index, 2 * index + 1].map(|variant| linked.language(&patterns, Some(variant)));
        prove_at_root(rule_set_in(&linked), &(0..count).map(sides).collect::<Vec<_>>(), INDUCTION_WORK)
    });
    let input = input.map_or_else(TreeLanguage::all, |input| linked.language(input, None));
    let span_of = |rule: Option<usize>| rule.map_or(name.span(), |index| rules[rounds.origins[index]].span);
    let guarded = rules.iter().zip(rule_set.understood_guards()).filter(|&(_, is_understood)| is_understood);
    let calls = guarded.flat_map(|(rule, _)| rule.assumed_calls.clone()).collect();
    let output_trees = linked.language(output, None);
    let verdict = match by_induction {
        Some(Ok(())) => Ok(()),
        Some(Err(suspect)) => prove_rules_suspecting(rule_set, &input, &output_trees, WORK, suspect),
        None => prove_rules_suspecting(rule_set, &input, &output_trees, WORK, None),
    };
    match verdict {
        Ok(()) => Ok(Premises { calls, definitions: import::confirmations(&roots, call), ..premises(rules, &targets) }),
        Err(ProofError::Refuted(example)) => {
            let last_rule = example.__last_rule();
            let hint = match last_rule {
                Some(_) => "change a rule, or add one for what is left",
                None => "no rule fires on it, so add one",
            };
            let example = example.__describe(|tree| super::example::text(tree, output.is_sexp()));
            let message =
                format!("`{name}` can give a tree that is not in `{}`\n{example}\nhelp: {hint}", output.name());
            Err(syn::Error::new(span_of(last_rule), message))
        }
        Err(ProofError::Undecided(undecided)) => {
            let message =
                format!("`{name}` cannot be proven, because {undecided}\nhelp: {}", hint(&undecided, &linked));
            Err(syn::Error::new(span_of(undecided.__rule_index()), message))
        }
        Err(other) => Err(syn::Error::new(name.span(), other)),
    }
}

/// The matcher that `ty` names.
pub(super) fn language<'c>(ty: &Type, pass: &input::Pass, call: &'c [Matcher]) -> Option<&'c Matcher> {
    declared(call, &path_name(&language_path(ty, pass)?))
}

/// `ty` without its lifetime, unless a generic parameter of the pass hides the matcher.
fn language_path(ty: &Type, pass: &input::Pass) -> Option<Path> {
    let Type::Path(syn::TypePath { qself: None, path, .. }) = bare(ty) else { return None };
    let first = plain(&path.segments.first()?.ident);
    let is_parameter = pass.generics.type_params().any(|parameter| plain(&parameter.ident) == first);
    let (path, associated) = split_variant(path);
    (!is_parameter && associated.is_none()).then_some(path)
}

/// The matcher of a Rust pattern, and its variant.
fn named_variant(pattern: &Pat, call: &[Matcher]) -> (Path, Option<Ident>) {
    let path = matcher_path(pattern).expect("the rule has been checked");
    // An enum of this call is known to be one, however it is spelled.
    match path.segments.iter().collect::<Vec<_>>()[..] {
        [outer, inner] if call.iter().any(|matcher| matcher.is_enum && matcher.head.name == outer.ident) => {
            (outer.ident.clone().into(), Some(inner.ident.clone()))
        }
        _ => split_variant(&path),
    }
}

/// The error is the path that has no definition.
pub(super) fn target<'c>(pattern: &'c RulePattern, call: &'c [Matcher]) -> Result<Target<'c>, Path> {
    let ((path, name), is_whole) = match pattern {
        RulePattern::Inline(matcher) => return Ok(Target { matcher, variant: Some(0) }),
        RulePattern::Named(path) => ((path.clone(), None), true),
        RulePattern::Declared(pattern) => (named_variant(pattern, call), matches!(pattern, Pat::Or(_))),
    };
    let fits = |matcher: &&Matcher| matcher.is_enum || name.is_none();
    let Some(matcher) = declared(call, &path_name(&path)).filter(fits) else { return Err(path) };
    let variant =
        matcher.variants.iter().position(|variant| variant.name.as_ref().map(plain) == name.as_ref().map(plain));
    Ok(Target { matcher, variant: variant.filter(|_| !is_whole || !matcher.is_enum) })
}

fn premises(rules: &[PassRule], targets: &[Target<'_>]) -> Premises {
    let mut premises = Premises::default();
    for (rule, target) in rules.iter().zip(targets) {
        premises.variables.extend(rule.assumed_variables.iter().cloned());
        let mut read: Vec<_> = rule.lowered.guard.iter().flat_map(Guard::tests).map(|(variable, _)| variable).collect();
        if let Action::Fill(template) = &rule.lowered.action {
            read.extend(template.splices.iter().map(|splice| &splice.variable));
        }
        let is_read = |field: &&Field| {
            read.contains(&&Variable::Capture(Slot::new(field.slot)))
                || read.contains(&&Variable::Field(member_name(&field.member)))
        };
        let Some(variant) = target.variant else { continue };
        for field in target.matcher.variants[variant].fields.iter().filter(is_read) {
            let Some((written, assumed)) = field.target.clone().zip(field.standard_type()) else { continue };
            match &target.matcher.origin {
                Origin::Imported { paths, .. } => {
                    let field = ImportedField { matcher: paths[0].clone(), variant, slot: field.slot };
                    premises.imported_types.push((field, assumed));
                }
                _ => premises.types.push((written, assumed)),
            }
        }
    }
    premises
}

fn hint(undecided: &Undecided, linked: &Linked<'_>) -> String {
    const UNPROVEN: &str = "remove `#[prove]` to check each result at run time";
    if let Some(index) = undecided.__extern_index() {
        return format!("the name is `{}`; {ELSEWHERE}", linked.externs[index]);
    }
    let first = match undecided.obstacle() {
        Obstacle::RustAction | Obstacle::RustValue | Obstacle::RepeatedName | Obstacle::Code => {
            "move that rule to a pass of its own"
        }
        Obstacle::RepeatedShape => "let the shape insert only what one repeated form of the pattern captures",
        Obstacle::RustCondition => "compare text or integer fields with constants only",
        // With `post` or `skip` the rule would no longer see its own result, and a pass that needs that would be wrong.
        Obstacle::FeedsItself => {
            return format!(
                "if it is meant to, as in currying, {UNPROVEN}; if not, give it a result that it cannot match"
            );
        }
        _ => "split the pass, or simplify its patterns",
    };
    format!("{first}, or {UNPROVEN}")
}
