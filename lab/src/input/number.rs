//! Numbers as they are typed.

/// A finite number with a decimal point, also with Fortran's exponents, as in `1.d5` and `1.5-3`.
pub fn parse_number(text: &str) -> Option<f64> {
    let fortran = || {
        let text = text.replace(['d', 'D'], "e").replace('−', "-");
        let bare_exponent = || {
            let sign = text.rfind(['+', '-']).filter(|&sign| text[..sign].contains('.'))?;
            format!("{}e{}", &text[..sign], &text[sign..]).parse().ok()
        };
        text.parse().ok().or_else(bare_exponent)
    };
    text.parse().ok().or_else(fortran).filter(|value: &f64| value.is_finite())
}

/// The shortest text that reads back as this number.
pub fn shortest(value: f64) -> String {
    if value == 0.0 || (1e-4..1e9).contains(&value.abs()) { value.to_string() } else { format!("{value:e}") }
}

/// The number in a cell with this decimal mark. The other mark, or a space, may group its thousands.
pub fn parse_cell(cell: &str, mark: char) -> Option<f64> {
    if let Some(percentage) = cell.strip_suffix('%') {
        return parse_cell(percentage.trim_end(), mark).map(|value| value / 100.0);
    }
    let is_grouping = |letter: char| {
        letter != mark && matches!(letter, '.' | ',' | ' ' | '\'' | '’' | '\u{a0}' | '\u{202f}')
    };
    if !cell.contains(is_grouping) {
        return if mark == '.' { parse_number(cell) } else { parse_number(&cell.replace(mark, ".")) };
    }
    let (whole, fraction) = cell.split_once(mark).unwrap_or((cell, ""));
    let mut groups = whole.split(is_grouping);
    let first = groups.next()?.trim_start_matches(['-', '+', '−']);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let grouped = (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3 && digits(group));
    grouped.then(|| parse_number(&format!("{}.{fraction}", whole.replace(is_grouping, ""))))?
}

/// To so many significant digits.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// To three digits, for a report.
pub fn brief(value: f64) -> String {
    shortest(rounded(value, 3))
}
