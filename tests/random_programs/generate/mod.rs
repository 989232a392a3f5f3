//! Random Algol W programs that are valid and that end.
//!
//! Nearly all drafts end, because loops count, jumps back are counted, and a recursive call passes on
//! a smaller depth. An estimate of the work keeps them quick. The reference evaluator weeds out the
//! rest, and those in which an integer overflows, because native mode leaves that to the cargo profile.

mod block;
mod call;
mod expression;
mod idiom;
mod procedure;
mod scope;
mod statement;
mod style;

use fastrand::Rng;

use crate::reference;
use crate::tree::{Tree, Type, tree};
use scope::{Access, Cost, Mode, Scope, Variable};
use style::Style;

pub fn program(seed: u64) -> Tree {
    let mut rng = Rng::with_seed(seed);
    loop {
        let program = draft(rng.fork());
        if reference::run(&program.source()).is_some_and(|run| !run.lines.is_empty()) {
            return program;
        }
    }
}

fn draft(mut rng: Rng) -> Tree {
    let mut generator = Generator {
        style: Style::choose(&mut rng),
        rng,
        scope: Scope::default(),
        frame: Frame::new(0, false),
        recent: Vec::new(),
        usages: vec![Vec::new()],
        closures: 0,
        nesting: 0,
        names: 0,
    };
    tree![generator.main_block(), "."]
}

struct Generator {
    rng: Rng,
    style: Style,
    scope: Scope,
    frame: Frame,
    /// The variables that the current statement uses so far, directly or through calls. Choosing
    /// them again is what makes aliasing and the order of evaluation matter.
    recent: Vec<String>,
    /// The ways in which formal procedures are called. The first is without parameters.
    usages: Vec<Vec<Mode>>,
    /// How many procedures and delayed arguments enclose this point.
    closures: usize,
    /// How deep this point lies in its procedure's statements and expressions.
    nesting: usize,
    names: usize,
}

/// The procedure whose body is being made.
struct Frame {
    level: usize,
    /// Whether it changes nothing outside itself.
    is_pure: bool,
    /// How often this point may be reached in one call.
    repeats: u64,
    cost: Cost,
    outer_variables: Vec<String>,
}

impl Frame {
    fn new(level: usize, is_pure: bool) -> Self {
        Self { level, is_pure, repeats: 1, cost: Cost::default(), outer_variables: Vec::new() }
    }
}

impl Generator {
    fn chance(&mut self, percent: u8) -> bool {
        self.rng.u8(..100) < percent
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    /// Prefers the last items, which are the innermost.
    fn pick_recent<T>(&mut self, mut items: Vec<T>) -> Option<T> {
        let count = items.len();
        (count > 0).then(|| items.swap_remove(self.rng.usize(..count).max(self.rng.usize(..count))))
    }

    fn any_type(&mut self) -> Type {
        self.style.types[self.rng.usize(..self.style.types.len())]
    }

    fn uses(&self, ty: Type) -> bool {
        self.style.types.contains(&ty)
    }

    fn name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    fn declare(&mut self, name: &str, ty: Type, rank: usize, access: Access) -> &mut Variable {
        let (name, level, at) = (name.to_owned(), self.frame.level, self.scope.variables.len());
        self.scope.variables.push(Variable { name, ty, rank, access, is_name: false, level });
        &mut self.scope.variables[at]
    }

    fn variable(&mut self, wanted: impl Fn(&Variable) -> bool) -> Option<Variable> {
        let (outer, again) =
            (self.chance(self.style.outer_variables), self.chance(self.style.aliases));
        let fitting = || {
            self.scope
                .variables
                .iter()
                .filter(|v| v.access != Access::Scratch && wanted(v))
                .cloned()
        };
        let mut found: Vec<_> =
            fitting().filter(|v| again && self.recent.contains(&v.name)).collect();
        if found.is_empty() {
            found.extend(fitting().filter(|v| outer || v.level == self.frame.level));
        }
        let variable = self.pick_recent(found)?;
        self.recent.push(variable.name.clone());
        if variable.level < self.frame.level {
            self.frame.outer_variables.push(variable.name.clone());
        }
        if variable.is_name {
            self.frame.cost.argument_uses += self.frame.repeats;
        }
        Some(variable)
    }

    /// Forgets afterwards whatever `make` declares.
    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let Scope { variables, procedures, labels } = &self.scope;
        let sizes = (variables.len(), procedures.len(), labels.len());
        let made = make(self);
        self.scope.variables.truncate(sizes.0);
        self.scope.procedures.truncate(sizes.1);
        self.scope.labels.truncate(sizes.2);
        made
    }

    fn nested<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        self.nesting += 1;
        let made = make(self);
        self.nesting -= 1;
        made
    }

    fn repeated<T>(&mut self, times: u64, make: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.frame.repeats;
        self.frame.repeats = before.saturating_mul(times.max(1));
        let made = make(self);
        self.frame.repeats = before;
        made
    }

    fn can_afford(&self, steps: u64) -> bool {
        let budget = if self.frame.level == 0 { 30_000 } else { 1_000 };
        self.frame.repeats.saturating_mul(steps) <= budget
    }

    fn spend(&mut self, steps: u64) {
        self.frame.cost.steps += self.frame.repeats * steps;
    }

    /// Tries `make` a few times, for when what it needs may not be in scope.
    fn attempt(&mut self, make: impl Fn(&mut Self) -> Option<Tree>) -> Option<Tree> {
        (0..4).find_map(|_| make(self))
    }
}
