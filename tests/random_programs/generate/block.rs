//! Blocks, with their declarations and labels.

use super::Generator;
use super::scope::{Access, Label, Variable};
use crate::tree::{Sort, Tree, Type, tree};

/// A block under construction.
#[derive(Default)]
pub struct Block {
    pub declarations: Vec<Tree>,
    pub statements: Vec<Tree>,
    /// Procedures from outside the block that it should call, by their positions in the scope.
    pub to_call: Vec<usize>,
    /// The parameters, if this is a procedure's body, by their positions in the scope.
    pub parameters: Vec<usize>,
}

/// How much a block holds.
pub struct Size {
    pub variables: usize,
    pub procedures: usize,
    pub statements: usize,
}

impl Generator {
    pub fn main_block(&mut self) -> Tree {
        let mut block = Block::default();
        if self.uses(Type::Node) && self.style.linked {
            block.declarations.push("record node(integer key; reference(node) link)".into());
            block.declarations.push("reference(node) root".into());
            block.statements.push("root := node(0, null); link(root) := root".into());
        } else if self.uses(Type::Node) {
            block.declarations.push("record node(integer key)".into());
        }
        if self.uses(Type::Either) {
            block.declarations.push("record leaf(integer size; logical mark)".into());
        }
        // Enough for any call to find its arguments.
        let mut types = self.style.types.clone();
        types.drain(..3);
        for ty in types {
            self.declare_variable(&mut block, ty, 0, 0);
        }
        for rank in [1, 2] {
            self.declare_variable(&mut block, Type::Integer, rank, 0);
        }
        let procedures = self.rng.usize(1..5);
        let size = Size { variables: 2 + self.style.globals, procedures, statements: 4 };
        self.finish_block(block, 0, &size, None)
    }

    /// The body of a statement, or with a type a block expression.
    pub fn block(&mut self, result: Option<Type>) -> Tree {
        let has_procedure = self.nesting < 2 && self.chance(self.style.nested_procedures / 3);
        let size = Size {
            variables: self.rng.usize(..4).saturating_sub(2),
            procedures: usize::from(has_procedure && self.frame.level < 2),
            statements: self.rng.usize(1..if result.is_some() { 3 } else { 4 }),
        };
        let outer = self.scope.variables.len();
        let block = self.scoped(|this| this.finish_block(Block::default(), outer, &size, result));
        block.sorted(result.map_or(Sort::Statement, Sort::Value))
    }

    /// The first `outer` variables in scope are not this block's.
    pub fn finish_block(
        &mut self,
        mut block: Block,
        outer: usize,
        size: &Size,
        result: Option<Type>,
    ) -> Tree {
        for _ in 0..size.variables {
            let ty = self.any_type();
            let rank = if self.chance(20) && ty != Type::Node { self.rng.usize(1..3) } else { 0 };
            self.declare_variable(&mut block, ty, rank, outer);
        }
        if size.variables > 0 && self.chance(60) {
            let (name, step) = (self.name("k"), self.pick(&[1, 1, 1, 2, -1]));
            block.declarations.push(format!("integer {name}").into());
            self.declare(&name, Type::Integer, 0, Access::Counter { step, in_use: false });
        }
        let mut items = vec![Item::Statement; size.statements];
        if size.variables > 0 && self.chance(self.style.idioms * if outer == 0 { 3 } else { 1 }) {
            let (scratch, constant, ty) = (self.name("s"), self.name("c"), self.any_type());
            block.declarations.push(format!("{} {scratch}", ty.spelling()).into());
            block.declarations.push(format!("integer {constant}").into());
            self.declare(&scratch, ty, 0, Access::Scratch);
            let at = self.scope.variables.len();
            self.declare(&constant, Type::Integer, 0, Access::ReadOnly);
            if self.rng.bool() {
                items.push(Item::Constant(at));
            } else {
                block.statements.extend(self.item(Item::Constant(at)));
            }
        }

        let first_label = self.scope.labels.len();
        let has_exit = self.declare_labels(&mut block);
        let inner_labels = first_label..self.scope.labels.len() - usize::from(has_exit);
        let first_procedure = self.scope.procedures.len();
        // A procedure can be called from either side of a label.
        self.scope.labels[inner_labels.clone()].iter_mut().for_each(|label| label.is_behind = true);
        for _ in 0..size.procedures {
            self.declare_procedures(&mut block);
        }
        self.scope.labels[inner_labels.clone()]
            .iter_mut()
            .for_each(|label| label.is_behind = false);

        items.extend(inner_labels.clone().flat_map(|at| [Item::Label(at), Item::Jump(at)]));
        items.extend(inner_labels.clone().map(Item::Jump));
        items.extend((first_procedure..self.scope.procedures.len()).map(Item::Call));
        items.extend(block.to_call.iter().copied().map(Item::Call));
        items.extend(block.parameters.iter().copied().map(Item::Change));
        if !block.parameters.is_empty() && self.chance(self.style.outer_variables) {
            items.push(Item::Change(self.rng.usize(..2)));
        }
        self.rng.shuffle(&mut items);
        if has_exit {
            items.push(Item::Label(inner_labels.end));
        }
        self.repeated(1 + inner_labels.len() as u64, |this| {
            block.statements.extend(items.into_iter().filter_map(|item| this.item(item)));
        });
        // With its labels out of reach, the rest of the block runs once.
        self.scope.labels.truncate(first_label);
        for at in block.parameters.iter().copied().chain(outer..self.scope.variables.len()) {
            let chance = match self.scope.variables[at].access {
                Access::Scratch if self.scope.variables[at].ty == Type::Node => 0,
                Access::Scratch | Access::Counter { .. } => 15,
                _ => 70,
            };
            if !self.frame.is_pure && self.chance(chance) {
                block.statements.push(print(&self.scope.variables[at]));
            }
        }
        let value = result.map_or(tree![], |ty| tree!["\n  ", self.value(ty)]);
        tree![
            "begin",
            Tree::lines(block.declarations),
            Tree::lines(block.statements),
            value,
            "\nend"
        ]
    }

