//! Name resolution and type checking: from the syntax of one query to its goals.
//!
//! A term with an error becomes a goal that fails, so that the terms after it are still checked.

use std::collections::HashMap;

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, format_ident};
use syn::{Attribute, Block, Ident, LitStr, Path};
use treeregex_runtime::support::Slot;
use treeregex_syntax::{CaptureType, CheckedRegex, Count, Mode, Notation, Pattern, suggest};

use super::built_in::BuiltIn;
use super::goal::{
    Argument, Axis, Call, CaptureUse, Goal, Number, ParameterType, Query, QueryId, SolutionField, Use, Variable,
    VariableType,
};
use super::symbols::Symbols;
use crate::errors::{Errors, error, in_literal};
use crate::input::{self, Fields, ListedResult, Parameter, Takes, Term, Written};
use crate::names::{identifier, plain};
use crate::valid::matcher::{self, Matcher};
use crate::warning::{Lint, Warning};

/// What a call has to know about a query of the same call of the macro.
pub(super) struct Callee {
    name: Ident,
    parameters: Vec<Parameter>,
}

impl Callee {
    pub fn of(query: &input::Query) -> Self {
        Callee { name: query.head.name.clone(), parameters: query.parameters.clone() }
    }
}

struct Resolver<'r> {
    callees: &'r [Callee],
    attrs: &'r [Attribute],
    mode: Mode,
    symbols: Symbols,
    matchers: Vec<Matcher>,
    /// The names in guards that were not variables at that point. They are Rust's, unless a variable comes later.
    free_in_guards: Vec<Ident>,
    /// The variables that were made up to hold the text of an argument.
    constants: Vec<Ident>,
    errors: &'r mut Errors,
}

pub(super) fn query(declared: input::Query, mode: Mode, callees: &[Callee], errors: &mut Errors) -> Query {
    let input::Query { origin, head, parameters, results, body } = declared;
    let errors_before = errors.count();
    let mut resolver = Resolver::new(&head.attrs, &parameters, mode, callees, errors);
    let goal = resolver.goal(body);
    resolver.refuse_early_guards();
    let body_is_broken = resolver.errors.count() > errors_before;
    let results = results.into_iter().map(|listed| resolver.result(listed, body_is_broken)).collect();
    let Resolver { symbols, matchers, errors, .. } = resolver;
    let broken = errors.count() > errors_before;
    Query {
        origin,
        head,
        parameters: parameters.iter().map(ParameterType::of).collect(),
        results,
        variables: symbols.variables,
        goal: if broken { Goal::FALSE } else { goal },
        matchers,
        comparison: mode.comparison(),
        broken,
        // `flow` works these out. Until then they raise no error in a caller.
        runs_in_order: true,
        relies_on_order: false,
    }
}

/// The names in a query that are no parameters.
pub struct FreeNames {
    pub variables: Vec<Variable>,
    /// Those in Rust code that were no variables at that point.
    pub in_guards: Vec<Ident>,
}

/// Errors are left for [`query`] to report.
pub(super) fn free_names(declared: &input::Query, mode: Mode, callees: &[Callee]) -> FreeNames {
    let mut ignored = Errors::default();
    let mut resolver = Resolver::new(&declared.head.attrs, &declared.parameters, mode, callees, &mut ignored);
    resolver.goal(declared.body.clone());
    let mut variables = resolver.symbols.variables;
    variables.retain(|variable| !resolver.constants.contains(&variable.name));
    FreeNames { variables, in_guards: resolver.free_in_guards }
}

/// The identifiers in Rust code that can be variables: all but fields and methods.
fn identifiers(tokens: TokenStream) -> Vec<Ident> {
    let mut found = Vec::new();
    let mut is_member = false;
    for token in tokens {
        match &token {
            TokenTree::Ident(name) if !is_member => found.push(name.clone()),
            TokenTree::Group(group) => found.extend(identifiers(group.stream())),
            _ => {}
        }
        // A second dot makes a range, after which a variable can stand.
        is_member = !is_member && matches!(&token, TokenTree::Punct(punct) if punct.as_char() == '.');
    }
    found
}

