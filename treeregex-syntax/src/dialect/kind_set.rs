//! Sets of kinds, given by glob patterns.

/// Kinds by name. A `*` at either end of a name stands for any text: `*_statement`, `*binary*`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct KindSet(pub &'static [&'static str]);

impl KindSet {
    /// No kind.
    pub const EMPTY: KindSet = KindSet(&[]);

    /// Whether one of its names stands for `kind`.
    pub fn contains(self, kind: &str) -> bool {
        self.0.iter().any(|glob| match glob.as_bytes() {
            [b'*'] => true,
            [b'*', .., b'*'] => kind.contains(&glob[1..glob.len() - 1]),
            [b'*', suffix @ ..] => kind.as_bytes().ends_with(suffix),
            [prefix @ .., b'*'] => kind.as_bytes().starts_with(prefix),
            name => kind.as_bytes() == name,
        })
    }
}
