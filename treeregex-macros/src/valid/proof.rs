//! `#[prove]`.

use quote::ToTokens;
use syn::{Attribute, Pat, Path, Type};
use treeregex_automata::support::{Book, Written, prove_book};
use treeregex_automata::{Obstacle, ProofError, TreeLanguage, Undecided};

use super::declaration::declaration;
use super::linked::{Linked, declared};
use super::{Matcher, Pass, Rule, Test, error, plain};

/// A few seconds in a macro that is built without optimization.
const WORK: u64 = 1_000_000;

const ELSEWHERE: &str = "move it into this call, or call `treeregex::automata::prove` from a test";

pub fn is_prove(attr: &Attribute) -> bool {
    attr.path().is_ident("prove")
}

/// Succeeds if the pass takes every tree of its input language into its output language.
pub(super) fn prove(pass: &Pass, call: &[Matcher]) -> syn::Result<()> {
    let name = &pass.declared.head.name;
    let unknown = |tokens: &dyn ToTokens| {
        let written = tokens.to_token_stream().to_string().replace(' ', "");
        let message =
            format!("`{name}` cannot be proven, because `{written}` is not declared in this call without a `cfg`");
        error(tokens, message, ELSEWHERE)
    };
    let language = |ty: &Type| {
        let path = if let Type::Path(ty) = super::fields::bare(ty) { Some(&ty.path) } else { None };
        let only = path.filter(|path| path.segments.len() == 1 && path.leading_colon.is_none());
        only.and_then(|path| declared(call, &plain(&path.segments[0].ident))).ok_or_else(|| unknown(ty))
    };
    let Some(output) = pass.declared.output.as_ref().map(language).transpose()? else {
        return Err(error(
            name,
            format!("`{name}` has no output language to prove"),
            format!("write `pass {name}: Input => Output`"),
        ));
    };
    let input = pass.declared.input.as_ref().map(language).transpose()?;
    let tests = pass.rules.iter().map(|rule| tested(rule, call).map_err(unknown));
    let tests = tests.collect::<syn::Result<Vec<_>>>()?;
    let linked = Linked::new(tests.iter().map(|test| test.0).chain(input).chain([output]), call);
    let rules = pass.rules.iter().zip(&tests).map(|(rule, &(matcher, variant))| Written {
        declaration: declaration(rule),
        test: linked.test(matcher, variant),
        code: None,
    });
    let book = Book::new(&plain(name), rules.collect()).map_err(|errors| syn::Error::new(name.span(), &errors[0].1))?;
    let input = input.map_or_else(TreeLanguage::all, |input| linked.language(input, None));
    let at = |rule: Option<usize>| rule.map_or(name.span(), |rule| pass.rules[rule].span);
    match prove_book(book, &input, &linked.language(output, None), WORK) {
        Ok(()) => Ok(()),
        Err(ProofError::Refuted(example)) => {
            let last = example.__last_rule();
            let hint = if last.is_some() {
                "change a rule, or add one for what is left"
            } else {
                "no rule fires on it, so add one"
            };
            let message =
                format!("`{name}` can give a tree that is not in `{}`\n{example}\nhelp: {hint}", output.title);
            Err(syn::Error::new(at(last), message))
        }
        Err(ProofError::Undecided(undecided)) => {
            let message =
                format!("`{name}` cannot be proven, because {undecided}\nhelp: {}", hint(&undecided, &linked));
            Err(syn::Error::new(at(undecided.__indices().0), message))
        }
        Err(other) => Err(syn::Error::new(name.span(), other)),
    }
}

fn hint(undecided: &Undecided, linked: &Linked<'_>) -> String {
    if let Some(name) = undecided.__indices().1.and_then(|index| linked.externs.get(index as usize)) {
        return format!("the name is `{name}`; {ELSEWHERE}");
    }
    let first = match undecided.obstacle() {
        Obstacle::RustAction | Obstacle::RustValue | Obstacle::RepeatedName | Obstacle::Code => {
            "move that rule to a pass of its own"
        }
        Obstacle::RustCondition => "compare text or integer fields with constants only",
        Obstacle::FeedsItself => "make it a `post` rule, or add `skip`",
        _ => "split the pass, or simplify its patterns",
    };
    format!("{first}, or remove `#[prove]` to check each result at run time")
}

/// The matcher of a rule and its variant, or the path that this call does not declare.
fn tested<'c>(rule: &'c Rule, call: &'c [Matcher]) -> Result<(&'c Matcher, Option<usize>), &'c dyn ToTokens> {
    let (path, is_whole): (&Path, _) = match &rule.test {
        Test::Inline(matcher) => return Ok((matcher, Some(0))),
        Test::Named(path) => (path, true),
        Test::Declared(pattern) => match pattern {
            Pat::Or(either) => (either.cases.first().and_then(path_of).ok_or(pattern as &dyn ToTokens)?, true),
            _ => (path_of(pattern).ok_or(pattern as &dyn ToTokens)?, false),
        },
    };
    let names: Vec<_> = path.segments.iter().map(|segment| plain(&segment.ident)).collect();
    let matcher = declared(call, &names[0])
        .filter(|own| names.len() <= 1 + usize::from(own.is_enum) && path.leading_colon.is_none());
    let matcher = matcher.ok_or(path as &dyn ToTokens)?;
    let variant = matcher.variants.iter().position(|variant| variant.name.as_ref().map(plain).as_ref() == names.get(1));
    Ok((matcher, variant.filter(|_| !is_whole || !matcher.is_enum)))
}

fn path_of(pattern: &Pat) -> Option<&Path> {
    match pattern {
        Pat::Struct(syn::PatStruct { path, .. }) | Pat::TupleStruct(syn::PatTupleStruct { path, .. }) => Some(path),
        Pat::Path(own) => Some(&own.path),
        _ => None,
    }
}
