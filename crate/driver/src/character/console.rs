use super::link::{self, Link, Op};
use super::{CursorStyle, MISSING};
use crate::Error;
use crate::interface::{AsyncInterface, Interface};
use core::fmt;
use dotglass_datasheet::module::Cells;
use dotglass_datasheet::st7066u::Command;
use dotglass_datasheet::{Codes, Module, Rom};

/// All of DDRAM.
const CAPACITY: usize = 80;

/// A character module behind a buffer. Writing cannot fail, text scrolls up at the bottom, and
/// [`flush`](Self::flush) sends only the cells that changed, so redrawing does not flicker.
///
/// ```
/// use dotglass_driver::{Console, Rom, interface::Backpack, module::WH1602B};
/// # let bench = dotglass_emulator::bench::Bench::new("wh1602b", dotglass_emulator::Bus::Pcf8574)?;
/// # let (i2c, delay) = (bench.i2c(), bench.delay());
///
/// let mut console = Console::new(Backpack::new(i2c, 0x27, delay), &WH1602B, Rom::Japanese);
/// console.init()?;
/// console.print("one\ntwo\nthree");
/// console.flush()?;
/// # assert_eq!(bench.text(), ["two             ", "three           "]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Console<I> {
    link: Link<I>,
    encode: fn(char) -> Option<Codes>,
    wanted: Screen,
    /// `None` while the glass may show anything.
    shown: Option<Screen>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Screen {
    cells: Cells,
    /// In reading order.
    codes: [u8; CAPACITY],
    column: u8,
    row: u8,
    style: CursorStyle,
}

impl Screen {
    const fn blank(cells: Cells) -> Self {
        Self { cells, codes: [b' '; CAPACITY], column: 0, row: 0, style: CursorStyle::Hidden }
    }

    fn rows(&mut self) -> impl DoubleEndedIterator<Item = &mut [u8]> {
        self.codes.chunks_mut(self.cells.columns.into()).take(self.cells.rows.into())
    }

    fn new_line(&mut self) {
        self.column = 0;
        if self.row + 1 < self.cells.rows {
            self.row += 1;
        } else {
            self.codes.copy_within(usize::from(self.cells.columns).., 0);
            self.rows().next_back().into_iter().for_each(|row| row.fill(b' '));
        }
    }

    /// What turns the shown screen into this one.
    fn changes<'a>(&'a self, shown: Option<&'a Self>) -> impl Iterator<Item = Op> {
        let go_to = |address| Op::command(Command::SetDdramAddress(address));
        let mut counter = None;
        let changed = move |(index, _): &(usize, _)| {
            shown.is_none_or(|old| old.codes[*index] != self.codes[*index])
        };
        let text = self.cells.positions().enumerate().filter(changed).flat_map(
            move |(index, (column, row))| {
                let address = self.cells.address(column, row);
                let jump = (counter.replace(address + 1) != Some(address)).then(|| go_to(address));
                jump.into_iter().chain([Op::Data(self.codes[index])])
            },
        );
        let cursor = (self.style != CursorStyle::Hidden && shown != Some(self))
            .then(|| go_to(self.cells.address(self.column.min(self.cells.columns - 1), self.row)));
        let style = shown
            .is_none_or(|old| old.style != self.style)
            .then(|| Op::command(self.style.control(true)));
        text.chain(cursor).chain(style)
    }
}

impl<I> Console<I> {
    /// A driver for a module with one of the ROMs. Nothing is sent until [`init`](Self::init).
    ///
    /// # Panics
    /// If the module is a graphic one.
    #[inline(always)]
    pub fn new(bus: I, module: &Module, rom: Rom) -> Self {
        let wanted = Screen::blank(module.cells.expect("a character module"));
        Self { link: Link::new(bus), encode: rom.encoder(), wanted, shown: None }
    }

    /// Columns and rows.
    pub fn size(&self) -> (u8, u8) {
        (self.wanted.cells.columns, self.wanted.cells.rows)
    }

    /// Blanks the buffer and moves to the top left.
    pub fn clear(&mut self) {
        self.wanted = Screen { style: self.wanted.style, ..Screen::blank(self.wanted.cells) };
    }

    /// Writes text, as [`Character::print`](crate::Character::print) does.
    pub fn print(&mut self, text: &str) {
        for character in text.chars() {
            match character {
                '\n' => self.wanted.new_line(),
                '\r' => self.wanted.column = 0,
                _ => self.write_codes((self.encode)(character).as_deref().unwrap_or(&[MISSING])),
            }
        }
    }

