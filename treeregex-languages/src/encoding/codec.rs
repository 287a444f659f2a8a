//! The codecs, and the detection of an encoding from the bytes alone.

use std::borrow::Cow;

use super::charset::Charset;
use super::error::EncodingError;
use super::stray;

/// How many bytes at the start of a file tell whether it is text.
const SAMPLE_LENGTH: usize = 1024;
/// Text has at most one zero, and one more in so many bytes.
const BYTES_PER_ZERO: usize = 8;
/// How many characters lie between two offsets that are worked out ahead.
const CHECKPOINT_INTERVAL: usize = 256;

/// How a file's text is stored. A byte-order mark is the first character of the text.
///
/// ```
/// use treeregex::languages::Encoding;
///
/// let (text, encoding) = Encoding::decode(b"caf\xe9")?;
/// assert_eq!((&*text, encoding), ("café", Encoding::Latin1));
/// assert_eq!(*encoding.encode("é")?, [0xe9]);
/// assert!(encoding.encode("€").is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Encoding {
    /// UTF-8.
    #[default]
    Utf8,
    /// UTF-8 with other bytes in it. Each of those stands as a private-use character, from U+10FF80 on.
    MixedUtf8,
    /// UTF-16, low byte first.
    Utf16Le,
    /// UTF-16, high byte first.
    Utf16Be,
    /// One byte for each character. Any other such encoding also survives as this.
    Latin1,
    /// Another encoding that extends ASCII.
    Legacy(Charset),
}

/// In UTF-8 no ASCII byte is ever stray.
fn stray_byte(c: char) -> Option<u8> {
    stray::byte(c).filter(|byte| !byte.is_ascii())
}

