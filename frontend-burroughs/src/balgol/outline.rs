//! The nesting and the identifiers that a listing shows.
//!
//! A name has one meaning throughout a procedure or the main program (chapter VII), so it is enough
//! to look each one up among the names that the resolver found there.

use std::collections::HashSet;

use algolx_source::parse::Token;
use algolx_source::{Comments, Outline, SourceFile, Span};

use super::ast::{self, Number, TypeEntry};
use super::builtins::Builtin;
use super::deck::Deck;
use super::lexer::{self, Kind, Word};
use super::resolve::{self, Layout};
use super::tree::{
    Class, Definition, FormalId, LabelId, Meaning, Names, Parameter, Routine, Storage, Tree,
    VariableId,
};
use super::{Options, parser};

/// As much as can be told of the sources, whatever their errors.
pub fn outline(sources: &[SourceFile]) -> Outline {
    let mut outline = Outline::default();
    for file in sources {
        let ignored = &mut Vec::new();
        let tokens = lexer::lex(&Deck::new(file, ignored), ignored).tokens;
        add_compounds(&tokens, &mut outline);
        let statements = parser::parse(file, tokens.clone(), ignored);
        let layout =
            Layout { file, comments: Comments::new(Vec::new()), after_gaps: HashSet::new() };
        let tree = resolve::resolve(&statements, layout, &[], &Options::default(), ignored);
        for Token { kind, span } in &tokens {
            let name = match kind {
                Kind::Name(name) => name,
                Kind::Number(Number::Integer(name)) if tree.numeric_labels.contains(span) => name,
                _ => continue,
            };
            match identify(&tree, name, *span) {
                (Some(declaration), kind) if declaration == *span => {
                    outline.declare(*span, name, kind)
                }
                (Some(declaration), _) => outline.add_use(*span, declaration),
                (None, kind) => outline.add_undeclared_use(*span, name, kind),
            }
        }
    }
    outline
}

#[derive(PartialEq)]
enum Opener {
    Compound(Span),
    Either,
    /// A bracket of a formula or a declaration.
    Other,
}

/// `BEGIN` and `(` are the same bracket, and `END` may also close an `EITHER` (chapters IV and VI).
fn add_compounds(tokens: &[Token<Kind>], outline: &mut Outline) {
    let mut open = Vec::new();
    let mut starts_statement = true;
    for Token { kind, span } in tokens {
        let is_among_statements = open.last() != Some(&Opener::Other);
        let is_compound = parser::opens(kind) && starts_statement && is_among_statements;
        match kind {
            _ if is_compound => open.push(Opener::Compound(*span)),
            _ if parser::opens(kind) => open.push(Opener::Other),
            _ if parser::closes(kind) => {
                if let Some(Opener::Compound(start)) = open.pop() {
                    outline.add_block(start.to(*span));
                }
            }
            Kind::Word(Word::Either) => open.push(Opener::Either),
            Kind::Word(Word::Otherwise) if starts_statement => {
                open.pop_if(|last| *last == Opener::Either);
            }
            _ => {}
        }
        starts_statement = is_compound || matches!(kind, Kind::Semicolon | Kind::Colon);
    }
    for opener in open {
        if let (Opener::Compound(start), Some(last)) = (opener, tokens.last()) {
            outline.add_block(start.to(last.span));
        }
    }
}

/// Where a name is declared, if anywhere, and its kind.
type Identity = (Option<Span>, String);

