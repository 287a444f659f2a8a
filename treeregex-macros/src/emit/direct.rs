//! A pattern as straight-line Rust: a predictive, LL(1) matcher, which is the fast path in front of the engine.
//!
//! The code takes the first path through the pattern and never backtracks into a choice that has succeeded, like a
//! parsing expression grammar. Two invariants keep it in line with the engine:
//!
//! - A match that it finds is the first in Perl's order.
//! - It answers `Miss::No` only if no choice that it has committed to could have gone another way. FIRST and FOLLOW sets
//!   tell where one could. There the code sets `__unsure`, and a later failure is handed over to the engine.
//!
//! It also hands over at a context, at a code pattern, and at a loop whose end it cannot tell from the next item.
//! Failure is a `break` out of a labelled block.

use std::collections::BTreeSet;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Ident, Lifetime};
use treeregex_runtime::support::{CaptureShape, CaptureSite};
use treeregex_syntax::form::{Layout, Part, Repetition, Seq, TreePattern};
use treeregex_syntax::lower::prefilter;
use treeregex_syntax::{CharSet, Count, Pattern};

use super::convert::{self, paired, plain_type, value_type, variable as value};
use super::program::unit;
use super::row::Row;
use crate::valid::first::{FirstSet, any_part, can_be_comment, can_be_empty};

pub struct StraightLine<'p> {
    pattern: &'p Pattern,
    classes: &'p [CharSet],
    /// The matcher that a `(?&Name)` means. `None` if only the program has it.
    resolve: &'p dyn Fn(&str) -> Option<TokenStream>,
    /// How many fresh names have been made.
    names: usize,
    /// How many times code has been written that sets `__unsure`.
    unsure_sites: usize,
    /// Whether the engine is needed as a rule, and not as an exception.
    pub needs_engine: bool,
}

/// Where a part of a sequence stands.
#[derive(Clone, Copy)]
struct Surroundings<'a> {
    cursor: &'a Ident,
    /// The block to leave on failure.
    fail: &'a Lifetime,
    /// The FOLLOW set: what can come after the part.
    follow: &'a FirstSet,
    /// The text that is all that follows in the tree, if that is known.
    suffix: Option<&'a str>,
    in_loop: bool,
    /// Whether a comment among these items could be both layout and a tree of the pattern.
    comments_matter: bool,
}

impl<'p> StraightLine<'p> {
    pub fn new(pattern: &'p Pattern, classes: &'p [CharSet], resolve: &'p dyn Fn(&str) -> Option<TokenStream>) -> Self {
        StraightLine { pattern, classes, resolve, names: 0, unsure_sites: 0, needs_engine: false }
    }

