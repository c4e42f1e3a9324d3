use crate::rows;
use dotglass_script::{Error, Lines, Options, compile, decode, limits};

fn first_error(text: &str) -> Error {
    let errors = compile(text, Options::default()).errors;
    errors.into_iter().next().unwrap_or_else(|| panic!("no error in {text}"))
}

#[test]
fn an_error_gives_its_place_what_was_expected_and_a_suggestion() {
    // What follows `module`; the error's line and column; some of its words; its suggestion.
    #[rustfmt::skip]
    let cases = [
        ("wh1604a\ncmd 38 OC", (2, 8), "expected a byte", Some("0C")),
        ("wh1604a\ncmd 192", (2, 5), "never decimal", Some("C0")),
        ("wh1604a\ncmd 380C", (2, 5), "at most FF", Some("38 0C")),
        ("wh1604a\ncmd 00111000", (2, 5), "binary", Some("0b00111000")),
        ("wh1604a\ncmd 0x38;", (2, 5), "expected a byte", Some("0x38")),
        ("wh1604a\ncmd", (2, 1), "expected a byte after this", None),
        ("wh1604a\ndata Hello", (2, 6), "expected a byte", Some("\"Hello\"")),
        ("wh1604a\ndata \"é\" \"Hi", (2, 10), "closing quote", Some("\"Hi\"")),
        ("wh1604a\ndata 'Hi'", (2, 6), "one character", Some("\"Hi\"")),
        ("wh1604a\ndata \"a\\q\"", (2, 8), "escape", Some("\\\\q")),
        ("wh1604a\ndata \"ab\"*2", (2, 6), "repeats one byte", None),
        ("wh1604a\n  dtaa 41", (2, 3), "expected a statement", Some("data")),
        ("wh1604a\ndelay 5ms", (2, 1), "expected a statement", Some("wait")),
        ("wh1604a\nwait 50", (2, 6), "units", Some("50ms")),
        ("wh1604a\nwait 5 msec", (2, 6), "units", Some("5ms")),
        ("wh1604a\nC0 \"Hi\"", (2, 4), "two lines", None),
        ("wh1604a\nnibble cmd 3", (2, 1), "6800-4 or pcf8574", None),
        ("wh1604a\nbus 6800-4\nnibble cmd 28", (3, 12), "one hex digit", Some("2 8")),
        ("wh1604a\nbus spi4", (2, 5), "has no spi4 bus", Some("6800-8")),
        ("wh1604a\nbus pcf8575", (2, 5), "expected 6800-8", Some("pcf8574")),
        ("wh1604a\nbus pcf8574 rs=2", (2, 13), "two lines are on", None),
        ("wh1604a\nreset", (2, 1), "needs a reset pin", None),
        ("wh1604a\ncircle 1 1 5", (2, 1), "graphic modules", None),
        ("wh1604a\ncursor 16 0", (2, 8), "from 0 to 15", None),
        ("wh1604a\ncmd 01\nbus 6800-4", (3, 1), "before anything is sent", None),
        ("wh1604a\nrepeat 2 {\ncmd 01", (2, 1), "no closing", None),
        ("wh1604a\n}", (2, 1), "closes no", None),
        ("wh1640a", (1, 8), "part number", Some("wh1604a")),
        ("WH1604A-TQI-JT", (1, 8), "LCD mode", None),
        ("rex025664a\nread status", (2, 1), "has no reads", None),
        ("rex025664a\nimage 0 0 4 FF", (2, 11), "whole rows of 2 bytes", None),
    ];
    for (rest, position, words, suggestion) in cases {
        let text = format!("module {rest}");
        let error = first_error(&text);
        assert!(error.message.contains(words), "{text}: {}", error.message);
        assert_eq!(Lines::new(&text).position(&text, error.span.start), position, "{text}");
        assert_eq!(error.suggestion.as_deref(), suggestion, "{text}");
    }
    assert!(first_error("cmd 38").message.contains("`module`"));
}

#[test]
fn the_script_runs_up_to_its_first_error_and_later_ones_are_listed() {
    let script = compile(
        "module wh1602b\ncmd 38 0C\nrepeat 3 {\n\"a\"\n\"b\" zz\n}\n\"c\"\noops\n",
        Options::default(),
    );
    assert_eq!(rows(&script), "a|");
    assert_eq!(script.errors.len(), 2);
}

#[test]
fn each_limit_is_named_before_anything_runs() {
    let nested = |depth| format!("{}{}", "repeat 1 {\n".repeat(depth), "}\n".repeat(depth));
    let cases = [
        ("data 00*50000001".into(), "50 million transfers"),
        ("data 00*99999999999999999999999".into(), "50 million transfers"),
        ("repeat 10000 {\nrepeat 10000 {\ndata 00\n}\n}".into(), "50 million transfers"),
        (
            "repeat 4000000000 {\nrepeat 4000000000 {\n}\n}".into(),
            "50 million waits and loop passes",
        ),
        ("repeat 9000 {\nrepeat 9000 { wait 0ns }\n}".into(), "50 million waits and loop passes"),
        (
            "repeat 20000 {\nfill 15\nrectangle 0 0 256 64\nwait 1ms\nclear\nwait 1ms\n}".into(),
            "50 million transfers",
        ),
        (nested(17), "16 deep"),
        (" ".repeat(limits::SOURCE_SIZE), "64 MiB"),
    ];
    for (statements, words) in cases {
        let error = first_error(&format!("module rex025664a\n{statements}"));
        assert_eq!(error.code, "limit", "{}", error.message);
        assert!(error.message.contains(words), "{}", error.message);
    }
    // The limits themselves are allowed.
    crate::script(&format!("module rex025664a\n{}", nested(16)));
    crate::script("module rex025664a\ndata 00*50000000");
}

#[test]
fn endless_drawing_is_refused() {
    let error = first_error("module rex025664a\nrepeat 100000 {\nprint \"abc\"\ncircle 0 0 500\n}");
    assert_eq!(error.code, "limit", "{}", error.message);
    assert!(error.message.contains("drawing"), "{}", error.message);
}

#[test]
fn an_encoding_that_cannot_be_told_is_named() {
    let message = |file: &[u8]| {
        let (_, error) = decode(file);
        error.unwrap().message
    };
    assert!(message(b"module wh1601l\ndata \"\xCF\xF0\xE8\"").contains("legacy encoding"));
    assert!(message(b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR").contains("binary"));
}

#[test]
fn messages_do_not_pass_on_control_characters() {
    assert!(!first_error("module wh1604a\ncmd \x1b[31m").message.contains('\x1b'));
}
