//! The syntax of passes and rules.

use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream};
use syn::visit_mut::{VisitMut, visit_expr_mut};
use syn::{
    Attribute, Expr, ExprGroup, Generics, Ident, Pat, Path, Token, Type, braced, parenthesized, parse_quote, token,
};
use treeregex_runtime::support::{Phase, Selection};
use treeregex_syntax::Notation;

use super::common::{Head, Written, keyword};
use super::matcher::{Fields, Listed};
use super::query::Term;
use super::unparsed;

pub struct Pass {
    pub head: Head,
    pub selection: Selection,
    pub generics: Generics,
    pub state: Vec<Listed>,
    /// The languages. `None` is any tree.
    pub input: Option<Type>,
    pub output: Option<Type>,
    pub error: Option<Type>,
    pub rules: Vec<Rule>,
    /// That of the first rule that is left out.
    pub syntax_error: Option<syn::Error>,
}

pub struct Rule {
    pub phase: Phase,
    /// The name in `name @ …`, which gets the matched tree.
    pub whole: Option<Ident>,
    pub pattern: RulePattern,
    /// The language after `in`.
    pub position: Option<Path>,
    /// What follows `where`.
    pub query: Option<Term>,
    pub sharing: Sharing,
    pub guard: Option<Expr>,
    pub skip: bool,
    /// The name in `blame name { … }`.
    pub blamed: Option<Ident>,
    pub action: Action,
}

/// Whether the query of a rule has variables in common with it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    /// `where`, or no query.
    Apart,
    /// `where let`
    Shared,
}

pub enum RulePattern {
    Inline(Written, Fields),
    Declared(Pat),
}

pub enum Action {
    Nothing,
    Template(Written),
    Rust(Expr),
}

/// The input of `replace_all!`.
pub struct ReplaceAll {
    pub subject: Expr,
    pub rule: Rule,
}

impl Pass {
    pub fn parse(mut head: Head, input: ParseStream<'_>) -> syn::Result<Self> {
        let selection = take_selection(&mut head.attrs)?;
        let generics = input.parse()?;
        let mut pass = Pass {
            head,
            selection,
            generics,
            state: Vec::new(),
            input: None,
            output: None,
            error: None,
            rules: Vec::new(),
            syntax_error: None,
        };
        if input.peek(token::Paren) {
            let inside;
            parenthesized!(inside in input);
            pass.state.extend(inside.parse_terminated(Listed::named, Token![,])?);
        }
        if input.parse::<Option<Token![:]>>()?.is_some() {
            let language = || input.parse().map(|ty| Some(ty).filter(|ty| !matches!(ty, Type::Infer(_))));
            pass.input = language()?;
            input.parse::<Token![=>]>()?;
            pass.output = language()?;
        }
        let body;
        braced!(body in input);
        if body.parse::<Option<Token![type]>>()?.is_some() {
            let name: Ident = body.parse()?;
            if name != "Error" {
                return Err(syn::Error::new(name.span(), "the only type that a pass declares is `Error`"));
            }
            body.parse::<Token![=]>()?;
            pass.error = Some(body.parse()?);
            body.parse::<Token![;]>()?;
        }
        (pass.rules, pass.syntax_error) = unparsed::list(&body, rule_of_pass)?;
        Ok(pass)
    }
}

fn rule_of_pass(body: ParseStream<'_>) -> syn::Result<Rule> {
    if let Some(attr) = body.call(Attribute::parse_outer)?.iter().find(|attr| !attr.path().is_ident("doc")) {
        return Err(syn::Error::new_spanned(attr, "a rule takes no attributes\nhelp: put it on the pass"));
    }
    let phase = match (body.parse::<Option<keyword::pre>>()?, body.parse::<Option<keyword::post>>()?) {
        (Some(_), None) => Phase::Pre,
        (None, Some(_)) => Phase::Post,
        _ => return Err(body.error("a rule starts with `pre` (before the children) or `post` (after them)")),
    };
    Rule::parse(phase, body)
}

/// Takes `#[first_match]` out of `attrs`.
fn take_selection(attrs: &mut Vec<Attribute>) -> syn::Result<Selection> {
    let mut selection = Selection::EveryMatch;
    for attr in attrs.extract_if(.., |attr| attr.path().is_ident("first_match")) {
        if attr.meta.require_path_only().is_err() {
            return Err(syn::Error::new_spanned(
                attr,
                "`first_match` takes no arguments\nhelp: write `#[first_match]`",
            ));
        }
        selection = Selection::FirstMatch;
    }
    Ok(selection)
}

