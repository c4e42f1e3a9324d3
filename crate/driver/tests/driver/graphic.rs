use crate::wiring::{Wired, assert_clean, bench, every_wiring, wire};
use crate::{block_on, seeded, writes_of};
use dotglass_driver::graphic::{Buffer, Graphic, Model, Nt7108, Ssd1362, Uc1608};
use dotglass_driver::interface::{I2c, Spi3, Spi4, WithReset};
use dotglass_driver::{Error, Rex025664a, Rotation, Wo240128a};
use dotglass_emulator::bench::Bench;
use dotglass_emulator::{Bus, Line, Part, Setup};
use embedded_graphics::pixelcolor::{BinaryColor, Gray4};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::{
    Circle, Line as Segment, PrimitiveStyle, Rectangle, StyledDrawable,
};
use proptest::prelude::*;
use std::convert::Infallible;

pub trait Tested: Model<Color: From<Gray4> + Into<Gray4>> {
    const ID: &str;
    /// The most bytes for a full frame, and for one dot.
    const BUDGET: [usize; 2];
}

impl Tested for Nt7108 {
    const ID: &str = "wdg0151";
    const BUDGET: [usize; 2] = [1056, 3];
}

impl Tested for Uc1608 {
    const ID: &str = "wo240128a";
    const BUDGET: [usize; 2] = [3843, 4];
}

impl Tested for Ssd1362 {
    const ID: &str = "rex025664a";
    const BUDGET: [usize; 2] = [8198, 7];
}

macro_rules! on_every_model {
    ($test:ident($($argument:expr),*)) => {
        $test::<Nt7108>($($argument),*);
        $test::<Uc1608>($($argument),*);
        $test::<Ssd1362>($($argument),*);
    };
}
pub(crate) use on_every_model;

#[test]
fn every_graphic_module_is_among_the_tested_models() {
    fn add_id<M: Tested>(ids: &mut Vec<&str>) {
        ids.push(M::ID);
    }
    let mut tested = Vec::new();
    on_every_model!(add_id(&mut tested));
    let graphic = dotglass_driver::module::ALL.iter().filter(|module| module.cells.is_none());
    let ids: Vec<_> = graphic.map(|module| module.id).collect();
    assert_eq!(tested, ids, "each model needs a `Tested`, and a line in `on_every_model`");
}

/// A plain frame buffer, which shares no code with the drivers.
pub struct Plain<C> {
    size: Size,
    rotation: Rotation,
    pub levels: Vec<u8>,
    colour: std::marker::PhantomData<C>,
}

pub fn plain<M: Tested>(rotation: Rotation) -> Plain<M::Color> {
    let module = Part::parse(M::ID).unwrap().module();
    let size = Size::new(module.width.into(), module.height.into());
    Plain {
        size,
        rotation,
        levels: vec![0; (size.width * size.height) as usize],
        colour: std::marker::PhantomData,
    }
}

impl<C> OriginDimensions for Plain<C> {
    fn size(&self) -> Size {
        self.size
    }
}

impl<C: PixelColor + Into<Gray4>> DrawTarget for Plain<C> {
    type Color = C;
    type Error = Infallible;

    fn draw_iter<P: IntoIterator<Item = Pixel<C>>>(&mut self, pixels: P) -> Result<(), Infallible> {
        let (width, height) = (self.size.width as i32, self.size.height as i32);
        for Pixel(Point { x, y }, colour) in pixels {
            let turned =
                [(x, y), (width - 1 - y, x), (width - 1 - x, height - 1 - y), (y, height - 1 - x)];
            let (x, y) = turned[self.rotation as usize];
            if (0..width).contains(&x) && (0..height).contains(&y) {
                self.levels[(y * width + x) as usize] = colour.into().luma();
            }
        }
        Ok(())
    }
}

pub type Stroke = (u8, [i32; 4], u8);

pub const SAMPLE: [Stroke; 3] =
    [(0, [3, 5, 40, 21], 15), (1, [0, 0, 120, 60], 9), (2, [50, 20, 33, 0], 12)];

