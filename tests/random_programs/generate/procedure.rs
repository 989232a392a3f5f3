//! Procedure declarations.

use std::mem;

use super::block::{Block, Size};
use super::scope::{Access, Cost, MAX_DEPTH, Mode, Parameter, Procedure, Recursion};
use super::{Frame, Generator};
use crate::tree::{Sort, Tree, Type, tree};

impl Generator {
    /// One procedure, or two that may call each other.
    pub fn declare_procedures(&mut self, block: &mut Block) {
        if !self.chance(self.style.recursion) {
            let mut procedure = self.heading();
            block.declarations.push(self.declaration(&mut procedure, None));
            self.scope.procedures.push(procedure);
            return;
        }
        let group: Vec<_> = (0..self.rng.u8(1..3)).map(|_| self.heading()).collect();
        let (first, depth) = (self.scope.procedures.len(), self.name("depth"));
        let recursion = Recursion::Open { depth: depth.clone(), calls: 0 };
        let opened =
            |member: &Procedure| Procedure { recursion: recursion.clone(), ..member.clone() };
        self.scope.procedures.extend(group.iter().map(opened));
        let mut cost = Cost::default();
        for (at, mut member) in (first..).zip(group) {
            block.declarations.push(self.declaration(&mut member, Some(&depth)));
            cost.steps = cost.steps.max(member.cost.steps);
            cost.argument_uses = cost.argument_uses.max(member.cost.argument_uses);
            self.scope.procedures[at].outer_variables = member.outer_variables;
        }
        let activations = 2_u64.pow(MAX_DEPTH);
        for member in &mut self.scope.procedures[first..] {
            member.recursion = Recursion::Limited;
            member.cost.steps = cost.steps * activations;
            member.cost.argument_uses = cost.argument_uses * activations;
        }
    }

    fn heading(&mut self) -> Procedure {
        let result = self.chance(50).then(|| self.any_type());
        let is_pure =
            self.frame.is_pure || result.is_some() && !self.chance(self.style.side_effects);
        let modes = if self.chance(2 * self.style.procedure_parameters) {
            // Common shapes, so that several procedures fit one formal.
            match self.rng.u8(..4) {
                0 => vec![],
                1 if !is_pure => vec![Mode::Procedure(None, 0)],
                _ => vec![self.simple_mode(Type::Integer, is_pure)],
            }
        } else {
            (0..self.rng.u8(..5)).map(|_| self.mode(is_pure)).collect()
        };
        let name = self.name(if result.is_some() { "f" } else { "p" });
        Procedure { is_pure, ..self.signature(name, result, modes) }
    }

    fn signature(&mut self, name: String, result: Option<Type>, modes: Vec<Mode>) -> Procedure {
        let numbered = |mode| {
            self.names += 1;
            Parameter { number: self.names, mode }
        };
        let parameters = modes.into_iter().map(numbered).collect();
        let (recursion, cost) = (Recursion::None, Cost { steps: 1, argument_uses: 1 });
        Procedure {
            name,
            result,
            parameters,
            recursion,
            is_formal: false,
            is_pure: false,
            cost,
            outer_variables: Vec::new(),
        }
    }

    fn mode(&mut self, is_pure: bool) -> Mode {
        if !is_pure && self.chance(2 * self.style.procedure_parameters) {
            let is_passable = |known: &&Procedure| matches!(known.recursion, Recursion::None);
            let passable = self.scope.procedures.iter().filter(is_passable).cloned().collect();
            let Some(model) = self.pick_recent(passable).filter(|_| self.chance(60)) else {
                let ty = Some(self.any_type()).filter(|&ty| ty != Type::Either && self.rng.bool());
                return Mode::Procedure(ty, 0);
            };
            let usage: Vec<_> = model.parameters.iter().map(|p| p.mode.usage()).collect();
            let known = self.usages.iter().position(|known| *known == usage);
            let number = known.unwrap_or(self.usages.len());
            self.usages.extend(known.is_none().then_some(usage));
            return Mode::Procedure(model.result, number);
        }
        if self.chance(20) {
            let ty = self.variable(|variable| variable.rank > 0).map_or(Type::Integer, |v| v.ty);
            return Mode::Array(ty, if ty == Type::Integer && self.chance(25) { 2 } else { 1 });
        }
        let ty = self.any_type();
        self.simple_mode(ty, is_pure)
    }