    fn item(&mut self, item: Item) -> Option<Tree> {
        if self.nesting == 0 {
            self.recent.clear();
        }
        match item {
            Item::Change(at) => self.change(at),
            Item::Statement => Some(self.statement()),
            Item::Constant(at) => {
                Some(format!("{} := {}", self.scope.variables[at].name, self.rng.u8(1..9)).into())
            }
            Item::Call(at) => {
                let call = self.attempt(|this| this.call_statement(at))?;
                // What the call did may soon be overwritten.
                let is_shown = |v: &&Variable| {
                    !self.frame.is_pure
                        && v.level == self.frame.level
                        && self.recent.contains(&v.name)
                };
                let prints =
                    self.scope.variables.iter().filter(is_shown).take(3).map(print).collect();
                Some(
                    tree!["begin ", call, ";", Tree::lines(prints), "\nend"]
                        .sorted(Sort::Statement),
                )
            }
            Item::Label(at) => {
                self.scope.labels[at].is_behind = true;
                Some(format!("{}:", self.scope.labels[at].name).into())
            }
            Item::Jump(at) => {
                let label = self.scope.labels[at].clone();
                let is_possible = !label.is_behind || label.counter.is_some();
                is_possible.then(|| tree!["if ", self.condition(), " then ", self.jump_to(&label)])
            }
        }
    }

    fn declare_variable(&mut self, block: &mut Block, ty: Type, rank: usize, outer: usize) {
        let name = self.name(if rank == 0 { "v" } else { "a" });
        let spelling = ty.spelling();
        if rank == 0 {
            block.declarations.push(format!("{spelling} {name}").into());
            if ty == Type::Node || self.chance(70) {
                block.statements.push(tree![&name, " := ", self.literal(ty)]);
            }
        } else {
            let bounds = (0..rank).map(|_| self.bound_pair(outer)).collect();
            block
                .declarations
                .push(tree![format!("{spelling} array {name}"), Self::fixed_list(bounds)]);
            if ty == Type::Integer && self.chance(70) {
                let rest = if rank == 1 {
                    format!("{name}(i) := 5 - 2 * i")
                } else {
                    format!("for j := 0 until 3 do {name}(i, j) := 4 * i + j")
                };
                block.statements.push(tree!["for i := 0 until 3 do ", rest]);
                self.spend(4 * rank as u64);
            }
        }
        self.declare(&name, ty, rank, Access::Free);
    }

    fn bound_pair(&mut self, outer: usize) -> Tree {
        let is_plain = |v: &&Variable| v.ty == Type::Integer && v.rank == 0;
        let variables = self.scope.variables[..outer].iter().filter(is_plain);
        match self.pick_recent(variables.map(|variable| variable.name.clone()).collect()) {
            Some(name) if self.chance(30) => format!("0 :: 3 + abs {name} rem 2").into(),
            _ => self.pick(&["0 :: 3", "0 :: 3", "-1 :: 4"]).into(),
        }
    }

    /// Returns whether the last of the labels is to stand at the end of the block.
    fn declare_labels(&mut self, block: &mut Block) -> bool {
        if !self.chance(self.style.labels.saturating_mul(2) / (1 + self.nesting as u8)) {
            return false;
        }
        let (count, has_exit) = (self.rng.usize(1..4 - self.nesting.min(2)), self.chance(60));
        for number in 1..=count {
            let is_exit = has_exit && number == count;
            let counter = (!is_exit && self.chance(70)).then(|| self.name("n"));
            if let Some(counter) = &counter {
                block.declarations.push(format!("integer {counter}").into());
                block.statements.push(format!("{counter} := 0").into());
            }
            let (name, closures) = (self.name("l"), self.closures);
            self.scope.labels.push(Label { name, counter, is_behind: false, closures });
        }
        has_exit
    }
}

/// A place in a block. Variables, labels and procedures are given by their positions in the scope.
#[derive(Clone, Copy)]
enum Item {
    Statement,
    Change(usize),
    Label(usize),
    Jump(usize),
    Call(usize),
    Constant(usize),
}

fn print(variable: &Variable) -> Tree {
    let (loops, subscripts) = match variable.rank {
        0 => ("", ""),
        1 => ("for i := 0 until 3 do ", "(i)"),
        _ => ("for i := 0 until 3 do for j := 0 until 3 do ", "(i, j)"),
    };
    let element = format!("{}{subscripts}", variable.name);
    let item = match variable.ty {
        Type::Node => format!("key({element})"),
        Type::Either => format!("{element} is leaf"),
        _ => element,
    };
    format!("{loops}writeon({item})").into()
}
