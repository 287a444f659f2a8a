//! SQL.

use treeregex_runtime::support::{KindRole, is_word};

use crate::dialect::any::ANY;
use crate::dialect::facts::{Dialect, LoneCr, Parsing};
use crate::dialect::kind_set::KindSet;
use crate::dialect::lexicon::{Lexicon, length_through};
use crate::dialect::misreading::{Masked, Repair};
use crate::dialect::operator::{Level, Operator};
use crate::dialect::outline::Outline;
use crate::dialect::precedence::{Frame, Precedence, Verdict, parentheses_if};
use crate::dialect::site::Site;

/// SQL.
#[rustfmt::skip]
pub static DIALECT: Dialect = Dialect {
    names: &["sql"],
    extensions: &["sql", "ddl", "pgsql", "psql"],
    lexicon: Lexicon {
        operators: &["<>", "!=", "<=", ">=", "||", "::", ":=", "->", "->>", "<<", ">>"],
        strings: &[("'", "'"), ("\"", "\"")],
        literal: string_length,
        line_comment: Some("--"),
        block_comment: Some(("/*", "*/")),
        ignores_case: true,
        ..ANY.lexicon
    },
    parsing: Parsing {
        comments: KindSet(&["comment", "marginalia"]),
        verbatim: KindSet(&["literal"]),
        interpolations: KindSet::EMPTY,
        mask,
        repairs: &[("literal", keyword_literal)],
        lone_cr: LoneCr::EndsLine,
        ..ANY.parsing
    },
    roles: &[
        (KindRole::Statements, &["program", "block"]),
        (KindRole::BareList, &["select_expression"]),
        (KindRole::Arguments, &["function_arguments"]),
        (KindRole::Parentheses, &["parenthesized_expression"]),
        (KindRole::Subscript, &["subscript"]),
    ],
    precedence: Precedence {
        operators: OPERATORS,
        operator_parts: KindSet(&["keyword_*", "op_*", "bang"]),
        frames: &[Frame::new("SELECT x FROM x WHERE ", ""), Frame::new("", "")],
        exceptions,
        guesses,
        ..Precedence::UNKNOWN
    },
    unterminated_statement: Some("statement"),
    parsed_kinds: KINDS,
    ..ANY
};

const OR: Level = 0;
const AND: Level = 1;
const NOT: Level = 2;
const EQUALITY: Level = 3;
const RELATION: Level = 4;
const BITWISE: Level = 5;
const SUM: Level = 6;
const PRODUCT: Level = 7;
const CONCATENATION: Level = 8;
const UNARY: Level = 9;
const POSTFIX: Level = 10;

const BINARY: &[&str] = &["binary_expression"];

/// SQLite's table of operators, with `::`, `^` and subscripts from PostgreSQL's.
const OPERATORS: &[Operator] = &[
    Operator::left_associative(OR, BINARY).spelled(&["or"]),
    Operator::left_associative(AND, BINARY).spelled(&["and"]),
    Operator::prefix(NOT, &["unary_expression"]).spelled(&["not"]).lenient(),
    Operator::left_associative(EQUALITY, BINARY).spelled(&["=", "<>", "!=", "is", "like", "not", "similar", "rlike"]),
    Operator::postfix(EQUALITY, BINARY).spelled(&["in", "not in"]).lenient(),
    Operator::left_associative(EQUALITY, &["between_expression"]).inner(RELATION),
    Operator::left_associative(RELATION, BINARY).spelled(&["<", ">"]),
    Operator::left_associative(BITWISE, BINARY).spelled(&["&", "|", "<<", ">>", "~", "!~", "@", "#", "?", "<@", "<->"]),
    Operator::left_associative(SUM, BINARY).spelled(&["+", "-"]),
    Operator::left_associative(PRODUCT, BINARY).spelled(&["*", "/", "%"]),
    Operator::left_associative(CONCATENATION, BINARY).spelled(&["||", "->", "^"]),
    Operator::prefix(UNARY, &["unary_expression"]).spelled(&["-", "+", "~", "!", "@"]),
    Operator::postfix(POSTFIX, &["cast", "subscript"]),
];

/// The level of an operation in PostgreSQL, counted in halves of SQLite's.
fn postgres_level(site: Site<'_>) -> Option<Level> {
    let level = site.operator()?.level;
    Some(match level {
        EQUALITY if site.has_operator("is") => 2 * EQUALITY - 1,
        EQUALITY if !site.operator_text().starts_with(is_word) => 2 * RELATION,
        EQUALITY => 2 * RELATION + 1,
        CONCATENATION if !site.has_operator("^") => 2 * BITWISE,
        UNARY if site.has_operator("~") => 2 * BITWISE,
        _ => 2 * level,
    })
}

