//! The languages of one match, and the order in which its arms go through the analyses.

use proc_macro2::Span;
use syn::Path;
use treeregex_automata::Undecided;
use treeregex_syntax::Mode;
use treeregex_syntax::form::TreePattern;

use super::arm::{self, Arm, Extraction, Resolved, Test};
use super::descent::{Descent, Functions};
use super::draft::{Draft, is_regular};
use super::form;
use super::overlap::overlaps;
use super::questions::Compiled;
use super::relax::{self, Relaxation};
use super::report::misfit_error;
use super::typed::{self, Findings, Flow, Missing};
use crate::errors::{Errors, error};
use crate::input::Descend;
use crate::names::path_name;
use crate::valid::import::{self, Route};
use crate::valid::linked::declared;
use crate::valid::matcher::Matcher;

pub(super) struct Languages<'c> {
    call: &'c [Matcher],
    input: &'c Matcher,
    output: &'c Matcher,
    /// Those whose types the code can reach.
    visible: Vec<(&'c Matcher, Route)>,
}

impl<'c> Languages<'c> {
    /// `paths` are all matchers that the call names, starting with its input and output.
    pub fn new(paths: &[Path], call: &'c [Matcher]) -> syn::Result<Self> {
        if let Some(unsettled) = call.iter().find(|matcher| !matcher.is_settled()) {
            return Err(arm::unsettled(&paths[0], unsettled.name()));
        }
        let [input, output] = [&paths[0], &paths[1]].map(|path| {
            let language = arm::language(path, call)?;
            let message =
                format!("`{}` is too rich to type a match: it repeats a name, or has a code pattern", path_name(path));
            is_regular(language, call)
                .then_some(language)
                .ok_or_else(|| error(path, message, "match without a language"))
        });
        Ok(Languages { call, input: input?, output: output?, visible: import::visible(call) })
    }

    fn route(&self, matcher: &Matcher) -> Route {
        let found = self.visible.iter().find(|(known, _)| std::ptr::eq(*known, matcher));
        found.expect("a matcher that the call names is visible").1.clone()
    }

