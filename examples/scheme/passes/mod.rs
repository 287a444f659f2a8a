//! The passes, in order. Each file starts with the language that its pass gives.

mod desugar;

mod rename;

mod infer_types;
mod types;

mod box_variables;

mod convert_closures;

mod name_operands;

mod explicate_control;

pub mod select_instructions;

pub use box_variables::box_variables;
pub use convert_closures::convert_closures;
pub use desugar::desugar;
pub use explicate_control::explicate_control;
pub use infer_types::{EraseAnnotations, infer_types};
pub use name_operands::name_operands;
pub use rename::rename;
pub use select_instructions::select_instructions;
