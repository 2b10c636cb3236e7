//! What the page needs from its surroundings. `www/js/host.js` provides it.

use js_sys::{Float64Array, Object};
use wasm_bindgen::prelude::*;

use crate::spelling::encoding;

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
    /// The same, as a new entry in the browser's history.
    #[wasm_bindgen(js_name = pushFragment)]
    pub fn push_fragment(fragment: &str);
    /// Calls `listener` when the browser has gone back or forward between such entries.
    #[wasm_bindgen(js_name = onStep)]
    pub fn on_step(listener: JsValue);
    /// The page's address, without a fragment.
    pub fn address() -> String;
    /// Calls `listener` when there is another link, or the embedding page has changed a setting.
    #[wasm_bindgen(js_name = onChange)]
    pub fn on_change(listener: JsValue);
    /// `mode` (`site`, `file` or `embed`), or an attribute of the embedding element. May be empty.
    pub fn setting(name: &str) -> String;
    /// Passes on a view's finished main result.
    pub fn result(request: &str, answer: &str);

    /// Tells why the view has none: `invalid` with a field's key, `refused` with the request's field, or `failed`.
    pub fn problem(kind: &str, field: &str, message: &str);

    /// The saved loans as JSON, or the key of a sentence on why there are none to be had.
    #[wasm_bindgen(js_name = listLoans)]
    pub fn list_loans() -> String;
    #[wasm_bindgen(js_name = saveLoan)]
    pub fn save_loan(name: &str, link: &str) -> String;
    #[wasm_bindgen(js_name = deleteLoan)]
    pub fn delete_loan(name: &str) -> String;
    #[wasm_bindgen(js_name = importLoans)]
    pub fn import_loans(bytes: &[u8]) -> String;
    #[wasm_bindgen(js_name = exportLoans)]
    pub fn export_loans() -> String;

    /// Has screen readers told of new results and complaints, once the page has settled.
    pub fn announce();
    /// Opens the disclosures around an element and moves the focus to it.
    pub fn reveal(id: &str);

    /// Calls `done` with the bytes of each file chosen in a file input.
    #[wasm_bindgen(js_name = readFiles)]
    pub fn read_files(input: &JsValue, done: JsValue);

    /// Saves an answer of the `document` question as a file.
    #[wasm_bindgen(js_name = saveDocument)]
    pub fn download(answer: &str);
    /// Puts text on the clipboard, and tells `done` whether that worked.
    pub fn copy(text: &str, done: JsValue);
    /// Prints the page, or only the element with this id.
    pub fn print(id: Option<&str>);

    #[wasm_bindgen(js_name = workerCount)]
    pub fn worker_count() -> usize;
    /// `listener` gets each reply, and nothing if the worker dies.
    pub fn spawn(listener: &Closure<dyn Fn(Option<Reply>)>) -> HostWorker;
    /// Loads the workers' complete program, and tells `done` whether that worked.
    #[wasm_bindgen(js_name = completeWorkers)]
    pub fn complete_workers(done: JsValue);
    /// Calls `listener` if the site's market data cannot be used.
    #[wasm_bindgen(js_name = onDataFallback)]
    pub fn on_data_fallback(listener: JsValue);
}

#[wasm_bindgen]
extern "C" {
    pub type HostWorker;
    #[wasm_bindgen(method)]
    pub fn open(this: &HostWorker, request: &str);
    #[wasm_bindgen(method)]
    pub fn run(this: &HostWorker, request: &str, task: usize);
    #[wasm_bindgen(method)]
    pub fn answer(this: &HostWorker, request: &str, sum: Float64Array);
    #[wasm_bindgen(method)]
    pub fn stop(this: &HostWorker);

    pub type Reply;
    #[wasm_bindgen(method, getter)]
    pub fn refusal(this: &Reply) -> Option<String>;
    #[wasm_bindgen(method, getter)]
    pub fn tasks(this: &Reply) -> usize;
    #[wasm_bindgen(method, getter)]
    pub fn tally(this: &Reply) -> Vec<f64>;
    #[wasm_bindgen(method, getter)]
    pub fn json(this: &Reply) -> Option<String>;
}

/// A function that JavaScript keeps for as long as it likes.
pub fn callback(function: impl Fn() + 'static) -> JsValue {
    Closure::<dyn Fn()>::new(function).into_js_value()
}

/// For the loan book's list. Nothing for a file that is not text.
#[wasm_bindgen]
pub fn file_text(bytes: &[u8]) -> Option<String> {
    encoding::decode(bytes, encoding::windows_1252)
}
