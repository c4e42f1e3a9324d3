//! Everything round the glass. The sheets' drawings were not at hand, so bezels, holes and the
//! connector's position follow what is usual for such modules.

use crate::layout::{Millimetres, millimetres, view_in_outline};
use crate::shapes::{CLEAR, Pixel, Surface, opaque};
use dotglass_datasheet::Part;
use dotglass_datasheet::module::Construction;

const GOLD: [Pixel; 2] = [opaque(0xEBCB7A), opaque(0xC49B45)];
const SILK: Pixel = opaque(0xDDEBE0);

fn grown([x, y, width, height]: Millimetres, across: f32, down: f32) -> Millimetres {
    [x - across, y - down, width + 2.0 * across, height + 2.0 * down]
}

pub(crate) fn draw(surface: &mut Surface, part: &Part) {
    let [width, height] = millimetres(part.module().geometry.outline);
    let (outline, view) = ([0.0, 0.0, width, height], view_in_outline(part.module()));
    match part.module().construction() {
        Construction::Board => board(surface, outline, view, part.number()),
        Construction::ChipOnGlass => chip_on_glass(surface, outline, view),
        Construction::Oled => oled(surface, outline, view),
    }
}

fn board(surface: &mut Surface, outline: Millimetres, view: Millimetres, number: &str) {
    let [_, _, width, height] = outline;
    surface.flat(outline, 1.0, opaque(0x0F4A2C));
    surface.shaded(grown(outline, -0.2, -0.2), 0.8, [opaque(0x1F7F4B), opaque(0x17693D)]);
    for hole in [[2.8, 2.8], [width - 2.8, 2.8], [2.8, height - 2.8], [width - 2.8, height - 2.8]] {
        surface.disc(hole, 4.2, GOLD[0]);
        surface.disc(hole, 2.6, CLEAR);
    }

    let bezel = grown(view, (view[0] - 4.0).min(4.6), (view[1] - 5.8).min(7.0));
    let [x, top, across, down] = bezel;
    surface.flat([x - 0.2, top + 0.2, across + 0.4, down + 0.5], 1.2, opaque(0x0F4A2C));
    surface.shaded(bezel, 1.0, [opaque(0x55585E), opaque(0x141518)]);
    surface.shaded(grown(bezel, -0.25, -0.25), 0.8, [opaque(0x2B2D31), opaque(0x1A1B1E)]);
    for y in [(top + view[1]) / 2.0, (top + down + view[1] + view[3]) / 2.0] {
        surface.shaded(
            [view[0] + 2.0, y - 0.45, view[2] - 4.0, 0.9],
            0.45,
            [opaque(0x0A0A0C), opaque(0x3A3C41)],
        );
    }
    surface.shaded(grown(view, 0.4, 0.4), 0.5, [opaque(0x050506), opaque(0x45484E)]);

    let mut pins_on_top = false;
    for (pin, [x, y, pitch, length]) in surface.layout.pin_places() {
        pins_on_top = y < top;
        let radius = if pin.number == 1 { 0.1 } else { 0.9 };
        surface.shaded([x + pitch / 2.0 - 0.9, y, 1.8, length], radius, GOLD);
        surface.disc([x + pitch / 2.0, y + length / 2.0], 1.0, CLEAR);
        // The room is in proportion to the name, so that all come out the same size.
        let (label_y, room) = (
            if pins_on_top { y + length + 1.1 } else { y - 1.1 },
            (6 * pin.name.len() - 1) as f32 / 17.0,
        );
        surface.label([x + pitch / 2.0, label_y], [2.35 * room, 1.4], pin.name, SILK);
    }
    surface.label(
        [width / 2.0, if pins_on_top { height - 2.7 } else { 2.9 }],
        [40.0, 1.9],
        number,
        SILK,
    );
}

fn chip_on_glass(surface: &mut Surface, outline: Millimetres, view: Millimetres) {
    let [_, _, width, height] = outline;
    surface.flat(outline, 0.8, opaque(0xBFC2C4));
    surface.shaded(grown(outline, -0.2, -0.2), 0.6, [opaque(0xF6F6F3), opaque(0xE3E4E0)]);
    surface.shaded(grown(outline, -1.3, -1.0), 0.2, [opaque(0xA9B6B4), opaque(0xBCC8C5)]);
    surface.flat(grown(view, 1.6, 1.7), 0.2, opaque(0x7D8886));
    let ledge = view[1] + view[3] + 2.6;
    surface.shaded(
        [width / 2.0 - 22.0, ledge, 44.0, 3.8],
        1.6,
        [opaque(0x33353A), opaque(0x16171A)],
    );
    for (_, [x, y, pitch, length]) in surface.layout.pin_places() {
        surface.shaded(
            [x + pitch / 2.0 - 0.25, y, 0.5, length],
            0.2,
            [opaque(0xC9CCD0), opaque(0x8F949B)],
        );
    }
    surface.shaded(
        [width / 2.0 - 16.0, height - 3.4, 32.0, 3.2],
        1.0,
        [opaque(0x3A3C41), opaque(0x1B1C1F)],
    );
}

fn oled(surface: &mut Surface, outline: Millimetres, view: Millimetres) {
    let [_, _, width, height] = outline;
    surface.flat(outline, 0.2, opaque(0x6C7A7E));
    surface.shaded(grown(outline, -0.1, -0.1), 0.1, [opaque(0x3C474B), opaque(0x4D5B5F)]);
    let ledge = view[1] + view[3] + 0.5;
    surface.shaded([0.1, 0.1, width - 0.2, ledge - 0.1], 0.1, [opaque(0x17181C), opaque(0x0D0E10)]);
    surface.shaded(
        [width / 2.0 - 9.0, ledge + 0.3, 18.0, 1.2],
        0.4,
        [opaque(0x26282C), opaque(0x0D0E10)],
    );
    let pins: Vec<_> = surface.layout.pin_places().map(|(_, place)| place).collect();
    let [left, contacts, pitch, length] = pins[0];
    let (top, across) = (height - 1.1, pitch * (pins.len() + 1) as f32);
    surface.shaded(
        [left - pitch / 2.0, top, across, contacts + length - top],
        0.3,
        [opaque(0xA85A12), opaque(0xCB7A1E)],
    );
    for [x, y, ..] in pins {
        surface.flat([x + pitch / 2.0 - 0.1, top + 0.3, 0.2, y - top], 0.0, opaque(0xDD9438));
        surface.shaded([x + pitch / 2.0 - 0.22, y, 0.44, length - 0.1], 0.0, GOLD);
    }
}
