//! Decides which encoding a file is in.

use std::borrow::Cow;

use super::declaration::{Convention, Declaration};
use super::{Encoding, EncodingError};
use crate::Language;

/// How ISO 2022 shifts to a set with several bytes for each character.
const MULTIBYTE_ESCAPE: &[u8] = b"\x1b$";
const BYTE_ORDER_MARKS: [&[u8]; 3] = [b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"];

/// How the encoding of a text is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Evidence {
    /// The caller said so.
    Given,
    /// By a byte-order mark, a declaration, or bytes that are valid UTF-8.
    Content,
    Guess,
}

/// The text of a file, and how it was stored. [`Language::parse_decoded`] parses it.
///
/// ```
/// use treeregex::languages::{Decoded, Encoding, Language};
///
/// let declared = Decoded::new(b"# coding: cp1251\n'\xe9'", Some(&Language::python()), None)?;
/// assert!(declared.text().ends_with("'й'") && !declared.is_guess());
///
/// assert!(Decoded::new(b"'\xe9'", None, None)?.is_guess());
/// assert_eq!(Decoded::new(b"'\xe9'", None, Encoding::for_label("greek"))?.text(), "'ι'");
/// # Ok::<(), treeregex::languages::EncodingError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Decoded<'b> {
    text: Cow<'b, str>,
    encoding: Encoding,
    pub(crate) evidence: Evidence,
}

impl<'b> Decoded<'b> {
    /// Decodes `bytes` by the first of these: a byte-order mark, the `given`
    /// encoding, what a file in `language` declares, and [`Encoding::decode`].
    ///
    /// # Errors
    /// If the bytes are malformed UTF-16 or in an ISO 2022 encoding, or do not look like text.
    pub fn new(bytes: &'b [u8], language: Option<&Language>, given: Option<Encoding>) -> Result<Self, EncodingError> {
        let has_mark = BYTE_ORDER_MARKS.iter().any(|mark| bytes.starts_with(mark));
        match (given, language.and_then(|language| language.convention)) {
            _ if has_mark => Decoded::detected(bytes),
            (Some(encoding), _) => Decoded::known(bytes, encoding, Evidence::Given),
            (None, Some(convention)) => Decoded::declared(bytes, convention),
            (None, None) => Decoded::detected(bytes),
        }
    }

    fn detected(bytes: &'b [u8]) -> Result<Self, EncodingError> {
        let (text, encoding) = Encoding::decode(bytes)?;
        let is_guess = matches!(encoding, Encoding::Latin1 | Encoding::MixedUtf8);
        Ok(Decoded { text, encoding, evidence: if is_guess { Evidence::Guess } else { Evidence::Content } })
    }

    fn known(bytes: &'b [u8], encoding: Encoding, evidence: Evidence) -> Result<Self, EncodingError> {
        match encoding.decode_known(bytes)? {
            Some((text, encoding)) => Ok(Decoded { text, encoding, evidence }),
            None => Decoded::detected(bytes),
        }
    }

    fn declared(bytes: &'b [u8], convention: Convention) -> Result<Self, EncodingError> {
        match convention.find(bytes) {
            // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
            None | Some(Declaration::Known(Encoding::Utf8 | Encoding::Utf16Le | Encoding::Utf16Be)) => {
                Decoded::detected(bytes)
            }
            Some(Declaration::Known(encoding)) => Decoded::known(bytes, encoding, Evidence::Content),
            Some(Declaration::Unknown) if memchr::memmem::find(bytes, MULTIBYTE_ESCAPE).is_some() => {
                Err(EncodingError::Stateful)
            }
            Some(Declaration::Unknown) => Ok(Decoded { evidence: Evidence::Guess, ..Decoded::detected(bytes)? }),
        }
    }

    /// The text. A byte-order mark is its first character.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The encoding that gives the same bytes back.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Whether only the ASCII in the text is sure: the bytes are not UTF-8 and
    /// nothing says what they are, or the file declares an encoding that is not known.
    pub fn is_guess(&self) -> bool {
        self.evidence == Evidence::Guess
    }
}
