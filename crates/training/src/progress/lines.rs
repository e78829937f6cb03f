//! The papers' listening tests: one section for each test and sound.

use super::rounds::{Round, group};
use super::section::{Section, sound_title};
use crate::statistics::Sample;
use crate::{Drill, Record, laws};
use serde_json::json;

pub fn sections(rounds: &[Round]) -> Vec<Section> {
    let groups = group(rounds, |record| {
        record.drill.is_listening_test().then(|| (record.drill, record.conditions().sound))
    });
    groups.iter().map(|((drill, _), rounds)| section(*drill, rounds)).collect()
}

fn section(drill: Drill, rounds: &[Round]) -> Section {
    let (mut section, records) =
        (Section::new(&sound_title(drill.name(), rounds[0][0]), rounds), rounds.concat());
    let (line, is_height) = (laws::fit(&records), drill == Drill::Height);
    let ([paper, _], decimals, unit) =
        if is_height { (laws::HEIGHT, 3, "m/dB") } else { (laws::BALANCE, 1, "dB") };
    section.sentences.push(match line.map(|line| line.slope) {
        None => "There are too few answers for a line yet.".into(),
        Some(slope) => {
            let verdict = match slope {
                _ if slope.low <= 0.0 => "The answers do not clearly rise yet",
                _ if slope.contains(paper) => "The line is as steep as the paper's",
                _ if slope.value > paper => "The line is steeper than the paper's",
                _ => "The line is flatter than the paper's",
            };
            let interval = format!("{:.decimals$} to {:.decimals$}", slope.low, slope.high).replace('-', "−");
            format!(
                "{verdict}: your slope is {interval} {unit} (95% interval), and the published one is {paper}."
            )
        }
    });
    section.figures.extend(laws::figures(drill, &records));
    section.charts.push(laws::chart(drill, &records));
    section.data = json!({
        "kind": drill.id(),
        "slope": line.map(|line| line.slope),
        "offset": line.map(|line| line.offset),
    });
    if is_height {
        add_images(&mut section, &records)
    } else {
        add_ratings(&mut section, &records)
    }
    section
}

fn add_images(section: &mut Section, records: &[&Record]) {
    let several = records.iter().filter(|record| record.several_images && !record.is_practice).count();
    let within = laws::share_within_limen(records);
    section.figures.extend(within.map(|share| ("Within 9°", format!("{:.0}%", 100.0 * share))));
    if several > 0 {
        section.sentences.push(format!("Answers with more than one image, which are left out: {several}."));
    }
    section.charts.extend(laws::controls_chart(records));
    (section.data["several_images"], section.data["within_limen"]) = (json!(several), json!(within));
}

fn add_ratings(section: &mut Section, records: &[&Record]) {
    for (index, (name, key)) in
        [("Width", "image_width"), ("Confidence", "confidence")].into_iter().enumerate()
    {
        let ratings: Sample =
            records.iter().filter_map(|record| record.ratings[index]).map(f64::from).collect();
        let mean = (ratings.count > 0).then_some(ratings.mean);
        section.figures.extend(mean.map(|mean| (name, format!("{mean:.1}"))));
        section.data[key] = json!(mean);
    }
}
