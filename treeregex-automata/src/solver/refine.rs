//! Splitting a class of kinds or of texts. Unlike one of trees, that is complete at once and needs no tasks.

use std::rc::Rc;

use super::case::ClassId;
use super::partition::{KindId, Members, Partition, SplitId};
use super::texts::{Reading, Texts, Transitions};
use crate::eval::{Eval, Evaluated, Oracle, kind_passes};
use crate::terms::{DfaId, DfaState, KindTest, Question, QuestionId};

/// The members of a class that give one answer.
struct Subclass {
    answer: DfaId,
    members: Members,
    size: u64,
}

impl<O: Oracle + AsMut<Partition> + AsRef<Partition>> Eval<'_, O> {
    /// The split of `class`. If it is complete and has just one answer, that becomes a fact of the class.
    pub(super) fn split(&mut self, class: ClassId, question: QuestionId) -> Evaluated<SplitId> {
        let partition = self.oracle.as_mut();
        let first_new = partition.splits.next_id();
        let split = partition.split(class, question);
        if split < first_new {
            return Ok(split);
        }
        let partition = self.oracle.as_ref();
        let asked = self.memo.terms.questions[question];
        let subclasses = match (&partition.classes[class].members, asked) {
            (Members::Trees(_) | Members::Hedges(_), _) => return Ok(split),
            (Members::Kinds(kinds), Question::Kind(test)) => self.split_kinds(kinds, test),
            (Members::Texts(texts), Question::Read { reader, is_last }) => {
                let of_wider = partition.split_of.get(&(partition.classes[class].wider, question));
                let most = of_wider.filter(|&&other| other != split).map(|&other| partition.answers(other).len());
                self.split_texts(&texts.clone(), Reading { reader, is_last }, most)?
            }
            (Members::Kinds(_) | Members::Texts(_), _) => unreachable!("a kind or a text cannot answer {asked:?}"),
        };
        let partition = self.oracle.as_mut();
        if let [Subclass { answer, .. }] = subclasses[..] {
            partition.classes[class].facts = partition.facts_with(class, question, answer);
            partition.splits[split].answers.push((answer, class));
            return Ok(split);
        }
        assert!(!subclasses.is_empty(), "no class is empty");
        // A later question goes to the `wider` class first. The DFA of an integer test can have a state for each remainder,
        // which would multiply every later product, so its subclasses keep the wider class of their parent. That of a
        // comparison with a string is no larger than a pattern's literal, and is treated like one. Only speed depends on this.
        let is_integer_test = matches!(asked, Question::Read { reader, .. } if matches!(self.memo.terms[reader], DfaState::Integer { .. }));
        for Subclass { answer, members, size } in subclasses {
            let subclass = partition.add_class(members, partition.facts_with(class, question, answer), size);
            if is_integer_test {
                partition.classes[subclass].wider = partition.classes[class].wider;
            }
            partition.splits[split].answers.push((answer, subclass));
        }
        Ok(split)
    }

    fn split_kinds(&self, kinds: &[KindId], test: KindTest) -> Vec<Subclass> {
        let passes = |&kind: &KindId| kind_passes(self.problem, self.oracle.as_ref().kind(kind), test);
        // The plainest kind comes first, and stays first.
        let first_passes = passes(&kinds[0]);
        let subclass = |answer: bool| {
            let members: Vec<_> = kinds.iter().copied().filter(|kind| passes(kind) == answer).collect();
            // An example looks simpler without a kind.
            let size = u64::from(members.first()?.index() > 0);
            Some(Subclass { answer: DfaId::of(answer), members: Members::Kinds(members), size })
        };
        [first_passes, !first_passes].into_iter().filter_map(subclass).collect()
    }

    /// `most` is the number of answers that a wider class has been found to have.
    fn split_texts(&mut self, texts: &Texts, reading: Reading, most: Option<usize>) -> Evaluated<Vec<Subclass>> {
        let mut product = std::mem::take(&mut self.oracle.as_mut().product);
        let dfa = texts.dfa(&self.oracle.as_ref().transitions);
        let blocks = product.explore(dfa, reading, most, |state, work| {
            self.memo.spend(work)?;
            self.transitions(state)
        })?;
        let graph = (most.is_none() && blocks.len() > 1).then(|| product.share());
        self.oracle.as_mut().product = product;
        let subclasses = blocks.into_iter().map(|block| Subclass {
            answer: block.answer,
            size: block.shortest.into(),
            members: Members::Texts(texts.subclass(reading, block, graph.clone())),
        });
        Ok(subclasses.collect())
    }

    fn transitions(&mut self, state: DfaId) -> Evaluated<Rc<Transitions>> {
        let partition = self.oracle.as_ref();
        if let Some(known) = partition.transitions.get(&state) {
            return Ok(known.clone());
        }
        let representatives = partition.alphabet.representatives();
        let transitions = Rc::new(Transitions::of(self, state, &representatives)?);
        self.oracle.as_mut().transitions.insert(state, transitions.clone());
        Ok(transitions)
    }
}
