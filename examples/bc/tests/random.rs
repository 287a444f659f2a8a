//! Seeded random programs that end, never divide by zero, and stay within 32 bits.
//!
//! Every variable and every result is kept below 1000 in size.

use fastrand::Rng;

struct Generator {
    rng: Rng,
    /// The arity of each function so far. A function calls only earlier ones.
    arities: Vec<usize>,
    calls_left: u32,
}

const VARIABLES: [&str; 6] = ["a", "b", "add", "count", "total", "x1"];

/// A program with this many functions beside `main`.
pub fn program(seed: u64, functions: usize) -> String {
    let (mut generator, mut text) =
        (Generator { rng: Rng::with_seed(seed), arities: Vec::new(), calls_left: 0 }, String::new());
    for number in 0..functions {
        let arity = generator.rng.usize(..4);
        generator.calls_left = 2;
        let body = generator.block(3, false);
        text += &format!("define f{number}({}) {body}\n", VARIABLES[..arity].join(", "));
        generator.arities.push(arity);
    }
    let calls: Vec<_> = (0..functions.min(4)).map(|number| generator.call(number, 1)).collect();
    format!("{text}define main() {{\n{}\n{}\n}}\n", calls.join("\n"), VARIABLES.join("; "))
}

impl Generator {
    fn pick(&mut self, choices: &[&'static str]) -> &'static str {
        choices[self.rng.usize(..choices.len())]
    }

    fn block(&mut self, depth: u32, in_loop: bool) -> String {
        let statements: Vec<_> = (0..self.rng.usize(1..5)).map(|_| self.statement(depth, in_loop)).collect();
        format!("{{\n{}\n}}", statements.join(self.pick(&["\n", "; ", " # note\n", " /* note */\n"])))
    }

    fn statement(&mut self, depth: u32, in_loop: bool) -> String {
        let name = self.pick(&VARIABLES);
        match self.rng.u8(..16) {
            0 if depth > 0 => format!("if ({}) {}", self.small(2), self.block(depth - 1, in_loop)),
            1 if depth > 0 => {
                format!(
                    "if ({}) {} else {}",
                    self.small(2),
                    self.block(depth - 1, in_loop),
                    self.block(depth - 1, in_loop)
                )
            }
            2 | 3 if depth > 0 => {
                let counter = format!("i{}_{depth}", self.arities.len() % 100);
                format!("{counter} = 0; while (({counter} += 1) <= 3) {}", self.block(depth - 1, true))
            }
            4 if in_loop => format!("if ({}) break", self.small(1)),
            5 => format!("if ({}) return ({})", self.small(1), self.small(2)),
            6 | 7 => format!("{name} {}= {}; {name} %= 1000", self.pick(&["+", "-", "*"]), self.small(2)),
            8 => format!("{name} {}= {}", self.pick(&["/", "%"]), self.rng.u32(1..20)),
            9..=11 => format!("{name} = {}", self.small(2)),
            _ => self.large(2),
        }
    }

    fn call(&mut self, number: usize, depth: u32) -> String {
        let arguments: Vec<_> = (0..self.arities[number]).map(|_| self.small(depth)).collect();
        format!("f{number}({})", arguments.join(", "))
    }

    /// Operators without parentheses, so that precedence matters. The value may be up to 1000³.
    fn large(&mut self, depth: u32) -> String {
        let mut text = self.small(depth);
        for _ in 0..self.rng.usize(..3) {
            text += &match self.pick(&["+", "-", "*", "+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!="]) {
                op @ ("/" | "%") => format!(" {op} {}{}", self.pick(&["", "-"]), self.rng.u32(1..50)),
                op => format!(" {op} {}", self.small(depth)),
            };
        }
        text
    }

    fn small(&mut self, depth: u32) -> String {
        match self.rng.u8(..16) {
            0 | 1 if depth > 0 => format!("(({}) % 1000)", self.large(depth - 1)),
            2 if depth > 0 => format!("(!{})", self.large(depth - 1)),
            3 if depth > 0 => format!("({} = {})", self.pick(&VARIABLES), self.small(depth - 1)),
            4 | 5 if depth > 0 && self.calls_left > 0 && !self.arities.is_empty() => {
                self.calls_left -= 1;
                let number = self.rng.usize(..self.arities.len());
                self.call(number, depth - 1)
            }
            6 => format!("-{}", self.pick(&VARIABLES)),
            7..=10 => self.rng.u32(..1000).to_string(),
            _ => self.pick(&VARIABLES).into(),
        }
    }
}