fn identify(tree: &Tree, name: &str, span: Span) -> Identity {
    let encloses = |routine: &Routine| (routine.span.start..routine.span.end).contains(&span.start);
    let is_here = |scope: &&Names| scope.owner.is_none_or(|owner| encloses(&tree.routines[owner]));
    // The main program's names come last.
    let Some(scope) = tree.scopes.iter().find(is_here) else { return undefined() };
    let mut type_declaration = None;
    for (kind, entry) in scope.type_entries.iter().rev() {
        match entry {
            TypeEntry::Prefix(prefix) if prefix.span == span => {
                return (Some(span), format!("{} prefix", type_name(*kind)));
            }
            TypeEntry::Name(typed) if typed.text == name => {
                type_declaration = Some((Some(typed.span), type_name(*kind).to_owned()));
            }
            _ => {}
        }
    }
    let headings =
        tree.routines.values().filter(|it| matches!(it.class, Class::Function | Class::External));
    let mut parameters = headings.filter(|it| encloses(it)).flat_map(|routine| &routine.parameters);
    let dummy = parameters.find_map(|parameter| match *parameter {
        Parameter::Variable(id) => (tree.variables[id].name == name).then(|| variable(tree, id)),
        Parameter::Formal(id) => {
            let is_written = tree.formals[id].span == span && tree.formals[id].name == name;
            is_written.then(|| formal(tree, id))
        }
    });
    let procedure = tree.procedures.get(name).copied();
    let heading = procedure.filter(|procedure| tree.routines[*procedure].name_span == span);
    let meaning = (heading.map(Meaning::Routine))
        .or_else(|| scope.meanings.get(name).copied())
        .or(procedure.map(Meaning::Routine))
        .or_else(|| Builtin::named(name).map(Meaning::Builtin));
    dummy.unwrap_or_else(|| match meaning {
        Some(Meaning::Variable(id)) => match (variable(tree, id), scope.owner) {
            ((None, kind), _) if type_declaration.is_some() => {
                (type_declaration.and_then(|it| it.0), kind)
            }
            ((None, kind), Some(owner)) => {
                (None, format!("{kind} in {}", tree.routines[owner].name))
            }
            (identity, _) => identity,
        },
        Some(Meaning::Routine(id)) => routine(&tree.routines[id]),
        Some(Meaning::Formal(id)) => formal(tree, id),
        Some(Meaning::Label(id)) => label(tree, id),
        Some(Meaning::Builtin(Builtin::Library(_) | Builtin::Read | Builtin::Write)) => {
            (None, "library procedure".to_owned())
        }
        Some(Meaning::Builtin(_)) => (None, "intrinsic function".to_owned()),
        None => type_declaration.unwrap_or_else(undefined),
    })
}

fn undefined() -> Identity {
    (None, "undefined".to_owned())
}

fn type_name(kind: ast::Kind) -> &'static str {
    match kind {
        ast::Kind::Integer => "integer",
        ast::Kind::Real => "floating",
        ast::Kind::Boolean => "boolean",
    }
}

/// A simple variable has no declaration but that of its type.
fn variable(tree: &Tree, id: VariableId) -> Identity {
    let variable = &tree.variables[id];
    let role = match (&variable.storage, variable.rank) {
        (Storage::Input { .. }, _) => "input parameter",
        (Storage::Address, 0) => "output parameter",
        (Storage::Address, _) => "array parameter",
        (_, 0) => return (None, type_name(variable.kind).to_owned()),
        _ => "array",
    };
    (Some(variable.span), format!("{} {role}", type_name(variable.kind)))
}

fn formal(tree: &Tree, id: FormalId) -> Identity {
    let formal = &tree.formals[id];
    let kind = if formal.kind.is_some() { "function parameter" } else { "label parameter" };
    (Some(formal.span), kind.to_owned())
}

fn routine(routine: &Routine) -> Identity {
    let class = match routine.class {
        Class::Procedure => "procedure",
        Class::Function => "function",
        Class::External => "external procedure",
        Class::Subroutine => "subroutine",
        Class::Input => "input data set",
        Class::Output => "output data set",
    };
    let kind = match routine.has_value() {
        true => format!("{} {class}", type_name(routine.kind)),
        false => class.to_owned(),
    };
    (Some(routine.name_span), kind)
}

fn label(tree: &Tree, id: LabelId) -> Identity {
    let label = &tree.labels[id];
    let kind = match &label.definition {
        None => return undefined(),
        Some(Definition::Routine(id)) => return routine(&tree.routines[*id]),
        Some(Definition::Formal(id)) => return formal(tree, *id),
        Some(Definition::Statement) => "label",
        Some(Definition::Segment) => "segment",
        Some(Definition::Format { .. }) => "format",
    };
    (Some(label.span), kind.to_owned())
}