    /// A function that gives all captures in pairs. Lists stay empty unless `__keep` is true.
    pub fn function(&mut self, name: &Ident) -> TokenStream {
        let fail = self.label();
        let captures = &self.pattern.captures;
        let body = self.tree(&self.pattern.tree, &format_ident!("__node"), &fail);
        let types = paired(&captures.iter().map(|capture| plain_type(capture, &quote!(__tr))).collect::<Vec<_>>());
        let variables = captures.iter().enumerate().map(|(slot, capture)| {
            let value = value(slot);
            let first = first_use(slot);
            let ty = value_type(capture, &quote!(__tr));
            let first = capture.repeated.then(|| quote!(let mut #first = __tr::None::<__tr::Compared<'t>>;));
            match capture.count {
                Count::List => quote!(let mut #value = __tr::Vec::<#ty>::new();),
                _ => quote!(let mut #value = __tr::None::<#ty>; #first),
            }
        });
        let certain = (0..captures.len()).filter(|&slot| captures[slot].count == Count::One).map(value);
        let certain =
            certain.map(|value| quote!(let __tr::Some(#value) = #value else { return __tr::Err(__tr::Miss::Unsure) };));
        let results = convert::variables(captures.len());
        quote! {
            #[inline]
            #[allow(unreachable_code)]
            fn #name<'t>(
                __node: __tr::Node<'t>,
                __cache: &mut __tr::Cache<'t>,
                __keep: __tr::bool,
            ) -> __tr::Result<#types, __tr::Miss> {
                let mut __unsure = false;
                #(#variables)*
                #fail: {
                    #body
                    #(#certain)*
                    return __tr::Ok(#results);
                }
                __tr::Err(if __unsure { __tr::Miss::Unsure } else { __tr::Miss::No })
            }
        }
    }

    /// Whether the function that has been written can leave a tree to the engine.
    pub fn can_be_unsure(&self) -> bool {
        self.needs_engine || self.unsure_sites > 0 || Part::Tree(&self.pattern.tree).has_backreference()
    }

    fn fresh_name(&mut self, role: &str) -> Ident {
        self.names += 1;
        format_ident!("__{role}{}", self.names)
    }

    fn label(&mut self) -> Lifetime {
        Lifetime { apostrophe: Span::call_site(), ident: self.fresh_name("block") }
    }

    /// Notes that a choice could have gone another way, if `condition` holds.
    fn unsure_if(&mut self, condition: TokenStream) -> TokenStream {
        self.unsure_sites += 1;
        quote!(__unsure |= #condition;)
    }

    /// Leaves the match to the engine. The `if` keeps the code after it from being unreachable.
    fn hand_over(&mut self) -> TokenStream {
        self.needs_engine = true;
        quote!(if true {
            return __tr::Err(__tr::Miss::Unsure);
        })
    }

    fn tree(&mut self, tree: &TreePattern, node: &Ident, fail: &Lifetime) -> TokenStream {
        let unsure_sites = self.unsure_sites;
        let code = match tree {
            TreePattern::Any { .. } => test_prefilter(tree, node, fail),
            TreePattern::Items(kinds, items, _) => match Row::of_tests(items) {
                Some(row) => {
                    let kind = test_kind(kinds, node, fail);
                    let row = self.row(&row, node, fail);
                    quote!(#kind #row)
                }
                None => {
                    let prefilter = test_prefilter(tree, node, fail);
                    let items = self.items(items, node, fail);
                    quote!(#prefilter #items)
                }
            },
            TreePattern::Context(..) | TreePattern::Code(_) => self.hand_over(),
            TreePattern::Reference(name, _) => {
                self.needs_engine = true;
                let Some(matcher) = (self.resolve)(name) else { return self.hand_over() };
                quote!(if !__cache.holds::<#matcher>(#node)? { break #fail; })
            }
            TreePattern::Either(trees) => {
                let done = self.label();
                let attempts = trees.iter().map(|tree| {
                    let unsure = Part::Tree(tree).has_backreference().then(|| self.unsure_if(quote!(true)));
                    self.attempt(Part::Tree(tree), None, quote!(#unsure break #done;), |this, fail| {
                        this.tree(tree, node, fail)
                    })
                });
                quote!(#done: { #(#attempts)* break #fail; })
            }
            TreePattern::All(trees) => trees.iter().map(|tree| self.tree(tree, node, fail)).collect(),
            TreePattern::Not(inner) => {
                self.attempt(Part::Tree(inner), None, quote!(break #fail;), |this, fail| this.tree(inner, node, fail))
            }
            TreePattern::Capture(site, inner) => {
                let site = self.capture(*site, quote!(#node), quote!(__tr::Compared::Tree(#node)), fail);
                let inner = self.tree(inner, node, fail);
                quote!(#site #inner)
            }
        };
        // Without backreferences, no other way to match this tree can help what follows it.
        if self.unsure_sites == unsure_sites || Part::Tree(tree).has_backreference() {
            return code;
        }
        let before = self.fresh_name("before");
        quote!(let #before = __unsure; #code __unsure = #before;)
    }

    fn row(&mut self, row: &Row<&TreePattern>, node: &Ident, fail: &Lifetime) -> TokenStream {
        let names: Vec<_> = row.children.iter().map(|_| self.fresh_name("node")).collect();
        let children = row.take_apart(node);
        let tests = row.children.iter().zip(&names).map(|(child, name)| self.tree(child, name, fail));
        quote!(let __tr::Some([#(#names),*]) = #children else { break #fail }; #(#tests)*)
    }

    fn items(&mut self, items: &Seq, node: &Ident, fail: &Lifetime) -> TokenStream {
        let has = |test: fn(&Seq) -> bool| any_part(items, &test);
        let comments_matter = has(|seq| matches!(seq, Seq::Layout(layout) if layout.comments))
            && has(|seq| matches!(seq, Seq::Tree(tree) if can_be_comment(tree)));
        let cursor = &self.fresh_name("cursor");
        let follow = &FirstSet::end();
        let around = Surroundings { cursor, fail, follow, suffix: Some(""), in_loop: false, comments_matter };
        let items = self.seq(items, around);
        quote!(let mut #cursor = __tr::Cursor::new(#node); #items if !#cursor.at_end() { break #fail; })
    }

    /// Runs `code` and then `success`. If `code` fails for certain, its effects are undone.
    fn attempt(
        &mut self,
        part: Part<'_>,
        cursor: Option<&Ident>,
        success: TokenStream,
        code: impl FnOnce(&mut Self, &Lifetime) -> TokenStream,
    ) -> TokenStream {
        let fail = self.label();
        let unsure_sites = self.unsure_sites;
        let code = code(self, &fail);
        let mut save = Vec::new();
        let mut undo = Vec::new();
        let mut succeed = None;
        if self.unsure_sites > unsure_sites {
            let before = self.fresh_name("before");
            save.push(quote!(let #before = __unsure; __unsure = false;));
            undo.push(quote!(if __unsure { return __tr::Err(__tr::Miss::Unsure); } __unsure = #before;));
            succeed = Some(quote!(__unsure |= #before;));
        }
        let mut copied: Vec<_> = cursor.into_iter().cloned().collect();
        for slot in part.capture_sites().map(|site| site.slot.index()).collect::<BTreeSet<_>>() {
            let capture = &self.pattern.captures[slot];
            let value = value(slot);
            if capture.count == Count::List {
                let length = self.fresh_name("length");
                save.push(quote!(let #length = #value.len();));
                undo.push(quote!(#value.truncate(#length);));
            } else {
                copied.extend([value].into_iter().chain(capture.repeated.then(|| first_use(slot))));
            }
        }
        for variable in copied {
            let saved = self.fresh_name("saved");
            save.push(quote!(let #saved = #variable;));
            undo.push(quote!(#variable = #saved;));
        }
        quote!(#(#save)* #fail: { #code #succeed #success } #(#undo)*)
    }

    fn capture(
        &self,
        CaptureSite { slot, comparison }: CaptureSite,
        new: TokenStream,
        compared: TokenStream,
        fail: &Lifetime,
    ) -> TokenStream {
        let value = value(slot.index());
        let first = first_use(slot.index());
        match comparison.map(|comparison| unit("Comparison", comparison)) {
            None if self.pattern.captures[slot.index()].count == Count::List => {
                quote!(if __keep { #value.push(#new); })
            }
            None => quote!(#value = __tr::Some(#new);),
            Some(comparison) => quote! {
                match #first {
                    __tr::Some(__first) => if !__cache.agree(#comparison, __first, #compared)? { break #fail; },
                    __tr::None => (#value, #first) = (__tr::Some(#new), __tr::Some(#compared)),
                }
            },
        }
    }

    /// The call that takes one item or literal, if `seq` is one.
    fn step(&self, seq: &Seq) -> Option<TokenStream> {
        Some(match seq {
            Seq::Literal(text, _) => quote!(literal(#text)),
            Seq::AnyItem(_) => quote!(any_item()),
            _ => self.class(seq).map(|class| quote!(char_in(#class)))?,
        })
    }

    fn class(&self, seq: &Seq) -> Option<TokenStream> {
        let Seq::Class(set, _) = seq else { return None };
        let index = self.classes.iter().position(|class| class == set)?;
        Some(quote!(&__PROGRAM.classes[#index]))
    }

    fn seq(&mut self, seq: &Seq, around: Surroundings<'_>) -> TokenStream {
        let Surroundings { cursor, fail, follow, .. } = around;
        match seq {
            Seq::Literal(..) | Seq::AnyItem(_) | Seq::Class(..) => match self.step(seq) {
                Some(step) => quote!(if !#cursor.#step { break #fail; }),
                None => self.hand_over(),
            },
            Seq::Assert(boundary, _) => {
                let boundary = unit("Boundary", boundary);
                quote!(if !#cursor.at_boundary(#boundary) { break #fail; })
            }
            Seq::Tree(tree) => {
                let node = self.fresh_name("node");
                let unsure = (around.comments_matter && can_be_comment(tree))
                    .then(|| self.unsure_if(quote!(#node.is_comment())));
                let code = self.tree(tree, &node, fail);
                quote!(let __tr::Some(#node) = #cursor.tree() else { break #fail }; #unsure #code)
            }
            Seq::Break(_) => quote!(),
            Seq::Layout(layout) => self.layout(layout, around),
            // It would pass the same layout again at every round.
            Seq::Ahead { past_layout: true, .. } if around.in_loop && follow.takes_space() => self.hand_over(),
            Seq::Ahead { negated, past_layout, tree } => {
                let node = self.fresh_name("node");
                let next = if *past_layout { quote!(peek_past_layout) } else { quote!(peek_tree) };
                let test = if *negated { &TreePattern::Not(Box::new(tree.clone())) } else { tree };
                let code = self.tree(test, &node, fail);
                let otherwise = (!negated).then(|| quote!(else { break #fail; }));
                quote!(if let __tr::Some(#node) = #cursor.#next() { #code } #otherwise)
            }
            Seq::Concat(parts) => {
                let mut follows = vec![follow.clone()];
                for part in parts.iter().skip(1).rev() {
                    follows.push(FirstSet::of(part, &follows[follows.len() - 1]));
                }
                let suffix = |index: usize| match (&parts[index + 1..], around.suffix) {
                    ([], suffix) => suffix,
                    ([Seq::Literal(text, _)], Some("")) => Some(text.as_str()),
                    _ => None,
                };
                let parts = parts.iter().zip(follows.iter().rev()).enumerate();
                parts
                    .map(|(index, (part, follow))| {
                        self.seq(part, Surroundings { follow, suffix: suffix(index), ..around })
                    })
                    .collect()
            }
            Seq::Either(parts) => self.either(parts, around),
            Seq::Repeat(repetition, inner) => self.repeat(*repetition, inner, around),
            Seq::Capture(site, shape, inner) => {
                let follow = &if site.comparison.is_some() { follow.position_sensitive() } else { follow.clone() };
                let start = self.fresh_name("start");
                let code = self.seq(inner, Surroundings { follow, ..around });
                let take = match shape {
                    CaptureShape::Text => quote!(text_since),
                    CaptureShape::Slice => quote!(since),
                    CaptureShape::TrimmedSlice => quote!(trimmed_since),
                };
                let site = self.capture(
                    *site,
                    quote!(#cursor.#take(#start)),
                    quote!(__tr::Compared::Slice(#cursor.since(#start))),
                    fail,
                );
                quote!(let #start = #cursor.position(); #code #site)
            }
        }
    }

    fn layout(&mut self, Layout { comments, written, .. }: &Layout, around: Surroundings<'_>) -> TokenStream {
        let Surroundings { cursor, fail, .. } = around;
        let passed = self.fresh_name("passed");
        let unsure = around.follow.wants_layout_back().then(|| self.unsure_if(quote!(#passed.any)));
        let comment = (around.comments_matter && *comments).then(|| self.unsure_if(quote!(#passed.comment)));
        let take = match written {
            None => quote!(let #passed = #cursor.layout(#comments);),
            Some(text) => {
                quote!(let __tr::Some(#passed) = #cursor.written_layout(#comments, #text) else { break #fail };)
            }
        };
        quote!(#take #unsure #comment)
    }

    fn either(&mut self, parts: &[Seq], around: Surroundings<'_>) -> TokenStream {
        // For each alternative, last first: whether the next item could also start a later one.
        let mut later = None::<FirstSet>;
        let mut overlaps = Vec::new();
        for part in parts.iter().rev() {
            let first = FirstSet::of(part, around.follow);
            overlaps.push(later.as_ref().is_some_and(|later| can_be_empty(part) || first.overlaps(later)));
            later = Some(later.map_or_else(|| first.clone(), |later| later.or(&first)));
        }
        if overlaps.contains(&true) && around.in_loop && parts.iter().any(can_run_far) {
            return self.hand_over();
        }
        let done = self.label();
        let fail = around.fail;
        let attempts = parts.iter().zip(overlaps.into_iter().rev()).map(|(part, overlaps)| {
            let unsure = overlaps.then(|| self.unsure_if(quote!(true)));
            let success = quote!(#unsure break #done;);
            self.attempt(Part::Seq(part), Some(around.cursor), success, |this, fail| {
                this.seq(part, Surroundings { fail, ..around })
            })
        });
        quote!(#done: { #(#attempts)* break #fail; })
    }

    fn repeat(&mut self, repetition: Repetition, inner: &Seq, around: Surroundings<'_>) -> TokenStream {
        let Repetition { min, max, greedy } = repetition;
        let Surroundings { cursor, fail, .. } = around;
        if let (Seq::AnyItem(_), 0, None, Some(suffix)) = (inner, min, max, around.suffix) {
            return quote!(if !#cursor.all_before(#suffix) { break #fail; });
        }
        let again = FirstSet::of(inner, around.follow);
        let overlaps = can_be_empty(inner) || (max != Some(min) && again.overlaps(around.follow));
        if overlaps && !(repetition.is_optional() && greedy && !(around.in_loop && can_run_far(inner))) {
            return self.hand_over();
        }
        let done = self.label();
        let rounds = self.fresh_name("rounds");
        if repetition.is_optional() {
            let unsure = overlaps.then(|| self.unsure_if(quote!(true)));
            let code = |this: &mut Self, fail: &Lifetime| this.seq(inner, Surroundings { fail, ..around });
            let attempt = self.attempt(Part::Seq(inner), Some(cursor), quote!(#unsure break #done;), code);
            return quote!(#done: { #attempt });
        }
        match (self.class(inner), min, max) {
            (Some(class), 0, None) => return quote!(#cursor.run_in(#class);),
            (Some(class), 1, None) => return quote!(if !#cursor.run_in(#class) { break #fail; }),
            _ => {}
        }
        let more = max.map_or_else(|| quote!(true), |max| quote!(#rounds < #max));
        let enough = (min > 0).then(|| quote!(if #rounds < #min { break #fail; }));
        if let Some(step) = self.step(inner) {
            return quote!(let mut #rounds = 0u32; while #more && #cursor.#step { #rounds += 1; } #enough);
        }
        let follow = &again.or(around.follow);
        let code = |this: &mut Self, fail: &Lifetime| {
            this.seq(inner, Surroundings { fail, follow, suffix: None, in_loop: true, ..around })
        };
        let attempt = self.attempt(Part::Seq(inner), Some(cursor), quote!(#rounds += 1; continue #done;), code);
        quote!(let mut #rounds = 0u32; #done: while #more { #attempt break #done; } #enough)
    }
}

/// Whether an attempt can pass any number of items before it fails, which in a loop would not be linear.
fn can_run_far(seq: &Seq) -> bool {
    any_part(seq, &|part| matches!(part, Seq::Layout(_) | Seq::Repeat(Repetition { max: None, .. }, _)))
}

/// What later uses of a repeated name are compared with.
fn first_use(slot: usize) -> Ident {
    format_ident!("__first{slot}")
}

fn test_prefilter(tree: &TreePattern, node: &Ident, fail: &Lifetime) -> TokenStream {
    let prefilter = prefilter(tree);
    let (min, max) = (prefilter.min_children, prefilter.max_children);
    let misses = [
        (min == max).then(|| quote!(#node.child_count() != #min)),
        (0 < min && min < max).then(|| quote!(#node.child_count() < #min)),
        (min < max && max <= treeregex_runtime::MAX_SIZE).then(|| quote!(#node.child_count() > #max)),
        (!prefilter.comment).then(|| quote!(#node.is_comment())),
    ];
    let misses = misses.into_iter().flatten();
    let kind = test_kind(&prefilter.kinds, node, fail);
    quote!(#(if #misses { break #fail; })* #kind)
}

/// An empty list allows every kind.
fn test_kind(kinds: &[impl ToTokens], node: &Ident, fail: &Lifetime) -> Option<TokenStream> {
    (!kinds.is_empty()).then(|| quote!(if !__tr::matches!(#node.kind(), __tr::Some(#(#kinds)|*)) { break #fail; }))
}
