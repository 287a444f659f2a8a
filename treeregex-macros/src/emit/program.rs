//! A program for the engine, as the value of a `static`.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};
use treeregex_runtime::support::{
    Callee, CaptureSite, Class, CodeStep, FirstLast, Gap, Inst, ItemTest, Mapping, NonAscii, PatternSource, Prefilter,
    Program, RoleRange, Routine, SourceMap, TextPrefix, Variant,
};

/// The variant of a plain enum of the runtime.
pub fn unit(ty: &str, value: impl std::fmt::Debug) -> TokenStream {
    let (ty, value) = (format_ident!("{ty}"), format_ident!("{}", format!("{value:?}")));
    quote!(__tr::#ty::#value)
}

fn list(members: impl Iterator<Item = TokenStream>) -> TokenStream {
    quote!(__tr::Borrowed(&[#(#members),*]))
}

pub fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(__tr::None), |value| quote!(__tr::Some(#value)))
}

pub fn program(program: &Program, externs: &[syn::Path]) -> TokenStream {
    let Program { name, insts, routines, variants, classes, required, has_backreference, .. } = program;
    let (insts, routines) = (list(insts.iter().map(inst)), list(routines.iter().map(routine)));
    let (variants, classes) = (list(variants.iter().map(variant)), list(classes.iter().map(class)));
    let externs = list(externs.iter().map(|path| quote!(<#path as __tr::Matcher>::__program)));
    let roles = list(program.roles.iter().map(role_range));
    let map = option(program.map.as_ref().map(map));
    quote! {
        __tr::Program {
            name: __tr::Borrowed(#name),
            insts: #insts,
            routines: #routines,
            variants: #variants,
            classes: #classes,
            externs: #externs,
            roles: #roles,
            required: __tr::Borrowed(#required),
            has_backreference: #has_backreference,
            map: __tr::stepper_map!(#map),
            observer: __tr::stepper_map!(__tr::Some(&__tr::stepper::OBSERVER)),
        }
    }
}

fn map(SourceMap { sources, mappings, .. }: &SourceMap) -> TokenStream {
    let sources = list(sources.iter().map(|PatternSource { title, text, is_code, captures, breaks }| {
        let captures = list(captures.iter().map(|name| quote!(__tr::Borrowed(#name))));
        let breaks = list(breaks.iter().map(|(start, end)| quote!((#start, #end))));
        quote!(__tr::PatternSource { title: __tr::Borrowed(#title), text: __tr::Borrowed(#text), is_code: #is_code, captures: #captures, breaks: #breaks })
    }));
    let mappings = list(
        mappings
            .iter()
            .map(|Mapping { pc, source, start, end }| quote!(__tr::Mapping::new(#pc, #source, #start, #end))),
    );
    quote!(__tr::SourceMap { sources: #sources, mappings: #mappings })
}

fn variant(variant: &Variant) -> TokenStream {
    let Variant { name, source, routine, sketch, prefixes, first_last: FirstLast { first, last } } = variant;
    let prefixes = list(
        prefixes
            .iter()
            .map(|TextPrefix { depth, text }| quote!(__tr::TextPrefix { depth: #depth, text: __tr::Borrowed(#text) })),
    );
    quote!(__tr::Variant { name: __tr::Borrowed(#name), source: __tr::Borrowed(#source), routine: #routine, sketch: __tr::Borrowed(#sketch), prefixes: #prefixes, first_last: __tr::FirstLast { first: #first, last: #last } })
}

fn routine(Routine { start, joins, prefilter, has_backreference, is_memoized }: &Routine) -> TokenStream {
    let Prefilter { kinds, comment, min_children, max_children } = prefilter;
    let kinds = list(kinds.iter().map(|kind| quote!(__tr::Borrowed(#kind))));
    let max_children = if *max_children > treeregex_runtime::MAX_SIZE { quote!(!0) } else { quote!(#max_children) };
    let prefilter = quote!(__tr::Prefilter { kinds: #kinds, comment: #comment, min_children: #min_children, max_children: #max_children });
    quote!(__tr::Routine { start: #start, joins: #joins, prefilter: #prefilter, has_backreference: #has_backreference, is_memoized: #is_memoized })
}

fn class(Class { ascii, non_ascii }: &Class) -> TokenStream {
    // Escapes keep the lints against invisible characters quiet.
    let escaped =
        |c: char| format!("'{}'", c.escape_unicode()).parse::<Literal>().unwrap_or_else(|_| Literal::character(c));
    let non_ascii = match non_ascii {
        NonAscii::Ranges(ranges) => {
            let ranges = list(ranges.iter().map(|&(a, b)| [a, b].map(escaped)).map(|[a, b]| quote!((#a, #b))));
            quote!(__tr::NonAscii::Ranges(#ranges))
        }
        other => unit("NonAscii", other),
    };
    quote!(__tr::Class { ascii: #ascii, non_ascii: #non_ascii })
}

fn test(test: ItemTest) -> TokenStream {
    match test {
        ItemTest::Class(index) => quote!(__tr::ItemTest::Class(#index)),
        other => unit("ItemTest", other),
    }
}

fn callee(callee: Callee) -> TokenStream {
    match callee {
        Callee::Part(index) => quote!(__tr::Callee::Part(#index)),
        Callee::Named(index) => quote!(__tr::Callee::Named(#index)),
        Callee::Extern(index) => quote!(__tr::Callee::Extern(#index)),
    }
}

fn capture_site(CaptureSite { slot, comparison }: CaptureSite) -> TokenStream {
    let comparison = option(comparison.map(|comparison| unit("Comparison", comparison)));
    quote!(__tr::CaptureSite { slot: #slot, comparison: #comparison })
}

fn role_range(RoleRange { start, table }: &RoleRange) -> TokenStream {
    let rows = list(table.0.iter().map(|(kind, role)| {
        let role = unit("KindRole", role);
        quote!((#kind, #role))
    }));
    quote!(__tr::RoleRange { start: #start, table: __tr::RoleTable(#rows) })
}

fn gap(Gap { written, is_needed, ends_statement, reach }: &Gap) -> TokenStream {
    quote!(__tr::Gap { written: __tr::Borrowed(#written), is_needed: #is_needed, ends_statement: #ends_statement, reach: #reach })
}

fn code_step(step: &CodeStep) -> TokenStream {
    let variant = match step {
        CodeStep::Start { is_whole } => quote!(Start { is_whole: #is_whole }),
        CodeStep::Token { gap: before, text, ignore_case } => {
            let before = gap(before);
            quote!(Token { gap: #before, text: __tr::Borrowed(#text), ignore_case: #ignore_case })
        }
        CodeStep::Subtree { gap: before, is_narrowed } => {
            let before = gap(before);
            quote!(Subtree { gap: #before, is_narrowed: #is_narrowed })
        }
        CodeStep::List(before) => {
            let before = gap(before);
            quote!(List(#before))
        }
        CodeStep::Take(join) => quote!(Take(#join)),
        CodeStep::Separators | CodeStep::Semicolon | CodeStep::End => return unit("CodeStep", step),
    };
    quote!(__tr::CodeStep::#variant)
}

fn inst(inst: &Inst) -> TokenStream {
    let (name, arguments) = match *inst {
        Inst::Literal(ref text) => (quote!(Literal), vec![quote!(__tr::Borrowed(#text))]),
        Inst::One(item) => (quote!(One), vec![test(item)]),
        Inst::Run(item, join) => (quote!(Run), vec![test(item), quote!(#join)]),
        Inst::Assert(boundary) => (quote!(Assert), vec![unit("Boundary", boundary)]),
        Inst::Split { first, second } => return quote!(__tr::Inst::Split { first: #first, second: #second }),
        Inst::Jump(target) => (quote!(Jump), vec![quote!(#target)]),
        Inst::IfVerbatim(target) => (quote!(IfVerbatim), vec![quote!(#target)]),
        Inst::Join(join) => (quote!(Join), vec![quote!(#join)]),
        Inst::Call(routine, target) => (quote!(Call), vec![callee(routine), unit("CallTarget", target)]),
        Inst::Reject(routine, target) => (quote!(Reject), vec![callee(routine), unit("CallTarget", target)]),
        Inst::Close(slot, shape) => (quote!(Close), vec![capture_site(slot), unit("CaptureShape", shape)]),
        Inst::CaptureTree(slot) => (quote!(CaptureTree), vec![capture_site(slot)]),
        Inst::CaptureContext(slot) => (quote!(CaptureContext), vec![option(slot.map(|slot| quote!(#slot)))]),
        Inst::Code(ref step) => (quote!(Code), vec![code_step(step)]),
        Inst::Open { repeated } => return quote!(__tr::Inst::Open { repeated: #repeated }),
        Inst::SkipText | Inst::End | Inst::HoleHere | Inst::HoleInChild | Inst::Break | Inst::Fail | Inst::Return => {
            return unit("Inst", inst);
        }
    };
    quote!(__tr::Inst::#name(#(#arguments),*))
}
