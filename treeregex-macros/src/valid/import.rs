//! Matchers of other calls: reading their definitions, finding those that are still needed, and reaching their types.
//!
//! A definition arrives through a macro of the matcher's name. Nothing says that the type of that name is the same
//! matcher, so what an analysis has relied on is listed for rustc to confirm.

use quote::format_ident;
use syn::{Path, Visibility};

use super::linked::{declared, is_called};
use super::matcher::{self, Matcher, Origin};
use crate::errors::Errors;
use crate::input::{Definition, DefinitionId, Head, Import, Link};
use crate::names::{path_name, reference_path};

/// The way to the type of a matcher: one that has a name here, and then positions among the references of each.
#[derive(Clone)]
pub struct Route {
    pub start: Path,
    pub references: Vec<usize>,
}

/// The type at the end of the route must be the matcher with this definition.
pub struct Confirmation {
    pub route: Route,
    pub id: DefinitionId,
}

/// Adds the matchers of `imports` to those of the call, each once.
pub(super) fn add(imports: &[Import], call: &mut Vec<Matcher>, errors: &mut Errors) {
    if imports.is_empty() {
        return;
    }
    for Import { path, definitions } in imports {
        for definition in definitions {
            if declared_as(call, definition.id).is_none() {
                call.push(read(definition));
            }
        }
        let root = declared_as(call, definitions[0].id).expect("it has been added");
        if let Origin::Imported { paths, .. } = &mut call[root].origin {
            paths.push(path.clone());
        }
    }
    check_recursion(call, errors);
}

fn declared_as(call: &[Matcher], id: DefinitionId) -> Option<usize> {
    call.iter().position(|matcher| matcher.title == key(id))
}

/// The title of an imported matcher, which no user can write.
fn key(id: DefinitionId) -> String {
    format!("#{id}")
}

/// What a link means in this call. One that leaves its own call is looked up here, by its name.
fn meaning(link: &Link) -> String {
    let is_relative = link.name.starts_with("self::") || link.name.starts_with("super::");
    match link.target {
        Some(id) => key(id),
        None if is_relative => link.name.rsplit("::").next().expect("a split has a part").into(),
        None => link.name.clone(),
    }
}

fn read(definition: &Definition) -> Matcher {
    let title = key(definition.id);
    let own = ["Self", &definition.name].map(|name| (name.to_owned(), title.clone()));
    let meanings: Vec<_> = definition.links.iter().map(|link| (link.name.clone(), meaning(link))).chain(own).collect();
    let variants = definition.variants.iter().cloned().map(|mut inherited| {
        for target in inherited.renamed.values_mut() {
            *target = meanings.iter().find(|(name, _)| name == target).map_or(&*target, |(_, meaning)| meaning).clone();
        }
        inherited.renamed = meanings.iter().cloned().chain(inherited.renamed).collect();
        // Its own call reports its errors.
        let mut variant = matcher::declared_variant(inherited, &mut Errors::default());
        variant.broken |= definition.has_errors;
        variant
    });
    let head = Head { attrs: Vec::new(), vis: Visibility::Inherited, name: format_ident!("__Imported") };
    let origin = Origin::Imported { definition: definition.clone(), paths: Vec::new() };
    Matcher { head, variants: variants.collect(), title, is_enum: definition.is_enum, origin }
}

/// Left recursion through several calls is seen by none of them, and an analysis of it would never end.
fn check_recursion(call: &mut [Matcher], errors: &mut Errors) {
    let patterns = |name: &str| {
        let variants = call.iter().filter(|matcher| is_called(matcher, name)).flat_map(|matcher| &matcher.variants);
        variants.map(|variant| &variant.pattern).collect()
    };
    let mut looping = Vec::new();
    for (index, matcher) in call.iter().enumerate() {
        let Origin::Imported { paths, .. } = &matcher.origin else { continue };
        let loops_as = |name: &str| {
            matcher
                .variants
                .iter()
                .any(|variant| treeregex_syntax::left_recursion(name, &variant.pattern, patterns).is_some())
        };
        if let Some(path) = paths.iter().find(|path| loops_as(&path_name(path))) {
            let message = format!("`{}` refers to itself on the same tree, which would never end", matcher.name());
            if looping.is_empty() {
                errors.add(path, message, "recursion must go through a child");
            }
            looping.push(index);
        }
    }
    for index in looping {
        call[index].variants.iter_mut().for_each(|variant| variant.broken = true);
    }
}

