//! The tree pattern of a shape.
//!
//! It is in tree notation, because an `Option` needs alternatives and a number needs a regex, which code has only in
//! look-aheads, where `descend` finds no children. Its lists and atoms are those of the `sexp` dialect.

use super::shape::{Shape, Splice};
use super::types::{FieldType, Scalar};
use crate::names::path_name;

/// Any tree, with no capture.
pub const ANY: &str = r"(%(?-L)\_*%)";

const DIGITS: &str = "[0-9]+";
const DECIMAL: &str = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][+\-]?[0-9]+)?";

/// What a pattern is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// It says what each field is, and captures nothing.
    Language,
    /// It captures each field as `field0`, `field1`, …, and leaves it to the field's type to look at it.
    Reading,
    /// It does both, to tell the variant from a later one.
    Choosing,
}

pub fn capture_name(field: usize) -> String {
    format!("field{field}")
}

pub fn of_shape(shape: &Shape, purpose: Purpose) -> String {
    let all = |shapes: &[Shape]| shapes.iter().map(|shape| of_shape(shape, purpose)).collect::<String>();
    let captured = |field: usize, pattern: String| match purpose {
        Purpose::Language => format!("(?:{pattern})"),
        Purpose::Reading | Purpose::Choosing => format!("(?<{}>{pattern})", capture_name(field)),
    };
    let tree = |field, ty| captured(field, if purpose == Purpose::Reading { "@".into() } else { of_type(ty) });
    match shape {
        Shape::Literal(text) => escaped(text),
        Shape::Tree { kind, items, .. } => exact_tree(kind.as_deref(), &all(items)),
        Shape::List { opener, members, closer } if closer.is_empty() => {
            format!("(%(?L)(?-L:{}){}%)", escaped(opener), all(members))
        }
        Shape::List { opener, members, .. } => {
            let can_be_empty = members.iter().all(|member| matches!(member, Shape::Splice(_)));
            list(&opener[..opener.len() - 1], &all(members), can_be_empty)
        }
        Shape::Value(field, ty) => tree(*field, ty),
        Shape::Text(field, scalar) => captured(*field, displayed(*scalar)),
        Shape::Splice(Splice { field, element_type, is_optional, separator, .. }) => {
            let element = tree(*field, element_type);
            match separator.as_deref().filter(|separator| !separator.is_empty()).map(escaped) {
                _ if *is_optional => format!("(?:{element})?"),
                None => format!("(?:{element})*"),
                Some(separator) if purpose == Purpose::Language => format!("(?:{element}(?:{separator}{element})*)?"),
                // A name that stood twice would be a backreference.
                Some(separator) => format!("(?:{element}(?:{separator})?)*"),
            }
        }
    }
}

fn of_type(ty: &FieldType) -> String {
    let all = |types: &[FieldType]| types.iter().map(of_type).collect::<String>();
    match ty {
        FieldType::Scalar(Scalar::Unsigned) => exact_tree(None, &format!(r"\+?{DIGITS}")),
        FieldType::Scalar(Scalar::Signed) => exact_tree(None, &format!(r"[+\-]?{DIGITS}")),
        FieldType::Scalar(Scalar::Float) => exact_tree(None, &format!(r"[+\-]?{DECIMAL}|[+\-]inf\.0|\+nan\.0")),
        FieldType::Scalar(Scalar::Bool) => exact_tree(None, "#t|#f|#true|#false"),
        FieldType::Scalar(Scalar::Char) => exact_tree(Some("character"), r"#\\.+"),
        FieldType::Scalar(Scalar::String) => exact_tree(Some("string"), r#"".*""#),
        FieldType::Symbol => {
            let rest = r#"[^\s()\[\]";]*"#;
            let plain = format!(r#"[^\s()\[\]";#'`,|0-9+\-.]{rest}|[+\-.](?:[^\s()\[\]";0-9]{rest})?"#);
            format!("(?:{}|{})", exact_tree(None, &plain), exact_tree(Some("quoted_symbol"), r"\|.*\|"))
        }
        FieldType::List(element) => list("", &format!("(?:{})*", of_type(element)), true),
        FieldType::Tuple(members) => list("", &all(members), members.is_empty()),
        FieldType::Variants(variants) => {
            let variants =
                variants.iter().map(|(head, fields)| list("", &(exact_tree(None, head) + &all(fields)), false));
            format!("(?:{})", variants.collect::<Vec<_>>().join("|"))
        }
        FieldType::Itself => "(?&Self)".into(),
        FieldType::Named(path) => format!("(?&{})", path_name(path)),
        FieldType::Typed(name) => format!("(?&{name})"),
        FieldType::Any => ANY.into(),
    }
}

/// What `Display` writes, and `FromStr` reads.
fn displayed(scalar: Scalar) -> String {
    match scalar {
        Scalar::Unsigned => DIGITS.into(),
        Scalar::Signed => format!(r"\-?{DIGITS}"),
        Scalar::Float => format!(r"\-?{DECIMAL}|\-?inf|NaN"),
        Scalar::Bool => "true|false".into(),
        Scalar::Char => ".".into(),
        Scalar::String => ".*".into(),
    }
}

fn exact_tree(kind: Option<&str>, items: &str) -> String {
    format!("(%{}(?-L){items}%)", kind.map_or(String::new(), |kind| format!(r"\k{{{kind}}}")))
}

/// `prefix` is what a vector has before its bracket. Each member brings its layout along, and so do literal brackets.
fn list(prefix: &str, members: &str, can_be_empty: bool) -> String {
    let closer = if can_be_empty { r"(?:\)|\])" } else { r"[)\]]" };
    format!(r"(%(?L){}[(\[]{members}{closer}%)", escaped(prefix))
}

fn escaped(text: &str) -> String {
    let is_special = |c: char| c.is_ascii_punctuation() && !matches!(c, '_' | '<' | '>');
    text.chars().flat_map(|c| is_special(c).then_some('\\').into_iter().chain([c])).collect()
}
