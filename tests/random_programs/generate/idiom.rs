//! Statements that some pass looks for, and near misses that it must leave alone.

use super::Generator;
use super::scope::Access;
use crate::tree::{Tree, Type, tree};

impl Generator {
    pub fn idiom(&mut self) -> Option<Tree> {
        match self.rng.u8(..10) {
            0..4 => self.scratch_work(),
            4..7 => self.exchange(),
            7 => self.choice_of_truths(),
            _ => self.list_work(),
        }
    }

    /// Assigns a scratch variable, and lets a few statements use it.
    fn scratch_work(&mut self) -> Option<Tree> {
        let at = self.idle_scratch(|_| true)?;
        let (name, ty) = (self.scope.variables[at].name.clone(), self.scope.variables[at].ty);
        let mut first = tree![&name, " := ", self.value(ty)];
        if ty != Type::Node && self.chance(10) {
            first = tree!["if ", self.condition(), " then ", first];
        }
        self.scope.variables[at].access = Access::Free;
        let mut statements = vec![first, self.nested(Self::statement)];
        self.scope.variables[at].access = Access::Scratch;
        statements.extend(self.target(ty).map(|target| tree![target, " := ", name]));
        Some(compound(statements))
    }

    fn idle_scratch(&mut self, wanted: impl Fn(Type) -> bool) -> Option<usize> {
        let variables = self.scope.variables.iter().enumerate();
        let idle = variables.filter(|(_, v)| v.access == Access::Scratch && wanted(v.ty));
        self.pick_recent(idle.map(|(at, _)| at).collect())
    }

    /// A variable for passing use, and its declaration if it is a new one.
    fn temporary(&mut self, ty: Type) -> (Tree, Tree) {
        if let Some(at) = self.idle_scratch(|other| other == ty).filter(|_| self.rng.bool()) {
            return (self.scope.variables[at].name.clone().into(), tree![]);
        }
        if let Some(target) = self.target(ty).filter(|_| self.chance(20)) {
            return (target, tree![]);
        }
        let name = self.name("t");
        (name.clone().into(), format!(" {} {name};", ty.spelling()).into())
    }

    fn exchange(&mut self) -> Option<Tree> {
        let ty = self.any_type();
        let (one, other) = match self.variable(|v| v.ty == ty && v.rank > 0) {
            Some(array) if self.rng.bool() => (self.element(&array), self.element(&array)),
            _ => (self.target(ty)?, self.target(ty)?),
        };
        let (saved, declaration) = self.temporary(ty);
        let steps = [(&saved, &one), (&one, &other), (&other, &saved)];
        if steps.iter().any(|(target, source)| target.source() == source.source()) {
            return None;
        }
        let steps = steps.map(|(target, source)| tree![target.clone(), " := ", source.clone()]);
        Some(tree!["begin", declaration, Tree::lines(steps.into()), "\nend"])
    }

    fn choice_of_truths(&mut self) -> Option<Tree> {
        let target = self.target(Type::Logical)?;
        let [then, otherwise] =
            [(); 2].map(|()| tree![target.clone(), " := ", self.literal(Type::Logical)]);
        Some(tree!["if ", self.condition(), " then ", then, " else ", otherwise])
    }

    /// Pushes, walks or reverses, so that references are moved and cloned.
    fn list_work(&mut self) -> Option<Tree> {
        if !self.style.linked {
            return None;
        }
        let (list, other) = (self.target(Type::Node)?, self.target(Type::Node)?);
        let (cursor, declaration) = self.temporary(Type::Node);
        let assign = |target: &Tree, source: &Tree| tree![target.clone(), " := ", source.clone()];
        let link = |record: &Tree| tree!["link(", record.clone(), ")"];
        let statements = match self.rng.u8(..3) {
            0 => {
                let pushed = tree!["node(", self.value(Type::Integer), ", ", list.clone(), ")"];
                vec![assign(&cursor, &pushed), assign(&list, &cursor)]
            }
            1 => {
                let visit = tree!["writeon(key(", cursor.clone(), "))"];
                let pass = compound(vec![visit, assign(&cursor, &link(&cursor))]);
                vec![assign(&cursor, &list), tree!["while ", cursor, " ¬= root do ", pass]]
            }
            _ => vec![
                assign(&cursor, &link(&list)),
                assign(&link(&list), &other),
                assign(&other, &list),
                assign(&list, &cursor),
            ],
        };
        Some(tree!["begin", declaration, Tree::lines(statements), "\nend"])
    }
}

fn compound(statements: Vec<Tree>) -> Tree {
    tree!["begin", Tree::lines(statements), "\nend"]
}
