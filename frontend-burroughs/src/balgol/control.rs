//! Where control can go: the jumps that decide how subroutines and loops are translated.

use std::collections::{HashMap, HashSet};

use algolx_source::Diagnostic;

use super::tree::{
    Argument, Class, Definition, LabelId, Parameter, RoutineId, Slot, Statement, StatementKind,
    Storage, Tree, walk,
};
use super::value::ValueKind;

/// The main program, or a routine.
type Host = Option<RoutineId>;

pub struct Control<'a> {
    tree: &'a Tree,
    /// How often each label is named by a jump, an `ENTER` or an argument.
    uses: HashMap<LabelId, usize>,
    /// The routines whose last statement may not be a jump or a `RETURN`.
    running_off: HashSet<RoutineId>,
    /// Those of them after whose declaration the program then goes on.
    continuing: HashSet<RoutineId>,
    /// Subroutines that are jumped into, or that enter themselves. They cannot be procedures, so
    /// they stay where they are declared and return through a cell, as on the machine.
    in_place: HashSet<RoutineId>,
    /// The labels from which nothing happens before a `RETURN`.
    returning: HashSet<LabelId>,
    /// The data sets that a jump may leave.
    leaking: HashSet<RoutineId>,
    /// The data sets that a sentinel cannot end by unwinding, since a jump may leave them too.
    wary: HashSet<RoutineId>,
}

/// The labels that a statement names, its inner statements aside.
fn named_labels(statement: &Statement) -> Vec<LabelId> {
    let mut labels = match &statement.kind {
        StatementKind::Goto(label) | StatementKind::Enter(label) => vec![*label],
        StatementKind::Switch(_, labels) => labels.clone(),
        _ => Vec::new(),
    };
    for value in statement.values() {
        value.walk(&mut |part| {
            let ValueKind::Call(_, arguments) = &part.kind else { return };
            labels.extend(arguments.iter().filter_map(|argument| match argument {
                Argument::Label(label, _) => Some(*label),
                _ => None,
            }));
        });
    }
    labels
}

fn count_uses(block: &[Statement], uses: &mut HashMap<LabelId, usize>) {
    walk(block, &mut |statement| {
        named_labels(statement).into_iter().for_each(|label| *uses.entry(label).or_default() += 1);
    });
}

/// What the body of a `FOR` allows to be done with it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Freedom {
    /// It may be written out more than once.
    Repeatable,
    /// It may become a procedure.
    Movable,
    /// It returns, or declares a subroutine.
    Fixed,
    /// A subroutine that stays in place returns into it.
    ReturnedTo,
    JumpedInto,
}

impl<'a> Control<'a> {
    pub fn of(tree: &'a Tree, is_exact: bool, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let (uses, running_off, continuing, in_place, returning, leaking, wary) =
            Default::default();
        let mut control =
            Self { tree, uses, running_off, continuing, in_place, returning, leaking, wary };
        tree.bodies().for_each(|(_, body)| count_uses(body, &mut control.uses));
        // An inner subroutine has a later number, and where it leads matters to the outer one.
        for routine in tree.routines.ids().rev() {
            control.find_open_end(routine, is_exact, diagnostics);
        }
        control.find_in_place();
        for routine in tree.routines.values().filter(|routine| routine.class == Class::Procedure) {
            // The second pass follows the jumps to the labels that the first found.
            (0..2).for_each(|_| control.find_returning(&routine.body, false));
        }
        control.find_leaking();
        control.find_wary();
        control
    }

    pub fn uses(&self, label: LabelId) -> usize {
        self.uses.get(&label).copied().unwrap_or(0)
    }

    /// How many statements enter a subroutine.
    pub fn entries(&self, subroutine: RoutineId) -> usize {
        let mut names = self.tree.labels.ids();
        names
            .find(|name| self.tree.routine_of(*name) == Some(subroutine))
            .map_or(0, |name| self.uses(name))
    }

    pub fn runs_off(&self, routine: RoutineId) -> bool {
        self.running_off.contains(&routine)
    }

    pub fn continues_after(&self, routine: RoutineId) -> bool {
        self.continuing.contains(&routine)
    }

    pub fn is_in_place(&self, routine: RoutineId) -> bool {
        self.in_place.contains(&routine)
    }

