//! Follows blocks and declarations in a stream of tokens, to tell where a DEFINE holds. The
//! parser cannot do it, since a defined text may be any fragment.

use std::collections::HashMap;
use std::rc::Rc;

use algolx_source::Span;

use super::token::{Kind, PHRASE_LETTERS, Token};

pub struct Definition {
    /// Where its name was punched.
    pub origin: Span,
    pub parameters: Vec<String>,
    pub text: Vec<Token>,
}

#[derive(Clone, Copy, PartialEq)]
enum Extent {
    Block,
    /// A procedure, up to the `;` of its heading or of a specification.
    Heading,
    AfterSpecification,
    Body,
}

/// Where the stream stands in a declaration.
#[derive(Clone, Copy, PartialEq)]
struct Declaring {
    declarator: Kind,
    /// The depth of brackets at which commas part the declared names.
    level: isize,
    expects_name: bool,
}

#[derive(Default)]
pub struct Scopes {
    /// The meanings of each name, innermost last. `None` is a declaration other than a DEFINE.
    meanings: HashMap<String, Vec<Option<Rc<Definition>>>>,
    open: Vec<(Extent, Vec<String>)>,
    declaring: Option<Declaring>,
    brackets: isize,
    in_format: bool,
    previous: Option<Kind>,
    pub blocks: usize,
}

impl Scopes {
    pub fn declare(&mut self, name: &str, definition: Option<Definition>) {
        self.meanings.entry(name.to_owned()).or_default().push(definition.map(Rc::new));
        if let Some((_, names)) = self.open.last_mut() {
            names.push(name.to_owned());
        }
    }

    /// Whether the next name stands for itself: it is being declared, or is a phrase of a format.
    pub fn takes_literally(&self, name: &str) -> bool {
        let width = name.strip_prefix(|letter| PHRASE_LETTERS.contains(letter));
        let is_phrase = width.is_some_and(|width| width.bytes().all(|byte| byte.is_ascii_digit()));
        (self.in_format && is_phrase)
            || self.declaring.is_some_and(|declaring| declaring.expects_name)
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.meanings.get(name).is_some_and(|meanings| !meanings.is_empty())
    }

    pub fn definition(&self, name: &str) -> Option<Rc<Definition>> {
        self.meanings.get(name)?.last()?.clone()
    }

    fn close(&mut self) -> Option<Extent> {
        let (extent, names) = self.open.pop()?;
        for name in names {
            self.meanings.get_mut(&name).and_then(Vec::pop);
        }
        Some(extent)
    }

    /// Takes note of the next token of the expanded program.
    pub fn pass(&mut self, token: &Token) {
        self.follow_extents(token.kind);
        self.brackets += token.kind.nesting();
        self.follow_declaration(token);
        self.in_format = match (token.kind, self.declaring) {
            (_, Some(Declaring { declarator: Kind::Format, .. })) => self.brackets > 0,
            (Kind::Less, _) => matches!(self.previous, Some(Kind::Comma | Kind::Open)),
            (Kind::Greater | Kind::Semicolon, _) => false,
            _ => self.in_format,
        };
        self.previous = Some(token.kind);
    }

    fn follow_extents(&mut self, kind: Kind) {
        if let Some((extent @ Extent::AfterSpecification, _)) = self.open.last_mut() {
            let specifies = kind.is_declarator() || kind == Kind::Value;
            *extent = if specifies { Extent::Heading } else { Extent::Body };
        }
        match (kind, self.open.last_mut()) {
            (Kind::Begin, _) => {
                self.open.push((Extent::Block, Vec::new()));
                self.blocks += 1;
            }
            (Kind::End, _) if self.blocks > 0 => {
                while self.close().is_some_and(|extent| extent != Extent::Block) {}
                self.blocks -= 1;
            }
            (Kind::Semicolon, Some((extent @ Extent::Heading, _))) => {
                *extent = Extent::AfterSpecification;
            }
            (Kind::Semicolon, Some((Extent::Body, _))) => _ = self.close(),
            _ => {}
        }
    }

    fn follow_declaration(&mut self, token: &Token) {
        if token.kind == Kind::Semicolon {
            (self.declaring, self.brackets) = (None, 0);
        } else if token.kind.is_declarator() && self.brackets == 0 {
            self.declaring =
                Some(Declaring { declarator: token.kind, level: 0, expects_name: true });
        } else if let Some(mut declaring) = self.declaring {
            let expected = std::mem::take(&mut declaring.expects_name);
            let mut goes_on = true;
            match token.kind {
                Kind::Name if expected => {
                    declaring.expects_name = matches!(token.text.as_str(), "IN" | "OUT");
                    self.declare(&token.text, None);
                }
                Kind::Open if declaring.declarator == Kind::Procedure && declaring.level == 0 => {
                    self.open.push((Extent::Heading, Vec::new()));
                    declaring = Declaring { level: 1, expects_name: true, ..declaring };
                }
                // `REAL(B)` is a function, and a switch's entries are not declarations.
                Kind::Open if expected => goes_on = false,
                Kind::Arrow if self.brackets == 0 => goes_on = declaring.declarator == Kind::Format,
                Kind::Comma => declaring.expects_name = self.brackets == declaring.level,
                _ => {}
            }
            self.declaring = goes_on.then_some(declaring);
        }
    }
}
