//! From the syntax tree to the checked form.

mod code;

use std::collections::HashMap;

use treeregex_runtime::support::{CaptureShape, CaptureSite, Comparison};

use crate::ast::{Ast, Body, Breaks, Node, Side};
use crate::captures::{Captures, type_of};
use crate::dialect::Dialect;
use crate::form::{Layout, Repetition, Seq, TreePattern};
use crate::parse::{Parsed, RegexDifference};
use crate::{Capture, CaptureType, PatternError, PatternErrorKind, Span};

/// A pattern that passed every check that needs no other pattern.
#[derive(Clone, Debug)]
pub struct Pattern {
    /// Its text.
    pub source: String,
    /// How that is written.
    pub notation: Notation,
    /// The mode in which it starts.
    pub mode: Mode,
    /// What it matches.
    pub tree: TreePattern,
    /// Its captures, by slot.
    pub captures: Vec<Capture>,
    /// Every `(?&Name)`.
    pub references: Vec<PatternReference>,
    /// The first break point that is not among the items of a tree.
    pub outer_breaks: Vec<Span>,
    /// What the `regex` crate would read in another way.
    pub differences: Vec<RegexDifference>,
}

/// A `(?&Name)`.
#[derive(Clone, Debug)]
pub struct PatternReference {
    /// The name, or a path with `::`.
    pub name: String,
    /// Where it stands.
    pub span: Span,
    /// Whether it tests the pattern's own tree, and not one inside it.
    pub at_root: bool,
}

/// Whether a pattern starts in layout mode.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Mode {
    /// White space matches itself.
    #[default]
    Exact,
    /// As after `(?L)`.
    Layout,
    /// That, and the pattern is checked against a language.
    Language(&'static Dialect),
}

impl Mode {
    pub(crate) fn dialect(self) -> Option<&'static Dialect> {
        if let Mode::Language(dialect) = self { Some(dialect) } else { None }
    }
}

/// How a pattern or template is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Notation {
    /// With `(%` and `%)` around each tree.
    #[default]
    Tree,
    /// As source text with `%name`.
    Code,
}

impl Pattern {
    /// A pattern that was never written, and has no captures.
    pub fn bare(tree: TreePattern) -> Self {
        let (source, captures, references) = (String::new(), Vec::new(), Vec::new());
        Pattern {
            source,
            notation: Notation::Tree,
            mode: Mode::Exact,
            tree,
            captures,
            references,
            outer_breaks: Vec::new(),
            differences: Vec::new(),
        }
    }

    /// Reads and checks a pattern. A `(?&Name)` whose name is in `renamed` gets the new one.
    pub fn parse(
        source: &str,
        notation: Notation,
        mode: Mode,
        renamed: &HashMap<String, String>,
    ) -> Result<Self, PatternError> {
        let Parsed { ast, breaks, differences } = crate::parse::parse(source, notation, mode)?;
        let mut checker = Checker {
            source,
            dialect: mode.dialect(),
            renamed,
            captures: Captures::of(source, &ast)?,
            references: Vec::new(),
            depth: 0,
            breaks,
        };
        let tree = checker.tree(&ast, Role::Pattern)?;
        Ok(Pattern {
            source: source.into(),
            notation,
            mode,
            tree,
            captures: checker.captures.list,
            references: checker.references,
            outer_breaks: checker.breaks.into_values().min_by_key(|span| span.start).into_iter().collect(),
            differences,
        })
    }
}

struct Checker<'s> {
    source: &'s str,
    dialect: Option<&'static Dialect>,
    renamed: &'s HashMap<String, String>,
    captures: Captures<'s>,
    references: Vec<PatternReference>,
    /// The number of trees around the current part.
    depth: usize,
    breaks: Breaks,
}

/// What has to be one tree.
#[derive(Clone, Copy)]
enum Role {
    Pattern,
    LookAhead,
}

/// What the groups around a part of a sequence ask of it.
#[derive(Clone, Copy)]
struct Inside<'k> {
    /// False in a text capture.
    comments: bool,
    /// Groups that match one tree. They capture it directly, which leaves the layout around it out.
    sites: &'k [CaptureSite],
}