/// Whether PostgreSQL needs parentheses around `operand` there. It chains no comparisons.
fn postgres_differs(place: Site<'_>, operand: Site<'_>) -> bool {
    let (Some(outer), Some(inner)) = (place.parent().and_then(postgres_level), postgres_level(operand)) else {
        return false;
    };
    let is_infix = place.parent().is_some_and(|parent| parent.operands()[0].is_some());
    let is_comparison = (2 * EQUALITY - 1..2 * BITWISE).contains(&outer);
    // An operator is no rival where its closed side faces the other.
    let [left, right] = operand.operands();
    let is_postfix = right.is_none_or(|right| operand.has_operator("is") && right.kind() == "literal");
    ((place.is_left_operand() && !is_postfix) || (place.is_right_operand() && left.is_some()))
        && (inner < outer || (inner == outer && is_infix && (is_comparison || place.is_right_operand())))
}

/// What is put in gets parentheses if either database needs them.
fn exceptions(place: Site<'_>, operand: Site<'_>) -> Option<Verdict> {
    let is_negative = operand.kind() == "literal" && operand.text().starts_with('-');
    // PostgreSQL makes one operator of a run of such characters, if it has a `~`.
    let is_symbol = |c: char| "+-*/<>=~!@#%^&|".contains(c);
    let before = &place.outline.text[..place.range().start];
    let fuses = before.ends_with(is_symbol)
        && operand.text().starts_with(is_symbol)
        && (before.ends_with(['~', '|', '&', '%', '^']) || operand.text().starts_with('~'));
    parentheses_if(
        place != operand
            && (fuses || postgres_differs(place, operand) || (is_negative && place.after().starts_with("::"))),
    )
}

/// The operations that PostgreSQL groups in another way, as in `a || b + c`.
fn guesses<'o>(outline: &'o Outline<'o>) -> Vec<Site<'o>> {
    outline.sites().filter(|&site| postgres_differs(site, site)).collect()
}

/// The grammar has no `==`, and a sign only before a number. To it, any other sign becomes `~`.
fn mask(text: &mut Masked<'_>) {
    const BEFORE_OPERANDS: [&str; 16] = [
        "select", "where", "and", "or", "not", "when", "then", "else", "by", "on", "between", "is", "like", "having",
        "case", "from",
    ];
    for (at, _, _) in text.find("==") {
        text.mask(at + 1, b' ');
    }
    for (at, before, after) in text.find("-").chain(text.find("+")) {
        let is_in_token = before.ends_with(['-', '<', '@', '?', '#'])
            || after.starts_with(|c: char| c.is_ascii_digit() || "-.>|".contains(c));
        let before = before.trim_end();
        let word = &before[before.trim_end_matches(is_word).len()..];
        let is_sign = before.ends_with(|c| "(,=<>+-*/%|&~^[".contains(c))
            || BEFORE_OPERANDS.iter().any(|keyword| word.eq_ignore_ascii_case(keyword));
        if is_sign && !is_in_token {
            text.mask(at, b'~');
        }
    }
}

/// `NULL`, `TRUE` and `FALSE` are keywords, in which case does not count.
fn keyword_literal(literal: Site<'_>) -> Option<Repair> {
    literal.text().bytes().all(|byte| byte.is_ascii_alphabetic()).then_some(Repair::Plain)
}

/// A backslash escapes nothing in it, unless its prefix is `E`.
fn string_length(before: &str, rest: &str) -> Option<usize> {
    length_through(rest, 1, "'").filter(|_| rest.starts_with('\'') && !before.ends_with(is_word))
}

