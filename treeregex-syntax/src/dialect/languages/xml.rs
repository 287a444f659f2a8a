//! XML.

use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, EncodingDeclaration, LoneCr, Parsing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::Lexicon;
use crate::dialect::rewriting::{Rewriting, Structure};

/// XML.
#[rustfmt::skip]
pub static DIALECT: Dialect = Dialect {
    names: &["xml"],
    extensions: &[
        "xml", "svg", "xsd", "xsl", "xslt", "xhtml", "wsdl", "rss", "atom", "xlf", "xliff", "pom", "xaml", "resx",
        "csproj", "fsproj", "vbproj", "vcxproj", "props", "targets", "nuspec",
    ],
    encoding_declaration: Some(EncodingDeclaration::Regex(XML_DECLARATION)),
    lexicon: Lexicon {
        operators: &["</", "/>", "<?", "?>", "<!"],
        strings: &[("\"", "\""), ("'", "'")],
        block_comment: Some(("<!--", "-->")),
        ..ANY.lexicon
    },
    parsing: Parsing {
        comments: KindSet(&["Comment"]),
        verbatim: KindSet(&[
            "CharData", "CData", "AttValue", "PseudoAttValue", "EntityValue", "SystemLiteral", "PubidLiteral",
        ]),
        interpolations: KindSet::EMPTY,
        lone_cr: LoneCr::EndsLine,
        ..ANY.parsing
    },
    roles: &[],
    rewriting: Rewriting {
        structure: Structure::Markup,
        text_holders: KindSet(&["content", "element"]),
        ..ANY.rewriting
    },
    parsed_kinds: KINDS,
    ..ANY
};

pub(super) const XML_DECLARATION: &str = r#"\A\s*<\?xml\s[^>]*?\bencoding\s*=\s*["']([^"'>]*)["']"#;

/// Written by `UPDATE_KINDS=1 cargo test -p treeregex-languages`.
#[rustfmt::skip]
const KINDS: &[&str] = &[
    "AttDef", "AttValue", "AttlistDecl", "Attribute", "CDSect", "CDStart", "CData", "CharData", "CharRef",
    "DefaultDecl", "ERROR", "ETag", "EmptyElemTag", "EncName", "EntityRef", "EntityValue", "Enumeration", "ExternalID",
    "GEDecl", "Mixed", "NDataDecl", "Name", "Nmtoken", "NotationDecl", "NotationType", "PEDecl", "PEReference", "PI",
    "PITarget", "PseudoAtt", "PseudoAttValue", "PubidLiteral", "PublicID", "STag", "StringType", "StyleSheetPI",
    "SystemLiteral", "TokenizedType", "VersionNum", "XMLDecl", "XmlModelPI", "children", "comment", "content",
    "contentspec", "doctypedecl", "document", "element", "elementdecl", "prolog",
];
