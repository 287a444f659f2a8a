//! Seeded random programs that are well typed, come to an end, and keep their integers small.

use fastrand::Rng;

#[derive(Clone, PartialEq)]
enum Type {
    Integer,
    Boolean,
    Procedure(Vec<Type>, Box<Type>),
}

struct Variable {
    name: String,
    of_type: Type,
    /// A procedure is never assigned, so it can call only earlier ones. Nor is the counter of a loop.
    may_change: bool,
}

struct Generator {
    rng: Rng,
    /// Innermost last.
    scope: Vec<Variable>,
}

/// Few, so that they often hide each other.
const NAMES: &[&str] = &["a", "b", "c", "x", "y", "z", "call", "tmp", "set-box!", "done?", "n+1", "x.1"];

pub fn program(seed: u64) -> String {
    let mut generator = Generator { rng: Rng::with_seed(seed), scope: Vec::new() };
    (0..6).map(|index| generator.definition(index) + "\n" + &generator.shown(4) + "\n").collect()
}

impl Generator {
    fn definition(&mut self, index: usize) -> String {
        let name = format!("global{index}");
        let of_type = if self.rng.u8(..3) == 0 { self.any_type(1) } else { self.procedure_type(2) };
        let definition = match &of_type {
            Type::Procedure(parameters, result) => {
                let (names, body) = self.bind(parameters, |this| this.body(result, 3));
                format!("(define ({name} {}) {body})", names.join(" "))
            }
            _ => format!("(define {name} {})", self.expr(&of_type, 3)),
        };
        self.declare(name, of_type);
        definition
    }

    fn declare(&mut self, name: String, of_type: Type) {
        self.scope.push(Variable { name, may_change: !matches!(of_type, Type::Procedure(..)), of_type });
    }

    fn any_type(&mut self, depth: usize) -> Type {
        match self.rng.u8(..6) {
            0 if depth > 0 => self.procedure_type(depth),
            1 => Type::Boolean,
            _ => Type::Integer,
        }
    }

    fn procedure_type(&mut self, depth: usize) -> Type {
        let count = if self.rng.u8(..10) == 0 { 8 } else { self.rng.usize(..4) };
        Type::Procedure((0..count).map(|_| self.any_type(depth - 1)).collect(), Box::new(self.any_type(depth - 1)))
    }

    /// New variables of these types, and what `inside` writes in their scope.
    fn bind(&mut self, types: &[Type], inside: impl FnOnce(&mut Self) -> String) -> (Vec<&'static str>, String) {
        let mut names = self.rng.choose_multiple(NAMES.iter().copied(), types.len());
        self.rng.shuffle(&mut names);
        let outer = self.scope.len();
        names.iter().zip(types).for_each(|(name, of_type)| self.declare(name.to_string(), of_type.clone()));
        let text = inside(self);
        self.scope.truncate(outer);
        (names, text)
    }

    fn visible(&mut self, is_wanted: impl Fn(&Variable) -> bool) -> Option<(String, Type)> {
        let is_hidden = |index: usize| self.scope[index + 1..].iter().any(|inner| inner.name == self.scope[index].name);
        let found: Vec<_> =
            (0..self.scope.len()).filter(|&index| !is_hidden(index) && is_wanted(&self.scope[index])).collect();
        self.rng.choice(found).map(|index| (self.scope[index].name.clone(), self.scope[index].of_type.clone()))
    }

    fn several(&mut self, counts: std::ops::Range<usize>, mut one: impl FnMut(&mut Self) -> String) -> String {
        (0..self.rng.usize(counts)).map(|_| one(self)).collect::<Vec<_>>().join(" ")
    }

    fn body(&mut self, wanted: &Type, depth: usize) -> String {
        format!("{} {}", self.several(0..2, |this| this.statement(depth)), self.expr(wanted, depth))
    }

    fn shown(&mut self, depth: usize) -> String {
        let of_type = self.any_type(0);
        format!("(begin (display {}) (newline))", self.expr(&of_type, depth))
    }

    fn statement(&mut self, depth: usize) -> String {
        let below = depth.saturating_sub(1);
        match (self.rng.u8(..8), self.visible(|variable| variable.may_change)) {
            (0..=3, Some((name, of_type))) => format!("(set! {name} {})", self.expr(&of_type, below)),
            (4, _) if depth > 0 => format!("(if {} {})", self.expr(&Type::Boolean, below), self.statement(below)),
            (5, _) if depth > 0 => {
                let clause =
                    |this: &mut Self| format!("[{} {}]", this.expr(&Type::Boolean, below), this.statement(below));
                format!("(cond {})", self.several(1..3, clause))
            }
            (6, _) if depth > 0 => {
                self.scope.push(Variable { name: "i".into(), of_type: Type::Integer, may_change: false });
                let body = self.several(1..3, |this| this.statement(below));
                self.scope.pop();
                format!("(let ([i 0]) (while (< i {}) {body} (set! i (+ i 1))))", self.rng.u8(..4))
            }
            _ => self.shown(below),
        }
    }

