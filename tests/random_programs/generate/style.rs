//! What kind of program to make.
//!
//! Each program leaves some features out altogether. If every program had every feature, the
//! analyses would never get to choose a plain form.

use fastrand::Rng;

use crate::tree::Type;

/// Chances are in percent.
pub struct Style {
    /// The types in use. One that is listed twice is twice as common.
    pub types: Vec<Type>,
    /// Whether a node has a link to another, so that records can form cycles.
    pub linked: bool,
    /// How many more variables the main program has. Many call for a state struct.
    pub globals: usize,
    /// That a statement is one that some pass looks for.
    pub idioms: u8,
    /// That a procedure may choose a variable from outside itself.
    pub outer_variables: u8,
    /// That a function has side effects, or an expression holds statements.
    pub side_effects: u8,
    /// That a variable or argument is one that the statement uses already.
    pub aliases: u8,
    /// That a parameter is not a value parameter.
    pub other_modes: u8,
    pub procedure_parameters: u8,
    pub nested_procedures: u8,
    pub recursion: u8,
    /// That a block has labels.
    pub labels: u8,
    /// That a jump may leave a procedure or an argument.
    pub far_jumps: u8,
    /// That a guard against a run error is left out.
    pub faults: u8,
}

impl Style {
    pub fn choose(rng: &mut Rng) -> Self {
        let mut types = vec![Type::Integer; 5];
        let extras: [&[Type]; 5] = [
            &[Type::Logical],
            &[Type::Real],
            &[Type::String, Type::Character],
            &[Type::Node, Type::Node],
            &[Type::Node, Type::Either],
        ];
        types.extend(extras.into_iter().filter(|_| rng.u8(..100) < 30).flatten());
        let wildness = rng.u8(..3);
        let linked = rng.bool();
        let globals = [0, 0, 4, 8][rng.usize(..4)];
        let idioms = [0, 10, 30][rng.usize(..3)];
        let mut feature =
            |chance| if rng.u8(..10) < [2, 5, 9][wildness as usize] { chance } else { 0 };
        Self {
            types,
            linked,
            globals,
            idioms,
            outer_variables: if globals > 0 { 90 } else { feature(40) + feature(40) },
            side_effects: feature(50),
            aliases: feature(40) + feature(35),
            other_modes: 35 + feature(35),
            procedure_parameters: feature(20),
            nested_procedures: 10 + feature(30),
            recursion: 10 + feature(30),
            labels: feature(25) + feature(25),
            far_jumps: feature(80),
            faults: feature(1) * feature(2),
        }
    }
}
