//! An array of records, indented by two spaces.

use fastrand::Rng;

pub fn generate(rng: &mut Rng, size: usize) -> String {
    let word = |_| (0..rng.usize(2..=10)).map(|_| rng.lowercase()).collect();
    let vocabulary: Vec<String> = (0..500).map(word).collect();
    let mut text = format!("[\n{}", record(rng, &vocabulary));
    while text.len() < size {
        text += ",\n";
        text += &record(rng, &vocabulary);
    }
    text + "\n]"
}

fn record(rng: &mut Rng, vocabulary: &[String]) -> String {
    let counts = [2, rng.usize(3..=20), rng.usize(0..=4), 1];
    let [name, text, tags, page] = counts.map(|count| {
        (0..count).map(|_| vocabulary[rng.usize(..vocabulary.len())].as_str()).collect::<Vec<_>>()
    });
    let (name, text, page) = (name.join(" "), text.join(" "), page[0]);
    let tags = array(tags.iter().map(|tag| format!("\"{tag}\"")).collect());
    let (id, ok, n) = (rng.u32(..=1_000_000_000), rng.bool(), rng.u32(..1000));
    let geo = match rng.bool() {
        true => "null".to_owned(),
        false => array((0..2).map(|_| format!("{:.5}", rng.f64() * 90.0)).collect()),
    };
    format!(
        r#"  {{
    "id": {id},
    "name": "{name}",
    "text": "{text}",
    "ok": {ok},
    "geo": {geo},
    "tags": {tags},
    "user": {{
      "n": {n},
      "url": "http://x.y/{page}\"q"
    }}
  }}"#
    )
}

fn array(items: Vec<String>) -> String {
    if items.is_empty() {
        "[]".to_owned()
    } else {
        format!("[\n      {}\n    ]", items.join(",\n      "))
    }
}
