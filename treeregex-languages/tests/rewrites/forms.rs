//! The operator forms of each language, and the places for them. Of operators that share a level, one or two stand for all.

use self::Way::{Found, Ungrouped, Written};

/// How a form gets into its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Way {
    /// It is there already, and is searched for.
    Found,
    /// It is captured, and takes the place of its match.
    Unwrapped,
    /// It is captured with parentheses around it, which the rule drops.
    Ungrouped,
    /// It is the template.
    Written,
    /// It is captured, and the place is the template.
    Inserted,
}

pub struct Matrix {
    pub language: &'static str,
    /// What a file starts with.
    pub header: &'static str,
    /// What is around each place.
    pub function: &'static str,
    /// A form that holds any other.
    pub wrapper: &'static str,
    /// A place that holds any form.
    pub seed: &'static str,
    /// A name that may be in any place.
    pub name: &'static str,
    pub forms: &'static [&'static str],
    pub places: &'static [&'static str],
    /// Whether the manual lists this as a difference from the real parser.
    pub is_exception: fn(Way, place: &str, form: &str) -> bool,
}

#[rustfmt::skip]
pub const JAVASCRIPT: Matrix = Matrix {
    language: "javascript",
    header: "",
    function: "async function* f() { ⋯ }",
    wrapper: "id(⋯)",
    seed: "put(⋯);",
    name: "hole",
    forms: &[
        "a = b", "a += b", "a || b", "a ?? b", "a && b", "a | b", "a ^ b", "a & b", "a == b", "a < b", "a in b",
        "a instanceof b", "a << b", "a + b", "a - b", "a * b", "a / b", "a ** b", "a, b", "a => b", "async () => {}",
        "yield a", "yield", "a ? b : c", "-a", "!a", "typeof a", "await a", "++a", "a++", "new a", "new a()", "a()",
        "a.b", "a().b", "a[b]", "a?.b", "a`b`", "1", "1.5", "/a/", "{}", "{}.a", "[a]", "function () {}", "class {}",
        "<a />",
    ],
    places: &[
        "r = ⋯ = q;", "r = p = ⋯;", "r = ⋯ += q;", "r = p += ⋯;", "r = ⋯ || q;", "r = p || ⋯;", "r = ⋯ ?? q;",
        "r = p ?? ⋯;", "r = ⋯ && q;", "r = p && ⋯;", "r = ⋯ | q;", "r = p | ⋯;", "r = ⋯ ^ q;", "r = p ^ ⋯;",
        "r = ⋯ & q;", "r = p & ⋯;", "r = ⋯ == q;", "r = p == ⋯;", "r = ⋯ < q;", "r = p < ⋯;", "r = ⋯ in q;",
        "r = p in ⋯;", "r = ⋯ instanceof q;", "r = p instanceof ⋯;", "r = ⋯ << q;", "r = p << ⋯;", "r = ⋯ + q;",
        "r = p + ⋯;", "r = ⋯ - q;", "r = p - ⋯;", "r = ⋯ * q;", "r = p * ⋯;", "r = ⋯ / q;", "r = p / ⋯;", "r = ⋯ ** q;",
        "r = p ** ⋯;", "r = ⋯ ? p : q;", "r = p ? ⋯ : q;", "r = p ? q : ⋯;", "r = async p => ⋯;", "r = yield ⋯;",
        "r = yield* ⋯;", "r = -⋯;", "r = !⋯;", "r = typeof ⋯;", "r = await ⋯;", "r = ++⋯;", "r = ⋯++;", "r = new ⋯;",
        "r = new ⋯();", "r = new ⋯.p();", "r = ⋯();", "r = ⋯.p;", "r = ⋯?.p;", "r = ⋯[p];", "r = p[⋯];", "r = ⋯`p`;",
        "r = `${⋯}`;", "r = p(⋯);", "r = p(...⋯);", "r = [⋯];", "r = {p: ⋯};", "r = {[⋯]: p};",
        "r = class extends ⋯ {};", "⋯;", "⋯, q;", "p, ⋯;", "⋯.p;", "return ⋯;", "let p = ⋯;", "if (⋯) p;",
        "for (var p = ⋯;;);", "for (⋯;;);", "for (; ⋯;);", "for (p of ⋯);", "for (p in ⋯);", "switch (p) { case ⋯: }",
    ],
    is_exception: |way, place, form| match (way, place, form) {
        // A template in braces that is a whole body is a block.
        (Written, "r = async p => ⋯;" | "⋯;", "{}") => true,
        // It is a subtree, and parentheses would end its chain.
        (Found, _, "a?.b") => true,
        // Commas in a template add members to a list, and a sequence is one flat tree.
        (Written, "r = p(⋯);" | "r = [⋯];" | "p, ⋯;", "a, b") | (_, "⋯, q;", "a, b") => true,
        // The grammar takes a class without a name for an expression.
        (Found, "⋯;", "class {}") => true,
        // Whether a function may yield is not checked.
        (_, "r = async p => ⋯;", "yield a" | "yield") => true,
        _ => false,
    },
};

