//! Statements.

use super::Generator;
use super::scope::{Access, Label};
use crate::tree::{Sort, Tree, Type, tree};

impl Generator {
    pub fn statement(&mut self) -> Tree {
        self.spend(1);
        let statement = self.attempt(|this| {
            let may_nest = this.nesting < 3
                && this.chance(90 / (1 + this.nesting as u8))
                && this.can_afford(20);
            match this.rng.u8(..if may_nest { 100 } else { 66 }) {
                _ if this.nesting < 3 && this.chance(this.style.idioms) => this.idiom(),
                0..26 => this.assignment(),
                26..34 => this.update(),
                34..42 => this.write(),
                42..54 => this.any_call(None),
                54..66 => this.jump(),
                66..78 => Some(this.if_statement()),
                78..81 => Some(this.case_statement()),
                81..88 => Some(this.for_statement()),
                88..96 => this.counting_loop(),
                _ => Some(this.nested(|this| this.block(None))),
            }
        });
        statement.unwrap_or_else(|| "begin end".into()).sorted(Sort::Statement)
    }

    fn body(&mut self) -> Tree {
        self.nested(|this| this.block(None))
    }

    fn assignment(&mut self) -> Option<Tree> {
        let ty = self.any_type();
        let target = self.target(ty)?;
        Some(match (ty, self.rng.u8(..8)) {
            (Type::String, 0..3) => {
                let source = self.target(ty)?;
                tree![target, "(", self.below(3), " | 2) := ", source, "(", self.below(3), " | 2)"]
            }
            (Type::String, 3) => tree![target, " := ", self.value(Type::Character)],
            (Type::Real, 0) => tree![target, " := ", self.small()],
            (Type::Node, 0) | (Type::Either, 0..2) if !self.frame.is_pure => {
                let either = self.variable(|v| v.ty == Type::Either && v.rank == 0)?.name;
                if ty == Type::Node {
                    tree![format!("if {either} is node then "), target, " := ", either]
                } else {
                    tree![format!("if {either} is leaf then size({either}) := "), self.small()]
                }
            }
            (_, choice) => {
                let mut chain = vec![target];
                if choice == 7 {
                    chain.push(self.target(ty)?);
                }
                chain.push(self.value(ty));
                // `x := x` tests little, and its lint would hide others of the same name.
                if chain.windows(2).any(|pair| pair[0].source() == pair[1].source()) {
                    return None;
                }
                chain.into_iter().reduce(|left, right| tree![left, " := ", right])?
            }
        })
    }

    /// Gives a new value to the variable at this position in the scope, if that is allowed.
    pub fn change(&mut self, at: usize) -> Option<Tree> {
        let variable = self.scope.variables[at].clone();
        if variable.access != Access::Free || self.frame.is_pure || self.chance(25) {
            return None;
        }
        self.frame.cost.argument_uses += u64::from(variable.is_name) * self.frame.repeats;
        if variable.level < self.frame.level {
            self.frame.outer_variables.push(variable.name.clone());
        }
        let target = self.element(&variable);
        let value = match variable.ty {
            Type::Integer if self.rng.bool() => tree![target.clone(), " + 11"],
            ty => self.value(ty),
        };
        let is_useful = target.source() != value.source();
        is_useful.then(|| tree![target, " := ", value].sorted(Sort::Statement))
    }

    /// An assignment that could become `+=`.
    fn update(&mut self) -> Option<Tree> {
        if !self.frame.is_pure && self.chance(15) {
            let counter = self.variable(|v| matches!(v.access, Access::Counter { .. }))?;
            let Access::Counter { step, .. } = counter.access else { return None };
            return Some(advance(&counter.name, step).into());
        }
        let (target, change) = (self.target(Type::Integer)?, self.small());
        Some(match self.rng.u8(..4) {
            0 => tree![target.clone(), " := ", change, " + ", target],
            1 => tree![target.clone(), " := ", target, " - ", change],
            _ => tree![target.clone(), " := ", target, " + ", change],
        })
    }

    fn write(&mut self) -> Option<Tree> {
        if self.frame.is_pure {
            return None;
        }
        if self.chance(self.style.faults) {
            return Some(tree!["assert ", self.condition()]);
        }
        let item = |this: &mut Self| match this.any_type() {
            Type::Integer | Type::Node | Type::Either => {
                let depth = this.rng.u8(..2);
                this.arithmetic(depth)
            }
            ty => this.value(ty),
        };
        let items = (0..self.rng.u8(1..4)).map(|_| item(self)).collect();
        Some(tree![self.pick(&["write", "writeon"]), Tree::parenthesised(", ", items)])
    }

