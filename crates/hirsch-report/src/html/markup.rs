//! The frame that every page shares, and text that is safe inside it.

use std::fmt::{self, Display, Formatter, Write};

use crate::columns::printable;

/// The most characters of a description that a page holds. Some databases join hundreds of titles
/// in one header.
const MAX_DESCRIPTION: usize = 300;

/// A whole page. `style` is added to the shared style. The page's content security policy lets it
/// fetch nothing.
pub(crate) fn document(title: &str, body: &str, style: &str, script: &str) -> String {
    format!(
        include_str!("page.html"),
        title = Escaped(title),
        version = env!("CARGO_PKG_VERSION"),
        shared_style = include_str!("page.css"),
        style = style,
        body = body,
        script = script,
    )
}

/// Embeds JSON for the page's script. Every `<` is escaped, so that no name in it can close the
/// element.
pub(crate) fn data(id: &str, json: &str) -> String {
    let json = json.replace('<', "\\u003c");
    format!("<script type=\"application/json\" id=\"{id}\">{json}</script>\n")
}

/// A sequence's description as one line, cut short if it is long. It is not escaped.
pub(crate) fn description(text: &[u8]) -> String {
    let text = String::from_utf8_lossy(text);
    let mut characters = text.chars().map(|letter| if letter.is_control() { ' ' } else { letter });
    let mut line: String = characters.by_ref().take(MAX_DESCRIPTION).collect();
    line.extend(characters.next().map(|_| '…'));
    line
}

/// Displays text escaped for an HTML element or a quoted attribute.
pub(crate) struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' | '<' | '>' | '"' | '\'' => write!(f, "&#{};", u32::from(character)),
            _ => f.write_char(printable(character)),
        })
    }
}

/// A count with commas between its thousands.
pub(crate) struct Grouped(pub usize);

impl Display for Grouped {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0 {
            ..1000 => write!(f, "{}", self.0),
            count => write!(f, "{},{:03}", Self(count / 1000), count % 1000),
        }
    }
}

/// `part` of `whole` in percent, rounded as in the tabular formats.
pub(crate) fn percent(part: usize, whole: usize, decimals: u32) -> String {
    let mut out = Vec::new();
    crate::field::percent(part, whole, decimals, &mut out);
    String::from_utf8_lossy(&out).into_owned()
}

/// A file's name in a URL.
pub(crate) struct Link<'a>(pub &'a str);

impl Display for Link<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.bytes().try_for_each(|byte| match byte {
            _ if byte.is_ascii_alphanumeric() || b"-._".contains(&byte) => {
                write!(f, "{}", char::from(byte))
            }
            _ => write!(f, "%{byte:02X}"),
        })
    }
}
