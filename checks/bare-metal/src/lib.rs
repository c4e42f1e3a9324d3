//! The same made-up board for every program, on both versions of embedded-hal.

#![no_std]

use core::convert::Infallible;
use core::hint::black_box;

/// A GPIO pin.
pub struct Pin<const N: u8>;
/// A timer.
pub struct Delay;
/// An SPI device.
pub struct Spi;

/// Stands for a write to a peripheral's register.
#[inline(never)]
fn poke(value: u32) -> Result<(), Infallible> {
    black_box(value);
    Ok(())
}

/// Ends a program. The size of its driver is left in a section of the file, for the benchmark.
#[inline(always)]
pub fn halt<Driver>(_: &Driver) -> ! {
    // SAFETY: these directives only add data to a section that is never loaded.
    unsafe {
        core::arch::asm!(".pushsection .driver_size", ".word {}", ".popsection", const size_of::<Driver>())
    };
    loop {
        core::hint::spin_loop();
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

impl<const N: u8> embedded_hal::digital::ErrorType for Pin<N> {
    type Error = Infallible;
}

impl<const N: u8> embedded_hal::digital::OutputPin for Pin<N> {
    fn set_low(&mut self) -> Result<(), Infallible> {
        poke(N.into())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        poke(16 + u32::from(N))
    }
}

impl<const N: u8> embedded_hal_02::digital::v2::OutputPin for Pin<N> {
    type Error = Infallible;

    fn set_low(&mut self) -> Result<(), Infallible> {
        poke(N.into())
    }

    fn set_high(&mut self) -> Result<(), Infallible> {
        poke(16 + u32::from(N))
    }
}

impl embedded_hal::delay::DelayNs for Delay {
    fn delay_ns(&mut self, time: u32) {
        let Ok(()) = poke(time);
    }

    fn delay_us(&mut self, time: u32) {
        let Ok(()) = poke(time * 1000);
    }
}

impl embedded_hal_02::blocking::delay::DelayUs<u16> for Delay {
    fn delay_us(&mut self, time: u16) {
        let Ok(()) = poke(u32::from(time) * 1000);
    }
}

impl embedded_hal_02::blocking::delay::DelayMs<u8> for Delay {
    fn delay_ms(&mut self, time: u8) {
        let Ok(()) = poke(u32::from(time) * 1_000_000);
    }
}

impl embedded_hal::spi::ErrorType for Spi {
    type Error = Infallible;
}

impl embedded_hal::spi::SpiDevice for Spi {
    fn transaction(
        &mut self,
        operations: &mut [embedded_hal::spi::Operation<u8>],
    ) -> Result<(), Infallible> {
        black_box(operations);
        Ok(())
    }
}
