//! The checked form of tree notation: one recursive walk over the syntax tree.

use std::collections::HashMap;

use treeregex_runtime::support::{CaptureShape, CaptureSite, Comparison};

use crate::ast::{Ast, AstKind, Body, Breaks, Side};
use crate::captures::{CaptureType, Captures, type_of};
use crate::error::{PatternError, PatternErrorKind};
use crate::form::{Layout, PatternReference, Repetition, Seq, TreePattern};
use crate::mode::Mode;

pub(super) struct Checker<'s> {
    pub source: &'s str,
    pub mode: Mode,
    pub renamed: &'s HashMap<String, String>,
    pub captures: Captures<'s>,
    pub references: Vec<PatternReference>,
    /// The number of trees around the current part.
    pub depth: usize,
    pub breaks: Breaks,
}

/// What has to be one tree.
#[derive(Clone, Copy)]
pub(super) enum OneTreeFor {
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
    /// The capture that `ast` opens, if it opens one.
    pub(super) fn capture_site(&self, ast: &Ast) -> Option<CaptureSite> {
        let slot = *self.captures.slots.get(&ast.span.start)?;
        let comparison = match self.mode {
            Mode::Sexp => Comparison::Nesting,
            _ if ast.layout => Comparison::Tokens,
            _ => Comparison::Exact,
        };
        Some(CaptureSite { slot, comparison: self.captures.list[slot.index()].repeated.then_some(comparison) })
    }

    /// `tree`, inside the capture that `ast` opens.
    pub(super) fn captured(&self, ast: &Ast, tree: TreePattern) -> TreePattern {
        match self.capture_site(ast) {
            Some(site) => TreePattern::Capture(site, Box::new(tree)),
            None => tree,
        }
    }

    pub(super) fn tree(&mut self, ast: &Ast, role: OneTreeFor) -> Result<TreePattern, PatternError> {
        Ok(match &ast.kind {
            AstKind::AnyTree(_, kinds) => self.captured(
                ast,
                TreePattern::Any {
                    kinds: kinds.clone(),
                    comment: !ast.layout || !kinds.is_empty(),
                    span: ast.span.clone(),
                },
            ),
            AstKind::AnyForm(kinds) => {
                TreePattern::Any { kinds: kinds.clone(), comment: !kinds.is_empty(), span: ast.span.clone() }
            }
            AstKind::Tree(body) => self.body(ast, body)?,
            AstKind::Code(parts) => self.code(parts)?,
            AstKind::Context(_, body) => {
                TreePattern::Context(self.capture_site(ast).map(|site| site.slot), Box::new(self.body(ast, body)?))
            }
            AstKind::Reference(name) => {
                let name = self.renamed.get(name).unwrap_or(name);
                self.references.push(PatternReference {
                    name: name.clone(),
                    span: ast.span.clone(),
                    at_root: self.depth == 0,
                });
                TreePattern::Reference(name.clone(), ast.span.clone())
            }
            AstKind::Group(_, inner) => {
                let inner = self.tree(inner, role)?;
                self.captured(ast, inner)
            }
            AstKind::Repeat(Repetition { min: 1, max: Some(1), .. }, inner) => self.tree(inner, role)?,
            AstKind::Alternatives(parts) => {
                TreePattern::Either(parts.iter().map(|part| self.tree(part, role)).collect::<Result<_, _>>()?)
            }
            AstKind::Concat(parts) | AstKind::Narrowed(parts) => {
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
    pub(super) fn condition(&mut self, ast: &Ast) -> Result<TreePattern, PatternError> {
        if let AstKind::Ahead { negated, inner } = &ast.kind {
            let tree = self.tree(inner, OneTreeFor::LookAhead)?;
            return Ok(if *negated { TreePattern::Not(Box::new(tree)) } else { tree });
        }
        let parts = ast.parts().iter().map(|part| self.condition(part)).collect::<Result<_, _>>()?;
        Ok(if matches!(ast.kind, AstKind::Alternatives(_)) {
            TreePattern::Either(parts)
        } else {
            TreePattern::All(parts)
        })
    }

    fn not_one_tree<T>(&self, ast: &Ast, role: OneTreeFor) -> Result<T, PatternError> {
        let (what, hint) = match role {
            OneTreeFor::Pattern => {
                ("a pattern", "put everything inside `(%…%)`, as in `(%@a \\+ @b%)`, or write `@` for any tree")
            }
            OneTreeFor::LookAhead => {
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
        Ok(match &ast.kind {
            AstKind::Concat(parts) => Seq::concat(each(parts)?),
            AstKind::Alternatives(parts) => Seq::Either(each(parts)?),
            AstKind::Char(c @ ('(' | ')' | '[' | ']' | '{' | '}' | ',' | ';')) => {
                spaced(Seq::Literal(c.to_string(), vec![span]))
            }
            AstKind::Char(c) => Seq::Literal(c.to_string(), vec![span]),
            AstKind::Space => {
                Seq::Layout(Layout { comments: inside.comments, written: Some(self.source[span.clone()].into()), span })
            }
            AstKind::Layout => Seq::layout(true),
            AstKind::Class(set) => Seq::Class(set.clone(), span),
            AstKind::AnyItem => Seq::AnyItem(span),
            AstKind::Assert(boundary) => Seq::Assert(*boundary, span),
            AstKind::Repeat(repetition, inner) => Seq::Repeat(*repetition, Box::new(self.seq(inner, inside)?)),
            AstKind::Ahead { negated, inner } => Seq::Ahead {
                negated: *negated,
                past_layout: ast.layout,
                tree: self.tree(inner, OneTreeFor::LookAhead)?,
            },
            AstKind::Group(_, inner) => self.group(ast, inner, inside)?,
            _ => {
                let mut tree = self.tree(ast, OneTreeFor::Pattern)?;
                if self.mode == Mode::Sexp {
                    tree.refuse_comments();
                }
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
        // The layout that brackets and trees bring along stays outside the capture.
        let ends = (seq.starts_with_layout(), seq.take_final_layout());
        Ok(padded(Seq::Capture(site, shape, Box::new(seq)), ends, inside.comments))
    }
}

fn is_condition(ast: &Ast) -> bool {
    match &ast.kind {
        AstKind::Ahead { .. } => true,
        AstKind::Concat(parts) | AstKind::Alternatives(parts) => parts.iter().all(is_condition),
        _ => false,
    }
}

fn padded(seq: Seq, (before, after): (bool, bool), comments: bool) -> Seq {
    let layout = |wanted: bool| wanted.then(|| Seq::layout(comments));
    Seq::concat([layout(before), Some(seq), layout(after)].into_iter().flatten())
}
