//! Objects whose `type` names a penalty rule or a rate model, which declares the other fields beside its own code.

use schemars::{JsonSchema, Schema, SchemaGenerator, json_schema};
use serde::{Deserialize, Serialize};

use super::later::{Later, TAG};
use crate::calendar::Day;
use crate::contract::Allowance;
use crate::json::{Json, keys_of};
use crate::law::{Country, Penalty, Rule, rules};
use crate::model::{self, KINDS, Outlook};
use crate::question::values::{ByTerm, Euros, List, Listed, Number, OneOf, SharePct, number_schema};
use crate::refusal::{At, Reason, Refusal};
use crate::terms::{Kind, Term, Terms, Value};

type PercentByYear = List<Number<0, 25>, 1, 40>;

/// A penalty: its rule under `type`, that rule's terms, and the allowance if the rule knows of one.
#[derive(Clone, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Penalty")]
pub struct PenaltySpec(#[schemars(schema_with = "penalty_schema")] Json);

/// An outlook on rates: its model under `type`, and that model's parameters.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
#[schemars(rename = "Outlook")]
pub struct OutlookSpec(#[schemars(schema_with = "outlook_schema")] Json);

/// The yearly allowance that a penalty spares.
#[derive(Clone, Default, Serialize, Deserialize, JsonSchema)]
pub struct PenaltyAllowance {
    pub allowance_pct: Option<SharePct>,
    pub allowance_used: Option<Euros>,
    pub year: Option<AllowanceYear>,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub enum AllowanceYear {
    Calendar,
    Contract,
}

impl PenaltyAllowance {
    pub fn resolve(&self, usual_share: f64) -> Allowance {
        Allowance {
            share: self.allowance_pct.map_or(usual_share, Number::fraction),
            by_contract_year: self.year == Some(AllowanceYear::Contract),
            used: self.allowance_used.map(Number::get),
        }
    }
}

impl Listed for &'static Rule {
    fn all() -> Vec<(&'static str, Self)> {
        rules().map(|rule| (rule.name, rule)).collect()
    }
}

impl Listed for &'static model::Kind {
    fn all() -> Vec<(&'static str, Self)> {
        KINDS.iter().map(|&kind| (kind.name, kind)).collect()
    }
}

#[cfg(feature = "form")]
fn object(tag: &str, terms: Vec<(&Term, Json)>, others: &[(String, Json)]) -> Json {
    let terms = terms.into_iter().map(|(term, json)| (term.key.into(), json));
    let others = others.iter().filter(|(_, json)| json.is_given()).cloned();
    Json::Object([(TAG.into(), tag.into())].into_iter().chain(others).chain(terms).collect())
}

fn tag<T: Listed>(object: &Json) -> Result<Option<T>, Refusal> {
    Ok(object.object()?.at(TAG).read_strictly::<Option<OneOf<T>>>(&[]).at(TAG)?.map(|chosen| chosen.value))
}

impl PenaltySpec {
    #[cfg(feature = "form")]
    pub fn new(rule: &Rule, allowance: &PenaltyAllowance, terms: Vec<(&Term, Json)>) -> Self {
        Self(object(rule.name, terms, Json::of(allowance).entries()))
    }

    /// The penalty that the request describes. Without a `type`, the rule is the country's.
    pub fn resolve(&self, country: &Country) -> Result<Penalty, Refusal> {
        let rule = tag::<&Rule>(&self.0)?.or(country.rule).ok_or_else(Reason::missing).at(TAG)?;
        let others = rule.allowance.map(|_| keys_of::<PenaltyAllowance>()).unwrap_or_default();
        let terms = read_terms(&self.0, rule.terms, &others)?;
        let allowance = self.0.read::<PenaltyAllowance>()?.resolve(rule.allowance.unwrap_or(0.0));
        Ok(Penalty { rule, terms, allowance, part_of_loan: 1.0 })
    }
}

impl OutlookSpec {
    #[cfg(feature = "form")]
    pub fn new(kind: &model::Kind, parameters: Vec<(&Term, Json)>) -> Self {
        Self(object(kind.name, parameters, &[]))
    }

    /// The outlook that the request describes. Without a `type`, the model is the usual one, or else the first that has
    /// all the parameters given.
    pub fn resolve<M>(Later { json, .. }: &Later<M>, usual: &Outlook, may_infer: bool) -> Result<Outlook, Refusal> {
        let given = || json.entries().iter().filter(|(_, json)| json.is_given());
        let fits = |kind: &&model::Kind| given().all(|(key, _)| kind.terms.iter().any(|term| term.key == key));
        let inferred = [usual.kind].into_iter().chain(KINDS.iter().copied()).find(fits).filter(|_| may_infer);
        let kind = tag(json)?.or(inferred).unwrap_or(usual.kind);
        Ok(Outlook { kind, terms: read_terms(json, kind.terms, &[])? })
    }
}

/// Reads the terms of a rule or a model. `others` lists the object's keys that are no terms, apart from its `type`.
fn read_terms(object: &Json, declared: &[Term], others: &[String]) -> Result<Terms, Refusal> {
    let keys = [TAG].into_iter().chain(others.iter().map(String::as_str)).chain(declared.iter().map(|term| term.key));
    object.only(&keys.collect::<Vec<_>>())?;
    let is_given = |key| object.at(key).is_given();
    let mut terms = Terms::NONE;
    for term in declared.iter().filter(|term| term.is_required || is_given(term.key)) {
        terms = terms.with(term, read_value(object.at(term.key), term.kind).at(term.key)?);
    }
    let mut needed = declared.iter().filter(|term| is_given(term.key)).filter_map(|term| term.needs);
    needed.find(|key| !is_given(key)).map_or(Ok(terms), |key| Err(Reason::missing().at(key)))
}

fn read_value(json: &Json, kind: Kind) -> Result<Value, Refusal> {
    if !json.is_given() {
        return Err(Reason::missing().at(""));
    }
    let number = |low, high| crate::question::values::in_range(json.read()?, low..=high).at("");
    Ok(match kind {
        Kind::Number { low, high } => Value::Number(number(low, high)?),
        Kind::Percent { low, high } => Value::Number(number(low, high)? / 100.0),
        Kind::PercentByYear => {
            Value::Numbers(json.read::<PercentByYear>()?.0.into_iter().map(Number::fraction).collect())
        }
        Kind::RatesByTerm => Value::Pairs(json.read::<ByTerm>()?.curve().at("")?.points().to_vec()),
        Kind::Flag => Value::Flag(json.read()?),
        Kind::Choice(names) => {
            let chosen = names.iter().find(|&&name| json.text() == Some(name));
            Value::Choice(chosen.ok_or_else(|| Reason::one_of(names)).at("")?)
        }
        Kind::Day => Value::Day(json.read()?),
    })
}

/// The schema of an object with this `type` and these terms, beside the properties of `others`.
fn variant_schema(name: &str, terms: &[Term], mut others: Schema, generator: &mut SchemaGenerator) -> Schema {
    let choice = |names: &[&str]| json_schema!({"type": "string", "enum": names});
    let mut properties = others.remove("properties").unwrap_or_default();
    properties[TAG] = choice(&[name]).into();
    for term in terms {
        properties[term.key] = match term.kind {
            Kind::Number { low, high } | Kind::Percent { low, high } => number_schema(low..=high),
            Kind::PercentByYear => PercentByYear::json_schema(generator),
            Kind::RatesByTerm => ByTerm::json_schema(generator),
            Kind::Flag => bool::json_schema(generator),
            Kind::Choice(names) => choice(names),
            Kind::Day => Day::json_schema(generator),
        }
        .into();
    }
    let required: Vec<&str> = terms.iter().filter(|term| term.is_required).map(|term| term.key).collect();
    json_schema!({"type": "object", "properties": properties, "required": required})
}

fn penalty_schema(generator: &mut SchemaGenerator) -> Schema {
    let variant = |rule: &Rule| {
        let allowance = rule.allowance.map(|_| PenaltyAllowance::json_schema(generator));
        variant_schema(rule.name, rule.terms, allowance.unwrap_or_default(), generator)
    };
    json_schema!({"anyOf": rules().map(variant).collect::<Vec<_>>()})
}

fn outlook_schema(generator: &mut SchemaGenerator) -> Schema {
    let variant = |kind: &&model::Kind| variant_schema(kind.name, kind.terms, Schema::default(), generator);
    json_schema!({"anyOf": KINDS.iter().map(variant).collect::<Vec<_>>()})
}
