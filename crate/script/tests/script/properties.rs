use dotglass_script::{
    KEYWORDS, Lines, Options, annotate, apply, compile, decode, export, highlight, set_header,
};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

#[rustfmt::skip]
const WORDS: &[&str] = &[
    "0", "1", "2", "3", "7", "15", "64", "90", "-9", "512", "-512", "38", "0C", "FF", "0x", "$", "*", "*3", "{", "}", "\"", "\"aЖ\\n\"", "'",
    "“", "\\", "#", "//", "on", "off", "both", "status", "exact", "5ms", "18446744073s", "1Hz", "6x10", "é", "\u{A0}", "\u{301}", "😀",
    "pcf8574", "6800-4", "mjkdz", "rs=", "\n", "\n",
];

fn lines() -> impl Strategy<Value = Vec<String>> {
    let operands = prop_oneof![
        prop::collection::vec(prop::sample::select(&WORDS[..12]), 0..7),
        prop::collection::vec(prop::sample::select(WORDS), 0..4)
    ];
    let line = (prop::sample::select(KEYWORDS), operands)
        .prop_map(|(keyword, operands)| format!("{} {}", keyword.name, operands.join(" ")));
    prop::collection::vec(line, 0..120)
}

fn exercise(text: &str) {
    let options =
        Options { fallback_part: Options::parse_part("wh1604a").ok(), ..Options::default() };
    let (script, lines) = (compile(text, options), Lines::new(text));
    let timeline = script.checked();
    let spans = script
        .errors
        .iter()
        .map(|error| error.span)
        .chain(script.run().map(|(transfer, _)| transfer.span));
    spans.for_each(|span| assert!(text.get(span.range()).is_some(), "{span:?}"));
    annotate(text, &lines, &timeline, 0..200);
    text.lines().for_each(|line| {
        highlight(line).into_iter().for_each(|(range, _)| assert!(line.get(range).is_some()))
    });
    apply(text, &[set_header(text, "bus", "i2c")]);
    timeline.findings().iter().for_each(|finding| _ = script.repair(text, options, finding));
    _ = export::to_rust(text, options);

    let converted = crate::script(&export::to_lcd(&script).unwrap());
    assert!(
        converted
            .run()
            .map(|(transfer, _)| (transfer.time, transfer.action))
            .eq(script.run().map(|(transfer, _)| (transfer.time, transfer.action)))
    );
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(2026), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_bytes_panic(file in prop::collection::vec(any::<u8>(), 0..200), start in prop::sample::select(vec![&b""[..], b"\xFF\xFE", b"cmd ", b"\""])) {
        exercise(&decode(&[start, &file].concat()).0);
    }

    #[test]
    fn no_shape_overflows(shapes in prop::collection::vec((0..6_usize, 0..=16, -512..=312, [0..200, 0..200, 0..200, 0..200, 0..200]), 30)) {
        for (kind, stroke, far, [a, b, c, d, e]) in shapes {
            let shape = [
                format!("triangle {far} {} {} {} {} {}", far + a, far + b, far + c, far + d, far + e),
                format!("line {far} -512 512 {}", 312 + a),
                format!("ellipse {far} {a} {} {b}", c + d),
                format!("rectangle {far} {a} {} 512 {}", b + c, d % 65),
                format!("arc {far} {a} {} {b} -{c}", d + e),
                format!("circle {far} {a} {}", 312 + b),
            ];
            let errors = compile(&format!("module rex025664a\nfill 3\nstroke {stroke}\n{}", shape[kind]), Options::default()).errors;
            prop_assert!(errors.iter().all(|error| error.message.contains("too large")));
        }
    }

    #[test]
    fn no_text_panics(text in "(\\PC|\n){0,80}", words in prop::collection::vec(prop::sample::select(WORDS), 0..30)) {
        exercise(&text);
        exercise(&words.concat());
    }

    #[test]
    fn no_statements_panic_and_converting_keeps_their_transfers(
        module in prop::sample::select(dotglass_datasheet::module::ALL),
        bus in any::<prop::sample::Index>(),
        lines in lines(),
    ) {
        let header = format!("module {}\nbus {}\n", module.id, bus.get(module.buses()).name());
        exercise(&format!("{header}{}", lines.join("\n")));
        // Only what parses gets far, so keep the lines that do.
        let parses = |line: &&String| compile(&format!("{header}cmd 00\n{line}"), Options::default()).errors.is_empty();
        exercise(&format!("{header}{}", lines.iter().filter(parses).cloned().collect::<Vec<_>>().join("\n")));
    }
}
