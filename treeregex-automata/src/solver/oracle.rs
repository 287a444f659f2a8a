//! The evaluation of one case.
//!
//! When the evaluator asks about a part, the part's class is split. The evaluation goes on with the first answer, and
//! a copy of the task is scheduled for each other one, now or when it is found. What Rust code decides is a *guess*: an
//! extra unknown that can be any text, and that is split in the same way.

use super::case::{ClassId, KIND, MAX_UNROLLED, Part};
use super::partition::{Guess, Partition, Task};
use crate::eval::{Eval, Evaluated, Oracle, Stop};
use crate::problem::RuleId;
use crate::rules::{Action, IntegerTest, LinkedRule, OutputShape, Predicate};
use crate::terms::{Abort, DfaId, DfaState, Hedge, Question, QuestionId, TermId, TreeTerm, Var};

pub(super) struct CaseOracle<'p> {
    partition: &'p mut Partition,
    task: Task,
    /// Counts the answers that a wider class could not give.
    narrow_answers: u32,
}

impl AsRef<Partition> for CaseOracle<'_> {
    fn as_ref(&self) -> &Partition {
        self.partition
    }
}

impl AsMut<Partition> for CaseOracle<'_> {
    fn as_mut(&mut self) -> &mut Partition {
        self.partition
    }
}

impl<'p> CaseOracle<'p> {
    pub fn new(partition: &'p mut Partition, task: Task) -> Self {
        CaseOracle { partition, task, narrow_answers: 0 }
    }

    /// The task, with its case narrowed to the answers that the evaluation went on with.
    pub fn into_task(self) -> Task {
        self.task
    }

    /// The answer of the case to the question of its split.
    pub fn evaluate(eval: &mut Eval<'_, Self>) -> Evaluated {
        let CaseOracle { partition, task, .. } = &eval.oracle;
        let question = eval.memo.terms.questions[partition.splits[task.split].question];
        let whole = eval.term(TreeTerm::Parts { kind: KIND, items: Part::Hedge.after(0) });
        eval.ask(whole, question)
    }

    /// The unknown for `guess`, which starts as any member of `class`.
    fn guess(&mut self, guess: Guess, class: ClassId) -> Var {
        let var = self.partition.guesses.intern(guess).var();
        if self.task.case.get(var).is_none() {
            self.task.case.set(var, class);
        }
        var
    }
}

impl Eval<'_, CaseOracle<'_>> {
    /// Gives `reader` the items of the case.
    ///
    /// For a pattern with few children, the case lists them one by one, which spares a class for each hedge.
    fn read_parts(&mut self, mut reader: DfaId) -> Evaluated {
        let mut children = 0;
        while !self.is_sink(reader) {
            let rest = Part::Hedge.after(children);
            match self.oracle.task.case.get(rest) {
                Some(ClassId::HEDGES) if children <= MAX_UNROLLED && self.takes_few_children(reader) => {
                    let mut with_child = self.oracle.task.clone();
                    with_child.case.unroll(children, true);
                    self.oracle.partition.schedule(with_child);
                    self.oracle.task.case.unroll(children, false);
                }
                Some(_) => return self.ask_class(rest, Question::Items(reader)),
                None => {}
            }
            let text = Part::Text.after(children);
            reader = self.memoized_effect(reader, text, |eval| eval.read_unknown(reader, Hedge::Text(text), true))?;
            let child = Part::Child.after(children);
            if self.oracle.task.case.get(child).is_none() {
                return self.finish(reader);
            }
            reader = self.memoized_effect(reader, child, |eval| {
                let tree = eval.term(TreeTerm::Unknown(child));
                eval.step_tree(reader, tree)
            })?;
            children += 1;
        }
        Ok(reader)
    }

