//! Finds the declaration of each name, and lists the calls, stores and loops on the way.

use std::collections::HashMap;

use algolx_source::Diagnostic;

use super::transfers::{Form, Transfer};
use super::{Definition, Facts, Id, Model, Rep, Source, Symbol, TEXT_LENGTH};
use crate::b5500::ast::{Block, Class, Decl, DeclKind, Expr, ExprKind, FormatEntry, Heading, Io};
use crate::b5500::ast::{Stmt, StmtKind, Type};
use crate::b5500::lex::Pos;
use crate::b5500::spelling::is_taken;

pub fn resolve<'a>(model: &mut Model<'a>, program: &'a Stmt) -> Vec<Diagnostic> {
    let mut resolver = Resolver {
        model,
        meanings: HashMap::new(),
        scopes: Vec::new(),
        owner: None,
        own_names: HashMap::new(),
        errors: Vec::new(),
    };
    resolver.scoped(program, |resolver| resolver.statement(program));
    let errors = resolver.errors;
    model.places.sort_unstable();
    errors
}

#[derive(Clone, Copy)]
struct Meaning {
    id: Id,
    /// The compiler made one pass, so a declaration holds only from where it stands.
    from: Pos,
}

struct Resolver<'m, 'a> {
    model: &'m mut Model<'a>,
    /// Innermost last.
    meanings: HashMap<&'a str, Vec<Meaning>>,
    scopes: Vec<Vec<Id>>,
    owner: Option<Id>,
    own_names: HashMap<&'a str, usize>,
    errors: Vec<Diagnostic>,
}

