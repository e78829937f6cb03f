//! What is kept apart, and what the report says of it.

use super::*;
use crate::{STRICT_POST_TEST, STRICT_PRE_TEST};
use serde_json::json;

const OTHER_WAYS: [fn(&mut Record); 6] = [
    |record| record.has_tone_match = false,
    |record| record.is_strict = true,
    |record| record.hrir = "Own".into(),
    |record| record.pose = Some([0.5, 0.0, -10.0]),
    |record| (record.pose, record.is_tracked) = (Some([0.0, 0.0, record.reference]), true),
    |record| record.layout = "7.1.4".into(),
];

fn titles(sections: &[Section]) -> Vec<&str> {
    sections.iter().map(|section| &section.title[..]).collect()
}

#[test]
fn each_way_of_listening_has_its_own_section_and_title() {
    let mut rng = Rng::with_seed(1);
    let mut rounds = Vec::from(OTHER_WAYS.map(|way| changed(round(20, 6.0, &mut rng), way)));
    rounds.push(round(20, 6.0, &mut rng));
    rounds.push(changed(round(20, 6.0, &mut rng), |record| {
        (record.pose, record.hrir) = (Some([0.02, -0.01, 0.5]), "MIT KEMAR".into());
        record.is_mirrored = record.reference > 30.0;
    }));
    let found = sections(&rounds);
    let ends = [
        ", no Tone Match",
        ", Strict",
        ", head Own",
        ", 50 cm right, turned 10° left",
        ", head tracking",
        ", layout 7.1.4",
        "",
    ];
    assert_eq!(titles(&found), ends.map(|end| format!("Match, 60 widths{end}")));
    assert_eq!(
        Vec::from_iter(found.iter().map(|section| &section.data["trials"])),
        [20, 20, 20, 20, 20, 20, 40]
    );
    let pose = json!({ "x": 0.5, "y": 0.0, "yaw": -10 });
    let expected = json!({ "tone": true, "strict": false, "hrir": null, "layout": null, "tracked": false, "pose": pose });
    assert_eq!(found[3].data["conditions"], expected);
}

#[test]
fn no_section_of_any_drill_or_class_spans_two_ways_of_listening() {
    let mut rng = Rng::with_seed(1);
    let scored = Drill::ALL.iter().filter(|&&drill| drill != Drill::Learn && drill.can_match_tone());
    for (&drill, way) in scored.flat_map(|drill| OTHER_WAYS.map(|way| (drill, way))) {
        let usual = changed(threshold_round(4.0, &mut rng), |record| record.drill = drill);
        let other = changed(usual.clone(), way);
        let found = sections(&[usual.clone(), other.clone()]);
        assert!(found.len() == 2 && found[0].title != found[1].title, "{:?}", titles(&found));
        let class = |second| {
            let rounds = [usual.clone(), changed(second, |record| record.trainee = "B".into())];
            Report::new(&rounds, &Filter::default()).class.len()
        };
        assert_eq!([class(usual.clone()), class(other)], [1, 0], "{drill:?}");
    }
}

#[test]
fn tests_meet_only_their_own_pair_under_the_same_conditions() {
    let mut rng = Rng::with_seed(1);
    let (pre, post) = (test(0, 60, 10.0, &mut rng), test(1, 60, 2.0, &mut rng));
    let apart = sections(&[changed(pre.clone(), OTHER_WAYS[0]), post.clone()]);
    assert_eq!(titles(&apart), ["Pre-test and post-test, no Tone Match", "Pre-test and post-test"]);
    assert!(
        apart.iter().all(|section| section.data["change"].is_null() && section.charts[0].series.len() == 1)
    );
    assert!(apart[0].sentences[0].starts_with("Your post-test was taken with Tone Match"));
    assert!(apart[1].sentences[0].starts_with("Your pre-test was taken without Tone Match"));

    let strict = |round: &Vec<Record>, title: &str| {
        changed(round.clone(), |record| (record.exercise, record.is_strict) = (title.into(), true))
    };
    let both = sections(&[pre.clone(), strict(&pre, STRICT_PRE_TEST), strict(&post, STRICT_POST_TEST)]);
    assert_eq!(titles(&both), ["Pre-test and post-test", "Strict pre-test and post-test"]);
    assert_eq!([&both[0].data["kind"], &both[1].data["kind"]], ["tests", "strict-tests"]);
    assert_eq!([both[0].has_improved, both[1].has_improved], [false, true]);
}

#[test]
fn restore_is_reported_by_band_and_original_with_its_audible_steps() {
    let restore = |band: &str, has_original, audible_steps| Record {
        drill: Drill::Restore,
        reference: 40.0,
        answer: Some(44.0),
        band: band.into(),
        has_original: Some(has_original),
        audible_steps,
        ..usual()
    };
    let rounds = [
        vec![restore("low", true, Some(1.0)), restore("low", true, Some(2.0)), restore("low", true, None)],
        vec![restore("low", false, None), restore("whole", true, None)],
    ];
    let found = sections(&rounds);
    let ends = ["low band, with", "low band, without", "whole song, with"];
    assert_eq!(titles(&found), ends.map(|end| format!("Restore, {end} the original")));
    assert_eq!(found[0].figures[2..4], [("Mean error", "4.0°".into()), ("Bias", "+4.0°".into())]);
    assert_eq!(
        [&found[0].data["audible_steps"], &found[1].data["audible_steps"]],
        [&json!(1.5), &json!(null)]
    );
    assert_eq!(Report::new(&rounds, &Filter::default()).score.trials, 0);
}