#[rustfmt::skip]
pub const TYPESCRIPT: Matrix = Matrix {
    language: "typescript",
    header: "",
    function: "async function* f() { ⋯ }",
    wrapper: "id(⋯)",
    seed: "put(⋯);",
    name: "hole",
    forms: &[
        "a = b", "a || b", "a && b", "a == b", "a < b", "a + b", "a * b", "a ** b", "a => b", "a ? b : c", "-a",
        "await a", "a++", "new a", "a()", "a.b", "a?.b", "a as A", "a satisfies A", "a!", "<A>a", "a<A>(b)",
        "a.b<A>(c)", "new a<A>()",
    ],
    places: &[
        "r = ⋯ = q;", "r = p = ⋯;", "r = ⋯ || q;", "r = p || ⋯;", "r = ⋯ && q;", "r = p && ⋯;", "r = ⋯ == q;",
        "r = p == ⋯;", "r = ⋯ < q;", "r = p < ⋯;", "r = ⋯ + q;", "r = p + ⋯;", "r = ⋯ * q;", "r = p * ⋯;",
        "r = ⋯ ** q;", "r = p ** ⋯;", "r = ⋯ ? p : q;", "r = p ? q : ⋯;", "r = async p => ⋯;", "r = -⋯;", "r = !⋯;",
        "r = await ⋯;", "r = ⋯++;", "r = new ⋯();", "r = ⋯();", "r = ⋯.p;", "r = ⋯[p];", "r = ⋯ as P;",
        "r = ⋯ satisfies P;", "r = ⋯!;", "r = ⋯!.p;", "r = <P>⋯;", "r = ⋯<P>(q);", "r = await ⋯<P>(q);",
        "r = p + ⋯<P>(q);", "r = p && ⋯ as P;", "r = p + ⋯!;",
    ],
    is_exception: |way, place, form| match (way, place, form) {
        // It is a subtree, and parentheses would end its chain.
        (Found, _, "a?.b") => true,
        // The compiler reads the rest as a type of JSDoc, or as comparisons.
        (Found, "r = ⋯!;", "a as A" | "a satisfies A") => true,
        (Found, _, "a++") => place.contains("<P>"),
        // The grammar needs the parentheses.
        (_, "r = ⋯ < q;", "new a") | (_, "r = new ⋯();", "a!") => true,
        _ => false,
    },
};

#[rustfmt::skip]
pub const TYPESCRIPT_TYPES: Matrix = Matrix {
    language: "typescript",
    header: "",
    function: "⋯",
    wrapper: "Id<⋯>",
    seed: "let put: Put<⋯>;",
    name: "Hole",
    forms: &[
        "A | B", "A & B", "() => A", "new () => A", "A extends B ? C : D", "keyof A", "readonly A[]", "typeof a", "A[]",
        "A[B]", "A<B>", "[A]", "{ a: A }",
    ],
    places: &[
        "type R = ⋯;", "type R = ⋯ | Q;", "type R = P | ⋯;", "type R = ⋯ & Q;", "type R = P & ⋯;", "type R = () => ⋯;",
        "type R = new () => ⋯;", "type R = ⋯ extends P ? Q : R;", "type R = P extends ⋯ ? Q : R;",
        "type R = P extends Q ? ⋯ : R;", "type R = P extends Q ? R : ⋯;", "type R = keyof ⋯;", "type R = readonly ⋯[];",
        "type R = ⋯[];", "type R = ⋯[P];", "type R = P[⋯];", "type R = P<⋯>;", "type R = [⋯];", "type R = [...⋯];",
        "type R = { p: ⋯ };", "r = p as ⋯;",
    ],
    is_exception: |way, place, form| match (way, place, form) {
        // Parentheses in a flat union stay.
        (Ungrouped, "type R = ⋯ | Q;", "A | B") | (Ungrouped, "type R = ⋯ & Q;", "A & B") => true,
        // The grammar needs the parentheses.
        (_, "type R = keyof ⋯;", "readonly A[]") => true,
        _ => false,
    },
};

