//! The script that does what the source was found to do.

use super::lexer::Comment;
use super::output::{Item, Output};
use super::roles::Role;
use crate::{Converted, Error, Note, Request, begin_script, check_size, end_script, guess};
use dotglass_datasheet::{Chips, Controller, module};
use dotglass_emulator::{Action, Bus, Part, Register, Setup, Span, Step, Transcript};

impl Output {
    /// Selects that change nothing, or that nothing follows.
    fn drop_idle_selects(&mut self) {
        let is_sent = |(item, _): &(Item, Span)| matches!(item, Item::Send(..));
        let mut kept = Vec::with_capacity(self.items.len());
        let mut selected = None;
        for run in self.items.split_inclusive(is_sent) {
            let last = run.iter().rposition(|(item, _)| matches!(item, Item::Select(_)));
            let needed = last.filter(|last| {
                run.last().is_some_and(is_sent)
                    && selected.replace(run[*last].0) != Some(run[*last].0)
            });
            let stays = |(index, (item, _)): &(usize, &(Item, Span))| {
                !matches!(item, Item::Select(_)) || Some(*index) == needed
            };
            kept.extend(run.iter().enumerate().filter(stays).map(|(_, item)| *item));
        }
        self.items = kept;
    }

    /// Some drivers' command function makes one strobe, so that no command is above 0F.
    fn take_commands_for_nibbles(&mut self) -> bool {
        let command = |(item, _): &(Item, Span)| match item {
            Item::Send(Register::Command, byte, count) => {
                Some(std::iter::repeat_n(*byte, *count as usize))
            }
            _ => None,
        };
        let commands = || self.items.iter().filter_map(command).flatten();
        let start: Vec<_> = commands().skip_while(|byte| *byte == 0).take(5).collect();
        // After the last 2, Function Set begins with another.
        if !matches!(start[..], [3, 3, 3, 2, 2] | [3, 3, 2, 2, _])
            || commands().any(|byte| byte > 0x0F)
        {
            return false;
        }
        let as_nibbles = |entry: &(Item, Span)| match *entry {
            (Item::Send(Register::Command, nibble, count), span) => {
                std::iter::repeat_n((Item::Nibble(nibble), span), count as usize)
            }
            _ => std::iter::repeat_n(*entry, 1),
        };
        self.items = self.items.iter().flat_map(as_nibbles).collect();
        true
    }

    /// What an item comes to on a module, which is nothing if that has no line for it.
    fn step(item: Item, setup: &Setup) -> Option<Step> {
        Some(Step::Send(match item {
            Item::Send(register, byte, _) => Action::Write(register, byte),
            Item::Nibble(nibble) if setup.wiring.bus.carries_nibbles() => {
                Action::WriteNibble(Register::Command, nibble)
            }
            Item::Nibble(nibble) if setup.controller() == Controller::St7066u => {
                Action::Write(Register::Command, nibble << 4)
            }
            Item::Wait(time) => return Some(Step::Wait(time)),
            Item::Reset if setup.controller().reset_pulse().is_some() => Action::Reset,
            Item::Select([first, second]) if setup.controller() == Controller::Nt7108 => {
                Action::Select(Chips::of(first, second))
            }
            _ => return None,
        }))
    }

    fn steps(&self, setup: Setup) -> impl Iterator<Item = Step> {
        let repeated = |(item, _): &(Item, Span)| {
            std::iter::repeat_n(
                *item,
                if let Item::Send(.., count) = item { *count as usize } else { 1 },
            )
        };
        self.items
            .iter()
            .flat_map(repeated)
            .filter_map(move |item| Self::step(item, &setup))
            .flat_map(move |step| {
                let mut framed = Vec::new();
                let send = &mut |action| framed.push(Step::Send(action));
                match step {
                    Step::Send(Action::Write(register, byte)) => {
                        setup.wiring.open(register, send);
                        setup.wiring.write(register, byte, send);
                    }
                    _ => framed.push(step),
                }
                framed
            })
    }

