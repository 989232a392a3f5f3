//! Reading, assigning and lending variables, elements, slices and fields.

use algolx_ir::{Expr, FieldId, Place, Storage, Type, VarId};
use syn::parse_quote;

use crate::disguise::generic;
use crate::function::Writer;
use crate::literals::bare_integer;
use crate::syntax::{self, borrow, borrow_mut, call, method, named};
use crate::types::Holding;

impl Writer<'_> {
    /// The variable itself, which may be a cell, a view or a closure.
    pub fn variable(&self, variable: VarId) -> syn::Expr {
        let global = || self.context.names.variables[&variable].clone();
        match (self.context.plan.variables[variable].storage, self.holding(variable)) {
            (Storage::Constant, _) => named(global()),
            (Storage::Field, _) => syntax::field(named(self.state.clone()), global()),
            (_, Holding::Borrowed | Holding::BorrowedMut) => {
                syntax::deref(named(self.name(variable)))
            }
            _ => named(self.name(variable)),
        }
    }

    /// A subscript or bound, where any type of integer will do.
    pub fn any_integer(&mut self, expr: &Expr) -> syn::Expr {
        match expr.as_integer() {
            Some(value) if i32::try_from(value).is_ok() => bare_integer(value, ""),
            _ => self.value(expr),
        }
    }

    /// Integers that must all have the same type.
    pub fn like_integers<'e>(
        &mut self,
        all: impl IntoIterator<Item = &'e Expr> + Clone,
    ) -> Vec<syn::Expr> {
        let are_literals = all.clone().into_iter().all(|e| e.as_integer().is_some());
        all.into_iter()
            .map(|e| if are_literals { self.any_integer(e) } else { self.value(e) })
            .collect()
    }

    pub fn subscripts(&mut self, subscripts: &[Expr]) -> syn::Expr {
        match subscripts {
            [only] => self.any_integer(only),
            _ => syntax::array(self.like_integers(subscripts)),
        }
    }

    /// The Rust place. For a slice it is a view.
    pub fn place(&mut self, place: &Place, to_write: bool) -> syn::Expr {
        if let Some(root) = place.root() {
            self.changes_state |=
                to_write && self.context.plan.variables[root].storage == Storage::Field;
        }
        match place {
            Place::Variable(variable) => self.variable(*variable),
            Place::Element(array, subscripts) => {
                syntax::index(self.variable(*array), self.subscripts(subscripts))
            }
            Place::Slice(array, subscripts) => {
                self.slice(*array, subscripts, to_write && !self.context.is_shared(*array))
            }
            Place::Field(record, field) => self.field(record, *field),
            Place::Part(_) => self.context.unsupported("a part that was not lowered"),
        }
    }

    fn slice(&mut self, array: VarId, subscripts: &[Option<Expr>], to_write: bool) -> syn::Expr {
        let name = |kind: &str| if to_write { format!("{kind}_mut") } else { kind.to_owned() };
        let whole = self.variable(array);
        match subscripts {
            _ if subscripts.iter().all(Option::is_none) => whole,
            [Some(row), None] => method(whole, &name("row"), [self.any_integer(row)]),
            [None, Some(column)] => method(whole, &name("column"), [self.any_integer(column)]),
            _ => {
                let mut fixed = self.like_integers(subscripts.iter().flatten()).into_iter();
                let free = subscripts.len() - fixed.len();
                let items = subscripts.iter().map(|subscript| match subscript {
                    Some(_) => call(parse_quote!(Some), fixed.next()),
                    None => parse_quote!(None),
                });
                method(whole, &generic(&name("slice"), &[free]), [syntax::array(items)])
            }
        }
    }

    fn field(&mut self, record: &Expr, field: FieldId) -> syn::Expr {
        let (program, names) = (self.context.program, &self.context.names);
        let class = program.fields[field].class;
        let mut record = self.reference(record);
        if program.families[program.classes[class].family].classes.len() > 1 {
            let class = &names.classes[class];
            record = method(record, &generic("of", &[class]), []);
        }
        syntax::field(record, names.fields[&field].clone())
    }

    /// A reference to a record, as the receiver of a method or the base of a field.
    pub fn reference(&mut self, reference: &Expr) -> syn::Expr {
        if let Type::Reference(family) = reference.ty
            && !self.is_typed(reference)
        {
            let (name, record) =
                (self.context.runtime("", "Ref"), &self.context.names.families[family]);
            return match reference.is_literal() {
                true => parse_quote!(#name::<#record>::NULL),
                false => {
                    call(parse_quote!(#name::<#record>::clone), [borrow(self.value(reference))])
                }
            };
        }
        self.operand(reference)
    }

    fn is_cell(&self, place: &Place) -> bool {
        match place {
            Place::Field(_, field) => self.context.plan.assigned_fields.contains(field),
            _ => place.root().is_some_and(|root| self.context.is_shared(root)),
        }
    }

    /// Whether the place is read and written by plain `=`.
    pub fn is_plain(&self, place: &Place) -> bool {
        let is_closure =
            |root| matches!(self.holding(root), Holding::Function | Holding::Accessors);
        !self.is_cell(place) && !place.root().is_some_and(is_closure)
    }

    /// Whether the Rust place is a view rather than an array.
    fn is_view(&self, place: &Place) -> bool {
        match place {
            Place::Slice(_, subscripts) if subscripts.iter().any(Option::is_some) => true,
            Place::Variable(array) | Place::Slice(array, _) => {
                matches!(self.holding(*array), Holding::View | Holding::ViewMut)
            }
            _ => false,
        }
    }

    /// Whether looking at the place needs no copy of what is in it.
    pub fn can_look_at(&self, place: &Place) -> bool {
        self.is_plain(place) && !self.is_view(place)
    }

    pub fn load(&mut self, place: &Place, ty: &Type) -> syn::Expr {
        let written = self.place(place, false);
        match place.root().map(|root| (root, self.holding(root))) {
            Some((_, Holding::Function)) if matches!(ty, Type::Procedure(_)) => written,
            Some((name, Holding::Function)) => {
                self.unwrapped(call(written, []), self.context.raises(name))
            }
            Some((name, Holding::Accessors)) => {
                self.unwrapped(method(written, "get", []), self.context.raises(name))
            }
            _ if self.is_cell(place) && ty.is_array() => method(
                written,
                "map",
                [named(syntax::member(self.context.cell_path(ty.element()), "get"))],
            ),
            _ if self.is_cell(place) => method(written, "get", []),
            _ if self.is_view(place) => method(written, "to_array", []),
            _ if ty.is_copy() => written,
            _ => method(written, "clone", []),
        }
    }

    pub fn store(&mut self, place: &Place, value: &Expr) -> syn::Expr {
        match place {
            Place::Slice(..) => {
                let name = if self.is_cell(place) { "store" } else { "assign" };
                method(self.place(place, true), name, [borrow(self.operand(value))])
            }
            Place::Variable(array) if value.ty.is_array() => {
                syntax::assign(self.place(place, true), self.contents(*array, value))
            }
            _ if self.is_plain(place) => match self.update(place, value) {
                Some(update) => update,
                None => syntax::assign(self.place(place, true), self.value(value)),
            },
            _ => {
                let raises = place.root().is_some_and(|root| self.context.raises(root));
                let set = method(self.place(place, false), "set", [self.value(value)]);
                self.unwrapped(set, raises)
            }
        }
    }

    /// What a variable is made from: the value, in cells if need be.
    pub fn contents(&mut self, variable: VarId, value: &Expr) -> syn::Expr {
        let written = self.value(value);
        if !self.context.is_shared(variable) {
            written
        } else if !value.ty.is_array() {
            call(named(syntax::member(self.context.cell_path(&value.ty), "new")), [written])
        } else if matches!(
            value.kind,
            algolx_ir::ExprKind::NewArray(_) | algolx_ir::ExprKind::Literal(_)
        ) {
            written
        } else {
            method(written, "into_cells", [])
        }
    }

    /// The place as an argument for a function that holds it in this way.
    pub fn lend(&mut self, place: &Place, ty: &Type, holding: Holding) -> syn::Expr {
        let is_slice =
            matches!(place, Place::Slice(_, subscripts) if subscripts.iter().any(Option::is_some));
        let held = place.root().map(|root| self.holding(root));
        match holding {
            Holding::Owned => self.load(place, ty),
            Holding::Borrowed => borrow(self.place(place, false)),
            Holding::BorrowedMut => borrow_mut(self.place(place, true)),
            Holding::View if is_slice || held == Some(Holding::View) => self.place(place, false),
            Holding::View => method(self.place(place, false), "view", []),
            Holding::ViewMut if is_slice => self.place(place, true),
            Holding::ViewMut => method(self.place(place, true), "view_mut", []),
            Holding::Function | Holding::Accessors => self.place(place, false),
        }
    }

    pub fn swap(&mut self, first: &Expr, second: &Expr) -> syn::Expr {
        match (first.as_place(), second.as_place()) {
            (Some(Place::Element(array, one)), Some(Place::Element(other, two)))
                if array == other =>
            {
                let array = self.place(&Place::Variable(*array), true);
                method(array, "swap", [self.subscripts(one), self.subscripts(two)])
            }
            (Some(one), Some(two)) => {
                let swap = self.helper("std::mem", "swap");
                call(swap, [borrow_mut(self.place(one, true)), borrow_mut(self.place(two, true))])
            }
            _ => self.context.unsupported("a swap of values"),
        }
    }
}
