//! "Did you mean" hints.

/// A hint naming the candidate nearest to `name`, if one is near enough to be a slip.
pub(crate) fn did_you_mean<'a>(
    name: &str,
    candidates: impl IntoIterator<Item = &'a str>,
) -> Option<String> {
    const MAX_LENGTH: usize = 100;
    let tolerance = name.len().div_ceil(3);
    let lower = name.to_ascii_lowercase();
    let (_, nearest) = candidates
        .into_iter()
        .filter(|other| {
            *other != name
                && other.len() <= MAX_LENGTH
                && other.len().abs_diff(name.len()) <= tolerance
        })
        .map(|other| (distance(lower.as_bytes(), other.to_ascii_lowercase().as_bytes()), other))
        .filter(|&(distance, _)| distance <= tolerance && distance < name.len())
        .min()?;
    Some(format!("did you mean `{nearest}`?"))
}

/// The edit distance, with a swap of neighbours counted as one edit.
fn distance(a: &[u8], b: &[u8]) -> usize {
    let mut rows: Vec<Vec<usize>> = vec![(0..=b.len()).collect()];
    for i in 1..=a.len() {
        let mut row = vec![i];
        for j in 1..=b.len() {
            let replace = rows[i - 1][j - 1] + usize::from(a[i - 1] != b[j - 1]);
            let mut best = replace.min(rows[i - 1][j] + 1).min(row[j - 1] + 1);
            if i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] {
                best = best.min(rows[i - 2][j - 2] + 1);
            }
            row.push(best);
        }
        rows.push(row);
    }
    rows[a.len()][b.len()]
}