    fn expr(&mut self, wanted: &Type, depth: usize) -> String {
        let Some(below) = depth.checked_sub(1) else { return self.atom(wanted) };
        match self.rng.u8(..14) {
            0 => self.atom(wanted),
            1 => {
                let test = self.expr(&Type::Boolean, below);
                format!("(if {test} {} {})", self.expr(wanted, below), self.expr(wanted, below))
            }
            2 => {
                let clause =
                    |this: &mut Self| format!("({} {})", this.expr(&Type::Boolean, below), this.body(wanted, below));
                format!("(cond {} (else {}))", self.several(0..3, clause), self.body(wanted, below))
            }
            3 => format!("(begin {})", self.body(wanted, below)),
            4 | 5 => {
                let types: Vec<_> = (0..self.rng.u8(..4)).map(|_| self.any_type(1)).collect();
                let values: Vec<_> = types.iter().map(|of_type| self.expr(of_type, below)).collect();
                let (names, body) = self.bind(&types, |this| this.body(wanted, below));
                let bindings: String =
                    names.iter().zip(values).map(|(name, value)| format!("[{name} {value}]")).collect();
                format!("(let ({bindings}) {body})")
            }
            6 => self.let_star(wanted, below),
            7..=9 => self.call(wanted, below),
            _ => self.operation(wanted, below),
        }
    }

    fn let_star(&mut self, wanted: &Type, depth: usize) -> String {
        let outer = self.scope.len();
        let bindings = self.several(0..4, |this| {
            let (name, of_type) = (this.rng.choice(NAMES).unwrap(), this.any_type(1));
            let binding = format!("({name} {})", this.expr(&of_type, depth));
            this.declare(name.to_string(), of_type);
            binding
        });
        let body = self.body(wanted, depth);
        self.scope.truncate(outer);
        format!("(let* ({bindings}) {body})")
    }

    fn call(&mut self, wanted: &Type, depth: usize) -> String {
        let gives_it =
            |variable: &Variable| matches!(&variable.of_type, Type::Procedure(_, result) if **result == *wanted);
        let (callee, parameters) = match (self.rng.u8(..4), self.visible(gives_it)) {
            (1.., Some((name, Type::Procedure(parameters, _)))) => (name, parameters),
            _ => {
                let parameters: Vec<_> = (0..self.rng.u8(..3)).map(|_| self.any_type(1)).collect();
                (self.expr(&Type::Procedure(parameters.clone(), Box::new(wanted.clone())), depth), parameters)
            }
        };
        let operands: Vec<_> = parameters.iter().map(|of_type| self.expr(of_type, depth)).collect();
        format!("({callee} {})", operands.join(" "))
    }

    fn operation(&mut self, wanted: &Type, depth: usize) -> String {
        let integers = |this: &mut Self, counts| this.several(counts, |this| this.expr(&Type::Integer, depth));
        match (wanted, self.rng.usize(..8)) {
            (Type::Procedure(parameters, result), _) => {
                let (names, body) = self.bind(parameters, |this| this.body(result, depth));
                format!("(lambda ({}) {body})", names.join(" "))
            }
            (Type::Integer, 0) => {
                format!("(quotient {} {})", integers(self, 1..2), self.rng.choice([-7, -1, 2, 3]).unwrap())
            }
            (Type::Integer, choice) => {
                format!("(remainder ({} {}) 10007)", ["+", "-", "*"][choice % 3], integers(self, 1..4))
            }
            (Type::Boolean, 0) => format!("(not {})", self.expr(wanted, depth)),
            (Type::Boolean, choice @ (1 | 2)) => {
                format!("({} {})", ["and", "or"][choice - 1], self.several(0..4, |this| this.expr(wanted, depth)))
            }
            (Type::Boolean, choice) => {
                format!("({} {})", ["=", "<", "<=", ">", ">="][choice - 3], integers(self, 2..4))
            }
        }
    }

    fn atom(&mut self, wanted: &Type) -> String {
        match (self.rng.u8(..4), self.visible(|variable| variable.of_type == *wanted), wanted) {
            (1.., Some((name, _)), _) => name,
            (_, _, Type::Integer) => self.rng.i32(-20..100).to_string(),
            (_, _, Type::Boolean) => self.rng.choice(["#t", "#f"]).unwrap().into(),
            (_, _, Type::Procedure(parameters, result)) => {
                let (names, body) = self.bind(parameters, |this| this.atom(result));
                format!("(lambda ({}) {body})", names.join(" "))
            }
        }
    }
}
