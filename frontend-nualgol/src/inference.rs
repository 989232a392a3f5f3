//! Works out what a specification does not say: the rank of a formal array, the parameters of a
//! formal procedure, and whether a parameter is assigned to or read into.
//!
//! A parameter is known by the span of its name in the heading. Each position in a call of a formal
//! procedure is a parameter too, known by the span of the actual that stands there.

use std::collections::{BTreeMap, BTreeSet};

use algolx_source::Span;

use crate::ast::{Kind, Name, Ty};

#[derive(Clone, Debug)]
pub struct Parameter {
    pub node: Span,
    pub name: String,
    pub kind: Kind,
    pub by_value: bool,
}

/// What the survey of the program has seen.
#[derive(Default)]
pub struct Survey {
    /// A formal parameter is passed on for another.
    pub passes: Vec<(Span, Span)>,
    /// The same, for labels, switches, lists and procedures, which then share their signatures.
    pub joins: Vec<(Span, Span)>,
    /// An array of this rank is passed for a parameter.
    pub arrays: Vec<(Span, usize)>,
    /// A declared procedure is passed for a parameter; a standard one has no list of parameters.
    pub procedures: Vec<(Span, Name, Option<Vec<Parameter>>)>,
    /// A formal procedure is called, at the second span.
    pub calls: Vec<(Span, Span, Vec<Parameter>)>,
    /// The numbers of subscripts with which a formal array is used.
    pub ranks: BTreeMap<Span, BTreeSet<usize>>,
    /// The parameters that are assigned to or, if they are lists, read into.
    pub stored: BTreeSet<Span>,
    /// The name parameters that control a `FOR`.
    pub controlled: BTreeSet<Span>,
    /// The declaration of each name in a directive's list, if there is one in sight.
    pub listed: BTreeMap<Span, Span>,
    pub traits: Traits,
}

/// What the program does anywhere at all.
#[derive(Clone, Copy, Default)]
pub struct Traits {
    /// A format with expressions meets a list or format parameter.
    pub has_travelling_formats: bool,
    /// Some name parameter calls a procedure each time that it is used.
    pub has_calling_names: bool,
    /// A statement with labels has a declared list.
    pub has_stopping_lists: bool,
    pub has_indexed_files: bool,
}

/// One way in which a formal procedure is called. Each becomes a parameter of its own.
pub type Form = Vec<Parameter>;

/// A class of formal procedures that take one of their own class, and so are passed as numbers.
pub struct Numbered {
    /// The procedures that are passed, as they are declared. The first has the number 1.
    pub actuals: Vec<Name>,
    /// The text that holds all the class, unless some other formal procedure is given one of it.
    pub extent: Option<Span>,
}

#[derive(Default)]
pub struct Knowledge {
    numbered: BTreeMap<Span, Numbered>,
    parents: BTreeMap<Span, Span>,
    forms: BTreeMap<Span, Vec<Form>>,
    /// The form of each call, by its place among those of the procedure.
    calls: BTreeMap<Span, usize>,
    ranks: BTreeMap<Span, usize>,
    /// The formal arrays whose use fixes no rank, and that are given arrays of several ranks.
    open_ranks: BTreeSet<Span>,
    stored: BTreeSet<Span>,
    controlled: BTreeSet<Span>,
    pub listed: BTreeMap<Span, Span>,
    pub traits: Traits,
}

/// Arithmetic values of all types can share a position.
fn family(kind: Kind) -> Kind {
    match kind {
        Kind::Simple(ty) if ty.is_arithmetic() => Kind::Simple(Ty::Real),
        other => other,
    }
}

fn has_signature(kind: Kind) -> bool {
    matches!(kind, Kind::Label | Kind::Switch | Kind::List | Kind::Procedure(_))
}

/// The calls of each class of formal procedures, grouped by form.
type Groups = BTreeMap<Span, Vec<Vec<usize>>>;

impl Knowledge {
    pub fn infer(mut survey: Survey) -> Self {
        let listed = std::mem::take(&mut survey.listed);
        let mut known = Self { traits: survey.traits, listed, ..Self::default() };
        survey.joins.iter().for_each(|&(a, b)| _ = known.join(a, b));
        let mut groups = known.group(&survey);
        while known.connect(&mut survey, &groups) {
            groups = known.group(&survey);
        }
        known.settle_forms(&mut survey, &groups);
        known.settle_numbers(&survey);
        let passes: Vec<_> =
            survey.passes.iter().map(|&(a, b)| (known.class(a), known.class(b))).collect();
        known.settle_ranks(&survey, &passes);
        known.stored = known.spread_back(&survey.stored, &passes);
        known.controlled = known.spread_back(&survey.controlled, &passes);
        known
    }

    /// The parameter that stands for all that share signatures with this one.
    pub fn class(&self, mut node: Span) -> Span {
        while let Some(&parent) = self.parents.get(&node) {
            node = parent;
        }
        node
    }

    fn join(&mut self, a: Span, b: Span) -> bool {
        let (a, b) = (self.class(a), self.class(b));
        a != b && self.parents.insert(a.max(b), a.min(b)).is_none()
    }

