//! Says what a generated program must print, so that a fault which both translations share shows.
//!
//! It follows sections 5 to 7 of the manual as literally as it can, and takes the orders that the
//! manual leaves open from "Readings of the manual" in docs/algolw.md.

mod printer;
mod scope;
mod syntax;
mod value;

use std::rc::Rc;

use printer::Printer;
use scope::{Array, Meaning, Place, Scope};
use syntax::{Declaration, Node, Passing, Procedure, Values};
use value::{Record, Value};

use crate::toolchain::{Ending, Run};

const MOST_STEPS: u32 = 100_000;
/// Keeps the evaluator within the stack of a test's thread.
const MOST_DEPTH: u32 = 200;

/// What a valid program does, unless it runs too long, overflows or has to round a real number.
pub fn run(source: &str) -> Option<Run> {
    let (program, mut machine) = (syntax::parse(source), Machine::default());
    let ending = match machine.evaluate(&program, &Rc::default()) {
        Ok(_) => Ending::Normal,
        Err(Stop::RunError(message)) => Ending::RunError(message),
        Err(Stop::Undecided | Stop::Jump { .. }) => return None,
    };
    Some(Run::new(&machine.printer.lines.join("\n"), ending))
}

enum Stop {
    Jump { block: usize, position: usize },
    RunError(String),
    Undecided,
}

type Outcome<T = Value> = Result<T, Stop>;

fn run_error<T>(message: &str) -> Outcome<T> {
    Err(Stop::RunError(message.to_owned()))
}

#[derive(Default)]
struct Machine {
    printer: Printer,
    true_assertions: u32,
    steps: u32,
    depth: u32,
}

