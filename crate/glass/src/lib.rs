//! From dots to pixels: geometry, colour, contrast and response time.
//!
//! Sizes of the outline, view area and dots are the datasheets'. The colours, the contrast curve and
//! the details of the body are approximations, and none was compared with physical glass.
//!
//! ```
//! use dotglass_datasheet::Part;
//! use dotglass_glass::{Framing, Glass, Look};
//!
//! let look = Look { framing: Framing::Glass, max_width: 400, ..Look::default() };
//! let glass = Glass::new(Part::parse("wdg0151").unwrap(), look);
//! assert_eq!(glass.layout().pitch, [2, 3]); // Its dots are tall.
//! ```

mod body;
mod colour;
#[cfg(feature = "images")]
mod gif;
mod layout;
mod optics;
mod paint;
mod picture;
mod shapes;

pub use dotglass_datasheet::Drive;
#[cfg(feature = "images")]
pub use gif::GifWriter;
pub use layout::{Area, Framing, Layout};
pub use optics::opacity;
pub use paint::{Glass, Look};
pub use picture::{Dots, Picture};
