//! Expressions and variables. Each compound expression is in parentheses, so that both editions of
//! the language group it alike.

use super::Generator;
use super::scope::{Access, Variable};
use crate::tree::{Sort, Tree, Type, tree};

const MAX_NESTING: usize = 5;

impl Generator {
    /// An expression whose value may be stored: an integer is no greater than some variable's, or
    /// else small.
    pub fn value(&mut self, ty: Type) -> Tree {
        let is_leaf = self.nesting >= MAX_NESTING || self.chance(45 + 11 * self.nesting as u8);
        let compound = if is_leaf { None } else { self.nested(|this| this.compound(ty)) };
        compound.unwrap_or_else(|| self.leaf(ty)).sorted(Sort::Value(ty))
    }

    fn leaf(&mut self, ty: Type) -> Tree {
        let variable = if self.chance(80) { self.designator(ty, |_| true) } else { None };
        variable.unwrap_or_else(|| self.literal(ty))
    }

    pub fn literal(&mut self, ty: Type) -> Tree {
        match ty {
            Type::Integer => self.rng.u8(..10).to_string().into(),
            Type::Logical => self.pick(&["true", "false"]).into(),
            Type::Real => self.pick(&["0L", "0.375L", "2.5L", "7L"]).into(),
            Type::Character => self.pick(&["\"a\"", "\"Z\"", "\"7\"", "\" \""]).into(),
            Type::String => self.pick(&["\"abcd\"", "\"WXYZ\"", "\"12 4\"", "\"ab  \""]).into(),
            Type::Node if self.style.linked && self.chance(2 * self.style.faults) => {
                "link(node(0, null))".into()
            }
            Type::Node => {
                let link = if self.style.linked { ", root)" } else { ")" };
                tree!["node(", self.literal(Type::Integer), link]
            }
            Type::Either => self.pick(&["null", "leaf(3, true)"]).into(),
        }
    }

    fn compound(&mut self, ty: Type) -> Option<Tree> {
        Some(match self.rng.u8(..20) {
            0..5 => return self.any_call(Some(ty)).or_else(|| self.operation(ty)),
            // The class of such an expression would be that of its arms.
            _ if ty == Type::Either => return self.operation(ty),
            5..7 => {
                let condition = self.condition();
                tree!["(if ", condition, " then ", self.value(ty), " else ", self.value(ty), ")"]
            }
            7 => {
                let (selector, first, second) = (self.selector(2), self.value(ty), self.value(ty));
                tree!["(case ", selector, " of (", first, ", ", second, "))"]
            }
            8..13 if self.chance(self.style.side_effects) => tree!["(", self.block(Some(ty)), ")"],
            _ => return self.operation(ty),
        })
    }

    fn operation(&mut self, ty: Type) -> Option<Tree> {
        Some(match (ty, self.rng.u8(..6)) {
            (Type::Integer, 0) if self.uses(Type::Character) => {
                tree!["decode(", self.value(Type::Character), ")"]
            }
            (Type::Integer, 1) if self.uses(Type::Real) => {
                tree!["truncate(", self.value(Type::Real), ")"]
            }
            (Type::Integer, 2) if self.uses(Type::Either) => {
                let name = self.variable(|v| v.ty == Type::Either && v.rank == 0)?.name;
                tree![format!("(if {name} is leaf then size({name}) else "), self.value(ty), ")"]
            }
            (Type::Integer, _) => {
                let depth = self.pick(&[1, 1, 1, 2]);
                tree!["(", self.arithmetic(depth), " rem ", self.pick(&["7", "10", "97"]), ")"]
            }
            (Type::Logical, 0) => tree!["(¬ ", self.value(ty), ")"],
            (Type::Logical, 1) => {
                tree!["(", self.condition(), self.pick(&[" and ", " or "]), self.condition(), ")"]
            }
            (Type::Logical, _) => self.relation(),
            (Type::Real, 0..2) => tree!["(", self.small(), " / 4)"],
            (Type::Real, 2) => tree!["(", self.value(ty), " * 0.5L)"],
            (Type::Real, _) => {
                tree!["((", self.value(ty), self.pick(&[" + ", " - "]), self.value(ty), ") / 2)"]
            }
            (Type::Character, _) => tree!["code(193 + ", self.subscript(), ")"],
            (Type::String, _) => return None,
            (Type::Node, _) if self.style.linked => {
                tree!["node(", self.value(Type::Integer), ", ", self.value(ty), ")"]
            }
            (Type::Node, _) => tree!["node(", self.value(Type::Integer), ")"],
            (Type::Either, 0..3) => self.value(Type::Node),
            (Type::Either, _) => {
                tree!["leaf(", self.value(Type::Integer), ", ", self.value(Type::Logical), ")"]
            }
        })
    }

