//! `dotglass render`.

use crate::arguments::Style;
use crate::failure::Failure;
use dotglass_datasheet::module::Cells;
use dotglass_emulator::{Device, Moment, Movie};
use dotglass_glass::{Framing, Glass, Look};
use dotglass_script::Script;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

pub fn render(
    script: &Script,
    output: Option<&Path>,
    style: &Style,
    out: &mut impl Write,
) -> Result<(), Failure> {
    let Some(path) = output else { return Ok(terminal(script.run().finish().device(), out)?) };
    let look = Look {
        framing: if style.glass_only { Framing::Glass } else { Framing::Module },
        max_width: style.width.into(),
        max_height: usize::MAX,
        backlight: !style.no_backlight,
        volts: style.volts,
    };
    let file = match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("pgm") => script.run().finish().device().dots().pgm(),
        Some("png") => {
            let mut glass = Glass::new(script.setup.part, look);
            glass.show(&script.run().finish().device().picture(Moment::Settled));
            glass.png()
        }
        Some("gif") => gif(script, look, !style.no_smear),
        _ => {
            return Err(Failure::new(format!(
                "{} has to end in .png, .gif or .pgm",
                path.display()
            )));
        }
    };
    save(path, &file)
}

pub fn save(path: &Path, contents: &[u8]) -> Result<(), Failure> {
    std::fs::write(path, contents)
        .map_err(|error| Failure::new(format!("cannot write {}: {error}", path.display())))
}

fn gif(script: &Script, look: Look, smear: bool) -> Vec<u8> {
    let timeline = script.checked();
    let (mut movie, shows_progress) =
        (Movie::new(&timeline, look, smear), io::stderr().is_terminal());
    while movie.advance(&timeline) {
        if shows_progress {
            _ = write!(io::stderr(), "\rMaking the GIF: {:3.0}%", 100.0 * movie.progress());
        }
    }
    if shows_progress {
        _ = write!(io::stderr(), "\r\x1b[K");
    }
    if movie.is_cut_short() {
        tell!(
            "note: the GIF stops at its limit of {} frames, before the script does",
            Movie::MOST_FRAMES
        );
    }
    movie.finish()
}

/// Character modules fit with half blocks, and graphic ones with Braille, in which a dot is a grey of
/// at least half the brightest.
fn terminal(device: &Device, out: &mut impl Write) -> io::Result<()> {
    let (dots, characters) = (device.dots(), device.setup().module().cells.is_some());
    let rows: Vec<String> = if characters {
        let block = |x, y| {
            [' ', '▀', '▄', '█']
                [usize::from(dots.level(x, y) > 0) + 2 * usize::from(dots.level(x, y + 1) > 0)]
        };
        let gap = |x: usize| (x > 0 && x.is_multiple_of(Cells::WIDTH)).then_some(' ');
        (0..dots.height)
            .step_by(2)
            .map(|y| {
                (0..dots.width).flat_map(|x| gap(x).into_iter().chain([block(x, y)])).collect()
            })
            .collect()
    } else {
        const BRAILLE: [(usize, usize); 8] =
            [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)];
        let threshold =
            dots.levels.iter().max().map_or(1, |brightest| brightest.div_ceil(2).max(1));
        let cell = |x, y| {
            BRAILLE.iter().rev().fold(0, |bits, (dx, dy)| {
                bits << 1 | u32::from(dots.level(x + dx, y + dy) >= threshold)
            })
        };
        (0..dots.height)
            .step_by(4)
            .map(|y| {
                (0..dots.width)
                    .step_by(2)
                    .filter_map(|x| char::from_u32(0x2800 + cell(x, y)))
                    .collect()
            })
            .collect()
    };
    let rule = "─".repeat(rows[0].chars().count());
    writeln!(out, "┌{rule}┐")?;
    rows.iter().try_for_each(|row| writeln!(out, "│{row}│"))?;
    writeln!(out, "└{rule}┘")
}
