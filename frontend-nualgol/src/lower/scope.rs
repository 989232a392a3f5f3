//! What names mean. Scopes outlast their blocks, so that a switch, list or format can be lowered
//! where it is used and still see the names of its declaration.

use std::collections::HashMap;
use std::rc::Rc;

use algolx_ir::{LabelId, Mode, VarId};
use algolx_source::Span;

use super::standard::Standard;
use super::{Actual, Lowered, Lowering};
use crate::ast::{self, Kind, Name, Ty};
use crate::message::Message;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SymbolId(usize);

#[derive(Default)]
pub struct Scope {
    parent: Option<usize>,
    names: HashMap<String, (SymbolId, Name)>,
    /// In the scope of a procedure's parameters: the procedure, and the variable for its value.
    result: Option<(SymbolId, VarId)>,
    /// The variable by which the debugging aids know its activation.
    frame: Option<VarId>,
}

/// A place in the program.
#[derive(Clone, Default)]
pub struct Context {
    scope: usize,
    /// The `FOR` statements around it.
    pub loops: Rc<Vec<Span>>,
    /// The body of the innermost procedure around it.
    pub procedure: Option<Span>,
    /// The expression may be evaluated at another time than where it stands.
    pub may_be_moved: bool,
}

impl Context {
    pub fn scope_number(&self) -> usize {
        self.scope
    }

    /// The names of `declaration`, seen from here.
    pub fn with_names_of(&self, declaration: &Self) -> Self {
        Self { scope: declaration.scope, ..self.clone() }
    }
}

#[derive(Clone)]
pub enum Symbol<'a> {
    Variable(Variable),
    Array(Variable),
    Label {
        label: LabelId,
        inside: Option<Span>,
    },
    Switch {
        name: &'a Name,
        entries: &'a [ast::Expr],
        context: Context,
    },
    Format {
        name: &'a Name,
        format: &'a ast::Format,
        context: Context,
    },
    List {
        name: &'a Name,
        elements: &'a [ast::Expr],
        context: Context,
    },
    Procedure {
        declaration: &'a ast::Procedure,
        context: Context,
    },
    /// An external procedure of which nothing is known but its calls.
    Missing {
        name: &'a Name,
        result: Option<Ty>,
    },
    Standard(Standard),
    /// A label, switch, format, list or procedure that is a parameter.
    Formal {
        kind: Kind,
        node: Span,
        variables: Rc<[VarId]>,
    },
}

#[derive(Clone, Copy)]
pub struct Variable {
    pub id: VarId,
    pub ty: Ty,
    /// Set if it is a parameter whose use matters to its actuals.
    pub node: Option<Span>,
}

impl Symbol<'_> {
    /// The name by which a declared or standard procedure is known wherever it is `used`.
    pub fn declared_name(&self, used: &Name) -> Name {
        match self {
            Self::Procedure { declaration, .. } => declaration.name.clone(),
            _ => Name { text: used.text.clone(), span: Span::default() },
        }
    }

    /// `None` for a standard identifier that cannot be a parameter.
    pub fn kind(&self) -> Option<Kind> {
        Some(match self {
            Self::Variable(variable) => Kind::Simple(variable.ty),
            Self::Array(array) => Kind::Array(array.ty),
            Self::Label { .. } => Kind::Label,
            Self::Switch { .. } => Kind::Switch,
            Self::Format { .. } => Kind::Format,
            Self::List { .. } => Kind::List,
            Self::Procedure { declaration, .. } => Kind::Procedure(declaration.result),
            Self::Missing { result, .. } => Kind::Procedure(*result),
            Self::Standard(standard) => return standard.kind(),
            Self::Formal { kind, .. } => *kind,
        })
    }
}

impl<'a> Lowering<'a> {
    /// A context for a new block inside the present one.
    pub(super) fn inner_context(&mut self) -> Context {
        self.scopes.push(Scope { parent: Some(self.context.scope), ..Scope::default() });
        Context { scope: self.scopes.len() - 1, ..self.context.clone() }
    }

    /// The context just outside the present block, in which its bounds are evaluated (6.5).
    pub(super) fn outer_context(&self) -> Context {
        let scope = self.scopes[self.context.scope].parent.unwrap_or(0);
        Context { scope, ..self.context.clone() }
    }

    pub(super) fn add_symbol(&mut self, symbol: Symbol<'a>) -> SymbolId {
        self.symbols.push(symbol);
        SymbolId(self.symbols.len() - 1)
    }

