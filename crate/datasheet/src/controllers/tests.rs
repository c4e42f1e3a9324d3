//! What has to hold for the commands of every controller.

use crate::Controller;

macro_rules! dispatch_round_trip {
    ($($(#[$doc:meta])* $name:ident { folder: $folder:ident $($rest:tt)* })*) => {
        fn decode_and_encode(controller: Controller, bytes: &[u8]) -> Option<crate::instruction::Encoded> {
            match controller {
                $(Controller::$name => super::$folder::command::decode_and_encode(bytes),)*
            }
        }
    };
}
crate::for_each_controller!(dispatch_round_trip);

#[test]
fn no_byte_begins_two_instructions() {
    for controller in Controller::ALL {
        for opcode in 0..=255 {
            let rows = controller.instructions().iter().filter(|row| row.matches(opcode));
            assert!(rows.count() <= 1, "{controller:?} {opcode:02X}");
        }
    }
}

#[test]
fn typed_commands_and_instruction_tables_agree_on_every_byte() {
    extern crate std;
    use std::string::ToString;

    for &controller in Controller::ALL {
        for opcode in 0..=255 {
            let Some(row) = controller.instruction(opcode) else {
                let decoded = decode_and_encode(controller, &[opcode]);
                assert_eq!(decoded, None, "{controller:?} {opcode:02X}");
                continue;
            };
            for argument in 0..=255 {
                let mut bytes = std::vec![argument; row.example.len()];
                bytes[0] = opcode;
                let meaning = row.describe(&bytes).to_string();
                assert!(!meaning.contains('?'), "{meaning}");
                let encoded = decode_and_encode(controller, &bytes).unwrap();
                assert_eq!(row.describe(&encoded).to_string(), meaning);
            }
        }
    }
}
