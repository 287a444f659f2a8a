//! The rules of a pass or transducer, with every name looked up.

mod guard;
mod outline;
mod template;

use std::ops::Deref;
use std::sync::Arc;

use treeregex_runtime::support::{Cache, Conversion, Declaration, Deed, Found, Owner, Phase, Program};
use treeregex_runtime::{MatchError, Node};
use treeregex_syntax::{CaptureType, Count, Notation, Pattern, PatternError, PatternErrorKind, suggest};

use self::guard::Operand;
pub(crate) use self::guard::{Check, Guard, NumberTest};
pub(crate) use self::outline::Outline;
pub(crate) use self::template::{Source, Template, Value};
use crate::transducer::Code;

/// A compiled pattern of a macro, or one that was built at run time.
#[derive(Clone, Debug)]
pub enum SharedProgram {
    /// A macro's.
    Static(&'static Program),
    /// A run-time pattern's.
    Built(Arc<Program>),
}

impl Deref for SharedProgram {
    type Target = Program;

    fn deref(&self) -> &Program {
        match self {
            SharedProgram::Static(program) => program,
            SharedProgram::Built(program) => program,
        }
    }
}

/// The pattern of a rule.
#[derive(Clone, Debug)]
pub struct Test {
    /// Where it is compiled.
    pub program: SharedProgram,
    /// The routine that tests it.
    pub routine: u32,
    /// The routines of the variants before it, which must not match.
    pub earlier: Vec<u32>,
    /// Its checked form.
    pub pattern: Arc<Pattern>,
    /// The types of its fields, by slot.
    pub conversions: Vec<(u32, Conversion)>,
}

impl Test {
    /// The variant of `program` that is called `name`, or all of it if that is empty.
    pub fn of(program: SharedProgram, name: &str) -> Result<Self, PatternError> {
        let index = program.variants.iter().position(|variant| variant.name == name);
        let variant = &program.variants[index.unwrap_or(0)];
        Ok(Test {
            routine: index.map_or(0, |_| variant.routine),
            earlier: program.variants[..index.unwrap_or(0)].iter().map(|variant| variant.routine).collect(),
            pattern: Arc::new(Pattern::of(variant)?),
            conversions: variant.conversions.to_vec(),
            program,
        })
    }

    pub(crate) fn capture<'c, 't>(
        &self,
        node: Node<'t>,
        cache: &'c mut Cache<'t>,
    ) -> Result<Option<Found<'c, 't>>, MatchError> {
        for &earlier in &self.earlier {
            if cache.test(&self.program, earlier, node)? {
                return Ok(None);
            }
        }
        cache.capture(&self.program, self.routine, node)
    }

