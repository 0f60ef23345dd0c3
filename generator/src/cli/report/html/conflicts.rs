//! A card for each conflict, with its two trees side by side.

use super::escape;
use rmenhir_common::diagnostic::{Diagnostic, Severity, count};
use rmenhir_common::source::Sources;
use rmenhir_conflicts::explain::message::Paragraph;
use rmenhir_conflicts::explain::sketch::{Sketch, sketches};
use rmenhir_conflicts::explain::{Explanation, Explanations};
use rmenhir_conflicts::message::POINT;

/// The most states that a card links to; a search finds the others.
const MAX_LINKS: usize = 30;

pub(super) fn all(sources: &Sources, explanations: &Explanations) -> String {
    let cards = explanations.list.iter().zip(1..);
    let mut html: String =
        cards.map(|(one, number)| card(sources, explanations, one, number)).collect();
    if !explanations.rest.is_empty() {
        html += &format!("<p>{} not shown.</p>\n", count(explanations.rest.len(), "more conflict"));
    }
    html
}

fn card(sources: &Sources, all: &Explanations, explanation: &Explanation, number: usize) -> String {
    let full = all.full(explanation);
    let figures = sketches(full.short.grammar(), &explanation.finding.witness.readings);
    let figures = figures.iter().enumerate().map(|(side, row)| {
        let (caption, trees) = (prose(&full.reading(side)), row.iter().map(tree).collect::<String>());
        format!("<figure><figcaption>{caption}</figcaption><div class=\"tree\"><ul>{trees}</ul></div></figure>")
    });
    let states = explanation.finding.cause.states();
    let links =
        states.iter().take(MAX_LINKS).map(|id| format!(" <a href=\"#state-{id}\">{id}</a>"));
    let paragraphs = |class: &str, list: Vec<Paragraph>| -> String {
        list.iter().map(|one| paragraph(class, one)).collect()
    };
    format!(
        "<article id=\"conflict-{number}\"><h2>{number}. {title} <span class=\"badge\">{verdict}</span></h2>\
         <pre>{excerpt}</pre>{summary}<div class=\"readings\">{figures}</div>{advice}{details}\
         <p class=\"quiet\">in {count}:{links}{more}</p></article>\n",
        title = prose(&full.short.title()),
        verdict = full.verdict_name(),
        excerpt = escape(&excerpt(sources, &full.short.heading(Severity::Warning))),
        summary = paragraph("verdict", &full.verdict()),
        figures = figures.collect::<String>(),
        advice = paragraphs("help", full.advice()),
        details = paragraphs("quiet", full.details()),
        count = count(states.len(), "state"),
        links = links.collect::<String>(),
        more = if states.len() > MAX_LINKS { " …" } else { "" },
    )
}

/// The underlined source, without the title above it.
fn excerpt(sources: &Sources, heading: &Diagnostic) -> String {
    heading.render(sources, false).split_once('\n').map_or(String::new(), |(_, rest)| rest.into())
}

/// Text in which backquotes mark code.
fn prose(text: &str) -> String {
    let parts: Vec<_> = text.split('`').map(escape).collect();
    let pair = |pair: &[String]| match pair {
        [plain, code] if parts.len() % 2 == 1 => format!("{plain}<code>{code}</code>"),
        _ => pair.join("`") + if pair.len() == 2 { "`" } else { "" },
    };
    parts.chunks(2).map(pair).collect()
}

fn paragraph(class: &str, Paragraph { text, block }: &Paragraph) -> String {
    let block = match block[..] {
        [] => String::new(),
        _ => format!("<pre>{}</pre>", escape(&block.join("\n"))),
    };
    format!("<div class=\"{class}\"><p>{}</p>{block}</div>", prose(text))
}

fn tree(sketch: &Sketch) -> String {
    let (class, label, children) = match sketch {
        Sketch::Token(text) => ("token", text.as_str(), &[][..]),
        Sketch::Rule(name) => ("rule", name.as_str(), &[][..]),
        Sketch::Nothing => ("quiet", "empty", &[][..]),
        Sketch::Point => return format!("<li class=\"point\"><span>{POINT}</span></li>"),
        Sketch::Group { label, is_focus, children } => {
            (if *is_focus { "rule focus" } else { "rule" }, label.as_str(), &children[..])
        }
    };
    let children = match children {
        [] => String::new(),
        _ => format!("<ul>{}</ul>", children.iter().map(tree).collect::<String>()),
    };
    format!("<li><span class=\"{class}\">{}</span>{children}</li>", escape(label))
}
