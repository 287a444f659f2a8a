//! HTML.

use super::xml;
use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, EncodingDeclaration, LoneCr, Parsing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::Lexicon;
use crate::dialect::misreading::{Masked, Repair};
use crate::dialect::rewriting::{Rewriting, Structure};
use crate::dialect::site::Site;

/// HTML. Scripts and styles are verbatim text.
#[rustfmt::skip]
pub static DIALECT: Dialect = Dialect {
    names: &["html"],
    extensions: &["html", "htm", "shtml"],
    shared_extensions: &["xhtml"],
    encoding_declaration: Some(EncodingDeclaration::MetaElement { fallback: xml::XML_DECLARATION }),
    lexicon: Lexicon {
        operators: &["</", "/>", "<?", "?>", "<!"],
        strings: &[("\"", "\""), ("'", "'")],
        block_comment: Some(("<!--", "-->")),
        ignores_case: true,
        ..ANY.lexicon
    },
    parsing: Parsing {
        comments: KindSet(&["comment"]),
        verbatim: KindSet(&["text", "raw_text", "quoted_attribute_value", "entity"]),
        interpolations: KindSet::EMPTY,
        mask,
        repairs: &[("element", blank_text)],
        lone_cr: LoneCr::EndsLine,
        ..ANY.parsing
    },
    roles: &[],
    rewriting: Rewriting {
        structure: Structure::Markup,
        text_holders: KindSet(&["document", "element"]),
        ..ANY.rewriting
    },
    parsed_kinds: KINDS,
    ..ANY
};

/// The grammar makes no text of blanks, but where they are all that an element holds, a capture must have them.
fn blank_text(element: Site<'_>) -> Option<Repair> {
    let start = element.first_child()?;
    let content = start.range().end..start.next_sibling().filter(|end| end.kind() == "end_tag")?.range().start;
    let is_blank = element.outline.text[content.clone()].bytes().all(|byte| matches!(byte, b' ' | b'\t'));
    (is_blank && !content.is_empty()).then_some(Repair::Adopt("text", content))
}

/// The elements that hold only text, beside those that the grammar knows.
const TEXT_ELEMENTS: [&str; 2] = ["textarea", "title"];

/// In those, a `<` or `>` is text up to the end tag.
fn mask(text: &mut Masked<'_>) {
    let names = |rest: &str, name: &str| {
        rest.split_at_checked(name.len()).is_some_and(|(start, after)| {
            start.eq_ignore_ascii_case(name) && after.starts_with(|c: char| c == '>' || c.is_ascii_whitespace())
        })
    };
    let mut open = None::<(&str, usize)>;
    for (at, _, after) in text.find("<") {
        match open {
            None if after.starts_with(['t', 'T']) => {
                let name = TEXT_ELEMENTS.into_iter().find(|name| names(after, name));
                open = name.and_then(|name| Some((name, at + 1 + after.find('>')? + 1)));
            }
            Some((name, start)) if after.strip_prefix('/').is_some_and(|end| names(end, name)) => {
                let content = text.text.get(start..at).unwrap_or("");
                // Then the start tag was only mentioned, in a comment or a script.
                if !["-->", "</script"].iter().any(|end| content.contains(end)) {
                    content.match_indices(['<', '>']).for_each(|(offset, _)| text.mask(start + offset, b'_'));
                }
                open = None;
            }
            _ => {}
        }
    }
}

/// Written by `UPDATE_KINDS=1 cargo test -p treeregex-languages`.
#[rustfmt::skip]
const KINDS: &[&str] = &[
    "ERROR", "attribute", "attribute_name", "attribute_value", "comment", "doctype", "document", "element", "end_tag",
    "entity", "erroneous_end_tag", "erroneous_end_tag_name", "quoted_attribute_value", "raw_text", "script_element",
    "self_closing_tag", "start_tag", "style_element", "tag_name", "text",
];
