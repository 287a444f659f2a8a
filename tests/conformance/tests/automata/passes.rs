use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;
use renamed::automata::{Obstacle, ProofError, TreeLanguage};
use renamed::{Outcome, Pattern, Rules, Runner, Template, Tree};
use treeregex_automata::support as lowered;
use treeregex_runtime::support::{Phase, Slot};
use treeregex_syntax::{Mode, Notation};

use super::{like, report, rich, seeds, small};

#[derive(Debug)]
struct Rule {
    phase: Phase,
    template: Template,
    guard: Option<&'static str>,
    skip: bool,
}

/// The result of the real walk, unless that runs out of budget.
fn run(rules: &[Rule], tree: &Tree) -> Option<Tree> {
    let pass = rules.iter().fold(Rules::new("P", ()), |pass, own| {
        let rule = own.template.pattern().rule(|node, captures, ()| {
            let tested = |guard| captures.name(small::guarded_capture(guard)).unwrap().text();
            let holds = own.guard.is_none_or(|guard| small::holds(guard, &tested(guard)));
            let outcome = Outcome::new(own.template.replace(node).unwrap().filter(|_| holds));
            if holds && own.skip { outcome.skip() } else { outcome }
        });
        if own.phase == Phase::Pre { pass.pre(rule) } else { pass.post(rule) }
    });
    Runner::new().budget(2000).run(pass, tree).ok()
}

fn prove(rules: &[Rule], input: &TreeLanguage, output: &TreeLanguage) -> Result<(), ProofError> {
    lowered::prove_rules(lowered::RuleSet::pass("P", rules.iter().map(lower).collect()), input, output, 1_000_000)
}

/// What the macro makes of such a rule, with `i128` as the type of a field `n`.
fn lower(rule: &Rule) -> (lowered::Rule, lowered::Lhs) {
    let pattern = rule.template.pattern();
    let checked =
        treeregex_syntax::Pattern::parse(pattern.as_str(), Notation::Tree, Mode::Exact, &Default::default()).unwrap();
    let mut captures = lowered::CaptureInfo::of(&checked);
    if pattern.capture_names().flatten().eq(["n"]) {
        captures[0].field_type = lowered::FieldType::Integer(lowered::IntegerType::named("i128").unwrap());
    }
    let form = lowered::Form::parse(&rule.template.to_string(), Notation::Tree).unwrap();
    let slots = form.references().map(|reference| reference.target.number(&checked.captures).unwrap() as u32 - 1);
    let splices =
        slots.map(|slot| lowered::Splice { variable: lowered::Variable::Capture(Slot(slot)), call: None }).collect();
    let lowered_rule = lowered::Rule {
        name: pattern.to_string(),
        trigger: lowered::Trigger::Phase(rule.phase),
        has_query: false,
        guard: rule.guard.map(|text| lowered::parse_guard(text, &checked).unwrap()),
        has_opaque_condition: false,
        action: lowered::Action::Fill(lowered::Template { form, splices }),
        skip: rule.skip,
    };
    (lowered_rule, lowered::Lhs::whole(lowered::SharedProgram::Built(Arc::clone(pattern.__program())), captures))
}

#[test]
fn a_proof_never_disagrees_with_running_all_small_trees() {
    let mut counts = BTreeMap::<String, usize>::new();
    for seed in seeds(300) {
        let rng = &mut Rng::with_seed(seed);
        let before = small::variants(rng);
        let after = [&before[..rng.usize(1..=before.len())], &small::variants(rng)[..rng.usize(..=2)]].concat();
        let (input, output) = (small::language(&before), small::language(&after));
        let rules = (0..rng.usize(1..=3)).map(|_| {
            let (pattern, template, guard) = small::rule(rng, &[]);
            let phase = if rng.u8(..3) == 0 { Phase::Pre } else { Phase::Post };
            Rule { phase, template: Template::new(&pattern, &template).unwrap(), guard, skip: rng.u8(..8) == 0 }
        });
        let rules: Vec<_> = rules.collect();
        let case = format!("seed {seed}: {before:?} => {after:?} by {rules:?}");
        let verdict = match prove(&rules, &TreeLanguage::from(&input), &TreeLanguage::from(&output)) {
            Ok(()) => {
                for tree in small::TREES.iter().filter(|tree| input.is_match(*tree)) {
                    assert!(run(&rules, tree).is_some_and(|result| output.is_match(&result)), "{case} on {tree}");
                }
                "proven".into()
            }
            Err(ProofError::Refuted(example)) => {
                assert!(input.is_match(&example.input) && !output.is_match(&example.output), "{case}");
                assert_eq!(run(&rules, &example.input), Some(example.output), "{case}");
                "refuted".into()
            }
            Err(ProofError::Undecided(undecided)) => {
                assert!(
                    matches!(undecided.obstacle(), Obstacle::FeedsItself | Obstacle::WorkLimit),
                    "{case}: {undecided}"
                );
                format!("{:?}", undecided.obstacle())
            }
            Err(other) => panic!("{other}"),
        };
        *counts.entry(verdict).or_default() += 1;
    }
    report("passes", &counts.iter().map(|(name, count)| (name.as_str(), *count)).collect::<Vec<_>>());
    let total = seeds(300).count();
    assert!(counts["proven"] > total / 8 && counts["proven"] + counts["refuted"] > total * 9 / 10, "{counts:?}");
}

/// A template with every capture that one can hold, each in a tree of its own.
fn every_capture(pattern: &Pattern) -> Template {
    let pieces = pattern.capture_names().flatten().filter_map(|name| {
        let forms = [format!("(%${{{name}|,}}%)"), format!("(%${{{name}}}%)"), format!("(%${{{name}}}(%b%)%)")];
        forms.into_iter().find(|form| Template::new(pattern, form).is_ok())
    });
    Template::new(pattern, &format!("(%{}%)", pieces.collect::<String>())).unwrap()
}

#[test]
fn a_proof_sees_the_captures_that_the_engine_gives() {
    let mut refuted = 0;
    for (pattern, samples) in seeds(200).filter_map(rich) {
        let rules = [Rule { phase: Phase::Pre, template: every_capture(&pattern), guard: None, skip: true }];
        for tree in samples.iter().filter(|tree| pattern.is_match(*tree)).take(3) {
            let never = like(&run(&rules, tree).unwrap()).complement();
            match prove(&rules, &like(tree), &never) {
                Err(ProofError::Refuted(_)) => refuted += 1,
                Err(ProofError::Undecided(undecided)) if undecided.obstacle() == Obstacle::RepeatedName => {}
                other => panic!("{pattern} on {tree}: {other:?}"),
            }
        }
    }
    assert!(refuted > 200, "{refuted}");
}
