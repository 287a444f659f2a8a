//! The evaluation of one case, which goes on with each answer that a part can give.

use std::cmp::Ordering;

use treeregex_runtime::support::Conversion;

use super::texts::Reading;
use super::{ClassId, Classes, Content, HIDDEN, Hidden, KIND, Part, ROWS, TEXTS, TREES, Task, UNROLLED};
use crate::eval::{Eval, Flow, Oracle, Stop, passes};
use crate::rules::{Action, Check, NumberTest, Outline};
use crate::terms::{Abort, Form, KindTest, Machine, Question, Row, State, Subject, Var};
use crate::world::RuleId;

pub(super) struct Trial<'c> {
    pub classes: &'c mut Classes,
    pub task: Task,
    /// Counts the answers that a wider class could not give.
    pub narrow_answers: u32,
}

impl Trial<'_> {
    /// The answer of the case to the question of its split.
    pub fn run(eval: &mut Eval<'_, Self>) -> Flow {
        let Trial { classes, task, .. } = &eval.oracle;
        let question = eval.memory.terms.questions[classes.splits[task.split as usize].question];
        let whole = eval.subject(Form::Parts(KIND, Part::Row.at(0)));
        eval.ask(whole, question)
    }

    /// Gives `state` the items of the case.
    ///
    /// For a pattern with few children, the case lists them one by one, which spares a class for each row.
    fn items(eval: &mut Eval<'_, Self>, mut state: State) -> Flow {
        for children in 0.. {
            let (row, text, child) = (Part::Row.at(children), Part::Text.at(children), Part::Child.at(children));
            match eval.oracle.task.case.get(row) {
                _ if eval.memory.terms.is_final(state) => break,
                Some(ROWS) if children <= UNROLLED && most_children(eval, state) <= UNROLLED as usize => {
                    let mut longer = eval.oracle.task.clone();
                    longer.case.unroll(children, true);
                    eval.oracle.classes.schedule(longer);
                    eval.oracle.task.case.unroll(children, false);
                }
                Some(_) => return Self::ask_class(eval, row, Question::Items(state)),
                None => {}
            }
            state = Self::effect(eval, state, text, |eval| eval.read(state, Row::Text(text), true))?;
            if eval.oracle.task.case.get(child).is_none() {
                return eval.finish(state);
            }
            state = Self::effect(eval, state, child, |eval| {
                let tree = eval.subject(Form::Var(child));
                eval.step_tree(state, tree)
            })?;
        }
        Ok(state)
    }

    /// What `read` makes of `state`, given that it asks only `var`.
    fn effect(
        eval: &mut Eval<'_, Self>,
        state: State,
        var: Var,
        read: impl FnOnce(&mut Eval<'_, Self>) -> Flow,
    ) -> Flow {
        let class = |eval: &Eval<'_, Self>| eval.oracle.task.case.get(var).ok_or(Stop::Halt);
        let (own, classes) = (class(eval)?, &eval.oracle.classes);
        if let Some(&known) =
            [classes.class(own).wider, own].iter().find_map(|&class| classes.effects.get(&(state, class)))
        {
            return Ok(known);
        }
        let narrow_answers = eval.oracle.narrow_answers;
        let after = read(eval)?;
        let (own, Trial { classes, task, narrow_answers: now }) = (class(eval)?, &mut eval.oracle);
        if !task.case.has_hidden() {
            classes.effects.insert((state, if *now == narrow_answers { classes.class(own).wider } else { own }), after);
        }
        Ok(after)
    }

    /// The answer that all texts of a class wider than `class` give, if they agree.
    fn wider_answer(eval: &mut Eval<'_, Self>, class: ClassId, question: u32) -> Flow<Option<State>> {
        let wider = eval.oracle.classes.class(class).wider;
        if wider == class {
            return Ok(None);
        }
        if eval.oracle.classes.fact(wider, question).is_err() {
            Self::split(eval, wider, question)?;
        }
        Ok(eval.oracle.classes.fact(wider, question).ok())
    }

    /// The split of `class`. One of kinds or texts is complete at once, and becomes a fact if it has one answer.
    fn split(eval: &mut Eval<'_, Self>, class: ClassId, question: u32) -> Flow<u32> {
        let known = eval.oracle.classes.splits.len() as u32;
        let split = eval.oracle.classes.split(class, question);
        if split < known {
            return Ok(split);
        }
        let classes = &*eval.oracle.classes;
        let parts = match (&classes.class(class).content, eval.memory.terms.questions[question]) {
            (Content::Kinds(kinds), Question::Kind(test)) => divide_kinds(eval, kinds, test),
            (Content::Texts(texts), Question::Read(state, is_last)) => {
                let wider = classes.split_of.get(&(classes.class(class).wider, question)).filter(|&&own| own != split);
                let most = wider.map(|&own| classes.splits[own as usize].answers.len());
                texts.clone().divide(eval, Reading(state, is_last), most)?
            }
            _ => return Ok(split),
        };
        let classes = &mut *eval.oracle.classes;
        if let [(answer, ..)] = parts[..] {
            classes.classes[class as usize].facts = classes.facts_with(class, question, answer);
            classes.splits[split as usize].answers.push((answer, class));
            return Ok(split);
        }
        // What patterns have found out about a text is worth sharing. What guards add to that is not.
        let is_guard = matches!(eval.memory.terms.questions[question], Question::Read(state, _) if matches!(eval.memory.terms[state], Machine::Number(..)));
        for (answer, content, size) in parts {
            let part = classes.add(content, classes.facts_with(class, question, answer), size);
            if is_guard {
                classes.classes[part as usize].wider = classes.class(class).wider;
            }
            classes.splits[split as usize].answers.push((answer, part));
        }
        Ok(split)
    }

    /// The first answer that the class of `var` has. The case goes on with each other one as a task of its own.
    fn ask_class(eval: &mut Eval<'_, Self>, var: Var, question: Question) -> Flow {
        let Trial { task, .. } = &mut eval.oracle;
        let (class, question) = (task.case.get(var).ok_or(Stop::Halt)?, eval.memory.terms.questions.number(question));
        if let Some(answer) = Self::wider_answer(eval, class, question)? {
            return Ok(answer);
        }
        eval.oracle.narrow_answers += 1;
        if let Ok(answer) = eval.oracle.classes.fact(class, question) {
            return Ok(answer);
        }
        let split = Self::split(eval, class, question)? as usize;
        let Trial { classes, task, .. } = &mut eval.oracle;
        if !classes.cases(class).is_empty() {
            classes.splits[split].waiting.push((task.clone(), var));
        }
        let count = classes.splits[split].answers.len();
        for index in 1..count {
            classes.resume(task.clone(), var, classes.splits[split].answers[index].1);
        }
        let &(answer, part) = classes.splits[split].answers.first().ok_or(Stop::Halt)?;
        task.case.set(var, part);
        eval.memory.spend(count).map(|()| answer)
    }

    /// The variable for `hidden`, which starts as any member of `class`.
    fn hide(&mut self, hidden: Hidden, class: ClassId) -> Var {
        let var = Var(HIDDEN + self.classes.hidden.number(hidden));
        if self.task.case.get(var).is_none() {
            self.task.case.set(var, class);
        }
        var
    }

    /// Whether a hidden text passes `check`.
    fn check(eval: &mut Eval<'_, Self>, var: Var, check: Check<'_>) -> Flow<State> {
        let checker = eval.checker(check);
        eval.read(checker, Row::Text(var), true)
    }
}

