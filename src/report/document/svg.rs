//! Small plots for the report, which is also made on the command line, where there is no Plotly.

use crate::text::{escaped, exact, round_significant};

const SIZE: (f64, f64) = (300.0, 190.0);
const LEFT: f64 = 46.0;
const BOTTOM: f64 = 152.0;
const TOP: f64 = 20.0;
const RIGHT: f64 = 284.0;
/// Values that differ by less than this share are drawn as one.
const ROUND_OFF: f64 = 1e-12;

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Line,
    Guide,
    Dots,
    Rings,
    Specks,
    Area,
}

pub struct Trace {
    pub points: Vec<(f64, f64)>,
    pub style: Style,
    pub colour: &'static str,
}

struct Scale {
    low: f64,
    high: f64,
}

impl Scale {
    fn over(values: impl Iterator<Item = f64>) -> Self {
        let (low, high) =
            values.fold((f64::MAX, f64::MIN), |(low, high), x| (low.min(x), high.max(x)));
        let (low, high) = if low <= high { (low, high) } else { (0.0, 1.0) };
        let margin = if high - low > ROUND_OFF * high.abs() {
            0.04 * (high - low)
        } else {
            0.5 + 0.1 * high.abs()
        };
        Self { low: low - margin, high: high + margin }
    }

    fn place(&self, value: f64, start: f64, end: f64) -> f64 {
        start + (value - self.low) / (self.high - self.low) * (end - start)
    }

    /// At most five round numbers.
    fn ticks(&self) -> impl Iterator<Item = f64> {
        let rough = (self.high - self.low) / 5.0;
        let unit = libm::pow(10.0, libm::log10(rough).floor());
        let step = [1.0, 2.0, 5.0].into_iter().find(|&n| n * unit >= rough).unwrap_or(10.0) * unit;
        let numbers = (self.low / step).ceil() as i64..=(self.high / step).floor() as i64;
        numbers.take(6).map(move |n| round_significant(n as f64 * step, 12))
    }
}

pub fn plot(title: &str, across: &str, up: &str, traces: &[Trace]) -> String {
    plot_around(title, [across, up], traces, traces.iter())
}

/// A forest plot: a row for each label, with its value and interval, on a log scale about 1.
pub fn forest(title: &str, rows: &[(&str, f64, Option<[f64; 2]>)]) -> String {
    const LABELS: f64 = 90.0;
    const LONGEST_LABEL: usize = 16;
    let ends = rows.iter().flat_map(|&(_, ratio, ends)| ends.unwrap_or([ratio; 2]));
    let scale = Scale::over(ends.chain([0.8, 1.25]).map(libm::log2));
    let x = |ratio: f64| scale.place(libm::log2(ratio), LABELS, RIGHT);
    let bottom = TOP + 16.0 * rows.len() as f64 + 4.0;
    let mut parts = vec![
        format!("<g font-weight='bold'>{}</g>", label(LABELS, 11.0, "start", title)),
        format!("<path d='M{LABELS} {bottom}H{RIGHT}' stroke='#888'/>"),
        format!("<path d='M{:.1} {TOP}V{bottom}' stroke='#888' stroke-dasharray='3 3'/>", x(1.0)),
    ];
    let ticks = scale.ticks().map(|power| round_significant(libm::exp2(power), 2));
    parts.extend(ticks.map(|tick| label(x(tick), bottom + 14.0, "middle", &exact(tick))));
    for (place, &(name, ratio, ends)) in rows.iter().enumerate() {
        let y = TOP + 16.0 * place as f64 + 10.0;
        let name: String = name.chars().take(LONGEST_LABEL).collect();
        let [from, to] = ends.unwrap_or([ratio; 2]).map(x);
        parts.push(label(LABELS - 4.0, y + 3.0, "end", &name));
        parts.push(format!(
            "<path d='M{from:.1} {y}H{to:.1}' stroke='#222'/><circle cx='{:.1}' cy='{y}' r='2.5'/>",
            x(ratio)
        ));
    }
    picture(&format!("{title}: ratios to the baseline"), bottom + 22.0, &parts)
}