fn preceded_by(mut before: Vec<Goal>, goal: Goal) -> Goal {
    if before.is_empty() {
        return goal;
    }
    before.push(goal);
    Goal::All(before)
}

impl<'r> Resolver<'r> {
    fn new(
        attrs: &'r [Attribute],
        parameters: &[Parameter],
        mode: Mode,
        callees: &'r [Callee],
        errors: &'r mut Errors,
    ) -> Self {
        let symbols = Symbols::new(parameters.to_vec());
        Resolver {
            callees,
            attrs,
            mode,
            symbols,
            matchers: Vec::new(),
            free_in_guards: Vec::new(),
            constants: Vec::new(),
            errors,
        }
    }

    fn refuse_early_guards(&mut self) {
        for name in &self.free_in_guards {
            if self.symbols.variables.iter().any(|variable| variable.name == *name) {
                self.errors.add(name, format!("`{name}` is not bound yet"), "put this guard after what binds it");
            }
        }
    }

    /// A variable that is missing is made up, so that the struct still has the field.
    fn result(
        &mut self,
        ListedResult { attrs, name, is_optional }: ListedResult,
        body_is_broken: bool,
    ) -> SolutionField {
        let variable = self.symbols.find_variable(&name).unwrap_or_else(|| {
            if !body_is_broken {
                let names: Vec<_> = self.symbols.variables.iter().map(|variable| plain(&variable.name)).collect();
                let hint = suggest(&plain(&name), names.iter().map(String::as_str), "variables");
                self.errors.add(&name, format!("the query has no variable `{name}`"), hint);
            }
            self.symbols.declare(&name, VariableType::TREE)
        });
        SolutionField { attrs, name, variable, is_optional }
    }

    fn goal(&mut self, term: Term) -> Goal {
        let result = self.try_goal(term);
        self.errors.keep(result).unwrap_or(Goal::FALSE)
    }

    fn boxed(&mut self, term: Term) -> Box<Goal> {
        Box::new(self.goal(term))
    }

    fn try_goal(&mut self, term: Term) -> syn::Result<Goal> {
        match term {
            Term::Anything => Ok(Goal::TRUE),
            Term::And(terms) => Ok(Goal::All(terms.into_iter().map(|term| self.goal(term)).collect())),
            Term::Or(terms) => Ok(Goal::Any(terms.into_iter().map(|term| self.goal(term)).collect())),
            Term::Not(term) => Ok(Goal::if_then_else(self.goal(*term), Goal::FALSE, Goal::TRUE)),
            Term::If { condition, then, otherwise } => {
                Ok(Goal::if_then_else(self.goal(*condition), self.goal(*then), self.goal(*otherwise)))
            }
            Term::Pattern(written) => self.pattern(written),
            Term::Guard(block) => self.guard(block),
            Term::Name(path) => self.name(path),
            Term::Call { callee, arguments } => self.call(callee, arguments),
            Term::Number(number) => {
                Err(error(number, "a number is no query", "it can be the index in `child`, or a count"))
            }
            Term::Text(text) => Err(error(text, "text is no query", "pass it for a parameter of type `&str`")),
            Term::Closure { bar, .. } => {
                Err(error(bar, "a closure is no query", "pass it for a parameter that has parameters"))
            }
        }
    }

    fn callee(&self, path: &Path) -> Option<QueryId> {
        self.callees.iter().position(|callee| path.is_ident(&callee.name)).map(QueryId)
    }

    /// A name without parentheses. Unless it is declared here, its first letter tells a variable from a matcher.
    fn name(&mut self, path: Path) -> syn::Result<Goal> {
        let lower_case = path.get_ident().filter(|name| !plain(name).starts_with(char::is_uppercase));
        let is_query = match lower_case.and_then(|name| self.symbols.parameter(name)) {
            Some((_, takes)) => matches!(takes, Takes::Query(_)),
            None => self.callee(&path).is_some(),
        };
        match lower_case {
            _ if is_query => self.call(path, Vec::new()),
            Some(name) => self.symbols.use_variable(name, VariableType::TREE).map(Goal::Unify),
            None => Ok(Goal::Matcher(path)),
        }
    }

