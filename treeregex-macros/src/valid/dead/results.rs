//! The shapes of what a rule can put in place of a tree: abstract interpretation of its template or its Rust code.
//!
//! Invariant: every real result has one of the shapes. What is not understood is any items.

use proc_macro2::Span;
use quote::ToTokens;
use syn::{Expr, ExprLit, Ident, Lit, LitStr, Macro, Type};
use treeregex_automata::support::{Action, FieldType, Variable};
use treeregex_syntax::form::{Part, Seq, TreePattern};
use treeregex_syntax::template::{CaptureRef, Piece, Reference, Template};
use treeregex_syntax::{CaptureType, Count, Notation};

use super::shape::{self, any_items, any_text};
use crate::input::Listed;
use crate::names::{identifier, plain};
use crate::valid::action::{self, Binder, Value};
use crate::valid::fields::{Field, bare, member_name};
use crate::valid::matcher::Variant;
use crate::valid::rule::{PassRule, RulePattern};
use crate::valid::scope::is_same_variable;

/// The types whose values a template adds as text.
const TEXT_TYPES: &str = "u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize f32 f64 bool char String";

/// How many steps the evaluation of one result may take. Each `let` can double the size of a shape.
const STEPS: usize = 200;

/// One thing that a rule can make.
pub struct RuleResult {
    pub shape: Seq,
    /// The template that makes it, with its place.
    pub template: Option<(String, Span)>,
}

/// A rule, with what its names stand for.
pub struct Environment<'c> {
    pub rule: &'c PassRule,
    /// `None` for an enum as a whole, and for a matcher of another call.
    pub variant: Option<&'c Variant>,
    pub state: &'c [Listed],
}

impl<'c> Environment<'c> {
    pub fn results(&self) -> Vec<RuleResult> {
        let rule = self.rule;
        if let Action::Fill(template) = &rule.lowered.action {
            let mut values = template.splices.iter().zip(&rule.variables);
            let shape = fill(&template.form, |reference| {
                let (splice, name) = values.next().expect("each reference has a splice");
                self.variable(&splice.variable, name, reference.separator.as_deref())
            });
            return vec![RuleResult {
                shape,
                template: rule.template_span.map(|span| (template.form.source.clone(), span)),
            }];
        }
        let Some(code) = &rule.rust_action else { return Vec::new() };
        if action::may_return_early(code.to_token_stream()) {
            return vec![RuleResult { shape: any_items(), template: None }];
        }
        let result = |tail: action::Tail<'_>| {
            let mut evaluator = Evaluator { environment: self, steps: STEPS };
            match tail.value {
                Value::Expr(expr) => RuleResult { shape: evaluator.expr(expr, &tail.binders), template: None },
                Value::Macro(call) => RuleResult {
                    shape: evaluator.call(call, &tail.binders),
                    template: tree_template(call).map(|literal| (literal.value(), literal.span())),
                },
            }
        };
        let returns = |tail: &action::Tail<'_>| !matches!(tail.value, Value::Macro(call) if makes_nothing(call));
        action::tails(code).into_iter().filter(returns).map(result).collect()
    }

    /// The field that `variable` stands for, if that is known.
    pub fn field(&self, variable: &Variable) -> Option<&'c Field> {
        self.variant?.fields.iter().find(|field| match variable {
            Variable::Capture(slot) => field.slot == slot.index(),
            Variable::Field(name) => member_name(&field.member) == *name,
            _ => false,
        })
    }

    /// What a template adds for `name`, which the rule's scope resolves to `variable`.
    fn variable(&self, variable: &Variable, name: &Ident, separator: Option<&str>) -> Seq {
        match (self.field(variable), separator) {
            (Some(field), _) if field.capture.count == Count::List => {
                shape::repeated(Seq::Either(vec![self.capture(field), shape::text(separator.unwrap_or(""))]))
            }
            (_, Some(_)) => any_items(),
            (Some(field), None) if field.capture.count == Count::One => self.capture(field),
            (Some(field), None) => Seq::Either(vec![self.capture(field), shape::nothing()]),
            (None, None) if *variable == Variable::Whole => shape::captured_tree(),
            (None, None) if *variable == Variable::Opaque && self.is_text_state(name) => any_text(),
            (None, None) => any_items(),
        }
    }

    /// One value of a field.
    fn capture(&self, field: &Field) -> Seq {
        let variant = self.variant.expect("the field is one of the variant's");
        let matched = Part::Tree(&variant.pattern.tree).descendants().filter_map(|part| match part {
            Part::Seq(Seq::Capture(site, _, inner)) if site.slot.index() == field.slot => {
                Some(shape::map_children(inner, &mut |_| shape::captured_tree()))
            }
            _ => None,
        });
        match (field.capture.holds, &field.target) {
            (CaptureType::Tree, None) => shape::captured_tree(),
            (CaptureType::Text | CaptureType::Slice, None) if variant.pattern.notation == Notation::Tree => {
                Seq::Either(matched.collect())
            }
            (CaptureType::Text, Some(_)) if field.assumed_type() != FieldType::Opaque => any_text(),
            _ => any_items(),
        }
    }

    /// Whether `name` is state of a type that is added as text, and nothing in the rule can hide it.
    fn is_text_state(&self, name: &Ident) -> bool {
        let mut hiding: Vec<_> = self.rule.guard.iter().flat_map(action::bound_by_condition).collect();
        if let RulePattern::Declared(pattern) = &self.rule.pattern {
            hiding.extend(action::words(pattern));
        }
        let is_named = |field: &&Listed| field.name.as_ref().is_some_and(|state| is_same_variable(state, name));
        !hiding.contains(&plain(name)) && self.state.iter().find(is_named).is_some_and(|field| is_text_type(&field.ty))
    }
}

