use super::{DataLines, Interface, Register};
use core::marker::PhantomData;
use embedded_hal::delay::DelayNs;
use embedded_hal::digital::{Error, ErrorType, OutputPin};

// One cycle that suits every controller: the NT7108 sets the set-up and the pulse, and the ST7066U
// the total.
const SET_UP_NS: u32 = 300;
const PULSE_NS: u32 = 450;
const REST_NS: u32 = 450;

/// A four- or eight-bit parallel bus on GPIO pins. Tie a single chip select active.
///
/// ```
/// # use dotglass_emulator::{Bus, Line, bench::Bench};
/// use dotglass_driver::interface::{OpenDrain, Parallel};
/// # let bench = Bench::new("wh1602b", Bus::M6800Bits4).unwrap();
/// # let [rs, rw, e] = [Line::Rs, Line::Rw, Line::E].map(|line| bench.pin(line));
/// # let ([d4, d5, d6, d7], delay) = (bench.data_pins(), bench.delay());
///
/// // With R/W wired, the drivers poll the busy flag.
/// let bus = Parallel::m6800(rs, e, OpenDrain([d4, d5, d6, d7]), delay).with_read(rw);
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Parallel<RS, S, L, D, R, const I8080: bool, const READS: bool> {
    rs: RS,
    strobe: S,
    lines: L,
    delay: D,
    read_pin: R,
}

/// Stands for a read pin that is tied off: R/W low, or RD high.
#[derive(Clone, Debug, PartialEq)]
pub struct Tied<E>(PhantomData<E>);

impl<E: Error> ErrorType for Tied<E> {
    type Error = E;
}

impl<E: Error> OutputPin for Tied<E> {
    fn set_low(&mut self) -> Result<(), E> {
        Ok(())
    }

    fn set_high(&mut self) -> Result<(), E> {
        Ok(())
    }
}

impl<RS, S, L: DataLines, D> Parallel<RS, S, L, D, Tied<L::Error>, false, false> {
    /// A 6800 bus, whose strobe is E.
    pub const fn m6800(rs: RS, e: S, lines: L, delay: D) -> Self {
        Self { rs, strobe: e, lines, delay, read_pin: Tied(PhantomData) }
    }
}

impl<RS, S, L: DataLines, D> Parallel<RS, S, L, D, Tied<L::Error>, true, false> {
    /// An 8080 bus, whose strobe is WR.
    pub const fn i8080(rs: RS, wr: S, lines: L, delay: D) -> Self {
        Self { rs, strobe: wr, lines, delay, read_pin: Tied(PhantomData) }
    }
}

impl<RS, S, L, D, R, const I8080: bool, const READS: bool> Parallel<RS, S, L, D, R, I8080, READS> {
    /// Adds R/W on a 6800 bus, or RD on an 8080 one. Reads also need lines that can be read.
    pub fn with_read<P>(self, pin: P) -> Parallel<RS, S, L, D, P, I8080, true> {
        Parallel {
            rs: self.rs,
            strobe: self.strobe,
            lines: self.lines,
            delay: self.delay,
            read_pin: pin,
        }
    }

    /// Gives the peripherals back.
    pub fn release(self) -> (RS, S, L, D, R) {
        (self.rs, self.strobe, self.lines, self.delay, self.read_pin)
    }
}

impl<E, RS, S, L, D, R, const I8080: bool, const READS: bool> Parallel<RS, S, L, D, R, I8080, READS>
where
    RS: OutputPin<Error = E>,
    S: OutputPin<Error = E>,
    L: DataLines<Error = E>,
    D: DelayNs,
    R: OutputPin<Error = E>,
{
    /// Every 8080 control line idles high, and every 6800 one low.
    fn set_active(pin: &mut impl OutputPin<Error = E>, active: bool) -> Result<(), E> {
        pin.set_state((active != I8080).into())
    }

    fn write_cycle(&mut self, register: Register, bits: u8) -> Result<(), E> {
        Self::set_active(&mut self.read_pin, false)?;
        self.rs.set_state((register == Register::Data).into())?;
        self.lines.drive(bits)?;
        self.delay.delay_ns(SET_UP_NS);
        Self::set_active(&mut self.strobe, true)?;
        self.delay.delay_ns(PULSE_NS);
        Self::set_active(&mut self.strobe, false)?;
        self.delay.delay_ns(REST_NS);
        Ok(())
    }

    fn set_read_strobe(&mut self, active: bool) -> Result<(), E> {
        if I8080 {
            Self::set_active(&mut self.read_pin, active)
        } else {
            Self::set_active(&mut self.strobe, active)
        }
    }

    fn read_cycle(&mut self, register: Register) -> Result<u8, E> {
        self.lines.float()?;
        self.rs.set_state((register == Register::Data).into())?;
        // R/W high, or RD still idle.
        self.read_pin.set_high()?;
        self.delay.delay_ns(SET_UP_NS);
        self.set_read_strobe(true)?;
        self.delay.delay_ns(PULSE_NS);
        let bits = self.lines.sample();
        self.set_read_strobe(false)?;
        self.delay.delay_ns(REST_NS);
        bits
    }
}

impl<E, RS, S, L, D, R, const I8080: bool, const READS: bool> Interface
    for Parallel<RS, S, L, D, R, I8080, READS>
where
    RS: OutputPin<Error = E>,
    S: OutputPin<Error = E>,
    L: DataLines<Error = E>,
    D: DelayNs,
    R: OutputPin<Error = E>,
{
    type Error = E;

    fn write(&mut self, register: Register, bytes: &[u8]) -> Result<(), E> {
        const { assert!(L::WIDTH == 4 || L::WIDTH == 8, "a parallel bus has four or eight data lines") };
        for byte in bytes {
            if self.is_four_bit() {
                self.write_cycle(register, byte >> 4)?;
            }
            self.write_cycle(register, *byte)?;
        }
        Ok(())
    }

    fn delay_us(&mut self, microseconds: u32) {
        self.delay.delay_us(microseconds);
    }

    fn is_four_bit(&self) -> bool {
        L::WIDTH == 4
    }

    fn write_nibble(&mut self, nibble: u8) -> Result<(), E> {
        self.write_cycle(Register::Command, nibble << (L::WIDTH - 4))
    }

    fn can_read(&self) -> bool {
        READS && L::CAN_READ
    }

    fn read(&mut self, register: Register) -> Result<u8, E> {
        let first = self.read_cycle(register)?;
        Ok(if self.is_four_bit() { first << 4 | self.read_cycle(register)? } else { first })
    }

    /// Only idles the strobes, which a HAL may have handed over in either state.
    fn reset(&mut self, _microseconds: u32) -> Result<(), E> {
        Self::set_active(&mut self.strobe, false)?;
        Self::set_active(&mut self.read_pin, false)
    }
}
