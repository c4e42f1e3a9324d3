use super::link::{self, Link, Op};
use super::{CursorStyle, MISSING};
use crate::Error;
use crate::interface::Interface;
use core::fmt;
use dotglass_datasheet::module::Cells;
use dotglass_datasheet::st7066u::Command;
use dotglass_datasheet::{Codes, Module, Rom};

const UNKNOWN_ADDRESS: u8 = 0xFF;
const DISPLAY_ON_BIT: u8 = 0x04;
const CURSOR_BITS: u8 = 0x03;

type Sent<I> = Result<(), Error<<I as Interface>::Error>>;

/// A character module, written straight to the glass.
///
/// Text wraps from row to row in reading order, and from the last row to the first. For text that
/// scrolls, or for async buses, see [`Console`](crate::Console).
///
/// ```
/// use core::fmt::Write;
/// use dotglass_driver::{Character, Rom, interface::Parallel, module::WH1601L};
/// # use dotglass_emulator::{Bus, Line, bench::Bench};
/// # let bench = Bench::new("wh1601l", Bus::M6800Bits4)?;
/// # let (rs, e, delay) = (bench.pin(Line::Rs), bench.pin(Line::E), bench.delay());
/// # let [d4, d5, d6, d7] = bench.data_pins();
///
/// let mut lcd = Character::new(Parallel::m6800(rs, e, (d4, d5, d6, d7), delay), &WH1601L, Rom::Cyrillic);
/// lcd.init()?;
/// write!(lcd, "Шлюз {} из {}", 120, 250)?;
/// # assert_eq!(bench.text(), ["Шлюз 120 из 250 "]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Character<I> {
    link: Link<I>,
    encode: fn(char) -> Option<Codes>,
    cells: Cells,
    /// One past the last column while a full row has yet to wrap.
    column: u8,
    row: u8,
    /// The controller's address counter.
    address: u8,
}

impl<I: PartialEq> PartialEq for Character<I> {
    fn eq(&self, other: &Self) -> bool {
        let state = |lcd: &Self| (lcd.cells, lcd.column, lcd.row, lcd.address);
        self.link == other.link && state(self) == state(other)
    }
}

impl<I> Character<I> {
    /// A driver for a module with one of the ROMs. Nothing is sent until [`init`](Self::init).
    ///
    /// # Panics
    /// If the module is a graphic one.
    #[inline(always)]
    pub fn new(bus: I, module: &Module, rom: Rom) -> Self {
        Self::with_encoder(bus, module, rom.encoder())
    }

    /// The same with no ROM's tables, to save flash: ASCII goes as it is, and the rest as `?`.
    #[inline(always)]
    pub fn ascii(bus: I, module: &Module) -> Self {
        Self::with_encoder(bus, module, Codes::ascii)
    }

    #[inline(always)]
    fn with_encoder(bus: I, module: &Module, encode: fn(char) -> Option<Codes>) -> Self {
        let cells = module.cells.expect("a character module");
        Self { link: Link::new(bus), encode, cells, column: 0, row: 0, address: 0 }
    }

    /// Columns and rows.
    pub fn size(&self) -> (u8, u8) {
        (self.cells.columns, self.cells.rows)
    }

    /// The interface, for bytes of your own. The driver does not learn what they did.
    pub fn interface(&mut self) -> &mut I {
        &mut self.link.bus
    }

    /// Gives the interface back.
    pub fn release(self) -> I {
        self.link.bus
    }

    fn new_line(&mut self) {
        self.column = 0;
        self.row = if self.row + 1 < self.cells.rows { self.row + 1 } else { 0 };
    }
}

impl<I: Interface> Character<I> {
    /// Starts the module from any state, even in the middle of a byte, and clears it.
    pub fn init(&mut self) -> Sent<I> {
        (self.column, self.row, self.address) = (0, 0, 0);
        self.link.start()
    }

    /// Clears the glass and moves to the top left.
    pub fn clear(&mut self) -> Sent<I> {
        (self.column, self.row, self.address) = (0, 0, 0);
        self.send(Op::command(Command::ClearDisplay))
    }

