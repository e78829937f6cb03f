use super::*;
use nice_plug::prelude::PluginState;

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
