use super::*;
use nice_plug::prelude::PluginState;
use serde_json::{Value, json};

#[test]
fn what_a_newer_version_saved_is_announced_and_kept() {
    let json = r#"{"params": {"width": {"f32": 7.0}, "depth": {"f32": 0.5}},
        "fields": {"widthpot": "{\"version\": 9, \"colour\": [1, 2], \"rove\": false}"}}"#;
    let mut state: PluginState = serde_json::from_str(json).unwrap();
    versions::adapt_parameters(&mut state);
    let mut rig = Rig::new("");
    rig.session.recall(&state.fields);
    assert!(
        rig.session.notice().unwrap().text.contains("newer Widthpot") && state.params.contains_key("width")
    );
    let saved: serde_json::Value = serde_json::from_str(&rig.saved_fields()["widthpot"]).unwrap();
    let kept =
        [&saved["version"], &saved["colour"][1], &saved["rove"], &saved["newer_parameters"]["depth"]["f32"]];
    assert_eq!(kept.map(ToString::to_string), ["9", "2", "false", "0.5"]);
}

fn sample() -> Value {
    let mut state: Value = serde_json::from_str(include_str!("../../../tests/formats/state-1.json")).unwrap();
    state["group"] = Value::Null;
    state
}

fn saved(rig: &Rig) -> Value {
    serde_json::from_str(&rig.saved_fields()["widthpot"]).unwrap()
}

/// The JSON pointer of every object inside `value`.
fn objects_in(value: &Value, pointer: &str) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Object(map) => map.iter().map(|(key, child)| (key.clone(), child)).collect(),
        Value::Array(list) => list.iter().enumerate().map(|(at, child)| (at.to_string(), child)).collect(),
        _ => Vec::new(),
    };
    let inside = children.into_iter().flat_map(|(key, child)| objects_in(child, &format!("{pointer}/{key}")));
    value.is_object().then(|| pointer.to_owned()).into_iter().chain(inside).collect()
}

#[test]
fn an_unknown_key_in_any_object_of_the_state_is_announced_and_kept() {
    let mut rig = Rig::new("");
    rig.session.recall(&state(sample()));
    rig.session.send(Command::CreateGroup("Stems".into()));
    let whole = saved(&rig);
    let pointers = objects_in(&whole, "");
    assert!(
        ["/arrangement/stems/4", "/head", "/group"].iter().all(|own| pointers.contains(&own.to_string()))
    );
    for pointer in pointers {
        let mut newer = whole.clone();
        newer.pointer_mut(&pointer).unwrap()["a/b~"] = json!({"depth": [1, 2]});
        rig.session.recall(&state(newer.clone()));
        assert_eq!(saved(&rig).pointer(&pointer).unwrap()["a/b~"], json!({"depth": [1, 2]}), "{pointer}");
        let stored = rig.session.project.stored();
        assert!(stored.is_from_newer_version() || pointer == "/material", "{pointer}");
    }
}

#[test]
fn unknown_keys_outlast_an_edit_but_do_not_pass_to_another_head() {
    let (mut rig, mut newer) = (Rig::new(""), sample());
    newer["arrangement"]["stems"][1]["colour"] = "red".into();
    newer["head"]["radius"] = 9.into();
    rig.session.recall(&state(newer));
    rig.session.send(Command::Edit(Edit::MuteStem(1, true)));
    rig.session.send(Command::ChangeHead(HeadChange::SwapEars(true)));
    rig.settle();
    let stem = &saved(&rig)["arrangement"]["stems"][1];
    assert_eq!((&stem["colour"], &stem["muted"]), (&json!("red"), &json!(true)));
    assert_eq!(saved(&rig)["head"]["radius"], 9);
    rig.session.send(Command::ChangeHead(HeadChange::Load(widthpot_testkit::KEMAR_PATH.into())));
    rig.settle();
    let head = &saved(&rig)["head"];
    assert!(head["name"].as_str().unwrap().contains("KEMAR") && head.get("radius").is_none());
}

#[test]
fn the_advice_on_an_unreadable_value_gives_way_and_can_be_dismissed() {
    let (mut rig, damaged) = (Rig::new(""), state(json!({"rove": "often", "version": 9})));
    let notice = |rig: &Rig| rig.session.notice().map(|notice| notice.text).unwrap_or_default();
    rig.session.recall(&damaged);
    rig.session.project.params.set_bypass(true);
    assert!(notice(&rig).contains("bypassed"), "{}", notice(&rig));
    rig.session.project.params.set_bypass(false);
    assert!(notice(&rig).contains("\"rove\" could not be read"));
    assert_eq!(rig.session.notice().unwrap().remedies, [Remedy::Dismiss]);
    rig.session.send(Command::DismissError);
    assert!(notice(&rig).starts_with("A newer Widthpot saved this") && saved(&rig)["rove"] == "often");
    rig.session.recall(&damaged);
    assert!(notice(&rig).contains("could not be read"), "each project that is opened says so anew");
}

#[test]
fn setting_an_unreadable_value_replaces_it_for_good() {
    let mut rig = Rig::new("");
    rig.session.recall(&state(json!({"rove": "often"})));
    for on in [false, true] {
        rig.session.send(Command::Edit(Edit::Rove(on)));
        assert!(rig.session.notice().is_none() && saved(&rig)["rove"] == on);
    }
}