/// Written by `UPDATE_KINDS=1 cargo test -p treeregex-languages`.
#[rustfmt::skip]
const KINDS: &[&str] = &[
    "ERROR", "add_column", "add_constraint", "all_fields", "alter_column", "alter_database", "alter_index",
    "alter_role", "alter_schema", "alter_sequence", "alter_table", "alter_type", "alter_view", "array",
    "array_size_definition", "assignment", "assignment_list", "bang", "between_expression", "bigint", "binary",
    "binary_expression", "bit", "block", "case", "cast", "change_column", "change_ownership", "char", "column",
    "column_definition", "column_definitions", "column_position", "comment", "comment_statement", "constraint",
    "constraints", "create_database", "create_extension", "create_function", "create_index", "create_materialized_view",
    "create_query", "create_role", "create_schema", "create_sequence", "create_table", "create_trigger", "create_type",
    "create_view", "cross_join", "cte", "datetimeoffset", "decimal", "delete", "direction", "distinct_from",
    "dollar_quote", "double", "drop_column", "drop_constraint", "drop_database", "drop_extension", "drop_function",
    "drop_index", "drop_role", "drop_schema", "drop_sequence", "drop_table", "drop_type", "drop_view", "enum",
    "enum_elements", "exists", "field", "filter_expression", "float", "frame_definition", "from", "function_argument",
    "function_arguments", "function_body", "function_cost", "function_declaration", "function_language",
    "function_leakproof", "function_rows", "function_safety", "function_security", "function_strictness",
    "function_support", "function_volatility", "group_by", "identifier", "index_fields", "index_hint", "insert", "int",
    "interval", "invocation", "is_not", "join", "keyword_action", "keyword_add", "keyword_admin", "keyword_after",
    "keyword_all", "keyword_alter", "keyword_always", "keyword_analyze", "keyword_and", "keyword_any", "keyword_array",
    "keyword_as", "keyword_asc", "keyword_atomic", "keyword_attribute", "keyword_authorization",
    "keyword_auto_increment", "keyword_avro", "keyword_before", "keyword_begin", "keyword_between", "keyword_bigint",
    "keyword_bigserial", "keyword_bin_pack", "keyword_binary", "keyword_bit", "keyword_boolean", "keyword_box2d",
    "keyword_box3d", "keyword_brin", "keyword_btree", "keyword_by", "keyword_bytea", "keyword_cache", "keyword_cached",
    "keyword_called", "keyword_cascade", "keyword_cascaded", "keyword_case", "keyword_cast", "keyword_change",
    "keyword_char", "keyword_character", "keyword_characteristics", "keyword_check", "keyword_collate",
    "keyword_column", "keyword_columns", "keyword_comment", "keyword_commit", "keyword_committed",
    "keyword_compression", "keyword_compute", "keyword_concurrently", "keyword_conflict", "keyword_connection",
    "keyword_constraint", "keyword_constraints", "keyword_copy", "keyword_cost", "keyword_create", "keyword_cross",
    "keyword_csv", "keyword_current", "keyword_current_timestamp", "keyword_cycle", "keyword_data", "keyword_database",
    "keyword_date", "keyword_datetime", "keyword_datetime2", "keyword_datetimeoffset", "keyword_decimal",
    "keyword_declare", "keyword_default", "keyword_deferrable", "keyword_deferred", "keyword_definer",
    "keyword_delayed", "keyword_delete", "keyword_delimited", "keyword_delimiter", "keyword_desc", "keyword_distinct",
    "keyword_do", "keyword_double", "keyword_drop", "keyword_duplicate", "keyword_each", "keyword_else",
    "keyword_encoding", "keyword_encrypted", "keyword_end", "keyword_engine", "keyword_enum", "keyword_escape",
    "keyword_escaped", "keyword_except", "keyword_exclude", "keyword_execute", "keyword_exists", "keyword_explain",
    "keyword_extended", "keyword_extension", "keyword_external", "keyword_false", "keyword_fields", "keyword_filter",
    "keyword_first", "keyword_float", "keyword_following", "keyword_follows", "keyword_for", "keyword_force",
    "keyword_force_not_null", "keyword_force_null", "keyword_force_quote", "keyword_foreign", "keyword_format",
    "keyword_freeze", "keyword_from", "keyword_full", "keyword_function", "keyword_generated", "keyword_geography",
    "keyword_geometry", "keyword_gin", "keyword_gist", "keyword_group", "keyword_groups", "keyword_hash",
    "keyword_having", "keyword_header", "keyword_high_priority", "keyword_if", "keyword_ignore", "keyword_image",
    "keyword_immediate", "keyword_immutable", "keyword_in", "keyword_increment", "keyword_incremental", "keyword_index",
    "keyword_inet", "keyword_initially", "keyword_inner", "keyword_inout", "keyword_input", "keyword_insert",
    "keyword_instead", "keyword_int", "keyword_intersect", "keyword_interval", "keyword_into", "keyword_invoker",
    "keyword_is", "keyword_isolation", "keyword_join", "keyword_json", "keyword_jsonb", "keyword_jsonfile",
    "keyword_key", "keyword_language", "keyword_last", "keyword_lateral", "keyword_leakproof", "keyword_left",
    "keyword_level", "keyword_like", "keyword_limit", "keyword_lines", "keyword_local", "keyword_location",
    "keyword_logged", "keyword_low_priority", "keyword_main", "keyword_match", "keyword_matched",
    "keyword_materialized", "keyword_maxvalue", "keyword_mediumint", "keyword_merge", "keyword_metadata",
    "keyword_minvalue", "keyword_modify", "keyword_money", "keyword_name", "keyword_names", "keyword_natural",
    "keyword_nchar", "keyword_new", "keyword_no", "keyword_none", "keyword_noscan", "keyword_not", "keyword_nothing",
    "keyword_nowait", "keyword_null", "keyword_nulls", "keyword_numeric", "keyword_nvarchar", "keyword_object_id",
    "keyword_of", "keyword_off", "keyword_offset", "keyword_oid", "keyword_oids", "keyword_old", "keyword_on",
    "keyword_only", "keyword_optimize", "keyword_option", "keyword_or", "keyword_orc", "keyword_order",
    "keyword_ordinality", "keyword_others", "keyword_out", "keyword_outer", "keyword_over", "keyword_overwrite",
    "keyword_owned", "keyword_owner", "keyword_parallel", "keyword_parquet", "keyword_partition", "keyword_partitioned",
    "keyword_password", "keyword_plain", "keyword_precedes", "keyword_preceding", "keyword_precision",
    "keyword_primary", "keyword_procedure", "keyword_program", "keyword_quote", "keyword_range", "keyword_rcfile",
    "keyword_read", "keyword_real", "keyword_recursive", "keyword_references", "keyword_referencing",
    "keyword_regclass", "keyword_regnamespace", "keyword_regproc", "keyword_regtype", "keyword_rename",
    "keyword_repeatable", "keyword_replace", "keyword_replication", "keyword_reset", "keyword_restart",
    "keyword_restrict", "keyword_restricted", "keyword_return", "keyword_returning", "keyword_returns",
    "keyword_rewrite", "keyword_right", "keyword_role", "keyword_rollback", "keyword_row", "keyword_rows",
    "keyword_safe", "keyword_schema", "keyword_security", "keyword_select", "keyword_separator", "keyword_sequence",
    "keyword_sequencefile", "keyword_serial", "keyword_serializable", "keyword_session", "keyword_set", "keyword_setof",
    "keyword_show", "keyword_similar", "keyword_smalldatetime", "keyword_smallint", "keyword_smallmoney",
    "keyword_smallserial", "keyword_snapshot", "keyword_some", "keyword_sort", "keyword_spgist", "keyword_stable",
    "keyword_start", "keyword_statement", "keyword_statistics", "keyword_stats", "keyword_stdin", "keyword_storage",
    "keyword_stored", "keyword_strict", "keyword_string", "keyword_support", "keyword_table", "keyword_tables",
    "keyword_tablespace", "keyword_tblproperties", "keyword_temp", "keyword_temporary", "keyword_terminated",
    "keyword_text", "keyword_textfile", "keyword_then", "keyword_ties", "keyword_time", "keyword_timestamp",
    "keyword_timestamptz", "keyword_tinyint", "keyword_to", "keyword_transaction", "keyword_trigger", "keyword_true",
    "keyword_truncate", "keyword_type", "keyword_unbounded", "keyword_uncached", "keyword_uncommitted", "keyword_union",
    "keyword_unique", "keyword_unload", "keyword_unlogged", "keyword_unsafe", "keyword_unsigned", "keyword_until",
    "keyword_update", "keyword_use", "keyword_user", "keyword_using", "keyword_uuid", "keyword_vacuum", "keyword_valid",
    "keyword_value", "keyword_values", "keyword_varbinary", "keyword_varchar", "keyword_variadic", "keyword_varying",
    "keyword_verbose", "keyword_version", "keyword_view", "keyword_virtual", "keyword_volatile", "keyword_wait",
    "keyword_when", "keyword_where", "keyword_window", "keyword_with", "keyword_without", "keyword_write",
    "keyword_xml", "keyword_zerofill", "keyword_zone", "lateral_cross_join", "lateral_join", "limit", "list", "literal",
    "mediumint", "modify_column", "nchar", "not_distinct_from", "not_in", "not_like", "not_similar_to", "numeric",
    "nvarchar", "object_id", "object_reference", "offset", "op_other", "op_unary_other", "order_by", "order_target",
    "ordered_columns", "parameter", "parenthesized_expression", "partition_by", "program", "relation", "rename_column",
    "rename_object", "reset_statement", "returning", "row_format", "select", "select_expression", "set_configuration",
    "set_operation", "set_schema", "set_statement", "similar_to", "smallint", "statement", "storage_location",
    "storage_parameters", "stored_as", "subquery", "subscript", "table_option", "table_partition", "table_sort", "term",
    "time", "timestamp", "tinyint", "transaction", "unary_expression", "update", "values", "varbinary", "varchar",
    "when_clause", "where", "window_clause", "window_frame", "window_function", "window_specification",
];
