//! `#[language]`, and enums that are derived from other enums.
//!
//! A derived enum copies the source of its base's variants and reads it anew, so that a reference to the base in them
//! now means the derived enum. A base is declared above its derived enums, so there is no cycle.

use std::collections::HashMap;

use syn::{Attribute, Ident};
use treeregex_syntax::dialect::{DIALECTS, Dialect};
use treeregex_syntax::{Mode, suggest};

use crate::errors::Errors;
use crate::input;
use crate::names::plain;

/// A variant, with how its pattern is to be read in the enum that now has it.
#[derive(Clone)]
pub struct Inherited {
    pub variant: input::Variant,
    pub mode: Mode,
    /// What a `(?&Name)` means, where that is not `Name`.
    pub renamed: HashMap<String, String>,
}

pub fn is_language(attr: &Attribute) -> bool {
    attr.path().is_ident("language")
}

/// `None` without `#[language]`. After an unknown language, patterns are still read with layout.
pub fn mode(attrs: &[Attribute], errors: &mut Errors) -> Option<Mode> {
    let attr = attrs.iter().find(|attr| is_language(attr))?;
    let dialect = errors.keep(attr.parse_args::<Ident>()).and_then(|name| {
        Dialect::named(&plain(&name)).or_else(|| {
            let hint = suggest(&plain(&name), DIALECTS.iter().copied().map(Dialect::name), "languages");
            let hint = format!("{hint}\nhelp: for another grammar, start the pattern with `(?L)`");
            errors.add(&name, format!("there is no language `{name}`"), hint);
            None
        })
    });
    Some(dialect.map_or(Mode::Layout, Mode::Language))
}

/// All variants of `matcher`, and the mode that it hands on to derived enums. A base is among `earlier`.
pub fn variants(matcher: &input::Matcher, earlier: &[input::Matcher], errors: &mut Errors) -> (Vec<Inherited>, Mode) {
    let inherited = matcher.base.as_ref().and_then(|base| inherit(matcher, base, earlier, errors));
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

/// What `matcher` gets from its base, or `None` if there is no such enum.
fn inherit(
    matcher: &input::Matcher,
    base: &input::Base,
    earlier: &[input::Matcher],
    errors: &mut Errors,
) -> Option<(Vec<Inherited>, Mode)> {
    let Some(index) = earlier.iter().position(|other| other.is_enum && other.head.name == base.name) else {
        let message = format!("there is no enum `{}` above this one in the same `treeregex!` call", base.name);
        errors.add(&base.name, message, "a macro sees only its own call, so move the base there");
        return None;
    };
    let (mut all, mode) = variants(&earlier[index], &earlier[..index], errors);
    for name in &base.removed {
        let known: Vec<_> = all.iter().flat_map(|old| &old.variant.name).map(plain).collect();
        match known.iter().position(|known| *known == plain(name)) {
            Some(position) => drop(all.remove(position)),
            None => {
                let hint = suggest(&plain(name), known.iter().map(String::as_str), "variants");
                errors.add(name, format!("`{}` has no variant `{name}` to remove", base.name), hint);
            }
        }
    }
    let listed = base.renamed.iter().map(|renaming| (&renaming.old, &renaming.new));
    let pairs = listed.chain([(&base.name, &matcher.head.name)]);
    let renamed: HashMap<_, _> = pairs.map(|(old, new)| (plain(old), plain(new))).collect();
    for old in &mut all {
        // The two renamings are composed: first that which the variant had in the base, and then this one.
        for meaning in old.renamed.values_mut() {
            *meaning = renamed.get(meaning).unwrap_or(meaning).clone();
        }
        old.renamed = renamed.clone().into_iter().chain(old.renamed.drain()).collect();
    }
    Some((all, mode))
}
