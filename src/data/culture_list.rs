//! A list of cultures as it is typed: `1-24, new.7, B*`. `\,` is a comma inside a name.

/// By itself it means every culture. `\all` is a culture of that name.
pub const ALL: &str = "all";

pub fn numbered_range(item: &str) -> Option<std::ops::RangeInclusive<u64>> {
    let (first, last) = item.split_once(['-', '–'])?;
    Some(first.trim().parse().ok()?..=last.trim().parse().ok()?)
}

pub fn items(list: &str) -> Vec<String> {
    let mut items = vec![String::new()];
    let mut letters = list.chars();
    while let Some(letter) = letters.next() {
        let last = items.len() - 1;
        match letter {
            ',' => items.push(String::new()),
            '\\' => items[last].extend(letters.next()),
            _ => items[last].push(letter),
        }
    }
    items.iter().map(|item| item.trim().to_owned()).filter(|item| !item.is_empty()).collect()
}

/// The list that selects exactly the `chosen` of `names`, with runs of numbers as ranges.
pub fn write_list(names: &[String], chosen: &[bool]) -> String {
    let number = |i: usize| names[i].parse::<u64>().ok().filter(|n| n.to_string() == names[i]);
    // "007" would fall in a range too, and a culture may itself be called "1-3".
    let plain = (0..names.len()).all(|i| {
        numbered_range(&names[i]).is_none()
            && (number(i).is_some() || names[i].parse::<u64>().is_err())
    });
    let picked: Vec<_> = (0..names.len()).filter(|&i| chosen[i]).collect();
    let follows = |&a: &usize, &b: &usize| {
        plain && number(a).and_then(|n| n.checked_add(1)).is_some_and(|n| Some(n) == number(b))
    };
    let escaped = |&i: &usize| match names[i].as_str() {
        ALL => format!("\\{ALL}"),
        name => name.replace('\\', "\\\\").replace(',', "\\,"),
    };
    let runs = picked.chunk_by(follows).flat_map(|run| match run {
        [first, _, .., last] => vec![format!("{}-{}", names[*first], names[*last])],
        _ => run.iter().map(escaped).collect(),
    });
    runs.collect::<Vec<_>>().join(",")
}
