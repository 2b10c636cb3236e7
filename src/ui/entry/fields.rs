//! Every input of the page. A key names its field in links for good: never rename or reuse one.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Money,
    /// A percentage that is hardly ever under 0.1, so that `0.0385` is asked about.
    Rate,
    Percent,
    Years,
    Number,
    Day,
    Choice(&'static [&'static str]),
    Text,
    /// A first month and its rates, as in `2003-01_5.38_5.19`. It is loaded, never typed.
    Series,
}

#[derive(Debug, PartialEq)]
pub struct Field {
    pub key: &'static str,
    pub kind: Kind,
    /// What the page opens with, as a link spells it. Empty leaves the value to the engine.
    pub example: &'static str,
}

/// Stands for the first day of the current month in an example.
pub const THIS_MONTH: &str = "this month";

/// Declares the fields in groups. A link holds a group whole or not at all.
macro_rules! groups {
    ($($group:ident { $($name:ident = $key:literal, $kind:expr, $example:expr;)* })*) => {
        $(
            $(pub const $name: &Field = &Field { key: $key, kind: $kind, example: $example };)*
            pub const $group: &[&Field] = &[$($name),*];
        )*
        pub const GROUPS: &[&[&Field]] = &[$($group),*];
    };
}

use Kind::{Choice, Day, Money, Number, Percent, Rate, Series, Years};

groups! {
    LOAN {
        AMOUNT = "amount", Money, "300000";
        RATE = "rate", Rate, "4.05";
        FIX = "fix", Years, "15";
        PAID_OUT = "paid_out", Day, THIS_MONTH;
        REPAYMENT = "repayment", Choice(&["initial", "instalment", "term", "linear", "interest_only"]), "initial";
        INITIAL = "initial", Rate, "2";
        INSTALMENT = "instalment", Money, "";
        TERM = "term", Years, "";
        BALANCE = "balance", Money, "";
        BALANCE_ON = "balance_on", Day, "";
        LENDER = "lender", Choice(&["first", "same", "other"]), "first";
        AGREED = "agreed", Day, "";
        MARKET_RATE = "market_rate", Rate, "";
    }
    ASSUMPTIONS {
        LONG_RUN = "long_run", Rate, "";
        SWITCHING_COST = "switching_cost", Money, "";
        REFINANCING = "refinancing", Choice(&["spreads", "curve"]), "spreads";
        DISCOUNT_TO = "discount_to", Choice(&["today", "exercise"]), "today";
        DEFAULT = "default", Percent, "";
        FLOOR = "floor", Percent, "";
        FLOOR_TRIGGER = "floor_trigger", Money, "";
        THRESHOLD = "threshold", Percent, "";
        PATHS = "paths", Choice(&["32768", "1048576", "16777216"]), "32768";
    }
    CALIBRATION {
        HISTORY = "history", Series, "";
        HISTORY_KIND = "history_kind", Choice(&["effective", "nominal"]), "effective";
        HISTORY_MONTHS = "history_months", Number, "";
        BETA = "beta", Number, "";
        SIGMA = "sigma", Number, "";
    }
    NAVIGATION {
        VIEW = "view", Choice(&["my_loan", "advisers"]), "my_loan";
    }
}

pub fn all() -> impl Iterator<Item = &'static Field> {
    GROUPS.iter().flat_map(|group| group.iter().copied())
}

pub fn by_key(key: &str) -> Option<&'static Field> {
    all().find(|field| field.key == key)
}
