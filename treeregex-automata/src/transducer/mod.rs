//! Top-down transducers, and what can be made of them.

mod fuse;
mod plan;
mod registers;
mod run;

use std::convert::Infallible;
use std::fmt;
use std::sync::{Arc, Mutex, OnceLock};

use treeregex_runtime::support::{Declaration, Program, Run};
use treeregex_runtime::{Node, Pass, PassError, PassErrorKind, Tree};

use self::plan::Plans;
pub use self::registers::{AsDisplayed, AsInteger, Code, Computed, Inputs, Outputs, call};
use crate::language::Set;
use crate::rules::{Book, SharedProgram, Test, Written};
use crate::world::{Step, World};
use crate::{Counterexample, ProofError, TreeLanguage, Undecided};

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
pub struct Transducer(Arc<Inner>);

struct Inner {
    stages: Vec<Stage>,
    /// Made by the first run, with the first state of each stage that has one.
    loaded: OnceLock<(World, Vec<Option<Step>>)>,
    /// What earlier runs have fused. A run takes one out, so runs on several threads do not wait for each other.
    plans: Mutex<Vec<Plans>>,
}

#[derive(Clone)]
pub(crate) enum Stage {
    Step(Arc<Book>),
    Check(TreeLanguage),
}

/// The Rust code of a rule, with the slots that it reads.
type Compiled = Option<(Code, &'static [u32])>;

/// The transducer that a macro has declared, and has checked.
pub fn declared(name: &str, rules: Vec<(Declaration, &'static Program, Compiled)>) -> Transducer {
    let rules = rules.into_iter().filter_map(|(declaration, program, code)| {
        Some(Written { declaration, test: Test::of(SharedProgram::Static(program), "").ok()?, code })
    });
    Book::new(name, rules.collect())
        .map_or_else(|_| Transducer::new(vec![Stage::Check(TreeLanguage::empty())]), Transducer::__of)
}

impl Transducer {
    fn new(stages: Vec<Stage>) -> Self {
        Transducer(Arc::new(Inner { stages, loaded: OnceLock::new(), plans: Mutex::default() }))
    }

    #[doc(hidden)]
    pub fn __of(book: Book) -> Self {
        // Without rules it has no state, and is defined nowhere.
        Transducer::new(vec![if book.is_pass {
            Stage::Check(TreeLanguage::empty())
        } else {
            Stage::Step(Arc::new(book))
        }])
    }

    /// The transducer that leaves every tree as it is.
    pub fn identity() -> Self {
        Transducer::new(Vec::new())
    }

    pub(crate) fn stages(&self) -> &[Stage] {
        &self.0.stages
    }

    /// What it makes of `tree`. A result that is not one tree is wrapped in one.
    ///
    /// # Errors
    /// If a state has no rule for a tree, a restriction does not hold, a field does not convert, or the result is too large.
    pub fn run<'t>(&self, tree: impl Into<Node<'t>>) -> Result<Tree, PassError> {
        let (world, steps) = self.0.loaded.get_or_init(|| {
            let mut world = World::default();
            let step = |stage: &Stage| if let Stage::Step(book) = stage { Some(world.add_book(book)) } else { None };
            let steps = self.stages().iter().map(step).collect();
            (world, steps)
        });
        let mut plans = self.0.plans.lock().ok().and_then(|mut spare| spare.pop()).unwrap_or_else(Plans::new);
        let (mut tree, mut done) = (tree.into().to_tree(), 0);
        while let Some(stage) = self.stages().get(done) {
            let row = || steps[done..].iter().map_while(|step| *step);
            match stage {
                Stage::Step(_) => tree = run::run(world, &mut plans, row(), &tree)?,
                Stage::Check(language) if language.contains(&tree) => {}
                Stage::Check(_) => {
                    return Err(PassError::__new(PassErrorKind::Restricted, &self.name(), None, tree.node()));
                }
            }
            done += row().count().max(1);
        }
        self.0.plans.lock().into_iter().zip([plans]).for_each(|(mut spare, plans)| spare.push(plans));
        Ok(tree)
    }

    /// This transducer and then `next`, fused into one walk.
    #[must_use]
    pub fn compose(&self, next: &Transducer) -> Self {
        Transducer::new([self.stages(), next.stages()].concat())
    }

    /// The same, but defined only on the trees of `language`.
    #[must_use]
    pub fn restrict_input(&self, language: &TreeLanguage) -> Self {
        Transducer::new([&[Stage::Check(language.clone())], self.stages()].concat())
    }

    /// The same, but defined only where its result is in `language`.
    #[must_use]
    pub fn restrict_output(&self, language: &TreeLanguage) -> Self {
        Transducer::new([self.stages(), &[Stage::Check(language.clone())]].concat())
    }

    /// The trees on which it is defined.
    pub fn domain(&self) -> TreeLanguage {
        TreeLanguage::new(Set::Domain(self.clone()))
    }

    /// The trees whose result is in `language`.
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
    /// # Errors
    /// With an input that shows the claim to be false, or with what stands in the way of a proof.
    pub fn prove(&self, input: &TreeLanguage, output: &TreeLanguage) -> Result<(), ProofError> {
        let Some(input) = self.restrict_input(input).preimage(&output.complement()).example()? else { return Ok(()) };
        // The example has been run before, so only code that is not a function of its captures can fail now.
        let output = self.run(&input).map_err(|_| Undecided::new(crate::Obstacle::RustCondition))?;
        Err(ProofError::Refuted(Counterexample { input, output, rules: Vec::new() }))
    }

    fn name(&self) -> String {
        let names = self
            .stages()
            .iter()
            .filter_map(|stage| if let Stage::Step(book) = stage { Some(&*book.name) } else { None });
        names.collect::<Vec<_>>().join(", ")
    }
}

/// A transducer can be a link in a chain of passes.
impl Pass for Transducer {
    type Input = Tree;
    type Output = Tree;
    type Error = Infallible;
    type __Failure = Infallible;

    fn __apply(&mut self, tree: Tree, run: &mut Run<'_, '_>) -> Result<Tree, PassError> {
        let changed = Transducer::run(self, &tree)?;
        Ok(run.report(&self.name(), tree, Some(changed)))
    }
}

impl fmt::Debug for Transducer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut list = f.debug_tuple("Transducer");
        for stage in self.stages() {
            match stage {
                Stage::Step(book) => list.field(&book.name),
                Stage::Check(language) => list.field(language),
            };
        }
        list.finish()
    }
}
