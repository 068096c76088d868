//! The integration tests, as one binary so that they link once.

#[cfg(feature = "cli")]
mod cases;
#[cfg(feature = "cli")]
mod command_line;
mod differential;
mod generate;
mod layers;
mod library;
mod limits;
#[cfg(all(feature = "cli", unix))]
mod manual;
mod mutation;
mod optimiser;
#[cfg(feature = "cli")]
mod programs;
mod prompt;
mod support;
mod tiering;
mod uscript_paths;
mod words;
