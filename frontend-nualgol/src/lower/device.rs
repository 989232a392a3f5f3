//! The devices (8.3) and markers (8.4) among the parameters of a transfer.

use algolx_ir::{Expr, Routine};

use super::scope::Symbol;
use super::standard::{Standard, Takes};
use super::{Lowered, Lowering, apply, lend};
use crate::ast::{self, Prefix, Reference, Ty};
use crate::library;
use crate::message::Message;

#[derive(Clone, Copy, PartialEq)]
pub enum Device {
    Cards,
    Punch,
    Printer,
    Drum,
    File,
    Core,
    Alternate(&'static Routine),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Marker {
    Key,
    Eof,
    Eoi,
}

impl<'a> Lowering<'a> {
    pub(super) fn device_of(&self, element: &'a ast::Expr) -> Option<(Device, &'a Reference)> {
        let reference = element.bare().reference()?;
        match self.symbol(self.find(&reference.name)?) {
            Symbol::Standard(Standard::Device(device)) => Some((device, reference)),
            _ => None,
        }
    }

    pub(super) fn device(&mut self, device: Device, reference: &'a Reference) -> Lowered<Expr> {
        let (name, span, actuals) = (&reference.name, reference.span, self.actuals(reference)?);
        let (routine, arguments) = match (device, actuals.as_slice()) {
            (Device::Cards, []) => (&library::CARDS, Vec::new()),
            (Device::Punch, []) => (&library::PUNCH, Vec::new()),
            (Device::Printer, []) => (&library::PRINTER, Vec::new()),
            (Device::Drum, []) => (&library::DRUM, Vec::new()),
            (Device::Drum, &[address]) => {
                (&library::DRUM_AT, vec![self.standard_argument(Takes::AnyInteger, address, name)?])
            }
            (Device::File, &[file]) => {
                (&library::FILE, vec![self.standard_argument(Takes::FileName, file, name)?])
            }
            (Device::File, &[file, address]) => (
                &library::INDEXED,
                vec![
                    self.standard_argument(Takes::FileName, file, name)?,
                    self.standard_argument(Takes::AnyInteger, address, name)?,
                ],
            ),
            (Device::Alternate(routine), &[file]) => {
                (routine, vec![self.standard_argument(Takes::FileName, file, name)?])
            }
            (Device::Core, &[string]) => match self.value_of(string)? {
                value if value.ty == Ty::String => {
                    (&library::CORE, vec![lend(self.handle(value.expr))])
                }
                _ => return Err(self.wrong_type(name, "a string", string.span())),
            },
            _ => return Err(self.error(Message::ParameterCount.at(span, name))),
        };
        self.survey.traits.has_indexed_files |= device == Device::Drum || arguments.len() == 2;
        Ok(Expr::routine(routine, arguments, library::of(&library::DEVICE), span))
    }

    /// The marker that an element is, and whether it has a minus sign.
    pub(super) fn marker_of(
        &self,
        element: &'a ast::Expr,
    ) -> Option<(Marker, &'a Reference, bool)> {
        let (element, is_backward) = match &element.bare().kind {
            ast::ExprKind::Unary(prefix, inner) => (&**inner, *prefix == Prefix::Minus),
            _ => (element, false),
        };
        let reference = element.bare().reference()?;
        match self.symbol(self.find(&reference.name)?) {
            Symbol::Standard(Standard::Marker(marker)) => Some((marker, reference, is_backward)),
            _ => None,
        }
    }

    pub(super) fn marker(
        &mut self,
        marker: Marker,
        reference: &'a Reference,
        is_backward: bool,
    ) -> Lowered<Expr> {
        let (name, span, ty) = (&reference.name, reference.span, library::of(&library::MARKER));
        let forward = match (marker, self.actuals(reference)?.as_slice()) {
            (Marker::Key, []) => apply(&library::KEY, [], ty.clone(), span),
            (Marker::Eof, []) => apply(&library::EOF, [], ty.clone(), span),
            (Marker::Eoi, []) => apply(&library::EOI, [], ty.clone(), span),
            (Marker::Key | Marker::Eof, &[identification]) => {
                let value = self.value_of(identification)?;
                if matches!(value.ty, Ty::Complex | Ty::Boolean) {
                    return Err(self.wrong_type(
                        name,
                        "a number or a string",
                        identification.span(),
                    ));
                }
                let routine =
                    if marker == Marker::Key { &library::KEY_WITH } else { &library::EOF_WITH };
                apply(routine, [value.expr], ty.clone(), span)
            }
            _ => return Err(self.error(Message::ParameterCount.at(span, name))),
        };
        Ok(if is_backward { apply(&library::BACKWARD, [forward], ty, span) } else { forward })
    }
}
