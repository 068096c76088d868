//! The integration tests, as one binary so that they link once.

#[cfg(feature = "cli")]
mod bench;
#[cfg(feature = "cli")]
mod cases;
#[cfg(feature = "cli")]
mod command_line;
mod differential;
mod formula;
mod generate;
#[cfg(all(feature = "cli", target_os = "linux"))]
mod interrupt;
mod layers;
mod library;
mod limits;
#[cfg(all(feature = "cli", unix))]
mod manual;
mod mutation;
mod optimiser;
#[cfg(all(feature = "cli", target_os = "linux"))]
mod overwrite;
mod presets;
mod profile;
#[cfg(feature = "cli")]
mod programs;
mod prompt;
#[cfg(feature = "cli")]
mod sound;
mod support;
#[cfg(all(feature = "cli", unix))]
mod terminal;
mod tiering;
mod transcript;
mod uscript_paths;
mod words;
