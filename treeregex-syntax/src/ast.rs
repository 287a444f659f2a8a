//! A pattern as it was written.

use treeregex_runtime::support::{Boundary, Gap};

use crate::form::Repetition;
use crate::{CharSet, Span};

pub(crate) struct Ast {
    pub span: Span,
    /// Whether layout mode is on where it starts.
    pub layout: bool,
    pub node: Node,
}

/// Where each `(?#break)` is written, by the part that it stands beside.
pub(crate) type Breaks = std::collections::HashMap<(Span, Side), Span>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Side {
    Before,
    After,
}

pub(crate) enum Node {
    Char(char),
    /// Unescaped white space in layout mode.
    Space,
    Class(CharSet),
    AnyItem,
    Assert(Boundary),
    AnyTree(Label, Vec<String>),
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
        match &self.node {
            Node::Concat(parts)
            | Node::Alternatives(parts)
            | Node::Code(parts)
            | Node::Variable(Variable { tests: parts, .. }) => parts,
            Node::Tree(Body { items: inner, .. })
            | Node::Context(_, Body { items: inner, .. })
            | Node::Ahead { inner, .. }
            | Node::Group(_, inner)
            | Node::Repeat(_, inner) => std::slice::from_ref(inner),
            _ => &[],
        }
    }

    pub fn is_tree(&self) -> bool {
        matches!(self.node, Node::AnyTree(..) | Node::Tree(_) | Node::Context(..) | Node::Reference(_))
    }

    pub fn width(&self) -> Width {
        let parts = self.parts().iter().map(Ast::width);
        match &self.node {
            Node::Space | Node::Assert(_) | Node::Ahead { .. } => Width::Nothing,
            Node::Char(_) | Node::Class(_) => Width::Text,
            Node::AnyItem | Node::Code(_) | Node::Token(..) | Node::Variable(_) => Width::Items,
            Node::AnyTree(..) | Node::Tree(_) | Node::Context(..) | Node::Reference(_) => Width::OneTree,
            Node::Group(_, inner) | Node::Repeat(Repetition { min: 1, max: Some(1), .. }, inner) => inner.width(),
            Node::Repeat(_, inner) => match inner.width() {
                Width::OneTree => Width::Items,
                other => other,
            },
            Node::Concat(_) => {
                parts.filter(|&width| width != Width::Nothing).reduce(Width::mixed).unwrap_or(Width::Nothing)
            }
            Node::Alternatives(_) => parts.reduce(|a, b| if a == b { a } else { a.mixed(b) }).unwrap_or(Width::Nothing),
        }
    }

    pub fn can_be_empty(&self) -> bool {
        match &self.node {
            Node::Space | Node::Assert(_) | Node::Ahead { .. } | Node::Repeat(Repetition { min: 0, .. }, _) => true,
            Node::Concat(_) | Node::Group(..) | Node::Repeat(..) => self.parts().iter().all(Ast::can_be_empty),
            Node::Alternatives(parts) => parts.iter().any(Ast::can_be_empty),
            _ => false,
        }
    }

    /// The number of parts once counts are written out.
    pub fn size(&self) -> usize {
        let inside = self.parts().iter().map(Ast::size).fold(0, usize::saturating_add);
        match self.node {
            Node::Repeat(Repetition { min, max, .. }, _) => {
                inside.saturating_mul(max.unwrap_or(min + 1).max(1) as usize)
            }
            Node::Concat(_) => inside.max(1),
            _ => inside.saturating_add(1),
        }
    }
}
