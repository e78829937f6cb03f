//! The manual as web pages. The README is its first page, and lists the others.

use anyhow::{Context, Result, ensure};
use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};
use sha2::{Digest, Sha256};
use std::fs;
use std::path::Path;

const STYLE: &str = include_str!("manual.css");

/// As GitHub makes it, so that one link works there and here.
fn anchor(heading: &str) -> String {
    let kept = heading.chars().filter(|letter| letter.is_alphanumeric() || " -_".contains(*letter));
    String::from_iter(kept).to_lowercase().replace(' ', "-")
}

fn headings(text: &str) -> Vec<String> {
    let (mut all, mut open) = (Vec::new(), None);
    for event in Parser::new(text) {
        match event {
            Event::Start(Tag::Heading { .. }) => open = Some(String::new()),
            Event::End(TagEnd::Heading(_)) => all.extend(open.take()),
            Event::Text(words) | Event::Code(words) => open.iter_mut().for_each(|own| own.push_str(&words)),
            _ => {}
        }
    }
    all
}

/// Writes `source` and all that it links to into the flat folder `site`, and gives its name there. A broken link is an error.
pub fn publish(source: &Path, site: &Path) -> Result<String> {
    let stem = source.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    let ending = source.extension().map_or("txt".into(), |own| own.to_string_lossy());
    // Several licences have one name.
    let name = match &*ending {
        "md" => format!("manual-{stem}.html"),
        _ => format!("manual-{stem}-{:.8x}.{ending}", Sha256::digest(fs::read(source)?)),
    };
    let target = site.join(&name);
    if target.exists() {
        return Ok(name);
    }
    // First of all, as the pages link to each other.
    fs::copy(source, &target).with_context(|| source.display().to_string())?;
    if ending != "md" {
        return Ok(name);
    }
    let text = fs::read_to_string(source)?;
    let (titles, mut events) =
        (headings(&text), Vec::from_iter(Parser::new_ext(&text, Options::ENABLE_TABLES)));
    let mut anchors = titles.iter().map(|title| anchor(title).into());
    for event in &mut events {
        match event {
            Event::Start(Tag::Heading { id, .. }) => *id = anchors.next(),
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. })
                if !dest_url.contains("://") =>
            {
                *dest_url = follow(dest_url, source, site)
                    .with_context(|| format!("{}: {dest_url}", source.display()))?
                    .into()
            }
            _ => {}
        }
    }
    let mut body = String::new();
    pulldown_cmark::html::push_html(&mut body, events.into_iter());
    // So that a keyboard can scroll what is too wide for a phone.
    let body = body.replace("<table>", "<table tabindex=0>").replace("<pre>", "<pre tabindex=0>");
    let title = titles.first().map_or("", String::as_str);
    let page = format!(
        "<!doctype html><html lang=en><meta charset=utf-8><meta name=viewport content='width=device-width'>\
         <title>{title} · Widthpot</title><style>{STYLE}</style>\
         <nav><b>Widthpot</b><a href='manual-readme.html#manual'>Contents</a><a href='./'>Trainer</a></nav><main>{body}</main>"
    );
    Ok(fs::write(target, page).map(|()| name)?)
}

fn follow(link: &str, from: &Path, site: &Path) -> Result<String> {
    let (file, place) = link.split_once('#').unwrap_or((link, ""));
    let linked = if file.is_empty() { from.into() } else { from.with_file_name(file) };
    let name = publish(&linked, site)?;
    if place.is_empty() {
        return Ok(name);
    }
    ensure!(
        headings(&fs::read_to_string(linked)?).iter().any(|own| anchor(own) == place),
        "there is no such heading"
    );
    Ok(format!("{name}#{place}"))
}

#[test]
fn every_page_is_reached_from_the_readme_and_a_broken_link_is_an_error() {
    let (root, site) = (Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), tempfile::tempdir().unwrap());
    publish(&root.join("README.md"), site.path()).unwrap();
    let pages = crate::files::under(&root.join("docs")).unwrap();
    for page in pages.iter().filter(|page| page.extension().is_some_and(|own| own == "md")) {
        assert!(
            site.path().join(format!("manual-{}.html", page.file_stem().unwrap().display())).exists(),
            "{page:?}"
        );
    }
    for (name, link) in [("a.md", "none.md"), ("b.md", "#none")] {
        fs::write(site.path().join(name), format!("# Title\n[Link]({link})")).unwrap();
        assert!(publish(&site.path().join(name), site.path()).is_err());
    }
}
