use embedded_hal::digital::{InputPin, OutputPin};

/// The four or eight data lines of a parallel bus, lowest first.
///
/// Arrays and tuples of output pins can write, and [`OpenDrain`] pins can also read. Implement it
/// for a whole GPIO port to set every line at once.
pub trait DataLines {
    /// What can go wrong.
    type Error;

    /// 4 or 8.
    const WIDTH: usize;

    /// Whether `float` and `sample` work.
    const CAN_READ: bool = false;

    /// Puts the low `WIDTH` bits on the lines.
    fn drive(&mut self, bits: u8) -> Result<(), Self::Error>;

    /// Lets the controller drive the lines.
    fn float(&mut self) -> Result<(), Self::Error> {
        self.drive(0xFF)
    }

    /// The levels of the lines.
    fn sample(&mut self) -> Result<u8, Self::Error> {
        Ok(0)
    }
}

impl<P: OutputPin, const N: usize> DataLines for [P; N] {
    type Error = P::Error;
    const WIDTH: usize = N;

    fn drive(&mut self, bits: u8) -> Result<(), P::Error> {
        self.iter_mut()
            .enumerate()
            .try_for_each(|(bit, pin)| pin.set_state((bits >> bit & 1 == 1).into()))
    }
}

macro_rules! tuple_of_pins {
    ($width:literal: $($pin:ident $bit:tt)*) => {
        impl<E, $($pin: OutputPin<Error = E>),*> DataLines for ($($pin),*) {
            type Error = E;
            const WIDTH: usize = $width;

            fn drive(&mut self, bits: u8) -> Result<(), E> {
                $(self.$bit.set_state((bits >> $bit & 1 == 1).into())?;)*
                Ok(())
            }
        }
    };
}

tuple_of_pins!(4: P0 0 P1 1 P2 2 P3 3);
tuple_of_pins!(8: P0 0 P1 1 P2 2 P3 3 P4 4 P5 5 P6 6 P7 7);

/// Open-drain pins with pull-ups: embedded-hal has no other pin that both sides can drive.
#[derive(Clone, Debug, PartialEq)]
pub struct OpenDrain<P, const N: usize>(pub [P; N]);

impl<P: OutputPin + InputPin, const N: usize> DataLines for OpenDrain<P, N> {
    type Error = P::Error;
    const WIDTH: usize = N;
    const CAN_READ: bool = true;

    fn drive(&mut self, bits: u8) -> Result<(), P::Error> {
        self.0.drive(bits)
    }

    fn sample(&mut self) -> Result<u8, P::Error> {
        self.0.iter_mut().rev().try_fold(0, |bits, pin| Ok(bits << 1 | u8::from(pin.is_high()?)))
    }
}
