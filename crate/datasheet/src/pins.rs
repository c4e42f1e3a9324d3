//! The modules' connectors, from their sheets.

/// One pin of a module's connector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Pin {
    /// Counted from 1.
    pub number: usize,
    /// The sheet's name for it.
    pub name: &'static str,
    /// What to connect to it.
    pub purpose: &'static str,
}

/// Reads a table with a line for each pin: the name, a space, and the purpose. A pin with only a
/// name is a data line.
pub(crate) fn parse(table: &'static str) -> impl Iterator<Item = Pin> {
    table.split('\n').enumerate().map(|(index, line)| {
        let (name, purpose) = line.split_once(' ').unwrap_or((line, "Data"));
        Pin { number: index + 1, name, purpose }
    })
}

pub(crate) const CHARACTER: &str = "VSS Ground
VDD +5 V
VO Contrast: about 0.5 V, from a potentiometer
RS Low for instructions and status, high for data
R/W Low to write; ground it if unused
E Strobe: a write is taken as it falls
DB0 Data; leave open on a four-bit bus
DB1 Data; leave open on a four-bit bus
DB2 Data; leave open on a four-bit bus
DB3 Data; leave open on a four-bit bus
DB4\nDB5\nDB6
DB7 Data, and the busy flag
A Backlight anode
K Backlight cathode";

pub(crate) const WDG0151: &str = "CS1 Low selects the left half
CS2 Low selects the right half
VSS Ground
VDD +5 V
VO Contrast: about -3.5 V, from a potentiometer fed by VEE
D/I Low for instructions and status, high for data
R/W Low to write; ground it if unused
E Strobe: a write is taken as it falls
DB0\nDB1\nDB2\nDB3\nDB4\nDB5\nDB6
DB7 Data, and the busy flag
RST Low resets both chips
VEE Output of the negative supply
A Backlight anode
K Backlight cathode";

pub(crate) const WO240128A: &str = "VB1- Bias capacitor, to VB1+
VB1+ Bias capacitor, to VB1-
VB0- Bias capacitor, to VB0+
VB0+ Bias capacitor, to VB0-
VLCD Panel supply: a capacitor to ground
VBIAS Reference: a small bypass capacitor
VSS Ground
VDD 2.7 to 3.6 V; no pin takes 5 V
D7 Data; high on SPI, low on a four-bit bus
D6 Data; high for spi-uc, low for the other SPI modes
D5\nD4
D3 Data; SDA on SPI
D2\nD1
D0 Data; SCK on SPI
WR1 E or RD; ground on SPI
WR0 R/W or WR; ground on SPI
CD Low for commands, high for data; ground on spi3
RST Low resets; may be tied to VDD
CS Select, active HIGH
BM0 Bus mode strap
BM1 Bus mode strap";

pub(crate) const REX025664A: &str = "NC Leave open
VCC 12 V panel supply
VP A capacitor to ground
VCOMH A capacitor to ground
VDD Core supply, made inside: a capacitor to ground
VCC 12 V panel supply
IREF About 510 kOhm to ground
VCC 12 V panel supply
NC Leave open
VSS Ground
VSS Ground
VCI 2.8 to 3.3 V logic supply
BS0 Bus strap: high for spi3
BS1 Bus strap: high for I2C and 8080
VCI 2.8 to 3.3 V logic supply
BS2 Bus strap: high for 6800 and 8080
CS Select, active low; ground on I2C
RES Low resets
D/C Low for commands, high for data; address bit on I2C
R/W R/W or WR; ground on a serial bus
RD E or RD; ground on a serial bus
D0 Data; the clock on SPI and I2C
D1 Data; SDIN on SPI, SDA on I2C
D2 Data; joined to D1 on I2C
D3\nD4\nD5\nD6\nD7
NC Leave open
VCC 12 V panel supply";
