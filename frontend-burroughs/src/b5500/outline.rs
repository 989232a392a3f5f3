//! The blocks and the identifiers that a listing shows, as the B5500 deck has them.

use algolx_source::{Outline, SourceFile, parse};

use super::Options;
use super::ast::{Class, Stmt, Type};
use super::deck::Cards;
use super::lex::{self, Kind, Lexed};
use super::model::{Definition, Model, Symbol};
use super::parse::Grammar;
use super::repair::is_standard;
use super::start::{self, Start};

/// As much as can be told of the decks, whatever their errors.
pub fn outline(sources: &[SourceFile]) -> Outline {
    let mut outline = Outline::default();
    for file in sources {
        let cards = Cards::new(file, &Options::default());
        let Ok((likeliest, block)) = start::find(&cards) else { continue };
        let readings = [likeliest].into_iter().chain(block).filter_map(|start| read(&cards, start));
        let Some(Reading { lexed, program, .. }) = readings.min_by_key(|it| it.has_errors) else {
            continue;
        };
        let brackets = lexed.tokens.iter().filter(|token| token.kind != Kind::Eof);
        let brackets: Vec<_> =
            brackets.map(|token| parse::Token { kind: token.kind, span: token.span }).collect();
        outline.add_bracketed(&brackets, &Kind::Begin, &Kind::End);
        for name in &lexed.defines.names {
            outline.declare(name.origin, &name.text, "define");
        }
        for (place, declaration) in &lexed.defines.uses {
            outline.add_use(*place, *declaration);
        }
        if let Some(program) = &program {
            add_names(&Model::new(&cards, &lexed.tokens, program, false).0, &mut outline);
        }
    }
    outline
}

struct Reading {
    lexed: Lexed,
    program: Option<Stmt>,
    has_errors: bool,
}

fn read(cards: &Cards<'_>, start: Start) -> Option<Reading> {
    let lexed = lex::lex(cards, start.offset).ok()?;
    let (program, errors) = Grammar::new(cards.file, &lexed.tokens).program(start.is_fragment);
    Some(Reading { has_errors: !(errors.is_empty() && lexed.faults.is_empty()), lexed, program })
}

/// A name in the text of a DEFINE is used both there and wherever that text is put.
fn add_names(model: &Model<'_>, outline: &mut Outline) {
    for token in model.tokens {
        let Some(symbol) = model.binding(token.at).map(|id| &model[id]) else { continue };
        if symbol.at == token.at {
            outline.declare(token.origin, &token.text, kind(symbol));
            continue;
        }
        for place in [token.origin, token.span] {
            outline.add_use(place, model.tokens[symbol.at].origin);
        }
    }
    for token in model.undeclared.iter().map(|at| &model.tokens[*at]) {
        let kind = if is_standard(&token.text) { "standard" } else { "undefined" };
        for place in [token.origin, token.span] {
            outline.add_undeclared_use(place, &token.text, kind);
        }
    }
}

fn kind(symbol: &Symbol<'_>) -> String {
    let is_foreign = matches!(symbol.definition, Definition::Foreign);
    let ty = symbol.ty.map(|ty| match ty {
        Type::Integer => "integer",
        Type::Real => "real",
        Type::Boolean => "boolean",
        Type::Alpha => "alpha",
    });
    let class = match symbol.class {
        Class::Variable => is_foreign.then_some("monitored fault"),
        Class::Array => Some("array"),
        Class::Procedure if is_foreign => Some("stream procedure"),
        Class::Procedure => Some("procedure"),
        Class::Label => Some("label"),
        Class::Switch => Some("switch"),
        Class::File => Some("file"),
        Class::FileSwitch => Some("switch file"),
        Class::Format => Some("format"),
        Class::FormatSwitch => Some("switch format"),
        Class::List => Some("list"),
        Class::ListSwitch => Some("switch list"),
    };
    let passing = match symbol.definition {
        Definition::Formal(formal) if formal.by_value => Some("value parameter"),
        Definition::Formal(_) if symbol.class == Class::Variable => Some("name parameter"),
        Definition::Formal(_) => Some("parameter"),
        _ => None,
    };
    let words = [symbol.is_own.then_some("own"), ty, class, passing];
    words.into_iter().flatten().collect::<Vec<_>>().join(" ")
}
