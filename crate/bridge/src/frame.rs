//! Messages on the wire: each has a checksum, is stuffed with COBS, and ends in a zero.

use crc::{CRC_16_IBM_3740, Crc, NoTable};

const CHECKSUM: Crc<u16, NoTable> = Crc::<u16, NoTable>::new(&CRC_16_IBM_3740);
/// Anything longer is not from the bridge.
const LONGEST: usize = 300;

pub(crate) fn encode(message: &[u8]) -> Vec<u8> {
    let mut frame =
        cobs::encode_vec(&[message, &CHECKSUM.checksum(message).to_be_bytes()].concat());
    frame.push(0);
    frame
}

/// Finds the sound messages in bytes that may be split anywhere.
#[derive(Default)]
pub(crate) struct Reader(Vec<u8>);

impl Reader {
    pub fn take(&mut self, byte: u8) -> Option<Vec<u8>> {
        if byte != 0 {
            self.0.extend((self.0.len() < LONGEST).then_some(byte));
            return None;
        }
        let mut message = cobs::decode_vec(&std::mem::take(&mut self.0)).ok()?;
        (message.len() > 2 && CHECKSUM.checksum(&message) == 0).then(|| {
            message.truncate(message.len() - 2);
            message
        })
    }
}

#[test]
fn the_hello_is_the_one_in_the_manual() {
    let hello: Vec<_> = encode(&[1, 1]).iter().map(|byte| format!("{byte:02X}")).collect();
    assert!(include_str!("../../../docs/hardware.md").contains(&hello.join(" ")), "{hello:?}");
}

#[test]
fn a_frame_with_any_one_bit_wrong_or_byte_lost_is_not_taken() {
    let (message, read) = ([2, 0, 7, 0, 0, 255], |bytes: &[u8]| {
        let mut reader = Reader::default();
        bytes.iter().filter_map(|byte| reader.take(*byte)).collect::<Vec<_>>()
    });
    let frame = encode(&message);
    assert_eq!(read(&frame), [message]);
    for index in 0..frame.len() {
        assert!(read(&[&frame[..index], &frame[index + 1..]].concat()).is_empty());
        for bit in 0..8 {
            let mut damaged = frame.clone();
            damaged[index] ^= 1 << bit;
            assert!(read(&damaged).is_empty());
        }
    }
}
