//! Utility statements and options (9.2, 9.3). None of them changes what a program computes.

use algolx_source::Diagnostic;

use super::{Lowered, Lowering};
use crate::ast::{Directive, Kind, Reference, significant};
use crate::message::Message;

/// About the original compiler's listing and object code, or about warnings.
const WITHOUT_OUTPUT: &[&str] = &[
    "ACCEPTERRORS",
    "ASSEMBLERLISTING",
    "BLOCKMESSAGE",
    "COMPILEABORT",
    "EXTERNALCOMPILATION",
    "NOLINENUMBERS",
    "NOSUBSCRIPTCHECK",
    "NOSYMBOLIC",
    "NOWARNINGS",
    "PUNCHASSEMBLER",
    "SYMBOLIC",
    "TIMING",
    "XQTABORT",
];

const DEBUGGING: &[&str] = &[
    "ERRORDUMP",
    "GOTOTRACE",
    "IFTABLE",
    "IFTRACE",
    "LINETRACE",
    "LISTINPUT",
    "PROCEDURETRACE",
    "TIMECHART",
    "TIMETRACE",
    "VALUEDUMP",
    "VALUETRACE",
];

impl<'a> Lowering<'a> {
    pub(super) fn directive(&mut self, directive: &'a Directive) -> Lowered<()> {
        let Directive::Utility { is_set, actions } = directive else { return Ok(()) };
        for action in actions {
            let name = &action.name;
            let is_among =
                |names: &[&str]| names.iter().any(|known| significant(known) == name.key());
            if is_among(DEBUGGING) && *is_set {
                let warning = Diagnostic::warning(
                    name.span,
                    format!("{name} is not supported, and has no effect"),
                );
                self.warn(warning.with_hint("the program runs without this trace or dump"));
            } else if !is_among(DEBUGGING) && !is_among(WITHOUT_OUTPUT) {
                let error = Message::IllegalConstruction
                    .at(name.span, format_args!("{name} is not a directive"));
                return Err(self.error(error.with_hint("section 9.2 of the manual lists them")));
            }
            self.directive_parameters(action);
        }
        Ok(())
    }

    fn directive_parameters(&mut self, action: &'a Reference) {
        let (message, suits): (_, fn(Kind) -> bool) = match action.name.key() {
            "NOSUBSCRIPTC" => (Message::NotArrayDirective, |kind| matches!(kind, Kind::Array(_))),
            "VALUETRACE" => (Message::NotVariableDirective, |kind| {
                matches!(kind, Kind::Simple(_) | Kind::Array(_))
            }),
            "PROCEDURETRA" => {
                (Message::NotProcedureDirective, |kind| matches!(kind, Kind::Procedure(_)))
            }
            _ => return,
        };
        for reference in action.arguments.iter().filter_map(|parameter| parameter.reference()) {
            // A directive may stand before the block that declares what it names.
            let kind = self.find(&reference.name).and_then(|id| self.symbol(id).kind());
            if kind.is_some_and(|kind| !suits(kind)) {
                self.warn(message.at(reference.span, &reference.name));
            }
        }
    }
}
