//! A whole call of `match_tree!`: resolves its names, runs the analyses, and words what they find.

use proc_macro2::{Span, TokenStream};
use syn::spanned::Spanned;
use syn::{Attribute, Expr, Pat, Path};
use treeregex_automata::{Obstacle, Undecided};
use treeregex_runtime::Tree;
use treeregex_syntax::form::TreePattern;
use treeregex_syntax::{CaptureType, Mode, Pattern};

use super::arm::{self, Arm, Binding, Extraction, Resolved, Test};
use super::descent::{Descent, Functions};
use super::form;
use super::questions::Compiled;
use super::relax::{self, Relaxation};
use super::typed::{self, Cause, Findings, Flow, Misfit, Missing, Reach};
use crate::errors::{Errors, error};
use crate::input::{self, ArmPattern, Descend, Import, replace_descents};
use crate::names::{path_name, split_variant};
use crate::valid::import::{self, Confirmation, Route};
use crate::valid::inherit;
use crate::valid::linked::declared;
use crate::valid::matcher::{Matcher, Origin};
use crate::valid::rule::matcher_path;
use crate::warning::{self, Lint, Warning};

pub struct Match {
    pub subject: Expr,
    pub language: Option<Path>,
    pub confirmations: Vec<Confirmation>,
    pub arms: Vec<Arm>,
}

/// `None` if definitions are still wanted, or nothing can be made of the call.
pub fn check(declared: input::Match, imports: &[Import], errors: &mut Errors) -> Option<Match> {
    let mut checked = match declared.input.clone() {
        Some(language) => typed(declared, &language, imports, errors)?,
        None => untyped(declared, errors),
    };
    for arm in &mut checked.arms {
        errors.keep(warning::remove_lints(&mut arm.attrs));
    }
    Some(checked)
}

fn untyped(declared: input::Match, errors: &mut Errors) -> Match {
    let mode = inherit::mode(&declared.attrs, errors).unwrap_or(Mode::Exact);
    let mut is_exhausted = false;
    let mut arms = Vec::new();
    for arm in declared.arms {
        if is_exhausted {
            warn_dead(&arm, &declared.attrs, "an arm before it takes every tree", "move it up, or remove it", errors);
        }
        is_exhausted |= matches!(arm.pattern, ArmPattern::Any(_)) && arm.guard.is_none();
        let test = match (arm::inline(&arm, mode, &declared.attrs, errors), &arm.pattern) {
            (Some(inline), _) => {
                let only = &inline.variants[0];
                let compiled = (!only.broken).then(|| Compiled::new(only.pattern.clone(), &[], only.literal.span()));
                let bindings = arm::inline_bindings(only);
                Some(Test::Pattern(Box::new(Extraction { compiled, bindings, is_total: false, mention: None })))
            }
            (None, ArmPattern::Declared(pattern)) => errors.keep(arm::untyped_test(pattern)),
            (None, _) => Some(Test::Any),
        };
        arms.extend(test.map(|test| Arm::new(arm, test)));
    }
    if !is_exhausted {
        let hint = "add a last arm `_ => …`, or name a language, as in `match_tree!(tree: Expr { … })`";
        errors.add(&declared.subject, "without a language, a match needs an arm for any tree", hint);
    }
    Match { subject: declared.subject, language: None, confirmations: Vec::new(), arms }
}

fn warn_dead(arm: &input::Arm, outer: &[Attribute], cause: &str, hint: &str, errors: &mut Errors) {
    let message = format!("this arm never holds, because {cause}");
    errors.warn(Warning::new(Lint::DEAD_ARM, arm::span(&arm.pattern), message, hint), outer.iter().chain(&arm.attrs));
}

/// An arm of a match with a language, on its way through the analyses.
struct Draft<'c> {
    declared: input::Arm,
    resolved: Resolved<'c>,
    bindings: Vec<Binding>,
    mention: Option<Pat>,
    descends: Vec<Option<Descend>>,
    /// What it matches, unless that is any tree or it has an error.
    pattern: Option<Pattern>,
    /// The earlier variants of its enum, which must not match.
    excluded: Vec<TreePattern>,
    is_regular: bool,
}

/// The languages of a call.
struct Languages<'c> {
    call: &'c [Matcher],
    input: &'c Matcher,
    output: &'c Matcher,
    /// Those whose types the code can reach.
    visible: Vec<(&'c Matcher, Route)>,
}

