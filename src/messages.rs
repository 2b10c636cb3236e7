//! The keys of the messages in `www/i18n`, for checks when compiling. The standard library's searches and
//! comparisons cannot run in a constant, so these stand in for them.

use std::cmp::Ordering;

/// Every key with the names of its values, sorted by key. `build.rs` writes the list.
pub const MESSAGES: &[(&str, &[&str])] = include!(concat!(env!("OUT_DIR"), "/messages.rs"));

/// Whether `parts` spell the key of a message, with or without values.
pub const fn has_message(parts: &[&str]) -> bool {
    entry(parts).is_some()
}

/// The message whose key `parts` spell, with the names of its values.
pub const fn entry(parts: &[&str]) -> Option<(&'static str, &'static [&'static str])> {
    match MESSAGES.split_at(count_before(parts)).1 {
        [message, ..] if compare(parts, message.0).is_eq() => Some(*message),
        _ => None,
    }
}

/// How many keys sort before the one that `parts` spell.
pub const fn count_before(parts: &[&str]) -> usize {
    let (mut low, mut high) = (0, MESSAGES.len());
    while low < high {
        let middle = low.midpoint(high);
        if compare(parts, MESSAGES[middle].0).is_gt() { low = middle + 1 } else { high = middle }
    }
    low
}

/// Whether `wanted` is one of these names.
pub const fn contains(names: &[&str], wanted: &str) -> bool {
    match names {
        [] => false,
        [first, rest @ ..] => compare(&[first], wanted).is_eq() || contains(rest, wanted),
    }
}

/// Stops the build with the sentence that `parts` spell. A constant's `panic!` cannot join texts itself.
#[cfg(feature = "form")]
pub const fn stop_build(mut parts: &[&str]) -> ! {
    let (mut bytes, mut length) = ([0; 500], 0);
    while let [part, later_parts @ ..] = parts {
        bytes.split_at_mut(length).1.split_at_mut(part.len()).0.copy_from_slice(part.as_bytes());
        (length, parts) = (length + part.len(), later_parts);
    }
    let Ok(sentence) = str::from_utf8(bytes.split_at(length).0) else { unreachable!() };
    panic!("{}", sentence)
}

/// Compares the text that `parts` spell together with `other`.
pub const fn compare(mut parts: &[&str], other: &str) -> Ordering {
    let mut other = other.as_bytes();
    while let [part, later_parts @ ..] = parts {
        let mut bytes = part.as_bytes();
        while let [byte, rest @ ..] = bytes {
            match other {
                [theirs, their_rest @ ..] if *byte == *theirs => (bytes, other) = (rest, their_rest),
                [theirs, ..] if *byte < *theirs => return Ordering::Less,
                _ => return Ordering::Greater,
            }
        }
        parts = later_parts;
    }
    if other.is_empty() { Ordering::Equal } else { Ordering::Less }
}
