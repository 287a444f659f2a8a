//! A template with a language, as code that builds the tree and checks what the build could not.
//!
//! Only rustc knows the types of the inserted values. Each gets a *sort*, and each question about that gives a value of
//! type `Yes` or `No`. From those come both the error for a value that cannot fit, and whether the proof applies.

use std::collections::BTreeSet;

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::Ident;
use treeregex_syntax::Notation;
use treeregex_syntax::template::CaptureRef;

use super::shape::Insertion;
use super::template::{TreeTemplate, items, with_values};
use super::witness::{confirmations, witness};
use crate::names::local;
use crate::valid::FreeTemplate;
use crate::valid::typed_template::{Allowed, LanguageIndex, Multiplicity, TypedTemplate, Wanted};

/// A reference, with all that is known about it.
struct Hole<'a> {
    index: usize,
    insertion: Insertion<'a>,
    allowed: &'a Allowed,
    typed: &'a TypedTemplate,
}

/// An expression of type `Result<Typed<L>, CheckError>`.
pub fn typed_template(free: &FreeTemplate, typed: &TypedTemplate) -> TokenStream {
    let FreeTemplate { form, variables, .. } = free;
    let insertions = Insertion::all(form, variables).into_iter().enumerate();
    let holes = insertions.map(|(index, insertion)| Hole { index, insertion, allowed: &typed.holes[index], typed });
    let holes: Vec<_> = holes.collect();
    let questions = holes.iter().map(Hole::questions);
    let together = typed.combinations.as_ref().map(|combinations| fit_together(&holes, combinations));
    let assumptions = holes.iter().map(Hole::assumption);
    let is_proven = typed.proof.as_ref().map_or(quote!(false), |languages| {
        let conditions = holes.iter().zip(languages).map(|(hole, &language)| {
            let is_in = hole.is_in(language);
            if form.notation == Notation::Sexp {
                let is_tested =
                    [quote!(__tr::sort::Chars), quote!(__tr::sort::Untyped)].map(|sort| hole.member_meets(sort));
                return any(is_tested.into_iter().chain([quote!(#is_in)]));
            }
            let is_one = hole.has_multiplicity(Multiplicity::One);
            quote!(#is_one.and(#is_in))
        });
        let answer = all(conditions);
        quote!(#answer.holds())
    });
    let confirmations = confirmations(&typed.confirmations);
    let language = witness(&typed.route);
    let wanted = typed.proof.iter().flatten().filter(|_| form.notation == Notation::Sexp);
    let form_tests: &Vec<_> = &holes.iter().zip(wanted).map(|(hole, &language)| hole.form_test(language)).collect();
    let unequal = &quote!(break '__template __tr::Err(#language.unfilled(__lists)));
    let label = form.has_shapes().then(|| quote!('__template:));
    let items = TreeTemplate { form, variables, unequal, form_tests }.code();
    let into_tree = (!form.is_one_tree() && form.notation == Notation::Tree).then(|| quote!(.into_tree()));
    let mutable = (!form_tests.is_empty()).then(|| quote!(mut));
    let polarity = if typed.has_negation { quote!(Mixed) } else { quote!(Positive) };
    let tree = local("tree");
    let known = local("known");
    let code = quote!(#label {
        use __tr::sort::{Met as _, OfInteger as _, OfOther as _, Unmet as _};
        use __tr::{AsItems as _, AsText as _};
        #confirmations
        #(#questions)*
        #together
        let #mutable __all_fit = #is_proven;
        let #tree = ({ #items }) #into_tree;
        if __all_fit {
            __tr::Ok(#language.proven_tree(#tree))
        } else {
            let #known = __tr::Assumptions::new(__tr::Polarity::#polarity) #(#assumptions)*;
            #known.check(#language, #tree)
        }
    });
    with_values(free, code)
}

/// Fails the build if each value fits alone, but no combination takes them all.
fn fit_together(holes: &[Hole<'_>], combinations: &[Vec<Allowed>]) -> TokenStream {
    let fits = combinations.iter().map(|way| all(holes.iter().zip(way).map(|(hole, allowed)| hole.fits(allowed))));
    let is_reported = holes.iter().map(Hole::fits_alone).map(|fits| quote!(#fits.negated()));
    let answer = any(fits.chain(is_reported));
    let examples = combinations.iter().map(|way| {
        let values = holes.iter().zip(way).map(|(hole, allowed)| hole.examples(allowed));
        quote!((#(#values),*))
    });
    quote_spanned! {holes[0].insertion.span()=>
        let __answer = #answer;
        let __examples = |__never| (#(#examples),*);
        __tr::misfit::fit_together(__examples, __answer);
    }
}

fn all(answers: impl Iterator<Item = TokenStream>) -> TokenStream {
    quote!(__tr::sort::Yes #(.and(#answers))*)
}

fn meets(found: TokenStream, wanted: TokenStream) -> TokenStream {
    quote!((&__tr::sort::Question(#found, #wanted)).answer())
}

fn any(answers: impl IntoIterator<Item = TokenStream>) -> TokenStream {
    let answers = answers.into_iter();
    quote!(__tr::sort::No #(.or(#answers))*)
}

impl Hole<'_> {
    fn sort(&self) -> Ident {
        local(&format!("sort{}", self.index))
    }

    /// The variable that says whether the value's trees are known to be in the language.
    fn is_in(&self, language: LanguageIndex) -> Ident {
        local(&format!("is_in{}_{language}", self.index))
    }

    fn has_multiplicity(&self, multiplicity: Multiplicity) -> TokenStream {
        let sort = self.sort();
        let name = match multiplicity {
            Multiplicity::One => quote!(One),
            Multiplicity::Optional => quote!(Optional),
            Multiplicity::Many => quote!(Many),
        };
        meets(quote!(#sort.multiplicity()), quote!(__tr::sort::#name))
    }

    fn member_meets(&self, wanted: TokenStream) -> TokenStream {
        let sort = self.sort();
        meets(quote!(#sort.member()), wanted)
    }

    fn languages(&self) -> BTreeSet<LanguageIndex> {
        let wanted = self.allowed.trees.iter().filter_map(|(_, wanted)| match wanted {
            Wanted::Language(language) => Some(*language),
            Wanted::AnyTree | Wanted::Comment => None,
        });
        wanted.chain(self.typed.proof.as_ref().map(|languages| languages[self.index])).collect()
    }

    /// Binds the sort and the answers about its language, and fails the build if the value cannot fit.
    fn questions(&self) -> TokenStream {
        let Hole { insertion, typed, .. } = self;
        let Insertion { reference, variable, .. } = insertion;
        let span = insertion.span();
        let sort_of = |value| quote_spanned!(span=> (&__tr::sort::Sorted(#value)).settled((&__tr::Argument(#value)).adder().sort(#value)));
        let value = insertion.describe(if reference.separator.is_some() {
            let members = insertion.members();
            let member = sort_of(quote_spanned!(span=> __member));
            quote_spanned!(span=> __tr::sort::of_list(#members, |__member| #member))
        } else {
            sort_of(insertion.value())
        });
        let memberships = self.languages().into_iter().map(|language| {
            let narrower = typed.languages[language].narrower.iter();
            let answer = any(narrower.map(|&narrow| self.member_meets(witness(&typed.languages[narrow].route))));
            let is_in = self.is_in(language);
            quote!(let #is_in = #answer;)
        });
        let sort = self.sort();
        let fits = self.fits(self.allowed);
        let fits_alone = self.fits_alone();
        let number = self.index + 1;
        let borrowed = matches!(reference.target, CaptureRef::Expression(_)).then(|| quote!(*));
        let examples = self.examples(self.allowed);
        quote_spanned! {span=>
            let #sort = #value;
            #(#memberships)*
            let #fits_alone = #fits;
            let __answer = #fits_alone;
            let __examples = |__never| #examples;
            __tr::misfit::fits_alone(__tr::misfit::Number::<#number>, &#borrowed #variable, __examples, __answer);
        }
    }

    /// Whether `__form` is what the proof takes it for. Only text and untyped trees are matched.
    fn form_test(&self, language: LanguageIndex) -> TokenStream {
        let is_in = self.is_in(language);
        let witness = witness(&self.typed.languages[language].route);
        quote!(!__form.is_comment() && (#is_in.holds() || #witness.holds(__form)))
    }

    /// The variable that says whether the value fits, for some values of the other references.
    fn fits_alone(&self) -> Ident {
        local(&format!("fits{}", self.index))
    }

    fn fits(&self, allowed: &Allowed) -> TokenStream {
        let text = allowed.takes_text.then(|| self.member_meets(quote!(__tr::sort::Chars)));
        let trees = allowed.trees.chunk_by(|a, b| a.0 == b.0).map(|choices| {
            let typed = choices.iter().filter_map(|(_, wanted)| match wanted {
                Wanted::Language(language) => Some(self.is_in(*language)).map(|is_in| quote!(#is_in)),
                Wanted::AnyTree => Some(self.member_meets(quote!(__tr::sort::AnyLanguage))),
                Wanted::Comment => None,
            });
            let member = any(typed.chain([self.member_meets(quote!(__tr::sort::Untyped))]));
            let (multiplicity, _) = choices[0];
            let has_multiplicity = self.has_multiplicity(multiplicity);
            quote!(#has_multiplicity.and(#member))
        });
        any(text.into_iter().chain(trees))
    }

    /// A value of each type that would fit, for an error to show.
    fn examples(&self, allowed: &Allowed) -> TokenStream {
        let trees = allowed.trees.iter().filter_map(|(multiplicity, wanted)| {
            let tree = match wanted {
                Wanted::Language(language) => {
                    let witness = witness(&self.typed.languages[*language].route);
                    quote!(__tr::misfit::example_of(__never, #witness))
                }
                Wanted::AnyTree => quote!(__tr::misfit::example::<__tr::Tree>(__never)),
                Wanted::Comment => return None,
            };
            Some(match multiplicity {
                Multiplicity::One => tree,
                Multiplicity::Optional => quote!(__tr::Some(#tree)),
                Multiplicity::Many => quote!(__tr::vec![#tree]),
            })
        });
        let choices = trees.chain(allowed.takes_text.then(|| quote!(__tr::String::new())));
        quote!((#(#choices),*))
    }

    /// The call that notes the languages of the value's trees.
    fn assumption(&self) -> Option<TokenStream> {
        let languages = Some(self.languages()).filter(|languages| !languages.is_empty())?;
        let languages = languages.into_iter().map(|language| {
            let is_in = self.is_in(language);
            let witness = witness(&self.typed.languages[language].route);
            quote!(#is_in.holds().then(|| #witness.program()))
        });
        let draft = format_ident!("__parent");
        let add = self.insertion.for_each_value(items(&self.insertion, &draft));
        let parent = quote!({ let mut #draft = __tr::Draft::new(__tr::None); #add #draft.into_tree() });
        Some(quote!(.about_children(&[#(#languages),*], || #parent)))
    }
}
