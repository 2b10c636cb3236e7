//! Charts in SVG, each with its table. Positions are percentages, so that a chart fits any width
//! while its text keeps its size.

use leptos::prelude::*;

use super::widgets::{Lazy, group, lazy_disclosure};
use super::words::{self, t};
use crate::calendar::{Day, Month};
use crate::math::round_step;

pub type Point = (f64, f64);

pub enum Shape {
    Line(Vec<Point>),
    /// Between a lower and an upper line.
    Band(Vec<Point>, Vec<Point>),
    /// Rectangles by two opposite corners.
    Bars(Vec<[Point; 2]>),
    Dot(Point),
}

pub struct Mark {
    pub shape: Shape,
    /// Its class in the style sheet.
    pub style: &'static str,
    /// Its entry in the legend, unless empty.
    pub name: String,
}

impl Shape {
    pub fn named(self, style: &'static str, name: String) -> Mark {
        Mark { shape: self, style, name }
    }

    fn points(&self) -> Vec<Point> {
        match self {
            Self::Line(points) => points.clone(),
            Self::Band(lower, upper) => lower.iter().chain(upper.iter().rev()).copied().collect(),
            Self::Bars(bars) => bars.concat(),
            Self::Dot(point) => vec![*point],
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    /// See [`time`].
    Time,
    Euros,
    Percent,
    Number,
}

pub struct Chart {
    /// The key of its title, and with `.columns` of its table's head.
    pub key: &'static str,
    /// What to see in it.
    pub caption: String,
    pub units: (Unit, Unit),
    pub marks: Vec<Mark>,
    pub table: Lazy,
}

/// A day's place on a time axis, in years.
pub fn time(day: Day) -> f64 {
    f64::from(day.month().year()) + (f64::from(day.month().number() - 1) + f64::from(day.number() - 1) / 31.0) / 12.0
}

struct Scale {
    low: f64,
    high: f64,
    ticks: Vec<(f64, String)>,
}

impl Scale {
    /// A vertical scale includes zero and ends on ticks.
    fn new(values: &[f64], unit: Unit, is_vertical: bool) -> Self {
        let start = if is_vertical { 0.0 } else { values.first().copied().unwrap_or_default() };
        let (mut low, high) =
            values.iter().fold((start, start), |(low, high), &value| (low.min(value), high.max(value)));
        let mut high = high.max(low + if unit == Unit::Euros { 10.0 } else { 0.08 });
        let wanted = (high - low) / if unit == Unit::Euros && !is_vertical { 3.5 } else { 5.0 };
        let months = [1.0, 3.0, 6.0].into_iter().find(|months| unit == Unit::Time && months / 12.0 >= 1.5 * wanted);
        let step = months
            .map_or_else(|| round_step(wanted.max(if unit == Unit::Time { 1.0 } else { 0.0 })), |months| months / 12.0);
        if is_vertical {
            (low, high) = ((low / step).floor() * step, (high / step).ceil() * step);
        }
        let name = |value: f64| match unit {
            Unit::Time if months.is_some() => Month::new(2000, 1)
                .map(|month| words::short_month(month.plus((12.0 * (value - 2000.0)).round() as i32)))
                .unwrap_or_default(),
            Unit::Time => (value.round() as i32).to_string(),
            Unit::Euros if value.abs() >= 1e6 => {
                words::tf("millions", &[&words::number(value / 1e6, 2), words::currency_sign()])
            }
            Unit::Euros => words::euros(value),
            Unit::Number => words::number(value, 2),
            Unit::Percent => words::exact_percent(value),
        };
        let ticks =
            ((low / step - 1e-6).ceil() as i64..=(high / step + 1e-6).floor() as i64).map(|tick| tick as f64 * step);
        Self { low, high, ticks: ticks.map(|tick| (tick, name(tick))).collect() }
    }

    /// From 0 to 10,000.
    fn place(&self, value: f64) -> i32 {
        (10_000.0 * (value - self.low) / (self.high - self.low)).round() as i32
    }
}

pub fn percentage(place: i32) -> String {
    format!("{}.{:02}%", place.max(0) / 100, place.max(0) % 100)
}

fn tick(class: &'static str, x: i32, y: i32, name: &str) -> AnyView {
    let (dx, dy) = if class == "across" { ("0", "18") } else { ("-8", "4") };
    view! { <text class=class x=percentage(x) y=percentage(y) dx=dx dy=dy>{name.to_owned()}</text> }.into_any()
}

fn path(class: String, outline: String) -> AnyView {
    view! { <path class=class d=outline /> }.into_any()
}

pub fn chart(Chart { key, caption, units, marks, table }: Chart) -> AnyView {
    let (xs, ys): (Vec<f64>, Vec<f64>) = marks.iter().flat_map(|mark| mark.shape.points()).unzip();
    let (across, up) = (Scale::new(&xs, units.0, false), Scale::new(&ys, units.1, true));
    let at = |&(x, y): &Point| format!("{} {}", across.place(x), 10_000 - up.place(y));
    let through = |points: &[Point]| {
        if points.is_empty() {
            String::new()
        } else {
            format!("M{}", points.iter().map(at).collect::<Vec<_>>().join("L"))
        }
    };

    let mut paths = vec![path(
        "grid".into(),
        up.ticks.iter().map(|&(y, _)| through(&[(across.low, y), (across.high, y)])).collect(),
    )];
    paths.extend(marks.iter().map(|mark| {
        let (kind, outline) = match &mark.shape {
            Shape::Line(points) if points.len() > 1 => ("line", through(points)),
            Shape::Line(_) | Shape::Dot(_) => ("dot", through(&mark.shape.points().repeat(2))),
            Shape::Band(..) => ("band", through(&mark.shape.points())),
            Shape::Bars(bars) => {
                ("bars", bars.iter().map(|&[from, to]| through(&[from, (from.0, to.1), to, (to.0, from.1)])).collect())
            }
        };
        path(format!("{kind} {}", mark.style), outline)
    }));
    let mut ticks: Vec<AnyView> = up.ticks.iter().map(|(y, name)| tick("up", 0, 10_000 - up.place(*y), name)).collect();
    ticks.extend(across.ticks.iter().map(|(x, name)| tick("across", across.place(*x), 10_000, name)));
    let entry = |mark: &Mark| {
        let kind = match mark.shape {
            Shape::Line(_) => "line",
            Shape::Dot(_) => "dot",
            _ => "band",
        };
        view! { <span class=format!("{kind} {}", mark.style)>{mark.name.clone()}</span> }.into_any()
    };
    let legend = group("legend", marks.iter().filter(|mark| !mark.name.is_empty()).map(entry).collect());

    view! {
        <figure data-chart=key>
            <figcaption><h3>{t(key)}</h3><p class="aside">{caption}</p></figcaption>
            <div class=if units.1 == Unit::Euros { "plot euros" } else { "plot" }>
                <svg role="img" aria-label=t(key)>
                    <svg viewBox="0 0 10000 10000" preserveAspectRatio="none">{paths}</svg>
                    {ticks}
                </svg>
            </div>
            {legend}
            {lazy_disclosure(key, "as_table", table)}
        </figure>
    }
    .into_any()
}
