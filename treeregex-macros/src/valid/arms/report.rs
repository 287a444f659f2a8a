//! The words for what the analyses find.

use syn::spanned::Spanned;
use syn::{Attribute, Path};
use treeregex_automata::{Obstacle, Undecided};
use treeregex_runtime::Tree;
use treeregex_syntax::Mode;

use super::descent::Functions;
use super::draft::Draft;
use super::typed::{Cause, Misfit, Missing};
use super::{arm, form, relax};
use crate::errors::{Errors, error};
use crate::input::{self, Descend};
use crate::names::path_name;
use crate::valid::example;
use crate::valid::linked::declared;
use crate::valid::matcher::Matcher;
use crate::warning::{Lint, Warning};

pub(super) fn warn_dead(arm: &input::Arm, outer: &[Attribute], cause: &str, hint: &str, errors: &mut Errors) {
    let message = format!("this arm never holds, because {cause}");
    errors.warn(Warning::new(Lint::DEAD_ARM, arm::span(&arm.pattern), message, hint), outer.iter().chain(&arm.attrs));
}

pub(super) fn misfit_error(
    output: &Matcher,
    descend: &Descend,
    functions: &Functions<'_>,
    misfit: &Misfit,
) -> syn::Error {
    let keyword = &descend.keyword;
    let is_sexp = output.is_sexp();
    let input = shown(misfit.input.as_ref(), is_sexp);
    let Cause::NotInOutput { result, example } = &misfit.cause else {
        let message = format!("`{keyword}` cannot find the children inside a context, as in this tree:\n    {input}");
        return error(keyword, message, "add an arm for it");
    };
    let (output, example) = (output.name(), shown(example.as_ref(), is_sexp));
    let message = match example == input {
        true => format!("`{keyword}` would keep this tree, which is not in `{output}`:\n    {input}"),
        false => format!(
            "`{keyword}` gets trees like\n    {input}\nand can make of one of them\n    {example}\nwhich is not in `{output}`"
        ),
    };
    let is_kept = |inner: &&Matcher| functions.languages.iter().all(|(_, output)| !std::ptr::eq(*output, *inner));
    let kept = form::references(result).filter_map(|name| declared(functions.call, name)).filter(is_kept);
    let hint = match kept.filter(|inner| relax::is_recursive(inner, functions.call)).map(Matcher::name).next() {
        Some(kept) => {
            format!("add an arm for it, or give its `{kept}` a function: `{keyword}(…).with::<{kept}, …>(function)`")
        }
        None => "add an arm for it".into(),
    };
    error(keyword, message, hint)
}

pub(super) fn missing_error(language: &Path, missing: &Missing, drafts: &[Draft<'_>]) -> syn::Error {
    let is_sexp = drafts.iter().flat_map(|draft| &draft.pattern).any(|pattern| pattern.mode == Mode::Sexp);
    let message = format!(
        "no arm takes this tree of `{}`:\n    {}",
        path_name(language),
        shown(missing.example.as_ref(), is_sexp)
    );
    let doubt = missing.partial_arm.and_then(|arm| Some((arm + 1, drafts[arm].doubt()?)));
    let note = doubt.map(|(number, doubt)| format!("\nnote: arm {number} does not count, because {doubt}"));
    error(language, message + &note.unwrap_or_default(), "add an arm for it, or a last arm `_ => …`")
}

pub(super) fn undecided_error(language: &Path, undecided: &Undecided) -> syn::Error {
    let hint = match undecided.obstacle() {
        Obstacle::WorkLimit => {
            "simplify the patterns: counted repetitions, contexts, and loops that overlap what follows them cost the most\n\
             help: or test such a part in a guard, or in a second match without a language"
        }
        _ => "match without a language",
    };
    syn::Error::new(language.span(), format!("this match cannot be typed, because {undecided}\nhelp: {hint}"))
}

fn shown(tree: Option<&Tree>, is_sexp: bool) -> String {
    let Some(tree) = tree else { return "(too large to show)".into() };
    let visible = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    example::text(tree, is_sexp).chars().map(visible).collect()
}
