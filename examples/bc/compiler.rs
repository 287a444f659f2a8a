//! The languages and the passes between them.
//!
//! As in bc, every variable is global, and a call lends the names of its
//! parameters new values until it returns.

use std::collections::{BTreeSet, HashMap, HashSet};

use treeregex::{Runner, tree, treeregex};

use super::error::{Error, Mistake};

treeregex! {
    /// What the parser gives.
    enum Surface {
        Program = r"(%program:(?&Surface)*%)",
        Define = r"(%define \w+(?: \w+)*(?&Surface)%)",
        Block = r"(%{(?&Surface)*}%)",
        If = r"(%if (?&Expr)(?&Surface)(?:else(?&Surface))?%)",
        While = r"(%while (?&Expr)(?&Surface)%)",
        Break = r"(%break;%)",
        Return = r"(%return (?&Expr)?%)",
        Print = r"(%(?&Expr) printed%)",
        Evaluate = r"(%(?&Expr);%)",
    }
    enum Expr {
        Atom = r"(%\w+%)",
        Unary = r"(%[-!](?&Expr)%)",
        Binary = r"(%(?&Expr)(?:[-+*/%]|[<>]=?|[=!]=)(?&Expr)%)",
        Assign = r"(%\w+[-+*/%]?=(?&Expr)%)",
        Call = r"(%\w+((?:(%(?&Expr),%))*)%)",
    }

    /// No operator has just one operand.
    enum Binary: Surface where Expr = BinaryExpr {}
    enum BinaryExpr: Expr { -Unary }

    /// One way to say each thing.
    enum Core: Surface where Expr = CoreExpr { Return = r"(%return (?&CoreExpr)%)" }
    enum CoreExpr: BinaryExpr { Assign = r"(%\w+=(?&CoreExpr)%)" }

    /// Every jump knows where it goes.
    enum Labelled: Core {
        -Break, -Return,
        While = r"(%while \d+(?&CoreExpr)(?&Labelled)%)",
        Jump = r"(%goto \w+(?&CoreExpr)?%)",
    }

    /// Lines of assembly, and nothing else.
    struct Mips = r"(%(?:\n.*)?(?:(?&Mips)(?:\n.*)?)*%)";

    struct Define = r"(%define (?<name>\w+)(?: (?<parameters>\w+))*@body%)";
    struct Call = r"(%(?<name>\w+)((?:@arguments)*)%)";

    pass CheckCalls(arities: HashMap<String, usize>): Surface => Surface {
        type Error = Mistake;

        pre r"(%program:(?:@items)*%)" => {
            let functions = items.into_iter().rev().filter_map(Define::matches);
            arities.extend(functions.map(|function| (function.name.into(), function.parameters.len())));
            Mistake::check_call("main", 0, arities)?
        }
        pre Call { name, arguments } => Mistake::check_call(name, arguments.len(), arities)?,
    }

    #[prove]
    pass RemoveUnary: Surface => Binary {
        post r"(%-@x%)" => "(%(%0%)-$x%)",
        post r"(%!@x%)" => "(%$x==(%0%)%)",
    }

    #[prove]
    pass Desugar: Binary => Core {
        post r"(%(?<name>\w+)(?<op>[-+*/%])=@value%)" => "(%$name=(%(%$name%)$op$value%)%)",
        post r"(%return %)" => "(%return (%0%)%)",
    }

    #[derive(Default)]
    pass LabelJumps(defined: HashSet<String>, function: Option<String>, loops: Vec<u32>, count: u32): Core => Labelled {
        type Error = Mistake;

        pre r"(%@(?:;| printed)%)" => skip,
        pre Define { name, parameters, .. } => {
            Mistake::check_definition(name, &parameters, defined)?;
            *function = Some(name.into());
        }
        post Define => *function = None,
        post r"(%return @value%)" => {
            let function = function.as_ref().ok_or(Mistake::StrayReturn)?;
            tree!("(%goto return_$function$value%)")
        }

        pre r"(%while @@%)" => { *count += 1; loops.push(*count) }
        post r"(%while @test@body%)" => { let n = loops.pop(); tree!("(%while $n$test$body%)") }
        post r"(%break;%)" => { let n = loops.last().ok_or(Mistake::StrayBreak)?; tree!("(%goto done_$n%)") }
    }

    /// An expression leaves its value in `$a0`.
    #[derive(Default)]
    pass Emit(variables: BTreeSet<String>, ifs: u32): Labelled => Mips {
        type Error = Mistake;

        post r"(%(?<digits>\d+)%)" => {
            let number: i32 = digits.parse().map_err(|_| Mistake::NumberTooLarge)?;
            tree!("(%\n\tli \\$a0, $number%)")
        }
        post r"(%(?<name>\w+)%)" => { declare(variables, name); tree!("(%\n\tlw \\$a0, var_$name%)") }
        post r"(%(?<name>\w+)=@value%)" => { declare(variables, name); tree!("(%$value\n\tsw \\$a0, var_$name%)") }
        post r"(%@a(?<op>[-+*/%<>=!]+)@b%)" => {
            let op = operation(op);
            tree!("(%$a\n\taddiu \\$sp, \\$sp, -4\n\tsw \\$a0, 0(\\$sp)$b\n\tlw \\$t0, 0(\\$sp)\n\taddiu \\$sp, \\$sp, 4\n\t$op%)")
        }
        post r"(%@argument,%)" => "(%$argument\n\taddiu \\$sp, \\$sp, -4\n\tsw \\$a0, 0(\\$sp)%)",
        post Call => "(%$arguments\n\tjal call_$name%)",

        post r"(%@value;%)" => "$value",
        post r"(%@value printed%)" => "(%$value\n\tjal print%)",
        post r"(%goto (?<label>\w+)@value?%)" => "(%$value\n\tj $label%)",
        post r"(%{(?<statements>\_*)}%)" => "(%$statements%)",
        post r"(%while (?<n>\d+)@test@body%)" => "(%\nloop_$n:$test\n\tbeqz \\$a0, done_$n$body\n\tj loop_$n\ndone_$n:%)",
        post r"(%if @test@then(?:else@other)?%)" => {
            *ifs += 1;
            tree!("(%$test\n\tbeqz \\$a0, else_$ifs$then\n\tj end_$ifs\nelse_$ifs:$other\nend_$ifs:%)")
        }

        post Define { name, parameters, body } => {
            // Each variable trades values with its argument on the stack, before the body and again after it.
            let swaps: Vec<_> = parameters.iter().rev().zip((4..).step_by(4)).map(|(name, at)| {
                declare(variables, name);
                tree!("\n\tlw \\$t0, var_$name\n\tlw \\$t1, $at(\\$sp)\n\tsw \\$t1, var_$name\n\tsw \\$t0, $at(\\$sp)")
            }).collect();
            let frame = 4 + 4 * parameters.len();
            tree!("(%\n\tj after_$name\ncall_$name:\n\taddiu \\$sp, \\$sp, -4\n\tsw \\$ra, 0(\\$sp)$swaps$body\n\tli \\$a0, 0\
                   \nreturn_$name:$swaps\n\tlw \\$ra, 0(\\$sp)\n\taddiu \\$sp, \\$sp, $frame\n\tjr \\$ra\nafter_$name:%)")
        }
        post r"(%program:(?<items>\_*)%)" => {
            let data: Vec<_> = variables.iter().map(|name| tree!("\nvar_$name: .word 0")).collect();
            tree!("(%\n\t.data$data\n$RUNTIME$items\n\tjal call_main\n\tj exit\n%)")
        }
    }
}

