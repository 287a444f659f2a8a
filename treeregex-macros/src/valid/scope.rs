//! Name resolution inside a rule: what each variable of its guard and its template stands for.
//!
//! Invariant: it finds what rustc finds in the emitted code, or else says [`Variable::Opaque`]. There the names are
//! bound in this order, and a later one hides an earlier: the pass's state, the pattern, `name @`, the variables of
//! `where let`, an `if let` guard.

use syn::{Ident, Member, Pat, Path};
use treeregex_automata::support::Variable;

use super::fields::member_name;
use crate::names::plain;
use crate::warning::is_same_place;

struct Binding {
    name: Ident,
    variable: Variable,
    mode: BindingMode,
    /// Whether it is bound with `ref` or `ref mut`, and so has another type than its field.
    is_reference: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum BindingMode {
    /// Just a name. In a Rust pattern, that would be a constant if there were one of that name.
    Plain,
    /// `ref name`, or a name that the macro binds with `let`.
    Fixed,
    Mutable,
}

#[derive(Default)]
pub(super) struct Scope(Vec<Binding>);

/// What a Rust pattern does besides binding names.
#[derive(Default)]
pub(super) struct Destructuring {
    /// The struct or variant that it takes apart.
    pub path: Option<Path>,
    /// Whether it may fail although that has matched.
    pub is_refutable: bool,
}

impl Scope {
    /// Binds a name as `let` does.
    pub fn bind(&mut self, name: &Ident, variable: Variable) {
        self.0.push(Binding { name: name.clone(), variable, mode: BindingMode::Fixed, is_reference: false });
    }

    /// Binds a name that stands in a Rust pattern.
    pub fn bind_in_pattern(&mut self, name: &Ident, variable: Variable) {
        self.0.push(Binding { name: name.clone(), variable, mode: BindingMode::Plain, is_reference: false });
    }

    /// Binds the names that `pattern` gives to whole fields. All others stay opaque.
    pub fn bind_fields(&mut self, pattern: &Pat) -> Destructuring {
        let mut is_refutable = false;
        let path = match pattern {
            Pat::Struct(pattern) => {
                for field in &pattern.fields {
                    // A `cfg` can take the field away.
                    is_refutable |= !(field.attrs.is_empty() && self.bind_field(&field.member, &field.pat));
                }
                &pattern.path
            }
            Pat::TupleStruct(pattern) => {
                let mut fields = pattern.elems.iter().enumerate();
                for (index, field) in fields.by_ref().take_while(|(_, field)| !matches!(field, Pat::Rest(_))) {
                    is_refutable |= !self.bind_field(&index.into(), field);
                }
                // After `..` the positions are not known.
                is_refutable |= fields.next().is_some();
                &pattern.path
            }
            _ => return Destructuring { path: None, is_refutable: true },
        };
        Destructuring { path: Some(path.clone()), is_refutable }
    }

    /// Returns whether `pattern` takes every value.
    fn bind_field(&mut self, member: &Member, pattern: &Pat) -> bool {
        let Pat::Ident(binding) = pattern else { return matches!(pattern, Pat::Wild(_)) };
        let looks_like_constant = plain(&binding.ident).starts_with(char::is_uppercase);
        if binding.subpat.is_some() || looks_like_constant {
            return false;
        }
        let mode = match (binding.by_ref, binding.mutability) {
            (_, Some(_)) => BindingMode::Mutable,
            (Some(_), None) => BindingMode::Fixed,
            (None, None) => BindingMode::Plain,
        };
        let variable = Variable::Field(member_name(member));
        self.0.push(Binding { name: binding.ident.clone(), variable, mode, is_reference: binding.by_ref.is_some() });
        true
    }

    /// Makes the mutable variables for which `may_change` holds opaque.
    pub fn forget_mutable(&mut self, may_change: impl Fn(&Ident) -> bool) {
        for binding in
            self.0.iter_mut().filter(|binding| binding.mode == BindingMode::Mutable && may_change(&binding.name))
        {
            binding.variable = Variable::Opaque;
        }
    }

    /// Makes every variable opaque.
    pub fn forget_all(&mut self) {
        self.0.iter_mut().for_each(|binding| binding.variable = Variable::Opaque);
    }

    /// The names that are taken to be variables, though only rustc can tell that they are no constants.
    pub fn assumed_variables(&self) -> Vec<Ident> {
        self.0.iter().filter(|binding| binding.mode == BindingMode::Plain).map(|binding| binding.name.clone()).collect()
    }

    pub fn names(&self) -> impl Iterator<Item = &Ident> {
        self.0.iter().map(|binding| &binding.name)
    }

    pub fn resolve(&self, name: &Ident) -> Variable {
        self.binding(name).map_or(Variable::Opaque, |binding| binding.variable.clone())
    }

    pub fn is_reference(&self, name: &Ident) -> bool {
        self.binding(name).is_some_and(|binding| binding.is_reference)
    }

    fn binding(&self, name: &Ident) -> Option<&Binding> {
        self.0.iter().rfind(|binding| is_same_variable(&binding.name, name))
    }
}

/// Equal names from different expansions of `macro_rules!` are different variables.
pub(super) fn is_same_variable(a: &Ident, b: &Ident) -> bool {
    plain(a) == plain(b) && is_same_place(a.span(), a.span().resolved_at(b.span()))
}
