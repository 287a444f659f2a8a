//! Bytes to text and back. Decoding is lossless: encoding its result gives the same bytes.

mod charset;
mod codec;
mod declaration;
mod error;
mod label;
mod stray;

pub use self::charset::Charset;
pub use self::codec::Encoding;
pub(crate) use self::declaration::{DeclarationFinder, Declared};
pub use self::error::EncodingError;
