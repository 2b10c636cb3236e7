//! Charts in SVG, each with its table, and with its values under the pointer or the arrow keys.

use leptos::ev::PointerEvent;
use leptos::prelude::*;

use crate::ui::components::card::Disclosure;
use crate::ui::components::scale::{Scale, Unit, stroke};
use crate::ui::components::text::{group, heading, styled};
use crate::ui::message::{Key, key, msg};
use crate::ui::words::t;

pub type Point = (f64, f64);

pub enum Shape {
    Line(Vec<Point>),
    /// The area between a lower and an upper line.
    Band(Vec<Point>, Vec<Point>),
    /// Rectangles, each given by two opposite corners.
    Columns(Vec<[Point; 2]>),
    Dots(Vec<Point>),
    /// Simulated paths. They are too many for the cursor to read off.
    Paths(Vec<Vec<Point>>),
}

pub struct Mark {
    pub shape: Shape,
    /// The mark's class in the style sheet.
    pub style: &'static str,
    /// The mark's entry in the legend. It has none if this is empty.
    pub name: String,
}

impl Shape {
    pub fn named(self, style: &'static str, name: String) -> Mark {
        Mark { shape: self, style, name }
    }

    /// The shape's class in the style sheet, and the runs of points that draw it.
    fn outline(&self) -> (&'static str, Vec<Vec<Point>>) {
        match self {
            Self::Line(points) if points.len() > 1 => ("line", vec![points.clone()]),
            Self::Line(points) | Self::Dots(points) => ("dot", points.iter().map(|&point| vec![point; 2]).collect()),
            Self::Band(lower, upper) => ("band", vec![lower.iter().chain(upper.iter().rev()).copied().collect()]),
            Self::Columns(columns) => {
                ("columns", columns.iter().map(|&[from, to]| vec![from, (from.0, to.1), to, (to.0, from.1)]).collect())
            }
            Self::Paths(lines) => ("thread", lines.clone()),
        }
    }

    /// The points at which the shape can be read off.
    fn stops(&self) -> Vec<Point> {
        match self {
            Self::Line(points) | Self::Band(_, points) => points.clone(),
            Self::Columns(columns) => columns.iter().map(|&[from, to]| ((from.0 + to.0) / 2.0, to.1)).collect(),
            Self::Dots(_) | Self::Paths(_) => Vec::new(),
        }
    }
}

#[derive(Clone, Copy)]
struct Units {
    across: Unit,
    up: Unit,
}

fn nearest(points: &[Point], x: f64) -> Option<usize> {
    (0..points.len()).min_by(|&one, &other| (points[one].0 - x).abs().total_cmp(&(points[other].0 - x).abs()))
}

/// The cursor's text at `x`, with one line for each mark that reaches there.
fn reading(marks: &[Mark], Units { across, up }: Units, x: f64) -> String {
    let of_mark = |mark: &Mark| {
        let stops = mark.shape.stops();
        let index = nearest(&stops, x)?;
        let slack = if across == Unit::Time { 0.08 } else { 1e-9 };
        let is_level = stops.len() == 2 && stops[0].1 == stops[1].1;
        let value = Some(up.name(stops[index].1)).filter(|_| is_level || (stops[index].0 - x).abs() <= slack)?;
        match &mark.shape {
            Shape::Band(..) if mark.name.is_empty() => None,
            Shape::Band(lower, _) => {
                Some(format!("{}: {}", mark.name, t(msg!("range", low = up.name(lower.get(index)?.1), high = value))))
            }
            _ if mark.name.is_empty() => Some(value),
            _ => Some(format!("{}: {value}", mark.name)),
        }
    };
    [across.name(x)].into_iter().chain(marks.iter().filter_map(of_mark)).collect::<Vec<_>>().join("\n")
}

