//! The schema of requests against the reader: the same keys, the same choices, and no narrower limits.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::command_line::output;
use crate::support::*;

struct Probe<'a> {
    definitions: &'a Value,
    /// Objects, choices and limits that the reader has confirmed.
    confirmed: BTreeSet<String>,
}

fn words(list: &str) -> BTreeSet<&str> {
    list.split(", ").collect()
}

impl<'a> Probe<'a> {
    fn variants(&self, schema: &'a Value) -> Vec<&'a Value> {
        match (schema["$ref"].as_str(), schema["anyOf"].as_array()) {
            (Some(name), _) => self.variants(&self.definitions[name.rsplit('/').next().unwrap()]),
            (_, Some(any)) => any.iter().flat_map(|one| self.variants(one)).collect(),
            _ => [schema].into_iter().filter(|schema| schema["type"] != "null").collect(),
        }
    }

    /// A value that the reader takes, with what is required and with its `type`.
    fn sample(&self, key: &str, schema: &'a Value) -> Value {
        match schema["type"].as_str() {
            Some("object") => {
                let is_wanted = |key: &str| key == "type" || items(schema, "required").contains(&json!(key));
                let wanted = schema["properties"].as_object().unwrap().iter().filter(|(key, _)| is_wanted(key));
                let own: Value =
                    wanted.map(|(key, schema)| (key, self.sample(key, self.variants(schema)[0]))).collect();
                match own.get("paid_out") {
                    Some(_) => base("")["loan"].clone(),
                    None if key == "repayment" && own["type"] != "interest_only" => {
                        with(own, json!({"term_years": 30}))
                    }
                    None => own,
                }
            }
            Some("array") => json!(vec![
                self.sample(key, self.variants(&schema["items"])[0]);
                number(schema, "minItems").max(1.0) as usize
            ]),
            Some("string") => {
                schema["enum"].get(0).cloned().unwrap_or(json!(if key == "first" { "2000-01" } else { "2030-01-01" }))
            }
            _ => json!(if key == "instalment" { 900.0 } else { schema["minimum"].as_f64().unwrap_or(0.0).max(4.0) }),
        }
    }

    fn check(&mut self, request: &Value, path: &str, schema: &'a Value) {
        let join = |key: &str| if path.is_empty() { key.into() } else { format!("{path}.{key}") };
        let refusal = |path: &str, value: Value| reply(&with(request.clone(), json!({path: value})))["error"].clone();
        let (question, key) = (request["question"].as_str().unwrap(), path.rsplit('.').next().unwrap());
        let mut confirmed = false;
        if let Some(properties) = schema["properties"].as_object() {
            let unknown = refusal(&join("zzz"), json!(1));
            if unknown["code"] == "unknown" && unknown["field"] == join("zzz") {
                let mut known = words(unknown["values"][0].as_str().unwrap());
                // An offer is either terms or a package, and `id` is taken off before the rest is read.
                known.retain(|&key| key != "parts" || !path.starts_with("offers") || properties.len() == 1);
                known.extend(path.is_empty().then_some("id"));
                assert_eq!(known, properties.keys().map(String::as_str).collect(), "{question} {path}");
                confirmed = true;
            }
            for (key, schema) in properties.iter().filter(|(key, _)| !["type", "question"].contains(&key.as_str())) {
                self.descend(request, &join(key), schema);
            }
        } else if schema["items"].get("items").is_none() && schema["type"] == "array" {
            self.descend(request, &join("0"), &schema["items"]);
        } else if schema["type"] == "string" && schema.get("enum").is_some() {
            if let Some(listed) =
                refusal(path, json!("zzz"))["values"][0].as_str().and_then(|text| text.strip_prefix("one of "))
            {
                assert_eq!(
                    words(listed),
                    items(schema, "enum").iter().filter_map(Value::as_str).collect(),
                    "{question} {path}"
                );
                confirmed = true;
            }
        } else if schema.get("maximum").is_some() {
            let range = refusal(path, json!(1e300));
            if range["code"] == "range" && range["field"] == path {
                let [low, high] = [0, 1].map(|end| range["values"][end].as_str().unwrap().parse::<f64>().unwrap());
                // Some upper limits depend on the loan.
                let is_fixed = number(schema, "maximum") < 1e9 && !["interest_only_months", "part"].contains(&key);
                assert!(
                    low == number(schema, "minimum") && high <= number(schema, "maximum"),
                    "{question} {path}: {range}"
                );
                assert!(high == number(schema, "maximum") || !is_fixed, "{question} {path}: {range}");
                confirmed = true;
            }
        }
        self.confirmed.extend(confirmed.then(|| format!("{question} {path}")));
    }

    fn descend(&mut self, request: &Value, path: &str, schema: &'a Value) {
        // The sections that all questions share are gone through where they are read whole.
        let is_shared = ["loan", "parts.0.right", "parts.0.repayment", "right", "market", "penalty", "parts.0.penalty"]
            .contains(&path);
        if is_shared && request["question"] != "decide" {
            return;
        }
        for variant in self.variants(schema) {
            let mut request = request.clone();
            if variant["type"] == "object" || variant["type"] == "array" {
                request = with(request, json!({path: self.sample(path.rsplit('.').next().unwrap(), variant)}));
            }
            if path == "parts" {
                request["loan"] = Value::Null;
            }
            self.check(&request, path, variant);
        }
    }
}

#[test]
fn the_schema_says_what_the_reader_takes() {
    let schema: Value = serde_json::from_slice(&output(&["schema"], b"", "1").stdout).unwrap();
    let mut probe = Probe { definitions: &schema["definitions"], confirmed: BTreeSet::new() };
    let mut questions = BTreeSet::new();
    for question in probe.variants(&schema) {
        let mut request = probe.sample("", question);
        for key in ["loan", "as_of", "simulation"].into_iter().filter(|key| question["properties"].get(key).is_some()) {
            request[key] = with(base(""), json!({"simulation.paths": 100, "loan.fixed_years": 11}))[key].clone();
        }
        questions.insert(request["question"].as_str().unwrap().to_owned());
        probe.check(&request, "", question);
        assert!(probe.confirmed.contains(&format!("{} ", request["question"].as_str().unwrap())), "{request}");
    }
    let listed = reply(&json!({"question": "zzz"}))["error"]["values"][0].as_str().unwrap().replace("one of ", "");
    assert_eq!(words(&listed), questions.iter().map(String::as_str).collect());
    for path in [
        "decide loan.repayment",
        "decide right.penalty",
        "decide penalty.fee",
        "compare offers.0.parts.0",
        "premium model.zeta_pct",
    ] {
        assert!(probe.confirmed.contains(path), "{path}");
    }
    assert!(probe.confirmed.len() > 600, "{}", probe.confirmed.len());
}

#[test]
fn an_id_comes_back_with_the_answer_and_with_the_refusal() {
    for id in [json!("A \"7\""), json!(9_007_199_254_740_993_i64)] {
        let request = with(base("dates"), json!({"id": id}));
        assert_eq!(ask(&request)["id"], id);
        let refused = reply(&with(request, json!({"loan.amount": -1})));
        assert_eq!([&refused["id"], &refused["error"]["field"]], [&id, &json!("loan.amount")]);
    }
    assert_eq!(reply(&with(base("dates"), json!({"id": []})))["error"]["field"], "id");
}
