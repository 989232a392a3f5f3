//! The passes that choose the plainest Rust form for each variable, parameter and jump.

mod arguments;
mod carrying;
mod compromises;
mod constants;
mod counting;
mod cycles;
mod effects;
mod endless;
mod externals;
mod graph;
mod id_set;
mod jumps;
mod lets;
mod liveness;
mod localise;
mod normalise;
mod order;
mod parameters;
mod pinning;
mod plan;
mod remarks;
mod sharing;
mod site;
mod split;
mod state;
mod stores;
mod strictness;
mod structure;
mod swaps;

use algolx_source::in_parallel;
pub use compromises::Compromise;
use effects::Facts;
pub use plan::{Access, Capture, ClosureKind, Plan, ProcedurePlan, Storage, VariablePlan};
use remarks::Remarks;
use sharing::Sharing;
use state::State;

use crate::Program;
use crate::verify::{Malformed, Stage, verify, verify_at};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Forms {
    #[default]
    Plainest,
    /// The form that always works, everywhere. It exists to be compared with the other in tests.
    General,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum NameForm {
    Value,
    Reference,
    Closure,
}

/// A program with only structured jumps and `Let`s, whose operands Rust can evaluate as they stand.
#[derive(Clone, Debug)]
pub struct Analysed {
    pub program: Program,
    pub plan: Plan,

    compromises: Vec<Compromise>,
}

impl Analysed {
    pub fn compromises(&self) -> &[Compromise] {
        &self.compromises
    }
}

pub fn analyse(mut program: Program, forms: Forms) -> Result<Analysed, Malformed> {
    verify(&program)?;
    externals::settle_externals(&mut program);
    let mut facts = Facts::new(&program);
    if pinning::pin_names(&mut program, &facts) {
        facts = Facts::new(&program);
    }
    normalise::normalise(&mut program, &facts);
    let remarks = Remarks::detach(&mut program);
    jumps::lower_jumps(&mut program);
    check(&program, Stage::Unstructured, "lowering jumps")?;
    structure::structure(&mut program, forms);
    compact(&mut program);
    facts = settle(&mut program);
    check(&program, Stage::Structured, "structuring")?;

    if forms == Forms::Plainest {
        // Name parameters that prove to be values no longer stand in the way of the other passes.
        let sharing = Sharing::new(&program, &facts, forms);
        arguments::settle_names(&mut program, &sharing, NameForm::Value);
        facts = facts.refreshed(&program);
        if constants::find_constants(&mut program, &facts) {
            facts = facts.refreshed(&program);
        }
        if localise::localise(&mut program, &facts) {
            facts = facts.refreshed(&program);
        }
        counting::find_counting_loops(&mut program, &facts, &sharing);
        split::split_variables(&mut program, &facts);
        facts = settle(&mut program);
        check(&program, Stage::Structured, "simplifying variables")?;
    }

    let mut sharing = Sharing::new(&program, &facts, forms);

    arguments::settle_names(&mut program, &sharing, NameForm::Value);
    arguments::settle_names(&mut program, &sharing, NameForm::Reference);
    arguments::lower_arguments(&mut program, &facts, &mut sharing, forms);
    check(&program, Stage::Structured, "lowering arguments")?;

    facts = facts.refreshed(&program);
    let state = if forms == Forms::Plainest {
        State::new(&program, &facts, &sharing)
    } else {
        State::default()
    };
    order::fix_order(&mut program, &facts, &sharing, &state);
    facts = settle(&mut program);
    program.edit_in_parallel(|program, _, body| {
        swaps::find_swaps(program, &facts, &sharing, body);
        endless::open_endless_loops(program, &facts, body);
    });
    check(&program, Stage::Structured, "ordering operands")?;

    let bindings = lets::place_lets(&mut program, &facts, &sharing, &state);
    check(&program, Stage::Structured, "placing declarations")?;
    let mut plan = Plan::new(&program, &facts, &sharing, &state, &bindings);
    remarks.attach(&mut program, &mut plan);
    let compromises = compromises::compromises(&program, &plan);
    Ok(Analysed { program, plan, compromises })
}

/// Polishes the program until no dead code is left to distort the facts about it.
fn settle(program: &mut Program) -> Facts {
    loop {
        structure::polish(program);
        let facts = Facts::new(program);
        if !jumps::prune_landings(program, &facts) && !normalise::prune_setters(program, &facts) {
            return facts;
        }
    }
}

/// Copies the bodies, which puts their nodes side by side in memory for the many walks to come.
fn compact(program: &mut Program) {
    let scattered = program.edit_in_parallel(|_, _, body| {
        let copy = body.clone();
        std::mem::replace(body, copy)
    });
    in_parallel(scattered, drop);
}

fn check(program: &Program, stage: Stage, pass: &str) -> Result<(), Malformed> {
    if cfg!(debug_assertions) {
        verify_at(program, stage).map_err(|fault| fault.after(pass))
    } else {
        Ok(())
    }
}
