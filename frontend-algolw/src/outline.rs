//! The blocks, coordinates and identifiers that a listing shows. It needs only the rules of scope
//! (3.2), so it also serves for a tree that is not whole.

use algolx_source::{Outline, ScopedWalk, SourceFile};

use crate::ast::{
    Block, Body, DeclarationKind, ForValues, FormalType, Name, Node, NodeKind, Passing, Procedure,
    Segment, SimpleType, Term, Unit, Variables,
};
use crate::token::Symbol;
use crate::types::Precision;
use crate::{Options, deck, lexer, parser, predeclared, pseudo_listing};

/// As much as can be told of the sources, whatever their errors.
pub fn outline(sources: &[SourceFile]) -> Outline {
    let mut resolver = Resolver::default();
    for file in sources {
        for job in deck::jobs(file, &Options::default(), &mut Vec::new()) {
            let tokens = lexer::lex(file, &job.deck.text()).tokens;
            resolver.outline.add_bracketed(&tokens, &Symbol::Begin, &Symbol::End);
            let mut starts = pseudo_listing::coordinates(&tokens).peekable();
            let mut coordinate = 0;
            for token in &tokens {
                while let Some((_, next)) = starts.next_if(|(at, _)| at.start <= token.span.start) {
                    coordinate = next;
                }
                resolver.outline.add_number(token.span, coordinate);
            }
            drop(starts);
            resolver.units(&parser::parse(file, tokens).0);
        }
    }
    resolver.outline
}

#[derive(Default)]
struct Resolver {
    outline: Outline,
}

impl ScopedWalk for Resolver {
    fn outline(&mut self) -> &mut Outline {
        &mut self.outline
    }
}

