//! A user's program on the datasheet's modules, parts, buses and ROMs.

use crate::transcript::Transcript;
use dotglass_datasheet::limits::{Interval, Limit};
use dotglass_datasheet::module::{self, Cells, Construction, Crystal, Geometry, Size};
use dotglass_datasheet::part::{self, Colour, Illumination, Mode};
use dotglass_datasheet::time::{MICROSECOND, MILLISECOND, Readable, SECOND};
use dotglass_datasheet::{
    Bus, Chips, Codes, Controller, Module, Nanos, Part, Pin, PinMap, Register, Rom,
};
use std::fmt::Debug;
use std::ops::RangeInclusive;

pub fn run(seen: &mut Transcript) {
    buses(seen);
    exhaustive_enums(seen);
    controllers(seen);
    modules(seen);
    geometry(seen);
    parts(seen);
    backpacks(seen);
    roms(seen);
}

fn is_plain<T: Copy + Debug + Eq + Send + Sync + Unpin + 'static>() {}

const fn facts_of(bus: Bus) -> (&'static str, [bool; 5], Option<u8>) {
    let is_at_3c = bus.can_have_address(0x3C);
    let answers = [bus.carries_nibbles(), bus.is_i2c(), bus.is_spi(), bus.can_read(), is_at_3c];
    (bus.name(), answers, bus.usual_address())
}

fn buses(seen: &mut Transcript) {
    use Bus::*;
    is_plain::<Bus>();
    for bus in [M6800Bits8, M6800Bits4, I8080Bits8, I8080Bits4, Spi4, Spi3, SpiUc, I2c, Pcf8574] {
        seen.note("bus", facts_of(bus));
    }
}

/// These matches have no `_` arm, so a new variant does not compile.
fn exhaustive_enums(seen: &mut Transcript) {
    is_plain::<(Register, Chips, Construction, Illumination)>();
    for register in [Register::Command, Register::Data] {
        let level = match register {
            Register::Command => "low",
            Register::Data => "high",
        };
        seen.note("register", (level, register as u8));
    }
    const SELECTIONS: [Chips; 4] = [
        Chips::of(false, false),
        Chips::of(true, false),
        Chips::of(false, true),
        Chips::of(true, true),
    ];
    for chips in SELECTIONS {
        let halves = match chips {
            Chips::None => "neither",
            Chips::First => "left",
            Chips::Second => "right",
            Chips::Both => "both",
        };
        seen.note("chips", (halves, chips as u8, chips.name(), chips.includes(0)));
    }
    seen.note("second chip", const { (Chips::Second.name(), Chips::Second.includes(1)) });
    for module in [&module::WH1604A, &module::WO240128A, &module::REX025664A] {
        let construction = match module.construction() {
            Construction::Board => "board",
            Construction::ChipOnGlass => "chip on glass",
            Construction::Oled => "OLED",
        };
        let illumination = match Part::default_for(module).illumination() {
            Some(Illumination::Reflective) => "reflective",
            Some(Illumination::Transflective) => "transflective",
            Some(Illumination::Transmissive) => "transmissive",
            None => "none",
        };
        seen.note(module.id, (construction, illumination));
    }
}

const fn times_of(controller: Controller) -> (&'static str, Nanos, Option<Nanos>, Nanos) {
    let period = controller.usual_period(controller.buses()[0]);
    (controller.name(), controller.power_on_wait(), controller.reset_pulse(), period)
}

