//! Parts of the page that come, go and change.

use std::sync::atomic::{AtomicBool, Ordering};

use leptos::prelude::*;

/// A closure without arguments. Each `dyn Fn` would add code for calling it in two further ways.
trait Getter<T>: Send + Sync {
    fn read(&self) -> T;
}

impl<T, F: Fn() -> T + Send + Sync> Getter<T> for F {
    fn read(&self) -> T {
        self()
    }
}

pub fn nothing() -> AnyView {
    ().into_any()
}

/// A part that is built again whenever what it reads changes. All such parts share one piece of code.
pub fn live(content: impl Fn() -> AnyView + Send + Sync + 'static) -> AnyView {
    fn erased(content: Box<dyn Getter<AnyView>>) -> AnyView {
        (move || content.read()).into_any()
    }
    erased(Box::new(content))
}

/// A part that is built afresh when `key` changes, instead of reworking the last one's elements.
pub fn keyed(key: Memo<&'static str>, content: impl Fn(&'static str) -> AnyView + Send + Sync + 'static) -> AnyView {
    // It changes places with an empty part each time. `For` would do as well, at 3 KB more.
    let is_second = AtomicBool::new(false);
    live(move || {
        let key = key.get();
        let mut places = vec![untrack(|| content(key)), nothing()];
        places.swap(0, is_second.fetch_not(Ordering::Relaxed).into());
        places.into_any()
    })
}

/// Any closure that says yes or no.
pub struct Condition(Box<dyn Getter<bool>>);

impl<F: Fn() -> bool + Send + Sync + 'static> From<F> for Condition {
    fn from(holds: F) -> Self {
        Self(Box::new(holds))
    }
}

/// Children that exist only while a condition holds, and keep their state as long as it does.
#[component]
pub fn When(#[prop(into)] holds: Condition, children: ChildrenFn) -> impl IntoView {
    let holds = Memo::new(move |_| holds.0.read());
    live(move || if holds.get() { untrack(&*children) } else { nothing() })
}
