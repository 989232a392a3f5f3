//! Fieldata, the six-bit character code.

/// The characters in the order of their codes.
const CHARACTERS: [char; 64] = [
    '@', '[', ']', '#', 'Δ', ' ', 'A', 'B', 'C', 'D', 'E', 'F', 'G', 'H', 'I', 'J', 'K', 'L', 'M',
    'N', 'O', 'P', 'Q', 'R', 'S', 'T', 'U', 'V', 'W', 'X', 'Y', 'Z', ')', '-', '+', '<', '=', '>',
    '&', '$', '*', '(', '%', ':', '?', '!', ',', '\\', '0', '1', '2', '3', '4', '5', '6', '7', '8',
    '9', '\'', ';', '/', '.', '◊', '≠',
];

/// The code of a character. A small letter has that of its capital.
pub fn code(character: char) -> Option<u8> {
    match character.to_ascii_uppercase() {
        letter @ 'A'..='Z' => Some(letter as u8 - b'A' + 6),
        digit @ '0'..='9' => Some(digit as u8),
        other => CHARACTERS.iter().position(|&known| known == other).map(|code| code as u8),
    }
}

/// The character with the code in the low six bits.
pub fn character(code: u8) -> char {
    CHARACTERS[usize::from(code & 0o77)]
}
