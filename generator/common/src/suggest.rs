//! "Did you mean" hints.

const MAX_LENGTH: usize = 100;
/// Among more names than this, none is suggested: each error would compare them all.
const MAX_CANDIDATES: usize = 2_000;

/// A hint naming the candidate nearest to `name`, if one is near enough to be a slip.
pub fn did_you_mean<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    let tolerance = name.len().div_ceil(3);
    let near: Vec<&str> = candidates
        .into_iter()
        .filter(|&other| other != name && other.len() <= MAX_LENGTH)
        .filter(|other| other.len().abs_diff(name.len()) <= tolerance)
        .take(MAX_CANDIDATES + 1)
        .collect();
    if near.len() > MAX_CANDIDATES {
        return None;
    }
    let lower = name.to_ascii_lowercase();
    let (_, nearest) = near
        .into_iter()
        .map(|other| (distance(lower.as_bytes(), other.to_ascii_lowercase().as_bytes()), other))
        .filter(|&(distance, _)| distance <= tolerance && distance < name.len())
        .min()?;
    Some(format!("did you mean `{nearest}`?"))
}

/// The edit distance, with a swap of neighbours counted as one edit.
fn distance(a: &[u8], b: &[u8]) -> usize {
    let mut row: Vec<usize> = (0..=b.len()).collect();
    let (mut older, mut old) = (row.clone(), row.clone());
    for i in 1..=a.len() {
        (older, old, row) = (old, row, older);
        row[0] = i;
        for j in 1..=b.len() {
            let replace = old[j - 1] + usize::from(a[i - 1] != b[j - 1]);
            row[j] = replace.min(old[j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                row[j] = row[j].min(older[j - 2] + 1);
            }
        }
    }
    row[b.len()]
}
