//! The figures as an SVG: time against the swept value, or else a bar for each program.

use std::collections::BTreeMap;

use super::lettering::{self, shorten};
use super::results::{self, Results, Row, Stage};
use super::statistics::Summary;
use super::text;
use crate::cli::figures;
use crate::cli::terminal::printable;

const WIDTH: f64 = 720.0;
const TOP: f64 = 56.0;
const RIGHT: f64 = WIDTH - 36.0;
const MARGIN: f64 = 16.0;
const FONT_SIZE: f64 = 13.0;
const NOTE_SIZE: f64 = 10.5;
/// A note that needs more lines loses its middle. The description has the whole command.
const MAX_NOTE_LINES: usize = 12;
/// Okabe and Ito's, which stay apart for the colour-blind.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const GRID: &str = "#dddddd";
const INK: &str = "#222222";

pub fn svg(results: &Results, caption: &str) -> String {
    let mut canvas = Canvas::default();
    let (title, bottom) = match &results.sweep {
        Some(name) => (format!("Running time by {name}"), lines(&mut canvas, results, name)),
        None => ("Running time".to_owned(), bars(&mut canvas, results)),
    };
    // Bold letters are about a sixth wider.
    let heading = shorten(&title, 20.0, WIDTH - 2.0 * MARGIN);
    canvas.text([WIDTH / 2.0, 30.0], r#"text-anchor="middle" font-size="17" font-weight="bold""#, &heading);
    let key = "Each mark is a median, and its whisker spans the fastest and the slowest run.";
    let mut baseline = bottom;
    for note in [key, &text::shortfalls(results).join(" "), caption].into_iter().filter(|note| !note.is_empty()) {
        for line in lettering::wrap(note, NOTE_SIZE, WIDTH - 2.0 * MARGIN, MAX_NOTE_LINES) {
            canvas.text([MARGIN, baseline], &format!(r#"font-size="{NOTE_SIZE}" opacity="0.7""#), &line);
            baseline += 15.0;
        }
    }
    let height = baseline - 2.0;
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\" \
         font-family=\"sans-serif\" font-size=\"{FONT_SIZE}\" fill=\"{INK}\">\n<title>{}</title>\n<desc>{}</desc>\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>\n",
        escape(&title),
        escape(caption),
        canvas.0
    )
}

/// Gives the height at which the drawing ends.
fn lines(canvas: &mut Canvas, results: &Results, name: &str) -> f64 {
    let left = 80.0;
    let bottom = 380.0;
    let values: BTreeMap<usize, &Row> = results.timed().map(|row| (row.value_index, row)).collect();
    let sizes: Option<BTreeMap<usize, f64>> = values.iter().map(|(&index, row)| Some((index, row.size?))).collect();
    // Values that are no numbers stand evenly apart.
    let (x, places, x_ticks) = match sizes {
        Some(sizes) => {
            let axis = Axis::fitting(&sizes.values().copied().collect::<Vec<_>>(), [left, RIGHT]);
            let ticks = axis.ticks.iter().map(|&tick| (tick, number(tick))).collect();
            (axis, sizes, ticks)
        }
        None => {
            let places: BTreeMap<usize, f64> = values.keys().copied().zip((0..).map(f64::from)).collect();
            let (count, ticks) = (values.len() as f64, places.values().copied());
            let label =
                |row: &&Row| shorten(row.value.as_deref().unwrap_or_default(), FONT_SIZE, (RIGHT - left) / count);
            let ticks = ticks.zip(values.values().map(label)).collect::<Vec<_>>();
            (Axis { ticks: vec![-0.5, count - 0.5], is_logarithmic: false, pixels: [left, RIGHT] }, places, ticks)
        }
    };
    let (scale, unit) = figures::time_unit(results.timed().map(|row| row.run().median).fold(0.0, f64::max));
    let times: Vec<f64> = results.timed().flat_map(|row| [row.run().min / scale, row.run().max / scale]).collect();
    let y = Axis::fitting(&times, [bottom, TOP]);
    for (tick, label) in x_ticks {
        canvas.line([x.at(tick), TOP], [x.at(tick), bottom], GRID, 1.0);
        canvas.text([x.at(tick), bottom + 20.0], r#"text-anchor="middle""#, &label);
    }
    for &tick in &y.ticks {
        canvas.line([left, y.at(tick)], [RIGHT, y.at(tick)], GRID, 1.0);
        canvas.text([left - 8.0, y.at(tick) + 4.0], r#"text-anchor="end""#, &number(tick));
    }
    canvas.line([left, TOP], [left, bottom], INK, 1.0);
    canvas.line([left, bottom], [RIGHT, bottom], INK, 1.0);
    canvas.text(
        [(left + RIGHT) / 2.0, bottom + 44.0],
        r#"text-anchor="middle""#,
        &x.title(&shorten(name, FONT_SIZE, WIDTH / 2.0)),
    );
    canvas.text(
        [-(TOP + bottom) / 2.0, 22.0],
        r#"text-anchor="middle" transform="rotate(-90)""#,
        &y.title(&format!("time in {unit}")),
    );
    let mut legend = bottom + 70.0;
    for (rows, colour) in results.files().zip(COLOURS.into_iter().cycle()) {
        let mut points: Vec<(f64, Summary)> =
            rows.iter().map(|row| (x.at(places[&row.value_index]), row.run())).collect();
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut previous = None;
        for (x, time) in points {
            let point = [x, y.at(time.median / scale)];
            canvas.line(previous.replace(point).unwrap_or(point), point, colour, 2.0);
            canvas.line([x, y.at(time.min / scale)], [x, y.at(time.max / scale)], colour, 1.0);
            canvas.0 += &format!("<circle cx=\"{x:.1}\" cy=\"{:.1}\" r=\"3.5\" fill=\"{colour}\"/>\n", point[1]);
        }
        let growth = results::growth(&rows).map(|growth| text::power(&shorten(name, FONT_SIZE, 100.0), growth));
        let growth = growth.map_or_else(String::new, |growth| format!(", {growth}"));
        let file = shorten(&rows[0].file, FONT_SIZE, RIGHT - left - 32.0 - lettering::width(&growth, FONT_SIZE));
        canvas.line([left, legend - 4.0], [left + 24.0, legend - 4.0], colour, 3.0);
        canvas.text([left + 32.0, legend], "", &(file + &growth));
        legend += 20.0;
    }
    legend + 6.0
}

/// Draws a bar for each run, and gives the height at which the drawing ends.
fn bars(canvas: &mut Canvas, results: &Results) -> f64 {
    const PITCH: f64 = 34.0;
    let mut bars = Vec::new();
    for (row, colour) in results.timed().zip(COLOURS.into_iter().cycle()) {
        let runs = row.stages().filter(|(stage, _)| matches!(stage, Stage::Interpreter | Stage::Native));
        let file = shorten(&row.file, FONT_SIZE, 200.0);
        bars.extend(runs.map(|(stage, time)| (format!("{file}, {}", stage.name()), time, colour)));
    }
    let longest = bars.iter().map(|(_, time, _)| time.max).fold(1e-9, f64::max);
    let left = 24.0 + bars.iter().map(|(label, ..)| lettering::width(label, FONT_SIZE)).fold(0.0, f64::max);
    let ((scale, unit), bottom) = (figures::time_unit(longest), TOP + PITCH * bars.len() as f64);
    let x = Axis::fitting(&[0.0, longest / scale], [left, RIGHT - 50.0]);
    for &tick in &x.ticks {
        canvas.line([x.at(tick), TOP], [x.at(tick), bottom], GRID, 1.0);
        canvas.text([x.at(tick), bottom + 20.0], r#"text-anchor="middle""#, &number(tick));
    }
    for (index, (label, time, colour)) in bars.iter().enumerate() {
        let y = TOP + PITCH * (index as f64 + 0.5);
        canvas.text([left - 8.0, y + 4.0], r#"text-anchor="end""#, label);
        canvas.line([left, y], [x.at(time.median / scale), y], colour, 20.0);
        canvas.line([x.at(time.min / scale), y], [x.at(time.max / scale), y], INK, 1.0);
        canvas.text([x.at(time.max / scale) + 6.0, y + 4.0], "", &figures::time(time.median));
    }
    canvas.line([left, TOP], [left, bottom], INK, 1.0);
    canvas.text([(left + RIGHT - 50.0) / 2.0, bottom + 44.0], r#"text-anchor="middle""#, &format!("time in {unit}"));
    bottom + 72.0
}

/// It runs from its first tick to its last.
struct Axis {
    ticks: Vec<f64>,
    is_logarithmic: bool,
    pixels: [f64; 2],
}

impl Axis {
    /// Logarithmic if the values span more than a decade or so, and otherwise from 0 in round steps.
    fn fitting(values: &[f64], pixels: [f64; 2]) -> Self {
        let Summary { min, max, .. } = Summary::of(values);
        if min > 0.0 && max / min > 20.0 {
            let (first, last) = (min.log10().floor() as i32, max.log10().ceil() as i32);
            let stride = (last - first) / 9 + 1;
            let ticks = (first..last + stride).step_by(stride as usize).map(|power| 10f64.powi(power)).collect();
            return Self { ticks, is_logarithmic: true, pixels };
        }
        let (low, high) = (min.min(0.0), max.max(0.0));
        let rough = if high > low { high / 6.0 - low / 6.0 } else { 1.0 };
        let decade = 10f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .into_iter()
            .map(|factor| factor * decade)
            .find(|&step| step >= rough)
            .unwrap_or(10.0 * decade);
        let first = (low / step).floor() as i32;
        let ticks = (first..=((high / step).ceil() as i32).clamp(first + 1, first + 20))
            .map(|index| f64::from(index) * step)
            .collect();
        Self { ticks, is_logarithmic: false, pixels }
    }

    fn at(&self, value: f64) -> f64 {
        let [first, last, value] = [self.ticks[0], self.ticks[self.ticks.len() - 1], value]
            .map(|it| if self.is_logarithmic { it.ln() } else { it });
        self.pixels[0] + (self.pixels[1] - self.pixels[0]) * (value - first) / (last - first)
    }

    fn title(&self, quantity: &str) -> String {
        format!("{quantity}{}", if self.is_logarithmic { " (logarithmic)" } else { "" })
    }
}

/// Without the noise of binary fractions.
fn number(tick: f64) -> String {
    let rounded: f64 = format!("{tick:.3e}").parse().unwrap_or(tick);
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) { rounded.to_string() } else { format!("{rounded:e}") }
}

#[derive(Default)]
struct Canvas(String);

impl Canvas {
    fn line(&mut self, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2], colour: &str, width: f64) {
        self.0 +=
            &format!("<path d=\"M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n");
    }

    fn text(&mut self, [x, y]: [f64; 2], attributes: &str, text: &str) {
        self.0 += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{}</text>\n", escape(text));
    }
}

fn escape(text: &str) -> String {
    printable(text, usize::MAX)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}
