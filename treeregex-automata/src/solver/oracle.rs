//! The evaluation of one case, which goes on with each answer that a part can give.

use std::cmp::Ordering;

use treeregex_runtime::support::Conversion;

use super::{BODY, ClassId, Classes, Content, HEAD, Hidden, REST, TEXTS, TREES, Task};
use crate::eval::{Eval, Flow, Oracle, Stop, passes};
use crate::rules::{Action, Check, NumberTest};
use crate::terms::{Abort, Form, KindTest, Question, Row, State, Subject, Var};
use crate::world::RuleId;

pub(super) struct Trial<'c> {
    pub classes: &'c mut Classes,
    pub task: Task,
}

impl Trial<'_> {
    /// The answer of the case to the question of its split.
    pub fn run(eval: &mut Eval<'_, Self>) -> Flow {
        let Trial { classes, task } = &eval.oracle;
        let split = &classes.splits[task.split as usize];
        let (question, has_tree) = (classes.questions[split.question], task.case.get(REST).is_some());
        let (Content::Rows(_), Question::Items(state)) = (&classes.class(split.class).content, question) else {
            let tree = eval.subject(Form::Parts(HEAD, BODY));
            return eval.ask(tree, question);
        };
        let state = eval.read(state, Row::Text(HEAD), true)?;
        if !has_tree {
            return eval.finish(state);
        }
        let child = eval.subject(Form::Var(BODY));
        let state = eval.step_tree(state, child)?;
        if eval.memory.terms.is_final(state) { Ok(state) } else { Self::ask(eval, REST, Question::Items(state)) }
    }

    /// The variable for `hidden`, which starts as any member of `class`.
    fn hide(&mut self, hidden: Hidden, class: ClassId) -> Var {
        let var = Var(REST.0 + 1 + self.classes.hidden.number(hidden));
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

    /// Splits a class of kinds or texts, which needs no other class.
    fn divide(eval: &mut Eval<'_, Self>, class: ClassId, question: Question) -> Flow<Vec<(State, Content, u64)>> {
        let classes = &*eval.oracle.classes;
        match (&classes.class(class).content, question) {
            (Content::Kinds(kinds), Question::Kind(test)) => Ok(divide_kinds(eval, kinds, test)),
            (Content::Texts(texts), Question::Read(state, is_last)) => texts.clone().divide(eval, state, is_last),
            _ => Ok(Vec::new()),
        }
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
        let Trial { classes, task } = &mut eval.oracle;
        let (class, number) = (task.case.get(var).ok_or(Stop::Halt)?, classes.questions.number(question));
        if let Ok(answer) = classes.fact(class, number) {
            return Ok(answer);
        }
        let (known, is_leaf) = (classes.splits.len() as u32, classes.cases(class).is_empty());
        let split = classes.split(class, number);
        if is_leaf && split == known {
            let mut parts = Self::divide(eval, class, question)?;
            let classes = &mut *eval.oracle.classes;
            if let [(answer, ..)] = parts[..] {
                classes.classes[class as usize].facts = classes.facts_with(class, number, answer);
                return Ok(answer);
            }
            for (answer, content, size) in parts.drain(..) {
                let part = classes.add(content, classes.facts_with(class, number, answer), size);
                classes.splits[split as usize].answers.push((answer, part));
            }
        }
        let Trial { classes, task } = &mut eval.oracle;
        let own = &mut classes.splits[split as usize];
        if !is_leaf {
            own.waiting.push((task.clone(), var));
        }
        let (first, count) = (own.answers.first().copied(), own.answers.len());
        for index in 1..count {
            classes.resume(task.clone(), var, classes.splits[split as usize].answers[index].1);
        }
        let (answer, part) = first.ok_or(Stop::Halt)?;
        task.case.set(var, part);
        eval.memory.spend(count).map(|()| answer)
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
