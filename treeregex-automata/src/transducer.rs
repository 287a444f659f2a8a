//! Symbolic top-down tree transducers with regular look-ahead, and what can be made of them.
//!
//! Composing and restricting only build a list of stages. `fusion` runs it, and every analysis is a question about its domain.

use std::convert::Infallible;
use std::fmt;
use std::sync::Arc;

use treeregex_runtime::support::Run;
use treeregex_runtime::{Node, Pass, PassError, Tree};

use crate::error::{Counterexample, Obstacle, ProofError, Undecided};
use crate::expression::{Pipeline, Set, Stage};
use crate::language::TreeLanguage;
use crate::rules::RuleSet;

/// States that rewrite a tree from the top down, or several such in a row. It is cheap to clone.
///
/// Declare one with `transducer` in `treeregex!`. It dereferences to this type.
///
/// ```
/// use treeregex::automata::TreeLanguage;
/// use treeregex::{tree, treeregex};
///
/// treeregex! {
///     transducer Double {
///         state list { r"(%(?:@numbers)*%)" => "(%${number(numbers)}%)" }
///         state number { r"(%(?<n>\d+)%)" { n: u32 } => { let m: u64 = 2 * u64::from(n); tree!("(%$m%)") } }
///     }
///     transducer Small {
///         state list { r"(%(?:@numbers)*%)" => "(%${number(numbers)}%)" }
///         state number { r"(%(?<n>\d+)%)" { n: u64 } if n < 10 => "$0", _ => "" }
///     }
///     struct Digits = r"(%(?:(%0*\d%))*%)";
/// }
///
/// let both = Double.compose(&Small);
/// assert_eq!(both.run(&tree!("(%(%1%)(%7%)(%3%)%)"))?, tree!("(%(%2%)(%6%)%)"));
/// both.prove(&TreeLanguage::all(), &TreeLanguage::of::<Digits>())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Transducer(Arc<Pipeline>);

impl Transducer {
    fn new(stages: Vec<Stage>) -> Self {
        Transducer(Arc::new(Pipeline::new(stages)))
    }

    #[doc(hidden)]
    pub fn __of(rule_set: RuleSet) -> Self {
        // Without rules it has no state to start in, and is defined nowhere.
        let is_empty = rule_set.rules.len() == 0;
        Transducer::new(vec![if is_empty { require(&TreeLanguage::empty()) } else { Stage::Apply(Arc::new(rule_set)) }])
    }

    /// The transducer that leaves every tree as it is.
    pub fn identity() -> Self {
        Transducer::new(Vec::new())
    }

    fn stages(&self) -> &[Stage] {
        &self.0.stages
    }