    fn choose_setup(&self, request: &Request, hint: Option<Part>) -> Result<Setup, Error> {
        let has_cells = |module: &&&module::Module| {
            module.cells.map(|cells| (cells.columns.into(), cells.rows.into())) == self.cells
        };
        let sized = module::ALL
            .iter()
            .find(has_cells)
            .filter(|_| self.cells.is_some())
            .map(|module| Part::default_for(module));
        let request = &Request { part: request.part.or(sized), ..request.clone() };
        let is_four_bit = |(item, _): &(Item, Span)| match item {
            Item::Send(Register::Command, function_set @ 0x20..=0x3F, _) => {
                Some(function_set & 0x10 == 0)
            }
            Item::Nibble(_) => Some(true),
            _ => None,
        };
        let four_bit = self.items.iter().rev().find_map(is_four_bit) == Some(true);
        let is_usual = |setup: &Setup| match setup.controller() {
            _ if request.wiring.is_some() => true,
            Controller::St7066u if four_bit => setup.wiring.bus == Bus::M6800Bits4,
            _ => setup.wiring.bus == setup.module().buses()[0],
        };
        // A controller that the source names is taken at its word, whatever mistakes that makes.
        let is_named =
            |setup: &Setup| hint.is_some_and(|hint| hint.module().controller == setup.controller());
        let misfit = |setup: &Setup| {
            (
                !is_named(setup),
                guess::misfit(*setup, self.steps(*setup).take(guess::SAMPLE)).unwrap_or(usize::MAX),
            )
        };
        let setups = guess::setups(request, (hint, None))?.into_iter().filter(is_usual);
        Ok(setups.min_by_key(misfit).expect("every module has a usual bus"))
    }

    pub fn write(
        &mut self,
        comments: &[Comment],
        request: &Request,
        hint: Option<Part>,
        notes: &mut Vec<Note>,
    ) -> Result<Converted, Error> {
        if !self.has_sent() {
            return Err(Error::mapping(
                "no call in this source is known to send a command or data",
            ));
        }
        self.drop_idle_selects();
        let is_told = request.calls.iter().any(|(_, role)| *role == Role::Command);
        if !is_told && self.take_commands_for_nibbles() {
            notes.push(Note::assumed("No command is above 0F, so each is taken for one nibble."));
        }
        let setup = self.choose_setup(request, hint)?;
        notes.extend(guess::note(&setup, request));
        if setup.controller() == Controller::Nt7108
            && self.items.iter().any(|(item, _)| matches!(item, Item::Select(_)))
        {
            notes.push(Note::assumed("CS1 and CS2 select when low, as on this module. Some others have them the other way."));
        }
        let is_lost = |(item, _): &(Item, Span)| {
            matches!(item, Item::Nibble(_) | Item::Reset | Item::Select(_))
                && Self::step(*item, &setup).is_none()
        };
        if self.items.iter().any(is_lost) {
            let message =
                "A reset, select or nibble that this module and bus have no line for is left out.";
            notes.push(Note::warning("not-understood", message));
        }
        let (mut transcript, mut origins) = (begin_script(&setup, notes), Vec::new());
        for (index, items) in self
            .items
            .chunk_by(|(before, site), (after, same)| site == same && is_alike(*before, *after))
            .enumerate()
        {
            let (first, site) = items[0];
            match first {
                Item::Comment(index, beside) => carry(&mut transcript, &comments[index], beside),
                Item::Note(index) => {
                    let Note { message, place, .. } = &self.notes[index];
                    transcript.add_comment(&format!(
                        "Line {}: {message}",
                        place.map_or(0, |(_, line)| line)
                    ));
                }
                _ => {
                    transcript.end_line();
                    origins.push((transcript.size(), site));
                    write_items(&mut transcript, items, &setup);
                }
            }
            if index % 1024 == 0 {
                check_size(&transcript)?;
            }
        }
        Ok(Converted { text: end_script(transcript)?, setup, origins, time_zero: None })
    }
}

fn is_alike(before: Item, after: Item) -> bool {
    matches!((before, after), (Item::Send(own, ..), Item::Send(other, ..)) if own == other)
}

fn write_items(transcript: &mut Transcript, items: &[(Item, Span)], setup: &Setup) {
    let mut text = (setup.module().cells.is_some() && items.len() > 1).then(String::new);
    for (item, _) in items {
        let count = if let Item::Send(.., count) = item { *count as usize } else { 1 };
        Output::step(*item, setup)
            .into_iter()
            .for_each(|step| (0..count).for_each(|_| transcript.push(step)));
        text = match (text, item) {
            (Some(text), Item::Send(Register::Data, byte @ b' '..=b'}', _))
                if text.len() + count <= 80 =>
            {
                Some(text + &char::from(*byte).to_string().repeat(count))
            }
            _ => None,
        };
    }
    text.into_iter().for_each(|text| transcript.comment_line(&format!("\"{text}\"")));
}

fn carry(transcript: &mut Transcript, comment: &Comment, beside: bool) {
    let lines = comment.text.lines().map(|line| line.trim().trim_matches(['*', '/']).trim());
    let lines: Vec<_> = lines.filter(|line| !line.is_empty()).collect();
    match beside {
        _ if lines.is_empty() => {}
        true => transcript.comment_line(&lines.join(" ")),
        false => transcript.add_comment(&lines.join("\n")),
    }
}
