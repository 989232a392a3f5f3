//! Reports the values that are fetched and stored (Deck Setup, 4.2.1).

use algolx_ir::{
    Argument, Block, ClassId, Expr, ExprKind, Owner, Place, Type, TypeArgument, VarId,
};
use algolx_source::Span;

use super::{number, routines, showing};
use crate::lower::{Lowering, apply};
use crate::settings::Level;

/// Is given each operand of a place with its position, and gives what the location has for it.
type Operands<'f, 'a> = &'f mut dyn FnMut(&mut Lowering<'a>, &mut Expr, usize) -> Expr;

impl<'a> Lowering<'a> {
    fn variable_location(&self, id: VarId, span: Span) -> Option<Expr> {
        let Some(&(handle, position)) = self.aids.variables.get(&id) else {
            let (name, _) = self.prelude.iter().find(|(_, (variable, _))| *variable == id)?;
            return Some(named(Expr::str(*name, span)));
        };
        let operands = [self.program.load(handle, span), number(position, span)];
        Some(apply(&routines::VARIABLE, operands, routines::location(), span))
    }

    /// Describes a place to the runtime, with how many steps select it from its variable. The front
    /// end's own variables have no location.
    pub(super) fn location(
        &mut self,
        place: &mut Place,
        span: Span,
        operand: Operands<'_, 'a>,
    ) -> Option<(Expr, usize)> {
        let (array, subscripts): (_, Vec<_>) = match place {
            Place::Variable(id) => (*id, Vec::new()),
            Place::Element(id, subscripts) => (*id, subscripts.iter_mut().map(Some).collect()),
            Place::Slice(id, subscripts) => {
                (*id, subscripts.iter_mut().map(Option::as_mut).collect())
            }
            Place::Field(record, field) => {
                let name = Expr::str(&self.program.fields[*field].name, span);
                let arguments =
                    vec![Argument::Value(name), Argument::Borrowed(operand(self, record, 0))];
                return Some((
                    Expr::routine(&routines::FIELD, arguments, routines::location(), span),
                    0,
                ));
            }
            Place::Part(part) => {
                let Owner::Place(whole, Type::Library(_, sizes)) = &mut part.owner else {
                    return Some((named(self.aids.text(span)), 0));
                };
                let [TypeArgument::Size(room)] = sizes[..] else { return None };
                let (whole, steps) = self.location(whole, span, operand)?;
                let start = operand(self, part.operands.first_mut()?, steps);
                let length = part.sizes.first().copied().unwrap_or(1);
                let operands = [whole, start, number(length, span), number(room, span)];
                return Some((
                    apply(&routines::SUBSTRING, operands, routines::location(), span),
                    steps + 1,
                ));
            }
        };
        let (mut location, steps) = (self.variable_location(array, span)?, subscripts.len());
        for (step, subscript) in subscripts.into_iter().enumerate() {
            let subscript = subscript.map(|subscript| operand(self, subscript, step));
            let routine = if subscript.is_some() { &routines::AT } else { &routines::FREE };
            let operands = std::iter::once(location).chain(subscript);
            location = apply(routine, operands, routines::location(), span);
        }
        Some((location, steps))
    }

    /// The location of a place whose operands are evaluated once, at the end of `block`.
    fn fixed(&mut self, place: &mut Place, span: Span, block: &mut Block) -> Option<Expr> {
        let located = self.location(place, span, &mut |lowering, operand, _| {
            if !operand.is_literal() {
                *operand = lowering.kept("selector", operand.clone(), block);
            }
            operand.clone()
        });
        located.map(|(location, _)| location)
    }

    pub(in crate::lower) fn fetch(&mut self, mut place: Place, ty: Type, span: Span) -> Expr {
        let mut block = Block::new();
        let is_traced = self.aids.level == Level::Fetches;
        let location = is_traced.then(|| self.fixed(&mut place, span, &mut block)).flatten();
        let load = Expr::load(place, ty.clone(), span);
        let Some(location) = location else { return load };
        let fetched = apply(&routines::FETCHED, [location, load], ty.clone(), span);
        if block.is_empty() {
            return fetched;
        }
        block.push(fetched);
        Expr::block(block, ty, span)
    }

    pub(in crate::lower) fn reports_store(&self, place: &Place) -> bool {
        self.aids.trace() || self.aids.are_on() && place.root().is_some()
    }

    /// Assigns a value of the variable's own type, at `target` in the source.
    pub(in crate::lower) fn assign(
        &mut self,
        (mut place, target): (Place, Span),
        value: Expr,
        span: Span,
    ) -> Expr {
        let mut block = Block::new();
        let is_wanted = self.reports_store(&place);
        let location = is_wanted.then(|| self.fixed(&mut place, target, &mut block)).flatten();
        let Some(location) = location else { return Expr::assign(place, value, span) };
        let value = self.kept("value", value, &mut block);
        block.push(Expr::assign(place, value.clone(), span));
        block.push(showing(&routines::STORED, [location], value));
        Expr::block(block, Type::Unit, span)
    }

    pub(super) fn control_stored(&self, control: VarId, span: Span) -> Option<Expr> {
        let location = self.variable_location(control, span)?;
        Some(showing(&routines::STORED, [location], self.program.load(control, span)))
    }

    /// A new record, which gets its number before its fields are evaluated. Each value comes with
    /// whether the source gives it.
    pub(in crate::lower) fn new_record(
        &mut self,
        class: ClassId,
        values: Vec<(Expr, bool)>,
        ty: Type,
        span: Span,
    ) -> Expr {
        let record = |values| Expr::new(ExprKind::NewRecord(class, values), ty.clone(), span);
        if !self.aids.are_on() {
            return record(values.into_iter().map(|(value, _)| value).collect());
        }
        let (class, mut block) = (self.program.classes[class].clone(), Block::new());
        let name = Expr::str(class.name, span);
        let number = apply(&routines::NEW_RECORD, [name], routines::new_record(), span);
        let number = self.kept("record", number, &mut block);
        let values = values.into_iter().zip(class.fields).map(|((value, is_given), field)| {
            if !is_given || !self.aids.trace() {
                return value;
            }
            let operands = [number.clone(), Expr::str(&self.program.fields[field].name, span)];
            self.observed(value, |value| showing(&routines::INITIAL, operands, value))
        });
        let record = record(values.collect());
        block.push(self.observed(record, |record| showing(&routines::MADE, [number], record)));
        Expr::block(block, ty, span)
    }
}

/// A location that is traced by this name, and not dumped.
pub(super) fn named(name: Expr) -> Expr {
    let span = name.span;
    apply(&routines::PREDECLARED, [name], routines::location(), span)
}
