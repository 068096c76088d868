//! Where Rust and generated code meet.

#[allow(unsafe_code)]
pub mod bulk;
#[allow(unsafe_code)]
mod code;
mod context;
pub mod helpers;
#[allow(unsafe_code)]
mod kernel;

pub use code::{Code, Owner, SideExit, Stay};
pub use context::{Context, Host, Pause, SCALES, TextHost, View};
pub use kernel::{Kernel, Shape};
