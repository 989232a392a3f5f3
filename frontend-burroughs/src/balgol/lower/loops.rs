//! The `FOR` statement (chapter VI).

use algolx_ir::{Block, Callee, Expr, ExprKind, I32, LoopHead, Place, Type};
use algolx_source::Span;

use super::{Context, Lowerer, count, run_error};
use crate::balgol::control::Freedom;
use crate::balgol::tree::{ForElement, Statement, walk};
use crate::balgol::value::{Effect, Location, Value, ValueKind};
use crate::balgol::words::Holder;

/// The most statements that are written out again for each part of an iteration list.
const REPEATABLE_STATEMENTS: usize = 2;

const NEVER_BEGAN: &str = "a jump led into a FOR statement that had never begun";

/// The variable and value of a member that is a single value.
fn single_value(element: &ForElement) -> Option<(&Location, &Value, bool)> {
    match (&element.start.kind, &element.test_and_step) {
        (ValueKind::Assign { target, value, is_monitored }, None)
            if value.effect < Effect::Assigns =>
        {
            Some((target, value, *is_monitored))
        }
        _ => None,
    }
}

impl Lowerer<'_> {
    pub(super) fn for_statement(
        &mut self,
        elements: &[ForElement],
        body: &[Statement],
        span: Span,
        block: &mut Block,
    ) {
        let parts: Vec<_> = elements
            .chunk_by(|a, b| single_value(a).is_some() && single_value(b).is_some())
            .collect();
        let mut size = 0;
        walk(body, &mut |_| size += 1);
        let is_one_triplet = matches!(elements, [ForElement { test_and_step: Some(_), .. }]);
        match (self.control.freedom(body), parts.as_slice()) {
            (Freedom::JumpedInto, [part]) if is_one_triplet => {
                self.guarded(part, body, span, block)
            }
            (Freedom::JumpedInto | Freedom::ReturnedTo, _) if !is_one_triplet => {
                self.with_cell(elements, body, span, block);
            }
            (_, [part]) => {
                let body = self.block(body, false);
                self.part(part, body, span, block);
            }
            (Freedom::Repeatable, _) if size <= REPEATABLE_STATEMENTS => {
                for part in parts {
                    let body = self.block(body, false);
                    self.part(part, body, span, block);
                }
            }
            (Freedom::Repeatable | Freedom::Movable, _) => {
                let call =
                    self.as_procedure(&format!("{}_pass", self.counter_name(elements)), body, span);
                parts.iter().for_each(|part| self.part(part, vec![call.clone()], span, block));
            }
            _ => self.with_cell(elements, body, span, block),
        }
    }

    /// Makes a procedure of the statements, and gives a call of it.
    fn as_procedure(&mut self, name: &str, body: &[Statement], span: Span) -> Expr {
        let procedure = self.made_up(name, Vec::new(), span);
        self.give_counters(procedure, body);
        let outer = self.context;
        self.context = Context { routine: None, is_main: false, ..outer };
        self.exchange_counters(procedure);
        self.program.procedures[procedure].body = self.block(body, false);
        self.exchange_counters(procedure);
        self.context = outer;
        let arguments = self.counter_arguments(procedure, span).collect();
        Expr::call(Callee::Procedure(procedure), arguments, Type::Unit, span)
    }

    fn counter_name(&self, elements: &[ForElement]) -> &str {
        match elements.first().map(|element| &element.start.kind) {
            Some(ValueKind::Assign { target, .. }) => &self.tree.variables[target.variable].name,
            _ => "loop",
        }
    }

    /// A triplet, or a run of single values.
    fn part(&mut self, part: &[ForElement], mut body: Block, span: Span, block: &mut Block) {
        if let [ForElement { start, test_and_step }] = part {
            self.perform(start, block);
            let Some((test, step)) = test_and_step else { return block.extend(body) };
            self.perform(step, &mut body);
            return block.push(Expr::repeat(
                LoopHead::While(self.loop_test(test, false)),
                body,
                span,
            ));
        }
        let Some((target, _, is_monitored)) = part.first().and_then(single_value) else { return };
        let (place, ty) = self.place(target);
        let strict = is_monitored || self.words.shows_sign(Holder::Variable(target.variable));
        let values = part.iter().filter_map(single_value);
        let values = values.map(|(_, value, _)| self.value_as(value, &ty, strict)).collect();
        let variable = self.local("value", ty, span);
        if is_monitored {
            self.watchlist.watch_store(target.span, &self.tree.variables[target.variable].name);
        }
        body.insert(0, Expr::assign(place, self.program.load(variable, span), target.span));
        block.push(Expr::repeat(LoopHead::Each { variable, values }, body, span));
    }

    /// One triplet whose body is jumped into. That carries the loop on, if it has ever begun.
    fn guarded(&mut self, part: &[ForElement], body: &[Statement], span: Span, block: &mut Block) {
        let name = format!("{}_has_begun", self.counter_name(part));
        let has_begun = self.new_static(&name, Type::Bool, span);
        block.push(Expr::assign(Place::Variable(has_begun), Expr::bool(true, span), span));
        let mut body = self.block(body, false);
        let is_wild =
            Expr::unary(algolx_ir::UnaryOp::Not, self.program.load(has_begun, span), span);
        let refusal = vec![run_error(NEVER_BEGAN, span)];
        body.push(Expr::conditional(is_wild, refusal, Vec::new(), Type::Unit, span));
        self.part(part, body, span, block);
    }

    /// The machine's own way: the body returns through a cell that names the member in progress.
    fn with_cell(
        &mut self,
        elements: &[ForElement],
        body: &[Statement],
        span: Span,
        block: &mut Block,
    ) {
        let name = self.counter_name(elements).to_owned();
        let member = self.new_static(&format!("{name}_member"), Type::Number(&I32), span);
        let [next, done] =
            ["next", "done"].map(|word| self.program.add_label(&format!("{word}_{name}"), span));
        let begin = |lowerer: &mut Self, index: usize| {
            let Some(element) = elements.get(index) else { return vec![Expr::goto(done, span)] };
            let mut steps =
                vec![Expr::assign(Place::Variable(member), count(index + 1, span), span)];
            lowerer.perform(&element.start, &mut steps);
            steps
        };
        let (mut tests, mut steps) = (Vec::new(), Vec::new());
        for (index, element) in elements.iter().enumerate() {
            let mut following = begin(self, index + 1);
            let Some((test, step)) = &element.test_and_step else {
                tests.push(Vec::new());
                steps.push(following);
                continue;
            };
            following.extend((index + 1 < elements.len()).then(|| Expr::goto(next, span)));
            let is_over = self.loop_test(test, true);
            tests.push(vec![Expr::conditional(is_over, following, Vec::new(), Type::Unit, span)]);
            let mut arm = Vec::new();
            self.perform(step, &mut arm);
            steps.push(arm);
        }
        let selector = Box::new(self.program.load(member, span));
        let case = |arms, otherwise| {
            Expr::statement(ExprKind::Case { selector: selector.clone(), arms, otherwise }, span)
        };
        block.extend(begin(self, 0));
        block.push(Expr::label(next, span));
        while tests.pop_if(|test| test.is_empty()).is_some() {}
        block.extend((!tests.is_empty()).then(|| case(tests, Vec::new())));
        block.extend(self.block(body, false));
        block.push(case(steps, vec![run_error(NEVER_BEGAN, span)]));
        block.extend([Expr::goto(next, span), Expr::label(done, span)]);
    }
}
