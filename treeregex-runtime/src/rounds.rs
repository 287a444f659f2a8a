//! How often a template repeats a shape: the one length of its lists.

use std::fmt;

/// Two lists of one shape that differ in length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnequalLists {
    /// Their references, as the template has them.
    pub references: [String; 2],
    /// Their lengths.
    pub lengths: [usize; 2],
}

/// The length that the lists of a shape have. Each comes with its reference, and what is no list has no length.
#[inline]
pub fn rounds(values: &[(&str, Option<usize>)]) -> Result<usize, UnequalLists> {
    let mut lists = values.iter().filter_map(|&(reference, length)| Some((reference, length?)));
    let (first, length) = lists.next().expect("a shape has been checked to have a list");
    match lists.find(|&(_, other)| other != length) {
        None => Ok(length),
        Some((second, other)) => {
            Err(UnequalLists { references: [first.into(), second.into()], lengths: [length, other] })
        }
    }
}

impl UnequalLists {
    /// What `tree!` does, which cannot return an error.
    #[cold]
    #[track_caller]
    pub fn panic(self) -> ! {
        panic!("{self}")
    }
}

impl fmt::Display for UnequalLists {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let UnequalLists { references: [first, second], lengths: [length, other] } = self;
        write!(f, "the lists of a repeated shape differ in length: `{first}` has {length} and `{second}` has {other}")
    }
}
