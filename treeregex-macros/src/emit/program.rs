//! A program for the engine, as the value of a `static`.

use std::fmt::Debug;

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use treeregex_runtime::support::{
    Callee, CaptureSite, Class, CodeStep, FirstLast, Gap, Inst, InstIndex, ItemTest, JoinIndex, Mapping, NonAscii,
    PatternSource, Prefilter, Program, RoleRange, Routine, Slot, SourceMap, TextPrefix, Variant,
};

/// A variant without fields of the runtime's enum `ty`.
pub fn unit(ty: &str, variant: impl Debug) -> TokenStream {
    let ty = format_ident!("{ty}");
    let variant = imported(variant);
    quote!(__tr::#ty::#variant)
}

/// A variant without fields, by its bare name.
pub fn imported(variant: impl Debug) -> TokenStream {
    format_ident!("{}", format!("{variant:?}")).into_token_stream()
}

fn list(members: impl Iterator<Item = TokenStream>) -> TokenStream {
    quote!(__tr::Borrowed(&[#(#members),*]))
}

pub fn option(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(__tr::None), |value| quote!(__tr::Some(#value)))
}

/// An index of a table. `ty` is its type, as it is named where the code goes.
fn index(ty: TokenStream, position: usize) -> TokenStream {
    let position = Literal::usize_unsuffixed(position);
    quote!(#ty(#position))
}

pub fn slot(slot: Slot) -> TokenStream {
    index(quote!(__tr::Slot), slot.index())
}

pub fn program(program: &Program, externs: &[syn::Path]) -> TokenStream {
    let Program { name, insts, routines, variants, classes, required, has_backreference, .. } = program;
    let insts = list(insts.iter().map(inst));
    let routines = list(routines.iter().map(routine));
    let variants = list(variants.iter().map(variant));
    let classes = list(classes.iter().map(class));
    let externs = list(externs.iter().map(|path| quote!(<#path as __tr::Matcher>::__program)));
    let roles = list(program.roles.iter().map(role_range));
    let map = option(program.map.as_ref().map(map));
    quote! {
        __tr::Program {
            name: __tr::Borrowed(#name),
            insts: { use __tr::instruction_set::*; #insts },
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

/// A `__PROGRAM` for straight-line code that never hands over, and so reads only the classes.
pub fn only_classes(program: &Program) -> TokenStream {
    let count = program.classes.len();
    let classes = program.classes.iter().map(class);
    let declaration = quote! {
        struct __Classes { classes: [__tr::Class; #count] }
        static __PROGRAM: __Classes = __Classes { classes: [#(#classes),*] };
    };
    if count == 0 { TokenStream::new() } else { declaration }
}

fn map(SourceMap { sources, mappings, .. }: &SourceMap) -> TokenStream {
    let sources = list(sources.iter().map(|PatternSource { title, text, is_code, captures, breaks }| {
        let captures = list(captures.iter().map(|name| quote!(__tr::Borrowed(#name))));
        let breaks = list(breaks.iter().map(|(start, end)| quote!((#start, #end))));
        quote!(__tr::PatternSource { title: __tr::Borrowed(#title), text: __tr::Borrowed(#text), is_code: #is_code, captures: #captures, breaks: #breaks })
    }));
    let mappings = list(mappings.iter().map(|Mapping { pc, source, start, end }| {
        let pc = pc.0;
        quote!(__tr::Mapping::new(#pc, #source, #start, #end))
    }));
    quote!(__tr::SourceMap { sources: #sources, mappings: #mappings })
}

fn variant(variant: &Variant) -> TokenStream {
    let Variant {
        name,
        source,
        description,
        routine,
        sketch,
        keyword,
        prefixes,
        first_last: FirstLast { first, last },
    } = variant;
    let prefixes = list(
        prefixes
            .iter()
            .map(|TextPrefix { depth, text }| quote!(__tr::TextPrefix { depth: #depth, text: __tr::Borrowed(#text) })),
    );
    let routine = index(quote!(__tr::RoutineIndex), routine.index());
    let description = option(description.as_ref().map(|words| quote!(__tr::Borrowed(#words))));
    let keyword = option(keyword.as_ref().map(|keyword| quote!(__tr::Borrowed(#keyword))));
    quote!(__tr::Variant { name: __tr::Borrowed(#name), source: __tr::Borrowed(#source), description: #description, routine: #routine, sketch: __tr::Borrowed(#sketch), keyword: #keyword, prefixes: #prefixes, first_last: __tr::FirstLast { first: #first, last: #last } })
}

fn routine(Routine { start, joins, prefilter, has_backreference, is_memoized }: &Routine) -> TokenStream {
    let Prefilter { kinds, comment, min_children, max_children } = prefilter;
    let kinds = list(kinds.iter().map(|kind| quote!(__tr::Borrowed(#kind))));
    // No bound is written as `!0`, since the target's `usize` may be smaller than the macro's.
    let max_children = if *max_children > treeregex_runtime::MAX_SIZE { quote!(!0) } else { quote!(#max_children) };
    let prefilter = quote!(__tr::Prefilter { kinds: #kinds, comment: #comment, min_children: #min_children, max_children: #max_children });
    let start = index(quote!(__tr::InstIndex), start.index());
    quote!(__tr::Routine { start: #start, joins: #joins, prefilter: #prefilter, has_backreference: #has_backreference, is_memoized: #is_memoized })
}

fn class(Class { ascii, non_ascii }: &Class) -> TokenStream {
    // Escapes keep the lints against invisible characters quiet.
    let escaped =
        |c: char| format!("'{}'", c.escape_unicode()).parse::<Literal>().expect("an escaped character is a literal");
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
        ItemTest::Class(class) => {
            let class = index(quote!(ClassIndex), class.index());
            quote!(Class(#class))
        }
        other => imported(other),
    }
}

fn callee(callee: Callee) -> TokenStream {
    let (variant, index) = match callee {
        Callee::Part(routine) => (quote!(Part), index(quote!(RoutineIndex), routine.index())),
        Callee::Named(routine) => (quote!(Named), index(quote!(RoutineIndex), routine.index())),
        Callee::Extern(program) => (quote!(Extern), index(quote!(ExternIndex), program.index())),
    };
    quote!(#variant(#index))
}

fn capture_site(site: CaptureSite) -> TokenStream {
    let slot = index(quote!(Slot), site.slot.index());
    let comparison = option(site.comparison.map(|comparison| unit("Comparison", comparison)));
    quote!(CaptureSite { slot: #slot, comparison: #comparison })
}

fn pc(pc: InstIndex) -> TokenStream {
    index(quote!(InstIndex), pc.index())
}

fn join(join: JoinIndex) -> TokenStream {
    index(quote!(JoinIndex), join.index())
}

fn role_range(RoleRange { start, table }: &RoleRange) -> TokenStream {
    let rows = list(table.0.iter().map(|(kind, role)| {
        let role = unit("KindRole", role);
        quote!((#kind, #role))
    }));
    let start = index(quote!(__tr::InstIndex), start.index());
    quote!(__tr::RoleRange { start: #start, table: __tr::RoleTable(#rows) })
}

fn gap(Gap { written, is_needed, ends_statement, blocks, reach }: &Gap) -> TokenStream {
    let blocks =
        blocks.map_or(quote!(::core::option::Option::None), |count| quote!(::core::option::Option::Some(#count)));
    quote!(__tr::Gap {
        written: __tr::Borrowed(#written), is_needed: #is_needed, ends_statement: #ends_statement, blocks: #blocks, reach: #reach
    })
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
        CodeStep::Take(at) => {
            let at = join(*at);
            quote!(Take(#at))
        }
        CodeStep::Separators | CodeStep::Semicolon | CodeStep::End => return unit("CodeStep", step),
    };
    quote!(__tr::CodeStep::#variant)
}

/// The names in `instruction_set` must be in scope.
fn inst(inst: &Inst) -> TokenStream {
    let (name, arguments) = match *inst {
        Inst::Literal(ref text) => (quote!(Literal), vec![quote!(__tr::Borrowed(#text))]),
        Inst::One(item) => (quote!(One), vec![test(item)]),
        Inst::Run(item, at) => (quote!(Run), vec![test(item), join(at)]),
        Inst::Assert(boundary) => (quote!(Assert), vec![unit("Boundary", boundary)]),
        Inst::Jump(target) => (quote!(Jump), vec![pc(target)]),
        Inst::IfVerbatim(target) => (quote!(IfVerbatim), vec![pc(target)]),
        Inst::Join(at) => (quote!(Join), vec![join(at)]),
        Inst::Call(routine, target) => (quote!(Call), vec![callee(routine), imported(target)]),
        Inst::Reject(routine, target) => (quote!(Reject), vec![callee(routine), imported(target)]),
        Inst::Close(site, shape) => (quote!(Close), vec![capture_site(site), unit("CaptureShape", shape)]),
        Inst::CaptureTree(site) => (quote!(CaptureTree), vec![capture_site(site)]),
        Inst::CaptureContext(target) => (quote!(CaptureContext), vec![option(target.map(slot))]),
        Inst::Code(ref step) => (quote!(Code), vec![code_step(step)]),
        Inst::Split { first, second } => {
            let [first, second] = [first, second].map(pc);
            return quote!(Split { first: #first, second: #second });
        }
        Inst::Open { repeated } => return quote!(Open { repeated: #repeated }),
        Inst::SkipText | Inst::End | Inst::HoleHere | Inst::HoleInChild | Inst::Break | Inst::Fail | Inst::Return => {
            return imported(inst);
        }
    };
    quote!(#name(#(#arguments),*))
}
