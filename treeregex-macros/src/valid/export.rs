//! What a call hands to other calls about each of its matchers.

use quote::ToTokens;
use syn::{Attribute, Ident, Visibility};

use super::inclusion;
use super::linked::declared;
use super::matcher::{Matcher, Origin};
use crate::input::{Definition, Link};

pub struct Export {
    pub name: Ident,
    pub vis: Visibility,
    /// The `cfg`s of the matcher.
    pub conditions: Vec<Attribute>,
    pub borrows: bool,
    /// Its own, and then those that its links lead to.
    pub definitions: Vec<Definition>,
    /// The other matchers of the call whose trees are all in it, each with whether it borrows.
    pub includes: Vec<(Ident, bool)>,
    /// Whether any matcher of the call is deprecated.
    pub has_deprecated: bool,
}

pub(super) fn all(call: &[Matcher]) -> Vec<Export> {
    let definitions: Vec<_> = call.iter().map(|matcher| definition(matcher, call)).collect();
    let inclusions = inclusion::pairs(call);
    let has_deprecated =
        call.iter().flat_map(|matcher| &matcher.head.attrs).any(|attr| attr.path().is_ident("deprecated"));
    let export = |(index, matcher): (usize, &Matcher)| {
        let narrower = inclusions.iter().filter(|pair| pair.wide == index).map(|pair| &call[pair.narrow]);
        Export {
            name: matcher.head.name.clone(),
            vis: matcher.head.vis.clone(),
            conditions: matcher.head.attrs.iter().filter(|attr| attr.path().is_ident("cfg")).cloned().collect(),
            borrows: matcher.borrows(),
            has_deprecated,
            definitions: closure(index, &definitions),
            includes: narrower.map(|narrow| (narrow.head.name.clone(), narrow.borrows())).collect(),
        }
    };
    call.iter().enumerate().map(export).collect()
}

fn definition(matcher: &Matcher, call: &[Matcher]) -> Definition {
    let Origin::Declared { id, sources, mode } = &matcher.origin else { unreachable!("only an item is exported") };
    let link = |(name, _): (&str, _)| {
        let target = declared(call, name);
        let is_visible = target.is_none_or(|target| is_as_visible(&target.head.vis, &matcher.head.vis));
        Link { name: name.into(), target: target.map(Matcher::id), is_visible }
    };
    Definition {
        id: *id,
        name: matcher.title.clone(),
        is_enum: matcher.is_enum,
        has_errors: matcher.variants.iter().any(|variant| variant.broken),
        mode: *mode,
        links: matcher.references().into_iter().map(link).collect(),
        variants: sources.clone(),
    }
}

/// Whether `target` is seen wherever `referrer` is, as far as the two words tell.
fn is_as_visible(target: &Visibility, referrer: &Visibility) -> bool {
    match (target, referrer) {
        (Visibility::Public(_), _) | (_, Visibility::Inherited) => true,
        (Visibility::Restricted(target), Visibility::Restricted(_)) if target.path.is_ident("crate") => true,
        _ => target.to_token_stream().to_string() == referrer.to_token_stream().to_string(),
    }
}

fn closure(root: usize, definitions: &[Definition]) -> Vec<Definition> {
    let mut reached = vec![&definitions[root]];
    let mut next = 0;
    while let Some(&referrer) = reached.get(next) {
        for target in referrer.links.iter().filter_map(|link| link.target) {
            if reached.iter().all(|known| known.id != target) {
                reached.push(definitions.iter().find(|other| other.id == target).expect("a link stays in its call"));
            }
        }
        next += 1;
    }
    reached.into_iter().cloned().collect()
}
