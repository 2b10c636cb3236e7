//! Work on the document that is the same wherever the page runs: the focus, screen readers, files, the clipboard and paper.

use std::cell::{Cell, RefCell};
use std::time::Duration;

use js_sys::Uint8Array;
use leptos::ev;
use leptos::prelude::*;
use leptos::task::{spawn_local, tick};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Element, File, HtmlDocument, HtmlElement, HtmlInputElement};

/// Screen readers are told of news once typing and computing have paused for this long.
const PAUSE: Duration = Duration::from_millis(800);
const CLICK_POLL: Duration = Duration::from_millis(50);
/// The elements whose text screen readers are told of.
const NEWS: &str = ".answer:not([inert]) :is(.headline, .figure, .next p), .blocked p, .complaint, .outcome";
/// This is well over the limit for a request, so that a file cut off here is refused as too large.
const MOST_FILE_BYTES: i32 = 4 << 20;
/// The style sheet prints nothing but the element with this id, if there is one.
const PRINT_ALONE: &str = "print-alone";

thread_local! {
    static NEXT_ANNOUNCEMENT: Cell<Option<TimeoutHandle>> = const { Cell::new(None) };
    static ANNOUNCED: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
    static PRINT_LISTENERS: RefCell<Vec<WindowListenerHandle>> = const { RefCell::new(Vec::new()) };
}

/// Opens the disclosures around an element and moves the focus to it, before the next key or tap is handled.
pub fn reveal(id: &str) {
    let id = id.to_owned();
    let show = move || {
        let element = document().get_element_by_id(&id)?;
        while let Ok(Some(details)) = element.closest("details:not([open])") {
            details.set_attribute("open", "").ok()?;
        }
        element.dyn_ref::<HtmlElement>()?.focus().ok()?;
        // As with the Tab key, typing replaces a field's text rather than adding to it.
        element.dyn_ref().map(HtmlInputElement::select)
    };
    // The element may be in a view that is only about to be built. A timer would let keys and taps overtake the focus.
    spawn_local(async move {
        tick().await;
        show();
    });
}

/// Runs `work` at once, or after the click that is under way. What `work` moves then cannot make that click miss.
pub fn after_click(work: impl Fn() + Copy + 'static) {
    if select_all("body :active").is_empty() {
        return work();
    }
    set_timeout(move || after_click(work), CLICK_POLL);
}

/// Has screen readers told of new results and complaints, once the page has settled.
pub fn announce() {
    if let Some(earlier) = NEXT_ANNOUNCEMENT.replace(set_timeout_with_handle(announce_now, PAUSE).ok()) {
        earlier.clear();
    }
}

fn announce_now() {
    let Some(announcer) = document().get_element_by_id("announcer") else { return };
    if !select_all("[data-state='running']").is_empty() {
        return;
    }
    let mut shown = Vec::new();
    for text in select_all(NEWS).iter().map(HtmlElement::inner_text) {
        if !text.is_empty() && !shown.contains(&text) {
            shown.push(text);
        }
    }
    let announced = ANNOUNCED.replace(shown.clone());
    shown.retain(|text| !announced.contains(text));
    if !shown.is_empty() {
        announcer.set_text_content(Some(&shown.join(" ")));
    }
}

fn select_all(selector: &str) -> Vec<HtmlElement> {
    let Ok(nodes) = document().query_selector_all(selector) else { return Vec::new() };
    (0..nodes.length()).filter_map(|index| nodes.get(index)?.dyn_into().ok()).collect()
}

pub struct ChosenFile {
    pub name: String,
    /// A file that cannot be read has no bytes.
    pub bytes: Vec<u8>,
}

/// Reads the files that are chosen in a file input.
pub async fn read_files(input: HtmlInputElement) -> Vec<ChosenFile> {
    let chosen = input.files().map(|list| (0..list.length()).filter_map(|index| list.get(index)).collect::<Vec<_>>());
    let mut files = Vec::new();
    for file in chosen.unwrap_or_default() {
        files.push(ChosenFile { name: file.name(), bytes: read_file(file).await.unwrap_or_default() });
    }
    // The same file can then be chosen again once it is mended.
    input.set_value("");
    files
}

async fn read_file(file: File) -> Option<Vec<u8>> {
    let start = file.slice_with_i32_and_i32(0, MOST_FILE_BYTES).ok()?;
    Some(Uint8Array::new(&JsFuture::from(start.array_buffer()).await.ok()?).to_vec())
}

/// Puts text on the clipboard, and tells whether that worked.
pub async fn copy(text: String) -> bool {
    let clipboard = window().navigator().clipboard();
    if !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(&text)).await.is_ok() {
        return true;
    }
    // A portal's frame, or a site without HTTPS, has only the older way.
    let listener = window_event_listener(ev::copy, move |event| {
        if let Some(data) = event.unchecked_ref::<web_sys::ClipboardEvent>().clipboard_data() {
            _ = data.set_data("text/plain", &text);
        }
        event.prevent_default();
    });
    let worked = document().unchecked_into::<HtmlDocument>().exec_command("copy").unwrap_or(false);
    listener.remove();
    worked
}

pub fn print_page() {
    stop_printing_alone();
    _ = window().print();
}

/// Prints the element with this id on its own.
pub fn print_alone(id: &str) {
    stop_printing_alone();
    let copy = document().get_element_by_id(id).and_then(|element| element.clone_node_with_deep(true).ok());
    if let Some((copy, body)) = copy.zip(document().body()) {
        copy.unchecked_ref::<Element>().set_id(PRINT_ALONE);
        _ = body.append_child(&copy);
        // Some browsers lay out the pages only after `afterprint`, so the copy stays until the user is back.
        PRINT_LISTENERS.set(vec![
            window_event_listener(ev::pointerdown, |_| stop_printing_alone()),
            window_event_listener(ev::keydown, |_| stop_printing_alone()),
        ]);
    }
    _ = window().print();
}

fn stop_printing_alone() {
    PRINT_LISTENERS.take().into_iter().for_each(WindowListenerHandle::remove);
    if let Some(copy) = document().get_element_by_id(PRINT_ALONE) {
        copy.remove();
    }
}
