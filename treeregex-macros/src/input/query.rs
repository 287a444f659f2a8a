//! The syntax of queries, by recursive descent. `!` binds tighter than `&&`, and that tighter than `||`.

use syn::parse::{Parse, ParseStream};
use syn::punctuated::Punctuated;
use syn::{Attribute, Block, Ident, LitInt, LitStr, Path, Token, braced, parenthesized, token};
use treeregex_syntax::CaptureType;

use super::common::{Head, Written, keyword};

/// Where a query is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum QueryOrigin {
    Item,
    /// After the `where` of a rule. Nobody lists its results, so each is optional if it has to be.
    Rule,
}

#[derive(Clone)]
pub struct Query {
    pub origin: QueryOrigin,
    pub head: Head,
    pub parameters: Vec<Parameter>,
    pub results: Vec<ListedResult>,
    pub body: Term,
}

/// `p`, `p(…)`, `n: Node` or `t: &str`.
#[derive(Clone)]
pub struct Parameter {
    pub name: Ident,
    pub takes: Takes,
}

#[derive(Clone)]
pub enum Takes {
    /// A variable that holds this.
    Value(CaptureType),
    /// A query with these parameters.
    Query(Vec<Parameter>),
}

/// A field of the result: `name`, or `name?` if it may be unbound.
#[derive(Clone)]
pub struct ListedResult {
    pub attrs: Vec<Attribute>,
    pub name: Ident,
    pub is_optional: bool,
}

#[derive(Clone)]
pub enum Term {
    Anything,
    And(Vec<Term>),
    Or(Vec<Term>),
    Not(Box<Term>),
    If {
        condition: Box<Term>,
        then: Box<Term>,
        otherwise: Box<Term>,
    },
    Pattern(Written),
    Number(LitInt),
    /// `str "…"`
    Text(LitStr),
    Guard(Block),
    Name(Path),
    Call {
        callee: Path,
        arguments: Vec<Term>,
    },
    Closure {
        bar: Token![|],
        parameters: Vec<Parameter>,
        body: Box<Term>,
    },
}

fn in_parentheses<T: Parse>(input: ParseStream<'_>) -> syn::Result<Vec<T>> {
    let inside;
    parenthesized!(inside in input);
    Ok(inside.parse_terminated(T::parse, Token![,])?.into_iter().collect())
}

/// An empty list of parameters may be left out.
fn parameters(input: ParseStream<'_>) -> syn::Result<Vec<Parameter>> {
    if input.peek(token::Paren) { in_parentheses(input) } else { Ok(Vec::new()) }
}

fn in_braces<T>(input: ParseStream<'_>, parse: fn(ParseStream<'_>) -> syn::Result<T>) -> syn::Result<T> {
    let inside;
    braced!(inside in input);
    let value = parse(&inside)?;
    if inside.is_empty() { Ok(value) } else { Err(inside.error("expected `&&`, `||` or `}`")) }
}

impl Query {
    pub fn parse(head: Head, input: ParseStream<'_>) -> syn::Result<Self> {
        let parameters = parameters(input)?;
        let list = |inside: ParseStream<'_>| {
            Ok(inside.parse_terminated(ListedResult::parse, Token![,])?.into_iter().collect())
        };
        let results = if input.peek(token::Brace) { in_braces(input, list)? } else { Vec::new() };
        input.parse::<Token![=]>()?;
        let body = input.parse()?;
        input.parse::<Token![;]>()?;
        Ok(Query { origin: QueryOrigin::Item, head, parameters, results, body })
    }
}

impl Parse for Parameter {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let name = input.parse()?;
        if input.parse::<Option<Token![:]>>()?.is_none() {
            return Ok(Parameter { name, takes: Takes::Query(parameters(input)?) });
        }
        let is_reference = input.parse::<Option<Token![&]>>()?.is_some();
        match input.parse::<Ident>()? {
            ty if ty == "Node" && !is_reference => Ok(Parameter { name, takes: Takes::Value(CaptureType::Tree) }),
            ty if ty == "str" && is_reference => Ok(Parameter { name, takes: Takes::Value(CaptureType::Text) }),
            ty => Err(syn::Error::new(
                ty.span(),
                "a parameter is a query, a tree or text\nhelp: write `name`, `name(…)`, `name: Node` or `name: &str`",
            )),
        }
    }
}

impl Parse for ListedResult {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let attrs = input.call(Attribute::parse_outer)?;
        let name = input.parse()?;
        Ok(ListedResult { attrs, name, is_optional: input.parse::<Option<Token![?]>>()?.is_some() })
    }
}

impl Parse for Term {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let alternatives = Punctuated::<_, Token![||]>::parse_separated_nonempty_with(input, Term::conjunction)?;
        Ok(Term::joined(alternatives, Term::Or))
    }
}

impl Term {
    pub fn as_identifier(&self) -> Option<&Ident> {
        if let Term::Name(path) = self { path.get_ident() } else { None }
    }

    fn joined(terms: impl IntoIterator<Item = Term>, join: fn(Vec<Term>) -> Term) -> Term {
        let mut terms: Vec<_> = terms.into_iter().collect();
        if terms.len() == 1 { terms.remove(0) } else { join(terms) }
    }

    fn conjunction(input: ParseStream<'_>) -> syn::Result<Self> {
        let operands = Punctuated::<_, Token![&&]>::parse_separated_nonempty_with(input, Term::operand)?;
        Ok(Term::joined(operands, Term::And))
    }

    fn operand(input: ParseStream<'_>) -> syn::Result<Self> {
        Ok(if input.parse::<Option<Token![!]>>()?.is_some() {
            Term::Not(Box::new(Term::operand(input)?))
        } else if input.parse::<Option<Token![if]>>()?.is_some() {
            let condition = input.parse()?;
            let then = in_braces(input, Term::parse)?;
            input.parse::<Token![else]>()?;
            let otherwise = if input.peek(Token![if]) { Term::operand(input)? } else { in_braces(input, Term::parse)? };
            Term::If { condition, then: Box::new(then), otherwise: Box::new(otherwise) }
        } else if input.peek(Token![|]) {
            let bar = input.parse()?;
            let parameters = Punctuated::<_, Token![,]>::parse_separated_nonempty(input)?;
            input.parse::<Token![|]>()?;
            Term::Closure { bar, parameters: parameters.into_iter().collect(), body: input.parse()? }
        } else if Written::comes_next(input) {
            Term::Pattern(input.parse()?)
        } else if input.parse::<Option<Token![_]>>()?.is_some() {
            Term::Anything
        } else if input.peek(keyword::str) && input.peek2(LitStr) {
            input.parse::<keyword::str>()?;
            Term::Text(input.parse()?)
        } else if input.peek(LitInt) {
            Term::Number(input.parse()?)
        } else if input.peek(token::Brace) {
            Term::Guard(input.parse()?)
        } else if input.peek(token::Paren) {
            Term::joined(in_parentheses(input)?, Term::And)
        } else {
            let path = input.call(Path::parse_mod_style)?;
            if input.peek(token::Paren) {
                Term::Call { callee: path, arguments: in_parentheses(input)? }
            } else {
                Term::Name(path)
            }
        })
    }
}
