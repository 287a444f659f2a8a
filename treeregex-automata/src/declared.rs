//! Proofs from a test. The macro has left each rule in the program as data; here it is linked with its matcher.
//!
//! The macro had only names to go by. What they stand for is settled here, with the help of rustc.

use treeregex_runtime::support::{Program, RoutineIndex, Selection, Stage};
use treeregex_runtime::{Matcher, Node, Pass, Tree};

use crate::error::ProofError;
use crate::language::TreeLanguage;
use crate::proof::prove_rules;
use crate::rules::{Action, CaptureInfo, Lhs, Rule, RuleSet, SharedProgram, Variable};
use crate::search::WORK;

/// A pass that `treeregex!` declared. It is not meant to be implemented by hand.
#[diagnostic::on_unimplemented(message = "`{Self}` is not a single pass declared by `treeregex!`")]
pub trait DeclaredPass: Pass {
    #[doc(hidden)]
    const __NAME: &'static str;

    #[doc(hidden)]
    const __SELECTION: Selection;

    #[doc(hidden)]
    fn __rules() -> Vec<DeclaredRule>;
}

/// A matcher with a description of its captures.
pub trait DeclaredMatcher: Matcher {
    /// For each variant.
    const __CAPTURES: &'static [&'static [CaptureInfo]];
}

/// Whether the matcher of a rule gives, for a tree, the variant that the rule names. `None` if it gives nothing.
type Destructures = fn(Node<'_>) -> Option<bool>;

/// A rule of a [`DeclaredPass`].
pub struct DeclaredRule {
    rule: Rule,
    program: &'static Program,
    captures: &'static [&'static [CaptureInfo]],
    binds_variables: bool,
    /// Whether its guard calls a method of the user's in place of the one that was lowered.
    has_shadowed_call: bool,
    variant: Option<(&'static str, Destructures)>,
}

impl DeclaredRule {
    /// `bind` is never called. It takes a matcher apart as the rule does, and so tells rustc which
    /// one that is. It returns a closure for each name that the rule is thought to bind.
    pub fn new<M: DeclaredMatcher, B: Bindings>(rule: Rule, _bind: impl Fn(M) -> B) -> Self {
        DeclaredRule {
            rule,
            program: M::__program(),
            captures: M::__CAPTURES,
            binds_variables: B::ARE_VARIABLES,
            has_shadowed_call: false,
            variant: None,
        }
    }

    /// Notes the last name in the path of the rule's Rust pattern, which may be that of a variant.
    pub fn for_variant(self, name: &'static str, destructures: Destructures) -> Self {
        DeclaredRule { variant: Some((name, destructures)), ..self }
    }

    /// Notes whether one call in the rule's guard reaches the method that it was taken for.
    pub fn with_call(self, is_unshadowed: bool) -> Self {
        DeclaredRule { has_shadowed_call: self.has_shadowed_call || !is_unshadowed, ..self }
    }

    fn link(self) -> (Rule, Lhs) {
        let lhs = self.lhs();
        let is_certain = lhs.is_some() && self.binds_variables && !self.has_shadowed_call;
        let mut rule = self.rule;
        if !is_certain {
            rule.has_opaque_condition = true;
            rule.guard = None;
        }
        if !self.binds_variables
            && let Action::Fill(template) = &mut rule.action
        {
            template.splices.iter_mut().for_each(|splice| splice.variable = Variable::Opaque);
        }
        (rule, lhs.unwrap_or_else(|| Lhs::whole(SharedProgram::Static(self.program), Vec::new())))
    }

    /// `None` if the rule is for a variant, and it is not certain for which: an import can give it any name.
    fn lhs(&self) -> Option<Lhs> {
        let program = SharedProgram::Static(self.program);
        if let [only] = self.captures {
            return Some(Lhs::whole(program, only.to_vec()));
        }
        let Some((name, destructures)) = self.variant else { return Some(Lhs::whole(program, Vec::new())) };
        let variants = &self.program.variants;
        let position = variants.iter().position(|variant| variant.name == name)?;
        let earlier = variants[..position].iter().map(|variant| variant.routine).collect();
        let lhs =
            Lhs { program, routine: variants[position].routine, earlier, captures: self.captures[position].to_vec() };
        let is_another = matches!(example(&lhs), Some(tree) if destructures(tree.node()) == Some(false));
        (!is_another).then_some(lhs)
    }
}

/// A tree for which an enum chooses the variant of `lhs`, if one is found quickly.
fn example(lhs: &Lhs) -> Option<Tree> {
    const WORK: u64 = 100_000;
    let matching = |routine| TreeLanguage::__matching(lhs.program.clone(), routine);
    let chosen = lhs.earlier.iter().fold(matching(lhs.routine), |rest, &earlier| rest.difference(&matching(earlier)));
    chosen.__example(WORK).ok()?
}

/// A closure `move || name` for each name, as nested pairs that end in `()`.
///
/// In a Rust pattern a name can also be a constant. A closure holds a variable, and so has its size, but no constant.
pub trait Bindings {
    const ARE_VARIABLES: bool;
}

impl Bindings for () {
    const ARE_VARIABLES: bool = true;
}

impl<T, Closure: FnOnce() -> T, Rest: Bindings> Bindings for (Closure, Rest) {
    const ARE_VARIABLES: bool = size_of::<Closure>() == size_of::<T>() && Rest::ARE_VARIABLES;
}

/// Proves that the pass `P` takes every tree of its input language into its output language.
///
/// It decides what `#[prove]` does, but the languages and matchers may be declared anywhere.
///
/// ```
/// use treeregex::automata::{ProofError, prove};
/// use treeregex::treeregex;
///
/// treeregex! { enum Expr { Name = r"(%[a-z]%)", Not = r"(%!(?&Expr)%)" } }
/// treeregex! { struct Short = r"(%[a-z]|!(%[a-z]%)%)"; }
/// treeregex! {
///     pass Simplify: Expr => Short { post r"(%!(%!@x%)%)" => "$x" }
///     pass Forget: Expr => Short { post r"(%!(%!(%a%)%)%)" => "(%a%)" }
/// }
///
/// prove::<Simplify>()?;
/// let Err(ProofError::Refuted(example)) = prove::<Forget>() else { panic!() };
/// assert_eq!(example.output.text(), "!!b");
/// # Ok::<(), ProofError>(())
/// ```
///
/// # Errors
/// With an input that shows the claim to be false, or with what stands in the way of a proof.
pub fn prove<P: DeclaredPass>() -> Result<(), ProofError> {
    let rules = P::__rules().into_iter().map(DeclaredRule::link).collect();
    let rule_set = RuleSet::pass(P::__NAME, rules).selecting(P::__SELECTION);
    prove_rules(rule_set, &language::<P::Input>(), &language::<P::Output>(), WORK)
}

fn language<S: Stage>() -> TreeLanguage {
    let matching = |program| TreeLanguage::__matching(SharedProgram::Static(program), RoutineIndex::MAIN);
    S::__language().map_or_else(TreeLanguage::all, matching)
}
