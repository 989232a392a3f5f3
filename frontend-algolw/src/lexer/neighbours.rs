//! What a symbol means only among its neighbours: pairs, stray marks, and words that may be free.

use algolx_source::parse::Token;

use super::Lexed;
use crate::ast::Infix;
use crate::codes::Code;
use crate::token::Symbol;

impl Lexed {
    pub(super) fn finished(mut self) -> Self {
        self.adopt_word("NOT", &Symbol::Not);
        self.adopt_word("BOOLEAN", &Symbol::Logical);
        self.drop_stray_periods();
        let mut tokens: Vec<Token<Symbol>> = Vec::with_capacity(self.tokens.len());
        for token in std::mem::take(&mut self.tokens) {
            let Some(last) = tokens.last_mut() else {
                tokens.push(token);
                continue;
            };
            if let Some(kind) = last.kind.joined(&token.kind) {
                let is_angled = token.kind == Symbol::Operator(Infix::Greater);
                self.needs_june |= kind == Symbol::Bar || is_angled;
                *last = Token { kind, span: last.span.to(token.span) };
            } else if last.kind == Symbol::Semicolon && token.kind == Symbol::Else {
                let warning =
                    Code::SemicolonElse.warning(last.span, "`;` cannot stand before `ELSE`");
                self.diagnostics.push(warning.with_hint("it is ignored"));
                *last = token;
            } else {
                tokens.push(token);
            }
        }
        Self { tokens, ..self }
    }

    /// A period inside a block cannot be the final one, unless nothing follows it.
    fn drop_stray_periods(&mut self) {
        let last = self.tokens.last().map(|token| token.span);
        let mut depth = 0;
        self.tokens.retain(|Token { kind, span }| {
            depth += i32::from(*kind == Symbol::Begin) - i32::from(*kind == Symbol::End);
            let is_stray = *kind == Symbol::Period && depth > 0 && Some(*span) != last;
            if is_stray {
                let warning = Code::Period.warning(*span, "unexpected `.`");
                self.diagnostics.push(warning.with_hint("it is treated as a blank"));
            }
            !is_stray
        });
    }

    /// Reserves a word that February's language leaves free, unless the program declares it.
    fn adopt_word(&mut self, word: &str, symbol: &Symbol) {
        use Symbol::{Close, Colon, Comma, Procedure, Record, Semicolon};
        let is_declared = self.tokens.windows(3).any(|three| {
            three[1].kind.is_word(word)
                && (matches!(three[0].kind, Procedure | Record | Symbol::Array)
                    || matches!(three[2].kind, Comma | Semicolon | Close | Colon))
        });
        for token in &mut self.tokens {
            if !is_declared && token.kind.is_word(word) {
                token.kind = symbol.clone();
                self.needs_june = true;
            }
        }
    }
}
