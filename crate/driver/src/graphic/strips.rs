use super::link;
use super::model::{HasContrast, Model, Op};
use super::{Canvas, Graphic, Rotation, Sent, SentAsync};
use crate::interface::{AsyncInterface, Interface};
use core::convert::Infallible;

/// `N` bytes of a frame.
#[derive(Clone, Debug, PartialEq)]
pub struct Strip<const N: usize>([u8; N]);

impl<const N: usize> Strip<N> {
    fn first_rows<M: Model>() -> impl Iterator<Item = usize> {
        (0..M::ROWS).step_by(N / M::STRIDE)
    }

    fn paint<M: Model>(
        &mut self,
        first_row: usize,
        rotation: Rotation,
        scene: impl FnOnce(&mut Canvas<M>) -> Result<(), Infallible>,
    ) -> impl Iterator<Item = Op<'_>> {
        let rows = first_row..M::ROWS.min(first_row + N / M::STRIDE);
        let bytes = &mut self.0[..rows.len() * M::STRIDE];
        bytes.fill(0);
        let Ok(()) = scene(&mut Canvas::new(bytes, first_row, rotation));
        let bytes = &*bytes;
        M::cover(rows)
            .flat_map(move |region| link::write_region::<M>(region, bytes, first_row * M::STRIDE))
    }
}

impl<M: Model, I, const N: usize> Graphic<M, I, Strip<N>> {
    /// A driver for small RAM. The strip holds whole rows of the controller's RAM: 128 bytes each,
    /// or 240 on the WO240128A.
    ///
    /// ```
    /// use dotglass_driver::{Wo240128a, interface::Spi4};
    /// use embedded_graphics::{pixelcolor::BinaryColor, prelude::*};
    /// # use dotglass_emulator::{Bus, Line, bench::Bench};
    /// # let bench = Bench::new("wo240128a", Bus::Spi4)?;
    /// # let (spi, cd, delay) = (bench.spi(), bench.pin(Line::Rs), bench.delay());
    ///
    /// let mut lcd = Wo240128a::in_strips(Spi4::new(spi, cd, delay), [0; 240]);
    /// lcd.init()?;
    /// lcd.draw(|canvas| Pixel(Point::new(1, 100), BinaryColor::On).draw(canvas))?;
    /// # assert_eq!(bench.dots().ascii(0..3, 100..101), [".#."]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub const fn in_strips(bus: I, strip: [u8; N]) -> Self {
        const { assert!(N >= M::STRIDE, "the strip is smaller than one row of the controller's RAM") };
        Self::with_memory(bus, Strip(strip))
    }
}

impl<M: Model, I: Interface, const N: usize> Graphic<M, I, Strip<N>> {
    /// Sends a whole frame. `scene` is called on a blank canvas for each strip, and must draw the
    /// same each time.
    pub fn draw(
        &mut self,
        mut scene: impl FnMut(&mut Canvas<M>) -> Result<(), Infallible>,
    ) -> Sent<I> {
        Strip::<N>::first_rows::<M>()
            .try_for_each(|row| self.link.run(self.memory.paint(row, self.rotation, &mut scene)))
    }
}

impl<M: Model + HasContrast, I: AsyncInterface, const N: usize> Graphic<M, I, Strip<N>> {
    /// [`draw`](Self::draw) on an async bus.
    pub async fn draw_async(
        &mut self,
        mut scene: impl FnMut(&mut Canvas<M>) -> Result<(), Infallible>,
    ) -> SentAsync<I> {
        for row in Strip::<N>::first_rows::<M>() {
            self.link.run_async(self.memory.paint(row, self.rotation, &mut scene)).await?;
        }
        Ok(())
    }
}
