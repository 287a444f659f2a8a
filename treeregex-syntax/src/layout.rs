//! Putting sequences together so that no two pieces of layout are neighbours,
//! and the layout that a bracket or tree brings along stays outside captures.

use crate::form::{Layout, Seq};

impl Seq {
    /// Layout that the pattern does not spell out.
    pub(crate) fn layout(comments: bool) -> Seq {
        Seq::Layout(Layout { comments, written: None, span: 0..0 })
    }

    pub(crate) fn concat(parts: impl IntoIterator<Item = Seq>) -> Seq {
        let mut joined = Vec::<Seq>::new();
        let flat = parts.into_iter().flat_map(|part| match part {
            Seq::Concat(inner) => inner,
            other => vec![other],
        });
        for part in flat {
            let is_layout = matches!(part, Seq::Layout(_));
            match (joined.iter_mut().rfind(|last| !(is_layout && last.is_break())), part) {
                (Some(Seq::Literal(text, spans)), Seq::Literal(more, more_spans)) => {
                    text.push_str(&more);
                    spans.extend(more_spans);
                }
                (Some(Seq::Layout(last)), Seq::Layout(next)) if last.written.is_none() || next.written.is_none() => {
                    if last.written.is_none() {
                        last.written = next.written;
                        last.span = next.span;
                    }
                }
                (_, part) => joined.push(part),
            }
        }
        if joined.len() == 1 { joined.remove(0) } else { Seq::Concat(joined) }
    }

    /// Whether every way to match starts with layout that the pattern does not spell out.
    pub(crate) fn starts_with_layout(&self) -> bool {
        match self {
            Seq::Layout(layout) => layout.written.is_none(),
            Seq::Concat(parts) => parts.iter().find(|part| !part.is_break()).is_some_and(Seq::starts_with_layout),
            Seq::Either(parts) => parts.iter().all(Seq::starts_with_layout),
            Seq::Repeat(repetition, inner) => repetition.min > 0 && inner.starts_with_layout(),
            _ => false,
        }
    }

    /// Takes such layout off the end, if every way to match has it.
    pub(crate) fn take_final_layout(&mut self) -> bool {
        let found = self.ends_with_layout();
        match self {
            _ if !found => {}
            Seq::Concat(parts) => _ = parts.iter_mut().rfind(|part| !part.is_break()).map(Seq::take_final_layout),
            Seq::Either(parts) => parts.iter_mut().for_each(|part| _ = part.take_final_layout()),
            Seq::Repeat(_, inner) => _ = inner.take_final_layout(),
            _ => *self = Seq::Concat(Vec::new()),
        }
        found
    }

    fn is_break(&self) -> bool {
        matches!(self, Seq::Break(_))
    }

    fn ends_with_layout(&self) -> bool {
        match self {
            Seq::Layout(layout) => layout.written.is_none(),
            Seq::Concat(parts) => parts.iter().rfind(|part| !part.is_break()).is_some_and(Seq::ends_with_layout),
            Seq::Either(parts) => parts.iter().all(Seq::ends_with_layout),
            // The next round must bring its own, to stand in for what is taken off this one.
            Seq::Repeat(_, inner) => self.starts_with_layout() && inner.ends_with_layout(),
            _ => false,
        }
    }
}
