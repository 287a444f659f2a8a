//! The state of the unparser, and its tasks.

use std::ops::Range;

use treeregex_runtime::Node;

use crate::rewrite::comments::Attached;
use crate::rewrite::original::Original;
use crate::rewrite::output::{Deferred, Reindent, TextBuffer};
use crate::rewrite::plan::{Planner, Slot};
use crate::rewrite::rendered::Rendered;
use crate::rewrite::unit::{Choices, UnitId};

/// What is still to be written.
pub enum Task<'s> {
    Tree(Node<'s>, Reindent<'s>),
    /// A replacement that is the capture of another.
    Replacement(Node<'s>, Reindent<'s>, Slot<'s>),
    Text(&'s str, Reindent<'s>),
    Verbatim(&'s str),
    Template(&'s str),
    /// Layout of the source, in place of what the template has `written`.
    Gap {
        old: Range<usize>,
        written: &'s str,
    },
    /// What stood between two members of a captured list.
    Between(Range<usize>),
    Capture(Box<CaptureTask<'s>>),
    Comment {
        range: Range<usize>,
        side: CommentSide,
        reindent: Reindent<'s>,
    },
    Removed {
        node: Node<'s>,
        filler: Option<&'static str>,
    },
    /// Ends the innermost unit.
    Close,
    Defer(Deferred),
    StartBystander(usize),
    EndBystander(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum CommentSide {
    Before,
    After,
    /// Away from the white space that it had.
    Alone,
    /// In the text of markup.
    InText,
}

pub struct CaptureTask<'s> {
    pub node: Node<'s>,
    pub range: Option<Range<usize>>,
    pub slot: Slot<'s>,
    pub comments: Attached,
    /// Whether it goes on a list, and where that list ends in the source.
    pub is_further: bool,
    pub list_end: usize,
    /// Whether the template makes it part of a longer word.
    pub is_glued: bool,
}

/// A unit that is being written.
pub enum OpenUnit<'s> {
    Replacement {
        id: UnitId,
        /// For each indentation of the template that is still open, the one that its lines get.
        indentations: Vec<(&'s str, String)>,
    },
    Capture(Capture<'s>),
}

/// A capture that is written, or is being written.
#[derive(Clone)]
pub struct Capture<'s> {
    /// Neither a comment nor a part of a word is a unit.
    pub id: Option<UnitId>,
    /// The member before it in its list.
    pub follows: Option<UnitId>,
    /// How it moved.
    pub reindent: Reindent<'s>,
    pub old_end: usize,
    pub new_end: usize,
    pub is_directive: bool,
}

pub struct Renderer<'s, 'j> {
    pub old: &'s Original<'s>,
    pub planner: &'j mut Planner<'s>,
    pub keeps_shape: bool,
    pub cuts: &'j [Range<usize>],
    pub choices: &'j Choices,
    pub out: TextBuffer<'s>,
    /// The last is next.
    pub tasks: Vec<Task<'s>>,
    /// All but its text, which is in `out`.
    pub rendered: Rendered,
    pub open: Vec<OpenUnit<'s>>,
    /// The capture of the innermost replacement that was closed last.
    pub last_capture: Option<Capture<'s>>,
    /// Whether a replacement has already written the `;` that comes next.
    pub skips_semicolon: bool,
}

impl<'s> Renderer<'s, '_> {
    /// A line comment at the end of what was `written` must be followed by a line end.
    pub fn end_comment(&mut self, written: Range<usize>) {
        if !written.is_empty() && self.old.line_comment_ends_at(written.end) {
            self.tasks.push(Task::Defer(Deferred::Break { indentation: self.out.indentation() }));
        }
    }

    /// The innermost replacement.
    pub fn replacement_id(&self) -> Option<UnitId> {
        self.open
            .iter()
            .rev()
            .find_map(|unit| if let OpenUnit::Replacement { id, .. } = unit { Some(*id) } else { None })
    }
}