    fn group(&self, survey: &Survey) -> Groups {
        let shape = |call: usize| survey.calls[call].2.iter().map(|position| family(position.kind));
        let mut groups = Groups::new();
        for (call, (callee, ..)) in survey.calls.iter().enumerate() {
            let forms = groups.entry(self.class(*callee)).or_default();
            match forms.iter_mut().find(|form| shape(form[0]).eq(shape(call))) {
                Some(form) => form.push(call),
                None => forms.push(vec![call]),
            }
        }
        groups
    }

    /// The procedures that are passed for each class of formal procedures.
    fn actuals<'a>(&self, survey: &'a Survey) -> BTreeMap<Span, Vec<Option<&'a [Parameter]>>> {
        let mut actuals: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for (node, _, parameters) in &survey.procedures {
            actuals.entry(self.class(*node)).or_default().push(parameters.as_deref());
        }
        actuals
    }

    /// Joins the positions that meet. Tells whether anything has changed.
    fn connect(&mut self, survey: &mut Survey, groups: &Groups) -> bool {
        let (mut changed, mut evaluated) = (false, BTreeSet::new());
        let actuals = self.actuals(survey);
        for (class, form) in
            groups.iter().flat_map(|(class, forms)| forms.iter().map(move |form| (class, form)))
        {
            let positions = &survey.calls[form[0]].2;
            for (position, other) in
                form.iter().flat_map(|&call| positions.iter().zip(&survey.calls[call].2))
            {
                changed |= self.join(position.node, other.node);
            }
            for actual in actuals.get(class).into_iter().flatten() {
                for (at, position) in positions.iter().enumerate() {
                    let parameter = actual.and_then(|parameters| parameters.get(at));
                    match (position.kind, parameter) {
                        (kind, Some(parameter))
                            if has_signature(kind) && has_signature(parameter.kind) =>
                        {
                            changed |= self.join(position.node, parameter.node);
                        }
                        // A procedure that stands for a value is called without parameters.
                        (Kind::Procedure(_), _) => _ = evaluated.insert(position.node),
                        _ => {}
                    }
                }
            }
        }
        for node in evaluated {
            if !survey
                .calls
                .iter()
                .any(|(callee, _, positions)| *callee == node && positions.is_empty())
            {
                survey.calls.push((node, Span::default(), Vec::new()));
                changed = true;
            }
        }
        changed
    }

    /// A position takes its type and mode from the procedures that are passed, if they agree.
    fn settle_forms(&mut self, survey: &mut Survey, groups: &Groups) {
        let mut passes = Vec::new();
        let actuals = self.actuals(survey);
        for (class, forms) in groups {
            for (number, calls) in forms.iter().enumerate() {
                let mut form = survey.calls[calls[0]].2.clone();
                let arity = form.len();
                let fitting = actuals.get(class).into_iter().flatten();
                let fitting: Vec<_> =
                    fitting.filter(|actual| actual.is_none_or(|all| all.len() == arity)).collect();
                for (at, position) in form.iter_mut().enumerate() {
                    let declared: Vec<_> =
                        fitting.iter().filter_map(|actual| Some(&actual.as_ref()?[at])).collect();
                    let given = calls.iter().map(|&call| survey.calls[call].2[at].kind);
                    let by_name = declared.iter().filter(|parameter| {
                        !parameter.by_value || matches!(parameter.kind, Kind::Array(_))
                    });
                    passes.extend(by_name.map(|parameter| (position.node, parameter.node)));
                    settle_position(position, &declared, given, fitting.len());
                }
                self.calls.extend(calls.iter().map(|&call| (survey.calls[call].1, number)));
                self.forms.entry(*class).or_default().push(form);
            }
        }
        survey.passes.extend(passes);
    }

    fn settle_numbers(&mut self, survey: &Survey) {
        let takes = survey.calls.iter().flat_map(|(callee, _, positions)| {
            let procedures = positions.iter().filter(|it| matches!(it.kind, Kind::Procedure(_)));
            procedures.map(|position| (self.class(*callee), self.class(position.node)))
        });
        let takes = edges(takes);
        for (&class, taken) in &takes {
            if !reached(&takes, taken.clone()).contains(&class) {
                continue;
            }
            let passed = survey.procedures.iter().filter(|(node, ..)| self.class(*node) == class);
            let actuals: BTreeMap<_, _> =
                passed.map(|(_, it, _)| ((it.span, it.key()), it.clone())).collect();
            let is_closed =
                takes.iter().all(|(&other, taken)| other == class || !taken.contains(&class));
            let mut members = self.parents.keys().filter(|&&node| self.class(node) == class);
            let extent =
                members.try_fold(class, |all, node| (all.file == node.file).then(|| all.to(*node)));
            let (actuals, extent) = (actuals.into_values().collect(), extent.filter(|_| is_closed));
            self.numbered.insert(class, Numbered { actuals, extent });
        }
    }

    /// A rank is fixed by subscripts, or by a parameter to which the array is passed on; failing
    /// that, by the arrays that arrive.
    fn settle_ranks(&mut self, survey: &Survey, passes: &[(Span, Span)]) {
        let consistent = survey.ranks.iter().filter(|(_, ranks)| ranks.len() == 1);
        let mut pending: Vec<_> = consistent
            .filter_map(|(&node, ranks)| Some((self.class(node), *ranks.first()?)))
            .collect();
        self.ranks = pending.iter().copied().collect();
        let (sources, targets) =
            (edges(passes.iter().map(|&(a, b)| (b, a))), edges(passes.iter().copied()));
        while let Some((node, rank)) = pending.pop() {
            for &source in sources.get(&node).into_iter().flatten() {
                if *self.ranks.entry(source).or_insert(0) == 0 {
                    self.ranks.insert(source, rank);
                    pending.push((source, rank));
                }
            }
        }
        let mut arriving: BTreeMap<Span, BTreeSet<usize>> = BTreeMap::new();
        pending.extend(survey.arrays.iter().map(|&(node, rank)| (self.class(node), rank)));
        pending.extend(self.ranks.iter().map(|(&node, &rank)| (node, rank)));
        while let Some((node, rank)) = pending.pop() {
            if self.ranks.get(&node).is_none_or(|&fixed| fixed == rank)
                && arriving.entry(node).or_default().insert(rank)
            {
                pending
                    .extend(targets.get(&node).into_iter().flatten().map(|&target| (target, rank)));
            }
        }
        for (node, ranks) in arriving {
            self.ranks.extend(ranks.first().map(|&rank| (node, rank)));
            self.open_ranks.extend((ranks.len() > 1).then_some(node));
        }
    }

    /// `marked`, and every parameter that is passed on for one of them.
    fn spread_back(&self, marked: &BTreeSet<Span>, passes: &[(Span, Span)]) -> BTreeSet<Span> {
        let sources = edges(passes.iter().map(|&(a, b)| (b, a)));
        reached(&sources, marked.iter().map(|&node| self.class(node)).collect())
    }

    pub fn numbered(&self, node: Span) -> Option<&Numbered> {
        self.numbered.get(&self.class(node))
    }

    pub fn forms(&self, node: Span) -> &[Form] {
        self.forms.get(&self.class(node)).map_or(&[], Vec::as_slice)
    }

    /// Which of a formal procedure's forms a call has.
    pub fn form_of(&self, node: Span, call: Span, arity: usize) -> Option<usize> {
        match arity {
            0 => self.forms(node).iter().position(Vec::is_empty),
            _ => self.calls.get(&call).copied(),
        }
    }

    pub fn rank(&self, node: Span) -> usize {
        self.ranks.get(&self.class(node)).copied().unwrap_or(1)
    }

    pub fn has_open_rank(&self, node: Span) -> bool {
        self.open_ranks.contains(&self.class(node))
    }

    pub fn is_stored(&self, node: Span) -> bool {
        self.stored.contains(&self.class(node))
    }

    pub fn is_controlled(&self, node: Span) -> bool {
        self.controlled.contains(&self.class(node))
    }
}

