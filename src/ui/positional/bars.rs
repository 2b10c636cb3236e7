//! Amounts on one axis that starts at nil, a row each. Every figure stands beside its bar, so it needs no table.

use leptos::prelude::*;

use crate::ui::components::scale::{Scale, Unit, stroke};
use crate::ui::positional::text::{heading, styled};
use crate::ui::positional::words::t;

#[derive(Default)]
pub struct Bar {
    pub name: String,
    /// Its figures in words.
    pub text: String,
    pub from: f64,
    pub to: f64,
    /// Where a paler continuation ends.
    pub beyond: Option<f64>,
    /// A point to flag.
    pub mark: Option<f64>,
    /// Whether it is only there to compare with.
    pub is_quiet: bool,
}

/// Bars with their axis.
#[component]
pub fn Bars(title: &'static str, caption: String, bars: Vec<Bar>) -> impl IntoView {
    let ends = bars.iter().flat_map(|bar| [0.0, bar.from, bar.to, bar.beyond.unwrap_or(0.0), bar.mark.unwrap_or(0.0)]);
    let scale = Scale::new(&ends.collect::<Vec<_>>(), Unit::Euros, false);
    let upright = |class, value| stroke(class, [scale.place(value); 2], ["0%", "100%"]).into_any();
    let level = |class, from, to| stroke(class, [scale.place(from), scale.place(to)], ["50%"; 2]).into_any();
    let row = |bar: &Bar| {
        let mut lines: Vec<AnyView> = scale.ticks.iter().map(|tick| upright("track", tick.value)).collect();
        lines.extend(bar.beyond.map(|end| level("span pale", bar.to, end)));
        lines.push(level("span", bar.from, bar.to));
        lines.extend(bar.mark.map(|value| upright("mark", value)));
        let class = if bar.is_quiet { "reference" } else { "main" };
        view! { <li class=class><span>{bar.name.clone()}</span><b>{bar.text.clone()}</b><svg aria-hidden="true">{lines}</svg></li> }.into_any()
    };
    view! {
        <figure data-chart=title>
            <figcaption>{heading(t(title))}{styled("aside", caption.into_any())}</figcaption>
            <ul class="ranges">{bars.iter().map(row).collect::<Vec<_>>()}</ul>
            <svg class="axis" aria-hidden="true">{scale.across()}</svg>
        </figure>
    }
}
