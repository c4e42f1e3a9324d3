use super::changes::Difference;
use super::link::{self, Contents};
use super::model::{HasContrast, Model, Op};
use super::{Canvas, Graphic, Sent, SentAsync};
use crate::interface::{AsyncInterface, Interface};
use core::convert::Infallible;
use embedded_graphics_core::prelude::*;
use embedded_graphics_core::primitives::Rectangle;

/// The frame being drawn, and the one on the glass.
#[derive(Clone, Debug, PartialEq)]
pub struct Buffer<M: Model> {
    frame: M::Frame,
    shown: M::Frame,
}

impl<M: Model> Buffer<M> {
    /// Until the transfer is known to be over, nothing about the glass can be trusted.
    fn changes(&mut self, contents: &mut Contents) -> impl Iterator<Item = Op<'_>> + use<'_, M> {
        let contents = core::mem::replace(contents, Contents::Unknown);
        if contents == Contents::Blank {
            self.shown.as_mut().fill(0);
        }
        let new = self.frame.as_ref();
        let old = (contents != Contents::Unknown).then(|| self.shown.as_ref());
        M::changes(Difference { new, old })
            .flat_map(move |region| link::write_region::<M>(region, new, 0))
    }
}

impl<M: Model, I> Graphic<M, I, Buffer<M>> {
    /// A buffered driver. Nothing is sent until [`init`](Self::init).
    pub const fn new(bus: I) -> Self {
        Self::with_memory(bus, Buffer { frame: M::BLANK, shown: M::BLANK })
    }

    fn canvas(&mut self) -> Canvas<'_, M> {
        Canvas::new(self.memory.frame.as_mut(), 0, self.rotation)
    }

    fn flushed(&mut self) {
        self.memory.shown.as_mut().copy_from_slice(self.memory.frame.as_ref());
        self.link.contents = Contents::LastFrame;
    }
}

impl<M: Model, I: Interface> Graphic<M, I, Buffer<M>> {
    /// Sends what has changed. After an error, the next flush sends everything.
    pub fn flush(&mut self) -> Sent<I> {
        let ops = self.memory.changes(&mut self.link.contents);
        self.link.run(ops)?;
        self.flushed();
        Ok(())
    }
}

impl<M: Model + HasContrast, I: AsyncInterface> Graphic<M, I, Buffer<M>> {
    /// [`flush`](Self::flush) on an async bus. Dropping the future loses nothing.
    pub async fn flush_async(&mut self) -> SentAsync<I> {
        let ops = self.memory.changes(&mut self.link.contents);
        self.link.run_async(ops).await?;
        self.flushed();
        Ok(())
    }
}

impl<M: Model, I> DrawTarget for Graphic<M, I, Buffer<M>> {
    type Color = M::Color;
    type Error = Infallible;

    fn draw_iter<P: IntoIterator<Item = Pixel<M::Color>>>(
        &mut self,
        pixels: P,
    ) -> Result<(), Infallible> {
        self.canvas().draw_iter(pixels)
    }

    fn fill_solid(&mut self, area: &Rectangle, color: M::Color) -> Result<(), Infallible> {
        self.canvas().fill_solid(area, color)
    }

    fn clear(&mut self, color: M::Color) -> Result<(), Infallible> {
        self.canvas().clear(color)
    }
}
