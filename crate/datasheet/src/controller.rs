//! The register of controllers.

use crate::instruction::Instruction;
use crate::{Bus, Nanos, nt7108, ssd1362, st7066u, uc1608};
use core::ops::RangeInclusive;

/// A controller chip.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Controller {
    /// Sitronix's HD44780-compatible character controller.
    St7066u,
    /// Neotec's KS0108-compatible column driver, used in pairs.
    Nt7108,
    /// UltraChip's 240 x 128 controller.
    Uc1608,
    /// Solomon Systech's 256 x 64 grey-scale OLED controller.
    Ssd1362,
}

/// What every controller's datasheet has to say.
pub(crate) struct Sheet {
    pub name: &'static str,
    pub buses: &'static [Bus],
    pub power_on_wait: Nanos,
    pub reset_pulse: Option<Nanos>,
    pub oscillator: Option<RangeInclusive<u32>>,
    pub cycle_6800: Nanos,
    pub cycle_8080: Option<Nanos>,
}

impl Controller {
    const fn sheet(self) -> &'static Sheet {
        match self {
            Self::St7066u => &st7066u::SHEET,
            Self::Nt7108 => &nt7108::SHEET,
            Self::Uc1608 => &uc1608::SHEET,
            Self::Ssd1362 => &ssd1362::SHEET,
        }
    }

    /// The name on the datasheet.
    pub const fn name(self) -> &'static str {
        self.sheet().name
    }

    /// Its buses; the first is the default.
    pub const fn buses(self) -> &'static [Bus] {
        self.sheet().buses
    }

    /// Its instruction table.
    pub const fn instructions(self) -> &'static [Instruction] {
        // Apart from the sheets, so that a program which explains nothing is spared their text.
        match self {
            Self::St7066u => st7066u::INSTRUCTIONS,
            Self::Nt7108 => nt7108::INSTRUCTIONS,
            Self::Uc1608 => uc1608::INSTRUCTIONS,
            Self::Ssd1362 => ssd1362::INSTRUCTIONS,
        }
    }

    /// The row of that table for an instruction's first byte.
    pub fn instruction(self, opcode: u8) -> Option<&'static Instruction> {
        self.instructions().iter().find(|instruction| instruction.matches(opcode))
    }

    /// How long a host should wait after power-on.
    pub const fn power_on_wait(self) -> Nanos {
        self.sheet().power_on_wait
    }

    /// How long to hold the reset pin low, if there is one.
    pub const fn reset_pulse(self) -> Option<Nanos> {
        self.sheet().reset_pulse
    }

    /// The spread of its oscillator in hertz, if its busy time depends on that.
    pub fn oscillator_range(self) -> Option<RangeInclusive<u32>> {
        self.sheet().oscillator.clone()
    }

    /// The usual period of one strobe or clock pulse: the datasheet's shortest cycle on a parallel
    /// bus, 4 MHz on SPI and 100 kHz on I2C.
    pub const fn usual_period(self, bus: Bus) -> Nanos {
        match (bus, self.sheet().cycle_8080) {
            _ if bus.is_spi() => 250,
            _ if bus.is_i2c() => 10_000,
            (Bus::I8080Bits8 | Bus::I8080Bits4, Some(cycle)) => cycle,
            _ => self.sheet().cycle_6800,
        }
    }
}
