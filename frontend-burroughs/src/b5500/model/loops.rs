//! Which FOR statements mean the same in Algol W, whose controlled variable is a new constant for
//! each pass and whose step and limit are evaluated once (paper, 5.1).

use super::liveness::Liveness;
use super::{Id, Model, Rep};
use crate::b5500::ast::{Class, ExprKind, For, ForElement, Stmt, StmtKind};

impl Model<'_> {
    /// Whether Algol W's own FOR will do, provided that the types of its expressions suit.
    pub fn is_counted(&self, stmt: &Stmt) -> bool {
        self.counted_loops.contains(&stmt.first)
    }

    pub fn is_read_before_set(&self, variable: Id) -> bool {
        self.read_before_set.contains(&variable)
    }

    pub(super) fn choose_loops(&mut self, program: &Stmt) {
        let is_text = |id: &Id| matches!(self[*id].rep, Rep::Text(_));
        let texts = self.ids().filter(is_text).filter(|id| self[*id].class == Class::Variable);
        let texts: Vec<_> = texts.collect();
        let counters = self.loops.iter().filter_map(|(stmt, _)| Some(self.counter(stmt)?.0));
        let Some(liveness) = Liveness::new(self, program, counters.chain(texts.clone()).collect())
        else {
            self.read_before_set.extend(texts);
            return;
        };
        let loops =
            self.loops.iter().filter(|(stmt, owner)| self.means_same(stmt, *owner, &liveness));
        let counted = loops.map(|(stmt, _)| stmt.first).collect();
        self.read_before_set = liveness.unset.into_iter().collect();
        self.counted_loops = counted;
    }

    /// The variable of a FOR statement that has one of Algol W's forms.
    fn counter<'s>(&self, stmt: &'s Stmt) -> Option<(Id, &'s For)> {
        let StmtKind::For(looped) = &stmt.kind else { return None };
        let id = self.head(&looped.variable)?;
        let is_integer = self[id].class == Class::Variable && self[id].rep == Rep::Integer;
        let is_simple = matches!(looped.variable.kind, ExprKind::Name) && !self[id].is_by_name();
        let has_form = match looped.elements.as_slice() {
            [ForElement { until: Some(_), .. }] => true,
            elements => elements.iter().all(|element| element.parts().count() == 1),
        };
        (is_integer && is_simple && has_form).then_some((id, looped))
    }

    fn means_same(&self, stmt: &Stmt, owner: Option<Id>, liveness: &Liveness<'_, '_>) -> bool {
        let Some((variable, looped)) = self.counter(stmt) else { return false };
        let body = self.of_statement(&looped.body);
        let is_read_later =
            liveness.after_loops.get(&stmt.first).is_none_or(|l| l.contains(&variable))
                || (self[variable].owner != owner && liveness.outliving.contains(&variable));
        // A procedure that the body calls, a label that it jumps to or a DUMP would see the old
        // variable.
        let sees_variable = |id: &Id| {
            let is_inside =
                matches!(self[*id].definition, super::Definition::Place(at) if stmt.contains(at));
            !is_inside && liveness.entries.get(id).is_some_and(|live| live.contains(&variable))
        };
        let is_changed = body.writes.contains(&variable)
            || body
                .reads
                .iter()
                .any(|id| self[*id].is_by_name() && self.clobbers(*id).contains(&variable));
        let mut repeated = looped.elements.iter().flat_map(ForElement::parts).skip(1);
        !is_read_later
            && !is_changed
            && !body.reads.iter().any(sees_variable)
            && !self.is_jumped_into(&looped.body)
            && self.labels_in(stmt).all(|label| label.facts.dumps.is_empty())
            && repeated.all(|expr| self.is_unchanged_by(expr, stmt))
    }
}
