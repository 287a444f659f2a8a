//! The chain of passes.

use std::thread;

use treeregex::{Node, Runner, from_fn, try_from_fn};

use crate::error::Result;
use crate::limits::{STACK_BYTES, limit_depth};
use crate::passes::*;
use crate::{print, source};

/// `show` gets the name and the result of each pass.
pub fn compile(source: &str, show: impl Fn(&str, Node<'_>) + Send) -> Result<String> {
    let compile = move || {
        let program = source::read(source.strip_prefix('\u{feff}').unwrap_or(source))?;
        limit_depth(program.node())?;
        let passes = try_from_fn(desugar)
            .then(try_from_fn(rename))
            .then(try_from_fn(infer_types))
            .then(EraseAnnotations)
            .then(from_fn(box_variables))
            .then(from_fn(convert_closures))
            .then(from_fn(name_operands))
            .then(from_fn(explicate_control))
            .then(from_fn(select_instructions));
        let code = Runner::new().inspect(|pass, tree| show(pass, tree.into())).run(passes, program)?;
        Ok(print::assembly(code.typed_node()))
    };
    thread::scope(|scope| {
        let compiler = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, compile);
        compiler.expect("a thread can be started").join().expect("the compiler does not panic")
    })
}
