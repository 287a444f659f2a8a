//! Newline normalization for the parser, which knows no lone CR.

use std::borrow::Cow;

use treeregex_syntax::dialect::LoneCr;

/// `text` with an LF for each CR that ends a line by itself. No offset changes.
pub(crate) fn for_grammar(text: &str, lone_cr: LoneCr) -> Cow<'_, [u8]> {
    let original = text.as_bytes();
    let mut bytes = Cow::from(original);
    if lone_cr == LoneCr::EndsLine || !text.contains('\n') {
        for at in memchr::memchr_iter(b'\r', original).filter(|&at| original.get(at + 1) != Some(&b'\n')) {
            bytes.to_mut()[at] = b'\n';
        }
    }
    bytes
}
