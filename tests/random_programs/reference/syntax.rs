//! Reads the pieces of text in a generated tree. It shares nothing with the front end, and knows
//! only what the generator writes: in particular, operators need parentheses to group.

use super::value::Value;

/// A statement or an expression.
pub enum Node {
    Literal(Value),
    /// An identifier, with its subscripts or actual parameters.
    Applied(String, Vec<Node>),
    /// The free dimension of a subarray.
    Star,
    Substring(Box<Node>, Box<Node>, usize),
    Parenthesised(Box<Node>),
    Unary(String, Box<Node>),
    Binary(String, Box<Node>, Box<Node>),
    Is(Box<Node>, String),
    Assignment(Vec<Node>, Box<Node>),
    If(Box<Node>, Box<Node>, Box<Node>),
    Case(Box<Node>, Vec<Node>),
    While(Box<Node>, Box<Node>),
    For(String, Values, Box<Node>),
    Block(Vec<Declaration>, Vec<Node>),
    Label(String),
    Goto(String),
    Assert(Box<Node>),
    Empty,
}

pub enum Values {
    /// The initial value, the increment and the limit.
    Counted(Box<[Node; 3]>),
    Listed(Vec<Node>),
}

/// A type is given by its initial value.
pub enum Declaration {
    Variable(String, Value),
    Array(String, Value, Vec<(Node, Node)>),
    Procedure(Procedure),
    Class(String, Vec<Formal>),
}

pub struct Procedure {
    pub name: String,
    pub result: Value,
    pub formals: Vec<Formal>,
    pub body: Node,
}

/// A formal parameter or a field.
pub struct Formal {
    pub name: String,
    pub initial: Value,
    pub passing: Passing,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    Value,
    Result,
    ValueResult,
    Array,
    /// Also that of a formal procedure.
    Name,
}

const RELATIONS: [&str; 6] = ["=", "¬=", "<", "<=", ">", ">="];
const OPERATORS: [&str; 8] = ["+", "-", "*", "/", "div", "rem", "and", "or"];

pub fn parse(source: &str) -> Node {
    let mut parser = Parser { tokens: tokens(source) };
    parser.tokens.reverse();
    let program = parser.node();
    parser.expect(".");
    program
}

fn tokens(mut text: &str) -> Vec<&str> {
    let mut tokens = Vec::new();
    while let Some(first) = text.trim_start().chars().next() {
        text = text.trim_start();
        let run = |more: &dyn Fn(char) -> bool| text.find(|c| !more(c)).unwrap_or(text.len());
        let pair = [":=", "::", "<=", ">=", "¬="].into_iter().find(|pair| text.starts_with(pair));
        let length = match first {
            '"' | '%' => 2 + text[1..].find(first).unwrap_or_default(),
            '0'..='9' => run(&|c| c.is_ascii_digit() || c == '.' || c == 'L'),
            'a'..='z' => run(&|c| c.is_ascii_alphanumeric() || c == '_'),
            _ => pair.map_or(first.len_utf8(), str::len),
        };
        tokens.extend((first != '%').then(|| &text[..length]));
        text = &text[length..];
    }
    tokens
}