impl Resolver {
    fn declare<'a>(&mut self, names: impl IntoIterator<Item = &'a Name>, kind: &str) {
        for name in names {
            self.declare_in_scope(name.key(), name.span, &name.text, kind);
        }
    }

    fn refer(&mut self, name: &Name) {
        let key = name.key();
        if !self.use_in_scope(&key, name.span) {
            let kind = if predeclared::find(&key).is_some() { "predeclared" } else { "undefined" };
            self.outline.add_undeclared_use(name.span, key, kind);
        }
    }

    fn units(&mut self, units: &[Unit]) {
        self.in_scope(|this| {
            for unit in units {
                if let Unit::Procedure(procedure) = unit {
                    this.declare_procedure(procedure);
                }
            }
            for unit in units {
                match unit {
                    Unit::Main(node) => this.node(node),
                    Unit::Procedure(procedure) => this.procedure(procedure),
                }
            }
        });
    }

    fn block(&mut self, Block { declarations, statements }: &Block) {
        // Bounds do not see the block's own names (7.1.2).
        for declaration in declarations {
            if let DeclarationKind::Arrays(_, bounds) = &declaration.kind {
                self.nodes(bounds.iter().flat_map(|(low, high)| [low, high]));
            }
        }
        self.in_scope(|this| {
            declarations.iter().for_each(|declaration| this.declare_names(&declaration.kind));
            this.declare(statements.iter().flat_map(|labelled| &labelled.labels), "label");
            for declaration in declarations {
                match &declaration.kind {
                    DeclarationKind::Simple(it) | DeclarationKind::Arrays(it, _) => {
                        this.classes_in(&it.ty);
                    }
                    DeclarationKind::Procedure(procedure) => this.procedure(procedure),
                    DeclarationKind::Record(_, fields) => {
                        fields.iter().for_each(|it| this.classes_in(&it.ty));
                    }
                }
            }
            this.nodes(statements.iter().map(|labelled| &labelled.statement));
        });
    }

    fn declare_names(&mut self, declaration: &DeclarationKind) {
        match declaration {
            DeclarationKind::Simple(Variables { ty, names }) => self.declare(names, &spelt(ty)),
            DeclarationKind::Arrays(Variables { ty, names }, bounds) => {
                self.declare(names, &array_kind(ty, bounds.len()));
            }
            DeclarationKind::Procedure(procedure) => self.declare_procedure(procedure),
            DeclarationKind::Record(class, fields) => {
                self.declare([class], "record class");
                for Variables { ty, names } in fields {
                    self.declare(names, &format!("{} field of {}", spelt(ty), class.text));
                }
            }
        }
    }

    fn declare_procedure(&mut self, Procedure { result, name, body, .. }: &Procedure) {
        let linkage = if matches!(body, Body::External(..)) { "external " } else { "" };
        self.declare([name], &format!("{linkage}{}", procedure_kind(result.as_ref())));
    }

    fn procedure(&mut self, Procedure { result, parameters, body, .. }: &Procedure) {
        self.classes_in_heading(result.as_ref(), parameters);
        self.in_scope(|this| {
            for Segment { names, ty } in parameters {
                this.declare(names, &format!("{} parameter", formal_kind(ty)));
            }
            if let Body::Here(node) = body {
                this.node(node);
            }
        });
    }

    fn classes_in_heading(&mut self, result: Option<&SimpleType>, parameters: &[Segment]) {
        result.into_iter().for_each(|ty| self.classes_in(ty));
        for segment in parameters {
            match &segment.ty {
                FormalType::Simple(ty, _) | FormalType::Array(ty, _) => self.classes_in(ty),
                FormalType::Procedure(result, inner) => {
                    self.classes_in_heading(result.as_ref(), inner.as_deref().unwrap_or_default());
                }
            }
        }
    }

    fn classes_in(&mut self, ty: &SimpleType) {
        if let SimpleType::Reference(classes) = ty {
            classes.iter().for_each(|class| self.refer(class));
        }
    }

    fn nodes<'a>(&mut self, nodes: impl IntoIterator<Item = &'a Node>) {
        nodes.into_iter().for_each(|node| self.node(node));
    }

    fn node(&mut self, node: &Node) {
        match &node.kind {
            NodeKind::Empty | NodeKind::Constant(_) | NodeKind::Star => {}
            NodeKind::Name(name) | NodeKind::Goto(name) => self.refer(name),
            NodeKind::Applied(name, arguments) => {
                self.refer(name);
                self.nodes(arguments);
            }
            NodeKind::Parenthesised(inner) | NodeKind::Assert(inner) => self.node(inner),
            NodeKind::Substring { string: first, start: second, .. }
            | NodeKind::While { condition: first, body: second } => {
                self.nodes([&**first, second]);
            }
            NodeKind::Formula(terms) => {
                for term in terms {
                    match term {
                        Term::Operand(operand) => self.node(operand),
                        Term::Is(class) => self.refer(class),
                        Term::Prefix(..) | Term::Infix(..) => {}
                    }
                }
            }
            NodeKind::If { condition, then, otherwise } => {
                self.nodes([&**condition, then].into_iter().chain(otherwise.as_deref()));
            }
            NodeKind::CaseExpression { selector: one, arms: many }
            | NodeKind::CaseStatement { selector: one, arms: many }
            | NodeKind::Assignment { targets: many, value: one } => {
                self.nodes(many.iter().chain([&**one]));
            }
            NodeKind::Block(block) => self.block(block),
            NodeKind::For { control, values, body } => {
                match &**values {
                    ForValues::Counted { from, step, until } => {
                        self.nodes([from, until].into_iter().chain(step.as_deref()));
                    }
                    ForValues::Listed(values) => self.nodes(values),
                }
                self.in_scope(|this| {
                    this.declare([control], "control identifier");
                    this.node(body);
                });
            }
        }
    }
}

fn spelt(ty: &SimpleType) -> String {
    let word = match ty {
        SimpleType::Integer => "integer",
        SimpleType::Real(Precision::Short) => "real",
        SimpleType::Real(Precision::Long) => "long real",
        SimpleType::Complex(Precision::Short) => "complex",
        SimpleType::Complex(Precision::Long) => "long complex",
        SimpleType::Logical => "logical",
        SimpleType::Bits => "bits",
        SimpleType::String(length) => return format!("string({length})"),
        SimpleType::Reference(classes) => {
            let names: Vec<_> = classes.iter().map(|class| class.text.as_str()).collect();
            return format!("reference({})", names.join(", "));
        }
    };
    word.to_owned()
}

fn array_kind(element: &SimpleType, rank: usize) -> String {
    format!("{} array({})", spelt(element), vec!["*"; rank].join(","))
}

fn procedure_kind(result: Option<&SimpleType>) -> String {
    result.map_or_else(|| "procedure".to_owned(), |ty| spelt(ty) + " procedure")
}

fn formal_kind(ty: &FormalType) -> String {
    match ty {
        FormalType::Simple(ty, Passing::Name) => spelt(ty) + " name",
        FormalType::Simple(ty, Passing::Value) => spelt(ty) + " value",
        FormalType::Simple(ty, Passing::Result) => spelt(ty) + " result",
        FormalType::Simple(ty, Passing::ValueResult) => spelt(ty) + " value result",
        FormalType::Array(ty, rank) => array_kind(ty, *rank),
        FormalType::Procedure(result, _) => procedure_kind(result.as_ref()),
    }
}
