//! `ARRAY` declarations (chapter V).

use algolx_source::{Diagnostic, Span};

use super::constants::Constant;
use super::{Checked, Resolver};
use crate::balgol::ast::{ArrayItem, Kind};
use crate::balgol::errors::Original;
use crate::balgol::tree::Storage;

/// The most elements that an array may have. The machine had room for 10,000 words.
const ARRAY_LIMIT: i64 = 100_000_000;
const RANK_LIMIT: usize = 32;

impl Resolver<'_> {
    pub(super) fn array(&mut self, item: &ArrayItem) -> Checked<()> {
        if let Some(other) = self.find(&item.name) {
            return self.taken(&item.name, other, Original::ArrayDeclaration);
        }
        let storage = Storage::Static { lengths: Vec::new(), filling: Vec::new() };
        let array = self.declare_variable(&item.name, item.lengths.len(), storage);
        let mut lengths = Vec::new();
        for formula in &item.lengths {
            let length = self.operand(formula)?;
            match length.constant() {
                Some(Constant::Integer(number @ 1..)) if !length.minus => lengths.push(number),
                _ => {
                    return self
                        .bad_array(formula.span, "a dimension is a positive integer constant");
                }
            }
        }
        let size = lengths.iter().fold(1_i64, |size, length| size.saturating_mul(*length));
        if size > ARRAY_LIMIT || lengths.len() > RANK_LIMIT {
            let limit =
                format!("an array has at most {ARRAY_LIMIT} elements and {RANK_LIMIT} dimensions");
            return self.bad_array(item.name.span, &limit);
        }
        if let Some(extra) = item.filling.get(size as usize) {
            let message = "the array is full, so this and what follows are left out";
            self.diagnostics
                .push(Diagnostic::warning(extra.span, message).with_hint("check its dimensions"));
        }
        let is_real = self.tree.variables[array].kind == Kind::Real;
        let mut filling = Vec::new();
        for formula in item.filling.iter().take(size as usize) {
            let operand = self.operand(formula)?;
            if operand.constant().is_none() {
                return self.bad_array(formula.span, "an array is filled with constants");
            }
            filling.push(self.converted(operand, is_real));
        }
        self.tree.variables[array].storage = Storage::Static { lengths, filling };
        Ok(())
    }

    fn bad_array<T>(&mut self, span: Span, message: &str) -> Checked<T> {
        let hint = "write, say, ARRAY M(2, 3) = (1.5, -2, 4)";
        self.error(Original::ArrayDeclaration.error(span, message, hint))
    }
}