    /// Whether `reader` is matching a pattern whose children a case can list.
    fn takes_few_children(&self, reader: DfaId) -> bool {
        match self.memo.terms[reader] {
            DfaState::Matching(ref set) => self.problem.routine(set.routine).prefilter.max_children <= MAX_UNROLLED,
            DfaState::Mapping { step, inner } => {
                self.problem.state(step).shape == OutputShape::OneTree && self.takes_few_children(inner)
            }
            _ => false,
        }
    }

    /// What `read` makes of `reader`, given that it asks only `var`.
    fn memoized_effect(&mut self, reader: DfaId, var: Var, read: impl FnOnce(&mut Self) -> Evaluated) -> Evaluated {
        let CaseOracle { partition, task, narrow_answers: narrow_before } = &self.oracle;
        let narrow_before = *narrow_before;
        let class = task.case.class(var);
        if let Some(&known) =
            [partition.classes[class].wider, class].iter().find_map(|&class| partition.effects.get(&(reader, class)))
        {
            return Ok(known);
        }
        let after = read(self)?;
        let CaseOracle { partition, task, narrow_answers } = &mut self.oracle;
        if !task.case.has_guesses() {
            let narrowed = task.case.class(var);
            let holds_for = if *narrow_answers == narrow_before { partition.classes[narrowed].wider } else { narrowed };
            partition.effects.insert((reader, holds_for), after);
        }
        Ok(after)
    }

    /// The answer that all texts of a class wider than `class` give, if they agree.
    fn wider_answer(&mut self, class: ClassId, question: QuestionId) -> Evaluated<Option<DfaId>> {
        let wider = self.oracle.partition.classes[class].wider;
        if wider == class {
            return Ok(None);
        }
        if self.oracle.partition.fact(wider, question).is_none() {
            self.split(wider, question)?;
        }
        Ok(self.oracle.partition.fact(wider, question))
    }

    /// The first answer that the class of `var` has. The case goes on with each other one as a task of its own.
    fn ask_class(&mut self, var: Var, question: Question) -> Evaluated {
        let class = self.oracle.task.case.class(var);
        let question = self.memo.terms.questions.intern(question);
        if let Some(answer) = self.wider_answer(class, question)? {
            return Ok(answer);
        }
        self.oracle.narrow_answers += 1;
        if let Some(answer) = self.oracle.partition.fact(class, question) {
            return Ok(answer);
        }
        let split = self.split(class, question)?;
        let CaseOracle { partition, task, .. } = &mut self.oracle;
        let may_find_more = partition.case_count(class) > 0;
        if may_find_more {
            partition.splits[split].waiting.push((task.clone(), var));
        }
        let answer_count = partition.answers(split).len();
        for position in 1..answer_count {
            partition.resume(task.clone(), var, partition.answers(split)[position].1);
        }
        let Some(&(answer, subclass)) = partition.answers(split).first() else {
            assert!(may_find_more, "a complete split has an answer");
            return Err(Stop::Suspended);
        };
        task.case.set(var, subclass);
        self.memo.spend(answer_count).map(|()| answer)
    }

    /// Tests a text that is guessed.
    fn test_guess(&mut self, text: Var, predicate: &Predicate) -> Evaluated {
        let start = self.predicate_dfa(predicate);
        self.read_unknown(start, Hedge::Text(text), true)
    }

    /// Goes on with both yes and no.
    fn guess_either_way(&mut self, guess: Guess) -> Evaluated<bool> {
        let text = self.oracle.guess(guess, ClassId::TEXTS);
        let is_empty = self.test_guess(text, &Predicate::Equals(String::new()))?;
        self.truth(is_empty)
    }
}

