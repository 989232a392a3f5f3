//! The IR's parameters for each kind of formal, and the signatures of those that are called.
//!
//! A label is a procedure that jumps, a switch one that takes an index, and a list one that hands
//! its elements to a transfer. A formal procedure is one parameter for each form in which it is
//! called. If formats with expressions travel, a format or list also brings the procedure that
//! supplies their values, and a list is given the one to call before each element.

use std::collections::HashMap;
use std::rc::Rc;

use algolx_ir::{Mode, Signature, SignatureId, Type, VarId};
use algolx_source::Span;

use super::Lowering;
use super::scope::{Symbol, SymbolId, Variable};
use crate::ast::{Kind, Ty};
use crate::inference::Parameter;
use crate::library;
use crate::message::Message;

#[derive(Clone)]
pub struct Callable {
    pub signature: SignatureId,
    /// For a procedure, its parameters as symbols.
    pub symbols: Rc<[SymbolId]>,
}

#[derive(Default)]
pub struct Signatures {
    /// By class, kind and form. `None` while one is being made.
    made: HashMap<(Span, Kind, usize), Option<Callable>>,
    supplier: Option<SignatureId>,
}

impl Lowering<'_> {
    /// Adds the IR's parameters for a formal to `variables`.
    pub(super) fn parameter_symbol(
        &mut self,
        parameter: &Parameter,
        rank: Option<usize>,
        variables: &mut Vec<VarId>,
    ) -> SymbolId {
        let Parameter { node, ref name, kind, by_value } = *parameter;
        let mut shapes: Vec<(String, Type, Mode)> = Vec::new();
        match kind {
            Kind::Simple(ty) => {
                shapes.push((
                    name.clone(),
                    self.ir_type(ty),
                    if by_value { Mode::Value } else { Mode::Name },
                ));
            }
            Kind::Array(ty) => {
                let array =
                    Type::array(self.ir_type(ty), rank.unwrap_or_else(|| self.known.rank(node)));
                shapes.push((
                    name.clone(),
                    array,
                    if by_value { Mode::Value } else { Mode::Reference },
                ));
            }
            Kind::Format => shapes.push((name.clone(), library::of(&library::FORMAT), Mode::Value)),
            _ => {
                let forms =
                    if let Kind::Procedure(_) = kind { self.known.forms(node).len() } else { 1 };
                for form in 0..forms {
                    let signature = self.callable(node, kind, form).signature;
                    shapes.push((name.clone(), Type::Procedure(signature), Mode::Procedure));
                }
            }
        }
        if matches!(kind, Kind::Format | Kind::List) && self.known.traits.has_travelling_formats {
            shapes.push((
                format!("supply_{name}"),
                Type::Procedure(self.supplier_signature()),
                Mode::Procedure,
            ));
        }
        let own: Rc<[VarId]> = shapes
            .into_iter()
            .map(|(name, ty, mode)| self.program.add_variable(&name, ty, mode, node))
            .collect();
        variables.extend(own.iter());
        self.add_symbol(match kind {
            Kind::Simple(ty) => {
                Symbol::Variable(Variable { id: own[0], ty, node: (!by_value).then_some(node) })
            }
            Kind::Array(ty) => Symbol::Array(Variable { id: own[0], ty, node: Some(node) }),
            _ => Symbol::Formal { kind, node, variables: own },
        })
    }

    pub(super) fn transfer_parameter(&mut self, span: Span) -> VarId {
        self.program.add_variable("list", library::of(&library::TRANSFER), Mode::Value, span)
    }

    pub(super) fn supplier_signature(&mut self) -> SignatureId {
        if let Some(signature) = self.signatures.supplier {
            return signature;
        }
        let parameters = vec![self.transfer_parameter(Span::default())];
        *self
            .signatures
            .supplier
            .insert(self.program.signatures.push(Signature { parameters, result: Type::Unit }))
    }

    pub(super) fn callable(&mut self, node: Span, kind: Kind, form: usize) -> Callable {
        let key = (self.known.class(node), kind, form);
        let (mut parameters, mut symbols, mut result) = (Vec::new(), Vec::new(), Type::Unit);
        match (self.signatures.made.get(&key), kind) {
            (Some(Some(callable)), _) => return callable.clone(),
            (Some(None), _) => {
                let error = Message::NotImplemented
                    .at(node, "this procedure is given itself as a parameter");
                self.error(
                    error.with_hint("Rust has no type for it; call the procedure by its own name"),
                );
            }
            (None, Kind::Switch) => {
                parameters.push(self.program.add_variable(
                    "index",
                    self.ir_type(Ty::Integer),
                    Mode::Value,
                    node,
                ));
            }
            (None, Kind::List) => {
                parameters.push(self.transfer_parameter(node));
                if self.known.traits.has_travelling_formats {
                    let supplier = Type::Procedure(self.supplier_signature());
                    parameters.push(self.program.add_variable(
                        "supply",
                        supplier,
                        Mode::Procedure,
                        node,
                    ));
                }
            }
            (None, Kind::Procedure(ty)) => {
                self.signatures.made.insert(key, None);
                for parameter in &self.known.forms(node)[form] {
                    symbols.push(self.parameter_symbol(parameter, None, &mut parameters));
                }
                result = self.result_type(ty);
            }
            (None, _) => {}
        }
        let signature = self.program.signatures.push(Signature { parameters, result });
        let callable = Callable { signature, symbols: symbols.into() };
        self.signatures.made.insert(key, Some(callable.clone()));
        callable
    }
}
