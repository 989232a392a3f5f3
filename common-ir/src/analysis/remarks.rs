//! Keeps the comment at the end of a declaration with its variable, wherever that ends up.

use std::collections::BTreeMap;

use super::{Plan, Storage};
use crate::walk::rewrite_blocks;
use crate::{Expr, ExprKind, Lowered, Note, ProcId, Program, VarId};

pub(super) struct Remarks(BTreeMap<VarId, (ProcId, String)>);

impl Remarks {
    pub fn detach(program: &mut Program) -> Self {
        let each = program.edit_in_parallel(|_, id, body| {
            let mut remarks = Vec::new();
            rewrite_blocks(body, &mut |block| {
                let mut declared = None;
                block.retain_mut(|item| match (&mut item.kind, declared.take()) {
                    (ExprKind::Note(Note::Trailing(text)), Some(variable)) => {
                        remarks.push((variable, (id, std::mem::take(text))));
                        false
                    }
                    (ExprKind::Declare(variable, _), _) => {
                        declared = Some(*variable);
                        true
                    }
                    _ => true,
                });
            });
            remarks
        });
        Self(each.into_iter().flatten().collect())
    }

    pub fn attach(mut self, program: &mut Program, plan: &mut Plan) {
        if self.0.is_empty() {
            return;
        }
        program.edit_bodies(|_, _, body| {
            rewrite_blocks(body, &mut |block| {
                for index in (0..block.len()).rev() {
                    if let Some(Lowered::Let(variable, _)) = block[index].as_lowered()
                        && let Some((_, text)) = self.0.remove(variable)
                    {
                        block
                            .insert(index + 1, Expr::note(Note::Trailing(text), block[index].span));
                    }
                }
            });
        });
        for (variable, (owner, text)) in self.0.into_iter().rev() {
            if matches!(plan.variables[variable].storage, Storage::Constant | Storage::Field) {
                plan.variables[variable].doc.push(text);
            } else {
                let crate::Variable { name, span, .. } = &program.variables[variable];
                program.procedures[owner]
                    .body
                    .insert(0, Expr::note(Note::Comment(format!("{name}: {text}")), *span));
            }
        }
    }
}
