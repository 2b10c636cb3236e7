//! What a lender or an adviser wants to know.

mod history;

use leptos::prelude::*;

use crate::ui::query::Query;
use crate::ui::widgets::group;

pub fn advisers(market: Query) -> AnyView {
    group("view", vec![history::history(market)])
}
