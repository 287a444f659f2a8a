//! The steps of a code pattern, which match the *frontier* of a tree: its text from left to right, at whatever depth.
//!
//! The pattern `f($x)` says which tokens come, but not how the grammar nests them. In `(%(%f%)(%((%a%))%)%)` it has to
//! go into the first child for `f`, out again, and into the second for `(`. So these steps move one cursor down and up
//! within one routine, where other instructions would call a routine for each child. A variable takes a whole
//! subtree: first the largest that starts at the cursor, and on backtracking each smaller one. Between tokens is a
//! [`Gap`], which passes layout (white space and comments) and the edges of trees.
//!
//! Two things make that fit the backtracker:
//!
//! - Each subtree that the cursor enters pushes a [`Level`], which links to the one around it and never changes. So a
//!   choice point saves the whole path to the cursor as one index.
//! - An offset in one tree no longer tells positions apart. `Interpreter::step` counts every tree and byte before the
//!   cursor, at all depths, so it is unique within the routine's tree and is the position in the visited set.

use super::state::{Continuation, Flow, Interpreter, Level, LevelIndex};
use crate::code::{CodeStep, Gap, KindRole, RoleTable, is_wrapper};
use crate::indices::InstIndex;
use crate::tree::{Cursor, Node, is_space};

/// What a gap leads up to.
#[derive(Clone, Copy, PartialEq, Eq)]
enum GapEnd {
    Token,
    ClosingBracket,
    Tree,
}

