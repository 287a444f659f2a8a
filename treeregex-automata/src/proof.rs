//! Proofs that a pass takes one language into another.

use std::sync::Arc;

use treeregex_runtime::support::{DeclaredPass, Entry, Fault, Phase, Stage};
use treeregex_runtime::{Fails, Outcome, Rule, Rules, Tree};

use crate::rules::{Action, Book, Rule as Resolved, SharedProgram, Source, Template, Test, Written};
use crate::search::{self, WORK};
use crate::solver::Solver;
use crate::world::{Formula, Link, World};
use crate::{Counterexample, Obstacle, ProofError, TreeLanguage, Undecided};

/// How deep the questions about a rule's result are answered exactly, in the first search and in the next.
const EXACT_DEPTHS: [u32; 2] = [1, 5];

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
    let language = |program: Option<_>| {
        program.map_or_else(TreeLanguage::all, |own| TreeLanguage::__matching(SharedProgram::Static(own), 0))
    };
    let rules = P::__RULES.iter().zip(P::__table().programs()).map(|(declaration, program)| {
        let test = Test::of(SharedProgram::Static(program), &declaration.variant).ok()?;
        let mut declaration = declaration.clone();
        // A variant that is imported under another name could be any of them.
        if !declaration.variant.is_empty() && program.variants.len() > 1 && test.routine == 0 {
            (declaration.is_conditional, declaration.bindings) = (true, Vec::new().into());
        }
        Some(Written { declaration, test, code: None })
    });
    // The macro has checked all that is checked here.
    let book = rules.collect::<Option<_>>().and_then(|rules| Book::new(P::__table().name(), rules).ok());
    let book = book.ok_or_else(|| Undecided::new(Obstacle::RustValue))?;
    prove_book(book, &language(P::Input::__language()), &language(P::Output::__language()), WORK)
}

/// Like [`prove`], for rules that are given as data.
pub fn prove_book(book: Book, input: &TreeLanguage, output: &TreeLanguage, mut work: u64) -> Result<(), ProofError> {
    let (book, mut world) = (Arc::new(book), World::default());
    let links = [Link::Check(world.add_language(input)), Link::Step(world.add_book(&book))];
    let outside = Formula::Not(world.add_language(output));
    let outside = Link::Check(world.add_formula(outside));
    let formula = world.add_formula(Formula::Through(links.into_iter().chain([outside]).collect()));
    let confirm = |tree: Tree| {
        let (result, fired) = run(&book, &tree).filter(|_| input.contains(&tree))?;
        let rules = fired.into_iter().map(|index| (index, book.rules[index].name.clone())).collect();
        (output.decide(result.node()) == Some(false)).then_some(Counterexample { input: tree, output: result, rules })
    };
    let mut found = Ok(None);
    for depth in EXACT_DEPTHS {
        let mut solver = Solver::new(&world, work, depth).map_err(Undecided::from)?;
        found = search::find(&mut solver, &world, formula, confirm);
        work = solver.memory.work;
        if found.is_ok() || !solver.classes.has_stand_ins || work == 0 {
            break;
        }
    }
    found?.map_or(Ok(()), |example| Err(ProofError::Refuted(example)))
}

/// The real pass's result, and the rules that fired. `None` if it fails, or needs Rust code.
fn run(book: &Book, tree: &Tree) -> Option<(Tree, Vec<usize>)> {
    let anything = treeregex_syntax::lower::anything();
    let mut pass = Rules::<_, Fails<()>>::fallible(&book.name, Vec::new());
    for (index, own) in book.rules.iter().enumerate() {
        let entry = Entry { phase: Phase::Post, name: &own.name, remembers: true, program: &anything, condition: None };
        let rule = Rule::__new(entry, move |node, cache, fired: &mut Vec<usize>| {
            let Some(found) = own.test.capture(node, cache)? else { return Ok(None) };
            let outcome = fire(own, node, found).ok_or(Fault::Action(()))?;
            fired.extend(outcome.as_ref().map(|_| index).filter(|index| !fired.contains(index)));
            Ok(outcome.map(|outcome| if own.skip { outcome.skip() } else { outcome }))
        });
        pass = if own.is_pre { pass.pre(rule) } else { pass.post(rule) };
    }
    let result = pass.run(tree).ok()?;
    Some((result, pass.into_state()))
}

type Found<'c, 't> = treeregex_runtime::support::Found<'c, 't>;

/// What a rule whose pattern matches does, if that can be told.
fn fire<'t>(rule: &Resolved, node: treeregex_runtime::Node<'t>, found: Found<'_, 't>) -> Option<Option<Outcome>> {
    let number = |slot| found.one::<&str>(slot).map(str::parse::<i128>).transpose().ok();
    for &(slot, conversion) in &rule.test.conversions {
        conversion.admits(found.one(slot).unwrap_or("0")).then_some(())?;
    }
    let mut test = |slot, check: crate::rules::Check<'_>| check.holds(found.one(slot).unwrap_or_default());
    if !rule.guard.as_ref().map_or(Ok(true), |guard| guard.decide(&mut test)).ok()? {
        return Some(None);
    }
    let fill = |template: &Template| {
        template.form.fill(|piece, _, draft| {
            match template.values[piece].map(|value| (value.source, value.is_number)) {
                Some((Source::Capture(slot), true)) => {
                    draft.text(&number(slot).flatten().map(|own| own.to_string()).unwrap_or_default())
                }
                Some((Source::Capture(slot), false)) => found.add_to(slot, template.separator(piece as u32), draft),
                _ => draft.tree(node.to_tree()),
            }
        })
    };
    match &rule.action {
        _ if rule.is_conditional => None,
        Action::Nothing => Some(Some(Outcome::keep())),
        Action::Template(template) => Some(Some(Outcome::new(fill(template)))),
        Action::Descend(_) | Action::Unknown(_) => None,
    }
}
