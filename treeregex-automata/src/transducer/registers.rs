//! The values that fused steps hand to each other, and what the Rust code of a rule sees of them.

use std::borrow::Cow;
use std::fmt::{Display, Write};

use treeregex_runtime::support::{Field, FromText, from_text};
use treeregex_runtime::{MatchError, Node};

/// The guard and the `let`s of a rule. It tells whether the guard holds, and then has added the text of each `let`.
pub type Code = for<'a> fn(&'a Inputs<'a>, &mut Outputs) -> Result<bool, MatchError>;

#[derive(Clone, Copy)]
pub(super) enum Register<'t> {
    /// Text that stays a number until something needs its digits.
    Integer(i64),
    Text(&'t str),
    /// A range of the registers' buffer.
    Stored(usize, usize),
    Tree(Node<'t>),
    /// A range of the registers' items.
    Items(usize, usize),
}

impl<'t> Register<'t> {
    pub fn text<'a>(self, buffer: &'a str) -> Cow<'a, str>
    where
        't: 'a,
    {
        match self {
            Register::Integer(number) => number.to_string().into(),
            Register::Text(text) => text.into(),
            Register::Stored(start, end) => buffer[start..end].into(),
            Register::Tree(_) | Register::Items(..) => Cow::default(),
        }
    }

    /// Adds its text to `out`, without allocating for a number.
    pub fn write(self, buffer: &str, out: &mut String) {
        match self {
            Register::Integer(number) => _ = write!(out, "{number}"),
            other => out.push_str(&other.text(buffer)),
        }
    }
}

/// The text captures that the code of a rule reads.
pub struct Inputs<'a> {
    pub(super) registers: &'a [Register<'a>],
    pub(super) arguments: &'a [u32],
    pub(super) buffer: &'a str,
    pub(super) node: Node<'a>,
    pub(super) owner: &'static str,
}

impl Inputs<'_> {
    /// An argument as text.
    #[inline]
    pub fn text(&self, index: usize) -> Cow<'_, str> {
        self.registers[self.arguments[index] as usize].text(self.buffer)
    }

    /// An argument as an integer, if it is one already.
    #[inline]
    pub fn integer<T: TryFrom<i64>>(&self, index: usize) -> Option<T> {
        if let Register::Integer(number) = self.registers[self.arguments[index] as usize] {
            number.try_into().ok()
        } else {
            None
        }
    }

    /// An argument converted to the type of the field `name` of `matcher`.
    pub fn convert<T: FromText<E>, E>(
        &self,
        index: usize,
        (matcher, name): (&'static str, &'static str),
        reason: fn(E) -> Option<String>,
    ) -> Result<T, MatchError> {
        from_text(&self.text(index), Field { matcher, name, node: self.node }, reason)
    }

    pub(super) fn not_a_number(&self, index: usize) -> Option<MatchError> {
        self.convert::<i128, _>(index, (self.owner, "guard"), |error| Some(error.to_string())).err()
    }
}

/// The text that the code of a rule computes.
#[derive(Default)]
pub struct Outputs {
    pub(super) registers: Vec<Register<'static>>,
    pub(super) buffer: String,
}

impl Outputs {
    fn display(&mut self, value: &(impl Display + ?Sized)) {
        let start = self.buffer.len();
        // A string takes any text, so only a `Display` that breaks its contract can fail.
        let _ = write!(self.buffer, "{value}");
        self.registers.push(Register::Stored(start, self.buffer.len()));
    }
}

/// A computed value. `(&Computed(&value)).add_to(outputs)` keeps an integer as it is,
/// because method lookup tries [`AsInteger`] before [`AsDisplayed`].
pub struct Computed<'a, T: ?Sized>(pub &'a T);

/// See [`Computed`].
pub trait AsInteger {
    /// Adds the value.
    fn add_to(&self, outputs: &mut Outputs);
}

/// The primitive integers.
pub trait Integer: Copy + Display + TryInto<i64> {}

macro_rules! integers {
    ($($type:ty)*) => { $(impl Integer for $type {})* };
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl<T: Integer> AsInteger for Computed<'_, T> {
    #[inline]
    fn add_to(&self, outputs: &mut Outputs) {
        match (*self.0).try_into() {
            Ok(number) => outputs.registers.push(Register::Integer(number)),
            Err(_) => outputs.display(self.0),
        }
    }
}

/// See [`Computed`].
pub trait AsDisplayed {
    /// Adds the value.
    fn add_to(&self, outputs: &mut Outputs);
}

impl<T: Display + ?Sized> AsDisplayed for &Computed<'_, T> {
    fn add_to(&self, outputs: &mut Outputs) {
        outputs.display(self.0);
    }
}

/// Runs the statements of a rule.
#[inline]
pub fn call<T>(statements: impl FnOnce() -> T) {
    statements();
}
