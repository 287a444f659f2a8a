use treeregex::{Node, Typed, TypedNode, match_tree, treeregex};

treeregex! {
    struct Name = r"(%[a-z]+%)";
    struct Block = r"(%\{(?&Expr)*\}%)";
    enum Expr {
        Number { value: u8 } = r"(%(?<value>\d+)%)",
        Variable = r"(?&Name)",
        Add = r"(%(?&Expr)\+(?&Expr)%)",
        Let = r"(%let(?&Name)=(?&Expr);(?&Expr)%)",
        Do = r"(%do(?&Block)%)",
    }
    enum Core: Expr where Block = CoreBlock { -Let }
    struct CoreBlock = r"(%\{(?&Core)*\}%)";
    struct Twin = r"(%@x@x%)";
    enum Hidden { Leaf = r"(%x%)", Around = r"(%-(*\[(?&Hidden)\]*)%)" }
}

fn no_arm_for_any_tree(node: Node<'_>) {
    match_tree!(node { r"(%x%)" => {} })
}

fn a_missing_case(expr: TypedNode<'_, Expr>) {
    match_tree!(expr: Expr { Expr::Number { .. } | Name | r"(%@\+@%)" | r"(%do@%)" => {} })
}

fn a_field_that_may_not_convert(expr: TypedNode<'_, Core>) -> u8 {
    match_tree!(expr: Core { Core::Number { value } => value, Name | r"(%@\+@%)" | r"(%do@%)" => 0 })
}

fn a_guard(name: TypedNode<'_, Name>) {
    match_tree!(name: Name { r"(%(?<text>.+)%)" if text.len() < 3 => {} })
}

fn a_case_that_the_output_lacks(expr: TypedNode<'_, Expr>) -> Typed<Core> {
    match_tree!(expr: Expr => Core { _ => descend(a_case_that_the_output_lacks) })
}

fn a_child_that_needs_a_function(expr: TypedNode<'_, Expr>) -> Typed<Core> {
    match_tree!(expr: Expr => Core { Expr::Let => todo!(), _ => descend(a_child_that_needs_a_function) })
}

fn a_child_in_a_context(node: TypedNode<'_, Hidden>) -> Typed<Hidden<'static>> {
    match_tree!(node: Hidden { _ => descend(a_child_in_a_context) })
}

fn wrong_arguments(expr: TypedNode<'_, Expr>) -> Typed<Expr> {
    match_tree!(expr: Expr {
        Name => descend(wrong_arguments, 1),
        Expr::Add => descend(wrong_arguments).with(wrong_arguments),
        _ => descend(wrong_arguments).with::<Expr, Expr>(wrong_arguments),
    })
}

fn wrong_left_sides(expr: TypedNode<'_, Expr>) {
    match_tree!(expr: Expr {
        Expr::Ad { .. } => {}
        Expr { value } => {}
        r"(%-(?&Self)%)" => {}
        #[cfg(test)]
        1 => {}
    })
}

fn a_mistake_in_a_pattern(expr: TypedNode<'_, Expr>) -> usize {
    match_tree!(expr: Expr { r"(%@a+@b%)" => a_mistake_in_a_pattern(a) + a_mistake_in_a_pattern(b) })
}

fn a_language_that_is_not_regular(twin: TypedNode<'_, Twin>) {
    match_tree!(twin: Twin { _ => {} })
}

fn too_much_work(name: TypedNode<'_, Name>) {
    match_tree!(name: Name { r"(%[ab]*a[ab]{30}%)" => {} _ => {} })
}

treeregex! { enum Conditional { #[cfg(all())] Only = r"(%x%)" } }

fn a_language_that_depends_on_a_cfg(node: TypedNode<'_, Conditional>) {
    match_tree!(node: Conditional { _ => {} })
}

fn main() {}