const RUNTIME: &str = include_str!("runtime.s");

/// The instruction for `$t0 op $a0`.
pub fn operation(op: &str) -> &'static str {
    match op {
        "+" => "addu $a0, $t0, $a0",
        "-" => "subu $a0, $t0, $a0",
        "*" => "mul $a0, $t0, $a0",
        "/" => "jal quotient",
        "%" => "jal remainder",
        "<" => "slt $a0, $t0, $a0",
        "<=" => "sle $a0, $t0, $a0",
        ">" => "sgt $a0, $t0, $a0",
        ">=" => "sge $a0, $t0, $a0",
        "==" => "seq $a0, $t0, $a0",
        _ => "sne $a0, $t0, $a0",
    }
}

fn declare(variables: &mut BTreeSet<String>, name: &str) {
    if !variables.contains(name) {
        variables.insert(name.into());
    }
}

/// The assembly for a program.
pub fn compile(source: &str, runner: &mut Runner<'_>) -> Result<String, Error> {
    let passes = CheckCalls::new(HashMap::new())
        .then(RemoveUnary)
        .then(Desugar)
        .then(LabelJumps::default())
        .then(Emit::default());
    let program = Surface::check(super::parser::parse(source)?)?;
    Ok(runner.run(passes, program)?.text().into_owned())
}
