//! Rewrites pasted LaTeX source to the plain text that it would print.

use crate::notation::Notation;
use crate::source::{Source, SourceError};
use crate::syntax::parser::{self, Rule};
use crate::syntax::text::is_listed;

/// Commands whose one argument is printed as it is, in another font or with a line round it.
const FONTS: &str = "text textrm textit textbf textsf texttt textsc textnormal textup mathrm mathit \
    mathbf mathsf mathtt mathcal mathbb mbox operatorname ensuremath emph mathrel mathbin mathord \
    mathop underline uline boxed fbox bm boldsymbol code lstinline \
    tySign tyLetter tyCode tyLine tyWord tyFormula";

/// Commands that change the font or the size of what follows.
const DECLARATIONS: &str = "tt sf rm it bf displaystyle textstyle small ttfamily sffamily left right \
    big Big bigg Bigg bigl bigr Bigl Bigr middle allowbreak nonumber notag ! ( ) [ ]";

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ε varepsilon ε zeta ζ eta η theta θ iota ι kappa κ \
    lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi φ varphi φ chi χ psi ψ omega ω \
    Gamma Γ Delta Δ";

/// Converters of PDF files put a space between any two letters. These words are put together again.
const WORDS: &str = "Nat Bool Int Unit List Ref nat bool int list true false succ pred iszero fix \
    if then else let letrec in";

fn command(name: &str) -> Option<&'static str> {
    Some(match name {
        "to" | "rightarrow" | "longrightarrow" => "→",
        "Rightarrow" | "Longrightarrow" | "implies" => "=>",
        "mapsto" | "longmapsto" | "pointer" | "leadsto" | "rightsquigarrow" => "↦",
        "leftarrow" | "gets" => "<-",
        "times" => "×",
        "ast" | "cdot" => "*",
        "forall" => "∀",
        "doteq" => "≐",
        "approx" => "≈",
        "equiv" | "triangleq" => "≡",
        "sim" => "~",
        "wedge" | "land" => "∧",
        "vdash" => "⊢",
        "triangleright" | "rhd" | "vartriangleright" => "▷",
        "prime" | "textquotesingle" => "'",
        "backslash" | "textbackslash" => "\\",
        "item" | "bullet" => "•",
        "neq" | "ne" => "≠",
        "$" => "$",
        "&" => "&",
        "circ" => "∘",
        "langle" => "⟨",
        "rangle" => "⟩",
        "cup" => "∪",
        "bot" => "⊥",
        "mid" | "vert" | "textbar" => "|",
        "textgreater" => ">",
        "textless" => "<",
        "textquotedbl" => "\"",
        "textasciigrave" => "`",
        "textasciicircum" => "^",
        "textasciitilde" => "~",
        "#" => "#",
        "ldots" | "dots" => "...",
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
        _ if is_listed(DECLARATIONS, name) => "",
        _ => return GREEK.split(' ').skip_while(|word| *word != name).nth(1),
    })
}

/// Whether a program is LaTeX. A backslash alone may be a lambda, and `$` an operator.
pub fn is_latex(text: &str, notation: Notation) -> bool {
    let uses = |name: &&str| {
        text.match_indices(&format!("\\{name}")).any(|(at, command)| {
            !text[at + command.len()..]
                .starts_with(|c: char| c.is_alphanumeric() || ".:_'".contains(c))
        })
    };
    // `\to from -> …` is Haskell.
    let commands = [
        "to",
        "lambda",
        "rightarrow",
        "Rightarrow",
        "forall",
        "vdash",
        "backslash",
        "textbackslash",
        "textgreater",
        "textquotesingle",
    ];
    let is_list = text.contains("\\item ") && text.trim_start().starts_with("\\begin{");
    let commands = &commands[usize::from(notation == Notation::Haskell)..];
    let is_math = if notation == Notation::Tapl {
        text.contains('$')
    } else {
        text.trim_end_matches([' ', '\n', '.', ',']).ends_with('$') && text.matches('$').count() > 1
    };
    is_math
        || is_list
        || text.contains('\\')
            && (commands.iter().any(uses)
                || FONTS.split(' ').any(|name| text.contains(&format!("\\{name}{{"))))
}

/// What a piece of LaTeX holds, which decides what its spacing means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Content {
    Terms,
    Formula,
    /// One of a course's own spellings.
    Spelling,
}

/// Whether a wide space stands between two equations.
fn is_between_equations(before: &str, after: &str) -> bool {
    let sign =
        |text: Option<&str>| text.and_then(|text| text.find(['=', '≐']).or(text.find("\\doteq")));
    let last = before.rsplit("quad").next().and_then(|own| own.rsplit([',', '\n']).next());
    let next = after
        .trim_start_matches([' ', '&'])
        .split("quad")
        .next()
        .and_then(|own| own.split('\n').next());
    sign(last).is_some() && sign(next).is_some_and(|at| at > 0)
}

/// Whether a token ends one display, and another follows on a new line or after a wide space.
fn is_between_displays(token: &str, before: &str, after: &str) -> bool {
    let next = after.trim_start();
    match token {
        "\\]" => next.starts_with("\\["),
        "$" => next.starts_with('$') && after[..after.len() - next.len()].contains('\n'),
        "\\quad" | "\\qquad" => before.trim_end().ends_with('$') && next.starts_with('$'),
        _ => false,
    }
}

