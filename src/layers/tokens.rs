//! Splits Rust source into words and punctuation.

/// Without comments, strings, characters and items that exist only in tests.
pub fn of_product(text: &str) -> Vec<String> {
    let (all, mut kept) = (split(text), Vec::new());
    let mut rest = &all[..];
    while let [first, others @ ..] = rest {
        if rest.starts_with(&["#", "[", "cfg", "(", "test", ")", "]"])
            || rest.starts_with(&["#", "[", "test", "]"])
        {
            rest = after_item(rest);
        } else {
            kept.push(first.to_string());
            rest = others;
        }
    }
    kept
}

fn after_item<'a>(tokens: &'a [&'a str]) -> &'a [&'a str] {
    let mut depth = 0;
    for (index, &token) in tokens.iter().enumerate() {
        depth += i32::from(matches!(token, "{" | "(" | "[")) - i32::from(matches!(token, "}" | ")" | "]"));
        if depth <= 0 && matches!(token, ";" | "," | "}") {
            return &tokens[index + 1..];
        }
    }
    &[]
}

fn split(mut text: &str) -> Vec<&str> {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut tokens = Vec::new();
    while let Some(first) = text.chars().next() {
        if let Some(rest) = after_comment_or_literal(text) {
            text = rest;
            continue;
        }
        let len = if is_word(first) {
            text.find(|letter| !is_word(letter)).unwrap_or(text.len())
        } else if text.starts_with("::") {
            2
        } else {
            first.len_utf8()
        };
        if !first.is_whitespace() {
            tokens.push(&text[..len]);
        }
        text = &text[len..];
    }
    tokens
}

fn after_comment_or_literal(text: &str) -> Option<&str> {
    for (start, end) in [("//", "\n"), ("/*", "*/"), ("r\"", "\""), ("r#\"", "\"#"), ("r##\"", "\"##")] {
        if let Some(inside) = text.strip_prefix(start) {
            return Some(inside.split_once(end).map_or("", |(_, rest)| rest));
        }
    }
    let mut letters = text.chars();
    let quote = letters.next()?;
    // A lifetime has no closing quote.
    let is_character = quote == '\'' && (text.starts_with("'\\") || text.chars().nth(2) == Some('\''));
    if quote != '"' && !is_character {
        return None;
    }
    loop {
        match letters.next()? {
            '\\' => _ = letters.next(),
            letter if letter == quote => return Some(letters.as_str()),
            _ => {}
        }
    }
}
