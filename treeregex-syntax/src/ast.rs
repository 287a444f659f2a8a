//! The abstract syntax tree: a pattern as it was written, before its captures are numbered and its layout spelled out.

use treeregex_runtime::support::{Boundary, Gap};

use crate::chars::CharSet;
use crate::error::Span;
use crate::form::Repetition;

pub(crate) struct Ast {
    pub span: Span,
    /// Whether layout mode is on where it starts.
    pub layout: bool,
    pub kind: AstKind,
}

/// Where each `(?#break)` is written, by the part that it stands beside.
pub(crate) type Breaks = std::collections::HashMap<(Span, Side), Span>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Before,
    After,
}

pub(crate) enum AstKind {
    Char(char),
    /// Unescaped white space in layout mode.
    Space,
    /// Any layout, where an S-expression can have it.
    Layout,
    Class(CharSet),
    AnyItem,
    Assert(Boundary),
    AnyTree(Label, Vec<String>),
    /// Any tree of these kinds, which is not captured.
    AnyForm(Vec<String>),
    /// Look-aheads, and then the tree that they are further tests of.
    Narrowed(Vec<Ast>),
    Tree(Body),
    Context(Label, Body),
    Reference(String),
    Ahead {
        negated: bool,
        inner: Box<Ast>,
    },
    Group(Label, Box<Ast>),
    Concat(Vec<Ast>),
    Alternatives(Vec<Ast>),
    Repeat(Repetition, Box<Ast>),
    /// A code pattern, made of the next two.
    Code(Vec<Ast>),
    Token(Gap, String),
    Variable(Variable),
}

/// `%name`, `%*name` or `%(` … `%)`.
pub(crate) struct Variable {
    pub gap: Gap,
    pub name: Option<String>,
    pub is_list: bool,
    pub kinds: Vec<String>,
    /// What its tree must match as well.
    pub tests: Vec<Ast>,
}

impl Variable {
    pub fn is_narrowed(&self) -> bool {
        !self.kinds.is_empty() || !self.tests.is_empty()
    }
}

/// How a capture was marked.
#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Label {
    /// `@` or a context on its own.
    Bare,
    Numbered,
    Named(String),
}

/// The inside of `(%` or `(*`.
pub(crate) struct Body {
    pub kinds: Vec<String>,
    pub items: Box<Ast>,
    /// Whether layout mode is on at the start, and at the end.
    pub layout: (bool, bool),
}

/// What a part of a pattern consumes, layout aside.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Width {
    Nothing,
    OneTree,
    Text,
    Items,
}

impl Width {
    fn mixed(self, other: Width) -> Width {
        let is_text = |width| matches!(width, Width::Nothing | Width::Text);
        if is_text(self) && is_text(other) { Width::Text } else { Width::Items }
    }
}

impl Ast {
    pub fn parts(&self) -> &[Ast] {
        match &self.kind {
            AstKind::Concat(parts)
            | AstKind::Alternatives(parts)
            | AstKind::Narrowed(parts)
            | AstKind::Code(parts)
            | AstKind::Variable(Variable { tests: parts, .. }) => parts,
            AstKind::Tree(Body { items: inner, .. })
            | AstKind::Context(_, Body { items: inner, .. })
            | AstKind::Ahead { inner, .. }
            | AstKind::Group(_, inner)
            | AstKind::Repeat(_, inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    pub fn is_tree(&self) -> bool {
        matches!(self.kind, AstKind::AnyTree(..) | AstKind::Tree(_) | AstKind::Context(..) | AstKind::Reference(_))
    }

    pub fn width(&self) -> Width {
        let parts = self.parts().iter().map(Ast::width);
        match &self.kind {
            AstKind::Space | AstKind::Layout | AstKind::Assert(_) | AstKind::Ahead { .. } => Width::Nothing,
            AstKind::Char(_) | AstKind::Class(_) => Width::Text,
            AstKind::AnyItem | AstKind::Code(_) | AstKind::Token(..) | AstKind::Variable(_) => Width::Items,
            AstKind::AnyTree(..) | AstKind::Tree(_) | AstKind::Context(..) | AstKind::Reference(_) => Width::OneTree,
            AstKind::AnyForm(_) | AstKind::Narrowed(_) => Width::OneTree,
            AstKind::Group(_, inner) | AstKind::Repeat(Repetition { min: 1, max: Some(1), .. }, inner) => inner.width(),
            AstKind::Repeat(_, inner) => match inner.width() {
                Width::OneTree => Width::Items,
                other => other,
            },
            AstKind::Concat(_) => {
                parts.filter(|&width| width != Width::Nothing).reduce(Width::mixed).unwrap_or(Width::Nothing)
            }
            AstKind::Alternatives(_) => {
                parts.reduce(|a, b| if a == b { a } else { a.mixed(b) }).unwrap_or(Width::Nothing)
            }
        }
    }

    pub fn can_be_empty(&self) -> bool {
        match &self.kind {
            AstKind::Space
            | AstKind::Layout
            | AstKind::Assert(_)
            | AstKind::Ahead { .. }
            | AstKind::Repeat(Repetition { min: 0, .. }, _) => true,
            AstKind::Concat(_) | AstKind::Group(..) | AstKind::Repeat(..) => self.parts().iter().all(Ast::can_be_empty),
            AstKind::Alternatives(parts) => parts.iter().any(Ast::can_be_empty),
            _ => false,
        }
    }

    /// The number of parts once counts are written out.
    pub fn size(&self) -> usize {
        let inside = self.parts().iter().map(Ast::size).fold(0, usize::saturating_add);
        match self.kind {
            AstKind::Repeat(Repetition { min, max, .. }, _) => {
                inside.saturating_mul(max.unwrap_or(min + 1).max(1) as usize)
            }
            AstKind::Concat(_) => inside.max(1),
            _ => inside.saturating_add(1),
        }
    }
}
