//! Reads fields into a request's type, and notes which field went where.

use serde::de::DeserializeOwned;

use super::ask::Ask;
use super::field::{Field, Kind, Need, Place, When};
use super::form::Form;
use super::read::{Entry, Misread};
use crate::json::Json;
use crate::math::round;
use crate::refusal::Refusal;
use crate::spelling::read_number;
use crate::ui::message::{Key, key};

/// A field of a request, with its path from the object that the draft is in. [`at!`] makes one.
pub struct Slot<'a, T> {
    pub path: &'static str,
    pub value: &'a mut T,
}

/// The [`Slot`] of a variable's field, as in `at!(setting.market.history_months)`.
/// The variable holds the object that the draft is in, or a section whose fields that object has as its own.
macro_rules! at {
    ($object:ident.$first:ident $(.$inner:ident)*) => {
        $crate::ui::entry::draft::Slot {
            path: concat!(stringify!($first) $(, ".", stringify!($inner))*),
            value: &mut $object.$first$(.$inner)*,
        }
    };
}
pub(super) use at;

/// The making of one request. It goes on after a field that cannot be read, so that all such fields are marked.
pub struct Draft<'a> {
    pub form: &'a Form,
    /// The keys that lead to the value that is being made.
    path: Vec<String>,
    ask: Ask<()>,
}

impl<'a> Draft<'a> {
    pub fn new(form: &'a Form) -> Self {
        Self { form, path: Vec::new(), ask: Ask::default() }
    }

    /// Gives the request, unless a field stood in its way.
    pub fn finish<Q>(self, request: Q) -> Ask<Q> {
        let Ask { misreads, refusal, sources, .. } = self.ask;
        let refusal = refusal.filter(|_| misreads.is_empty());
        Ask { request: (misreads.is_empty() && refusal.is_none()).then_some(request), misreads, refusal, sources }
    }

    /// Makes the value that a request holds under this key or index.
    pub fn under<T>(&mut self, key: impl ToString, make: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(key.to_string());
        let value = make(self);
        self.path.pop();
        value
    }

    /// Fills a slot with what `make` gives.
    pub fn make<T>(&mut self, slot: Slot<T>, make: impl FnOnce(&mut Self) -> T) {
        *slot.value = self.under(slot.path, make);
    }

    /// Fills a slot from a field that may be empty.
    pub fn optional<T: DeserializeOwned>(&mut self, slot: Slot<T>, field: &'static Field) {
        self.fill(slot, |draft| draft.entry(field, false));
    }

    /// Fills a slot from a field that must not be empty.
    pub fn required<T: DeserializeOwned>(&mut self, slot: Slot<T>, field: &'static Field) {
        self.fill(slot, |draft| draft.entry(field, true));
    }

    /// Fills a slot from a field as the table describes it, if the form asks for that field.
    pub fn field<T: DeserializeOwned>(&mut self, slot: Slot<T>, field: &'static Field) {
        self.fill(slot, |draft| draft.described(field));
    }

    /// Fills a slot for basis points from a field that takes percentage points.
    pub fn basis_points<T: DeserializeOwned>(&mut self, slot: Slot<T>, field: &'static Field) {
        self.fill(slot, |draft| {
            Some(draft.entry(field, false)?.number().map(|points| round(100.0 * points, 6)).into())
        });
    }

    fn fill<T: DeserializeOwned>(&mut self, slot: Slot<T>, read: impl FnOnce(&mut Self) -> Option<Json>) {
        if let Some(value) =
            self.under(slot.path, |draft| read(draft).filter(Json::is_given).and_then(|json| draft.convert(&json)))
        {
            *slot.value = value;
        }
    }

    /// The value of a field for the key that the table gives it, or `None` if the field is at fault.
    pub fn placed<T: DeserializeOwned>(&mut self, field: &'static Field) -> Option<T> {
        self.under(field.place.map_or("", Place::key), |draft| {
            draft.described(field).and_then(|json| draft.convert(&json))
        })
    }