    fn conversion(&self, slot: u32) -> Option<Conversion> {
        self.conversions.iter().find(|(own, _)| *own == slot).map(|(_, conversion)| *conversion)
    }
}

/// A rule as it was written, with its pattern.
pub struct Written {
    /// All but its pattern.
    pub declaration: Declaration,
    /// Its pattern.
    pub test: Test,
    /// The guard and the expressions of a transducer's rule, compiled, with the slots that they read.
    pub code: Option<(Code, &'static [u32])>,
}

/// The rules of one pass or transducer.
pub struct Book {
    pub(crate) name: String,
    pub(crate) rules: Vec<Rule>,
    /// A pass has one. A transducer starts in the first.
    pub(crate) states: Vec<State>,
    pub(crate) is_pass: bool,
    /// Whether a rule converts text, which can fail.
    pub(crate) converts: bool,
}

pub(crate) struct State {
    pub name: String,
    /// In order, with those of `pre` first.
    pub rules: Vec<u32>,
    pub outline: Outline,
    /// Whether it is plain to see that it has a rule for every tree, as have the states that it calls.
    pub is_total: bool,
}

pub(crate) struct Rule {
    pub name: String,
    pub is_pre: bool,
    pub test: Test,
    /// The part of its guard that is understood.
    pub guard: Option<Guard>,
    /// Whether something else can keep it from firing.
    pub is_conditional: bool,
    pub action: Action,
    pub skip: bool,
    pub computed: Vec<Conversion>,
    pub code: Option<Code>,
    /// The slots that `code` reads, or else `guard`.
    pub arguments: Vec<u32>,
}

pub(crate) enum Action {
    Nothing,
    Template(Template),
    Descend(u32),
    Unknown(Unknown),
}

/// What an action has that no analysis can follow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unknown {
    Rust,
    Code,
    Value,
}

impl Book {
    /// Looks up the names in `rules`. The errors come with the index of their rule.
    pub fn new(name: &str, rules: Vec<Written>) -> Result<Self, Vec<(usize, PatternError)>> {
        let is_pass = rules.iter().all(|rule| matches!(rule.declaration.owner, Owner::Phase(_)));
        let state = |name: &str| State { name: name.into(), rules: Vec::new(), outline: Outline::Tree, is_total: true };
        let mut states = if is_pass { vec![state(name)] } else { Vec::new() };
        for (index, rule) in (0..).zip(&rules) {
            let own = if let Owner::State(own) = &rule.declaration.owner { own } else { name };
            let position = states.iter().position(|state| state.name == own).unwrap_or_else(|| {
                states.push(state(own));
                states.len() - 1
            });
            states[position].rules.push(index);
        }
        let mut errors = Vec::new();
        let resolved = rules
            .into_iter()
            .enumerate()
            .filter_map(|(index, rule)| Rule::new(rule, &states).map_err(|error| errors.push((index, error))).ok());
        let rules: Vec<_> = resolved.collect();
        if !errors.is_empty() {
            return Err(errors);
        }
        states.iter_mut().for_each(|state| state.rules.sort_by_key(|&rule| !rules[rule as usize].is_pre));
        let converts = rules.iter().any(|rule| !rule.arguments.is_empty());
        let mut book = Book { name: name.into(), rules, states, is_pass, converts };
        book.settle();
        Ok(book)
    }
}

/// The index of the state `name`, which stands at `span` of `source`.
fn state_named(states: &[State], name: &str, source: &str, span: std::ops::Range<usize>) -> Result<u32, PatternError> {
    states.iter().position(|state| state.name == name).map(|index| index as u32).ok_or_else(|| {
        let hint = suggest(name, states.iter().map(|state| state.name.as_str()), "states");
        PatternError::new(PatternErrorKind::UnknownName, source, span, format!("there is no state `{name}`"), hint)
    })
}

/// The number of the capture that `variable` holds.
fn bound(declaration: &Declaration, pattern: &Pattern, variable: &str) -> Option<usize> {
    let (_, capture) = declaration.bindings.iter().find(|(own, _)| own == variable)?;
    let named = || Some(pattern.captures.iter().position(|own| own.name.as_deref() == Some(capture))? + 1);
    capture.parse().ok().or_else(named).filter(|&number| number <= pattern.captures.len())
}

impl Rule {
    fn new(Written { declaration, test, code }: Written, states: &[State]) -> Result<Self, PatternError> {
        // A transducer that is built at run time has no types, and its guard says what is a number.
        let is_untyped = matches!(declaration.owner, Owner::State(_)) && code.is_none();
        let operand = |name: &str, operand| {
            let slot = bound(&declaration, &test.pattern, name)?.checked_sub(1)?;
            let (capture, slot) = (&test.pattern.captures[slot], slot as u32);
            let fits = match test.conversion(slot) {
                None => is_untyped || operand == Operand::Text,
                Some(conversion) => conversion != Conversion::Other && operand == Operand::Number,
            };
            (fits && (capture.holds, capture.count) == (CaptureType::Text, Count::One)).then_some(slot)
        };
        let guard = declaration.guard.as_ref().map(|text| Guard::parse(text, &operand).ok_or(text)).transpose();
        if let Some(text) = guard.as_ref().err().filter(|_| is_untyped) {
            let hint = r#"compare text captures with constants, as in `n % 2 == 0 && (n < 10 || name != "a")`"#;
            let message = "this guard cannot be read";
            return Err(PatternError::new(PatternErrorKind::BadGuard, text, 0..text.len(), message, hint));
        }
        let action = match &declaration.deed {
            Deed::Nothing => Action::Nothing,
            Deed::Rust => Action::Unknown(Unknown::Rust),
            Deed::Code => Action::Unknown(Unknown::Code),
            Deed::Descend(state) => Action::Descend(state_named(states, state, state, 0..state.len())?),
            Deed::Template(source) => {
                let form = treeregex_syntax::template::Template::parse_with_calls(source, Notation::Tree)?;
                Template::new(form, &declaration, &test, states)?
                    .map_or(Action::Unknown(Unknown::Value), Action::Template)
            }
        };
        let is_conditional = declaration.is_conditional || guard.is_err();
        let guard = guard.ok().flatten();
        Ok(Rule {
            name: declaration.name.to_string(),
            is_pre: declaration.owner == Owner::Phase(Phase::Pre),
            arguments: code.map_or_else(|| guard.iter().flat_map(Guard::slots).collect(), |(_, slots)| slots.to_vec()),
            code: code.map(|(code, _)| code),
            computed: declaration.computed.iter().map(|(_, conversion)| *conversion).collect(),
            skip: declaration.skip,
            test,
            guard,
            is_conditional,
            action,
        })
    }

    /// The states that it calls.
    pub fn calls(&self) -> impl Iterator<Item = u32> {
        let (descent, values) = match &self.action {
            Action::Descend(state) => (Some(*state), &[][..]),
            Action::Template(template) => (None, &template.values[..]),
            Action::Nothing | Action::Unknown(_) => (None, &[][..]),
        };
        descent.into_iter().chain(values.iter().flatten().filter_map(|value| value.call))
    }
}