fn typed(declared: input::Match, language: &Path, imports: &[Import], errors: &mut Errors) -> Option<Match> {
    let input::Match { attrs, subject, output, arms, .. } = declared;
    let output = output.unwrap_or_else(|| language.clone());
    let descends: Vec<_> = arms.iter().map(|arm| descends(arm, errors)).collect();
    let mut call = Vec::new();
    import::add(imports, &mut call, errors);
    let inherited_mode = call.first().map_or(Mode::Exact, |input| match &input.origin {
        Origin::Imported { definition, .. } => definition.mode,
        _ => unreachable!("a match declares no matcher"),
    });
    let mode = inherit::mode(&attrs, errors).unwrap_or(inherited_mode);
    let inline: Vec<_> = arms.iter().map(|arm| arm::inline(arm, mode, &attrs, errors)).collect();

    let others = descends.iter().flatten().flatten().flat_map(|descend| &descend.others);
    let named = arms.iter().filter_map(|arm| match &arm.pattern {
        ArmPattern::Declared(pattern) => matcher_path(pattern).ok().map(|path| split_variant(&path).0),
        _ => None,
    });
    let paths = [language, &output].into_iter().chain(others.flat_map(|other| [&other.input, &other.output]));
    let paths: Vec<_> = paths.map(crate::names::without_arguments).chain(named).collect();
    if !import::require(&paths, &inline.iter().flatten().collect::<Vec<_>>(), &call, errors) {
        return None;
    }
    let languages = errors.keep(Languages::new(&paths, &call))?;
    let confirmations = import::confirmations(&call.iter().collect::<Vec<_>>(), &call);
    let drafts = arms.into_iter().zip(inline).zip(descends);
    let mut drafts: Vec<_> =
        drafts.filter_map(|((arm, inline), descends)| errors.keep(Draft::new(arm, inline, descends, &call))).collect();
    let is_sound = errors.count() == 0 && drafts.iter().all(|draft| !draft.is_broken());
    let analysed = languages.analyse(&mut drafts, errors).map_err(|undecided| undecided_error(language, &undecided));
    let (findings, missing) = errors.keep(analysed)?;
    if let Some(missing) = missing.filter(|_| is_sound) {
        errors.keep::<()>(Err(missing_error(language, &missing, &drafts)));
    }
    let mut arms = Vec::new();
    for (draft, findings) in drafts.into_iter().zip(findings) {
        match findings.reach {
            Reach::Reached => {}
            Reach::Shadowed => warn_dead(
                &draft.declared,
                &attrs,
                "the arms before it take every tree that it would",
                "move it up, or remove it",
                errors,
            ),
            Reach::Outside => {
                let cause = format!("it matches no tree of `{}`", path_name(language));
                warn_dead(
                    &draft.declared,
                    &attrs,
                    &cause,
                    "compare its text, spaces and children with the variant's",
                    errors,
                );
            }
        }
        arms.push(languages.finish(draft, findings, is_sound, errors));
    }
    errors.keep(languages.compile_descents(&mut arms).map_err(|undecided| undecided_error(language, &undecided)))?;
    Some(Match { subject, language: Some(language.clone()), confirmations, arms })
}

fn descends(arm: &input::Arm, errors: &mut Errors) -> Vec<Option<Descend>> {
    let mut found = Vec::new();
    replace_descents(&mut arm.body.clone(), |descend| {
        found.push(errors.keep(descend));
        TokenStream::new()
    });
    found
}

impl<'c> Draft<'c> {
    fn new(
        declared: input::Arm,
        inline: Option<Matcher>,
        descends: Vec<Option<Descend>>,
        call: &'c [Matcher],
    ) -> syn::Result<Self> {
        let (resolved, bindings, mention) = match (inline, &declared.pattern) {
            (Some(inline), _) => {
                let bindings = arm::inline_bindings(&inline.variants[0]);
                (Resolved::Inline(Box::new(inline)), bindings, None)
            }
            (None, ArmPattern::Declared(pattern)) => arm::resolve(pattern, call)?,
            (None, _) => (Resolved::Any, Vec::new(), None),
        };
        let (pattern, root) = match &resolved {
            Resolved::Any => (None, None),
            Resolved::Inline(inline) if inline.variants[0].broken => (None, None),
            Resolved::Inline(inline) => (Some(inline.variants[0].pattern.clone()), Some(&**inline)),
            Resolved::Declared { matcher, variant: None, .. } => {
                (Some(Pattern::bare(form::reference(matcher))), Some(*matcher))
            }
            Resolved::Declared { matcher, variant: Some(index), .. } => {
                (Some(matcher.variants[*index].pattern.clone()), Some(*matcher))
            }
        };
        let is_regular = root.is_none_or(|root| is_regular(root, call));
        Ok(Draft { declared, resolved, bindings, mention, descends, pattern, excluded: Vec::new(), is_regular })
    }

    fn is_broken(&self) -> bool {
        matches!(&self.resolved, Resolved::Inline(inline) if inline.variants[0].broken)
    }

    /// Why it may pass over a tree that its pattern matches.
    fn doubt(&self) -> Option<String> {
        let name = |binding: &Binding| crate::valid::member_name(&binding.field.member);
        let converted = self.bindings.iter().find(|binding| binding.may_not_convert());
        let refutable = self.bindings.iter().find(|binding| !binding.is_irrefutable());
        let guard = self.declared.guard.as_ref().map(|_| "it has a guard".to_owned());
        let irregular =
            (!self.is_regular || self.is_broken()).then(|| "it repeats a name or is written as code".to_owned());
        let converted = converted.map(|binding| format!("its field `{}` may not convert", name(binding)));
        guard.or(converted).or(irregular).or(refutable.map(|binding| format!("it tests its field `{}`", name(binding))))
    }

