//! Encoding sniffing: a byte-order mark, then the caller's word, then a declaration, then the bytes themselves.

use std::borrow::Cow;

use crate::encoding::{DeclarationFinder, Declared, Encoding, EncodingError};
use crate::language::Language;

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
    /// ```
    /// # use treeregex::languages::{Decoded, Language};
    /// let file = Decoded::new(b"<meta charset=latin1>\x80", Some(&Language::html()), None)?;
    /// assert!(file.text().ends_with('€'));
    /// # Ok::<(), treeregex::languages::EncodingError>(())
    /// ```
    ///
    /// # Errors
    /// If the bytes are malformed UTF-16 or in an ISO 2022 encoding, or do not look like text.
    pub fn new(bytes: &'b [u8], language: Option<&Language>, given: Option<Encoding>) -> Result<Self, EncodingError> {
        let has_mark = BYTE_ORDER_MARKS.iter().any(|mark| bytes.starts_with(mark));
        match (given, language.and_then(|language| language.declaration_finder.as_deref())) {
            _ if has_mark => Decoded::detected(bytes),
            (Some(encoding), _) => Decoded::known(bytes, encoding, Evidence::Given),
            (None, Some(finder)) => Decoded::declared(bytes, finder),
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

    fn declared(bytes: &'b [u8], finder: &DeclarationFinder) -> Result<Self, EncodingError> {
        match finder.find(bytes) {
            // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
            None | Some(Declared::Known(Encoding::Utf8 | Encoding::Utf16Le | Encoding::Utf16Be)) => {
                Decoded::detected(bytes)
            }
            Some(Declared::Known(encoding)) => Decoded::known(bytes, encoding, Evidence::Content),
            Some(Declared::Unknown) if memchr::memmem::find(bytes, MULTIBYTE_ESCAPE).is_some() => {
                Err(EncodingError::Stateful)
            }
            Some(Declared::Unknown) => Ok(Decoded { evidence: Evidence::Guess, ..Decoded::detected(bytes)? }),
        }
    }

    /// The text. A byte-order mark is its first character.
    ///
    /// ```
    /// # use treeregex::languages::Decoded;
    /// assert_eq!(Decoded::new(b"\xef\xbb\xbfa", None, None)?.text(), "\u{feff}a");
    /// # Ok::<(), treeregex::languages::EncodingError>(())
    /// ```
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The encoding that gives the same bytes back.
    ///
    /// ```
    /// # use treeregex::languages::{Decoded, Encoding};
    /// assert_eq!(Decoded::new(b"\xfe\xff\0a", None, None)?.encoding(), Encoding::Utf16Be);
    /// # Ok::<(), treeregex::languages::EncodingError>(())
    /// ```
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    /// Whether only the ASCII in the text is sure: the bytes are not UTF-8 and
    /// nothing says what they are, or the file declares an encoding that is not known.
    ///
    /// ```
    /// # use treeregex::languages::{Decoded, Encoding};
    /// assert!(Decoded::new(b"caf\xe9", None, None)?.is_guess());
    /// assert!(!Decoded::new(b"caf\xe9", None, Some(Encoding::Latin1))?.is_guess());
    /// # Ok::<(), treeregex::languages::EncodingError>(())
    /// ```
    pub fn is_guess(&self) -> bool {
        self.evidence == Evidence::Guess
    }
}
