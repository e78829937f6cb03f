//! A chart as inline SVG. `sections.css` gives it its colours.

use crate::chart::{Chart, Mark, Series, Tone};

const SIZE: [f32; 2] = [360.0, 250.0];
const LEFT: f32 = 42.0;
const RIGHT: f32 = SIZE[0] - 12.0;
const TOP: f32 = 52.0;
const BOTTOM: f32 = SIZE[1] - 40.0;
/// Roughly, as the reader's font is not known.
const LETTER_WIDTH: f32 = 6.4;

pub fn chart(chart: &Chart) -> String {
    let place = |[x, y]: [f64; 2]| {
        [LEFT + (RIGHT - LEFT) * chart.x.share(x), BOTTOM - (BOTTOM - TOP) * chart.y.share(y)]
    };
    let mut svg = format!("<svg viewBox=\"0 0 {} {}\" role=\"img\">", SIZE[0], SIZE[1]);
    svg += &element("title", "", &chart.title);
    svg += &text([0.0, 14.0], "title", &chart.title);
    svg += &text([0.0, 34.0], "start", &chart.y.label);
    svg += &text([(LEFT + RIGHT) / 2.0, SIZE[1] - 4.0], "middle", &chart.x.label);
    for (value, label) in &chart.y.ticks {
        let y = place([0.0, *value])[1];
        svg += &(line("rule", &[[LEFT, y], [RIGHT, y]]) + &text([LEFT - 8.0, y + 4.0], "end", label));
    }
    for (value, label) in chart.x.ticks_that_fit((RIGHT - LEFT) / LETTER_WIDTH) {
        svg += &text([place([*value, 0.0])[0], BOTTOM + 18.0], "middle", label);
    }
    let mut right = RIGHT;
    for series in chart.series.iter().rev().filter(|series| !series.label.is_empty()) {
        right -= LETTER_WIDTH * series.label.chars().count() as f32;
        svg += &text([right, 34.0], "start", &series.label);
        right -= 6.0;
        let sample: &[f32] = if series.mark.is_line() { &[16.0, 0.0] } else { &[5.0] };
        svg += &marks(series, &sample.iter().map(|back| [right - back, 30.0]).collect::<Vec<_>>(), "");
        right -= sample[0] + 16.0;
    }
    for series in &chart.series {
        let bar = |&[x, low, high]: &[f64; 3]| line("interval", &[place([x, low]), place([x, high])]);
        let points: Vec<_> = series.points.iter().copied().map(place).collect();
        svg += &marks(series, &points, &series.intervals.iter().map(bar).collect::<String>());
    }
    svg + "</svg>\n"
}

fn text([x, y]: [f32; 2], class: &str, text: &str) -> String {
    element("text", &format!(" x=\"{x:.1}\" y=\"{y:.1}\" class=\"{class}\""), text)
}

fn line(class: &str, points: &[[f32; 2]]) -> String {
    let points: Vec<_> = points.iter().map(|[x, y]| format!("{x:.1},{y:.1}")).collect();
    format!("<polyline class=\"{class}\" points=\"{}\"/>", points.join(" "))
}

fn marks(series: &Series, points: &[[f32; 2]], bars: &str) -> String {
    let circles = |class: &str, radius: f32| -> String {
        let circle = |[x, y]: &[f32; 2]| format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\"/>");
        format!("<g class=\"{class}\">{}</g>", points.iter().map(circle).collect::<String>())
    };
    let marks = match series.mark {
        Mark::Dots => circles("dots", 4.0),
        Mark::Specks => circles("specks", 2.0),
        Mark::Rings => circles("rings", 4.5),
        Mark::Dotted => line("dotted", points),
        Mark::Dashes => line("dashes", points),
        Mark::Joined if !series.is_crowded() => line("line", points) + &circles("dots", 3.2),
        Mark::Joined | Mark::Line => line("line", points),
    };
    format!("<g class=\"{}\">{bars}{marks}</g>", if series.tone == Tone::Own { "own" } else { "reference" })
}

/// An element that holds only text. All text reaches the page through here.
pub fn element(tag: &str, attributes: &str, text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    format!("<{tag}{attributes}>{text}</{tag}>")
}