impl Rule {
    pub(super) fn parse(phase: Phase, input: ParseStream<'_>) -> syn::Result<Self> {
        let whole = input.peek2(Token![@]).then(|| input.parse()).transpose()?;
        input.parse::<Option<Token![@]>>()?;
        let pattern = match Written::comes_next(input) {
            true => RulePattern::Inline(input.parse()?, input.parse()?),
            false => RulePattern::Declared(Pat::parse_multi(input)?),
        };
        let position = input.parse::<Option<Token![in]>>()?.map(|_| Path::parse_mod_style(input)).transpose()?;
        let has_query = input.parse::<Option<Token![where]>>()?.is_some();
        let is_shared = has_query && input.parse::<Option<Token![let]>>()?.is_some();
        let sharing = if is_shared { Sharing::Shared } else { Sharing::Apart };
        let query = has_query.then(|| input.parse()).transpose()?;
        let guard = input.parse::<Option<Token![if]>>()?.map(|_| input.parse().map(with_visible_groups)).transpose()?;
        input.parse::<Token![=>]>()?;
        let at_end = |input: ParseStream<'_>| input.is_empty() || input.peek(Token![,]);
        let ahead = input.fork();
        let skip = ahead.parse::<keyword::skip>().is_ok()
            && (at_end(&ahead) || Written::comes_next(&ahead) || ahead.peek(token::Brace) || is_blame(&ahead));
        if skip {
            input.parse::<keyword::skip>()?;
        }
        let blamed = is_blame(input).then(|| parse_blame(input)).transpose()?;
        let action = match skip && at_end(input) {
            true => Action::Nothing,
            false if Written::is_code(input) => Action::Template(input.parse()?),
            false => action_expression(input)?.into(),
        };
        let is_block =
            matches!(action, Action::Rust(Expr::Block(_) | Expr::If(_) | Expr::Match(_) | Expr::Verbatim(_)));
        if input.peek(Token![,]) || !(input.is_empty() || is_block) {
            input.parse::<Token![,]>()?;
        }
        Ok(Rule { phase, whole, pattern, position, query, sharing, guard, skip, blamed, action })
    }
}

fn action_expression(input: ParseStream<'_>) -> syn::Result<Expr> {
    let attempt = input.fork();
    match Expr::parse_with_earlier_boundary_rule(&attempt) {
        Ok(expr) => {
            input.advance_to(&attempt);
            Ok(expr)
        }
        Err(missing) if input.is_empty() || input.peek(Token![,]) => Err(missing),
        Err(_) => unparsed::expression(input),
    }
}

fn is_blame(input: ParseStream<'_>) -> bool {
    input.peek(keyword::blame) && input.peek2(Ident)
}

/// Parses `blame name`, and leaves the block that follows.
fn parse_blame(input: ParseStream<'_>) -> syn::Result<Ident> {
    input.parse::<keyword::blame>()?;
    let name = input.parse()?;
    if !input.peek(token::Brace) {
        return Err(
            input.error(format!("expected a block, whose errors blame `{name}`\nhelp: write `blame {name} {{ … }}`"))
        );
    }
    Ok(name)
}

/// An `$e:expr` of `macro_rules!` comes in an invisible group, which rustc ignores in what a procedural macro gives back.
/// Parentheses keep `$e && c` meaning what it does to the user and to a proof.
pub(super) fn with_visible_groups(mut guard: Expr) -> Expr {
    struct Operands;

    impl VisitMut for Operands {
        fn visit_expr_mut(&mut self, expr: &mut Expr) {
            visit_expr_mut(self, expr);
            if let Expr::Group(ExprGroup { expr: inner, .. }) = expr
                && matches!(**inner, Expr::Binary(_) | Expr::Unary(_) | Expr::Cast(_))
            {
                *expr = parse_quote!((#inner));
            }
        }
    }

    visit_expr_mut(&mut Operands, &mut guard);
    guard
}

impl From<Expr> for Action {
    fn from(expr: Expr) -> Self {
        match expr {
            Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(literal), .. }) => {
                Action::Template(Written { notation: Notation::Tree, literal })
            }
            Expr::Group(group) if matches!(*group.expr, Expr::Lit(_)) => (*group.expr).into(),
            other => Action::Rust(other),
        }
    }
}

impl Parse for ReplaceAll {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let subject = input.parse()?;
        input.parse::<Token![,]>()?;
        Ok(ReplaceAll { subject, rule: Rule::parse(Phase::Post, input)? })
    }
}
