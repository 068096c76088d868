//! Where Rust and generated code meet.

#[allow(unsafe_code)]
mod code;
mod context;
pub mod helpers;

pub use code::{Code, Owner, SideExit};
pub use context::{Arguments, Context, Host, SCALES, TextHost, View};
