//! Languages as sets of trees, proofs, and transducers. See the [manual](crate::manual::proofs).

use treeregex_automata::support::{
    Action, CaptureInfo, Lhs, Rule, RuleSet, SharedProgram, Trigger, parse_guard, state_named, transducer_template,
};
#[doc(inline)]
pub use treeregex_automata::{
    Counterexample, DeclaredPass, Obstacle, ProofError, RandomMembers, Transducer, TreeLanguage, Undecided, prove,
};
use treeregex_runtime::support::RoutineIndex;
use treeregex_syntax::Notation;
use treeregex_syntax::template::Template;

use crate::{Pattern, PatternError};

impl From<&Pattern> for TreeLanguage {
    /// The trees that the pattern matches.
    fn from(pattern: &Pattern) -> Self {
        TreeLanguage::__matching(program(pattern), RoutineIndex::MAIN)
    }
}

/// Puts a [`Transducer`] together at run time. It starts in the state of its first rule.
///
/// ```
/// use treeregex::automata::TransducerBuilder;
/// use treeregex::{Pattern, tree};
///
/// let evens = TransducerBuilder::new("Evens")
///     .rule_if("each", &Pattern::new(r"(%(?<n>\d+)%)")?, "n % 2 == 1", "")
///     .descend("each", &Pattern::new("@")?, "each")
///     .build()?;
/// assert_eq!(evens.run(&tree!("(%(%1%)(%2%)(%(%3%)(%4%)%)%)"))?.text(), "24");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[must_use = "a builder does nothing until `build` is called"]
pub struct TransducerBuilder {
    name: String,
    rules: Vec<WrittenRule>,
}

/// A rule as the user gave it. It is read once all states are known.
#[derive(Clone, Debug)]
struct WrittenRule {
    state: String,
    pattern: Pattern,
    guard: Option<String>,
    action: WrittenAction,
}

#[derive(Clone, Debug)]
enum WrittenAction {
    Template(String),
    Descend { state: String },
}

impl TransducerBuilder {
    /// A transducer with no rules yet. Errors call it `name`.
    pub fn new(name: &str) -> Self {
        TransducerBuilder { name: name.into(), rules: Vec::new() }
    }

    /// Adds a rule to `state`. Its template can call states, as in `${state(name)}`.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TransducerBuilder, tree};
    /// let mirror = TransducerBuilder::new("Mirror")
    ///     .rule("each", &Pattern::new("(%@a@b%)")?, "(%${each(b)}${each(a)}%)")
    ///     .rule("each", &Pattern::new("@")?, "$0")
    ///     .build()?;
    /// assert_eq!(mirror.run(&tree!("(%(%1%)(%(%2%)(%3%)%)%)"))?.text(), "321");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn rule(self, state: &str, pattern: &Pattern, template: &str) -> Self {
        self.with(state, pattern, None, WrittenAction::Template(template.into()))
    }

    /// The same, with a [guard](crate::manual::proofs#guards) that compares captures with constants.
    pub fn rule_if(self, state: &str, pattern: &Pattern, guard: &str, template: &str) -> Self {
        self.with(state, pattern, Some(guard), WrittenAction::Template(template.into()))
    }

    /// Adds a rule that keeps the kind and the text of its tree, and hands each child to the state `next`.
    pub fn descend(self, state: &str, pattern: &Pattern, next: &str) -> Self {
        self.with(state, pattern, None, WrittenAction::Descend { state: next.into() })
    }

    /// The transducer.
    ///
    /// # Errors
    /// If a template or guard is refused, or a state that is called has no rules.
    pub fn build(&self) -> Result<Transducer, PatternError> {
        let mut states = Vec::new();
        for rule in &self.rules {
            if !states.contains(&&*rule.state) {
                states.push(&*rule.state);
            }
        }
        let rules = self.rules.iter().map(|written| {
            let lhs = Lhs::whole(program(&written.pattern), CaptureInfo::of(written.pattern.form()));
            Ok((written.lower(&states)?, lhs, None))
        });
        let rules = rules.collect::<Result<_, _>>()?;
        Ok(Transducer::__of(RuleSet::transducer(&self.name, &states, rules)))
    }

    fn with(mut self, state: &str, pattern: &Pattern, guard: Option<&str>, action: WrittenAction) -> Self {
        self.rules.push(WrittenRule {
            state: state.into(),
            pattern: pattern.clone(),
            guard: guard.map(Into::into),
            action,
        });
        self
    }
}

impl WrittenRule {
    fn lower(&self, states: &[&str]) -> Result<Rule, PatternError> {
        let pattern = self.pattern.form();
        let state = |name: &str| state_named(states, name, name, 0..name.len());
        Ok(Rule {
            name: self.pattern.as_str().into(),
            trigger: Trigger::State(state(&self.state)?),
            has_query: false,
            guard: self.guard.as_deref().map(|text| parse_guard(text, pattern)).transpose()?,
            has_opaque_condition: false,
            action: match &self.action {
                WrittenAction::Descend { state: next } => Action::Descend(state(next)?),
                WrittenAction::Template(source) => {
                    let form = Template::parse_with_calls(source, Notation::Tree)?;
                    Action::Fill(transducer_template(form, pattern, &[], states)?)
                }
            },
            skip: false,
        })
    }
}

fn program(pattern: &Pattern) -> SharedProgram {
    SharedProgram::Built(pattern.__program().clone())
}
