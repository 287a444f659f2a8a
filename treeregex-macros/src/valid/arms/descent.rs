//! `descend`: which children of each case get which function, and what the result can be.
//!
//! A child gets a function by its *position* in the variant, not by what it looks like. So a name that is bound stays,
//! though it would pass for a variable.

use treeregex_runtime::support::CaptureShape;
use treeregex_syntax::form::{Part, Seq, TreePattern};
use treeregex_syntax::{Capture, CaptureType, Count, Pattern};

use super::form;
use super::questions::Compiled;
use super::relax::Relaxation;
use crate::valid::import::Route;
use crate::valid::linked::declared;
use crate::valid::matcher::Matcher;

pub struct Descent {
    /// The input and output language of each function. The first is that of the match.
    pub functions: Vec<(Route, Route)>,
    pub plan: Plan,
    /// Whether the plan may rely on no function making a comment of a form, which is then checked at run time.
    pub refuses_comments: bool,
}

/// What to do with a tree: the first of `tested` that matches, and else `otherwise` with every child.
pub struct Plan {
    pub tested: Vec<Case>,
    /// The position of a function. `None` keeps the tree.
    pub otherwise: Option<usize>,
}

/// One shape of a tree.
pub struct Case {
    /// The pattern, with a slice capture around each child that changes. Its slot is the position of the action.
    pub(super) marked: TreePattern,
    /// The same, once it is relaxed.
    pub compiled: Option<Compiled>,
    pub actions: Vec<ChildAction>,
    /// Whether it can have children that no action is for.
    keeps_children: bool,
    /// At least the trees that it can be rebuilt to.
    pub(super) result: TreePattern,
}

pub enum ChildAction {
    /// The position of a function.
    Apply(usize),
    /// The pattern of the child stands inside that of its parent, and has children that change.
    Enter(Box<Case>),
}

/// The languages of the functions of one `descend`.
pub(super) struct Functions<'c> {
    pub languages: Vec<(&'c Matcher, &'c Matcher)>,
    pub call: &'c [Matcher],
}

/// One way in which a child can match.
struct Child {
    test: TreePattern,
    action: Option<ChildAction>,
    result: TreePattern,
}

/// The shapes of the trees of a regular language, in the order in which it tries them.
pub(super) fn shapes(language: &Matcher, call: &[Matcher]) -> Vec<TreePattern> {
    fn flattened(tree: TreePattern) -> Vec<TreePattern> {
        match tree {
            TreePattern::Either(trees) => trees.into_iter().flat_map(flattened).collect(),
            TreePattern::All(trees) => match trees.iter().position(|tree| matches!(tree, TreePattern::Either(_))) {
                Some(at) => flattened(trees[at].clone())
                    .into_iter()
                    .flat_map(|one| flattened(all_with(&trees, at, one)))
                    .collect(),
                None => vec![TreePattern::All(trees)],
            },
            other => vec![other],
        }
    }

    let mut tree = form::inlined(language);
    form::inline_at_root(&mut tree, call);
    flattened(tree)
}

/// All of `trees`, with `tree` in place of the one at `position`.
fn all_with(trees: &[TreePattern], position: usize, tree: TreePattern) -> TreePattern {
    TreePattern::All([&trees[..position], &[tree], &trees[position + 1..]].concat())
}

