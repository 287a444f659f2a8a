//! A template with a language: what may be inserted at each of its references, and when the result needs no check.
//!
//! Only `proof`, `narrower` and `has_negation` are trusted. The rest decides which mistakes fail the build and not the run.

mod fit;
mod misfit;
mod shape;
#[cfg(test)]
mod tests;
mod ways;

use syn::{LitStr, Path};
use treeregex_syntax::template::{Piece, Template};
use treeregex_syntax::{Mode, Notation};

use self::fit::{Fitter, Goal};
pub use self::shape::Multiplicity;
use self::shape::Shape;
use self::ways::{Demand, Demands};
pub use self::ways::{LanguageIndex, Wanted};
use super::import::{self, Confirmation, Route};
use super::inclusion;
use super::linked::declared;
use super::matcher::Matcher;
use crate::errors::{Errors, error};
use crate::input::Import;
use crate::names::path_name;

pub struct TypedTemplate {
    pub route: Route,
    pub languages: Vec<Language>,
    /// One for each reference.
    pub holes: Vec<Allowed>,
    /// If the references depend on each other, the choices for all of them together.
    pub combinations: Option<Vec<Vec<Allowed>>>,
    /// The template is in its language if each reference adds one tree of the language listed here. In an
    /// S-expression that holds for each form that it adds, and none may be a comment.
    pub proof: Option<Vec<LanguageIndex>>,
    pub has_negation: bool,
    pub confirmations: Vec<Confirmation>,
}

/// A language that the one of the template leads to.
pub struct Language {
    pub route: Route,
    /// The languages whose trees are all in this one, which is among them.
    pub narrower: Vec<LanguageIndex>,
}

/// What a reference may add.
pub struct Allowed {
    pub takes_text: bool,
    /// Sorted.
    pub trees: Vec<(Multiplicity, Wanted)>,
}

/// `None` after an error, or while definitions are missing.
pub fn typed_template(
    path: &Path,
    form: &Template,
    literal: &LitStr,
    imports: &[Import],
    errors: &mut Errors,
) -> Option<TypedTemplate> {
    errors.keep(check_is_one_tree(form, literal))?;
    let mut call = Vec::new();
    import::add(imports, &mut call, errors);
    if !import::require(std::slice::from_ref(path), &[], &call, errors) {
        return None;
    }
    let Some(root) = declared(&call, &path_name(path)) else {
        let message = format!("`{}` has an error, or depends on a `cfg`", path_name(path));
        errors.add(path, message, CHECK_AT_RUN_TIME);
        return None;
    };
    let used = import::closure(&[root], &call);
    // A language of atoms needs no dialect.
    let is_atom = form.is_one_reference() || matches!(form.pieces[..], [_, Piece::Text(_), _]);
    let has_dialect =
        used.iter().flat_map(|matcher| &matcher.variants).any(|variant| variant.pattern.mode == Mode::Sexp);
    if form.notation == Notation::Sexp && !has_dialect && !is_atom {
        errors.add(literal, CODE_WITH_LANGUAGE, CHECK_AT_RUN_TIME);
        return None;
    }
    let is_used = |matcher: &Matcher| used.iter().any(|other| std::ptr::eq(*other, matcher));
    let (matchers, routes): (Vec<_>, Vec<_>) =
        import::visible(&call).into_iter().filter(|(matcher, _)| is_used(matcher)).unzip();

    let shape = Shape::of(form);
    let mut fitter = Fitter::new(Goal::Possible, &shape, &call, &matchers);
    let possible =
        errors.keep(fitter.whole(root).ok_or_else(|| misfit::misfit(literal, &shape, &used, &mut fitter)))?;
    let proof = Shape::for_proof(form).and_then(|shape| Fitter::new(Goal::Proof, &shape, &call, &matchers).whole(root));
    let variants = || used.iter().flat_map(|matcher| &matcher.variants);
    let is_known = |name: &str| declared(&call, name).is_some();
    let projection = possible.projection();
    let holes = |way| (0..form.references().count()).map(|hole| allowed(way, &projection, hole)).collect();
    Some(TypedTemplate {
        route: Route { start: path.clone(), references: Vec::new() },
        languages: languages(&matchers, routes, &call),
        holes: holes(&projection),
        combinations: (possible.iter().len() > 1).then(|| possible.iter().map(holes).collect()),
        proof: proof.map(|way| way.projection().into_iter().map(|(_, demand)| proven_language(demand)).collect()),
        has_negation: variants().any(|variant| {
            inclusion::has_negation(&variant.pattern)
                || !variant.pattern.references.iter().all(|reference| is_known(&reference.name))
        }),
        confirmations: import::confirmations(&[root], &call),
    })
}

const CODE_WITH_LANGUAGE: &str = "a code template cannot have a language, unless that has `#[language(sexp)]`";
const CHECK_AT_RUN_TIME: &str = "leave the language out, and give the tree to its function `check`";

fn check_is_one_tree(form: &Template, literal: &LitStr) -> syn::Result<()> {
    if form.notation == Notation::Code {
        return Err(error(literal, CODE_WITH_LANGUAGE, CHECK_AT_RUN_TIME));
    }
    if form.is_one_tree() || form.is_one_reference() {
        return Ok(());
    }
    Err(error(literal, "a template with a language must be one tree", "put it between `(%` and `%)`"))
}

fn languages(matchers: &[&Matcher], routes: Vec<Route>, call: &[Matcher]) -> Vec<Language> {
    let language = |(index, route): (usize, Route)| Language { route, narrower: vec![index] };
    let mut languages: Vec<_> = routes.into_iter().enumerate().map(language).collect();
    let index = |position: usize| matchers.iter().position(|matcher| std::ptr::eq(*matcher, &call[position]));
    for pair in inclusion::pairs(call) {
        if let Some((wide, narrow)) = index(pair.wide).zip(index(pair.narrow)) {
            languages[wide].narrower.push(narrow);
        }
    }
    languages
}

fn allowed(way: &Demands, projection: &Demands, hole: usize) -> Allowed {
    let mut trees = Vec::new();
    for (_, demand) in way.iter().filter(|(other, _)| *other == hole) {
        let Demand::Trees(multiplicity, wanted) = *demand else { continue };
        trees.push((multiplicity, wanted));
        if multiplicity == Multiplicity::One && projection.contains(&(hole, Demand::Absent)) {
            trees.push((Multiplicity::Optional, wanted));
        }
    }
    trees.sort();
    Allowed { takes_text: way.contains(&(hole, Demand::Text)), trees }
}

fn proven_language(demand: Demand) -> LanguageIndex {
    let Demand::Trees(Multiplicity::One, Wanted::Language(language)) = demand else {
        unreachable!("a proof has one typed tree in each hole")
    };
    language
}
