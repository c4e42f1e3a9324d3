//! A capture's transfers, and the script that is made of them.

use crate::{Converted, Error, Note, Request, begin_script, end_script, guess, start_up};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::time::MILLISECOND;
use dotglass_emulator::{Action, Bus, Register, Setup, Span, Step, Violation};
use dotglass_script::{Options, Script, compile};

/// Longer than any controller needs after power-on.
const LEAD: Nanos = 100 * MILLISECOND;

#[derive(Clone)]
pub(super) struct Traffic {
    pub setup: Setup,
    /// The capture's clock at its start, from which the log's times count.
    pub origin: i64,
    pub log: Vec<(Nanos, Action)>,
    pub broken: Vec<Violation>,
    /// For each I2C address, whether anything ever answered to it.
    pub acknowledged: [bool; 128],
    /// Whether the file itself says which module it is for.
    pub names_module: bool,
}

/// What is taken to have happened before the capture.
struct Past {
    statements: String,
    script: Script,
}

impl Traffic {
    pub fn new(setup: Setup, origin: i64) -> Self {
        Self {
            setup,
            origin,
            log: Vec::new(),
            broken: Vec::new(),
            acknowledged: [false; 128],
            names_module: false,
        }
    }

    fn first_actions(&self) -> impl Iterator<Item = Action> + Clone {
        self.log.iter().take(guess::SAMPLE).map(|(_, action)| *action)
    }

    /// For choosing between modules and buses: lower is better.
    pub fn misfit(&self, request: &Request) -> usize {
        let log = self.log.iter().take(guess::SAMPLE).copied().collect();
        let mut sample = Self { log, acknowledged: self.acknowledged, ..Self::new(self.setup, 0) };
        if let Some(misfit) = sample.misfit_of_bare_addresses() {
            return misfit;
        }
        sample.leave_out_neighbours(&mut Vec::new());
        let past = sample.past(request, &mut Vec::new());
        let own = || sample.first_actions().map(Step::Send);
        let Some(alone) = guess::misfit(sample.setup, own()) else { return usize::MAX };
        if past.statements.is_empty() {
            return 2 * alone;
        }
        let steps = past.script.steps().map(|(step, _)| step).chain(own());
        // Assuming a start-up excuses too much for it to be free.
        guess::misfit(sample.setup, steps).map_or(usize::MAX, |misfit| 2 * misfit + 3)
    }

    fn past(&mut self, request: &Request, notes: &mut Vec<Note>) -> Past {
        let mut statements = String::new();
        if request
            .initialised
            .unwrap_or_else(|| !start_up::is_among(self.first_actions(), &self.setup))
        {
            statements = start_up::usual(&self.setup);
            notes.push(Note::assumed(
                "The capture is taken to begin after the start-up, on a module that is initialised and clear. \
                 If the board never starts it, that is the fault.",
            ));
            self.drop_half_byte(notes);
        }
        let options = Options {
            part: Some(self.setup.part),
            wiring: Some(self.setup.wiring),
            ..Options::default()
        };
        Past { script: compile(&statements, options), statements }
    }

    /// A capture may begin between the two strobes of a byte, which the first change of RS shows.
    fn drop_half_byte(&mut self, notes: &mut Vec<Note>) {
        let kind = |action: Action| match action {
            Action::WriteNibble(register, _) => Some((register, false)),
            Action::ReadNibble(register) => Some((register, true)),
            _ => None::<(Register, bool)>,
        };
        let first = self.first_actions().next().and_then(kind);
        let alike = self.first_actions().position(|action| kind(action) != first);
        if first.is_some() && alike.is_some_and(|count| count % 2 == 1) {
            self.log.remove(0);
            notes.push(Note::assumed(
                "The first strobe is taken for the end of a byte, and left out.",
            ));
        }
    }

    pub fn into_script(
        mut self,
        request: &Request,
        notes: &mut Vec<Note>,
    ) -> Result<Converted, Error> {
        let bus = self.setup.wiring.bus;
        if self.log.iter().all(|(_, action)| matches!(action, Action::Reset | Action::Select(_))) {
            return Err(Error::mapping(silence(bus)));
        }
        notes.extend(guess::note(&self.setup, request).filter(|_| !self.names_module));
        self.leave_out_neighbours(notes);
        let past = self.past(request, notes);
        let mut transcript = begin_script(&self.setup, notes);
        let mut host = past.script.run().finish();
        if !past.statements.is_empty() {
            transcript.add_lines(&past.statements);
        }
        let start = host.now().next_multiple_of(LEAD) + LEAD;
        let wait = Step::Wait(start - host.now());
        transcript.push(wait);
        transcript.comment_line("the module has power, and the capture begins");
        host.perform(wait, Span::default());

        self.log.iter_mut().for_each(|(time, _)| *time += start);
        self.broken.iter_mut().for_each(|violation| violation.time += start);
        transcript.add_timed(host, &self.log, &self.broken);
        // A date is no use as a time, so then the capture's clock is taken to start at 0.
        let origin =
            Some(self.origin).filter(|origin| origin.abs() < 1_000_000_000_000_000).unwrap_or(0);
        let time_zero = Some(origin - start as i64);
        Ok(Converted {
            text: end_script(transcript)?,
            setup: self.setup,
            origins: Vec::new(),
            time_zero,
        })
    }
}

fn silence(bus: Bus) -> String {
    let advice = match bus {
        _ if bus.is_i2c() => "SCL and SDA are not swapped",
        _ if bus.is_spi() => {
            "the clock and select are the right channels, and the select has the module's polarity"
        }
        _ => {
            "the strobe and selects are the right channels, and the sample rate catches every strobe"
        }
    };
    format!("read as a {} bus, the capture holds no transfer. Check that {advice}", bus.name())
}
