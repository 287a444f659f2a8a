//! The registers of a run: the values that fused steps hand to each other at one tree.

use treeregex_runtime::support::{CaptureValue, Found};
use treeregex_runtime::{Item, MatchError, Node};
use treeregex_syntax::Count;

use super::layout::{Contents, PackedContents};
use super::residual::Residual;
use crate::id::IdVec;
use crate::rules::{Action, Inputs, LinkedRule, Outputs, Predicate, Register, RegisterId, Source};

#[derive(Default)]
pub(super) struct Registers<'t> {
    pub values: IdVec<RegisterId, Register<'t>>,
    /// What each [`Register::Items`] points into.
    pub items: Vec<Item<'t>>,
    /// What each [`Register::Buffered`] points into.
    buffer: String,
    outputs: Outputs,
    /// The first ids in order, which are the arguments of the first step's rule.
    first_ids: Vec<RegisterId>,
}

impl<'t> Registers<'t> {
    /// Starts afresh with a rule of the first step, whose pattern has matched. It returns whether its guard holds.
    pub fn start(&mut self, rule: &LinkedRule, node: Node<'t>, found: Found<'_, 't>) -> Result<bool, MatchError> {
        self.values.clear();
        self.items.clear();
        self.buffer.clear();
        for &slot in &rule.arguments {
            self.values.push(Register::Text(found.one(slot).expect("an argument is text that is always there")));
        }
        let mut first_ids = std::mem::take(&mut self.first_ids);
        first_ids.extend((first_ids.len()..rule.arguments.len()).map(RegisterId::new));
        let holds = self.run_guard(rule, &first_ids, node);
        self.first_ids = first_ids;
        holds
    }

    /// Whether the guard of `rule` holds. If it does, what the rule computes is in the next registers.
    #[inline(always)]
    pub fn run_guard(
        &mut self,
        rule: &LinkedRule,
        arguments: &[RegisterId],
        node: Node<'t>,
    ) -> Result<bool, MatchError> {
        let inputs = Inputs { registers: &self.values, arguments, buffer: &self.buffer, node };
        let Some(code) = &rule.code else { return interpret_guard(rule, &inputs) };
        let holds = (code.function)(&inputs, &mut self.outputs)?;
        if !self.outputs.registers.is_empty() {
            self.take_outputs();
        }
        Ok(holds)
    }

    #[inline(always)]
    fn take_outputs(&mut self) {
        let Outputs { registers, buffer } = &mut self.outputs;
        let offset = self.buffer.len();
        for &output in &*registers {
            self.values.push(match output {
                Register::Buffered { start, end } => Register::Buffered { start: offset + start, end: offset + end },
                other => other,
            });
        }
        registers.clear();
        if !buffer.is_empty() {
            self.buffer.push_str(buffer.drain(..).as_str());
        }
    }

    /// Loads the matched tree and the captures, as [`layout`](super::layout) says.
    pub fn load(&mut self, rule: &'t LinkedRule, node: Node<'t>, found: Found<'_, 't>) -> PackedContents {
        let mut contents = PackedContents::default();
        self.values.push(Register::Tree(node));
        let Action::Fill(rhs) = &rule.action else {
            self.items.extend(node.items());
            contents.set(0, self.load_items(0));
            return contents;
        };
        let mut lists = 0;
        for (piece, value) in rhs.values() {
            let Source::Capture { slot } = value.source else { continue };
            if value.is_one_tree() {
                self.values.push(Register::Tree(found.one(slot).expect("the capture is always there")));
            } else if value.is_plain_text() {
                let text = found.one(slot);
                debug_assert!(text.is_some() || value.count == Count::Optional);
                self.values.push(Register::Text(text.unwrap_or("")));
            } else {
                let start = self.items.len();
                let separator = rhs.separator(piece);
                for (position, member) in found.values::<CaptureValue<'t>>(slot).enumerate() {
                    self.items.extend((position > 0 && !separator.is_empty()).then_some(Item::Text(separator)));
                    self.items.extend(member.items());
                }
                contents.set(lists, self.load_items(start));
                lists += 1;
            }
        }
        contents
    }

    /// Fills two registers with the items from `start` on: the text that they start with, and the rest.
    fn load_items(&mut self, start: usize) -> Contents {
        let (text, start) = match self.items.get(start) {
            Some(&Item::Text(text)) => (text, start + 1),
            _ => ("", start),
        };
        let several = Register::Items { start, end: self.items.len() };
        let (rest, contents) = match &self.items[start..] {
            [] => (several, Contents::Nothing),
            [Item::Tree(only)] => (Register::Tree(*only), Contents::OneTree),
            [Item::Text(_), ..] => (several, Contents::Anything),
            items if items.iter().all(|item| matches!(item, Item::Tree(_))) => (several, Contents::Trees),
            _ => (several, Contents::TreeFirst),
        };
        self.values.push(Register::Text(text));
        self.values.push(rest);
        contents
    }

    pub fn tree(&self, register: RegisterId) -> Node<'t> {
        let Register::Tree(node) = self.values[register] else { unreachable!("the register holds one tree") };
        node
    }

    pub fn write(&self, text: &Residual, out: &mut String) {
        match text {
            Residual::Literal(text) => out.push_str(text),
            Residual::Text(register) => self.values[*register].write(&self.buffer, out),
            _ => unreachable!("{text:?} is no text"),
        }
    }

    /// Puts `text` into the next register.
    pub fn store(&mut self, text: &str) {
        let start = self.buffer.len();
        self.buffer.push_str(text);
        self.values.push(Register::Buffered { start, end: self.buffer.len() });
    }
}

/// Evaluates the guard of a rule that was made at run time, and so has no code.
#[inline(never)]
fn interpret_guard(rule: &LinkedRule, inputs: &Inputs<'_>) -> Result<bool, MatchError> {
    let Some(guard) = &rule.guard else { return Ok(true) };
    guard.evaluate(&mut |slot, predicate: &Predicate| {
        let input =
            rule.arguments.iter().position(|argument| argument == slot).expect("each tested slot is an argument");
        predicate.holds(&inputs.text(input)).ok_or_else(|| {
            let parsed =
                inputs.convert::<i128, _>(input, ("a transducer", "guard"), |_| None, |error| Some(error.to_string()));
            parsed.expect_err("the text is no integer")
        })
    })
}
