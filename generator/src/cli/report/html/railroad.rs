//! Railroad diagrams in SVG. A track enters on the left and leaves on the right at the same height.

use super::escape;
use unicode_width::UnicodeWidthStr;

/// The radius of a bend.
const BEND: usize = 10;
const GAP: usize = 10;
const HALF_BOX: usize = 12;
/// The width of a cell of the page's 13px monospace font, rounded up.
const CELL: usize = 8;

pub(super) enum Track {
    Token(String),
    /// With the `id` of its own diagram, if it has one.
    Rule(String, Option<String>),
    Sequence(Vec<Track>),
    Choice(Vec<Track>),
    /// The first, once or more, with the second on the way back.
    Loop(Box<[Track; 2]>),
}

/// A track drawn with its entry at the origin.
struct Drawing {
    svg: String,
    width: usize,
    /// How far it reaches below the entry. None reaches further above than half a box.
    depth: usize,
}

impl Drawing {
    fn at(&self, x: usize, y: usize) -> String {
        match self.svg.as_str() {
            "" => String::new(),
            svg => format!("<g transform=\"translate({x} {y})\">{svg}</g>"),
        }
    }
}

impl Track {
    pub fn nothing() -> Track {
        Track::Sequence(Vec::new())
    }

    pub fn optional(self) -> Track {
        Track::Choice(vec![Track::nothing(), self])
    }

    pub fn repeated(self, separator: Track) -> Track {
        Track::Loop(Box::new([self, separator]))
    }

    pub fn svg(&self) -> String {
        let drawing = self.draw();
        let (end, y) = (drawing.width + 2 * GAP + 2, HALF_BOX + 2);
        format!(
            "<svg width=\"{}\" height=\"{}\"><path d=\"M2 {top}v12m0-6h{GAP}M{end} {top}v12m0-6h-{GAP}\"/>{}</svg>",
            end + 2,
            y + drawing.depth.max(HALF_BOX) + 2,
            drawing.at(GAP + 2, y),
            top = y - 6,
        )
    }

    fn draw(&self) -> Drawing {
        match self {
            Track::Token(text) => station(text, "token", HALF_BOX),
            Track::Rule(text, None) => station(text, "rule", 2),
            Track::Rule(text, Some(id)) => {
                let plain = station(text, "rule", 2);
                Drawing { svg: format!("<a href=\"#{}\">{}</a>", escape(id), plain.svg), ..plain }
            }
            Track::Sequence(parts) => {
                let mut whole = Drawing { svg: String::new(), width: 0, depth: 0 };
                for part in parts.iter().map(Track::draw) {
                    if whole.width > 0 {
                        whole.svg += &format!("<path d=\"M{} 0h{GAP}\"/>", whole.width);
                        whole.width += GAP;
                    }
                    whole.svg += &part.at(whole.width, 0);
                    (whole.width, whole.depth) =
                        (whole.width + part.width, whole.depth.max(part.depth));
                }
                whole
            }
            Track::Choice(parts) if parts.len() == 1 => parts[0].draw(),
            Track::Choice(parts) => rows(parts, |y, width| {
                let down = y - 2 * BEND;
                format!(
                    "M0 0q{BEND} 0 {BEND} {BEND}v{down}q0 {BEND} {BEND} {BEND}\
                     M{width} 0q-{BEND} 0-{BEND} {BEND}v{down}q0 {BEND}-{BEND} {BEND}"
                )
            }),
            Track::Loop(parts) => rows(&parts[..], |y, width| {
                let (down, left, right) = (y - 2 * BEND, 2 * BEND, width - 2 * BEND);
                format!(
                    "M{left} 0q-{BEND} 0-{BEND} {BEND}v{down}q0 {BEND} {BEND} {BEND}\
                     M{right} 0q{BEND} 0 {BEND} {BEND}v{down}q0 {BEND}-{BEND} {BEND}"
                )
            }),
        }
    }
}

fn station(text: &str, class: &str, radius: usize) -> Drawing {
    let width = text.width() * CELL + 2 * GAP;
    let svg = format!(
        "<rect class=\"{class}\" y=\"-{HALF_BOX}\" width=\"{width}\" height=\"{}\" rx=\"{radius}\"/>\
         <text x=\"{}\" y=\"4\">{}</text>",
        2 * HALF_BOX,
        width / 2,
        escape(text),
    );
    Drawing { svg, width, depth: HALF_BOX }
}

/// Tracks one below the other. `join` connects a lower one, given its height and the whole width.
fn rows(tracks: &[Track], join: impl Fn(usize, usize) -> String) -> Drawing {
    let drawings: Vec<_> = tracks.iter().map(Track::draw).collect();
    let inner = drawings.iter().map(|drawing| drawing.width).max().unwrap_or(0);
    let width = inner + 4 * BEND;
    let (mut svg, mut depth) = (String::new(), 0);
    let mut path = format!("M0 0h{side}M{width} 0h-{side}", side = 2 * BEND);
    for (index, drawing) in drawings.iter().enumerate() {
        let above = drawing.depth.min(HALF_BOX);
        let y = if index == 0 { 0 } else { (depth + GAP + above).max(2 * BEND) };
        if index > 0 {
            path += &join(y, width);
        }
        path += &format!("M{} {y}h{}", 2 * BEND + drawing.width, inner - drawing.width);
        svg += &drawing.at(2 * BEND, y);
        depth = y + drawing.depth;
    }
    Drawing { svg: format!("<path d=\"{path}\"/>{svg}"), width, depth }
}
