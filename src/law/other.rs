//! A country with no verified rule here, such as Ireland or the UK. The contract's formula applies.

use super::Country;

pub const COUNTRY: Country = Country { code: "other", currency: None, ..Country::USUAL };
