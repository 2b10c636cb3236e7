//! Every input of the page. A key names its field in links for good: never rename or reuse one.

use crate::law;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Money,
    /// A percentage that is hardly ever under 0.1, so that `0.0385` is asked about.
    Rate,
    Percent,
    Years,
    Number,
    Day,
    /// A day, or only its month.
    Month,
    Choice(&'static [&'static str]),
    Text,
    /// A first month and its rates, as in `2003-01_5.38_5.19`. It is loaded, never typed.
    Series,
    /// Rows of this many numbers, as in `6: 3.4; 7: 3.5`.
    Rows(usize),
}

#[derive(Debug, PartialEq)]
pub struct Field {
    pub key: &'static str,
    pub kind: Kind,
    /// What the page opens with, as a link spells it. Empty leaves the value to the engine.
    pub example: &'static str,
}

impl Field {
    /// The field that holds its text. There is one offer, which two fields show.
    pub fn home(&'static self) -> &'static Self {
        if self == NEW_RATE { OFFER } else { self }
    }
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

use Kind::{Choice, Day, Money, Month, Number, Percent, Rate, Rows, Series, Text, Years};

groups! {
    LOAN {
        AMOUNT = "amount", Money, "300000";
        RATE = "rate", Rate, "4.05";
        FIX = "fix", Years, "15";
        PAID_OUT = "paid_out", Month, THIS_MONTH;
        REPAYMENT = "repayment", Choice(&["initial", "instalment", "term", "linear", "interest_only", "savings", "bauspar"]), "initial";
        INITIAL = "initial", Rate, "2";
        INSTALMENT = "instalment", Money, "";
        TERM = "term", Years, "";
        BALANCE = "balance", Money, "";
        BALANCE_ON = "balance_on", Day, "";
        LENDER = "lender", Choice(&["first", "same", "other"]), "first";
        AGREED = "agreed", Month, "";
        MARKET_RATE = "market_rate", Rate, "";
        COUNTRY = "country", Choice(&law::CODES), law::CODES[0];
        ALLOWANCE = "allowance", Percent, "0";
        COMPARE_FOR = "compare_for", Choice(&["new", "balance", "fix_end"]), "new";
    }
    PARTS {
        PART_COUNT = "parts", Choice(&["1", "2", "3", "4", "5", "6"]), "1";
        SHARED_ALLOWANCE = "shared_allowance", Choice(&["no", "yes"]), "no";
    }
    CONTRACT {
        CHANGE1_DATE = "change1_date", Day, "";
        CHANGE1_INSTALMENT = "change1_instalment", Money, "";
        CHANGE2_DATE = "change2_date", Day, "";
        CHANGE2_INSTALMENT = "change2_instalment", Money, "";
        CHANGE3_DATE = "change3_date", Day, "";
        CHANGE3_INSTALMENT = "change3_instalment", Money, "";
        CHANGE4_DATE = "change4_date", Day, "";
        CHANGE4_INSTALMENT = "change4_instalment", Money, "";
        FIX_ENDS = "fix_ends", Month, "";
        RATE_KIND = "rate_kind", Choice(&["fixed", "variable"]), "fixed";
        EFFECTIVE_RATE = "effective_rate", Rate, "";
        SIGNED = "signed", Day, "";
        FREQUENCY = "frequency", Choice(&["12", "4", "2", "1"]), "12";
        DUE_DAY = "due_day", Number, "";
        DUE_MONTH = "due_month", Number, "";
        FREE_MONTHS = "free_months", Number, "";
        COSTS = "costs", Money, "";
        DISAGIO = "disagio", Percent, "";
        RATE_AFTER = "rate_after", Rate, "";
        SUBSIDISED = "subsidised", Choice(&["no", "yes"]), "no";
        NOTICE_RECEIVED = "notice_received", Day, "";
        NOTICE_FOR = "notice_for", Day, "";
        NOTICE_CONFIRMED = "notice_confirmed", Choice(&["no", "yes"]), "no";
    }
    TERMS {
        ALLOWANCE_YEAR = "allowance_year", Choice(&["calendar", "contract"]), "calendar";
        FORMULA = "formula", Choice(&["law", "months_of_interest", "stepped", "fixed", "funding_gap", "yield_maintenance", "none"]), "law";
        PENALTY_MONTHS = "penalty_months", Number, "";
        PENALTY_STEPS = "penalty_steps", Rows(1), "";
        PENALTY_PCT = "penalty_pct", Percent, "";
        FUNDING_THEN = "funding_then", Percent, "";
        FUNDING_NOW = "funding_now", Percent, "";
        DANISH_LOAN = "danish_loan", Choice(&["callable", "non_callable"]), "callable";
        PENALTY_CAP = "penalty_cap", Percent, "";
    }
    EXTRAS {
        YEARLY_EXTRA = "yearly_extra", Money, "";
        AFTER_EXTRA = "after_extra", Choice(&["usual", "keep_instalment", "keep_term"]), "usual";
        EXTRAS_COUNT = "extras_count", Choice(&["due_date", "day"]), "due_date";
        EXTRA1_DATE = "extra1_date", Day, "";
        EXTRA1_AMOUNT = "extra1_amount", Money, "";
        EXTRA2_DATE = "extra2_date", Day, "";
        EXTRA2_AMOUNT = "extra2_amount", Money, "";
        EXTRA3_DATE = "extra3_date", Day, "";
        EXTRA3_AMOUNT = "extra3_amount", Money, "";
        EXTRA4_DATE = "extra4_date", Day, "";
        EXTRA4_AMOUNT = "extra4_amount", Money, "";
        EXTRA5_DATE = "extra5_date", Day, "";
        EXTRA5_AMOUNT = "extra5_amount", Money, "";
        EXTRA6_DATE = "extra6_date", Day, "";
        EXTRA6_AMOUNT = "extra6_amount", Money, "";
        EXTRA7_DATE = "extra7_date", Day, "";
        EXTRA7_AMOUNT = "extra7_amount", Money, "";
        EXTRA8_DATE = "extra8_date", Day, "";
        EXTRA8_AMOUNT = "extra8_amount", Money, "";
        EXTRA9_DATE = "extra9_date", Day, "";
        EXTRA9_AMOUNT = "extra9_amount", Money, "";
        EXTRA10_DATE = "extra10_date", Day, "";
        EXTRA10_AMOUNT = "extra10_amount", Money, "";
    }
    ASSUMPTIONS {
        OUTLOOK = "outlook", Choice(&["no_trend", "history", "forward"]), "no_trend";
        RATE_SWINGS = "rate_swings", Percent, "";
        LONG_RUN = "long_run", Rate, "";
        SWITCHING_COST = "switching_cost", Money, "";
        REFINANCING = "refinancing", Choice(&["spreads", "curve"]), "spreads";
        DISCOUNT_TO = "discount_to", Choice(&["today", "exercise"]), "today";
        DEFAULT = "default", Percent, "";
        FLOOR = "floor", Percent, "";
        FLOOR_TRIGGER = "floor_trigger", Money, "";
        THRESHOLD = "threshold", Percent, "";
        PATHS = "paths", Choice(&["auto", "32768", "1048576", "16777216"]), "auto";
    }
    DECISION {
        OFFER = "offer", Rate, "";
        OFFER_YEARS = "offer_years", Years, "";
        OFFER_FROM = "offer_from", Choice(&["new", "same"]), "new";
    }
    PLANS {
        LATER_OFFERS = "later_offers", Choice(&["alike", "average"]), "alike";
        COSTS_PAID = "costs_paid", Choice(&["own_money", "new_loan"]), "own_money";
        SELL_IN = "sell_in", Years, "";
    }
    FOLLOW_ON {
        MOST_PER_MONTH = "most_per_month", Money, "";
        PAID_OFF_IN = "paid_off_in", Years, "";
        FORWARD_RATE = "forward_rate", Rate, "";
        FORWARD_YEARS = "forward_years", Years, "";
        FORWARD_SURCHARGE = "forward_surcharge", Percent, "";
    }
    PARTIES {
        BORROWER = "borrower", Text, "";
        SECOND_BORROWER = "second_borrower", Text, "";
        ADDRESS = "address", Text, "";
        LOAN_NUMBER = "loan_number", Text, "";
        LENDER_NAME = "lender_name", Text, "";
        LENDER_ADDRESS = "lender_address", Text, "";
        NEW_LENDER = "new_lender", Text, "";
        LOAN_NAME = "loan_name", Text, "";
    }
    LETTER {
        LETTER_PART = "letter_part", Choice(&["usual", "1", "2", "3", "4", "5", "6"]), "usual";
        NOTICE_AMOUNT = "notice_amount", Money, "";
        NOTICE_END = "notice_end", Day, "";
        SECURITY = "security", Choice(&["open", "assign", "release"]), "open";
    }
    OFFERS {
        OFFER_COUNT = "offer_count", Choice(&["2", "3", "4"]), "2";
        SHARED_INSTALMENT = "shared_instalment", Money, "";
        SHARED_BUDGET = "shared_budget", Money, "";
        OFFER1_FIX = "offer1_fix", Years, "10";
        OFFER1_RATE = "offer1_rate", Rate, "3.84";
        OFFER1_FEES = "offer1_fees", Money, "";
        OFFER1_ALLOWANCE = "offer1_allowance", Percent, "";
        OFFER2_FIX = "offer2_fix", Years, "15";
        OFFER2_RATE = "offer2_rate", Rate, "4.05";
        OFFER2_FEES = "offer2_fees", Money, "";
        OFFER2_ALLOWANCE = "offer2_allowance", Percent, "";
        OFFER3_FIX = "offer3_fix", Years, "";
        OFFER3_RATE = "offer3_rate", Rate, "";
        OFFER3_FEES = "offer3_fees", Money, "";
        OFFER3_ALLOWANCE = "offer3_allowance", Percent, "";
        OFFER4_FIX = "offer4_fix", Years, "";
        OFFER4_RATE = "offer4_rate", Rate, "";
        OFFER4_FEES = "offer4_fees", Money, "";
        OFFER4_ALLOWANCE = "offer4_allowance", Percent, "";
    }
    OFFER_DETAILS {
        OFFER1_COSTS = "offer1_costs", Money, "";
        OFFER1_DISAGIO = "offer1_disagio", Percent, "";
        OFFER1_LENDER = "offer1_lender", Choice(&["new", "same"]), "new";
        OFFER1_SECOND_AMOUNT = "offer1_second_amount", Money, "";
        OFFER1_SECOND_RATE = "offer1_second_rate", Rate, "";
        OFFER1_SECOND_FIX = "offer1_second_fix", Years, "";
        OFFER2_COSTS = "offer2_costs", Money, "";
        OFFER2_DISAGIO = "offer2_disagio", Percent, "";
        OFFER2_LENDER = "offer2_lender", Choice(&["new", "same"]), "new";
        OFFER2_SECOND_AMOUNT = "offer2_second_amount", Money, "";
        OFFER2_SECOND_RATE = "offer2_second_rate", Rate, "";
        OFFER2_SECOND_FIX = "offer2_second_fix", Years, "";
        OFFER3_COSTS = "offer3_costs", Money, "";
        OFFER3_DISAGIO = "offer3_disagio", Percent, "";
        OFFER3_LENDER = "offer3_lender", Choice(&["new", "same"]), "new";
        OFFER3_SECOND_AMOUNT = "offer3_second_amount", Money, "";
        OFFER3_SECOND_RATE = "offer3_second_rate", Rate, "";
        OFFER3_SECOND_FIX = "offer3_second_fix", Years, "";
        OFFER4_COSTS = "offer4_costs", Money, "";
        OFFER4_DISAGIO = "offer4_disagio", Percent, "";
        OFFER4_LENDER = "offer4_lender", Choice(&["new", "same"]), "new";
        OFFER4_SECOND_AMOUNT = "offer4_second_amount", Money, "";
        OFFER4_SECOND_RATE = "offer4_second_rate", Rate, "";
        OFFER4_SECOND_FIX = "offer4_second_fix", Years, "";
    }
    LEAVING {
        REASON = "reason", Choice(&["sale", "sale_after_job_move", "refinancing", "refinancing_same_lender", "own_money", "death", "job_loss", "insurance"]), "sale";
        LEAVE_ON = "leave_on", Day, "";
        REPAY = "repay", Money, "";
        BILL = "bill", Money, "";
        BILLED_ON = "billed_on", Day, "";
        NEW_RATE = "new_rate", Rate, "";
        // `no` stands for not knowing.
        WAIVED = "waived", Choice(&["no", "yes", "charged"]), "no";
        METHOD = "method", Choice(&["asset_liability", "asset_asset"]), "asset_liability";
        RISK_COST = "risk_cost", Percent, "";
        ADMIN_COST = "admin_cost", Money, "";
        MARGIN = "margin", Percent, "";
        FEE = "fee", Money, "";
        LENDER_RATES = "lender_rates", Rows(2), "";
        BOND_PRICE = "bond_price", Percent, "";
        SWAP_THEN = "swap_then", Percent, "";
        SWAP_NOW = "swap_now", Percent, "";
        BOND_YIELD = "bond_yield", Percent, "";
        MAIN_HOME = "main_home", Choice(&["usual", "yes", "no"]), "usual";
        NOTICE_KEPT = "notice_kept", Choice(&["unknown", "yes", "no"]), "unknown";
        REPAID_LATELY = "repaid_lately", Money, "";
        HIGHEST_INSTALMENT = "highest_instalment", Money, "";
        YIELDS = "yields", Rows(2), "";
    }
    SPARE_MONEY {
        SPARE = "spare", Money, "5000";
        SPARE_OFTEN = "spare_often", Choice(&["once", "yearly"]), "once";
        SAVINGS_TAX = "savings_tax", Percent, "";
        BUDGET = "budget", Money, "5000";
        SAVINGS_RETURN = "savings_return", Percent, "2";
        TAX_RELIEF = "tax_relief", Percent, "";
        ALLOWANCE_USED = "allowance_used", Money, "";
        ALLOWANCE_SURCHARGE = "allowance_surcharge", Percent, "";
        COMMISSION = "commission", Percent, "";
        VOLATILITY = "volatility", Percent, "";
        DECAY = "decay", Number, "";
        SWAPTIONS = "swaptions", Rows(3), "";
    }
    CONTRACT_TYPES {
        TYPES_PENALTY = "types_penalty", Percent, "2";
        TYPES_MARGIN = "types_margin", Percent, "0.5";
        EXCLUSION = "exclusion", Years, "10";
        MOVING = "moving", Percent, "0";
    }
    PENALTY_FREE {
        FREE_SURCHARGE = "free_surcharge", Percent, "";
        RATE_FLOOR = "rate_floor", Percent, "";
        SCENARIO = "scenario", Choice(&["expected", "historic", "negative", "worst", "estimated"]), "expected";
        PREMIUM = "premium", Number, "";
        THETA = "theta", Percent, "";
        KAPPA = "kappa", Number, "";
        CIR_SIGMA = "cir_sigma", Number, "";
        DIFFERENTIAL = "differential", Number, "";
        RELUCTANCE = "reluctance", Number, "";
        RELUCTANCE_SD = "reluctance_sd", Number, "";
        TERM_DISCOUNTS = "term_discounts", Choice(&["banks", "thesis"]), "banks";
    }
    LENDER_RISK {
        LENDERS_RIGHT = "lenders_right", Choice(&["own", "allowance", "free"]), "own";
        EQUITY = "equity", Percent, "8";
        SHORT_FUNDING = "short_funding", Number, "0.25";
    }
    CALIBRATION {
        HISTORY = "history", Series, "";
        HISTORY_KIND = "history_kind", Choice(&["effective", "nominal"]), "effective";
        HISTORY_MONTHS = "history_months", Number, "";
        BETA = "beta", Number, "";
        SIGMA = "sigma", Number, "";
    }
    NAVIGATION {
        VIEW = "view", Choice(&["my_loan", "compare", "repay", "advisers"]), "my_loan";
        REPAY_TOPIC = "repay_topic", Choice(&["leave", "spare", "allowance", "free", "types"]), "leave";
        ADVISER_TOPIC = "adviser_topic", Choice(&["premium", "duration", "history", "book"]), "premium";
    }
}

/// Setting one of these chooses the study's model.
pub const STUDY_PARAMETERS: [&Field; 3] = [LONG_RUN, BETA, SIGMA];

pub const OFFER_WIDTH: usize = 4;
pub const OFFER_FIELDS: &[[&Field; OFFER_WIDTH]] = OFFERS.split_at(3).1.as_chunks().0;
pub const EXTRA_FIELDS: &[[&Field; 2]] = EXTRAS.split_at(3).1.as_chunks().0;
pub const CHANGE_FIELDS: &[[&Field; 2]] = CONTRACT.split_at(8).0.as_chunks().0;
pub const OFFER_DETAIL_FIELDS: &[[&Field; 6]] = OFFER_DETAILS.as_chunks().0;
