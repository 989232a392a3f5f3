//! Main programs, and what the old system did before it entered one (Deck Setup, 1 and 2).

use algolx_ir::{
    self as ir, Argument, Block, Callee, Expr, ExprKind, I32, Lambda, Nesting, Place, Signature,
    Type,
};
use algolx_source::Span;

use super::blocks::contents;
use super::{Compilation, Lowering, apply};
use crate::ast::Node;
use crate::settings::{Debugging, Settings};
use crate::{Edition, library};

pub struct Main<'a> {
    pub compilation: &'a Compilation<'a>,
    doc: Vec<String>,
    body: Block,
    span: Span,
}

impl<'a> Lowering<'a> {
    pub(super) fn main(
        &mut self,
        node: &Node,
        compilation: &'a Compilation<'a>,
        debugging: Debugging,
    ) -> Main<'a> {
        let (doc, span) = (self.remarks.introduction(node), node.span);
        let procedures = self.aids.listing.clone();
        if let Some(symbols) = self.aids.symbols {
            self.aids.listing.add_main(symbols, node);
        }
        self.open_segment(true, span);
        let value = self.body(node);
        let body = contents(self.require_statement(value, node.last_span()));
        let body = self.main_segment(debugging, body, span);
        self.aids.listing = procedures;
        Main { compilation, doc, body, span }
    }

    /// The statements that run the main programs, one after the other.
    pub(super) fn run(&mut self, mains: Vec<Main<'_>>) -> Block {
        let prelude = std::mem::take(&mut self.prelude);
        let mut block: Block = prelude.values().map(|(_, it)| it.clone()).collect();
        let mains = match <[Main<'_>; 1]>::try_from(mains) {
            Ok([Main { compilation, doc, body, span }]) => {
                let main = self.program.main;
                (self.program.doc, self.program.procedures[main].span) = (doc, span);
                block.extend(self.prologue(&compilation.settings, span).into_iter().chain(body));
                return block;
            }
            Err(mains) => mains,
        };
        let Some(last) = mains.last().map(|main| main.span) else {
            block.extend(self.prologue(&Settings::default(), Span::default()));
            return block;
        };
        let result = Type::Unit;
        let signature = self.program.signatures.push(Signature { parameters: Vec::new(), result });
        for (position, Main { compilation, doc, body, span }) in mains.into_iter().enumerate() {
            // An earlier program may have assigned to a predeclared value.
            for (id, declaration) in prelude.values().filter(|_| position > 0) {
                if let ExprKind::Declare(_, Some(value)) = &declaration.kind {
                    block.push(Expr::assign(Place::Variable(*id), (**value).clone(), span));
                }
            }
            let id = self.program.procedures.push(ir::Procedure {
                name: format!("program_{}", position + 1),
                doc,
                parameters: Vec::new(),
                result: Type::Unit,
                body: self.prologue(&compilation.settings, span).into_iter().chain(body).collect(),
                nesting: Nesting::Inner,
                span,
            });
            let call = Expr::call(Callee::Procedure(id), Vec::new(), Type::Unit, span);
            let body = if compilation.settings.is_only_checked { Vec::new() } else { vec![call] };
            let arguments = vec![
                Argument::Borrowed(self.device(span)),
                Argument::Lambda(Lambda { signature, body }),
            ];
            block.push(Expr::routine(&library::RUN_PROGRAM, arguments, Type::Unit, span));
        }
        block.push(self.on_device(&library::END_DECK, [], Type::Unit, last));
        block
    }

    fn prologue(&self, settings: &Settings, span: Span) -> Block {
        let span = Span { end: span.start, ..span };
        let integer = |value: i32| Expr::integer(value.into(), Type::Number(&I32), span);
        let mut block = Block::new();
        if self.edition == Edition::February && self.depends_on_layout {
            block.push(self.on_device(&library::FEBRUARY_LAYOUT, [], Type::Unit, span));
        }
        if settings.narrow_margin == Some(true) && self.scans_cards {
            block.push(self.on_device(&library::CONTROL, [integer(72)], Type::Unit, span));
        }
        for (routine, limit) in
            [(&library::LIMIT_TIME, settings.seconds), (&library::LIMIT_PAGES, settings.pages)]
        {
            block.extend(limit.map(|limit| apply(routine, [integer(limit)], Type::Unit, span)));
        }
        block
    }
}
