//! The types of the rule set, written as Rust expressions.

use std::cmp::Ordering;
use std::ops::Range;

use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use treeregex_automata::support::{
    Action, Guard, IntegerTest, IntegerType, Opaque, Predicate, Rule, Splice, StateId, Template, Trigger, Variable,
};
use treeregex_runtime::support::{Phase, Slot};
use treeregex_syntax::template::{self, CaptureRef, Piece, Reference};
use treeregex_syntax::{CaptureType, Count, Notation};

use super::program::{option, slot, unit};

/// A value that can be written as the expression that builds it.
pub trait ToCode {
    fn to_code(&self) -> TokenStream;
}

/// Implements [`ToCode`] by listing each field and variant. The patterns are exhaustive, so nothing can be left out.
macro_rules! to_code {
    (struct $type:ty as $name:ident { $($field:ident),* }) => {
        impl ToCode for $type {
            fn to_code(&self) -> TokenStream {
                let Self { $($field),* } = self;
                let fields = [$(named(stringify!($field), $field)),*];
                quote!(__tr::automata::$name { #(#fields),* })
            }
        }
    };
    (enum $type:ty as $name:ident { $($variant:ident $(($($value:ident),*))? $({ $($field:ident),* })?),* }) => {
        impl ToCode for $type {
            fn to_code(&self) -> TokenStream {
                match self {
                    $(Self::$variant $(($($value),*))? $({ $($field),* })? => {
                        let path = quote!(__tr::automata::$name::$variant);
                        $(let values = [$($value.to_code()),*]; let path = quote!(#path(#(#values),*));)?
                        $(let fields = [$(named(stringify!($field), $field)),*]; let path = quote!(#path { #(#fields),* });)?
                        path
                    })*
                }
            }
        }
    };
    (literal $($type:ty),*) => {
        $(impl ToCode for $type {
            fn to_code(&self) -> TokenStream {
                quote!(#self)
            }
        })*
    };
}

fn named(field: &str, value: &impl ToCode) -> TokenStream {
    let field = format_ident!("{field}");
    let value = value.to_code();
    quote!(#field: #value)
}

to_code!(literal bool, u32, u64, usize, i128);
to_code!(struct Rule as Rule { name, trigger, has_query, guard, has_opaque_condition, action, skip });
to_code!(enum Trigger as Trigger { Phase(phase), State(state) });
to_code!(enum Guard<Variable> as Guard { All(parts), Any(parts), Not(inner), Test(variable, predicate) });
to_code!(enum Predicate as Predicate { Equals(text), Integer(test) });
to_code!(enum IntegerTest as IntegerTest {
    Compare { relation, constant }, Remainder { modulus, relation, constant }, MultipleOf(modulus), Fits(ty)
});
to_code!(struct IntegerType as IntegerType { is_signed, bits });
to_code!(enum Action<Template> as Action { Keep, Fill(template), Descend(state), Opaque(reason) });
to_code!(enum Opaque as Opaque { RustAction, CodeTemplate, RepeatedShape, RustValue });
to_code!(struct Template as Template { form, splices });
to_code!(struct Splice as Splice { variable, call });
to_code!(enum Variable as Variable { Whole, Capture(slot), Field(name), Computed(output), Opaque });
to_code!(struct template::Template as Form { source, notation, pieces });
to_code!(enum CaptureType as CaptureType { Tree, Context, Text, Slice });
to_code!(enum Count as Count { One, Optional, List });
to_code!(enum Notation as Notation { Tree, Code, Sexp });
to_code!(enum Piece as Piece { Text(text), Open { kind, verbatim }, Close, Reference(reference), Repeat { separator, span }, EndRepeat });
to_code!(struct Reference as Reference { target, separator, call, span });
to_code!(enum CaptureRef as CaptureRef { Name(name), Number(number), Expression(code) });

impl ToCode for Slot {
    fn to_code(&self) -> TokenStream {
        slot(*self)
    }
}

impl ToCode for Phase {
    fn to_code(&self) -> TokenStream {
        unit("Phase", self)
    }
}

impl ToCode for Ordering {
    fn to_code(&self) -> TokenStream {
        unit("Ordering", self)
    }
}

impl ToCode for StateId {
    fn to_code(&self) -> TokenStream {
        let index = self.index();
        quote!(__tr::automata::StateId::new(#index))
    }
}

impl ToCode for String {
    fn to_code(&self) -> TokenStream {
        quote!(__tr::Into::into(#self))
    }
}

impl ToCode for Range<usize> {
    fn to_code(&self) -> TokenStream {
        let Range { start, end } = self;
        quote!(#start..#end)
    }
}

impl<T: ToCode> ToCode for Option<T> {
    fn to_code(&self) -> TokenStream {
        option(self.as_ref().map(T::to_code))
    }
}

impl<T: ToCode> ToCode for Box<T> {
    fn to_code(&self) -> TokenStream {
        let inner = T::to_code(self);
        quote!(__tr::Box::new(#inner))
    }
}

impl<T: ToCode> ToCode for Vec<T> {
    fn to_code(&self) -> TokenStream {
        let members = self.iter().map(T::to_code);
        quote!(__tr::vec![#(#members),*])
    }
}
