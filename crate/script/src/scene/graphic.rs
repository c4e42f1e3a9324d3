//! The driver of whichever graphic module a script names.

use super::drawing::Screen;
use super::{Call, Recorder};
use dotglass_datasheet::Module;
use dotglass_driver::graphic::{Buffer, Graphic, HasContrast, Model, ModelUser, with_model};
use embedded_graphics::prelude::*;
use embedded_graphics::primitives::Rectangle;
use std::any::Any;
use std::convert::Infallible;
use std::fmt;

pub(super) type Sent = Result<(), dotglass_driver::Error<Infallible>>;

type Buffered<M> = Graphic<M, Recorder, Buffer<M>>;

/// A driver of any model.
pub(super) trait GraphicDriver: Screen + Any {
    /// Runs a statement that does not draw.
    fn send(&mut self, call: &Call) -> Sent;

    // `Clone` and `PartialEq` cannot be asked of a trait object, so these stand for them.
    fn boxed_clone(&self) -> Box<dyn GraphicDriver>;
    fn equals(&self, other: &dyn GraphicDriver) -> bool;
}

impl Clone for Box<dyn GraphicDriver> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}

impl PartialEq for dyn GraphicDriver {
    fn eq(&self, other: &Self) -> bool {
        self.equals(other)
    }
}

// As a supertrait, `Debug` would be linked for all that a driver holds, which adds to the download.
impl fmt::Debug for dyn GraphicDriver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("GraphicDriver")
    }
}

/// The driver of a module, unless that is a character module.
pub(super) fn driver_for(module: &Module, bus: Recorder) -> Option<Box<dyn GraphicDriver>> {
    with_model(module, Maker { bus })
}

struct Maker {
    bus: Recorder,
}

impl ModelUser for Maker {
    type Output = Box<dyn GraphicDriver>;

    fn without_contrast<M: Model>(self) -> Self::Output {
        Box::new(Driver::<M> { driver: Graphic::new(self.bus), set_contrast: None })
    }

    fn with_contrast<M: Model + HasContrast>(self) -> Self::Output {
        Box::new(Driver::<M> {
            driver: Graphic::new(self.bus),
            set_contrast: Some(Graphic::set_contrast),
        })
    }
}

#[derive(Clone)]
struct Driver<M: Model> {
    driver: Buffered<M>,
    set_contrast: Option<fn(&mut Buffered<M>, u8) -> Sent>,
}

impl<M: Model> GraphicDriver for Driver<M> {
    fn send(&mut self, call: &Call) -> Sent {
        let driver = &mut self.driver;
        match *call {
            Call::Init => driver.init(),
            Call::Flush => driver.flush(),
            Call::Scroll(line) => driver.set_scroll(line as u8),
            Call::Awake(awake) => driver.set_awake(awake),
            Call::Invert(inverted) => driver.set_inverted(inverted),
            Call::Contrast(contrast) => {
                let set =
                    self.set_contrast.expect("the parser has checked for a contrast register");
                set(driver, contrast)
            }
            Call::Rotate(rotation) => {
                driver.set_rotation(rotation);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn boxed_clone(&self) -> Box<dyn GraphicDriver> {
        Box::new(self.clone())
    }

    fn equals(&self, other: &dyn GraphicDriver) -> bool {
        let other: &dyn Any = other;
        other.downcast_ref::<Self>().is_some_and(|other| other.driver == self.driver)
    }
}

impl<M: Model> Screen for Driver<M> {
    fn extent(&self) -> Size {
        self.driver.size()
    }

    fn plot(&mut self, at: Point, level: u8) {
        let Ok(()) = Pixel(at, M::color(level)).draw(&mut self.driver);
    }

    fn fill(&mut self, area: &Rectangle, level: u8) {
        let Ok(()) = self.driver.fill_solid(area, M::color(level));
    }
}