    fn guard(&mut self, block: Block) -> syn::Result<Goal> {
        let mut reads = Vec::<(Use, VariableType)>::new();
        for name in identifiers(block.to_token_stream()) {
            match self.symbols.value_type(&name) {
                None => self.free_in_guards.push(name),
                Some(_) if reads.iter().any(|(read, _)| read.name == name) => {}
                Some(ty) => reads.push((self.symbols.use_variable(&name, ty)?, ty)),
            }
        }
        Ok(Goal::Guard { block, reads })
    }

    fn pattern(&mut self, written: Written) -> syn::Result<Goal> {
        let name = format_ident!("__Pattern{}", self.matchers.len());
        let matcher = matcher::inline(name, written, Fields::Unlisted, self.mode, self.errors);
        let variant = &matcher.variants[0];
        let mut captures = Vec::new();
        for (slot, capture) in (0..).map(Slot).zip(&variant.pattern.captures) {
            let Some(name) = &capture.name else { continue };
            if capture.count == Count::List {
                let hint = "capture the run as one slice, or use `child` and `collect`";
                return Err(error(&variant.literal, format!("`{name}` is a list, which no variable can hold"), hint));
            }
            let name = identifier(name, variant.literal.span());
            let variable = self.symbols.use_variable(&name, VariableType::Capture(capture.holds))?;
            captures.push(CaptureUse { slot, variable, is_optional: capture.count == Count::Optional });
        }
        self.matchers.push(matcher);
        Ok(Goal::Pattern { matcher: self.matchers.len() - 1, captures })
    }

    /// A parameter hides a declared query, and that hides a built-in one.
    fn call(&mut self, path: Path, mut terms: Vec<Term>) -> syn::Result<Goal> {
        let name = path.get_ident();
        if let Some((parameter, Takes::Query(parameters))) = name.and_then(|name| self.symbols.parameter(name)) {
            let constants = self.bind_constants(Some(&parameters), &mut terms)?;
            let arguments = self.arguments(&path, Some(&parameters), terms)?;
            return Ok(preceded_by(constants, Goal::Apply { parameter, arguments }));
        }
        let callee = self.callee(&path);
        if callee.is_none()
            && let Some(name) = name
            && let Some((built_in, forms)) = BuiltIn::named(&plain(name))
        {
            return self.built_in(built_in, name, terms)?.ok_or_else(|| {
                let title = plain(name);
                let forms: Vec<_> = forms.iter().map(|arguments| format!("`{title}({arguments})`")).collect();
                error(name, format!("`{title}` has the wrong arguments"), format!("write {}", forms.join(" or ")))
            });
        }
        let parameters = callee.map(|id| &self.callees[id.0].parameters[..]);
        let constants = self.bind_constants(parameters, &mut terms)?;
        let arguments = self.arguments(&path, parameters, terms)?;
        Ok(preceded_by(constants, Goal::Call(Call { path, callee, arguments })))
    }

    /// Replaces each argument that is constant text by a new variable, and gives the goals that bind those.
    fn bind_constants(&mut self, parameters: Option<&[Parameter]>, terms: &mut [Term]) -> syn::Result<Vec<Goal>> {
        let mut goals = Vec::new();
        for (position, term) in terms.iter_mut().enumerate() {
            let wanted = parameters.and_then(|parameters| parameters.get(position)).map(ParameterType::of);
            let text = match term {
                Term::Text(literal) => literal.value(),
                Term::Pattern(Written { notation: Notation::Tree, literal }) if wanted == Some(ParameterType::TEXT) => {
                    literal.value()
                }
                _ => continue,
            };
            let name = format_ident!("__text{}", self.constants.len());
            goals.push(Goal::UnifyText { variable: self.symbols.use_variable(&name, VariableType::TEXT)?, text });
            *term = Term::Name(name.clone().into());
            self.constants.push(name);
        }
        Ok(goals)
    }

