//! Languages as sets of trees, proofs, and transducers. See the [manual](crate::manual::proofs).

use std::borrow::Cow;

use treeregex_automata::support::{Book, SharedProgram, Test, Written};
#[doc(inline)]
pub use treeregex_automata::{
    Counterexample, Obstacle, ProofError, RandomMembers, Transducer, TreeLanguage, Undecided, prove,
};
#[doc(inline)]
pub use treeregex_runtime::support::DeclaredPass;
use treeregex_runtime::support::{Declaration, Deed, Owner};

use crate::{Pattern, PatternError};

impl From<&Pattern> for TreeLanguage {
    /// The trees that the pattern matches.
    fn from(pattern: &Pattern) -> Self {
        TreeLanguage::__matching(SharedProgram::Built(pattern.__program().clone()), 0)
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
    rules: Vec<(Pattern, Declaration)>,
}

impl TransducerBuilder {
    /// A transducer with no rules yet. Errors call it `name`.
    pub fn new(name: &str) -> Self {
        TransducerBuilder { name: name.into(), rules: Vec::new() }
    }

    /// Adds a rule to `state`. Its template can call states, as in `${state(name)}`.
    pub fn rule(self, state: &str, pattern: &Pattern, template: &str) -> Self {
        self.with(state, pattern, None, Deed::Template(owned(template)))
    }

    /// The same, with a [guard](crate::manual::proofs#guards) that compares captures with constants.
    pub fn rule_if(self, state: &str, pattern: &Pattern, guard: &str, template: &str) -> Self {
        self.with(state, pattern, Some(guard), Deed::Template(owned(template)))
    }

    /// Adds a rule that keeps the kind and the text of its tree, and hands each child to the state `next`.
    pub fn descend(self, state: &str, pattern: &Pattern, next: &str) -> Self {
        self.with(state, pattern, None, Deed::Descend(owned(next)))
    }

    /// The transducer.
    ///
    /// # Errors
    /// If a template or guard is refused, or a state that is called has no rules.
    pub fn build(&self) -> Result<Transducer, PatternError> {
        let rules = self.rules.iter().map(|(pattern, declaration)| {
            let test = Test::of(SharedProgram::Built(pattern.__program().clone()), "")?;
            Ok(Written { declaration: declaration.clone(), test, code: None })
        });
        let book = Book::new(&self.name, rules.collect::<Result<_, _>>()?);
        book.map(Transducer::__of).map_err(|mut errors| errors.swap_remove(0).1)
    }

    fn with(mut self, state: &str, pattern: &Pattern, guard: Option<&str>, deed: Deed) -> Self {
        let declaration = Declaration {
            name: owned(pattern.as_str()),
            owner: Owner::State(owned(state)),
            variant: Cow::default(),
            bindings: pattern.capture_names().flatten().map(|name| (owned(name), owned(name))).collect(),
            computed: Cow::default(),
            guard: guard.map(owned),
            is_conditional: false,
            deed,
            skip: false,
        };
        self.rules.push((pattern.clone(), declaration));
        self
    }
}

fn owned(text: &str) -> Cow<'static, str> {
    text.to_owned().into()
}
