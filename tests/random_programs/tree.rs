//! Program text with just enough structure for the shrinker.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Integer,
    Logical,
    Real,
    Character,
    String,
    /// A reference to one class, which is null only as a fault.
    Node,
    /// A reference to either of two classes, or null.
    Either,
}

impl Type {
    pub fn spelling(self) -> &'static str {
        match self {
            Self::Integer => "integer",
            Self::Logical => "logical",
            Self::Real => "long real",
            Self::Character => "string(1)",
            Self::String => "string(4)",
            Self::Node => "reference(node)",
            Self::Either => "reference(node, leaf)",
        }
    }
}

/// What a piece of text is. One piece can stand in for another of the same sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Statement,
    Value(Type),
    /// The parameter with this number, or an argument for it.
    Parameter(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    /// One after the other. None can be left out, which protects what makes a program end.
    Fixed,
    Sorted(Sort),
    /// Declarations or statements, each on its own line and followed by a semicolon.
    Lines,
    /// In parentheses, unless there are none, and with this between them.
    Parenthesised(&'static str),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Tree {
    Text(String),
    Group(Layout, Vec<Tree>),
}

/// Joins texts and trees.
macro_rules! tree {
    ($($part:expr),* $(,)?) => {
        $crate::tree::Tree::Group($crate::tree::Layout::Fixed, vec![$($part.into()),*])
    };
}

pub(crate) use tree;

impl<T: Into<String>> From<T> for Tree {
    fn from(text: T) -> Self {
        Self::Text(text.into())
    }
}

impl Tree {
    pub fn lines(items: Vec<Self>) -> Self {
        Self::Group(Layout::Lines, items)
    }

    pub fn parenthesised(separator: &'static str, items: Vec<Self>) -> Self {
        Self::Group(Layout::Parenthesised(separator), items)
    }

    pub fn sorted(self, sort: Sort) -> Self {
        Self::Group(Layout::Sorted(sort), vec![self])
    }

    pub fn sort(&self) -> Option<Sort> {
        match self {
            Self::Group(Layout::Sorted(sort), _) => Some(*sort),
            _ => None,
        }
    }

    pub fn children(&self) -> &[Self] {
        match self {
            Self::Text(_) => &[],
            Self::Group(_, children) => children,
        }
    }

    pub fn source(&self) -> String {
        let mut text = String::new();
        self.write(&mut text, 0);
        text + "\n"
    }

    fn write(&self, text: &mut String, depth: usize) {
        let line_break = |depth| format!("\n{}", "  ".repeat(depth));
        match self {
            Self::Text(part) => text.push_str(&part.replace('\n', &line_break(depth))),
            Self::Group(Layout::Fixed | Layout::Sorted(_), parts) => {
                parts.iter().for_each(|part| part.write(text, depth));
            }
            Self::Group(Layout::Lines, items) => {
                for item in items {
                    text.push_str(&line_break(depth + 1));
                    item.write(text, depth + 1);
                    text.push(';');
                }
            }
            Self::Group(Layout::Parenthesised(separator), items) => {
                for (position, item) in items.iter().enumerate() {
                    text.push_str(if position == 0 { "(" } else { separator });
                    item.write(text, depth + 1);
                }
                if !items.is_empty() {
                    text.push(')');
                }
            }
        }
    }
}
