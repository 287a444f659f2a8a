//! A whole call of `match_tree!`.

use proc_macro2::TokenStream;
use syn::{Expr, Path};
use treeregex_syntax::Mode;

use super::arm::{self, Arm, Extraction, Test};
use super::draft::Draft;
use super::languages::Languages;
use super::questions::Compiled;
use super::report::{missing_error, undecided_error, warn_dead};
use super::typed::Reach;
use crate::errors::Errors;
use crate::input::{self, ArmPattern, Descend, Import, replace_descents};
use crate::names::{path_name, split_variant, without_arguments};
use crate::valid::import::{self, Confirmation};
use crate::valid::inherit;
use crate::valid::matcher::Origin;
use crate::valid::rule::matcher_path;
use crate::warning;

pub struct Match {
    pub subject: Expr,
    pub language: Option<Path>,
    pub confirmations: Vec<Confirmation>,
    pub arms: Vec<Arm>,
}

/// `None` if definitions are still wanted, or nothing can be made of the call.
pub fn check(declared: input::Match, imports: &[Import], errors: &mut Errors) -> Option<Match> {
    errors.keep(declared.syntax_error.clone().map_or(Ok(()), Err));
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
    if !is_exhausted && declared.syntax_error.is_none() {
        let hint = "add a last arm `_ => …`, or name a language, as in `match_tree!(tree: Expr { … })`";
        errors.add(&declared.subject, "without a language, a match needs an arm for any tree", hint);
    }
    Match { subject: declared.subject, language: None, confirmations: Vec::new(), arms }
}

fn typed(declared: input::Match, language: &Path, imports: &[Import], errors: &mut Errors) -> Option<Match> {
    let input::Match { attrs, subject, output, arms, .. } = declared;
    let output = output.unwrap_or_else(|| language.clone());
    let descends: Vec<_> = arms.iter().map(|arm| descends(arm, errors)).collect();
    let mut call = Vec::new();
    let errors_before = errors.count();
    import::add(imports, &mut call, errors);
    if errors.count() > errors_before {
        return None;
    }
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
    let paths: Vec<_> = paths.map(without_arguments).chain(named).collect();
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
