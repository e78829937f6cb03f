use super::*;
use widthpot_testkit::settings;

#[test]
fn a_preset_is_saved_renamed_and_loaded_and_a_bad_one_changes_nothing() {
    let mut window = Window::open(Rig::new("width=12.5 room=live"));
    window.pick("Preset", "Save as…");
    window.enter("Mine");
    window.pick("Preset", "Rename…");
    window.enter("Verse/1");
    window.pick("Preset", "Wide stereo");
    let wide = settings("width=60 room=live source=spread output=stereo match=on");
    assert_eq!(window.rig().session.project.params.settings(), wide);
    let bad = window.rig().home.path().join("bad.toml");
    std::fs::write(&bad, "\u{feff}width = 5\r\nroom = 'hall'\r\n").unwrap();
    window.pick("Preset", "Load a file…");
    window.enter(bad.to_str().unwrap());
    window.expect("bad.toml: line 2: room must be one of");
    assert_eq!(window.rig().session.project.params.settings(), wide);
    window.pick("Preset", "Verse/1");
    assert_eq!(window.rig().session.project.params.settings(), settings("width=12.5 room=live"));
}

#[test]
fn only_save_over_replaces_a_preset() {
    let mut window = Window::open(Rig::new("width=12.5"));
    let saved = |window: &mut Window| {
        let preset = crate::files::presets::find(&window.rig().session.project.home, "Mine").unwrap();
        preset.values.iter().find(|value| value.0 == Setting::Width).unwrap().1
    };
    for width in [12.5, 40.0] {
        window.rig().session.project.params.set(Setting::Width, width);
        window.pick("Preset", "Save as…");
        window.enter("Mine");
    }
    window.expect("there is already a preset \"Mine\"");
    assert_eq!(saved(&mut window), 12.5);
    window.pick("Preset", "Save over \"Mine\"");
    assert_eq!(saved(&mut window), 40.0);
}

#[test]
fn a_preset_is_deleted_only_after_a_question_and_without_being_loaded() {
    let mut window = Window::open(Rig::new("width=12.5"));
    window.pick("Preset", "Save as…");
    window.enter("Mine");
    window.rig().session.project.params.set(Setting::Width, 40.0);
    for (answer, left) in [("Cancel", 1), ("Delete", 0)] {
        window.pick("Preset", "Delete \"Mine\"");
        window.click(answer);
        assert_eq!(crate::files::presets::list(&window.rig().session.project.home).len(), left);
    }
    assert_eq!(window.rig().session.project.params.settings().width, 40.0);
    assert_eq!(window.rig().session.project.stored().preset, None);
}