    /// The `parameters` of a foreign query are not known.
    fn arguments(
        &mut self,
        callee: &Path,
        parameters: Option<&[Parameter]>,
        terms: Vec<Term>,
    ) -> syn::Result<Vec<Argument>> {
        if let Some(parameters) = parameters.filter(|parameters| parameters.len() != terms.len()) {
            let name = callee.to_token_stream();
            let names: Vec<_> = parameters.iter().map(|parameter| plain(&parameter.name)).collect();
            let message = format!("`{name}` is given {} arguments, but takes {}", terms.len(), parameters.len());
            return Err(error(callee, message, format!("write `{name}({})`", names.join(", "))));
        }
        let mut arguments = Vec::new();
        for (position, term) in terms.into_iter().enumerate() {
            let wanted = parameters.map(|parameters| ParameterType::of(&parameters[position]));
            let (goal, possible_types) = self.argument(term, wanted.as_ref())?;
            let may_be_value = match wanted {
                None => possible_types.iter().any(ParameterType::is_value),
                Some(wanted) if possible_types.contains(&wanted) => wanted.is_value(),
                Some(wanted) => {
                    let what = match wanted {
                        ParameterType::Value(CaptureType::Text) => "a string, or a variable that holds text",
                        ParameterType::Value(_) => "a variable that holds a tree",
                        ParameterType::Query(inner) if inner.is_empty() => "a query without parameters",
                        _ => "a closure with the parameters that are declared for it, as in `|x: Node| …`",
                    };
                    let message = format!("argument {} does not fit", position + 1);
                    return Err(error(callee, message, format!("it must be {what}")));
                }
            };
            arguments.push(Argument { goal, possible_types, may_be_value });
        }
        Ok(arguments)
    }

    /// The goal of an argument, and the types of parameter that it does for.
    fn argument(&mut self, term: Term, wanted: Option<&ParameterType>) -> syn::Result<(Goal, Vec<ParameterType>)> {
        let types_of_variable = vec![ParameterType::TREE, ParameterType::PLAIN_QUERY];
        if let Some((parameter, takes)) = term.as_identifier().and_then(|name| self.symbols.parameter(name)) {
            let types = match takes {
                Takes::Value(CaptureType::Tree) => types_of_variable,
                Takes::Value(holds) => vec![ParameterType::Value(holds)],
                Takes::Query(parameters) => vec![ParameterType::query(&parameters)],
            };
            return Ok((Goal::Apply { parameter, arguments: Vec::new() }, types));
        }
        let is_text = |name: &&Ident| match self.symbols.value_type(name) {
            Some(ty) => ty == VariableType::TEXT && self.callee(&(*name).clone().into()).is_none(),
            None => wanted == Some(&ParameterType::TEXT),
        };
        if let Some(name) = term.as_identifier().filter(is_text) {
            let variable = self.symbols.use_variable(name, VariableType::TEXT)?;
            return Ok((Goal::Unify(variable), vec![ParameterType::TEXT]));
        }
        if let Term::Closure { parameters, body, .. } = term {
            let ty = ParameterType::query(&parameters);
            self.symbols.enter_closure(parameters);
            let body = self.goal(*body);
            self.symbols.leave_closure();
            // Without the conjunction, the solver would take a body that is only a parameter for one that is passed on.
            return Ok((Goal::All(vec![body]), vec![ty]));
        }
        Ok(match self.goal(term) {
            variable @ Goal::Unify(_) => (variable, types_of_variable),
            goal => (goal, vec![ParameterType::PLAIN_QUERY]),
        })
    }

