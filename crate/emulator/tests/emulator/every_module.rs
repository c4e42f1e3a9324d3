//! What has to hold for any controller. Each test runs over every module and bus, so a new one is
//! tested as soon as it is registered.

use crate::{count_lit, every_setup, script, started};
use dotglass_datasheet::board::Role;
use dotglass_datasheet::emulation::recipes::Sequence;
use dotglass_datasheet::{Controller, Select, module};
use dotglass_emulator::inspect::{memories, registers};
use dotglass_emulator::{
    Action, Device, Event, Host, Levels, Line, Part, Register, Setup, Socket, Span, Step, Waveform,
};
use std::collections::BTreeMap;

fn name(setup: &Setup) -> String {
    format!("{} on {}", setup.module().id, setup.wiring)
}

/// The usual start-up, and a byte that lights dots on any controller.
fn hello(setup: &Setup) -> String {
    started(setup) + "data FF"
}

#[test]
fn the_usual_start_up_leaves_a_clear_glass() {
    for setup in every_setup() {
        let host = script(&started(&setup)).run().finish();
        assert_eq!(count_lit(host.device()), 0, "{}", name(&setup));
    }
}

#[test]
fn the_usual_start_up_draws_no_finding_and_lights_a_dot() {
    for setup in every_setup() {
        let timeline = script(&hello(&setup)).checked();
        assert_eq!(timeline.findings(), [], "{}", name(&setup));
        assert!(timeline.end().device().dots().level(0, 0) > 0, "{}", name(&setup));
    }
}

#[test]
fn the_usual_start_up_is_recognised_as_one() {
    for setup in every_setup() {
        let is_start_up = setup.controller().recipes().is_start_up;
        let is_recognised = script(&started(&setup)).run().any(|(_, outcome)| {
            matches!(outcome.event, Event::Instruction { opcode, .. } if is_start_up(opcode, false))
        });
        assert!(is_recognised, "{}", name(&setup));
    }
}

#[test]
fn a_name_suggests_a_module_of_its_own_controller() {
    for controller in Controller::ALL {
        let names = controller.recipes().names;
        assert!(!names.is_empty(), "{controller:?}");
        for name in names {
            assert_eq!(name.module.controller, *controller, "{}", name.name);
            assert_eq!(name.name, name.name.to_lowercase());
        }
    }
}

#[test]
fn the_reset_pin_is_where_the_sheet_says() {
    for module in module::ALL {
        let setup = Setup::new(Part::default_for(module));
        let reset = Step::Send(Action::Reset);
        let (_, outcome) = Host::new(setup).perform(reset, Span::default()).unwrap();
        let has_reset = module.controller.reset_pulse().is_some();
        assert_eq!(outcome.event == Event::Reset, has_reset, "{}", module.id);
    }
}

/// Puts a script on a module's pins, with each set of levels changed on its way.
fn through_pins(text: &str, setup: Setup, change: impl Fn(Levels) -> Levels) -> Device {
    let script = script(text);
    let mut waveform = Waveform::new(script.setup);
    let mut socket = Socket::new(setup, 0).starting_at(change(Levels::idle(&setup)));
    let mut run = script.run();
    while let Some((transfer, outcome)) = run.next() {
        let duration = run.host().wire_time(transfer.action);
        for (offset, levels) in waveform.edges(transfer.action, &outcome, duration) {
            socket.drive(transfer.time - duration + offset, change(levels), &mut |_, _, _| {});
        }
    }
    socket.device().clone()
}

fn assert_takes_nothing(device: &Device, setup: Setup) {
    let untouched = Device::new(setup);
    assert!(memories(device) == memories(&untouched), "{}", name(&setup));
    assert_eq!(count_lit(device), 0, "{}", name(&setup));
    // A pair of chips shows its selects among its registers.
    if !setup.controller().has_halves() {
        assert_eq!(registers(device, 0), registers(&untouched, 0), "{}", name(&setup));
    }
}

