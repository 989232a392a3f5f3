//! READ, WRITE and the other statements on files, and the items of their lists.

use super::code::{Action, Code, Shape};
use super::declaration::{index_name, over_elements};
use super::partial_words::last_bit;
use super::{Repair, advice, swap};
use crate::b5500::ast::{Class, Expr, ExprKind, Stmt, StmtKind, Verb};
use crate::b5500::flag::Advice;
use crate::b5500::model::{Direction, Form, Id, Rep, Transfer};
use crate::b5500::output::{Piece, Text, text};

/// What the printer does after each line.
#[derive(Clone, Copy, PartialEq)]
pub enum Carriage {
    Single,
    Double,
    Page,
    Stay,
}

impl Repair<'_, '_> {
    pub(super) fn transfer(&mut self, stmt: &Stmt) -> Action {
        let model = self.model;
        let Some(transfer) = model.transfer(stmt) else { return Action::simple("") };
        let file = transfer.file.map(|file| (file, model.head(file)));
        if let Some((file, None)) = file {
            if self.is_whole {
                self.undeclared(file);
            }
            return self.flagged_statement(stmt, advice::ELSEWHERE);
        }
        let is = |direction| match file {
            Some((file, Some(id))) => model.is_standard(id, direction) && model.is_pure(file),
            _ => true,
        };
        let is_raw = matches!(transfer.form, Form::Unformatted) && !transfer.items.is_empty();
        let action = match transfer.verb {
            Verb::Read | Verb::Write if is_raw => Err(advice::RAW_RECORD),
            Verb::Read if is(Direction::Input) => self.read(stmt, &transfer),
            Verb::Write if is(Direction::Output) => self.write(stmt, &transfer),
            Verb::Space if is(Direction::Input) => self.space(&transfer, Direction::Input),
            Verb::Space if is(Direction::Output) => self.space(&transfer, Direction::Output),
            Verb::Rewind if is(Direction::Input) => Err(advice::REWIND),
            Verb::Close | Verb::Rewind => Ok(Action::simple(self.commented(stmt.first, stmt.end))),
            _ => Err(advice::OTHER_FILE),
        };
        match action {
            Ok(action) => Action { text: swap(stmt.first, action.text.bare()), ..action },
            Err(advice) => self.flagged_statement(stmt, advice),
        }
    }

    fn space(&mut self, transfer: &Transfer<'_>, direction: Direction) -> Result<Action, Advice> {
        let [Stmt { kind: StmtKind::Item(count), .. }] = transfer.items else {
            return Err(advice::RAW_RECORD);
        };
        if self.model.constant(count).is_some_and(|count| count < 0) {
            return Err(advice::REWIND);
        }
        let each = match direction {
            Direction::Input => start_read(transfer),
            Direction::Output => "WRITE(\" \")".to_owned(),
        };
        let skip = Action::structured(text![
            "FOR SKIP_NO := 1 UNTIL ",
            self.integer(count).bare().text,
            " DO ",
            each
        ]);
        Ok(Action::all([skip].into_iter().chain(self.at_end_of_file(transfer))))
    }

    fn at_end_of_file(&mut self, transfer: &Transfer<'_>) -> Option<Action> {
        let jump = self.jump(transfer.end_of_file?).within(Shape::Simple).bare();
        Some(Action::structured(text!["IF END_OF_FILE THEN ", jump]))
    }

    fn read(&mut self, stmt: &Stmt, transfer: &Transfer<'_>) -> Result<Action, Advice> {
        if transfer.carriage.is_some() {
            return Err(advice::RECORD);
        }
        let mut actions = vec![Action::simple(start_read(transfer))];
        let format = self.format_action(stmt, transfer.form, Direction::Input);
        let is_formatted = format.is_some();
        actions.extend(format);
        actions.extend(self.items(transfer.items, Direction::Input));
        actions.extend(is_formatted.then(|| Action::simple("FINISH_READ")));
        actions.extend(self.at_end_of_file(transfer));
        Ok(Action::all(actions))
    }

    fn carriage(&mut self, transfer: &Transfer<'_>) -> Carriage {
        let Some(control) = transfer.carriage else { return Carriage::Single };
        let word = if let ExprKind::Name = control.kind { self.spelt(control.first) } else { "" };
        let (carriage, advice) = match (word, self.model.constant(control)) {
            ("DBL", _) => return Carriage::Double,
            ("PAGE", _) | (_, Some(1)) => return Carriage::Page,
            ("NO" | "STOP", _) => (Carriage::Stay, advice::OVERPRINT),
            _ => (Carriage::Single, advice::CHANNEL),
        };
        self.warn(control.first, control.last, advice);
        carriage
    }

