//! HTML.

use super::xml;
use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, EncodingDeclaration, LoneCr, Parsing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::Lexicon;
use crate::dialect::rewriting::{Rewriting, Structure};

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
        verbatim: KindSet(&["text", "raw_text", "quoted_attribute_value"]),
        interpolations: KindSet::EMPTY,
        lone_cr: LoneCr::EndsLine,
        ..ANY.parsing
    },
    roles: &[],
    rewriting: Rewriting { structure: Structure::Data, ..ANY.rewriting },
    parsed_kinds: KINDS,
    ..ANY
};

/// Written by `UPDATE_KINDS=1 cargo test -p treeregex-languages`.
#[rustfmt::skip]
const KINDS: &[&str] = &[
    "ERROR", "attribute", "attribute_name", "attribute_value", "comment", "doctype", "document", "element", "end_tag",
    "entity", "erroneous_end_tag", "erroneous_end_tag_name", "quoted_attribute_value", "raw_text", "script_element",
    "self_closing_tag", "start_tag", "style_element", "tag_name", "text",
];
