//! The shape of a variant: a template that names each field once, and so can also be read back.

use syn::{LitStr, Member, Type};
use treeregex_syntax::template::{CaptureRef, Piece, Reference, Template};
use treeregex_syntax::{Mode, Notation, caret, suggest};

use super::types::{self, FieldType, Scalar, Scope};
use crate::errors::{error, in_literal};
use crate::input::derive::{self as input, Field};
use crate::valid::fields::member_name;

/// Each `usize` is the position of a field.
pub enum Shape {
    /// Characters.
    Literal(String),
    /// A tree of a tree template, or an atom.
    Tree { kind: Option<String>, is_verbatim: bool, items: Vec<Shape> },
    /// An S-expression with members. After a quote mark there is no closer.
    List { opener: String, members: Vec<Shape>, closer: String },
    /// The tree of a field.
    Value(usize, FieldType),
    /// A field as characters.
    Text(usize, Scalar),
    /// The trees of the elements of a field.
    Splice(Splice),
}

pub struct Splice {
    pub field: usize,
    pub element: Box<Type>,
    pub element_type: FieldType,
    pub is_optional: bool,
    /// `None` among the members of a list.
    pub separator: Option<String>,
}

impl Shape {
    /// This shape, and all inside it, from left to right.
    pub fn parts(&self) -> Vec<&Shape> {
        let inside = match self {
            Shape::Tree { items: inside, .. } | Shape::List { members: inside, .. } => &inside[..],
            _ => &[],
        };
        [self].into_iter().chain(inside.iter().flat_map(Shape::parts)).collect()
    }

    pub fn field(&self) -> Option<usize> {
        match self {
            Shape::Value(field, _) | Shape::Text(field, _) | Shape::Splice(Splice { field, .. }) => Some(*field),
            _ => None,
        }
    }

    /// Its text, if it is a tree of nothing else.
    pub fn atom(&self) -> Option<&str> {
        let Shape::Tree { items, .. } = self else { return None };
        if let [Shape::Literal(text)] = &items[..] { Some(text) } else { None }
    }

    /// The atom that its list starts with.
    pub fn head(&self) -> Option<&str> {
        if let Shape::List { members, .. } = self { members.first()?.atom() } else { None }
    }
}

/// The shape of `variant`, and the mode in which its pattern is read.
pub fn shape(variant: &input::Variant, scope: Scope<'_>) -> syn::Result<(Shape, Mode)> {
    let written = match &variant.shape {
        input::Shape::Headed(head) => return Ok((headed(head, &variant.fields, scope), Mode::Sexp)),
        input::Shape::Written(written) => written,
    };
    let mode = if written.notation == Notation::Code { Mode::Sexp } else { Mode::Exact };
    let literal = &written.literal;
    let template = Template::parse(&literal.value(), written.notation.in_mode(mode)).map_err(in_literal(literal))?;
    let mut reader = Reader { fields: &variant.fields, scope, literal, template: &template, next: 0, seen: Vec::new() };
    let mut items = reader.items()?;
    let mut missing = variant.fields.iter().enumerate().filter(|(at, it)| !it.is_skipped && !reader.seen.contains(at));
    if let Some((_, field)) = missing.next() {
        let hint = format!("write `{}` in it, or give the field `#[tree(skip)]`", reader.spelling(field));
        return Err(error(literal, format!("this shape leaves out the field `{}`", member_name(&field.member)), hint));
    }
    let refusal = match &items[..] {
        [Shape::Value(_, FieldType::Itself)] => {
            error(literal, "this shape is only the type itself, so reading it would never end", "put it in a list")
        }
        [Shape::Tree { .. } | Shape::List { .. } | Shape::Value(..)] => return Ok((items.remove(0), mode)),
        _ if mode == Mode::Sexp => error(literal, "a shape must be exactly one form", "put it inside `(…)`"),
        _ => error(literal, "a shape must be exactly one tree", "put it inside `(%…%)`, or write `code` before it"),
    };
    Err(refusal)
}

