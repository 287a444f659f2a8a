import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreeScanner;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticListener;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/**
 * Reads texts that each end with a NUL, and prints a line for each: its tree, or ERROR and the cause. Parentheses, and
 * the braces around one statement, are left out.
 */
final class Judge extends TreeScanner<Void, StringBuilder> {
    /** The compiler finds this only when it has the types. */
    private boolean changesNoVariable;

    private static Tree target(Tree tree) {
        if (tree instanceof AssignmentTree assignment) {
            return assignment.getVariable();
        }
        if (tree instanceof CompoundAssignmentTree assignment) {
            return assignment.getVariable();
        }
        return tree instanceof UnaryTree unary && tree.getKind().name().endsWith("CREMENT") ? unary.getExpression() : null;
    }

    private static boolean isVariable(Tree tree) {
        if (tree instanceof ParenthesizedTree group) {
            return isVariable(group.getExpression());
        }
        return List.of(Tree.Kind.IDENTIFIER, Tree.Kind.MEMBER_SELECT, Tree.Kind.ARRAY_ACCESS).contains(tree.getKind());
    }

    @Override
    public Void scan(Tree tree, StringBuilder out) {
        boolean isLoneBlock = tree instanceof BlockTree block && block.getStatements().size() == 1;
        if (tree == null || tree.getKind() == Tree.Kind.PARENTHESIZED || isLoneBlock) {
            return super.scan(tree, out);
        }
        changesNoVariable |= target(tree) != null && !isVariable(target(tree));
        out.append('(').append(tree.getKind()).append(' ');
        if (tree instanceof IdentifierTree || tree instanceof LiteralTree) {
            out.append(tree);
        } else if (tree instanceof MemberSelectTree select) {
            out.append(select.getIdentifier());
        }
        super.scan(tree, out);
        out.append(')');
        return null;
    }

    public static void main(String[] arguments) throws IOException {
        List<JavaFileObject> files = new ArrayList<>();
        for (String text : new String(System.in.readAllBytes(), StandardCharsets.UTF_8).split("\0")) {
            files.add(new SimpleJavaFileObject(URI.create("text:///" + files.size()), JavaFileObject.Kind.SOURCE) {
                @Override
                public CharSequence getCharContent(boolean ignoresEncodingErrors) {
                    return text;
                }
            });
        }
        Map<URI, String> errors = new HashMap<>();
        DiagnosticListener<JavaFileObject> listener = diagnostic -> {
            if (diagnostic.getKind() == Diagnostic.Kind.ERROR) {
                errors.putIfAbsent(diagnostic.getSource().toUri(), diagnostic.getCode());
            }
        };
        List<String> options = List.of("-Xmaxerrs", "1000000", "-XDallowStringFolding=false");
        var task = (JavacTask) ToolProvider.getSystemJavaCompiler().getTask(null, null, listener, options, null, files);
        StringBuilder out = new StringBuilder();
        for (CompilationUnitTree unit : task.parse()) {
            Judge judge = new Judge();
            StringBuilder tree = new StringBuilder();
            judge.scan(unit, tree);
            String error = errors.getOrDefault(unit.getSourceFile().toUri(), judge.changesNoVariable ? "no variable" : null);
            out.append(error == null ? tree : "ERROR " + error);
            out.append('\n');
        }
        System.out.print(out);
    }
}
