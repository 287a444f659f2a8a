//! Finds where a file names its encoding: by PEP 263, XML's declaration or HTML's `meta`.

use once_cell::sync::Lazy;
use regex::bytes::Regex;

use super::{Encoding, label};
use crate::scan::regex;

/// How the files of a language declare their encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(dead_code, reason = "the features of their grammars may be off")]
pub(crate) enum Convention {
    Python,
    Xml,
    Html,
}

/// What a file declares.
pub enum Declaration {
    Known(Encoding),
    Unknown,
}

/// A comment on the first line, or on the second if the first holds no code.
static CODING: Lazy<Regex> =
    Lazy::new(|| regex(r"\A(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n|\r|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)"));
static XML_DECLARATION: Lazy<Regex> = Lazy::new(|| regex(r#"\A\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"'>]*)["']"#));
/// A comment, an element whose content is not markup, or a start tag.
static MARKUP: Lazy<Regex> = Lazy::new(|| {
    regex(
        r#"(?is)<!--.*?(?:-->|\z)|<(?:script|style)\b.*?(?:</script|</style|\z)|<([a-z][^\s/>]*)((?:"[^"]*"|'[^']*'|[^>])*)>"#,
    )
});
static ATTRIBUTE: Lazy<Regex> = Lazy::new(|| regex(r#"([^\s/=]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s/]*))"#));
static CONTENT_CHARSET: Lazy<Regex> = Lazy::new(|| regex(r#"(?i)charset\s*=\s*["']?([^\s;"']+)"#));

impl Convention {
    pub(super) fn find(self, bytes: &[u8]) -> Option<Declaration> {
        let encoding = match self {
            Convention::Python => label::exact(&String::from_utf8_lossy(first_group(&CODING, bytes)?)),
            Convention::Xml => label::exact(&String::from_utf8_lossy(first_group(&XML_DECLARATION, bytes)?)),
            Convention::Html => {
                let label = meta_label(bytes).or_else(|| first_group(&XML_DECLARATION, bytes))?;
                label::in_html(&String::from_utf8_lossy(label))
            }
        };
        Some(encoding.map_or(Declaration::Unknown, Declaration::Known))
    }
}

fn first_group<'b>(regex: &Regex, bytes: &'b [u8]) -> Option<&'b [u8]> {
    Some(regex.captures(bytes)?.get(1)?.as_bytes())
}

/// From the first `meta` before the body that has one.
fn meta_label(bytes: &[u8]) -> Option<&[u8]> {
    let tags = MARKUP.captures_iter(bytes).filter_map(|tag| Some((tag.get(1)?.as_bytes(), tag.get(2)?.as_bytes())));
    tags.take_while(|(name, _)| !name.eq_ignore_ascii_case(b"body"))
        .filter(|(name, _)| name.eq_ignore_ascii_case(b"meta"))
        .find_map(|(_, attributes)| attribute(attributes, "charset").or_else(|| content_type_label(attributes)))
}

fn content_type_label(attributes: &[u8]) -> Option<&[u8]> {
    attribute(attributes, "http-equiv").filter(|header| header.eq_ignore_ascii_case(b"content-type"))?;
    first_group(&CONTENT_CHARSET, attribute(attributes, "content")?)
}

fn attribute<'b>(attributes: &'b [u8], name: &str) -> Option<&'b [u8]> {
    let mut all = ATTRIBUTE.captures_iter(attributes).map(|attribute| attribute.extract().1);
    all.find_map(|[found, value]| found.eq_ignore_ascii_case(name.as_bytes()).then_some(value))
}
