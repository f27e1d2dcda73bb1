//! Names that number the columns or rows of a table, such as `llr0`, `llr[1]` or `2`.

/// A name's stem and its number.
pub fn split(name: &str) -> Option<(&str, usize)> {
    let name = name.trim_end_matches([']', ')']);
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    Some((stem, name[stem.len()..].parse::<u32>().ok()? as usize))
}

/// The place of each name by its number, if all have one stem and no number is missing.
pub fn places(names: &[&str]) -> Option<Vec<usize>> {
    let (stem, _) = split(names.first()?)?;
    let number = |name: &&str| Some(split(name).filter(|(other, _)| *other == stem)?.1);
    let numbers: Vec<_> = names.iter().map(number).collect::<Option<_>>()?;
    let least = *numbers.iter().min()?;
    let places: Vec<_> = numbers.iter().map(|number| number - least).collect();
    let mut sorted = places.clone();
    sorted.sort_unstable();
    sorted.into_iter().eq(0..names.len()).then_some(places)
}

/// Whether a whole run of numbered names was sorted as text, which puts 10 before 2.
pub fn is_sorted_as_text(names: &[&str]) -> bool {
    names.is_sorted() && places(names).is_some_and(|places| !places.is_sorted())
}

/// Whether three names could start such a run.
pub fn starts_as_text(names: &[String]) -> bool {
    let numbers: Vec<_> = names.iter().map(|name| Some(split(name)?.1)).collect();
    matches!(numbers[..], [Some(0), Some(1), Some(10)] | [Some(1), Some(10), Some(11 | 100)])
}
