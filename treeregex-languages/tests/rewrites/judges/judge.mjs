// Reads texts that each end with a NUL, and prints a line for each: its tree, or `ERROR` and the cause.
// Parentheses, and the braces around one statement, are left out.

import process from "node:process";
import { buffer } from "node:stream/consumers";
import { Script } from "node:vm";
import { loadModule, parseSync } from "libpg-query";
import { parse, serialize } from "parse5";
import ts from "typescript";

/** The errors of syntax that the compiler finds only in its checker. */
const LATE_ERRORS = new Set([1091, 1156, 1163, 1171, 1188, 1209, 1308, 1344, 1358, 1497, 2356, 2357, 2364, 2406, 2487, 2777, 2779, 2780, 2781, 5076]);
/** @type {Record<string, string>} */
const EXTENSIONS = { javascript: "jsx", typescript: "ts", tsx: "tsx" };

/**
 * @param {ts.Node} node
 * @returns {string}
 */
function dump(node) {
  if (ts.isParenthesizedExpression(node)) return dump(node.expression);
  if (ts.isParenthesizedTypeNode(node)) return dump(node.type);
  if (ts.isBlock(node) && node.statements.length === 1 && !ts.isFunctionLike(node.parent)) return dump(node.statements[0]);
  // The blanks around a line end are no part of the text.
  if (ts.isJsxText(node)) return JSON.stringify(node.text.replace(/[ \t]*(\r?\n)[ \t]*/g, "$1"));
  const parts = [String(node.kind)];
  if ("text" in node && !ts.isSourceFile(node)) parts.push(JSON.stringify(node.text));
  if (ts.isNewExpression(node) && node.arguments) parts.push("()");
  if ("operator" in node) parts.push(String(node.operator));
  if (ts.isOptionalChain(node) && !ts.isNonNullExpression(node)) parts.push("?");
  if (ts.isVariableDeclarationList(node)) parts.push(String(node.flags & ts.NodeFlags.BlockScoped));
  ts.forEachChild(node, (child) => void parts.push(dump(child)));
  // `(A | B) | C` means what the flat `A | B | C` does.
  if ((ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) && parts[1].startsWith(`(${node.kind} `)) {
    parts[1] = parts[1].slice(`(${node.kind} `.length, -1);
  }
  return `(${parts.join(" ")})`;
}

/**
 * @param {string[]} texts
 * @param {string} extension
 */
function scripts(texts, extension) {
  const files = new Map(
    texts.map((text, number) => {
      const name = `/${number}.${extension}`;
      return [name, ts.createSourceFile(name, text, ts.ScriptTarget.ESNext, true)];
    }),
  );
  const options = {
    noLib: true,
    noResolve: true,
    types: [],
    allowJs: true,
    checkJs: true,
    jsx: ts.JsxEmit.Preserve,
    target: ts.ScriptTarget.ESNext,
    moduleDetection: ts.ModuleDetectionKind.Force,
  };
  const host = { ...ts.createCompilerHost(options), getSourceFile: (/** @type {string} */ name) => files.get(name) };
  const program = ts.createProgram([...files.keys()], options, host);
  return [...files.values()].map((file) => {
    const late = () => program.getSemanticDiagnostics(file).find(({ code }) => LATE_ERRORS.has(code));
    const error = program.getSyntacticDiagnostics(file)[0] ?? (file.text.length < 1000 ? late() : undefined);
    return error ? `ERROR ${ts.flattenDiagnosticMessageText(error.messageText, " ")}` : (engineError(file.text) ?? dump(file));
  });
}

/**
 * The compiler lets some mixes of `??` and `&&`, and a label before `let`, pass, which the engine refuses.
 * @param {string} text
 */
function engineError(text) {
  try {
    if (/\?\?|: let /.test(text)) new Script(text);
    return undefined;
  } catch (error) {
    return /Unexpected token '(\?\?|&&|\|\|)'|Lexical declaration/.test(String(error)) ? `ERROR ${error}` : undefined;
  }
}

/** @param {string} text */
function postgres(text) {
  try {
    const tree = text.trim() ? parseSync(text).stmts : [];
    return JSON.stringify(tree, (key, value) => (/location|_len$|_start$|_end$/.test(key) ? undefined : value));
  } catch (error) {
    return `ERROR ${JSON.stringify(String(error))}`;
  }
}

const language = process.argv[2];
const texts = (await buffer(process.stdin)).toString().split("\0").slice(0, -1);
/** @param {string} text */
const html = (text) => JSON.stringify(serialize(parse(text)));
if (language === "postgres") await loadModule();
const lines = language in EXTENSIONS ? scripts(texts, EXTENSIONS[language]) : texts.map(language === "html" ? html : postgres);
process.stdout.write(lines.map((line) => `${line}\n`).join(""));
