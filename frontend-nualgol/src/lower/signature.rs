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

#[derive(Clone)]
pub struct Callable {
    pub signature: SignatureId,
    /// For a procedure, its parameters as symbols.
    pub symbols: Rc<[SymbolId]>,
}

#[derive(Default)]
pub struct Signatures {
    /// By class, kind and form.
    made: HashMap<(Span, Kind, usize), Callable>,
    supplier: Option<SignatureId>,
    prompt: Option<SignatureId>,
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
        let or_value = |mode| if by_value { Mode::Value } else { mode };
        let shapes = match kind {
            Kind::Simple(ty) => vec![(self.ir_type(ty), or_value(Mode::Name))],
            Kind::Array(ty) => {
                let rank = rank.unwrap_or_else(|| self.known.rank(node));
                vec![(Type::array(self.storage_type(ty), rank), or_value(Mode::Reference))]
            }
            Kind::Format => vec![(library::of(&library::FORMAT), Mode::Value)],
            Kind::Procedure(_) if self.known.numbered(node).is_some() => {
                vec![(library::count_type(), Mode::Value)]
            }
            _ => {
                let forms =
                    if let Kind::Procedure(_) = kind { self.known.forms(node).len() } else { 1 };
                let signatures = (0..forms).map(|form| self.callable(node, kind, form).signature);
                signatures.map(|signature| (Type::Procedure(signature), Mode::Procedure)).collect()
            }
        };
        let add = |(ty, mode)| self.program.add_variable(name, ty, mode, node);
        let mut own: Vec<_> = shapes.into_iter().map(add).collect();
        if matches!(kind, Kind::Format | Kind::List) && self.known.traits.has_travelling_formats {
            let ty = Type::Procedure(self.supplier_signature());
            own.push(self.program.add_variable(
                &format!("supply_{name}"),
                ty,
                Mode::Procedure,
                node,
            ));
        }
        variables.extend(&own);
        self.add_symbol(match kind {
            Kind::Simple(ty) => {
                Symbol::Variable(Variable { id: own[0], ty, node: (!by_value).then_some(node) })
            }
            Kind::Array(ty) => Symbol::Array(Variable { id: own[0], ty, node: Some(node) }),
            _ => Symbol::Formal { kind, node, variables: own.into() },
        })
    }

    pub(super) fn transfer_parameter(&mut self, span: Span) -> VarId {
        self.program.add_variable("list", library::of(&library::TRANSFER), Mode::Value, span)
    }

    pub(super) fn index_parameter(&mut self, span: Span) -> VarId {
        self.program.add_variable("index", self.ir_type(Ty::Integer), Mode::Value, span)
    }

    pub(super) fn supplier_signature(&mut self) -> SignatureId {
        if let Some(signature) = self.signatures.supplier {
            return signature;
        }
        let parameters = vec![self.transfer_parameter(Span::default())];
        let signature = self.program.signatures.push(Signature { parameters, result: Type::Unit });
        *self.signatures.supplier.insert(signature)
    }

    /// That of what a list calls before each element. It knows its transfer already.
    pub(super) fn prompt_signature(&mut self) -> SignatureId {
        let signature = Signature { parameters: Vec::new(), result: Type::Unit };
        *self.signatures.prompt.get_or_insert_with(|| self.program.signatures.push(signature))
    }

    pub(super) fn callable(&mut self, node: Span, kind: Kind, form: usize) -> Callable {
        let key = (self.known.class(node), kind, form);
        if let Some(callable) = self.signatures.made.get(&key) {
            return callable.clone();
        }
        let (mut parameters, mut symbols, mut result) = (Vec::new(), Vec::new(), Type::Unit);
        match kind {
            Kind::Switch => parameters.push(self.index_parameter(node)),
            Kind::List => {
                parameters.push(self.transfer_parameter(node));
                if self.known.traits.has_travelling_formats {
                    let prompt = Type::Procedure(self.prompt_signature());
                    parameters.push(self.program.add_variable(
                        "supply",
                        prompt,
                        Mode::Procedure,
                        node,
                    ));
                }
            }
            // This ends, because a formal that leads back to itself is numbered.
            Kind::Procedure(ty) => {
                for parameter in &self.known.forms(node)[form] {
                    symbols.push(self.parameter_symbol(parameter, None, &mut parameters));
                }
                result = self.result_type(ty);
            }
            _ => {}
        }
        let signature = self.program.signatures.push(Signature { parameters, result });
        let callable = Callable { signature, symbols: symbols.into() };
        self.signatures.made.insert(key, callable.clone());
        callable
    }
}
