//! Where Rust and generated code meet.

#[allow(unsafe_code)]
pub mod bulk;
#[allow(unsafe_code)]
mod code;
mod context;
pub mod helpers;
mod host;
#[allow(unsafe_code)]
mod kernel;
mod slot;
mod wide;

pub use code::{Code, Owner, SideExit, Stay};
pub use context::{Context, SCALES};
pub use host::{Host, Pause, TextHost, View};
pub use kernel::{Kernel, Shape};
pub use wide::WideValues;
