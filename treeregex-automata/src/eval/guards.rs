//! Guards and conversions. Each predicate is a DFA that reads the text of one capture.

use treeregex_runtime::support::Slot;

use super::evaluator::{Eval, Evaluated, Oracle};
use crate::problem::RuleId;
use crate::rules::{FieldType, IntegerScan, IntegerTest, Predicate};
use crate::terms::{Abort, DfaId, DfaState, TermId};

impl<O: Oracle> Eval<'_, O> {
    /// The first state of the DFA for `predicate`. Its transitions and its verdict are in `text`.
    pub fn predicate_dfa(&mut self, predicate: &Predicate) -> DfaId {
        let terms = &mut self.memo.terms;
        let start = match predicate {
            Predicate::Integer(test) => {
                DfaState::Integer { test: terms.integer_tests.intern(*test), scan: IntegerScan::START }
            }
            Predicate::Equals(text) => DfaState::Equals { string: terms.strings.intern(text.clone()), matched: 0 },
        };
        terms.dfa(start)
    }

    fn test_capture(&mut self, rule: RuleId, slot: Slot, predicate: &Predicate, matched: TermId) -> Evaluated<bool> {
        let start = self.predicate_dfa(predicate);
        let after = self.read_last_text(start, self.problem.pattern(rule), slot, matched)?;
        let verdict = self.seal(after);
        self.truth(verdict)
    }

    /// Whether the guard of `rule` holds, if it has one that is understood.
    pub fn understood_guard(&mut self, rule: RuleId, matched: TermId) -> Evaluated<bool> {
        let Some(guard) = &self.problem.rule(rule).guard else { return Ok(true) };
        guard.evaluate(&mut |&slot, predicate| self.test_capture(rule, slot, predicate, matched))
    }

    /// Aborts unless every field of a transducer's rule converts.
    pub(super) fn convert_fields(&mut self, rule: RuleId, matched: TermId) -> Evaluated<()> {
        for (slot, field_type) in self.problem.rule(rule).conversions() {
            let converts = match field_type {
                FieldType::Integer(ty) => {
                    self.test_capture(rule, slot, &Predicate::Integer(IntegerTest::Fits(ty)), matched)?
                }
                FieldType::Opaque => O::converts(self, rule, matched)?,
                FieldType::Unchanged => true,
            };
            if !converts {
                return Err(Abort::Conversion.into());
            }
        }
        Ok(())
    }
}
