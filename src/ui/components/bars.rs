//! A bar chart of amounts, on an axis that starts at zero. Every figure stands beside its bar, so it needs no table.

use leptos::prelude::*;

use crate::ui::components::scale::{Scale, Unit, stroke};
use crate::ui::components::text::{heading, styled};
use crate::ui::message::Key;
use crate::ui::words::t;

#[derive(Default)]
pub struct Bar {
    pub name: String,
    /// The bar's figures in words.
    pub text: String,
    pub from: f64,
    pub to: f64,
    /// The value at which a paler continuation of the bar ends.
    pub beyond: Option<f64>,
    /// A value that is marked across the bar.
    pub mark: Option<f64>,
    /// Whether the bar is only there for comparison, and so is drawn in grey.
    pub is_quiet: bool,
}

/// A chart with one bar a row, and their axis below.
#[component]
pub fn Bars(title: Key, caption: String, bars: Vec<Bar>) -> impl IntoView {
    let ends = bars.iter().flat_map(|bar| [0.0, bar.from, bar.to, bar.beyond.unwrap_or(0.0), bar.mark.unwrap_or(0.0)]);
    let scale = Scale::new(&ends.collect::<Vec<_>>(), Unit::Euros, false);
    let upright = |class, value| stroke(class, [scale.place(value); 2], ["0%", "100%"]);
    let level = |class, from, to| stroke(class, [scale.place(from), scale.place(to)], ["50%"; 2]);
    let row = |bar: &Bar| {
        let mut lines: Vec<_> = scale.ticks.iter().map(|tick| upright("track", tick.value)).collect();
        lines.extend(bar.beyond.map(|end| level("span pale", bar.to, end)));
        lines.push(level("span", bar.from, bar.to));
        lines.extend(bar.mark.map(|value| upright("mark", value)));
        let class = if bar.is_quiet { "reference" } else { "main" };
        view! { <li class=class><span>{bar.name.clone()}</span><b>{bar.text.clone()}</b><svg aria-hidden="true">{lines}</svg></li> }
    };
    view! {
        <figure data-chart=title.name()>
            <figcaption>{heading(t(title))}{styled("aside", caption)}</figcaption>
            <ul class="ranges">{bars.iter().map(row).collect_view()}</ul>
            <svg class="axis" aria-hidden="true">{scale.across()}</svg>
        </figure>
    }
}
