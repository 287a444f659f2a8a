//! Private-use characters that stand for bytes which are no text, so that those can be written back.

const FIRST: u32 = 0x10_FF00;

pub fn stand_in(byte: u8) -> char {
    char::from_u32(FIRST + u32::from(byte)).expect("Unicode has 256 code points from `FIRST` on")
}

/// The byte that `c` stands for, if it is a stand-in.
pub fn byte(c: char) -> Option<u8> {
    u8::try_from(u32::from(c).checked_sub(FIRST)?).ok()
}
