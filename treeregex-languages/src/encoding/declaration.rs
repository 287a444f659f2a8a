//! Finds where a file names its encoding: by the regex of its dialect, or by HTML's prescan for `meta`.

use once_cell::sync::{Lazy, OnceCell};
use regex::bytes::Regex;
use treeregex_syntax::dialect::EncodingDeclaration;

use super::codec::Encoding;
use super::label;
use crate::scan::regex;

/// What a file declares.
pub enum Declared {
    Known(Encoding),
    Unknown,
}

/// A dialect's way to declare an encoding, with its regex, which is compiled at the first use.
pub struct DeclarationFinder {
    declaration: EncodingDeclaration,
    regex: OnceCell<Regex>,
}

/// A comment, an element whose content is not markup, or a start tag.
static MARKUP: Lazy<Regex> = Lazy::new(|| {
    regex(
        r#"(?is)<!--.*?(?:-->|\z)|<(?:script|style)\b.*?(?:</script|</style|\z)|<([a-z][^\s/>]*)((?:"[^"]*"|'[^']*'|[^>])*)>"#,
    )
});
static ATTRIBUTE: Lazy<Regex> = Lazy::new(|| regex(r#"([^\s/=]+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s/]*))"#));
static CONTENT_CHARSET: Lazy<Regex> = Lazy::new(|| regex(r#"(?i)charset\s*=\s*["']?([^\s;"']+)"#));

impl DeclarationFinder {
    pub fn new(declaration: EncodingDeclaration) -> Self {
        DeclarationFinder { declaration, regex: OnceCell::new() }
    }

    pub fn find(&self, bytes: &[u8]) -> Option<Declared> {
        let search = |pattern| first_group(self.regex.get_or_init(|| regex(pattern)), bytes);
        let encoding = match self.declaration {
            EncodingDeclaration::Regex(pattern) => label::exact(&String::from_utf8_lossy(search(pattern)?)),
            EncodingDeclaration::MetaElement { fallback } => {
                label::in_html(&String::from_utf8_lossy(meta_label(bytes).or_else(|| search(fallback))?))
            }
        };
        Some(encoding.map_or(Declared::Unknown, Declared::Known))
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
