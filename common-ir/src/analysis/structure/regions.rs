//! Finds the loops among the labels of one block.
//!
//! The block is cut into pieces at its labels and jumps. A cycle of pieces with one way in is a
//! loop, and one with several is a state machine; the same search is then made inside it. Pieces
//! keep the source's order as far as their jumps allow, so that every remaining `Goto` runs forward
//! and can leave a labelled block.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, BinaryHeap};

use algolx_source::Span;
use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;

use super::super::Forms;
use crate::walk::{rewrite, walk_region};
use crate::{
    Block, Expr, ExprKind, LabelId, Loop, LoopHead, Lowered, Mode, Note, Place, Program, Type,
    diverges,
};

/// Deeper loops and labelled blocks than this could not be read, and would be slow to make and to
/// compile. A block that needs them becomes one state machine.
const DEEPEST: usize = 100;

/// Statements that are entered only at the top, and that end in a jump.
struct Piece {
    label: LabelId,
    is_named: bool,
    code: Block,
}

pub(super) fn structure_block(program: &mut Program, block: &mut Block, forms: Forms) {
    let labels: BTreeSet<_> = block.iter().filter_map(label_of).collect();
    let Some(span) = block.first().map(|e| e.span).filter(|_| !labels.is_empty()) else { return };
    let value = detach_value(program, block, &labels);
    let pieces = cut(program, std::mem::take(block), &labels, span);
    let position = pieces.iter().enumerate().map(|(index, piece)| (piece.label, index)).collect();
    let mut builder = Builder { program, pieces, position, forms, span };
    let everything = (0..builder.pieces.len()).collect();
    let reached = builder.reach(0, &everything);
    builder.keep_notes_of_unreached(&reached);
    *block = if builder.is_too_tangled(&reached) {
        builder.flat(reached)
    } else {
        builder.sequence(&reached)
    };
    block.extend(value);
}

fn label_of(statement: &Expr) -> Option<LabelId> {
    match statement.kind {
        ExprKind::Label(label) => Some(label),
        _ => None,
    }
}

fn jumps_in(code: &[Expr]) -> Vec<LabelId> {
    let mut labels = Vec::new();
    walk_region(code, &mut |e| {
        if let ExprKind::Goto(label) = e.kind {
            labels.push(label);
        }
    });
    labels
}

fn jumps_to(statement: &Expr, labels: &BTreeSet<LabelId>) -> bool {
    jumps_in(std::slice::from_ref(statement)).iter().any(|label| labels.contains(label))
}

/// Takes off the block's value, which has to stay last.
fn detach_value(
    program: &mut Program,
    block: &mut Block,
    labels: &BTreeSet<LabelId>,
) -> Option<Expr> {
    let value = block.pop_if(|last| last.ty.has_value())?;
    if !jumps_to(&value, labels) {
        return Some(value);
    }
    let span = value.span;
    let result = program.add_variable("result", value.ty.clone(), Mode::Local, span);
    block.push(Expr::declare(result, Some(value), span));
    Some(program.load(result, span))
}

/// The first piece is the way in, and the last is the way out.
fn cut(program: &mut Program, block: Block, labels: &BTreeSet<LabelId>, span: Span) -> Vec<Piece> {
    let mut pieces = Vec::new();
    let mut current =
        Piece { label: program.add_label("start", span), is_named: false, code: Vec::new() };
    let mut start_piece = |current: &mut Piece, label: LabelId, is_named: bool, span: Span| {
        let is_heading = |e: &Expr| matches!(e.kind, ExprKind::Note(Note::Comment(_) | Note::Gap));
        let heading = current.code.iter().rposition(|e| !is_heading(e)).map_or(0, |last| last + 1);
        let code = current.code.split_off(heading);
        if !diverges(&current.code) {
            current.code.push(Expr::goto(label, span));
        }
        pieces.push(std::mem::replace(current, Piece { label, is_named, code }));
    };
    let mut has_jumped = false;
    for statement in block {
        if let Some(label) = label_of(&statement) {
            start_piece(&mut current, label, true, statement.span);
            has_jumped = false;
            continue;
        }
        if !statement.is_note() {
            if has_jumped {
                let label = program.add_label("done", statement.span);
                start_piece(&mut current, label, false, statement.span);
            }
            has_jumped = statement.diverges() || jumps_to(&statement, labels);
        }
        current.code.push(statement);
    }
    start_piece(&mut current, program.add_label("done", span), false, span);
    pieces.push(current);
    pieces
}

type Pieces = BTreeSet<usize>;

struct Builder<'a> {
    program: &'a mut Program,
    pieces: Vec<Piece>,
    position: BTreeMap<LabelId, usize>,
    forms: Forms,
    span: Span,
}

