//! Input and output of one value at a time (A3.5).

use super::units::{CARD, PRINTED_LINE};
use super::{Devices, Io, Machine};
use crate::algol68::character::{decode, encode, fitted};
use crate::algol68::conversion::{self, Layout, Length};
use crate::algol68::error::{OrRaise, within};
use crate::algol68::rows::whole;
use crate::algol68::{Char, Row, RowMut};
use crate::{Float, Integer, stop};

impl Devices {
    /// The next card for `GETI` and its kin, which end the run if there is none.
    #[track_caller]
    fn datum(&self, routine: &str) -> Vec<Char> {
        let card = self.units.take().or_raise(31);
        card.unwrap_or_else(|| self.quit(&format!("END OF FILE IN \"{routine}\"")))
    }

    fn quit(&self, message: &str) -> ! {
        self.units.print(1, &encode(message));
        self.units.display(&encode(message));
        stop()
    }

    #[track_caller]
    fn print_real(&self, value: impl Float, length: Length) {
        let text =
            conversion::write_real(value.to_binary(), Layout::Exponent, 30, length.choose(6, 14));
        self.units.print(1, &encode(&text.or_raise(Layout::Exponent.error_code(length))));
    }
}

/// One value to a card or a line. The end of the cards ends the run, with a message.
impl<M: Machine> Io<M> {
    /// `GETI`.
    #[track_caller]
    pub fn read_int(&self) -> M::Int {
        let card = decode(&self.0.datum("GETI"));
        Integer::from_i64(conversion::read_integer(&card, Length::Short).or_raise(15))
    }

    /// `GETLI`.
    #[track_caller]
    pub fn read_long_int(&self) -> M::LongInt {
        let card = decode(&self.0.datum("GETLI"));
        Integer::from_i64(conversion::read_integer(&card, Length::Long).or_raise(16))
    }

    /// `GETR`.
    #[track_caller]
    pub fn read_real(&self) -> M::Real {
        let card = decode(&self.0.datum("GETR"));
        conversion::read_real(&card, Length::Short).and_then(conversion::nearest).or_raise(19)
    }

    /// `GETLR`.
    #[track_caller]
    pub fn read_long_real(&self) -> M::LongReal {
        let card = decode(&self.0.datum("GETLR"));
        conversion::read_real(&card, Length::Long).and_then(conversion::nearest).or_raise(20)
    }

    /// `GETB`.
    #[track_caller]
    pub fn read_bool(&self) -> bool {
        conversion::read_bool(&decode(&self.0.datum("GETB"))).or_raise(13)
    }

    /// `GETS`: fills a string of up to 80 characters.
    #[track_caller]
    pub fn read_text(&self, row: &mut impl RowMut<Char>) {
        let length = within("the string's length", row.extent().1 as i64, 1, CARD).or_raise(31);
        row.set_elements(0, &fitted(self.0.datum("GETS"), length));
    }

    /// `PUTI` and `PUTLI`.
    pub fn print_int(&self, value: impl Integer) {
        self.0.units.print(1, &encode(&format!("{:20}", value.to_i64())));
    }

    /// `PUTR`.
    #[track_caller]
    pub fn print_real(&self, value: M::Real) {
        self.0.print_real(value, Length::Short);
    }

    /// `PUTLR`.
    #[track_caller]
    pub fn print_long_real(&self, value: M::LongReal) {
        self.0.print_real(value, Length::Long);
    }

    /// `PUTB`.
    pub fn print_bool(&self, value: bool) {
        self.0.units.print(1, &encode(if value { "    'TRUE'" } else { "   'FALSE'" }));
    }

    /// `PUTS`: prints a string of 1 to 132 characters.
    #[track_caller]
    pub fn print(&self, text: &(impl Row<Char> + ?Sized)) {
        let text = whole(text);
        within("the string's length", text.len() as i64, 1, PRINTED_LINE).or_raise(30);
        self.0.units.print(1, &text);
    }

    /// `EOF`: says that a file has ended, and ends the run.
    pub fn end_of_file(&self) -> ! {
        self.0.quit("END OF FILE")
    }
}