    /// The bindings of trees that stay trees.
    fn trees(&mut self) -> impl Iterator<Item = &mut Binding> {
        let is_tree =
            |binding: &&mut Binding| binding.field.capture.holds == CaptureType::Tree && binding.field.target.is_none();
        self.bindings.iter_mut().filter(is_tree)
    }

    /// Makes the excluded variants a part of the pattern.
    fn join(&mut self) {
        if let Some(pattern) = self.pattern.as_mut().filter(|_| !self.excluded.is_empty()) {
            let excluded = self.excluded.drain(..).map(|tree| TreePattern::Not(Box::new(tree)));
            pattern.tree = TreePattern::All(excluded.chain([pattern.tree.clone()]).collect());
        }
    }
}

fn is_regular(matcher: &Matcher, call: &[Matcher]) -> bool {
    let mut variants = import::closure(&[matcher], call).into_iter().flat_map(|matcher| &matcher.variants);
    variants.all(|variant| form::is_regular(&variant.pattern.tree))
}

impl<'c> Languages<'c> {
    /// `paths` are all matchers that the call names, starting with its input and output.
    fn new(paths: &[Path], call: &'c [Matcher]) -> syn::Result<Self> {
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
    fn analyse(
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
                known.push((matcher, typed::overlaps(matcher, self.call)?));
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
    fn finish(&self, draft: Draft<'c>, findings: Findings, is_sound: bool, errors: &mut Errors) -> Arm {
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
            let plan = plan.map_err(|misfit| self.misfit_error(&descend, &functions, &misfit));
            let plan = if is_sound { errors.keep(plan) } else { plan.ok() }?;
            let functions = functions.languages.iter().map(|(input, output)| (self.route(input), self.route(output)));
            Some(Descent { functions: functions.collect(), plan })
        };
        let descents = descends.into_iter().map(descent).collect();
        Arm { whole_language: Some(self.route(whole)), descents, ..Arm::new(declared, test) }
    }

    fn compile_descents(&self, arms: &mut [Arm]) -> Result<(), Undecided> {
        let descents = arms.iter_mut().flat_map(|arm| arm.descents.iter_mut().flatten());
        let mut cases: Vec<_> = descents.flat_map(|descent| &mut descent.plan.tested).collect();
        relax::all(
            cases.iter_mut().flat_map(|case| case.relaxations(form::reference(self.input))).collect(),
            self.call,
        )?;
        cases.into_iter().for_each(|case| case.compile(self.call));
        Ok(())
    }

    fn misfit_error(&self, descend: &Descend, functions: &Functions<'_>, misfit: &Misfit) -> syn::Error {
        let keyword = &descend.keyword;
        let input = shown(misfit.input.as_ref());
        let Cause::NotInOutput { result, example } = &misfit.cause else {
            let message =
                format!("`{keyword}` cannot find the children inside a context, as in this tree:\n    {input}");
            return error(keyword, message, "add an arm for it");
        };
        let (output, example) = (self.output.name(), shown(example.as_ref()));
        let message = format!(
            "`{keyword}` gets trees like\n    {input}\nand can make one of them\n    {example}\nwhich is not in `{output}`"
        );
        let is_kept = |inner: &&Matcher| functions.languages.iter().all(|(_, output)| !std::ptr::eq(*output, *inner));
        let kept = form::references(result).filter_map(|name| declared(self.call, name)).filter(is_kept);
        let hint = match kept.filter(|inner| relax::is_recursive(inner, self.call)).map(Matcher::name).next() {
            Some(kept) => format!(
                "add an arm for it, or give its `{kept}` a function: `{keyword}(…).with::<{kept}, …>(function)`"
            ),
            None => "add an arm for it".into(),
        };
        error(keyword, message, hint)
    }
}

fn shown(example: Option<&Tree>) -> String {
    example.map_or_else(
        || "(too large to show)".into(),
        |tree| {
            tree.to_string().escape_debug().to_string().replace(r"\\", r"\").replace(r#"\""#, "\"").replace(r"\'", "'")
        },
    )
}

fn missing_error(language: &Path, missing: &Missing, drafts: &[Draft<'_>]) -> syn::Error {
    let message =
        format!("no arm takes this tree of `{}`:\n    {}", path_name(language), shown(missing.example.as_ref()));
    let doubt = missing.partial_arm.and_then(|arm| Some((arm + 1, drafts[arm].doubt()?)));
    let note = doubt.map(|(number, doubt)| format!("\nnote: arm {number} does not count, because {doubt}"));
    error(language, message + &note.unwrap_or_default(), "add an arm for it, or a last arm `_ => …`")
}

fn undecided_error(language: &Path, undecided: &Undecided) -> syn::Error {
    let hint = match undecided.obstacle() {
        Obstacle::WorkLimit => {
            "simplify the patterns: counted repetitions, contexts, and loops that overlap what follows them cost the most\n\
             help: or test such a part in a guard, or in a second match without a language"
        }
        _ => "match without a language",
    };
    syn::Error::new(language.span(), format!("this match cannot be typed, because {undecided}\nhelp: {hint}"))
}
