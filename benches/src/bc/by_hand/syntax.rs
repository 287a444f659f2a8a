//! The syntax tree and its parser.

use crate::bc::error::Error;
use crate::bc::lexer::Lexer;

pub enum Statement<'s> {
    Define(&'s str, Vec<&'s str>, Box<Statement<'s>>),
    Block(Vec<Statement<'s>>),
    If(Expr<'s>, Box<Statement<'s>>, Option<Box<Statement<'s>>>),
    While(Expr<'s>, Box<Statement<'s>>),
    Break,
    Return(Option<Expr<'s>>),
    Evaluate(Expr<'s>),
}

pub enum Expr<'s> {
    Number(&'s str),
    Variable(&'s str),
    Group(Box<Expr<'s>>),
    Negate(Box<Expr<'s>>),
    Not(Box<Expr<'s>>),
    Binary(Box<Expr<'s>>, &'s str, Box<Expr<'s>>),
    Assign(&'s str, &'s str, Box<Expr<'s>>),
    Call(&'s str, Vec<Expr<'s>>),
}

pub fn parse(source: &str) -> Result<Vec<Statement<'_>>, Error> {
    statements(&mut Lexer::new(source), "")
}

fn statements<'s>(lexer: &mut Lexer<'s>, end: &str) -> Result<Vec<Statement<'s>>, Error> {
    let mut all = Vec::new();
    while lexer.token != end {
        if lexer.at_separator() {
            lexer.advance();
        } else if end.is_empty() && lexer.take("define") {
            let name = lexer.name()?;
            lexer.expect("(", "`(`")?;
            all.push(Statement::Define(name, list(lexer, Lexer::name)?, Box::new(statement(lexer)?)));
        } else {
            all.push(statement(lexer)?);
        }
    }
    lexer.advance();
    Ok(all)
}

fn list<'s, T>(lexer: &mut Lexer<'s>, member: fn(&mut Lexer<'s>) -> Result<T, Error>) -> Result<Vec<T>, Error> {
    let mut members = Vec::new();
    while if members.is_empty() { lexer.token != ")" } else { lexer.take(",") } {
        members.push(member(lexer)?);
    }
    lexer.expect(")", "`)`").map(|()| members)
}

fn group<'s>(lexer: &mut Lexer<'s>) -> Result<Expr<'s>, Error> {
    lexer.expect("(", "`(`")?;
    let inner = expression(lexer, 0)?;
    lexer.expect(")", "`)`").map(|()| inner)
}

fn statement<'s>(lexer: &mut Lexer<'s>) -> Result<Statement<'s>, Error> {
    lexer.skip_line_ends();
    let simple = if lexer.take("{") {
        return statements(lexer, "}").map(Statement::Block);
    } else if lexer.take("if") {
        let (test, then) = (group(lexer)?, Box::new(statement(lexer)?));
        return Ok(Statement::If(test, then, lexer.take_else().then(|| statement(lexer).map(Box::new)).transpose()?));
    } else if lexer.take("while") {
        return Ok(Statement::While(group(lexer)?, Box::new(statement(lexer)?)));
    } else if lexer.take("break") {
        Statement::Break
    } else if lexer.take("return") {
        Statement::Return((!lexer.at_end_of_statement()).then(|| expression(lexer, 0)).transpose()?)
    } else {
        Statement::Evaluate(expression(lexer, 0)?)
    };
    if lexer.at_end_of_statement() { Ok(simple) } else { Err(lexer.error("`;`")) }
}

fn expression<'s>(lexer: &mut Lexer<'s>, floor: u8) -> Result<Expr<'s>, Error> {
    let mut left = operand(lexer)?;
    while lexer.precedence() > floor {
        let precedence = lexer.precedence();
        left = Expr::Binary(Box::new(left), lexer.advance(), Box::new(expression(lexer, precedence)?));
    }
    Ok(left)
}

fn operand<'s>(lexer: &mut Lexer<'s>) -> Result<Expr<'s>, Error> {
    Ok(if lexer.at_number() {
        Expr::Number(lexer.advance())
    } else if lexer.token == "(" {
        Expr::Group(Box::new(group(lexer)?))
    } else if lexer.take("-") {
        Expr::Negate(Box::new(expression(lexer, u8::MAX)?))
    } else if lexer.take("!") {
        Expr::Not(Box::new(expression(lexer, 0)?))
    } else {
        let name = lexer.name()?;
        let next = lexer.token;
        match next {
            "=" | "+=" | "-=" | "*=" | "/=" | "%=" => {
                Expr::Assign(name, lexer.advance(), Box::new(expression(lexer, 2)?))
            }
            _ if lexer.take("(") => Expr::Call(name, list(lexer, |lexer| expression(lexer, 0))?),
            _ => Expr::Variable(name),
        }
    })
}
