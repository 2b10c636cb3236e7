//! A loan's dates along a line.

use leptos::prelude::*;

use crate::calendar::Day;
use crate::ui::message::Key;
use crate::ui::words::{short_month, t};

pub struct Milestone {
    pub says: Key,
    pub day: Day,
    /// The style sheet's class for the stretch of the line that begins on this day.
    pub stretch: &'static str,
}

/// A line with the milestones on it. Each stretch is as long as it lasts, but no shorter than its words need.
#[component]
pub fn Timeline(milestones: Vec<Milestone>) -> impl IntoView {
    let item = |(index, milestone): (usize, &Milestone)| {
        let days = milestones.get(index + 1).map_or(0, |next| next.day.days_since(milestone.day).max(1));
        let date = short_month(milestone.day.month());
        view! { <li class=milestone.stretch style:flex-grow=days.to_string()><b>{t(milestone.says)}</b>{date}</li> }
    };
    view! { <ol class="timeline" data-chart="timeline">{milestones.iter().enumerate().map(item).collect_view()}</ol> }
}