    /// An integer expression that may be some times greater than any variable.
    pub fn arithmetic(&mut self, depth: u8) -> Tree {
        if depth == 0 {
            return self.value(Type::Integer);
        }
        let operand = |this: &mut Self| {
            let depth = this.rng.u8(..depth);
            this.nested(|this| this.arithmetic(depth))
        };
        let expression = match self.rng.u8(..10) {
            0..6 => tree!["(", operand(self), self.pick(&[" + ", " - "]), operand(self), ")"],
            6 => tree!["(", self.pick(&["-", "abs ", "3 * "]), operand(self), ")"],
            7 => tree!["(", self.small(), " * ", self.small(), ")"],
            _ if self.chance(10 * self.style.faults) => {
                tree!["(", operand(self), " div ", self.small(), ")"]
            }
            _ => tree!["(", operand(self), " div ", self.pick(&["2", "3", "(-2)"]), ")"],
        };
        expression.sorted(Sort::Value(Type::Integer))
    }

    /// An integer from -9 to 9.
    pub fn small(&mut self) -> Tree {
        if self.chance(40) {
            return self.literal(Type::Integer);
        }
        tree!["(", self.nested(|this| this.value(Type::Integer)), " rem 10)"]
    }

    pub fn condition(&mut self) -> Tree {
        if self.chance(30) {
            return self.nested(|this| this.value(Type::Logical));
        }
        self.nested(Self::relation).sorted(Sort::Value(Type::Logical))
    }

    fn relation(&mut self) -> Tree {
        let ty = self.any_type();
        let operators = [" = ", " ¬= ", " < ", " <= ", " > ", " >= "];
        let operator = match ty {
            Type::Either => match self.variable(|v| v.ty == ty && v.rank == 0) {
                Some(variable) => {
                    let test = self.pick(&[" is node)", " is leaf)", " = null)"]);
                    return tree!["(", variable.name, test];
                }
                None => return self.literal(Type::Logical),
            },
            Type::Integer if self.chance(30) => return tree!["odd(", self.value(ty), ")"],
            Type::Logical | Type::Node => self.pick(&operators[..2]),
            _ => self.pick(&operators),
        };
        tree!["(", self.value(ty), operator, self.value(ty), ")"]
    }

    /// An integer from 0 to `count` - 1, unless it is meant to cause a run error.
    pub fn below(&mut self, count: usize) -> Tree {
        let index = if self.nesting >= MAX_NESTING || self.chance(50) {
            self.rng.usize(..count).to_string().into()
        } else {
            let modulus = count + usize::from(self.chance(self.style.faults));
            let value = self.nested(|this| this.value(Type::Integer));
            tree!["(abs ", value, format!(" rem {modulus})")]
        };
        index.sorted(Sort::Value(Type::Integer))
    }

    pub fn selector(&mut self, arms: usize) -> Tree {
        tree![self.below(arms), " + 1"]
    }

    pub fn subscript(&mut self) -> Tree {
        match self.variable(|variable| variable.access == Access::Subscript) {
            Some(variable) if self.chance(70) => variable.name.into(),
            _ => self.below(4),
        }
    }

    /// A variable that may be assigned to.
    pub fn target(&mut self, ty: Type) -> Option<Tree> {
        let (is_pure, level) = (self.frame.is_pure, self.frame.level);
        self.designator(ty, move |variable| {
            let is_own = variable.level == level && variable.rank == 0 && variable.ty == ty;
            variable.access == Access::Free && (!is_pure || is_own)
        })
    }

    /// A simple variable, element, field or substring whose variable passes `allowed`.
    fn designator(&mut self, ty: Type, allowed: impl Fn(&Variable) -> bool + Copy) -> Option<Tree> {
        let (linked, is_shallow) = (self.style.linked, self.nesting < MAX_NESTING);
        let variable = self.variable(|variable| {
            let has_part = match (variable.ty, ty) {
                (Type::Node, Type::Integer) | (Type::String, Type::Character) => is_shallow,
                _ => false,
            };
            allowed(variable) && (variable.ty == ty || has_part)
        })?;
        let mut whole = self.element(&variable);
        if variable.ty == Type::Node && linked && !self.frame.is_pure && self.chance(30) {
            whole = tree!["link(", whole, ")"];
        }
        Some(match (variable.ty, ty) {
            (Type::Node, Type::Integer) if self.chance(20) && !self.frame.is_pure => {
                tree!["key(", self.nested(|this| this.value(Type::Node)), ")"]
            }
            (Type::Node, Type::Integer) => tree!["key(", whole, ")"],
            (Type::String, Type::Character) => tree![whole, "(", self.subscript(), " | 1)"],
            _ => whole,
        })
    }

    pub fn element(&mut self, variable: &Variable) -> Tree {
        let subscripts = (0..variable.rank).map(|_| self.subscript()).collect();
        tree![&variable.name, Self::fixed_list(subscripts)]
    }

    /// Items in parentheses, none of which the shrinker can take out.
    pub fn fixed_list(items: Vec<Tree>) -> Tree {
        let mut items = items.into_iter();
        match items.next() {
            Some(first) => tree!["(", items.fold(first, |list, item| tree![list, ", ", item]), ")"],
            None => tree![],
        }
    }
}