    pub fn jump(&mut self) -> Option<Tree> {
        let is_far = !self.frame.is_pure && self.chance(self.style.far_jumps);
        let usable = |label: &&Label| {
            (is_far || label.closures == self.closures)
                && (!label.is_behind || label.counter.is_some())
        };
        let label = self.pick_recent(self.scope.labels.iter().filter(usable).cloned().collect())?;
        let jump = self.jump_to(&label);
        Some(match self.rng.u8(..10) {
            0 => jump,
            1..4 => {
                let before = Tree::lines(vec![self.nested(Self::statement), jump]);
                tree!["if ", self.condition(), " then begin", before, "\nend"]
            }
            _ => tree!["if ", self.condition(), " then ", jump],
        })
    }

    pub fn jump_to(&mut self, label: &Label) -> Tree {
        let name = &label.name;
        match &label.counter {
            Some(n) if label.is_behind && self.chance(50) => {
                format!("begin {n} := {n} + 1; if {n} < 3 then goto {name} end").into()
            }
            Some(n) if label.is_behind => {
                format!("if {n} < 2 then begin {n} := {n} + 1; goto {name} end").into()
            }
            _ => format!("goto {name}").into(),
        }
    }

    fn if_statement(&mut self) -> Tree {
        let start = tree!["if ", self.condition(), " then ", self.body()];
        match self.rng.u8(..5) {
            0..2 => start,
            2 => tree![start, " else ", self.nested(Self::statement)],
            _ => tree![start, " else ", self.body()],
        }
    }

    fn case_statement(&mut self) -> Tree {
        let selector = self.selector(3);
        let [first, second, third] = [(); 3].map(|()| self.nested(Self::statement));
        tree!["case ", selector, " of begin\n", first, ";\n", second, ";\n", third, "\nend"]
    }

    fn for_statement(&mut self) -> Tree {
        let name = self.name("i");
        let (head, access) = match self.rng.u8(..8) {
            0 => ("0 until 3".into(), Access::Subscript),
            1 => (tree![self.subscript(), " step -1 until 0"], Access::Subscript),
            2 => (tree!["1 until ", self.subscript()], Access::Subscript),
            3 => (tree![self.subscript(), " until ", self.subscript()], Access::Subscript),
            5 => (tree![self.subscript(), " step 2 until 3"], Access::Subscript),
            6 => (tree![self.small(), " step -4 until ", self.small()], Access::ReadOnly),
            4 => (
                tree![self.value(Type::Integer), ", ", self.value(Type::Integer)],
                Access::ReadOnly,
            ),
            _ => {
                let step = tree!["(if ", self.condition(), " then 5 else -4)"];
                (tree![self.small(), " step ", step, " until ", self.small()], Access::ReadOnly)
            }
        };
        let body = self.scoped(|this| {
            this.declare(&name, Type::Integer, 0, access);
            this.repeated(3, Self::body)
        });
        tree!["for ", name, " := ", head, " do ", body]
    }

    /// A loop that may or may not be safe to turn into a `for`.
    fn counting_loop(&mut self) -> Option<Tree> {
        let level = (!self.chance(self.style.outer_variables)).then_some(self.frame.level);
        let (at, step) =
            self.scope.variables.iter().enumerate().rev().find_map(|(at, v)| match v.access {
                Access::Counter { step, in_use: false }
                    if level.is_none_or(|own| v.level == own) =>
                {
                    Some((at, step))
                }
                _ => None,
            })?;
        let name = self.scope.variables[at].name.clone();
        self.scope.variables[at].access = Access::Counter { step, in_use: true };
        let start =
            tree![format!("{name} := "), if step > 0 { self.below(2) } else { self.below(4) }];
        let (limit, body) = self.repeated(4, |this| {
            let limit = if step > 0 { this.subscript() } else { this.below(2) };
            (limit, Tree::lines(vec![this.body()]))
        });
        self.scope.variables[at].access = Access::Counter { step, in_use: false };

        let relation = self.pick(if step > 0 { &[" <= ", " < "] } else { &[" >= ", " > "] });
        let (test, next) = (tree![&name, relation, limit], advance(&name, step));
        let (again, done) = (self.name("again"), self.name("done"));
        let repetition = match self.rng.u8(..if self.style.labels > 0 { 8 } else { 5 }) {
            0 if self.chance(self.style.side_effects) => {
                tree!["while begin", body, "\n  ", test, "\nend do ", next]
            }
            0..4 => tree!["while ", test, " do begin", body, "\n  ", next, "\nend"],
            4 => tree!["while ", test, " do begin ", next, ";", body, "\nend"],
            5 => tree![&again, ":", body, "\n", next, "; if ", test, " then goto ", again],
            6 => tree![
                tree![&again, ": if ¬(", test, ") then goto ", &done, ";", body],
                format!("\n{next}; goto {again};\n{done}:")
            ],
            _ => tree![
                tree![format!("goto {done};\n{again}:"), body, "\n", next],
                tree![";\n", done, ": if ", test, " then goto ", again]
            ],
        };
        Some(tree!["begin ", start, ";\n", repetition, "\nend"])
    }
}

fn advance(counter: &str, step: i8) -> String {
    format!("{counter} := {counter} {} {}", if step > 0 { '+' } else { '-' }, step.abs())
}