#[rustfmt::skip]
pub const TSX: Matrix = Matrix {
    language: "tsx",
    header: "",
    function: "async function* f() { ⋯ }",
    wrapper: "id(⋯)",
    seed: "put(⋯);",
    name: "hole",
    forms: &[
        "a = b", "a || b", "a < b", "a + b", "a => b", "a ? b : c", "-a", "a as A", "a!", "a<A>(b)", "{}", "<a />",
        "<a>b</a>", "<></>",
    ],
    places: &[
        "r = ⋯ && q;", "r = p && ⋯;", "r = ⋯ + q;", "r = ⋯ ? p : q;", "r = p ? ⋯ : q;", "r = async p => ⋯;", "r = !⋯;",
        "r = ⋯.p;", "r = ⋯ as P;", "r = <p>{⋯}</p>;", "r = <p q={⋯} />;", "r = <p {...⋯} />;",
    ],
    is_exception: |way, place, form| match (way, place, form) {
        // A template in braces that is a whole body is a block.
        (Written, "r = async p => ⋯;" | "⋯;", "{}") => true,
        _ => false,
    },
};

#[rustfmt::skip]
pub const PYTHON: Matrix = Matrix {
    language: "python",
    header: "",
    function: "async def f():\n    ⋯",
    wrapper: "id(⋯)",
    seed: "put(⋯, 0)",
    name: "hole",
    forms: &[
        "a or b", "a and b", "a < b", "a in b", "a | b", "a ^ b", "a & b", "a << b", "a + b", "a - b", "a * b",
        "a // b", "a ** b", "a is not b", "not a", "-a", "~a", "await a", "a if b else c", "lambda: a", "a := b",
        "yield a", "yield from a", "a, b", "a for a in b", "a()", "a.b", "a[b]", "1", "1.5", "{a}", "[a]",
    ],
    places: &[
        "r = ⋯ or q", "r = p or ⋯", "r = ⋯ and q", "r = p and ⋯", "r = ⋯ < q", "r = p < ⋯", "r = ⋯ in q", "r = p in ⋯",
        "r = ⋯ | q", "r = p | ⋯", "r = ⋯ ^ q", "r = p ^ ⋯", "r = ⋯ & q", "r = p & ⋯", "r = ⋯ << q", "r = p << ⋯",
        "r = ⋯ + q", "r = p + ⋯", "r = ⋯ - q", "r = p - ⋯", "r = ⋯ * q", "r = p * ⋯", "r = ⋯ // q", "r = p // ⋯",
        "r = ⋯ ** q", "r = p ** ⋯", "r = ⋯", "r = not ⋯", "r = -⋯", "r = await ⋯", "r = ⋯ if p else q",
        "r = p if ⋯ else q", "r = p if q else ⋯", "r = lambda: ⋯", "r = lambda p=⋯: q", "r = yield ⋯",
        "r = yield from ⋯", "r = ⋯, q", "r = p, ⋯", "r = ⋯()", "r = ⋯.p", "r = ⋯[p]", "r = p[⋯]", "r = p[⋯:q]",
        "r = p(⋯, q)", "r = p(q=⋯)", "r = p(*⋯)", "r = p(**⋯)", "r = [⋯]", "r = [*⋯]", "r = {**⋯}", "r = {p: ⋯}",
        "r = {⋯: p}", "r = [⋯ for p in q]", "r = [p for p in ⋯]", "r = [p for p in q if ⋯]", r#"r = f"{⋯}""#, "⋯",
        "⋯ = p", "p += ⋯", "return ⋯", "assert ⋯, p", "raise ⋯", "if ⋯: pass", "if p := ⋯: pass", "for p in ⋯: pass",
        "with ⋯ as p: pass",
    ],
    is_exception: |way, place, form| match (way, place, form) {
        // Parentheses in a flat chain stay, and those of a tuple or generator are its own.
        (Ungrouped, "r = ⋯ or q", "a or b") | (Ungrouped, "r = ⋯ and q", "a and b") => true,
        (Ungrouped, _, "a, b" | "a for a in b") => true,
        // Commas in a template add members to a list, and the grammar makes no tree of those in a subscript.
        (Written, "r = ⋯, q" | "r = p, ⋯" | "r = p(⋯, q)" | "r = [⋯]" | "assert ⋯, p", "a, b") => true,
        (Found, "r = p[⋯]", "a, b") => true,
        // The grammar reads these in a format string as it does elsewhere.
        (Found | Written, r#"r = f"{⋯}""#, "a := b" | "a for a in b") => true,
        _ => false,
    },
};

#[rustfmt::skip]
pub const PYTHON_PATTERNS: Matrix = Matrix {
    language: "python",
    header: "",
    function: "match r:\n    case ⋯: pass",
    wrapper: "Id(⋯)",
    seed: "Put(⋯, 0)",
    name: "hole",
    forms: &[
        "1 | 2", "1 as a", "A(a)", "[a]", "a.b",
    ],
    places: &[
        "⋯", "⋯ | 3", "3 | ⋯", "⋯ as p", "[⋯, p]", "P(⋯)", "P(p=⋯)", "{3: ⋯}",
    ],
    is_exception: |way, place, form| match (way, place, form) {
        // The grammar needs the parentheses.
        (_, "P(p=⋯)", "1 as a") => true,
        _ => false,
    },
};

#[rustfmt::skip]
pub const RUST: Matrix = Matrix {
    language: "rust",
    header: "",
    function: "fn f() { ⋯ }",
    wrapper: "id(⋯)",
    seed: "put(⋯);",
    name: "hole",
    forms: &[
        "a = b", "a += b", "a .. b", "a ..= b", "a || b", "a && b", "a == b", "a < b", "a | b", "a ^ b", "a & b",
        "a << b", "a + b", "a - b", "a * b", "a..", "..a", "|a| b", "return a", "return", "break a", "a as A", "-a",
        "!a", "*a", "&a", "&mut a", "a?", "a.await", "a()", "a.b", "a.0", "a.b()", "a[b]", "a!(b)", "A {}", "1",
        "{ a }", "if a { b } else { c }", "match a {}", "unsafe { a }", "async { a }",
    ],
    places: &[
        "let r = ⋯ = q;", "let r = p = ⋯;", "let r = ⋯ += q;", "let r = p += ⋯;", "let r = ⋯ .. q;", "let r = p .. ⋯;",
        "let r = ⋯ ..= q;", "let r = p ..= ⋯;", "let r = ⋯ || q;", "let r = p || ⋯;", "let r = ⋯ && q;",
        "let r = p && ⋯;", "let r = ⋯ == q;", "let r = p == ⋯;", "let r = ⋯ < q;", "let r = p < ⋯;", "let r = ⋯ | q;",
        "let r = p | ⋯;", "let r = ⋯ ^ q;", "let r = p ^ ⋯;", "let r = ⋯ & q;", "let r = p & ⋯;", "let r = ⋯ << q;",
        "let r = p << ⋯;", "let r = ⋯ + q;", "let r = p + ⋯;", "let r = ⋯ - q;", "let r = p - ⋯;", "let r = ⋯ * q;",
        "let r = p * ⋯;", "let r = ⋯..;", "let r = ..⋯;", "let r = |p| ⋯;", "let r = return ⋯;", "let r = ⋯ as P;",
        "let r = -⋯;", "let r = *⋯;", "let r = &⋯;", "let r = ⋯?;", "let r = ⋯.await;", "let r = ⋯();", "let r = ⋯.p;",
        "let r = ⋯.p();", "let r = ⋯[p];", "let r = p[⋯];", "let r = p(⋯);", "let r = P { p: ⋯ };", "⋯;", "⋯ - p;",
        "⋯.p();", "if ⋯ {}", "if p == ⋯ {}", "if let P = ⋯ {}", "match ⋯ {}", "for p in ⋯ {}", "match p { P => ⋯, }",
        "match p { P => ⋯ - q, }", "let P = ⋯ else {};", "p!(⋯ * q);", "p!(q, ⋯.r());",
    ],
    is_exception: |way, place, form| match (way, place, form) {
        // Nothing is matched in the arguments of a macro.
        (Found | Ungrouped, "p!(⋯ * q);" | "p!(q, ⋯.r());", _) => true,
        // It is a subtree, as a method or a statement of its own.
        (Found | Written, "let r = ⋯();", "a.b") => true,
        (Found, "⋯ - p;", _) => form.ends_with('}'),
        // The compiler refuses this, though `syn` does not.
        (_, "let P = ⋯ else {};", "a || b" | "a && b") => true,
        // What lacks its operand gets parentheses before any operator.
        (_, _, "return" | "a..") => place.contains("⋯ ") || place.contains("= ⋯") || place.contains("⋯."),
        // The grammar needs the parentheses.
        (_, "let r = p .. ⋯;" | "let r = ..⋯;", "..a" | "|a| b" | "&mut a") => true,
        (_, "⋯ - p;" | "match p { P => ⋯ - q, }", "async { a }") => true,
        _ => false,
    },
};

#[rustfmt::skip]
pub const RUST_TYPES: Matrix = Matrix {
    language: "rust",
    header: "",
    function: "fn f() { ⋯ }",
    wrapper: "Id<⋯>",
    seed: "let put: Put<⋯>;",
    name: "Hole",
    forms: &[
        "&A", "&mut A", "*const A", "dyn A", "dyn A + B", "impl A + B", "fn(B) -> A", "A<B>", "[A]",
    ],
    places: &[
        "let r: ⋯;", "let r: &⋯;", "let r: &mut ⋯;", "let r: *const ⋯;", "let r: fn(P) -> ⋯;", "let r: P<⋯>;",
        "let r: [⋯; 1];", "let r: &dyn Fn(P) -> ⋯;", "p as ⋯;",
    ],
    is_exception: |_, _, _| false,
};

#[rustfmt::skip]
pub const RUST_PATTERNS: Matrix = Matrix {
    language: "rust",
    header: "",
    function: "fn f() { ⋯ }",
    wrapper: "Id(⋯)",
    seed: "let Put(⋯) = r;",
    name: "Hole",
    forms: &[
        "A | B", "a @ B", "1..=2", "&a", "mut a", "ref a", "A(b)", "-1",
    ],
    places: &[
        "match r { ⋯ => 0 }", "match r { ⋯ | Q => 0 }", "match r { P | ⋯ => 0 }", "match r { p @ ⋯ => 0 }",
        "match r { &⋯ => 0 }", "match r { &mut ⋯ => 0 }", "match r { P(⋯) => 0 }", "match r { [⋯] => 0 }",
        "match r { P { p: ⋯ } => 0 }", "let ⋯ = r;", "if let ⋯ = r {}", "let r = |⋯| p;",
    ],
    is_exception: |way, place, form| match (way, place, form) {
        // Parentheses in a flat chain stay.
        (Ungrouped, "match r { ⋯ | Q => 0 }", "A | B") => true,
        // The compiler refuses this, though `syn` does not.
        (_, "match r { &⋯ => 0 }" | "match r { &mut ⋯ => 0 }", "1..=2") => true,
        // The grammar takes the `mut` for a part of the `let`.
        (_, "let ⋯ = r;", "mut a") => true,
        _ => false,
    },
};

#[rustfmt::skip]
pub const C: Matrix = Matrix {
    language: "c",
    header: "",
    function: "void f(void) { ⋯ }",
    wrapper: "id(⋯)",
    seed: "c(⋯);",
    name: "hole",
    forms: &[
        "a = b", "a += b", "a || b", "a && b", "a | b", "a ^ b", "a & b", "a == b", "a < b", "a << b", "a + b", "a - b",
        "a * b", "a / b", "a, b", "a ? b : c", "(int) a", "-a", "!a", "*a", "&a", "++a", "a++", "sizeof a",
        "sizeof(int)", "a()", "a.m", "a->m", "a[b]",
    ],
    places: &[
        "r = ⋯ = q;", "r = p = ⋯;", "r = ⋯ += q;", "r = p += ⋯;", "r = ⋯ || q;", "r = p || ⋯;", "r = ⋯ && q;",
        "r = p && ⋯;", "r = ⋯ | q;", "r = p | ⋯;", "r = ⋯ ^ q;", "r = p ^ ⋯;", "r = ⋯ & q;", "r = p & ⋯;",
        "r = ⋯ == q;", "r = p == ⋯;", "r = ⋯ < q;", "r = p < ⋯;", "r = ⋯ << q;", "r = p << ⋯;", "r = ⋯ + q;",
        "r = p + ⋯;", "r = ⋯ - q;", "r = p - ⋯;", "r = ⋯ * q;", "r = p * ⋯;", "r = ⋯ / q;", "r = p / ⋯;",
        "r = ⋯ ? p : q;", "r = p ? ⋯ : q;", "r = p ? q : ⋯;", "r = (int) ⋯;", "r = -⋯;", "r = !⋯;", "r = *⋯;",
        "r = &⋯;", "r = ++⋯;", "r = ⋯++;", "r = sizeof ⋯;", "r = ⋯();", "r = ⋯.m;", "r = ⋯->m;", "r = ⋯[p];",
        "r = p[⋯];", "r = p(⋯);", "r = p/⋯;", "⋯, q;", "p, ⋯;", "int v = ⋯;", "int v[] = {⋯};", "if (⋯) p;",
        "for (; ⋯;);",
    ],
    is_exception: |way, place, form| match (way, place, form) {
        // Commas in a template add members to a list.
        (Written, "r = p(⋯);" | "int v[] = {⋯};", "a, b") => true,
        // Without types, these may be a cast or a declaration.
        (Ungrouped, _, "a()" | "a[b]") => true,
        (_, "⋯, q;", "a * b") => true,
        // The grammar lacks this, and takes no such target.
        (_, "r = p[⋯];", "a, b") | (_, "r = ⋯ = q;" | "r = ⋯ += q;", "a++" | "sizeof(int)") => true,
        _ => false,
    },
};

#[rustfmt::skip]
pub const CPP: Matrix = Matrix {
    language: "cpp",
    header: "",
    function: "void f() { ⋯ }",
    wrapper: "id(⋯)",
    seed: "c(⋯);",
    name: "hole",
    forms: &[
        "a = b", "a += b", "a || b", "a && b", "a | b", "a ^ b", "a & b", "a == b", "a < b", "a << b", "a + b", "a - b",
        "a * b", "a / b", "a, b", "a ? b : c", "(int) a", "-a", "!a", "*a", "&a", "++a", "a++", "sizeof a",
        "sizeof(int)", "a()", "a.m", "a->m", "a[b]", "a <=> b", "a and b", "a.*b", "a->*b", "new int", "delete a",
        "static_cast<int>(a)",
    ],
    places: &[
        "r = ⋯ = q;", "r = p = ⋯;", "r = ⋯ += q;", "r = p += ⋯;", "r = ⋯ || q;", "r = p || ⋯;", "r = ⋯ && q;",
        "r = p && ⋯;", "r = ⋯ | q;", "r = p | ⋯;", "r = ⋯ ^ q;", "r = p ^ ⋯;", "r = ⋯ & q;", "r = p & ⋯;",
        "r = ⋯ == q;", "r = p == ⋯;", "r = ⋯ < q;", "r = p < ⋯;", "r = ⋯ << q;", "r = p << ⋯;", "r = ⋯ + q;",
        "r = p + ⋯;", "r = ⋯ - q;", "r = p - ⋯;", "r = ⋯ * q;", "r = p * ⋯;", "r = ⋯ / q;", "r = p / ⋯;",
        "r = ⋯ ? p : q;", "r = p ? ⋯ : q;", "r = p ? q : ⋯;", "r = (int) ⋯;", "r = -⋯;", "r = !⋯;", "r = *⋯;",
        "r = &⋯;", "r = ++⋯;", "r = ⋯++;", "r = sizeof ⋯;", "r = ⋯();", "r = ⋯.m;", "r = ⋯->m;", "r = ⋯[p];",
        "r = p[⋯];", "r = p(⋯);", "r = p/⋯;", "⋯, q;", "p, ⋯;", "int v[] = {⋯};", "if (⋯) p;",
        "for (; ⋯;);", "r = ⋯ <=> q;", "r = p <=> ⋯;", "r = ⋯.*q;", "r = p->*⋯;", "r = delete ⋯;",
    ],
    is_exception: |way, place, form| match (way, place, form) {
        // Commas in a template add members to a list.
        (Written, "r = p(⋯);" | "int v[] = {⋯};", "a, b") => true,
        // Without types, these may be a cast or a declaration.
        (Ungrouped, _, "a()" | "a[b]") => true,
        (_, "⋯, q;", "a * b" | "a & b" | "a && b" | "a.*b" | "a->*b") => true,
        // The grammar lacks this, and takes no such target.
        (_, "r = p[⋯];", "a, b") | (_, "r = ⋯ = q;" | "r = ⋯ += q;", "a++" | "sizeof(int)" | "new int") => true,
        // The compiler goes on reading the type, and the grammar does not.
        (Found, _, "new int") => true,
        _ => false,
    },
};

#[rustfmt::skip]
pub const JAVA: Matrix = Matrix {
    language: "java",
    header: "",
    function: "class F { void f() { ⋯ } }",
    wrapper: "id(⋯)",
    seed: "put(⋯);",
    name: "hole",
    forms: &[
        "a = b", "a += b", "a || b", "a && b", "a | b", "a ^ b", "a & b", "a == b", "a < b", "a << b", "a >>> b",
        "a + b", "a - b", "a * b", "a -> b", "a ? b : c", "a instanceof A", "(A) a", "(int) a", "-a", "!a", "++a",
        "a++", "a()", "a.b", "a.b()", "a[b]", "a::b", "new A()", "new int[a]", "switch (a) { default -> b; }",
    ],
    places: &[
        "r = ⋯ = q;", "r = p = ⋯;", "r = ⋯ += q;", "r = p += ⋯;", "r = ⋯ || q;", "r = p || ⋯;", "r = ⋯ && q;",
        "r = p && ⋯;", "r = ⋯ | q;", "r = p | ⋯;", "r = ⋯ ^ q;", "r = p ^ ⋯;", "r = ⋯ & q;", "r = p & ⋯;",
        "r = ⋯ == q;", "r = p == ⋯;", "r = ⋯ < q;", "r = p < ⋯;", "r = ⋯ << q;", "r = p << ⋯;", "r = ⋯ >>> q;",
        "r = p >>> ⋯;", "r = ⋯ + q;", "r = p + ⋯;", "r = ⋯ - q;", "r = p - ⋯;", "r = ⋯ * q;", "r = p * ⋯;",
        "r = p -> ⋯;", "r = ⋯ ? p : q;", "r = p ? ⋯ : q;", "r = p ? q : ⋯;", "r = ⋯ instanceof P;", "r = (P) ⋯;",
        "r = (int) ⋯;", "r = -⋯;", "r = !⋯;", "r = ++⋯;", "r = ⋯++;", "r = ⋯.p;", "r = ⋯.p();", "r = ⋯[p];",
        "r = p[⋯];", "r = ⋯::p;", "r = ⋯.new P();", "r = p(⋯);", "return ⋯;", "if (⋯) p();", "assert ⋯ : p;",
    ],
    is_exception: |way, place, form| match (way, place, form) {
        // The specification refuses these, though the compiler's parser does not.
        (_, _, "a -> b") => place.ends_with("⋯;") && way != Found,
        (_, _, "a instanceof A") => place.ends_with(" q;") && way != Found,
        // The grammar takes no such target in parentheses.
        (Ungrouped, "r = ⋯ = q;", "a.b" | "a[b]") => true,
        _ => false,
    },
};

#[rustfmt::skip]
pub const GO: Matrix = Matrix {
    language: "go",
    header: "package p\n",
    function: "func f() { ⋯ }",
    wrapper: "id(⋯)",
    seed: "put(⋯)",
    name: "hole",
    forms: &[
        "a || b", "a && b", "a == b", "a < b", "a + b", "a - b", "a | b", "a ^ b", "a * b", "a / b", "a << b", "a & b",
        "a &^ b", "-a", "!a", "*a", "&a", "<-a", "^a", "a()", "a.b", "a[b]", "a[b:]", "a.(A)", "A{}", "[]A{}",
        "func() {}", "1",
    ],
    places: &[
        "r = ⋯ || q", "r = p || ⋯", "r = ⋯ && q", "r = p && ⋯", "r = ⋯ == q", "r = p == ⋯", "r = ⋯ < q", "r = p < ⋯",
        "r = ⋯ + q", "r = p + ⋯", "r = ⋯ - q", "r = p - ⋯", "r = ⋯ | q", "r = p | ⋯", "r = ⋯ ^ q", "r = p ^ ⋯",
        "r = ⋯ * q", "r = p * ⋯", "r = ⋯ / q", "r = p / ⋯", "r = ⋯ << q", "r = p << ⋯", "r = ⋯ & q", "r = p & ⋯",
        "r = ⋯ &^ q", "r = p &^ ⋯", "r = -⋯", "r = *⋯", "r = &⋯", "r = <-⋯", "r = ⋯()", "r = ⋯.p", "r = ⋯[p]",
        "r = p[⋯]", "r = ⋯[p:]", "r = ⋯.(P)", "r = p(⋯)", "r = p(⋯...)", "r = p/⋯", "r = p<⋯", "r = p&⋯", "p <- ⋯",
        "⋯ <- p", "if ⋯ {}", "if p == ⋯ {}", "if p := ⋯; q {}", "for p := range ⋯ {}", "switch ⋯ {}",
    ],
    is_exception: |_, _, _| false,
};

#[rustfmt::skip]
pub const GO_TYPES: Matrix = Matrix {
    language: "go",
    header: "package p\n",
    function: "func f() { ⋯ }",
    wrapper: "Id[⋯]",
    seed: "var put Put[⋯]",
    name: "Hole",
    forms: &[
        "*A", "[]A", "map[A]B", "chan A", "<-chan A", "chan<- A", "func()", "func() A", "A[B]",
    ],
    places: &[
        "var r ⋯", "var r *⋯", "var r []⋯", "var r map[P]⋯", "var r chan ⋯", "var r <-chan ⋯", "var r chan<- ⋯",
        "r = ⋯(p)",
    ],
    is_exception: |way, place, form| match (way, place, form) {
        // The grammar takes the arrow for a part of the type.
        (Found, "r = ⋯(p)", "<-chan A") => true,
        _ => false,
    },
};

#[rustfmt::skip]
pub const SQL: Matrix = Matrix {
    language: "sql",
    header: "",
    function: "⋯",
    wrapper: "id(⋯)",
    seed: "SELECT hex(⋯) FROM t;",
    name: "hole",
    forms: &[
        "a OR b", "a AND b", "a = b", "a <> b", "a IS DISTINCT FROM b", "a LIKE b", "a < b", "a & b", "a << b", "a + b", "a - b",
        "a * b", "a / b", "a || b", "NOT a", "-a", "~a", "a IS NULL", "a IS NOT NULL", "a IN (1, 2, 3)",
        "a NOT IN (1, 2, 3)", "a BETWEEN b AND c", "abs(a)", "a::int", "CAST(a AS int)", "CASE WHEN a THEN b END",
    ],
    places: &[
        "SELECT ⋯ OR q FROM t;", "SELECT p OR ⋯ FROM t;", "SELECT ⋯ AND q FROM t;", "SELECT p AND ⋯ FROM t;",
        "SELECT ⋯ = q FROM t;", "SELECT p = ⋯ FROM t;", "SELECT ⋯ <> q FROM t;", "SELECT p <> ⋯ FROM t;",
        "SELECT ⋯ IS DISTINCT FROM q FROM t;", "SELECT p IS DISTINCT FROM ⋯ FROM t;", "SELECT ⋯ LIKE q FROM t;", "SELECT p LIKE ⋯ FROM t;",
        "SELECT ⋯ < q FROM t;", "SELECT p < ⋯ FROM t;", "SELECT ⋯ & q FROM t;", "SELECT p & ⋯ FROM t;",
        "SELECT ⋯ << q FROM t;", "SELECT p << ⋯ FROM t;", "SELECT ⋯ + q FROM t;", "SELECT p + ⋯ FROM t;",
        "SELECT ⋯ - q FROM t;", "SELECT p - ⋯ FROM t;", "SELECT ⋯ * q FROM t;", "SELECT p * ⋯ FROM t;",
        "SELECT ⋯ / q FROM t;", "SELECT p / ⋯ FROM t;", "SELECT ⋯ || q FROM t;", "SELECT p || ⋯ FROM t;",
        "SELECT ⋯ FROM t;", "SELECT NOT ⋯ FROM t;", "SELECT -⋯ FROM t;", "SELECT ~⋯ FROM t;",
        "SELECT ⋯ IS NULL FROM t;", "SELECT ⋯ IN (4, 5, 6) FROM t;", "SELECT ⋯ BETWEEN p AND q FROM t;",
        "SELECT p BETWEEN ⋯ AND q FROM t;", "SELECT p BETWEEN q AND ⋯ FROM t;", "SELECT abs(⋯) FROM t;", "SELECT ⋯::int FROM t;",
        "SELECT p-⋯ FROM t;",
    ],
    is_exception: |way, place, form| match (way, place, form) {
        // The grammar needs the parentheses.
        (_, "SELECT ⋯::int FROM t;", "a IS NULL" | "a IS NOT NULL") => true,
        // The standard refuses this, though the databases do not.
        (_, "SELECT p BETWEEN ⋯ AND q FROM t;", "a = b" | "a <> b" | "a IS DISTINCT FROM b") => true,
        _ => false,
    },
};
