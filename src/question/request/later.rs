//! Fields that cannot be read before other fields are known.

use std::marker::PhantomData;
use std::ops::RangeInclusive;

use schemars::JsonSchema;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize};

use crate::calendar::Day;
use crate::json::Json;
use crate::question::values::{day_within, in_range, schema};
use crate::refusal::{At, Reason, Refusal};

/// The key that says which kind of object this is.
pub const TAG: &str = "type";

/// A `T` that is read only when it is needed: its limits or its form depend on other fields, it may have no use, or it may clash with another.
#[derive(Serialize)]
#[serde(transparent)]
pub struct Later<T> {
    pub json: Json,
    #[serde(skip)]
    kind: PhantomData<fn() -> T>,
}

impl<T> Later<T> {
    fn new(json: Json) -> Self {
        Self { json, kind: PhantomData }
    }

    pub fn is_given(&self) -> bool {
        self.json.is_given()
    }

    /// A number that must be given, within limits that follow from other fields.
    pub fn number_in(&self, range: RangeInclusive<f64>) -> Result<f64, Refusal> {
        in_range(self.json.read()?, range).map_err(|reason| reason.at(""))
    }
}

impl<T: DeserializeOwned> Later<T> {
    pub fn read(&self) -> Result<T, Refusal> {
        self.json.read_strictly(&[])
    }
}

impl<T> Later<Option<T>> {
    /// A number, if one is given, within limits that follow from other fields.
    pub fn within(&self, range: RangeInclusive<f64>) -> Result<Option<f64>, Refusal> {
        self.is_given().then(|| self.number_in(range)).transpose()
    }
}

impl Later<Option<Day>> {
    /// A day, if one is given, within limits that follow from other fields.
    pub fn day_within(&self, days: RangeInclusive<Day>) -> Result<Option<Day>, Refusal> {
        self.read()?.map(|day| day_within(day, days)).transpose().at("")
    }
}

impl<T> Default for Later<T> {
    fn default() -> Self {
        Self::new(Json::Null)
    }
}

impl<T> Clone for Later<T> {
    fn clone(&self) -> Self {
        Self::new(self.json.clone())
    }
}

impl<T: Serialize> From<T> for Later<T> {
    fn from(value: T) -> Self {
        Self::new(Json::of(&value))
    }
}

impl<'de, T> Deserialize<'de> for Later<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        Option::deserialize(input).map(|json| Self::new(json.unwrap_or_default()))
    }
}
schema!([T: JsonSchema] Later<T>, |generator| generator.subschema_for::<T>());

/// An object whose `type` chooses a variant of the enum `T`. It does the job of `#[serde(tag)]`, under which
/// serde loses the paths, and it lets other fields decide the default.
#[derive(Clone, Serialize, Deserialize)]
#[serde(transparent, bound = "")]
pub struct Tagged<T>(Later<T>);

impl<T: Serialize + DeserializeOwned> Tagged<T> {
    pub fn is_given(&self) -> bool {
        self.0.is_given()
    }

    pub fn has_tag(&self) -> bool {
        self.0.json.at(TAG).is_given()
    }

    /// An object without a `type` is of the same variant as `usual`.
    pub fn read(&self, usual: Option<T>) -> Result<T, Refusal> {
        let object = self.0.json.object()?;
        let usual = usual.filter(|_| !self.has_tag()).map(Self::from);
        let tag = usual.as_ref().map_or(object, |usual| &usual.0.json).at(TAG);
        if !tag.is_given() {
            return Err(Reason::missing().at(if self.is_given() { TAG } else { "" }));
        }
        let variant = Json::Object(vec![(tag.text().unwrap_or_default().into(), object.clone())]);
        // Only an unknown variant is a fault of the object as a whole.
        variant.read_strictly(&[TAG]).or_else(|refusal| match refusal.field() {
            "" if refusal.details.code == "shape" => Err(refusal).at(TAG),
            _ => Err(refusal),
        })
    }
}

impl<T> Default for Tagged<T> {
    fn default() -> Self {
        Self(Later::default())
    }
}

impl<T: Serialize> From<T> for Tagged<T> {
    fn from(value: T) -> Self {
        let inline =
            |(name, fields): &(String, Json)| [&[(TAG.into(), name.as_str().into())], fields.entries()].concat();
        Self(Later::new(Json::Object(Json::of(&value).entries().iter().flat_map(inline).collect())))
    }
}
schema!([T: JsonSchema] Tagged<T>, |generator| generator.subschema_for::<T>());

/// Lets each variant in the schema of an enum leave out its `type`.
pub fn with_optional_tag(schema: &mut schemars::Schema) {
    let variants = schema.get_mut("oneOf").and_then(|variants| variants.as_array_mut());
    for required in variants.into_iter().flatten().filter_map(|variant| variant["required"].as_array_mut()) {
        required.retain(|key| key != TAG);
    }
}