pub fn draw<D: DrawTarget<Color: From<Gray4>, Error = Infallible>>(
    target: &mut D,
    strokes: &[Stroke],
) -> Result<(), Infallible> {
    strokes.iter().try_for_each(|(kind, [x, y, a, b], level)| {
        let (at, colour) = (Point::new(*x, *y), Gray4::new(*level).into());
        match kind {
            0 => target.fill_solid(
                &Rectangle::new(at, Size::new(a.unsigned_abs(), b.unsigned_abs())),
                colour,
            ),
            1 => Segment::new(at, Point::new(*a, *b))
                .draw_styled(&PrimitiveStyle::with_stroke(colour, 1), target),
            2 => Circle::new(at, a.unsigned_abs())
                .draw_styled(&PrimitiveStyle::with_stroke(colour, 2), target),
            _ => Pixel(at, colour).draw(target),
        }
    })
}

pub fn expected<M: Tested>(strokes: &[Stroke]) -> Vec<u8> {
    let mut plain = plain::<M>(Rotation::Deg0);
    let Ok(()) = draw(&mut plain, strokes);
    plain.levels
}

pub fn started<M: Tested>() -> (Bench, Graphic<M, Wired, Buffer<M>>) {
    let bench = bench(M::ID, Setup::new(Part::parse(M::ID).unwrap()).wiring.bus);
    let mut display = Graphic::new(wire(&bench, false));
    display.init().unwrap();
    (bench, display)
}

#[test]
fn every_bus_keeps_to_the_timing_and_records_what_it_showed() {
    fn test<M: Tested>() {
        for (bench, bus) in every_wiring(M::ID) {
            let mut display = Graphic::<M, _, _>::new(bus);
            let Ok(()) = draw(&mut display, &SAMPLE);
            display.init().and(display.flush()).unwrap();
            assert!(
                bench.dots().levels == expected::<M>(&SAMPLE),
                "on {}",
                bench.device().setup().wiring
            );
            assert_clean(&bench);
            let replayed =
                dotglass_script::compile(&bench.recording(), Default::default()).checked();
            assert!(
                replayed.end().device().dots() == bench.dots() && replayed.findings().is_empty()
            );
        }
    }
    on_every_model!(test());
}

fn random_drawing<M: Tested>(rotation: Rotation, frames: &[Vec<Stroke>]) {
    let ((bench, mut display), mut plain) = (started::<M>(), plain::<M>(rotation));
    display.set_rotation(rotation);
    for strokes in frames {
        let (Ok(()), Ok(())) = (draw(&mut display, strokes), draw(&mut plain, strokes));
        assert!(writes_of(&bench, || display.flush().unwrap()) <= M::BUDGET[0]);
        assert!(bench.dots().levels == plain.levels, "{} buffered", M::ID);
    }
    // Neither a whole number of rows nor a divisor of the frame.
    let mut strips = Graphic::<M, _, _>::in_strips(display.release(), [0; 750]);
    strips.set_rotation(rotation);
    strips.init().and(strips.draw(|canvas| draw(canvas, &frames.concat()))).unwrap();
    assert!(bench.dots().levels == plain.levels, "{} in strips", M::ID);
    assert_clean(&bench);
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn random_drawing_equals_a_plain_frame_buffer_in_every_rotation(
        frames in prop::collection::vec(prop::collection::vec((0..4_u8, [-20..150_i32, -20..150, -20..260, -20..140], 0..16_u8), 0..12), 1..5),
    ) {
        for rotation in [Rotation::Deg0, Rotation::Deg90, Rotation::Deg180, Rotation::Deg270] {
            on_every_model!(random_drawing(rotation, &frames));
        }
    }
}