impl Checker<'_> {
    fn capture_site(&self, ast: &Ast) -> Option<CaptureSite> {
        let slot = *self.captures.slots.get(&ast.span.start)?;
        let comparison = if ast.layout { Comparison::Tokens } else { Comparison::Exact };
        Some(CaptureSite { slot, comparison: self.captures.list[slot.index()].repeated.then_some(comparison) })
    }

    fn captured(&self, ast: &Ast, tree: TreePattern) -> TreePattern {
        self.capture_site(ast).into_iter().fold(tree, |tree, site| TreePattern::Capture(site, Box::new(tree)))
    }

    fn tree(&mut self, ast: &Ast, role: Role) -> Result<TreePattern, PatternError> {
        Ok(match &ast.node {
            Node::AnyTree(_, kinds) => self.captured(
                ast,
                TreePattern::Any {
                    kinds: kinds.clone(),
                    comment: !ast.layout || !kinds.is_empty(),
                    span: ast.span.clone(),
                },
            ),
            Node::Tree(body) => self.body(ast, body)?,
            Node::Code(parts) => self.code(parts)?,
            Node::Context(_, body) => {
                TreePattern::Context(self.capture_site(ast).map(|site| site.slot), Box::new(self.body(ast, body)?))
            }
            Node::Reference(name) => {
                let name = self.renamed.get(name).unwrap_or(name);
                self.references.push(PatternReference {
                    name: name.clone(),
                    span: ast.span.clone(),
                    at_root: self.depth == 0,
                });
                TreePattern::Reference(name.clone(), ast.span.clone())
            }
            Node::Group(_, inner) => {
                let inner = self.tree(inner, role)?;
                self.captured(ast, inner)
            }
            Node::Repeat(Repetition { min: 1, max: Some(1), .. }, inner) => self.tree(inner, role)?,
            Node::Alternatives(parts) => {
                TreePattern::Either(parts.iter().map(|part| self.tree(part, role)).collect::<Result<_, _>>()?)
            }
            Node::Concat(parts) => {
                let Some(index) = parts.iter().position(|part| !is_condition(part)) else {
                    return self.not_one_tree(ast, role);
                };
                let mut all = parts[..index].iter().map(|part| self.condition(part)).collect::<Result<Vec<_>, _>>()?;
                all.push(self.tree(&parts[index], role)?);
                if let Some(extra) = parts.get(index + 1) {
                    return self.not_one_tree(extra, role);
                }
                if all.len() == 1 { all.remove(0) } else { TreePattern::All(all) }
            }
            _ => return self.not_one_tree(ast, role),
        })
    }

    /// Look-aheads in front of a tree are further tests of that tree.
    fn condition(&mut self, ast: &Ast) -> Result<TreePattern, PatternError> {
        if let Node::Ahead { negated, inner } = &ast.node {
            let tree = self.tree(inner, Role::LookAhead)?;
            return Ok(if *negated { TreePattern::Not(Box::new(tree)) } else { tree });
        }
        let parts = ast.parts().iter().map(|part| self.condition(part)).collect::<Result<_, _>>()?;
        Ok(if matches!(ast.node, Node::Alternatives(_)) { TreePattern::Either(parts) } else { TreePattern::All(parts) })
    }

    fn not_one_tree<T>(&self, ast: &Ast, role: Role) -> Result<T, PatternError> {
        let (what, hint) = match role {
            Role::Pattern => {
                ("a pattern", "put everything inside `(%…%)`, as in `(%@a \\+ @b%)`, or write `@` for any tree")
            }
            Role::LookAhead => {
                ("a look-ahead", "it tests the next tree, as in `(?=(%a%))`; for text use a class, such as `[^a]`")
            }
        };
        let message = format!("{what} must describe exactly one tree");
        Err(PatternError::new(PatternErrorKind::NotOneTree, self.source, ast.span.clone(), message, hint))
    }

    fn body(&mut self, ast: &Ast, body: &Body) -> Result<TreePattern, PatternError> {
        self.depth += 1;
        let items = self.seq(&body.items, Inside { comments: true, sites: &[] })?;
        self.depth -= 1;
        Ok(TreePattern::Items(body.kinds.clone(), Box::new(padded(items, body.layout, true)), ast.span.clone()))
    }

    fn seq(&mut self, ast: &Ast, inside: Inside<'_>) -> Result<Seq, PatternError> {
        let [before, after] = [Side::Before, Side::After].map(|side| self.breaks.remove(&(ast.span.clone(), side)));
        let seq = self.bare_seq(ast, inside)?;
        Ok(match (before, after) {
            (None, None) => seq,
            (before, after) => {
                Seq::concat([before.map(Seq::Break), Some(seq), after.map(Seq::Break)].into_iter().flatten())
            }
        })
    }

    fn bare_seq(&mut self, ast: &Ast, inside: Inside<'_>) -> Result<Seq, PatternError> {
        let span = ast.span.clone();
        let spaced = |seq| padded(seq, (ast.layout, ast.layout), inside.comments);
        let mut each = |parts: &[Ast]| parts.iter().map(|part| self.seq(part, inside)).collect::<Result<Vec<_>, _>>();
        Ok(match &ast.node {
            Node::Concat(parts) => Seq::concat(each(parts)?),
            Node::Alternatives(parts) => Seq::Either(each(parts)?),
            Node::Char(c @ ('(' | ')' | '[' | ']' | '{' | '}' | ',' | ';')) => {
                spaced(Seq::Literal(c.to_string(), vec![span]))
            }
            Node::Char(c) => Seq::Literal(c.to_string(), vec![span]),
            Node::Space => {
                Seq::Layout(Layout { comments: inside.comments, written: Some(self.source[span.clone()].into()), span })
            }
            Node::Class(set) => Seq::Class(set.clone(), span),
            Node::AnyItem => Seq::AnyItem(span),
            Node::Assert(boundary) => Seq::Assert(*boundary, span),
            Node::Repeat(repetition, inner) => Seq::Repeat(*repetition, Box::new(self.seq(inner, inside)?)),
            Node::Ahead { negated, inner } => {
                Seq::Ahead { negated: *negated, past_layout: ast.layout, tree: self.tree(inner, Role::LookAhead)? }
            }
            Node::Group(_, inner) => self.group(ast, inner, inside)?,
            _ => {
                let tree = self.tree(ast, Role::Pattern)?;
                spaced(Seq::Tree(
                    inside.sites.iter().rfold(tree, |tree, &site| TreePattern::Capture(site, Box::new(tree))),
                ))
            }
        })
    }

    fn group(&mut self, ast: &Ast, inner: &Ast, inside: Inside<'_>) -> Result<Seq, PatternError> {
        let Some(site) = self.capture_site(ast) else { return self.seq(inner, inside) };
        let shape = match type_of(inner) {
            CaptureType::Text => CaptureShape::Text,
            CaptureType::Slice if ast.layout => CaptureShape::TrimmedSlice,
            CaptureType::Slice => CaptureShape::Slice,
            CaptureType::Tree | CaptureType::Context => {
                return self.seq(inner, Inside { sites: &[inside.sites, &[site]].concat(), ..inside });
            }
        };
        let mut seq = self.seq(inner, Inside { comments: inside.comments && shape != CaptureShape::Text, ..inside })?;
        let ends = (seq.starts_with_layout(), seq.take_final_layout());
        Ok(padded(Seq::Capture(site, shape, Box::new(seq)), ends, inside.comments))
    }
}

fn is_condition(ast: &Ast) -> bool {
    match &ast.node {
        Node::Ahead { .. } => true,
        Node::Concat(parts) | Node::Alternatives(parts) => parts.iter().all(is_condition),
        _ => false,
    }
}

fn padded(seq: Seq, (before, after): (bool, bool), comments: bool) -> Seq {
    let layout = |wanted: bool| wanted.then(|| Seq::layout(comments));
    Seq::concat([layout(before), Some(seq), layout(after)].into_iter().flatten())
}
