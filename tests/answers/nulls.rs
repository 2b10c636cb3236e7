use serde_json::Value;

/// JSON has no NaN: it would show as a `null` where a number belongs.
pub fn assert_finite(answer: &Value, key: &str) {
    const OPTIONAL: &[&str] = &[
        "paid_off",
        "no_option",
        "notice_today",
        "curve_date",
        "long_run_pct",
        "rate_pct",
        "to",
        "flip_rate_pct",
        "offer_rate_pct",
        "notice",
        "first_trigger_pct",
        "break_even_rate_pct",
        "surcharge_is_fair",
        "with_de_489",
        "swaption_error_pct",
        "volatility_pct",
        "decay",
        "comparison_rate_pct",
        "horizon",
        "other_method",
        "source",
        "bill_difference",
        "refinancing",
        "from",
        "trigger_rate_pct",
        "surcharge_cost",
        "is_worth_it",
        "ellipse_pct",
        "optimal_pct",
        "estimate",
        "series",
        "fit",
        "unfit",
    ];
    match answer {
        Value::Null => assert!(OPTIONAL.contains(&key), "{key} is null"),
        Value::Array(items) => items.iter().for_each(|item| assert_finite(item, key)),
        Value::Object(fields) => fields.iter().for_each(|(key, value)| assert_finite(value, key)),
        _ => {}
    }
}
