//! Source text to a tree of the language `Surface`.

use treeregex::{Builder, Mark, Tree};

use super::error::Error;
use super::lexer::Lexer;

/// Bounds the parser's recursion.
const MAX_DEPTH: u32 = 200;

/// A statement prints its value unless it is an assignment, with no parentheses around it.
#[derive(PartialEq)]
enum Outermost {
    Assignment,
    Other,
}

struct Parser<'s> {
    lexer: Lexer<'s>,
    tree: Builder,
}

pub fn parse(source: &str) -> Result<Tree, Error> {
    let mut parser = Parser { lexer: Lexer::new(source), tree: Builder::for_source(source) };
    parser.tree.open(None).text("program:");
    parser.statements("", 0)?;
    parser.tree.at(source.len()).close();
    parser.tree.finish().map_err(Error::TooLarge)
}

impl Parser<'_> {
    fn start(&mut self, depth: u32) -> Result<Mark, Error> {
        if depth > MAX_DEPTH {
            return Err(self.lexer.error("at most 200 levels of nesting"));
        }
        Ok(self.tree.at(self.lexer.start).mark())
    }

    fn end(&mut self, start: Mark) {
        self.tree.at(self.lexer.previous_end).wrap(start, None);
    }

    fn statements(&mut self, end: &str, depth: u32) -> Result<(), Error> {
        while self.lexer.token != end {
            match self.lexer.token {
                _ if self.lexer.at_separator() => _ = self.lexer.advance(),
                "" => return Err(self.lexer.error("`}`")),
                "define" if depth == 0 => self.function()?,
                _ => self.statement(depth)?,
            }
        }
        Ok(())
    }

    fn function(&mut self) -> Result<(), Error> {
        let start = self.start(0)?;
        self.tree.text(self.lexer.advance()).text(" ").text(self.lexer.name()?);
        self.lexer.expect("(", "`(`")?;
        self.list(|this| this.lexer.name().map(|name| _ = this.tree.text(" ").text(name)))?;
        self.lexer.skip_line_ends();
        if self.lexer.token != "{" {
            return Err(self.lexer.error("`{`"));
        }
        self.statement(1)?;
        self.end(start);
        Ok(())
    }

    /// Members with commas between them, and then `)`.
    fn list(&mut self, member: impl Fn(&mut Self) -> Result<(), Error>) -> Result<(), Error> {
        let mut more = self.lexer.token != ")";
        while more {
            member(self)?;
            more = self.lexer.take(",");
        }
        self.lexer.expect(")", "`,` or `)`")
    }

    fn statement(&mut self, depth: u32) -> Result<(), Error> {
        self.lexer.skip_line_ends();
        let start = self.start(depth)?;
        match self.lexer.token {
            "{" => {
                self.tree.text(self.lexer.advance());
                self.statements("}", depth + 1)?;
                self.tree.text(self.lexer.advance());
            }
            keyword @ ("if" | "while") => {
                self.tree.text(self.lexer.advance()).text(" ");
                self.lexer.expect("(", "`(`")?;
                self.expression(0, depth + 1)?;
                self.lexer.expect(")", "`)`")?;
                self.statement(depth + 1)?;
                if keyword == "if" && self.lexer.take_else() {
                    self.tree.text("else");
                    self.statement(depth + 1)?;
                }
            }
            _ => self.simple_statement(depth)?,
        }
        self.end(start);
        Ok(())
    }

    fn simple_statement(&mut self, depth: u32) -> Result<(), Error> {
        if self.lexer.take("break") {
            self.tree.text("break;");
        } else if self.lexer.take("return") {
            self.tree.text("return ");
            if !self.lexer.at_end_of_statement() {
                self.expression(0, depth + 1)?;
            }
        } else {
            let end = if self.expression(0, depth + 1)? == Outermost::Assignment { ";" } else { " printed" };
            self.tree.text(end);
        }
        if self.lexer.at_end_of_statement() { Ok(()) } else { Err(self.lexer.error("`;` or the end of the line")) }
    }

    /// An expression whose operators all have a precedence above `floor`.
    fn expression(&mut self, floor: u8, depth: u32) -> Result<Outermost, Error> {
        let (start, mut outermost) = (self.start(depth)?, Outermost::Other);
        if self.lexer.take("(") {
            self.expression(0, depth + 1)?;
            self.lexer.expect(")", "`)`")?;
        } else {
            outermost = self.operand(depth + 1)?;
            self.end(start);
        }
        while self.lexer.precedence() > floor {
            let precedence = self.lexer.precedence();
            self.tree.text(self.lexer.advance());
            self.expression(precedence, depth + 1)?;
            self.end(start);
            outermost = Outermost::Other;
        }
        Ok(outermost)
    }

    fn operand(&mut self, depth: u32) -> Result<Outermost, Error> {
        let is_name = self.lexer.at_name();
        if !(is_name || self.lexer.at_number() || matches!(self.lexer.token, "-" | "!")) {
            return Err(self.lexer.error("an expression"));
        }
        let first = self.lexer.advance();
        self.tree.text(first);
        match (first, self.lexer.token) {
            ("-", _) => _ = self.expression(u8::MAX, depth)?,
            ("!", _) => _ = self.expression(0, depth)?,
            (_, "=" | "+=" | "-=" | "*=" | "/=" | "%=") if is_name => {
                self.tree.text(self.lexer.advance());
                return self.expression(2, depth).map(|_| Outermost::Assignment);
            }
            (_, "(") if is_name => {
                self.tree.text(self.lexer.advance());
                self.list(|this| this.argument(depth))?;
                self.tree.text(")");
            }
            _ => {}
        }
        Ok(Outermost::Other)
    }

    fn argument(&mut self, depth: u32) -> Result<(), Error> {
        let start = self.start(depth)?;
        self.expression(0, depth)?;
        self.tree.text(",");
        self.end(start);
        Ok(())
    }
}