fn headed(head: &str, fields: &[Field], scope: Scope<'_>) -> Shape {
    let atom = treeregex_sexp::atom(head);
    let items = vec![Shape::Literal(atom.text().into())];
    let head = Shape::Tree { kind: atom.kind().map(String::from), is_verbatim: atom.is_verbatim(), items };
    let written = fields.iter().enumerate().filter(|(_, field)| !field.is_skipped);
    let values = written.map(|(position, field)| Shape::Value(position, field_type(field, scope)));
    Shape::List { opener: "(".into(), members: [head].into_iter().chain(values).collect(), closer: ")".into() }
}

/// The type whose shape the field has.
pub fn apparent_type(field: &Field) -> &Type {
    field.seen_as.as_ref().unwrap_or(&field.ty)
}

pub fn field_type(field: &Field, scope: Scope<'_>) -> FieldType {
    match (&field.with, &field.seen_as) {
        (Some(_), None) => FieldType::Any,
        _ => Scope { has_symbols: field.has_symbols, ..scope }.classify(apparent_type(field)),
    }
}

/// Reads the pieces of a template. Their nesting is limited, which bounds the recursion.
struct Reader<'d> {
    fields: &'d [Field],
    scope: Scope<'d>,
    literal: &'d LitStr,
    template: &'d Template,
    next: usize,
    /// The positions of the fields that have been named.
    seen: Vec<usize>,
}

