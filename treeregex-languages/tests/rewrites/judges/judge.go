// Reads texts that each end with a NUL, and prints a line for each: its tree without parentheses, or ERROR and the cause.
package main

import (
	"bufio"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"log"
	"os"
	"strings"
)

func detail(node ast.Node) any {
	switch node := node.(type) {
	case *ast.Ident:
		return node.Name
	case *ast.BasicLit:
		return fmt.Sprintf("%q", node.Value)
	case *ast.BinaryExpr:
		return node.Op
	case *ast.UnaryExpr:
		return node.Op
	case *ast.AssignStmt:
		return node.Tok
	case *ast.ChanType:
		return node.Dir
	}
	return ""
}

func dump(out io.Writer, file *ast.File) {
	var closers []string
	ast.Inspect(file, func(node ast.Node) bool {
		switch node.(type) {
		case nil:
			fmt.Fprint(out, closers[len(closers)-1])
			closers = closers[:len(closers)-1]
		case *ast.ParenExpr:
			closers = append(closers, "")
		default:
			fmt.Fprintf(out, "(%T %v", node, detail(node))
			closers = append(closers, ")")
		}
		return true
	})
}

func main() {
	input, err := io.ReadAll(os.Stdin)
	if err != nil {
		log.Fatal(err)
	}
	out := bufio.NewWriter(os.Stdout)
	defer out.Flush()
	texts := strings.Split(string(input), "\x00")
	for _, text := range texts[:len(texts)-1] {
		if file, err := parser.ParseFile(token.NewFileSet(), "", text, 0); err != nil {
			fmt.Fprintf(out, "ERROR %q", err)
		} else {
			dump(out, file)
		}
		fmt.Fprintln(out)
	}
}
