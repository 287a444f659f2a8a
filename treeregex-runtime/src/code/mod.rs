//! What code patterns and code templates need at run time. Their steps run in the engine.

mod draft;
mod role;
mod step;

pub use draft::{CodeDraft, UNPARSED};
pub use role::{KindRole, RoleRange, RoleTable, is_wrapper};
pub use step::{CodeStep, Gap};
