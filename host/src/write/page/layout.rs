//! The page's frame, and the parts that its sections share.

use maud::{DOCTYPE, Markup, PreEscaped, html};

/// Even a fault in the page could load or run nothing.
const CONTENT_POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

/// The only code that a page may run, with the style of what it draws.
pub(crate) struct Script {
    pub code: &'static str,
    /// The code's digest, as a content policy spells it.
    pub hash: &'static str,
    pub style: &'static str,
}

pub(crate) fn page(title: &str, header: &Markup, sections: &[Markup]) -> Markup {
    page_with(title, header, sections, None)
}

pub(crate) fn page_with(
    title: &str,
    header: &Markup,
    sections: &[Markup],
    script: Option<&Script>,
) -> Markup {
    let allowed = script.map(|script| format!("; script-src '{}'", script.hash));
    html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content={ (CONTENT_POLICY) (allowed.unwrap_or_default()) };
                title { (title) }
                style { (PreEscaped(include_str!("style.css"))) (PreEscaped(script.map_or("", |script| script.style))) }
            }
            body {
                header { p.title { (title) } (header) }
                main { @for section in sections { (section) } }
                footer { "Computed by lotwise " (env!("CARGO_PKG_VERSION")) "." }
                @if let Some(script) = script { script { (PreEscaped(script.code)) } }
            }
        }
    }
}

/// Words beside a figure, or above it on a narrow page, with more below both.
pub(crate) fn section(heading: &str, words: Markup, figure: Markup, below: Markup) -> Markup {
    html! { section { .pair { div { h2 { (heading) } (words) } div { (figure) } } (below) } }
}

/// A section that could not be computed.
pub(crate) fn missing(heading: &str, reason: impl std::fmt::Display) -> Markup {
    html! { section { h2 { (heading) } p.aside { "This part is left out: " (reason) "." } } }
}

/// A table with these headers, around its `rows`.
pub(crate) fn table(headers: &[&str], rows: Markup) -> Markup {
    html! { .scroll { table.even.wordy { thead { tr { @for header in headers { th scope="col" { (header) } } } } tbody { (rows) } } } }
}

/// Names, each with its value.
pub(crate) fn facts(rows: impl IntoIterator<Item = (String, String)>) -> Markup {
    html! { .scroll { table { tbody { @for (name, value) in rows { tr { th scope="row" { (name) } td { (value) } } } } } } }
}

/// A share by which something is off, such as −25%.
pub(crate) fn change(share: f64) -> String {
    if share == 0.0 {
        "Expected".to_owned()
    } else {
        format!("{:+.0}%", 100.0 * share).replace('-', "−")
    }
}
