//! Random passes as Rust source, in every way of writing a rule that the macro tells the prover about.

use fastrand::Rng;

/// Each pattern, with its captures in order and some templates. `{x}` stands for a reference to `x`.
const RULES: [(&str, &[&str], &[&str]); 6] = [
    ("(%(?<n>1+)%)", &["n"], &["(%{n}%)", "(%{n}%)", "(%1%)"]),
    ("(%(?<n>[1a])%)", &["n"], &["(%{n}%)", "(%b%)"]),
    ("(%(?<t>[ab])%)", &["t"], &["(%{t}%)", "(%{t}%)", "(%b%)"]),
    ("(%a@x%)", &["x"], &["{x}", "(%b{x}%)", "(%a{x}%)"]),
    ("(%@x@y%)", &["x", "y"], &["(%{y}{x}%)", "{x}", "(%a{y}%)"]),
    ("(%(?<t>[ab])@x%)", &["t", "x"], &["(%{t}{x}%)", "{x}"]),
];

const LEAVES: [&str; 3] = ["(%1+%)", "(%a%)", "(%b%)"];
const BRANCHES: [&str; 3] = ["(%a(?&Self)%)", "(%b(?&Self)%)", "(%(?&Self)(?&Self)%)"];

/// The input of one `treeregex!` call. It declares the pass `P` from `I` to `O`, whose state is a counter.
pub struct RandomPass {
    declarations: String,
    rules: String,
    selection: &'static str,
    /// Whether it uses the types of the module `impostors`, which rustc refuses under `#[prove]`.
    pub has_impostors: bool,
}

impl RandomPass {
    pub fn new(seed: u64, can_bind_in_guards: bool) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let mut input: Vec<_> = LEAVES.into_iter().chain(BRANCHES).filter(|_| rng.u8(..4) > 0).collect();
        if !input.iter().any(|variant| LEAVES.contains(variant)) {
            input.insert(0, LEAVES[0]);
        }
        let mut output = input.clone();
        if rng.u8(..3) == 0 && output.len() > 1 {
            output.remove(rng.usize(..output.len()));
        }
        let declarations = language("I", &input) + &language("O", &output);
        let mut pass = RandomPass { declarations, rules: String::new(), selection: "", has_impostors: false };
        for index in 0..rng.usize(1..=2) {
            pass.add_rule(rng, index, can_bind_in_guards);
        }
        pass.selection = pick(rng, &["", "#[first_match]"]);
        pass
    }

    pub fn source(&self, attribute: &str) -> String {
        format!(
            "{} {attribute} {} pub pass P(count: u32): I => O {{ {} }}",
            self.declarations, self.selection, self.rules
        )
    }

    fn add_rule(&mut self, rng: &mut Rng, index: usize, can_bind_in_guards: bool) {
        let (pattern, names, templates) = pick(rng, &RULES);
        let first = names[0];
        let is_impostor = rng.u8(..12) == 0;
        self.has_impostors |= is_impostor;
        let ty = match (first, is_impostor) {
            ("n", false) => pick(rng, &["u8", "i64"]),
            ("t", false) => pick(rng, &["String", "&str"]),
            (_, false) => pick(rng, &["renamed::Tree", "renamed::Node<'_>"]),
            ("n", true) => "u16",
            ("t", true) => "crate::proofs::impostors::String",
            (_, true) => "crate::proofs::impostors::Tree",
        };
        let fields = format!("{{ {first}: {ty} }}");
        let mut variables = names.to_vec();
        let mut guards = vec![String::new(), String::new(), "if { *count += 1; *count % 2 == 0 }".into()];
        let mut can_number = true;
        let mut sees_captures = true;
        let left = match rng.u8(..6) {
            0 | 1 => format!("{pattern:?} {fields}"),
            2 => {
                self.declarations += &format!("pub struct M{index} {fields} = {pattern:?};");
                sees_captures = false;
                format!("M{index}")
            }
            form => {
                let path = if form == 3 {
                    self.declarations +=
                        &format!("pub enum M{index} {{ A = \"(%a(%a%)%)\", B {fields} = {pattern:?} }}");
                    format!("M{index}::B")
                } else {
                    self.declarations += &format!("pub struct M{index} {fields} = {pattern:?};");
                    format!("M{index}")
                };
                can_number = false;
                if rng.bool() {
                    variables.reverse();
                }
                let change = match (first, ty) {
                    ("n", "u8" | "i64") => Some("+= 1"),
                    ("t", "&str") => Some("= \"1a\""),
                    ("t", "String") => Some("+= \"1\""),
                    _ => None,
                };
                let change = change.filter(|_| rng.bool());
                guards.extend(
                    change.into_iter().flat_map(|change| vec![format!("if {{ {} {change}; true }}", variables[0]); 4]),
                );
                let bindings = names.iter().zip(&variables).map(|(name, variable)| {
                    format!("{name}: {} {variable}", if change.is_some() && *name == first { "mut" } else { "" })
                });
                format!("{path} {{ {} }}", bindings.collect::<Vec<_>>().join(", "))
            }
        };
        let hides_a_capture = rng.u8(..5) == 0;
        let variable = variables[0];
        if hides_a_capture {
            guards.truncate(3);
        } else if sees_captures && !is_impostor {
            match first {
                "n" => guards
                    .extend([format!("if {variable} < 11"), format!("if {variable} % 3 == 2 || !({variable} != 1)")]),
                "t" => guards.extend([format!("if {variable} == \"a\""), format!("if {variable}.starts_with('b')")]),
                _ => {}
            }
            guards.extend(can_bind_in_guards.then(|| format!("if let {variable} = \"1b\"")));
        }
        let mut template = pick(rng, templates).to_owned();
        for (position, (name, variable)) in names.iter().zip(&variables).enumerate() {
            let reference = if can_number && rng.bool() { (position + 1).to_string() } else { variable.to_string() };
            template = template.replace(&format!("{{{name}}}"), &format!("$[{reference}]"));
        }
        let template = template.replace('[', "{").replace(']', "}");
        let phase = pick(rng, &["post", "post", "post", "pre"]);
        let whole = if hides_a_capture { format!("{variable} @") } else { String::new() };
        // The last binds a name that is otherwise often a capture.
        let shared = ["where let !parent(_)", if names.contains(&"y") { "" } else { "where let parent(y)" }];
        let query = pick(rng, &["", "", "", "", "", "", "where parent(_)", "where !parent(_)", shared[0], shared[1]]);
        let template = if query.ends_with("(y)") && rng.bool() { "(%a${y}%)".into() } else { template };
        let position = pick(rng, &["", "", "", "", "", "", "", "in I"]);
        let guard = &guards[rng.usize(..guards.len())];
        let skip = if rng.u8(..10) == 0 { "skip" } else { "" };
        self.rules += &format!("{phase} {whole} {left} {position} {query} {guard} => {skip} {template:?},");
    }
}

fn language(name: &str, variants: &[&str]) -> String {
    let variants: String =
        variants.iter().enumerate().map(|(index, pattern)| format!("V{index} = {pattern:?},")).collect();
    format!("#[allow(unreachable_patterns)] pub enum {name} {{ {variants} }}")
}

fn pick<T: Copy>(rng: &mut Rng, options: &[T]) -> T {
    options[rng.usize(..options.len())]
}
