//! The index types of a program's tables.
//!
//! Their fields are public, so that a macro can write a whole program as a constant.

use std::ops::{Add, AddAssign};

macro_rules! indices {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(pub u32);

        impl $name {
            /// The index of the entry at `position`.
            #[inline]
            pub const fn new(position: usize) -> Self {
                debug_assert!(position <= u32::MAX as usize, "the limits on patterns keep a program's tables small");
                $name(position as u32)
            }

            /// The position of its entry.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

indices! {
    /// An instruction of a program, which is a state of the NFA.
    InstIndex;
    /// A routine of a program.
    RoutineIndex;
    /// A character class of a program.
    ClassIndex;
    /// A point at which paths meet. Each routine numbers its joins from 0.
    JoinIndex;
    /// Another program that a program calls.
    ExternIndex;
    /// A capture of a pattern: one less than the number that users know it by.
    Slot;
}

impl RoutineIndex {
    /// The routine that accepts whatever any pattern of its program does.
    pub const MAIN: RoutineIndex = RoutineIndex(0);
}

impl Add<u32> for InstIndex {
    type Output = InstIndex;

    #[inline]
    fn add(self, count: u32) -> InstIndex {
        InstIndex(self.0 + count)
    }
}

impl AddAssign<u32> for InstIndex {
    #[inline]
    fn add_assign(&mut self, count: u32) {
        *self = *self + count;
    }
}