impl Reader<'_> {
    fn is_sexp(&self) -> bool {
        self.template.notation == Notation::Sexp
    }

    /// How this template refers to `field`.
    fn spelling(&self, field: &Field) -> String {
        match &field.member {
            Member::Unnamed(index) if self.is_sexp() => format!("%_{}", index.index),
            member => format!("{}{}", if self.is_sexp() { '%' } else { '$' }, member_name(member)),
        }
    }

    fn refuse<T>(&self, span: &std::ops::Range<usize>, message: &str, hint: impl std::fmt::Display) -> syn::Result<T> {
        Err(error(self.literal, format!("{message}\n{}", caret(&self.template.source, span)), hint))
    }

    /// The items up to the end of the current tree.
    fn items(&mut self) -> syn::Result<Vec<Shape>> {
        let mut items = Vec::new();
        while let Some(piece) = self.template.pieces.get(self.next) {
            self.next += 1;
            let item = match piece {
                Piece::Close => break,
                Piece::Text(text) => Shape::Literal(text.clone()),
                Piece::Open { kind, verbatim } => {
                    let inside = self.items()?;
                    self.tree(kind.clone(), *verbatim, inside)
                }
                Piece::Reference(reference) => {
                    let item = self.reference(reference)?;
                    self.check_division(&items, &item, reference)?;
                    item
                }
                Piece::Repeat { span, .. } => {
                    let hint = "keep the rounds in one `Vec`, of tuples or of a struct that has their shape";
                    return self.refuse(span, "the shape of a type cannot repeat a shape", hint);
                }
                Piece::EndRepeat => unreachable!("its start has been refused"),
            };
            items.push(item);
        }
        Ok(items)
    }

    fn tree(&self, kind: Option<String>, is_verbatim: bool, mut items: Vec<Shape>) -> Shape {
        let text = |item: Shape| if let Shape::Literal(text) = item { text } else { unreachable!("it is a bracket") };
        match &items[..] {
            _ if !self.is_sexp() || kind.is_some() => Shape::Tree { kind, is_verbatim, items },
            // The brackets of an empty list are one piece.
            [Shape::Literal(both)] if both.ends_with([')', ']']) => {
                let (opener, closer) = both.split_at(both.len() - 1);
                Shape::List { opener: opener.into(), members: Vec::new(), closer: closer.into() }
            }
            [Shape::Literal(_)] => Shape::Tree { kind, is_verbatim, items },
            _ => {
                let opener = text(items.remove(0));
                let closer = items.pop_if(|last| matches!(last, Shape::Literal(_))).map_or(String::new(), text);
                Shape::List { opener, members: items, closer }
            }
        }
    }

    fn reference(&mut self, reference: &Reference) -> syn::Result<Shape> {
        let name = match &reference.target {
            CaptureRef::Name(name) => name.clone(),
            CaptureRef::Number(number) => number.to_string(),
            CaptureRef::Expression(_) => unreachable!("a plain template has none"),
        };
        let is_named = |field: &Field| match &field.member {
            Member::Unnamed(index) => name.trim_start_matches('_') == index.index.to_string(),
            member => member_name(member) == name,
        };
        let Some(position) = self.fields.iter().position(is_named) else {
            let known: Vec<_> = self.fields.iter().map(|field| self.spelling(field)[1..].to_owned()).collect();
            let hint = suggest(&name, known.iter().map(String::as_str), "fields");
            return self.refuse(&reference.span, &format!("there is no field `{name}`"), hint);
        };
        let field = &self.fields[position];
        if field.is_skipped {
            return self.refuse(&reference.span, "this field is skipped", "remove it here, or remove its `skip`");
        }
        if self.seen.contains(&position) {
            return self.refuse(&reference.span, "this field is in the shape twice", "keep one");
        }
        self.seen.push(position);

        // As in `tree!`, a tree template takes the elements of a collection, and the text of a scalar.
        let is_direct = field.with.is_none() && !self.is_sexp();
        if (is_direct || reference.separator.is_some())
            && let Some(splice) = self.splice(position, reference)
        {
            return Ok(Shape::Splice(splice));
        }
        match field_type(field, self.scope) {
            _ if reference.separator.is_some() => {
                let hint = "use a `Vec`, slice, set or `Option`, without `with`; for an alias, add `as = Vec<T>`";
                self.refuse(&reference.span, "this field has no elements to put here", hint)
            }
            FieldType::Scalar(scalar) if is_direct => Ok(Shape::Text(position, scalar)),
            other => Ok(Shape::Value(position, other)),
        }
    }

    fn splice(&self, position: usize, reference: &Reference) -> Option<Splice> {
        let field = Some(&self.fields[position]).filter(|field| field.with.is_none())?;
        let element_of = |ty| types::optional(ty).or_else(|| types::element(ty));
        let apparent = element_of(apparent_type(field))?;
        Some(Splice {
            field: position,
            element: element_of(&field.ty).unwrap_or(apparent).clone().into(),
            element_type: Scope { has_symbols: field.has_symbols, ..self.scope }.classify(apparent),
            is_optional: types::optional(apparent_type(field)).is_some(),
            separator: (!self.is_sexp()).then(|| reference.separator.clone().unwrap_or_default()),
        })
    }

    /// Refuses `item` after `earlier` if reading could not tell where one field ends and the next starts.
    fn check_division(&self, earlier: &[Shape], item: &Shape, reference: &Reference) -> syn::Result<()> {
        let is_ambiguous = match item {
            Shape::Text(..) => {
                let is_tree = |item: &Shape| matches!(item, Shape::Tree { .. } | Shape::Value(..));
                let run = earlier.rsplit(is_tree).next().expect("a split has a part");
                let previous = run.iter().rposition(|item| matches!(item, Shape::Text(..)));
                previous.is_some_and(|previous| match &run[previous..] {
                    [Shape::Text(_, Scalar::Signed | Scalar::Unsigned), Shape::Literal(after), ..] => {
                        after.starts_with(|c: char| c.is_ascii_digit())
                    }
                    [Shape::Text(_, Scalar::Bool | Scalar::Char), ..] => false,
                    _ => true,
                })
            }
            Shape::Splice(_) => earlier.iter().enumerate().any(|(position, before)| {
                let Shape::Splice(Splice { separator, .. }) = before else { return false };
                let divides = |item: &Shape| matches!(item, Shape::Literal(text) if Some(text) != separator.as_ref());
                !earlier[position..].iter().any(divides)
            }),
            _ => false,
        };
        if !is_ambiguous {
            return Ok(());
        }
        let hint = format!("put one of the two inside `{}`", if self.is_sexp() { "(…)" } else { "(%…%)" });
        self.refuse(&reference.span, "nothing tells where the field before this one ends", hint)
    }
}
