//! The compiled Rust code of a transducer's rule, and the registers through which it gets and gives values.

use std::borrow::Cow;
use std::fmt::{Display, Write};
use std::marker::PhantomData;
use std::panic::RefUnwindSafe;

use treeregex_runtime::support::{FieldInfo, FromText, Slot, from_text};
use treeregex_runtime::{MatchError, Node};

use super::integer::IntegerType;
use super::types::Integer;
use crate::id::{IdVec, ids};

ids! {
    pub(crate) struct RegisterId;
}

impl RegisterId {
    /// The register so many after this one.
    pub fn plus(self, count: usize) -> RegisterId {
        RegisterId::new(self.index() + count)
    }
}

type Function = dyn Fn(&Inputs<'_>, &mut Outputs) -> Result<bool, MatchError> + Send + Sync + RefUnwindSafe;

/// The conversions, the guard and the `let`s of a rule.
pub struct RustCode {
    /// It tells whether the guard holds, and then has added the value of each `let`.
    pub(crate) function: Box<Function>,
    /// The slots of its inputs.
    pub(crate) arguments: Vec<Slot>,
    /// The type of each output, where that is an integer.
    pub(crate) computed: Vec<Option<IntegerType>>,
}

impl RustCode {
    /// rustc infers `T`, the types of the outputs, from the call of [`Lets::run`] in `function`.
    pub fn new<T: OutputTypes>(
        arguments: &[Slot],
        function: impl Fn(&Inputs<'_>, &mut Outputs, Lets<T>) -> Result<bool, MatchError>
        + Send
        + Sync
        + RefUnwindSafe
        + 'static,
    ) -> Self {
        RustCode {
            function: Box::new(move |inputs, outputs| function(inputs, outputs, Lets(PhantomData))),
            arguments: arguments.to_vec(),
            computed: T::list(),
        }
    }
}

/// See [`RustCode::new`].
pub struct Lets<T>(PhantomData<T>);

impl<T> Lets<T> {
    /// Runs the statements of a rule. They end with a `Done`, which the user cannot
    /// name, so `return` and `?` cannot leave outputs out.
    #[inline]
    pub fn run<Done>(self, statements: impl FnOnce() -> (Done, T)) {
        statements();
    }
}

/// A list of what `add_to` has returned, as nested pairs that end in `()`.
pub trait OutputTypes {
    fn list() -> Vec<Option<IntegerType>>;
}

impl OutputTypes for () {
    fn list() -> Vec<Option<IntegerType>> {
        Vec::new()
    }
}

impl<T: Integer, Rest: OutputTypes> OutputTypes for (PhantomData<T>, Rest) {
    fn list() -> Vec<Option<IntegerType>> {
        [vec![Some(T::TYPE)], Rest::list()].concat()
    }
}

impl<Rest: OutputTypes> OutputTypes for (AnyText, Rest) {
    fn list() -> Vec<Option<IntegerType>> {
        [vec![None], Rest::list()].concat()
    }
}

/// A value that one fused step hands to the next.
#[derive(Clone, Copy)]
pub(crate) enum Register<'t> {
    /// Text that stays a number until something needs its digits.
    Integer(i64),
    Text(&'t str),
    /// These bytes of the buffer that goes with the registers.
    Buffered {
        start: usize,
        end: usize,
    },
    Tree(Node<'t>),
    /// These of the items that go with the registers.
    Items {
        start: usize,
        end: usize,
    },
}

impl<'t> Register<'t> {
    fn text<'a>(self, buffer: &'a str) -> Cow<'a, str>
    where
        't: 'a,
    {
        match self {
            Register::Integer(number) => number.to_string().into(),
            Register::Text(text) => text.into(),
            Register::Buffered { start, end } => buffer[start..end].into(),
            Register::Tree(_) | Register::Items { .. } => unreachable!("the register holds text"),
        }
    }

    /// Adds its text to `out`, without allocating for a number.
    pub fn write(self, buffer: &str, out: &mut String) {
        match self {
            Register::Integer(number) => write!(out, "{number}").expect("a string takes any text"),
            other => out.push_str(&other.text(buffer)),
        }
    }
}

/// The text captures that the code of a rule reads.
pub struct Inputs<'a> {
    pub(crate) registers: &'a IdVec<RegisterId, Register<'a>>,
    /// The register of each input.
    pub(crate) arguments: &'a [RegisterId],
    pub(crate) buffer: &'a str,
    pub(crate) node: Node<'a>,
}

impl Inputs<'_> {
    #[inline]
    fn register(&self, input: usize) -> Register<'_> {
        self.registers[self.arguments[input]]
    }

    /// An input as text.
    #[inline]
    pub fn text(&self, input: usize) -> Cow<'_, str> {
        self.register(input).text(self.buffer)
    }

    /// An input converted to the type of the field `name` of `matcher`.
    ///
    /// # Errors
    /// If `FromStr` refuses it. `reason` gives the message.
    #[inline]
    pub fn convert<T: FromText<E>, E>(
        &self,
        input: usize,
        (matcher, name): (&'static str, &'static str),
        from_integer: impl FnOnce(i64) -> Option<T>,
        reason: fn(E) -> Option<String>,
    ) -> Result<T, MatchError> {
        if let Register::Integer(number) = self.register(input)
            && let Some(value) = from_integer(number)
        {
            return Ok(value);
        }
        self.parse(input, FieldInfo { matcher, name, node: self.node }, reason)
    }

    /// Out of line, so that the code of a rule stays small where it gets integers.
    #[inline(never)]
    fn parse<T: FromText<E>, E>(
        &self,
        input: usize,
        field: FieldInfo<'_>,
        reason: fn(E) -> Option<String>,
    ) -> Result<T, MatchError> {
        from_text(&self.text(input), field, reason)
    }
}

/// The values that the code of a rule computes.
#[derive(Default)]
pub struct Outputs {
    pub(crate) registers: Vec<Register<'static>>,
    pub(crate) buffer: String,
}

impl Outputs {
    fn display(&mut self, value: &(impl Display + ?Sized)) {
        let start = self.buffer.len();
        // A string takes any text, so only a `Display` that breaks its contract can fail.
        let _ = write!(self.buffer, "{value}");
        self.registers.push(Register::Buffered { start, end: self.buffer.len() });
    }
}

/// A computed value. `(&Computed(&value)).add_to(outputs)` keeps an integer as it is, because
/// method lookup tries [`AsInteger`] before [`AsDisplayed`] (autoref specialization).
pub struct Computed<'a, T: ?Sized>(pub &'a T);

/// See [`Computed`].
pub trait AsInteger<T> {
    /// Adds the value, and returns its type.
    fn add_to(&self, outputs: &mut Outputs) -> PhantomData<T>;
}

impl<T: Integer> AsInteger<T> for Computed<'_, T> {
    #[inline]
    fn add_to(&self, outputs: &mut Outputs) -> PhantomData<T> {
        match (*self.0).try_into() {
            Ok(number) => outputs.registers.push(Register::Integer(number)),
            Err(_) => outputs.display(self.0),
        }
        PhantomData
    }
}

/// Stands for the type of an output that is no integer.
pub struct AnyText;

/// See [`Computed`].
pub trait AsDisplayed {
    /// Adds the value.
    fn add_to(&self, outputs: &mut Outputs) -> AnyText;
}

impl<T: Display + ?Sized> AsDisplayed for &Computed<'_, T> {
    fn add_to(&self, outputs: &mut Outputs) -> AnyText {
        outputs.display(self.0);
        AnyText
    }
}
