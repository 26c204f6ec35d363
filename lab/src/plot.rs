//! Line charts, side by side in one SVG.

use std::ops::Range;

use plotters::prelude::*;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [RGBColor; 6] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
];

pub struct Series {
    pub label: String,
    pub points: Vec<(f64, f64)>,
    /// Dots in place of a line.
    pub dots: bool,
    faint: bool,
}

impl Series {
    pub fn line(label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let points = points.into_iter().filter(|(x, y)| x.abs() < 1e100 && y.abs() < 1e100).collect();
        Self { label: label.to_owned(), points, dots: false, faint: false }
    }

    pub fn dots(label: &str, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { dots: true, ..Self::line(label, points) }
    }

    /// In grey.
    pub fn faint(self) -> Self {
        Self { faint: true, ..self }
    }

    /// A few thousand points that keep the extremes of a long curve.
    fn thinned(&self) -> Vec<(f64, f64)> {
        let stretch = self.points.len().div_ceil(if self.dots { 150 } else { 2000 }).max(1);
        let extremes = |part: &[(f64, f64)]| {
            let by_height = |a: &usize, b: &usize| part[*a].1.total_cmp(&part[*b].1);
            let mut kept: Vec<_> = [(0..part.len()).min_by(by_height), (0..part.len()).max_by(by_height)]
                .into_iter()
                .flatten()
                .collect();
            kept.sort_unstable();
            kept.dedup();
            kept.into_iter().map(|at| part[at]).collect::<Vec<_>>()
        };
        self.points.chunks(stretch).flat_map(extremes).collect()
    }
}

pub struct Chart {
    pub title: String,
    /// Of x and y.
    pub labels: [String; 2],
    pub series: Vec<Series>,
}

impl Chart {
    pub fn new(title: &str, x: &str, y: &str, series: Vec<Series>) -> Self {
        Self { title: title.to_owned(), labels: [x.to_owned(), y.to_owned()], series }
    }

    fn range(&self, coordinate: fn(&(f64, f64)) -> f64) -> Range<f64> {
        let values = || self.series.iter().flat_map(|series| &series.points).map(coordinate);
        let (low, high) =
            (values().reduce(f64::min).unwrap_or(0.0), values().reduce(f64::max).unwrap_or(1.0));
        let margin = if high - low > 1e-6 * high.abs() + 1e-100 {
            0.04 * (high - low)
        } else {
            (0.1 * high.abs()).max(1e-3)
        };
        low - margin..high + margin
    }
}

/// XML has no way to write a control character. The backend escapes the rest.
fn printable(text: &str) -> String {
    text.chars()
        .map(|letter| if letter.is_control() || letter >= '\u{fffe}' { ' ' } else { letter })
        .take(80)
        .collect()
}

fn tick(value: f64, range: &Range<f64>) -> String {
    let value = if value.abs() < 1e-9 * (range.end - range.start) { 0.0 } else { value };
    let rounded: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e6).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}

/// The charts in rows of two.
pub fn svg(charts: &[Chart]) -> String {
    let (columns, rows, mut text) =
        (charts.len().clamp(1, 2), charts.len().div_ceil(2).max(1), String::new());
    // This leaves a square for the data, so that circles stay round.
    let size = (500 * columns as u32, 506 * rows as u32);
    let draw = |text: &mut String| -> Result<(), Box<dyn std::error::Error>> {
        let page = SVGBackend::with_string(text, size).into_drawing_area();
        page.fill(&WHITE)?;
        for (chart, area) in charts.iter().zip(page.split_evenly((rows, columns))) {
            let (x, y) = (chart.range(|point| point.0), chart.range(|point| point.1));
            let mut axes = ChartBuilder::on(&area)
                .caption(printable(&chart.title), ("sans-serif", 20))
                .margin(14)
                .x_label_area_size(44)
                .y_label_area_size(66)
                .build_cartesian_2d(x.clone(), y.clone())?;
            let (x_tick, y_tick) = (|value: &f64| tick(*value, &x), |value: &f64| tick(*value, &y));
            let mut mesh = axes.configure_mesh();
            mesh.x_desc(printable(&chart.labels[0]))
                .y_desc(printable(&chart.labels[1]))
                .label_style(("sans-serif", 16));
            mesh.x_labels(7).y_labels(8).x_label_formatter(&x_tick).y_label_formatter(&y_tick);
            mesh.max_light_lines(0).bold_line_style(RGBColor(228, 228, 228)).draw()?;

            let mut colours = COLOURS.into_iter().cycle();
            for series in chart.series.iter().filter(|series| !series.points.is_empty()) {
                let colour =
                    (!series.faint).then(|| colours.next()).flatten().unwrap_or(RGBColor(170, 170, 170));
                let drawn = if series.dots {
                    axes.draw_series(
                        series.thinned().into_iter().map(|point| Circle::new(point, 3, colour.filled())),
                    )?
                } else {
                    axes.draw_series(LineSeries::new(series.thinned(), colour.stroke_width(2)))?
                };
                if series.label.is_empty() {
                    continue;
                }
                drawn
                    .label(printable(&series.label))
                    .legend(move |(x, y)| Rectangle::new([(x, y - 3), (x + 16, y + 3)], colour.filled()));
            }
            if chart.series.len() > 1 {
                let mut legend = axes.configure_series_labels();
                legend
                    .position(emptiest_place(chart, &x, &y))
                    .label_font(("sans-serif", 16))
                    .background_style(WHITE.mix(0.85))
                    .draw()?;
            }
        }
        Ok(page.present()?)
    };
    draw(&mut text).expect("drawing into a string cannot fail");
    text
}

fn emptiest_place(chart: &Chart, x: &Range<f64>, y: &Range<f64>) -> SeriesLabelPosition {
    use SeriesLabelPosition::{LowerLeft, LowerMiddle, LowerRight, MiddleMiddle, UpperLeft, UpperRight};
    let crowd = |&(_, right, top): &(SeriesLabelPosition, f64, f64)| {
        let near = |value: f64, range: &Range<f64>, edge: f64| {
            ((value - range.start) / (range.end - range.start) - edge).abs()
                < if edge == 0.5 { 0.15 } else { 0.3 }
        };
        chart
            .series
            .iter()
            .flat_map(|series| &series.points)
            .filter(|point| near(point.0, x, right) && near(point.1, y, top))
            .count()
    };
    let places = [
        (LowerRight, 1.0, 0.0),
        (UpperLeft, 0.0, 1.0),
        (LowerLeft, 0.0, 0.0),
        (UpperRight, 1.0, 1.0),
        (LowerMiddle, 0.5, 0.0),
        (MiddleMiddle, 0.5, 0.5),
    ];
    places.into_iter().min_by_key(crowd).map_or(LowerRight, |place| place.0)
}
