use super::{Op, Program, Source, Target};
use dotglass_datasheet::Bus;
use dotglass_emulator::{Action, Register, Span, Step, StepSource, Wiring};
use std::collections::VecDeque;
use std::rc::Rc;

const DATA: Target = Target::Bytes(Register::Data);

/// Of the byte with this number, counted from 1.
#[inline]
fn place_in_dump(keyword: Span, number: u32) -> Span {
    let end = keyword.end + 3 * number;
    Span { start: end - 2, end }
}

/// A script's steps, one at a time. A clone carries on from the same place.
#[derive(Clone, Debug)]
pub struct Steps {
    program: Rc<Program>,
    wiring: Wiring,
    /// Whether a byte is one transfer, with nothing round it.
    plain: bool,
    op: usize,
    /// How far into the op, once its opening has been queued.
    progress: Option<u32>,
    /// Copies of the current item that are done.
    copies: u32,
    /// Each open loop's first op, and the passes that it has left.
    loops: Vec<(usize, u64)>,
    queue: VecDeque<(Step, Span)>,
}

impl Steps {
    pub(crate) fn new(program: Rc<Program>, wiring: Wiring) -> Self {
        let plain = !wiring.bus.is_i2c() && !wiring.bus.carries_nibbles();
        Self {
            program,
            wiring,
            plain,
            op: 0,
            progress: None,
            copies: 0,
            loops: Vec::new(),
            queue: VecDeque::new(),
        }
    }

    /// The next byte of the current write, with its place in the text.
    #[inline(always)]
    fn next_byte(&mut self) -> Option<(Target, u8, Span)> {
        let index = self.progress.as_mut()?;
        match self.program.ops.get(self.op)? {
            (Op::Write(target, items), _) if *index < items.end - items.start => {
                let item = self.program.items[(items.start + *index) as usize];
                self.copies += 1;
                if self.copies == item.count {
                    (*index, self.copies) = (*index + 1, 0);
                }
                Some((*target, item.byte, item.span))
            }
            (Op::Dump(bytes), keyword) if *index < bytes.end - bytes.start => {
                *index += 1;
                let byte = self.program.bytes[(bytes.start + *index - 1) as usize];
                Some((DATA, byte, place_in_dump(*keyword, *index)))
            }
            (Op::Block(target, bytes, pause), span) if *index < bytes.end - bytes.start => {
                *index += 1;
                if *pause > 0 {
                    self.queue.push_back((Step::Wait((*pause).into()), *span));
                }
                Some((*target, self.program.bytes[(bytes.start + *index - 1) as usize], *span))
            }
            _ => None,
        }
    }

    fn frame(&mut self, target: Target, byte: u8, span: Span) {
        let pause = self.queue.pop_back();
        let mut send = |action| self.queue.push_back((Step::Send(action), span));
        match (target, &self.program.ops[self.op].0) {
            (Target::Bytes(register), _) => self.wiring.write(register, byte, &mut send),
            (Target::I2c(_), _) => send(Action::I2cWrite(byte)),
            (Target::Nibbles(register), Op::Write(_, items))
                if self.wiring.bus != Bus::Pcf8574
                    && self.progress == Some(items.len() as u32)
                    && self.program.is_pair(items) =>
            {
                self.queue.push_back((Step::SendAtOnce(Action::WriteNibble(register, byte)), span));
            }
            (Target::Nibbles(register), _) => self.wiring.write_nibble(register, byte, &mut send),
        }
        self.queue.extend(pause);
    }

