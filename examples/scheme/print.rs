//! The selected instructions in the syntax of the GNU assembler, with the run-time system after them.

use treeregex::{TypedNode, match_tree};

use crate::atoms::*;
use crate::passes::select_instructions::{Code, Operand};

pub fn assembly(program: TypedNode<'_, Code>) -> String {
    let mut lines = vec!["\t.text".into()];
    code(program, &mut lines);
    lines.push(include_str!("runtime.s").into());
    lines.join("\n")
}

fn code(node: TypedNode<'_, Code>, lines: &mut Vec<String>) {
    match_tree!(node: Code {
        label @ Label => lines.push(format!("{}:", label.text())),
        code "(do %*parts)" => parts.into_iter().for_each(|part| code(part, lines)),
        code "(cell %label %contents %name)" => {
            let (label, contents, name) = (label.text(), contents.text(), name.text());
            lines.push(format!("\t.data\n{label}:\n\t.quad {contents}\n\t.string \"{name}\"\n\t.text"));
        }
        code "(reserve %label %bytes)" => lines.push(format!("\t.lcomm {}, {}", label.text(), bytes.text())),
        code "(%mnemonic %*operands)" => {
            let operands: Vec<_> = operands.into_iter().map(operand).collect();
            lines.push(format!("\t{} {}", mnemonic.text(), operands.join(", ")).trim_end().into());
        }
    })
}

fn operand(node: TypedNode<'_, Operand>) -> String {
    match_tree!(node: Operand {
        label @ Label => label.text().into(),
        value @ Integer => format!("${}", value.text()),
        code "(memory %{label: Label} %offset)" => format!("{}+{}(%rip)", label.text(), offset.text()),
        code "(memory %register %offset)" => format!("{}(%{})", offset.text(), register.text()),
        code "(through %register)" => format!("*(%{})", register.text()),
        register => format!("%{}", register.text()),
    })
}