fn label(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!("<text x='{x:.1}' y='{y:.1}' text-anchor='{anchor}'>{}</text>", escaped(text))
}

fn picture(description: &str, height: f64, parts: &[String]) -> String {
    format!(
        "<svg viewBox='0 0 {} {height}' role='img' aria-label=\"{}\" font-size='10'>{}</svg>",
        SIZE.0,
        escaped(description),
        parts.concat()
    )
}

/// On axes that take in `whole`, so that several plots can share them.
pub fn plot_around<'a>(
    title: &str,
    axes: [&str; 2],
    traces: &[Trace],
    whole: impl Iterator<Item = &'a Trace>,
) -> String {
    plot_with_ticks(title, axes, traces, whole, &[])
}

/// `ticks` label the axis across. Without any, it gets round numbers.
pub fn plot_with_ticks<'a>(
    title: &str,
    [across, up]: [&str; 2],
    traces: &[Trace],
    whole: impl Iterator<Item = &'a Trace>,
    ticks: &[(f64, String)],
) -> String {
    let finite = |trace: &Trace| -> Vec<_> {
        trace.points.iter().copied().filter(|p| p.0.is_finite() && p.1.is_finite()).collect()
    };
    let all: Vec<_> = whole.flat_map(finite).collect();
    let xs = Scale::over(all.iter().map(|p| p.0));
    let ys = Scale::over(all.iter().map(|p| p.1));
    let x = |value| xs.place(value, LEFT, RIGHT);
    let y = |value| ys.place(value, BOTTOM, TOP).clamp(TOP, BOTTOM);
    let mut parts = vec![
        format!("<path d='M{LEFT} {TOP}V{BOTTOM}H{RIGHT}' fill='none' stroke='#888'/>"),
        format!("<g font-weight='bold'>{}</g>", label(LEFT, 11.0, "start", title)),
        label((LEFT + RIGHT) / 2.0, BOTTOM + 30.0, "middle", across),
        format!(
            "<g transform='rotate(-90)'>{}</g>",
            label(-(TOP + BOTTOM) / 2.0, 9.0, "middle", up)
        ),
    ];
    let round = xs.ticks().filter(|_| ticks.is_empty()).map(|tick| (tick, exact(tick)));
    let ticks = round.chain(ticks.iter().cloned());
    parts.extend(ticks.map(|(tick, text)| label(x(tick), BOTTOM + 14.0, "middle", &text)));
    parts.extend(ys.ticks().map(|tick| label(LEFT - 4.0, y(tick) + 3.0, "end", &exact(tick))));
    for trace in traces {
        let points = finite(trace).into_iter().map(|p| (x(p.0), y(p.1)));
        let colour = trace.colour;
        let paint = match trace.style {
            Style::Line => format!("fill='none' stroke='{colour}'"),
            Style::Guide => format!("fill='none' stroke='{colour}' stroke-dasharray='3 3'"),
            Style::Dots | Style::Specks => format!("fill='{colour}'"),
            Style::Area => format!("fill='{colour}' opacity='0.2'"),
            Style::Rings => format!("fill='none' stroke='{colour}' stroke-width='0.7'"),
        };
        parts.push(if matches!(trace.style, Style::Line | Style::Guide | Style::Area) {
            let points: String = points.map(|(x, y)| format!("{x:.1},{y:.1} ")).collect();
            format!("<polyline points='{points}' {paint}/>")
        } else {
            let radius = if trace.style == Style::Specks { 0.7 } else { 1.8 };
            let circles: String = points
                .map(|(x, y)| format!("<circle cx='{x:.1}' cy='{y:.1}' r='{radius}'/>"))
                .collect();
            format!("<g {paint}>{circles}</g>")
        });
    }
    picture(&format!("{title}: {up} against {across}"), SIZE.1, &parts)
}
