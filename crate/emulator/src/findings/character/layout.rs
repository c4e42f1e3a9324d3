//! Text that lands somewhere else than was meant.

use super::{CGRAM, Finding, Mark, Seen, St7066u, Tally};
use crate::{Cell, Event};

const THIRD_ROW_OF_16: u8 = 0x10;
const THIRD_ROW_OF_20: u8 = 0x14;
/// More than any screen has, and few enough to search.
const MOST_RUNS: usize = 64;

#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    current: Option<Run>,
    /// The last address instruction, until it is written to.
    jump: Option<(Mark, u8)>,
    runs: Vec<Run>,
    shifted: bool,
    invalid: Tally<u8>,
}

/// Writes with no address instruction between them.
#[derive(Clone, Copy, Debug)]
struct Run {
    jump: Option<Mark>,
    address: u8,
    length: usize,
    /// Spaces alone show nothing, wherever they go.
    blank: bool,
    row: Option<u8>,
    /// Where it first showed on another row than it began on, and that row.
    wrapped: Option<(Mark, u8)>,
    /// What it wrote where no cell is, and where that began.
    hidden: Tally<u8>,
}

impl Layout {
    /// Takes anything but a write.
    pub fn observe(&mut self, seen: &Seen, chip: &St7066u) {
        self.shifted |= chip.shift != 0;
        if let Event::Instruction { opcode: opcode @ (0x01..=0x03 | 0x40..), .. } = seen.event {
            self.end_run();
            self.jump = (opcode >= 0x80).then_some((seen.mark, opcode & 0x7F));
        }
    }

    #[inline(always)]
    pub fn note_write(&mut self, mark: Mark, byte: u8, cell: Cell, chip: &St7066u) {
        self.shifted |= chip.shift != 0;
        if cell >= CGRAM {
            return;
        }
        let (address, row) = (cell as u8, || chip.cells.position(cell as u8).map(|(_, row)| row));
        let Some(run) = &mut self.current else { return self.begin_run(mark, byte, address, chip) };
        (run.length, run.blank) = (run.length + 1, run.blank && byte == b' ');
        match (byte != b' ' && chip.two_lines).then(row) {
            Some(None) => run.hidden.add(mark, address),
            Some(Some(row))
                if run.wrapped.is_none() && run.row.is_some_and(|first| first + 2 == row) =>
            {
                run.wrapped = Some((mark, row))
            }
            _ => {}
        }
    }

    fn begin_run(&mut self, mark: Mark, byte: u8, address: u8, chip: &St7066u) {
        let (jump, row) = (self.take_jump(chip), chip.cells.position(address).map(|(_, row)| row));
        let (blank, hidden) = (
            byte == b' ',
            Tally((row.is_none() && byte != b' ' && chip.two_lines).then_some((mark, address))),
        );
        self.current = Some(Run { jump, address, length: 1, blank, row, wrapped: None, hidden });
    }

    fn take_jump(&mut self, chip: &St7066u) -> Option<Mark> {
        let (mark, address) = self.jump.take()?;
        // In one-line mode the second line's addresses are missing too, but that has its own finding.
        if address % 0x40 >= 0x28 && chip.within_map(address) != address {
            self.invalid.add(mark, address);
        }
        Some(mark)
    }

    fn end_run(&mut self) {
        let Some(run) = self.current.take().filter(|run| !run.blank) else { return };
        let span = |mark: Option<Mark>| mark.map(|mark| mark.span);
        let kind = |run: &Run| {
            (run.address, span(run.jump), run.wrapped.is_some(), run.hidden.0.is_some())
        };
        if self.runs.len() < MOST_RUNS && !self.runs.iter().any(|listed| kind(listed) == kind(&run))
        {
            self.runs.push(run);
        }
    }

