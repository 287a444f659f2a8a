//! The rules of a pass as data, for proofs.

use std::borrow::Cow;

use quote::ToTokens;
use syn::{Member, Pat};
use treeregex_runtime::support::{self as runtime, Declaration, Deed, Owner};
use treeregex_syntax::{Notation, Pattern};

use super::{Action, Rule, Test, plain};
use crate::input::Phase;

type Name = Cow<'static, str>;

pub fn declaration(rule: &Rule) -> Declaration {
    let mut bindings: Vec<(Name, Name)> = rule.whole.iter().map(|name| (plain(name).into(), "0".into())).collect();
    let (mut variant, mut is_conditional) = (String::new(), rule.condition.is_some());
    match &rule.test {
        Test::Inline(matcher) => bindings.extend(matcher.variants.iter().flat_map(|own| names(&own.pattern))),
        Test::Named(_) => {}
        Test::Declared(pattern) => {
            let (path, fields): (_, Vec<_>) = match pattern {
                Pat::Struct(own) => {
                    (Some(&own.path), own.fields.iter().map(|field| (field.member.clone(), &*field.pat)).collect())
                }
                Pat::TupleStruct(own) => {
                    let known = own.elems.iter().take_while(|field| !matches!(field, Pat::Rest(_)));
                    is_conditional |= own.elems.len() > known.clone().count() + 1;
                    (Some(&own.path), known.enumerate().map(|(index, field)| (index.into(), field)).collect())
                }
                _ => (None, Vec::new()),
            };
            variant = path.and_then(|path| path.segments.last()).map(|last| plain(&last.ident)).unwrap_or_default();
            is_conditional |= path.is_none();
            for (member, field) in fields {
                match field {
                    Pat::Wild(_) => {}
                    Pat::Ident(name)
                        if name.subpat.is_none() && !plain(&name.ident).starts_with(char::is_uppercase) =>
                    {
                        let capture = match member {
                            Member::Named(capture) => plain(&capture),
                            Member::Unnamed(index) => (index.index + 1).to_string(),
                        };
                        bindings.push((plain(&name.ident).into(), capture.into()));
                    }
                    _ => is_conditional = true,
                }
            }
        }
    }
    Declaration {
        name: rule.title.clone().into(),
        owner: Owner::Phase(if let Phase::Pre = rule.phase { runtime::Phase::Pre } else { runtime::Phase::Post }),
        variant: variant.into(),
        bindings: bindings.into(),
        computed: Vec::new().into(),
        guard: rule.guard.as_ref().map(|guard| guard.to_token_stream().to_string().into()),
        is_conditional,
        deed: match &rule.action {
            Action::Nothing => Deed::Nothing,
            Action::Rust(_) => Deed::Rust,
            Action::Template(template) if template.form.notation == Notation::Code => Deed::Code,
            Action::Template(template) => Deed::Template(template.form.source.clone().into()),
        },
        skip: rule.skip,
    }
}

/// Each named capture, as the variable of that name.
pub fn names(pattern: &Pattern) -> impl Iterator<Item = (Name, Name)> {
    pattern.captures.iter().flat_map(|capture| &capture.name).map(|name| (name.clone().into(), name.clone().into()))
}