struct Parser<'a> {
    /// The next one is last.
    tokens: Vec<&'a str>,
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> &'a str {
        self.tokens.iter().nth_back(ahead).copied().unwrap_or_default()
    }

    fn next(&mut self) -> &'a str {
        let token = self.peek(0);
        assert!(self.tokens.pop().is_some(), "the program ends too soon");
        token
    }

    fn skip(&mut self, token: &str) -> bool {
        self.tokens.pop_if(|next| *next == token).is_some()
    }

    fn expect(&mut self, token: &str) {
        assert_eq!(self.next(), token, "before `{}`", self.peek(0));
    }

    fn before(&mut self, token: &str) -> Box<Node> {
        let node = self.node();
        self.expect(token);
        Box::new(node)
    }

    fn list<T>(&mut self, separator: &str, item: impl Fn(&mut Self) -> T) -> Vec<T> {
        let mut items = vec![item(self)];
        while self.skip(separator) {
            items.push(item(self));
        }
        items
    }

    /// A list in parentheses, if there is one.
    fn bracketed<T>(&mut self, separator: &str, item: impl Fn(&mut Self) -> T) -> Vec<T> {
        if !self.skip("(") {
            return Vec::new();
        }
        let items = self.list(separator, item);
        self.expect(")");
        items
    }

    fn length(&mut self) -> usize {
        self.next().chars().filter_map(|c| c.to_digit(10)).fold(0, |n, d| 10 * n + d as usize)
    }

    fn simple_type(&mut self) -> Option<Value> {
        Some(match self.peek(0) {
            _ if self.skip("integer") => Value::Integer(0),
            _ if self.skip("logical") => Value::Logical(false),
            _ if self.skip("long") && self.skip("real") => Value::Real(0.0),
            _ if self.skip("string") => {
                Value::String(" ".repeat(self.bracketed(",", Self::length)[0]))
            }
            _ if self.skip("reference") => {
                self.bracketed(",", Self::next);
                Value::Reference(None)
            }
            "procedure" => Value::None,
            _ => return None,
        })
    }

    fn formal(&mut self) -> Formal {
        let initial = self.simple_type().unwrap_or(Value::None);
        self.skip("procedure");
        let passing = match (self.skip("value"), self.skip("result"), self.skip("array")) {
            (true, true, _) => Passing::ValueResult,
            (true, ..) => Passing::Value,
            (_, true, _) => Passing::Result,
            (.., true) => Passing::Array,
            _ => Passing::Name,
        };
        let name = self.next().to_owned();
        self.bracketed(",", Self::next);
        Formal { name, initial, passing }
    }

    fn declarations(&mut self) -> Option<Vec<Declaration>> {
        if self.skip("record") {
            let name = self.next().to_owned();
            return Some(vec![Declaration::Class(name, self.bracketed(";", Self::formal))]);
        }
        let initial = self.simple_type()?;
        Some(if self.skip("procedure") {
            let (name, formals) = (self.next().to_owned(), self.bracketed(";", Self::formal));
            self.expect(";");
            let body = self.node();
            vec![Declaration::Procedure(Procedure { name, result: initial, formals, body })]
        } else if self.skip("array") {
            let name = self.next().to_owned();
            let bounds = self.bracketed(",", |this| (*this.before("::"), this.node()));
            vec![Declaration::Array(name, initial, bounds)]
        } else {
            self.list(",", |this| Declaration::Variable(this.next().to_owned(), initial.clone()))
        })
    }

    fn block(&mut self) -> Node {
        let (mut declarations, mut statements) = (Vec::new(), Vec::new());
        while let Some(more) = self.declarations() {
            declarations.extend(more);
            self.expect(";");
        }
        loop {
            if self.peek(1) == ":" && self.peek(0) != "begin" {
                statements.push(Node::Label(self.next().to_owned()));
                self.next();
                continue;
            }
            statements.push(self.node());
            if self.skip("end") {
                return Node::Block(declarations, statements);
            }
            self.expect(";");
        }
    }

    fn node(&mut self) -> Node {
        match self.peek(0) {
            ";" | "end" | "else" => Node::Empty,
            _ if self.skip("*") => Node::Star,
            _ if self.skip("goto") => Node::Goto(self.next().to_owned()),
            _ if self.skip("assert") => Node::Assert(Box::new(self.node())),
            _ if self.skip("while") => Node::While(self.before("do"), Box::new(self.node())),
            _ if self.skip("for") => self.for_statement(),
            _ if self.skip("if") => {
                let (condition, then) = (self.before("then"), self.node());
                let otherwise = if self.skip("else") { self.node() } else { Node::Empty };
                Node::If(condition, Box::new(then), Box::new(otherwise))
            }
            _ if self.skip("case") => {
                let selector = self.before("of");
                if !self.skip("begin") {
                    return Node::Case(selector, self.bracketed(",", Self::node));
                }
                let arms = self.list(";", Self::node);
                self.expect("end");
                Node::Case(selector, arms)
            }
            _ => {
                let (mut targets, mut last) = (Vec::new(), self.relation());
                while self.skip(":=") {
                    targets.push(std::mem::replace(&mut last, self.relation()));
                }
                if targets.is_empty() { last } else { Node::Assignment(targets, Box::new(last)) }
            }
        }
    }

    fn for_statement(&mut self) -> Node {
        let name = self.next().to_owned();
        self.expect(":=");
        let mut listed = self.list(",", Self::node);
        let values = if self.skip("do") {
            Values::Listed(listed)
        } else {
            let step =
                if self.skip("step") { self.node() } else { Node::Literal(Value::Integer(1)) };
            self.expect("until");
            Values::Counted(Box::new([listed.remove(0), step, *self.before("do")]))
        };
        Node::For(name, values, Box::new(self.node()))
    }

    fn relation(&mut self) -> Node {
        let left = self.formula(0);
        if self.skip("is") {
            Node::Is(Box::new(left), self.next().to_owned())
        } else if RELATIONS.contains(&self.peek(0)) {
            Node::Binary(self.next().to_owned(), Box::new(left), Box::new(self.formula(0)))
        } else {
            left
        }
    }

    /// Sums, or with `first` beyond the adding operators, products.
    fn formula(&mut self, first: usize) -> Node {
        let mut left = self.primary();
        while OPERATORS[first..].contains(&self.peek(0)) {
            let operator = self.next();
            let right =
                if matches!(operator, "+" | "-") { self.formula(2) } else { self.primary() };
            left = Node::Binary(operator.to_owned(), Box::new(left), Box::new(right));
        }
        left
    }

    fn primary(&mut self) -> Node {
        let token = self.next();
        match token {
            "(" => Node::Parenthesised(self.before(")")),
            "begin" => self.block(),
            "-" | "¬" | "abs" => Node::Unary(token.to_owned(), Box::new(self.primary())),
            _ => literal(token).map_or_else(|| self.designator(token), Node::Literal),
        }
    }

    fn designator(&mut self, name: &str) -> Node {
        let mut whole = Node::Applied(name.to_owned(), Vec::new());
        while self.skip("(") {
            let mut items = self.list(",", Self::node);
            whole = if self.skip("|") {
                Node::Substring(Box::new(whole), Box::new(items.remove(0)), self.length())
            } else {
                Node::Applied(name.to_owned(), items)
            };
            self.expect(")");
        }
        whole
    }
}

fn literal(token: &str) -> Option<Value> {
    Some(match token {
        "null" => Value::Reference(None),
        "true" | "false" => Value::Logical(token == "true"),
        _ if token.starts_with('"') => Value::String(token.trim_matches('"').to_owned()),
        _ if token.ends_with('L') => Value::Real(token.trim_end_matches('L').parse().ok()?),
        _ => Value::Integer(token.parse().ok()?),
    })
}