impl Functions<'_> {
    fn of(&self, name: &str) -> Option<usize> {
        let referred = declared(self.call, name)?;
        self.languages.iter().position(|(input, _)| std::ptr::eq(*input, referred))
    }

    /// Whether a match of `tree` goes through a child that has a function.
    fn reach(&self, tree: &TreePattern) -> bool {
        let mut tree = tree.clone();
        let mut positive = form::positive_references(&mut tree).into_iter();
        positive.any(|reference| form::references(reference).any(|name| self.of(name).is_some()))
    }

    /// Whether a child that has a function stands in a context, where it has no position.
    pub fn are_hidden_in(&self, shape: &TreePattern) -> bool {
        let is_hiding = |part| matches!(part, Part::Tree(TreePattern::Context(_, hole)) if self.reach(hole));
        !self.reach(shape) && Part::Tree(shape).descendants().any(is_hiding)
    }

    pub fn case(&self, shape: &TreePattern) -> Case {
        let mut case = Case {
            marked: shape.clone(),
            compiled: None,
            actions: Vec::new(),
            keeps_children: false,
            result: shape.clone(),
        };
        match shape {
            TreePattern::Items(kinds, items, span) => {
                let (marked, result) = self.seq(items, &mut case);
                case.marked = TreePattern::Items(kinds.clone(), Box::new(marked), span.clone());
                if !case.actions.is_empty() {
                    case.result = TreePattern::Items(kinds.clone(), Box::new(result), span.clone());
                }
            }
            TreePattern::All(trees) if self.reach(shape) => {
                let main = trees.iter().position(|tree| self.reach(tree)).expect("one of them reaches a function");
                case = self.case(&trees[main]);
                case.marked = all_with(trees, main, case.marked);
                if shape.allowing_comments().is_some() {
                    case.result.refuse_comments();
                }
            }
            _ => case.keeps_children = true,
        }
        case
    }

    /// The marked sequence and its result. Its actions are added to `case`.
    fn seq(&self, seq: &Seq, case: &mut Case) -> (Seq, Seq) {
        match seq {
            Seq::Tree(tree) => {
                let mut ways: Vec<_> = self.children(tree).into_iter().map(|child| case.mark(child)).collect();
                if ways.len() == 1 {
                    return ways.remove(0);
                }
                let (marked, results) = ways.into_iter().unzip();
                (Seq::Either(marked), Seq::Either(results))
            }
            Seq::Concat(parts) | Seq::Either(parts) => {
                let join = if matches!(seq, Seq::Concat(_)) { Seq::Concat } else { Seq::Either };
                let (marked, results) = parts.iter().map(|part| self.seq(part, case)).unzip();
                (join(marked), join(results))
            }
            Seq::Repeat(repetition, inner) => {
                let (marked, result) = self.seq(inner, case);
                (Seq::Repeat(*repetition, Box::new(marked)), Seq::Repeat(*repetition, Box::new(result)))
            }
            // What it says of a child may no longer be so.
            Seq::Ahead { .. } => (seq.clone(), Seq::Concat(Vec::new())),
            Seq::Capture(..) => unreachable!("a shape has no captures"),
            _ => {
                case.keeps_children |=
                    matches!(seq, Seq::AnyItem(_)) || matches!(seq, Seq::Layout(layout) if layout.comments);
                (seq.clone(), seq.clone())
            }
        }
    }

    fn children(&self, tree: &TreePattern) -> Vec<Child> {
        let only = |action, result| vec![Child { test: tree.clone(), action, result }];
        match tree {
            _ if !self.reach(tree) => only(None, tree.clone()),
            TreePattern::Reference(name, span) => {
                let function = self.of(name).expect("it reaches a function");
                let output = TreePattern::Reference(self.languages[function].1.title.clone(), span.clone());
                only(Some(ChildAction::Apply(function)), output)
            }
            TreePattern::Either(trees) => trees.iter().flat_map(|tree| self.children(tree)).collect(),
            TreePattern::All(trees) => {
                let main = trees.iter().position(|tree| self.reach(tree)).expect("one of them reaches a function");
                let constrained = |mut child: Child| {
                    if tree.allowing_comments().is_some() {
                        child.result.refuse_comments();
                    }
                    Child { test: all_with(trees, main, child.test), ..child }
                };
                self.children(&trees[main]).into_iter().map(constrained).collect()
            }
            _ => {
                let case = self.case(tree);
                let result = case.result.clone();
                only(Some(ChildAction::Enter(Box::new(case))), result)
            }
        }
    }
}

impl Case {
    fn mark(&mut self, Child { test, action, result }: Child) -> (Seq, Seq) {
        let Some(action) = action else {
            self.keeps_children = true;
            return (Seq::Tree(test), Seq::Tree(result));
        };
        let is_same =
            |known: &ChildAction| matches!((known, &action), (ChildAction::Apply(a), ChildAction::Apply(b)) if a == b);
        let slot = self.actions.iter().position(is_same).unwrap_or(self.actions.len());
        if slot == self.actions.len() {
            self.actions.push(action);
        }
        (Seq::Capture(form::site(slot), CaptureShape::Slice, Box::new(Seq::Tree(test))), Seq::Tree(result))
    }

    /// Whether it comes to the same to give every child to `function`, or with `None` to keep every child.
    pub(super) fn is_uniform(&self, function: Option<usize>) -> bool {
        match (&self.actions[..], function) {
            ([], None) => true,
            ([], Some(_)) => !self.keeps_children,
            ([ChildAction::Apply(only)], Some(function)) => *only == function && !self.keeps_children,
            _ => false,
        }
    }

    /// Its pattern, which is tried on `domain`, and those of the children that it enters, which are known to match.
    pub(super) fn relaxations(&mut self, domain: TreePattern) -> Vec<Relaxation<'_>> {
        let mut jobs = vec![Relaxation { tree: &mut self.marked, slots: self.actions.len(), domain }];
        for action in &mut self.actions {
            if let ChildAction::Enter(inner) = action {
                jobs.extend(inner.relaxations(form::without_captures(&inner.marked)));
            }
        }
        jobs
    }

    pub(super) fn compile(&mut self, call: &[Matcher]) {
        let slices = Capture { name: None, holds: CaptureType::Slice, count: Count::List, repeated: false, span: 0..0 };
        let pattern = Pattern { captures: vec![slices; self.actions.len()], ..Pattern::bare(self.marked.clone()) };
        self.compiled = Some(Compiled::new(pattern, call, proc_macro2::Span::call_site()));
        for action in &mut self.actions {
            if let ChildAction::Enter(inner) = action {
                inner.compile(call);
            }
        }
    }
}
