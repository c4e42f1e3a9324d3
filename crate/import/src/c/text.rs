//! A source file's bytes as text.

use crate::Error;
use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};

/// The text, and the encoding in which a compiler would store its strings.
pub(super) fn decode(bytes: Vec<u8>) -> Result<(String, &'static Encoding), Error> {
    let (text, error) = dotglass_script::decode(&bytes);
    if text.is_empty() {
        return Err(Error::format(
            error.map_or("the file is empty", |_| "this is a binary file, and not C source"),
        ));
    }
    if bytes.contains(&0)
        || Encoding::for_bom(&bytes).is_some()
        || std::str::from_utf8(&bytes).is_ok()
    {
        return Ok((text, UTF_8));
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let foreign = bytes.split_inclusive(|byte| *byte == b'\n').filter(|line| !line.is_ascii());
    foreign.take(1000).for_each(|line| _ = detector.feed(&line[..line.len().min(4096)], false));
    detector.feed(&[], true);
    let encoding = detector.guess(None, Utf8Detection::Deny);
    let text =
        encoding.decode_without_bom_handling(&bytes).0.replace("\r\n", "\n").replace('\r', "\n");
    Ok((text, encoding))
}