    fn write(&mut self, stmt: &Stmt, transfer: &Transfer<'_>) -> Result<Action, Advice> {
        // A switch of formats is indexed after the list has been gone through.
        let is_steady = |index: &Expr| {
            self.model.is_pure(index)
                && transfer.items.iter().all(|item| self.model.is_unchanged_by(index, item))
        };
        if matches!(transfer.form, Form::Named(format) if !format.parts().iter().all(is_steady)) {
            return Err(advice::FORMAT_INDEX);
        }
        self.prints = true;
        let carriage = self.carriage(transfer);
        let mut actions = match transfer.form {
            Form::Unformatted if matches!(carriage, Carriage::Page | Carriage::Stay) => Vec::new(),
            _ => self
                .edited(transfer, carriage)
                .unwrap_or_else(|| self.queued(stmt, transfer, carriage)),
        };
        actions.extend((carriage == Carriage::Page).then(|| Action::simple("IOCONTROL(3)")));
        Ok(Action::all(actions))
    }

    /// A WRITE whose items cannot be matched to its phrases before it runs.
    fn queued(&mut self, stmt: &Stmt, transfer: &Transfer<'_>, carriage: Carriage) -> Vec<Action> {
        let mut actions = self.items(transfer.items, Direction::Output);
        actions.extend(
            (carriage == Carriage::Double).then(|| Action::simple("DOUBLE_SPACED := TRUE")),
        );
        let format = self.format_action(stmt, transfer.form, Direction::Output);
        let format = format.map_or("FREE_FORMAT".into(), Action::single);
        actions.push(Action::structured(text!["WHILE PRINTING_ITEMS DO ", format]));
        actions
    }

    pub(super) fn items(&mut self, items: &[Stmt], direction: Direction) -> Vec<Action> {
        let outer = std::mem::replace(&mut self.direction, direction);
        let actions = items.iter().map(|item| self.statement(item)).collect();
        self.direction = outer;
        actions
    }

    pub(super) fn item(&mut self, item: &Expr) -> Action {
        if let Some(list) = self.model.list(item) {
            return Action::simple(match self.suits(list, item, Class::List) {
                true => self.editor(list, item, self.direction),
                false => {
                    self.error(item, "this is not a list", "a switch of lists takes an index").text
                }
            });
        }
        if let Some((array, open)) = self.model.subarray(item).filter(|(_, open)| !open.is_empty())
        {
            return self.row(array, &open, item);
        }
        match self.direction {
            Direction::Output => {
                let value = self.expr(item);
                self.put(value, item)
            }
            Direction::Input => {
                // A VALUE RESULT parameter is evaluated twice.
                let is_plain = self.plain_target(item).is_some() && self.model.is_pure(item);
                let place = is_plain.then(|| self.stored_value(item));
                place.and_then(get).unwrap_or_else(|| {
                    let rep = self.stored_value(item).rep;
                    let store = self.store(item, field_value(rep), item);
                    Action::structured(
                        store.within(Shape::Simple).around("IF NEXT_FIELD THEN ", ""),
                    )
                })
            }
        }
    }

    fn put(&mut self, value: Code, item: &Expr) -> Action {
        let number = match value.rep {
            Rep::Logical => value.as_bit(),
            _ => self.convert(value, Rep::Long, item),
        };
        let call = match self.model.acts(item) {
            true => number.as_real(Rep::Long).passed_to("PUT_APART", [], Rep::Unknown),
            false => number.passed_to("PUT_ITEM", [], Rep::Unknown),
        };
        Action::simple(call.text)
    }

    /// A row in a list stands for all its elements.
    fn row(&mut self, array: Id, open: &[usize], item: &Expr) -> Action {
        let mut loops = Text::default();
        for dimension in open {
            let upper = self.model.upper(array, *dimension).map(|upper| self.integer(upper).bare());
            let bounds = self.lower_bound(array, *dimension, 0).zip(upper);
            let Some((lower, upper)) = bounds.filter(|_| self.model.is_pure(item)) else {
                return Action::simple(self.flagged_expr(item, advice::BOUNDS).text);
            };
            loops.push(over_elements(*dimension, lower, upper));
        }
        let element =
            self.element(array, item, &mut |dimension| index_name(dimension).into()).bare();
        let each = match self.direction {
            Direction::Output => self.put(element, item),
            Direction::Input => get(element.clone()).unwrap_or_else(|| {
                let value = self.convert(field_value(element.rep), element.rep, item);
                Action::structured(text!["IF NEXT_FIELD THEN ", element.text, " :=", value.text])
            }),
        };
        Action::structured(text![Piece::Gap(item.first), loops, each.text])
    }
}

fn start_read(transfer: &Transfer<'_>) -> String {
    if transfer.end_of_file.is_some() { "TRY_READ" } else { "START_READ" }.to_owned()
}

/// The call that reads into a variable of one of the two usual types.
fn get(place: Code) -> Option<Action> {
    let helper = match place.rep {
        Rep::Integer => "GET_INTEGER",
        Rep::Long => "GET_REAL",
        _ => return None,
    };
    Some(Action::simple(place.passed_to(helper, [], Rep::Unknown).text))
}

fn field_value(rep: Rep) -> Code {
    let value = Code::primary("FIELD_VALUE", Rep::Long);
    let value = if rep == Rep::Logical { last_bit(value) } else { value };
    Code { text: text![" ", value.text], ..value }
}
