//! The syntax of `match_tree!`, and of `descend` inside its arms.

use proc_macro2::{Span, TokenStream};
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream};
use syn::visit_mut::{VisitMut, visit_expr_mut};
use syn::{Attribute, Expr, ExprMethodCall, GenericArgument, Ident, Pat, Path, Token, Type, braced, token};

use super::common::Written;
use super::matcher::Fields;
use super::pass::with_visible_groups;
use super::unparsed;
use crate::errors::error;

pub struct Match {
    pub attrs: Vec<Attribute>,
    pub subject: Expr,
    pub input: Option<Path>,
    pub output: Option<Path>,
    /// An arm with `|` is one for each side.
    pub arms: Vec<Arm>,
    /// That of the first arm that is left out.
    pub syntax_error: Option<syn::Error>,
}

#[derive(Clone)]
pub struct Arm {
    pub attrs: Vec<Attribute>,
    /// The name in `name @ …`, which gets the tree.
    pub whole: Option<Ident>,
    pub pattern: ArmPattern,
    pub guard: Option<Expr>,
    pub body: Expr,
}

#[derive(Clone)]
pub enum ArmPattern {
    /// `_`, or a variable.
    Any(Span),
    Inline(Written, Fields),
    /// A matcher or variant, perhaps with its fields.
    Declared(Pat),
}

/// `descend(f).with::<From, To>(g)`, or the same with `try_descend`.
pub struct Descend {
    pub keyword: Ident,
    pub is_fallible: bool,
    pub function: Expr,
    pub others: Vec<OtherFunction>,
}

pub struct OtherFunction {
    pub input: Path,
    pub output: Path,
    pub function: Expr,
}

impl Parse for Match {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let attrs = input.call(Attribute::parse_outer)?;
        let subject = input.call(Expr::parse_without_eager_brace)?;
        let language = input.parse::<Option<Token![:]>>()?.map(|_| input.parse()).transpose()?;
        let has_output = language.is_some() && input.parse::<Option<Token![=>]>>()?.is_some();
        let output = has_output.then(|| input.parse()).transpose()?;
        if !input.peek(token::Brace) {
            return Err(input.error("expected arms in braces\nhelp: write `tree { … }`, or `tree: Language { … }`"));
        }
        let body;
        braced!(body in input);
        let (arms, syntax_error) = unparsed::list(&body, arm)?;
        Ok(Match { attrs, subject, input: language, output, arms: arms.concat(), syntax_error })
    }
}

fn arm(input: ParseStream<'_>) -> syn::Result<Vec<Arm>> {
    let attrs = input.call(Attribute::parse_outer)?;
    input.parse::<Option<Token![|]>>()?;
    let mut sides = vec![side(input)?];
    while input.parse::<Option<Token![|]>>()?.is_some() {
        sides.push(side(input)?);
    }
    let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse().map(with_visible_groups)).transpose()?;
    input.parse::<Token![=>]>()?;
    let body = body(input)?;
    let arm = |(whole, pattern)| Arm { attrs: attrs.clone(), whole, pattern, guard: guard.clone(), body: body.clone() };
    Ok(sides.into_iter().map(arm).collect())
}

fn side(input: ParseStream<'_>) -> syn::Result<(Option<Ident>, ArmPattern)> {
    let whole = input.peek2(Token![@]).then(|| input.parse()).transpose()?;
    input.parse::<Option<Token![@]>>()?;
    if Written::comes_next(input) {
        return Ok((whole, ArmPattern::Inline(input.parse()?, input.parse()?)));
    }
    Ok(match Pat::parse_single(input)? {
        Pat::Wild(wild) => (whole, ArmPattern::Any(wild.underscore_token.span)),
        Pat::Ident(name) if whole.is_none() && is_variable(&name.ident) => {
            (Some(name.ident.clone()), ArmPattern::Any(name.ident.span()))
        }
        other => (whole, ArmPattern::Declared(other)),
    })
}

/// Whether a name in a pattern is spelled like a variable, and not like a type or a constant.
pub fn is_variable(name: &Ident) -> bool {
    !name.to_string().trim_start_matches('_').starts_with(char::is_uppercase)
}

fn body(input: ParseStream<'_>) -> syn::Result<Expr> {
    let attempt = input.fork();
    let parsed = Expr::parse_with_earlier_boundary_rule(&attempt).ok().filter(|body| {
        let is_block = matches!(
            body,
            Expr::Block(_)
                | Expr::If(_)
                | Expr::Match(_)
                | Expr::ForLoop(_)
                | Expr::While(_)
                | Expr::Loop(_)
                | Expr::Unsafe(_)
        );
        is_block || attempt.is_empty() || attempt.peek(Token![,])
    });
    let body = match parsed {
        Some(body) => {
            input.advance_to(&attempt);
            body
        }
        None => unparsed::expression(input)?,
    };
    input.parse::<Option<Token![,]>>()?;
    Ok(body)
}

/// Replaces each `descend` in `body`, inner ones first. Items and the input of macros are not looked into.
pub fn replace_descents(body: &mut Expr, replace: impl FnMut(syn::Result<Descend>) -> TokenStream) {
    struct Finder<F>(F);

    impl<F: FnMut(syn::Result<Descend>) -> TokenStream> VisitMut for Finder<F> {
        fn visit_expr_mut(&mut self, expr: &mut Expr) {
            let Some(mut found) = descend(expr) else { return visit_expr_mut(self, expr) };
            if let Ok(Descend { function, others, .. }) = &mut found {
                self.visit_expr_mut(function);
                others.iter_mut().for_each(|other| self.visit_expr_mut(&mut other.function));
            }
            *expr = Expr::Verbatim(self.0(found));
        }

        fn visit_item_mut(&mut self, _: &mut syn::Item) {}
    }

    Finder(replace).visit_expr_mut(body);
}

fn descend(expr: &Expr) -> Option<syn::Result<Descend>> {
    match expr {
        Expr::MethodCall(call) if call.method == "with" => Some(descend(&call.receiver)?.and_then(|mut descend| {
            descend.others.push(other_function(call)?);
            Ok(descend)
        })),
        Expr::Call(call) => {
            let Expr::Path(callee) = &*call.func else { return None };
            let keyword = callee.path.get_ident().filter(|&name| name == "descend" || name == "try_descend")?.clone();
            let is_fallible = keyword == "try_descend";
            Some(match call.args.iter().collect::<Vec<_>>()[..] {
                [function] => Ok(Descend { keyword, is_fallible, function: function.clone(), others: Vec::new() }),
                _ => {
                    Err(error(call, format!("`{keyword}` takes one function"), "a closure can pass more arguments on"))
                }
            })
        }
        _ => None,
    }
}

fn other_function(call: &ExprMethodCall) -> syn::Result<OtherFunction> {
    let types: Vec<_> = call.turbofish.iter().flat_map(|turbofish| &turbofish.args).collect();
    match (&types[..], call.args.iter().collect::<Vec<_>>().as_slice()) {
        ([GenericArgument::Type(Type::Path(input)), GenericArgument::Type(Type::Path(output))], &[function]) => {
            Ok(OtherFunction { input: input.path.clone(), output: output.path.clone(), function: function.clone() })
        }
        _ => {
            Err(error(&call.method, "`with` takes two languages and a function", "write `.with::<From, To>(function)`"))
        }
    }
}
