//! Rust types for the IR's, and the way in which each variable is held.

use algolx_ir::{
    Access, ClosureKind, Mode, NumberType, SignatureId, Storage, Type, TypeArgument, VarId,
};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::{Path, ReturnType, parse_quote};

use crate::context::Context;
use crate::syntax::{self, ident, path};

/// What the name of a variable stands for in one function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Holding {
    Owned,
    Borrowed,
    BorrowedMut,
    View,
    ViewMut,
    /// Something to call.
    Function,
    /// Something with `get` and `set`.
    Accessors,
}

impl Context<'_> {
    pub fn is_shared(&self, variable: VarId) -> bool {
        self.plan.variables[variable].storage == Storage::Shared
    }

    pub fn raises(&self, closure: VarId) -> bool {
        matches!(self.plan.variables[closure].storage, Storage::Closure { raises: true, .. })
    }

    pub fn is_generic(&self, closure: VarId) -> bool {
        matches!(self.plan.variables[closure].storage, Storage::Closure { kind, .. } if kind != ClosureKind::Dynamic)
    }

    pub fn is_mutating(&self, closure: VarId) -> bool {
        matches!(
            self.plan.variables[closure].storage,
            Storage::Closure { kind: ClosureKind::Mutating, .. }
        )
    }

    /// How a variable is handed to a function that uses it in this way.
    pub fn lending(&self, variable: VarId, access: Access) -> Holding {
        let (plan, declared) = (&self.plan.variables[variable], &self.program.variables[variable]);
        let writes = access == Access::Write && plan.storage != Storage::Shared;
        match plan.storage {
            Storage::Closure { .. } if declared.mode == Mode::Name && plan.is_assigned => {
                Holding::Accessors
            }
            Storage::Closure { .. } => Holding::Function,
            _ if plan.is_view && writes => Holding::ViewMut,
            _ if plan.is_view => Holding::View,
            _ if writes => Holding::BorrowedMut,
            Storage::Plain if declared.ty.is_copy() && variable != self.program.device => {
                Holding::Owned
            }
            _ => Holding::Borrowed,
        }
    }

    /// How a variable is held by the procedure or closure that it belongs to.
    pub fn own_holding(&self, variable: VarId) -> Holding {
        let is_assigned = self.plan.variables[variable].is_assigned;
        match self.program.variables[variable].mode {
            Mode::Local => Holding::Owned,
            Mode::Value if is_assigned => Holding::Owned,
            _ => self.lending(variable, if is_assigned { Access::Write } else { Access::Read }),
        }
    }

    pub fn number_path(&self, number: &NumberType) -> Path {
        match &number.machine {
            Some(machine) => self.runtime(machine.module, number.name),
            None => path([ident(number.name)]),
        }
    }

    pub fn ty(&self, ty: &Type) -> syn::Type {
        match ty {
            Type::Unit | Type::Never => parse_quote!(()),
            Type::Bool => syntax::named_type(ident("bool").into()),
            Type::Str => parse_quote!(&'static str),
            Type::Number(number) => generic(self.number_path(number), Vec::new()),
            Type::Library(library, arguments) => {
                let arguments = arguments.iter().map(|argument| match argument {
                    TypeArgument::Size(size) => quote_size(*size),
                    TypeArgument::Type(ty) => quote_type(&self.ty(ty)),
                });
                generic(self.runtime(library.module, library.name), arguments.collect())
            }
            Type::Array { element, rank } => self.array_type("Array", &self.ty(element), *rank),
            Type::Reference(family) => {
                let record = &self.names.families[*family];
                generic(self.runtime("", "Ref"), vec![quote!(#record)])
            }
            Type::Procedure(signature) => match self.names.formals.get(signature) {
                Some(name) => parse_quote!(&#name),
                None => {
                    let bound = self.signature_bound(*signature);
                    parse_quote!(&dyn #bound)
                }
            },
            Type::StoredProcedure(signature) => {
                generic(self.names.stored[signature].clone().into(), Vec::new())
            }
            Type::Activation => generic(self.runtime("", "Activation"), Vec::new()),
            Type::State(machine) => {
                generic(self.names.machines[machine].name.clone().into(), Vec::new())
            }
        }
    }

    fn array_type(&self, kind: &str, element: &syn::Type, rank: usize) -> syn::Type {
        let arguments =
            [quote_type(element)].into_iter().chain((rank != 1).then(|| quote_size(rank)));
        generic(self.runtime(self.program.library.arrays, kind), arguments.collect())
    }

    pub fn cell_path(&self, content: &Type) -> Path {
        if content.is_copy() {
            self.import("std::cell", "Cell")
        } else {
            self.runtime("", "CloneCell")
        }
    }

    pub fn cell_type(&self, content: &Type) -> syn::Type {
        generic(self.cell_path(content), vec![quote_type(&self.ty(content))])
    }

    /// The type of a variable's name, when it is held in this way.
    pub fn held_type(&self, variable: VarId, holding: Holding) -> syn::Type {
        let ty = &self.program.variables[variable].ty;
        let stored = |kind| {
            let item = if self.is_shared(variable) {
                self.cell_type(ty.element())
            } else {
                self.ty(ty.element())
            };
            match ty {
                Type::Array { rank, .. } => self.array_type(kind, &item, *rank),
                _ => item,
            }
        };
        let bound = match holding {
            Holding::Owned => return stored("Array"),
            Holding::View => return stored("View"),
            Holding::ViewMut => return stored("ViewMut"),
            Holding::Borrowed | Holding::BorrowedMut => {
                return syntax::reference_type(stored("Array"), holding == Holding::BorrowedMut);
            }
            Holding::Function if matches!(ty, Type::Procedure(_)) => return self.ty(ty),
            Holding::Function => self.function_bound(variable),
            Holding::Accessors if self.raises(variable) => {
                let (name, ty) = (self.runtime("", "JumpingName"), self.ty(ty));
                quote!(#name<#ty, Jump>)
            }
            Holding::Accessors => {
                let (name, ty) = (self.runtime("", "Name"), self.ty(ty));
                quote!(#name<#ty>)
            }
        };
        parse_quote!(&dyn #bound)
    }

    /// The `Fn(..) -> T` of a formal procedure or name parameter.
    pub fn function_bound(&self, variable: VarId) -> TokenStream {
        let name = if self.is_mutating(variable) { quote!(FnMut) } else { quote!(Fn) };
        match &self.program.variables[variable].ty {
            Type::Procedure(signature) => {
                let heading = self.heading(*signature);
                quote!(#name #heading)
            }
            ty => {
                let output = self.output(ty, self.raises(variable));
                quote!(#name() #output)
            }
        }
    }

    pub fn signature_bound(&self, id: SignatureId) -> TokenStream {
        let heading = self.heading(id);
        quote!(Fn #heading)
    }

    fn heading(&self, id: SignatureId) -> TokenStream {
        let signature = &self.program.signatures[id];
        let parameters =
            signature.parameters.iter().map(|&p| self.held_type(p, self.own_holding(p)));
        let output = self.output(&signature.result, self.plan.raising_signatures.contains(&id));
        quote!((#(#parameters),*) #output)
    }

    pub fn output(&self, result: &Type, raises: bool) -> ReturnType {
        match result {
            _ if raises => {
                let ty = self.ty(result);
                parse_quote!(-> Result<#ty, Jump>)
            }
            Type::Unit => ReturnType::Default,
            Type::Never => parse_quote!(-> !),
            _ => ReturnType::Type(Default::default(), self.ty(result).into()),
        }
    }
}

pub(crate) fn quote_size(size: usize) -> TokenStream {
    let size = Literal::usize_unsuffixed(size);
    quote!(#size)
}

fn quote_type(ty: &syn::Type) -> TokenStream {
    quote!(#ty)
}

fn generic(name: Path, arguments: Vec<TokenStream>) -> syn::Type {
    if arguments.is_empty() {
        syntax::named_type(name)
    } else {
        parse_quote!(#name<#(#arguments),*>)
    }
}