fn controllers(seen: &mut Transcript) {
    use Controller::*;
    use Interval::*;
    is_plain::<(Controller, Interval, Limit)>();
    for controller in [St7066u, Nt7108, Uc1608, Ssd1362] {
        let oscillator: Option<RangeInclusive<u32>> = controller.oscillator_range();
        seen.note("controller", (times_of(controller), oscillator));
    }
    const LIMITS: &[Limit] = St7066u.limits(Bus::M6800Bits8);
    const PULSE: &str = Pulse.name();
    let Limit { symbol, least, .. } = *LIMITS.iter().find(|limit| limit.interval == Pulse).unwrap();
    let pulse: (bool, &'static str, u32) = (PULSE.is_empty(), symbol, least);
    seen.note("limit", pulse);
    seen.note("intervals", [Cycle, Pulse, ReadPulse, Idle, AddressSetUp, AddressHold, DataSetUp]);
    seen.note("intervals", [DataHold, ReadDelay, SelectSetUp, SelectHold, StartHold, StopSetUp]);
    seen.note("intervals", [BusFree, ResetPulse]);
    let time: u64 = SECOND + MILLISECOND + MICROSECOND;
    let Readable(inner) = Readable(time);
    seen.note("time", (inner, Readable(1530 * MICROSECOND).to_string()));
}

fn modules(seen: &mut Transcript) {
    use module::*;
    static RELEASED: [&Module; 7] =
        [&WH1604A, &WH1601L, &WH1602B, &WH2004A, &WDG0151, &WO240128A, &REX025664A];
    for module in RELEASED {
        let Module { id, default_part, controller, width, height, cells, .. } = module;
        let names: [&'static str; 3] = [id, default_part, controller.name()];
        let size: [u16; 2] = [*width, *height];
        let cells: Option<(u8, u8)> = cells.map(|Cells { columns, rows, .. }| (columns, rows));
        seen.note("module", (names, size, cells, ALL.contains(&module)));
        seen.note("default bus", module.buses()[0]);
        let Pin { number, name, purpose, .. } = module.pins().nth(3).unwrap();
        let pin: (usize, &'static str, bool) = (number, name, str::is_empty(purpose));
        seen.note("pins", (module.pins().count(), pin));
    }
}

const fn build_of(module: &Module) -> (Construction, Option<Crystal>, &'static [Bus]) {
    (module.construction(), module.crystal(), module.buses())
}

fn geometry(seen: &mut Transcript) {
    let Geometry { outline, view, dot, pitch, cell_pitch, cursor_row, .. } =
        module::WH1601L.geometry;
    let sizes: [Size; 4] = [outline, view, dot, pitch];
    let character: (Option<[u32; 2]>, Option<u32>) = (cell_pitch, cursor_row);
    seen.note("geometry", (sizes, character));

    let Crystal { vop, rise, fall, .. } = const { build_of(&module::WH1604A) }.1.unwrap();
    let crystal: (f32, Nanos, Nanos) = (vop, rise, fall);
    seen.note("crystal", crystal);

    const CELLS: Cells = module::WH1604A.cells.unwrap();
    const THIRD_ROW: u8 = CELLS.address(1, 2);
    let glyph = [[false; Cells::WIDTH]; Cells::HEIGHT];
    seen.note("cell", (glyph[0].len(), glyph.len()));
    seen.note("address", (THIRD_ROW, CELLS.position(THIRD_ROW), CELLS.positions().last()));
}

const fn module_of(part: &Part) -> &'static Module {
    part.module()
}

fn parts(seen: &mut Transcript) {
    is_plain::<(Part, part::Field, part::Error, Colour, Mode, Cells, Pin)>();
    for text in ["wh1602b", "WH1604A-TMI-JT#", "wh1601l-ygh-ct", "REX025664AWAP3N00000"] {
        let part = Part::parse(text).unwrap();
        seen.note("part", (module_of(&part).id, part.number(), part.name()));
        seen.note("look", (part.rom(), part.light(), part.mode()));
    }
    let part = Part::default_for(&module::WH1604A);
    let field = part.fields().find(|field| field.code == "JT").unwrap();
    let part::Field { offset, code, meaning, .. } = field;
    let has_cyrillic = field.choices().any(|(code, _meaning)| code == "CT");
    let has_words = !field.name().is_empty() && !meaning.is_empty();
    seen.note("field", (offset, code, has_cyrillic, has_words));
    for text in ["no such module", "WH1604A-T?I-JT#"] {
        let error: part::Error = Part::parse(text).unwrap_err();
        let boxed: Box<dyn std::error::Error + Send + Sync> = Box::new(error);
        seen.note(text, (error.is_unknown_module(), boxed.to_string().is_empty()));
    }
    {
        use Colour::*;
        use Mode::*;
        seen.note("colours", [White, YellowGreen, Green, BlueGreen, SkyBlue, Blue, Yellow]);
        seen.note("colours", [Amber, Orange, Red]);
        seen.note("modes", [TnPositive, TnNegative, StnGrey, StnYellowGreen, StnBlue]);
        seen.note("modes", [FstnPositive, FstnNegative]);
    }
}

fn backpacks(seen: &mut Transcript) {
    is_plain::<PinMap>();
    const OWN: PinMap = PinMap {
        rs: 4,
        rw: None,
        e: 5,
        data: [0, 1, 2, 3],
        backlight: Some(7),
        backlight_active_low: true,
    };
    for pins in [PinMap::STANDARD, PinMap::MJKDZ, OWN] {
        let PinMap { rs, rw, e, data, backlight, backlight_active_low } = pins;
        seen.note("pin map", (rs, rw, e, data, backlight, backlight_active_low));
        let port = pins.port(Register::Data, 0xA, true);
        seen.note("port", (port, pins.strobe_bit(), pins.read_bit()));
        seen.note("decoded", (pins.nibble(port), pins.register(port), pins.lights(port)));
    }
    seen.note("named", PinMap::NAMED.contains(&("mjkdz", PinMap::MJKDZ)));
}

fn roms(seen: &mut Transcript) {
    is_plain::<(Rom, Codes)>();
    const ENCODE: fn(char) -> Option<Codes> = Rom::Japanese.encoder();
    const NAME: &str = Rom::Japanese.name();
    let bytes = |codes: Option<Codes>| codes.map(|codes| codes.to_vec());
    seen.note(NAME, (bytes(ENCODE('ガ')), bytes(Codes::ascii('A')), bytes(Codes::ascii('°'))));
    for rom in [Rom::Japanese, Rom::Cyrillic, Rom::European] {
        let glyph: [u8; 10] = rom.glyph(0xB1);
        seen.note(rom.name(), (bytes(rom.encode('Ж')), rom.text(0xB1).to_string(), glyph));
    }
}