/// `roots`, and all known matchers that they lead to, nearest first.
pub(super) fn closure<'c>(roots: &[&'c Matcher], call: &'c [Matcher]) -> Vec<&'c Matcher> {
    let mut reached = Vec::<&Matcher>::new();
    let mut pending: std::collections::VecDeque<_> = roots.iter().copied().collect();
    while let Some(matcher) = pending.pop_front() {
        if reached.iter().all(|known| !std::ptr::eq(*known, matcher)) {
            reached.push(matcher);
            pending.extend(matcher.references().into_iter().filter_map(|(name, _)| declared(call, name)));
        }
    }
    reached
}

/// Whether `call` has the matchers of `paths`, and all that they and `inline` lead to. If not, those are asked for.
pub(super) fn require(paths: &[Path], inline: &[&Matcher], call: &[Matcher], errors: &mut Errors) -> bool {
    let named = paths.iter().filter_map(|path| declared(call, &path_name(path)));
    let roots: Vec<_> = named.chain(inline.iter().copied()).collect();
    let references = closure(&roots, call).into_iter().flat_map(Matcher::references);
    let referred = references.map(|(name, literal)| (name.to_owned(), None, literal.span()));
    let written = paths.iter().map(|path| (path_name(path), Some(path), proc_macro2::Span::call_site()));
    let mut is_complete = true;
    for (name, path, span) in written.chain(referred) {
        if call.iter().all(|matcher| !is_called(matcher, &name)) {
            errors.want(path.cloned().unwrap_or_else(|| reference_path(&name, span)));
            is_complete = false;
        }
    }
    is_complete
}

/// Every matcher whose type can be reached from a name in this call, nearest first.
///
/// With `only_visible`, the way does not lead through a type that may be private to its module.
fn routes(call: &[Matcher], only_visible: bool) -> Vec<(&Matcher, Route)> {
    let start = |matcher: &Matcher| match &matcher.origin {
        Origin::Imported { paths, .. } => paths.first().cloned(),
        _ => Some(matcher.head.name.clone().into()),
    };
    let named =
        call.iter().filter_map(|matcher| Some((matcher, Route { start: start(matcher)?, references: Vec::new() })));
    let mut routes: Vec<_> = named.collect();
    let mut next = 0;
    while let Some((referrer, route)) = routes.get(next).cloned() {
        for (position, link) in links(referrer).filter(|(_, link)| link.is_visible || !only_visible) {
            if let Some(target) = declared(call, &meaning(link))
                && routes.iter().all(|(known, _)| !std::ptr::eq(*known, target))
            {
                routes.push((target, route.then(position)));
            }
        }
        next += 1;
    }
    routes
}

/// The matchers that a capture can have as its language here.
pub(super) fn visible(call: &[Matcher]) -> Vec<(&Matcher, Route)> {
    routes(call, true)
}

fn links(matcher: &Matcher) -> impl Iterator<Item = (usize, &Link)> {
    let links = if let Origin::Imported { definition, .. } = &matcher.origin { &definition.links[..] } else { &[] };
    links.iter().enumerate()
}

/// What an analysis of `roots` has taken for granted about the matchers of other calls.
pub(super) fn confirmations(roots: &[&Matcher], call: &[Matcher]) -> Vec<Confirmation> {
    let used = closure(roots, call);
    let mut confirmations = Vec::new();
    for (matcher, route) in routes(call, false) {
        let Origin::Imported { definition, paths } = &matcher.origin else { continue };
        if used.iter().all(|other| !std::ptr::eq(*other, matcher)) {
            continue;
        }
        let named = paths.iter().map(|path| Route { start: path.clone(), references: Vec::new() });
        confirmations.extend(named.map(|route| Confirmation { route, id: definition.id }));
        for (position, link) in links(matcher).filter(|(_, link)| link.target.is_none()) {
            let target = declared(call, &meaning(link));
            confirmations.extend(target.map(|target| Confirmation { route: route.then(position), id: target.id() }));
        }
    }
    confirmations
}

impl Route {
    fn then(&self, reference: usize) -> Route {
        Route { start: self.start.clone(), references: [&self.references[..], &[reference]].concat() }
    }
}