/// A cursor over the plot. It is a slider, so that keyboards and screen readers know how to move it.
#[component]
fn Cursor(title: Key, marks: Vec<Mark>, units: Units, across: Scale) -> impl IntoView {
    let is_readable = |stops: &Vec<Point>| stops.len() > 2;
    let all = || marks.iter().map(|mark| mark.shape.stops());
    let stops = all().find(is_readable).or_else(|| all().next()).unwrap_or_default();
    let (last, chosen, is_shown) = (stops.len().saturating_sub(1), RwSignal::new(0), RwSignal::new(false));
    let (points, low, width) = (stops.clone(), across.low, across.high - across.low);
    let follow = move |event: PointerEvent| {
        let width_px = event_target::<web_sys::Element>(&event).client_width().max(1);
        let share = f64::from(event.offset_x()) / f64::from(width_px);
        chosen.set(nearest(&points, low + share * width).unwrap_or(0));
        is_shown.set(true);
    };
    let x = Memo::new(move |_| stops.get(chosen.get()).map_or(low, |stop| stop.0));
    let words = Memo::new(move |_| reading(&marks, units, x.get()));
    let readout = move || {
        let place = is_shown.get().then(|| across.place(x.get()))?;
        Some(view! {
            <svg aria-hidden="true">{stroke("", [place; 2], ["0%", "100%"])}</svg>
            <p class={if place > 5000 { "readout" } else { "readout right" }}>{words.get()}</p>
        })
    };
    let slide = move |event| {
        chosen.set(event_target_value(&event).parse().unwrap_or(0));
        is_shown.set(true);
    };
    // A finger that lifts leaves its reading in place.
    let leave = move |event: PointerEvent| is_shown.set(event.pointer_type() == "touch");
    let escape = move |event: leptos::ev::KeyboardEvent| is_shown.set(event.key() != "Escape");
    view! {
        <div class="cursor" on:pointerdown=follow.clone() on:pointermove=follow on:pointerleave=leave>
            <input
                type="range"
                max=last.to_string()
                aria-label=t(msg!("chart.read", title = t(title)))
                aria-valuetext=move || words.get()
                prop:value=move || chosen.get().to_string()
                on:input=slide
                on:keydown=escape
                on:focus=move |_| is_shown.set(true)
                on:blur=move |_| _ = is_shown.try_set(false)
            />
            {readout}
        </div>
    }
}

/// A picture with its legend. The children are the same figures as a table.
#[component]
pub fn Chart(
    title: Key,
    /// A sentence on what to see in the picture.
    caption: String,
    across: Unit,
    up: Unit,
    marks: Vec<Mark>,
    children: ChildrenFn,
) -> impl IntoView {
    let units = Units { across, up };
    let outlines: Vec<_> = marks.iter().map(|mark| mark.shape.outline()).collect();
    let (xs, ys): (Vec<f64>, Vec<f64>) = outlines.iter().flat_map(|(_, runs)| runs.iter().flatten().copied()).unzip();
    let (across, up) = (Scale::new(&xs, units.across, false), Scale::new(&ys, units.up, true));
    let path = |class: String, runs: &[Vec<Point>]| {
        let step = |(index, &(x, y)): (usize, &Point)| {
            format!("{}{} {}", if index == 0 { 'M' } else { 'L' }, across.place(x), 10_000 - up.place(y))
        };
        let outline: String = runs.iter().flat_map(|run| run.iter().enumerate().map(step)).collect();
        view! { <path class=class d=outline /> }
    };
    let grid: Vec<_> = up.ticks.iter().map(|tick| vec![(across.low, tick.value), (across.high, tick.value)]).collect();
    let (mut paths, mut legend) = (vec![path("grid".into(), &grid)], Vec::new());
    for (mark, (kind, runs)) in marks.iter().zip(&outlines) {
        let class = format!("{kind} {}", mark.style);
        if !mark.name.is_empty() && runs.iter().any(|run| !run.is_empty()) {
            legend.push(view! { <span class=class.clone()>{mark.name.clone()}</span> });
        }
        paths.push(path(class, runs));
    }
    let (left, foot) = (up.up(), across.across());
    view! {
        <figure data-chart=title.name()>
            <figcaption>{heading(t(title))}{styled("aside", caption)}</figcaption>
            <div class=if units.up == Unit::Euros { "plot euros" } else { "plot" }>
                <svg role="img" aria-label=t(title)>
                    <svg viewBox="0 0 10000 10000" preserveAspectRatio="none">{paths}</svg>
                    {left}
                    {foot}
                </svg>
                <Cursor title marks units across />
            </div>
            {group("legend", legend)}
            <Disclosure id=title.name() title=key!("as_table") lazy=true>{children()}</Disclosure>
        </figure>
    }
}
