//! Figures as people read them on a terminal.

/// The unit that suits this many seconds, with its length.
pub fn time_unit(seconds: f64) -> (f64, &'static str) {
    [(1.0, "s"), (1e-3, "ms")].into_iter().find(|&(scale, _)| seconds >= scale).unwrap_or((1e-6, "µs"))
}

pub fn time(seconds: f64) -> String {
    let (scale, unit) = time_unit(seconds);
    format!("{:.2} {unit}", seconds / scale)
}

/// A `share` of `cells`, in eighths of a cell. It is empty only for nothing at all.
pub fn bar(share: f64, cells: usize) -> String {
    const PARTS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
    let eighths = (share * (cells * 8) as f64).ceil() as usize;
    "█".repeat(eighths / 8) + PARTS[eighths % 8]
}
