//! Types, names and the declarations that make them.
//!
//! A name that is not kept is just a place. A kept one is a `Shared` or a `SharedRow`.

use algolx_ir::{self as ir, Argument, Block, Owner, Part, Place, Type, TypeArgument, VarId};
use algolx_source::Span;

use super::{Binding, Lowerer, notes};
use crate::analysis::Shape;
use crate::runtime;
use crate::tree::{Expr, ExprKind, SymbolId};

impl Lowerer<'_> {
    /// For a name that is not kept, the type of its place.
    pub(super) fn ty(&mut self, shape: &Shape) -> Type {
        let is_kept = self.sharing.is_kept(shape);
        match shape {
            Shape::Plain(plain) => runtime::plain_type(*plain, self.arithmetic),
            Shape::Name(_, referent) => match self.ty(referent) {
                referent if !is_kept => referent,
                Type::Array { element, rank } => Type::Library(
                    runtime::SHARED_ROW.get(self.arithmetic),
                    vec![TypeArgument::Type(*element), TypeArgument::Size(rank)],
                ),
                referent => Type::Library(
                    runtime::SHARED.get(self.arithmetic),
                    vec![TypeArgument::Type(referent)],
                ),
            },
            Shape::Row { rank, element, .. } if is_kept => Type::array(self.ty(element), *rank),
            Shape::Row { .. } => Type::Str,
            Shape::Proc(..) if is_kept => Type::StoredProcedure(self.signature(shape)),
            Shape::Proc(..) => Type::Procedure(self.signature(shape)),
        }
    }

    pub(super) fn type_of(&mut self, expression: &Expr) -> Type {
        self.sharing.shape(expression).map_or(Type::Str, |shape| self.ty(&shape))
    }

    pub(super) fn is_kept(&self, expression: &Expr) -> bool {
        self.sharing.shape(expression).is_some_and(|shape| self.sharing.is_kept(&shape))
    }

    pub(super) fn binding(&self, expression: &Expr) -> Option<&Binding> {
        self.bindings[expression.symbol()?].as_ref()
    }

    /// The variable that is an identifier's value, or that it is the name of.
    pub(super) fn variable(&self, expression: &Expr) -> Option<VarId> {
        match self.binding(expression)? {
            Binding::Value(variable) | Binding::Name(Place::Variable(variable)) => Some(*variable),
            _ => None,
        }
    }

    pub(super) fn bind_variable(&mut self, symbol: SymbolId, variable: VarId) {
        let shape = self.sharing.symbol(symbol);
        let is_place = matches!(shape, Shape::Name(..)) && !self.sharing.is_kept(shape);
        self.bindings[symbol] = Some(match is_place {
            true => Binding::Name(Place::Variable(variable)),
            false => Binding::Value(variable),
        });
    }

    pub(super) fn new_local(&mut self, symbol: SymbolId) -> VarId {
        let (declared, ty) = (&self.tree.symbols[symbol], self.ty(self.sharing.symbol(symbol)));
        let variable =
            self.program.add_variable(&declared.name, ty, ir::Mode::Local, declared.span);
        self.bind_variable(symbol, variable);
        variable
    }

    /// The place that a name designates, and the type of the value there.
    pub(super) fn place(&mut self, name: &Expr) -> (Place, Type) {
        let ty = self.sharing.shape(name).map_or(Type::Unit, |shape| self.ty(shape.inner()));
        if let Some(Binding::Name(place)) = self.binding(name) {
            return (place.clone(), ty);
        }
        if let Some(element) = self.element(name).filter(|_| !self.is_kept(name)) {
            return (element, ty);
        }
        let part = Part {
            owner: Owner::Handle(self.value(name)),
            getter: runtime::GET.get(self.arithmetic),
            setter: runtime::SET.get(self.arithmetic),
            sizes: Vec::new(),
            operands: Vec::new(),
        };
        (Place::Part(part.into()), ty)
    }

    /// A slice of a row that is an array of the IR.
    fn element(&mut self, slice: &Expr) -> Option<Place> {
        let ExprKind::Slice(row, subscripts) = &slice.kind else { return None };
        let array = self.variable(row).filter(|&row| self.program.variables[row].ty.is_array())?;
        Some(Place::Element(array, subscripts.iter().map(|it| self.value(it)).collect()))
    }

    /// An element of a constant row, or the kept name of an element.
    pub(super) fn slice(&mut self, slice: &Expr, row: &Expr, subscripts: &[Expr]) -> ir::Expr {
        let ty = self.type_of(slice);
        if let Some(element) = self.element(slice) {
            return ir::Expr::load(element, ty, slice.span);
        }
        let row = self.value(row);
        let (operation, subscripts) = match subscripts {
            [only] => (&runtime::AT, self.count(only)),
            _ => {
                let values: Vec<_> = subscripts.iter().map(|it| self.value(it)).collect();
                let ty = Type::array(self.type_of(&subscripts[0]), 1);
                (&runtime::ELEMENT, ir::Expr::new(ir::ExprKind::List(values), ty, slice.span))
            }
        };
        let arguments = vec![Argument::Borrowed(row), Argument::Value(subscripts)];
        self.operation(operation, arguments, ty, slice.span)
    }

    pub(super) fn assign(&mut self, destination: &Expr, source: &Expr, span: Span) -> ir::Expr {
        let value = match self.sharing.shape(destination) {
            Some(name) => self.value_for(source, name.inner()),
            None => self.value(source),
        };
        let place = match self.place(destination) {
            (Place::Variable(row), Type::Array { rank, .. }) => Place::Slice(row, vec![None; rank]),
            (place, _) => place,
        };
        ir::Expr::assign(place, value, span)
    }

    /// Exchanges two elements of one row in place, since a procedure could not borrow them both.
    pub(super) fn exchange(&mut self, names: &[Expr], span: Span) -> Option<Block> {
        let [first, second] = names else { return None };
        let mut rows = Vec::new();
        for name in names {
            let ExprKind::Slice(row, subscripts) = &name.kind else { return None };
            rows.push(
                self.variable(row).filter(|_| subscripts.iter().all(|it| self.is_steady(it)))?,
            );
        }
        if rows[0] != rows[1] || self.is_kept(first) {
            return None;
        }
        let ((first, ty), (second, _)) = (self.place(first), self.place(second));
        let held = self.program.add_variable("held", ty.clone(), ir::Mode::Local, span);
        let load = |place: &Place| ir::Expr::load(place.clone(), ty.clone(), span);
        let ring = [Place::Variable(held), first, second];
        let copy = |to: usize| ir::Expr::assign(ring[to].clone(), load(&ring[(to + 1) % 3]), span);
        Some(vec![ir::Expr::declare(held, None, span), copy(0), copy(1), copy(2)])
    }

    /// Whether no assignation to an element of a row can change this value.
    fn is_steady(&self, value: &Expr) -> bool {
        let mut is_steady = true;
        value.walk(&mut |part| {
            if let ExprKind::Dereference(name) = &part.kind {
                let variable = self.variable(name).filter(|_| !self.is_kept(name));
                is_steady &=
                    variable.is_some_and(|it| self.program.variables[it].mode == ir::Mode::Local);
            }
        });
        is_steady
    }

    /// Section 9.2. The bounds have no side effects, so each row may work them out again.
    pub(super) fn generate(&mut self, symbol: SymbolId, bounds: &[(Expr, Expr)]) -> ir::Expr {
        let (shape, span) = (self.sharing.symbol(symbol), self.tree.symbols[symbol].span);
        let referent = self.ty(shape.inner());
        let row = (!bounds.is_empty()).then(|| {
            let bounds = bounds.iter().map(|(lower, upper)| (self.value(lower), self.value(upper)));
            ir::Expr::new(ir::ExprKind::NewArray(bounds.collect()), referent.clone(), span)
        });
        let value = if self.sharing.is_kept(shape) {
            let new = if row.is_some() { &runtime::NEW_SHARED_ROW } else { &runtime::NEW_SHARED };
            let initial = row.unwrap_or_else(|| ir::Expr::zero(referent, span));
            let ty = self.ty(shape);
            Some(self.operation(new, vec![Argument::Value(initial)], ty, span))
        } else {
            row
        };
        ir::Expr::declare(self.new_local(symbol), value, span)
    }

    pub(super) fn identity(&mut self, symbol: SymbolId, value: &Expr, span: Span) -> Block {
        let shape = self.sharing.symbol(symbol);
        if !self.sharing.is_kept(shape) {
            match (shape, &value.kind) {
                (Shape::Name(..), _) => return self.alias(symbol, value),
                (Shape::Proc(..), ExprKind::Routine(routine)) => {
                    self.bindings[symbol] = Some(Binding::Routine(*routine));
                    return Vec::new();
                }
                (Shape::Proc(..), _) => {
                    self.bindings[symbol] = self.binding(value).cloned();
                    return Vec::new();
                }
                (Shape::Row { .. }, ExprKind::String(_)) => {
                    let (value, variable) = (self.value(value), self.new_local(symbol));
                    let doc = notes::texts(self.notes.take_trailing(span).into_iter().collect());
                    self.program.constants.push(ir::Constant { doc, variable, value });
                    return Vec::new();
                }
                _ => {}
            }
        }
        let value = self.value_for(value, shape);
        vec![ir::Expr::declare(self.new_local(symbol), Some(value), span)]
    }

    /// Makes an identifier stand for a place. An element is chosen, and checked, here and now.
    fn alias(&mut self, symbol: SymbolId, name: &Expr) -> Block {
        let (mut place, ty) = self.place(name);
        let mut block = Vec::new();
        if let (Place::Element(_, subscripts), ExprKind::Slice(..)) = (&mut place, &name.kind) {
            let index = format!("{}_index", self.tree.symbols[symbol].name);
            for subscript in subscripts {
                if !matches!(subscript.kind, ir::ExprKind::Literal(_)) {
                    let (variable, declaration) = self.hold(&index, subscript.clone());
                    block.push(declaration);
                    *subscript = self.program.load(variable, subscript.span);
                }
            }
            block.push(ir::Expr::load(place.clone(), ty, name.span));
        }
        self.bindings[symbol] = Some(Binding::Name(place));
        block
    }
}
