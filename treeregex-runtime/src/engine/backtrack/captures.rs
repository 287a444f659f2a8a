//! Captures and backreferences.

use super::state::{Flow, Interpreter};
use crate::engine::found::CaptureValue;
use crate::engine::log::LogEntry;
use crate::engine::program::{CaptureShape, CaptureSite};
use crate::engine::work::{OutOfWork, agree};
use crate::indices::Slot;

impl<'t> Interpreter<'_, 't> {
    pub(super) fn close(&mut self, site: CaptureSite, shape: CaptureShape) -> Result<Flow, OutOfWork> {
        let open = self.bindings.open.map(|index| &self.backtracker.log[index]);
        let Some(&LogEntry::Open { at, outer }) = open else { unreachable!("a capture opens before it closes") };
        self.bindings.open = outer;
        self.capture(site, CaptureValue::Items(self.cursor.since(at), shape))
    }

    #[inline]
    pub(super) fn log(&mut self, slot: Slot, value: CaptureValue<'t>) {
        self.backtracker.log.push(LogEntry::Value { slot, value, earlier: None });
        if self.backtracker.is_exhaustive {
            self.bindings.epoch = self.tick();
        }
    }

    /// Logs `value`, or compares it with the first use of its name.
    pub(super) fn capture(
        &mut self,
        CaptureSite { slot, comparison }: CaptureSite,
        value: CaptureValue<'t>,
    ) -> Result<Flow, OutOfWork> {
        let earlier = self.bindings.bound;
        let Some(comparison) = comparison else {
            self.log(slot, value);
            return Ok(Flow::Go);
        };
        if let Some(first) = self.backtracker.log.bound(earlier, slot) {
            return agree(comparison, first.compared(), value.compared(), self.allowance).map(Flow::from);
        }
        self.bindings.bound = Some(self.backtracker.log.push(LogEntry::Value { slot, value, earlier }));
        self.bindings.epoch = self.tick();
        Ok(Flow::Go)
    }
}