impl<'a> Resolver<'_, 'a> {
    fn text(&self, at: Pos) -> &'a str {
        &self.model.tokens[at].text
    }

    fn error(&mut self, at: Pos, fault: &str, hint: &str) {
        let message = format!("`{}` {fault}", self.text(at));
        self.errors.push(Diagnostic::error(self.model.tokens[at].span, message).with_hint(hint));
    }

    fn symbol(&mut self, id: Id) -> &mut Symbol<'a> {
        &mut self.model.symbols[id.0]
    }

    /// The meaning of a name in the innermost scope alone.
    fn local(&self, at: Pos) -> Option<Id> {
        let id = self.meanings.get(self.text(at))?.last()?.id;
        self.scopes.last()?.binary_search(&id).is_ok().then_some(id)
    }

    fn declare(
        &mut self,
        at: Pos,
        class: Class,
        ty: Option<Type>,
        definition: Definition<'a>,
    ) -> Id {
        if self.local(at).is_some() {
            self.error(at, "is declared twice in this block", "rename or remove one of the two");
        }
        let text = self.text(at);
        let name = match class {
            Class::Switch => format!("GO_TO_{text}"),
            _ if is_taken(text) => format!("{text}_"),
            _ => text.to_owned(),
        };
        let rep = match ty {
            Some(Type::Integer) => Rep::Integer,
            Some(Type::Real) if self.model.is_long(at) => Rep::Long,
            Some(Type::Real) => Rep::Real,
            Some(Type::Boolean) => Rep::Logical,
            Some(Type::Alpha) => Rep::Text(TEXT_LENGTH),
            None => Rep::Unknown,
        };
        let (id, owner, facts) = (Id(self.model.symbols.len()), self.owner, Facts::default());
        let (is_own, formals) = (false, Vec::new());
        let symbol = Symbol { name, at, class, ty, rep, definition, owner, is_own, formals, facts };
        self.model.symbols.push(symbol);
        self.model.bindings[at] = Some(id);
        let meanings = self.meanings.entry(text).or_default();
        meanings.last().into_iter().for_each(|outer| self.model.facts(outer.id).hidden_at.push(at));
        meanings.push(Meaning { id, from: at });
        self.scopes.last_mut().into_iter().for_each(|scope| scope.push(id));
        id
    }

    /// An OWN variable moves to the outermost block, where its name must be the only one.
    fn make_own(&mut self, id: Id, is_outermost: bool) {
        if is_outermost {
            return;
        }
        let text = self.text(self.model[id].at);
        let count = self.own_names.entry(text).or_default();
        *count += 1;
        let name = if *count == 1 { format!("{text}_OWN") } else { format!("{text}_OWN{count}") };
        let symbol = self.symbol(id);
        (symbol.name, symbol.owner, symbol.is_own) = (name, None, true);
    }

    /// What a name means at `at`.
    fn look_up(&mut self, name: &str, at: Pos) -> Option<Id> {
        let meanings = self.meanings.get(name)?;
        let Some(found) = meanings.iter().rposition(|meaning| meaning.from <= at) else {
            return meanings.last().map(|meaning| meaning.id);
        };
        // In Algol W a later declaration would hide the one that is meant.
        for later in &meanings[found + 1..] {
            let symbol = &mut self.model.symbols[later.id.0];
            if !symbol.is_own {
                symbol.name = format!("{name}_{}", self.model.tokens[symbol.at].line + 1);
            }
        }
        Some(meanings[found].id)
    }

    fn bind(&mut self, at: Pos) -> Option<Id> {
        let Some(id) = self.look_up(self.text(at), at) else {
            self.model.undeclared.push(at);
            return None;
        };
        self.model.bindings[at] = Some(id);
        self.model.facts(id).uses.push(at);
        Some(id)
    }

    /// Works within a new scope, which is that of the labels in `stmt`.
    fn scoped(&mut self, stmt: &'a Stmt, work: impl FnOnce(&mut Self)) {
        self.scopes.push(Vec::new());
        match &stmt.kind {
            StmtKind::Block(block) if !block.declarations.is_empty() => {}
            _ => self.place_labels(stmt),
        }
        work(self);
        self.close_scope();
    }

    fn close_scope(&mut self) {
        for id in self.scopes.pop().unwrap_or_default() {
            let symbol = &self.model[id];
            let is_lost =
                symbol.class == Class::Label && matches!(symbol.definition, Definition::None);
            if let Some(&at) = symbol.facts.uses.first().filter(|_| is_lost) {
                self.error(at, "labels no statement of its block", "put the label before one");
            }
            self.meanings.get_mut(self.text(self.model[id].at)).and_then(Vec::pop);
        }
    }

    /// A label belongs to the smallest block that has declarations, and not to a compound
    /// statement as in Algol W (paper, 5.2). One that has no declaration gets one.
    fn place_labels(&mut self, stmt: &'a Stmt) {
        if let StmtKind::Labelled(_) = stmt.kind {
            let at = stmt.first;
            let is_free = |id: &Id| {
                let symbol = &self.model[*id];
                symbol.class == Class::Label && matches!(symbol.definition, Definition::None)
            };
            let id = self.local(at).filter(is_free).unwrap_or_else(|| {
                let id = self.declare(at, Class::Label, None, Definition::None);
                self.backdate(at, 0);
                id
            });
            self.symbol(id).definition = Definition::Place(at);
            self.model.bindings[at] = Some(id);
            self.model.places.push((at, id));
        }
        for child in stmt.children() {
            if !matches!(&child.kind, StmtKind::Block(block) if !block.declarations.is_empty()) {
                self.place_labels(child);
            }
        }
    }

    fn backdate(&mut self, name: Pos, from: Pos) {
        if let Some(meaning) = self.meanings.get_mut(self.text(name)).and_then(|all| all.last_mut())
        {
            meaning.from = meaning.from.min(from);
        }
    }

    fn block(&mut self, stmt: &'a Stmt, block: &'a Block) {
        self.scopes.push(Vec::new());
        block.declarations.iter().for_each(|declaration| self.declare_names(declaration, stmt));
        for declaration in &block.declarations {
            match declaration.kind {
                DeclKind::Forward(name) if self.local(name).is_some() => self.backdate(name, name),
                DeclKind::Forward(name) => {
                    self.error(name, "is declared FORWARD, but never in full", "add its body");
                }
                _ => {}
            }
        }
        self.place_labels(stmt);
        stmt.expressions().into_iter().for_each(|bound| self.expression(bound));
        block.declarations.iter().for_each(|declaration| self.declaration(declaration));
        block.statements.iter().for_each(|statement| self.statement(statement));
        self.close_scope();
    }

    fn declare_names(&mut self, declaration: &'a Decl, block: &'a Stmt) {
        let mut declare = |at, class, ty, definition| self.declare(at, class, ty, definition);
        let mut owns = Vec::new();
        match &declaration.kind {
            DeclKind::Variables { is_own, ty, names } => {
                for name in names {
                    let id = declare(*name, Class::Variable, Some(*ty), Definition::None);
                    owns.extend(is_own.then_some(id));
                }
            }
            DeclKind::Arrays { is_own, ty, segments } => {
                for segment in segments {
                    for name in &segment.names {
                        let bounds = Definition::Bounds(&segment.bounds, block);
                        owns.extend(is_own.then_some(declare(
                            *name,
                            Class::Array,
                            Some(*ty),
                            bounds,
                        )));
                    }
                }
            }
            DeclKind::Labels(names) => {
                names
                    .iter()
                    .for_each(|name| _ = declare(*name, Class::Label, None, Definition::None));
            }
            DeclKind::Switch { class, name, entries } => {
                declare(*name, *class, None, Definition::Entries(entries.iter().collect()));
            }
            DeclKind::FormatSwitch { name, entries } => {
                let named = entries.iter().filter_map(FormatEntry::named).collect();
                declare(*name, Class::FormatSwitch, None, Definition::Entries(named));
            }
            DeclKind::Files(files) => files.iter().for_each(|file| {
                declare(file.name, Class::File, None, Definition::File(file.medium));
            }),
            DeclKind::Formats(formats) => formats.iter().for_each(|(name, phrases)| {
                declare(*name, Class::Format, None, Definition::Format(phrases));
            }),
            DeclKind::Lists(lists) => lists.iter().for_each(|(name, items)| {
                declare(*name, Class::List, None, Definition::Body(items));
            }),
            DeclKind::Procedure(heading, body) => {
                declare(heading.name, Class::Procedure, heading.ty, Definition::Body(body));
            }
            DeclKind::Stream { name, ty } => {
                declare(*name, Class::Procedure, *ty, Definition::Foreign);
            }
            DeclKind::Monitor(faults) => faults.iter().for_each(|name| {
                declare(*name, Class::Variable, None, Definition::Foreign);
            }),
            DeclKind::Define | DeclKind::Forward(_) | DeclKind::Dump(_) => {}
        }
        owns.into_iter().for_each(|id| self.make_own(id, block.first == 0));
    }

    fn declaration(&mut self, declaration: &'a Decl) {
        match &declaration.kind {
            DeclKind::Switch { entries, .. } => entries.iter().for_each(|e| self.expression(e)),
            DeclKind::FormatSwitch { entries, .. } => {
                entries.iter().filter_map(FormatEntry::named).for_each(|e| self.expression(e));
            }
            DeclKind::Lists(lists) => {
                for (name, items) in lists {
                    let outer = std::mem::replace(&mut self.owner, self.model.binding(*name));
                    self.statement(items);
                    self.owner = outer;
                }
            }
            DeclKind::Procedure(heading, body) => self.procedure(heading, body),
            DeclKind::Dump(dump) if !self.model.no_debug => {
                self.bind(dump.file);
                dump.items.iter().chain([&dump.period]).for_each(|item| self.expression(item));
                if let Some(label) = self.local(dump.label) {
                    self.model.bindings[dump.label] = Some(label);
                    self.model.facts(label).dumps.push(dump);
                }
            }
            _ => {}
        }
    }

    fn procedure(&mut self, heading: &'a Heading, body: &'a Stmt) {
        let procedure = self.model.binding(heading.name);
        let outer = std::mem::replace(&mut self.owner, procedure);
        self.scopes.push(Vec::new());
        for formal in &heading.formals {
            let Some(specified) = &formal.specification else {
                self.error(formal.name, "has no specification", "give its type after the heading");
                continue;
            };
            let id = self.declare(
                formal.name,
                specified.class,
                specified.ty,
                Definition::Formal(formal),
            );
            procedure.into_iter().for_each(|procedure| self.symbol(procedure).formals.push(id));
        }
        self.scoped(body, |resolver| resolver.statement(body));
        self.close_scope();
        self.owner = outer;
    }

    fn statement(&mut self, stmt: &'a Stmt) {
        match &stmt.kind {
            StmtKind::Block(block) if !block.declarations.is_empty() => {
                return self.block(stmt, block);
            }
            StmtKind::Io(io) => return self.transfer(stmt, io),
            _ => stmt.expressions().into_iter().for_each(|expr| self.expression(expr)),
        }
        match &stmt.kind {
            StmtKind::For(looped) => {
                self.model.loops.push((stmt, self.owner));
                for element in &looped.elements {
                    self.store(&looped.variable, Source::Value(&element.start));
                    element.step.iter().for_each(|s| self.store(&looped.variable, Source::Step(s)));
                }
            }
            StmtKind::Fill(row, values) => {
                values.iter().for_each(|value| self.store(row, Source::Value(value)));
            }
            StmtKind::Double(parts) => {
                let targets = self.model.double_targets(parts);
                targets.into_iter().for_each(|target| self.store(target, Source::Number));
            }
            _ => {}
        }
        stmt.children().into_iter().for_each(|child| self.statement(child));
    }

    fn store(&mut self, target: &'a Expr, source: Source<'a>) {
        let Some(id) = self.model.stored(target) else { return };
        let source = match (&target.kind, source) {
            (ExprKind::Field(_), Source::Value(value)) => Source::Part(target, value),
            _ => source,
        };
        self.model.facts(id).results += 1;
        self.model.stores.push((id, source));
    }

    fn expression(&mut self, expr: &'a Expr) {
        let id = if expr.is_named() { self.bind(expr.first) } else { None };
        expr.parts().iter().for_each(|part| self.expression(part));
        match (&expr.kind, id) {
            (ExprKind::Call(arguments), Some(callee)) => self.model.calls.push((callee, arguments)),
            (ExprKind::Assign(parts), _) => self.store(&parts[0], Source::Value(&parts[1])),
            _ => {}
        }
    }

    fn transfer(&mut self, stmt: &'a Stmt, io: &'a Io) {
        io.arguments.iter().for_each(|argument| self.statement(argument));
        io.carriage.iter().chain(&io.end_of_file).for_each(|expr| self.expression(expr));
        let mut transfer = Transfer::new(self.model, stmt, io);
        // A plain list is written out where it is used, if its names mean the same there.
        if let Some(list) = self.model.plain_list(transfer.items) {
            let is_same = |at: Pos| match self.model.bindings[at] {
                Some(id) => self.look_up(self.text(at), stmt.first) == Some(id),
                None => self.look_up(self.text(at), stmt.first).is_none(),
            };
            if !matches!(transfer.form, Form::Unformatted) && (list.first..list.end).all(is_same) {
                transfer.items = std::slice::from_ref(list);
            }
        }
        self.model.transfers.insert(stmt.first, transfer);
    }
}