    pub fn report(mut self, chip: &St7066u, found: &mut Vec<Finding>) {
        self.end_run();
        self.take_jump(chip);
        if let Some((mark, address)) = self.invalid.0 {
            found.push(mark.finding(
                "invalid-address",
                format!("DDRAM has no address {address:02X}, and the datasheet does not say where text then goes."),
                "The two lines are 00 to 27 and 40 to 67: send 80 to A7, or C0 to E7.",
            ));
        }
        // Text beyond the edge is how scrolling is done.
        if self.shifted || !chip.two_lines || self.report_row_offset(chip, found) {
            return;
        }
        let (mut hidden, mut wrapped) = (Tally::default(), Tally::default());
        for run in &self.runs {
            run.hidden.0.into_iter().for_each(|(mark, address)| hidden.add(mark, address));
            run.wrapped.into_iter().for_each(|(mark, row)| wrapped.add(mark, row));
        }
        if let Some((mark, address)) = hidden.0.filter(|_| self.invalid.0.is_none()) {
            found.push(self.off_glass(chip, mark, address));
        }
        if let Some((mark, row)) = wrapped.0 {
            let next = 0x80 | chip.cells.address(0, row - 1);
            let finding = mark.finding(
                "row-overflow",
                format!(
                    "Running text skips a row here: row {row} follows row {} in DDRAM.",
                    row - 2
                ),
                format!(
                    "Set the address at the end of each row: row {} starts at {next:02X}.",
                    row - 1
                ),
            );
            found.push(finding.fixed_by(
                "Go to the next row",
                [mark.insert(format!("cmd {next:02X}  # row {}", row - 1))],
            ));
        }
    }

    fn off_glass(&self, chip: &St7066u, mark: Mark, address: u8) -> Finding {
        let rows: Vec<_> = (0..chip.cells.rows)
            .map(|row| format!("{:02X}", 0x80 | chip.cells.address(0, row)))
            .collect();
        let help = match chip.cells.rows {
            1 => "The module is wired as two lines of eight: send C0 after the eighth character."
                .into(),
            _ => format!("Text does not wrap by itself. The rows start at {}.", rows.join(", ")),
        };
        let message =
            format!("This goes to DDRAM {address:02X}, which no cell of this module shows.");
        let finding = mark.finding("off-glass", message, help);
        let ran_off_first_line =
            (1..0x40).contains(&address) && chip.cells.position(address - 1).is_some();
        let has_room = mark.count <= address.into()
            && chip.cells.rows <= 2
            && self.runs.iter().all(|run| run.address < 0x40);
        finding.fixed_by(
            "Go on at C0",
            (ran_off_first_line && has_room).then(|| mark.insert("cmd C0")),
        )
    }

    /// The other size's row addresses are also ordinary cells of this one, so it takes more evidence.
    fn report_row_offset(&self, chip: &St7066u, found: &mut Vec<Finding>) -> bool {
        let (own, other, size) = match (chip.cells.columns, chip.cells.rows) {
            (16, 4) => (THIRD_ROW_OF_16, THIRD_ROW_OF_20, "20x4"),
            (20, 4) => (THIRD_ROW_OF_20, THIRD_ROW_OF_16, "16x4"),
            _ => return false,
        };
        let starts_at = |address: u8| self.runs.iter().any(|run| run.address == address);
        let in_either_line = |offset: u8| starts_at(offset) || starts_at(0x40 + offset);
        let suspects: Vec<_> = self
            .runs
            .iter()
            .filter(|run| run.address % 0x40 == other && run.jump.is_some())
            .collect();
        let overflows = suspects.iter().any(|run| run.wrapped.is_some() || run.hidden.0.is_some());
        let all_at_the_margin =
            self.runs.iter().all(|run| run.address % 0x40 == 0 || run.address % 0x40 == other);
        let centred = suspects.iter().all(|run| (7..=9).contains(&run.length));
        let both = starts_at(other) && starts_at(0x40 + other);
        let indented = own < other
            && all_at_the_margin
            && !centred
            && (both || (starts_at(0) && starts_at(0x40)));
        let Some(first) =
            suspects.first().filter(|_| (overflows || indented) && !in_either_line(own))
        else {
            return false;
        };

        let corrected = |run: &Run| 0x80 | (run.address - other + own);
        let (sent, result) = (
            0x80 | first.address,
            if own < other { "four columns in" } else { "at the end of another row" },
        );
        let finding = Mark { count: suspects.len() as u64, ..first.jump.unwrap_or_default() }.finding(
            "wrong-row-offset",
            format!("{sent:02X} starts a row on a {size} module. On this one the text begins {result}."),
            format!("Rows 2 and 3 start at {:02X} and {:02X} here.", 0x80 | own, 0xC0 | own),
        );
        let edits = suspects
            .iter()
            .filter_map(|run| Some(run.jump?.replace(0x80 | run.address, corrected(run))));
        found.push(
            finding.fixed_by(format!("Change {sent:02X} to {:02X}", corrected(first)), edits),
        );
        true
    }
}
