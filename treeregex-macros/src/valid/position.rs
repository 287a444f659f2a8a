//! `in Language` on a rule: the pass needs an input language, which must refer to that one.

use syn::Path;
use treeregex_syntax::suggest;

use super::linked::declared;
use super::matcher::{Matcher, Origin};
use super::proof::language;
use crate::errors::error;
use crate::input;
use crate::names::plain;

/// What is declared outside the call is not checked.
pub(super) fn check(position: &Path, pass: &input::Pass, call: &[Matcher]) -> syn::Result<()> {
    let Some(input) = &pass.input else {
        let hint = format!("write `pass {}: Input => Output`, with `_` for any output", pass.head.name);
        return Err(error(position, "`in` names a position in the input language, and this pass has none", hint));
    };
    let Some(wanted) = position.get_ident().and_then(|name| declared(call, &plain(name)).filter(is_local)) else {
        return Ok(());
    };
    let Some(grammar) = language(input, pass, call).filter(is_local).and_then(|root| reachable(root, call)) else {
        return Ok(());
    };
    if grammar.iter().any(|matcher| matcher.title == wanted.title) {
        return Ok(());
    }
    let message = format!("this rule can never fire, because `{}` has no `(?&{})`", grammar[0].title, wanted.title);
    let titles = grammar.iter().map(|matcher| matcher.title.as_str());
    Err(error(position, message, suggest(&wanted.title, titles, "languages in it")))
}

fn is_local(matcher: &&Matcher) -> bool {
    matches!(matcher.origin, Origin::Declared { .. })
}

/// `root`, and then all that it refers to, directly or not. `None` if any is not declared in the call.
fn reachable<'c>(root: &'c Matcher, call: &'c [Matcher]) -> Option<Vec<&'c Matcher>> {
    let mut found = vec![root];
    let mut pending = vec![root];
    while let Some(matcher) = pending.pop() {
        for reference in matcher.variants.iter().flat_map(|variant| &variant.pattern.references) {
            if found.iter().all(|known| known.title != reference.name) {
                let referred = declared(call, &reference.name).filter(is_local)?;
                found.push(referred);
                pending.push(referred);
            }
        }
    }
    Some(found)
}