fn edges(pairs: impl Iterator<Item = (Span, Span)>) -> BTreeMap<Span, Vec<Span>> {
    let mut edges: BTreeMap<_, Vec<_>> = BTreeMap::new();
    pairs.for_each(|(from, to)| edges.entry(from).or_default().push(to));
    edges
}

/// The nodes of `pending`, and all that the edges lead to from them.
fn reached(edges: &BTreeMap<Span, Vec<Span>>, mut pending: Vec<Span>) -> BTreeSet<Span> {
    let mut reached = BTreeSet::new();
    while let Some(node) = pending.pop() {
        if reached.insert(node) {
            pending.extend(edges.get(&node).into_iter().flatten());
        }
    }
    reached
}

/// `declared` are the parameters of those of the `actuals` that are not standard procedures.
fn settle_position(
    position: &mut Parameter,
    declared: &[&Parameter],
    given: impl Iterator<Item = Kind>,
    actuals: usize,
) {
    if let Some(first) = declared.first() {
        position.name.clone_from(&first.name);
    }
    let Kind::Simple(own) = position.kind else { return };
    let types: BTreeSet<Ty> = given
        .filter_map(|kind| if let Kind::Simple(ty) = kind { Some(ty) } else { None })
        .collect();
    let widest = types.last().copied().unwrap_or(own);
    let agreed = declared.first().map(|first| first.kind).filter(|&kind| {
        declared.len() == actuals && declared.iter().all(|parameter| parameter.kind == kind)
    });
    position.kind = match agreed {
        Some(Kind::Simple(ty))
            if ty.is_arithmetic() && own.is_arithmetic() && widest.converts_to(ty) =>
        {
            Kind::Simple(ty)
        }
        // A large integer would not survive as a REAL.
        _ if widest == Ty::Real
            && types.len() > 1
            && declared.iter().any(|p| p.kind == Kind::Simple(Ty::Integer)) =>
        {
            Kind::Simple(Ty::Real2)
        }
        _ => Kind::Simple(widest),
    };
    position.by_value =
        own != Ty::String && actuals > 0 && declared.iter().all(|parameter| parameter.by_value);
}