impl Machine {
    fn evaluate<'a>(&mut self, node: &'a Node, scope: &Rc<Scope<'a>>) -> Outcome {
        if self.steps == MOST_STEPS || self.depth == MOST_DEPTH {
            return Err(Stop::Undecided);
        }
        self.steps += 1;
        self.depth += 1;
        let outcome = self.expression(node, scope);
        self.depth -= 1;
        outcome
    }

    fn integer<'a>(&mut self, node: &'a Node, scope: &Rc<Scope<'a>>) -> Outcome<i32> {
        let Value::Integer(value) = self.evaluate(node, scope)? else { unreachable!() };
        Ok(value)
    }

    fn holds<'a>(&mut self, node: &'a Node, scope: &Rc<Scope<'a>>) -> Outcome<bool> {
        let Value::Logical(value) = self.evaluate(node, scope)? else { unreachable!() };
        Ok(value)
    }

    fn expression<'a>(&mut self, node: &'a Node, scope: &Rc<Scope<'a>>) -> Outcome {
        match node {
            Node::Literal(value) => Ok(value.clone()),
            Node::Parenthesised(inner) => self.evaluate(inner, scope),
            Node::Applied(name, actuals) => self.apply(name, scope, actuals, scope),
            Node::Substring(whole, start, length) => {
                let whole = match self.locate(whole, scope)? {
                    Some(place) => place,
                    None => Place::Simple(self.evaluate(whole, scope)?.into_variable()),
                };
                Place::Substring(Box::new(whole), self.integer(start, scope)?, *length).load()
            }
            Node::Unary(operator, operand) => {
                self.evaluate(operand, scope)?.unary(operator).ok_or(Stop::Undecided)
            }
            Node::Binary(operator, left, right) => match (&**operator, self.evaluate(left, scope)?)
            {
                ("and", left @ Value::Logical(false)) | ("or", left @ Value::Logical(true)) => {
                    Ok(left)
                }
                ("and" | "or", _) => self.evaluate(right, scope),
                (_, left) => left.binary(operator, &self.evaluate(right, scope)?),
            },
            Node::Is(reference, class) => Ok(Value::Logical(matches!(
                self.evaluate(reference, scope)?,
                Value::Reference(Some(record)) if record.class == *class
            ))),
            Node::If(condition, then, otherwise) => {
                let chosen = if self.holds(condition, scope)? { then } else { otherwise };
                self.evaluate(chosen, scope)
            }
            Node::Case(selector, arms) => {
                let number = self.integer(selector, scope)?;
                match (1..).zip(arms).find(|&(ordinal, _)| ordinal == number) {
                    Some((_, arm)) => self.evaluate(arm, scope),
                    None => run_error("CASE SELECTION INDEXING"),
                }
            }
            Node::Block(declarations, statements) => {
                let scope = self.enter(declarations, statements, scope)?;
                self.block(statements, &scope)
            }
            _ => self.statement(node, scope).map(|()| Value::None),
        }
    }

    fn statement<'a>(&mut self, node: &'a Node, scope: &Rc<Scope<'a>>) -> Outcome<()> {
        match node {
            Node::Assignment(targets, source) => self.assignment(targets, source, scope)?,
            Node::While(condition, body) => {
                while self.holds(condition, scope)? {
                    self.evaluate(body, scope)?;
                }
            }
            Node::For(name, values, body) => self.for_statement(name, values, body, scope)?,
            Node::Goto(label) => {
                let Some((&Meaning::Label(position), block)) = scope.find(label) else {
                    unreachable!()
                };
                return Err(Stop::Jump { block: block.identity(), position });
            }
            Node::Assert(condition) => {
                if !self.holds(condition, scope)? {
                    return run_error(&format!("ASSERTION {} FAILED", self.true_assertions));
                }
                self.true_assertions += 1;
            }
            _ => {}
        }
        Ok(())
    }

    /// 7.7.2
    fn for_statement<'a>(
        &mut self,
        name: &'a str,
        values: &'a Values,
        body: &'a Node,
        scope: &Rc<Scope<'a>>,
    ) -> Outcome<()> {
        let pass = |this: &mut Self, value| {
            this.evaluate(body, &scope.inner(vec![(name, Meaning::Control(value))])).map(drop)
        };
        match values {
            Values::Listed(values) => values.iter().try_for_each(|value| {
                let value = self.integer(value, scope)?;
                pass(self, value)
            }),
            Values::Counted(head) => {
                let mut value = self.integer(&head[0], scope)?;
                let (step, limit) =
                    (self.integer(&head[1], scope)?, self.integer(&head[2], scope)?);
                while if step < 0 { value >= limit } else { value <= limit } {
                    pass(self, value)?;
                    value = value.checked_add(step).ok_or(Stop::Undecided)?;
                }
                Ok(())
            }
        }
    }

    /// 7.1.2
    fn enter<'a>(
        &mut self,
        declarations: &'a [Declaration],
        statements: &'a [Node],
        outer: &Rc<Scope<'a>>,
    ) -> Outcome<Rc<Scope<'a>>> {
        let mut names = Vec::<(&str, _)>::new();
        for declaration in declarations {
            match declaration {
                Declaration::Variable(name, initial) => {
                    names.push((name, Meaning::Variable(initial.clone().into_variable())));
                }
                Declaration::Array(name, initial, pairs) => {
                    let mut bounds = Vec::new();
                    for (lower, upper) in pairs {
                        bounds.push((self.integer(lower, outer)?, self.integer(upper, outer)?));
                    }
                    let count = bounds.iter().map(|(lower, upper)| upper - lower + 1).product();
                    let elements =
                        (0..count).map(|_: i32| initial.clone().into_variable()).collect();
                    names.push((name, Meaning::Array(Rc::new(Array { bounds, elements }))));
                }
                Declaration::Procedure(procedure) => {
                    names.push((&procedure.name, Meaning::Procedure(procedure)));
                }
                Declaration::Class(class, fields) => {
                    names.push((class, Meaning::Class(fields)));
                    let fields = fields.iter().enumerate();
                    names.extend(
                        fields.map(|(at, field)| (&*field.name, Meaning::Field(class, at))),
                    );
                }
            }
        }
        for (position, statement) in statements.iter().enumerate() {
            if let Node::Label(name) = statement {
                names.push((name, Meaning::Label(position)));
            }
        }
        Ok(outer.inner(names))
    }

    /// 7.4.2
    fn block<'a>(&mut self, statements: &'a [Node], scope: &Rc<Scope<'a>>) -> Outcome {
        let (mut next, mut last) = (0, Value::None);
        while let Some(statement) = statements.get(next) {
            match self.evaluate(statement, scope) {
                Ok(value) => (next, last) = (next + 1, value),
                Err(Stop::Jump { block, position }) if block == scope.identity() => next = position,
                Err(stop) => return Err(stop),
            }
        }
        Ok(last)
    }

    /// 7.2.2
    fn assignment<'a>(
        &mut self,
        targets: &'a [Node],
        source: &'a Node,
        scope: &Rc<Scope<'a>>,
    ) -> Outcome<()> {
        if let [target] = targets
            && let Some(place) = self.locate(target, scope)?
        {
            return place.store(self.evaluate(source, scope)?);
        }
        let value = self.evaluate(source, scope)?;
        targets.iter().rev().try_for_each(|target| self.assign(target, scope, value.clone()))
    }

    fn assign<'a>(&mut self, target: &'a Node, scope: &Rc<Scope<'a>>, value: Value) -> Outcome<()> {
        match self.locate(target, scope)? {
            Some(place) => place.store(value),
            None => run_error("ASSIGNMENT TO NAME PARAMETER"),
        }
    }

    /// Finds a variable (6.1). Any other expression is left unevaluated.
    fn locate<'a>(&mut self, node: &'a Node, scope: &Rc<Scope<'a>>) -> Outcome<Option<Place>> {
        match node {
            Node::Substring(whole, start, length) => {
                let Some(whole) = self.locate(whole, scope)? else { return Ok(None) };
                Ok(Some(Place::Substring(Box::new(whole), self.integer(start, scope)?, *length)))
            }
            Node::Applied(name, operands) => match scope.find(name) {
                Some((Meaning::Actual(actual, caller), _)) => self.locate(actual, caller),
                Some((meaning, _)) => self.place(meaning, operands, scope),
                None => Ok(None),
            },
            _ => Ok(None),
        }
    }

    fn place<'a>(
        &mut self,
        meaning: &Meaning<'a>,
        operands: &'a [Node],
        scope: &Rc<Scope<'a>>,
    ) -> Outcome<Option<Place>> {
        Ok(Some(match meaning {
            Meaning::Variable(variable) => Place::Simple(variable.clone()),
            Meaning::Array(array) => {
                let subscript = |node: &'a Node| match node {
                    Node::Star => Ok(None),
                    _ => self.integer(node, scope).map(Some),
                };
                Place::Element(
                    array.clone(),
                    operands.iter().map(subscript).collect::<Outcome<_>>()?,
                )
            }
            Meaning::Field(class, at) => {
                Place::Field(self.evaluate(&operands[0], scope)?, class.to_string(), *at)
            }
            _ => return Ok(None),
        }))
    }

    /// Applies what `name` means in `scope` to actual parameters that stand in `caller`.
    fn apply<'a>(
        &mut self,
        name: &str,
        scope: &Rc<Scope<'a>>,
        actuals: &'a [Node],
        caller: &Rc<Scope<'a>>,
    ) -> Outcome {
        match scope.find(name) {
            Some((Meaning::Actual(Node::Applied(name, _), scope), _)) if !actuals.is_empty() => {
                self.apply(name, scope, actuals, caller)
            }
            Some((Meaning::Actual(actual, scope), _)) => self.evaluate(actual, scope),
            Some((Meaning::Control(value), _)) => Ok(Value::Integer(*value)),
            Some((Meaning::Procedure(procedure), home)) => {
                self.call(procedure, home, actuals, caller)
            }
            Some((Meaning::Class(formals), _)) => {
                let mut fields = Vec::new();
                for (formal, actual) in formals.iter().zip(actuals) {
                    let value = self.evaluate(actual, caller)?;
                    fields.push(value.converted_like(&formal.initial).into_variable());
                }
                Ok(Value::Reference(Some(Rc::new(Record { class: name.to_owned(), fields }))))
            }
            Some((meaning, _)) => {
                self.place(meaning, actuals, caller)?.ok_or(Stop::Undecided)?.load()
            }
            None if name.starts_with("write") => {
                if name == "write" {
                    self.printer.end_line();
                }
                for actual in actuals {
                    let value = self.evaluate(actual, caller)?;
                    self.printer.print(&value);
                }
                Ok(Value::None)
            }
            None => self.evaluate(&actuals[0], caller)?.unary(name).ok_or(Stop::Undecided),
        }
    }

    /// 5.3.2.2 and 7.3.2
    fn call<'a>(
        &mut self,
        procedure: &'a Procedure,
        home: &Rc<Scope<'a>>,
        actuals: &'a [Node],
        caller: &Rc<Scope<'a>>,
    ) -> Outcome {
        let (mut names, mut results) = (Vec::<(&str, _)>::new(), Vec::new());
        for (formal, actual) in procedure.formals.iter().zip(actuals) {
            let meaning = match formal.passing {
                Passing::Name => Meaning::Actual(actual, caller.clone()),
                Passing::Array => match self.locate(actual, caller)? {
                    Some(Place::Element(array, subscripts)) if !subscripts.is_empty() => {
                        Meaning::Array(Rc::new(array.part(&subscripts)?))
                    }
                    Some(Place::Element(array, _)) => Meaning::Array(array),
                    _ => unreachable!(),
                },
                copied => {
                    let local = formal.initial.clone().into_variable();
                    if copied != Passing::Result {
                        Place::Simple(local.clone()).store(self.evaluate(actual, caller)?)?;
                    }
                    if copied != Passing::Value {
                        results.push((actual, local.clone()));
                    }
                    Meaning::Variable(local)
                }
            };
            names.push((&formal.name, meaning));
        }
        let value = self.evaluate(&procedure.body, &home.inner(names))?;
        for (actual, local) in results {
            let result = local.borrow().clone();
            self.assign(actual, caller, result)?;
        }
        Ok(value.converted_like(&procedure.result))
    }
}