impl Encoding {
    /// The text of a file, and how it was stored. UTF-16 is known by its byte-order mark.
    ///
    /// What is not valid UTF-8 gets a guess. [`Decoded`](crate::Decoded) also reads what a file declares.
    ///
    /// ```
    /// # use treeregex::languages::Encoding;
    /// let (text, encoding) = Encoding::decode(b"\xff\xfea\0")?;
    /// assert_eq!((&*text, encoding), ("\u{feff}a", Encoding::Utf16Le));
    /// # Ok::<(), treeregex::languages::EncodingError>(())
    /// ```
    ///
    /// # Errors
    /// If the bytes are malformed UTF-16, or do not look like text.
    pub fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Encoding), EncodingError> {
        let likeliest = match bytes {
            [0xff, 0xfe, 0, 0, ..] => return Err(EncodingError::NotText),
            [0xff, 0xfe, ..] => Encoding::Utf16Le,
            [0xfe, 0xff, ..] => Encoding::Utf16Be,
            _ => Encoding::Utf8,
        };
        let has_no_utf8 = || bytes.utf8_chunks().all(|chunk| chunk.valid().is_ascii());
        let decoded = likeliest.decode_known(bytes)?;
        let decoded = decoded.filter(|(_, encoding)| !(*encoding == Encoding::MixedUtf8 && has_no_utf8()));
        Ok(decoded.unwrap_or_else(|| (latin1(bytes), Encoding::Latin1)))
    }

    /// The text in this encoding, or `None` if that would lose bytes. UTF-8 may turn out to be mixed.
    pub(crate) fn decode_known(self, bytes: &[u8]) -> Result<Option<(Cow<'_, str>, Encoding)>, EncodingError> {
        if !matches!(self, Encoding::Utf16Le | Encoding::Utf16Be) {
            check_is_text(bytes)?;
        }
        Ok(match self {
            Encoding::Utf8 | Encoding::MixedUtf8 => match str::from_utf8(bytes) {
                Ok(text) => Some((text.into(), Encoding::Utf8)),
                Err(_) => mixed_utf8(bytes).map(|text| (text.into(), Encoding::MixedUtf8)),
            },
            Encoding::Utf16Le => Some((utf16(bytes, u16::from_le_bytes)?.into(), self)),
            Encoding::Utf16Be => Some((utf16(bytes, u16::from_be_bytes)?.into(), self)),
            Encoding::Latin1 => Some((latin1(bytes), self)),
            Encoding::Legacy(charset) => Some((charset.decode(bytes), self)),
        })
    }

    /// The bytes for `text`.
    ///
    /// ```
    /// # use treeregex::languages::Encoding;
    /// assert_eq!(*Encoding::Utf16Be.encode("a")?, [0, 0x61]);
    /// # Ok::<(), treeregex::languages::EncodingError>(())
    /// ```
    ///
    /// # Errors
    /// If the encoding has no such character.
    pub fn encode(self, text: &str) -> Result<Cow<'_, [u8]>, EncodingError> {
        Ok(match self {
            Encoding::Utf8 => text.as_bytes().into(),
            Encoding::Utf16Le => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Be => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            Encoding::Latin1 => {
                let bytes = text.chars().map(|c| u8::try_from(c).map_err(|_| EncodingError::NotLatin1(c)));
                bytes.collect::<Result<_, _>>()?
            }
            Encoding::Legacy(charset) => {
                charset.encode(text).map_err(|c| EncodingError::NotInCharset(charset, c))?.into()
            }
            Encoding::MixedUtf8 => {
                let mut bytes = Vec::with_capacity(text.len());
                for c in text.chars() {
                    match stray_byte(c) {
                        Some(byte) => bytes.push(byte),
                        None => bytes.extend(c.encode_utf8(&mut [0; 4]).bytes()),
                    }
                }
                bytes.into()
            }
        })
    }

    /// A function from offsets in `text`, as places give them, to offsets in its bytes.
    ///
    /// ```
    /// # use treeregex::languages::Encoding;
    /// let in_bytes = Encoding::Latin1.offsets("é = 1");
    /// assert_eq!(in_bytes("é ".len()), 2);
    /// ```
    pub fn offsets(self, text: &str) -> impl Fn(usize) -> usize {
        let length = move |part: &str| self.encode(part).map_or(part.len(), |bytes| bytes.len());
        // Each is an offset in the text and the same one in the bytes.
        let mut checkpoints = vec![(0, 0)];
        if self != Encoding::Utf8 {
            for (at, _) in text.char_indices().step_by(CHECKPOINT_INTERVAL) {
                let (before, bytes) = checkpoints[checkpoints.len() - 1];
                checkpoints.push((at, bytes + length(&text[before..at])));
            }
        }
        move |offset| {
            let (before, bytes) = checkpoints[checkpoints.partition_point(|&(at, _)| at <= offset) - 1];
            bytes + text.get(before..offset).map_or(0, length)
        }
    }
}

fn check_is_text(bytes: &[u8]) -> Result<(), EncodingError> {
    let sample = &bytes[..bytes.len().min(SAMPLE_LENGTH)];
    let zeros = sample.iter().filter(|&&byte| byte == 0).count();
    if zeros > 1 + sample.len() / BYTES_PER_ZERO { Err(EncodingError::NotText) } else { Ok(()) }
}

fn latin1(bytes: &[u8]) -> Cow<'_, str> {
    encoding_rs::mem::decode_latin1(bytes)
}

/// `None` if the stand-ins for stray bytes are themselves in the text.
fn mixed_utf8(bytes: &[u8]) -> Option<String> {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        if chunk.valid().contains(|c| stray_byte(c).is_some()) {
            return None;
        }
        text.push_str(chunk.valid());
        text.extend(chunk.invalid().iter().copied().map(stray::stand_in));
    }
    Some(text)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, EncodingError> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::new();
    let mut offset = 0;
    for c in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let c = c.map_err(|_| EncodingError::MalformedUtf16(offset))?;
        offset += 2 * c.len_utf16();
        text.push(c);
    }
    if odd.is_empty() { Ok(text) } else { Err(EncodingError::MalformedUtf16(offset)) }
}
