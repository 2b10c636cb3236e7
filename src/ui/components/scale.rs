//! A chart's axes. Positions are percentages, so that a chart fits any width while its text keeps its size.

use leptos::prelude::*;

use crate::calendar::{Day, Month};
use crate::math::round_step;
use crate::ui::message::msg;
use crate::ui::words::{currency_sign, euros, exact_percent, number, percent, short_month, t};

#[derive(Clone, Copy, PartialEq)]
pub enum Unit {
    /// Dates, as the years with fractions that [`time`] gives.
    Time,
    Euros,
    Percent,
    Chance,
    Number,
}

/// A day's place on a time axis, in years.
pub fn time(day: Day) -> f64 {
    f64::from(day.month().year()) + (f64::from(day.month().number() - 1) + f64::from(day.number() - 1) / 31.0) / 12.0
}

impl Unit {
    /// A value in words, as the cursor shows it.
    pub fn name(self, value: f64) -> String {
        match self {
            Self::Time => Month::new(2000, 1)
                .map(|first| short_month(first.plus((12.0 * (value - 2000.0) + 1e-6).floor() as i32)))
                .unwrap_or_default(),
            Self::Euros => euros(value),
            Self::Percent => percent(value, 2),
            Self::Chance => percent(value, 1),
            Self::Number => number(value, 2),
        }
    }
}

pub struct Scale {
    pub low: f64,
    pub high: f64,
    pub ticks: Vec<Tick>,
}

pub struct Tick {
    pub value: f64,
    name: String,
}

impl Scale {
    /// An axis that spans these values. A vertical one includes zero and ends on ticks.
    pub fn new(values: &[f64], unit: Unit, is_vertical: bool) -> Self {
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
            Unit::Time if months.is_none() => (value.round() as i32).to_string(),
            Unit::Euros if value.abs() >= 1e6 => {
                t(msg!("millions", count = number(value / 1e6, 2), currency = currency_sign()))
            }
            Unit::Percent | Unit::Chance => exact_percent(value),
            _ => unit.name(value),
        };
        let ticks =
            ((low / step - 1e-6).ceil() as i64..=(high / step + 1e-6).floor() as i64).map(|tick| tick as f64 * step);
        Self { low, high, ticks: ticks.map(|value| Tick { value, name: name(value) }).collect() }
    }

    /// A value's place along the axis, from 0 to 10,000.
    pub fn place(&self, value: f64) -> i32 {
        (10_000.0 * (value - self.low) / (self.high - self.low)).round() as i32
    }

    /// The ticks' names along the foot of a picture.
    pub fn across(&self) -> impl IntoView + use<> {
        self.ticks
            .iter()
            .map(|Tick { value, name }| tick("across", self.place(*value), 10_000, name.clone()))
            .collect_view()
    }

    /// The ticks' names up the left side of a picture.
    pub fn up(&self) -> impl IntoView + use<> {
        self.ticks
            .iter()
            .map(|Tick { value, name }| tick("up", 0, 10_000 - self.place(*value), name.clone()))
            .collect_view()
    }
}

fn percentage(place: i32) -> String {
    format!("{}.{:02}%", place.max(0) / 100, place.max(0) % 100)
}

fn tick(class: &'static str, x: i32, y: i32, name: String) -> impl IntoView {
    let (dx, dy) = if class == "across" { ("0", "18") } else { ("-8", "4") };
    view! { <text class=class x=percentage(x) y=percentage(y) dx=dx dy=dy>{name}</text> }
}

/// A straight line. Its ends are given by their places along the horizontal axis, and by their heights in the picture.
pub fn stroke(class: &'static str, [x1, x2]: [i32; 2], [y1, y2]: [&'static str; 2]) -> impl IntoView {
    view! { <line class=class x1=percentage(x1) x2=percentage(x2) y1=y1 y2=y2 /> }
}