struct Evaluator<'e> {
    environment: &'e Environment<'e>,
    steps: usize,
}

impl Evaluator<'_> {
    fn expr(&mut self, expr: &Expr, binders: &[Binder<'_>]) -> Seq {
        match expr {
            Expr::Lit(ExprLit { lit: Lit::Str(literal), .. }) => shape::text(&literal.value()),
            Expr::Lit(_) => any_text(),
            Expr::Cast(cast) if is_text_type(&cast.ty) => any_text(),
            Expr::Macro(call) => self.call(&call.mac, binders),
            Expr::Path(path) => path.path.get_ident().map_or_else(any_items, |name| self.name(name, None, binders)),
            Expr::Paren(syn::ExprParen { expr, .. }) | Expr::Group(syn::ExprGroup { expr, .. }) => {
                self.expr(expr, binders)
            }
            Expr::MethodCall(call) if call.method == "to_string" => any_text(),
            Expr::MethodCall(call) if call.method == "to_tree" || call.method == "clone" => {
                Some(self.expr(&call.receiver, binders))
                    .filter(|tree| shape::only_tree(tree).is_some())
                    .unwrap_or_else(any_items)
            }
            Expr::Unary(unary) => self.operation(&[&unary.expr], binders),
            Expr::Binary(binary) => self.operation(&[&binary.left, &binary.right], binders),
            _ => any_items(),
        }
    }

    /// An operator on numbers or strings gives no tree.
    fn operation(&mut self, operands: &[&Expr], binders: &[Binder<'_>]) -> Seq {
        let has_tree = operands.iter().any(|operand| shape::has_children(&self.expr(operand, binders)));
        if has_tree { any_items() } else { any_text() }
    }

    fn call(&mut self, call: &Macro, binders: &[Binder<'_>]) -> Seq {
        if call.path.is_ident("format") {
            return any_text();
        }
        let Some(literal) = tree_template(call) else { return any_items() };
        let Ok(form) = Template::parse(&literal.value(), Notation::Tree) else { return any_items() };
        fill(&form, |reference| match &reference.target {
            CaptureRef::Name(name) => {
                self.name(&identifier(name, literal.span()), reference.separator.as_deref(), binders)
            }
            _ => any_items(),
        })
    }

    fn name(&mut self, name: &Ident, separator: Option<&str>, binders: &[Binder<'_>]) -> Seq {
        let Some(steps) = self.steps.checked_sub(1) else { return any_items() };
        self.steps = steps;
        for (index, binder) in binders.iter().enumerate().rev() {
            match binder {
                Binder::Let(local, _) if !is_same_variable(local, name) => {}
                Binder::Let(_, value) if separator.is_none() => return self.expr(value, &binders[..index]),
                Binder::Pattern(words) if !words.contains(&plain(name)) => {}
                _ => return any_items(),
            }
        }
        self.environment.variable(&self.environment.rule.scope.resolve(name), name, separator)
    }
}

fn is_text_type(ty: &Type) -> bool {
    matches!(bare(ty), Type::Path(ty) if TEXT_TYPES.split(' ').any(|text| ty.path.is_ident(text)))
}

/// The string of `tree!("…")`.
fn tree_template(call: &Macro) -> Option<LitStr> {
    let path: Vec<_> = call.path.segments.iter().map(|segment| plain(&segment.ident)).collect();
    call.parse_body().ok().filter(|_| path == ["tree"] || path == ["treeregex", "tree"])
}

/// Whether the macro panics or gives `()`.
fn makes_nothing(call: &Macro) -> bool {
    ["panic", "todo", "unimplemented", "unreachable", "println", "eprintln"].iter().any(|name| call.path.is_ident(name))
}

/// The shape of a template, with `value` for each reference in turn.
fn fill(form: &Template, mut value: impl FnMut(&Reference) -> Seq) -> Seq {
    if form.notation != Notation::Tree || form.has_shapes() {
        return any_items();
    }
    let mut items = Vec::new();
    let mut outer_trees = Vec::new();
    for piece in &form.pieces {
        let item = match piece {
            Piece::Text(text) => shape::text(text),
            Piece::Reference(reference) => value(reference),
            Piece::Repeat { .. } | Piece::EndRepeat => unreachable!("the template has no shapes"),
            Piece::Open { kind, .. } => {
                outer_trees.push((kind, std::mem::take(&mut items)));
                continue;
            }
            Piece::Close => {
                let (kind, outer_items) = outer_trees.pop().expect("a template is balanced");
                let inside = Seq::Concat(std::mem::replace(&mut items, outer_items));
                Seq::Tree(TreePattern::Items(kind.iter().cloned().collect(), Box::new(inside), 0..0))
            }
        };
        // An unknown value may be a context, which takes in the tree after it.
        let may_be_filler = items.last() == Some(&any_items()) && !matches!(piece, Piece::Text(_));
        if !may_be_filler {
            items.push(item);
        }
    }
    Seq::Concat(items)
}