impl Oracle for CaseOracle<'_> {
    fn ask(eval: &mut Eval<'_, Self>, var: Var, question: Question) -> Evaluated {
        match question {
            Question::Items(reader) if var == Part::Hedge.after(0) => eval.read_parts(reader),
            _ => eval.ask_class(var, question),
        }
    }

    fn fires(
        eval: &mut Eval<'_, Self>,
        rule: RuleId,
        tree: TermId,
        decide: impl FnOnce(&mut Eval<'_, Self>) -> Evaluated<bool>,
    ) -> Evaluated<bool> {
        if let Some(fires) = eval.oracle.task.case.decision(rule, tree) {
            eval.oracle.narrow_answers += 1;
            return Ok(fires);
        }
        let fires = decide(eval)?;
        eval.oracle.task.case.decide(rule, tree, fires);
        Ok(fires)
    }

    fn guard(eval: &mut Eval<'_, Self>, rule: RuleId, matched: TermId) -> Evaluated<bool> {
        let linked = eval.problem.rule(rule);
        let holds = match eval.understood_guard(rule, matched) {
            // A query is tried before the fields are converted. If it fails, the run goes on without this rule.
            Err(Stop::Abort(Abort::Conversion)) if linked.has_query => false,
            other => other?,
        };
        if !holds || !linked.is_conditional() {
            return Ok(holds);
        }
        // One tree gets one guess, but a guard with state may give its copies different answers.
        let copies_input = |other: &LinkedRule| {
            other.is_pre() && matches!(&other.action, Action::Fill(rhs) if rhs.may_duplicate(&other.lhs))
        };
        if eval.problem.rule_set(rule.rule_set).rules.iter().any(copies_input) {
            return Err(Abort::OpaqueGuard(rule).into());
        }
        eval.guess_either_way(Guess::Condition { rule, matched })
    }

    fn converts(eval: &mut Eval<'_, Self>, rule: RuleId, matched: TermId) -> Evaluated<bool> {
        eval.guess_either_way(Guess::Conversion { rule, matched })
    }

    fn computed(eval: &mut Eval<'_, Self>, rule: RuleId, output: u32, matched: TermId, reader: DfaId) -> Evaluated {
        let text = eval.oracle.guess(Guess::Computed { rule, output, matched }, ClassId::TEXTS);
        let code = eval.problem.rule(rule).code.as_ref().expect("only code computes a value");
        let Some(ty) = code.computed[output as usize] else { return eval.feed(reader, Hedge::Text(text)) };
        if eval.test_guess(text, &Predicate::Integer(IntegerTest::Fits(ty)))? != DfaId::TRUE {
            return Err(Stop::Infeasible);
        }
        eval.read_reprinted(reader, Hedge::Text(text))
    }

    /// Rules that take apart what other rules made can ask ever deeper questions. Past some depth,
    /// any tree that is in the same named languages answers them. That over-approximates.
    fn stand_in(eval: &mut Eval<'_, Self>, output: TermId, question: Question) -> Evaluated<Option<TermId>> {
        let Question::Captured { routine, .. } = question else { return Ok(None) };
        let Some(abstraction) = &eval.oracle.partition.abstraction else { return Ok(None) };
        let is_of_pass = matches!(eval.memo.terms[output], TreeTerm::Output { step, .. } if eval.problem.is_pass(step));
        if !is_of_pass || eval.memo.terms.depth_of(question) <= abstraction.exact_depth {
            return Ok(None);
        }
        let agreed_on = [&[routine], &abstraction.named[..]].concat();
        eval.oracle.partition.has_stand_ins = true;
        let var = eval.oracle.guess(Guess::StandIn { output }, ClassId::TREES);
        let stand_in = eval.term(TreeTerm::Unknown(var));
        for routine in agreed_on {
            let real = eval.ask(output, Question::Accepts(routine));
            let real = eval.catch(real)?;
            let guessed = eval.ask(stand_in, Question::Accepts(routine));
            if eval.catch(guessed)? != real {
                return Err(Stop::Infeasible);
            }
        }
        Ok(Some(stand_in))
    }

    fn contradiction(&self) -> Stop {
        assert!(self.partition.has_stand_ins, "only a stand-in can answer otherwise than the real tree");
        Stop::Infeasible
    }
}
