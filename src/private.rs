//! Everything that generated code refers to, as `__tr::name`. It is no part of the API.

// The standard items, since the user's scope may have others of these names.
pub use std::borrow::Cow::Borrowed;
pub use std::boxed::Box;
pub use std::cmp::Ordering;
pub use std::convert::{Infallible, Into};
pub use std::iter::{FromIterator, Iterator};
pub use std::marker::Sized;
pub use std::ops::{Deref, FnMut};
pub use std::option::Option::{self, None, Some};
pub use std::primitive::{bool, str, usize};
pub use std::rc::Rc;
pub use std::result::Result::{self, Err, Ok};
pub use std::string::String;
pub use std::vec::Vec;
pub use std::{assert, cfg, matches, primitive, unreachable, vec};

pub use once_cell::sync::Lazy;
pub use treeregex_macros::{match_tree, replace_all, resume, tree, treeregex, try_tree};
// A program, as a constant.
pub use treeregex_runtime::support::{
    Boundary, CaptureShape, Class, CodeStep, Comparison, FirstLast, Gap, InstIndex, KindRole, Mapping, NonAscii,
    PatternSource, Prefilter, Program, RoleRange, RoleTable, Routine, RoutineIndex, Slot, SourceMap, TextPrefix,
    Variant, instruction_set,
};
// Straight-line matching.
pub use treeregex_runtime::support::{Cache, Compared, Cursor, DispatchIndex, Miss, Reach, VariantMatch, capture};
// Converting fields.
pub use treeregex_runtime::support::{
    Displayed, FieldInfo, FromTree, Reason, Silent, convert_list, convert_one, convert_option, from_context,
    from_slice, from_text,
};
// Passes.
pub use treeregex_runtime::support::{
    Attempted, Blamable, Focus, PassWithoutTypeError, Phase, Returns, RuleInfo, RuleTable, Run, Selection, Where, act,
    replace_with,
};
// `match_tree!`.
pub use treeregex_runtime::support::{
    ChildActions, TreeCapture, after_error, descender, direct_captures, infallible, inferred_captures, map_children,
    settled_captures, try_descender, typed_subject, with_cache, with_error_of, without_new_comments,
};
// Languages.
pub use treeregex_runtime::support::Witness;
// Templates.
pub use treeregex_runtime::support::{
    Assumptions, CodeDraft, Draft, Polarity, UnequalLists, expect_in_language, rounds,
};

pub use crate::bounds::{Action, ActionFor, Failure, Fits, Includes, Join, Subject};
pub use crate::premise::{Unshadowed, confirm_conversion, confirm_type, confirm_unshadowed, is_unshadowed};
pub use crate::splice::{
    AddText, Argument, AsItems, AsText, Deeper, OneTree, OtherItems, Precedes, Text, Unfilled, in_order, misfit, shape,
    sort,
};
pub use crate::text_regex::TextRegex;
// Generated code that depends on a feature of this crate goes inside these.
pub use crate::{
    __if_automata as if_automata, __if_stepper as if_stepper, __stepper_map as stepper_map,
    __with_automata as with_automata,
};
pub use crate::{
    AllMatches, Chain, CheckError, Context, Fails, Kind, MatchError, Matcher, Matches, Node, Outcome, Pass, PassError,
    Query, Rule, Slice, Solutions, Tree, TryMatches, Typed, TypedNode, UntilStable,
};

// The derives.
pub mod convert {
    pub use std::default::Default;

    pub use crate::convert::language::{FieldType, LanguageOf, capture};
    pub use crate::convert::parts::Strings;
    pub use crate::convert::read::{Language, Read, Reader, collect, parse, pop, read};
    pub use crate::convert::write::{Writer, write};
    pub use crate::convert::{FromTree, FromTreeError, ToTree};
}

pub mod query {
    pub use crate::query::{
        Axis, Goal, Input, LexicalAddress, Number, ParameterType, PatternGoal, Plan, Variable, Variables,
        arguments_fit, has_solution,
    };
    pub use treeregex_runtime::support::Zipper;
}

#[cfg(feature = "stepper")]
pub mod stepper {
    pub use crate::stepper::{
        __OBSERVER as OBSERVER, __assert as assert, __explain as explain, __trace as trace, Explanation, Trace,
    };
}

#[cfg(feature = "automata")]
pub mod automata {
    // A rule set, as data.
    pub use treeregex_automata::support::{
        Action, CaptureInfo, CaptureRef, CaptureType, Count, FieldType, Form, Guard, IntegerTest, IntegerType, Lhs,
        Notation, Opaque, Piece, Predicate, Reference, Rule, RuleSet, SharedProgram, Splice, StateId, Template,
        Trigger, Variable,
    };
    // Linking it with the Rust code and the types that go with it.
    pub use treeregex_automata::support::{
        AsDisplayed, AsInteger, Computed, DeclaredMatcher, DeclaredRule, RustCode, TypeOf, Unlisted,
    };
    pub use treeregex_automata::{DeclaredPass, Transducer};
}
