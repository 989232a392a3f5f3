//! Lets `DUMP` show the variables of all the routines that are under way.
//!
//! A routine that can lead to `DUMP` gets one more parameter, a procedure that shows its callers'
//! variables. What it passes on in its own calls is a procedure that adds its own.

use std::collections::BTreeSet;

use algolx_source::Span;

use super::Recovery;
use super::uses::values;
use crate::mode::Mode;
use crate::tree::{
    Clause, Expr, ExprKind, MAIN, Origin, Routine, RoutineId, Stat, StatKind, Symbol, SymbolId,
    Tree,
};

/// Gives the mode that the procedures given to `ON` have afterwards.
pub fn resolve(tree: &mut Tree, recovery: Recovery) -> Mode {
    let paths = Paths::new(tree, recovery);
    for symbol in tree.symbols.ids() {
        tree.symbols[symbol].mode = paths.extended(&tree.symbols[symbol].mode);
    }
    for &routine in &paths.routines {
        let Routine { parameters, body, span, .. } = &mut tree.routines[routine];
        let (parameters, mut body, span) = (parameters.clone(), std::mem::take(body), *span);
        let callers = (routine != MAIN)
            .then(|| tree.symbols.push(Symbol::made_up("dump_callers", Mode::PROC, routine, span)));
        tree.routines[routine].parameters.extend(callers);
        let (active, dumpers) = Default::default();
        let mut frame = Frame { tree, paths: &paths, routine, callers, active, dumpers };
        frame.declare(&parameters);
        frame.clause(&mut body);
        tree.routines[routine].body = body;
    }
    paths.extended(&Mode::PROC)
}

/// The ways to a `DUMP`.
#[derive(Default)]
struct Paths {
    routines: BTreeSet<RoutineId>,
    /// The modes of those routines that are used as values.
    modes: Vec<Mode>,
}

impl Paths {
    fn new(tree: &Tree, recovery: Recovery) -> Self {
        let (mut paths, values) = (Self::default(), values(tree, recovery));
        loop {
            let known = paths.routines.len();
            for (id, routine) in tree.routines.iter() {
                let mut leads = false;
                routine.body.walk(&mut |statement| leads |= paths.pass_through(statement));
                if leads && paths.routines.insert(id) && values.contains(&id) {
                    paths.modes.push(tree.routine_mode(id));
                }
            }
            if paths.routines.len() == known {
                return paths;
            }
        }
    }

    fn pass_through(&self, statement: &Stat) -> bool {
        match &statement.kind {
            StatKind::Dump => true,
            StatKind::Call { callee, .. } => match callee.routine() {
                Some(routine) => self.routines.contains(&routine),
                None => self.modes.contains(&callee.mode),
            },
            StatKind::Guarded(guarded) => match guarded.handlers.as_slice() {
                [] => self.modes.contains(&Mode::PROC),
                named => named.iter().any(|handler| self.routines.contains(handler)),
            },
            _ => false,
        }
    }

    /// A mode with the added parameters. Expressions keep the modes that the source gave them.
    fn extended(&self, mode: &Mode) -> Mode {
        match mode {
            Mode::Plain(_) => mode.clone(),
            Mode::Ref(referent) => self.extended(referent).name(),
            Mode::Row { rank, element } => {
                Mode::Row { rank: *rank, element: self.extended(element).into() }
            }
            Mode::Proc(parameters) => {
                let added = self.modes.contains(mode).then_some(Mode::PROC);
                Mode::Proc(parameters.iter().map(|it| self.extended(it)).chain(added).collect())
            }
        }
    }
}

/// One routine's variables, at the statement in hand.
struct Frame<'a> {
    tree: &'a mut Tree,
    paths: &'a Paths,
    routine: RoutineId,
    /// The added parameter. The main program has none.
    callers: Option<SymbolId>,
    /// No declaration follows a label (11.1), so these are the ones that have been elaborated.
    active: Vec<SymbolId>,
    /// The routines made so far, each with how many of the active variables it shows.
    dumpers: Vec<(RoutineId, usize)>,
}

impl Frame<'_> {
    /// Only plain values and rows of them are shown.
    fn declare(&mut self, symbols: &[SymbolId]) {
        self.active.extend(symbols.iter().filter(|&&symbol| {
            let Symbol { identifier, mode, .. } = &self.tree.symbols[symbol];
            identifier.is_some() && mode.is_data()
        }));
    }

    fn forget(&mut self, kept: usize) {
        self.active.truncate(kept);
        self.dumpers.retain(|&(_, shown)| shown <= kept);
    }

    fn clause(&mut self, clause: &mut Clause) {
        let outer = self.active.len();
        for statement in &mut clause.statements {
            let dumper = self.paths.pass_through(statement).then(|| self.dumper(statement.span));
            let before = self.active.len();
            match (&mut statement.kind, dumper) {
                (StatKind::Call { arguments, .. }, dumper) => arguments.extend(dumper),
                (StatKind::Guarded(guarded), dumper) => guarded.arguments.extend(dumper),
                (StatKind::Dump, Some(dumper)) => *statement = call(dumper),
                (StatKind::Variables { symbols, .. }, _) => self.declare(symbols),
                (StatKind::Identity(symbol, _), _) => self.declare(&[*symbol]),
                (StatKind::Loop(repetition), _) => self.declare(repetition.counter.as_slice()),
                _ => {}
            }
            statement.parts_mut().1.into_iter().for_each(|inner| self.clause(inner));
            if matches!(statement.kind, StatKind::Loop(_)) {
                self.forget(before);
            }
        }
        self.forget(outer);
    }

    /// A procedure that shows the callers' variables and then the active ones.
    fn dumper(&mut self, span: Span) -> Expr {
        let named = |routine| Expr { kind: ExprKind::Routine(routine), mode: Mode::PROC, span };
        let (earlier, shown) = match self.dumpers.last() {
            Some(&(dumper, shown)) => (Some(named(dumper)), shown),
            None => (self.callers.map(|callers| self.tree.applied(callers, span)), 0),
        };
        let mut statements = match earlier {
            Some(earlier) if shown == self.active.len() => return earlier,
            earlier => Vec::from_iter(earlier.map(call)),
        };
        let owner = &self.tree.routines[self.routine];
        if self.dumpers.is_empty() {
            statements.push(Stat { kind: StatKind::ShowHeading(owner.name.clone()), span });
        }
        statements.extend(self.active[shown..].iter().filter_map(|&symbol| {
            let item = self.tree.applied(symbol, span);
            let item = if item.mode.is_row() { item } else { item.dereference() };
            let kind = StatKind::Show(self.tree.symbols[symbol].identifier.clone()?, item);
            Some(Stat { kind, span })
        }));
        let dumper = Routine {
            name: format!("DUMP_{}", owner.name),
            origin: Origin::Dumper,
            depth: owner.depth + 1,
            parameters: Vec::new(),
            body: Clause { statements, span },
            span,
        };
        let dumper = self.tree.routines.push(dumper);
        self.dumpers.push((dumper, self.active.len()));
        named(dumper)
    }
}

fn call(callee: Expr) -> Stat {
    Stat { span: callee.span, kind: StatKind::Call { callee, arguments: Vec::new() } }
}