impl Builder<'_> {
    fn successors(&self, piece: usize, among: &Pieces) -> Vec<usize> {
        let labels = jumps_in(&self.pieces[piece].code);
        let targets = labels.iter().filter_map(|label| self.position.get(label).copied());
        targets.filter(|target| among.contains(target)).collect()
    }

    /// `start`, and the pieces of `among` that it leads to.
    fn reach(&self, start: usize, among: &Pieces) -> Pieces {
        let mut reached = Pieces::from([start]);
        let mut pending = vec![start];
        while let Some(piece) = pending.pop() {
            pending
                .extend(self.successors(piece, among).into_iter().filter(|&p| reached.insert(p)));
        }
        reached
    }

    fn keep_notes_of_unreached(&mut self, reached: &Pieces) {
        let mut host = 0;
        for piece in 0..self.pieces.len() {
            if reached.contains(&piece) {
                host = piece;
            } else {
                let notes = super::polish::notes_of(&std::mem::take(&mut self.pieces[piece].code));
                self.pieces[host].code.extend(notes);
            }
        }
    }

    fn is_too_tangled(&self, pieces: &Pieces) -> bool {
        let jumps =
            |&from: &usize| self.successors(from, pieces).into_iter().map(move |to| (from, to));
        pieces.len() > DEEPEST
            && super::tangle::depth(&Vec::from_iter(pieces.iter().flat_map(jumps))) > DEEPEST
    }

    /// A machine with a state for the way in and for each label.
    fn flat(&mut self, mut pieces: Pieces) -> Block {
        let way_out = self.pieces.len() - 1;
        pieces.remove(&way_out);
        let is_state = |&piece: &usize| piece == 0 || self.pieces[piece].is_named;
        let states = pieces.iter().copied().filter(is_state).collect();
        let span = self.span;
        let labelled =
            |label, body| vec![Expr::lowered(Lowered::Labelled(label, body), Type::Unit, span)];
        let mut way_in = vec![Expr::goto(self.pieces[0].label, span)];
        let (before, machine) = self.machine(&states, &pieces, &mut way_in);
        let mut whole = labelled(before, way_in);
        whole.extend(machine);
        let mut code = labelled(self.pieces[way_out].label, whole);
        code.append(&mut self.pieces[way_out].code);
        code
    }

    /// The cycles and lone pieces, each with its ways in, and each after all that lead to it.
    fn groups(&self, pieces: &Pieces) -> Vec<(Pieces, Pieces)> {
        if let (Some(&only), 1) = (pieces.first(), pieces.len()) {
            return vec![(Pieces::from([only]), Pieces::new())];
        }
        let mut graph = DiGraphMap::<usize, ()>::new();
        for &piece in pieces {
            graph.add_node(piece);
            for successor in self.successors(piece, pieces) {
                graph.add_edge(piece, successor, ());
            }
        }
        let mut groups: Vec<Pieces> =
            kosaraju_scc(&graph).into_iter().map(Pieces::from_iter).collect();
        groups.sort();
        let members = groups.iter().enumerate();
        let group_of: BTreeMap<_, _> =
            members.flat_map(|(group, pieces)| pieces.iter().map(move |&p| (p, group))).collect();
        let mut entries = vec![Pieces::new(); groups.len()];
        let mut later = vec![Vec::new(); groups.len()];
        let mut waiting = vec![0_usize; groups.len()];
        for (from, to, ()) in graph.all_edges().filter(|(a, b, ())| group_of[a] != group_of[b]) {
            entries[group_of[&to]].insert(to);
            later[group_of[&from]].push(group_of[&to]);
            waiting[group_of[&to]] += 1;
        }
        let mut ready: BinaryHeap<_> =
            (0..groups.len()).filter(|&group| waiting[group] == 0).map(Reverse).collect();
        let mut order = Vec::new();
        while let Some(Reverse(group)) = ready.pop() {
            order.push((std::mem::take(&mut groups[group]), std::mem::take(&mut entries[group])));
            for &next in &later[group] {
                waiting[next] -= 1;
                if waiting[next] == 0 {
                    ready.push(Reverse(next));
                }
            }
        }
        order
    }

    fn sequence(&mut self, pieces: &Pieces) -> Block {
        let mut code = Block::new();
        // For each label, a statement of `code` at or after the first that jumps to it.
        let mut first_jump = BTreeMap::<LabelId, usize>::new();
        for (group, entries) in self.groups(pieces) {
            let Some(&head) = entries.first().or(group.first()) else { continue };
            let is_cycle = !self.successors(head, &group).is_empty();
            let (label, group_code) = if !is_cycle {
                (self.pieces[head].label, std::mem::take(&mut self.pieces[head].code))
            } else if entries.len() == 1 && self.forms == Forms::Plainest {
                (self.pieces[head].label, self.plain_loop(head, &group))
            } else {
                let labels = entries.iter().map(|&entry| self.pieces[entry].label);
                let first = labels.filter_map(|label| first_jump.remove(&label)).min().unwrap_or(0);
                let (label, machine) = self.machine(&entries, &group, &mut code[first..]);
                first_jump.insert(label, first);
                (label, machine)
            };
            if let Some(first) = first_jump.remove(&label) {
                Self::end_block_here(&mut code, first, label, &mut first_jump);
            }
            for statement in group_code {
                for target in jumps_in(std::slice::from_ref(&statement)) {
                    first_jump.entry(target).or_insert(code.len());
                }
                code.push(statement);
            }
        }
        code
    }

    /// Puts `code[first..]` in a block with this label, unless it only runs on into what follows.
    fn end_block_here(
        code: &mut Block,
        first: usize,
        label: LabelId,
        first_jump: &mut BTreeMap<LabelId, usize>,
    ) {
        if let Some(last) = crate::query::last_code_index(code)
            && code[last].kind == ExprKind::Goto(label)
        {
            code.remove(last);
            if first == last {
                return;
            }
        }
        let body = code.split_off(first);
        let span = body.first().map(|e| e.span).unwrap_or_default();
        code.push(Expr::lowered(Lowered::Labelled(label, body), Type::Unit, span));
        first_jump.values_mut().for_each(|index| *index = first.min(*index));
    }

    fn plain_loop(&mut self, head: usize, group: &Pieces) -> Block {
        let entry = self.pieces[head].label;
        let label = self.program.labels.push(self.program.labels[entry].clone());
        for &piece in group {
            rewrite(&mut self.pieces[piece].code, &mut |e| {
                if e.kind == ExprKind::Goto(entry) {
                    *e = Expr::jump(Lowered::Continue(label), e.span);
                }
            });
        }
        let heading = self.pieces[head].code.iter().take_while(|e| e.is_note()).count();
        let mut code: Block = self.pieces[head].code.drain(..heading).collect();
        let repeat =
            Loop { head: LoopHead::Forever, body: self.sequence(group), label: Some(label) };
        code.push(Expr::statement(
            ExprKind::Loop(Box::new(repeat)),
            self.program.labels[entry].span,
        ));
        code
    }

    /// Shares a cycle out among its states: the ways in, and any piece that two of them lead to.
    fn states(&self, entries: &Pieces, group: &Pieces) -> BTreeMap<usize, Pieces> {
        let mut states = entries.clone();
        if self.forms == Forms::General {
            states.extend(group.iter().filter(|&&piece| self.pieces[piece].is_named));
        }
        loop {
            let rest = group - &states;
            let arms: BTreeMap<_, _> = states.iter().map(|&s| (s, self.reach(s, &rest))).collect();
            let mut seen = Pieces::new();
            let common: Pieces =
                arms.values().flatten().copied().filter(|&p| !seen.insert(p)).collect();
            if common.is_empty() {
                return arms;
            }
            states.extend(
                (group - &common).iter().flat_map(|&piece| self.successors(piece, &common)),
            );
        }
    }

    /// The label that stands before the machine, and the machine. Redirects `earlier` code to it.
    fn machine(
        &mut self,
        entries: &Pieces,
        group: &Pieces,
        earlier: &mut [Expr],
    ) -> (LabelId, Block) {
        let arms = self.states(entries, group);
        let labels: BTreeSet<_> = arms.keys().map(|&state| self.pieces[state].label).collect();
        let span = labels.first().map_or(self.span, |&label| self.program.labels[label].span);
        let before = self.program.add_label("enter", span);
        let label = self.program.add_label("run", span);
        let state = self.program.add_variable("step", Type::State(label), Mode::Local, span);
        let redirect = |code: &mut [Expr], jump: &Expr| {
            rewrite(code, &mut |e| {
                if let ExprKind::Goto(target) = e.kind
                    && labels.contains(&target)
                {
                    let next = Expr::lowered(Lowered::State(target), Type::State(label), e.span);
                    let choose = Expr::assign(Place::Variable(state), next, e.span);
                    let jump = Expr { span: e.span, ..jump.clone() };
                    *e = Expr::block(vec![choose, jump], Type::Unit, e.span);
                }
            });
        };
        redirect(earlier, &Expr::goto(before, span));
        for &piece in group {
            redirect(&mut self.pieces[piece].code, &Expr::jump(Lowered::Continue(label), span));
        }
        let arms =
            arms.iter().map(|(&s, arm)| (self.pieces[s].label, self.sequence(arm))).collect();
        let machine = Expr::lowered(Lowered::Dispatch { label, state, arms }, Type::Unit, span);
        (before, vec![machine])
    }
}
