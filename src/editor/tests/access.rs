use super::*;
use crate::plugin::Selection;
use crate::training::Drill;
use egui::accesskit::Role;
use std::collections::BTreeSet;

/// Dragged with the mouse alone. Each has sliders that do the same.
const HANDLES: [&str; 4] = ["Width bar", "Height bar", "Head", "Nose"];

impl Window {
    pub(super) fn assert_every_control_is_named_and_reached_by_tab(&mut self) {
        self.settle();
        let nodes = self.0.root().children_recursive().map(|node| node.accesskit_node());
        let controls = nodes.filter(|node| {
            matches!(
                node.role(),
                Role::Button | Role::Switch | Role::ComboBox | Role::Slider | Role::MenuItem
            ) && !node.is_disabled()
        });
        let mut unreached: BTreeSet<_> = controls.map(|node| node.label().unwrap_or_default()).collect();
        assert!(unreached.len() > 5 && !unreached.contains(""), "{unreached:?}");
        unreached.retain(|name| !HANDLES.contains(&name.as_str()));
        for _ in 0..3 * unreached.len() {
            self.0.key_press(Key::Tab);
            self.0.run_steps(1);
            let focused = self.0.root().children_recursive().find(|node| node.accesskit_node().is_focused());
            focused.and_then(|node| node.accesskit_node().label()).map(|name| unreached.remove(&name));
        }
        assert!(unreached.is_empty(), "{unreached:?}");
    }
}

#[test]
fn every_control_has_a_name_and_is_reached_by_keyboard() {
    let mut window = Window::open(Rig::with_channels("rows=two follow=anchor", 10));
    window.assert_every_control_is_named_and_reached_by_tab();
    for place in [
        "Progress",
        "Setup",
        "Outputs",
        "Head and room",
        "Headphone EQ",
        "Listener",
        "Tracking",
        "Scale",
        "Group",
        "Train",
    ] {
        window.click(place);
        window.assert_every_control_is_named_and_reached_by_tab();
    }
    window.rig().session.send(Command::Select(Selection::Input));
    for &drill in Drill::ALL {
        window.rig().session.send(Command::LeaveRound);
        window.rig().session.send(Command::ChooseDrill(drill));
        window.assert_every_control_is_named_and_reached_by_tab();
        window.rig().session.send(Command::StartRound);
        window.assert_every_control_is_named_and_reached_by_tab();
    }
}

#[test]
fn a_notice_does_not_close_an_open_list() {
    let mut window = Window::open(Rig::new(""));
    window.click("Source");
    window.rig().session.notices.report("test", "Something has happened.".into());
    window.settle();
    window.click("Spread");
    assert_eq!(window.rig().session.project.source(), crate::engine::Source::Spread);
}

#[test]
fn each_view_has_its_place_in_the_manual() {
    let mut window = Window::open(Rig::new(""));
    let pages = crate::editor::views::setup::PAGES.map(|page| Command::ShowPage(page.0));
    for command in [View::Mix, View::Train, View::Progress].map(Command::Show).into_iter().chain(pages) {
        window.rig().session.send(command);
        let address = window.rig().session.manual_address();
        let (name, place) =
            address.rsplit_once("/manual-").and_then(|own| own.1.split_once(".html#")).unwrap();
        let text = std::fs::read_to_string(format!("{}/docs/{name}.md", env!("CARGO_MANIFEST_DIR"))).unwrap();
        assert!(text.to_lowercase().contains(&format!("# {}", place.replace('-', " "))), "{address}");
    }
    window.control("Help");
}