/// The most children that the pattern which `state` is matching can have.
fn most_children(eval: &Eval<'_, Trial<'_>>, mut state: State) -> usize {
    loop {
        state = match &eval.memory.terms[state] {
            Machine::Match(matching) => return eval.world.routine(matching.routine).gate.max_children,
            Machine::Each(step, inner) if eval.world.state(*step).outline == Outline::Tree => *inner,
            _ => return usize::MAX,
        };
    }
}

fn divide_kinds(eval: &Eval<'_, Trial<'_>>, kinds: &[u32], test: KindTest) -> Vec<(State, Content, u64)> {
    let (yes, no) = kinds.iter().partition(|&&kind| passes(eval.world, eval.oracle.classes.kind(kind), test));
    let mut parts: Vec<(State, Vec<u32>)> = vec![(State::TRUE, yes), (State::FALSE, no)];
    parts.retain(|(_, kinds)| !kinds.is_empty());
    parts.sort_by_key(|(_, kinds)| kinds[0]);
    // An example looks simpler without a kind.
    parts
        .into_iter()
        .map(|(answer, kinds)| (answer, u64::from(kinds[0] > 0), kinds))
        .map(|(a, size, kinds)| (a, Content::Kinds(kinds), size))
        .collect()
}

impl Oracle for Trial<'_> {
    fn ask(eval: &mut Eval<'_, Self>, var: Var, question: Question) -> Flow {
        match question {
            Question::Items(state) if var == Part::Row.at(0) => Self::items(eval, state),
            _ => Self::ask_class(eval, var, question),
        }
    }

    fn fires(
        eval: &mut Eval<'_, Self>,
        rule: RuleId,
        subject: Subject,
        decide: impl FnOnce(&mut Eval<'_, Self>) -> Flow<bool>,
    ) -> Flow<bool> {
        if let Some(fires) = eval.oracle.task.case.fires(rule, subject) {
            eval.oracle.narrow_answers += 1;
            return Ok(fires);
        }
        let fires = decide(eval)?;
        eval.oracle.task.case.decide(rule, subject, fires);
        Ok(fires)
    }

    fn guard(eval: &mut Eval<'_, Self>, rule: RuleId, subject: Subject) -> Flow<bool> {
        let holds = eval.known_guard(rule, subject)?;
        if !holds || !eval.world.rule(rule).is_conditional {
            return Ok(holds);
        }
        // One tree gets one answer, but a guard with state may give its copies different ones.
        let copies = |own: &crate::rules::Rule| {
            own.is_pre && matches!(&own.action, Action::Template(template) if template.may_duplicate(&own.test))
        };
        if eval.world.book(rule.0).rules.iter().any(copies) {
            return Err(Abort::Guard(rule).into());
        }
        let coin = eval.oracle.hide(Hidden::Guard(rule, subject), TEXTS);
        Ok(Self::check(eval, coin, Check::Text(""))? == State::TRUE)
    }

    fn computed(eval: &mut Eval<'_, Self>, rule: RuleId, index: u32, subject: Subject, state: State) -> Flow {
        let text = eval.oracle.hide(Hidden::Computed(rule, index, subject), TEXTS);
        let conversion = eval.world.rule(rule).computed[index as usize];
        if conversion == Conversion::Other {
            return eval.feed(state, Row::Text(text));
        }
        let is_negative = Check::Number(NumberTest { modulus: None, relation: Ordering::Less, constant: 0 });
        match Self::check(eval, text, is_negative)? {
            State::FALSE => {}
            State::TRUE if matches!(conversion, Conversion::Signed(_)) => {}
            _ => return Err(Stop::Halt),
        }
        eval.printed(state, |eval, printed| eval.feed(printed, Row::Text(text)))
    }

    /// Rules that take apart what other rules made can ask ever deeper questions.
    /// Past some depth, any tree that is in the same named languages answers them.
    fn stand_in(eval: &mut Eval<'_, Self>, output: Subject, question: Question) -> Flow<Option<Subject>> {
        let is_of_pass = matches!(eval.memory.terms[output], Form::Output(step, _) if eval.world.book(step.0).is_pass);
        let Question::Captured(routine, ..) = question else { return Ok(None) };
        if !is_of_pass || eval.memory.terms.depth_of(question) <= eval.oracle.classes.exact_depth {
            return Ok(None);
        }
        eval.oracle.classes.has_stand_ins = true;
        let var = eval.oracle.hide(Hidden::StandIn(output), TREES);
        let stand_in = eval.subject(Form::Var(var));
        for routine in [routine].into_iter().chain(eval.oracle.classes.named.clone()) {
            let (real, own) =
                (eval.ask(output, Question::Accepts(routine)), eval.ask(stand_in, Question::Accepts(routine)));
            if eval.catch(real)? != eval.catch(own)? {
                return Err(Stop::Halt);
            }
        }
        Ok(Some(stand_in))
    }
}
