//! An arm of a match with a language, on its way through the analyses.

use syn::Pat;
use treeregex_syntax::form::TreePattern;
use treeregex_syntax::{CaptureType, Pattern};

use super::arm::{self, Binding, Resolved};
use super::form;
use crate::input::{self, ArmPattern, Descend};
use crate::valid::fields::member_name;
use crate::valid::import;
use crate::valid::matcher::Matcher;

pub(super) struct Draft<'c> {
    pub declared: input::Arm,
    pub resolved: Resolved<'c>,
    pub bindings: Vec<Binding>,
    pub mention: Option<Pat>,
    pub descends: Vec<Option<Descend>>,
    /// What it matches, unless that is any tree or it has an error.
    pub pattern: Option<Pattern>,
    /// The earlier variants of its enum, which must not match.
    pub excluded: Vec<TreePattern>,
    pub is_regular: bool,
}

impl<'c> Draft<'c> {
    pub fn new(
        declared: input::Arm,
        inline: Option<Matcher>,
        descends: Vec<Option<Descend>>,
        call: &'c [Matcher],
    ) -> syn::Result<Self> {
        let (resolved, bindings, mention) = match (inline, &declared.pattern) {
            (Some(inline), _) => {
                let bindings = arm::inline_bindings(&inline.variants[0]);
                (Resolved::Inline(Box::new(inline)), bindings, None)
            }
            (None, ArmPattern::Declared(pattern)) => arm::resolve(pattern, call)?,
            (None, _) => (Resolved::Any, Vec::new(), None),
        };
        let (pattern, root) = match &resolved {
            Resolved::Any => (None, None),
            Resolved::Inline(inline) if inline.variants[0].broken => (None, None),
            Resolved::Inline(inline) => (Some(inline.variants[0].pattern.clone()), Some(&**inline)),
            Resolved::Declared { matcher, variant: None, .. } => {
                (Some(Pattern::bare(form::reference(matcher))), Some(*matcher))
            }
            Resolved::Declared { matcher, variant: Some(index), .. } => {
                (Some(matcher.variants[*index].pattern.clone()), Some(*matcher))
            }
        };
        let is_regular = root.is_none_or(|root| is_regular(root, call));
        Ok(Draft { declared, resolved, bindings, mention, descends, pattern, excluded: Vec::new(), is_regular })
    }

    pub fn is_broken(&self) -> bool {
        matches!(&self.resolved, Resolved::Inline(inline) if inline.variants[0].broken)
    }

    /// Why it may pass over a tree that its pattern matches.
    pub fn doubt(&self) -> Option<String> {
        let name = |binding: &Binding| member_name(&binding.field.member);
        let converted = self.bindings.iter().find(|binding| binding.may_not_convert());
        let refutable = self.bindings.iter().find(|binding| !binding.is_irrefutable());
        let guard = self.declared.guard.as_ref().map(|_| "it has a guard".to_owned());
        let irregular =
            (!self.is_regular || self.is_broken()).then(|| "it repeats a name or is written as code".to_owned());
        let converted = converted.map(|binding| format!("its field `{}` may not convert", name(binding)));
        guard.or(converted).or(irregular).or(refutable.map(|binding| format!("it tests its field `{}`", name(binding))))
    }

    /// The bindings of trees that stay trees.
    pub fn trees(&mut self) -> impl Iterator<Item = &mut Binding> {
        let is_tree =
            |binding: &&mut Binding| binding.field.capture.holds == CaptureType::Tree && binding.field.target.is_none();
        self.bindings.iter_mut().filter(is_tree)
    }

    /// Makes the excluded variants a part of the pattern.
    pub fn join(&mut self) {
        if let Some(pattern) = self.pattern.as_mut().filter(|_| !self.excluded.is_empty()) {
            let excluded = self.excluded.drain(..).map(|tree| TreePattern::Not(Box::new(tree)));
            pattern.tree = TreePattern::All(excluded.chain([pattern.tree.clone()]).collect());
        }
    }
}

pub(super) fn is_regular(matcher: &Matcher, call: &[Matcher]) -> bool {
    let mut variants = import::closure(&[matcher], call).into_iter().flat_map(|matcher| &matcher.variants);
    variants.all(|variant| form::is_regular(&variant.pattern.tree))
}
