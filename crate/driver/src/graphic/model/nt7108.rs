use super::pages::draw_in_pages;
use super::{Details, ModelUser, Op, microseconds};
use crate::graphic::changes::{Difference, Region, runs};
use crate::graphic::link::to_every_chip;
use core::ops::Range;
use dotglass_datasheet::instruction::Encoded;
use dotglass_datasheet::nt7108::{self as sheet, Command};
use dotglass_datasheet::{Chips, Module};

const HALF: usize = sheet::COLUMNS as usize;
const ADDRESS_BYTES: usize = 2;
/// For the supply to settle, and for a reset to end. The datasheet gives neither.
const SETTLE_US: u32 = 5_000;

/// The WDG0151's pair of NT7108 chips.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Nt7108;

pub mod drivers {
    use crate::graphic::{Buffer, Graphic, Nt7108};

    /// Winstar's 128 x 64 LCD. Its interface needs [`TwoChips`](crate::interface::TwoChips).
    pub type Wdg0151<I, B = Buffer<Nt7108>> = Graphic<Nt7108, I, B>;
}

pub(super) fn with_model<U: ModelUser>(_module: &Module, user: U) -> U::Output {
    user.without_contrast::<Nt7108>()
}

fn encode<const N: usize>(commands: [Command; N]) -> Encoded {
    commands.map(Command::encode).into_iter().collect()
}

impl Details for Nt7108 {
    type Frame = [u8; 1024];

    const BLANK: Self::Frame = [0; 1024];
    const WIDTH: usize = 2 * HALF;
    const ROWS: usize = sheet::PAGES as usize;
    const CHIPS: &'static [Chips] = &[Chips::First, Chips::Second];
    /// At the slowest clock that the datasheet allows: the module's own is not published.
    const BUSY_US: Option<u32> = Some(60);
    const MOST_ARGUMENTS: usize = 0;

    draw_in_pages!();

    fn start_up() -> impl Iterator<Item = Op<'static>> {
        let reset =
            [Op::Wait(SETTLE_US), Op::Reset(microseconds(sheet::RESET_PULSE)), Op::Wait(SETTLE_US)];
        reset
            .into_iter()
            .chain(to_every_chip::<Self>(encode([Command::DisplayOff, Command::SetStartLine(0)])))
    }

    fn awake(awake: bool) -> Encoded {
        encode([if awake { Command::DisplayOn } else { Command::DisplayOff }])
    }

    fn invert(_inverted: bool) -> Option<Encoded> {
        None
    }

    fn start_line(line: u8) -> Encoded {
        encode([Command::SetStartLine(line)])
    }

    fn address<'a>(region: Region) -> [Op<'a>; 2] {
        let (page, x) = (region.start / Self::STRIDE, region.start % Self::STRIDE);
        let commands = encode([Command::SetPage(page as u8), Command::SetColumn((x % HALF) as u8)]);
        [Op::Select(Self::CHIPS[x / HALF]), Op::Commands(commands)]
    }

    fn cover(rows: Range<usize>) -> impl Iterator<Item = Region> {
        (2 * rows.start..2 * rows.end).map(|half| Region::run(half * HALF..(half + 1) * HALF))
    }

    fn changes(difference: Difference<'_>) -> impl Iterator<Item = Region> {
        Self::cover(0..Self::ROWS).flat_map(move |half| {
            runs(half.start..half.start + HALF, ADDRESS_BYTES, move |index| difference.at(index))
                .map(Region::run)
        })
    }
}
