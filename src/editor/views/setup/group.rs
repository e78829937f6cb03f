//! Linked stems: who is in the group, and who leads it.

use crate::app::Command;
use crate::editor::Scene;
use crate::editor::dialog::Purpose;
use crate::editor::theme::{self, MUTED, PURPLE, RAISED, TEXT, WARNING};
use crate::editor::widgets::button::Button;
use crate::editor::widgets::plan::Geometry;
use crate::editor::widgets::select::{Select, item};
use crate::editor::widgets::{layout, text};
use crate::engine::Setting;
use crate::engine::panning::pan::{SOURCE_NAMES, SPEAKER_ANGLES};
use crate::plugin::group::{Summary, open_groups};
use egui::{Align2, Rect, Ui, vec2};

pub fn show(ui: &mut Ui, rect: Rect, scene: &mut Scene) {
    let (main, side) = layout::with_side(rect);
    let own = scene.session.project.state.group.summary();
    layout::panel(ui, "members", main, |ui| match &own {
        Some(group) => members(ui, group, scene),
        None => text::empty_state(
            ui,
            "This track stands alone",
            "Start a group here, then join it from four other tracks.",
        ),
    });
    layout::panel(ui, "group", side, |ui| {
        text::title(ui, "Linked stems");
        text::muted(
            ui,
            "Each track is one source, and all follow the leader's Width Pot and Position. The quiz runs across them from any one.",
        );
        layout::row(ui, "Group", |ui| group_list(ui, own.as_ref(), scene));
        if own.is_some() {
            scene.params.choice(ui, Setting::Source, "This track", "Which of the five sources this track is");
            let leads =
                scene.session.project.state.group.membership().is_some_and(|membership| membership.leads);
            let button = Button::new(
                if leads { "This track leads" } else { "Lead from here" },
                "Automate the leader's pot",
            );
            if button.width(ui.available_width()).enabled(!leads).clicked(ui) {
                scene.send(Command::LeadGroup);
            }
        }
        text::small(
            ui,
            "Tracks only find each other in one process. In Bitwig, set the plug-in hosting mode to Together, By manufacturer or Within Bitwig.",
        );
    });
}

fn group_list(ui: &mut Ui, own: Option<&Summary>, scene: &mut Scene) {
    let select =
        Select { name: "Group", tip: "The group that this track belongs to", width: layout::CONTROL_WIDTH };
    select.show(ui, own.map_or("None", |own| &own.name), |ui| {
        if item(ui, "None", own.is_none()) {
            scene.send(Command::LeaveGroup);
        }
        for group in open_groups() {
            let is_own = own == Some(&group);
            if item(ui, &group.label(), is_own) && !is_own {
                scene.send(Command::JoinGroup(group));
            }
        }
        ui.separator();
        if item(ui, "New group…", false) {
            scene.dialog.open(Purpose::Group);
        }
    });
}

fn members(ui: &mut Ui, group: &Summary, scene: &Scene) {
    text::title_line(ui, &group.name);
    text::muted(
        ui,
        if group.leader.is_some() {
            "All follow the leader's pot and Position."
        } else {
            "Nobody leads, so each track keeps its place."
        },
    );
    let geometry = Geometry::fitting(ui.available_rect_before_wrap());
    ui.painter().line(geometry.arc(60.0, 0.95), (1.2, RAISED));
    for (source, (name, angle)) in SOURCE_NAMES.into_iter().zip(SPEAKER_ANGLES).enumerate() {
        let (centre, count) = (geometry.at(angle, 0.95), group.sources[source]);
        let (fill, ring) = [(theme::PANEL, MUTED), (PURPLE, PURPLE), (RAISED, WARNING)][count.min(2)];
        ui.painter().circle(centre, 24.0, fill, (1.5, ring));
        let ink = if count == 1 { theme::BACKGROUND } else { TEXT };
        ui.painter().text(centre, Align2::CENTER_CENTER, name, theme::bold(theme::BODY), ink);
        let words = [
            (count == 0).then(|| "Missing".to_owned()),
            (count > 1).then(|| format!("{count} tracks")),
            (scene.params.settings.source.single() == Some(source)).then(|| "This track".into()),
            (group.leader == Some(source)).then(|| "Leads".into()),
        ];
        let tracks = group.tracks_of(source).take(3).map(|name| (name.to_owned(), TEXT));
        for (line, (word, colour)) in
            tracks.chain(words.into_iter().flatten().map(|word| (word, MUTED))).enumerate()
        {
            let word = text::line(ui, &word, theme::regular(theme::SMALL), colour, 96.0);
            text::paint(ui, centre + vec2(0.0, 32.0 + 16.0 * line as f32), Align2::CENTER_TOP, word);
        }
    }
    geometry.listener(ui, geometry.centre, 0.0, scene.session.project.output().is_at_ears());
}
