use crate::{rows, script};
use dotglass_datasheet::Bus;
use dotglass_emulator::{Action, Dots, Register};
use dotglass_script::export;

/// The picture that some statements leave. They must draw no finding.
fn dots(module: &str, statements: &str) -> Dots {
    let timeline = script(&format!("module {module}\n{statements}")).checked();
    assert_eq!(timeline.findings(), [], "{statements}");
    timeline.end().device().dots()
}

#[test]
fn print_starts_every_module_on_every_bus() {
    for module in dotglass_datasheet::module::ALL {
        let picture_on = |bus: &Bus| {
            dots(module.id, &format!("bus {}\ntiming exact\nprint \"Hello\"", bus.name()))
        };
        let first = picture_on(&module.buses()[0]);
        assert!(first.levels.contains(&15), "the {} is blank", module.id);
        for bus in &module.buses()[1..] {
            assert!(picture_on(bus) == first, "the {} differs on {}", module.id, bus.name());
        }
    }
}

#[test]
fn character_statements_mix_with_raw_bytes() {
    let text = "module wh1604a\ncmd 38 0C\n\"raw \"\nprint \"and\"\nglyph 2 1F*8\ncursor 14 2\nprint \"₂\" DF \"wraps\"\nscroll -1";
    assert_eq!(rows(&script(text)), " raw and||               ₂| wraps");
}

#[test]
fn shapes_take_the_pen() {
    let shown = |statements| dots("rex025664a", statements).ascii(0..5, 0..4).join("/");
    assert_eq!(shown("grey 9\nfill 3\nrectangle 0 0 4 3\npixel 4 3"), "9999./9339./9999./....9");
    assert_eq!(shown("stroke off\nfill on\ncircle 0 0 4"), ".##../####./####./.##..");
    assert_eq!(shown("line 0 0 3 3"), "#..../.#.../..#../...#.");
    assert_eq!(shown("triangle 0 0 3 0 0 3"), "####./#.#../##.../#....");
    assert_eq!(shown("ellipse 0 0 5 3"), ".###./#...#/.###./.....");
    assert_eq!(shown("arc -4 -4 9 0 90"), "....#/....#/...##/..##.");
    assert_eq!(shown("image 1 1 3 12 30 45 60"), "...../.123./.456./.....");
    assert_eq!(shown("rotate 180\npixel 255 63"), "#..../...../...../.....");
    assert_eq!(
        dots("wdg0151", "grey 1\nimage 0 0 3 A0 40\npixel 3 0").ascii(0..4, 0..2),
        ["#.##", ".#.."]
    );
}

#[test]
fn text_has_fonts_and_cyrillic() {
    assert_ne!(dots("wdg0151", "text 0 0 \"Ж\""), dots("wdg0151", "text 0 0 \"?\""));
    assert_ne!(dots("wdg0151", "text 0 0 \"A\""), dots("wdg0151", "font 10x20\ntext 0 0 \"A\""));
    assert_eq!(
        dots("wdg0151", "cursor 20 1\nprint \"éЖ\""),
        dots("wdg0151", "text 120 10 \"é\"\ntext 0 20 \"Ж\"")
    );
}

#[test]
fn raw_bytes_follow_what_was_drawn_and_keep_their_chip() {
    assert_eq!(dots("rex025664a", "pixel 1 0\ncmd A7").ascii(0..3, 0..1), ["#.#"]);
    assert_eq!(
        dots("wdg0151", "pixel 0 1\npixel 64 1\ncmd C1"),
        dots("wdg0151", "pixel 0 0\npixel 64 0")
    );
    assert_eq!(dots("wdg0151", "invert on\npixel 1 0").ascii(0..3, 0..1), ["#.#"]);
}

#[test]
fn a_wait_ends_a_frame() {
    const BYTES_IN_FRAME: usize = 240 * 128 / 8;
    let data_bytes = |statements| {
        let run = script(&format!("module wo240128a\n{statements}")).run();
        run.filter(|(transfer, _)| matches!(transfer.action, Action::Write(Register::Data, _)))
            .count()
    };
    assert_eq!(data_bytes("pixel 0 0\nclear"), BYTES_IN_FRAME);
    // The dot's byte is sent twice more: with the dot, and without it.
    assert_eq!(data_bytes("pixel 0 0\nwait 1ms\nclear"), BYTES_IN_FRAME + 2);
}

#[test]
fn a_folded_loop_sends_what_the_same_loop_written_out_would() {
    for (module, body) in [
        ("wh1602b", "print \"abc\"\nwait 1ms\n"),
        ("wdg0151", "clear\nwait 1ms\npixel 70 3\nwait 1ms\nfill 1\nrectangle 0 0 4 4\n"),
    ] {
        let convert = |statements: String| {
            export::to_lcd(&script(&format!("module {module}\n{statements}"))).unwrap()
        };
        assert_eq!(
            convert(format!("repeat 5 {{\nrepeat 4 {{\n{body}}}\n}}")),
            convert(body.repeat(20))
        );
    }
}

#[test]
fn a_loop_that_draws_the_same_each_time_stays_within_the_drawing_limit() {
    let script = script("module rex025664a\nrepeat 2000000 {\nclear\ncircle 0 0 60\nwait 1ms\n}");
    assert!(script.size() > 2_000_000);
}

#[test]
fn users_text_stays_text_in_generated_code() {
    let code =
        export::to_rust("module wh1602b\nprint \"\\\"); evil(); //\\\\\"", Default::default())
            .unwrap();
    assert!(code.contains(r#"display.print("\"); evil(); //\\")?;"#), "{code}");
}