    /// Whether a jump may leave the data set that this label, perhaps a parameter, stands for.
    pub fn may_be_left(&self, data_set: LabelId, class: Class) -> bool {
        match self.tree.routine_of(data_set) {
            Some(routine) => self.leaking.contains(&routine),
            None => self.leaking.iter().any(|routine| self.tree.routines[*routine].class == class),
        }
    }

    /// Whether this data set has to look for a sentinel card before each of its items.
    pub fn looks_for_sentinel(&self, data_set: RoutineId) -> bool {
        self.wary.contains(&data_set)
    }

    /// Whether a procedure returns from this statement without doing anything, given the same of
    /// the next.
    pub fn just_returns(&self, statement: &Statement, next_returns: bool) -> bool {
        match &statement.kind {
            StatementKind::Return => true,
            StatementKind::Goto(label) => self.returning.contains(label),
            StatementKind::Note(_) | StatementKind::Label(_, None) | StatementKind::Declared(_) => {
                next_returns
            }
            _ => false,
        }
    }

    pub fn freedom(&self, body: &[Statement]) -> Freedom {
        let mut inside = HashMap::new();
        count_uses(body, &mut inside);
        let mut freedom = Freedom::Repeatable;
        walk(body, &mut |statement| {
            freedom = freedom.max(match &statement.kind {
                StatementKind::Label(label, _) => {
                    let is_own = inside.get(label).copied().unwrap_or(0) == self.uses(*label);
                    if is_own { Freedom::Movable } else { Freedom::JumpedInto }
                }
                StatementKind::Declared(routine)
                    if self.is_in_place(*routine) || self.continues_after(*routine) =>
                {
                    Freedom::JumpedInto
                }
                StatementKind::Enter(label)
                    if self.tree.routine_of(*label).is_some_and(|it| self.is_in_place(it)) =>
                {
                    Freedom::ReturnedTo
                }
                StatementKind::Declared(_) | StatementKind::Return => Freedom::Fixed,
                StatementKind::For(elements, _) if elements.len() > 1 => Freedom::Movable,
                StatementKind::Segment(..) | StatementKind::External(_) => Freedom::Movable,
                _ => Freedom::Repeatable,
            });
        });
        freedom
    }

    fn find_open_end(&mut self, id: RoutineId, is_exact: bool, diagnostics: &mut Vec<Diagnostic>) {
        let routine = &self.tree.routines[id];
        let needs_return = matches!(routine.class, Class::Procedure | Class::Subroutine);
        if !needs_return || !self.completes(&routine.body, true) {
            return;
        }
        let is_value = |parameter: &Parameter| {
            matches!(parameter, Parameter::Variable(variable)
                if matches!(self.tree.variables[*variable].storage, Storage::Input { .. }))
        };
        let continues = routine.parameters.iter().all(is_value);
        let fate = if continues { "goes on after its declaration" } else { "is a run error" };
        let end = algolx_source::Span { start: routine.span.end.saturating_sub(1), ..routine.span };
        let message = format!("`{}` may reach its end without a RETURN", routine.name);
        let hint = format!("with exact arithmetic that {fate}; with native arithmetic it returns");
        diagnostics.push(Diagnostic::warning(end, message).with_hint(hint));
        self.running_off.insert(id);
        if is_exact && continues {
            self.continuing.insert(id);
        }
    }

    /// Whether control may come out at the end of a block.
    fn completes(&self, block: &[Statement], mut is_reached: bool) -> bool {
        for statement in block {
            is_reached = match &statement.kind {
                StatementKind::Goto(_) | StatementKind::Return | StatementKind::Stop => false,
                StatementKind::Label(label, _) => is_reached || self.uses(*label) > 0,
                StatementKind::Declared(routine) => is_reached || self.continues_after(*routine),
                StatementKind::If { then, otherwise, .. } => {
                    self.completes(then, is_reached) || self.completes(otherwise, is_reached)
                }
                _ => is_reached || statement.blocks().any(|inner| self.completes(inner, false)),
            };
        }
        is_reached
    }

