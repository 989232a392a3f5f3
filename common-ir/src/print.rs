//! The IR as text, for debugging and for the verifier's reports.

use std::fmt;

use crate::{
    Argument, Callee, Child, Expr, ExprKind, Id, LabelId, Literal, Lowered, Place, Program, Type,
    VarId,
};

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for constant in &self.constants {
            writeln!(
                f,
                "constant {} = {}",
                self.variable(constant.variable),
                self.show(&constant.value)
            )?;
        }
        for procedure in self.procedures.values() {
            let parameters = procedure.parameters.iter().map(|&parameter| {
                format!("{:?} {}", self.variables[parameter].mode, self.declaration(parameter))
            });
            let (name, result) = (&procedure.name, show_type(&procedure.result));
            writeln!(
                f,
                "procedure {name}({}): {result} {}",
                commas(parameters),
                self.block(&procedure.body)
            )?;
        }
        Ok(())
    }
}

fn commas(items: impl Iterator<Item = String>) -> String {
    items.collect::<Vec<_>>().join(", ")
}

fn show_type(ty: &Type) -> String {
    match ty {
        Type::Number(number) => number.name.to_owned(),
        Type::Library(library, arguments) if arguments.is_empty() => library.name.to_owned(),
        Type::Library(library, arguments) => format!("{}{arguments:?}", library.name),
        Type::Array { element, rank } => format!("[{}; {rank}]", show_type(element)),
        other => format!("{other:?}"),
    }
}

impl Program {
    /// A node as its head, followed by its children.
    pub(crate) fn show(&self, expr: &Expr) -> String {
        let mut children = Vec::new();
        expr.children(&mut |child| {
            children.push(match child {
                Child::Operand(e) | Child::Deferred(e) => self.show(e),
                Child::Block(body) => self.block(body),
                Child::Closure(body) => format!("closure {}", self.block(body)),
            });
        });
        let ty =
            if expr.ty.has_value() { format!(":{}", show_type(&expr.ty)) } else { String::new() };
        let children =
            if children.is_empty() { String::new() } else { format!("({})", children.join(", ")) };
        format!("{}{ty}{children}", self.head(expr))
    }

    fn block(&self, body: &[Expr]) -> String {
        let lines = body.iter().map(|e| format!("\n    {}", self.show(e).replace('\n', "\n    ")));
        format!("{{{}\n}}", lines.collect::<String>())
    }

    fn variable(&self, variable: VarId) -> String {
        format!("{}#{}", self.variables[variable].name, variable.index())
    }

    fn declaration(&self, variable: VarId) -> String {
        format!("{}: {}", self.variable(variable), show_type(&self.variables[variable].ty))
    }

    fn label(&self, label: LabelId) -> String {
        format!("{}#{}", self.labels[label].name, label.index())
    }

    fn place(&self, place: &Place) -> String {
        let root = place.root().map(|root| self.variable(root)).unwrap_or_default();
        match place {
            Place::Variable(_) => root,
            Place::Element(..) => format!("{root}[]"),
            Place::Slice(..) => format!("{root}[*]"),
            Place::Field(_, field) => format!(".{}", self.fields[*field].name),
            Place::Part(part) => format!("{root}.{}", part.getter.name),
        }
    }

    fn head(&self, expr: &Expr) -> String {
        match &expr.kind {
            ExprKind::Literal(Literal::Integer(value)) => value.to_string(),
            ExprKind::Literal(literal) => format!("{literal:?}"),
            ExprKind::Load(place) => self.place(place),
            ExprKind::Unary(op, _) => format!("{op:?}"),
            ExprKind::Binary(op, ..) => format!("{op:?}"),
            ExprKind::Convert(_) => "convert".to_owned(),
            ExprKind::Call(call) => {
                let callee = match &call.callee {
                    Callee::Procedure(id) => self.procedures[*id].name.clone(),
                    Callee::Formal(formal) => self.variable(*formal),
                    Callee::Stored(_) => "stored".to_owned(),
                    Callee::Routine(routine, _) => format!("::{}", routine.name),
                };
                let places = call.arguments.iter().filter_map(Argument::place);
                format!(
                    "call {callee}{}",
                    places.map(|p| format!(" &{}", self.place(p))).collect::<String>()
                )
            }
            ExprKind::List(_) => "list".to_owned(),
            ExprKind::NewArray(_) => "new array".to_owned(),
            ExprKind::Bound { array, side, .. } => format!("{side:?} of {}", self.variable(*array)),
            ExprKind::NewRecord(class, _) => format!("new {}", self.classes[*class].name),
            ExprKind::Is(_, class) => format!("is {}", self.classes[*class].name),
            ExprKind::StoredProcedure(_) => "stored".to_owned(),
            ExprKind::Block(_) => "block".to_owned(),
            ExprKind::If { .. } => "if".to_owned(),
            ExprKind::Case { .. } => "case".to_owned(),
            ExprKind::Loop(repeat) => {
                let label = repeat.label.map(|label| format!(" {}", self.label(label)));
                let variable = repeat.head.variable().map(|v| format!(" for {}", self.variable(v)));
                format!("loop{}{}", label.unwrap_or_default(), variable.unwrap_or_default())
            }
            ExprKind::Declare(variable, _) => format!("declare {}", self.declaration(*variable)),
            ExprKind::Assign(place, _) => format!("assign {}", self.place(place)),
            ExprKind::Label(label) => format!("{}:", self.label(*label)),
            ExprKind::Goto(label) => format!("goto {}", self.label(*label)),
            ExprKind::Return(_) => "return".to_owned(),
            ExprKind::Note(note) => format!("{note:?}"),
            ExprKind::Lowered(lowered) => match &**lowered {
                Lowered::Let(variable, _) => format!("let {}", self.declaration(*variable)),
                Lowered::Labelled(label, _) => format!("labelled {}", self.label(*label)),
                Lowered::Break(label) => format!("break {}", self.label(*label)),
                Lowered::Continue(label) => format!("continue {}", self.label(*label)),
                Lowered::Raise(label, _) => format!("raise {}", self.label(*label)),
                Lowered::Discard(_) => "discard".to_owned(),
                Lowered::Swap(_) => "swap".to_owned(),
                Lowered::NewActivation => "new activation".to_owned(),
                Lowered::Move(variable) => format!("move {}", self.variable(*variable)),
                Lowered::State(label) => format!("state {}", self.label(*label)),
                Lowered::Dispatch { label, .. } => format!("dispatch {}", self.label(*label)),
            },
        }
    }
}
