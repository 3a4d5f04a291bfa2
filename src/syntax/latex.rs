//! Rewrites pasted LaTeX source to the plain text that it would print.

use super::parser::{self, Rule};
use crate::source::{Fault, Source};

const FONTS: &[&str] = &[
    "text",
    "textrm",
    "textit",
    "textbf",
    "textsf",
    "texttt",
    "textsc",
    "mathrm",
    "mathit",
    "mathbf",
    "mathsf",
    "mathtt",
    "mbox",
    "operatorname",
    "ensuremath",
    "emph",
    "mathrel",
    "mathbin",
    "mathord",
    "mathop",
];

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ iota ι kappa κ \
    lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi φ varphi φ chi χ psi ψ omega ω";

fn command(name: &str) -> Option<&'static str> {
    Some(match name {
        "to" | "rightarrow" | "longrightarrow" => "→",
        "Rightarrow" | "implies" => "=>",
        "mapsto" | "longmapsto" => "↦",
        "leftarrow" | "gets" => "<-",
        "times" => "×",
        "ast" | "cdot" => "*",
        "forall" => "∀",
        "doteq" => "≐",
        "sim" => "~",
        "circ" => "∘",
        "langle" => "⟨",
        "rangle" => "⟩",
        "cup" => "∪",
        "bot" => "⊥",
        "mid" | "vert" => "|",
        "dashv" => "-|",
        "emptyset" | "varnothing" => "∅",
        "le" | "leq" => "<=",
        "ge" | "geq" => ">=",
        "colon" => ":",
        "coloneq" | "coloneqq" => ":=",
        "{" | "lbrace" => "{",
        "}" | "rbrace" => "}",
        "lbrack" => "[",
        "rbrack" => "]",
        "_" => "_",
        "\\" => "\n",
        " " | "\n" | "," | ";" | ":" | "quad" | "qquad" | "enspace" => " ",
        "!" | "(" | ")" | "[" | "]" | "left" | "right" | "big" | "Big" | "bigl" | "bigr"
        | "Bigl" | "Bigr" => "",
        _ => return GREEK.split(' ').skip_while(|word| *word != name).nth(1),
    })
}

/// Whether a `tapl` program is LaTeX. A backslash alone is a lambda, so it takes more than one.
pub fn is_latex(text: &str) -> bool {
    let uses = |name: &str| {
        text.match_indices(name).any(|(at, _)| {
            !text[at + name.len()..]
                .starts_with(|c: char| c.is_alphanumeric() || ".:_'".contains(c))
        })
    };
    let commands = ["lambda", "to", "rightarrow", "forall"];
    text.contains('$')
        || text.contains('\\')
            && (commands.iter().any(|name| uses(&format!("\\{name}")))
                || FONTS.iter().any(|name| text.contains(&format!("\\{name}{{"))))
}

/// The plain text. A tilde is a space unless `is_sign`, which is told whether it has spaces on both
/// sides. An unknown command stays, for the parser to report.
pub fn plain(source: &Source, is_sign: impl Fn(bool) -> bool) -> Result<Source, Fault> {
    let text = source.text();
    // For each open brace, whether it only groups.
    let mut braces: Vec<bool> = Vec::new();
    let mut after_font = false;
    parser::rewrite(Rule::latex, source, |pair| {
        let (before, after) = (&text[..pair.as_span().start()], &text[pair.as_span().end()..]);
        let word_follows = after.starts_with(|c: char| c.is_alphabetic() || c == '\\');
        let gap = |needed: bool| if needed { " " } else { "" };
        let token = pair.as_str();
        let opens_font = std::mem::take(&mut after_font);
        let new = match (pair.as_rule(), token) {
            (Rule::latex_command, _) if FONTS.contains(&&token[1..]) => {
                after_font = true;
                gap(before.ends_with(char::is_alphanumeric))
            }
            (Rule::latex_command, _) => {
                let sign = command(&token[1..])?;
                return Some(format!(
                    "{sign}{}",
                    gap(word_follows && sign.ends_with(char::is_alphabetic))
                ));
            }
            (Rule::latex_tight, _) => {
                let inner = &token[1..token.len() - 1];
                inner.strip_prefix('\\').and_then(command).unwrap_or(inner)
            }
            (Rule::latex_subscript, _) => {
                braces.push(true);
                "_"
            }
            (_, "{") => {
                braces.push(opens_font);
                opens_font.then_some("")?
            }
            (_, "}") => braces.pop()?.then_some(gap(word_follows))?,
            (_, "~") if is_sign(before.ends_with(' ') && after.starts_with(' ')) => "~",
            _ => " ",
        };
        Some(new.to_owned())
    })
}
