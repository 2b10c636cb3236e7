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

use Kind::{Choice, Day, Money, Number, Percent, Rate, Series, Text, Years};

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
    DECISION {
        OFFER = "offer", Rate, "";
    }
    PARTIES {
        BORROWER = "borrower", Text, "";
        SECOND_BORROWER = "second_borrower", Text, "";
        ADDRESS = "address", Text, "";
        LOAN_NUMBER = "loan_number", Text, "";
        LENDER_NAME = "lender_name", Text, "";
        LENDER_ADDRESS = "lender_address", Text, "";
        LOAN_NAME = "loan_name", Text, "";
    }
    OFFERS {
        OFFER_COUNT = "offer_count", Choice(&["2", "3", "4"]), "2";
        SHARED_INSTALMENT = "shared_instalment", Money, "";
        OFFER1_FIX = "offer1_fix", Years, "10";
        OFFER1_RATE = "offer1_rate", Rate, "3.84";
        OFFER1_FEES = "offer1_fees", Money, "";
        OFFER2_FIX = "offer2_fix", Years, "15";
        OFFER2_RATE = "offer2_rate", Rate, "4.05";
        OFFER2_FEES = "offer2_fees", Money, "";
        OFFER3_FIX = "offer3_fix", Years, "";
        OFFER3_RATE = "offer3_rate", Rate, "";
        OFFER3_FEES = "offer3_fees", Money, "";
        OFFER4_FIX = "offer4_fix", Years, "";
        OFFER4_RATE = "offer4_rate", Rate, "";
        OFFER4_FEES = "offer4_fees", Money, "";
    }
    CALIBRATION {
        HISTORY = "history", Series, "";
        HISTORY_KIND = "history_kind", Choice(&["effective", "nominal"]), "effective";
        HISTORY_MONTHS = "history_months", Number, "";
        BETA = "beta", Number, "";
        SIGMA = "sigma", Number, "";
    }
    NAVIGATION {
        VIEW = "view", Choice(&["my_loan", "compare", "advisers"]), "my_loan";
    }
}

pub const OFFER_WIDTH: usize = 3;
pub const OFFER_FIELDS: &[[&Field; OFFER_WIDTH]] = &[
    [OFFER1_FIX, OFFER1_RATE, OFFER1_FEES],
    [OFFER2_FIX, OFFER2_RATE, OFFER2_FEES],
    [OFFER3_FIX, OFFER3_RATE, OFFER3_FEES],
    [OFFER4_FIX, OFFER4_RATE, OFFER4_FEES],
];

pub fn all() -> impl Iterator<Item = &'static Field> {
    GROUPS.iter().flat_map(|group| group.iter().copied())
}

pub fn by_key(key: &str) -> Option<&'static Field> {
    all().find(|field| field.key == key)
}
