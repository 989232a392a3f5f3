//! The directives and option letters (9.2, 9.3), and the stretches of text in which each is on.

use algolx_source::{Diagnostic, Severity, Span};

use crate::ast::{self, Directive, Item, ItemKind, Name, significant};

/// The warning that option Y is about.
const NEVER_ASSIGNED: &str = "93";

/// The warning that cards are ignored, which is too important to silence.
const CARDS_IGNORED: &str = "18";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    ErrorDump,
    GotoTrace,
    IfTable,
    IfTrace,
    LineTrace,
    ListInput,
    ProcedureTrace,
    TimeChart,
    TimeTrace,
    ValueDump,
    ValueTrace,
    ExternalCompilation,
    NoWarnings,
    NoWarningOfUnassigned,
    /// Only its parameters are checked.
    NoSubscriptCheck,
    /// About the original's listing, object code or operating system.
    Idle,
}

const DIRECTIVES: &[(&str, Action)] = &[
    ("ACCEPTERRORS", Action::NoWarnings),
    ("ASSEMBLERLISTING", Action::Idle),
    ("BLOCKMESSAGE", Action::Idle),
    ("COMPILEABORT", Action::Idle),
    ("ERRORDUMP", Action::ErrorDump),
    ("EXTERNALCOMPILATION", Action::ExternalCompilation),
    ("GOTOTRACE", Action::GotoTrace),
    ("IFTABLE", Action::IfTable),
    ("IFTRACE", Action::IfTrace),
    ("LINETRACE", Action::LineTrace),
    ("LISTINPUT", Action::ListInput),
    ("NOLINENUMBERS", Action::Idle),
    ("NOSUBSCRIPTCHECK", Action::NoSubscriptCheck),
    ("NOSYMBOLIC", Action::Idle),
    ("NOWARNINGS", Action::NoWarnings),
    ("PROCEDURETRACE", Action::ProcedureTrace),
    ("PUNCHASSEMBLER", Action::Idle),
    ("SYMBOLIC", Action::Idle),
    ("TIMECHART", Action::TimeChart),
    ("TIMETRACE", Action::TimeTrace),
    ("TIMING", Action::Idle),
    ("VALUEDUMP", Action::ValueDump),
    ("VALUETRACE", Action::ValueTrace),
    ("XQTABORT", Action::Idle),
];

impl Action {
    pub fn named(name: &Name) -> Option<Self> {
        let known = DIRECTIVES.iter().find(|(spelling, _)| significant(spelling) == name.key());
        known.map(|&(_, action)| action)
    }

    pub fn of_letter(letter: char) -> Self {
        match letter {
            'A' | 'N' | 'V' => Self::NoWarnings,
            'E' => Self::ExternalCompilation,
            'I' => Self::ListInput,
            'Y' => Self::NoWarningOfUnassigned,
            _ => Self::Idle,
        }
    }
}

impl Directive {
    /// What it turns on or off, each with its parameters.
    pub fn actions(&self) -> impl Iterator<Item = (Action, &[ast::Expr])> {
        let named =
            self.named.iter().filter_map(|it| Some((Action::named(&it.name)?, &*it.arguments)));
        named.chain(self.letters.chars().map(|letter| (Action::of_letter(letter), &[][..])))
    }
}

struct Setting<'a> {
    /// From the directive to the end of its element.
    reach: Span,
    action: Action,
    is_set: bool,
    parameters: &'a [ast::Expr],
}

/// Where each action is turned on or off, in the order of the text.
#[derive(Default)]
pub struct Ranges<'a>(Vec<Setting<'a>>);

impl<'a> Ranges<'a> {
    pub fn of(elements: &'a [ast::Element]) -> Self {
        let mut ranges = Self::default();
        for element in elements {
            let reach = element.cards;
            let from_cards = |&action| Setting { reach, action, is_set: true, parameters: &[] };
            ranges.0.extend(element.options.iter().map(from_cards));
            element.block.items.iter().for_each(|item| ranges.note(item, reach));
        }
        ranges
    }

    fn note(&mut self, item: &'a Item, element: Span) {
        match &item.kind {
            ItemKind::Directive(directive) => {
                let (reach, is_set) =
                    (Span { start: item.span.start, ..element }, directive.is_set);
                let setting = |(action, parameters)| Setting { reach, action, is_set, parameters };
                self.0.extend(directive.actions().map(setting));
            }
            ItemKind::Declaration(ast::Declaration::Procedure(procedure)) => {
                procedure.body.iter().for_each(|body| self.note(body, element));
            }
            other => other.inner_items().for_each(|inner| self.note(inner, element)),
        }
    }

    /// Whether any of the actions is set anywhere.
    pub fn has(&self, actions: &[Action]) -> bool {
        self.0.iter().any(|setting| setting.is_set && actions.contains(&setting.action))
    }

    pub fn is_on(&self, action: Action, at: Span) -> bool {
        self.is_on_for(action, at, |_| true)
    }

    /// For an action that takes a list of names: the last directive decides that has no list, or
    /// whose list has a name that `is_meant`.
    pub fn is_on_for(&self, action: Action, at: Span, is_meant: impl Fn(&Name) -> bool) -> bool {
        let decides = |Setting { reach, parameters, action: own, .. }: &&Setting<'_>| {
            let mut names = parameters.iter().filter_map(ast::Expr::reference);
            let takes_names = matches!(action, Action::ValueTrace | Action::ProcedureTrace);
            *own == action
                && reach.file == at.file
                && (reach.start..=reach.end).contains(&at.start)
                && (!takes_names || parameters.is_empty() || names.any(|it| is_meant(&it.name)))
        };
        self.0.iter().rfind(decides).is_some_and(|setting| setting.is_set)
    }

    /// Only the original compiler's own warnings, which have numbers, can be silenced.
    pub fn silences(&self, diagnostic: &Diagnostic) -> bool {
        let is_on = |action| self.is_on(action, diagnostic.span);
        diagnostic.severity == Severity::Warning
            && match diagnostic.code.as_deref() {
                None | Some(CARDS_IGNORED) => false,
                Some(NEVER_ASSIGNED) if is_on(Action::NoWarningOfUnassigned) => true,
                Some(_) => is_on(Action::NoWarnings),
            }
    }
}
