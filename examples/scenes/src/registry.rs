//! What turns a line of the gallery into something that can be run.

use dotglass_driver::graphic::{Buffer, Graphic, Model};
use dotglass_driver::{Character, Console, Rom};
use dotglass_emulator::{Part, Setup};
use dotglass_script::{Recorder, Script, record};

/// A scene on one module.
pub struct Scene {
    /// Its file's name, without `.rs`.
    pub name: &'static str,
    /// What the gallery calls it.
    pub title: &'static str,
    /// The module's id.
    pub module: &'static str,
    /// Its file.
    pub source: &'static str,
    pub(crate) play: fn(Recorder, Part),
}

impl Scene {
    /// Runs it on a part of its module, and returns the traffic.
    pub fn record(&self, setup: Setup) -> Script {
        record(setup, |bus| (self.play)(bus, setup.part))
    }
}

pub(crate) trait Driver {
    fn on(bus: Recorder, part: Part) -> Self;
}

impl Driver for Character<Recorder> {
    fn on(bus: Recorder, part: Part) -> Self {
        Self::new(bus, part.module(), part.rom().unwrap_or(Rom::Japanese))
    }
}

impl Driver for Console<Recorder> {
    fn on(bus: Recorder, part: Part) -> Self {
        Self::new(bus, part.module(), part.rom().unwrap_or(Rom::Japanese))
    }
}

impl<M: Model> Driver for Graphic<M, Recorder, Buffer<M>> {
    fn on(bus: Recorder, _: Part) -> Self {
        Self::new(bus)
    }
}

macro_rules! scenes {
    ($($name:ident $title:literal [$($driver:ident $module:ident),*],)*) => {
        $(mod $name;)*

        /// Every scene, once for each module that it suits.
        pub static SCENES: &[Scene] = &[$($(Scene {
            name: stringify!($name),
            title: $title,
            module: stringify!($module),
            source: include_str!(concat!(stringify!($name), ".rs")),
            play: |bus, part| {
                let mut display: dotglass_driver::$driver<_> = registry::Driver::on(bus, part);
                $name::scene(&mut display).expect("a scene keeps within its module");
            },
        },)*)*];
    };
}

pub(crate) use scenes;