    pub(super) fn symbol(&self, id: SymbolId) -> Symbol<'a> {
        self.symbols[id.0].clone()
    }

    pub(super) fn redefine(&mut self, id: SymbolId, symbol: Symbol<'a>) {
        self.symbols[id.0] = symbol;
    }

    pub(super) fn declare(&mut self, name: &Name, symbol: Symbol<'a>) -> SymbolId {
        let id = self.add_symbol(symbol);
        self.bind(name, id);
        id
    }

    pub(super) fn bind(&mut self, name: &Name, id: SymbolId) {
        let names = &mut self.scopes[self.context.scope].names;
        let Some((_, other)) = names.get(name.key()) else {
            names.insert(name.key().to_owned(), (id, name.clone()));
            self.declared.insert(name.key().to_owned());
            return;
        };
        let (first, second) = if other.span < name.span { (other, name) } else { (name, other) };
        let hint = match first.text == second.text {
            true => "it is declared earlier in the same block".to_owned(),
            false => format!("only 12 characters count, so it is the same as {first}"),
        };
        let error = Message::DoubleDeclaration.at(second.span, second).with_hint(hint);
        self.error(error);
    }

    pub(super) fn set_result(&mut self, procedure: SymbolId, variable: VarId) {
        self.scopes[self.context.scope].result = Some((procedure, variable));
    }

    pub(super) fn set_frame(&mut self, variable: VarId) {
        self.scopes[self.context.scope].frame = Some(variable);
    }

    pub(super) fn frame(&self) -> Option<VarId> {
        self.enclosing_scopes().find_map(|scope| scope.frame)
    }

    fn enclosing_scopes(&self) -> impl Iterator<Item = &Scope> {
        let innermost = &self.scopes[self.context.scope];
        std::iter::successors(Some(innermost), |scope| Some(&self.scopes[scope.parent?]))
    }

    /// The procedure with this [`Symbol::declared_name`]: the one in sight, or else any.
    pub(super) fn procedure_declared_as(&self, name: &Name) -> Option<SymbolId> {
        let scopes = self.enclosing_scopes().chain(&self.scopes);
        let mut namesakes = scopes.filter_map(|scope| Some(scope.names.get(name.key())?.0));
        namesakes.find(|&id| match &self.symbols[id.0] {
            Symbol::Procedure { declaration, .. } => declaration.name.span == name.span,
            other => matches!(other, Symbol::Standard(_)) && name.span == Span::default(),
        })
    }

    /// Whether the block of `place` is an outermost one, or lies around the present place.
    pub(super) fn can_name_variables_of(&self, place: &Context) -> bool {
        let block = &self.scopes[place.scope];
        block.parent == Some(0) || self.enclosing_scopes().any(|scope| std::ptr::eq(scope, block))
    }

    /// The variable for a procedure's value, if the present place is inside its body.
    pub(super) fn result_of(&self, procedure: SymbolId) -> Option<VarId> {
        let mut results = self.enclosing_scopes().filter_map(|scope| scope.result);
        results.find(|(owner, _)| *owner == procedure).map(|(_, variable)| variable)
    }

    pub(super) fn declared_here(&self, name: &Name) -> Option<SymbolId> {
        self.scopes[self.context.scope].names.get(name.key()).map(|(id, _)| *id)
    }

    fn entry(&self, name: &Name) -> Option<&(SymbolId, Name)> {
        self.enclosing_scopes().find_map(|scope| scope.names.get(name.key()))
    }

    pub(super) fn find(&self, name: &Name) -> Option<SymbolId> {
        self.entry(name).map(|(id, _)| *id)
    }

    /// Where the source declares a name. A standard identifier has no such place.
    pub(super) fn declaration_of(&self, name: &Name) -> Option<Span> {
        self.entry(name).map(|(_, declared)| declared.span).filter(|span| *span != Span::default())
    }

    pub(super) fn resolve(&mut self, name: &Name) -> Lowered<SymbolId> {
        self.find(name).ok_or_else(|| {
            let error = Message::MissingDeclaration.at(name.span, name);
            let is_elsewhere = self.declared.contains(name.key());
            let hint = match name.key() {
                "CHAIN" => "EXEC II's chained programs are not supported",
                _ if is_elsewhere => "it is declared in a block that cannot be seen from here",
                _ => "declare it at the head of a block, or correct its spelling",
            };
            self.error(error.with_hint(hint))
        })
    }

    /// What an actual names, with or without anything in brackets.
    pub(super) fn named(&self, actual: Actual<'a>) -> Option<(SymbolId, &'a [ast::Expr])> {
        match actual {
            Actual::Parameter(id, _) => Some((id, &[])),
            Actual::Source(expr) => {
                let reference = expr.bare().reference()?;
                Some((self.find(&reference.name)?, &reference.arguments))
            }
        }
    }

    /// The symbol that an actual consists of.
    pub(super) fn bare_symbol(&self, actual: Actual<'a>) -> Option<(SymbolId, Symbol<'a>)> {
        let (id, arguments) = self.named(actual)?;
        arguments.is_empty().then(|| (id, self.symbol(id)))
    }

    pub(super) fn is_name_parameter(&self, variable: VarId) -> bool {
        self.program.variables[variable].mode == Mode::Name
    }
}
