import com.sun.source.tree.BlockTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LiteralTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.Tree;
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
    @Override
    public Void scan(Tree tree, StringBuilder out) {
        boolean isLoneBlock = tree instanceof BlockTree block && block.getStatements().size() == 1;
        if (tree == null || tree.getKind() == Tree.Kind.PARENTHESIZED || isLoneBlock) {
            return super.scan(tree, out);
        }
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
            String error = errors.get(unit.getSourceFile().toUri());
            if (error == null) {
                new Judge().scan(unit, out);
            } else {
                out.append("ERROR ").append(error);
            }
            out.append('\n');
        }
        System.out.print(out);
    }
}
