//! The compile-time messages of table 10-1.

use std::fmt::Display;

use algolx_source::{Diagnostic, Span};

macro_rules! messages {
    ($($number:literal $name:ident $severity:ident $wording:literal,)*) => {
        /// A message of the original compiler.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Message {
            $($name),*
        }

        impl Message {
            /// The original's words and number, with a detail that says more.
            pub fn at(self, span: Span, detail: impl Display) -> Diagnostic {
                match self {
                    $(Self::$name => {
                        Diagnostic::$severity(span, format!($wording, detail)).with_code($number)
                    })*
                }
            }
        }
    };
}

messages! {
    1 IllegalNumber error "illegal number: {}",
    2 IllegalCharacter error "illegal character {}",
    4 ReservedIdentifier error "improper use of reserved identifier: {}",
    5 TooLongString error "too long string: {}",
    6 MissingDelimiter error "missing delimiter: {}",
    7 WrongDelimiter error "wrong delimiter: {}",
    8 ImproperOperand error "improper operand, or operand is missing: {}",
    9 MissingOperand error "missing operand: {}",
    10 IllegalConstruction error "illegal construction: {}",
    11 MissingSpecification error "missing specification of {}",
    15 DoubleSpecification error "double specification of {}",
    16 IllegalValue error "illegal value specification of {}",
    17 MissingFormal error "missing formal parameter {}",
    18 ImproperTermination warning "improper termination: {}",
    19 MissingEnd warning "missing END: {}",
    21 BlockStructure error "improper block structure: {}",
    23 DoubleDeclaration error "double declaration of {}",
    24 MissingDeclaration error "missing declaration of {}",
    30 MixedTypes error "mixed types in left part list: {}",
    31 IllegalParenthesis error "illegal ( after {}",
    32 SubscriptCount error "wrong number of subscripts to array {}",
    33 ImproperType error "improper type in expression: {}",
    34 ParameterKind error "wrong parameter kind to procedure {}",
    35 ParameterType error "wrong parameter type to procedure {}",
    36 IllegalAssignment error "illegal assignment: {}",
    38 ParameterCount error "wrong number of parameters to procedure {}",
    39 BoundType error "improper type in bound pair list of array {}",
    40 ComparedConstants warning "do you want to compare constants? {}",
    41 TypeBeforeThen error "improper type before THEN: {}",
    42 ComplexRelation error "improper relation between complex expressions: {}",
    43 UndefinedTransfer error "undefined transfer function: {}",
    45 ControlledVariable error "improper type of controlled variable {}",
    46 ZeroStep warning "zero step: {}",
    47 ForElementType error "improper type in FOR list element: {}",
    48 SubscriptType error "wrong type of subscript for array {}",
    51 JumpIntoFor error "reference into FOR statement by label {}",
    51 SwitchIntoFor warning "reference into FOR statement by label {}",
    52 RealEquality warning "test for equality between nonintegers may be meaningless: {}",
    57 FormatConstruction error "improper format construction: {}",
    58 ZeroReplicator error "zero replicator: {}",
    59 MissingRightParenthesis error "missing right or extra left parenthesis: {}",
    60 MissingLeftParenthesis error "missing left or extra right parenthesis: {}",
    61 FieldSpecification error "improper field specification: {}",
    62 MissingActivate warning "missing activate within indefinite repeat: {}",
    63 LongField warning "specified field is longer than one line: {}",
    65 RealSubscript warning "time consuming conversion to integer subscript in array {}",
    66 FormatCharacter error "illegal format character {}",
    67 NotImplemented error "this feature is not implemented: {}",
    72 FormalMisuse error "improper use of formal parameter {}",
    73 IntegerOverflow error "conversion to integer causes overflow: {}",
    74 StringParameter error "improper parameter to string {}",
    75 StringParameterCount error "too many parameters to string {}",
    77 InconsistentDimensions warning "inconsistent use of dimensions to array {}",
    79 MissingBegin error "missing BEGIN: {}",
    80 RealIntegerDivide warning "operand for // is not integer: {}",
    81 DivisionByZero error "division by zero: {}",
    90 NotArrayDirective warning "parameter to NOSUBSCRIPTCHECK is not ARRAY: {}",
    91 NotVariableDirective warning "parameter to VALUETRACE cannot be assigned a value: {}",
    92 NotProcedureDirective warning "parameter to PROCEDURETRACE is not a procedure: {}",
    93 NeverAssigned warning "this variable has not been assigned a value: {}",
}
