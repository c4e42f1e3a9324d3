//! What to connect to each pin of the module, and what could damage it.

use crate::Hookup;
use dotglass_datasheet::Pin;
use dotglass_datasheet::board::{PanelSupply, Role, Supply};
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
    fn logic_supply(&self) -> &'static str {
        match self.setup.module().board().supply {
            Supply::FiveVolts => self.board.five_volt_pin,
            Supply::ThreeVolts => self.board.three_volt_pin,
        }
    }

    /// What to know before connecting.
    pub fn hazards(&self) -> Vec<Hazard> {
        let mut hazards = Vec::new();
        hazards.extend(self.logic_hazard());
        if let Some(PanelSupply { pin, volts }) = self.setup.module().board().panel_supply {
            let text = format!(
                "The OLED needs {volts} V on {pin}, which no board supplies. Switch that on after the logic supply, and off before it."
            );
            hazards.push(Hazard { does_damage: false, text });
        }
        hazards
    }

    fn logic_hazard(&self) -> Option<Hazard> {
        let module = self.setup.module();
        let name = module.id.to_uppercase();
        let drives_board = |cause: &str| Hazard {
            does_damage: true,
            text: format!(
                "{cause}, which damages this board unless those lines go through a two-way level shifter."
            ),
        };
        match module.board().supply {
            Supply::ThreeVolts => Some(Hazard {
                does_damage: self.board.is_five_volt,
                text: format!(
                    "The {name} is a 3.3 V part. A 5 V board damages it, unless every signal goes through a level shifter."
                ),
            }),
            Supply::FiveVolts if self.board.is_five_volt => None,
            Supply::FiveVolts if self.setup.wiring.bus.is_i2c() => {
                Some(drives_board("A backpack pulls SDA and SCL up to 5 V"))
            }
            Supply::FiveVolts if self.reads => {
                Some(drives_board("In a read the module drives 5 V"))
            }
            Supply::FiveVolts => Some(Hazard {
                does_damage: false,
                text: format!(
                    "The {name} runs on 5 V, and may not take 3.3 V for a high level. If it stays blank, add a level shifter."
                ),
            }),
        }
    }

    /// The wiring table.
    pub fn wires(&self) -> Vec<Wire> {
        if self.setup.wiring.bus == Bus::Pcf8574 {
            let wire = |pin: &str, to: String| Wire { from: format!("Backpack {pin}"), to };
            return vec![
                wire(GROUND, GROUND.into()),
                wire("VCC", self.logic_supply().into()),
                wire("SDA", self.label(Line::SerialData).unwrap_or_default()),
                wire("SCL", self.label(Line::Clock).unwrap_or_default()),
            ];
        }
        let wire = |pin: Pin| Wire {
            from: format!("{} {}", pin.number, pin.name),
            to: self.connection(&pin),
        };
        self.setup.module().pins().map(wire).collect()
    }

    fn connection(&self, pin: &Pin) -> String {
        if let Some(line) = pin.data_line
            && let Some(label) = self.label(Line::Data(line))
        {
            return label;
        }
        let wiring = self.setup.wiring;
        let is_i2c = wiring.bus == Bus::I2c;
        let supply = self.logic_supply();
        match pin.role {
            Role::Ground => GROUND.into(),
            Role::Supply => supply.into(),
            Role::BacklightAnode => {
                format!("{supply}, through a resistor that sets the sheet's backlight current")
            }
            Role::ContrastSupply => {
                "One end of the contrast potentiometer, whose other end is at VDD".into()
            }
            Role::RegisterSelect => {
                let is_odd_address = is_i2c && wiring.host_address() & 1 == 1;
                self.wired_or_tied(Line::Rs, is_odd_address)
            }
            Role::ReadWrite => self.wired_or_tied(Line::Rw, false),
            // An unused RD is active low.
            Role::Strobe => self.wired_or_tied(Line::E, wiring.is_8080()),
            Role::Select => self.wired_or_tied(Line::Cs, false),
            Role::SecondSelect => self.wired_or_tied(Line::Cs2, false),
            Role::Reset => self.wired_or_tied(Line::Reset, true),
            Role::Clock => self.serial_line(Line::Clock),
            Role::SerialData => self.serial_line(Line::SerialData),
            Role::I2cAcknowledge if is_i2c => self.wired_or_tied(Line::SerialData, false),
            Role::I2cAcknowledge => GROUND.into(),
            Role::HighOn(buses) => self.tied(buses.contains(&wiring.bus)),
            Role::Open => "Leave open".into(),
            Role::Other => pin.purpose.into(),
        }
    }

    fn tied(&self, high: bool) -> String {
        if high { self.logic_supply() } else { GROUND }.into()
    }

    /// The board's pin for a line. If it has none, the level that the line has to be tied to.
    fn wired_or_tied(&self, line: Line, tied_high: bool) -> String {
        self.label(line).unwrap_or_else(|| self.tied(tied_high))
    }

    fn serial_line(&self, line: Line) -> String {
        let pin = self.wired_or_tied(line, false);
        if self.setup.wiring.bus == Bus::I2c {
            return format!("{pin}, with a pull-up to {}", self.logic_supply());
        }
        pin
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
        assert!(damages(hookup("wo240128a", Bus::Spi4, 0)));
        assert!(damages(hookup("wh1602b", Bus::M6800Bits4, 1)));
        assert!(!damages(hookup("wo240128a", Bus::Spi4, 1)));
        assert!(!damages(hookup("wh1602b", Bus::M6800Bits4, 0)));
        assert!(!damages(Hookup { reads: false, ..hookup("wh1602b", Bus::M6800Bits4, 1) }));
    }
}
