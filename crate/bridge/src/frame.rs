//! Messages on the wire: each has a checksum, is stuffed with COBS, and ends in a zero.

use crc::{CRC_16_IBM_3740, Crc, NoTable};

/// Ends a frame. COBS keeps it out of the frame itself.
pub(crate) const DELIMITER: u8 = 0;

/// Also known as CRC-16/CCITT-FALSE.
const CHECKSUM: Crc<u16, NoTable> = Crc::<u16, NoTable>::new(&CRC_16_IBM_3740);
const CHECKSUM_SIZE: usize = size_of::<u16>();
/// Anything longer is not from the bridge.
const LONGEST_FRAME: usize = 300;

pub(crate) fn encode(message: &[u8]) -> Vec<u8> {
    let checksum = CHECKSUM.checksum(message).to_be_bytes();
    let mut frame = cobs::encode_vec(&[message, &checksum].concat());
    frame.push(DELIMITER);
    frame
}

/// The message in a frame, given without its delimiter. It is `None` if the frame is damaged.
fn decode(frame: &[u8]) -> Option<Vec<u8>> {
    let mut message = cobs::decode_vec(frame).ok()?;
    // The checksum of a message followed by its own checksum is zero.
    if message.len() <= CHECKSUM_SIZE || CHECKSUM.checksum(&message) != 0 {
        return None;
    }
    message.truncate(message.len() - CHECKSUM_SIZE);
    Some(message)
}

/// Finds the undamaged messages in bytes that may be split anywhere.
#[derive(Default)]
pub(crate) struct Reader {
    /// The bytes since the last delimiter.
    frame: Vec<u8>,
}

impl Reader {
    /// Takes a byte, and returns the message that it completes, if any.
    pub fn push(&mut self, byte: u8) -> Option<Vec<u8>> {
        if byte == DELIMITER {
            return decode(&std::mem::take(&mut self.frame));
        }
        if self.frame.len() < LONGEST_FRAME {
            self.frame.push(byte);
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::{Reader, encode};
    use crate::message;

    fn read(bytes: &[u8]) -> Vec<Vec<u8>> {
        let mut reader = Reader::default();
        bytes.iter().filter_map(|byte| reader.push(*byte)).collect()
    }

    #[test]
    fn the_hello_is_the_one_in_the_manual() {
        let frame = encode(&message::hello());
        let hello: Vec<_> = frame.iter().map(|byte| format!("{byte:02X}")).collect();
        assert!(include_str!("../../../docs/hardware.md").contains(&hello.join(" ")), "{hello:?}");
    }

    #[test]
    fn a_frame_with_any_one_bit_wrong_or_byte_lost_is_not_taken() {
        let message = [2, 0, 7, 0, 0, 255];
        let frame = encode(&message);
        assert_eq!(read(&frame), [message]);
        for index in 0..frame.len() {
            let mut shortened = frame.clone();
            shortened.remove(index);
            assert!(read(&shortened).is_empty(), "byte {index} lost");
            for bit in 0..8 {
                let mut damaged = frame.clone();
                damaged[index] ^= 1 << bit;
                assert!(read(&damaged).is_empty(), "bit {bit} of byte {index} wrong");
            }
        }
    }
}
