//! Getting bytes to the controller: what to send is data, and two short loops send it.

use super::changes::Region;
use super::model::{Model, Op};
use crate::Error;
use crate::interface::{AsyncInterface, Interface, Register, poll_until_ready};
use core::iter::repeat_n;
use core::marker::PhantomData;
use dotglass_datasheet::instruction::Encoded;

static ZEROS: [u8; 64] = [0; 64];

/// What the controller's RAM is known to hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Contents {
    Unknown,
    Blank,
    LastFrame,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Link<M, I> {
    pub bus: I,
    pub contents: Contents,
    pub awake: bool,
    /// XORed into the data of a controller that cannot invert.
    flip: u8,
    /// A transfer was cut short, perhaps before a command's arguments.
    lost: bool,
    model: PhantomData<M>,
}

pub(super) fn to_every_chip<'a, M: Model>(command: Encoded) -> impl Iterator<Item = Op<'a>> {
    M::CHIPS.iter().flat_map(move |chip| [Op::Select(*chip), Op::Commands(command)])
}

/// The ops that fill a region from a buffer whose first byte belongs at `origin`.
pub(super) fn write_region<M: Model>(
    region: Region,
    bytes: &[u8],
    origin: usize,
) -> impl Iterator<Item = Op<'_>> {
    let slices = region
        .slices(M::STRIDE)
        .map(move |range| Op::Data(&bytes[range.start - origin..range.end - origin]));
    M::address(region).into_iter().chain(slices)
}

impl<M: Model, I> Link<M, I> {
    pub const fn new(bus: I) -> Self {
        Self {
            bus,
            contents: Contents::Unknown,
            awake: true,
            flip: 0,
            lost: false,
            model: PhantomData,
        }
    }

    pub fn start_up(&mut self) -> impl Iterator<Item = Op<'static>> + use<M, I> {
        (self.contents, self.awake, self.flip, self.lost) = (Contents::Unknown, true, 0, false);
        let blank = M::cover(0..M::ROWS).flat_map(|region| {
            M::address(region)
                .into_iter()
                .chain(repeat_n(Op::Data(&ZEROS), region.size() / ZEROS.len()))
        });
        M::start_up().chain(blank).chain(to_every_chip::<M>(M::awake(true)))
    }

    pub fn started(&mut self) {
        self.contents = Contents::Blank;
    }

    pub fn invert(&mut self, inverted: bool) -> impl Iterator<Item = Op<'static>> + use<M, I> {
        let command = M::invert(inverted);
        let flip = if inverted && command.is_none() { 0xFF } else { 0 };
        if core::mem::replace(&mut self.flip, flip) != flip {
            self.contents = Contents::Unknown;
        }
        command.map(Op::Commands).into_iter()
    }

    /// Feeds a half-finished command with bytes that are harmless if there is none.
    fn recovery<'a>(&mut self) -> impl Iterator<Item = Op<'a>> + use<'a, M, I> {
        let count = if core::mem::replace(&mut self.lost, true) { M::MOST_ARGUMENTS } else { 0 };
        repeat_n(Op::Commands(M::awake(self.awake)), count)
    }
}

impl<M: Model, I: Interface> Link<M, I> {
    pub fn run<'a>(&mut self, ops: impl Iterator<Item = Op<'a>>) -> Result<(), Error<I::Error>> {
        const {
            assert!(
                I::TWO_CHIPS || M::CHIPS.len() == 1,
                "this module needs an interface with two selects"
            )
        };
        self.recovery().chain(ops).try_for_each(|op| self.perform(op))?;
        self.lost = false;
        Ok(())
    }

    fn perform(&mut self, op: Op) -> Result<(), Error<I::Error>> {
        match op {
            Op::Reset(microseconds) => self.bus.reset(microseconds).map_err(Error::Bus)?,
            Op::Wait(microseconds) => self.bus.delay_us(microseconds),
            Op::Select(chips) if M::CHIPS.len() > 1 => {
                self.bus.select(chips).map_err(Error::Bus)?
            }
            Op::Select(_) => {}
            Op::Commands(bytes) => self.write(Register::Command, &bytes, 0)?,
            Op::Data(bytes) => self.write(Register::Data, bytes, self.flip)?,
        }
        Ok(())
    }

    fn write(&mut self, register: Register, bytes: &[u8], flip: u8) -> Result<(), Error<I::Error>> {
        let Some(busy_us) = M::BUSY_US else {
            return self.bus.write(register, bytes).map_err(Error::Bus);
        };
        for byte in bytes {
            self.bus.write(register, &[byte ^ flip]).map_err(Error::Bus)?;
            if self.bus.can_read() {
                poll_until_ready(&mut self.bus)?
            } else {
                self.bus.delay_us(busy_us)
            }
        }
        Ok(())
    }
}

impl<M: Model, I: AsyncInterface> Link<M, I> {
    pub async fn run_async<'a>(
        &mut self,
        ops: impl Iterator<Item = Op<'a>>,
    ) -> Result<(), Error<I::Error>> {
        for op in self.recovery().chain(ops) {
            match op {
                Op::Reset(microseconds) => {
                    self.bus.reset(microseconds).await.map_err(Error::Bus)?
                }
                Op::Wait(microseconds) => self.bus.delay_us(microseconds).await,
                Op::Select(_) => {}
                Op::Commands(bytes) => {
                    self.bus.write(Register::Command, &bytes).await.map_err(Error::Bus)?
                }
                Op::Data(bytes) => {
                    self.bus.write(Register::Data, bytes).await.map_err(Error::Bus)?
                }
            }
        }
        self.lost = false;
        Ok(())
    }
}