impl<'t> Interpreter<'_, 't> {
    pub(super) fn code(&mut self, step: &CodeStep) -> Flow {
        let holds = match *step {
            CodeStep::Start { is_whole } => {
                let node = self.cursor.node();
                !(is_wrapper(node)
                    || is_whole && matches!(self.roles().role(node), Some(KindRole::Arguments | KindRole::Tokens)))
            }
            CodeStep::Token { ref gap, ref text, ignore_case } => {
                let end = if text.starts_with([')', ']', '}', '>']) { GapEnd::ClosingBracket } else { GapEnd::Token };
                self.pass_gap(gap, end).and_then(|()| self.token(text, ignore_case, gap.reach)).is_some()
            }
            CodeStep::Subtree { ref gap, is_narrowed } => self.subtree(gap, is_narrowed).is_some(),
            CodeStep::List(ref gap) => self.list(gap).is_some(),
            CodeStep::Take(join) => self.visit(join) && (self.pass_tree() || self.pass_token()),
            CodeStep::Separators => self.separators(),
            CodeStep::Semicolon => {
                self.pass_layout();
                let is_at_comma = self.cursor.peek_char() == Some(',');
                self.pass_char(if is_at_comma && self.roles().comma_counts(self.cursor.node()) { ',' } else { ';' })
            }
            CodeStep::End => self.pass_gap(&Gap::default(), GapEnd::Tree).is_some() && self.cursor.at_end(),
        };
        holds.into()
    }

    /// The roles in the dialect of the step that is running, which is the one before `pc`.
    fn roles(&self) -> &RoleTable {
        let mut ranges = &*self.program.roles;
        while let [before @ .., last] = ranges {
            if last.start < self.pc {
                return &last.table;
            }
            ranges = before;
        }
        unreachable!("each code pattern starts in a range of roles")
    }

    /// Passes layout and the ends of trees, and for a token their starts too.
    fn pass_gap(&mut self, gap: &Gap, end: GapEnd) -> Option<()> {
        let has_comma = gap.written.contains(',');
        let mut written = &*gap.written;
        let mut is_separated = false;
        let mut took_comma = false;
        let mut is_after_tree = !self.at_start() && self.cursor.at_start_of_run();
        loop {
            if self.cursor.has_layout() {
                is_separated |= self.pass_layout();
                if end == GapEnd::ClosingBracket && !took_comma && self.cursor.peek_char() == Some(',') {
                    let node = self.cursor.node();
                    let is_trailing = is_after_tree || self.roles().has_role(node, KindRole::Tokens);
                    took_comma = is_trailing && (has_comma || !self.roles().comma_counts(node)) && self.pass_char(',');
                    took_comma.then_some(())?;
                    continue;
                }
            } else {
                while let Some(c) = self.cursor.peek_char().filter(|&c| is_space(c) || (has_comma && c == ',')) {
                    written = written.strip_prefix(c)?;
                    is_separated |= self.pass_char(c);
                }
            }
            if self.cursor.at_end() && self.ascend() {
                is_separated = true;
                is_after_tree = true;
                continue;
            }
            (self.cursor.has_layout() || written.is_empty() || (self.at_start() && !has_comma)).then_some(())?;
            let Some(next) = self.cursor.peek_tree() else { break };
            if next.size() == 1 {
                self.pass_tree();
                continue;
            }
            (!is_after_tree || gap.ends_statement || !self.roles().has_role(self.cursor.node(), KindRole::Statements))
                .then_some(())?;
            if end == GapEnd::Tree {
                break;
            }
            self.descend(gap.reach)?;
            is_separated = true;
            is_after_tree = false;
        }
        let lacks_comma = has_comma && !took_comma && self.roles().comma_counts(self.cursor.node());
        let is_misindented = gap.blocks.is_some_and(|blocks| blocks != self.open_blocks());
        (!lacks_comma && !is_misindented && (is_separated || !gap.is_needed)).then_some(())
    }

    /// How many lists of statements the next token is in, below the routine's tree.
    fn open_blocks(&self) -> u32 {
        let outer = |level: &Level<'t>| level.outer.map(|index| self.backtracker.levels[index.0 as usize]);
        let around = std::iter::successors(self.current(), outer).map(|level| level.node);
        around.chain(self.cursor.peek_tree()).filter(|&node| self.roles().has_role(node, KindRole::Statements)).count()
            as u32
    }

    /// Takes `text`, which may run over the edges of trees but not over layout.
    fn token(&mut self, text: &str, ignore_case: bool, reach: u32) -> Option<()> {
        let mut rest = text.as_bytes();
        loop {
            let run = self.cursor.run_bytes();
            let length = run.len().min(rest.len());
            let (found, wanted) = (&run[..length], &rest[..length]);
            (found == wanted || (ignore_case && self.cursor.has_layout() && found.eq_ignore_ascii_case(wanted)))
                .then_some(())?;
            self.pass_bytes(length);
            rest = &rest[length..];
            if rest.is_empty() {
                return Some(());
            }
            if self.cursor.at_end() { self.ascend().then_some(())? } else { self.descend(reach)? }
        }
    }

    fn subtree(&mut self, gap: &Gap, is_narrowed: bool) -> Option<()> {
        loop {
            self.pass_gap(gap, GapEnd::Tree)?;
            let next = self.cursor.peek_tree().filter(|next| !next.is_comment())?;
            if !is_wrapper(next) {
                self.push_choice_inside(next, gap.reach);
                return Some(());
            }
            if is_narrowed {
                self.push_choice(self.continuation(), 0);
            }
            self.descend(gap.reach)?;
        }
    }

    fn list(&mut self, gap: &Gap) -> Option<()> {
        loop {
            self.pass_gap(gap, GapEnd::Tree)?;
            let Some(next) = self.cursor.peek_tree() else { return (self.at_member() || self.at_hole()).then_some(()) };
            if !(matches!(self.roles().role(next), Some(KindRole::Statements | KindRole::BareList))
                && starts_with_tree(next))
            {
                self.push_choice_inside(next, gap.reach);
                return self.at_member().then_some(());
            }
            self.descend(gap.reach)?;
        }
    }

    fn separators(&mut self) -> bool {
        self.pass_layout();
        let is_parsed = !self.roles().has_role(self.cursor.node(), KindRole::Tokens);
        while is_parsed && (self.pass_char(',') || self.pass_char(';')) {
            self.pass_layout();
        }
        self.at_member()
    }

    fn at_member(&self) -> bool {
        match self.cursor.peek_tree() {
            Some(next) => !next.is_comment() && !self.roles().has_role(next, KindRole::Else),
            None => {
                self.roles().has_role(self.cursor.node(), KindRole::Tokens)
                    && self.cursor.run_bytes().len() > usize::from(self.at_last_run())
            }
        }
    }

    /// Whether a comma comes before any member, as in JavaScript's `[, a]`.
    fn at_hole(&self) -> bool {
        self.cursor.peek_char() == Some(',')
            && self.cursor.position().child == Cursor::new(self.cursor.node()).position().child
    }

    fn at_last_run(&self) -> bool {
        { self.cursor }.next_child().is_none()
    }

    /// Offers to run the current step again, inside `next`.
    fn push_choice_inside(&mut self, next: Node<'t>, reach: u32) {
        let (cursor, step, level) = (self.cursor, self.step, self.level);
        if starts_with_tree(next) && self.descend(reach).is_some() {
            self.push_choice(Continuation { pc: InstIndex(self.pc.0 - 1), ..self.continuation() }, 0);
        }
        (self.cursor, self.step, self.level) = (cursor, step, level);
    }

    /// Goes into the next tree, unless that leaves more unfinished than the pattern can reach.
    fn descend(&mut self, reach: u32) -> Option<()> {
        let node = self.cursor.tree().filter(|node| !node.is_comment())?;
        let after = self.cursor.position();
        self.cursor.layout(true);
        let unfinished = self.current().map_or(0, |outer| outer.unfinished) + u32::from(!self.cursor.at_end());
        (unfinished <= reach).then_some(())?;
        self.step = self.step.saturating_add(1);
        let outer = self.level.replace(LevelIndex(self.backtracker.levels.len() as u32));
        self.backtracker.levels.push(Level { node, outer, after, first_step: self.step, unfinished });
        self.cursor = Cursor::new(node);
        Some(())
    }

    fn ascend(&mut self) -> bool {
        let Some(Level { outer, after, .. }) = self.current() else { return false };
        self.level = outer;
        self.cursor =
            Cursor::at(self.current().map_or(self.backtracker.frames[self.frame].node, |level| level.node), after);
        true
    }

    fn current(&self) -> Option<Level<'t>> {
        self.level.map(|index| self.backtracker.levels[index.0 as usize])
    }

    fn at_start(&self) -> bool {
        self.step == self.current().map_or(0, |level| level.first_step)
    }

    fn pass_bytes(&mut self, length: usize) {
        self.cursor.advance(length);
        self.step = self.step.saturating_add(length);
    }

    fn pass_char(&mut self, wanted: char) -> bool {
        let found = self.cursor.peek_char() == Some(wanted);
        self.pass_bytes(if found { wanted.len_utf8() } else { 0 });
        found
    }

    /// Takes a word or one other character.
    fn pass_token(&mut self) -> bool {
        let run = self.cursor.run();
        let word = run.len() - run.trim_start_matches(crate::tree::is_word).len();
        self.pass_bytes(word.max(run.chars().next().map_or(0, char::len_utf8)));
        !run.is_empty()
    }

    fn pass_tree(&mut self) -> bool {
        self.cursor.tree().inspect(|tree| self.step = self.step.saturating_add(tree.size())).is_some()
    }

    fn pass_layout(&mut self) -> bool {
        let before = self.step;
        while self.cursor.has_layout() {
            let run = self.cursor.run();
            self.pass_bytes(run.len() - run.trim_start_matches(is_space).len());
            if !(self.cursor.at_comment() && self.pass_tree()) {
                break;
            }
        }
        self.step > before
    }
}

fn starts_with_tree(node: Node<'_>) -> bool {
    node.child_count() > 0 && Cursor::new(node).peek_past_layout().is_some()
}
