//! What the page needs from its surroundings. `www/js/host.js` provides it.

use js_sys::{Float64Array, Object};
use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = prepayHost)]
extern "C" {
    /// The language whose words are loaded.
    pub fn language() -> String;
    pub fn words() -> Object;
    /// Loads another language, then calls `done`.
    #[wasm_bindgen(js_name = switchLanguage)]
    pub fn switch_language(code: &str, done: JsValue);

    /// The link's fragment, without its `#`.
    pub fn fragment() -> String;
    #[wasm_bindgen(js_name = setFragment)]
    pub fn set_fragment(fragment: &str);
    /// Calls `listener` when the user opens another link in this tab.
    #[wasm_bindgen(js_name = onFragment)]
    pub fn on_fragment(listener: JsValue);

    /// Reads a finished result to screen readers, once the user has stopped typing.
    pub fn announce(text: &str);
    /// Opens the disclosures around an element and moves the focus to it.
    pub fn reveal(id: &str);

    /// Calls `done` with the bytes of the file chosen in a file input.
    #[wasm_bindgen(js_name = readFile)]
    pub fn read_file(input: &JsValue, done: JsValue);

    /// Saves an answer of the `document` question as a file.
    pub fn download(document: JsValue);
    /// Prints the page, or only the text of the element with this id.
    pub fn print(id: Option<&str>);

    #[wasm_bindgen(js_name = workerCount)]
    pub fn worker_count() -> usize;
    /// `listener` gets each reply, and nothing if the worker dies.
    pub fn spawn(listener: &Closure<dyn Fn(Option<Reply>)>) -> HostWorker;
    /// Calls `listener` if the site's market data cannot be used.
    #[wasm_bindgen(js_name = onDataFallback)]
    pub fn on_data_fallback(listener: JsValue);
}

#[wasm_bindgen]
extern "C" {
    pub type HostWorker;
    #[wasm_bindgen(method)]
    pub fn run(this: &HostWorker, request: &str, task: usize);
    #[wasm_bindgen(method)]
    pub fn answer(this: &HostWorker, request: &str, sum: Float64Array);
    #[wasm_bindgen(method)]
    pub fn stop(this: &HostWorker);

    pub type Reply;
    #[wasm_bindgen(method, getter)]
    pub fn error(this: &Reply) -> Option<Object>;
    #[wasm_bindgen(method, getter)]
    pub fn tasks(this: &Reply) -> usize;
    #[wasm_bindgen(method, getter)]
    pub fn tally(this: &Reply) -> Vec<f64>;
    #[wasm_bindgen(method, getter)]
    pub fn answer(this: &Reply) -> JsValue;
}

/// A function that JavaScript keeps for as long as it likes.
pub fn callback(function: impl Fn() + 'static) -> JsValue {
    Closure::<dyn Fn()>::new(function).into_js_value()
}
