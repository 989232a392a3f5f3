//! Calls and their arguments.

use super::Generator;
use super::scope::{Access, MAX_DEPTH, Mode, Procedure, Recursion, Variable};
use crate::tree::{Sort, Tree, Type, tree};

impl Generator {
    pub fn any_call(&mut self, result: Option<Type>) -> Option<Tree> {
        let procedures = self.scope.procedures.iter().enumerate();
        let fitting = procedures.filter(|(_, procedure)| procedure.result == result);
        let at = self.pick_recent(fitting.map(|(at, _)| at).collect())?;
        self.call(at)
    }

    /// Calls a procedure, and keeps or prints its value if it has one.
    pub fn call_statement(&mut self, at: usize) -> Option<Tree> {
        let statement = match self.scope.procedures[at].result {
            None => self.call(at)?,
            Some(ty) => {
                let target =
                    if self.frame.is_pure || self.rng.bool() { self.target(ty) } else { None };
                let call = self.call(at)?.sorted(Sort::Value(ty));
                match (target, ty) {
                    (Some(target), _) => tree![target, " := ", call],
                    (None, _) if self.frame.is_pure => return None,
                    (None, Type::Node | Type::Either) => tree!["write(", call, " = null)"],
                    (None, _) => tree!["write(", call, ")"],
                }
            }
        };
        Some(statement.sorted(Sort::Statement))
    }

    fn call(&mut self, at: usize) -> Option<Tree> {
        let callee = self.scope.procedures[at].clone();
        let is_too_much = self.nesting > 4 || !self.can_afford(callee.cost.steps);
        if is_too_much || self.frame.is_pure && !callee.is_pure {
            return None;
        }
        let mut arguments = Vec::new();
        match &mut self.scope.procedures[at].recursion {
            Recursion::None => {}
            Recursion::Limited => arguments.push(self.rng.u32(1..=MAX_DEPTH).to_string().into()),
            Recursion::Open { calls, .. } if *calls >= 2 || self.frame.repeats > 4 => return None,
            Recursion::Open { depth, calls } => {
                *calls += self.frame.repeats.min(2);
                arguments.push(format!("{depth} - 1").into());
            }
        }
        self.recent.extend_from_slice(&callee.outer_variables);
        self.frame.outer_variables.extend_from_slice(&callee.outer_variables);
        let mut passed = Vec::new();
        for parameter in &callee.parameters {
            let argument =
                self.nested(|this| this.argument(parameter.mode, &callee, &mut passed))?;
            arguments.push(argument.sorted(Sort::Parameter(parameter.number)));
        }
        self.spend(callee.cost.steps);
        if callee.is_formal {
            self.frame.cost.argument_uses += self.frame.repeats;
        }
        let call = tree![&callee.name, Tree::parenthesised(", ", arguments)];
        let Recursion::Open { depth, .. } = callee.recursion else { return Some(call) };
        Some(match callee.result {
            Some(Type::Either) => tree!["(if ", depth, " > 0 then ", call, " else null)"],
            Some(ty) => tree!["(if ", depth, " > 0 then ", call, " else ", self.literal(ty), ")"],
            None => tree!["if ", depth, " > 0 then ", call],
        })
    }

    /// `passed` has the variables and arrays among the earlier arguments.
    fn argument(
        &mut self,
        mode: Mode,
        callee: &Procedure,
        passed: &mut Vec<((Type, usize), Tree)>,
    ) -> Option<Tree> {
        let uses = callee.cost.argument_uses;
        let shape = match mode {
            Mode::Value(ty) => return Some(self.value(ty)),
            Mode::Procedure(result, usage) => return self.procedure_argument(result, usage, uses),
            // A result may be converted on its way out.
            Mode::Result(Type::Integer) if self.uses(Type::Real) && self.chance(20) => {
                (Type::Real, 0)
            }
            Mode::Result(ty) | Mode::ValueResult(ty) | Mode::AssignedName(ty) | Mode::Name(ty) => {
                (ty, 0)
            }
            Mode::Array(ty, rank) => (ty, rank),
        };
        let (ty, rank) = shape;
        // With a subscript, the argument would not be found just once for each use of a substring.
        if matches!(mode, Mode::Name(Type::String) | Mode::AssignedName(Type::String)) {
            let is_simple = |v: &Variable| (v.ty, v.rank, v.access) == (ty, 0, Access::Free);
            return Some(self.delayed(uses, |this| this.variable(is_simple))?.name.into());
        }
        if let Some((_, alias)) = passed.iter().find(|(earlier, _)| *earlier == shape)
            && self.chance(self.style.aliases)
        {
            return Some(alias.clone());
        }
        let is_expression = mode == Mode::Name(ty) && self.chance(50)
            || mode == Mode::AssignedName(ty) && self.chance(self.style.faults);
        if is_expression && ty != Type::Either {
            return Some(self.delayed(uses, |this| this.value(ty)));
        }
        let is_passed = |array: &Variable| {
            let start = format!("{}(", array.name);
            passed.iter().any(|(_, earlier)| earlier.source().starts_with(&start))
        };
        if let Some(array) = self.variable(|v| v.ty == ty && v.rank > 0 && is_passed(v))
            && rank == 0
            && self.chance(60)
        {
            return Some(self.delayed(uses, |this| this.element(&array)));
        }
        let argument = self.delayed(uses, |this| {
            this.attempt(|this| {
                let argument = if rank == 0 { this.target(ty) } else { this.array(ty, rank) }?;
                let is_new = passed.iter().all(|(_, earlier)| *earlier != argument);
                (is_new || this.style.aliases > 0).then_some(argument)
            })
        })?;
        passed.push((shape, argument.clone()));
        Some(argument)
    }

    fn array(&mut self, ty: Type, rank: usize) -> Option<Tree> {
        let array = self.variable(|variable| variable.ty == ty && variable.rank >= rank)?;
        // The reference evaluator selects a subarray once, so the call must not change its subscript.
        let fixed = self.rng.u8(..4).to_string();
        Some(match array.rank > rank {
            false => array.name.into(),
            true if self.rng.bool() => tree![array.name, "(", fixed, ", *)"],
            true => tree![array.name, "(*, ", fixed, ")"],
        })
    }

    fn procedure_argument(
        &mut self,
        result: Option<Type>,
        usage: usize,
        uses: u64,
    ) -> Option<Tree> {
        let affordable = |known: &&Procedure| self.can_afford(known.cost.steps * uses);
        let fitting =
            self.scope.procedures.iter().filter(|known| known.fits(result, &self.usages[usage]));
        match self.pick_recent(fitting.filter(affordable).cloned().collect()) {
            Some(known) if usage != 0 || result == Some(Type::Either) || self.rng.bool() => {
                self.spend(known.cost.steps * uses);
                self.frame.cost.argument_uses +=
                    self.frame.repeats * uses * u64::from(known.is_formal);
                Some(known.name.into())
            }
            _ if usage != 0 || result == Some(Type::Either) => None,
            _ => Some(self.delayed(uses, |this| match result {
                Some(ty) => this.value(ty),
                None => this.statement(),
            })),
        }
    }

    /// Makes an argument that the procedure evaluates when it likes.
    fn delayed<T>(&mut self, uses: u64, make: impl FnOnce(&mut Self) -> T) -> T {
        self.closures += 1;
        let made = self.repeated(uses, make);
        self.closures -= 1;
        made
    }
}