    /// Queues whatever comes between bytes. Returns `None` at the end of the program.
    fn advance(&mut self) -> Option<()> {
        let (op, mut span) = self.program.ops.get(self.op).map(|(op, span)| (op, *span))?;
        if let (Op::Write(_, items), Some(_)) = (op, self.progress) {
            span = self.program.items(items).last().map_or(span, |item| item.span);
        }
        if let (Op::Dump(_), Some(count)) = (op, self.progress) {
            span = place_in_dump(span, count);
        }
        let (wiring, queue) = (&self.wiring, &mut self.queue);
        let send = &mut |action| queue.push_back((Step::Send(action), span));
        match (op, self.progress) {
            (Op::Write(target, _) | Op::Block(target, ..), None) => {
                match *target {
                    Target::Bytes(register) | Target::Nibbles(register) => {
                        wiring.open(register, send)
                    }
                    Target::I2c(address) => send(Action::I2cStart { address, read: false }),
                }
                self.progress = Some(0);
                return Some(());
            }
            (Op::Dump(_), None) => {
                wiring.open(Register::Data, send);
                self.progress = Some(0);
                return Some(());
            }
            (Op::Read(source, count), done) if done.unwrap_or(0) < *count => {
                match *source {
                    Source::Bytes(register) => wiring.read(register, send),
                    Source::Nibbles(register) => wiring.read_nibble(register, send),
                    Source::I2c(address) => {
                        done.is_none().then(|| send(Action::I2cStart { address, read: true }));
                        send(Action::I2cRead);
                    }
                }
                self.progress = Some(done.unwrap_or(0) + 1);
                return Some(());
            }
            (Op::Write(..) | Op::Dump(_) | Op::Block(..) | Op::Read(Source::I2c(_), _), _) => {
                wiring.close(send)
            }
            (Op::Step(step), _) => queue.push_back((*step, span)),
            (Op::Repeat(times), _) => self.loops.push((self.op, *times)),
            (Op::End, _) => {
                if let Some((start, left @ 2..)) = self.loops.pop() {
                    self.loops.push((start, left - 1));
                    self.op = start;
                }
                // Every pass is a step, so that a caller who counts steps is never held for long.
                queue.push_back((Step::Wait(0), span));
            }
            (Op::Read(..) | Op::Call(..), _) => {}
        }
        (self.op, self.progress) = (self.op + 1, None);
        Some(())
    }
}

impl Iterator for Steps {
    type Item = (Step, Span);

    #[inline]
    fn next(&mut self) -> Option<(Step, Span)> {
        loop {
            if let Some(step) = self.queue.pop_front() {
                return Some(step);
            }
            match self.next_byte() {
                Some((Target::Bytes(register), byte, span)) if self.plain => {
                    return Some((Step::Send(Action::Write(register, byte)), span));
                }
                Some((target, byte, span)) => self.frame(target, byte, span),
                None => self.advance()?,
            }
        }
    }
}

impl StepSource for Steps {
    #[inline(always)]
    fn feed_data(&mut self, most: usize, mut take: impl FnMut(u8, Span) -> bool) -> usize {
        let (Some((op, span)), Some(done), true) =
            (self.program.ops.get(self.op), self.progress, self.plain && self.queue.is_empty())
        else {
            return 0;
        };
        // The bytes, the first one's place, and how far each place is from the last.
        let (bytes, mut place, stride) = match op {
            Op::Dump(bytes) => (bytes, place_in_dump(*span, done + 1), 3),
            Op::Block(DATA, bytes, 0) => (bytes, *span, 0),
            Op::Write(DATA, _) => {
                let mut fed = 0;
                while fed < most
                    && let Some((_, byte, span)) = self.next_byte()
                {
                    fed += 1;
                    if !take(byte, span) {
                        break;
                    }
                }
                return fed;
            }
            _ => return 0,
        };
        let left = &self.program.bytes[(bytes.start + done) as usize..bytes.end as usize];
        let mut fed = 0;
        for byte in &left[..left.len().min(most)] {
            fed += 1;
            if !take(*byte, place) {
                break;
            }
            place = Span { start: place.start + stride, end: place.end + stride };
        }
        self.progress = Some(done + fed as u32);
        // On a plain bus nothing comes between two such lines.
        if fed == left.len() && matches!(self.program.ops.get(self.op + 1), Some((Op::Dump(_), _)))
        {
            (self.op, self.progress) = (self.op + 1, Some(0));
        }
        fed
    }
}