    /// Writes ROM codes as they are.
    pub fn write_codes(&mut self, codes: &[u8]) {
        let screen = &mut self.wanted;
        for code in codes {
            if screen.column == screen.cells.columns {
                screen.new_line();
            }
            screen.codes[usize::from(screen.row * screen.cells.columns + screen.column)] = *code;
            screen.column += 1;
        }
    }

    /// Moves to a column and row, counted from 0, or to the nearest that the module has.
    pub fn set_cursor(&mut self, column: u8, row: u8) {
        let screen = &mut self.wanted;
        (screen.column, screen.row) =
            (column.min(screen.cells.columns - 1), row.min(screen.cells.rows - 1));
    }

    /// Shows or hides the cursor.
    pub fn set_cursor_style(&mut self, style: CursorStyle) {
        self.wanted.style = style;
    }

    /// Moves one row a cell to the left, and puts the cursor on the blank that comes in.
    pub fn scroll_left(&mut self, row: u8) {
        self.set_cursor(u8::MAX, row);
        let row = self.wanted.row;
        if let Some(codes) = self.wanted.rows().nth(row.into()) {
            codes[0] = b' ';
            codes.rotate_left(1);
        }
    }

    /// The interface, for the backlight or bytes of your own.
    pub fn interface(&mut self) -> &mut I {
        &mut self.link.bus
    }

    /// Gives the interface back.
    pub fn release(self) -> I {
        self.link.bus
    }

    /// Until the transfer is known to be over, nothing about the glass can be trusted.
    fn take_shown(&mut self) -> Option<Screen> {
        self.shown.take().filter(|_| !self.link.lost)
    }

    /// The address counter is left in CGRAM, so a visible cursor has to be put back.
    fn after_glyph(&mut self, shown: Option<Screen>) {
        self.shown = shown.map(|screen| Screen { column: u8::MAX, ..screen });
    }
}

impl<I: Interface> Console<I> {
    /// Starts the module from any state, and clears the glass. The buffer is kept.
    pub fn init(&mut self) -> Result<(), Error<I::Error>> {
        self.link.start()?;
        self.shown = Some(Screen::blank(self.wanted.cells));
        Ok(())
    }

    /// Sends what has changed. After an error, the next flush sends everything.
    pub fn flush(&mut self) -> Result<(), Error<I::Error>> {
        let shown = self.take_shown();
        self.wanted.changes(shown.as_ref()).try_for_each(|op| self.link.send(op))?;
        self.shown = Some(self.wanted);
        Ok(())
    }

    /// Loads one of the eight custom glyphs at once: rows from the top, with bit 4 on the left.
    pub fn define_glyph(&mut self, slot: u8, rows: &[u8; 8]) -> Result<(), Error<I::Error>> {
        let mut ops = link::glyph(slot, rows).ok_or(Error::OutOfRange)?;
        let shown = self.take_shown();
        ops.try_for_each(|op| self.link.send(op))?;
        self.after_glyph(shown);
        Ok(())
    }

    /// Waits, on the interface's delay.
    pub fn delay_ms(&mut self, milliseconds: u16) {
        self.link.bus.delay_us(u32::from(milliseconds) * 1000);
    }
}

impl<I: AsyncInterface> Console<I> {
    /// [`init`](Self::init) on an async bus.
    pub async fn init_async(&mut self) -> Result<(), Error<I::Error>> {
        self.link.start_async().await?;
        self.shown = Some(Screen::blank(self.wanted.cells));
        Ok(())
    }

    /// [`flush`](Self::flush) on an async bus. Dropping the future loses nothing.
    pub async fn flush_async(&mut self) -> Result<(), Error<I::Error>> {
        let shown = self.take_shown();
        self.link.send_async(self.wanted.changes(shown.as_ref())).await?;
        self.shown = Some(self.wanted);
        Ok(())
    }

    /// [`define_glyph`](Self::define_glyph) on an async bus.
    pub async fn define_glyph_async(
        &mut self,
        slot: u8,
        rows: &[u8; 8],
    ) -> Result<(), Error<I::Error>> {
        let ops = link::glyph(slot, rows).ok_or(Error::OutOfRange)?;
        let shown = self.take_shown();
        self.link.send_async(ops).await?;
        self.after_glyph(shown);
        Ok(())
    }
}

impl<I> fmt::Write for Console<I> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.print(text);
        Ok(())
    }
}
