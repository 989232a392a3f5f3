//! Finds the names, routines and strings that a program really keeps.
//!
//! Every `ref`, `proc` and row in an identifier's mode belongs to a class, and a value that flows
//! from one to another joins their classes. A class is kept if one of its members is held in a
//! variable or a row, or is used by a routine that is. Only a kept name needs shared ownership,
//! only a kept routine needs a box, and only a kept string needs to be a row.

use std::collections::HashSet;
use std::rc::Rc;

use algolx_ir::Table;

use super::Recovery;
use super::uses::{Local, outer_locals};
use crate::mode::{Mode, Plain};
use crate::tree::{Expr, ExprKind, RoutineId, Stat, StatKind, SymbolId, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Class(usize);

/// A mode with its classes.
#[derive(Clone, Debug)]
pub enum Shape {
    Plain(Plain),
    Name(Class, Rc<Shape>),
    Row { class: Class, rank: usize, element: Rc<Shape> },
    Proc(Class, Rc<[Shape]>),
}

impl Shape {
    pub fn class(&self) -> Option<Class> {
        match self {
            Self::Plain(_) => None,
            Self::Name(class, _) | Self::Row { class, .. } | Self::Proc(class, _) => Some(*class),
        }
    }

    /// What a name refers to, or a row's element. Anything else gives itself.
    pub fn inner(&self) -> &Self {
        match self {
            Self::Name(_, inner) | Self::Row { element: inner, .. } => inner,
            other => other,
        }
    }

    pub fn parameters(&self) -> &[Self] {
        match self {
            Self::Proc(_, parameters) => parameters,
            _ => &[],
        }
    }
}

/// Disjoint sets, each with a flag at its root.
#[derive(Default)]
struct Classes {
    parents: Vec<usize>,
    sizes: Vec<usize>,
    kept: Vec<bool>,
}

impl Classes {
    fn fresh(&mut self, is_kept: bool) -> Class {
        self.parents.push(self.parents.len());
        self.sizes.push(1);
        self.kept.push(is_kept);
        Class(self.parents.len() - 1)
    }

    fn root(&self, Class(mut class): Class) -> usize {
        while self.parents[class] != class {
            class = self.parents[class];
        }
        class
    }

    fn shape(&mut self, mode: &Mode, is_held: bool) -> Shape {
        match mode {
            Mode::Plain(plain) => Shape::Plain(*plain),
            Mode::Ref(referent) => {
                Shape::Name(self.fresh(is_held), self.shape(referent, true).into())
            }
            Mode::Row { rank, element } => Shape::Row {
                class: self.fresh(is_held || *mode != Mode::string()),
                rank: *rank,
                element: self.shape(element, true).into(),
            },
            Mode::Proc(parameters) => {
                let parameters = parameters.iter().map(|mode| self.shape(mode, false)).collect();
                Shape::Proc(self.fresh(is_held), parameters)
            }
        }
    }

    fn join(&mut self, first: &Shape, second: &Shape) {
        let (Some(a), Some(b)) = (first.class(), second.class()) else { return };
        let mut roots = [self.root(a), self.root(b)];
        roots.sort_by_key(|&root| self.sizes[root]);
        let [smaller, larger] = roots;
        if smaller != larger {
            self.parents[smaller] = larger;
            self.sizes[larger] += self.sizes[smaller];
            self.kept[larger] |= self.kept[smaller];
        }
        match first {
            Shape::Proc(_, parameters) => {
                parameters.iter().zip(second.parameters()).for_each(|(a, b)| self.join(a, b));
            }
            _ => self.join(first.inner(), second.inner()),
        }
    }

    fn keep(&mut self, shape: &Shape) {
        if let Some(root) = shape.class().map(|class| self.root(class)) {
            self.kept[root] = true;
        }
    }
}

pub struct Sharing {
    classes: Classes,
    symbols: Table<SymbolId, Shape>,
    /// The procedures given to `ON`, if they are values.
    pub handler: Shape,
    /// Each routine that is used as a value, and what takes it.
    values: Vec<(RoutineId, Shape)>,
    /// The symbols that a kept routine uses.
    captured: HashSet<SymbolId>,
}

impl Sharing {
    pub fn new(tree: &Tree, recovery: Recovery, handler: &Mode) -> Self {
        let mut classes = Classes::default();
        let symbols = tree.symbols.map(|symbol| classes.shape(&symbol.mode, false));
        let handler = classes.shape(handler, true);
        let mut sharing =
            Self { classes, symbols, handler, values: Vec::new(), captured: HashSet::new() };
        for routine in tree.routines.values() {
            routine.body.walk(&mut |statement| sharing.statement(tree, recovery, statement));
        }
        sharing.capture(tree);
        sharing
    }

    pub fn is_kept(&self, shape: &Shape) -> bool {
        shape.class().is_some_and(|class| self.classes.kept[self.classes.root(class)])
    }

    pub fn is_captured(&self, symbol: SymbolId) -> bool {
        self.captured.contains(&symbol)
    }

    /// The same for all members of a class.
    pub fn representative(&self, class: Class) -> Class {
        Class(self.classes.root(class))
    }

    /// The routines that are given to something of this shape.
    pub fn routines_of(&self, class: Class) -> impl Iterator<Item = RoutineId> {
        let root = move |shape: &Shape| shape.class().map(|class| self.classes.root(class));
        let members =
            self.values.iter().filter(move |(_, to)| root(to) == Some(self.classes.root(class)));
        members.map(|(routine, _)| *routine)
    }

    pub fn symbol(&self, symbol: SymbolId) -> &Shape {
        &self.symbols[symbol]
    }

    /// A string denotation and a routine have none: they suit whatever takes them.
    pub fn shape(&self, expression: &Expr) -> Option<Shape> {
        match &expression.kind {
            ExprKind::Symbol(symbol) => Some(self.symbols[*symbol].clone()),
            ExprKind::Dereference(name) => Some(self.shape(name)?.inner().clone()),
            // An element's name is kept exactly if the row's name is.
            ExprKind::Slice(row, _) => Some(match self.shape(row)? {
                Shape::Name(class, row) => Shape::Name(class, row.inner().clone().into()),
                row => row.inner().clone(),
            }),
            _ => expression.mode.plain().map(Shape::Plain),
        }
    }

    fn statement(&mut self, tree: &Tree, recovery: Recovery, statement: &Stat) {
        statement.walk_expressions(&mut |expression| {
            if let ExprKind::Slice(row, _) | ExprKind::Bound { row, .. } = &expression.kind
                && let Some(row @ Shape::Row { .. }) = self.shape(row)
            {
                self.classes.keep(&row);
            }
        });
        match &statement.kind {
            StatKind::Identity(symbol, value) => {
                self.flow(tree, value, &self.symbols[*symbol].clone());
            }
            StatKind::Assign { destination, source } => {
                if let Some(name) = self.shape(destination) {
                    self.flow(tree, source, name.inner());
                }
            }
            StatKind::Call { callee, arguments } => {
                self.pass(tree, arguments, &self.parameters(tree, callee));
            }
            StatKind::Guarded(guarded) if recovery == Recovery::ByValue => {
                self.pass(tree, &guarded.arguments, self.handler.clone().parameters());
            }
            StatKind::Guarded(guarded) => {
                for &handler in &guarded.handlers {
                    self.pass(tree, &guarded.arguments, &self.formals(tree, handler));
                }
            }
            StatKind::On { handler, .. } if recovery == Recovery::ByValue => {
                self.flow(tree, handler, &self.handler.clone());
            }
            _ => {}
        }
    }

    pub fn parameters(&self, tree: &Tree, callee: &Expr) -> Vec<Shape> {
        match callee.kind {
            ExprKind::Routine(routine) => self.formals(tree, routine),
            _ => self.shape(callee).map(|shape| shape.parameters().to_vec()).unwrap_or_default(),
        }
    }

    pub fn formals(&self, tree: &Tree, routine: RoutineId) -> Vec<Shape> {
        let parameters = tree.routines[routine].parameters.iter();
        parameters.map(|&symbol| self.symbols[symbol].clone()).collect()
    }

    fn pass(&mut self, tree: &Tree, arguments: &[Expr], parameters: &[Shape]) {
        for (argument, parameter) in arguments.iter().zip(parameters) {
            self.flow(tree, argument, parameter);
        }
    }

    fn flow(&mut self, tree: &Tree, value: &Expr, target: &Shape) {
        if let ExprKind::Routine(routine) = value.kind {
            for (own, formal) in self.formals(tree, routine).iter().zip(target.parameters()) {
                self.classes.join(own, formal);
            }
            self.values.push((routine, target.clone()));
        } else if let Some(shape) = self.shape(value) {
            self.classes.join(&shape, target);
        }
    }

    /// A kept routine may outlive all that it uses, which may include other routines.
    fn capture(&mut self, tree: &Tree) {
        let mut outer = None;
        let mut waiting = self.values.clone();
        loop {
            let (kept, rest): (Vec<_>, _) =
                waiting.into_iter().partition(|(_, to)| self.is_kept(to));
            if kept.is_empty() {
                return;
            }
            waiting = rest;
            let outer = outer.get_or_insert_with(|| outer_locals(tree));
            for local in kept.iter().flat_map(|(routine, _)| &outer[*routine]) {
                if let Local::Symbol(symbol) = *local {
                    self.captured.insert(symbol);
                    self.classes.keep(&self.symbols[symbol]);
                }
            }
        }
    }
}
