//! Ranges on one scale, a row each. Every figure stands beside its bar, so it needs no table.

use leptos::prelude::*;

use super::chart::percentage;
use super::words::t;

pub struct Bar {
    pub name: String,
    pub span: [f64; 2],
    /// A point to flag.
    pub mark: f64,
    pub text: String,
}

pub fn bars(key: &'static str, caption: String, bars: Vec<Bar>) -> AnyView {
    let points = || bars.iter().flat_map(|bar| [bar.span[0], bar.span[1], bar.mark]);
    let (low, high) = (points().fold(f64::INFINITY, f64::min), points().fold(f64::NEG_INFINITY, f64::max));
    let place = |value: f64| percentage(100 + (9_800.0 * (value - low) / (high - low).max(1.0)) as i32);
    let line = |class: &'static str, [x1, x2]: [f64; 2], [y1, y2]: [&'static str; 2]| {
        view! { <line class=class x1=place(x1) x2=place(x2) y1=y1 y2=y2 /> }.into_any()
    };
    let row = |bar: &Bar| {
        let lines = vec![
            line("track", [low, high], ["50%"; 2]),
            line("span", bar.span, ["50%"; 2]),
            line("mark", [bar.mark; 2], ["0%", "100%"]),
        ];
        view! { <li><span>{bar.name.clone()}</span><b>{bar.text.clone()}</b><svg aria-hidden="true">{lines}</svg></li> }
            .into_any()
    };
    view! {
        <figure data-chart=key>
            <figcaption><h3>{t(key)}</h3><p class="aside">{caption}</p></figcaption>
            <ul class="ranges">{bars.iter().map(row).collect::<Vec<_>>()}</ul>
        </figure>
    }
    .into_any()
}