/// The plain text. An unknown command stays, for the parser to report.
pub fn plain(source: &Source, content: Content) -> Result<Source, SourceError> {
    let text = source.text();
    // In a text that writes sets with `\{`, a bare `{` only groups.
    let escapes_sets = text.contains("\\{") || text.contains("\\lbrace");
    // tyrecon's own formulas have braces round every token, and spell every space out.
    let is_typeset = ["\\tyWord", "\\tyFormula", "}\\;{"].iter().any(|sign| text.contains(sign))
        || text.starts_with("${") && !text.starts_with("${}") && !text.contains(['=', ' ']);
    // For each open brace, whether it only groups.
    let mut braces: Vec<bool> = Vec::new();
    let mut after_font = false;
    parser::rewrite(Rule::latex, source, |pair| {
        let (before, after) = (&text[..pair.as_span().start()], &text[pair.as_span().end()..]);
        let ends_name =
            ["\\_", "\\tySign{_", "\\textquotesingle"].iter().any(|mark| after.starts_with(mark));
        let word_follows =
            after.starts_with(|c: char| c.is_alphabetic() || c == '\\') && !ends_name;
        let gap = |needed: bool| if needed && !is_typeset { " " } else { "" };
        let token = pair.as_str().strip_suffix("{}").unwrap_or(pair.as_str());
        let opens_font = std::mem::take(&mut after_font);
        let word_gap = gap(before.ends_with(char::is_alphanumeric));
        let new = match (pair.as_rule(), token.trim_start()) {
            (Rule::latex_command, _) if is_listed(FONTS, &token[1..]) => {
                after_font = after.trim_start().starts_with('{');
                word_gap
            }
            (Rule::latex_colour, _) => {
                after_font = after.trim_start().starts_with('{');
                word_gap
            }
            (_, token) if is_between_displays(token, before, after) => "\n\n",
            (_, "\\quad" | "\\qquad")
                if content == Content::Formula && is_between_equations(before, after) =>
            {
                "\n"
            }
            // As in plain text, a λ is no part of the name before it.
            (Rule::latex_command, "\\lambda")
                if before.ends_with(|c: char| c.is_ascii_alphanumeric()) && !is_typeset =>
            {
                return Some(format!(" λ{}", gap(word_follows)));
            }
            (Rule::latex_command, _) => {
                let sign = command(&token[1..])?;
                return Some(format!(
                    "{sign}{}",
                    gap(word_follows && sign.ends_with(char::is_alphabetic))
                ));
            }
            (Rule::latex_kern, _) => "",
            (Rule::latex_equals, _) => "≐",
            (Rule::latex_prime, _) => "'",
            (Rule::latex_numbers, _) if token.contains('N') => " Nat ",
            (Rule::latex_numbers, _) if token.contains('Z') => " Int ",
            (Rule::latex_numbers, _) => " Bool ",
            (Rule::latex_tight, _) => {
                let inner = token[1..token.len() - 1].trim();
                inner.strip_prefix('\\').and_then(command).unwrap_or(inner)
            }
            (Rule::latex_letters, _) => {
                let inner = token[1..token.len() - 1].trim();
                let word = inner.replace(' ', "");
                return Some(format!(" {} ", if is_listed(WORDS, &word) { &word } else { inner }));
            }
            (Rule::latex_index, _) => {
                return Some(
                    token.trim_start_matches("\\tySign").replace([' ', '{', '}'], "")
                        + gap(word_follows),
                );
            }
            (Rule::latex_subscript, _) => {
                braces.push(true);
                "_"
            }
            (_, "{") => {
                let groups = opens_font || escapes_sets || is_typeset || holds_one_font(after);
                braces.push(groups);
                groups.then_some("")?
            }
            (_, "}") => braces.pop()?.then_some(gap(word_follows))?,
            (_, "~") if after.starts_with('>') => "~",
            (_, "~") if content == Content::Spelling => "~",
            // In LaTeX a tilde is a space, but nobody puts more spaces round one.
            (_, "~")
                if content == Content::Formula
                    && before.ends_with(' ')
                    && after.starts_with(' ') =>
            {
                "~"
            }
            _ => " ",
        };
        Some(new.to_owned())
    })
}

/// Whether the text after a brace is like `\mathsf X }` or `\tt if}`, and so no set.
fn holds_one_font(after: &str) -> bool {
    let Some(inside) = after.trim_start().strip_prefix('\\') else { return false };
    let rest = inside.trim_start_matches(char::is_alphabetic);
    let name = &inside[..inside.len() - rest.len()];
    let is_word = |c: char| c.is_alphanumeric() || " '".contains(c);
    let rest = rest.trim_start();
    let rest = match rest.strip_prefix('{') {
        Some(argument) => argument.trim_start_matches(is_word).strip_prefix('}').unwrap_or(""),
        None => rest,
    };
    (is_listed(FONTS, name) || is_listed(DECLARATIONS, name))
        && rest.trim_start_matches(is_word).starts_with('}')
}
