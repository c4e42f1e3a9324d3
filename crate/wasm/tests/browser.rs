//! The WebAssembly in a real browser.

#![cfg(target_arch = "wasm32")]

use dotglass_wasm::{Loader, Screen, Session, decode_file, decode_part};
use js_sys::{JSON, Reflect};
use wasm_bindgen::prelude::*;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

wasm_bindgen_test_configure!(run_in_browser);

fn load(text: &str) -> (Session, usize) {
    let mut loader = Loader::new(text.into(), "wh1604a").unwrap();
    (1..).find_map(|slices| Some((loader.advance()?, slices))).unwrap()
}

fn get(value: &JsValue, path: &str) -> JsValue {
    path.split('.').fold(value.clone(), |value, key| Reflect::get(&value, &key.into()).unwrap())
}

fn number(value: &JsValue, path: &str) -> f64 {
    get(value, path).as_f64().unwrap()
}

#[wasm_bindgen_test]
fn rust_paints_the_canvas() {
    let document = web_sys::window().unwrap().document().unwrap();
    let canvas: HtmlCanvasElement = document.create_element("canvas").unwrap().unchecked_into();
    let (session, _) = load("module rex025664a\nnoise off\ncmd A0 C3 81 2F AF\ndata F0");
    let mut screen = Screen::new(canvas.clone()).unwrap();
    screen
        .style(
            &session,
            JSON::parse(r#"{"glassOnly":false,"maxWidth":1300,"maxHeight":900,"backlight":true}"#)
                .unwrap(),
        )
        .unwrap();
    assert!(!screen.paint(&session, None, None).unwrap());

    let context: CanvasRenderingContext2d =
        canvas.get_context("2d").unwrap().unwrap().unchecked_into();
    let red = |x| {
        let dot = screen.dot(x, 0);
        context.get_image_data(number(&dot, "x"), number(&dot, "y"), 1.0, 1.0).unwrap().data()[0]
    };
    assert!(red(0) > 200 && red(1) < 30, "{} and {}", red(0), red(1));
}

#[wasm_bindgen_test]
fn problems_count_utf16_units() {
    let text = "# 😀 é\ncmd 38 0C\ndata \"ｱ\" zz";
    let summary = load(text).0.summary();
    let start = text.encode_utf16().count() as f64 - 2.0;
    assert_eq!(
        (number(&summary, "problems.0.from"), number(&summary, "problems.0.to")),
        (start, start + 2.0)
    );
    assert_eq!(
        (number(&summary, "problems.0.line"), number(&summary, "problems.0.column")),
        (3.0, 10.0)
    );
    assert_eq!(number(&summary, "transfers"), 2.0);
}

#[wasm_bindgen_test]
fn a_long_script_loads_in_many_slices() {
    let (session, slices) = load("module rex025664a\ndata 00*1000000");
    assert!(slices > 20);
    assert_eq!(number(&session.summary(), "transfers"), 1e6);
}

#[wasm_bindgen_test]
fn stepping_by_line_goes_both_ways() {
    let (mut session, _) = load("cmd 38 0C\nwait 1ms\ndata \"abc\"\ncmd C0");
    session.seek(0);
    assert_eq!(session.next_line(), 2);
    session.seek(2);
    assert_eq!((session.next_line(), session.previous_line()), (5, 0));
    assert_eq!(session.breakpoint_between(3, 6, &[3, 4]), Some(5));
    session.seek(5);
    assert_eq!((session.previous_line(), session.position_before_line(3)), (2, 2));
}

#[wasm_bindgen_test]
fn bad_input_throws_its_cause() {
    let message = |error: JsError| get(&error.into(), "message").as_string().unwrap();
    assert!(message(decode_part("WH1604A-TQI-JT").unwrap_err()).contains("LCD mode"));
    assert!(message(decode_file(b"data \"\xCF\xF0\"").unwrap_err()).contains("line 1, column 7"));
}
