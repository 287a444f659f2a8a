//! `#[language]`, and enums that are derived from other enums.
//!
//! A derived enum copies the source of its base's variants and reads it anew, so that a reference to the base in them
//! now means the derived enum. A base is declared above its derived enums or in another call, so there is no cycle.

use std::collections::HashMap;

use syn::{Attribute, Ident};
use treeregex_syntax::dialect::{DIALECTS, Dialect};
use treeregex_syntax::{Mode, suggest};

use crate::errors::Errors;
use crate::input::{self, Import, Inherited};
use crate::names::{path_name, plain};

pub fn is_language(attr: &Attribute) -> bool {
    attr.path().is_ident("language")
}

/// `None` without `#[language]`. After an unknown language, patterns are still read with layout.
pub fn mode(attrs: &[Attribute], errors: &mut Errors) -> Option<Mode> {
    let attr = attrs.iter().find(|attr| is_language(attr))?;
    let mode = errors.keep(attr.parse_args::<Ident>()).and_then(|name| {
        Mode::named(&plain(&name)).or_else(|| {
            let known = DIALECTS.iter().copied().map(Dialect::name).chain([Mode::SEXP]);
            let hint = suggest(&plain(&name), known, "languages");
            let hint = format!("{hint}\nhelp: for another grammar, start the pattern with `(?L)`");
            errors.add(&name, format!("there is no language `{name}`"), hint);
            None
        })
    });
    Some(mode.unwrap_or(Mode::Layout))
}

/// All variants of the matcher at `index` of its call, and the mode that it hands on to derived enums.
pub fn variants(
    index: usize,
    call: &[input::Matcher],
    imports: &[Import],
    errors: &mut Errors,
) -> (Vec<Inherited>, Mode) {
    let matcher = &call[index];
    let inherited = matcher.base.as_ref().and_then(|base| {
        let found = find_base(base, index, call, imports, errors)?;
        Some(inherit(matcher, base, found, errors))
    });
    let (mut all, base_mode) = inherited.unwrap_or((Vec::new(), Mode::Exact));
    let default = mode(&matcher.head.attrs, errors).unwrap_or(base_mode);
    for (index, variant) in matcher.variants.iter().enumerate() {
        let mode = mode(&variant.attrs, errors).unwrap_or(default);
        let declared = Inherited { variant: variant.clone(), mode, renamed: HashMap::new() };
        if matcher.variants[..index].iter().any(|other| other.name == variant.name) {
            errors.add(&variant.name, "this variant is declared twice", "rename one, or join their patterns with `|`");
        }
        match all.iter_mut().find(|old| old.variant.name == variant.name) {
            Some(old) => *old = declared,
            None => all.push(declared),
        }
    }
    (all, default)
}

/// The base of a derived enum.
struct Found {
    /// What its own patterns call it.
    name: String,
    variants: Vec<Inherited>,
    mode: Mode,
}

/// `derived` is the index of the enum that has this base. `None` if there is no such enum, or none yet.
fn find_base(
    base: &input::Base,
    derived: usize,
    call: &[input::Matcher],
    imports: &[Import],
    errors: &mut Errors,
) -> Option<Found> {
    let name = path_name(&base.path);
    let is_named = |other: &input::Matcher| plain(&other.head.name) == name;
    if let Some(index) = call[..derived].iter().position(|other| other.is_enum && is_named(other)) {
        let (variants, mode) = variants(index, call, imports, errors);
        return Some(Found { name, variants, mode });
    }
    if call.iter().any(is_named) {
        let message = format!("there is no enum `{name}` above this one");
        errors.add(&base.path, message, "a base is an enum, and in the same call it comes first");
        return None;
    }
    let Some(import) = imports.iter().find(|import| path_name(&import.path) == name) else {
        errors.want(base.path.clone());
        return None;
    };
    let definition = &import.definitions[0];
    if !definition.is_enum {
        errors.add(&base.path, format!("`{name}` is a struct"), "only an enum has variants to inherit");
        return None;
    }
    Some(Found { name: definition.name.clone(), variants: definition.variants.clone(), mode: definition.mode })
}

/// What `matcher` gets from its base.
fn inherit(matcher: &input::Matcher, base: &input::Base, found: Found, errors: &mut Errors) -> (Vec<Inherited>, Mode) {
    let mut all = found.variants;
    for name in &base.removed {
        let known: Vec<_> = all.iter().flat_map(|old| &old.variant.name).map(plain).collect();
        match known.iter().position(|known| *known == plain(name)) {
            Some(position) => drop(all.remove(position)),
            None => {
                let hint = suggest(&plain(name), known.iter().map(String::as_str), "variants");
                errors.add(name, format!("`{}` has no variant `{name}` to remove", found.name), hint);
            }
        }
    }
    let listed = base.renamed.iter().map(|renaming| (plain(&renaming.old), plain(&renaming.new)));
    let renamed: HashMap<_, _> = listed.chain([(found.name, plain(&matcher.head.name))]).collect();
    for old in &mut all {
        // The two renamings are composed: first that which the variant had in the base, and then this one.
        for meaning in old.renamed.values_mut() {
            *meaning = renamed.get(meaning).unwrap_or(meaning).clone();
        }
        old.renamed = renamed.clone().into_iter().chain(old.renamed.drain()).collect();
    }
    (all, found.mode)
}