    /// The languages that a capture can have: the input, and those that it or an arm leads to.
    fn candidates(&self, drafts: &[Draft<'c>]) -> Vec<&'c Matcher> {
        let trees = drafts.iter().filter_map(|draft| draft.pattern.as_ref()).map(|pattern| &pattern.tree);
        let referred = trees.flat_map(form::references).filter_map(|name| declared(self.call, name));
        let roots: Vec<_> = [self.input].into_iter().chain(referred).collect();
        let is_usable = |matcher: &&Matcher| {
            self.visible.iter().any(|(known, _)| std::ptr::eq(*known, *matcher)) && is_regular(matcher, self.call)
        };
        import::closure(&roots, self.call).into_iter().filter(is_usable).collect()
    }

    /// Gives each binding of a tree its language, too.
    pub fn analyse(
        &self,
        drafts: &mut [Draft<'c>],
        errors: &mut Errors,
    ) -> Result<(Vec<Findings>, Option<Missing>), Undecided> {
        let candidates = self.candidates(drafts);
        self.exclude_earlier_variants(drafts)?;
        let mut jobs = Vec::new();
        for Draft { pattern, excluded, .. } in drafts.iter_mut().filter(|draft| draft.is_regular) {
            let trees = pattern.iter_mut().map(|pattern| (pattern.captures.len(), &mut pattern.tree));
            let trees = trees.chain(excluded.iter_mut().map(|tree| (0, tree)));
            jobs.extend(trees.map(|(slots, tree)| Relaxation { tree, slots, domain: form::reference(self.input) }));
        }
        relax::all(jobs, self.call)?;
        drafts.iter_mut().for_each(Draft::join);
        let flows: Vec<_> = drafts.iter_mut().map(|draft| self.flow(draft, errors)).collect();
        let (findings, missing) = typed::analyse(&flows, &candidates, self.output, self.call)?;
        for (draft, findings) in drafts.iter_mut().zip(&findings) {
            // After an error in the pattern, the likeliest language keeps the body from raising more.
            let fallback = draft.is_broken().then_some(0);
            for (binding, language) in draft.trees().zip(&findings.languages) {
                binding.language = language.or(fallback).map(|candidate| self.route(candidates[candidate]));
            }
        }
        Ok((findings, missing))
    }

    /// An arm for a variant takes only the trees for which its enum chooses that variant.
    fn exclude_earlier_variants(&self, drafts: &mut [Draft<'c>]) -> Result<(), Undecided> {
        let mut known = Vec::<(&Matcher, Vec<Vec<usize>>)>::new();
        for draft in drafts {
            let Resolved::Declared { matcher, variant: Some(index @ 1..), .. } = draft.resolved else { continue };
            if !draft.is_regular {
                continue;
            }
            let position = known.iter().position(|(other, _)| std::ptr::eq(*other, matcher)).unwrap_or(known.len());
            if position == known.len() {
                known.push((matcher, overlaps(matcher, self.call)?));
            }
            let earlier = known[position].1[index].iter().map(|&earlier| &matcher.variants[earlier].pattern.tree);
            draft.excluded = earlier.map(form::without_captures).collect();
        }
        Ok(())
    }

    fn flow(&self, draft: &mut Draft<'c>, errors: &mut Errors) -> Flow<'c> {
        let is_readable = |tree: &TreePattern| {
            form::references(tree)
                .filter_map(|name| declared(self.call, name))
                .all(|inner| is_regular(inner, self.call))
        };
        let pattern = match &draft.pattern {
            Some(pattern) if draft.is_regular => Some(pattern.tree.clone()),
            Some(pattern) => form::without_comparisons(&pattern.tree).filter(is_readable),
            None => (!draft.is_broken()).then(form::any_tree),
        };
        for descend in &mut draft.descends {
            descend.take_if(|descend| errors.keep(self.functions(descend)).is_none());
        }
        let descents = draft.descends.iter().flatten().filter_map(|descend| self.functions(descend).ok()).collect();
        let slots = draft.trees().map(|binding| binding.field.slot).collect();
        Flow { pattern, is_total: draft.doubt().is_none(), slots, descents }
    }

    fn functions(&self, descend: &Descend) -> syn::Result<Functions<'c>> {
        let mut languages = vec![(self.input, self.output)];
        for other in &descend.others {
            let input = arm::language(&other.input, self.call)?;
            if languages.iter().any(|(known, _)| std::ptr::eq(*known, input)) {
                return Err(error(&other.input, "this language has a function already", "remove one"));
            }
            languages.push((input, arm::language(&other.output, self.call)?));
        }
        Ok(Functions { languages, call: self.call })
    }

    /// After another error, the trees that reach a `descend` are not what was meant, so it reports none.
    pub fn finish(&self, draft: Draft<'c>, findings: Findings, is_sound: bool, errors: &mut Errors) -> Arm {
        let is_total = draft.doubt().is_none();
        let Draft { declared, resolved, bindings, mention, descends, pattern, .. } = draft;
        let whole = match resolved {
            Resolved::Declared { matcher, is_whole: true, .. } => matcher,
            _ => self.input,
        };
        let test = match resolved {
            Resolved::Any => Test::Any,
            _ => {
                let compiled = pattern.map(|pattern| Compiled::new(pattern, self.call, Span::call_site()));
                Test::Pattern(Box::new(Extraction { compiled, bindings, is_total, mention }))
            }
        };
        let mut plans = findings.plans.into_iter();
        let descent = |descend: Option<Descend>| {
            let descend = descend?;
            let functions = self.functions(&descend).expect("one with an error has been taken out");
            let plan = plans.next().expect("each has a plan");
            let plan = plan.map_err(|misfit| misfit_error(self.output, &descend, &functions, &misfit));
            let plan = if is_sound { errors.keep(plan) } else { plan.ok() }?;
            let functions = functions.languages.iter().map(|(input, output)| (self.route(input), self.route(output)));
            let mut variants = self.call.iter().flat_map(|matcher| &matcher.variants);
            let refuses_comments = variants.any(|variant| variant.pattern.mode == Mode::Sexp);
            Some(Descent { functions: functions.collect(), plan, refuses_comments })
        };
        let descents = descends.into_iter().map(descent).collect();
        Arm { whole_language: Some(self.route(whole)), descents, ..Arm::new(declared, test) }
    }

    pub fn compile_descents(&self, arms: &mut [Arm]) -> Result<(), Undecided> {
        let descents = arms.iter_mut().flat_map(|arm| arm.descents.iter_mut().flatten());
        let mut cases: Vec<_> = descents.flat_map(|descent| &mut descent.plan.tested).collect();
        relax::all(
            cases.iter_mut().flat_map(|case| case.relaxations(form::reference(self.input))).collect(),
            self.call,
        )?;
        cases.into_iter().for_each(|case| case.compile(self.call));
        Ok(())
    }
}
