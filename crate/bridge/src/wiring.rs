//! What to connect to each pin of the module, and what could damage it.

use crate::Hookup;
use dotglass_datasheet::{Controller, Pin};
use dotglass_emulator::{Bus, Line};

const GROUND: &str = "GND";

/// One row of the wiring table.
#[derive(Clone, Debug, PartialEq)]
pub struct Wire {
    /// The module's pin, with its number.
    pub from: String,
    /// A pin of the board, a supply, or what else it needs.
    pub to: String,
}

/// Something to know before connecting.
#[derive(Clone, Debug, PartialEq)]
pub struct Hazard {
    /// Whether this very board and wiring do damage without further parts.
    pub does_damage: bool,
    /// Whole sentences.
    pub text: String,
}

impl Hookup {
    fn is_five_volt_module(&self) -> bool {
        matches!(self.setup.controller(), Controller::St7066u | Controller::Nt7108)
    }

    fn logic_supply(&self) -> &'static str {
        self.board.supplies[usize::from(!self.is_five_volt_module())]
    }

    /// What to know before connecting.
    pub fn hazards(&self) -> Vec<Hazard> {
        let (name, bus, mut hazards) =
            (self.setup.module().id.to_uppercase(), self.setup.wiring.bus, Vec::new());
        let mut add = |does_damage, text: String| hazards.push(Hazard { does_damage, text });
        if !self.is_five_volt_module() {
            let text = format!(
                "The {name} is a 3.3 V part. A 5 V board damages it, unless every signal goes through a level shifter."
            );
            add(self.board.is_five_volt, text);
        } else if !self.board.is_five_volt && (bus.is_i2c() || self.reads) {
            let cause = if bus.is_i2c() {
                "A backpack pulls SDA and SCL up to 5 V"
            } else {
                "In a read the module drives 5 V"
            };
            add(
                true,
                format!(
                    "{cause}, which damages this board unless those lines go through a two-way level shifter."
                ),
            );
        } else if !self.board.is_five_volt {
            add(
                false,
                format!(
                    "The {name} runs on 5 V, and may not take 3.3 V for a high level. If it stays blank, add a level shifter."
                ),
            );
        }
        if self.setup.controller() == Controller::Ssd1362 {
            let text = "The OLED needs 12 V on VCC, which no board supplies. Switch that on after the logic supply, and off before it.";
            add(false, text.into());
        }
        hazards
    }

    /// The wiring table.
    pub fn wires(&self) -> Vec<Wire> {
        if self.setup.wiring.bus == Bus::Pcf8574 {
            let pins = [
                (GROUND, Some(GROUND.into())),
                ("VCC", Some(self.logic_supply().into())),
                ("SDA", self.label(Line::SerialData)),
                ("SCL", self.label(Line::Clock)),
            ];
            return pins
                .map(|(pin, to)| Wire {
                    from: format!("Backpack {pin}"),
                    to: to.unwrap_or_default(),
                })
                .into();
        }
        let wire = |pin: Pin| Wire {
            from: format!("{} {}", pin.number, pin.name),
            to: self.connection(&pin),
        };
        self.setup.module().pins().map(wire).collect()
    }

    fn strap(&self, high: bool) -> String {
        if high { self.logic_supply() } else { GROUND }.into()
    }

    fn connection(&self, pin: &Pin) -> String {
        let (wiring, controller) = (self.setup.wiring, self.setup.controller());
        let (bus, is_8080, is_parallel) = (wiring.bus, wiring.is_8080(), self.is_parallel());
        let line_or = |line, high| self.label(line).unwrap_or_else(|| self.strap(high));
        if let Ok(bit) = pin.name.trim_start_matches(['D', 'B']).parse::<u8>() {
            return self.data_connection(bit);
        }
        match (pin.name, controller) {
            ("VSS" | "K", _) => GROUND.into(),
            ("VDD", Controller::Ssd1362) => pin.purpose.into(),
            ("VDD" | "VCI", _) => self.logic_supply().into(),
            ("A", _) => format!(
                "{}, through a resistor that sets the sheet's backlight current",
                self.logic_supply()
            ),
            ("VEE", _) => "One end of the contrast potentiometer, whose other end is at VDD".into(),
            ("RS" | "D/I" | "CD" | "D/C", _) => {
                line_or(Line::Rs, bus == Bus::I2c && wiring.host_address() & 1 == 1)
            }
            ("R/W" | "WR0", _) => line_or(Line::Rw, false),
            ("E" | "RD" | "WR1", _) => line_or(Line::E, is_8080),
            ("CS" | "CS1", _) => line_or(Line::Cs, false),
            ("CS2", _) => line_or(Line::Cs2, false),
            ("RST" | "RES", _) => line_or(Line::Reset, true),
            ("BM0", _) => self.strap(bus == Bus::Spi3 || (is_parallel && !is_8080)),
            ("BM1", _) => self.strap(is_parallel && !bus.carries_nibbles()),
            ("BS0", _) => self.strap(bus == Bus::Spi3),
            ("BS1", _) => self.strap(is_8080 || bus == Bus::I2c),
            ("BS2", _) => self.strap(is_parallel),
            _ => pin.purpose.into(),
        }
    }

    fn data_connection(&self, bit: u8) -> String {
        let (bus, controller) = (self.setup.wiring.bus, self.setup.controller());
        let line = match (bit, controller) {
            _ if self.is_parallel() => Line::Data(bit),
            (0, _) => Line::Clock,
            (3, Controller::Uc1608) | (1, Controller::Ssd1362) => Line::SerialData,
            (2, _) if bus == Bus::I2c => Line::SerialData,
            _ => Line::Data(bit),
        };
        match (self.label(line), controller) {
            (Some(label), _) if bus == Bus::I2c && bit < 2 => {
                format!("{label}, with a pull-up to {}", self.logic_supply())
            }
            (Some(label), _) => label,
            (None, Controller::St7066u) => "Leave open".into(),
            (None, Controller::Uc1608) => {
                self.strap((bit == 7 && bus.is_spi()) || (bit == 6 && bus == Bus::SpiUc))
            }
            (None, _) => GROUND.into(),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{BOARDS, Hookup};
    use dotglass_datasheet::{Bus, Part, module};
    use dotglass_emulator::{Line, Setup};

    fn hookup(module: &str, bus: Bus, board: usize) -> Hookup {
        Hookup {
            setup: Setup::new(Part::parse(module).unwrap()).on(bus),
            board: &BOARDS[board],
            reads: true,
        }
    }

    fn straps(hookup: Hookup, names: &[&str]) -> String {
        let level = |name: &&str| {
            let wires = hookup.wires();
            let to =
                &wires.iter().find(|wire| wire.from.split(' ').nth(1) == Some(name)).unwrap().to;
            [("GND", '0'), ("3V3", '1')]
                .into_iter()
                .find(|(supply, _)| supply == to)
                .map_or('-', |(_, level)| level)
        };
        names.iter().map(level).collect()
    }

    #[test]
    fn straps_are_the_module_sheets() {
        use Bus::*;
        for (bus, levels) in [
            (M6800Bits8, "11--"),
            (I8080Bits8, "10--"),
            (M6800Bits4, "0100"),
            (I8080Bits4, "0000"),
            (Spi3, "0110"),
            (Spi4, "0010"),
            (SpiUc, "0011"),
        ] {
            assert_eq!(
                straps(hookup("wo240128a", bus, 1), &["BM1", "BM0", "D7", "D6"]),
                levels,
                "{bus:?}"
            );
        }
        for (bus, levels) in
            [(Spi4, "000"), (Spi3, "001"), (I8080Bits8, "110"), (M6800Bits8, "100"), (I2c, "010")]
        {
            assert_eq!(
                straps(hookup("rex025664a", bus, 1), &["BS2", "BS1", "BS0"]),
                levels,
                "{bus:?}"
            );
        }
    }

    #[test]
    fn each_line_has_a_pin_of_its_own_and_is_in_the_table() {
        let controls = [
            Line::Rs,
            Line::Rw,
            Line::E,
            Line::Cs,
            Line::Cs2,
            Line::Reset,
            Line::Clock,
            Line::SerialData,
        ];
        for (module, bus, board) in module::ALL.iter().flat_map(|module| {
            module.buses().iter().flat_map(|bus| (0..3).map(|board| (module.id, *bus, board)))
        }) {
            let hookup = hookup(module, bus, board);
            let labels: Vec<_> = (0..8)
                .map(Line::Data)
                .chain(controls)
                .filter_map(|line| hookup.label(line))
                .collect();
            for label in &labels {
                assert_eq!(
                    labels.iter().filter(|other| *other == label).count(),
                    1,
                    "{module} {bus:?} {label}"
                );
                assert!(
                    hookup.wires().iter().any(|wire| wire.to.split(',').next() == Some(label)),
                    "{module} {bus:?} {label}"
                );
            }
        }
    }

    #[test]
    fn only_a_mismatch_of_voltage_does_damage() {
        let damages = |hookup: Hookup| hookup.hazards().iter().any(|hazard| hazard.does_damage);
        assert!(
            damages(hookup("wo240128a", Bus::Spi4, 0))
                && damages(hookup("wh1602b", Bus::M6800Bits4, 1))
        );
        assert!(
            !damages(hookup("wo240128a", Bus::Spi4, 1))
                && !damages(hookup("wh1602b", Bus::M6800Bits4, 0))
        );
        assert!(!damages(Hookup { reads: false, ..hookup("wh1602b", Bus::M6800Bits4, 1) }));
    }
}