    fn find_in_place(&mut self) {
        let tree = self.tree;
        let mut homes: HashMap<LabelId, Host> = HashMap::new();
        let mut parents: HashMap<RoutineId, Host> = HashMap::new();
        let mut namings = Vec::new();
        for (host, body) in tree.bodies() {
            walk(body, &mut |statement| {
                match statement.kind {
                    StatementKind::Label(label, _) => drop(homes.insert(label, host)),
                    StatementKind::Declared(routine) => drop(parents.insert(routine, host)),
                    _ => {}
                }
                namings.extend(named_labels(statement).into_iter().map(|label| (host, label)));
            });
        }
        let mut callers: HashMap<RoutineId, Vec<RoutineId>> = HashMap::new();
        let mut waiting: Vec<Host> =
            self.continuing.iter().filter_map(|it| parents.get(it).copied()).collect();
        for (host, label) in namings {
            waiting.extend(homes.get(&label).filter(|home| **home != host));
            if let Some(subroutine) = tree.routine_of(label) {
                callers.entry(subroutine).or_default().extend(host);
            }
        }
        waiting.extend(on_cycles(&callers).map(Some));
        while let Some(host) = waiting.pop() {
            if let Some(subroutine) =
                host.filter(|it| tree.routines[*it].class == Class::Subroutine)
                && self.in_place.insert(subroutine)
            {
                waiting.extend(callers.get(&subroutine).into_iter().flatten().copied().map(Some));
                waiting.extend(parents.get(&subroutine));
            }
        }
    }

    fn find_returning(&mut self, block: &[Statement], mut returns: bool) {
        for statement in block.iter().rev() {
            let after_inner = returns && matches!(statement.kind, StatementKind::If { .. });
            statement.blocks().for_each(|inner| self.find_returning(inner, after_inner));
            returns = self.just_returns(statement, returns);
            if let (StatementKind::Label(label, _), true) = (&statement.kind, returns) {
                self.returning.insert(*label);
            }
        }
    }

    fn find_leaking(&mut self) {
        let tree = self.tree;
        let may_jump = |label: &LabelId| match &tree.labels[*label].definition {
            Some(Definition::Format { .. }) => false,
            Some(Definition::Formal(formal)) => tree.formals[*formal].slot != Slot::Format,
            _ => true,
        };
        let passes_label = |body: &[Statement]| {
            let mut uses = HashMap::new();
            count_uses(body, &mut uses);
            uses.keys().any(may_jump)
        };
        let mut functions = tree.routines.values().filter(|it| it.class == Class::Function);
        let functions_jump = functions.any(|function| passes_label(&function.body));
        let makes_call = |body: &[Statement]| {
            let mut found = false;
            walk(body, &mut |statement| {
                for value in statement.values() {
                    value.walk(&mut |part| found |= matches!(part.kind, ValueKind::Call(..)));
                }
            });
            found
        };
        for (id, routine) in tree.routines.iter() {
            if matches!(routine.class, Class::Input | Class::Output)
                && (functions_jump && makes_call(&routine.body) || passes_label(&routine.body))
            {
                self.leaking.insert(id);
            }
        }
    }

    fn find_wary(&mut self) {
        let tree = self.tree;
        for (_, body) in tree.bodies() {
            walk(body, &mut |statement| {
                if let StatementKind::Read { data_set, sentinel: Some(_) } = statement.kind
                    && self.may_be_left(data_set, Class::Input)
                {
                    // A parameter may stand for any data set.
                    let named = tree.routine_of(data_set);
                    let sets =
                        tree.routines.ids().filter(|id| tree.routines[*id].class == Class::Input);
                    self.wary.extend(sets.filter(|set| named.is_none_or(|named| named == *set)));
                }
            });
        }
    }
}

/// The subroutines that can enter themselves, with those that lead to them.
fn on_cycles(callers: &HashMap<RoutineId, Vec<RoutineId>>) -> impl Iterator<Item = RoutineId> {
    let mut unfinished: HashMap<RoutineId, usize> = HashMap::new();
    callers.values().flatten().for_each(|caller| *unfinished.entry(*caller).or_default() += 1);
    let mut finished: Vec<_> =
        callers.keys().filter(|it| !unfinished.contains_key(it)).copied().collect();
    while let Some(routine) = finished.pop() {
        for caller in callers.get(&routine).into_iter().flatten() {
            if let Some(count) = unfinished.get_mut(caller) {
                *count -= 1;
                finished.extend((*count == 0).then_some(*caller));
            }
        }
    }
    unfinished.into_iter().filter(|(_, count)| *count > 0).map(|(routine, _)| routine)
}
