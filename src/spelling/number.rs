/// Reads a number under one decimal mark. The other mark, spaces or apostrophes may group thousands.
pub fn read_number(text: &str, decimal_mark: char) -> Option<f64> {
    let text = text.trim();
    let negative = text.starts_with(['-', '−', '–']);
    let unsigned = text.strip_prefix(['-', '−', '–', '+']).unwrap_or(text).trim_start();
    let (whole, fraction) = unsigned.split_once(decimal_mark).unwrap_or((unsigned, ""));
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());

    let groups: Vec<&str> = match whole.chars().find(|symbol| !symbol.is_ascii_digit()) {
        None => vec![whole],
        Some(mark) if mark.is_whitespace() => whole.split(char::is_whitespace).collect(),
        Some(mark @ ('.' | ',' | '\'' | '’')) => whole.split(mark).collect(),
        Some(_) => return None,
    };
    let well_grouped = groups.len() == 1
        || ((1..=3).contains(&groups[0].len())
            && !groups[0].starts_with('0')
            && groups[1..].iter().all(|group| group.len() == 3));
    let digits = groups.concat();
    if !well_grouped
        || !is_digits(&digits)
        || !is_digits(fraction)
        || digits.len() > 15
        || digits.len() + fraction.len() == 0
    {
        return None;
    }
    // A float holds fifteen digits.
    let fraction = &fraction[..fraction.len().min(15 - digits.len())];
    let size: f64 = format!("{digits}.{fraction}").parse().ok()?;
    Some(if negative { 0.0 - size } else { size })
}

/// Reads a number with an exponent, such as `4.05E+00`. Its mark, whichever it is, can only be the decimal one.
pub fn read_exponent(text: &str) -> Option<f64> {
    text.contains(['e', 'E'])
        .then(|| text.replace(',', ".").parse().ok())
        .flatten()
        .filter(|size: &f64| size.is_finite())
}

/// The digits of a whole number with this mark between their thousands.
pub fn group_thousands(digits: &str, mark: &str) -> String {
    let mut text = String::from(digits);
    for at in (1..digits.len()).rev().skip(2).step_by(3) {
        text.insert_str(at, mark);
    }
    text
}
