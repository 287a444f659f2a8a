//! JSON.

use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, LoneCr, Parsing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::Lexicon;
use crate::dialect::misreading::Masked;
use crate::dialect::rewriting::{Rewriting, Structure};

/// JSON, with comments.
#[rustfmt::skip]
pub static DIALECT: Dialect = Dialect {
    names: &["json"],
    extensions: &["json", "jsonc", "jsonld", "webmanifest"],
    lexicon: Lexicon {
        operators: &[],
        strings: &[("\"", "\"")],
        line_comment: Some("//"),
        block_comment: Some(("/*", "*/")),
        ..ANY.lexicon
    },
    parsing: Parsing {
        comments: KindSet(&["comment"]),
        verbatim: KindSet(&["string"]),
        interpolations: KindSet::EMPTY,
        mask,
        lone_cr: LoneCr::EndsLine,
        ..ANY.parsing
    },
    roles: &[],
    rewriting: Rewriting { structure: Structure::Data, ..ANY.rewriting },
    parsed_kinds: KINDS,
    ..ANY
};

/// The grammar knows no `+` in an exponent.
fn mask(text: &mut Masked<'_>) {
    for (at, before, _) in text.find("+") {
        if before.ends_with(['e', 'E']) {
            text.mask(at, b'-');
        }
    }
}

/// Written by `UPDATE_KINDS=1 cargo test -p treeregex-languages`.
#[rustfmt::skip]
const KINDS: &[&str] = &[
    "ERROR", "array", "comment", "document", "false", "null", "number", "object", "pair", "string", "true",
];
