//! One pass for each rule. They only look, so they build no tree.

use std::collections::{HashMap, HashSet};

use treeregex::treeregex;

use crate::common::Findings;
use crate::constants::{Decided, True};
use crate::syntax::{Condition, Function, Group, Key, Yields, bare, bound_names, key_name};

treeregex! {
    /// no-cond-assign. Parentheses of its own say that an assignment is meant.
    #[language(javascript)]
    pub pass NoCondAssign<'a>(found: &'a mut Findings) {
        pre Condition { test } if test.kind().is_some_and(|kind| kind.ends_with("assignment_expression")) =>
            found.add(test, "no-cond-assign", "this condition is an assignment"),
        pre r"(%(%(@test\k{assignment_expression|augmented_assignment_expression})%) \? @ : @%)" =>
            found.add(test, "no-cond-assign", "this condition is an assignment"),
    }

    /// no-console
    #[language(javascript)]
    pub pass NoConsole<'a>(found: &'a mut Findings, shadows: usize) {
        pre OwnConsole => *shadows += 1,
        pre access @ r"(%\k{member_expression|subscript_expression}(?&Console)\_*%)" if *shadows == 0 =>
            found.add(access, "no-console", "this uses the console"),
        post OwnConsole => *shadows -= 1,
    }
    #[language(javascript)]
    struct Console = r"(%\k{identifier}console%)|(%\k{parenthesized_expression}((?&Console))%)";
    #[language(javascript)]
    enum OwnConsole {
        Variable = r"(%\k{program|statement_block}\_*(%(?:var|let|const) \_*(%(?:(?&Console)|(*\k{shorthand_property_identifier_pattern}console*))\_*%)\_*%)\_*%)",
        Parameter = r"(%\_*(%\k{formal_parameters}\_*(?&Console)\_*%)\_*%)|(%(?&Console) => @%)|(%catch ((?&Console)) @%)",
        Import = r"(%\k{program}\_*(%import (*\k{identifier}console*)\_*%)\_*%)",
    }

    /// no-constant-condition. `while (true)` and a loop that yields are meant to go on.
    #[language(javascript)]
    pub pass NoConstantCondition<'a>(found: &'a mut Findings) {
        pre whole @ Condition { test } if Decided::is_match(test) && !Endless::is_match(whole) =>
            found.add(bare(test), "no-constant-condition", "this condition never changes"),
    }
    #[language(javascript)]
    struct Endless = r"(%while (?&True) @%)|(?=@\k{while_statement|do_statement|for_statement})(?&Yields)";

    /// no-control-regex
    #[language(javascript)]
    pub pass NoControlRegex<'a>(found: &'a mut Findings) {
        pre regex @ r"(%\k{regex}(?:[^\\]|\\.)*(?:[\x00-\x1f]|\\(?:x|u00)[01][[:xdigit:]]|\\u\{0*1?[[:xdigit:]]}.*/\w*[uv]\w*?).*%)" =>
            found.add(regex, "no-control-regex", "this matches a control character"),
        pre r"(%(?:new )?(%RegExp%)(%((?<text>(%\k{string}(?:[^\\]|\\[^\\]|\\\\(?:[^\\]|\\.))*(?:\t|\\[0bfnrtv]|\\\\?(?:x|u00)[01][[:xdigit:]]).*%))\_*)%)%)" =>
            found.add(text, "no-control-regex", "this matches a control character"),
    }

    /// no-dupe-args
    #[language(javascript)]
    pub pass NoDupeArgs<'a>(found: &'a mut Findings) {
        pre r"(%\_*@parameters\k{formal_parameters}@%)" => {
            let mut uses = HashMap::new();
            for name in bound_names(parameters).filter(|name| *uses.entry(name.clone()).and_modify(|n| *n += 1).or_insert(1) == 2) {
                found.add(parameters, "no-dupe-args", format!("the parameter `{name}` is there twice"));
            }
        }
    }

    /// no-dupe-keys. A getter and a setter may share a name.
    #[language(javascript)]
    pub pass NoDupeKeys<'a>(found: &'a mut Findings) {
        pre r"(%\k{object}{(?:@members,?)*}%)" => {
            let mut seen = HashSet::new();
            for Key { key, side } in members.into_iter().filter_map(Key::matches) {
                let Some(name) = key_name(key) else { continue };
                let sides = ["get", "set"].into_iter().filter(|own| side.is_none_or(|side| side == *own));
                if sides.filter(|side| !seen.insert((name.clone(), *side))).count() > 0 {
                    found.add(key, "no-dupe-keys", format!("the key `{name}` is there twice"));
                }
            }
        }
    }

    /// no-duplicate-case
    #[language(javascript)]
    pub pass NoDuplicateCase<'a>(found: &'a mut Findings) {
        pre r"(%\k{switch_body}{(?:(?<cases>(%case @tests:\_*%))|@)*}%)" => {
            let mut seen = HashSet::new();
            for (case, _) in cases.into_iter().zip(tests).filter(|&(_, test)| !seen.insert(Vec::from_iter(bare(test).tokens()))) {
                found.add(case, "no-duplicate-case", "an earlier case has the same test");
            }
        }
    }

    /// no-empty. A comment fills a block, so layout mode is off inside it.
    #[language(javascript)]
    pub pass NoEmpty<'a>(found: &'a mut Findings) {
        pre parent @ r"(%\_*?(?:(?<blocks>(?-L:(%\k{statement_block|switch_body}{\s*}%)))\_*?)+%)" if !Function::is_match(parent) =>
            blocks.into_iter().for_each(|block| found.add(block, "no-empty", "this block is empty")),
    }

    /// no-empty-character-class
    #[language(javascript)]
    pub pass NoEmptyCharacterClass<'a>(found: &'a mut Findings) {
        pre regex @ r"(%\k{regex}(?:[^\\\[]|\\.|\[(?:[^\\\]]|\\.)+])*\[].*%)" =>
            found.add(regex, "no-empty-character-class", "`[]` matches nothing"),
    }

    /// no-extra-boolean-cast
    #[language(javascript)]
    pub pass NoExtraBooleanCast<'a>(found: &'a mut Findings) {
        pre Condition { test } if Cast::is_match(bare(test)) => found.add(bare(test), "no-extra-boolean-cast", "this is tested anyway"),
        pre r"(%! @value%)|(%(?:new )?(%Boolean%)(?:@\k{optional_chain})?(%(@value\_*)%)%)" if Cast::is_match(bare(value)) =>
            found.add(bare(value), "no-extra-boolean-cast", "this is made a boolean anyway"),
    }
    #[language(javascript)]
    struct Cast = r"(%! (?&Negation)%)|(%\k{call_expression}(%Boolean%)\_*%)";
    #[language(javascript)]
    struct Negation = r"(%! @%)|(?=(?&Group))(%((?&Negation))%)";
}
