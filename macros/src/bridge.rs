//! Converts between the compiler's tokens and the library's.

use proc_macro::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use rmenhir::macros::{Call, Expansion, Kind, Place, Position, Token};
use std::path::PathBuf;

const DELIMITERS: [(Delimiter, &str, &str); 4] = [
    (Delimiter::Parenthesis, "(", ")"),
    (Delimiter::Bracket, "[", "]"),
    (Delimiter::Brace, "{", "}"),
    (Delimiter::None, "", ""),
];

/// A token of the input. A group's tree stands for both its delimiters.
struct Input {
    token: Token,
    span: Span,
    tree: TokenTree,
}

pub(crate) fn expand(stream: TokenStream, generate: fn(&Call) -> Expansion) -> TokenStream {
    let mut input = Vec::new();
    flatten(stream, &mut input);
    // A macro runs inside rustc, so these are rustc's arguments.
    let mut arguments = std::env::args_os().skip_while(|word| word != "--out-dir");
    let call = Call {
        tokens: input.iter().map(|input| (input.token.clone(), extent(input.span))).collect(),
        file: input.first().map_or(Span::call_site(), |input| input.span).file(),
        manifest_folder: std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into(),
        output_folder: arguments.nth(1).map(PathBuf::from),
    };
    nest(generate(&call), &input)
}

fn extent(span: Span) -> [Position; 2] {
    [span.start(), span.end()].map(|end| (end.line(), end.column()))
}

/// A spec has one scope, as it does in a file: a token that `macro_rules!` brought from elsewhere
/// must still see `lexbuf` and the bindings. The others are left alone, so that rustc goes on
/// linting them and suggesting edits.
fn in_scope(span: Span) -> Span {
    let site = Span::call_site();
    let ([start, end], [site_start, site_end]) = (extent(span), extent(site));
    let is_in_call = site_start <= start && end <= site_end && span.file() == site.file();
    if is_in_call { span } else { span.resolved_at(site) }
}

fn flatten(stream: TokenStream, input: &mut Vec<Input>) {
    for tree in stream {
        let item =
            |kind, text, span| Input { token: Token { kind, text }, span, tree: tree.clone() };
        let kind = match &tree {
            TokenTree::Group(group) => {
                let row = DELIMITERS.into_iter().find(|row| row.0 == group.delimiter());
                let (_, open, close) = row.expect("every delimiter is listed");
                input.push(item(Kind::Open, open.into(), group.span_open()));
                flatten(group.stream(), input);
                input.push(item(Kind::Close, close.into(), group.span_close()));
                continue;
            }
            TokenTree::Ident(_) => Kind::Word,
            TokenTree::Literal(_) => Kind::Literal,
            TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint => Kind::JointSign,
            TokenTree::Punct(_) => Kind::Sign,
        };
        input.push(item(kind, tree.to_string(), tree.span()));
    }
}

/// Builds trees again, without recursion, since generated code can nest deeply.
fn nest(expansion: Expansion, input: &[Input]) -> TokenStream {
    let (mut trees, mut outer) = (Vec::<TokenTree>::new(), Vec::new());
    for (Token { kind, text }, place) in expansion {
        let (mut span, original) = match place {
            Place::At(index) => (in_scope(input[index].span), Some(&input[index])),
            Place::Near(index) => (Span::call_site().located_at(input[index].span), None),
            Place::CallSite => (Span::call_site(), None),
        };
        let sign = |spacing| Punct::new(char::from(text.as_bytes()[0]), spacing).into();
        let mut tree: TokenTree = match (kind, original) {
            (Kind::Open, _) => {
                outer.push((std::mem::take(&mut trees), span, original));
                continue;
            }
            (Kind::Close, _) => {
                let (before, open_span, opening) = outer.pop().expect("groups are balanced");
                // Spans cannot be joined, so a group takes that of the user's whole group.
                let whole = opening.filter(|opening| opening.token.kind == Kind::Open);
                span = whole.map_or(open_span, |opening| in_scope(opening.tree.span()));
                let row = DELIMITERS.into_iter().find(|row| row.2 == text);
                let inside = std::mem::replace(&mut trees, before).into_iter().collect();
                Group::new(row.expect("every delimiter is listed").0, inside).into()
            }
            (Kind::Word, Some(original)) if text == "crate" && original.token.text == "$crate" => {
                span = original.span;
                original.tree.clone()
            }
            (Kind::Word, _) => match text.strip_prefix("r#") {
                Some(name) => Ident::new_raw(name, span).into(),
                None => Ident::new(&text, span).into(),
            },
            (Kind::Literal, _) => TokenTree::Literal(text.parse().expect("it was read as one")),
            (Kind::Sign, _) => sign(Spacing::Alone),
            (Kind::JointSign, _) => sign(Spacing::Joint),
        };
        tree.set_span(span);
        trees.push(tree);
    }
    trees.into_iter().collect()
}