    /// A value as the request's type for it, which checks its range.
    pub fn convert<T: DeserializeOwned>(&mut self, value: &Json) -> Option<T> {
        let refuse = |refusal: Refusal| {
            self.ask.refusal.get_or_insert(refusal.under(&self.path.join(".")));
        };
        value.read_strictly(&[]).map_err(refuse).ok()
    }

    /// What a field holds, or `None` if it is at fault. An empty field holds `Null`.
    pub fn entry(&mut self, field: &'static Field, is_required: bool) -> Option<Json> {
        self.note_source(field);
        let misread = match self.form.read(field) {
            Ok(Some(entry)) => return Some(as_json(entry, field.kind)),
            Ok(None) if is_required => Misread::Invalid(key!("misread.empty")),
            Ok(None) => return Some(Json::Null),
            Err(misread) => misread,
        };
        self.note_misread(field, misread);
        None
    }

    /// What a field holds, following the table on when it is asked for, whether it is required and what its options
    /// mean.
    fn described(&mut self, field: &'static Field) -> Option<Json> {
        if let Some(When::Is(other, _)) = field.when
            && self.form.asks(other.of(field.part))
        {
            self.choice(other.of(field.part));
        }
        if !self.form.asks(field) {
            return Some(Json::Null);
        }
        if field.is_tacit || field.true_option.is_some() {
            let option = self.choice(field);
            if field.is_tacit && option == field.example {
                return Some(Json::Null);
            } else if let Some(yes) = field.true_option {
                return Some((option == yes).into());
            } else if field.has_numbers_as_options() {
                return Some(read_number(&option, '.').into());
            }
        }
        let is_required = match field.need {
            Need::Optional => false,
            Need::Required => true,
            Need::OfUser => self.form.is_own(),
            Need::Unless(other) => !self.form.has(other.of(field.part)),
        };
        self.entry(field, is_required)
    }

    /// The option chosen in a field that steers the request rather than entering it.
    pub fn choice(&mut self, field: &'static Field) -> String {
        self.ask.sources.push((String::new(), field));
        match self.form.read(field) {
            Ok(Some(Entry::Text(text))) => text,
            _ => {
                self.complain(field, key!("misread.choice"));
                String::new()
            }
        }
    }

    /// Has a refusal of the value that is being made shown at this field.
    pub fn note_source(&mut self, field: &'static Field) {
        self.ask.sources.push((self.path.join("."), field));
    }

    pub fn complain(&mut self, field: &'static Field, key: Key) {
        self.note_misread(field, Misread::Invalid(key));
    }

    fn note_misread(&mut self, field: &'static Field, misread: Misread) {
        if self.ask.misreads.iter().all(|(known, _)| *known != field) {
            self.ask.misreads.push((field, misread));
        }
    }

    /// Lists the fields that `make` reads in this order, whatever the order in which it reads them.
    pub fn in_order<T>(&mut self, order: &[&'static Field], make: impl FnOnce(&mut Self) -> T) -> T {
        let (sources, misreads) = (self.ask.sources.len(), self.ask.misreads.len());
        let value = make(self);
        let position = |field: &Field| order.iter().position(|&other| other == field);
        self.ask.sources[sources..].sort_by_key(|(_, field)| position(field));
        self.ask.misreads[misreads..].sort_by_key(|(field, _)| position(field));
        value
    }
}

fn as_json(entry: Entry, kind: Kind) -> Json {
    match (entry, kind) {
        (Entry::Number(number), _) => number.into(),
        (Entry::Day(day), _) => Json::of(&day),
        (Entry::Month(month), _) => Json::of(&month),
        (Entry::Text(text), _) => text.into(),
        (Entry::Numbers(numbers), Kind::Rows(width @ 2..)) => Json::of(&Vec::from_iter(numbers.chunks(width))),
        (Entry::Numbers(numbers), _) => Json::of(&numbers),
    }
}
