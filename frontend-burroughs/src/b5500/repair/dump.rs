//! DUMP declarations, which print variables each so many times that a label is passed.

use super::declaration::{index_name, over_elements};
use super::edited::LONGEST_PART;
use super::{Repair, advice};
use crate::b5500::ast::{Decl, Dump, Expr};
use crate::b5500::lex::plain;
use crate::b5500::model::{Direction, Id};
use crate::b5500::output::{Piece, Text, text};
use crate::b5500::spelling;

const EDITING: &str = "I_W := 20, R_W := 20";

impl Repair<'_, '_> {
    pub(super) fn dump_name(&self, label: Id, dump: &Dump) -> String {
        let dumps = &self.model[label].facts.dumps;
        match dumps.iter().position(|other| other.label == dump.label) {
            Some(index) if index > 0 => self.suffixed(label, &format!("DUMP{}", index + 1)),
            _ => self.suffixed(label, "DUMP"),
        }
    }

    pub(super) fn dump(&mut self, declaration: &Decl, dump: &Dump) -> Text {
        let (first, end) = (declaration.first, declaration.end);
        let is_printed = self
            .model
            .binding(dump.file)
            .is_some_and(|file| self.model.is_standard(file, Direction::Output));
        let Some(label) = self.model.binding(dump.label).filter(|_| is_printed) else {
            return text![
                self.flagged(
                    first,
                    end,
                    if is_printed { advice::DUMP } else { advice::OTHER_FILE }
                ),
                ";"
            ];
        };
        self.prints = true;
        let (name, indent) = (self.dump_name(label, dump), self.indent(first));
        let inner = Piece::Break(indent + 3);
        let passes = format!("{name}_PASSES");
        let is_counted = self.model.constant(&dump.period) != Some(1);
        let mut body = text!["BEGIN", inner.clone()];
        body.push(is_counted.then(|| text![format!("{passes} := 0;"), inner.clone()]));
        for item in &dump.items {
            body.push(text![self.dumped(item), ";", inner.clone()]);
        }
        body.push("END");
        let mut text = text![self.commented(first, end), Piece::Break(indent)];
        if is_counted {
            let period = self.integer(&dump.period).text.moved();
            text.push(text![format!("INTEGER {passes};"), Piece::Break(indent)]);
            let test = text![
                format!("IF {passes} + 1 < "),
                period,
                format!(" THEN {passes} := {passes} + 1 ELSE")
            ];
            body = text![test, inner.clone(), body];
        }
        text![text, format!("PROCEDURE {name};"), inner, body, ";", Piece::Break(indent)]
    }

    fn dumped(&mut self, item: &Expr) -> Text {
        let title = (item.first..=item.last).flat_map(|at| self.spelt(at).chars());
        let title = plain(&String::from_iter(title.take(LONGEST_PART)));
        let title = spelling::string(&format!("{title} ="));
        let Some((array, open)) = self.model.subarray(item).filter(|(_, open)| !open.is_empty())
        else {
            if self.model.variable(item).is_none() {
                return self.flagged_expr(item, advice::DUMP).bare().text;
            }
            return text![format!("WRITE({EDITING}, {title}, "), self.expr(item).bare().text, ")"];
        };
        let mut loops = Text::default();
        for dimension in open {
            let upper = self.model.upper(array, dimension).map(|upper| self.integer(upper).bare());
            let Some((lower, upper)) = self.lower_bound(array, dimension, 0).zip(upper) else {
                return self.flagged_expr(item, advice::BOUNDS).bare().text;
            };
            loops.push(over_elements(dimension, lower, upper));
        }
        let element = self.element(array, item, &mut |dimension| index_name(dimension).into());
        text![
            format!("WRITE({title}); "),
            loops,
            format!("WRITEON({EDITING}, "),
            element.bare().text,
            ")"
        ]
    }
}
