//! The tests of release 0.1.0 that need no JavaScript.

use crate::scripts::assert_scripts_show_their_dots;
use crate::transcript::assert_as_recorded;

mod command {
    pub mod codes;
    pub mod flags;
    pub mod json;
}

mod rust {
    pub mod datasheet;
    pub mod driver;
    pub mod emulator;
    pub mod instructions;
    pub mod interfaces;
}

#[test]
fn scripts_show_their_dots() {
    assert_scripts_show_their_dots("0.1.0/scripts");
}

#[test]
fn every_code_is_still_raised() {
    assert_as_recorded("0.1.0/command/codes.txt", command::codes::run);
}

#[test]
fn the_command_keeps_its_flags_and_exit_statuses() {
    assert_as_recorded("0.1.0/command/flags.txt", command::flags::run);
}

#[test]
fn check_json_keeps_its_fields() {
    assert_as_recorded("0.1.0/command/json.txt", command::json::run);
}

#[test]
fn a_program_on_the_datasheet_s_modules_works() {
    assert_as_recorded("0.1.0/rust/datasheet.txt", rust::datasheet::run);
}

#[test]
fn a_program_on_the_datasheet_s_instructions_works() {
    assert_as_recorded("0.1.0/rust/instructions.txt", rust::instructions::run);
}

#[test]
fn a_program_on_the_drivers_works() {
    assert_as_recorded("0.1.0/rust/driver.txt", rust::driver::run);
}

#[test]
fn a_program_with_its_own_interfaces_works() {
    assert_as_recorded("0.1.0/rust/interfaces.txt", rust::interfaces::run);
}

#[test]
fn a_program_on_the_emulator_works() {
    assert_as_recorded("0.1.0/rust/emulator.txt", rust::emulator::run);
}