#[test]
fn a_flush_keeps_within_its_byte_budget() {
    fn test<M: Tested>() {
        let (bench, mut display) = started::<M>();
        let Point { x: right, y: bottom } = display.bounding_box().bottom_right().unwrap();
        let mut cost = |strokes: &[Stroke]| {
            let Ok(()) = draw(&mut display, strokes);
            writes_of(&bench, || display.flush().unwrap())
        };
        let ([frame, dot], fill) = (M::BUDGET, (0, [0, 0, 256, 128], 15));
        assert_eq!([cost(&[fill]), cost(&[]), cost(&[(0, fill.1, 0), fill])], [frame, 0, 0]);
        assert_eq!(cost(&[(3, [77, 33, 0, 0], 0)]), dot);
        assert_eq!(cost(&[(3, [0, 0, 0, 0], 0), (3, [right, bottom, 0, 0], 0)]), 2 * dot);
        assert_eq!(cost(&[(3, [0, 9, 0, 0], 0), (3, [right, 9, 0, 0], 0)]), 2 * dot);
        assert!(cost(&[(1, [0, bottom, right, 0], 0)]) < frame / 5);
    }
    on_every_model!(test());
}

#[test]
fn invert_scroll_and_sleep_act_on_the_glass() {
    fn test<M: Tested>() {
        let (bench, mut display) = started::<M>();
        let Ok(()) = draw(&mut display, &[(3, [1, 10, 0, 0], 15)]);
        display.flush().and(display.set_scroll(10)).unwrap();
        assert_eq!(bench.dots().ascii(0..3, 0..1), [".#."]);
        display.set_inverted(true).and(display.flush()).unwrap();
        assert_eq!(bench.dots().ascii(0..3, 0..1), ["#.#"]);
        display.set_awake(false).unwrap();
        assert_eq!(bench.dots().ascii(0..3, 0..1), ["..."]);
        display.set_awake(true).and(display.set_inverted(false)).and(display.flush()).unwrap();
        assert_eq!(
            (bench.dots().ascii(0..3, 0..1), display.set_scroll(64)),
            (vec![".#.".into()], Err(Error::OutOfRange))
        );
        assert_clean(&bench);
    }
    on_every_model!(test());
}

#[test]
fn the_oled_takes_a_contrast_and_only_a_grey_table_that_rises() {
    let (bench, mut oled) = started::<Ssd1362>();
    assert_eq!(oled.set_grey_table([150; 15]), Err(Error::OutOfRange));
    oled.set_contrast(0x80)
        .and(oled.set_grey_table(std::array::from_fn(|level| 140 + level as u8)))
        .unwrap();
    assert!(bench.recording().contains("81 80") || bench.recording().contains("cmd 81\ncmd 80"));
    assert!(bench.recording().contains("B8 8C 8D"));
    assert_clean(&bench);
}

#[test]
fn async_buses_show_the_same_picture() {
    let bench = Bench::new("rex025664a", Bus::I2c).unwrap();
    let mut oled = Rex025664a::new(WithReset {
        bus: I2c::new(bench.i2c(), 0x3D, bench.delay()),
        reset: bench.pin(Line::Reset),
    });
    let Ok(()) = draw(&mut oled, &SAMPLE);
    block_on(async {
        oled.init_async().await.and(oled.set_contrast_async(9).await).and(oled.flush_async().await)
    })
    .unwrap();
    assert!(bench.dots().levels == expected::<Ssd1362>(&SAMPLE));
    assert_clean(&bench);

    let bench = Bench::new("wo240128a", Bus::Spi3).unwrap();
    let mut lcd = Wo240128a::in_strips(Spi3::new(bench.spi(), bench.delay()), [0; 240]);
    block_on(async {
        lcd.init_async().await.and(lcd.draw_async(|canvas| draw(canvas, &SAMPLE)).await)
    })
    .unwrap();
    assert!(bench.dots().levels == expected::<Uc1608>(&SAMPLE));
    assert_clean(&bench);

    let bench = Bench::new("wo240128a", Bus::SpiUc).unwrap();
    let mut lcd = Wo240128a::new(Spi4::new(bench.spi(), bench.pin(Line::Rs), bench.delay()));
    let Ok(()) = lcd.clear(BinaryColor::On);
    block_on(async {
        lcd.init_async().await.and(lcd.flush_async().await).and(lcd.set_awake_async(true).await)
    })
    .unwrap();
    assert!(bench.dots().levels.iter().all(|level| *level == 15));
}
