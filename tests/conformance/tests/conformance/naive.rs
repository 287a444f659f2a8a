//! The rules of the pattern language as plain backtracking, with nothing shared with the real matchers.

use renamed::{Node, Tree};

use crate::random::{Holds, Kind, Part, Pattern};

#[derive(Clone, Copy, PartialEq)]
enum Item<'t> {
    Char(char),
    Tree(Node<'t>),
}

/// Each capture so far: its name, how it shows, and what a repeated use is compared by.
type Log = Vec<(String, String, Vec<String>)>;

/// What is still to match. It gives the final captures.
type Rest<'r> = &'r dyn Fn(usize, Log) -> Option<Log>;

#[derive(Clone, Copy)]
struct Inside<'i, 't> {
    node: Node<'t>,
    items: &'i [Item<'t>],
    layout: bool,
    in_text_capture: bool,
}

/// The name and value of each capture, in the order in which they were made.
pub fn matches(pattern: &Pattern, node: Node<'_>) -> Option<Vec<(String, String)>> {
    let log = tree(&pattern.root, node, pattern.layout, Log::new(), &Some)?;
    Some(log.into_iter().map(|(name, shown, _)| (name, shown)).collect())
}

fn items(node: Node<'_>) -> Vec<Item<'_>> {
    let each = node.items().flat_map(|item| match item {
        renamed::Item::Text(text) => text.chars().map(Item::Char).collect(),
        renamed::Item::Tree(child) => vec![Item::Tree(child)],
    });
    each.collect()
}

fn has_layout(node: Node<'_>) -> bool {
    !node.is_verbatim() && node.kind() != Some("comment")
}

fn is_comment(item: &Item<'_>) -> bool {
    matches!(item, Item::Tree(node) if node.kind() == Some("comment"))
}

fn is_word(item: Option<&Item<'_>>) -> bool {
    matches!(item, Some(Item::Char(c)) if c.is_alphanumeric())
}

fn tokens(own: &[Item<'_>], layout: bool) -> Vec<String> {
    let words = own.chunk_by(|a, b| is_word(Some(a)) && is_word(Some(b)));
    let solid = words.filter(|word| !layout || !(word[0] == Item::Char(' ') || is_comment(&word[0])));
    solid
        .flat_map(|word| {
            if let [Item::Tree(node)] = word { tokens(&items(*node), has_layout(*node)) } else { vec![show(word)] }
        })
        .collect()
}

fn show(items: &[Item<'_>]) -> String {
    let each = items.iter().map(|item| match item {
        Item::Char(c) => c.to_string(),
        Item::Tree(node) => node.to_string(),
    });
    each.collect()
}

/// The one-letter names can be repeated. They are never in a list.
fn keep(mut log: Log, name: &str, shown: String, tokens: Option<Vec<String>>) -> Option<Log> {
    let key = tokens.unwrap_or(vec![shown.clone()]);
    let first = log.iter().find(|entry| entry.0 == name).filter(|_| name.len() == 1);
    match first {
        Some(first) => (first.2 == key).then_some(())?,
        None => log.push((name.into(), shown, key)),
    }
    Some(log)
}

fn keep_tree(log: Log, name: &str, node: Node<'_>, layout: bool) -> Option<Log> {
    keep(log, name, node.to_string(), layout.then(|| tokens(&items(node), has_layout(node))))
}

fn is_nest(node: Node<'_>) -> bool {
    items(node).iter().all(|item| if let Item::Tree(child) = item { is_nest(*child) } else { *item == Item::Char('a') })
}

fn body(
    kind: Kind,
    part: &Part,
    node: Node<'_>,
    layout: bool,
    log: Log,
    rest: &dyn Fn(Log) -> Option<Log>,
) -> Option<Log> {
    (kind.is_none() || node.kind() == kind).then_some(())?;
    let inside = Inside { node, items: &items(node), layout, in_text_capture: false };
    inside.spaced(0, log, &|at, log, rest| inside.seq(part, at, log, rest), &|at, log| {
        (at == inside.items.len()).then(|| rest(log))?
    })
}

/// How a context shows: the tree with `_` in the hole, which is number `hole` in pre-order.
fn with_hole(node: Node<'_>, hole: usize) -> String {
    let (mut builder, mut walk, mut number) = (renamed::Builder::new(), node.walk(), 0);
    while let Some(event) = walk.next() {
        match event {
            renamed::Event::Enter(_) if number == hole => {
                builder.open(None).text("_");
                walk.skip_subtree();
            }
            renamed::Event::Enter(inner) if inner.is_verbatim() => {
                _ = builder.open(renamed::Kind::verbatim(inner.kind().unwrap()))
            }
            renamed::Event::Enter(inner) => _ = builder.open(inner.kind()),
            renamed::Event::Text(text) => _ = builder.text(text),
            renamed::Event::Leave(_) => _ = builder.close(),
        }
        number += usize::from(matches!(event, renamed::Event::Enter(_)));
    }
    Tree::to_string(&builder.finish().unwrap())
}

fn tree(part: &Part, node: Node<'_>, layout: bool, log: Log, rest: &dyn Fn(Log) -> Option<Log>) -> Option<Log> {
    match part {
        Part::Any(name, kind) => {
            kind.map_or(!(layout && is_comment(&Item::Tree(node))), |kind| node.kind() == Some(kind)).then_some(())?;
            rest(name.iter().try_fold(log, |log, name| keep_tree(log, name, node, layout))?)
        }
        Part::Tree(kind, inner) => body(*kind, inner, node, layout, log, rest),
        Part::Context(name, kind, inner) => node.descendants().enumerate().find_map(|(number, hole)| {
            body(*kind, inner, hole, layout, log.clone(), &|log| rest(keep(log, name, with_hole(node, number), None)?))
        }),
        Part::Nest => is_nest(node).then(|| rest(log))?,
        Part::Group(name, _, inner) => tree(inner, node, layout, keep_tree(log, name, node, layout)?, rest),
        Part::Either(parts) => parts.iter().find_map(|part| tree(part, node, layout, log.clone(), rest)),
        Part::Concat(parts) => tree(&parts[0], node, layout, log, &|log| tree(&parts[1], node, layout, log, rest)),
        Part::Ahead(false, inner) => tree(inner, node, layout, log, rest),
        Part::Ahead(true, inner) => tree(inner, node, layout, log.clone(), &Some).is_none().then(|| rest(log))?,
        _ => unreachable!("not a tree"),
    }
}

impl Inside<'_, '_> {
    fn layout_end(self, at: usize, comments: bool) -> usize {
        let is_layout = |item: &&Item<'_>| **item == Item::Char(' ') || (comments && is_comment(item));
        at + self.items[at..].iter().take_while(is_layout).count() * usize::from(self.layout && has_layout(self.node))
    }

    fn any_layout(self, at: usize, log: Log, rest: Rest<'_>) -> Option<Log> {
        (at..=self.layout_end(at, !self.in_text_capture)).rev().find_map(|at| rest(at, log.clone()))
    }

    fn spaced(
        self,
        at: usize,
        log: Log,
        part: &dyn Fn(usize, Log, Rest<'_>) -> Option<Log>,
        rest: Rest<'_>,
    ) -> Option<Log> {
        self.any_layout(at, log, &|at, log| part(at, log, &|at, log| self.any_layout(at, log, rest)))
    }

    fn word_sides(self, at: usize) -> (bool, bool) {
        (is_word(self.items[..at].last()), is_word(self.items.get(at)))
    }

    fn all(self, parts: &[Part], at: usize, log: Log, rest: Rest<'_>) -> Option<Log> {
        let Some((first, others)) = parts.split_first() else { return rest(at, log) };
        self.seq(first, at, log, &|at, log| self.all(others, at, log, rest))
    }

    fn repeat(self, part: &Part, done: usize, at: usize, log: Log, rest: Rest<'_>) -> Option<Log> {
        let Part::Repeat(min, max, greedy, inner) = part else { unreachable!("not a repetition") };
        let more = || {
            (Some(done) != *max)
                .then(|| self.seq(inner, at, log.clone(), &|at, log| self.repeat(part, done + 1, at, log, rest)))?
        };
        let stop = || (done >= *min).then(|| rest(at, log.clone()))?;
        if *greedy { more().or_else(stop) } else { stop().or_else(more) }
    }

    fn seq(self, part: &Part, at: usize, log: Log, rest: Rest<'_>) -> Option<Log> {
        let one = |test: &dyn Fn(char) -> bool, at: usize, log, rest: Rest<'_>| {
            matches!(self.items.get(at), Some(Item::Char(c)) if test(*c)).then(|| rest(at + 1, log))?
        };
        match part {
            Part::Char(',') => self.spaced(at, log, &|at, log, rest| one(&|c| c == ',', at, log, rest), rest),
            Part::Char(own) => one(&|c| c == *own, at, log, rest),
            Part::Class(_, members) => one(&|c| members.contains(c), at, log, rest),
            Part::Space if self.layout && has_layout(self.node) => {
                self.any_layout(at, log, &|at, log| (self.word_sides(at) != (true, true)).then(|| rest(at, log))?)
            }
            Part::Space => one(&|c| c == ' ', at, log, rest),
            Part::AnyItem => self.items.get(at).and_then(|_| rest(at + 1, log)),
            Part::Boundary => matches!(self.word_sides(at), (true, false) | (false, true)).then(|| rest(at, log))?,
            Part::Concat(parts) => self.all(parts, at, log, rest),
            Part::Either(parts) => parts.iter().find_map(|part| self.seq(part, at, log.clone(), rest)),
            Part::Repeat(..) => self.repeat(part, 0, at, log, rest),
            Part::Ahead(negated, _) => match self.items.get(self.layout_end(at, true)) {
                Some(Item::Tree(next)) => tree(part, *next, self.layout, log, &|log| rest(at, log)),
                _ => negated.then(|| rest(at, log))?,
            },
            Part::Group(name, holds @ (Holds::Text | Holds::Slice), inner) => {
                let inside = Inside { in_text_capture: *holds == Holds::Text, ..self };
                inside.seq(inner, at, log, &|end, log| {
                    let (taken, is_layout) = (&self.items[at..end], self.layout && has_layout(self.node));
                    let shown =
                        if is_layout && *holds == Holds::Slice { show(taken).trim().into() } else { show(taken) };
                    rest(end, keep(log, name, shown, self.layout.then(|| tokens(taken, is_layout)))?)
                })
            }
            // Each alternative has its own layout around it.
            Part::Group(name, Holds::Tree, inner) => {
                let Part::Either(parts) = &**inner else { unreachable!("not generated") };
                parts.iter().find_map(|part| self.child(part, Some(name), at, log.clone(), rest))
            }
            Part::Any(..) | Part::Tree(..) | Part::Context(..) | Part::Nest => self.child(part, None, at, log, rest),
        }
    }

    fn child(self, part: &Part, name: Option<&str>, at: usize, log: Log, rest: Rest<'_>) -> Option<Log> {
        let next = |at: usize, log, rest: Rest<'_>| {
            let Item::Tree(next) = *self.items.get(at)? else { return None };
            let log = name.iter().try_fold(log, |log, name| keep_tree(log, name, next, self.layout))?;
            tree(part, next, self.layout, log, &|log| rest(at + 1, log))
        };
        self.spaced(at, log, &next, rest)
    }
}
