//! What the user is told about each construct that is not translated in full.

use crate::b5500::flag::Advice;

// These go with a flag.

pub const UNLIKE_PROCEDURES: Advice = Advice(
    "the procedures that are passed for this parameter have parameters of different types",
    "give them the same specifications",
);
pub const LABEL_VALUE: Advice = Advice(
    "a label that is passed by VALUE is chosen at the call, which Algol W cannot do",
    "keep the switch's index or the condition in a variable, and pass the label by name",
);
pub const OTHER_TYPE: Advice = Advice(
    "Algol W wants this array or procedure to have exactly the type of the formal parameter",
    "give both the same type in the deck",
);
pub const NESTED_STORE: Advice = Advice(
    "this variable is not of its parameter's type, and its subscripts hold a call like this one",
    "give the variable and the parameter the same type",
);
pub const BOUNDS: Advice = Advice(
    "the bounds of this array are needed here, and are not known",
    "declare it with bounds that do not change, or write out the subscripts",
);
pub const STREAM: Advice = Advice(
    "a STREAM procedure works on the characters of B5500 words",
    "write it again with STRING variables and substrings",
);
pub const MONITOR: Advice = Advice(
    "Algol W has no MONITOR",
    "put WRITE statements where the values change, or use an exception record for a fault",
);
pub const OWN_BOUNDS: Advice = Advice(
    "an OWN array moves to the outermost block, where this bound cannot be evaluated",
    "give it constant bounds that are large enough",
);
pub const LOCAL_BOUND: Advice = Advice(
    "in Algol W a bound cannot use what the array's own block declares",
    "declare the array in an inner block",
);
pub const DOUBLE: Advice = Advice(
    "this DOUBLE statement does not store each value as soon as it is complete",
    "write it as assignments to LONG REAL variables",
);
pub const DUMP: Advice = Advice(
    "only a DUMP of variables, at a label of its own block, is translated",
    "put WRITE statements at the label",
);
pub const BIT_STRING: Advice = Advice(
    "this constant is a pattern of bits, and not an integer",
    "write its value in decimal, or use a BITS variable",
);
pub const WIDE: Advice = Advice(
    "this needs more than the 32 bits of an Algol W integer",
    "declare the variable REAL in the deck: a LONG REAL holds every B5500 integer exactly",
);
pub const FILL_SUBSCRIPTS: Advice = Advice(
    "this FILL would evaluate its subscripts once for each value",
    "assign the subscripts to variables first",
);
pub const LONG_STRING: Advice = Advice(
    "this string fills more than one word",
    "keep the text in a STRING variable, or part it into strings of six characters",
);
pub const PHRASE: Advice = Advice(
    "this format has a phrase that is not translated: D, O, S, T, U or V, or on input \
     `*` or a string",
    "use the phrases A, E, F, I, L, R and X",
);
pub const BOTH_WAYS: Advice = Advice(
    "this parameter is used for both input and output, which need different procedures",
    "pass it twice, once for each",
);
pub const SYSTEM: Advice = Advice(
    "this calls on the B5500's operating system",
    "remove it, or write a procedure that does its work",
);
pub const ENTERED_LOOP: Advice = Advice(
    "a GO TO leads into this FOR statement, which has no defined meaning",
    "write the loop out with labels and assignments",
);
pub const LIST_CLAUSE: Advice = Advice(
    "this FOR clause may read, print or jump in the middle of its list",
    "assign its values to variables first",
);
pub const ELSEWHERE: Advice = Advice(
    "a name here is not declared in the deck",
    "add its declaration to the deck and translate again",
);
pub const RAW_BITS: Advice = Advice(
    "this depends on how the B5500 laid out its 48-bit words",
    "only constant fields of integers and of characters are translated; compute the value in \
     another way, or use BITS",
);
pub const PART_SUBSCRIPTS: Advice = Advice(
    "storing this partial word would evaluate its subscripts twice",
    "assign the subscripts to variables first",
);
pub const OTHER_FILE: Advice = Advice(
    "this file is neither the card reader nor the printer, which are all that Algol W has",
    "keep its records in an array, or move them to the reader or the printer",
);
pub const RAW_RECORD: Advice = Advice(
    "this moves words without a format, as the B5500 laid them out",
    "give it a format; for whole cards there is READCARD",
);
pub const FORMAT_INDEX: Advice = Advice(
    "the index of this format has an effect, or is changed by the list",
    "assign it to a variable of its own first",
);
pub const REWIND: Advice =
    Advice("Algol W cannot go back over its cards", "keep what is read again in an array");
pub const RECORD: Advice = Advice(
    "Algol W reads its cards once each, and in order",
    "read the card into a STRING with READCARD, and take its fields from there",
);

// These are only warnings: the translation runs as it is.

pub const DATE: Advice = Advice(
    "Algol W has no date, so TIME(0) becomes \"00000\"",
    "put in a date of the form \"YYDDD\" if the program needs one",
);
pub const CHANNEL_TIME: Advice = Advice(
    "Algol W does not time input and output, so TIME(3) becomes 0",
    "nothing need be done unless the program depends on it",
);
pub const OVERPRINT: Advice = Advice(
    "Algol W cannot hold the paper, so the next line is printed below this one",
    "join the two formats if they make one line",
);
pub const CHANNEL: Advice = Advice(
    "Algol W has no carriage tape, so the paper moves by one line here",
    "write empty lines if the distance matters",
);
