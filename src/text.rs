//! Numbers and lists as text, the same in the page, in links and on the command line.

/// The shortest text that reads back as exactly `x`.
pub fn exact(x: f64) -> String {
    if x != 0.0 && !(1e-6..1e15).contains(&x.abs()) { format!("{x:e}") } else { format!("{x}") }
}

/// `x` rounded to so many significant digits.
pub fn round_significant(x: f64, digits: usize) -> f64 {
    format!("{x:.*e}", digits - 1).parse().unwrap_or(x)
}

/// `x` for reading, with so many significant digits, trailing zeros kept. Never "NaN".
pub fn significant(x: f64, digits: usize) -> String {
    if x.is_nan() {
        return "–".into();
    }
    let size = round_significant(x.abs(), digits);
    let text = if size.is_infinite() {
        "∞".into()
    } else if size == 0.0 {
        "0".into()
    } else if (1e-5..1e7).contains(&size) {
        let exponent = format!("{size:e}").split_once('e').and_then(|(_, e)| e.parse().ok());
        let decimals = (digits as i32 - 1 - exponent.unwrap_or(0)).max(0) as usize;
        format!("{:.decimals$}", x.abs())
    } else {
        format!("{size:.*e}", digits - 1).replace('-', "−")
    };
    if x < 0.0 { format!("−{text}") } else { text }
}

/// `x` for reading, with so many decimals and no negative zero.
pub fn decimals(x: f64, places: usize) -> String {
    if !x.is_finite() {
        return significant(x, 1);
    }
    let text = format!("{:.places$}", x.abs());
    if x < 0.0 && text.contains(|c| ('1'..='9').contains(&c)) { format!("−{text}") } else { text }
}

/// 1902 as "1,902".
pub fn grouped(n: impl TryInto<u64>) -> String {
    let n = n.try_into().unwrap_or(0);
    match n {
        0..1000 => n.to_string(),
        _ => format!("{},{:03}", grouped(n / 1000), n % 1000),
    }
}

/// "1 culture", "24 cultures", "1,902 censuses".
pub fn counted(n: usize, noun: &str) -> String {
    let ending = match n {
        1 => "",
        _ if noun.ends_with('s') => "es",
        _ => "s",
    };
    format!("{} {noun}{ending}", grouped(n))
}

/// "a, b and c", or "a, b, c, d, e and 7 more".
pub fn listed<S: AsRef<str>>(items: impl IntoIterator<Item = S>) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items.by_ref().take(5).map(|item| item.as_ref().to_owned()).collect();
    match items.count() {
        0 => {}
        more => shown.push(format!("{} more", grouped(more))),
    }
    match shown.pop() {
        Some(last) if !shown.is_empty() => format!("{} and {last}", shown.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// "chaos" as "Chaos".
pub fn capitalised(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// A user's text in quotation marks, cut short enough for a message.
pub fn quoted(text: &str) -> String {
    let short: String = text.chars().take(40).collect();
    format!("“{short}{}”", if short.len() < text.len() { "…" } else { "" })
}

/// A share as a percentage, which is "0%" or "100%" only if that is exact.
pub fn percent(share: f64) -> String {
    match 100.0 * share {
        unknown if unknown.is_nan() => "–".into(),
        0.0 => "0%".into(),
        small if small < 0.1 => "< 0.1%".into(),
        large if large > 99.9 && large < 100.0 => "> 99.9%".into(),
        edge if edge < 1.0 || (edge > 99.0 && edge < 100.0) => format!("{edge:.1}%"),
        percent => format!("{percent:.0}%"),
    }
}

/// "0.037", or "< 0.001".
pub fn p_value(p: f64) -> String {
    if p < 0.001 { "< 0.001".into() } else { decimals(p, 3) }
}

/// "p = 0.037", or "p < 0.001".
pub fn p_clause(p: f64) -> String {
    format!("p {}{}", if p < 0.001 { "" } else { "= " }, p_value(p))
}

/// Text that stays text in HTML and SVG.
pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

/// "Week 3: Chaos" as "week-3-chaos", for the name of a file.
pub fn file_stem(title: &str) -> String {
    let words =
        title.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase().chars().take(60).collect()
}

fn decimal_places(x: f64) -> usize {
    x.to_string().split_once('.').map_or(0, |(_, digits)| digits.len())
}

/// One unit of the last decimal of `x`: 0.01 for 0.35, and 1 for 200.
pub fn last_digit(x: f64) -> f64 {
    format!("1e-{}", decimal_places(x)).parse().unwrap_or(1.0)
}

/// Their sum as it would be written by hand: 0.1 and 0.2 make "0.3".
pub fn added(x: f64, change: f64) -> String {
    let places = decimal_places(x).max(decimal_places(round_significant(change, 6)));
    exact(format!("{:.places$}", x + change).parse::<f64>().unwrap_or(x) + 0.0)
}

/// With an ellipsis in place of whatever follows the first `most` characters.
pub fn shortened(text: &str, most: usize) -> String {
    text.char_indices().nth(most).map_or(text.into(), |(end, _)| format!("{}…", &text[..end]))
}

/// Names cut to about `most` characters. What is cut first is the words that all of them share, and
/// a name stays whole rather than become the same as another.
pub fn told_apart(names: &[String], most: usize) -> Vec<String> {
    if names.iter().all(|name| name.chars().count() <= most) {
        return names.to_vec();
    }
    let is_break = |letter: char| !letter.is_alphanumeric() && letter != '.';
    let is_shared = |word: &str| {
        names.iter().all(|name| name.split_inclusive(is_break).any(|other| other == word))
    };
    let brief = |name: &String| {
        let mut words: Vec<_> = name
            .split_inclusive(is_break)
            .map(|word| if is_shared(word) { "…" } else { word })
            .collect();
        words.dedup_by(|a, b| a == b && *a == "…");
        shortened(if names.len() > 1 { words.concat() } else { name.clone() }.as_str(), most)
    };
    let briefs: Vec<_> = names.iter().map(brief).collect();
    let is_unique = |brief: &String| briefs.iter().filter(|other| *other == brief).count() == 1;
    briefs
        .iter()
        .zip(names)
        .map(|(brief, name)| if is_unique(brief) { brief } else { name }.clone())
        .collect()
}

/// One word of a command that is made to be pasted, though it may be a stranger's text.
pub fn for_shell(word: &str) -> String {
    let is_plain =
        word.chars().all(|letter| letter.is_alphanumeric() || "=_.-,:@%/".contains(letter));
    if is_plain && !word.is_empty() {
        word.into()
    } else {
        format!("'{}'", word.replace('\'', r"'\''"))
    }
}