    /// What it makes of `tree`. A result that is not one tree is wrapped in one.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree, treeregex};
    /// treeregex! {
    ///     transducer Swap { state pair { "(%@a@b%)" => "(%$b$a%)" } }
    /// }
    /// assert_eq!(Swap.run(&tree!("(%(%1%)(%2%)%)"))?.text(), "21");
    /// assert!(Swap.run(&tree!("(%1%)")).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// If a state has no rule for a tree, a restriction does not hold, a field does not convert, or the result is too large.
    pub fn run<'t>(&self, tree: impl Into<Node<'t>>) -> Result<Tree, PassError> {
        self.0.run(tree.into())
    }

    /// This transducer and then `next`, fused into one walk.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree, treeregex};
    /// treeregex! {
    ///     transducer Swap { state pair { "(%@a@b%)" => "(%$b$a%)" } }
    /// }
    /// let pair = tree!("(%(%1%)(%2%)%)");
    /// assert_eq!(Swap.compose(&Swap).run(&pair)?, pair);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn compose(&self, next: &Transducer) -> Self {
        Transducer::new([self.stages(), next.stages()].concat())
    }

    /// The same, but defined only on the trees of `language`.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree, treeregex};
    /// treeregex! {
    ///     transducer Swap { state pair { "(%@a@b%)" => "(%$b$a%)" } }
    /// }
    /// let from_zero = Swap.restrict_input(&TreeLanguage::from(&Pattern::new("(%(%0%)@%)")?));
    /// assert!(from_zero.run(&tree!("(%(%1%)(%2%)%)")).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn restrict_input(&self, language: &TreeLanguage) -> Self {
        Transducer::new([&[require(language)], self.stages()].concat())
    }

    /// The same, but defined only where its result is in `language`.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree, treeregex};
    /// treeregex! {
    ///     transducer Swap { state pair { "(%@a@b%)" => "(%$b$a%)" } }
    /// }
    /// let to_leaf = Swap.restrict_output(&TreeLanguage::from(&Pattern::new("(%.*%)")?));
    /// assert!(to_leaf.is_empty()?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn restrict_output(&self, language: &TreeLanguage) -> Self {
        Transducer::new([self.stages(), &[require(language)]].concat())
    }

    /// The trees on which it is defined: each state that is reached has a rule, and all fields convert.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree, treeregex};
    /// treeregex! {
    ///     transducer Swap { state pair { "(%@a@b%)" => "(%$b$a%)" } }
    /// }
    /// assert!(Swap.domain().is_equivalent(&TreeLanguage::from(&Pattern::new("(%@@%)")?))?);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn domain(&self) -> TreeLanguage {
        TreeLanguage::new(Set::Domain(self.0.clone()))
    }

    /// The trees whose result is in `language`.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree, treeregex};
    /// treeregex! {
    ///     transducer Swap { state pair { "(%@a@b%)" => "(%$b$a%)" } }
    /// }
    /// let wanted = TreeLanguage::from(&Pattern::new("(%(%1%)(%2%)%)")?);
    /// assert_eq!(Swap.preimage(&wanted).example()?.unwrap().text(), "21");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn preimage(&self, language: &TreeLanguage) -> TreeLanguage {
        self.restrict_output(language).domain()
    }

    /// Whether it is defined on no tree. Its [`domain`](Self::domain) has an example if it is.
    ///
    /// # Errors
    /// If that cannot be decided.
    pub fn is_empty(&self) -> Result<bool, Undecided> {
        self.domain().is_empty()
    }

    /// Proves that whatever it makes of a tree of `input` is in `output`.
    ///
    /// ```
    /// # use treeregex::{Pattern, automata::TreeLanguage, tree, treeregex};
    /// treeregex! {
    ///     transducer Swap { state pair { "(%@a@b%)" => "(%$b$a%)" } }
    /// }
    /// let zero_first = TreeLanguage::from(&Pattern::new("(%(%0%)@%)")?);
    /// let zero_last = TreeLanguage::from(&Pattern::new("(%@(%0%)%)")?);
    /// Swap.prove(&zero_first, &zero_last)?;
    /// assert!(Swap.prove(&zero_first, &zero_first).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// With an input that shows the claim to be false, or with what stands in the way of a proof.
    pub fn prove(&self, input: &TreeLanguage, output: &TreeLanguage) -> Result<(), ProofError> {
        let Some(input) = self.restrict_input(input).preimage(&output.complement()).example()? else { return Ok(()) };
        // The example has been run before, so only code that is not a function of its captures can fail now.
        let output = self.run(&input).map_err(|_| Undecided::new(Obstacle::RustCondition))?;
        Err(ProofError::Refuted(Counterexample { input, output, rules: Vec::new() }))
    }
}

fn require(language: &TreeLanguage) -> Stage {
    Stage::Require(language.0.clone())
}

/// A transducer can be a link in a chain of passes.
impl Pass for Transducer {
    type Input = Tree;
    type Output = Tree;
    type Error = Infallible;
    type __Failure = Infallible;

    fn __apply(&mut self, tree: Tree, run: &mut Run<'_, '_>) -> Result<Tree, PassError> {
        let changed = Transducer::run(self, &tree)?;
        Ok(run.report(&self.0.name(), tree, Some(changed)))
    }
}

impl fmt::Debug for Transducer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
