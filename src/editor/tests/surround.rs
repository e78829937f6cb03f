use super::*;
use crate::engine::{Content, Layout, Source, Surround};

#[test]
fn a_bus_with_only_a_count_asks_for_its_layout_and_then_shows_what_applies() {
    let mut window = Window::open(Rig::on_bus("", Layout::unnamed_bus(12)));
    window.expect("What is on this bus?");
    assert!(!window.shows("AmbiX 3"));
    assert!(window.control("Bus order").rect().top() > window.control("7.1.4").rect().bottom());
    window.pick("Bus order", "Film");
    window.click("7.1.4");
    assert!(window.shows("Top Amount") && !window.shows("Wrap") && !window.shows("Loudness Match"));
    window.assert_every_control_is_named_and_reached_by_tab();
    window.click("Mono fold-down");
    window.expect("You hear only the mono fold-down");

    window.pick("Source", "Five sources");
    let settings = window.rig().session.project.settings();
    assert_eq!((settings.content, settings.source), (Content::Sources, Source::Five));
    assert!(
        ["Wrap", "Centre", "Height"].iter().all(|name| window.shows(name)) && !window.shows("Top Amount")
    );
    window.pick("Source", "Finished mix");
    assert!(window.rig().session.mix_feed().is_bed());

    window.clicks(&["Setup", "Outputs", "8  LFE"]);
    window.expect("L C R Lss Rss Lrs Rrs LFE Ltf Rtf Ltr Rtr");
    assert_eq!(window.rig().session.playback.check.as_ref().unwrap().speaker, 3);
    window.assert_every_control_is_named_and_reached_by_tab();
}

#[test]
fn every_view_opens_on_every_named_layout() {
    for layout in Surround::layouts() {
        let mut window = Window::open(Rig::on_bus("", Layout::of_surround(layout)));
        window.rig().play(&widthpot_testkit::pink_noises(layout.channels(), 9600, 48_000.0));
        window.settle();
        window.expect(" (host)");
        window.clicks(&["Frequency", "Setup", "Outputs", "Test noise", "Listener", "Mix"]);
        assert!(window.rig().session.notice().is_none(), "{layout:?}");
    }
}
