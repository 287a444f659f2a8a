//! Monomorphic types, and their unification by union-find. A type may be cyclic, so there is no occurs check.

use std::fmt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Type(usize);

impl Type {
    pub const INTEGER: Type = Type(0);
    pub const BOOLEAN: Type = Type(1);
    pub const UNSPECIFIED: Type = Type(2);
}

#[derive(Clone)]
pub enum Shape {
    Unknown,
    Integer,
    Boolean,
    Unspecified,
    Procedure { parameters: Vec<Type>, result: Type },
}

/// Two types that cannot be the same.
pub struct Clash {
    pub wanted: Shape,
    pub found: Shape,
    /// Whether they are parts of the types of two procedures.
    pub is_inside: bool,
}

pub struct Types {
    shapes: Vec<Shape>,
    parents: Vec<Type>,
}

impl Default for Types {
    fn default() -> Self {
        let shapes = vec![Shape::Integer, Shape::Boolean, Shape::Unspecified];
        Types { shapes, parents: vec![Type::INTEGER, Type::BOOLEAN, Type::UNSPECIFIED] }
    }
}

impl Types {
    pub fn add(&mut self, shape: Shape) -> Type {
        let new = Type(self.shapes.len());
        self.shapes.push(shape);
        self.parents.push(new);
        new
    }

    pub fn unknown(&mut self) -> Type {
        self.add(Shape::Unknown)
    }

    /// A procedure of which only the number of parameters is known.
    pub fn procedure(&mut self, count: usize) -> (Type, Vec<Type>, Type) {
        let parameters: Vec<_> = (0..count).map(|_| self.unknown()).collect();
        let result = self.unknown();
        (self.add(Shape::Procedure { parameters: parameters.clone(), result }), parameters, result)
    }

    pub fn shape(&mut self, of: Type) -> Shape {
        let root = self.root(of);
        self.shapes[root.0].clone()
    }

    fn root(&mut self, mut member: Type) -> Type {
        while self.parents[member.0] != member {
            let grandparent = self.parents[self.parents[member.0].0];
            self.parents[member.0] = grandparent;
            member = grandparent;
        }
        member
    }

    pub fn unify(&mut self, wanted: Type, found: Type) -> Result<(), Clash> {
        let mut pending = vec![(wanted, found, false)];
        while let Some((wanted, found, is_inside)) = pending.pop() {
            let (wanted, found) = (self.root(wanted), self.root(found));
            match (&self.shapes[wanted.0], &self.shapes[found.0]) {
                _ if wanted == found => {}
                (Shape::Unknown, _) => self.parents[wanted.0] = found,
                (_, Shape::Unknown) => self.parents[found.0] = wanted,
                (Shape::Procedure { parameters: a, result: x }, Shape::Procedure { parameters: b, result: y })
                    if a.len() == b.len() =>
                {
                    pending.extend(a.iter().zip(b).chain([(x, y)]).map(|(&a, &b)| (a, b, true)));
                    self.parents[found.0] = wanted;
                }
                (wanted, found) => return Err(Clash { wanted: wanted.clone(), found: found.clone(), is_inside }),
            }
        }
        Ok(())
    }
}

pub fn arguments(count: usize) -> String {
    format!("{count} argument{}", if count == 1 { "" } else { "s" })
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Shape::Unknown => f.write_str("any value"),
            Shape::Integer => f.write_str("an integer"),
            Shape::Boolean => f.write_str("a boolean"),
            Shape::Unspecified => f.write_str("an unspecified value"),
            Shape::Procedure { parameters, .. } => write!(f, "a procedure of {}", arguments(parameters.len())),
        }
    }
}