#[test]
fn a_deselected_chip_takes_nothing() {
    for setup in every_setup() {
        let text = hello(&setup);
        let selected = through_pins(&text, setup, |levels| levels);
        assert!(count_lit(&selected) > 0, "{} is blank while selected", name(&setup));

        let has_select_pin = setup.module().board().pin(Role::Select).is_some();
        if setup.wiring.bus.is_i2c() {
            // On I2C it is the address that selects.
            let mut elsewhere = setup;
            elsewhere.wiring.address = Some(setup.wiring.host_address() ^ 1);
            assert_takes_nothing(&through_pins(&text, elsewhere, |levels| levels), elsewhere);
        } else if has_select_pin {
            let idle = Levels::idle(&setup);
            let deselect = |levels: Levels| {
                let levels = levels.with(Line::Cs, !idle.is_high(Line::Cs));
                levels.with(Line::Cs2, !idle.is_high(Line::Cs2))
            };
            assert_takes_nothing(&through_pins(&text, setup, deselect), setup);
        } else {
            assert_eq!(setup.controller().select(), Select::Always, "{}", name(&setup));
        }
    }
}

/// A module that an earlier script has left in a mess, different for each seed.
fn used(setup: &Setup, seed: u32) -> Host {
    let mut host = script(&hello(setup)).run().finish();
    let mut state = seed;
    for _ in 0..400 {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let [kind, byte, ..] = state.to_be_bytes();
        host.write(if kind < 64 { Register::Command } else { Register::Data }, &[byte]);
    }
    host
}

fn perform(host: &mut Host, sequence: Sequence) -> Vec<Event> {
    let done = sequence.steps.into_iter().filter_map(|step| host.perform(step, Span::default()));
    done.map(|(_, outcome)| outcome.event).collect()
}

fn restart(host: &mut Host, setup: &Setup) {
    let mut sequence = Sequence::new(setup.wiring);
    Device::new(*setup).hardware().restart(&mut sequence, true);
    perform(host, sequence);
}

fn bytes_by_cell(device: &Device) -> BTreeMap<u16, u8> {
    memories(device)
        .into_iter()
        .flat_map(|memory| memory.cells.into_iter().zip(memory.bytes))
        .collect()
}

fn read_back(host: &mut Host, setup: &Setup) -> BTreeMap<u16, u8> {
    let mut sequence = Sequence::new(setup.wiring);
    host.device().hardware().read_back(&mut sequence);
    let mut read = BTreeMap::new();
    for event in perform(host, sequence) {
        if let Event::Read { byte, cell: Some(cell) } = event {
            read.insert(cell, byte);
        }
    }
    read
}

#[test]
fn after_a_restart_a_script_shows_what_it_does_from_power_on() {
    for setup in every_setup() {
        let hello = script(&hello(&setup));
        let expected = hello.run().finish().device().dots();
        for seed in 0..5 {
            let mut host = used(&setup, seed);
            restart(&mut host, &setup);
            for (step, span) in hello.steps() {
                host.perform(step, span);
            }
            assert!(host.device().dots() == expected, "{}, seed {seed}", name(&setup));
        }
    }
}

#[test]
fn a_restart_and_then_a_read_back_give_the_ram_of_power_on() {
    for setup in every_setup() {
        let at_power_on = bytes_by_cell(&Device::new(setup));
        for seed in 0..5 {
            let case = format!("{}, seed {seed}", name(&setup));
            let mut host = used(&setup, seed);
            assert!(bytes_by_cell(host.device()) != at_power_on, "{case}");
            restart(&mut host, &setup);
            assert!(bytes_by_cell(host.device()) == at_power_on, "{case}");
            // SPI and a controller's own I2C have no line to read on.
            if setup.wiring.bus.can_read() {
                assert!(read_back(&mut host, &setup) == at_power_on, "{case}");
            }
        }
    }
}

#[test]
fn a_read_back_gives_what_was_drawn() {
    for setup in every_setup().into_iter().filter(|setup| setup.wiring.bus.can_read()) {
        let mut host = script(&(started(&setup) + "data 12 34 56")).run().finish();
        let drawn = bytes_by_cell(host.device());
        assert!(read_back(&mut host, &setup) == drawn, "{}", name(&setup));
    }
}
