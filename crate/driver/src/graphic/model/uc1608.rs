use super::pages::draw_in_pages;
use super::{Details, HasContrast, ModelUser, Op, microseconds};
use crate::graphic::changes::{Difference, Region, runs};
use core::ops::Range;
use dotglass_datasheet::instruction::Encoded;
use dotglass_datasheet::uc1608::{self as sheet, Command};
use dotglass_datasheet::{Chips, Module};

const FRAME: usize = sheet::COLUMNS as usize * sheet::PAGES as usize;
const ADDRESS_BYTES: usize = 3;
// No minimums are published. These are u8g2's waits.
const SYSTEM_RESET_US: u32 = 200_000;
const PUMP_US: u32 = 50_000;

/// The WO240128A's UC1608.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Uc1608;

pub mod drivers {
    use crate::graphic::{Buffer, Graphic, Uc1608};

    /// Winstar's 240 x 128 LCD.
    pub type Wo240128a<I, B = Buffer<Uc1608>> = Graphic<Uc1608, I, B>;
}

pub(super) fn with_model<U: ModelUser>(_module: &Module, user: U) -> U::Output {
    user.with_contrast::<Uc1608>()
}

fn commands<'a>(commands: &[Command]) -> Op<'a> {
    Op::Commands(commands.iter().flat_map(|command| command.encode()).collect())
}

impl Details for Uc1608 {
    type Frame = [u8; FRAME];

    const BLANK: Self::Frame = [0; FRAME];
    const WIDTH: usize = sheet::COLUMNS as usize;
    const ROWS: usize = sheet::PAGES as usize;
    const CHIPS: &'static [Chips] = &[Chips::Both];
    const BUSY_US: Option<u32> = None;
    const MOST_ARGUMENTS: usize = 1;

    draw_in_pages!();

    fn start_up() -> impl Iterator<Item = Op<'static>> {
        [
            Op::Reset(microseconds(sheet::RESET_PULSE)),
            Op::Wait(microseconds(sheet::RESET_WAIT)),
            // With no reset pin, the chip may be waiting for an argument.
            commands(&[Command::Nop, Command::SystemReset]),
            Op::Wait(SYSTEM_RESET_US),
            commands(&[
                Command::SetMuxRate { all_rows: true, temperature_slope: 2 },
                Command::SetMapping { mirror_y: true, mirror_x: false, msb_first: false },
                Command::SetBias(sheet::NORMAL_BIAS),
                Command::SetGainAndPotentiometer(sheet::NORMAL_CONTRAST),
                Command::SetAddressControl { wrap: true, pages_down: false },
                Command::SetPowerControl { pump: true, load: 3 },
            ]),
            Op::Wait(PUMP_US),
        ]
        .into_iter()
    }

    fn awake(awake: bool) -> Encoded {
        Command::SetDisplayEnable(awake).encode()
    }

    fn invert(inverted: bool) -> Option<Encoded> {
        Some(Command::SetInverse(inverted).encode())
    }

    fn start_line(line: u8) -> Encoded {
        Command::SetStartLine(line).encode()
    }

    fn address<'a>(region: Region) -> [Op<'a>; 2] {
        let (page, x) = ((region.start / Self::STRIDE) as u8, (region.start % Self::STRIDE) as u8);
        let address =
            [Command::SetPage(page), Command::SetColumnLow(x), Command::SetColumnHigh(x >> 4)];
        [Op::Select(Chips::Both), commands(&address)]
    }

    // The address wraps into the next page, so RAM is one long run.
    fn cover(rows: Range<usize>) -> impl Iterator<Item = Region> {
        core::iter::once(Region::run(rows.start * Self::STRIDE..rows.end * Self::STRIDE))
    }

    fn changes(difference: Difference<'_>) -> impl Iterator<Item = Region> {
        runs(0..FRAME, ADDRESS_BYTES, move |index| difference.at(index)).map(Region::run)
    }
}

impl HasContrast for Uc1608 {
    fn contrast(contrast: u8) -> Encoded {
        Command::SetGainAndPotentiometer(contrast).encode()
    }
}
