//! The waveform of a script, as a value change dump.

use crate::{Error, Script, limits};
use dotglass_datasheet::Nanos;
use dotglass_datasheet::time::Readable;
use dotglass_emulator::{Action, Levels, Line, Setup, Span, Waveform};
use std::fmt::Write;

/// The levels that an ideal host would drive, from power-on, with the module's answers.
pub fn to_vcd(script: &Script) -> Result<String, Error> {
    let (setup, unit) = (script.setup, time_unit(script));
    let mut waveform = Waveform::new(setup);
    let wires = wires(&waveform, &setup);
    let code = |index: usize| char::from(b'a' + index as u8);
    let mut text = format!(
        "$version dotglass $end\n$comment module {} $end\n$comment bus {} $end\n$timescale {} $end\n\
         $scope module lcd $end\n",
        setup.part.name(),
        setup.wiring,
        Readable(unit)
    );
    for (index, (name, _)) in wires.iter().enumerate() {
        _ = writeln!(text, "$var wire 1 {} {name} $end", code(index));
    }
    text += "$upscope $end\n$enddefinitions $end";

    let (mut shown, mut last_tick) = (Levels(!Levels::idle(&setup).0), None);
    let mut show = |text: &mut String, time: Nanos, levels: Levels| {
        let changed = |(_, (_, line)): &(usize, &(String, Line))| {
            shown.is_high(*line) != levels.is_high(*line)
        };
        for (index, (_, line)) in wires.iter().enumerate().filter(changed) {
            if last_tick.replace(time / unit) != Some(time / unit) {
                _ = write!(text, "\n#{}", time / unit);
            }
            text.extend([' ', if levels.is_high(*line) { '1' } else { '0' }, code(index)]);
        }
        shown = levels;
    };
    show(&mut text, 0, Levels::idle(&setup));
    let mut run = script.run();
    while let Some((transfer, outcome)) = run.next() {
        let duration = run.host().wire_time(transfer.action);
        for (offset, levels) in waveform.edges(transfer.action, &outcome, duration) {
            // One unit late, so that even the first edge has a level before it.
            show(&mut text, (transfer.time - duration + offset).saturating_add(unit), levels);
        }
        if text.len() as u64 > limits::CAPTURE_SIZE {
            return Err(Error::limit(
                Span::default(),
                "this waveform is larger than the limit of 512 MiB",
            ));
        }
    }
    _ = writeln!(text, "\n#{}", (run.host().now() / unit).saturating_add(2));
    Ok(text)
}

fn wires(waveform: &Waveform, setup: &Setup) -> Vec<(String, Line)> {
    let bus = setup.wiring.bus;
    let controls = waveform.control_lines().into_iter();
    let reset = setup.controller().reset_pulse().map(|_| ("RST", Line::Reset));
    let data = setup.data_lines().filter(|_| !bus.is_i2c() && !bus.is_spi());
    let named = controls.chain(reset).map(|(name, line)| (name.into(), line));
    named.chain(data.map(|bit| (format!("DB{bit}"), Line::Data(bit)))).collect()
}

/// As coarse as the fastest edges allow, because PulseView makes a sample of every unit.
fn time_unit(script: &Script) -> Nanos {
    let (bus, mut run, mut shortest) = (script.setup.wiring.bus, script.run(), Nanos::MAX);
    while let Some((transfer, _)) = run.next() {
        let pulses = match transfer.action {
            Action::Select(_) => continue,
            _ if bus.is_spi() || bus.is_i2c() => 10,
            _ => 1,
        };
        shortest = shortest.min(run.host().wire_time(transfer.action) / pulses);
    }
    [1000, 100, 10].into_iter().find(|unit| 20 * unit <= shortest).unwrap_or(1)
}
