//! The building blocks of the views that still name their messages by unchecked text.

pub mod bars;
pub mod button;
pub mod card;
pub mod chart;
pub mod flow;
pub mod output;
pub mod sheet;
pub mod table;
pub mod text;
pub mod timeline;

pub mod words {
    pub use crate::ui::words::*;

    pub fn t(key: &str) -> String {
        template(key)
    }

    pub fn tf(key: &str, values: &[&str]) -> String {
        fill(&t(key), values)
    }

    pub fn fill(template: &str, values: &[&str]) -> String {
        let mut parts = template.split('{');
        let mut text = String::from(parts.next().unwrap_or_default());
        for (place, (index, rest)) in parts.filter_map(|part| part.split_once('}')).enumerate() {
            text += values.get(index.parse().unwrap_or(place)).copied().unwrap_or_default();
            text += rest;
        }
        text
    }
}
