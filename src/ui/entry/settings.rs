//! The embed's attributes that list names: `locked` and `views`.

use super::fields::VIEW;
use super::portal::{Fault, fault};
use super::{Kind, field_by_key};

/// The names in such an attribute, spelled as the keys of a link are.
pub fn names_in(setting: &str) -> impl Iterator<Item = String> {
    let names = setting.split(|sign: char| sign == ',' || sign.is_whitespace()).filter(|name| !name.is_empty());
    names.map(|name| name.replace('-', "_"))
}

/// A fault for each of the two attributes that holds names which mean nothing.
pub(super) fn misspelt(locked: &str, views: &str) -> Vec<Fault> {
    let known_views = if let Kind::Choice(views) = VIEW.kind { views } else { &[] };
    let can_lock = |name: &str| ["loan", "offers"].contains(&name) || field_by_key(name).is_some();
    let check = |attribute: &str, setting: &str, is_known: &dyn Fn(&str) -> bool, known: &str| {
        let unknown: Vec<String> = names_in(setting).filter(|name| !is_known(name)).collect();
        let complaint = format!("is ignored for {}, since it takes {known}", unknown.join(", "));
        (!unknown.is_empty()).then(|| fault(attribute, &complaint))
    };
    let faults = [
        check("locked", locked, &can_lock, "loan, offers and the names of the attributes that fill a field"),
        check("views", views, &|name| known_views.contains(&name), &known_views.join(", ")),
    ];
    faults.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_names_that_mean_nothing_are_reported() {
        assert!(misspelt("loan, paid-out\n market_rate offers part2_rate", " fix-end,advisers ").is_empty());
        let faults = misspelt("amount ammount Rate", "my_loan offers");
        assert_eq!(faults.iter().map(|fault| fault.field.as_str()).collect::<Vec<_>>(), ["locked", "views"]);
        assert!(faults[0].message.contains("for ammount, Rate,") && faults[1].message.contains("for offers,"));
    }
}