    /// `None` if the arguments do not fit.
    fn built_in(&mut self, built_in: BuiltIn, name: &Ident, terms: Vec<Term>) -> syn::Result<Option<Goal>> {
        if built_in == BuiltIn::Kind {
            return self.kind(name, &terms);
        }
        // This is one more than any other takes, so that a pattern can say where the arguments end.
        let mut terms = terms.into_iter();
        let terms: [_; 4] = std::array::from_fn(|_| terms.next());
        Ok(Some(match (built_in, terms) {
            (BuiltIn::Move(axis), [Some(goal), None, ..]) => Goal::Move { axis, goal: self.boxed(goal) },
            (BuiltIn::Move(Axis::Child), [Some(index), Some(goal), None, ..]) => {
                Goal::NthChild { index: self.number(&index, name)?, goal: self.boxed(goal) }
            }
            (BuiltIn::With, [Some(tree), Some(goal), None, ..]) => {
                Goal::With { variable: self.variable(&tree, VariableType::TREE, name)?, goal: self.boxed(goal) }
            }
            (BuiltIn::Is, [Some(tree), None, ..]) => Goal::Is(self.variable(&tree, VariableType::TREE, name)?),
            (BuiltIn::Children, [Some(count), None, ..]) => Goal::ChildCount(self.number(&count, name)?),
            (BuiltIn::Once, [Some(goal), None, ..]) => Goal::if_then_else(self.goal(goal), Goal::TRUE, Goal::FALSE),
            (BuiltIn::Count, [Some(count), Some(goal), None, ..]) => {
                Goal::Count { count: self.number(&count, name)?, goal: self.boxed(goal) }
            }
            (BuiltIn::Collect, [Some(list), Some(member), Some(goal), None]) => Goal::Collect {
                list: self.variable(&list, VariableType::Trees, name)?,
                member: self.variable(&member, VariableType::TREE, name)?,
                goal: self.boxed(goal),
            },
            (BuiltIn::Text, [Some(Term::Pattern(Written { notation: Notation::Tree, literal })), None, ..]) => {
                self.text(&literal)?
            }
            _ => return Ok(None),
        }))
    }

    /// An argument of the built-in query `callee` that has to be a variable.
    fn variable(&mut self, term: &Term, ty: VariableType, callee: &Ident) -> syn::Result<Use> {
        match term.as_identifier() {
            Some(name) => self.symbols.use_variable(name, ty),
            None => Err(error(callee, "this needs a variable", "bind one first, as in `child(x) && …`")),
        }
    }

    fn number(&mut self, term: &Term, callee: &Ident) -> syn::Result<Number> {
        match term {
            Term::Number(number) => number.base10_parse().map(Number::Literal),
            other => self.variable(other, VariableType::Number, callee).map(Number::Variable),
        }
    }

    /// `None` unless the terms are one or more identifiers.
    fn kind(&self, callee: &Ident, terms: &[Term]) -> syn::Result<Option<Goal>> {
        let kinds: Option<Vec<_>> = terms.iter().map(|term| term.as_identifier().map(plain)).collect();
        let Some(kinds) = kinds.filter(|kinds| !kinds.is_empty()) else { return Ok(None) };
        // The parser of patterns knows the kinds of each language, and suggests one for a misspelling.
        Pattern::parse(&format!(r"@\k{{{}}}", kinds.join("|")), Notation::Tree, self.mode, &HashMap::new())
            .map_err(|fault| syn::Error::new(callee.span(), fault))?;
        Ok(Some(Goal::Kind(kinds)))
    }

    fn text(&mut self, literal: &LitStr) -> syn::Result<Goal> {
        match CheckedRegex::parse(&literal.value()).map_err(in_literal(literal))? {
            CheckedRegex::Unchanged => Ok(Goal::Text { regex: literal.value() }),
            CheckedRegex::Ascii { source, cause } => {
                let message =
                    format!(r"this regex gets ASCII classes, because `regex` cannot take it as it is: {cause}");
                let hint = format!("to say so, write `{source}`");
                self.errors.warn(Warning::new(Lint::ASCII_REGEX, literal.span(), message, hint), self.attrs);
                Ok(Goal::Text { regex: source })
            }
        }
    }
}