    /// Writes text in the ROM's codes, with `?` for what the ROM lacks. `\n` starts the next row,
    /// `\r` this one again, and `₀` to `₇` or `\0` to `\x07` are the custom glyphs.
    pub fn print(&mut self, text: &str) -> Sent<I> {
        for character in text.chars() {
            match character {
                '\n' => self.new_line(),
                '\r' => self.column = 0,
                _ => {
                    for code in (self.encode)(character).as_deref().unwrap_or(&[MISSING]) {
                        self.put(*code)?;
                    }
                }
            }
        }
        self.show_cursor()
    }

    /// Writes ROM codes as they are.
    pub fn write_codes(&mut self, codes: &[u8]) -> Sent<I> {
        codes.iter().try_for_each(|code| self.put(*code))?;
        self.show_cursor()
    }

    /// Moves to a column and row, counted from 0.
    pub fn set_cursor(&mut self, column: u8, row: u8) -> Sent<I> {
        if column >= self.cells.columns || row >= self.cells.rows {
            return Err(Error::OutOfRange);
        }
        (self.column, self.row, self.address) = (column, row, UNKNOWN_ADDRESS);
        self.seek(column)
    }

    /// Shows or hides the cursor.
    pub fn set_cursor_style(&mut self, style: CursorStyle) -> Sent<I> {
        self.link.control = style.control(self.link.control & DISPLAY_ON_BIT != 0).encode();
        self.show_cursor()?;
        self.send(Op::Command(self.link.control))
    }

    /// Shows or blanks the glass. The text is kept.
    pub fn set_awake(&mut self, awake: bool) -> Sent<I> {
        self.link.control =
            self.link.control & !DISPLAY_ON_BIT | if awake { DISPLAY_ON_BIT } else { 0 };
        self.send(Op::Command(self.link.control))
    }

    /// Loads one of the eight custom glyphs: rows from the top, with bit 4 on the left. The cursor
    /// keeps its place.
    pub fn define_glyph(&mut self, slot: u8, rows: &[u8; 8]) -> Sent<I> {
        let mut ops = link::glyph(slot, rows).ok_or(Error::OutOfRange)?;
        self.address = UNKNOWN_ADDRESS;
        ops.try_for_each(|op| self.send(op))?;
        self.seek(self.column.min(self.cells.columns - 1))
    }

    /// Shifts the glass over the controller's two 40-character lines, left for a positive count.
    /// On a WH1601L each half then moves on its own, and on four rows, row 2 runs into row 0;
    /// [`Console::scroll_left`](crate::Console::scroll_left) has neither seam.
    pub fn shift(&mut self, places: i8) -> Sent<I> {
        let op = Op::command(Command::Shift { display: true, right: places < 0 });
        (0..places.unsigned_abs()).try_for_each(|_| self.send(op))
    }

    /// Switches a backpack's backlight.
    pub fn set_backlight(&mut self, on: bool) -> Sent<I> {
        self.link.bus.set_backlight(on).map_err(Error::Bus)
    }

    /// Waits, on the interface's delay.
    pub fn delay_ms(&mut self, milliseconds: u16) {
        self.link.bus.delay_us(u32::from(milliseconds) * 1000);
    }

    fn send(&mut self, op: Op) -> Sent<I> {
        // Getting back in step moves the address counter.
        if self.link.lost {
            self.address = UNKNOWN_ADDRESS;
        }
        self.link.send(op)
    }

    fn put(&mut self, code: u8) -> Sent<I> {
        if self.column >= self.cells.columns {
            self.new_line();
        }
        self.seek(self.column)?;
        self.send(Op::Data(code))?;
        self.address += 1;
        self.column += 1;
        Ok(())
    }

    /// A hidden cursor can wait for the next character to move it.
    fn show_cursor(&mut self) -> Sent<I> {
        if self.link.control & CURSOR_BITS == 0 {
            Ok(())
        } else {
            self.seek(self.column.min(self.cells.columns - 1))
        }
    }

    fn seek(&mut self, column: u8) -> Sent<I> {
        let address = self.cells.address(column, self.row);
        if address != self.address || self.link.lost {
            self.address = UNKNOWN_ADDRESS;
            self.send(Op::command(Command::SetDdramAddress(address)))?;
            self.address = address;
        }
        Ok(())
    }
}

impl<I: Interface> fmt::Write for Character<I> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.print(text).map_err(|_| fmt::Error)
    }
}
