//! `#[first_match]`: at most one rule fires at each tree and phase.

use treeregex::{Pattern, Rules, Template, tree, treeregex};

#[test]
fn each_phase_ends_with_the_first_action_that_runs() {
    treeregex! {
        #[first_match]
        pass Trace(log: Vec<String>) {
            pre "@" if log.is_empty() => log.push("root".into()),
            pre node @ "@" => log.push(format!("<{}", node.text())),
            pre "@" => log.push("never".into()),
            post "(%a%)" => "(%b%)",
            post node @ "@" => log.push(format!(">{}", node.text())),
        }
    }
    let mut trace = Trace::new(Vec::new());
    trace.run(tree!("(%-(%a%)%)")).unwrap();
    assert_eq!(trace.log, ["root", "<a", ">-b"]);
}

#[test]
fn rules_take_the_selection_after_a_run() {
    let [a, b] = ["(%a%)", "(%b%)"].map(|source| Pattern::new(source).unwrap());
    let to_b = Template::new(&a, "(%b%)").unwrap();
    let to_c = Template::new(&b, "(%c%)").unwrap();
    let mut rules = Rules::new("Shift", ()).post(to_b.rule()).post(to_c.rule());
    assert_eq!(rules.run(tree!("(%a%)")).unwrap().text(), "c");
    assert_eq!(rules.first_match().run(tree!("(%a%)")).unwrap().text(), "b");
}

#[test]
fn a_proof_knows_that_the_next_rule_is_not_tried() {
    treeregex! {
        struct Early = "(%[ab]%)";
        struct Late = "(%[bc]%)";
        struct Last = "(%c%)";
        struct First = "(%a%)";
        struct Second = "(%b%)";

        #[prove]
        #[first_match]
        #[allow(treeregex::dead_template)]
        pass Shift: First => Second { post "(%a%)" => "(%b%)", post "(%b%)" => "(%c%)" }

        #[first_match]
        pass StopsShort: Early => Last { post "(%a%)" => "(%b%)", post Late => "(%c%)" }
    }
    assert_eq!(Shift.run(First::check(tree!("(%a%)")).unwrap()).unwrap().text(), "b");
    assert!(StopsShort.run(Early::check(tree!("(%a%)")).unwrap()).is_err());
    #[cfg(feature = "automata")]
    {
        use treeregex::automata::{ProofError, prove};
        let Err(ProofError::Refuted(example)) = prove::<StopsShort>() else { panic!("it is not refuted") };
        assert_eq!(example.output.text(), "b");
    }
}
