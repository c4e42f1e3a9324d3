//! Geometry, colour, contrast and response time.

use dotglass_datasheet::Part;
use dotglass_datasheet::module::{self, Module};
use dotglass_glass::{Dots, Drive, Framing, Glass, Layout, Look, Picture};

fn picture(module: &Module, level: impl Fn(usize) -> u8) -> Picture {
    let (width, height) = (usize::from(module.width), usize::from(module.height));
    let drive = match module.crystal() {
        Some(_) => Drive::Lcd { voltage: 1.0, backlight: true },
        None => Drive::Oled { light: std::array::from_fn(|level| level as f32 / 15.0) },
    };
    Picture {
        dots: Dots { width, height, levels: (0..width * height).map(level).collect() },
        driven: vec![true; width * height],
        drive,
    }
}

fn pixel(glass: &Glass, x: usize, y: usize) -> [i32; 3] {
    std::array::from_fn(|channel| glass.rgba()[4 * (y * glass.layout().width + x) + channel].into())
}

fn dot(glass: &Glass, x: usize) -> [i32; 3] {
    let area = glass.layout().dot(x, 0).unwrap();
    pixel(glass, area.x, area.y)
}

/// The brightness of a dot that is on, of one that is off, and of the bare glass.
fn brightness(part: &str, look: Look) -> [i32; 3] {
    let part = Part::parse(part).unwrap();
    let mut glass = Glass::new(part, look);
    glass.show(&picture(part.module(), |index| if index == 0 { 15 } else { 0 }));
    let view = glass.layout().view;
    [dot(&glass, 0), dot(&glass, 1), pixel(&glass, view.x, view.y)]
        .map(|colour| colour.iter().sum::<i32>() / 3)
}

#[test]
fn every_dot_is_drawn_alike_at_any_size() {
    for (module, framing) in module::ALL
        .iter()
        .flat_map(|module| [(*module, Framing::Module), (*module, Framing::Glass)])
    {
        for max_width in [1, 375, 641, 1000, 1777] {
            let mut glass = Glass::new(
                Part::default_for(module),
                Look { framing, max_width, max_height: 9999, ..Look::default() },
            );
            glass.show(&picture(module, |_| 15));
            let layout = glass.layout();
            let pixels = |(x, y)| {
                let (area, view) = (layout.dot(x, y).unwrap(), layout.view);
                assert!(
                    area.x >= view.x
                        && area.y >= view.y
                        && area.x + area.width <= view.x + view.width
                        && area.y + area.height <= view.y + view.height
                );
                assert_eq!(layout.dot_at(area.x, area.y), Some((x, y)));
                (0..area.width * area.height)
                    .map(|index| {
                        pixel(&glass, area.x + index % area.width, area.y + index / area.width)
                    })
                    .collect::<Vec<_>>()
            };
            let mut dots = (0..module.width.into())
                .flat_map(|x| (0..module.height.into()).map(move |y| (x, y)))
                .map(pixels);
            let first = dots.next().unwrap();
            assert!(
                dots.all(|dot| dot == first) && (layout.width <= max_width || layout.pitch[0] == 1),
                "{} at {max_width}",
                module.id
            );
        }
    }
}

#[test]
fn the_layout_keeps_the_datasheets_proportions() {
    let layout = Layout::fit(&module::WH1604A, Framing::Module, 1740, 9999);
    assert_eq!(
        (layout.width, layout.height, layout.view.width, layout.view.height),
        (1740, 1200, 1240, 520)
    );
    let [first, next_cell] = [layout.dot(0, 0).unwrap(), layout.dot(5, 8).unwrap()];
    assert_eq!((next_cell.x - first.x, next_cell.y - first.y, layout.pins().len()), (71, 107, 16));

    assert_eq!(Layout::fit(&module::WDG0151, Framing::Glass, 1550, 9999).pitch, [11, 15]);
    let layout = Layout::fit(&module::WH1601L, Framing::Glass, 1011, 9999);
    let step = |row: usize| layout.dot(0, row).unwrap().y - layout.dot(0, row - 1).unwrap().y;
    assert_eq!([step(6), step(7)], [12, 17]);
}

#[test]
fn the_part_number_chooses_the_look() {
    let ([on, off, bare], [dark_on, light_off, _]) = (
        brightness("WH1604A-TMI-JT", Look::default()),
        brightness("WH1604A-YYH-JT", Look::default()),
    );
    assert!(on > off + 80 && dark_on + 80 < light_off);
    assert!((2..20).contains(&(off - bare)), "unlit dots show faintly");

    let mut amber = Glass::new(Part::parse("REX025664AAAP3N00000").unwrap(), Look::default());
    amber.show(&picture(&module::REX025664A, |_| 15));
    assert!(matches!(dot(&amber, 0), [200..256, 120..190, 0..50]));
}

#[test]
fn unlit_only_transflective_glass_can_be_read() {
    let contrast = |part| {
        let [on, off, _] = brightness(part, Look { backlight: false, ..Look::default() });
        (on - off).abs()
    };
    assert!(contrast("wh1604a") < 10 && contrast("wh1601l") > 80 && contrast("wo240128a") > 80);
}

#[test]
fn the_voltage_runs_from_blank_to_blocks() {
    let at = |volts| brightness("wh1602b", Look { volts: Some(volts), ..Look::default() });
    let ([low_on, _, bare], [high_on, high_off, _]) = (at(2.0), at(7.2));
    assert!(bare - low_on < 3 && high_off - high_on < 10 && bare - high_off > 80);
}

#[test]
fn crystal_takes_the_datasheets_time_and_an_oled_takes_none() {
    let part = Part::parse("wdg0151").unwrap();
    let (mut glass, on) = (Glass::new(part, Look::default()), picture(part.module(), |_| 15));
    glass.show(&picture(part.module(), |_| 0));
    let start = dot(&glass, 0)[0];
    let reds: Vec<_> =
        (0..100).map(|_| (glass.approach(&on, 10_000_000), dot(&glass, 0)[0])).collect();
    let reaches = |percent| {
        reds.iter()
            .position(|(_, red)| 100 * (red - start) >= percent * (reds[99].1 - start))
            .unwrap()
    };
    assert!((19..=21).contains(&(reaches(90) - reaches(10))) && reds[0].0 && !reds[99].0);

    let oled = Part::parse("rex025664a").unwrap();
    assert!(!Glass::new(oled, Look::default()).approach(&picture(oled.module(), |_| 15), 1));
}
