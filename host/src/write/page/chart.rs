//! Inline SVG charts that stretch to any width.
//!
//! Positions are percentages of the plot, and only the shapes are scaled. So text and lines keep
//! their size on a phone, with no script.

use maud::{Markup, html};

use super::axis::Axis;

/// Which of the page's colours a mark has. The style sheet also gives each its own dashes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ink {
    Advice,
    Simple,
    Own,
    Guide,
    Danger,
}

impl Ink {
    pub fn class(self) -> &'static str {
        match self {
            Self::Advice => "advice",
            Self::Simple => "simple",
            Self::Own => "own",
            Self::Guide => "guide",
            Self::Danger => "danger",
        }
    }
}

pub(crate) type Spot = (f64, f64);

pub(crate) struct Chart {
    x: Axis,
    y: Axis,
    shapes: Vec<Markup>,
    markers: Vec<Markup>,
    legend: Vec<Markup>,
}

impl Chart {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self { x, y, shapes: Vec::new(), markers: Vec::new(), legend: Vec::new() }
    }

    /// Bars that rise from zero, each over a range of x.
    pub fn bars(&mut self, name: &str, bars: &[([f64; 2], f64)]) {
        // Gaps between many thin bars would only shimmer.
        let gap = if bars.len() > 60 { 0.0 } else { 0.1 };
        let outline = |&([from, to], height): &([f64; 2], f64)| {
            let inset = gap * (to - from);
            let ((left, top), (right, bottom)) =
                (self.place((from + inset, height)), self.place((to - inset, 0.0)));
            format!("M{left:.2} {bottom:.2}V{top:.2}H{right:.2}V{bottom:.2}Z")
        };
        let path: String = bars.iter().map(outline).collect();
        self.shapes.push(html! { path.bars.advice d=(path) {} });
        self.name(name, html! { rect.bars.advice x="6" width="12" height="12" {} });
    }

    pub fn line(&mut self, ink: Ink, name: &str, spots: &[Spot]) {
        self.shapes
            .push(html! { polyline.line.(ink.class()) points=(self.points(spots.iter())) {} });
        self.name(name, html! { path.line.(ink.class()) d="M0 6H24" {} });
    }

    /// Shades what lies between two lines.
    pub fn band(&mut self, name: &str, low: &[Spot], high: &[Spot]) {
        let points = self.points(low.iter().chain(high.iter().rev()));
        self.shapes.push(html! { polygon.band points=(points) {} });
        self.name(name, html! { rect.band x="6" width="12" height="12" {} });
    }

    /// A line across the whole chart.
    pub fn level(&mut self, ink: Ink, name: &str, height: f64) {
        self.line(ink, name, &self.x.ends().map(|x| (x, height)));
    }

    pub fn dots(&mut self, ink: Ink, name: &str, spots: &[Spot]) {
        for &spot in spots {
            let (x, y) = self.place(spot);
            if (0.0..=100.0).contains(&y) {
                let (x, y) = (percent(x), percent(y));
                self.markers.push(html! { circle.dot.(ink.class()) cx=(x) cy=(y) r="4" {} });
            }
        }
        self.name(name, html! { circle.dot.(ink.class()) cx="12" cy="6" r="4" {} });
    }

    /// Shades a strip of the given `width` around each x, and puts a cross at its top.
    pub fn overloads(&mut self, name: &str, xs: &[f64], width: f64) {
        for &x in xs {
            let [left, right] =
                [-0.5, 0.5].map(|side| self.x.percent(x + side * width).clamp(0.0, 100.0));
            let strip = format!("M{left:.2} 0H{right:.2}V100H{left:.2}Z");
            self.shapes.insert(0, html! { path.zone d=(strip) {} });
        }
        self.crosses(Ink::Danger, name, xs, 0);
    }

    /// Puts a cross at each x, in a `row` counted from the top.
    pub fn crosses(&mut self, ink: Ink, name: &str, xs: &[f64], row: usize) {
        for &x in xs {
            let (x, y) = (percent(self.x.percent(x)), 16 * (row + 1));
            self.markers.push(html! { text.cross.(ink.class()) x=(x) y=(y) { "×" } });
        }
        if !xs.is_empty() {
            self.name(name, html! { text.cross.(ink.class()) x="12" y="12" { "×" } });
        }
    }

    /// A section with `words` beside the figure.
    pub fn section(self, heading: &str, words: Markup, summary: &str) -> Markup {
        super::layout::section(heading, words, self.finish(summary), html! {})
    }

    /// The figure, with `summary` for those who cannot see it.
    pub fn finish(self, summary: &str) -> Markup {
        html! {
            figure {
                .y-title { (self.y.title) }
                .plot { svg role="img" aria-label=(summary) {
                    @for (value, label) in self.y.ticks() {
                        @let y = percent(100.0 - self.y.percent(value));
                        line.grid x1="0" x2="100%" y1=(y) y2=(y) {}
                        text.y-tick x="-8" y=(y) dy="0.35em" { (label) }
                    }
                    @for (value, label) in self.x.ticks() {
                        text.x-tick x=(percent(self.x.percent(value))) y="100%" dy="18" { (label) }
                    }
                    svg viewBox="0 0 100 100" preserveAspectRatio="none" {
                        @for shape in &self.shapes { (shape) }
                    }
                    @for marker in &self.markers { (marker) }
                } }
                .x-title { (self.x.title) }
                @if !self.legend.is_empty() {
                    figcaption { @for entry in &self.legend { (entry) } }
                }
            }
        }
    }

    /// Adds to the legend, unless `name` is empty.
    fn name(&mut self, name: &str, sample: Markup) {
        if !name.is_empty() {
            let entry = html! { span { svg.key aria-hidden="true" { (sample) } (name) } };
            self.legend.push(entry);
        }
    }

    fn points<'a>(&self, spots: impl Iterator<Item = &'a Spot>) -> String {
        let places = spots.map(|&spot| self.place(spot));
        places.map(|(x, y)| format!("{x:.2},{y:.2}")).collect::<Vec<_>>().join(" ")
    }

    fn place(&self, (x, y): Spot) -> Spot {
        // Browsers give up on lines that run very far out of sight.
        (self.x.percent(x), (100.0 - self.y.percent(y)).clamp(-1e4, 1e4))
    }
}

fn percent(value: f64) -> String {
    format!("{value:.2}%")
}
