//! What the page and its charts share.

/// An element that holds only text. All text reaches the page through here.
pub fn element(tag: &str, attributes: &str, text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!("<{tag}{attributes}>{text}</{tag}>")
}
