//! Shows a grammar the line ends that it does not know.

use std::borrow::Cow;

/// When a CR without an LF after it ends a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LoneCr {
    EndsLine,
    /// For Rust and Go it can be part of a comment. A file without any LF has no other line ends.
    EndsLineIfNoLf,
}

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
