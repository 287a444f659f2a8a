//! Bytes to text and back, without losing any.

use std::borrow::Cow;
use std::{error, fmt};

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
}

const STRAY: u32 = 0x10_FF00;

fn stray_byte(c: char) -> Option<u8> {
    u8::try_from(u32::from(c).checked_sub(STRAY)?).ok().filter(|byte| !byte.is_ascii())
}

impl Encoding {
    /// The text of a file, and how it was stored. UTF-16 is known by its byte-order mark.
    ///
    /// # Errors
    /// If the bytes are malformed UTF-16, or do not look like text.
    pub fn decode(bytes: &[u8]) -> Result<(Cow<'_, str>, Encoding), EncodingError> {
        let start = &bytes[..bytes.len().min(1024)];
        match bytes {
            [0xff, 0xfe, 0, 0, ..] => return Err(EncodingError::NotText),
            [0xff, 0xfe, ..] => return Ok((utf16(bytes, u16::from_le_bytes)?.into(), Encoding::Utf16Le)),
            [0xfe, 0xff, ..] => return Ok((utf16(bytes, u16::from_be_bytes)?.into(), Encoding::Utf16Be)),
            _ if start.iter().filter(|&&byte| byte == 0).count() > 1 + start.len() / 8 => {
                return Err(EncodingError::NotText);
            }
            _ => {}
        }
        if let Ok(text) = str::from_utf8(bytes) {
            return Ok((text.into(), Encoding::Utf8));
        }
        let valid = || bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars());
        if valid().all(|c| c.is_ascii()) || valid().any(|c| stray_byte(c).is_some()) {
            return Ok((bytes.iter().copied().map(char::from).collect(), Encoding::Latin1));
        }
        let chars = bytes.utf8_chunks().flat_map(|chunk| {
            chunk
                .valid()
                .chars()
                .chain(chunk.invalid().iter().filter_map(|&byte| char::from_u32(STRAY + u32::from(byte))))
        });
        Ok((chars.collect(), Encoding::MixedUtf8))
    }

    /// The bytes for `text`.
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
    pub fn offsets(self, text: &str) -> impl Fn(usize) -> usize {
        let length = move |part: &str| self.encode(part).map_or(part.len(), |bytes| bytes.len());
        // Both offsets, at every 256th character.
        let mut known = vec![(0, 0)];
        for (at, _) in text.char_indices().step_by(256).take_while(|_| self != Encoding::Utf8) {
            let (before, bytes) = known[known.len() - 1];
            known.push((at, bytes + length(&text[before..at])));
        }
        move |offset| {
            let (before, bytes) = known[known.partition_point(|&(at, _)| at <= offset) - 1];
            bytes + text.get(before..offset).map_or(0, length)
        }
    }
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, EncodingError> {
    let ((pairs, odd), mut text, mut offset) = (bytes.as_chunks(), String::new(), 0);
    for c in char::decode_utf16(pairs.iter().copied().map(unit)) {
        let c = c.map_err(|_| EncodingError::MalformedUtf16(offset))?;
        offset += 2 * c.len_utf16();
        text.push(c);
    }
    if odd.is_empty() { Ok(text) } else { Err(EncodingError::MalformedUtf16(offset)) }
}

/// Why bytes give no text, or text no bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EncodingError {
    /// Many of the first bytes are zero.
    NotText,
    /// There is half a character at this byte.
    MalformedUtf16(usize),
    /// Latin-1 does not have this character.
    NotLatin1(char),
}

impl fmt::Display for EncodingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            EncodingError::NotText => {
                f.write_str("many bytes are zero: this is binary data, UTF-32, or UTF-16 without a byte-order mark")
            }
            EncodingError::MalformedUtf16(offset) => write!(f, "this UTF-16 has half a character at byte {offset}"),
            EncodingError::NotLatin1(c) => write!(f, "the file's encoding is Latin-1, which cannot hold {c:?}"),
        }
    }
}

impl error::Error for EncodingError {}