    fn simple_mode(&mut self, ty: Type, is_pure: bool) -> Mode {
        match self.rng.u8(..6) {
            _ if !self.chance(self.style.other_modes) => Mode::Value(ty),
            0 if !is_pure => Mode::Result(ty),
            1 if !is_pure => Mode::ValueResult(ty),
            2..4 if !is_pure => Mode::AssignedName(ty),
            _ => Mode::Name(ty),
        }
    }

    fn declaration(&mut self, procedure: &mut Procedure, depth: Option<&str>) -> Tree {
        let frame = Frame::new(self.frame.level + 1, procedure.is_pure);
        let outer = (mem::replace(&mut self.frame, frame), mem::take(&mut self.nesting));
        self.closures += 1;
        let (parameters, body) = self.scoped(|this| {
            let (mut block, mut parameters) = (Block::default(), Vec::new());
            if let Some(depth) = depth {
                let is_partner = |at: &usize| match &this.scope.procedures[*at].recursion {
                    Recursion::Open { depth: shared, .. } => shared == depth,
                    _ => false,
                };
                let group = (0..this.scope.procedures.len()).filter(is_partner).collect::<Vec<_>>();
                block.to_call.push(this.pick(&group));
                this.declare(depth, Type::Integer, 0, Access::ReadOnly);
                parameters.push(format!("integer value {depth}").into());
            }
            for parameter in &procedure.parameters {
                let specification = this.declare_parameter(parameter, &mut block);
                parameters
                    .push(Tree::from(specification).sorted(Sort::Parameter(parameter.number)));
            }
            (parameters, this.procedure_body(block, procedure.result))
        });
        self.closures -= 1;
        procedure.cost = self.frame.cost;
        procedure.outer_variables = mem::take(&mut self.frame.outer_variables);
        (self.frame, self.nesting) = outer;
        let word = procedure_word(procedure.result);
        tree![word, " ", &procedure.name, Tree::parenthesised("; ", parameters), ";\n", body]
    }

    fn procedure_body(&mut self, block: Block, result: Option<Type>) -> Tree {
        if let Some(ty) = result.filter(|_| block.statements.is_empty() && self.chance(20)) {
            return self.value(ty);
        }
        if result.is_none()
            && block.statements.is_empty()
            && block.to_call.is_empty()
            && self.chance(15)
        {
            return self.statement();
        }
        let nests = self.frame.level < 3 && self.chance(self.style.nested_procedures);
        let size = Size {
            variables: self.rng.usize(usize::from(self.frame.is_pure)..4),
            procedures: usize::from(nests),
            statements: self.rng.usize(2..5),
        };
        let outer = self.scope.variables.len();
        self.finish_block(block, outer, &size, result)
    }

    fn declare_parameter(&mut self, parameter: &Parameter, block: &mut Block) -> String {
        let mut name = format!("x{}", parameter.number);
        let (ty, words, rank) = match parameter.mode {
            Mode::Value(ty) => (ty, " value", 0),
            Mode::Result(ty) => (ty, " result", 0),
            Mode::ValueResult(ty) => (ty, " value result", 0),
            Mode::Name(ty) | Mode::AssignedName(ty) => (ty, "", 0),
            Mode::Array(ty, rank) => (ty, " array", rank),
            Mode::Procedure(result, usage) => {
                let formal = self.signature(name.clone(), result, self.usages[usage].clone());
                block.to_call.push(self.scope.procedures.len());
                self.scope.procedures.push(Procedure { is_formal: true, ..formal });
                return format!("{} {name}", procedure_word(result));
            }
        };
        if parameter.mode == Mode::Value(ty) && self.chance(15) {
            // Hides an outer variable. Being of the same kind, it can stand wherever that one may.
            let (level, all) = (self.frame.level, &self.scope.variables);
            let is_hidden = |name: &str| all.iter().any(|v| v.name == name && v.level == level);
            let mut alike =
                all.iter().filter(|v| (v.ty, v.rank, v.access) == (ty, 0, Access::Free));
            name = alike.rfind(|v| !is_hidden(&v.name)).map_or(name, |v| v.name.clone());
        }
        if parameter.mode == Mode::Result(Type::Node) {
            block.statements.push(tree![&name, " := ", self.literal(ty)]);
        }
        let access = if parameter.mode == Mode::Name(ty) { Access::ReadOnly } else { Access::Free };
        block.parameters.push(self.scope.variables.len());
        self.declare(&name, ty, rank, access).is_name = words.is_empty();
        format!("{}{words} {name}{}", ty.spelling(), ["", "(*)", "(*, *)"][rank])
    }
}

fn procedure_word(result: Option<Type>) -> String {
    result.map_or("procedure".to_owned(), |ty| format!("{} procedure", ty.spelling()))
}
