//! What a parsed deck means: its names, and the facts that decide how each repair is made.

mod arrays;
mod effects;
mod links;
mod liveness;
mod loops;
mod names;
mod transfers;
mod words;

use std::collections::{BTreeSet, HashMap, HashSet};
use std::ops::Index;

use algolx_source::Diagnostic;

pub use self::arrays::Lower;
use self::effects::{Alias, Effects};
pub use self::transfers::{Direction, Form, Transfer};
pub use self::words::{TEXT_LENGTH, WORD_BITS};
use super::ast::{Class, Dump, Expr, ExprKind, Formal, Medium, Phrase, Stmt, Type};
use super::deck::Cards;
use super::lex::{Kind, Pos, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(usize);

/// The Algol W type of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rep {
    Integer,
    Real,
    Long,
    Logical,
    /// The last so many characters of a word whose others are zeros.
    Text(usize),
    /// Of something that has been flagged or reported.
    Unknown,
}

#[derive(Default)]
pub enum Definition<'a> {
    #[default]
    None,
    /// An array's bounds, and the block that declares it.
    Bounds(&'a [[Expr; 2]], &'a Stmt),
    /// A procedure's body, or a list's items.
    Body(&'a Stmt),
    Entries(Vec<&'a Expr>),
    Format(&'a [Phrase]),
    File(Medium),
    /// Where a label stands.
    Place(Pos),
    Formal(&'a Formal),
    /// A STREAM procedure or a monitored fault.
    Foreign,
}

pub struct Symbol<'a> {
    /// Its name in Algol W. Every made-up name has a `_`, which no B5500 name can have.
    pub name: String,
    pub at: Pos,
    pub class: Class,
    pub ty: Option<Type>,
    pub rep: Rep,
    pub definition: Definition<'a>,
    /// The procedure whose activations each have their own copy.
    pub owner: Option<Id>,
    pub is_own: bool,
    pub formals: Vec<Id>,
    pub facts: Facts<'a>,
}

#[derive(Default)]
pub struct Facts<'a> {
    pub uses: Vec<Pos>,
    /// The declarations of the same name within its scope.
    pub hidden_at: Vec<Pos>,
    /// How many statements give a typed procedure its value.
    pub results: usize,
    /// What is passed for a formal parameter, anywhere in the deck.
    pub actuals: Vec<&'a Expr>,
    pub is_assigned: bool,
    /// A name parameter that is assigned to, and stands for a variable of another type.
    pub has_setter: bool,
    /// The subscripts of a formal array that do not count from the actual array's lower bound.
    pub shifted: Vec<usize>,
    /// How a file, format or list is used.
    pub directions: Vec<Direction>,
    /// A real that only ever holds integers, so that its partial words are an integer's.
    pub is_whole: bool,
    /// A Boolean that may hold more than one bit.
    pub is_bits: bool,
    pub dumps: Vec<&'a Dump>,
    roots: BTreeSet<Id>,
    summary: Effects,
    alias: Alias,
}

/// What is put into a variable, an array or a procedure's result.
#[derive(Clone, Copy)]
enum Source<'a> {
    Value(&'a Expr),
    /// A partial word, and its new value.
    Part(&'a Expr, &'a Expr),
    /// The step of a FOR statement.
    Step(&'a Expr),
    /// Whatever a formal parameter that stands for it holds.
    Formal(Id),
    /// A field of a card, and the width of the format's widest A phrase.
    Card(Option<u32>),
    Number,
}

pub struct Model<'a> {
    pub tokens: &'a [Token],
    cards: &'a Cards<'a>,
    /// Whether the deck's debugging aids are left out.
    pub no_debug: bool,
    symbols: Vec<Symbol<'a>>,
    bindings: Vec<Option<Id>>,
    /// The names that are used but not declared, which have no binding.
    pub undeclared: Vec<Pos>,
    transfers: HashMap<Pos, Transfer<'a>>,
    calls: Vec<(Id, &'a [Expr])>,
    stores: Vec<(Id, Source<'a>)>,
    /// Each FOR statement, and the procedure or list that it is in.
    loops: Vec<(&'a Stmt, Option<Id>)>,
    /// The labels, in the order in which they stand.
    places: Vec<(Pos, Id)>,
    counted_loops: HashSet<Pos>,
    read_before_set: HashSet<Id>,
    pub reader: Option<Id>,
    pub printer: Option<Id>,
}

impl<'a> Index<Id> for Model<'a> {
    type Output = Symbol<'a>;

    fn index(&self, id: Id) -> &Symbol<'a> {
        &self.symbols[id.0]
    }
}

impl<'a> Model<'a> {
    /// Resolves the names, and gives the errors in declarations too.
    pub fn new(
        cards: &'a Cards<'a>,
        tokens: &'a [Token],
        program: &'a Stmt,
        no_debug: bool,
    ) -> (Self, Vec<Diagnostic>) {
        let mut model = Self {
            tokens,
            cards,
            no_debug,
            symbols: Vec::new(),
            bindings: vec![None; tokens.len()],
            undeclared: Vec::new(),
            transfers: HashMap::new(),
            calls: Vec::new(),
            stores: Vec::new(),
            loops: Vec::new(),
            places: Vec::new(),
            counted_loops: HashSet::new(),
            read_before_set: HashSet::new(),
            reader: None,
            printer: None,
        };
        let errors = names::resolve(&mut model, program);
        (model, errors)
    }

    /// Finds the facts, for a program with no errors.
    pub fn analyse(&mut self, program: &'a Stmt) {
        self.link_actuals();
        self.follow_transfers();
        self.summarise_effects();
        self.choose_representations();
        self.find_setters();
        self.find_shifts();
        self.choose_loops(program);
    }

    fn ids(&self) -> impl Iterator<Item = Id> + use<> {
        (0..self.symbols.len()).map(Id)
    }

    fn facts(&mut self, id: Id) -> &mut Facts<'a> {
        &mut self.symbols[id.0].facts
    }

    pub fn kind(&self, at: Pos) -> Kind {
        self.tokens[at].kind
    }

    pub fn is_long(&self, at: Pos) -> bool {
        self.cards.lines[self.tokens[at].line].settings.long
    }

    /// What the name at a token stands for.
    pub fn binding(&self, at: Pos) -> Option<Id> {
        self.bindings[at]
    }

    /// What a variable, call or designator names.
    pub fn head(&self, expr: &Expr) -> Option<Id> {
        self.bindings[expr.first].filter(|_| expr.is_named())
    }

    /// The variable or array that a store into `target` changes.
    pub fn stored(&self, target: &Expr) -> Option<Id> {
        match &target.kind {
            ExprKind::Field(parts) => self.head(&parts[0]),
            _ => self.head(target),
        }
    }

    /// The simple variable or the array of which `expr` is an element.
    pub fn variable(&self, expr: &Expr) -> Option<Id> {
        self.head(expr).filter(|id| matches!(self[*id].class, Class::Variable | Class::Array))
    }

    /// Whether a GO TO outside a statement leads to a label within it.
    pub fn is_jumped_into(&self, stmt: &Stmt) -> bool {
        self.labels_in(stmt).any(|label| label.facts.uses.iter().any(|at| !stmt.contains(*at)))
    }

    fn labels_in(&self, stmt: &Stmt) -> impl Iterator<Item = &Symbol<'a>> {
        let index = |at: Pos| self.places.partition_point(|(place, _)| *place < at);
        self.places[index(stmt.first)..index(stmt.end)].iter().map(|(_, label)| &self[*label])
    }

    /// The value of an expression of numbers alone.
    pub fn number(&self, expr: &Expr) -> Option<f64> {
        let value = match &expr.kind {
            ExprKind::Number if expr.first < expr.last => self.octal_string(expr)? as f64,
            ExprKind::Number => {
                let text = &self.tokens[expr.first].text;
                let one = if text.starts_with('@') { "1" } else { "" };
                format!("{one}{}", text.replace('@', "e")).parse().ok()?
            }
            ExprKind::Parenthesised(inner) => self.number(inner)?,
            ExprKind::Unary(inner) => match self.kind(expr.first) {
                Kind::Minus => -self.number(inner)?,
                _ => self.number(inner)?,
            },
            ExprKind::Binary(parts) => {
                let (right, left) = (self.number(&parts[1])?, self.number(&parts[0])?);
                match self.kind(parts[0].last + 1) {
                    Kind::Plus => left + right,
                    Kind::Minus => left - right,
                    Kind::Times => left * right,
                    Kind::Slash => left / right,
                    Kind::Div => (left / right).trunc(),
                    Kind::Mod => left % right,
                    Kind::Star => left.powf(right),
                    _ => return None,
                }
            }
            _ => return None,
        };
        Some(value).filter(|value| value.is_finite())
    }

    /// The same, rounded as for a subscript, if it is one of Algol W's integers.
    pub fn constant(&self, expr: &Expr) -> Option<i64> {
        let rounded = (self.number(expr)? + 0.5).floor();
        (rounded.abs() <= f64::from(i32::MAX)).then_some(rounded as i64)
    }

    /// `3"17"`
    pub fn octal_string(&self, expr: &Expr) -> Option<u64> {
        let digits = &self.tokens[expr.last].text;
        u64::from_str_radix(digits, 8).ok().filter(|_| self.tokens[expr.first].text == "3")
    }
}

impl Symbol<'_> {
    pub fn is_formal(&self) -> bool {
        matches!(self.definition, Definition::Formal(_))
    }

    /// Whether it is a formal parameter that stands for its actual one.
    pub fn is_by_name(&self) -> bool {
        let is_copied = |formal: &Formal| formal.by_value && self.class == Class::Variable;
        matches!(self.definition, Definition::Formal(formal) if !is_copied(formal))
    }

    pub fn is_file(&self) -> bool {
        matches!(self.class, Class::File | Class::FileSwitch)
    }
}

impl Rep {
    pub fn is_real(self) -> bool {
        matches!(self, Self::Real | Self::Long)
    }
}
